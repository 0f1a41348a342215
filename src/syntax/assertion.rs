//! What follows `assert`.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;

use super::expression::{TOP, formula, leads_to};
use super::rule::label;
use super::token::{Parsed, any_symbol, between, failure, symbol, unexpected};
use super::tree::{Assertion, Expression, Modality};
use crate::diagnostic::Problem;

const MODALITIES: &str =
    "`always`, `reachable`, `eventually`, `eventually always` or `always eventually`";

/// Parses `name: always a <= 1` or `P leads to Q`.
pub fn assertion(input: &str) -> Parsed<'_, Assertion<'_>> {
    let (body, name) = opt(label).parse(input)?;
    let (rest, (condition, modality)) = match modality(body) {
        Ok((rest, modality)) => (rest, (None, modality)),
        Err(_) => condition(body).map(|(rest, (it, modality))| (rest, (Some(it), modality)))?,
    };
    let (rest, set) = formula(rest)?;
    Ok((rest, Assertion { name, at: between(body, rest), modality, condition, set }))
}

/// Parses a formula, and the `leads to` or `until` after it.
fn condition(input: &str) -> Parsed<'_, (Expression<'_>, Modality)> {
    let leads_to = alt((leads_to, any_symbol(&["~>", "⇝", "↝"])));
    let mut modality =
        alt((leads_to.map(|()| Modality::LeadsTo), symbol("until").map(|()| Modality::Until)));
    let has_modality = ["until", "leads"].iter().any(|word| input.to_lowercase().contains(word));
    let (rest, condition) = match TOP.expression(input, None) {
        Err(_) if !has_modality => return Err(failure(no_modality(input, false))),
        parsed => parsed?,
    };
    match modality.parse(rest) {
        Ok((rest, modality)) => Ok((rest, (condition, modality))),
        Err(_) if has_modality && !rest.is_empty() => {
            Err(failure(unexpected(rest, "`leads to` or `until`")))
        }
        Err(_) => Err(failure(no_modality(input, rest.is_empty()))),
    }
}

pub fn modality(input: &str) -> Parsed<'_, Modality> {
    alt((
        (symbol("eventually"), symbol("always")).map(|_| Modality::EventuallyAlways),
        (symbol("always"), symbol("eventually")).map(|_| Modality::AlwaysEventually),
        symbol("eventually").map(|()| Modality::Eventually),
        symbol("always").map(|()| Modality::Always),
        symbol("never").map(|()| Modality::Never),
        symbol("reachable").map(|()| Modality::Reachable),
    ))
    .parse(input)
}

/// The error for an assertion without a word such as `always`. `is_set` tells that it is a
/// sound formula, and lacks only that word.
fn no_modality(text: &str, is_set: bool) -> Problem<'_> {
    unexpected(text, MODALITIES)
        .maybe_help(is_set.then_some(
            "for an invariant, start with `always`; `leads to` or `until` joins two formulas",
        ))
        .help("a run is described by these words alone, and not by letters such as G or F")
}
