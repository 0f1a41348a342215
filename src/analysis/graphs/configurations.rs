//! The configurations that one input reaches, with their bottom components and what each means.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::analysis::evidence::{self, Goal};
use crate::analysis::fate::Fate;
use crate::analysis::question::Question;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Graph, Growth, Node, Region, RuleIndex};
use crate::protocol::{AssertionId, Input, Output, Protocol, RuleId, Run};

/// What the agents output in a bottom component.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Agreement {
    /// All agents of all members have this output.
    Stable(Output),
    /// There are none.
    Nobody,
    /// They do not agree. These are the consensuses among the members, each with the rules that leave it.
    Mixed(BTreeMap<Output, BTreeSet<RuleId>>),
}

/// A bottom component. A fair run ends in one, and visits each of its members for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BottomComponent {
    /// The nearest to the start comes first.
    pub members: Vec<Node>,
    /// The rules that fire in it. A silent configuration has none.
    pub rules: BTreeSet<RuleId>,
    /// If the protocol has outputs.
    pub agreement: Option<Agreement>,
    /// The assertions that fail in it.
    pub refutes: Vec<AssertionId>,
    /// Whether it is no stable consensus, goes against the claim, or refutes an assertion.
    pub is_failure: bool,
}

/// All that an input reaches or, if that is too much, the part nearest to its start. The endings
/// of a part are endings of the whole, which may have more.
pub struct ConfigurationGraph {
    pub input: Input,
    pub graph: Graph,
    /// Why the graph has no end, if its part shows that.
    pub growth: Option<Growth>,
    /// The failures come first.
    pub endings: Vec<BottomComponent>,
    /// For each node, the position of its ending.
    ending_of: Vec<Option<u32>>,
    /// For each node, the number of its component. Edges lead to no component of a lower number.
    component_of: Vec<u32>,
    /// For each node but the start, the last step of a shortest run to it.
    came_by: Vec<Option<(Node, RuleId)>>,
    /// Only in a whole graph of a protocol with outputs.
    /// The nodes that can end in each way that comes about: on an output, or on none.
    fates: Option<Vec<(Option<Output>, Region)>>,
    /// For each assertion, the nodes that are sure to be its witnesses.
    witnesses: Vec<(AssertionId, Region)>,
}

impl ConfigurationGraph {
    /// The node of the input's own configuration.
    pub const START: Node = Node(0);

    /// The graph of an input, up to about `most` configurations.
    pub fn new(
        rules: &RuleIndex<'_>,
        input: &Input,
        most: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let protocol = rules.protocol;
        let graph = Graph::up_to(rules, &protocol.initial(input), most, budget)?;
        let growth = if rules.can_grow { graph.growth(&mut budget.meter())? } else { None };
        let mut explored = Explored::of_graph(protocol, graph, budget)?;
        let has_fates = protocol.outputs.is_some() && explored.graph.is_whole();
        let fates = has_fates.then(|| fates(&mut explored)).transpose()?;
        let mut witnesses = Vec::new();
        for (id, assertion) in protocol.assertions_by_id() {
            let assertion = assertion.for_input(input);
            witnesses.push((id, evidence::region(&mut explored, Goal::Witness(&assertion))?));
        }
        let Explored { graph, components, .. } = explored;
        let mut own = Self {
            input: input.clone(),
            growth,
            endings: Vec::new(),
            ending_of: vec![None; graph.len()],
            component_of: vec![0; graph.len()],
            came_by: shortest_steps(&graph),
            fates,
            witnesses,
            graph,
        };
        for (members, number) in components.iter().zip((0..u32::MAX).rev()) {
            members.iter().for_each(|node| own.component_of[node.index()] = number);
            if components.is_bottom(members[0]) {
                own.endings.push(own.describe(protocol, members.to_vec(), budget)?);
            }
        }
        own.endings.sort_by_key(|ending| (!ending.is_failure, ending.members[0]));
        for (ending, position) in own.endings.iter().zip(0..) {
            ending.members.iter().for_each(|node| own.ending_of[node.index()] = Some(position));
        }
        Ok(own)
    }

    fn describe(
        &self,
        protocol: &Protocol,
        mut members: Vec<Node>,
        budget: &Budget,
    ) -> Result<BottomComponent, Stop> {
        members.sort_unstable();
        let mut meter = budget.meter();
        let (mut rules, mut refutes) = (BTreeSet::new(), BTreeSet::new());
        let mut left_by = BTreeMap::<Output, BTreeSet<RuleId>>::new();
        for &member in &members {
            let (consensus, edges) =
                (self.consensus(protocol, member), self.graph.successors(member));
            meter.spend(1 + edges.len() as u64)?;
            rules.extend(edges.iter().map(|edge| edge.rule));
            refutes.extend(self.refuted_at(protocol, member));
            if let Some(output) = consensus {
                let leaving =
                    edges.iter().filter(|it| self.consensus(protocol, it.to) != consensus);
                left_by.entry(output).or_default().extend(leaving.map(|edge| edge.rule));
            }
        }
        // Each member reaches all others, so a consensus that no rule leaves is that of them all.
        let agreement = protocol.outputs.as_ref().map(|_| match left_by.first_key_value() {
            Some((&output, leaving)) if leaving.is_empty() => Agreement::Stable(output),
            _ if self.graph.occupied(members[0]).next().is_none() => Agreement::Nobody,
            _ => Agreement::Mixed(left_by),
        });
        let is_wrong = match agreement {
            None => false,
            Some(Agreement::Nobody | Agreement::Mixed(_)) => true,
            Some(Agreement::Stable(output)) => {
                self.claimed(protocol).is_some_and(|it| it != output)
            }
        };
        let is_failure = is_wrong || !refutes.is_empty();
        Ok(BottomComponent {
            members,
            rules,
            agreement,
            refutes: refutes.into_iter().collect(),
            is_failure,
        })
    }

