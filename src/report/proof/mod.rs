//! The paper's steps as one derivation: the formula of each, what it adds to the argument, and the
//! sets that bear it out.

mod argument;
mod gloss;
mod outline;
mod page;

pub use argument::{argument, conclusion};
pub use gloss::gloss;
pub use outline::{Outline, number};
pub use page::{PartKind, ShownPart, StepState, derivation, shown_parts};
