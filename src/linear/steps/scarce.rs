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
    pub fn new(
        at: Situation,
        way: Way,
        mut agents: Vec<i64>,
        rules: &[usize],
        work: &mut Work,
    ) -> Result<Self, Stop> {
        const NONE: usize = usize::MAX;
        // Each blocked rule waits at one state that it lacks, in a linked list of positions.
        let (mut first, mut next) = (vec![NONE; agents.len()], vec![NONE; rules.len()]);
        let mut pending: Vec<usize> = (0..rules.len()).rev().collect();
        let mut is_blocked = vec![true; rules.len()];
        let mut visits = 0;
        while let Some(position) = pending.pop() {
            visits += 1;
            let need = at.need(way, rules[position]);
            if let Some(&(state, _)) = need.iter().find(|&&(state, needed)| agents[state] < needed)
            {
                next[position] = std::mem::replace(&mut first[state], position);
                continue;
            }
            is_blocked[position] = false;
            for (state, _) in at.effect(way, rules[position]).filter(|&(_, gain)| gain > 0) {
                agents[state] = UNBOUNDED;
                let mut waiting = std::mem::replace(&mut first[state], NONE);
                while waiting != NONE {
                    pending.push(waiting);
                    waiting = next[waiting];
                }
            }
        }
        work.visit(agents.len() + 5 * visits)?;
        let blocked = rules.iter().zip(is_blocked).filter(|(_, is_blocked)| *is_blocked);
        Ok(Self { blocked: blocked.map(|(&rule, _)| rule).collect(), agents })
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

    fn blocks_any(&self, rules: &[usize]) -> bool {
        rules.iter().any(|rule| self.blocked.binary_search(rule).is_ok())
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
                let smaller = Self::new(at, way, agents, &self.blocked, work)?;
                if smaller.blocks_any(fired) {
                    self = smaller;
                }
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
pub fn against(
    at: Situation,
    solution: &Solution,
    kind: Scarcity,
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
        let mut blockage = Blockage::new(at, way, agents.clone(), &fired, work)?;
        if kind != Scarcity::Unfilled && blockage.blocks_any(&fired) {
            blockage = Blockage::new(at, way, agents, &at.allowed(way.leg), work)?;
        }
        if blockage.blocks_any(&fired) {
            let caps = blockage.shrink(at, way, &fired, work)?.caps(at, way);
            // Fractions that were rounded down may add up to an agent.
            let empty = caps.iter().filter(|&&(_, cap)| cap == 0);
            if empty.map(|&(state, _)| solution.value(&first[state])).sum::<f64>() < 1.0 - EPSILON {
                return Ok(Some(Step::Scarce { way, caps }));
            }
        }
    }
    Ok(None)
}
