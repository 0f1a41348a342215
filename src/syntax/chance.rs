//! Probabilities, rates, and the statements `scheduler` and `reactions`.

use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};

use super::expression::{REAL, TOP};
use super::token::{
    Parsed, TextParser, expect, failure, identifier, located, one_of, symbol, with_probability,
};
use super::tree::{Comprehension, Expression, Odds, Rate, Rates, SchedulerKind};
use crate::diagnostic::Problem;

/// Parses a rule and its clauses. Its probability or its rates stand before or after the clauses,
/// and go to the place that `odds_of` gives.
pub fn with_odds<'a, T>(
    mut rule: impl TextParser<'a, T>,
    odds_of: for<'r> fn(&'r mut T) -> &'r mut Odds<'a>,
) -> impl TextParser<'a, Comprehension<'a, T>> {
    move |input: &'a str| {
        let early = |input| {
            let (rest, mut item) = rule.parse(input)?;
            add_odds(rest, odds_of(&mut item)).map(|(rest, ())| (rest, item))
        };
        let (rest, mut whole) = TOP.comprehension(early).parse(input)?;
        add_odds(rest, odds_of(&mut whole.item)).map(|(rest, ())| (rest, whole))
    }
}

fn add_odds<'a>(input: &'a str, odds: &mut Odds<'a>) -> Parsed<'a, ()> {
    let (rest, early) = opt(rates).parse(input)?;
    let (rest, probability) = opt(probability).parse(rest)?;
    let (rest, late) = opt(rates).parse(rest)?;
    // Of two lists of rates the first counts, and a reaction network refuses the second.
    odds.rates.extend(early.into_iter().chain(late));
    if let Some(second) = probability.and_then(|it| odds.probability.replace(it)) {
        return Err(failure(Problem::error(second.at, "this rule has two probabilities")));
    }
    Ok((rest, ()))
}

fn probability(input: &str) -> Parsed<'_, Expression<'_>> {
    preceded(with_probability, |input| REAL.expression(input, None)).parse(input)
}

/// `[k = 0.2]`, `[kf = 1, kr = 2]` or `[1, 2]`
fn rates(input: &str) -> Parsed<'_, Rates<'_>> {
    let name = opt(terminated(identifier, symbol("=")));
    let value = preceded(opt(symbol("+")), |input| REAL.expression(input, None));
    let rate = (name, value).map(|(name, value)| Rate { name, value });
    let list = (symbol("["), separated_list1(symbol(","), rate), expect("`]`", symbol("]")));
    located(list).map(|(at, ((), each, ()))| Rates { at, each }).parse(input)
}

/// Parses what follows `scheduler`.
pub fn scheduler(input: &str) -> Parsed<'_, SchedulerKind> {
    let kinds = one_of(&[
        (SchedulerKind::Symmetric, &["symmetric", "unordered"]),
        (SchedulerKind::Ordered, &["ordered"]),
    ]);
    expect("`symmetric` or `ordered`", kinds).parse(input)
}
