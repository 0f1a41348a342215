//! Following a run against a path form, one interaction at a time.

use super::ending::{RunEnd, satisfies};
use crate::analysis::answer::PathFailure;
use crate::analysis::effort;
use crate::analysis::evidence::error::{EvidenceError, require};
use crate::budget::{Budget, cost};
use crate::protocol::{
    Assertion, Configuration, Formula, NamedSet, Protocol, Run, SetAtom, SetFormula,
};

/// How a run may refute a path form, and the part of it that this takes. A run that is still
/// waiting at its end refutes it only if the set is out of reach there, which is not tested.
pub fn follow(
    protocol: &Protocol,
    assertion: &Assertion,
    run: &Run,
    budget: &Budget,
) -> Result<Option<(Run, PathFailure)>, EvidenceError> {
    let mut follower = Follower { protocol, budget, at: run.start.clone(), is_stable: false };
    let mut rules = run.steps.iter().flat_map(|step| (0..step.times).map(|_| step.rule));
    let mut meter = budget.meter();
    let mut waiting_since = assertion.trigger().is_none().then_some(0);
    for done in 0.. {
        meter.spend(1 + cost::computing(protocol.states.len()))?;
        if follower.is_in(&assertion.set)? {
            waiting_since = None;
        } else if let Some(trigger) = assertion.trigger().filter(|_| waiting_since.is_none()) {
            waiting_since = follower.is_in(trigger)?.then_some(done);
        } else if let Some(meanwhile) = assertion.meanwhile()
            && !follower.is_in(meanwhile)?
        {
            return Ok(Some((run.prefix(done), PathFailure::Breaks)));
        }
        let can_fail = waiting_since.is_some() || assertion.trigger().is_some();
        let Some(rule) = rules.next().filter(|_| can_fail) else { break };
        require(protocol.rule(rule).fire(&mut follower.at, 1))?;
    }
    Ok(waiting_since.map(|since| (run.clone(), PathFailure::Waits { since })))
}

/// One place in a run.
struct Follower<'a> {
    protocol: &'a Protocol,
    budget: &'a Budget,
    at: Configuration,
    /// Whether the run has been found to be in a stable consensus, which it then never leaves.
    is_stable: bool,
}

impl Follower<'_> {
    fn is_in(&mut self, formula: &SetFormula) -> Result<bool, EvidenceError> {
        let Self { protocol, budget, at, is_stable } = self;
        formula.try_holds(&mut |atom| match atom {
            SetAtom::Named(NamedSet::Stable(output)) => {
                if protocol.consensus(at) != Some(*output) {
                    return Ok(false);
                }
                let ending = || RunEnd::new(protocol, at.clone(), effort::ENDING_TO_LIST, budget);
                *is_stable = *is_stable || ending().is_stable(*output)?;
                Ok(*is_stable)
            }
            _ => satisfies(protocol, &Formula::Atom(atom.clone()), at, budget),
        })
    }
}
