//! The causes that lie in what can follow the end of a run.

use std::collections::BTreeSet;

use super::{Effect, Firing, NearMiss, NumberedRoute, Place, RunCause, Stuck, gain, saying};
use crate::analysis::effort;
use crate::budget::{Budget, Stop, cost};
use crate::explicit::{Explored, Graph, Node, RuleIndex};
use crate::protocol::{
    Configuration, Count, Factor, Multiset, Output, Protocol, Rule, RuleId, SetAtom, SetFormula,
    StateId,
};

/// So many rules are compared for how close they come to firing.
const MOST_NEAR_MISSES: usize = 200;

/// The configurations that the end of a run leads to, or the nearest of them if there are many.
/// Unless the run ends in a stable consensus they are a bottom component, and every fair run takes
/// each step among them again and again.
pub struct AfterRun<'a> {
    numbered: NumberedRoute<'a>,
    protocol: &'a Protocol,
    end: &'a Configuration,
    explored: Explored<'a>,
}

impl<'a> AfterRun<'a> {
    pub(super) fn of(numbered: NumberedRoute<'a>, budget: &Budget) -> Result<Self, Stop> {
        let (protocol, end) = (numbered.protocol, &numbered.route.cycle.start);
        let graph = Graph::up_to(&RuleIndex::new(protocol), end, effort::ENDING_TO_LIST, budget)?;
        Ok(Self { numbered, protocol, end, explored: Explored::of_graph(protocol, graph, budget)? })
    }

    /// What keeps the agents from agreeing on the claimed output, or without a claim on the one
    /// that they come closest to.
    pub fn why_no_consensus(&self, claimed: Option<Output>) -> Result<Option<RunCause>, Stop> {
        let (protocol, graph) = (self.protocol, &self.explored.graph);
        let Some(wanted) = claimed.or_else(|| self.likeliest_output()) else { return Ok(None) };
        let loses = |rule| gain(protocol, protocol.rule(rule), wanted) < 0;
        let agrees = |node| {
            let agents = saying(protocol, graph.occupied(node), wanted);
            agents > 0 && agents == graph.occupied(node).map(|(_, count)| count).sum::<Count>()
        };
        let breaks = |from, _, to| agrees(from) && !agrees(to);
        if let Some(cause) = self.firing(Effect::BreaksConsensus(wanted), breaks)? {
            return Ok(Some(cause));
        }
        let fired = self.fired();
        if let Some(stuck) = fired.as_ref().and_then(|fired| self.stuck(wanted, fired)) {
            return Ok(Some(RunCause::Stuck(stuck)));
        }
        // In a bottom component, what one rule gains another loses.
        let takes_back = self.firing(Effect::TakesBack(wanted), |_, rule, _| loses(rule))?;
        Ok(takes_back.or(fired.and_then(|fired| repeats(fired, Some(wanted)))))
    }

    /// What keeps the run from getting into a set, or from staying there.
    pub fn why_outside(&mut self, set: &SetFormula) -> Result<Option<RunCause>, Stop> {
        let (inside, outside) = (self.explored.satisfying(set)?, self.explored.violating(set)?);
        let leaves = self.firing(Effect::Leaves, |from, _, to| inside[from] && outside[to])?;
        let Some(fired) = self.fired().filter(|_| leaves.is_none()) else { return Ok(leaves) };
        let counted = counted_states(set);
        let matters = |id, rule: &Rule| {
            let mut states = rule.left.iter().chain(rule.right.iter()).map(|(state, _)| state);
            // A rule that adds to an empty state is of no use if it needs an agent there.
            let changes = |q| match rule.left.count(q) {
                0 => true,
                needed => takes_from(rule, q) || rule.right.count(q) > needed && self.end[q] > 0,
            };
            !fired.contains(&id) && states.any(|q| counted.contains(&q) && changes(q))
        };
        let waits = self.near_miss(matters)?.map(RunCause::Waits);
        Ok(if fired.is_empty() { waits } else { repeats(fired, None) })
    }

