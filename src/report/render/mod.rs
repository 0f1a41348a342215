//! Pages as text and as LaTeX. Renderers lay out what they are given, and add no sentences.

mod latex;
mod text;

pub use latex::latex;
pub use text::{Style, text};
