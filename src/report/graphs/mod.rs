//! The words in and around the two graphs that the explorer draws.

pub mod configurations;
pub mod states;
