//! The statements about outputs: `output` and `computes`.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, opt, peek, verify};
use nom::sequence::terminated;

use super::expression::{CASES, TOP};
use super::rule::name;
use super::statement::states;
use super::token::{
    Parsed, any_symbol, between, expect, failure, located, number, one_of, spaced, symbol,
    unexpected,
};
use super::tree::{
    Case, Clause, Comprehension, Expression, ExpressionKind, OutputLine, Precedence,
};

const OTHERWISE: &[&str] = &["otherwise", "else"];

/// Parses `tie: a, b`. After a number, `true` or `false`, the colon may be left out.
pub fn outputs(input: &str) -> Parsed<'_, OutputLine<'_>> {
    let colon = || alt((symbol(":"), symbol("=")));
    let computed = |input| TOP.expression(input, Some(Precedence::Comparison));
    let truth = one_of(&[(0, &["false"]), (1, &["true"])]);
    let (rest, value) =
        match terminated(alt((terminated(named, peek(colon())), computed)), colon()).parse(input) {
            Ok(parsed) => parsed,
            Err(_) => {
                let literal = expect("an output and `:`", alt((truth, spaced(number))));
                let (rest, (at, value)) = located(literal).parse(input)?;
                (rest, Expression { at, kind: ExpressionKind::Number(value) })
            }
        };
    let none = (opt((symbol("{"), symbol("}"))), eof).map(|_| Vec::new());
    alt((none, states)).parse(rest).map(|(rest, states)| (rest, OutputLine { value, states }))
}

/// A name that is no number. Read alone, it may be a word that has a meaning in formulas.
fn named(input: &str) -> Parsed<'_, Expression<'_>> {
    let (rest, name) = verify(name, |name| {
        name.quoted || !name.word.starts_with(|first: char| first.is_ascii_digit())
    })
    .parse(input)?;
    Ok((rest, Expression { at: name.at, kind: ExpressionKind::Name(Box::new(name)) }))
}

/// Parses `yes if x > y, no otherwise`. The last case may also be written `else no`, and then needs
/// no comma.
pub fn cases(mut input: &str) -> Parsed<'_, Vec<Comprehension<'_, Case<'_>>>> {
    let mut cases = Vec::new();
    loop {
        let (rest, next) = case(input)?;
        cases.push(next);
        input = match symbol(",").parse(rest) {
            Ok((rest, ())) => rest,
            Err(_) if rest.is_empty() => return Ok((rest, cases)),
            Err(_) if any_symbol(OTHERWISE).parse(rest).is_ok() => rest,
            Err(_) => return Err(failure(unexpected(rest, "`if`, `otherwise` or `,`"))),
        };
    }
}

/// Of a case's clauses, an `if` that comes first or last is its condition.
fn case(input: &str) -> Parsed<'_, Comprehension<'_, Case<'_>>> {
    let ends_output = || alt((any_symbol(&["if", "otherwise", ","]), eof.map(drop)));
    let computed = |input| CASES.expression(input, None);
    let mut output = alt((terminated(named, peek(ends_output())), computed));
    let start = match any_symbol(OTHERWISE).parse(input) {
        Ok((rest, ())) if ends_output().parse(rest).is_err() => rest,
        _ => input,
    };
    let (mut rest, Comprehension { item: output, mut clauses, .. }) =
        CASES.comprehension(|input| output.parse(input)).parse(start)?;
    let is_if = |&at: &usize| matches!(clauses.get(at), Some(Clause::If(_)));
    let position = [0, clauses.len().saturating_sub(1)].into_iter().find(is_if);
    let condition = match position.map(|at| clauses.remove(at)) {
        Some(Clause::If(condition)) => Some(condition),
        _ => {
            (rest, _) = opt(any_symbol(OTHERWISE)).parse(rest)?;
            None
        }
    };
    let at = between(input, rest);
    Ok((rest, Comprehension { at, item: Case { at, output, condition }, clauses }))
}
