//! Finding the way in a graph that has been listed, whole or in part.

use std::collections::BTreeSet;

use super::navigator::{Goal, Navigator};
use crate::analysis::fate::Fate;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Node, Region, WaitingRuns};
use crate::protocol::{Assertion, Configuration, Modality, Output, Protocol, Run};

/// What it costs to gather the outputs along the edges of one node, in units of work.
const WORK_PER_NODE: u64 = 8;

/// The nodes where a run has reached its goal, for all that the rest of a partial graph may hold.
///
/// These definitions rest on bottom components and not on the fixpoint formulas, so that the two
/// can be tested against each other.
pub fn region(explored: &mut Explored<'_>, goal: Goal<'_>) -> Result<Region, Stop> {
    Ok(match goal {
        Goal::Settled(output) => explored.stable(output)?,
        Goal::Diverged => explored.diverged()?,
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
                Modality::Eventually | Modality::LeadsTo | Modality::Until => {
                    failing_runs(explored, assertion)?.ends(&explored.graph, &mut explored.meter)?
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
    if let Some(assertion) = goal.path_form() {
        return failing_runs(explored, assertion)?.starts(explored);
    }
    let region = region(explored, goal)?;
    explored.reaching(region)
}

/// The runs that refute a path form.
fn failing_runs(explored: &mut Explored<'_>, assertion: &Assertion) -> Result<WaitingRuns, Stop> {
    let through = explored.violating(&assertion.set)?;
    let mut target = region(explored, Goal::Witness(&assertion.recurring()))?;
    if let Some(meanwhile) = assertion.meanwhile() {
        target = target.or(&explored.violating(meanwhile)?.and(&through));
    }
    let trigger = assertion.trigger().map(|trigger| explored.satisfying(trigger)).transpose()?;
    Ok(WaitingRuns { trigger, through, target })
}

/// The fate of every node, with its first two outputs at most. That is enough to tell how it fails.
pub struct Fates {
    outputs: Vec<[Option<Output>; 2]>,
    can_diverge: Region,
}

impl Fates {
    pub fn new(explored: &mut Explored<'_>) -> Result<Self, Stop> {
        let can_diverge = leading_to(explored, Goal::Diverged)?;
        let stable = explored.stable_outputs()?;
        let mut outputs = vec![[None; 2]; stable.len()];
        for members in explored.components.iter() {
            let mut first = [stable[members[0].index()], None];
            for &node in members {
                explored.meter.spend(WORK_PER_NODE)?;
                for edge in explored.graph.successors(node) {
                    first = outputs[edge.to.index()].into_iter().flatten().fold(first, first_two);
                }
            }
            members.iter().for_each(|node| outputs[node.index()] = first);
        }
        Ok(Self { outputs, can_diverge })
    }

    pub fn of(&self, node: Node) -> Fate {
        let can_settle = self.outputs[node.index()].into_iter().flatten().collect();
        Fate { can_settle, can_diverge: self.can_diverge[node] }
    }
}

/// The first two of some outputs, once another has joined them.
fn first_two(so_far: [Option<Output>; 2], other: Output) -> [Option<Output>; 2] {
    match so_far {
        [None, _] => [Some(other), None],
        [Some(first), _] if other == first => so_far,
        [Some(first), _] if other < first => [Some(other), Some(first)],
        [first, second] => [first, Some(second.map_or(other, |second| second.min(other)))],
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
        let lost = match goal.path_form() {
            Some(assertion) => self.satisfying(&assertion.set)?,
            None => !leading_to(self, goal)?,
        };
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

    fn fate(&mut self, from: &Configuration) -> Result<Fate, Stop> {
        let stable = self.stable_outputs()?;
        let (mut can_settle, mut can_diverge) = (BTreeSet::new(), false);
        let mut is_seen = vec![false; stable.len()];
        let mut pending = Vec::from_iter(self.graph.find(from));
        while let Some(node) = pending.pop() {
            self.meter.spend(WORK_PER_NODE)?;
            can_settle.extend(stable[node.index()]);
            can_diverge |= stable[node.index()].is_none() && self.components.is_bottom(node);
            let next = self.graph.successors(node).iter().map(|edge| edge.to);
            pending.extend(next.filter(|to| !std::mem::replace(&mut is_seen[to.index()], true)));
        }
        Ok(Fate { can_settle: can_settle.into_iter().collect(), can_diverge })
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        let Some(from) = self.graph.find(from) else { return Ok(None) };
        if let Some(assertion) = goal.path_form() {
            return failing_runs(self, assertion)?.shortest(&self.graph, from, &mut self.meter);
        }
        let region = region(self, goal)?;
        self.graph.shortest_run(from, |node| region[node], &mut self.meter)
    }
}
