//! All configurations that can be reached from some starts, and the steps between them.

use std::collections::VecDeque;

use super::packed::Packed;
use crate::budget::{Budget, Meter, Reservation, Stop, cost};
use crate::protocol::{Configuration, Count, Protocol, RuleId, Run, StateId};

/// What the analyses on top of a graph need for each node.
const WORKING_BYTES_PER_NODE: usize = 40;
const NODES_BETWEEN_CLAIMS: usize = 256;
/// Nodes are numbered in 32 bits, and one expansion may add many. No path among so many can add
/// enough agents to overflow a count, since a rule has at most 10⁹.
const MOST_NODES: usize = u32::MAX as usize / 2;

/// A configuration in a graph. They are numbered from zero in breadth-first order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub u32);

impl Node {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One firing of a rule, seen from the node where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub rule: RuleId,
    pub to: Node,
}

/// The rules that change something, filed under the first state that they need.
pub struct RuleIndex<'p> {
    pub protocol: &'p Protocol,
    /// Each with the last state that it needs, which rules most of them out at one look.
    by_first_state: Vec<Vec<(StateId, RuleId)>>,
    /// Those that need no agent.
    sources: Vec<RuleId>,
    /// Whether some rule adds agents, so that a graph may be infinite.
    pub can_grow: bool,
}

impl<'p> RuleIndex<'p> {
    pub fn new(protocol: &'p Protocol) -> Self {
        let mut by_first_state = vec![Vec::new(); protocol.states.len()];
        let mut sources = Vec::new();
        for (id, rule) in protocol.rules_by_id().filter(|(_, rule)| rule.left != rule.right) {
            if let (Some((first, _)), Some((last, _))) =
                (rule.left.iter().next(), rule.left.iter().last())
            {
                by_first_state[first.index()].push((last, id));
            } else {
                sources.push(id);
            }
        }
        Self { protocol, by_first_state, sources, can_grow: protocol.can_grow() }
    }

    /// Fills `enabled` with the rules that can fire at `at`, in the file's order.
    pub fn enabled(
        &self,
        at: &Configuration,
        occupied: impl Iterator<Item = StateId>,
        enabled: &mut Vec<RuleId>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        enabled.clone_from(&self.sources);
        for state in occupied {
            let rules = &self.by_first_state[state.index()];
            meter.spend(1 + cost::scanning(rules.len()))?;
            let can_fire =
                |&&(last, id): &&_| at[last] > 0 && self.protocol.rule(id).is_enabled(at);
            enabled.extend(rules.iter().filter(can_fire).map(|&(_, id)| id));
        }
        enabled.sort_unstable();
        Ok(())
    }
}

/// The reachability graph of some starts. It is built breadth first and in instalments, so that
/// the caller decides how large it may grow.
pub struct Graph {
    states: usize,
    configurations: Packed,
    starts: Vec<Node>,
    edges: Vec<Edge>,
    /// Where each node's edges begin, and where the last one's end.
    edge_starts: Vec<usize>,
    memory: Reservation,
}

impl Graph {
    /// A graph of the starts alone, with no node expanded yet.
    pub fn new(
        rules: &RuleIndex<'_>,
        starts: impl IntoIterator<Item = Configuration>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut graph = Self {
            states: rules.protocol.states.len(),
            configurations: Packed::default(),
            starts: Vec::new(),
            edges: Vec::new(),
            edge_starts: vec![0],
            memory: budget.reservation(),
        };
        let mut meter = budget.meter();
        for start in starts {
            meter.spend(1 + cost::copying(graph.states))?;
            graph.starts.push(Node(graph.configurations.insert(start.occupied())));
        }
        Ok(graph)
    }

    /// The graph of everything that `starts` reach, which must be finitely many configurations.
    pub fn whole(
        rules: &RuleIndex<'_>,
        starts: impl IntoIterator<Item = Configuration>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut graph = Self::new(rules, starts, budget)?;
        graph.expand(rules, usize::MAX, &mut budget.meter())?;
        Ok(graph)
    }

    /// The graph of one start, until it is whole, has over `most` nodes, or fills the memory.
    pub fn up_to(
        rules: &RuleIndex<'_>,
        start: &Configuration,
        most: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut graph = Self::new(rules, [start.clone()], budget)?;
        match graph.expand(rules, most, &mut budget.meter()) {
            Ok(()) | Err(Stop::Memory) => Ok(graph),
            Err(stop) => Err(stop),
        }
    }

    /// Whether every node has its edges.
    pub fn is_whole(&self) -> bool {
        self.edge_starts.len() > self.len()
    }

