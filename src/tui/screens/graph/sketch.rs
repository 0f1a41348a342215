//! Which part of a graph is drawn, and with which texts.
//!
//! A small graph is drawn whole. Of a large one, only the surroundings of one node are.

use std::collections::BTreeMap;

use crate::analysis::graphs::{ConfigurationGraph, StateGraph, Vertex};
use crate::explicit::Node;
use crate::protocol::{Protocol, RuleId};
use crate::report::graphs::{configurations, states};
use crate::report::page::Phrase;

/// A protocol is drawn whole up to so many states and rules, and so many arrows.
const MOST_VERTICES: usize = 20;
const MOST_ARROWS: usize = 32;
/// The same for the graph of an input.
const MOST_NODES: usize = 40;
const MOST_EDGES: usize = 80;
/// Of a larger graph, so many nodes are drawn.
const SURROUNDINGS: usize = 9;
/// The steps between configurations name their rules if there are no more of them.
const MOST_LABELS: usize = 20;

/// A graph with all its texts, but no places yet.
#[derive(Debug, Default)]
pub struct Sketch {
    /// In the order that the layout asks for.
    pub nodes: Vec<SketchNode>,
    /// Each has less text than the one before.
    pub versions: Vec<Version>,
    /// The caption of each frame.
    pub frames: Vec<Phrase>,
    pub is_whole: bool,
}

#[derive(Debug)]
pub struct SketchNode {
    /// Its number in the graph.
    pub id: usize,
    pub brackets: [&'static str; 2],
    pub lines: Vec<Phrase>,
    pub frame: Option<usize>,
    /// Whether it has arrows that are not drawn.
    pub has_more: bool,
}

/// The parts of a sketch whose texts can be shortened to fit a pane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version {
    /// What stands in front of each node, such as the input that starts there.
    pub entries: Vec<String>,
    pub arrows: Vec<SketchArrow>,
}

/// An arrow between two positions in [`Sketch::nodes`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SketchArrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_two_way: bool,
}

const ROUND: [&str; 2] = ["(", ")"];
const SQUARE: [&str; 2] = ["[", "]"];

/// The diagram of a protocol, or its part around a vertex.
pub fn of_states(protocol: &Protocol, graph: &StateGraph, around: usize) -> Sketch {
    let is_whole = graph.vertices.len() <= MOST_VERTICES && graph.arrows.len() <= MOST_ARROWS;
    let (mut vertices, arrows) = if is_whole {
        ((0..graph.vertices.len()).collect(), (0..graph.arrows.len()).collect())
    } else {
        around_vertex(graph, around)
    };
    vertices.sort_by_key(|&vertex| graph.rank[vertex]);
    let position = |vertex| vertices.iter().position(|&own| own == vertex).unwrap_or(0);
    let node = |&id: &usize| {
        let (brackets, text) = match graph.vertices[id] {
            Vertex::State(state) => (ROUND, states::state(protocol, state)),
            Vertex::Rule(rule) => (SQUARE, states::rule(protocol, rule)),
        };
        let has_more = graph.touching[id].iter().any(|arrow| !arrows.contains(arrow));
        SketchNode { id, brackets, lines: vec![text], frame: None, has_more }
    };
    let version = |brevity| {
        let entries =
            vertices.iter().map(|&it| states::entry(protocol, graph.vertices[it], brevity));
        let arrows = arrows.iter().map(|&at| &graph.arrows[at]).map(|arrow| SketchArrow {
            from: position(arrow.from),
            to: position(arrow.to),
            label: states::flow(protocol, &arrow.flow, brevity),
            is_two_way: false,
        });
        Version { entries: entries.collect(), arrows: arrows.collect() }
    };
    let mut versions = Vec::from(states::Brevity::ALL.map(version));
    versions.dedup();
    Sketch { nodes: vertices.iter().map(node).collect(), versions, frames: Vec::new(), is_whole }
}

