//! Finds multisets that a member of the bottom component cannot cover, and joins them into groups.
//!
//! One split on the sum of a group does the work of a split on each of its states.

use super::situation::{Situation, covers};
use crate::checker::model::Multiset;
use crate::checker::proof::{Group, Order, Run, Step};
use crate::checker::system::{C, D, System, TOUR};
use crate::checker::{Ranking, weigh};
use crate::linear::solution::{EPSILON, Solution};
use crate::linear::work::{Halt, Work};

/// How many of the pairs that a solution covers are tried as the seeds of groups.
const MOST_SEEDS: usize = 20;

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
            let covered: Vec<Forbidden> =
                forbidden().filter(|it| covers(&agents, it.need)).collect();
            if covered.is_empty() {
                continue;
            }
            let _memory = work.reserve(at.states() * at.states())?;
            work.visit(12 * self.descents.len() + at.states() * at.states() / 8)?;
            if let Some(groups) = choose_groups(at, solution, place, &covered, forbidden(), work)? {
                return Ok(Some(self.step(place, groups, forbidden())));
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

/// Groups that the solution fills at a place, and that no member of the bottom component can.
fn choose_groups<'r>(
    at: Situation,
    solution: &Solution,
    place: usize,
    covered: &[Forbidden],
    forbidden: impl Iterator<Item = Forbidden<'r>>,
    work: &mut Work,
) -> Result<Option<Vec<Group>>, Halt> {
    let pairs = Pairs::new(&at.most_agents(place), forbidden);
    let agents = |states: &[usize]| -> f64 {
        states.iter().map(|&state| solution.value(&at.system.places[place][state])).sum()
    };
    if covered.iter().any(|run| matches!(run.need, [(_, 1)])) {
        return Ok(Some(vec![Group { states: pairs.lone, agents: 1 }]));
    }
    let seeds = covered.iter().filter_map(|run| pair(run.need));
    let (of_cliques, of_sides): (Vec<_>, Vec<_>) =
        seeds.partition(|&(one, other)| pairs.is_in_clique(one, other));
    for &(one, other) in of_cliques.iter().take(MOST_SEEDS) {
        work.visit(at.states() * at.states() / 2)?;
        let states = pairs.clique(one, other);
        if agents(&states) > 1.0 + EPSILON {
            return Ok(Some(vec![Group { states, agents: 2 }]));
        }
    }
    let mut candidates = Vec::new();
    for &(one, other) in of_sides.iter().take(MOST_SEEDS) {
        work.visit(at.states() * at.states() / 2)?;
        candidates.extend([pairs.sides(one), pairs.sides(other)]);
    }
    let largest = candidates.into_iter().rev().max_by_key(|sides| sides[0].len() * sides[1].len());
    if let Some(sides) = largest {
        return Ok(Some(sides.map(|states| Group { states, agents: 1 }).to_vec()));
    }
    // A pair that is left has fractions that fit in its clique. A split on one of those does more.
    let others = covered.iter().map(|run| run.need).filter(|need| pair(need).is_none());
    let group = |&(state, agents): &(usize, i64)| Group { states: vec![state], agents };
    Ok(others.min_by_key(|need| need.len()).map(|need| need.iter().map(group).collect()))
}

/// The states of a multiset of two agents.
fn pair(multiset: &[(usize, i64)]) -> Option<(usize, usize)> {
    match *multiset {
        [(one, 1), (other, 1)] => Some((one, other)),
        [(both, 2)] => Some((both, both)),
        _ => None,
    }
}

/// Which two agents cannot be at a place together, among the states that may have any.
struct Pairs {
    states: usize,
    is_forbidden: Vec<bool>,
    /// The states in which even one agent cannot be.
    lone: Vec<usize>,
}

impl Pairs {
    fn new<'r>(most_agents: &[i64], forbidden: impl Iterator<Item = Forbidden<'r>>) -> Self {
        let states = most_agents.len();
        let (mut is_forbidden, mut lone) = (vec![false; states * states], Vec::new());
        for run in forbidden.filter(|run| run.need.iter().all(|it| most_agents[it.0] > 0)) {
            if let Some((one, other)) = pair(run.need) {
                is_forbidden[one * states + other] = true;
                is_forbidden[other * states + one] = true;
            } else if let [(state, 1)] = run.need {
                lone.push(*state);
            }
        }
        lone.sort_unstable();
        lone.dedup();
        Self { states, is_forbidden, lone }
    }

    fn has(&self, one: usize, other: usize) -> bool {
        self.is_forbidden[one * self.states + other]
    }

    /// Whether two states hold at most one agent together.
    fn is_in_clique(&self, one: usize, other: usize) -> bool {
        self.has(one, other) && self.has(one, one) && self.has(other, other)
    }

    /// States that hold at most one agent together, among them these two.
    fn clique(&self, one: usize, other: usize) -> Vec<usize> {
        let mut clique = if one == other { vec![one] } else { vec![one, other] };
        for state in (0..self.states).filter(|&state| state != one && state != other) {
            if self.has(state, state) && clique.iter().all(|&member| self.has(state, member)) {
                clique.push(state);
            }
        }
        clique.sort_unstable();
        clique
    }

    /// Two groups of which one is empty: the states that exclude this one, and all that they exclude.
    fn sides(&self, state: usize) -> [Vec<usize>; 2] {
        let others: Vec<usize> = (0..self.states)
            .filter(|&other| self.has(state, other) && !self.is_in_clique(state, other))
            .collect();
        let is_alike = |&candidate: &usize| {
            others.iter().all(|&other| other != candidate && self.has(candidate, other))
        };
        [(0..self.states).filter(is_alike).collect(), others]
    }
}
