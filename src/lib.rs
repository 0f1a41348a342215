//! A verifier for immediate observation population protocols.

mod analysis;
mod budget;
#[doc(hidden)]
pub mod cli;
mod construct;
mod diagnostic;
mod examples;
mod explicit;
mod formats;
mod load;
mod protocol;
mod report;
mod sets;
mod simulate;
mod syntax;
mod tui;
