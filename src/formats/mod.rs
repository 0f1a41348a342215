//! Other tools' file formats, one file for each: strings in, strings out.

pub mod export;
mod import;
#[cfg(test)]
pub mod tests;

pub use export::latex::text::{escape as escape_latex, name as latex_name};
pub use import::{import, import_doubtful};
