//! Two graphs for people to look at: that of a protocol's states, and that of the configurations
//! which one input reaches. They are data; the explorer lays them out.

mod configurations;
mod inputs;
mod states;
#[cfg(test)]
mod tests;

pub use super::effort::SEARCH_WITHOUT_SETS as MOST_CONFIGURATIONS;
pub use configurations::{Agreement, BottomComponent, ConfigurationGraph};
pub use inputs::{InputsOfSize, telling_input};
pub use states::{Flow, StateGraph, Vertex};
