//! Sets of configurations inside an explored graph.

use std::ops::{Index, IndexMut, Not};

use super::components::Components;
use super::graph::{Graph, Node, RuleIndex};
use super::initial::is_initial;
use crate::budget::{Budget, Meter, Stop, cost};
use crate::protocol::{Configuration, Formula, NamedSet, Output, Protocol, SetAtom, SetFormula};

/// For each node of a graph, whether it belongs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region(Vec<bool>);

impl Region {
    pub fn and(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
        self
    }

    pub fn or(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
        self
    }
}

impl Not for Region {
    type Output = Self;

    fn not(mut self) -> Self {
        self.0.iter_mut().for_each(|belongs| *belongs = !*belongs);
        self
    }
}

impl Index<Node> for Region {
    type Output = bool;

    fn index(&self, node: Node) -> &bool {
        &self.0[node.index()]
    }
}

impl IndexMut<Node> for Region {
    fn index_mut(&mut self, node: Node) -> &mut bool {
        &mut self.0[node.index()]
    }
}

/// How to count a node for which the unexplored part of a graph decides whether it is in a set.
#[derive(Clone, Copy)]
enum Doubt {
    Excluded,
    Included,
}

impl Not for Doubt {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Excluded => Self::Included,
            Self::Included => Self::Excluded,
        }
    }
}

/// A graph with its components, on which sets of configurations can be computed node by node.
///
/// The graph may be partial. Each region then holds only the nodes that are sure to belong, so the
/// complement of a region is not the region of the complement.
pub struct Explored<'p> {
    pub protocol: &'p Protocol,
    pub graph: Graph,
    pub components: Components,
    pub meter: Meter,
}

impl<'p> Explored<'p> {
    /// Explores everything that `starts` reach.
    #[cfg(test)]
    pub fn new(
        rules: &RuleIndex<'p>,
        starts: impl IntoIterator<Item = Configuration>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Self::of_graph(rules.protocol, Graph::whole(rules, starts, budget)?, budget)
    }

