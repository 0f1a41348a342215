//! The meaning of every question, by brute force on one input.
//!
//! It shares no code with any method: only the model's own step. It is slow, and plain enough to be
//! read against the definitions in the manual.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::analysis::Question;
use crate::protocol::{
    Assertion, Case, Claim, Comparison, Configuration, Count, Factor, Input, Modality, NamedSet,
    Output, Protocol, SetAtom, SetFormula, Term,
};

/// Every admitted input of so many agents, in order.
pub fn inputs(protocol: &Protocol, agents: Count) -> Vec<Input> {
    let mut all = vec![Vec::new()];
    for _ in &protocol.inputs.variables {
        let longer = |start: &Vec<Count>| {
            (0..=agents).map(|n| [&start[..], &[n]].concat()).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(longer).filter(|it| it.iter().sum::<Count>() <= agents).collect();
    }
    let inputs = all.into_iter().map(Input);
    inputs.filter(|input| input.agents() == agents && protocol.inputs.admits(input)).collect()
}

/// Every admitted input of at most so many agents, the smallest first.
pub fn inputs_up_to(protocol: &Protocol, agents: Count) -> impl Iterator<Item = Input> {
    (0..=agents).flat_map(|agents| inputs(protocol, agents))
}

/// All that one configuration reaches, and for each of those all that it reaches in turn.
pub struct Reachability<'p> {
    protocol: &'p Protocol,
    pub ahead: BTreeMap<Configuration, BTreeSet<Configuration>>,
}

impl<'p> Reachability<'p> {
    pub fn new(protocol: &'p Protocol, start: &Configuration) -> Self {
        let all = reachable(protocol, start).into_iter();
        Self { protocol, ahead: all.map(|at| (at.clone(), reachable(protocol, &at))).collect() }
    }

    /// Whether everything that `at` reaches leads back to it.
    pub fn is_bottom(&self, at: &Configuration) -> bool {
        self.ahead[at].iter().all(|later| self.ahead[later].contains(at))
    }

    /// The bottom components, each once for each of its members. Fair runs end in them.
    fn endings(&self) -> impl Iterator<Item = &BTreeSet<Configuration>> {
        self.ahead.iter().filter(|(at, _)| self.is_bottom(at)).map(|(_, ahead)| ahead)
    }

    pub fn is_stable(&self, at: &Configuration, output: Output) -> bool {
        self.ahead[at].iter().all(|later| self.protocol.consensus(later) == Some(output))
    }

    /// The output that every fair run settles on, if there is one.
    pub fn output(&self) -> Option<Output> {
        let ends_on = |output| self.endings().flatten().all(|at| self.is_stable(at, output));
        self.protocol.output_ids().find(|&output| ends_on(output))
    }

    /// Whether a configuration satisfies a formula, in a run of this input.
    pub fn satisfies(&self, input: &Input, at: &Configuration, set: &SetFormula) -> bool {
        satisfies(self.protocol, input, at, set, &|output| self.is_stable(at, output))
    }
}

/// The same where the caller tells whether the configuration is stable.
pub fn satisfies(
    protocol: &Protocol,
    input: &Input,
    at: &Configuration,
    set: &SetFormula,
    is_stable: &dyn Fn(Output) -> bool,
) -> bool {
    set.holds(&mut |atom| match atom {
        SetAtom::Counts(comparison) => holds(comparison, input, &|state| at[state]),
        SetAtom::Named(NamedSet::Silent) => nearest(protocol, at, 2).len() == 1,
        SetAtom::Named(NamedSet::Consensus(output)) => protocol.consensus(at) == Some(*output),
        SetAtom::Named(NamedSet::Stable(output)) => is_stable(*output),
        SetAtom::Named(NamedSet::Initial) => {
            let agents = at.agents().saturating_sub(protocol.inputs.leaders.agents());
            inputs(protocol, agents).iter().any(|input| protocol.initial(input) == *at)
        }
        SetAtom::Step(..) | SetAtom::Closure(..) => unreachable!("assertions have none"),
    })
}

fn holds<V: Copy>(comparison: &Comparison<V>, input: &Input, count: &dyn Fn(V) -> Count) -> bool {
    let [left, right] = [&comparison.left, &comparison.right].map(|it| value(it, input, count));
    comparison.relation.holds(left, right)
}

