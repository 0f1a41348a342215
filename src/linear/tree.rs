//! The refutation as it grows, without the steps that turn out not to be needed.

use std::collections::BTreeSet;
use std::ops::Range;

use super::work::TERM_BYTES;
use crate::checker::proof::{Node, Step};

/// The nodes so far, in the checker's order.
#[derive(Debug, Default)]
pub struct Tree {
    nodes: Vec<Node>,
    bytes: usize,
}

impl Tree {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// About how much memory the nodes take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    /// Adds a node, and returns the facts that it cites.
    pub fn push(&mut self, mut node: Node) -> BTreeSet<usize> {
        let cited = cited_facts(&mut node).into_iter().map(|fact| *fact).collect();
        self.bytes += bytes(&node);
        self.nodes.push(node);
        cited
    }

    /// Removes a step and its earlier cases, so that its latest case takes the step's place. That
    /// case must cite none of the `facts` that the step gave it, and later facts move up.
    pub fn skip(&mut self, nodes: Range<usize>, facts: Range<usize>) {
        let first = nodes.start;
        self.bytes -= self.nodes.drain(nodes).map(|node| bytes(&node)).sum::<usize>();
        for fact in self.nodes[first..].iter_mut().flat_map(cited_facts) {
            if *fact >= facts.end {
                *fact -= facts.len();
            }
        }
    }
}

fn cited_facts(node: &mut Node) -> Vec<&mut usize> {
    match node {
        Node::Contradiction(facts) | Node::Step(Step::Congruence { equations: facts, .. }) => {
            facts.iter_mut().map(|(fact, _)| fact).collect()
        }
        Node::Step(Step::Or { fact }) => vec![fact],
        Node::Step(_) => Vec::new(),
    }
}

fn bytes(node: &Node) -> usize {
    /// What a short run takes, counted in terms.
    const RUN: usize = 4;
    let terms = match node {
        Node::Contradiction(multipliers) => multipliers.len(),
        Node::Step(step) => match step {
            Step::Or { .. } => 0,
            Step::Split(form) => form.terms.len(),
            Step::Congruence { form, equations, .. } => form.terms.len() + equations.len(),
            Step::Dead(weights) | Step::Potential { weights, .. } => weights.len(),
            Step::Exclusion { groups, disabled, lesser, .. } => {
                let runs = disabled.iter().chain(lesser).map(|run| RUN + run.len() / 2);
                runs.chain(groups.iter().map(|group| RUN + group.states.len() / 2)).sum()
            }
            Step::Reach(run) => run.len(),
            Step::Scarce { caps, .. } => caps.len(),
            Step::Enumeration { configurations, .. } => {
                configurations.iter().map(|configuration| RUN + configuration.len()).sum()
            }
        },
    };
    2 * size_of::<Node>() + terms * TERM_BYTES
}
