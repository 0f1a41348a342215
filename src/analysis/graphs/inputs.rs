//! Which inputs to draw: those of one size, and a small one that shows much.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::configurations::ConfigurationGraph;
use crate::analysis::admitted::visit_inputs;
use crate::analysis::effort;
use crate::budget::{Budget, Stop};
use crate::explicit::RuleIndex;
use crate::protocol::{Count, Input, Protocol};

/// The admitted inputs that have one number of agents, in the order of the variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputsOfSize {
    pub agents: Count,
    pub inputs: Vec<Input>,
    /// False if there may be more, which would take too long to list.
    pub is_complete: bool,
}

impl InputsOfSize {
    pub fn new(protocol: &Protocol, agents: Count, budget: &Budget) -> Result<Self, Stop> {
        let mut inputs = Vec::new();
        let listed = visit_inputs(protocol, agents, budget, |input| {
            let is_wanted = input.agents() == agents;
            inputs.extend(is_wanted.then_some(input));
            Ok(is_wanted && inputs.len() < effort::INPUTS_OF_A_SIZE)
        })?;
        Ok(Self { agents, is_complete: listed && inputs.len() < effort::INPUTS_OF_A_SIZE, inputs })
    }
}

/// A small input whose graph is worth a look. One that fails is best, and else one that fires the
/// most rules; among those, one with the fewest configurations.
pub fn telling_input(rules: &RuleIndex<'_>, budget: &Budget) -> Result<Input, Stop> {
    let protocol = rules.protocol;
    let mut candidates = Vec::new();
    let for_graphs = budget.with_work(effort::LISTING_INPUTS);
    visit_inputs(protocol, 0, budget, |input| {
        let drawn = ConfigurationGraph::new(rules, &input, effort::TELLING_GRAPH, &for_graphs)?;
        let graph = &drawn.graph;
        let edges = graph.nodes().flat_map(|node| graph.successors(node));
        let fired = edges.map(|edge| edge.rule).collect::<BTreeSet<_>>().len();
        let has_two_outcomes = drawn.fate(ConfigurationGraph::START).map(|it| it.failure(None));
        let fails = drawn.first_failure(protocol).is_some() || has_two_outcomes.flatten().is_some();
        // Of inputs that are too large to draw whole, the first is best.
        let worth = graph.is_whole().then_some((fails, fired, Reverse(graph.len())));
        candidates.push((Reverse(worth), input));
        Ok(candidates.len() < effort::TELLING_INPUTS)
    })?;
    let best = candidates.into_iter().min_by_key(|(worth, _)| *worth);
    Ok(best.map_or_else(|| protocol.inputs.example(2), |(_, input)| input))
}
