//! The Markov chain of one population, solved until it enters a bottom component.

mod system;

use rustc_hash::FxHashMap;

use super::{Components, Graph, Node, RuleIndex};
use crate::budget::{Budget, Meter, Stop};
use crate::protocol::{Configuration, Output, Protocol, RuleId};
use system::{Equation, Prospects, System};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solution {
    /// The probability of a stable consensus on 0, of one on 1, and of neither.
    pub outcomes: [f64; 3],
    pub mean_interactions: f64,
    pub configurations: usize,
    /// Whether every bottom component is one silent configuration.
    pub always_falls_silent: bool,
}

/// `chances` gives the probability that the next interaction fires each rule that is enabled and
/// changes something.
pub fn solve(
    protocol: &Protocol,
    start: &Configuration,
    chances: &dyn Fn(&Configuration) -> Vec<(RuleId, f64)>,
    budget: &Budget,
) -> Result<Solution, Stop> {
    budget.set_stage("listing the reachable configurations");
    let graph = Graph::explore(&RuleIndex::new(protocol), [start.clone()], usize::MAX, budget)?;
    budget.set_stage(format!("solving for {} configurations", graph.len()));
    let mut meter = budget.meter();
    let components = Components::new(&graph, &mut meter)?;
    let mut memory = budget.reservation();
    memory.resize(graph.len() * size_of::<Prospects>())?;

    let prospects = vec![Prospects::default(); graph.len()];
    let mut chain = Chain { protocol, graph: &graph, chances, prospects, meter };
    let mut always_falls_silent = true;
    for members in components.iter() {
        if components.is_bottom(members[0]) {
            always_falls_silent &= members.len() == 1;
            chain.settle(members)?;
        } else {
            chain.solve_component(members)?;
        }
    }
    let Prospects { outcomes, interactions } = chain.prospects[graph.starts()[0].index()];
    if !interactions.is_finite() {
        return Err(Stop::Overflow);
    }
    let sum: f64 = outcomes.iter().sum();
    Ok(Solution {
        outcomes: outcomes.map(|share| share / sum),
        mean_interactions: interactions,
        configurations: graph.len(),
        always_falls_silent,
    })
}

struct Chain<'a> {
    protocol: &'a Protocol,
    graph: &'a Graph,
    chances: &'a dyn Fn(&Configuration) -> Vec<(RuleId, f64)>,
    prospects: Vec<Prospects>,
    meter: Meter,
}

impl Chain<'_> {
    fn settle(&mut self, bottom: &[Node]) -> Result<(), Stop> {
        self.meter.spend(bottom.len() as u64)?;
        let occupied = bottom.iter().flat_map(|&node| self.graph.occupied(node));
        let mut outputs = occupied.map(|(state, _)| self.protocol.output(state));
        let first = outputs.next().flatten();
        let consensus = first.filter(|_| outputs.all(|output| output == first));
        let mut settled = Prospects::default();
        settled.outcomes[consensus.map_or(2, Output::index)] = 1.0;
        bottom.iter().for_each(|node| self.prospects[node.index()] = settled);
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
        for (node, prospects) in members.iter().zip(system.solve(&mut self.meter)?) {
            self.prospects[node.index()] = prospects;
        }
        Ok(())
    }

    fn equation(&mut self, node: Node, unknowns: &FxHashMap<Node, u32>) -> Result<Equation, Stop> {
        let edges = self.graph.successors(node);
        let occupied = self.graph.occupied(node).count();
        let effort = 8 + edges.len() + (occupied * occupied + self.protocol.states.len()) / 8;
        self.meter.spend(effort as u64)?;
        let mut known = Prospects { interactions: 1.0, ..Prospects::default() };
        let mut terms = Vec::new();
        for (rule, chance) in (self.chances)(&self.graph.configuration(node)) {
            let edge = edges.binary_search_by_key(&rule, |edge| edge.rule);
            let to = edges[edge.expect("every enabled rule has an edge")].to;
            match unknowns.get(&to) {
                Some(&unknown) => terms.push((unknown, chance)),
                None => known.add(chance, &self.prospects[to.index()]),
            }
        }
        Ok(Equation::new(known, terms))
    }
}
