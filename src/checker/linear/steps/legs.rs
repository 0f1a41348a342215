//! The steps that hold of every leg, because it is a run and not only a solution of its equation.

use std::collections::BTreeSet;

use super::Alternatives;
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::linear::form::{Condition, Form};
use crate::checker::linear::proof::Way;
use crate::checker::linear::system::System;
use crate::checker::model::Multiset;
use crate::checker::net::{require_multiset, weigh};
use crate::checker::numbers::add;

/// The place at which a way begins, and each rule's two sides in the way's direction.
fn follow<'s>(
    system: &'s System,
    way: Way,
) -> Result<(usize, impl Iterator<Item = (&'s Multiset, &'s Multiset)>), Fault> {
    let leg = item(&system.legs, way.leg)?;
    let sides = system.net.protocol.rules.iter().map(move |rule| match way.backwards {
        false => (&rule.left, &rule.right),
        true => (&rule.right, &rule.left),
    });
    Ok((if way.backwards { way.leg + 1 } else { leg.from }, sides))
}

/// A state begins above its positive cap; or a *filling* rule fires or a state with a cap of 0
/// begins with an agent; or no *needy* rule fires.
///
/// A rule is needy if it needs more agents in some state than the cap, and filling if it is not
/// needy and adds to a state that has a cap. Suppose that all states begin within their caps, and
/// no filling rule fires. Then they stay within them until the first needy rule fires, which
/// therefore is not enabled. With caps of 0, the states are a siphon, or backwards a trap.
pub fn scarce(system: &System, way: Way, caps: &[(usize, i64)]) -> Alternatives {
    require(caps.iter().all(|&(_, cap)| cap >= 0), Fault::Malformed)?;
    let cap_of = system.net.by_state(caps)?;
    let (first, sides) = follow(system, way)?;
    let (mut needy, mut filling) = (Vec::new(), Vec::new());
    for (rule, (before, _)) in sides.enumerate() {
        let fills = |&(state, gain): &(usize, i64)| {
            cap_of[state].is_some() && if way.backwards { gain < 0 } else { gain > 0 }
        };
        if before.iter().any(|&(state, agents)| cap_of[state].is_some_and(|cap| agents > cap)) {
            needy.push(rule);
        } else if system.net.effects[rule].iter().any(fills) {
            filling.push(rule);
        }
    }
    let mut alternatives = Vec::new();
    for &(state, cap) in caps.iter().filter(|&&(_, cap)| cap > 0) {
        alternatives.push(system.places[first][state].at_least(add(cap, 1)?)?);
    }
    let empty = caps.iter().filter(|&&(_, cap)| cap == 0).map(|&(state, _)| (state, 1));
    let (agents, filled) = (system.weight_at(first, empty)?, system.firings(way.leg, filling));
    alternatives.push(Form::sum([(1, &agents), (1, &filled)], 0)?.at_least(1)?);
    alternatives.push(system.firings(way.leg, needy).at_most(0)?);
    Ok(alternatives)
}

/// A *raising* rule fires; or the way begins with the weight `bound` or more; or no *needy* rule
/// fires.
///
/// A rule is needy if the agents that it needs weigh `bound` or more, and raising if it is not
/// needy and adds weight. Suppose that the way begins lighter, and no raising rule fires. Then it
/// stays lighter until the first needy rule fires. No weight is negative, so every part of that
/// configuration is lighter too, and the rule is not enabled.
pub fn potential(system: &System, way: Way, weights: &[(usize, i64)], bound: i64) -> Alternatives {
    require(weights.iter().all(|&(_, weight)| weight >= 0), Fault::Malformed)?;
    let weight_of = system.net.weights(weights)?;
    let (first, sides) = follow(system, way)?;
    let (mut needy, mut raising) = (Vec::new(), Vec::new());
    for (rule, (before, after)) in sides.enumerate() {
        let needed = weigh(&weight_of, before)?;
        if needed >= bound {
            needy.push(rule);
        } else if weigh(&weight_of, after)? > needed {
            raising.push(rule);
        }
    }
    Ok(vec![
        system.firings(way.leg, raising).at_least(1)?,
        system.weight_at(first, weights.iter().copied())?.at_least(bound)?,
        system.firings(way.leg, needy).at_most(0)?,
    ])
}

/// The leg does not begin in the first configuration; or it ends in one of them, and fires only
/// rules that one of them enables.
///
/// Every rule that is enabled in one of them leads to another, so a run never leaves them.
pub fn enumeration(
    system: &System,
    leg: usize,
    configurations: &[Multiset],
    watch: &mut Watch,
) -> Alternatives {
    let (net, from) = (system.net, item(&system.legs, leg)?.from);
    let listed: BTreeSet<&Multiset> = configurations.iter().collect();
    let mut is_enabled = vec![false; net.effects.len()];
    let mut endings = Vec::new();
    for configuration in configurations {
        watch.visit(net.size / 2)?;
        watch.hold(net.protocol.states + 8 * configuration.len())?;
        require_multiset(configuration, net.protocol.states)?;
        for rule in net.enabled(configuration, watch)? {
            watch.visit(16 + 4 * configuration.len())?;
            require(listed.contains(&net.fire(rule, 1, configuration)?), Fault::NotClosed)?;
            is_enabled[rule] = true;
        }
        endings.push(Condition::All(is_exactly(system, leg + 1, configuration)?));
    }
    let beginning = is_exactly(system, from, item(configurations, 0)?)?;
    let mut alternatives = beginning.iter().map(Condition::opposite).collect::<Alternatives>()?;
    let unfired = system.firings(leg, (0..is_enabled.len()).filter(|&rule| !is_enabled[rule]));
    alternatives.push(Condition::All(vec![unfired.at_most(0)?, Condition::any(endings)]));
    Ok(alternatives)
}

/// Inequalities which say that a place is this configuration: it has no more agents in all, and
/// as many in each state.
fn is_exactly(system: &System, place: usize, configuration: &Multiset) -> Alternatives {
    let agents = configuration.iter().try_fold(0, |sum, &(_, agents)| add(sum, agents))?;
    let all = (0..system.net.protocol.states).map(|state| (state, 1));
    let mut inequalities = vec![system.weight_at(place, all)?.at_most(agents)?];
    for &(state, agents) in configuration {
        inequalities.push(system.places[place][state].at_least(agents)?);
    }
    Ok(inequalities)
}