    /// The rule that comes closest to making a first agent with this output. The end must be a
    /// stable consensus on another, so that no such rule can fire.
    pub fn way_to_say(&self, output: Output) -> Result<Option<NearMiss>, Stop> {
        let says = |side: &Multiset| saying(self.protocol, side.iter(), output) > 0;
        self.near_miss(|_, rule| !says(&rule.left) && says(&rule.right))
    }

    /// The output of a consensus, or else that of most agents at the end.
    fn likeliest_output(&self) -> Option<Output> {
        let (protocol, graph) = (self.protocol, &self.explored.graph);
        let consensus = graph.nodes().find_map(|it| protocol.consensus(&graph.configuration(it)));
        let held: BTreeSet<_> =
            self.end.occupied().filter_map(|(q, _)| protocol.output(q)).collect();
        consensus.or(held.into_iter().max_by_key(|&it| saying(protocol, self.end.occupied(), it)))
    }

    /// All rules that can still fire, unless there are too many configurations to tell.
    fn fired(&self) -> Option<BTreeSet<RuleId>> {
        let graph = &self.explored.graph;
        let edges = graph.nodes().flat_map(|node| graph.successors(node));
        graph.is_whole().then(|| edges.map(|edge| edge.rule).collect())
    }

    /// A firing that passes a test on its two ends. One in the route's loop is preferred, since
    /// that can be played.
    fn firing(
        &self,
        effect: Effect,
        passes: impl Fn(Node, RuleId, Node) -> bool,
    ) -> Result<Option<RunCause>, Stop> {
        let (graph, route) = (&self.explored.graph, self.numbered.route);
        let mut meter = self.explored.meter.budget().meter();
        let cause = |node, rule, place| {
            Some(RunCause::Firing(Firing { rule, from: graph.configuration(node), effect, place }))
        };
        let rules = route.cycle.steps.iter().flat_map(|step| (0..step.times).map(|_| step.rule));
        let mut node = graph.starts()[0];
        for (rule, interaction) in rules.zip(route.run.interactions() + 1..) {
            meter.tick()?;
            let Some(edge) = graph.successors(node).iter().find(|it| it.rule == rule) else {
                break;
            };
            if passes(node, rule, edge.to) {
                return Ok(cause(node, rule, Some(Place { route: self.numbered.at, interaction })));
            }
            node = edge.to;
        }
        for node in graph.nodes() {
            let edges = graph.successors(node);
            meter.spend(1 + cost::following(edges.len()))?;
            if let Some(edge) = edges.iter().find(|edge| passes(node, edge.rule, edge.to)) {
                return Ok(cause(node, edge.rule, None));
            }
        }
        Ok(None)
    }

    /// Agents with another output than the wanted one, in a state that none of these rules empties.
    fn stuck(&self, wanted: Output, fired: &BTreeSet<RuleId>) -> Option<Stuck> {
        let (protocol, graph) = (self.protocol, &self.explored.graph);
        let is_wanted = |state| protocol.output(state) == Some(wanted);
        let stays = |state| !fired.iter().any(|&rule| takes_from(protocol.rule(rule), state));
        let (state, agents) = self.end.occupied().find(|&(q, _)| !is_wanted(q) && stays(q))?;
        let others = graph.nodes().flat_map(|node| graph.occupied(node));
        let company: BTreeSet<_> =
            others.filter(|&(q, count)| q != state || count > 1).map(|(q, _)| q).collect();
        let mut partners: Vec<_> = company.iter().copied().filter(|&q| is_wanted(q)).collect();
        if partners.is_empty() {
            partners.extend(company.iter().filter(|&&q| q != state));
        }
        let converting = protocol.rules_by_id().filter(|(_, it)| gain(protocol, it, wanted) > 0);
        let alike = converting.filter_map(|(id, rule)| {
            let (distance, partner) = likeness(rule, state, &partners)?;
            Some((distance, id, partner))
        });
        let nearest = alike.min();
        Some(Stuck {
            state,
            agents,
            partner: nearest.map(|(.., partner)| partner).or(partners.first().copied())?,
            nearest: nearest.map(|(_, rule, _)| rule),
            company: company.into_iter().collect(),
        })
    }

