//! Finding the way in a graph that has been listed, whole or in part.

use super::navigator::{Goal, Navigator};
use crate::analysis::fate::FateSets;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Region};
use crate::protocol::{Assertion, Configuration, Modality, Protocol, Run};

/// The nodes where a run has reached its goal, for all that the rest of a partial graph may hold.
///
/// These definitions rest on bottom components and not on the fixpoint formulas, so that the two
/// can be tested against each other.
pub fn region(explored: &mut Explored<'_>, goal: Goal<'_>) -> Result<Region, Stop> {
    Ok(match goal {
        Goal::Settled(output) => explored.stable(output)?,
        Goal::Diverged => {
            let mut diverged = explored.bottom();
            for output in explored.protocol.output_ids() {
                diverged = diverged.and(&!explored.stable(output)?);
            }
            diverged
        }
        Goal::Witness(assertion) => {
            let set = &assertion.set;
            match assertion.modality {
                Modality::Always => explored.violating(set)?,
                Modality::Reachable => explored.satisfying(set)?,
                Modality::EventuallyAlways => {
                    let outside = explored.violating(set)?;
                    explored.bottom().and(&explored.reaching(outside)?)
                }
                Modality::AlwaysEventually => {
                    let inside = explored.satisfying(set)?;
                    explored.bottom().and(&!explored.reaching(inside)?)
                }
            }
        }
        Goal::Dissent(output) => explored.dissenting(output)?,
        Goal::Outside(set) => explored.violating(set)?,
        Goal::At(configuration) => explored.only(configuration),
    })
}

/// The nodes from which the goal can be reached.
pub fn leading_to(explored: &mut Explored<'_>, goal: Goal<'_>) -> Result<Region, Stop> {
    let region = region(explored, goal)?;
    explored.reaching(region)
}

/// The fate of every node.
pub fn fates(explored: &mut Explored<'_>) -> Result<FateSets<Region>, Stop> {
    let outputs = explored.protocol.output_ids();
    let can_settle = outputs.map(|output| leading_to(explored, Goal::Settled(output)));
    Ok(FateSets {
        can_settle: can_settle.collect::<Result<_, _>>()?,
        can_diverge: leading_to(explored, Goal::Diverged)?,
    })
}

impl Navigator for Explored<'_> {
    fn protocol(&self) -> &Protocol {
        self.protocol
    }

    fn budget(&self) -> &Budget {
        self.meter.budget()
    }

    fn is_exhaustive(&self) -> bool {
        self.graph.is_whole()
    }

    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        let leading = leading_to(self, goal)?;
        Ok(self.graph.find(from).is_some_and(|node| leading[node]))
    }

    fn is_sealed(&mut self, at: &Configuration, goal: Goal<'_>) -> Result<Option<bool>, Stop> {
        if !self.graph.is_whole() {
            return Ok(None);
        }
        let lost = !leading_to(self, goal)?;
        let can_be_lost = self.reaching(lost)?;
        Ok(self.graph.find(at).map(|node| !can_be_lost[node]))
    }

    /// In a partial graph, a shorter run might end where the goal is not ruled out, or take its
    /// last steps beyond the frontier.
    fn is_shortest(&mut self, run: &Run, goal: Goal<'_>) -> Result<bool, Stop> {
        let ruled_out = match goal {
            _ if self.graph.is_whole() => return Ok(true),
            Goal::Witness(Assertion { modality: Modality::Always, set, .. }) => {
                self.satisfying(set)?
            }
            Goal::Witness(Assertion { modality: Modality::Reachable, set, .. }) => {
                self.violating(set)?
            }
            _ => return Ok(false),
        };
        let Some(start) = self.graph.find(&run.start) else { return Ok(false) };
        let frontier = self.frontier();
        for (region, steps_beyond) in [(!ruled_out, 0), (frontier, 1)] {
            let nearest = self.graph.shortest_run(start, |node| region[node], &mut self.meter)?;
            if nearest.is_some_and(|it| it.interactions() + steps_beyond < run.interactions()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        let region = region(self, goal)?;
        let Some(from) = self.graph.find(from) else { return Ok(None) };
        self.graph.shortest_run(from, |node| region[node], &mut self.meter)
    }
}
