//! Which inputs to draw: those of one size, and a small one that shows much.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::configurations::ConfigurationGraph;
use crate::analysis::activity::Activity;
use crate::analysis::effort;
use crate::analysis::space::Space;
use crate::budget::{Budget, Progress, Stop};
use crate::explicit::RuleIndex;
use crate::protocol::{Count, Input, Protocol};
use crate::sets::Engine;
use crate::sets::diagram::Diagrams;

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

/// Shows `visit` the admitted inputs of so many agents or more, the smaller ones first, for as long
/// as it returns true. The result is false if the work has run out before.
fn visit_inputs(
    protocol: &Protocol,
    agents: Count,
    budget: &Budget,
    mut visit: impl FnMut(Input) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let budget = budget.with_work(effort::LISTING_INPUTS);
    let mut space = Space::<Diagrams>::general(protocol, &budget, &Progress::<Activity>::default());
    let mut list = || {
        let everyone: Vec<_> = space.layout.variables.iter().map(|&counter| (counter, 1)).collect();
        let (admitted, large) = (space.admitted()?, space.engine.at_least(&everyone, agents)?);
        let mut rest = space.engine.intersection(&admitted, &large)?;
        while let Some(input) = space.first_input(&rest)? {
            let single = space.single_input(&input)?;
            rest = space.engine.difference(&rest, &single)?;
            if protocol.inputs.admits(&input) && !visit(input)? {
                break;
            }
        }
        Ok(())
    };
    match list() {
        Ok(()) => Ok(true),
        Err(Stop::Work) => Ok(false),
        Err(stop) => Err(stop),
    }
}