    /// Among the rules that pass a test, one that lacks the fewest agents somewhere after the end.
    fn near_miss(&self, passes: impl Fn(RuleId, &Rule) -> bool) -> Result<Option<NearMiss>, Stop> {
        let graph = &self.explored.graph;
        let mut meter = self.explored.meter.budget().meter();
        let rules = self.protocol.rules_by_id().filter(|&(id, rule)| passes(id, rule));
        let mut rules: Vec<_> = rules.collect();
        rules.sort_by_cached_key(|(_, rule)| lacking(rule, self.end));
        rules.truncate(MOST_NEAR_MISSES);
        let mut best = None;
        for node in graph.nodes() {
            meter.spend(cost::copying(self.end.0.len()) + cost::scanning(rules.len()))?;
            let at = graph.configuration(node);
            let each = rules.iter().map(|&(id, rule)| (lacking(rule, &at), id, node));
            best = each.chain(best).min();
        }
        Ok(best.map(|(_, rule, node)| NearMiss {
            rule,
            closest: graph.is_whole().then(|| graph.configuration(node)),
        }))
    }
}

fn repeats(fired: BTreeSet<RuleId>, output: Option<Output>) -> Option<RunCause> {
    (!fired.is_empty()).then(|| RunCause::Repeats(fired.into_iter().collect(), output))
}

/// The states whose counts a formula adds up.
fn counted_states(set: &SetFormula) -> BTreeSet<StateId> {
    let comparisons = set.atoms().into_iter().filter_map(|atom| match atom {
        SetAtom::Counts(comparison) => Some(comparison),
        _ => None,
    });
    let multiples = comparisons.flat_map(|it| it.left.multiples.iter().chain(&it.right.multiples));
    let states = multiples.filter_map(|(_, factor)| match factor {
        Factor::Variable(state) => Some(*state),
        _ => None,
    });
    states.collect()
}

fn takes_from(rule: &Rule, state: StateId) -> bool {
    rule.left.count(state) > rule.right.count(state)
}

/// How many more agents a rule needs than there are, and how many of those it would move. A rule
/// that lacks only someone to observe is the closer to firing.
fn lacking(rule: &Rule, at: &Configuration) -> (Count, Count) {
    let each = || rule.left.iter().map(|(state, needed)| (state, needed.saturating_sub(at[state])));
    let moved = each().filter(|&(state, _)| takes_from(rule, state));
    (each().map(|(_, count)| count).sum(), moved.map(|(_, count)| count).sum())
}

/// How far a rule is from one that moves `stuck` when it meets a partner, and which partner that is.
/// The two must differ in one state. States that the file lists side by side count as close, since
/// a range that is one too short is the commonest slip.
fn likeness(rule: &Rule, stuck: StateId, partners: &[StateId]) -> Option<(usize, StateId)> {
    let (first, last) = (rule.left.iter().next()?.0, rule.left.iter().last()?.0);
    let distance = |a: StateId, b: StateId| a.index().abs_diff(b.index());
    let orders = [(first, last), (last, first)].into_iter();
    let orders = orders.filter(|&(moved, _)| rule.left.agents() == 2 && takes_from(rule, moved));
    let alike = orders.filter_map(|(moved, met)| {
        if moved == stuck {
            partners.iter().map(|&partner| (distance(met, partner), partner)).min()
        } else {
            partners.binary_search(&met).is_ok().then(|| (distance(moved, stuck), met))
        }
    });
    alike.min()
}
