//! Strongly connected components. Fair runs end up in the bottom ones, and visit all of them.

use super::graph::{Graph, Node};
use crate::budget::{Meter, Stop};

const UNSEEN: u32 = u32::MAX;

/// The strongly connected components of a graph, in an order that lets one pass compute what each
/// can reach.
pub struct Components {
    /// The nodes, component after component. Edges lead to the same component or an earlier one.
    nodes: Vec<Node>,
    component_of: Vec<u32>,
    is_bottom: Vec<bool>,
}

impl Components {
    /// Tarjan's algorithm, with a stack of its own since paths are as long as the graph is large.
    pub fn new(graph: &Graph, meter: &mut Meter) -> Result<Self, Stop> {
        let mut found = Self {
            nodes: Vec::with_capacity(graph.len()),
            component_of: vec![UNSEEN; graph.len()],
            is_bottom: Vec::new(),
        };
        // A node's low link is a position on `open`, which saves numbering the nodes.
        let mut low_link = vec![UNSEEN; graph.len()];
        let mut open = Vec::new();
        for root in graph.nodes() {
            let mut path: Vec<(Node, u32, u32)> = Vec::new();
            let mut entering = (low_link[root.index()] == UNSEEN).then_some(root);
            loop {
                meter.tick()?;
                if let Some(node) = entering.take() {
                    low_link[node.index()] = open.len() as u32;
                    path.push((node, open.len() as u32, 0));
                    open.push(node);
                }
                let Some((node, position, next_edge)) = path.last_mut() else { break };
                let Some(edge) = graph.successors(*node).get(*next_edge as usize) else {
                    if low_link[node.index()] == *position {
                        found.add(graph, &open[*position as usize..]);
                        open.truncate(*position as usize);
                    }
                    path.pop();
                    continue;
                };
                if low_link[edge.to.index()] == UNSEEN {
                    entering = Some(edge.to);
                    continue;
                }
                if found.component_of[edge.to.index()] == UNSEEN {
                    low_link[node.index()] = low_link[node.index()].min(low_link[edge.to.index()]);
                }
                *next_edge += 1;
            }
        }
        Ok(found)
    }

    fn add(&mut self, graph: &Graph, members: &[Node]) {
        let number = self.is_bottom.len() as u32;
        members.iter().for_each(|node| self.component_of[node.index()] = number);
        let mut edges = members.iter().flat_map(|&node| graph.successors(node));
        let is_closed = edges.all(|edge| self.component_of[edge.to.index()] == number);
        // A node of the frontier is a component of its own, and may yet get edges.
        self.is_bottom.push(is_closed && graph.is_expanded(members[0]));
        self.nodes.extend(members);
    }

    /// The members of each component, with the components that it leads to coming before it.
    pub fn iter(&self) -> impl Iterator<Item = &[Node]> {
        self.nodes.chunk_by(|a, b| self.component_of[a.index()] == self.component_of[b.index()])
    }

    /// Whether everything that the node reaches leads back to it.
    pub fn is_bottom(&self, node: Node) -> bool {
        self.is_bottom[self.component_of[node.index()] as usize]
    }
}
