//! Every cause is held to brute force: what it says must be true of the run.

use std::collections::BTreeSet;

use super::*;
use crate::analysis::tests::brute_force::{Reachability, nearest};
use crate::analysis::{MethodKind, Options, check};
use crate::budget::Progress;
use crate::protocol::{Multiset, print, random};

/// A net whose input reaches so many configurations is left out.
const SMALL: usize = 80;
const SEEDS: u64 = 600;

/// One counterexample, with all that brute force knows of its input.
struct Case<'a> {
    protocol: &'a Protocol,
    question: Question,
    evidence: &'a Evidence,
    graph: Reachability<'a>,
}

impl Case<'_> {
    /// Every configuration of a route, loop included, with the rule that leads to it.
    fn steps(&self, route: usize) -> Vec<(Option<RuleId>, Configuration)> {
        let Route { run, cycle, .. } = &self.evidence.routes[route];
        let mut all = vec![(None, run.start.clone())];
        for step in run.steps.iter().chain(&cycle.steps) {
            for _ in 0..step.times {
                all.push((Some(step.rule), self.after(&all[all.len() - 1].1, step.rule).unwrap()));
            }
        }
        all
    }

    fn after(&self, at: &Configuration, rule: RuleId) -> Option<Configuration> {
        let mut next = at.clone();
        self.protocol.rule(rule).fire(&mut next, 1).then_some(next)
    }

    fn ending(&self) -> &BTreeSet<Configuration> {
        &self.graph.ahead[&self.evidence.routes[0].cycle.start]
    }

    fn says(&self, at: &Configuration, output: Output) -> Count {
        let states = self.protocol.state_ids();
        states.filter(|&q| self.protocol.output(q) == Some(output)).map(|q| at[q]).sum()
    }

    fn assertion(&self) -> &Assertion {
        self.protocol.assertion(self.question.assertion().unwrap())
    }

    fn is_inside(&self, at: &Configuration) -> bool {
        self.graph.satisfies(&self.evidence.input, at, &self.assertion().set)
    }

    /// Whether the formula that a last step breaks is true: the condition of `until`, or the set.
    fn is_unbroken(&self, at: &Configuration) -> bool {
        let formula = self.assertion().meanwhile().unwrap_or(&self.assertion().set);
        self.graph.satisfies(&self.evidence.input, at, formula)
    }

    /// Whether every fair run from `at` ends as the route does.
    fn is_sealed(&self, at: &Configuration, output: Option<Output>) -> bool {
        if self.evidence.routes[0].path_failure.is_some() {
            return !self.graph.ahead[at].iter().any(|later| self.is_inside(later));
        }
        let mut bottom = self.graph.ahead[at].iter().filter(|it| self.graph.is_bottom(it));
        bottom.all(|end| {
            let mut ending = self.graph.ahead[end].iter();
            match (self.question, output) {
                (_, Some(output)) => self.graph.is_stable(end, output),
                (Question::Outputs, _) => {
                    !self.protocol.output_ids().any(|output| self.graph.is_stable(end, output))
                }
                _ if self.assertion().modality == Modality::AlwaysEventually => {
                    !ending.any(|at| self.is_inside(at))
                }
                _ => !ending.all(|at| self.is_inside(at)),
            }
        })
    }

    fn is_true_firing(&self, Firing { rule, from, effect, place }: &Firing) -> bool {
        let to = &self.after(from, *rule).unwrap();
        let steps = self.steps(place.map_or(0, |place| place.route));
        let at = place.map_or(0, |place| place.interaction as usize);
        if place.is_some() {
            assert_eq!((&steps[at - 1].1, &steps[at]), (from, &(Some(*rule), to.clone())));
        }
        let recurs = self.ending().contains(from) && self.graph.is_bottom(from);
        let nobody_says = |steps: &[(_, Configuration)], output| {
            place.is_some() && steps.iter().all(|(_, at)| self.says(at, output) == 0)
        };
        match *effect {
            Effect::FirstToSay(it) => nobody_says(&steps[..at], it) && self.says(to, it) > 0,
            Effect::LastToSay(it) => nobody_says(&steps[at..], it) && self.says(from, it) > 0,
            Effect::LeavesNobody => place.is_some() && to.agents() == 0,
            Effect::BreaksConsensus(it) => {
                let agrees = |at| self.protocol.consensus(at) == Some(it);
                recurs && agrees(from) && !agrees(to)
            }
            Effect::TakesBack(it) => recurs && self.says(to, it) < self.says(from, it),
            Effect::Seals(it) => self.is_sealed(to, it) && !self.is_sealed(from, it),
            Effect::EndsOutside => at + 1 == steps.len() && !self.is_unbroken(to),
            Effect::Triggers => {
                let trigger = self.assertion().trigger().unwrap();
                let holds = |at| self.graph.satisfies(&self.evidence.input, at, trigger);
                holds(to) && !steps[at..].iter().any(|(_, it)| self.is_inside(it))
            }
            Effect::Leaves => recurs && self.is_inside(from) && !self.is_inside(to),
        }
    }

    fn is_true_stuck(&self, Stuck { state, agents, company, partner, nearest }: &Stuck) -> bool {
        let can_meet = |other| {
            let pair = Rule::new(Multiset::of([*state, other]), Multiset::default());
            self.ending().iter().any(|at| pair.is_enabled(at))
        };
        let pair = Multiset::of([*state, *partner]);
        let moves = |it: &Rule| it.left == pair && it.right.count(*state) < pair.count(*state);
        let is_alike = |id| {
            let left = &self.protocol.rule(id).left;
            left.agents() == 2 && left.count(*state) + left.count(*partner) > 0
        };
        self.ending().iter().all(|at| at[*state] == *agents)
            && self.protocol.output(*state) != self.protocol.claimed_output(&self.evidence.input)
            && self.protocol.state_ids().filter(|&q| can_meet(q)).eq(company.iter().copied())
            && company.contains(partner)
            && !self.protocol.rules.iter().any(moves)
            && nearest.is_none_or(is_alike)
    }

    fn is_true_miss(&self, NearMiss { rule, closest }: &NearMiss) -> bool {
        let lacks = |at: &Configuration| -> Count {
            self.protocol.rule(*rule).left.iter().map(|(q, n)| n.saturating_sub(at[q])).sum()
        };
        let (closest, least) = (closest.as_ref().unwrap(), self.ending().iter().map(lacks).min());
        self.ending().contains(closest) && least == Some(lacks(closest)) && lacks(closest) > 0
    }

    fn is_true(&self, cause: &RunCause) -> bool {
        match cause {
            RunCause::Firing(firing) => self.is_true_firing(firing),
            RunCause::Stuck(stuck) => self.is_true_stuck(stuck),
            RunCause::Waits(near) => self.is_true_miss(near),
            RunCause::NeverSays(output, near) => {
                let says = |side: &Multiset| {
                    side.iter().any(|(state, _)| self.protocol.output(state) == Some(*output))
                };
                let makes_first = |rule: &Rule| !says(&rule.left) && says(&rule.right);
                self.steps(0).iter().all(|(_, at)| self.says(at, *output) == 0)
                    && match near {
                        Some(it) => {
                            self.is_true_miss(it) && makes_first(self.protocol.rule(it.rule))
                        }
                        None => !self.protocol.rules.iter().any(makes_first),
                    }
            }
            RunCause::Repeats(rules, output) => {
                let fired = self.ending().iter().flat_map(|at| self.protocol.enabled(at));
                let counts = self.ending().iter().map(|at| output.map(|it| self.says(at, it)));
                fired.collect::<BTreeSet<_>>().iter().eq(rules)
                    && counts.collect::<BTreeSet<_>>().len() == 1
            }
            RunCause::Start => !self.is_unbroken(&self.evidence.routes[0].run.start),
        }
    }
}

