//! A certificate as JSON text.

mod punctuation;
mod read;
mod write;

pub use read::{Document, NotRead, later_field, read};
pub use write::text;
