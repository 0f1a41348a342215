//! Sets of configurations inside an explored graph.

use std::ops::{Index, Not};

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

/// A graph with its components, on which sets of configurations can be computed node by node.
pub struct Explored<'p> {
    pub protocol: &'p Protocol,
    pub graph: Graph,
    pub components: Components,
    pub meter: Meter,
}

impl<'p> Explored<'p> {
    /// Explores everything that `starts` reach.
    pub fn new(
        rules: &RuleIndex<'p>,
        starts: impl IntoIterator<Item = Configuration>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Self::of_graph(rules.protocol, Graph::whole(rules, starts, budget)?, budget)
    }

    /// Explores everything that `start` reaches, or gives `None` if that is more than `most`
    /// configurations.
    pub fn if_small(
        rules: &RuleIndex<'p>,
        start: &Configuration,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut graph = Graph::new(rules, [start.clone()], budget)?;
        graph.expand(rules, most, &mut budget.meter())?;
        graph.is_whole().then(|| Self::of_graph(rules.protocol, graph, budget)).transpose()
    }

    fn of_graph(protocol: &'p Protocol, graph: Graph, budget: &Budget) -> Result<Self, Stop> {
        let mut meter = budget.meter();
        let components = Components::new(&graph, &mut meter)?;
        Ok(Self { protocol, graph, components, meter })
    }

    /// The nodes that lie in a bottom component.
    pub fn bottom(&self) -> Region {
        Region(self.graph.nodes().map(|node| self.components.is_bottom(node)).collect())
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

    /// The nodes where some agent has another output than this.
    pub fn dissenting(&mut self, output: Output) -> Result<Region, Stop> {
        let protocol = self.protocol;
        self.select(|graph, node, _| {
            Ok(graph.occupied(node).any(|(state, _)| protocol.output(state) != Some(output)))
        })
    }

    /// The nodes that can only reach consensus on this output.
    pub fn stable(&mut self, output: Output) -> Result<Region, Stop> {
        let dissent = self.dissenting(output)?;
        Ok(!self.reaching(dissent)?)
    }

    /// The nodes that satisfy a formula of an assertion.
    pub fn satisfying(&mut self, formula: &SetFormula) -> Result<Region, Stop> {
        let constant = |value| Region(vec![value; self.graph.len()]);
        match formula {
            Formula::Atom(atom) => self.atom(atom),
            Formula::Not(inner) => Ok(!self.satisfying(inner)?),
            Formula::And(parts) => parts
                .iter()
                .try_fold(constant(true), |all, one| Ok(all.and(&self.satisfying(one)?))),
            Formula::Or(parts) => parts
                .iter()
                .try_fold(constant(false), |all, one| Ok(all.or(&self.satisfying(one)?))),
        }
    }

    fn atom(&mut self, atom: &SetAtom) -> Result<Region, Stop> {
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
                self.select(|graph, node, _| Ok(graph.successors(node).is_empty()))
            }
            SetAtom::Named(NamedSet::Consensus(output)) => Ok(!self.dissenting(*output)?),
            SetAtom::Named(NamedSet::Stable(output)) => self.stable(*output),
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
