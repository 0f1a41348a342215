//! The two graphs, each with its picture and the user's place in it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::picture::Picture;
use super::sketch;
use crate::analysis::graphs::{ConfigurationGraph, StateGraph};
use crate::explicit::Node;
use crate::protocol::{Protocol, RuleId};

/// A graph that the user moves about in.
pub trait View {
    fn picture(&mut self) -> &mut Picture;

    /// Selects the node with this number. If only a part is drawn, that is then the part around it.
    fn visit(&mut self, protocol: &Protocol, id: usize);
}

/// The diagram of the protocol.
#[derive(Debug)]
pub struct Diagram {
    pub graph: Arc<StateGraph>,
    pub picture: Picture,
}

/// The graph of an input, and the run that the user has walked in it.
#[derive(Debug)]
pub struct InputGraph {
    pub drawn: Arc<ConfigurationGraph>,
    pub picture: Picture,
    /// Where each step began, and its rule. Any other move ends the run.
    steps: Vec<(Node, RuleId)>,
    /// How often a step has been taken from each node. Its edges take turns, which makes a run fair.
    turns: BTreeMap<Node, usize>,
}

impl Diagram {
    /// It begins at the highest state that an input starts in.
    pub fn new(protocol: &Protocol, graph: Arc<StateGraph>) -> Self {
        let starts = protocol.inputs.variables.iter().map(|variable| variable.state.index());
        let start = starts.min_by_key(|&state| graph.rank[state]).unwrap_or(0);
        let picture = Picture::new(sketch::of_states(protocol, &graph, start), start, [0, 0]);
        Self { graph, picture }
    }

    /// To the next vertex in the file's order or the one before, and from the last to the first.
    pub fn step(&mut self, protocol: &Protocol, is_forward: bool) {
        let vertices = self.graph.vertices.len();
        if let Some(at) = self.picture.selected_id() {
            self.visit(protocol, (at + if is_forward { 1 } else { vertices - 1 }) % vertices);
        }
    }
}

impl View for Diagram {
    fn picture(&mut self) -> &mut Picture {
        &mut self.picture
    }

    fn visit(&mut self, protocol: &Protocol, id: usize) {
        if self.picture.sketch.is_whole {
            return self.picture.select(id);
        }
        let sketch = sketch::of_states(protocol, &self.graph, id);
        self.picture = Picture::new(sketch, id, self.picture.window.size);
    }
}

impl InputGraph {
    /// It begins at a failure if there is one, since that is what one would look for.
    pub fn new(protocol: &Protocol, drawn: Arc<ConfigurationGraph>) -> Self {
        let node = drawn.first_failure(protocol).unwrap_or(ConfigurationGraph::START);
        let sketch = sketch::of_configurations(protocol, &drawn, node);
        let picture = Picture::new(sketch, node.index(), [0, 0]);
        Self { drawn, picture, steps: Vec::new(), turns: BTreeMap::new() }
    }

    pub fn node(&self) -> Node {
        Node(self.picture.selected_id().unwrap_or(0) as u32)
    }

    /// The rule of the step that has led to the selected node, if a step has.
    pub fn last_rule(&self) -> Option<RuleId> {
        let &(from, rule) = self.steps.last()?;
        let mut edges = self.drawn.graph.successors(from).iter();
        edges.any(|edge| edge.rule == rule && edge.to == self.node()).then_some(rule)
    }

    /// Takes a step, and tells whether there is one.
    pub fn step(&mut self, protocol: &Protocol) -> bool {
        let node = self.node();
        let (edges, turn) =
            (self.drawn.graph.successors(node), self.turns.entry(node).or_default());
        let Some(edge) = turn.checked_rem(edges.len()).map(|at| edges[at]) else { return false };
        *turn += 1;
        self.forget_run_if_left();
        self.steps.push((node, edge.rule));
        self.visit(protocol, edge.to.index());
        true
    }

    /// Takes back a step, or else goes one step nearer to the start.
    pub fn back(&mut self, protocol: &Protocol) {
        self.forget_run_if_left();
        let before = self.steps.pop().map(|(from, _)| from);
        if let Some(node) = before.or_else(|| self.drawn.parent(self.node())) {
            self.visit(protocol, node.index());
        }
    }

    fn forget_run_if_left(&mut self) {
        if self.last_rule().is_none() {
            self.steps.clear();
        }
    }

    /// To the next ending, and tells whether there is one.
    pub fn next_ending(&mut self, protocol: &Protocol) -> bool {
        let endings = &self.drawn.endings;
        let next = self.drawn.ending_of(self.node()).map_or(0, |at| (at + 1) % endings.len());
        let Some(member) = endings.get(next).map(|ending| ending.members[0]) else { return false };
        self.visit(protocol, member.index());
        true
    }
}

impl View for InputGraph {
    fn picture(&mut self) -> &mut Picture {
        &mut self.picture
    }

    fn visit(&mut self, protocol: &Protocol, id: usize) {
        if self.picture.sketch.is_whole {
            return self.picture.select(id);
        }
        let sketch = sketch::of_configurations(protocol, &self.drawn, Node(id as u32));
        self.picture = Picture::new(sketch, id, self.picture.window.size);
    }
}
