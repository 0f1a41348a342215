//! The steps that rely on a bottom component. `goal.rs` says what C, D and the tour are.

use super::Alternatives;
use crate::checker::fault::{Fault, Watch, require};
use crate::checker::linear::form::{Condition, Fact};
use crate::checker::linear::proof::{Group, Run};
use crate::checker::linear::system::{C, D, System, TOUR};
use crate::checker::model::Multiset;
use crate::checker::net::weigh;
use crate::checker::numbers::{add, multiply, subtract};
use crate::checker::order::Ranking;

/// The tour fires a rule that raises the weights, or none that lowers them.
///
/// After any firing in a bottom component, some run leads back. If the firing lowered the weight,
/// then a rule of that run raises it. That rule is enabled at a member, so the tour fires it.
pub fn dead(system: &System, weights: &[(usize, i64)]) -> Alternatives {
    require(system.has_bottom, Fault::NoBottomComponent)?;
    let weights = system.net.weights(weights)?;
    let (mut raising, mut lowering) = (Vec::new(), Vec::new());
    for (rule, effect) in system.net.effects.iter().enumerate() {
        match weigh(&weights, effect)? {
            1.. => raising.push(rule),
            0 => {}
            ..0 => lowering.push(rule),
        }
    }
    Ok(vec![system.firings(TOUR, raising).at_least(1)?, system.firings(TOUR, lowering).at_most(0)?])
}

/// The tour fires the last rule of a `disabled` run, or the place does not fill one of the groups.
///
/// Suppose that it fills them all. Pick from each group as many agents as it asks for. That
/// multiset is the need of one of the runs, so this run can fire, and it stays in the component.
/// It is not one of the `lesser` runs, since the place is then C, and no member is less than C. So
/// it is a `disabled` one, whose last rule is enabled at a member and thus fired by the tour.
pub fn exclusion(
    system: &System,
    ranking: &Ranking,
    place: usize,
    groups: &[Group],
    [disabled, lesser]: [&[Run]; 2],
    watch: &mut Watch,
) -> Alternatives {
    require(system.has_bottom, Fault::NoBottomComponent)?;
    require(place == C || place == D && lesser.is_empty(), Fault::Malformed)?;
    let (mut needs, mut last_rules) = (Vec::new(), Vec::new());
    for run in disabled {
        let (need, _) = system.net.need_and_effect(run, watch)?;
        watch.hold(need.len())?;
        needs.push(need);
        last_rules.push(*run.last().ok_or(Fault::Malformed)?);
    }
    for run in lesser {
        let (need, effect) = system.net.need_and_effect(run, watch)?;
        require(ranking.is_lowered_by(&effect)?, Fault::NotLesser)?;
        watch.hold(need.len())?;
        needs.push(need);
    }
    require_every_pick(system, groups, needs, watch)?;
    let mut alternatives = vec![system.firings(TOUR, last_rules).at_least(1)?];
    for group in groups {
        let agents = system.weight_at(place, group.states.iter().map(|&state| (state, 1)))?;
        alternatives.push(agents.at_most(group.agents - 1)?);
    }
    Ok(alternatives)
}

/// Fails unless the groups are disjoint, and every way to pick their agents is among the needs.
/// That is so if each need is such a pick, and there are as many different needs as picks.
fn require_every_pick(
    system: &System,
    groups: &[Group],
    mut needs: Vec<Multiset>,
    watch: &mut Watch,
) -> Result<(), Fault> {
    let mut members = Vec::new();
    let mut picks = 1;
    for (group, number) in groups.iter().zip(0..) {
        require(group.agents > 0 && !group.states.is_empty(), Fault::Malformed)?;
        members.extend(group.states.iter().map(|&state| (state, number)));
        // There are (k + 1)/1 · (k + 2)/2 · … · (k + s − 1)/(s − 1) multisets of k agents in s states.
        // Each partial product is a binomial coefficient, so no division leaves a rest.
        for (_, step) in group.states[1..].iter().zip(1..) {
            picks = multiply(picks, add(group.agents, step)?)? / step;
        }
    }
    watch.visit(system.net.protocol.states + members.len())?;
    let group_of = system.net.by_state(&members)?;
    for need in &needs {
        watch.visit(groups.len())?;
        let mut missing: Vec<i64> = groups.iter().map(|group| group.agents).collect();
        for &(state, agents) in need {
            let group = group_of[state].ok_or(Fault::GroupsNotCovered)? as usize;
            missing[group] = subtract(missing[group], agents)?;
        }
        require(missing.iter().all(|&agents| agents == 0), Fault::GroupsNotCovered)?;
    }
    needs.sort();
    needs.dedup();
    require(i64::try_from(needs.len()) == Ok(picks), Fault::GroupsNotCovered)
}

/// C lacks something that the run needs, or what holds throughout the component holds after it.
///
/// If the run can fire from C, it ends in a member, whose counts are those of C plus its effect.
pub fn reach(system: &System, run: &[usize], watch: &mut Watch) -> Alternatives {
    let throughout = system.throughout.as_ref().ok_or(Fault::NoBottomComponent)?;
    watch.visit(throughout.size())?;
    let (need, effect) = system.net.need_and_effect(run, watch)?;
    let mut alternatives = system.shortages(C, &need)?;
    alternatives.push(shifted(system, throughout, &system.net.weights(&effect)?)?);
    Ok(alternatives)
}

/// What a condition on C says of the member that has `gains` more agents in each state.
///
/// The input and the tour's firings are the same for every member. Quotients and the like are not,
/// so an inequality that mentions one is given up. As conditions have no negation, that only
/// weakens it.
pub fn shifted(system: &System, condition: &Condition, gains: &[i64]) -> Result<Condition, Fault> {
    let all_shifted = |parts: &[Condition]| -> Alternatives {
        parts.iter().map(|part| shifted(system, part, gains)).collect()
    };
    match condition {
        Condition::All(parts) => Ok(Condition::All(all_shifted(parts)?)),
        Condition::Fact(Fact::Disjunction(parts)) => Ok(Condition::any(all_shifted(parts)?)),
        Condition::Fact(Fact::Equation(_)) => Ok(Condition::TRUE),
        Condition::Fact(Fact::Inequality(form)) => {
            let (counts, tour) = (system.legs[0].counts, system.legs[TOUR].firings);
            let mut change = 0;
            for &(unknown, coefficient) in &form.terms {
                if (counts..counts + gains.len()).contains(&unknown) {
                    change = add(change, multiply(coefficient, gains[unknown - counts])?)?;
                } else if unknown >= system.net.protocol.variables.len()
                    && !(tour..tour + system.net.effects.len()).contains(&unknown)
                {
                    return Ok(Condition::TRUE);
                }
            }
            form.at_least(subtract(0, change)?)
        }
    }
}
