//! Finds runs that cannot fire from a member of the bottom component, though a solution lets them.

use super::groups::Pairs;
use super::situation::{Situation, covers};
use crate::checker::model::Multiset;
use crate::checker::proof::{Group, Order, Run, Step};
use crate::checker::system::{C, D, System, TOUR};
use crate::checker::{Ranking, weigh};
use crate::linear::case::UNBOUNDED;
use crate::linear::solution::Solution;
use crate::linear::work::{Halt, Work};

/// What a run does to the order of configurations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Descent {
    /// It leads to something lighter.
    ByWeight,
    /// It leads to something as heavy, but preferred.
    ByPreference,
    None,
}

/// The runs that are known: each rule on its own, and then those that have been learnt.
pub struct Runs<'s> {
    system: &'s System<'s>,
    pub ranking: Ranking,
    pub weights: Vec<i64>,
    descents: Vec<Descent>,
    learnt: Vec<(Run, Multiset)>,
}

/// A known run that cannot fire from a place.
#[derive(Clone, Copy)]
struct Forbidden<'r> {
    number: usize,
    need: &'r [(usize, i64)],
    /// Whether that is because the tour lacks its last rule. Else it leads to something less.
    is_disabled: bool,
}

impl<'s> Runs<'s> {
    pub fn new(system: &'s System<'s>, order: &Order, work: &mut Work) -> Result<Self, Halt> {
        work.visit(2 * system.net.size)?;
        let mut runs = Self {
            system,
            ranking: Ranking::new(system.net, order)?,
            weights: system.net.weights(&order.weights)?,
            descents: Vec::new(),
            learnt: Vec::new(),
        };
        let descents = system.net.effects.iter().map(|effect| runs.descent(effect));
        runs.descents = descents.collect::<Result<_, _>>()?;
        Ok(runs)
    }

    fn descent(&self, effect: &[(usize, i64)]) -> Result<Descent, Halt> {
        Ok(match self.ranking.is_lowered_by(effect)? {
            true if weigh(&self.weights, effect)? < 0 => Descent::ByWeight,
            true => Descent::ByPreference,
            false => Descent::None,
        })
    }

    pub fn learn(&mut self, run: Run, work: &mut Work) -> Result<(), Halt> {
        let mut memory = work.reserve(0)?;
        let (need, effect) =
            work.watch(&mut memory, |it| self.system.net.need_and_effect(&run, it))?;
        self.descents.push(self.descent(&effect)?);
        self.learnt.push((run, need));
        Ok(())
    }

    fn run(&self, number: usize) -> Run {
        let learnt = number.checked_sub(self.system.net.effects.len());
        learnt.map_or_else(|| vec![number], |learnt| self.learnt[learnt].0.clone())
    }

    /// The runs that cannot fire from a place, among which those that lead down in at least this way.
    fn forbidden(
        &self,
        at: Situation,
        place: usize,
        weakest: Descent,
    ) -> impl Iterator<Item = Forbidden<'_>> {
        let rules = self.system.net.protocol.rules.iter().map(|rule| &rule.left).enumerate();
        let learnt = self.learnt.iter().map(|(run, need)| (run[run.len() - 1], need));
        rules.chain(learnt).enumerate().filter_map(move |(number, (last, need))| {
            let is_disabled = !at.allows(TOUR, last);
            let is_lesser = place == C && self.descents[number] <= weakest;
            (is_disabled || is_lesser).then_some(Forbidden { number, need, is_disabled })
        })
    }

    /// A step that rules the solution out, since C or D has the agents for a run that cannot fire.
    pub fn against(
        &self,
        at: Situation,
        solution: &Solution,
        weakest: Descent,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        for place in [C, D] {
            work.visit(3 * self.descents.len())?;
            let agents = solution.rounded_up(&self.system.places[place]);
            let forbidden = || self.forbidden(at, place, weakest);
            let needs = || forbidden().map(|run| run.need);
            let covered: Vec<_> = needs().filter(|need| covers(&agents, need)).collect();
            if covered.is_empty() {
                continue;
            }
            work.visit(12 * self.descents.len())?;
            let pairs = Pairs::new(&at.most_agents(place), needs(), work)?;
            let values: Vec<f64> =
                self.system.places[place].iter().map(|it| solution.value(it)).collect();
            if let Some(groups) = pairs.groups(&values, &covered, work)? {
                return Ok(Some(self.step(place, groups, forbidden())));
            }
        }
        Ok(None)
    }

    /// A step that bounds some counts which have no bound yet, since they hold one agent at most.
    pub fn clique(&self, at: Situation, work: &mut Work) -> Result<Option<Step>, Halt> {
        for place in [C, D] {
            work.visit(3 * self.descents.len())?;
            let most_agents = at.most_agents(place);
            let forbidden = || self.forbidden(at, place, Descent::ByWeight);
            let unbounded = forbidden().find_map(|run| match *run.need {
                [(state, 2)] if most_agents[state] == UNBOUNDED => Some(state),
                _ => None,
            });
            if let Some(state) = unbounded {
                work.visit(12 * self.descents.len())?;
                let pairs = Pairs::new(&most_agents, forbidden().map(|run| run.need), work)?;
                let states = pairs.clique(state, state, work)?;
                return Ok(Some(self.step(place, vec![Group { states, agents: 2 }], forbidden())));
            }
        }
        Ok(None)
    }

    /// The step for these groups, with one run for each way to fill them.
    fn step<'r>(
        &self,
        place: usize,
        groups: Vec<Group>,
        forbidden: impl Iterator<Item = Forbidden<'r>>,
    ) -> Step {
        let mut group_of = vec![None; self.system.net.protocol.states];
        for (number, group) in groups.iter().enumerate() {
            group.states.iter().for_each(|&state| group_of[state] = Some(number));
        }
        let group_of = &group_of;
        let fills = |need: &[(usize, i64)]| {
            let within = |number| need.iter().filter(move |it| group_of[it.0] == Some(number));
            need.iter().all(|&(state, _)| group_of[state].is_some())
                && groups.iter().enumerate().all(|(number, group)| {
                    within(number).map(|&(_, agents)| agents).sum::<i64>() == group.agents
                })
        };
        let mut runs: Vec<Forbidden> = forbidden.filter(|run| fills(run.need)).collect();
        runs.sort_by_key(|run| (run.need, !run.is_disabled));
        runs.dedup_by_key(|run| run.need);
        let those = |is_disabled: bool| {
            let runs = runs.iter().filter(|run| run.is_disabled == is_disabled);
            runs.map(|run| self.run(run.number)).collect()
        };
        Step::Exclusion { place, disabled: those(true), lesser: those(false), groups }
    }
}
