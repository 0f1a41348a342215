//! A verifier for immediate observation population protocols.

mod budget;
mod protocol;
mod sets;
