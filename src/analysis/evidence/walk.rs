//! Random runs that are the same on every call.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Meter, Stop, cost};
use crate::explicit::RuleIndex;
use crate::protocol::{Configuration, Count, Protocol, RuleId, Run, StateId};

/// A walk fires no rule that would take the population beyond this, so its length cannot overflow.
const LARGEST_POPULATION: Count = 1 << 40;
/// Unless it is guided, a rule that adds agents fires this often in a row, or once for each agent
/// of the start. Nothing else may limit it.
const FIRINGS_THAT_ADD: Count = 16;

/// A random run that grows step by step. It is after endings and not after likely runs: each step
/// takes any enabled rule, and fires it many times, so that a large population gets far quickly.
pub struct Walk<'r, 'p> {
    pub run: Run,
    /// Where the run ends.
    pub at: Configuration,
    rules: &'r RuleIndex<'p>,
    /// How often each rule is still to fire before the walk goes its own way.
    guide: FxHashMap<RuleId, Count>,
    rng: ChaCha8Rng,
    enabled: Vec<RuleId>,
    meter: Meter,
}

impl<'r, 'p> Walk<'r, 'p> {
    pub fn new(rules: &'r RuleIndex<'p>, start: Configuration, seed: u64, budget: &Budget) -> Self {
        Self {
            run: Run::new(start.clone()),
            at: start,
            rules,
            guide: FxHashMap::default(),
            rng: ChaCha8Rng::seed_from_u64(seed),
            enabled: Vec::new(),
            meter: budget.meter(),
        }
    }

    /// Fires these rules so many times first, as far as they are enabled.
    pub fn guided_by(self, firings: &[(RuleId, Count)]) -> Self {
        Self { guide: firings.iter().copied().filter(|&(_, times)| times > 0).collect(), ..self }
    }

    /// Takes a step, unless the run has fallen silent.
    pub fn step(&mut self) -> Result<bool, Stop> {
        let Self { at, enabled, guide, rng, .. } = self;
        self.meter.spend(1 + cost::copying(at.0.len()))?;
        self.rules.enabled(at, at.occupied().map(|(state, _)| state), enabled, &mut self.meter)?;
        let protocol = self.rules.protocol;
        if self.rules.can_grow {
            enabled.retain(|&rule| protocol.rule(rule).firings_up_to(LARGEST_POPULATION, at) > 0);
        }
        if enabled.iter().any(|rule| guide.contains_key(rule)) {
            enabled.retain(|rule| guide.contains_key(rule));
            self.meter.spend(guide.len() as u64)?;
            if let Some(&id) = harmless(protocol, at, guide, enabled).choose(rng) {
                let times = guide.remove(&id).unwrap_or(0);
                if protocol.rule(id).fire(at, times) {
                    self.run.push(id, times);
                }
                return Ok(true);
            }
        }
        let Some(&id) = enabled.choose(rng) else { return Ok(false) };
        let (rule, wanted) = (protocol.rule(id), guide.remove(&id));
        let unguided = || match rule.gain() {
            1.. => self.run.start.agents().max(FIRINGS_THAT_ADD),
            _ => Count::MAX,
        };
        let most = rule.most_firings(at).min(rule.firings_up_to(LARGEST_POPULATION, at));
        let most = most.min(wanted.unwrap_or_else(unguided));
        let times = if rng.random_bool(0.5) { most } else { rng.random_range(1..=most) };
        guide.extend(wanted.filter(|&wanted| wanted > times).map(|wanted| (id, wanted - times)));
        if rule.fire(at, times) {
            self.run.push(id, times);
        }
        Ok(true)
    }
}

/// Those of some guided rules that can fire as often as they are to, and still leave the agents that
/// the other guided rules need.
fn harmless(
    protocol: &Protocol,
    at: &Configuration,
    guide: &FxHashMap<RuleId, Count>,
    candidates: &[RuleId],
) -> Vec<RuleId> {
    let mut rules_in_need = FxHashMap::<StateId, usize>::default();
    for (state, _) in guide.keys().flat_map(|&id| protocol.rule(id).left.iter()) {
        *rules_in_need.entry(state).or_default() += 1;
    }
    let is_harmless = |id: &RuleId| {
        let (rule, times) = (protocol.rule(*id), guide[id]);
        let empties = |(state, taken): (StateId, Count)| {
            taken.saturating_sub(rule.right.count(state)).saturating_mul(times) >= at[state]
        };
        times <= rule.most_firings(at).min(rule.firings_up_to(LARGEST_POPULATION, at))
            && !rule.left.iter().any(|needed| empties(needed) && rules_in_need[&needed.0] > 1)
    };
    candidates.iter().copied().filter(is_harmless).collect()
}
