//! The facts of a linear proof, in words.

use std::collections::BTreeSet;

use super::places::{during, place};
use super::sums::{self, Multiple, RuleNames};
use crate::linear::view::{Fact, FactId, Leg, Place, Refutation, Sum, Unknown};
use crate::protocol::{Protocol, RuleId, StateId, print};

/// So many of the differences behind `min`, `max` and `abs` are always written out.
const EXCESSES_IN_FULL: usize = 4;

/// The words for the things of one refutation.
pub struct Wording<'a> {
    pub protocol: &'a Protocol,
    pub refutation: &'a Refutation,
    pub rules: RuleNames<'a>,
}

/// A phrase about the counts of a configuration, if it is about one.
fn said_of(at: Option<Place>, phrase: String) -> String {
    at.map_or(phrase.clone(), |at| format!("{} has {phrase}", place(at)))
}

/// Whether two unknowns are counts of one configuration, firings of one leg, or both inputs.
fn are_alike(one: Unknown, other: Unknown) -> bool {
    match (one, other) {
        (Unknown::Agents(at, _), Unknown::Agents(other, _)) => at == other,
        (Unknown::Firings(leg, _), Unknown::Firings(other, _)) => leg == other,
        (Unknown::Input(_), Unknown::Input(_)) => true,
        _ => false,
    }
}

/// The rules whose firings are among some terms.
fn rules_of(terms: &[(Unknown, i64)]) -> Vec<RuleId> {
    let rule = |&(unknown, _): &(Unknown, i64)| match unknown {
        Unknown::Firings(_, rule) => Some(rule),
        _ => None,
    };
    terms.iter().filter_map(rule).collect()
}

impl<'a> Wording<'a> {
    pub fn new(protocol: &'a Protocol, refutation: &'a Refutation) -> Self {
        Self { protocol, refutation, rules: RuleNames::new(protocol) }
    }

    /// A weighted sum of states.
    pub fn weights(&self, weights: &[(StateId, i64)]) -> String {
        sums::sum(sums::of_states(self.protocol, weights), 0)
    }

    /// The number of agents in some states.
    pub fn total(&self, states: impl IntoIterator<Item = StateId>) -> String {
        let mut weights: Vec<_> = states.into_iter().map(|state| (state, 1)).collect();
        weights.sort_unstable();
        self.weights(&weights)
    }

    /// Some facts as one phrase, in which those about one configuration stand together.
    pub fn facts(&self, ids: impl IntoIterator<Item = FactId>) -> Option<String> {
        let mut groups: Vec<(Option<Place>, Vec<String>)> = Vec::new();
        for (at, phrase) in ids.into_iter().flat_map(|id| self.fact(id)) {
            match groups.iter_mut().find(|(own, _)| *own == at && at.is_some()) {
                Some((_, phrases)) if phrases.contains(&phrase) => {}
                Some((_, phrases)) => phrases.push(phrase),
                None => groups.push((at, vec![phrase])),
            }
        }
        let separator =
            if groups.iter().any(|(_, all)| all.len() > 1) { ", and " } else { " and " };
        let mut phrases: Vec<_> =
            groups.into_iter().map(|(at, all)| said_of(at, all.join(" and "))).collect();
        phrases.dedup();
        let last = phrases.pop()?;
        Some(if phrases.is_empty() { last } else { phrases.join(", ") + separator + &last })
    }

    /// A fact as phrases that are all true, each with the configuration that it is about. There is
    /// none for what goes without saying, or for a disjunction, which its cases take apart.
    fn fact(&self, id: FactId) -> Vec<(Option<Place>, String)> {
        let Fact::NotNegative(sum) = &self.refutation.facts[id.0] else { return Vec::new() };
        let parts = || sum.terms.chunk_by(|one, next| are_alike(one.0, next.0));
        let all_are = |value| sum.terms.iter().all(|&(_, coefficient)| coefficient == value);
        match (&sum.terms[..], sum.constant) {
            ([], _) => Vec::new(),
            (&[(Unknown::Remainder(at), -1)], most)
                if most >= self.refutation.divisions[at].modulus - 1 =>
            {
                Vec::new()
            }
            (&[(Unknown::Above(at), -1)], 0) => self.has_sign(at, -1),
            (&[(Unknown::Below(at), -1)], 0) => self.has_sign(at, 1),
            (_, 0) if all_are(-1) => parts().map(|terms| self.part(terms, 0)).collect(),
            (_, -1) if all_are(1) && parts().count() > 1 => {
                let each =
                    parts().map(|terms| self.part(terms, -1)).map(|(at, text)| said_of(at, text));
                vec![(None, each.collect::<Vec<_>>().join(", or "))]
            }
            (terms, -1) if all_are(1) => vec![self.part(terms, -1)],
            _ => vec![self.inequality(sum)],
        }
    }