    /// Explores everything that `start` reaches, or gives `None` if that is more than `most`
    /// configurations or than the memory holds.
    pub fn if_small(
        rules: &RuleIndex<'p>,
        start: &Configuration,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut graph = Graph::new(rules, [start.clone()], budget)?;
        match graph.expand_if_finite(rules, most, &mut budget.meter()) {
            Ok(()) if graph.is_whole() => Self::of_graph(rules.protocol, graph, budget).map(Some),
            Ok(()) | Err(Stop::Memory) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    pub fn of_graph(protocol: &'p Protocol, graph: Graph, budget: &Budget) -> Result<Self, Stop> {
        let mut meter = budget.meter();
        let components = Components::new(&graph, &mut meter)?;
        Ok(Self { protocol, graph, components, meter })
    }

    /// The nodes that lie in a bottom component.
    pub fn bottom(&self) -> Region {
        Region(self.graph.nodes().map(|node| self.components.is_bottom(node)).collect())
    }

    /// The nodes whose successors are not known yet.
    pub fn frontier(&self) -> Region {
        Region(self.graph.nodes().map(|node| !self.graph.is_expanded(node)).collect())
    }

    /// The node of one configuration.
    pub fn only(&self, configuration: &Configuration) -> Region {
        let found = self.graph.find(configuration);
        Region(self.graph.nodes().map(|node| Some(node) == found).collect())
    }

    /// The nodes from which some run leads into `region`.
    pub fn reaching(&mut self, mut region: Region) -> Result<Region, Stop> {
        for members in self.components.iter() {
            let mut reaches = false;
            for &node in members {
                self.meter.tick()?;
                reaches = reaches
                    || region[node]
                    || self.graph.successors(node).iter().any(|edge| region[edge.to]);
            }
            members.iter().for_each(|node| region.0[node.index()] = reaches);
        }
        Ok(region)
    }

    /// The nodes where some agent has another output than this, or there is no agent.
    pub fn dissenting(&mut self, output: Output) -> Result<Region, Stop> {
        let protocol = self.protocol;
        self.select(|graph, node, _| {
            let mut states = graph.occupied(node).peekable();
            Ok(states.peek().is_none() || states.any(|(it, _)| protocol.output(it) != Some(output)))
        })
    }

    /// The nodes that can only reach consensus on this output.
    pub fn stable(&mut self, output: Output) -> Result<Region, Stop> {
        self.atom(&SetAtom::Named(NamedSet::Stable(output)), Doubt::Excluded)
    }

    /// For each node, the output of the stable consensus that it is, if it is one. This takes one
    /// pass, however many outputs there are.
    pub fn stable_outputs(&mut self) -> Result<Vec<Option<Output>>, Stop> {
        let mut stable = vec![None; self.graph.len()];
        for members in self.components.iter() {
            let output_of = |(state, _)| self.protocol.output(state);
            let output = self.graph.occupied(members[0]).next().and_then(output_of);
            // Edges within the component are taken on trust, and the others are known by now.
            members.iter().for_each(|node| stable[node.index()] = output);
            let mut is_stable = true;
            for &node in members {
                self.meter.tick()?;
                is_stable = is_stable
                    && self.graph.is_expanded(node)
                    && self.graph.occupied(node).next().is_some()
                    && self.graph.occupied(node).all(|agents| output_of(agents) == output)
                    && self.graph.successors(node).iter().all(|it| stable[it.to.index()] == output);
            }
            members.iter().for_each(|node| stable[node.index()] = output.filter(|_| is_stable));
        }
        Ok(stable)
    }

    /// The nodes of bottom components that are no stable consensus.
    pub fn diverged(&mut self) -> Result<Region, Stop> {
        let unsettled = self.stable_outputs()?.iter().map(Option::is_none).collect();
        Ok(self.bottom().and(&Region(unsettled)))
    }

    /// The nodes that satisfy a formula of an assertion.
    pub fn satisfying(&mut self, formula: &SetFormula) -> Result<Region, Stop> {
        self.formula(formula, Doubt::Excluded)
    }

    /// The nodes that do not satisfy a formula of an assertion.
    pub fn violating(&mut self, formula: &SetFormula) -> Result<Region, Stop> {
        Ok(!self.formula(formula, Doubt::Included)?)
    }

    fn formula(&mut self, formula: &SetFormula, doubt: Doubt) -> Result<Region, Stop> {
        let constant = |value| Region(vec![value; self.graph.len()]);
        let is_comparison = |atom: &&SetAtom| matches!(atom, SetAtom::Counts(_));
        match formula {
            Formula::Atom(atom) => self.atom(atom, doubt),
            _ if formula.atoms().iter().all(is_comparison) => self.comparisons(formula),
            Formula::Not(inner) => Ok(!self.formula(inner, !doubt)?),
            Formula::And(parts) => parts
                .iter()
                .try_fold(constant(true), |all, one| Ok(all.and(&self.formula(one, doubt)?))),
            Formula::Or(parts) => parts
                .iter()
                .try_fold(constant(false), |all, one| Ok(all.or(&self.formula(one, doubt)?))),
        }
    }

    /// Where a formula holds that has only comparisons. Each node is unpacked once for them all.
    fn comparisons(&mut self, formula: &SetFormula) -> Result<Region, Stop> {
        let work = cost::copying(self.protocol.states.len()) + formula.atoms().len() as u64;
        self.select(|graph, node, meter| {
            meter.spend(work)?;
            let at = graph.configuration(node);
            Ok(formula.holds(&mut |atom| {
                matches!(atom, SetAtom::Counts(comparison) if comparison.holds(|state| at[state]))
            }))
        })
    }

    /// The frontier, where a step may yet happen, if such nodes are to be left out of a set.
    fn left_out(&self, doubt: Doubt) -> Region {
        match doubt {
            Doubt::Excluded => self.frontier(),
            Doubt::Included => Region(vec![false; self.graph.len()]),
        }
    }

    fn atom(&mut self, atom: &SetAtom, doubt: Doubt) -> Result<Region, Stop> {
        let protocol = self.protocol;
        match atom {
            SetAtom::Counts(comparison) => self.select(|graph, node, meter| {
                meter.spend(cost::copying(protocol.states.len()))?;
                let at = graph.configuration(node);
                Ok(comparison.holds(|state| at[state]))
            }),
            SetAtom::Named(NamedSet::Initial) => self.select(|graph, node, meter| {
                is_initial(&protocol.inputs, graph.configuration(node), meter)
            }),
            SetAtom::Named(NamedSet::Silent) => {
                let active =
                    self.select(|graph, node, _| Ok(!graph.successors(node).is_empty()))?;
                Ok(!active.or(&self.left_out(doubt)))
            }
            SetAtom::Named(NamedSet::Consensus(output)) => Ok(!self.dissenting(*output)?),
            SetAtom::Named(NamedSet::Stable(output)) => {
                let dissent = self.dissenting(*output)?.or(&self.left_out(doubt));
                Ok(!self.reaching(dissent)?)
            }
            SetAtom::Step(..) | SetAtom::Closure(..) => {
                unreachable!("only queries have pre and post, and they are answered with sets")
            }
        }
    }

    fn select(
        &mut self,
        mut belongs: impl FnMut(&Graph, Node, &mut Meter) -> Result<bool, Stop>,
    ) -> Result<Region, Stop> {
        let answers = self.graph.nodes().map(|node| {
            self.meter.tick()?;
            belongs(&self.graph, node, &mut self.meter)
        });
        answers.collect::<Result<_, _>>().map(Region)
    }
}
