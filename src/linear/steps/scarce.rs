//! Finds states that have too few agents for some rules, and that nothing fills first.

use super::situation::{Situation, covers};
use crate::budget::Stop;
use crate::checker::proof::{Step, Way};
use crate::checker::system::START;
use crate::linear::case::UNBOUNDED;
use crate::linear::solution::{EPSILON, Rounding, Solution};
use crate::linear::work::Work;

/// The rules that can never fire, if every state that another rule adds to counts as full.
pub struct Blockage {
    pub blocked: Vec<usize>,
    /// The agents of each state. Those that are not `UNBOUNDED` are what blocks the rules.
    agents: Vec<i64>,
}

impl Blockage {
    /// Those of the ascending `rules` that are blocked, when a way begins with so many agents.
    pub fn new(
        at: Situation,
        way: Way,
        agents: Vec<i64>,
        rules: &[usize],
        work: &mut Work,
    ) -> Result<Self, Stop> {
        Self::until(at, way, agents, rules, |_| false, work)
    }

    /// Like `new`, but `is_enough` is told of each rule that can fire, and may end the search early.
    fn until(
        at: Situation,
        way: Way,
        mut agents: Vec<i64>,
        rules: &[usize],
        mut is_enough: impl FnMut(usize) -> bool,
        work: &mut Work,
    ) -> Result<Self, Stop> {
        // Each blocked rule waits at one state that it lacks.
        let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); agents.len()];
        let (mut unseen, mut woken) = (rules.iter().copied(), Vec::new());
        work.visit(2 * agents.len())?;
        while let Some(rule) = woken.pop().or_else(|| unseen.next()) {
            work.spend(1)?;
            let need = at.need(way, rule);
            if let Some(&(state, _)) = need.iter().find(|&&(state, needed)| agents[state] < needed)
            {
                waiting[state].push(rule);
                continue;
            }
            if is_enough(rule) {
                return Ok(Self { blocked: Vec::new(), agents });
            }
            for (state, _) in at.effect(way, rule).filter(|&(_, gain)| gain > 0) {
                agents[state] = UNBOUNDED;
                woken.append(&mut waiting[state]);
            }
        }
        let mut blocked = waiting.concat();
        work.visit(4 * blocked.len())?;
        blocked.sort_unstable();
        Ok(Self { blocked, agents })
    }

    /// Caps that block all these rules. A positive cap costs a case, so it is a last resort.
    pub fn caps(&self, at: Situation, way: Way) -> Vec<(usize, i64)> {
        let mut caps = vec![UNBOUNDED; self.agents.len()];
        for &(state, _) in self.blocked.iter().flat_map(|&rule| at.need(way, rule)) {
            if self.agents[state] == 0 {
                caps[state] = 0;
            }
        }
        for need in self.blocked.iter().map(|&rule| at.need(way, rule)) {
            let lacking = need.iter().find(|&&(state, needed)| self.agents[state] < needed);
            if let Some(&(state, _)) = lacking.filter(|_| covers(&caps, need)) {
                caps[state] = self.agents[state];
            }
        }
        caps.into_iter().enumerate().filter(|&(_, cap)| cap != UNBOUNDED).collect()
    }

    /// Those of the rules that are blocked.
    fn among(&self, rules: &[usize]) -> Vec<usize> {
        rules.iter().copied().filter(|rule| self.blocked.binary_search(rule).is_ok()).collect()
    }

    /// Like `new`, if one of the ascending `fired` rules is blocked. They must be among the `rules`.
    fn of_some(
        at: Situation,
        way: Way,
        agents: Vec<i64>,
        rules: &[usize],
        fired: &[usize],
        work: &mut Work,
    ) -> Result<Option<Self>, Stop> {
        let mut left = fired.len();
        let all_can_fire = |rule| {
            left -= usize::from(fired.binary_search(&rule).is_ok());
            left == 0
        };
        let blockage = Self::until(at, way, agents, rules, all_can_fire, work)?;
        Ok((left > 0).then_some(blockage))
    }

    /// Gives up as many caps as it can while one of the `fired` rules stays blocked.
    fn shrink(
        mut self,
        at: Situation,
        way: Way,
        fired: &[usize],
        work: &mut Work,
    ) -> Result<Self, Stop> {
        let mut caps = self.caps(at, way);
        self.agents.fill(UNBOUNDED);
        caps.iter().for_each(|&(state, cap)| self.agents[state] = cap);
        caps.sort_by_key(|&(_, cap)| std::cmp::Reverse(cap));
        for (state, _) in caps {
            if self.agents[state] != UNBOUNDED {
                let mut agents = self.agents.clone();
                agents[state] = UNBOUNDED;
                let fired = self.among(fired);
                self = Self::of_some(at, way, agents, &self.blocked, &fired, work)?.unwrap_or(self);
            }
        }
        Ok(self)
    }
}

