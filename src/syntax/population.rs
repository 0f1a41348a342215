//! A population as it is typed: an input such as `x=1000 y=5`, or agents such as `a + 2 b`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::digit1;
use nom::combinator::{eof, opt, peek, verify};
use nom::multi::{many_till, separated_list1};
use nom::sequence::{preceded, terminated};

use super::limits;
use super::rule::state;
use super::token::{Parsed, any_symbol, expect, failure, spaced, symbol};
use super::tree::Name;
use crate::diagnostic::{Problem, quote};

pub fn population(input: &str) -> Parsed<'_, Vec<(Name<'_>, u64)>> {
    let variable = expect("an input variable", state);
    let entry = (variable, expect("`=`", symbol("=")), expect("a number", count), opt(symbol(",")));
    many_till(entry.map(|(name, (), count, _)| (name, count)), eof).map(|(all, _)| all).parse(input)
}

/// Parses agents counted by state: `a + 2 b`, `a, 2*b` or `a=1 b=2`.
pub fn configuration(input: &str) -> Parsed<'_, Vec<(Name<'_>, u64)>> {
    let assigned = preceded(peek((state, symbol("="))), population);
    let sum = separated_list1(any_symbol(&["+", ","]), expect("a state", agents));
    alt((assigned, terminated(sum, expect("`+`", eof)))).parse(input)
}

/// Parses a state, perhaps after the number of its agents. A number alone is a state's name.
fn agents(input: &str) -> Parsed<'_, (Name<'_>, u64)> {
    let counted = || preceded(opt(any_symbol(&["*", "×", "·"])), state);
    let is_count = |text: &str| value(&text.replace('_', "").to_lowercase()).is_some();
    let written_apart = verify(spaced(take_while1(continues_count)), is_count);
    match alt(((written_apart, counted()), (spaced(digit1), counted()))).parse(input) {
        Ok((rest, (digits, state))) => Ok((rest, (state, count(digits)?.1))),
        Err(nom::Err::Error(_)) => state(input).map(|(rest, state)| (rest, (state, 1))),
        Err(failure) => Err(failure),
    }
}

fn continues_count(next: char) -> bool {
    !next.is_whitespace() && next != ','
}

/// Parses a number of agents.
pub fn count(input: &str) -> Parsed<'_, u64> {
    let (rest, text) = spaced(take_while1(continues_count)).parse(input)?;
    let Some(count) = value(&text.replace('_', "").to_lowercase()) else {
        let problem = Problem::error(text, format!("{} is not a number of agents", quote(text)));
        return Err(failure(problem.help("write a whole number, such as 1000, 1e6 or 10^9")));
    };
    limits::POPULATION.check(count, text).map_err(failure)?;
    Ok((rest, count))
}

/// Reads a count such as `1000`, `2.5e6` or `10^9`. It saturates, so that a huge one is refused for
/// its size.
fn value(text: &str) -> Option<u64> {
    if let Some((base, exponent)) = text.split_once('^') {
        return Some(power(digits(base)?, digits(exponent)?));
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // This leaves out `1.000`, which is one to some and a thousand to others.
    let exponent = digits(exponent.trim_start_matches('+'))?.checked_sub(fraction.len() as u64)?;
    Some(digits(&format!("{whole}{fraction}"))?.saturating_mul(power(10, exponent)))
}

fn digits(text: &str) -> Option<u64> {
    let is_number = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| text.parse().unwrap_or(u64::MAX))
}

fn power(base: u64, exponent: u64) -> u64 {
    base.saturating_pow(exponent.try_into().unwrap_or(u32::MAX))
}
