//! Rules, in all their spellings.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::digit1;
use nom::combinator::{eof, not, opt, peek, rest, verify};
use nom::multi::separated_list1;
use nom::sequence::{delimited, terminated};

use super::arrow::{arrow, starts_arrow};
use super::chance::with_odds;
use super::comprehension::starts_loop;
use super::expression::{Context, TOP, starts_soft_keyword};
use super::token::{
    Parsed, TextParser, any_symbol, expect, failure, located, number, one_of, quoted, spaced,
    symbol, with_probability, word,
};
use super::tree::{
    Agents, Comprehension, Expression, ExpressionKind, Name, Odds, Punctuation, Rule,
};
use crate::diagnostic::Problem;

/// The signs for a side without agents that cannot be names.
const EMPTY_SIDES: &[&str] = &["∅", "⌀", "⊘", "\\emptyset", "\\varnothing", "{}", "()", "*"];

/// Parses a rule with its name, odds and comprehension.
pub fn rule(input: &str) -> Parsed<'_, Comprehension<'_, Rule<'_>>> {
    with_odds(plain_rule, |rule| &mut rule.odds).parse(input)
}

fn plain_rule(input: &str) -> Parsed<'_, Rule<'_>> {
    let (rest, name) = opt(label).parse(input)?;
    let mut sides = alt((observation.map(|it| (true, it)), meeting.map(|it| (false, it))));
    let (rest, (is_observation, (left, reversible, right))) = sides.parse(rest)?;
    let punctuation = [left.punctuation, right.punctuation];
    let (left, right, odds) = (left.agents, right.agents, Odds::default());
    Ok((rest, Rule { name, left, right, reversible, punctuation, is_observation, odds }))
}

#[derive(Default)]
struct Side<'a> {
    agents: Vec<Agents<'a>>,
    punctuation: Punctuation,
}

/// The left side, whether the arrow goes both ways, and the right side.
type Sides<'a> = (Side<'a>, bool, Side<'a>);

/// `b sees a -> c`
fn observation(input: &str) -> Parsed<'_, Sides<'_>> {
    let (at_observed, source) = terminated(name, symbol("sees")).parse(input)?;
    let (rest, observed) = name(at_observed)?;
    let destination = expect("the state that the observer moves to", name);
    let (rest, (reversible, destination)) = (expect("an arrow", arrow), destination).parse(rest)?;
    let (_, still_observed) = name(at_observed)?;
    let side = |states: [_; 2]| Side {
        agents: states.map(|state| Agents { count: None, state }).into(),
        punctuation: Punctuation::default(),
    };
    Ok((rest, (side([source, observed]), reversible, side([destination, still_observed]))))
}

/// Parses the general form, `a, b -> c, d`.
fn meeting(input: &str) -> Parsed<'_, Sides<'_>> {
    (side, expect("`,`, `+` or an arrow", arrow), side).parse(input)
}

/// Parses one side of a rule. Lowering decides whether it may be empty.
fn side(input: &str) -> Parsed<'_, Side<'_>> {
    if input.is_empty() || input.starts_with('[') || starts_arrow(input) || starts_loop(input) {
        return Ok((input, Side::default()));
    } else if let Ok((rest, ())) = any_symbol(EMPTY_SIDES).parse(input) {
        return Ok((rest, Side::default()));
    }
    let opening = any_symbol(&["(", "{", "\\{", "⟨", "\\langle"]);
    let closing = any_symbol(&[")", "}", "\\}", "⟩", "\\rangle"]);
    let bracketed = delimited(opening, side_list, expect("`,` or a closing bracket", closing));
    let bracketed = bracketed.map(|mut side| {
        side.punctuation.has_brackets = true;
        side
    });
    alt((bracketed, side_list)).parse(input)
}

/// Parses states with `,` or `+` between them.
fn side_list(mut input: &str) -> Parsed<'_, Side<'_>> {
    let mut side = Side::default();
    loop {
        let (rest, next) = expect("a state", agents).parse(input)?;
        side.agents.push(next);
        let Ok((rest, is_comma)) = one_of(&[(true, &[","]), (false, &["+"])]).parse(rest) else {
            return Ok((rest, side));
        };
        if is_comma && with_probability(rest).is_ok() {
            return Ok((rest, side));
        }
        let punctuation = &mut side.punctuation;
        punctuation.commas += usize::from(is_comma);
        punctuation.pluses += usize::from(!is_comma);
        punctuation.has_comma_after_first |= is_comma && side.agents.len() == 1;
        punctuation.has_comma_before_last = is_comma;
        input = rest;
    }
}

/// A state, perhaps after a number or a parameter that says how many agents are in it.
pub fn agents(input: &str) -> Parsed<'_, Agents<'_>> {
    if let Ok((_, (at, _))) = located((spaced(digit1), digit1)).parse(input) {
        let help = "separate two states with a comma; for two agents in state 1, write `2 \"1\"`";
        return Err(failure(Problem::error(at, "this could be one state or two").help(help)));
    }
    let (rest, count) = opt(coefficient).parse(input)?;
    name(rest).map(|(rest, state)| (rest, Agents { count, state }))
}

fn coefficient(input: &str) -> Parsed<'_, Expression<'_>> {
    let soft_keyword = verify(rest, starts_soft_keyword).map(drop);
    let clause = alt((symbol("for"), symbol("if"), with_probability, soft_keyword));
    let state = (not(clause), alt((word, quoted)));
    let multiplies = alt((symbol("*"), peek(state).map(drop)));
    let (rest, (at, _)) =
        terminated(located(spaced(alt((digit1.map(drop), word.map(drop))))), multiplies)
            .parse(input)?;
    let parameter = name.map(|name| ExpressionKind::Name(Box::new(name)));
    let (_, kind) = alt((number.map(ExpressionKind::Number), parameter)).parse(at)?;
    Ok((rest, Expression { at, kind }))
}

pub fn name(input: &str) -> Parsed<'_, Name<'_>> {
    TOP.name(input)
}

/// Parses a name, or a state by its fields.
pub fn state(input: &str) -> Parsed<'_, Name<'_>> {
    TOP.state(input)
}

/// Parses the `name:` in front of a rule or an assertion.
pub fn label(input: &str) -> Parsed<'_, Name<'_>> {
    terminated(name, symbol(":")).parse(input)
}

/// Items with their comprehensions, separated by commas and perhaps in braces.
pub fn list<'a, T>(
    context: Context,
    what: &'static str,
    item: fn(&'a str) -> Parsed<'a, T>,
) -> impl TextParser<'a, Vec<Comprehension<'a, T>>> {
    let items = move || separated_list1(symbol(","), context.comprehension(expect(what, item)));
    let braced = delimited(symbol("{"), items(), expect("`,` or `}`", symbol("}")));
    terminated(alt((braced, items())), expect("`,`", eof))
}