/// A step for all the rules that the bounds of the case already keep from firing.
pub fn by_bounds(at: Situation, work: &mut Work) -> Result<Option<Step>, Stop> {
    for way in at.ways() {
        let agents = at.most_agents(at.first_place(way));
        work.visit(at.system.net.effects.len() + 2 * agents.len())?;
        if agents.iter().all(|&most| most == UNBOUNDED) {
            continue;
        }
        let blockage = Blockage::new(at, way, agents, &at.allowed(way.leg), work)?;
        if !blockage.blocked.is_empty() {
            return Ok(Some(Step::Scarce { way, caps: blockage.caps(at, way) }));
        }
    }
    Ok(None)
}

/// The kinds of scarce states, from those that settle most to those that settle least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scarcity {
    /// Like `Lasting`, where fractions of agents count as none.
    Fractional,
    /// No rule that the case allows can fill them first. They are a true siphon or trap.
    Lasting,
    /// Like `Lasting`, at the start. Most often, another input simply fills them.
    OfInput,
    /// No rule that the solution fires fills them first.
    Unfilled,
}

/// A step that rules the solution out, since it fires a rule for which it never has the agents.
///
/// Few scarce states make a step that is hard to escape, but block few rules. So if the `latest`
/// step was about the same way, and did not do, this one takes all the scarce states.
pub fn against(
    at: Situation,
    solution: &Solution,
    kind: Scarcity,
    latest: Option<Way>,
    work: &mut Work,
) -> Result<Option<Step>, Stop> {
    let rounding = if kind == Scarcity::Fractional { Rounding::Down } else { Rounding::Up };
    let is_of_kind = |&way: &Way| {
        kind == Scarcity::Unfilled || (kind == Scarcity::OfInput) == (at.first_place(way) == START)
    };
    for way in at.ways().filter(is_of_kind) {
        work.visit(at.system.net.effects.len())?;
        let fired = at.fired(way.leg, solution);
        let first = &at.system.places[at.first_place(way)];
        let agents = solution.rounded(first, rounding);
        let mut blockage = Blockage::of_some(at, way, agents.clone(), &fired, &fired, work)?;
        if let Some(by_fired) = blockage.as_ref().filter(|_| kind != Scarcity::Unfilled) {
            let (allowed, blocked) = (at.allowed(way.leg), by_fired.among(&fired));
            blockage = Blockage::of_some(at, way, agents, &allowed, &blocked, work)?;
        }
        if let Some(blockage) = blockage {
            let is_repeated = latest == Some(way) && kind != Scarcity::Unfilled;
            let blockage =
                if is_repeated { blockage } else { blockage.shrink(at, way, &fired, work)? };
            let caps = blockage.caps(at, way);
            // Fractions that were rounded down may add up to an agent.
            let empty = caps.iter().filter(|&&(_, cap)| cap == 0);
            if empty.map(|&(state, _)| solution.value(&first[state])).sum::<f64>() < 1.0 - EPSILON {
                return Ok(Some(Step::Scarce { way, caps }));
            }
        }
    }
    Ok(None)
}
