//! The Markov chain of one population, solved until it enters a bottom component.

mod system;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Components, Graph, Node, RuleIndex};
use crate::budget::{Budget, Meter, Progress, Stop, cost};
use crate::protocol::{Configuration, Output, Protocol, RuleId};
use system::{Equation, Expectation, System};

/// What an equation costs apart from its terms: a few allocations.
const WORK_PER_EQUATION: u64 = 8;

/// What [`solve`] is doing.
#[derive(Clone, Copy, Debug)]
pub enum ChainActivity {
    Listing,
    Solving { configurations: usize },
}

/// How a run ends: in a stable consensus on some output, or `None` for in no such.
pub type Outcome = Option<Output>;

/// The exact odds and the expected duration of the runs from one start.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// The probability of each outcome that can come about.
    pub odds: BTreeMap<Outcome, f64>,
    pub mean_interactions: f64,
    pub configurations: usize,
    /// Whether every bottom component is one silent configuration.
    pub always_falls_silent: bool,
}

impl Solution {
    pub fn odds_of(&self, outcome: Outcome) -> f64 {
        self.odds.get(&outcome).copied().unwrap_or(0.0)
    }
}

/// Solves the chain from `start`. `chances` gives the probability that the next interaction fires
/// each rule that is enabled and changes something.
pub fn solve(
    protocol: &Protocol,
    start: &Configuration,
    chances: &dyn Fn(&Configuration) -> Vec<(RuleId, f64)>,
    budget: &Budget,
    progress: &Progress<ChainActivity>,
) -> Result<Solution, Stop> {
    progress.set(ChainActivity::Listing);
    let graph = Graph::whole(&RuleIndex::new(protocol), [start.clone()], budget)?;
    progress.set(ChainActivity::Solving { configurations: graph.len() });
    let mut meter = budget.meter();
    let components = Components::new(&graph, &mut meter)?;
    let bottoms = || components.iter().filter(|members| components.is_bottom(members[0]));
    let mut settled = Vec::new();
    for members in bottoms() {
        meter.spend(members.len() as u64)?;
        settled.push(outcome(protocol, &graph, members));
    }
    let mut outcomes = settled.clone();
    outcomes.sort_unstable_by_key(listing_order);
    outcomes.dedup();
    let bytes_per_node = size_of::<Expectation>() + Expectation::heap_bytes(outcomes.len());
    let mut memory = budget.reservation();
    memory.resize(graph.len().saturating_mul(bytes_per_node))?;

    let mut expected = vec![Expectation::default(); graph.len()];
    for (members, outcome) in bottoms().zip(settled) {
        let position = outcomes.partition_point(|it| listing_order(it) < listing_order(&outcome));
        members.iter().for_each(|node| expected[node.index()] = Expectation::settled(position));
    }
    let always_falls_silent = bottoms().all(|members| members.len() == 1);
    let mut chain = Chain { protocol, graph: &graph, chances, expected, meter };
    for members in components.iter().filter(|members| !components.is_bottom(members[0])) {
        chain.solve_component(members)?;
    }
    let Expectation { ref odds, interactions } = chain.expected[graph.starts()[0].index()];
    if !interactions.is_finite() {
        return Err(Stop::Overflow);
    }
    let sum: f64 = odds.iter().sum();
    Ok(Solution {
        odds: outcomes.into_iter().zip(odds.iter().map(|chance| chance / sum)).collect(),
        mean_interactions: interactions,
        configurations: graph.len(),
        always_falls_silent,
    })
}

/// The outputs in their order, and then no consensus.
fn listing_order(outcome: &Outcome) -> (bool, Outcome) {
    (outcome.is_none(), *outcome)
}

/// How the runs end that get into a bottom component.
fn outcome(protocol: &Protocol, graph: &Graph, bottom: &[Node]) -> Outcome {
    let occupied = bottom.iter().flat_map(|&node| graph.occupied(node));
    let mut outputs = occupied.map(|(state, _)| protocol.output(state));
    let first = outputs.next().flatten();
    first.filter(|_| outputs.all(|output| output == first))
}

struct Chain<'a> {
    protocol: &'a Protocol,
    graph: &'a Graph,
    chances: &'a dyn Fn(&Configuration) -> Vec<(RuleId, f64)>,
    expected: Vec<Expectation>,
    meter: Meter,
}

impl Chain<'_> {
    /// Everything that the component leads to has been solved.
    fn solve_component(&mut self, members: &[Node]) -> Result<(), Stop> {
        let mut system = System::new(members.len(), self.meter.budget())?;
        let mut unknowns = FxHashMap::default();
        for (unknown, &node) in (0..).zip(members) {
            self.meter.tick()?;
            unknowns.insert(node, unknown);
        }
        for &node in members {
            system.add(self.equation(node, &unknowns)?)?;
        }
        for (node, expected) in members.iter().zip(system.solve(&mut self.meter)?) {
            self.expected[node.index()] = expected;
        }
        Ok(())
    }

    fn equation(&mut self, node: Node, unknowns: &FxHashMap<Node, u32>) -> Result<Equation, Stop> {
        let edges = self.graph.successors(node);
        let occupied = self.graph.occupied(node).count();
        let pairs = cost::computing(occupied * occupied + self.protocol.states.len());
        self.meter.spend(WORK_PER_EQUATION + edges.len() as u64 + pairs)?;
        let mut known = Expectation { interactions: 1.0, ..Expectation::default() };
        let mut terms = Vec::new();
        for (rule, chance) in (self.chances)(&self.graph.configuration(node)) {
            let edge = edges.binary_search_by_key(&rule, |edge| edge.rule);
            let to = edges[edge.expect("every enabled rule has an edge")].to;
            match unknowns.get(&to) {
                Some(&unknown) => terms.push((unknown, chance)),
                None => known.add(chance, &self.expected[to.index()]),
            }
        }
        self.meter.spend(edges.len() as u64 * known.extra_work())?;
        Ok(Equation::new(known, terms))
    }
}
