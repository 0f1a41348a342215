//! The arrows of rules, in all their spellings.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::delimited;

use super::token::{Parsed, after, one_of, symbol};

pub const ONE_WAY_ARROWS: &[&str] = &[
    "->",
    "-->",
    "=>",
    "–>",
    "—>",
    "−>",
    "→",
    "−→",
    "⟶",
    "⇒",
    "↦",
    "⟼",
    "\\to",
    "\\rightarrow",
    "\\longrightarrow",
    "\\mapsto",
    "\\longmapsto",
];
const TWO_WAY_ARROWS: &[&str] = &[
    "<->",
    "<-->",
    "<=>",
    "<–>",
    "<−>",
    "⇌",
    "⇄",
    "↔",
    "⇔",
    "\\leftrightarrow",
    "\\rightleftharpoons",
];
/// For each arrow, whether it goes both ways.
const ARROWS: &[(bool, &[&str])] = &[(false, ONE_WAY_ARROWS), (true, TWO_WAY_ARROWS)];

pub fn starts_arrow(text: &str) -> bool {
    after_arrow(text).is_some()
}

/// Returns what follows the arrow that the text starts with, blanks included.
pub fn after_arrow(text: &str) -> Option<&str> {
    let may_start = |first: char| matches!(first, '-' | '=' | '<' | '\\') || !first.is_ascii();
    let mut spellings = ARROWS.iter().flat_map(|(_, spellings)| *spellings);
    text.starts_with(may_start).then(|| spellings.find_map(|arrow| after(text, arrow)))?
}

/// Whether an arrow that goes both ways stands anywhere in the text.
pub fn has_two_way_arrow(text: &str) -> bool {
    TWO_WAY_ARROWS.iter().any(|arrow| text.contains(arrow))
}

/// Parses an arrow, and returns whether it goes both ways. It may stand between the `&` that align
/// a column in LaTeX.
pub fn arrow(input: &str) -> Parsed<'_, bool> {
    delimited(opt(symbol("&")), one_of(ARROWS), opt(symbol("&"))).parse(input)
}
