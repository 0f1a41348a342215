//! The statements of a file whose agents have fields: `agent`, and the rules over them.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, not, opt, peek};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::arrow::arrow;
use super::chance::with_odds;
use super::comprehension::defines;
use super::expression::{GUARD, TOP};
use super::rule::label;
use super::token::{
    Parsed, any_symbol, between, expect, failure, identifier, located, one_of, start_in, symbol,
    unexpected, with_probability,
};
use super::tree::{
    Assignment, Comprehension, Expression, ExpressionKind, FieldRule, FieldType, FieldsOfType,
    Odds, Operator, Partner, Precedence, operands,
};
use crate::diagnostic::Problem;

pub const FIELD_RULE_HELP: &str = "with an `agent` line, a rule reads `u sees v if v.on -> u.on = \
    true`, or `u meets v ...` to change both agents, or `u if ...` for one alone";

/// Parses `leader, done: bool, level: 0..n, colour: {red, green}`, which may stand in braces.
pub fn fields(input: &str) -> Parsed<'_, Vec<FieldsOfType<'_>>> {
    let list = || {
        let names = separated_list1(symbol(","), expect("a field", identifier));
        let colon = expect("`:`", any_symbol(&[":", "in", "∈"]));
        let entry = (names, colon, located(field_type));
        let entry = entry.map(|(names, (), (at, holds))| FieldsOfType { names, at, holds });
        separated_list1(symbol(","), entry)
    };
    alt((delimited(symbol("{"), list(), expect("`,` or `}`", symbol("}"))), list())).parse(input)
}

fn field_type(input: &str) -> Parsed<'_, FieldType<'_>> {
    let ends = peek(alt((eof.map(drop), symbol(","), symbol("}"))));
    if let Ok((rest, ())) = terminated(any_symbol(&["bool", "boolean"]), ends).parse(input) {
        return Ok((rest, FieldType::Truth));
    }
    if !input.starts_with('{') && TOP.index_range(input, None)?.1.last.is_none() {
        let help = "a field is `bool`, a range such as `0..n`, or a set such as `{red, green}`";
        return Err(failure(unexpected(input, "the values of the field").help(help)));
    }
    TOP.members(input, None).map(|(rest, members)| (rest, FieldType::Members(members)))
}

/// Parses a rule over fields, with its name and comprehension.
pub fn field_rule(input: &str) -> Parsed<'_, Comprehension<'_, FieldRule<'_>>> {
    with_odds(plain_field_rule, |rule| &mut rule.odds).parse(input)
}

fn plain_field_rule(input: &str) -> Parsed<'_, FieldRule<'_>> {
    let (rest, name) = opt(label).parse(input)?;
    let (rest, agent) = expect("a name for the agent", identifier).parse(rest)?;
    let verb = one_of(&[(false, &["sees"]), (true, &["meets"])]);
    let partner =
        (verb, expect("a name for the other agent", preceded(not(symbol("if")), identifier)));
    let partner = partner.map(|(may_change, name)| Partner { name, may_change });
    let (rest, partner) = opt(partner).parse(rest)?;
    let guard = preceded(symbol("if"), |input| GUARD.expression(input, None));
    let (rest, guard) = opt(guard).parse(rest)?;
    let expected = match (&partner, &guard) {
        (_, Some(_)) => "an operator or an arrow",
        (Some(_), None) => "`if` or an arrow",
        (None, None) => "`sees`, `meets`, `if` or an arrow",
    };
    let (rest, (at, goes_both_ways)) = expect(expected, located(arrow)).parse(rest)?;
    if goes_both_ways {
        let problem = Problem::error(at, "assignments cannot be undone by an arrow");
        return Err(failure(problem.help("write the way back as a rule of its own")));
    }
    let clause = (any_symbol(&["where", "for", "if"]), not(symbol(".")));
    let comma = terminated(symbol(","), not(alt((clause.map(drop), with_probability))));
    let (rest, assignments) = separated_list1(comma, assignment).parse(rest)?;
    // A comma at the end of a line may stand before the clauses on the next.
    let (rest, _) = opt(symbol(",")).parse(rest)?;
    Ok((rest, FieldRule { name, agent, partner, guard, assignments, odds: Odds::default() }))
}

/// Parses `u.level = E` or `u.level += E`.
fn assignment(input: &str) -> Parsed<'_, Assignment<'_>> {
    let target = (identifier, symbol("."), identifier);
    let (rest, (at, (agent, (), field))) =
        expect("a field such as `u.level`", located(target)).parse(input)?;
    let change = one_of(&[
        (None, &["<-", "←", "\\gets", "\\leftarrow"]),
        (Some(Operator::Plus), &["+="]),
        (Some(Operator::Minus), &["-="]),
    ]);
    let (start, change) = expect("`=`", alt((defines.map(|()| None), change))).parse(rest)?;
    let (rest, value) = TOP.expression(start, None)?;
    if has_assignment(&value) {
        let help = "put a comma between two assignments; to compare, write `==`";
        let problem = Problem::error(between(start, rest), "there is a second `=` in this value");
        return Err(failure(problem.help(help)));
    }
    Ok((rest, Assignment { at, agent, field, change, value }))
}

/// Whether a value compares by a single `=` outside parentheses. In `u.a = true and u.b = false`,
/// that is meant as an assignment.
fn has_assignment(value: &Expression<'_>) -> bool {
    let ExpressionKind::Chain(precedence, first, links) = &value.kind else { return false };
    let is_in_parentheses = value.at.as_ptr() != first.at.as_ptr();
    match precedence {
        _ if is_in_parentheses => false,
        Precedence::Comparison => operands(first, links).any(|operand| {
            let end = start_in(value.at, operand.at) + operand.at.len();
            defines(value.at[end..].trim_start()).is_ok()
        }),
        _ => operands(first, links).any(has_assignment),
    }
}
