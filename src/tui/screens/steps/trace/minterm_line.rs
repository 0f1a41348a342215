//! One line of the Constraint pane, and what the round did to it.

use crate::analysis::{Cause, Change};
use crate::report::rounds;
use crate::sets::Minterm;
use crate::tui::worker::ListedRound;

/// One line of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MintermLine {
    /// A row of the listing.
    Row(usize),
    /// One of the absorbed minterms.
    Absorbed(usize),
    /// So many more rows like this one, which is the first of its group.
    More { like: usize, hidden: usize },
}

/// What the round did to a minterm. A long list is in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Added,
    Widened,
    Absorbed,
    None,
}

impl Mark {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Added => rounds::ADDED,
            Self::Widened => rounds::WIDENED,
            Self::Absorbed => rounds::ABSORBED,
            Self::None => "",
        }
    }
}

impl MintermLine {
    /// Its minterm, or for the rest of a group the first one of the group.
    pub fn minterm(self, listing: &ListedRound) -> &Minterm {
        match self {
            Self::Row(row) | Self::More { like: row, .. } => &listing.view.rows[row].minterm,
            Self::Absorbed(at) => &listing.absorbed()[at],
        }
    }

    pub fn mark(self, listing: &ListedRound) -> Mark {
        match self {
            Self::Absorbed(_) => Mark::Absorbed,
            Self::Row(row) | Self::More { like: row, .. } => match listing.change(row) {
                Some(Change::Added) => Mark::Added,
                Some(Change::Widened(_)) => Mark::Widened,
                None if listing.is_compared && listing.view.rows[row].cause != Cause::Kept => {
                    Mark::Added
                }
                Some(Change::Same) | None => Mark::None,
            },
        }
    }
}
