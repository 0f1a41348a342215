//! The statements that declare things. Each parser here reads what follows the keyword.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, not, opt, rest, verify};
use nom::multi::separated_list1;
use nom::number::complete::double;
use nom::sequence::{delimited, preceded, terminated};

use super::comprehension::defines;
use super::decimal::decimal;
use super::expression::{ASSIGNMENTS, TOP, definition_body, formula};
use super::rule::{agents, list, name, state};
use super::token::{
    Parsed, any_symbol, between, expect, failure, identifier, located, number, quoted, spaced,
    symbol, unexpected, word,
};
use super::tree::{
    Agents, Amount, Comprehension, Definition, Expression, ExpressionKind, Name, Precedence,
    Variable,
};
use crate::diagnostic::Problem;

pub fn title(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let unquoted = verify(rest, |text: &str| !text.is_empty() && !text.contains('\n'));
    expect("a title", alt((spaced(quoted), unquoted.map(Cow::from)))).parse(input)
}

/// Parses `n = 3, k = 2*n`. Each entry is the name's place, the name and its definition.
pub fn parameters(input: &str) -> Parsed<'_, Vec<(&str, Cow<'_, str>, Expression<'_>)>> {
    let value = preceded(expect("`=`", symbol("=")), |input| {
        if let Ok((_, digits)) = decimal(input) {
            let help = "`let p = 0.5` names a fraction; `param n = 50` and `let p = n / 100` make \
                        one that `-p` can change";
            return Err(failure(
                Problem::error(digits, "a parameter is a whole number").help(help),
            ));
        }
        TOP.expression(input, None)
    });
    let parameter = (expect("a name", located(spaced(word))), value);
    separated_list1(symbol(","), parameter.map(|((at, name), value)| (at, name, value)))
        .parse(input)
}

/// Parses `half = n / 2, clamp(v) = min(n, v)`.
pub fn definitions(input: &str) -> Parsed<'_, Vec<Definition<'_>>> {
    let names = separated_list1(symbol(","), expect("a name", identifier));
    let parameters = opt(delimited(symbol("("), names, expect("`,` or `)`", symbol(")"))));
    let parts = (expect("a name", identifier), parameters, expect("`=`", defines), definition_body);
    let definition = located(parts).map(|(at, (name, parameters, (), body))| Definition {
        at,
        name,
        parameters: parameters.unwrap_or_default(),
        body,
    });
    separated_list1(symbol(","), definition).parse(input)
}

pub fn states(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Name<'_>>>> {
    list(TOP, "a state", name).parse(input)
}

pub fn inputs(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Variable<'_>>>> {
    list(ASSIGNMENTS, "an input variable", |input| {
        let state = preceded(alt((symbol("="), symbol(":"))), expect("a state", state));
        (name, opt(state)).map(|(name, state)| Variable { name, state }).parse(input)
    })
    .parse(input)
}

pub fn leaders(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Agents<'_>>>> {
    list(TOP, "a state", |input| {
        if !input.starts_with('(') {
            return agents(input);
        }
        let count = |input| TOP.expression(input, Some(Precedence::Power));
        let computed = (count, opt(symbol("*")), expect("a state", name));
        computed.map(|(count, _, state)| Agents { count: Some(count), state }).parse(input)
    })
    .parse(input)
}

/// Parses `{leader: true}, 2 {level: 1}`. Braces here hold fields, and not the whole list.
pub fn leaders_with_fields(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Agents<'_>>>> {
    let leader = |input| {
        let (rest, count) = match spaced(number).parse(input) {
            Ok((rest, value)) => {
                (rest, Expression { at: between(input, rest), kind: ExpressionKind::Number(value) })
            }
            Err(nom::Err::Error(_)) => TOP.expression(input, Some(Precedence::Power))?,
            Err(failure) => return Err(failure),
        };
        let counted = preceded(not(any_symbol(&["for", "if", "where"])), state);
        match (preceded(opt(symbol("*")), opt(counted)).parse(rest)?, count.kind) {
            ((rest, Some(state)), kind) => {
                Ok((rest, Agents { count: Some(Expression { at: count.at, kind }), state }))
            }
            ((_, None), ExpressionKind::Name(state)) => {
                Ok((rest, Agents { count: None, state: *state }))
            }
            ((rest, None), _) => Err(failure(unexpected(rest, "a state"))),
        }
    };
    separated_list1(symbol(","), TOP.comprehension(leader)).parse(input)
}

/// Parses the formulas of a `start` statement, or returns `None` for `start any`.
pub fn start(input: &str) -> Parsed<'_, Option<Vec<Expression<'_>>>> {
    alt(((symbol("any"), eof).map(|_| None), conjunction.map(Some))).parse(input)
}

/// Formulas that all hold, separated by commas.
pub fn conjunction(input: &str) -> Parsed<'_, Vec<Expression<'_>>> {
    separated_list1(symbol(","), formula).parse(input)
}

/// The whole line `A @ initial 5`.
pub fn amount(input: &str) -> Parsed<'_, Amount<'_>> {
    let (rest, species) = terminated(name, expect("`@`", symbol("@"))).parse(input)?;
    if let Ok((_, (at, ()))) = located(any_symbol(&["constant", "c"])).parse(rest) {
        let message = "a species that is held constant changes the number of agents";
        let help = "nothing refills or drains a state; `initial` means the same only if every \
                    reaction gives back as much of the species as it takes";
        return Err(failure(Problem::error(at, message).help(help)));
    }
    let initial = expect("`initial`", any_symbol(&["initial", "i"]));
    let (rest, amount) = preceded(initial, expect("a number", spaced(double))).parse(rest)?;
    Ok((rest, Amount { species, amount }))
}
