//! Weighted sums of states and lists of rules, as short as their names allow.

use std::collections::BTreeMap;

use crate::protocol::{Protocol, RuleId, StateId, print};
use crate::report::words::{counted, listed, rule_in_sentence};

/// So many states with consecutive indices are written as a range.
const SHORTEST_RANGE: usize = 3;
/// A sum or a list with more parts is cut.
const MOST_TERMS: usize = 12;
const MOST_RULES: usize = 4;

/// A name with its coefficient.
pub type Multiple = (String, i64);

/// `a + 2*b - c + 1`, with what is added first. A long sum is cut.
pub fn sum(mut multiples: Vec<Multiple>, constant: i64) -> String {
    multiples.sort_by_key(|&(_, coefficient)| coefficient < 0);
    let hidden = multiples.len().saturating_sub(MOST_TERMS);
    multiples.truncate(MOST_TERMS);
    let mut parts: Vec<(bool, String)> = Vec::new();
    for (name, coefficient) in multiples {
        let size = coefficient.unsigned_abs();
        parts.push((coefficient < 0, if size == 1 { name } else { format!("{size}*{name}") }));
    }
    parts.extend((hidden > 0).then(|| (false, format!("({})", counted(hidden, "more term")))));
    if constant != 0 || parts.is_empty() {
        parts.push((constant < 0, constant.unsigned_abs().to_string()));
    }
    let mut text = String::new();
    for (is_negative, part) in parts {
        text += match (text.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &part;
    }
    text
}

/// The terms of a weighted sum of states. Neighbours whose weights are equal, or grow evenly with
/// one index, become one term: `sum(q[1..5])` or `sum(i*q[i] for i in 1..5)`. States with fields
/// go by those: `count(leader)`.
pub fn of_states(protocol: &Protocol, weights: &[(StateId, i64)]) -> Vec<Multiple> {
    if let Some(fields) = &protocol.fields {
        return fields.sum_terms(weights);
    }
    let mut multiples = Vec::new();
    let mut rest = weights;
    while let Some(&(state, weight)) = rest.first() {
        let alone = || (print::count_name(protocol, protocol.state_name(state)).into(), weight);
        let (multiple, length) = range(protocol, rest).unwrap_or_else(|| (alone(), 1));
        multiples.push(multiple);
        rest = &rest[length..];
    }
    multiples
}

/// The range that some weights start with, and how many of them it covers.
fn range(protocol: &Protocol, weights: &[(StateId, i64)]) -> Option<(Multiple, usize)> {
    let (&(state, weight), &(next, next_weight)) = (weights.first()?, weights.get(1)?);
    let ((stem, indices), (_, next_indices)) =
        (indexed(protocol, state)?, indexed(protocol, next)?);
    let varying = indices.iter().zip(&next_indices).position(|(own, next)| own != next)?;
    let with_index = |index: &str| {
        let mut all: Vec<String> = indices.iter().map(i64::to_string).collect();
        all[varying] = index.into();
        format!("{stem}[{}]", all.join(","))
    };
    let (first, slope) = (indices[varying], next_weight.checked_sub(weight)?);
    let continues = |&(&(other, its_weight), step): &(&(StateId, i64), i64)| {
        protocol.state_name(other) == with_index(&(first + step).to_string())
            && i128::from(its_weight) == i128::from(weight) + i128::from(slope) * i128::from(step)
    };
    let length = weights.iter().zip(0..).take_while(continues).count();
    let span = format!("{first}..{}", first + length as i64 - 1);
    if length < SHORTEST_RANGE {
        return None;
    }
    if slope == 0 {
        return Some(((format!("sum({})", with_index(&span)), weight), length));
    }
    // The weight of index i is slope · i + offset. The sign goes in front of the whole sum.
    let offset = weight.checked_sub(slope.checked_mul(first)?)?;
    let sign = if weights[..length].iter().all(|&(_, weight)| weight < 0) { -1 } else { 1 };
    let factor = sum(vec![("i".into(), sign * slope)], sign * offset);
    let factor = if offset == 0 { factor } else { format!("({factor})") };
    Some(((format!("sum({factor}*{} for i in {span})", with_index("i")), sign), length))
}

/// `q` and the indices of `q[0,3]`, if the name needs no quotes.
fn indexed(protocol: &Protocol, state: StateId) -> Option<(&str, Vec<i64>)> {
    let name = protocol.state_name(state);
    let (stem, indices) = name.strip_suffix(']')?.split_once('[')?;
    let indices = indices.split(',').map(|index| index.parse::<i32>().ok().map(i64::from));
    Some((stem, indices.collect::<Option<_>>()?)).filter(|_| print::name_in_formula(name) == name)
}

/// Names rules by the lines of the file that they come from.
pub struct RuleNames<'p> {
    protocol: &'p Protocol,
    rules_on_line: BTreeMap<u32, usize>,
}

