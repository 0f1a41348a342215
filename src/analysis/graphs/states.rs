//! A protocol as a graph: its states, and the ways in which agents move between them.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stop};
use crate::protocol::{Count, Protocol, RuleId, StateId};

/// Something that arrows join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vertex {
    State(StateId),
    /// A rule that moves several agents, or changes their number. It does not say which of them goes
    /// where, so they all pass through it, as in a Petri net.
    Rule(RuleId),
}

/// What an arrow stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Each of these rules moves one agent from one state to the other, and no other agent.
    Rules(Vec<RuleId>),
    /// A rule's vertex takes or gives so many agents.
    Agents(Count),
}

/// An arrow between two positions in [`StateGraph::vertices`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub flow: Flow,
}

/// The diagram of a protocol. Rules that change nothing are left out.
#[derive(Debug)]
pub struct StateGraph {
    /// The states in the file's order, and then the rules.
    pub vertices: Vec<Vertex>,
    pub arrows: Vec<Arrow>,
    /// For each vertex, the arrows that begin or end there.
    pub touching: Vec<Vec<usize>>,
    /// For each vertex, its place in an order in which only arrows that close a cycle go back.
    pub rank: Vec<usize>,
}

impl StateGraph {
    pub fn new(protocol: &Protocol, budget: &Budget) -> Result<Self, Stop> {
        let mut memory = budget.reservation();
        memory.resize(2 * protocol.bytes())?;
        let mut meter = budget.meter();
        let mut vertices: Vec<_> = protocol.state_ids().map(Vertex::State).collect();
        let mut arrows = Vec::new();
        let mut single_moves = BTreeMap::<_, Vec<RuleId>>::new();
        for (id, rule) in protocol.rules_by_id() {
            meter.tick()?;
            let (taken, given) = (rule.left.without(&rule.right), rule.right.without(&rule.left));
            match (taken.agents(), given.agents(), taken.iter().zip(given.iter()).next()) {
                (0, 0, _) => {}
                (1, 1, Some(((from, _), (to, _)))) => {
                    single_moves.entry((from.index(), to.index())).or_default().push(id);
                }
                _ => {
                    let own = vertices.len();
                    vertices.push(Vertex::Rule(id));
                    let arrow = |from, to, agents| Arrow { from, to, flow: Flow::Agents(agents) };
                    arrows.extend(taken.iter().map(|(q, agents)| arrow(q.index(), own, agents)));
                    arrows.extend(given.iter().map(|(q, agents)| arrow(own, q.index(), agents)));
                }
            }
        }
        let single = |((from, to), rules)| Arrow { from, to, flow: Flow::Rules(rules) };
        arrows.extend(single_moves.into_iter().map(single));
        let mut touching = vec![Vec::new(); vertices.len()];
        for (at, arrow) in arrows.iter().enumerate() {
            touching[arrow.from].push(at);
            touching[arrow.to].push(at);
        }
        let mut graph = Self { vertices, arrows, touching, rank: Vec::new() };
        graph.rank = graph.ranks(protocol);
        Ok(graph)
    }

    /// The reverse of the order in which a depth-first search from the inputs leaves the vertices.
    fn ranks(&self, protocol: &Protocol) -> Vec<usize> {
        let variables = protocol.inputs.variables.iter().map(|variable| variable.state);
        let leaders = protocol.inputs.leaders.iter().map(|(state, _)| state);
        let roots = leaders.chain(variables).map(StateId::index).chain(0..self.vertices.len());
        let mut rank = vec![0; self.vertices.len()];
        let mut is_seen = vec![false; self.vertices.len()];
        let mut unranked = self.vertices.len();
        for root in roots {
            let mut path = Vec::new();
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push((root, self.touching[root].iter()));
            }
            while let Some((vertex, rest)) = path.last_mut() {
                // An arrow that ends at the vertex itself leads to something that has been seen.
                match rest.map(|&arrow| self.arrows[arrow].to).find(|&to| !is_seen[to]) {
                    Some(next) => {
                        is_seen[next] = true;
                        path.push((next, self.touching[next].iter()));
                    }
                    None => {
                        unranked -= 1;
                        rank[*vertex] = unranked;
                        path.pop();
                    }
                }
            }
        }
        rank
    }
}
