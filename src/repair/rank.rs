//! The order of repairs.

use std::cmp::Reverse;

use super::change::Change;
use super::edit::{Edit, Kind};

/// The place of a repair. A smaller one is better, and the fields count in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// For how many neighbouring values of the parameters it is proved.
    pub neighbours: Reverse<usize>,
    /// This field and the later ones are known before any proof.
    pub warnings: usize,
    pub size: Size,
    added_rules: usize,
    kind: Kind,
    length: usize,
}

impl Rank {
    /// The rank of one or two edits that have not been proved yet.
    pub fn new(first: Option<&Edit>, edit: &Edit, change: &Change, warnings: usize) -> Self {
        let both = || first.into_iter().chain([edit]);
        Self {
            neighbours: Reverse(0),
            warnings,
            size: Size { adds_a_loop: both().any(Edit::adds_a_loop), expanded: change.size() },
            added_rules: both().filter(|it| it.kind == Kind::MissingRule).count(),
            kind: edit.kind,
            length: both().map(Edit::length).sum(),
        }
    }

    pub fn with_neighbours(self, proved: usize) -> Self {
        Self { neighbours: Reverse(proved), ..self }
    }
}

/// How much a repair changes. A new line with a loop is a larger thought than any edit of a line
/// that is there, however few rules it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub adds_a_loop: bool,
    /// See [`Change::size`].
    pub expanded: usize,
}

impl Size {
    pub const LARGEST: Self = Self { adds_a_loop: true, expanded: usize::MAX };
}

/// Among texts that mean the same, the one with fewer digits and then the shorter one reads better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clutter {
    digits: usize,
    bytes: usize,
}

impl Clutter {
    pub fn of(text: &str) -> Self {
        Self { digits: text.bytes().filter(u8::is_ascii_digit).count(), bytes: text.len() }
    }
}
