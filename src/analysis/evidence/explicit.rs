//! Finding the way in a graph that has been explored whole.

use super::navigator::{Goal, Navigator, fate_by_goal};
use crate::analysis::fate::Fate;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Region};
use crate::protocol::{Configuration, Modality, Output, Protocol, Run};

/// The nodes where a run has reached its goal.
///
/// These definitions rest on bottom components and not on the fixpoint formulas, so that the two
/// can be tested against each other.
pub fn region(explored: &mut Explored<'_>, goal: Goal<'_>) -> Result<Region, Stop> {
    Ok(match goal {
        Goal::Settled(output) => explored.stable(output)?,
        Goal::Diverged => {
            let mut diverged = explored.bottom();
            for output in Output::ALL {
                diverged = diverged.and(&!explored.stable(output)?);
            }
            diverged
        }
        Goal::Witness(assertion) => {
            let inside = explored.satisfying(&assertion.set)?;
            match assertion.modality {
                Modality::Always => !inside,
                Modality::Reachable => inside,
                Modality::EventuallyAlways => explored.bottom().and(&explored.reaching(!inside)?),
                Modality::AlwaysEventually => explored.bottom().and(&!explored.reaching(inside)?),
            }
        }
        Goal::Dissent(output) => explored.dissenting(output)?,
        Goal::Outside(set) => !explored.satisfying(set)?,
        Goal::At(configuration) => explored.only(configuration),
    })
}

/// The nodes from which the goal can be reached.
pub fn leading_to(explored: &mut Explored<'_>, goal: Goal<'_>) -> Result<Region, Stop> {
    let region = region(explored, goal)?;
    explored.reaching(region)
}

/// The fate of every node.
pub fn fates(explored: &mut Explored<'_>) -> Result<Fate<Region>, Stop> {
    fate_by_goal(|goal| leading_to(explored, goal))
}

impl Navigator for Explored<'_> {
    fn protocol(&self) -> &Protocol {
        self.protocol
    }

    fn budget(&self) -> &Budget {
        self.meter.budget()
    }

    fn is_exhaustive(&self) -> bool {
        true
    }

    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        let leading = leading_to(self, goal)?;
        Ok(self.graph.find(from).is_some_and(|node| leading[node]))
    }

    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        let lost = !leading_to(self, goal)?;
        let can_be_lost = self.reaching(lost)?;
        Ok(self.graph.find(at).is_some_and(|node| !can_be_lost[node]))
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        let region = region(self, goal)?;
        let Some(from) = self.graph.find(from) else { return Ok(None) };
        self.graph.shortest_run(from, |node| region[node], &mut self.meter)
    }
}
