//! Search among the configurations of one population size.
//!
//! It works for any protocol and cannot see `sets`, so its agreement with them means something.

mod components;
mod graph;
mod initial;
pub mod markov;
mod packed;
mod regions;
mod waiting;

pub use components::Components;
pub use graph::{Graph, Node, RuleIndex};
pub use initial::is_initial;
pub use regions::{Explored, Region};
pub use waiting::WaitingRuns;
