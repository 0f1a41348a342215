//! What the search for evidence goes by, and the kinds that it can find.

use crate::analysis::{Findings, MethodKind};
use crate::budget::Budget;
use crate::certificate::fixpoints::Extent;
use crate::checker::Net;
use crate::protocol::Protocol;
use crate::sets::diagram::Closing;

/// A way to give evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Linear,
    Sets(Extent, Closing),
    /// Listings of at most so many configurations in all.
    Listing(usize),
    /// Proofs of the other kinds, about smaller protocols.
    Quotients,
}

/// The search for evidence about one protocol.
pub struct Finder<'a> {
    pub protocol: &'a Protocol,
    pub findings: &'a Findings,
    /// The same protocol, as the checker has it.
    pub net: &'a Net<'a>,
    /// The kind of method whose evidence the user prefers.
    pub method: Option<MethodKind>,
    pub budget: &'a Budget,
}
