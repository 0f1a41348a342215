//! The check that the probabilities of the rules for one pair of agents fit together.

use std::collections::BTreeMap;

use crate::diagnostic::{Problem, quote};
use crate::machine;
use crate::protocol::lower::scope::Scope;
use crate::protocol::{Contenders, Matching, Multiset, Rule, Scheduling, StateId, print};

impl Scope<'_> {
    /// Reports the pairs whose rules name more than they can have: over 1, or 1 where a further
    /// rule names nothing. That rule would count as possible, and never fire.
    pub fn check_probabilities(&mut self) -> Option<()> {
        if !self.draft.protocol.has_probabilities() || self.draft.problems.has_errors() {
            return Some(());
        }
        self.draft.has_room(machine::ensure_room(2 * self.draft.protocol.bytes()))?;
        let protocol = &self.draft.protocol;
        let mut alone = BTreeMap::<StateId, Matched>::new();
        let mut paired = BTreeMap::<[StateId; 2], Matched>::new();
        let mut larger = BTreeMap::<&Multiset, Matched>::new();
        let rules = || protocol.rules.iter().enumerate();
        for entry @ (_, rule) in rules() {
            match protocol.matching(rule) {
                Matching::First(state) => alone.entry(state).or_default().add(entry),
                Matching::NoPair => larger.entry(&rule.left).or_default().add(entry),
                _ => {}
            }
        }
        for entry @ (_, rule) in rules() {
            for pair in protocol.matching(rule).pairs() {
                let plain_moves = || alone.get(&pair[0]).copied().unwrap_or_default();
                paired.entry(pair).or_insert_with(plain_moves).add(entry);
            }
        }
        let state = |state: StateId| quote(&self.draft.states.all()[state.index()]);
        let is_faulty = |matched: &Matched| matched.culprit().is_some();
        let alone = alone.iter().filter(|(_, it)| is_faulty(it));
        let paired = paired.iter().filter(|(_, it)| is_faulty(it));
        let larger = larger.values().filter(|it| is_faulty(it));
        let faults = (alone.map(|(&only, it)| (format!("an agent in {}", state(only)), it)))
            .chain(paired.map(|(&[a, b], it)| (format!("the pair {}, {}", state(a), state(b)), it)))
            .chain(larger.map(|it| ("these agents".into(), it)));
        // One error for each statement, since a loop may repeat it for many pairs.
        let mut problems = BTreeMap::new();
        for (agents, matched) in faults {
            let culprit = matched.culprit()?;
            let statement = self.odds.places.partition_point(|&(first, _)| first <= culprit) - 1;
            let at = self.odds.places[statement].1;
            let has_both_orders = protocol.scheduling != Scheduling::Ordered
                && matches!(protocol.matching(&protocol.rules[culprit]), Matching::EitherOrder(_));
            problems
                .entry(statement)
                .or_insert_with(|| matched.problem(at, &agents, has_both_orders));
        }
        problems.into_values().for_each(|problem| self.draft.problems.add(problem));
        Some(())
    }
}

/// The rules that match some agents, with the position of the last of each kind.
#[derive(Clone, Copy, Default)]
struct Matched {
    contenders: Contenders,
    last_with_probability: usize,
    last_without: usize,
}

impl Matched {
    fn add(&mut self, (position, rule): (usize, &Rule)) {
        self.contenders = self.contenders.and([rule.probability()]);
        match rule.probability() {
            Some(_) => self.last_with_probability = position,
            None => self.last_without = position,
        }
    }

    /// The rule to point at, if their probabilities do not fit together.
    fn culprit(&self) -> Option<usize> {
        match self.contenders.excess() {
            Some(_) => Some(self.last_with_probability),
            None => self.contenders.starves_a_rule().then_some(self.last_without),
        }
    }

    fn problem<'a>(&self, at: &'a str, agents: &str, has_both_orders: bool) -> Problem<'a> {
        let Some(sum) = self.contenders.excess() else {
            let message = format!("the other rules leave this one no probability for {agents}");
            return Problem::error(at, message)
                .help("theirs add up to 1; lower one, or remove this");
        };
        let sum = print::number((sum * 1e12).round() / 1e12);
        let help = "this rule matches both orders of the pair; with `scheduler ordered`, a rule \
                    matches only the one that is written";
        Problem::error(
            at,
            format!("the probabilities for {agents} add up to {sum}, which is over 1"),
        )
        .maybe_help(has_both_orders.then_some(help))
    }
}
