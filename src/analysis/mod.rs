//! Questions about a protocol, and their answers.
//!
//! [`check`] gives the verdicts. A [`walk::Walk`] computes the paper's sets round by round, for people
//! to look at. A [`Search`] goes through the population sizes one by one.

mod check;
mod decide;
mod describe;
mod evidence;
mod findings;
mod order;
mod query;
mod race;
mod search;
mod space;
mod strategy;
#[cfg(test)]
mod tests;
pub mod walk;

pub use check::{Options, check};
pub use evidence::{Goal, Navigator};
pub use findings::{
    Answer, Computed, Evidence, Failure, Findings, Question, Reason, Route, Undecided, Verdict,
};
pub use query::{Obstacle, evaluate};
pub use race::on_deep_stack;
pub use search::{Search, SizeSummary};
pub use space::Space;
pub use strategy::{EngineKind, Job, with_plain_space};
