//! From an input that is known to show something, to runs that show it.

mod explicit;
mod paths;
mod replay;
mod symbolic;
#[cfg(test)]
mod tests;

pub use symbolic::Symbolic;

use super::findings::{Answer, Evidence, Failure, Question, Reason, Route, Undecided};
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::{
    Assertion, Configuration, Count, Input, Modality, Output, Protocol, Run, SetFormula,
};

/// Up to so many configurations, a population is searched whole and its runs are shortest ones.
const MOST_FOR_SHORTEST_RUNS: usize = 100_000;

/// Where a run is to end.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    /// In a stable consensus.
    Settled(Output),
    /// In a bottom component that has no stable consensus.
    Unsettled,
    /// Where it refutes the assertion, or proves `reachable`.
    Telltale(&'a Assertion),
    /// Where some agent has this output.
    Holding(Output),
    Outside(&'a SetFormula),
    At(&'a Configuration),
}

/// Knows the way around the configurations that some start reaches.
pub trait Navigator {
    fn protocol(&self) -> &Protocol;

    fn budget(&self) -> &Budget;

    /// Whether its runs are shortest ones.
    fn is_exhaustive(&self) -> bool;

    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop>;

    /// Whether the goal stays in reach whatever happens.
    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<bool, Stop>;

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop>;
}

/// Why there is no evidence.
enum Mishap {
    Stopped(Stop),
    /// A run that must exist was not found, or does not show what it should.
    Inconsistent,
}

impl From<Stop> for Mishap {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The evidence that `input` gives for a question. It has been replayed.
pub fn gather(
    navigator: &mut dyn Navigator,
    question: Question<'_>,
    input: Input,
) -> Result<Answer, Stop> {
    navigator.budget().set_stage(format!("finding a run of {} agents", input.agents()));
    let start = navigator.protocol().initial(&input);
    let found = near(navigator, &start, |navigator| {
        let (failure, goals) = endings_to_show(navigator, question, &start)?;
        let routes = goals.into_iter().map(|goal| route(navigator, &start, goal));
        let routes = routes.collect::<Result<_, _>>()?;
        Ok(Evidence { input, failure, routes, shortest: navigator.is_exhaustive() })
    });
    match found {
        Ok(evidence) if replay::confirms(navigator.protocol(), question, &evidence) => {
            Ok(Answer::Found(evidence))
        }
        Err(Mishap::Stopped(stop)) => Err(stop),
        Ok(_) | Err(Mishap::Inconsistent) => {
            Ok(Answer::Undecided(Undecided { reason: Reason::FailedReplay, checked_up_to: None }))
        }
    }
}

/// Does `work` with an exhaustive search from `start` if that is small, else with `navigator`.
fn near<T>(
    navigator: &mut dyn Navigator,
    start: &Configuration,
    work: impl FnOnce(&mut dyn Navigator) -> Result<T, Mishap>,
) -> Result<T, Mishap> {
    if !navigator.is_exhaustive() {
        let rules = RuleIndex::new(navigator.protocol());
        match Explored::new(&rules, [start.clone()], MOST_FOR_SHORTEST_RUNS, navigator.budget()) {
            Ok(mut explored) => return work(&mut explored),
            Err(Stop::Work) => {}
            Err(stop) => return Err(stop.into()),
        }
    }
    work(navigator)
}

fn endings_to_show<'a>(
    navigator: &mut dyn Navigator,
    question: Question<'a>,
    start: &Configuration,
) -> Result<(Option<Failure>, Vec<Goal<'a>>), Stop> {
    if let Question::Assertion(assertion) = question {
        return Ok((None, vec![Goal::Telltale(assertion)]));
    }
    let [zero, one] = Output::BOTH.map(Goal::Settled);
    let settles = (navigator.can_reach(start, zero)?, navigator.can_reach(start, one)?);
    let (failure, goals) = match settles {
        (true, true) => (Failure::TwoOutcomes, vec![zero, one]),
        _ if navigator.can_reach(start, Goal::Unsettled)? => {
            (Failure::NoConsensus, vec![Goal::Unsettled])
        }
        (true, false) => (Failure::WrongOutput, vec![zero]),
        (false, _) => (Failure::WrongOutput, vec![one]),
    };
    Ok((Some(failure), goals))
}

fn route(
    navigator: &mut dyn Navigator,
    start: &Configuration,
    goal: Goal<'_>,
) -> Result<Route, Mishap> {
    let (run, end) = leg(navigator, start, goal)?;
    let is_lasting =
        !matches!(goal, Goal::Telltale(assertion) if !assertion.modality.is_long_run());
    Ok(Route {
        output: if let Goal::Settled(output) = goal { Some(output) } else { None },
        cycle: cycle(navigator, &end, goal)?,
        sealed_after: is_lasting.then(|| sealed_after(navigator, &run, goal)).transpose()?,
        run,
    })
}

fn leg(
    navigator: &mut dyn Navigator,
    from: &Configuration,
    goal: Goal<'_>,
) -> Result<(Run, Configuration), Mishap> {
    let run = navigator.run_to(from, goal)?.ok_or(Mishap::Inconsistent)?;
    let end = run.end(navigator.protocol()).map_err(|_| Mishap::Inconsistent)?;
    Ok((run, end))
}

/// A way from the end of a run back to it that shows what keeps going wrong.
fn cycle(
    navigator: &mut dyn Navigator,
    end: &Configuration,
    goal: Goal<'_>,
) -> Result<Run, Mishap> {
    let protocol = navigator.protocol();
    let mut cycle = Run::new(end.clone());
    let by_way_of = match goal {
        Goal::Unsettled => match protocol.consensus(end) {
            Some(output) => Some(Goal::Holding(output.opposite())),
            None => return Ok(cycle),
        },
        Goal::Telltale(Assertion { modality: Modality::EventuallyAlways, set, .. }) => {
            Some(Goal::Outside(set))
        }
        Goal::Telltale(Assertion { modality: Modality::AlwaysEventually, .. }) => {
            protocol.enabled(end).take(1).for_each(|rule| cycle.push(rule, 1));
            None
        }
        _ => return Ok(cycle),
    };
    near(navigator, end, |navigator| {
        for goal in by_way_of.into_iter().chain([Goal::At(end)]) {
            let at = cycle.end(navigator.protocol()).map_err(|_| Mishap::Inconsistent)?;
            cycle.extend(&leg(navigator, &at, goal)?.0);
        }
        Ok(cycle)
    })
}

/// Once sealed a run stays sealed, so the first such place can be found by bisection.
fn sealed_after(navigator: &mut dyn Navigator, run: &Run, goal: Goal<'_>) -> Result<Count, Mishap> {
    let (mut earliest, mut sealed) = (0, run.interactions());
    while earliest < sealed {
        let middle = earliest.midpoint(sealed);
        let at = run.prefix(middle).end(navigator.protocol()).map_err(|_| Mishap::Inconsistent)?;
        if navigator.is_sealed(&at, goal)? {
            sealed = middle;
        } else {
            earliest = middle + 1;
        }
    }
    Ok(sealed)
}
