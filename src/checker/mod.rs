//! Checks proofs about a protocol.
//!
//! This folder is all that such a proof asks you to trust. It uses nothing else of the project,
//! searches for nothing, and computes with exact integers. No value of its arguments makes it
//! panic, overflow or recurse without bound.

mod fault;
mod linear;
pub mod model;
mod net;
mod numbers;
mod order;

pub use fault::{Fault, Usage, Watch};
pub use linear::{
    Cases, Condition, Fact, Form, Goal, alternatives, check, equation_at, proof, shifted, system,
};
pub use net::{Net, weigh};
pub use numbers::gcd;
pub use order::Ranking;
