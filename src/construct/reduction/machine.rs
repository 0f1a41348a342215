//! A deterministic Turing machine whose input fills its tape.

/// A deterministic Turing machine with its input. The tape is not empty, no transition leaves
/// `accept`, and no two share a state and a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(super) start: String,
    pub(super) accept: String,
    pub(super) tape: Vec<char>,
    pub(super) transitions: Vec<Transition>,
}

/// What the machine does in one state on reading one letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub state: String,
    pub read: char,
    pub next: String,
    pub written: char,
    pub head_move: HeadMove,
}

/// The direction in which a transition moves the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadMove {
    Left,
    Right,
}

impl HeadMove {
    /// Returns the cell that the head moves to, or `None` to the left of the first.
    pub fn taken_from(self, cell: usize) -> Option<usize> {
        match self {
            Self::Left => cell.checked_sub(1),
            Self::Right => Some(cell + 1),
        }
    }
}
