//! The last check on evidence, which takes nothing on trust from the method that found it.
//!
//! The runs are taken again by concrete steps. What the evidence says of the time after them, that
//! a consensus is stable or that a run is caught in a bottom component, is checked by a [`RunEnd`].

mod closed_set;
mod ending;
mod listing;
#[cfg(test)]
mod tests;
mod waiting;

pub use waiting::follow;

use super::error::{EvidenceError, require};
use crate::analysis::answer::{Evidence, PathFailure, Route};
use crate::analysis::effort;
use crate::analysis::fate::Failure;
use crate::analysis::question::Question;
use crate::budget::{Budget, cost};
use crate::protocol::{Assertion, Configuration, Input, Modality, Protocol};
use ending::RunEnd;

/// Checks that the evidence's input is a witness for the question, in the way that it says.
pub fn confirm(
    protocol: &Protocol,
    question: Question,
    evidence: &Evidence,
    budget: &Budget,
) -> Result<(), EvidenceError> {
    Replay { protocol, budget, most_listed: effort::ENDING_TO_LIST }.evidence(question, evidence)
}

/// The setting of one check.
struct Replay<'a> {
    protocol: &'a Protocol,
    budget: &'a Budget,
    /// See [`RunEnd::new`].
    most_listed: usize,
}

impl Replay<'_> {
    fn evidence(&self, question: Question, evidence: &Evidence) -> Result<(), EvidenceError> {
        let Evidence { input, failure, routes, .. } = evidence;
        require(self.protocol.inputs.admits(input))?;
        let outputs: Vec<_> = routes.iter().map(|route| route.output).collect();
        require(match (question, failure, &outputs[..]) {
            (Question::Outputs, Some(Failure::WrongOutput), &[Some(output)]) => {
                self.protocol.claimed_output(input).is_some_and(|claimed| claimed != output)
            }
            (Question::Outputs, Some(Failure::TwoOutcomes), [Some(one), Some(other)]) => {
                one != other
            }
            (Question::Outputs, Some(Failure::NoConsensus), [None]) => true,
            (Question::Assertion(_), None, [None]) => true,
            _ => false,
        })?;
        for route in routes {
            require(route.run.start == self.protocol.initial(input))?;
            self.route(question, input, route)?;
        }
        Ok(())
    }

    fn route(&self, question: Question, input: &Input, route: &Route) -> Result<(), EvidenceError> {
        let protocol = self.protocol;
        let end = route.run.end(protocol)?;
        require(route.cycle.start == end && route.cycle.end(protocol)? == end)?;
        let mut ending = RunEnd::new(protocol, end, self.most_listed, self.budget);
        match (question, route.output) {
            (Question::Outputs, Some(output)) => require(ending.is_stable(output)?),
            (Question::Outputs, None) => {
                // A fair run visits all of its bottom component again and again, and so the cycle.
                require(ending.is_in_bottom_component()?)?;
                // Any other consensus is already broken where the cycle starts.
                let Some(output) = protocol.consensus(&route.cycle.start) else { return Ok(()) };
                self.somewhere_on_cycle(route, |at| Ok(protocol.consensus(at) != Some(output)))
            }
            (Question::Assertion(id), _) => {
                self.assertion(&protocol.assertion(id).for_input(input), route, ending)
            }
        }
    }

    fn assertion(
        &self,
        assertion: &Assertion,
        route: &Route,
        mut ending: RunEnd<'_>,
    ) -> Result<(), EvidenceError> {
        if assertion.modality.is_path_form() {
            let followed = follow(self.protocol, assertion, &route.run, self.budget)?;
            let (run, failure) = followed.ok_or(EvidenceError::Inconsistent)?;
            require(run.interactions() == route.run.interactions())?;
            require(route.path_failure == Some(failure))?;
            if failure == PathFailure::Breaks {
                return Ok(());
            }
        }
        if !matches!(assertion.modality, Modality::Always | Modality::Reachable) {
            require(ending.is_in_bottom_component()?)?;
        }
        // The members of a bottom component reach the same configurations, so all of them are
        // stable or none is. The other forms look at the end alone.
        let set = ending.with_stability_decided(&assertion.set)?;
        let end = &route.cycle.start;
        match assertion.modality {
            Modality::Reachable => require(ending.satisfies(&set, end)?),
            Modality::Always => require(!ending.satisfies(&set, end)?),
            Modality::EventuallyAlways => {
                self.somewhere_on_cycle(route, |at| Ok(!ending.satisfies(&set, at)?))
            }
            Modality::AlwaysEventually
            | Modality::Eventually
            | Modality::LeadsTo
            | Modality::Until => require(ending.never_meets(&set)?),
        }
    }

    /// Checks that some configuration on the route's cycle passes a test.
    fn somewhere_on_cycle(
        &self,
        route: &Route,
        mut passes: impl FnMut(&Configuration) -> Result<bool, EvidenceError>,
    ) -> Result<(), EvidenceError> {
        let (mut at, mut meter) = (route.cycle.start.clone(), self.budget.meter());
        for step in &route.cycle.steps {
            // What the cycle is to show may last for only one firing within a step.
            for _ in 0..step.times {
                if passes(&at)? {
                    return Ok(());
                }
                meter.spend(1 + cost::computing(at.0.len()))?;
                require(self.protocol.rule(step.rule).fire(&mut at, 1))?;
            }
        }
        require(passes(&at)?)
    }
}