impl<'p> RuleNames<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        let mut rules_on_line = BTreeMap::new();
        for line in protocol.rules.iter().filter_map(|rule| rule.line) {
            *rules_on_line.entry(line).or_default() += 1;
        }
        Self { protocol, rules_on_line }
    }

    /// `cancel, add and spread[0]`, with `last_word` for `and`.
    pub fn list(&self, rules: &[RuleId], last_word: &str) -> String {
        listed(self.names(rules), last_word)
    }

    /// A few names for some rules. Those of one line go by their common name, with how many of them
    /// are meant unless it is all.
    pub fn names(&self, rules: &[RuleId]) -> Vec<String> {
        let mut rules = rules.to_vec();
        rules.sort_unstable();
        rules.dedup();
        let line = |id: &RuleId| self.protocol.rule(*id).line;
        let mut names: Vec<(String, usize)> = Vec::new();
        for on_line in rules.chunk_by(|one, next| line(one) == line(next)) {
            match line(&on_line[0]).filter(|_| on_line.len() > 1) {
                Some(line) if self.rules_on_line[&line] == on_line.len() => {
                    names.push((self.of_line(on_line, line), on_line.len()));
                }
                Some(line) if on_line.len() >= MOST_RULES => {
                    let (some, all) = (on_line.len(), self.rules_on_line[&line]);
                    names
                        .push((format!("{} ({some} of {all})", self.of_line(on_line, line)), some));
                }
                _ => {
                    names.extend(on_line.iter().map(|&id| (rule_in_sentence(self.protocol, id), 1)))
                }
            }
        }
        if names.len() > MOST_RULES {
            let hidden = names.drain(MOST_RULES - 1..).map(|(_, rules)| rules).sum::<usize>();
            names.push((format!("{hidden} more rules"), hidden));
        }
        names.into_iter().map(|(name, _)| name).collect()
    }

    fn of_line(&self, rules: &[RuleId], line: u32) -> String {
        let stem = |id: &RuleId| self.protocol.rule(*id).name.as_deref()?.split('[').next();
        match stem(&rules[0]).filter(|&first| rules.iter().all(|id| stem(id) == Some(first))) {
            Some(stem) => print::name(stem).into(),
            None => format!("the rule on line {line}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;

    #[test]
    fn neighbouring_states_become_ranges() {
        let fields = parsed("states f[0..2, 0..1]\nf[0, 0] -> f[0, 1]");
        let odd: Vec<_> = fields.state_ids().skip(1).step_by(2).map(|state| (state, 1)).collect();
        assert_eq!(sum(of_states(&fields, &odd), 0), "sum(f[0..2,1])");
        let protocol = parsed("states q[-1..3], top\nq[i] -> top for i in -1..3");
        for (weights, expected) in [
            ([0, 1, 1, 1, 1, 2], "sum(q[0..3]) + 2*top"),
            ([0, 0, 1, 2, 3, -1], "sum(i*q[i] for i in 1..3) - top"),
            ([-1, 1, 3, 5, 7, 0], "sum((2*i + 1)*q[i] for i in -1..3)"),
            ([0, 0, -1, -2, -3, 0], "-sum(i*q[i] for i in 1..3)"),
            ([1, 1, 0, 1, 1, 0], "q[-1] + q[0] + q[2] + q[3]"),
        ] {
            let weights: Vec<_> =
                protocol.state_ids().zip(weights).filter(|it| it.1 != 0).collect();
            assert_eq!(sum(of_states(&protocol, &weights), 0), expected);
        }
    }
}
