//! The meaning of every question, by brute force on one input.
//!
//! It shares no code with any method: only the model's own step. It is slow, and plain enough to be
//! read against the definitions in the manual.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::Question;
use crate::protocol::{
    Configuration, Count, Input, Modality, NamedSet, Output, Protocol, SetAtom, SetFormula,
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
        [Output::ZERO, Output::ONE].into_iter().find(|&output| ends_on(output))
    }

    pub fn satisfies(&self, at: &Configuration, set: &SetFormula) -> bool {
        let protocol = self.protocol;
        set.holds(&mut |atom| match atom {
            SetAtom::Counts(comparison) => comparison.holds(|state| at[state]),
            SetAtom::Named(NamedSet::Silent) => self.ahead[at].len() == 1,
            SetAtom::Named(NamedSet::Consensus(output)) => protocol.consensus(at) == Some(*output),
            SetAtom::Named(NamedSet::Stable(output)) => self.is_stable(at, *output),
            SetAtom::Named(NamedSet::Initial) => {
                let agents = at.agents() - protocol.inputs.leaders.agents();
                inputs(protocol, agents).iter().any(|input| protocol.initial(input) == *at)
            }
            SetAtom::Step(..) | SetAtom::Closure(..) => unreachable!("assertions have none"),
        })
    }
}

fn reachable(protocol: &Protocol, start: &Configuration) -> BTreeSet<Configuration> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start.clone()]);
    while let Some(at) = pending.pop() {
        if seen.insert(at.clone()) {
            for rule in &protocol.rules {
                let mut next = at.clone();
                if rule.fire(&mut next, 1) {
                    pending.push(next);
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
        let claimed = protocol.predicate().map(|claim| input.satisfies(claim));
        return graph.output().is_none_or(|it| claimed.is_some_and(|one| it != Output::from(one)));
    };
    let assertion = protocol.assertion(id);
    let inside = |at: &Configuration| graph.satisfies(at, &assertion.set);
    match assertion.modality {
        Modality::Always => !graph.ahead.keys().all(inside),
        Modality::Reachable => graph.ahead.keys().any(inside),
        Modality::EventuallyAlways => !graph.endings().flatten().all(inside),
        Modality::AlwaysEventually => !graph.endings().all(|ending| ending.iter().any(inside)),
    }
}
