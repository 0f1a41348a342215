//! The truth of a property for one input, by brute force that shares no code with the checker.

use std::collections::{BTreeMap, BTreeSet};

use crate::checker::model::{Factor, Formula, NamedSet, Property, Protocol, Term};

type Agents = Vec<i64>;

/// The admitted inputs that have at most so many agents.
pub fn inputs(protocol: &Protocol, most: i64) -> Vec<Agents> {
    let mut all = vec![Vec::new()];
    for _ in &protocol.variables {
        let longer = |start: Agents| {
            (0..=most - start.iter().sum::<i64>()).map(move |next| [&start[..], &[next]].concat())
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all.retain(|input| is_admitted(protocol, input));
    all
}

pub fn is_admitted(protocol: &Protocol, input: &[i64]) -> bool {
    let oracle = Oracle { protocol, input, ahead: BTreeMap::new() };
    input.iter().sum::<i64>() >= protocol.fewest_agents
        && protocol.conditions.iter().all(|it| oracle.holds(it, &[]))
}

/// Whether an input reaches at most so many configurations.
pub fn reaches_at_most(protocol: &Protocol, input: &[i64], most: usize) -> bool {
    let oracle = Oracle { protocol, input, ahead: BTreeMap::new() };
    let (mut seen, mut pending) = (BTreeSet::new(), vec![oracle.initial(input)]);
    while let Some(at) = pending.pop().filter(|_| seen.len() <= most) {
        if seen.insert(at.clone()) {
            pending.extend(oracle.successors(&at));
        }
    }
    seen.len() <= most
}

/// The input must reach finitely many configurations.
pub fn has(protocol: &Protocol, input: &[i64], property: &Property) -> bool {
    let mut oracle = Oracle { protocol, input, ahead: BTreeMap::new() };
    let start = oracle.initial(input);
    let all = oracle.reachable(&start, |_| true);
    oracle.ahead = all.iter().map(|at| (at.clone(), oracle.reachable(at, |_| true))).collect();
    let ahead = &oracle.ahead;
    let is_bottom = |at: &Agents| ahead[at].iter().all(|other| ahead[other].contains(at));
    let bottom: Vec<&Agents> = all.iter().filter(|at| is_bottom(at)).collect();
    let holds = |formula, at: &Agents| oracle.holds(formula, at);
    let until = |from: &Agents, before, goal| {
        let on_the_way = oracle.reachable(from, |at| !holds(goal, at));
        on_the_way.iter().all(|at| {
            holds(before, at) && (!is_bottom(at) || ahead[at].iter().any(|it| holds(goal, it)))
        })
    };
    let anywhere = &Formula::TRUE;
    match property {
        Property::Computes(cases) => {
            let outputs = protocol.outputs.as_ref().unwrap();
            let occupied =
                bottom.iter().flat_map(|at| (0..at.len()).filter(|&state| at[state] > 0));
            let mut seen: BTreeSet<usize> = occupied.map(|state| outputs[state]).collect();
            seen.extend(
                cases.iter().find(|case| oracle.holds(&case.condition, &[])).map(|it| it.output),
            );
            seen.len() == 1 && bottom.iter().all(|at| at.iter().any(|&agents| agents > 0))
        }
        Property::Always(set) => all.iter().all(|at| holds(set, at)),
        Property::Never(set) => !all.iter().any(|at| holds(set, at)),
        Property::EventuallyAlways(set) => bottom.iter().all(|at| holds(set, at)),
        Property::AlwaysEventually(set) => {
            bottom.iter().all(|at| ahead[*at].iter().any(|it| holds(set, it)))
        }
        Property::Eventually(goal) => until(&start, anywhere, goal),
        Property::Until(before, goal) => until(&start, before, goal),
        Property::LeadsTo(cause, goal) => {
            all.iter().all(|at| !holds(cause, at) || until(at, anywhere, goal))
        }
        Property::NoInput => false,
    }
}

struct Oracle<'a> {
    protocol: &'a Protocol,
    input: &'a [i64],
    /// What each reachable configuration reaches.
    ahead: BTreeMap<Agents, BTreeSet<Agents>>,
}

impl Oracle<'_> {
    fn initial(&self, input: &[i64]) -> Agents {
        let mut at = vec![0; self.protocol.states];
        self.protocol.variables.iter().zip(input).for_each(|(&state, agents)| at[state] += agents);
        self.protocol.leaders.iter().for_each(|&(state, agents)| at[state] += agents);
        at
    }

    fn successors(&self, from: &[i64]) -> Vec<Agents> {
        let rules = self.protocol.rules.iter();
        let fired = rules.filter_map(|rule| {
            let mut at = from.to_vec();
            rule.left.iter().for_each(|&(state, agents)| at[state] -= agents);
            let is_enabled = at.iter().all(|&agents| agents >= 0);
            rule.right.iter().for_each(|&(state, agents)| at[state] += agents);
            is_enabled.then_some(at)
        });
        fired.collect()
    }

    /// The configurations on the runs that never leave the allowed ones.
    fn reachable(&self, from: &Agents, is_allowed: impl Fn(&Agents) -> bool) -> BTreeSet<Agents> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from.clone()]);
        while let Some(at) = pending.pop() {
            if is_allowed(&at) && seen.insert(at.clone()) {
                pending.extend(self.successors(&at));
            }
        }
        seen
    }

    fn holds(&self, formula: &Formula, at: &[i64]) -> bool {
        let agrees = |output, at: &[i64]| {
            at.iter().any(|&agents| agents > 0)
                && at
                    .iter()
                    .zip(self.protocol.outputs.as_ref().unwrap())
                    .all(|(&agents, &own)| agents == 0 || own == output)
        };
        match formula {
            Formula::AtMost(left, right) => self.value(left, at) <= self.value(right, at),
            Formula::Equal(left, right) => self.value(left, at) == self.value(right, at),
            Formula::Not(inner) => !self.holds(inner, at),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part, at)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part, at)),
            Formula::Named(NamedSet::Initial) => {
                inputs(self.protocol, at.iter().sum()).iter().any(|it| self.initial(it) == at)
            }
            Formula::Named(NamedSet::Silent) => self.successors(at).iter().all(|next| next == at),
            Formula::Named(NamedSet::Consensus(output)) => agrees(*output, at),
            Formula::Named(NamedSet::Stable(output)) => {
                self.ahead[at].iter().all(|it| agrees(*output, it))
            }
        }
    }

    fn value(&self, term: &Term, at: &[i64]) -> i64 {
        let value = |term| self.value(term, at);
        let multiples = term.multiples.iter().map(|(coefficient, factor)| {
            coefficient
                * match factor {
                    Factor::Count(state) => at[*state],
                    Factor::Input(variable) => self.input[*variable],
                    Factor::Quotient(term, by) => value(term).div_euclid(*by),
                    Factor::Remainder(term, by) => value(term).rem_euclid(*by),
                    Factor::Min(terms) => terms.iter().map(value).min().unwrap(),
                    Factor::Max(terms) => terms.iter().map(value).max().unwrap(),
                    Factor::Abs(term) => value(term).abs(),
                }
        });
        term.constant + multiples.sum::<i64>()
    }
}
