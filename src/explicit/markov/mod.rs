//! The Markov chain of one population, solved until it enters a bottom component or meets a goal.
//!
//! The probability of the start flows through the components in their order. That gives the mean
//! time in each configuration, and the probability of ending in each; all figures follow from those.

mod listing;
mod system;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Components, Graph, Node};
use crate::budget::{Budget, Meter, Progress, Stop, cost};
use crate::protocol::{Configuration, Goal, Output, Protocol, RuleId, Watch};
use system::{Equation, System};

/// What an equation costs apart from its terms: a few allocations.
const WORK_PER_EQUATION: u64 = 8;

/// What [`Chain::solve`] is doing.
#[derive(Clone, Copy, Debug)]
pub enum ChainActivity {
    Listing,
    Solving { configurations: usize },
}

/// Why a chain has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unsolved {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the population can grow without end, so its Markov chain is infinite")]
    Infinite,
}

/// How a run ends: in a consensus on some output, or `None` for in no such.
pub type Outcome = Option<Output>;

/// The exact odds and means of the runs from one start.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    /// The probability of each outcome that can come about.
    pub odds: BTreeMap<Outcome, f64>,
    /// The same without the runs that could go on from the goal, and change their outcome.
    pub settled_odds: BTreeMap<Outcome, f64>,
    /// The probability of ending at the goal.
    pub reached: f64,
    /// In interactions, or in continuous time if the chain has rates.
    pub mean_duration: f64,
    /// The mean count of each state at the end, and the mean of each watched term.
    pub mean_final: Vec<f64>,
    pub mean_watched: Vec<f64>,
    pub configurations: usize,
    /// Whether every run falls silent, unless it meets the goal before.
    pub always_falls_silent: bool,
    pub always_reaches_goal: bool,
}

impl Solution {
    pub fn odds_of(&self, outcome: Outcome) -> f64 {
        self.odds.get(&outcome).copied().unwrap_or(0.0)
    }

    /// The probability of settling on anything but this output.
    pub fn odds_against(&self, output: Output) -> f64 {
        let others = self.settled_odds.iter().filter(|&(&outcome, _)| outcome != Some(output));
        others.fold(0.0, |sum, (_, odds)| sum + odds)
    }
}

/// For each rule that is enabled and changes something, the probability that the next interaction
/// fires it, or its rate in continuous time.
pub type Rates<'a> = &'a dyn Fn(&Configuration) -> Vec<(RuleId, f64)>;

/// The runs from one start.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub protocol: &'a Protocol,
    pub start: &'a Configuration,
    pub rates: Rates<'a>,
    pub goal: Option<&'a Goal>,
    pub watches: &'a [Watch],
}

impl Chain<'_> {
    pub fn solve(
        &self,
        budget: &Budget,
        progress: &Progress<ChainActivity>,
    ) -> Result<Solution, Unsolved> {
        progress.set(ChainActivity::Listing);
        let graph = self.list(budget)?;
        progress.set(ChainActivity::Solving { configurations: graph.len() });
        let mut meter = budget.meter();
        let components = Components::new(&graph, &mut meter)?;
        let mut memory = budget.reservation();
        memory.resize(graph.len().saturating_mul(size_of::<f64>() + 2 * size_of::<&[Node]>()))?;

        let (bottoms, others): (Vec<_>, Vec<_>) =
            components.iter().partition(|members| components.is_bottom(members[0]));
        let mut flow = Flow { chain: self, graph: &graph, inflow: vec![0.0; graph.len()], meter };
        flow.inflow[graph.starts()[0].index()] = 1.0;
        let mut mean_duration = 0.0;
        for members in others.into_iter().rev() {
            mean_duration += flow.pass_through(members)?;
        }
        if !mean_duration.is_finite() {
            return Err(Stop::Overflow.into());
        }
        Ok(Solution { mean_duration, ..flow.endings(&bottoms)? })
    }

    fn is_goal(&self, at: &Configuration) -> bool {
        self.goal.is_some_and(|goal| {
            let sums = goal.sums(at);
            // Silence takes a pass over the rules, so it is worked out only where it matters.
            let [if_not, if_silent] = [false, true].map(|is_silent| goal.holds(&sums, is_silent));
            if if_not != if_silent && self.protocol.is_silent(at) { if_silent } else { if_not }
        })
    }
}

/// The probability on its way through the graph.
struct Flow<'a> {
    chain: &'a Chain<'a>,
    graph: &'a Graph,
    /// For each node, the probability that a run enters the node's component there.
    inflow: Vec<f64>,
    meter: Meter,
}

/// A step out of a component: from which of its unknowns, to where, and at what rate.
type Exit = (u32, Node, f64);