    /// A difference of the refutation, or its opposite if `sign` is -1.
    fn difference(&self, position: usize, sign: i64) -> Sum {
        let Sum { terms, constant } = &self.refutation.differences[position];
        let terms = terms.iter().map(|&(unknown, it)| (unknown, it.saturating_mul(sign)));
        Sum { terms: terms.collect(), constant: constant.saturating_mul(sign) }
    }

    /// That a difference is 0 or has this sign.
    fn has_sign(&self, position: usize, sign: i64) -> Vec<(Option<Place>, String)> {
        let sum = self.difference(position, sign);
        Vec::from_iter((!sum.terms.is_empty()).then(|| self.inequality(&sum)))
    }

    /// By how much a difference is above 0, or below if `sign` is -1. One that builds on another is
    /// only numbered, since a long `max` would double in length with each term.
    fn excess(&self, position: usize, sign: i64) -> String {
        let sum = self.difference(position, sign);
        let is_excess =
            |term: &(Unknown, i64)| matches!(term.0, Unknown::Above(_) | Unknown::Below(_));
        if position >= EXCESSES_IN_FULL && sum.terms.iter().any(is_excess) {
            let side = if sign > 0 { "excess" } else { "lack" };
            return format!("({side} number {} in min, max and abs)", position + 1);
        }
        format!("max(0, {})", self.sum(&sum))
    }

    /// That some unknowns of one kind are all 0, if `constant` is, and else that one of them is not.
    fn part(&self, terms: &[(Unknown, i64)], constant: i64) -> (Option<Place>, String) {
        let Unknown::Firings(leg, _) = terms[0].0 else {
            return self.inequality(&Sum { terms: terms.to_vec(), constant });
        };
        let (rules, when) = (rules_of(terms), during(leg));
        let text = match (constant, &self.rules.names(&rules)[..]) {
            (0, _) if rules.len() == self.protocol.rules.len() => format!("no rule fires {when}"),
            (0, [only]) => format!("{only} never fires {when}"),
            (0, _) => format!("none of {} fires {when}", self.rules.list(&rules, "and")),
            _ => format!("{} fires {when}", self.rules.list(&rules, "or")),
        };
        (None, text)
    }

    /// Those of some rules that the facts let fire in a leg.
    pub fn may_fire(
        &self,
        rules: impl IntoIterator<Item = RuleId>,
        facts: &[FactId],
        leg: Leg,
    ) -> Vec<RuleId> {
        let silenced = self.silenced(facts, leg);
        rules.into_iter().filter(|rule| !silenced.contains(rule)).collect()
    }

    /// The rules of which some facts say that they do not fire in a leg.
    pub fn silenced(&self, facts: &[FactId], leg: Leg) -> BTreeSet<RuleId> {
        let zeros = facts.iter().filter_map(|id| match &self.refutation.facts[id.0] {
            Fact::NotNegative(Sum { terms, constant: 0 }) if terms.iter().all(|it| it.1 < 0) => {
                Some(terms)
            }
            _ => None,
        });
        let rule = |&(unknown, _): &(Unknown, i64)| match unknown {
            Unknown::Firings(own, rule) if own == leg => Some(rule),
            _ => None,
        };
        zeros.flatten().filter_map(rule).collect()
    }

    /// The terms of a fact.
    pub fn terms(&self, id: FactId) -> &[(Unknown, i64)] {
        match &self.refutation.facts[id.0] {
            Fact::NotNegative(sum) | Fact::Zero(sum) => &sum.terms,
            Fact::Disjunction => &[],
        }
    }

