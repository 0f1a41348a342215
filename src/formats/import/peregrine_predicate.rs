//! Peregrine's predicates, such as `2*C[a] + C[b] %=_3 1`, read by translating them into `.pp`.

use nom::Parser;
use nom::bytes::complete::tag;
use nom::character::complete::{i32 as integer, multispace0};

use super::common::Word;
use crate::diagnostic::{Problem, quote};
use crate::protocol::{Predicate, Protocol, lower, print};
use crate::syntax::limits;
use crate::syntax::token::{Parsed, after, starts_comment};

const CONNECTIVES: [&str; 6] = ["&&", "||", "!", "and", "or", "not"];

/// Reads a predicate or a precondition about the inputs of `protocol`.
pub fn read<'a>(protocol: &Protocol, formula: &Word<'a>) -> Result<Predicate, Problem<'a>> {
    limits::STATEMENT.check(formula.text.len(), formula.at)?;
    let lowered = translate(protocol, &formula.text).and_then(|text| {
        let errors = lower::predicate(protocol, &text);
        errors.map_err(|errors| {
            errors.into_iter().next().map(|first| first.message).unwrap_or_default()
        })
    });
    lowered.map_err(|cause| {
        Problem::error(
            formula.at,
            format!("the formula {} cannot be read: {cause}", quote(&formula.text)),
        )
    })
}

/// Rewrites a formula in the syntax of `.pp`, or says in a clause why it cannot.
fn translate(protocol: &Protocol, mut rest: &str) -> Result<String, String> {
    // A state that is not initial holds no agent of the input.
    let mut counts: rustc_hash::FxHashMap<&str, _> =
        protocol.states.iter().map(|state| (state.as_str(), "0".into())).collect();
    counts.extend(
        protocol
            .inputs
            .variables
            .iter()
            .map(|variable| (variable.name.as_str(), print::count_name(protocol, &variable.name))),
    );
    let mut text = String::new();
    // Where the comparison starts that is being read, for each open parenthesis.
    let mut starts = vec![0];
    while let Some(next) = rest.chars().next() {
        let connective = CONNECTIVES.iter().find_map(|word| after(rest, word));
        if let Some(inside) = rest.strip_prefix("C[") {
            let ends = inside
                .bytes()
                .take(limits::NAME.most as usize + 1)
                .enumerate()
                .filter(|&(_, byte)| byte == b']');
            let known = ends.rev().find_map(|(end, _)| Some((counts.get(&inside[..end])?, end)));
            let (count, end) = known.ok_or_else(|| {
                format!("there is no state {}", quote(inside.split(']').next().unwrap_or(inside)))
            })?;
            text.extend([" ", count, " "]);
            rest = &inside[end + 1..];
        } else if let Ok((after, (modulus, residue))) = congruence(rest) {
            let start = starts.last_mut().ok_or("a parenthesis closes that never opened")?;
            text.insert(*start, '(');
            let residue = i64::from(residue).checked_rem_euclid(modulus.into()).unwrap_or(0);
            text += &format!(") % {modulus} == {residue}");
            *start = text.len();
            rest = after;
        } else if let Some(after) = connective.filter(|after| !after.starts_with('=')) {
            text += &rest[..rest.len() - after.len()];
            if let Some(start) = starts.last_mut() {
                *start = text.len();
            }
            rest = after;
        } else if starts_comment(rest) {
            return Err(format!("found {}", quote(rest)));
        } else {
            text.push(next);
            match next {
                '(' => starts.push(text.len()),
                ')' => drop(starts.pop()),
                _ => {}
            }
            rest = &rest[next.len_utf8()..];
        }
    }
    Ok(text)
}

/// `%=_3 1`
fn congruence(input: &str) -> Parsed<'_, (i32, i32)> {
    (tag("%=_"), integer, multispace0, integer)
        .map(|(_, modulus, _, residue)| (modulus, residue))
        .parse(input)
}
