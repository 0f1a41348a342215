//! Protocols made from other things: from a protocol, from a predicate, from a Turing machine.

mod draft;
mod normal_form;
mod reduction;
mod synthesis;

pub use draft::file;
pub use normal_form::normal_form;
pub use reduction::{Machine, reduce};
pub use synthesis::{Synthesis, synthesize};
