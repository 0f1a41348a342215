//! Finding the way in a graph that has been explored whole.

use super::{Goal, Navigator};
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Region};
use crate::protocol::{Configuration, Modality, Output, Protocol, Run};

impl Explored<'_> {
    /// The nodes where a run has reached its goal.
    ///
    /// These definitions rest on bottom components and not on the fixpoint formulas, so that the
    /// two can be tested against each other.
    pub fn region(&mut self, goal: Goal<'_>) -> Result<Region, Stop> {
        Ok(match goal {
            Goal::Settled(output) => self.stable(output)?,
            Goal::Unsettled => {
                let settled = self.stable(Output::Zero)?.or(&self.stable(Output::One)?);
                self.bottom().and(&!settled)
            }
            Goal::Telltale(assertion) => {
                let inside = self.satisfying(&assertion.set)?;
                match assertion.modality {
                    Modality::Always => !inside,
                    Modality::Reachable => inside,
                    Modality::EventuallyAlways => self.bottom().and(&self.reaching(!inside)?),
                    Modality::AlwaysEventually => self.bottom().and(&!self.reaching(inside)?),
                }
            }
            Goal::Holding(output) => self.holding(output)?,
            Goal::Outside(set) => !self.satisfying(set)?,
            Goal::At(configuration) => self.only(configuration),
        })
    }

    /// The nodes from which the goal can be reached.
    pub fn leading_to(&mut self, goal: Goal<'_>) -> Result<Region, Stop> {
        let region = self.region(goal)?;
        self.reaching(region)
    }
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
        let leading = self.leading_to(goal)?;
        Ok(self.graph.find(from).is_some_and(|node| leading[node]))
    }

    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        let lost = !self.leading_to(goal)?;
        let can_be_lost = self.reaching(lost)?;
        Ok(self.graph.find(at).is_some_and(|node| !can_be_lost[node]))
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        let region = self.region(goal)?;
        let Some(from) = self.graph.find(from) else { return Ok(None) };
        self.graph.shortest_run(from, |node| region[node], &mut self.meter)
    }
}
