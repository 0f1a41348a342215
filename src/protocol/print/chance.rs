//! Prints the odds of a protocol: its scheduler, and the probabilities, rates and orders of its rules.

use super::{SpellState, spell_rule};
use crate::protocol::{Matching, Protocol, Rule, Scheduling, StateId};

/// A number is written as a fraction only with a denominator up to this.
const LARGEST_DENOMINATOR: f64 = 1e9;
/// A number that takes no more characters as a decimal is written as one.
const SHORT_DECIMAL: usize = 8;

/// The shortest of `0.25`, `1/3` and `1e-9` that reads back as exactly this positive number.
pub fn number(value: f64) -> String {
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    if plain.len() <= SHORT_DECIMAL {
        return plain;
    }
    let fraction = fraction(value).map(|[above, below]| format!("{above}/{below}"));
    let spellings = [Some(plain), Some(scientific), fraction].into_iter().flatten();
    spellings.min_by_key(String::len).unwrap_or_default()
}

/// The first convergent of the continued fraction that rounds to the value.
fn fraction(value: f64) -> Option<[f64; 2]> {
    let (mut rest, mut before, mut last) = (value, [0.0, 1.0], [1.0, 0.0]);
    while last[0] / last[1] != value {
        let whole = rest.floor();
        (before, last) = (last, [0, 1].map(|part| whole * last[part] + before[part]));
        rest = (rest - whole).recip();
        if !last.iter().all(|&part| part <= LARGEST_DENOMINATOR) {
            return None;
        }
    }
    Some(last)
}

/// What follows a rule in a file: ` with probability 0.25`, ` [k = 3]`, or nothing.
fn odds(protocol: &Protocol, rule: &Rule) -> String {
    match rule.chance.weight.map(|weight| number(weight.get())) {
        None => String::new(),
        Some(rate) if protocol.is_reaction_network() => format!(" [k = {rate}]"),
        Some(probability) => format!(" with probability {probability}"),
    }
}

/// The statement that selects a scheduling, if it takes one.
pub fn scheduling_statement(scheduling: Scheduling) -> Option<&'static str> {
    match scheduling {
        Scheduling::Unstated => None,
        Scheduling::Symmetric => Some("scheduler symmetric"),
        Scheduling::Ordered => Some("scheduler ordered"),
        Scheduling::Reactions => Some("reactions"),
    }
}

/// A rule with its odds. Under `scheduler ordered`, one that matches both orders has to be written
/// twice.
pub(super) fn statements(protocol: &Protocol, rule: &Rule, spell: SpellState) -> Vec<String> {
    let odds = odds(protocol, rule);
    let in_order = |pair| ordered(protocol, rule, pair, spell) + &odds;
    match (protocol.scheduling, protocol.matching(rule)) {
        (Scheduling::Ordered, matching @ (Matching::Pair(_) | Matching::EitherOrder(_))) => {
            matching.pairs().map(in_order).collect()
        }
        (Scheduling::Unstated, Matching::Pair(pair)) if rule.left == rule.right => {
            vec![in_order(pair)]
        }
        _ => vec![spell_rule(protocol, rule, spell) + &odds],
    }
}

/// A rule of two agents, with these on its left in this order.
fn ordered(protocol: &Protocol, rule: &Rule, pair: [StateId; 2], spell: SpellState) -> String {
    let after = rule.after(pair);
    let is_observation = after[1] == pair[1];
    let [[a, b], [c, d]] = [pair, after].map(|side| side.map(|state| spell(protocol, state)));
    if is_observation { format!("{a} sees {b} -> {c}") } else { format!("{a}, {b} -> {c}, {d}") }
}
