//! Concrete runs into a set.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::walk::Walk;
use crate::analysis::effort;
use crate::analysis::space::{Space, counter};
use crate::budget::{Budget, Stop, cost};
use crate::explicit::RuleIndex;
use crate::protocol::{Configuration, Direction, Protocol, RuleId, Run, Step};
use crate::sets::{Engine, first_member};

/// A run from `from` into `target`. `leading` is pre\* of the target, at least ahead of `from`.
pub fn path<E: Engine>(
    space: &mut Space<'_, E>,
    from: &Configuration,
    target: &E::Set,
    leading: &E::Set,
) -> Result<Option<Run>, Stop> {
    path_along(space, Direction::Forward, from, target, leading)
}

/// The same in either direction. Backwards, the run's steps undo their rules, and `leading` is
/// post\* of the target.
pub fn path_along<E: Engine>(
    space: &mut Space<'_, E>,
    direction: Direction,
    from: &Configuration,
    target: &E::Set,
    leading: &E::Set,
) -> Result<Option<Run>, Stop> {
    let reversed = (direction == Direction::Backward).then(|| {
        let rules = space.protocol.rules.iter().map(|rule| rule.along(direction).into_owned());
        let states = space.protocol.states.clone();
        Protocol { states, rules: rules.collect(), ..Protocol::default() }
    });
    match greedy_path(space, reversed.as_ref().unwrap_or(space.protocol), from, target, leading)? {
        Some(run) => Ok(Some(run)),
        None => layered_path(space, direction, from, target, leading),
    }
}

/// A run that always takes the first step to a new place from which the target is still in reach.
/// That cannot fail if agents never return to a state; otherwise it may get stuck, and gives up.
fn greedy_path<E: Engine>(
    space: &Space<'_, E>,
    protocol: &Protocol,
    from: &Configuration,
    target: &E::Set,
    leading: &E::Set,
) -> Result<Option<Run>, Stop> {
    let (rules, mut meter) = (RuleIndex::new(protocol), space.budget().meter());
    // Firing a rule as often as it can would then lead ever further away.
    if rules.can_grow {
        return Ok(None);
    }
    let most_steps =
        from.agents().saturating_mul(protocol.states.len() as u64).min(effort::GREEDY_STEPS);
    let (mut run, mut at) = (Run::new(from.clone()), from.clone());
    let mut visited = FxHashSet::from_iter([FxBuildHasher.hash_one(from)]);
    let mut enabled = Vec::new();
    'steps: for _ in 0..=most_steps {
        if space.contains(target, &at) {
            return Ok(Some(run));
        }
        rules.enabled(&at, at.occupied().map(|(state, _)| state), &mut enabled, &mut meter)?;
        for &id in &enabled {
            let most = protocol.rule(id).most_firings(&at);
            for times in
                std::iter::successors(Some(most), |&times| (times > 1).then_some(times / 2))
            {
                meter.spend(1 + cost::computing(protocol.states.len()))?;
                let mut next = at.clone();
                if protocol.rule(id).fire(&mut next, times)
                    && space.contains(leading, &next)
                    && visited.insert(FxBuildHasher.hash_one(&next))
                {
                    run.push(id, times);
                    at = next;
                    continue 'steps;
                }
            }
        }
        break;
    }
    Ok(None)
}

/// A run that is found whenever there is one. It fires the rules in turn from the start, keeping
/// each set, until one meets the target, and then goes back through the sets.
pub fn layered_path<E: Engine>(
    space: &mut Space<'_, E>,
    direction: Direction,
    from: &Configuration,
    target: &E::Set,
    leading: &E::Set,
) -> Result<Option<Run>, Stop> {
    // The moves leave out the rules that a pruned space knows never to fire.
    let rules = if space.is_immediate_observation() {
        space.moves(direction).into_iter().map(|(rule, _)| rule).collect()
    } else {
        space.firing_rules()
    };
    let states: Vec<_> = space.protocol.state_ids().map(counter).collect();
    let mut layers: Vec<(RuleId, E::Set)> = Vec::new();
    let mut reached = space.single(from)?;
    let mut turns = rules.iter().cycle();
    let end = 'search: loop {
        let arrived = space.engine.intersection(&reached, target)?;
        if let Some(end) = first_member(&mut space.engine, &arrived, &states)? {
            break space.configuration(end);
        }
        for &rule in turns.by_ref().take(rules.len()) {
            let fired = space.fire(rule, direction, &reached)?;
            let fired = space.engine.intersection(&fired, leading)?;
            if !space.engine.is_subset(&fired, &reached)? {
                layers.push((rule, std::mem::replace(&mut reached, fired)));
                continue 'search;
            }
        }
        return Ok(None);
    };
    let (mut at, mut steps, mut meter) = (end, Vec::new(), space.budget().meter());
    for (rule, before) in layers.iter().rev() {
        let mut times = 0;
        while !space.contains(before, &at) {
            meter.tick()?;
            if !space.protocol.rule(*rule).along(direction).unfire(&mut at, 1) {
                return Ok(None);
            }
            times += 1;
        }
        steps.push(Step { rule: *rule, times });
    }
    let mut run = Run::new(from.clone());
    steps.iter().rev().for_each(|step| run.push(step.rule, step.times));
    Ok(Some(run))
}

/// Some random steps from `at`, which is left at their end. They are the same on every call.
pub fn random_steps(
    protocol: &Protocol,
    at: &mut Configuration,
    budget: &Budget,
) -> Result<Run, Stop> {
    let rules = RuleIndex::new(protocol);
    let mut walk = Walk::new(&rules, at.clone(), 0, budget);
    for _ in 0..at.agents().saturating_mul(protocol.states.len() as u64).min(effort::RANDOM_STEPS) {
        if !walk.step()? {
            break;
        }
    }
    *at = walk.at;
    Ok(walk.run)
}
