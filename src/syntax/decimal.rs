//! Numbers with a point or an exponent.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{not, opt, recognize};
use nom::sequence::terminated;

use super::token::Parsed;

/// Parses a number with digits after its point, and leaves the blanks after it.
pub fn decimal(input: &str) -> Parsed<'_, &str> {
    recognize((digit1, char('.'), digit1, opt(exponent))).parse(input)
}

/// Parses any of `3`, `0.5`, `.5`, `2.` and `1e-3`, and leaves the blanks after it.
pub fn real(input: &str) -> Parsed<'_, &str> {
    let point = terminated(char('.'), not(char('.')));
    let whole = (digit1, not(char('_')), opt((point, opt(digit1))));
    recognize((alt((whole.map(drop), (char('.'), digit1).map(drop))), opt(exponent))).parse(input)
}

fn exponent(input: &str) -> Parsed<'_, ()> {
    (one_of("eE"), opt(one_of("+-−")), digit1).map(drop).parse(input)
}