/// A vertex with its first neighbours, those that it leads to and those that lead to it in turn,
/// and the arrows that join it to them. A rule among them brings all of its own arrows.
fn around_vertex(graph: &StateGraph, centre: usize) -> (Vec<usize>, Vec<usize>) {
    let own = graph.touching[centre].iter().copied();
    let (leaving, arriving): (Vec<_>, Vec<_>) =
        own.partition(|&it| graph.arrows[it].from == centre);
    let in_turn = (0..SURROUNDINGS).flat_map(|at| [leaving.get(at), arriving.get(at)]).flatten();
    let (mut vertices, mut arrows) = (vec![centre], Vec::new());
    for &at in in_turn {
        let other = graph.arrows[at].from + graph.arrows[at].to - centre;
        let more = match graph.vertices[other] {
            Vertex::State(_) => std::slice::from_ref(&at),
            Vertex::Rule(_) => &graph.touching[other],
        };
        if vertices.len() >= SURROUNDINGS - 2 && !vertices.contains(&other) {
            continue;
        }
        for &arrow in more.iter().take(SURROUNDINGS) {
            add(&mut arrows, arrow);
            add(&mut vertices, graph.arrows[arrow].from);
            add(&mut vertices, graph.arrows[arrow].to);
        }
    }
    (vertices, arrows)
}

fn add<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// The graph of an input, or its part around a node.
pub fn of_configurations(protocol: &Protocol, drawn: &ConfigurationGraph, around: Node) -> Sketch {
    let graph = &drawn.graph;
    let edges = || graph.nodes().map(|node| graph.successors(node).len()).sum::<usize>();
    let is_whole = graph.is_whole() && graph.len() <= MOST_NODES && edges() <= MOST_EDGES;
    let mut nodes = if is_whole { graph.nodes().collect() } else { around_node(drawn, around) };
    nodes.sort_by_key(|&node| drawn.rank(node));
    let mut endings: Vec<usize> = nodes.iter().filter_map(|&node| drawn.ending_of(node)).collect();
    endings.dedup();
    let mut steps = BTreeMap::<(usize, usize), Vec<RuleId>>::new();
    for (from, &node) in nodes.iter().enumerate() {
        for edge in graph.successors(node) {
            if let Some(to) = nodes.iter().position(|&other| other == edge.to) {
                steps.entry((from, to)).or_default().push(edge.rule);
            }
        }
    }
    // Where not all steps can be named, those within the endings matter most. Endings come last.
    let first_in_ending = nodes.partition_point(|&node| drawn.ending_of(node).is_none());
    let version = |first_named: usize| {
        let arrows = steps.iter().filter_map(|(&(from, to), rules)| {
            let is_named = from >= first_named;
            let is_two_way = !is_named && steps.contains_key(&(to, from));
            let label =
                if is_named { configurations::step(protocol, rules) } else { String::new() };
            (!is_two_way || from < to).then_some(SketchArrow { from, to, label, is_two_way })
        });
        let entries = nodes.iter().map(|&node| configurations::entry(node).into());
        Version { entries: entries.collect(), arrows: arrows.collect() }
    };
    let are_few = |&first_named: &usize| steps.range((first_named, 0)..).count() <= MOST_LABELS;
    let firsts = [0, first_in_ending, nodes.len()].into_iter().filter(are_few);
    let mut versions: Vec<_> = firsts.map(version).collect();
    versions.dedup();
    let node = |&node: &Node| SketchNode {
        id: node.index(),
        brackets: ROUND,
        lines: configurations::node(protocol, drawn, node),
        frame: endings.iter().position(|&ending| Some(ending) == drawn.ending_of(node)),
        has_more: !graph.is_expanded(node)
            || graph.successors(node).iter().any(|edge| !nodes.contains(&edge.to)),
    };
    Sketch {
        nodes: nodes.iter().map(node).collect(),
        versions,
        frames: endings.iter().map(|&at| configurations::ending(protocol, drawn, at)).collect(),
        is_whole,
    }
}

/// A node with its parent, and then its successors, its siblings, and what lies further ahead.
fn around_node(drawn: &ConfigurationGraph, centre: Node) -> Vec<Node> {
    let mut nodes = vec![centre];
    nodes.extend(drawn.parent(centre));
    let mut expanded = 0;
    while let Some(&node) = nodes.get(expanded) {
        for edge in drawn.graph.successors(node) {
            if nodes.len() == SURROUNDINGS {
                return nodes;
            }
            add(&mut nodes, edge.to);
        }
        expanded += 1;
    }
    nodes
}
