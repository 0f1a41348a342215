//! Finds out that a graph is infinite.
//!
//! If a run leads from a configuration to one that has all its agents and more, it can fire again
//! from there, and so on for ever. Every infinite graph has such a run on each path that is long
//! enough (Dickson's lemma).

use super::graph::{Graph, Node, RuleIndex};
use crate::budget::{Meter, Stop, cost};
use crate::protocol::{Count, RuleId, Run};

/// So many nodes at each end of a path are compared with all before them.
const NODES_COMPARED: usize = 64;
/// The nodes at which a graph is first tested, and the factor from one test to the next.
const FIRST_TEST: usize = 256;
const BETWEEN_TESTS: usize = 8;

/// How a population grows without end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Growth {
    /// From a start of the graph to where the pump begins.
    pub run: Run,
    /// It ends with all the agents that it began with, and more.
    pub pump: Run,
}

impl Graph {
    /// Like [`Self::expand`], but it ends early once it knows that the graph is infinite.
    pub fn expand_if_finite(
        &mut self,
        rules: &RuleIndex<'_>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut next_test = if rules.can_grow { FIRST_TEST } else { most };
        loop {
            self.expand(rules, next_test.min(most), meter)?;
            if self.is_whole() || next_test >= most || self.growth(meter)?.is_some() {
                return Ok(());
            }
            next_test = next_test.saturating_mul(BETWEEN_TESTS);
        }
    }

    /// A growth on the way to the largest configuration so far. One that is missed may be found
    /// once the graph is larger.
    pub fn growth(&self, meter: &mut Meter) -> Result<Option<Growth>, Stop> {
        if self.is_whole() {
            return Ok(None);
        }
        let path = self.path_to_largest(meter)?;
        let is_compared = |&end: &usize| end < NODES_COMPARED || end + NODES_COMPARED >= path.len();
        for end in (0..path.len()).filter(is_compared) {
            let larger = self.configuration(path[end].0);
            meter.spend(cost::copying(larger.0.len()) + cost::following(end))?;
            // The nodes of a path differ, so one that is covered has fewer agents.
            let is_covered = |&at: &usize| {
                self.occupied(path[at].0).all(|(state, count)| count <= larger[state])
            };
            if let Some(begin) = (0..end).rev().find(is_covered) {
                let [run, pump] = [&path[..=begin], &path[begin..=end]].map(|part| {
                    let mut run = Run::new(self.configuration(part[0].0));
                    part[1..].iter().filter_map(|it| it.1).for_each(|rule| run.push(rule, 1));
                    run
                });
                return Ok(Some(Growth { run, pump }));
            }
        }
        Ok(None)
    }

    /// The nodes from a start to one with the most agents, each with the rule that leads to it.
    fn path_to_largest(&self, meter: &mut Meter) -> Result<Vec<(Node, Option<RuleId>)>, Stop> {
        let mut came_by: Vec<Option<(RuleId, Node)>> = vec![None; self.len()];
        let mut largest: Option<(Count, Node)> = None;
        for node in self.nodes() {
            let edges = self.successors(node);
            meter.spend(1 + cost::following(edges.len()))?;
            for edge in edges.iter().filter(|edge| edge.to > node) {
                came_by[edge.to.index()].get_or_insert((edge.rule, node));
            }
            largest = largest.max(Some((self.occupied(node).map(|(_, it)| it).sum(), node)));
        }
        self.starts().iter().for_each(|start| came_by[start.index()] = None);
        let back = std::iter::successors(largest.map(|it| it.1), |it| Some(came_by[it.index()]?.1));
        let mut path: Vec<_> = back.map(|it| (it, came_by[it.index()].map(|by| by.0))).collect();
        path.reverse();
        Ok(path)
    }
}
