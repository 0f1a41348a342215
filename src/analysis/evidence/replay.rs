//! The last check on a counterexample: its runs are taken again, by concrete steps.

use crate::analysis::fate::Failure;
use crate::analysis::findings::{Evidence, Route};
use crate::analysis::question::Question;
use crate::protocol::NamedSet::{Consensus, Silent};
use crate::protocol::{Assertion, Configuration, Modality, Output, Protocol, SetAtom};

/// Whether the evidence's runs can be taken, and end as it says.
pub fn confirms(protocol: &Protocol, question: Question, evidence: &Evidence) -> bool {
    let start = protocol.initial(&evidence.input);
    let outputs: Vec<_> = evidence.routes.iter().map(|route| route.output).collect();
    let claimed = protocol.predicate.as_ref().map(|claim| evidence.input.satisfies(claim));
    let right_endings = match evidence.failure {
        Some(Failure::WrongOutput) => claimed.is_some_and(|one| outputs == [Some((!one).into())]),
        Some(Failure::TwoOutcomes) => outputs == Output::ALL.map(Some),
        Some(Failure::NoConsensus) | None => outputs == [None],
    };
    right_endings
        && protocol.inputs.admits(&evidence.input)
        && evidence.routes.iter().all(|route| {
            route.run.start == start && shows(protocol, question, route).unwrap_or(false)
        })
}

/// `None` if the run or its cycle cannot be taken.
fn shows(protocol: &Protocol, question: Question, route: &Route) -> Option<bool> {
    let end = route.run.end(protocol).ok()?;
    let on_cycle = |test: &dyn Fn(&Configuration) -> bool| {
        let (mut at, mut passed) = (end.clone(), test(&end));
        for step in &route.cycle.steps {
            // What the cycle is to show may last for only one firing within a step.
            for _ in 0..step.times {
                protocol.rule(step.rule).fire(&mut at, 1).then_some(())?;
                passed = passed || test(&at);
            }
        }
        (route.cycle.start == end && at == end).then_some(passed)
    };
    match (question, route.output) {
        (Question::Outputs, Some(output)) => Some(protocol.consensus(&end) == Some(output)),
        (Question::Outputs, None) => {
            let is_broken = |output| on_cycle(&|at| protocol.consensus(at) != Some(output));
            Some(Output::ALL.into_iter().all(|output| is_broken(output) == Some(true)))
        }
        (Question::Assertion(id), _) => {
            let assertion = protocol.assertion(id);
            let inside = |at: &Configuration| satisfies(protocol, assertion, at);
            match assertion.modality {
                Modality::Reachable => on_cycle(&|at| inside(at) != Some(false)),
                Modality::AlwaysEventually => {
                    on_cycle(&|at| inside(at) == Some(true)).map(|met| !met)
                }
                Modality::Always | Modality::EventuallyAlways => {
                    on_cycle(&|at| inside(at) != Some(true))
                }
            }
        }
    }
}

/// `None` if the formula names a set that one configuration alone does not decide.
fn satisfies(protocol: &Protocol, assertion: &Assertion, at: &Configuration) -> Option<bool> {
    let mut decided = true;
    let holds = assertion.set.holds(&mut |atom| match atom {
        SetAtom::Counts(comparison) => comparison.holds(|state| at[state]),
        SetAtom::Named(Silent) => protocol.is_silent(at),
        SetAtom::Named(Consensus(output)) => protocol.consensus(at) == Some(*output),
        _ => {
            decided = false;
            false
        }
    });
    decided.then_some(holds)
}