/// The name of a cause's variant, or of its effect.
fn kind(cause: &RunCause) -> String {
    let text = cause.firing().map_or(format!("{cause:?}"), |it| format!("{:?}", it.effect));
    text.chars().take_while(char::is_ascii_alphabetic).collect()
}

#[test]
fn every_cause_is_true_of_its_run() {
    let mut kinds = BTreeSet::new();
    for seed in 0..SEEDS + SEEDS / 2 {
        let rng = &mut random::seeded(seed);
        let generate = if seed % 3 == 0 { random::general } else { random::protocol };
        let mut protocol = generate(rng, 5);
        protocol.assertions = (0..2).map(|_| random::assertion(rng, &protocol)).collect();
        protocol.assertions.push(random::path_assertion(rng, &protocol));
        if seed >= SEEDS {
            protocol = random::net(rng);
        }
        let options =
            Options { up_to: Some(4), method: Some(MethodKind::Search), ..Options::default() };
        let budget = Budget::unlimited();
        let findings = check(&protocol, options, &budget, &Progress::default());
        for (question, evidence) in findings.witnesses(&protocol) {
            let start = protocol.initial(&evidence.input);
            if protocol.can_grow() && nearest(&protocol, &start, SMALL).len() == SMALL {
                continue;
            }
            let graph = Reachability::new(&protocol, &start);
            let case = Case { protocol: &protocol, question, evidence, graph };
            let found = causes(&protocol, question, evidence, &budget).unwrap();
            let context = || format!("seed {seed}: {evidence:?}\n{}", print::protocol(&protocol));
            assert!(question != Question::Outputs || !found.is_empty(), "no cause, {}", context());
            for cause in &found {
                assert!(case.is_true(cause), "{cause:?} is false, {}", context());
                kinds.insert(kind(cause));
            }
        }
    }
    assert_eq!(kinds.len(), 14, "not every kind of cause was tested: {kinds:?}");
}
