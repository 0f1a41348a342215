//! The language, from text to the model.

mod errors;
mod limits;
mod meaning;
