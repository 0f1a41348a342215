//! `--method`.

use crate::analysis::MethodKind;

/// Which methods may answer the questions.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum MethodFlag {
    /// All that can help, the cheapest first
    #[default]
    Auto,
    /// Exhaustive search, one population size after another
    Search,
    /// Fixpoints over counting sets, for immediate observation
    Sets,
    /// Linear proofs, for any protocol
    Linear,
}

impl From<MethodFlag> for Option<MethodKind> {
    fn from(method: MethodFlag) -> Self {
        match method {
            MethodFlag::Auto => None,
            MethodFlag::Search => Some(MethodKind::Search),
            MethodFlag::Sets => Some(MethodKind::Sets),
            MethodFlag::Linear => Some(MethodKind::Linear),
        }
    }
}
