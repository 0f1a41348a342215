//! From an input that is known to be a witness, to runs that show it.

mod error;
mod explicit;
mod navigator;
mod paths;
mod replay;
mod sampled;
mod symbolic;
#[cfg(test)]
mod tests;
mod walk;

pub use explicit::{Fates, leading_to, region};
pub use navigator::{Goal, Navigator};
pub use paths::path_along;
#[cfg(test)]
pub use replay::follow;
pub use sampled::Sampled;
pub use symbolic::Symbolic;

use super::answer::{Answer, Evidence, PathFailure, Reason, Route, Undecided};
use super::effort;
use super::fate::Failure;
use super::question::Question;
use crate::budget::Stop;
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::{Assertion, Configuration, Count, Input, Modality, Protocol, Run};
use error::EvidenceError;

/// The answer that a smallest witness gives to a question, with runs that have been checked in full. If they
/// do not show what they should, the question is undecided.
pub fn gather(
    protocol: &Protocol,
    navigator: &mut dyn Navigator,
    question: Question,
    input: &Input,
) -> Result<Answer, Stop> {
    let start = protocol.initial(input);
    let assertion = question.assertion().map(|id| protocol.assertion(id).for_input(input));
    let found = with_explicit_if_small(navigator, &start, |navigator| {
        let (failure, goals) = match &assertion {
            Some(assertion) => (None, vec![Goal::Witness(assertion)]),
            None => endings_to_show(protocol, navigator, input)?,
        };
        let (mut routes, mut shortest) = (Vec::new(), true);
        for goal in goals {
            let route = route(navigator, &start, goal)?;
            shortest &= navigator.is_shortest(&route.run, goal)?;
            routes.push(route);
        }
        Ok(Evidence { input: input.clone(), failure, routes, shortest, smallest: true })
    });
    let confirmed = found.and_then(|evidence| {
        replay::confirm(protocol, question, &evidence, navigator.budget()).map(|()| evidence)
    });
    match confirmed {
        Ok(evidence) => Ok(Answer::Witness(evidence)),
        Err(EvidenceError::Stopped(stop)) => Err(stop),
        Err(EvidenceError::Inconsistent) => Ok(Undecided::new(Reason::FailedCheck, None).into()),
    }
}

/// Does `work` with an exhaustive search from `start` if that is small, else with `navigator`.
fn with_explicit_if_small<T>(
    navigator: &mut dyn Navigator,
    start: &Configuration,
    work: impl FnOnce(&mut dyn Navigator) -> Result<T, EvidenceError>,
) -> Result<T, EvidenceError> {
    if !navigator.is_exhaustive() {
        let (rules, budget) = (RuleIndex::new(navigator.protocol()), navigator.budget());
        let explored = Explored::if_small(&rules, start, effort::SHORTEST_RUNS, budget)?;
        if let Some(mut explored) = explored {
            return work(&mut explored);
        }
    }
    work(navigator)
}

/// How the outputs fail for an input, and a goal for each run that it takes to show so.
fn endings_to_show(
    protocol: &Protocol,
    navigator: &mut dyn Navigator,
    input: &Input,
) -> Result<(Option<Failure>, Vec<Goal<'static>>), EvidenceError> {
    let fate = navigator.fate(&protocol.initial(input))?;
    let failure =
        fate.failure(protocol.claimed_output(input)).ok_or(EvidenceError::Inconsistent)?;
    let goals = match failure {
        Failure::NoConsensus => vec![Goal::Diverged],
        Failure::TwoOutcomes | Failure::WrongOutput => {
            fate.can_settle.into_iter().take(2).map(Goal::Settled).collect()
        }
    };
    Ok((Some(failure), goals))
}

/// A run to a goal, with all that is told of its ending.
fn route(
    navigator: &mut dyn Navigator,
    start: &Configuration,
    goal: Goal<'_>,
) -> Result<Route, EvidenceError> {
    if let Some(assertion) = goal.path_form() {
        return route_against_path_form(navigator, start, assertion);
    }
    let (run, end) = leg(navigator, start, goal)?;
    let is_lasting = !matches!(goal, Goal::Witness(assertion) if !assertion.modality.is_long_run());
    Ok(Route {
        output: if let Goal::Settled(output) = goal { Some(output) } else { None },
        cycle: cycle(navigator, &end, goal)?,
        sealed_after: if is_lasting { sealed_after(navigator, &run, goal)? } else { None },
        path_failure: None,
        run,
    })
}

fn route_against_path_form(
    navigator: &mut dyn Navigator,
    start: &Configuration,
    assertion: &Assertion,
) -> Result<Route, EvidenceError> {
    let (run, _) = leg(navigator, start, Goal::Witness(assertion))?;
    let followed = replay::follow(navigator.protocol(), assertion, &run, navigator.budget())?;
    let (run, failure) = followed.ok_or(EvidenceError::Inconsistent)?;
    let end = run.end(navigator.protocol())?;
    let (cycle, sealed_after) = match failure {
        PathFailure::Breaks => (Run::new(end), None),
        PathFailure::Waits { since } => (
            cycle(navigator, &end, Goal::Witness(&assertion.recurring()))?,
            sealed_after(navigator, &run, Goal::Witness(assertion))?.map(|it| it.max(since)),
        ),
    };
    Ok(Route { run, output: None, cycle, sealed_after, path_failure: Some(failure) })
}

/// A run that must exist, and where it ends.
fn leg(
    navigator: &mut dyn Navigator,
    from: &Configuration,
    goal: Goal<'_>,
) -> Result<(Run, Configuration), EvidenceError> {
    let run = navigator.run_to(from, goal)?.ok_or(EvidenceError::Inconsistent)?;
    let end = run.end(navigator.protocol())?;
    Ok((run, end))
}

/// A way from the end of a run back to it that shows what keeps going wrong.
fn cycle(
    navigator: &mut dyn Navigator,
    end: &Configuration,
    goal: Goal<'_>,
) -> Result<Run, EvidenceError> {
    let protocol = navigator.protocol();
    let mut cycle = Run::new(end.clone());
    let by_way_of = match goal {
        Goal::Diverged => match protocol.consensus(end) {
            Some(output) => Some(Goal::Dissent(output)),
            None => return Ok(cycle),
        },
        Goal::Witness(Assertion { modality: Modality::EventuallyAlways, set, .. }) => {
            Some(Goal::Outside(set))
        }
        Goal::Witness(Assertion { modality: Modality::AlwaysEventually, .. }) => {
            protocol.enabled(end).take(1).for_each(|rule| cycle.push(rule, 1));
            None
        }
        _ => return Ok(cycle),
    };
    with_explicit_if_small(navigator, end, |navigator| {
        for goal in by_way_of.into_iter().chain([Goal::At(end)]) {
            let at = cycle.end(navigator.protocol())?;
            cycle.extend(&leg(navigator, &at, goal)?.0);
        }
        Ok(cycle)
    })
}

/// After how many interactions the goal stays in reach whatever happens, if the navigator can tell.
/// Once that is so it stays so, which lets a bisection find the place.
fn sealed_after(
    navigator: &mut dyn Navigator,
    run: &Run,
    goal: Goal<'_>,
) -> Result<Option<Count>, EvidenceError> {
    let (mut earliest, mut sealed) = (0, run.interactions());
    while earliest < sealed {
        let middle = earliest.midpoint(sealed);
        let at = run.prefix(middle).end(navigator.protocol())?;
        match navigator.is_sealed(&at, goal)? {
            Some(true) => sealed = middle,
            Some(false) => earliest = middle + 1,
            None => return Ok(None),
        }
    }
    Ok(Some(sealed))
}
