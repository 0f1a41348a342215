//! The language, from text to the model.

mod errors;
mod foreign;
mod limits;
mod meaning;