impl Flow<'_> {
    /// Takes what has come into a component on to the next ones, and returns the mean time in it.
    /// Everything that leads to it has been passed.
    fn pass_through(&mut self, members: &[Node]) -> Result<f64, Stop> {
        let mut system = System::new(members.len(), self.meter.budget())?;
        let mut unknowns = FxHashMap::default();
        for (unknown, &node) in (0..).zip(members) {
            self.meter.tick()?;
            unknowns.insert(node, unknown);
        }
        let mut exits = Vec::new();
        for &node in members {
            let known = exits.len();
            let equation = self.equation(node, &unknowns, &mut exits)?;
            system.add(equation, 2 * size_of_val(&exits[known..]))?;
        }
        let times = system.solve(&mut self.meter)?;
        for (unknown, to, rate) in exits {
            self.inflow[to.index()] += times[unknown as usize] * rate;
        }
        Ok(times.iter().sum())
    }

    fn equation(
        &mut self,
        node: Node,
        unknowns: &FxHashMap<Node, u32>,
        exits: &mut Vec<Exit>,
    ) -> Result<Equation, Stop> {
        let edges = self.graph.successors(node);
        let (occupied, protocol) = (self.graph.occupied(node).count(), self.chain.protocol);
        let tried =
            if protocol.is_reaction_network() { protocol.rules.len() } else { occupied * occupied };
        let rates = cost::computing(tried + protocol.states.len());
        self.meter.spend(WORK_PER_EQUATION + edges.len() as u64 + rates)?;
        let (mut exit, mut terms) = (0.0, Vec::new());
        for (rule, rate) in (self.chain.rates)(&self.graph.configuration(node)) {
            let edge = edges.binary_search_by_key(&rule, |edge| edge.rule);
            let to = edges[edge.expect("every enabled rule has an edge")].to;
            if let Some(&unknown) = unknowns.get(&to) {
                terms.push((unknown, rate));
            } else {
                exits.push((unknowns[&node], to, rate));
                exit += rate;
            }
        }
        Ok(Equation::new(self.inflow[node.index()], exit, terms))
    }

    /// All that follows from where the runs end.
    fn endings(&mut self, bottoms: &[&[Node]]) -> Result<Solution, Stop> {
        let Chain { protocol, watches, .. } = *self.chain;
        let mut solution = Solution {
            mean_final: vec![0.0; protocol.states.len()],
            mean_watched: vec![0.0; watches.len()],
            configurations: self.graph.len(),
            always_falls_silent: bottoms.iter().all(|members| members.len() == 1),
            always_reaches_goal: true,
            ..Solution::default()
        };
        let mut whole = 0.0;
        for members in bottoms {
            let outcome = self.outcome(members)?;
            for node in *members {
                let (at, chance) = (self.graph.configuration(*node), self.inflow[node.index()]);
                let is_goal = self.chain.is_goal(&at);
                let rules = if is_goal { protocol.rules.len() } else { 0 };
                self.meter.spend(1 + cost::computing(protocol.states.len() + rules))?;
                whole += chance;
                *solution.odds.entry(outcome).or_default() += chance;
                if !is_goal || protocol.is_silent(&at) {
                    *solution.settled_odds.entry(outcome).or_default() += chance;
                }
                solution.always_reaches_goal &= is_goal;
                solution.reached += if is_goal { chance } else { 0.0 };
                for (state, count) in at.occupied() {
                    solution.mean_final[state.index()] += chance * count as f64;
                }
                for (mean, watch) in solution.mean_watched.iter_mut().zip(watches) {
                    *mean += chance * watch.value(&at) as f64;
                }
            }
        }
        // The whole is 1 up to rounding. Dividing by it makes what is certain exactly 1.
        let Solution { odds, settled_odds, reached, mean_final, mean_watched, .. } = &mut solution;
        let chances = odds.values_mut().chain(settled_odds.values_mut()).chain([reached]);
        chances.chain(mean_final).chain(mean_watched).for_each(|figure| *figure /= whole);
        if whole.is_normal() { Ok(solution) } else { Err(Stop::Overflow) }
    }

    /// The consensus that all configurations of a bottom component have, if they do.
    fn outcome(&mut self, bottom: &[Node]) -> Result<Outcome, Stop> {
        let protocol = self.chain.protocol;
        self.meter.spend(bottom.len() as u64 * (1 + cost::copying(protocol.states.len())))?;
        let mut each = bottom.iter().map(|&it| protocol.consensus(&self.graph.configuration(it)));
        let first = each.next().flatten();
        Ok(first.filter(|_| each.all(|consensus| consensus == first)))
    }
}
