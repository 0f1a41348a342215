//! The statements of a `.pp` file, with a file for each kind. `file.rs` takes them in turn.

pub mod chance;
mod claim;
mod definitions;
pub mod file;
mod foreign;
mod inputs;
mod outputs;
mod parameters;
mod probability_sums;
pub mod rules;
