//! The language, from text to the model.

mod chance;
mod computed;
mod errors;
mod fields;
mod foreign;
mod limits;
mod meaning;
mod outputs;
mod twins;
