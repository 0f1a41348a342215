//! Protocols made from other things: from a protocol, from a predicate, from a Turing machine.

mod builder;
mod normal_form;
mod reduction;
mod synthesis;

pub use builder::file;
pub use normal_form::normal_form;
pub use reduction::{Machine, reduce};
pub use synthesis::{Synthesis, SynthesisError, synthesize};
