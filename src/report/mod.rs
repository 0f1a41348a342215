//! Answers with the names filled in, as text and JSON.

pub mod check;
pub mod json;
pub mod sets;
pub mod simulation;
pub mod words;
