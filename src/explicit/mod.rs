//! Search among the configurations that some starts reach.
//!
//! It works for any protocol and cannot see `sets`, so its agreement with them means something.

mod components;
mod graph;
mod growth;
mod initial;
pub mod markov;
mod packed;
mod regions;
mod waiting;

pub use components::Components;
pub use graph::{Graph, Node, RuleIndex};
pub use growth::Growth;
pub use initial::is_initial;
pub use regions::{Explored, Region};
pub use waiting::WaitingRuns;