    /// What the claim demands. It says nothing of a population that is no input.
    pub fn claimed(&self, protocol: &Protocol) -> Option<Output> {
        protocol.inputs.admits(&self.input).then(|| protocol.claimed_output(&self.input))?
    }

    /// The output that all agents of a node have, if they agree.
    pub fn consensus(&self, protocol: &Protocol, node: Node) -> Option<Output> {
        let mut outputs = self.graph.occupied(node).map(|(state, _)| protocol.output(state));
        let first = outputs.next()??;
        outputs.all(|output| output == Some(first)).then_some(first)
    }

    /// The position of the ending that a node is a member of.
    pub fn ending_of(&self, node: Node) -> Option<usize> {
        self.ending_of[node.index()].map(|position| position as usize)
    }

    /// A key that sorts the nodes so that only edges within a component go back, and that puts the
    /// endings last.
    pub fn rank(&self, node: Node) -> impl Ord + use<> {
        (self.ending_of(node), self.component_of[node.index()], node)
    }

    /// How the fair runs from a node can end, if the graph is whole and the protocol has outputs.
    pub fn fate(&self, node: Node) -> Option<Fate> {
        let ways = self.fates.as_ref()?.iter().filter(|(_, region)| region[node]);
        let ways: Vec<_> = ways.map(|&(way, _)| way).collect();
        Some(Fate {
            can_diverge: ways.contains(&None),
            can_settle: ways.into_iter().flatten().collect(),
        })
    }

    /// The assertions of which a node is a witness.
    pub fn witnessed_at(&self, node: Node) -> impl Iterator<Item = AssertionId> {
        self.witnesses.iter().filter(move |(_, region)| region[node]).map(|&(id, _)| id)
    }

    /// Those of them that it refutes, which are all but the ones that say `reachable`.
    pub fn refuted_at(&self, protocol: &Protocol, node: Node) -> impl Iterator<Item = AssertionId> {
        self.witnessed_at(node).filter(|&id| !Question::Assertion(id).wants_witness(protocol))
    }

    /// A node that shows a failure: in an ending if one fails, and else the nearest one.
    pub fn first_failure(&self, protocol: &Protocol) -> Option<Node> {
        let ending = self.endings.first().filter(|ending| ending.is_failure);
        let refutes = |&node: &Node| self.refuted_at(protocol, node).next().is_some();
        ending.map(|ending| ending.members[0]).or_else(|| self.graph.nodes().find(refutes))
    }

    /// The node before this one on a shortest run from the start.
    pub fn parent(&self, node: Node) -> Option<Node> {
        self.came_by[node.index()].map(|(parent, _)| parent)
    }

    /// A shortest run from the start to a node.
    pub fn run_to(&self, node: Node) -> Run {
        let back = std::iter::successors(self.came_by[node.index()], |(from, _)| {
            self.came_by[from.index()]
        });
        let mut run = Run::new(self.graph.configuration(Self::START));
        back.collect::<Vec<_>>().iter().rev().for_each(|&(_, rule)| run.push(rule, 1));
        run
    }
}

/// For each way to end that the graph has, the nodes that can end in it.
fn fates(explored: &mut Explored<'_>) -> Result<Vec<(Option<Output>, Region)>, Stop> {
    let ways: BTreeSet<_> = explored.stable_outputs()?.into_iter().collect();
    let leading = |way: Option<Output>| {
        Ok((way, evidence::leading_to(explored, way.map_or(Goal::Diverged, Goal::Settled))?))
    };
    ways.into_iter().map(leading).collect()
}

/// The first edge into each node. Nodes are numbered breadth first, so it ends a shortest run.
fn shortest_steps(graph: &Graph) -> Vec<Option<(Node, RuleId)>> {
    let mut came_by = vec![None; graph.len()];
    for node in graph.nodes() {
        for edge in graph.successors(node).iter().filter(|edge| edge.to > node) {
            came_by[edge.to.index()].get_or_insert((node, edge.rule));
        }
    }
    came_by
}

impl fmt::Debug for ConfigurationGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConfigurationGraph").field("input", &self.input).finish_non_exhaustive()
    }
}