    /// That a sum is 0 or more, with no minus sign: `x > y`, or `a + b == 0` with the configuration
    /// that all its counts are of.
    fn inequality(&self, sum: &Sum) -> (Option<Place>, String) {
        let only_place = match sum.terms[0].0 {
            Unknown::Agents(at, _) => {
                let is_there =
                    |term: &(Unknown, i64)| matches!(term.0, Unknown::Agents(own, _) if own == at);
                sum.terms.iter().all(is_there).then_some(at)
            }
            _ => None,
        };
        let side = |sign: i64, constant: i64| {
            let terms = sum.terms.iter().filter(|(_, coefficient)| coefficient.signum() == sign);
            let terms: Vec<_> =
                terms.map(|&(unknown, it)| (unknown, it.saturating_abs())).collect();
            sums::sum(self.multiples(&terms, only_place), constant)
        };
        let has = |sign: i64| sum.terms.iter().any(|(_, coefficient)| coefficient.signum() == sign);
        let (excess, lack) = (sum.constant.max(0), sum.constant.saturating_neg().max(0));
        let text = match (has(1), has(-1), sum.constant) {
            (false, _, 0) => format!("{} == 0", side(-1, 0)),
            (false, _, most) => format!("{} <= {most}", side(-1, 0)),
            (true, true, -1) => format!("{} > {}", side(1, 0), side(-1, 0)),
            (true, ..) => format!("{} >= {}", side(1, excess), side(-1, lack)),
        };
        (only_place, text)
    }

    /// A sum of any unknowns.
    pub fn sum(&self, sum: &Sum) -> String {
        sums::sum(self.multiples(&sum.terms, None), sum.constant)
    }

    /// The terms of a sum. The counts of a configuration stand under its letter, as in `C(a + b)`,
    /// unless it is the one that is `understood`.
    fn multiples(&self, terms: &[(Unknown, i64)], understood: Option<Place>) -> Vec<Multiple> {
        let go_together = |one: &(Unknown, i64), next: &(Unknown, i64)| match one.0 {
            Unknown::Agents(..) => are_alike(one.0, next.0),
            Unknown::Firings(..) => are_alike(one.0, next.0) && one.1 == next.1,
            _ => false,
        };
        let mut multiples = Vec::new();
        for group in terms.chunk_by(go_together) {
            let (unknown, coefficient) = group[0];
            let name = match unknown {
                Unknown::Agents(at, _) => {
                    let weights = group.iter().filter_map(|&(unknown, weight)| match unknown {
                        Unknown::Agents(_, state) => Some((state, weight)),
                        _ => None,
                    });
                    let states = sums::of_states(self.protocol, &weights.collect::<Vec<_>>());
                    if understood == Some(at) {
                        multiples.extend(states);
                    } else {
                        multiples.push((format!("{}({})", place(at), sums::sum(states, 0)), 1));
                    }
                    continue;
                }
                Unknown::Firings(leg, _) => {
                    let names = self.rules.list(&rules_of(group), "and");
                    format!("(firings of {names} {})", during(leg))
                }
                Unknown::Input(variable) => {
                    let name = &self.protocol.inputs.variable(variable).name;
                    print::count_name(self.protocol, name).into()
                }
                Unknown::Quotient(division) => self.division(division, "/"),
                Unknown::Remainder(division) => self.division(division, "%"),
                Unknown::Above(difference) => self.excess(difference, 1),
                Unknown::Below(difference) => self.excess(difference, -1),
                Unknown::Share(_) => "(a variable's share of its state)".into(),
            };
            multiples.push((name, coefficient));
        }
        multiples
    }

    fn division(&self, position: usize, operator: &str) -> String {
        let division = &self.refutation.divisions[position];
        let (dividend, modulus) = (self.sum(&division.dividend), division.modulus);
        if dividend.contains([' ', '*']) {
            format!("(({dividend}) {operator} {modulus})")
        } else {
            format!("({dividend} {operator} {modulus})")
        }
    }
}
