//! Runs of a graph that get to a target while they avoid some nodes.

use std::collections::VecDeque;

use super::graph::{Graph, Node};
use super::regions::{Explored, Region};
use crate::budget::{Meter, Stop, cost};
use crate::protocol::{RuleId, Run};

/// The runs that begin to wait, and from then on stay in `through` until they are in `target`.
pub struct WaitingRuns {
    /// The nodes where a run may begin to wait. Without them, it does so at its start.
    pub trigger: Option<Region>,
    pub through: Region,
    /// A part of `through`.
    pub target: Region,
}

/// A node, and whether the run that has got there is waiting.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Visit {
    node: Node,
    is_waiting: bool,
}

/// How a search has first come to each visit: by a rule from another, or as a start.
type CameBy = Vec<[Option<Option<(RuleId, Visit)>>; 2]>;

impl WaitingRuns {
    /// The nodes where such a run starts.
    pub fn starts(&self, explored: &mut Explored<'_>) -> Result<Region, Stop> {
        let Explored { graph, components, meter, .. } = explored;
        let mut waiting = self.target.clone();
        // What a component leads to is done before it, so only its own edges are turned round.
        for members in components.iter() {
            let (mut pending, mut turned) = (Vec::new(), Vec::new());
            for &node in members.iter().filter(|&&node| self.through[node]) {
                let edges = graph.successors(node);
                meter.spend(1 + cost::following(edges.len()))?;
                if waiting[node] || edges.iter().any(|edge| waiting[edge.to]) {
                    waiting[node] = true;
                    pending.push(node);
                } else if members.len() > 1 {
                    turned.extend(edges.iter().map(|edge| (edge.to, node)));
                }
            }
            if !pending.is_empty() {
                turned.sort_unstable();
            }
            while let Some(node) = pending.pop() {
                let into = turned[turned.partition_point(|&(to, _)| to < node)..].iter();
                for &(_, from) in into.take_while(|&&(to, _)| to == node) {
                    meter.tick()?;
                    pending.extend((!std::mem::replace(&mut waiting[from], true)).then_some(from));
                }
            }
        }
        match &self.trigger {
            Some(trigger) => explored.reaching(waiting.and(trigger)),
            None => Ok(waiting),
        }
    }

    /// The nodes of the target that such runs from the graph's starts get to.
    pub fn ends(&self, graph: &Graph, meter: &mut Meter) -> Result<Region, Stop> {
        let (came_by, _) = self.search(graph, graph.starts(), meter)?;
        let mut ends = self.target.clone();
        graph.nodes().for_each(|node| ends[node] &= came_by[node.index()][1].is_some());
        Ok(ends)
    }

    /// One with the fewest interactions.
    pub fn shortest(
        &self,
        graph: &Graph,
        from: Node,
        meter: &mut Meter,
    ) -> Result<Option<Run>, Stop> {
        let (came_by, nearest) = self.search(graph, &[from], meter)?;
        let step_into = |visit: Visit| came_by[visit.node.index()][usize::from(visit.is_waiting)]?;
        Ok(nearest.map(|end| {
            let back = std::iter::successors(step_into(end), |&(_, earlier)| step_into(earlier));
            let mut run = Run::new(graph.configuration(from));
            back.collect::<Vec<_>>().iter().rev().for_each(|&(rule, _)| run.push(rule, 1));
            run
        }))
    }

    /// Searches breadth first. Also returns the first visit that ends a run.
    fn search(
        &self,
        graph: &Graph,
        starts: &[Node],
        meter: &mut Meter,
    ) -> Result<(CameBy, Option<Visit>), Stop> {
        let mut memory = meter.budget().reservation();
        memory.resize(graph.len() * size_of::<[Option<Option<(RuleId, Visit)>>; 2]>())?;
        let (mut came_by, mut queue) = (vec![[None; 2]; graph.len()], VecDeque::new());
        let mut enter = |queue: &mut VecDeque<_>, node: Node, was_waiting: bool, step| {
            let is_triggered = self.trigger.as_ref().is_some_and(|trigger| trigger[node]);
            let is_waiting = self.through[node] && (was_waiting || is_triggered);
            // Without a trigger, a run that has stopped waiting can fail no more.
            let slot: &mut Option<_> = &mut came_by[node.index()][usize::from(is_waiting)];
            if slot.is_none() && (is_waiting || self.trigger.is_some()) {
                *slot = Some(step);
                queue.push_back(Visit { node, is_waiting });
            }
        };
        starts.iter().for_each(|&start| enter(&mut queue, start, self.trigger.is_none(), None));
        let mut nearest = None;
        while let Some(visit) = queue.pop_front() {
            nearest = nearest.or((visit.is_waiting && self.target[visit.node]).then_some(visit));
            let edges = graph.successors(visit.node);
            meter.spend(1 + cost::following(edges.len()))?;
            for edge in edges {
                enter(&mut queue, edge.to, visit.is_waiting, Some((edge.rule, visit)));
            }
        }
        Ok((came_by, nearest))
    }
}