fn value<V: Copy>(term: &Term<V>, input: &Input, count: &dyn Fn(V) -> Count) -> i64 {
    let of = |inner: &Term<V>| value(inner, input, count);
    let multiples = term.multiples.iter().map(|(times, factor)| {
        let value = match factor {
            Factor::Variable(variable) => count(*variable) as i64,
            Factor::Input(variable) => input.0[variable.index()] as i64,
            Factor::Fixed(count) => *count as i64,
            Factor::Quotient(inner, by) => of(inner).div_euclid(*by),
            Factor::Remainder(inner, by) => of(inner).rem_euclid(*by),
            Factor::Min(terms) => terms.iter().map(of).min().unwrap(),
            Factor::Max(terms) => terms.iter().map(of).max().unwrap(),
            Factor::Abs(inner) => of(inner).abs(),
        };
        times * value
    });
    multiples.sum::<i64>() + term.constant
}

/// The output of the first case that an input matches.
pub fn claimed(claim: &Claim, input: &Input) -> Option<Output> {
    let matches = |case: &&Case| {
        case.condition.holds(&mut |it| holds(it, input, &|variable| input.0[variable.index()]))
    };
    claim.cases.iter().find(matches).map(|case| case.output)
}

fn reachable(protocol: &Protocol, start: &Configuration) -> BTreeSet<Configuration> {
    nearest(protocol, start, usize::MAX)
}

/// What a configuration reaches, or the nearest so many of that.
pub fn nearest(protocol: &Protocol, start: &Configuration, most: usize) -> BTreeSet<Configuration> {
    let (mut seen, mut pending) = (BTreeSet::new(), VecDeque::from([start.clone()]));
    while let Some(at) = pending.pop_front().filter(|_| seen.len() < most) {
        if seen.insert(at.clone()) {
            for rule in &protocol.rules {
                let mut next = at.clone();
                if rule.fire(&mut next, 1) {
                    pending.push_back(next);
                }
            }
        }
    }
    seen
}

/// The output that every fair run of an input settles on, if there is one.
pub fn output(protocol: &Protocol, input: &Input) -> Option<Output> {
    Reachability::new(protocol, &protocol.initial(input)).output()
}

/// Whether an input refutes the question or, for `reachable`, proves it.
pub fn is_witness(protocol: &Protocol, question: Question, input: &Input) -> bool {
    let graph = Reachability::new(protocol, &protocol.initial(input));
    let Question::Assertion(id) = question else {
        let claimed = protocol.claim.as_ref().and_then(|claim| claimed(claim, input));
        return graph.output().is_none_or(|it| claimed.is_some_and(|claimed| it != claimed));
    };
    let assertion = protocol.assertion(id);
    let inside = |at: &Configuration| graph.satisfies(input, at, &assertion.set);
    match assertion.modality {
        Modality::Always => !graph.ahead.keys().all(inside),
        Modality::Reachable => graph.ahead.keys().any(inside),
        Modality::EventuallyAlways => !graph.endings().flatten().all(inside),
        Modality::AlwaysEventually => !graph.endings().all(|ending| ending.iter().any(inside)),
        Modality::Eventually | Modality::LeadsTo | Modality::Until => {
            fails_after(protocol, assertion, input).is_some()
        }
    }
}

/// The fewest interactions after which a run of an input has failed a path form, or is in a bottom component
/// where it waits for ever. It follows all runs in step, each with whether it still owes the set.
pub fn fails_after(protocol: &Protocol, assertion: &Assertion, input: &Input) -> Option<Count> {
    let start = &protocol.initial(input);
    let graph = Reachability::new(protocol, start);
    let is_done = |at: &Configuration| graph.satisfies(input, at, &assertion.set);
    let has_condition =
        |at: &Configuration| graph.satisfies(input, at, assertion.condition.as_ref().unwrap());
    let mut runs = vec![(start.clone(), assertion.modality != Modality::LeadsTo)];
    let mut seen = BTreeSet::new();
    for interactions in 0.. {
        for (at, owed) in std::mem::take(&mut runs) {
            let is_triggered = assertion.modality == Modality::LeadsTo && has_condition(&at);
            let owes = (owed || is_triggered) && !is_done(&at);
            let breaks = assertion.modality == Modality::Until && !has_condition(&at);
            if owes && (breaks || graph.is_bottom(&at) && !graph.ahead[&at].iter().any(is_done)) {
                return Some(interactions);
            }
            for rule in &protocol.rules {
                let mut next = at.clone();
                if rule.fire(&mut next, 1) && seen.insert((next.clone(), owes)) {
                    runs.push((next, owes));
                }
            }
        }
        if runs.is_empty() {
            break;
        }
    }
    None
}
