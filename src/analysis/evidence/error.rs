//! Why there is no evidence.

use crate::budget::Stop;
use crate::protocol::ReplayError;

/// What keeps a witness from being shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvidenceError {
    Stopped(Stop),
    /// A run that must exist was not found, or does not show what it should.
    Inconsistent,
}

impl From<Stop> for EvidenceError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<ReplayError> for EvidenceError {
    fn from(_: ReplayError) -> Self {
        Self::Inconsistent
    }
}

/// Fails unless something that the evidence relies on is true.
pub fn require(is_true: bool) -> Result<(), EvidenceError> {
    if is_true { Ok(()) } else { Err(EvidenceError::Inconsistent) }
}
