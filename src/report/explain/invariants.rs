//! What the rules do to a weighted sum of states, in words.

use super::facts::Wording;
use super::places::{during, ends};
use crate::checker::gcd;
use crate::linear::view::{FactId, Invariant, Leg, Sum, Unknown, Weights};
use crate::protocol::{Multiset, RuleId, StateId};

impl Wording<'_> {
    /// The rules that raise a weighted sum, and those that lower it.
    pub fn changing(&self, weights: &[(StateId, i64)]) -> [Vec<RuleId>; 2] {
        [1, -1].map(|sign| {
            let rules = self.gains(weights).filter(|(_, gain)| gain.signum() == sign);
            rules.map(|(rule, _)| rule).collect()
        })
    }

    /// What each rule adds to a weighted sum.
    fn gains(&self, weights: &[(StateId, i64)]) -> impl Iterator<Item = (RuleId, i128)> {
        let mut weight_of = vec![0; self.protocol.states.len()];
        weights.iter().for_each(|&(state, weight)| weight_of[state.index()] = i128::from(weight));
        let weigh = move |side: &Multiset| -> i128 {
            side.iter().map(|(state, count)| weight_of[state.index()] * i128::from(count)).sum()
        };
        self.protocol
            .rules_by_id()
            .map(move |(id, rule)| (id, weigh(&rule.right) - weigh(&rule.left)))
    }

    /// What a weighted sum does along a leg, given some facts, as a sentence. A contradiction needs
    /// that it does not rise; it is turned round if most weights are negative.
    pub fn invariant(&self, Invariant { leg, weights }: &Invariant, facts: &[FactId]) -> String {
        let [against, along] = self.changing(weights);
        let (weights, is_turned) = as_worded(weights);
        let (verb, bound) = if is_turned { ("lower", "at least") } else { ("raise", "at most") };
        let (sum, [from, to]) = (self.weights(&weights), ends(*leg));
        let first = match leg {
            Leg::First | Leg::Side(_, None) => self.value_at_start(&weights),
            Leg::Tour | Leg::Side(..) => format!("what it is at {from}"),
        };
        let left = self.may_fire(against.iter().copied(), facts, *leg);
        match (&against[..], &along[..], &left[..]) {
            ([], [], _) => format!("No rule changes {sum}, so at {to} it is {first}."),
            ([], ..) => format!("No rule can {verb} {sum}, so at {to} it is {bound} {first}."),
            (.., []) => {
                let when = during(*leg);
                format!(
                    "No rule that fires {when} can {verb} {sum}, so at {to} it is {bound} {first}."
                )
            }
            _ => format!(
                "At {to}, {sum} is {bound} {first}, but for what {} can {verb} it by.",
                self.rules.list(&left, "and")
            ),
        }
    }

    /// That a weighted sum keeps its remainder along a leg, as a sentence.
    pub fn modular_invariant(
        &self,
        Invariant { leg, weights }: &Invariant,
        modulus: i64,
    ) -> String {
        let weights = residues(weights, modulus);
        let is_kept = |gain: i128| gain % i128::from(modulus) == 0;
        let others = self.gains(&weights).filter(|&(_, gain)| !is_kept(gain));
        let others: Vec<RuleId> = others.map(|(rule, _)| rule).collect();
        let who = if others.is_empty() {
            "No rule changes".into()
        } else {
            format!("Only {} can change", self.rules.list(&others, "and"))
        };
        format!("{who} {} modulo {modulus} {}.", self.weights(&weights), during(*leg))
    }

    /// A weighted sum at the start, as a term in the input variables.
    fn value_at_start(&self, weights: &[(StateId, i64)]) -> String {
        let weight = |state| weights.iter().find(|(own, _)| *own == state).map_or(0, |it| it.1);
        let inputs = &self.protocol.inputs;
        let terms =
            inputs.variable_ids().map(|id| (Unknown::Input(id), weight(inputs.variable(id).state)));
        let leaders =
            inputs.leaders.iter().map(|(state, count)| weight(state).saturating_mul(count as i64));
        let constant = leaders.fold(0, i64::saturating_add);
        self.sum(&Sum { terms: terms.filter(|&(_, weight)| weight != 0).collect(), constant })
    }
}

/// The remainders of some weights, without zeros.
pub fn residues(weights: &[(StateId, i64)], modulus: i64) -> Weights {
    let reduced = weights.iter().map(|&(state, weight)| (state, weight.rem_euclid(modulus)));
    reduced.filter(|&(_, weight)| weight != 0).collect()
}

/// Weights as a sentence has them: divided by their greatest common divisor, and turned round if
/// most are negative. With them comes whether they were turned.
pub fn as_worded(weights: &[(StateId, i64)]) -> (Weights, bool) {
    let is_turned = 2 * weights.iter().filter(|&&(_, weight)| weight < 0).count() > weights.len();
    let sign = if is_turned { -1 } else { 1 };
    let divisor = weights.iter().fold(0, |all, &(_, weight)| gcd(all, weight.unsigned_abs()));
    let divisor = i64::try_from(divisor).unwrap_or(1).max(1);
    let scaled = weights.iter().map(|&(state, it)| (state, (it / divisor).saturating_mul(sign)));
    (scaled.collect(), is_turned)
}
