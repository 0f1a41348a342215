//! `--engine`, which several commands take.

use crate::analysis::EngineKind;

/// How sets are represented.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum EngineFlag {
    /// Interval decision diagrams, the fast one
    #[default]
    Diagram,
    /// Counting normal form, the paper's own
    Conf,
}

impl From<EngineFlag> for EngineKind {
    fn from(engine: EngineFlag) -> Self {
        match engine {
            EngineFlag::Diagram => Self::Diagram,
            EngineFlag::Conf => Self::Conf,
        }
    }
}
