//! `--engine` and `--up-to`, which several commands take.

use crate::analysis::{EngineKind, Options};
use crate::protocol::Count;

// The flags that `check` and the explorer share. Clap would show a doc comment as their help.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct AnalysisFlags {
    /// How sets are represented
    #[arg(long, value_enum, default_value_t)]
    engine: EngineFlag,
    /// Search size by size up to this many input agents
    #[arg(long, value_name = "N")]
    up_to: Option<Count>,
}

impl AnalysisFlags {
    pub fn options(self) -> Options {
        Options { engine: self.engine.into(), up_to: self.up_to, ..Options::default() }
    }
}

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
