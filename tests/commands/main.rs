//! The commands, as a user runs them. They are one test program, so that they are linked once and
//! share the cores.

mod check;
mod common;
mod convert;
mod docs;
mod eval;
mod examples;
mod other_tools;
mod proofs;
mod reduce;
#[cfg(target_os = "linux")]
mod rlimits;
mod simulate;
mod stopping;
mod synth;
