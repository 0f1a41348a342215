//! Answers with the names filled in, as text and JSON.

pub mod simulation;