    /// Whether a node has its edges. Those that do not are the *frontier*.
    pub fn is_expanded(&self, node: Node) -> bool {
        node.index() + 1 < self.edge_starts.len()
    }

    /// Adds the successors of node after node, until the graph is whole or has over `most` nodes.
    /// After a stop the graph can still be read, but not expanded again.
    pub fn expand(
        &mut self,
        rules: &RuleIndex<'_>,
        most: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        self.expand_except(rules, most, meter, |_| false)
    }

    /// The same, except that runs end where `is_end` holds. Such a node gets no edges.
    pub fn expand_except(
        &mut self,
        rules: &RuleIndex<'_>,
        most: usize,
        meter: &mut Meter,
        is_end: impl Fn(&Configuration) -> bool,
    ) -> Result<(), Stop> {
        let mut at = Configuration::empty(self.states);
        let (mut occupied, mut enabled, mut touched) = (Vec::new(), Vec::new(), Vec::new());
        while !self.is_whole() && self.len() <= most {
            if self.len() > MOST_NODES {
                return Err(Stop::Overflow);
            }
            let node = self.edge_starts.len() - 1;
            if node.is_multiple_of(NODES_BETWEEN_CLAIMS) {
                self.reserve_memory()?;
            }
            occupied.clear();
            for (state, count) in self.configurations.occupied(node as u32) {
                at[state] = count;
                occupied.push(state);
            }
            rules.enabled(&at, occupied.iter().copied(), &mut enabled, meter)?;
            if is_end(&at) {
                enabled.clear();
            }
            for &id in &enabled {
                meter.spend(2 + cost::following(occupied.len()))?;
                let rule = rules.protocol.rule(id);
                touched.clone_from(&occupied);
                for (state, _) in rule.right.iter().filter(|&(state, _)| at[state] == 0) {
                    touched.insert(touched.partition_point(|&other| other < state), state);
                }
                let after = |q: StateId| (q, at[q] - rule.left.count(q) + rule.right.count(q));
                let after = touched.iter().copied().map(after).filter(|&(_, count)| count > 0);
                self.edges.push(Edge { rule: id, to: Node(self.configurations.insert(after)) });
            }
            self.edge_starts.push(self.edges.len());
            occupied.iter().for_each(|&state| at[state] = 0);
        }
        Ok(())
    }

    fn reserve_memory(&mut self) -> Result<(), Stop> {
        let per_node = self.len() * (size_of::<usize>() + WORKING_BYTES_PER_NODE);
        let edges = self.edges.len() * size_of::<Edge>();
        self.memory.resize(self.configurations.memory() + per_node + edges)
    }

    pub fn len(&self) -> usize {
        self.configurations.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.len() as u32).map(Node)
    }

    /// The node of each start, in the order given.
    pub fn starts(&self) -> &[Node] {
        &self.starts
    }

    /// One edge for each rule that can fire and change something. The frontier has none yet.
    pub fn successors(&self, node: Node) -> &[Edge] {
        match self.edge_starts.get(node.index()..node.index() + 2) {
            Some(&[first, end]) => &self.edges[first..end],
            _ => &[],
        }
    }

    pub fn occupied(&self, node: Node) -> impl Iterator<Item = (StateId, Count)> + '_ {
        self.configurations.occupied(node.0)
    }

    pub fn configuration(&self, node: Node) -> Configuration {
        Configuration::of(self.states, self.occupied(node))
    }

    pub fn find(&self, configuration: &Configuration) -> Option<Node> {
        self.configurations.find(configuration.occupied()).map(Node)
    }

    /// A run with the fewest interactions from `from` to a node that is a goal.
    pub fn shortest_run(
        &self,
        from: Node,
        is_goal: impl Fn(Node) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Run>, Stop> {
        let mut came_by: Vec<Option<(RuleId, Node)>> = vec![None; self.len()];
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front() {
            if is_goal(node) {
                let back =
                    std::iter::successors(came_by[node.index()], |(_, to)| came_by[to.index()]);
                let mut run = Run::new(self.configuration(from));
                back.collect::<Vec<_>>().iter().rev().for_each(|&(rule, _)| run.push(rule, 1));
                return Ok(Some(run));
            }
            meter.spend(1 + cost::following(self.successors(node).len()))?;
            for edge in self.successors(node) {
                if edge.to != from && came_by[edge.to.index()].is_none() {
                    came_by[edge.to.index()] = Some((edge.rule, node));
                    queue.push_back(edge.to);
                }
            }
        }
        Ok(None)
    }
}
