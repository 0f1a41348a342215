//! The Markov chain of one population, solved until it enters a bottom component.

mod system;

use rustc_hash::FxHashMap;

use super::{Components, Graph, Node, RuleIndex};
use crate::budget::{Budget, Meter, Progress, Stop, cost};
use crate::protocol::{Configuration, Protocol, RuleId};
use system::{Equation, Expectation, System};

pub use system::Odds;

/// What an equation costs apart from its terms: a few allocations.
const WORK_PER_EQUATION: u64 = 8;

/// What [`solve`] is doing.
#[derive(Clone, Copy, Debug)]
pub enum ChainActivity {
    Listing,
    Solving { configurations: usize },
}

/// The exact odds and the expected duration of the runs from one start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solution {
    pub odds: Odds,
    pub mean_interactions: f64,
    pub configurations: usize,
    /// Whether every bottom component is one silent configuration.
    pub always_falls_silent: bool,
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
    let mut memory = budget.reservation();
    memory.resize(graph.len() * size_of::<Expectation>())?;

    let expected = vec![Expectation::default(); graph.len()];
    let mut chain = Chain { protocol, graph: &graph, chances, expected, meter };
    let mut always_falls_silent = true;
    for members in components.iter() {
        if components.is_bottom(members[0]) {
            always_falls_silent &= members.len() == 1;
            chain.settle(members)?;
        } else {
            chain.solve_component(members)?;
        }
    }
    let Expectation { mut odds, interactions } = chain.expected[graph.starts()[0].index()];
    if !interactions.is_finite() {
        return Err(Stop::Overflow);
    }
    let sum: f64 = Odds::outcomes().map(|outcome| odds.of(outcome)).sum();
    Odds::outcomes().for_each(|outcome| *odds.of_mut(outcome) /= sum);
    Ok(Solution {
        odds,
        mean_interactions: interactions,
        configurations: graph.len(),
        always_falls_silent,
    })
}

struct Chain<'a> {
    protocol: &'a Protocol,
    graph: &'a Graph,
    chances: &'a dyn Fn(&Configuration) -> Vec<(RuleId, f64)>,
    expected: Vec<Expectation>,
    meter: Meter,
}

impl Chain<'_> {
    fn settle(&mut self, bottom: &[Node]) -> Result<(), Stop> {
        self.meter.spend(bottom.len() as u64)?;
        let occupied = bottom.iter().flat_map(|&node| self.graph.occupied(node));
        let mut outputs = occupied.map(|(state, _)| self.protocol.output(state));
        let first = outputs.next().flatten();
        let consensus = first.filter(|_| outputs.all(|output| output == first));
        let mut settled = Expectation::default();
        *settled.odds.of_mut(consensus) = 1.0;
        bottom.iter().for_each(|node| self.expected[node.index()] = settled);
        Ok(())
    }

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
        Ok(Equation::new(known, terms))
    }
}
