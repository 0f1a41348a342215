//! What each step concludes, and why that is true.
//!
//! A step concludes that one of some alternatives holds. Apart from the facts that `Or` and
//! `Congruence` cite, it does not depend on the case: what it would have to assume is one more
//! alternative, which the proof has to refute like any other.

use std::collections::BTreeSet;

use super::fault::{Fault, Watch, item, require};
use super::form::{Condition, Fact, Form, add, multiply, subtract};
use super::model::Multiset;
use super::net::{Ranking, require_multiset, weigh};
use super::proof::{Group, Multipliers, Run, Step, Way};
use super::system::{C, D, System, TOUR};

type Alternatives = Result<Vec<Condition>, Fault>;

/// The alternatives of which one holds by this step, in a case with these facts.
pub fn alternatives(
    system: &System,
    ranking: &Ranking,
    facts: &[Fact],
    step: &Step,
    watch: &mut Watch,
) -> Alternatives {
    if !matches!(step, Step::Or { .. } | Step::Split(_) | Step::Exclusion { .. }) {
        watch.visit(system.net.size)?;
    }
    match step {
        Step::Or { fact } => match item(facts, *fact)? {
            Fact::Disjunction(parts) => Ok(parts.to_vec()),
            _ => Err(Fault::MisusedFact),
        },
        // Every case also gets the opposite of the alternatives before it.
        Step::Split(form) => Ok(vec![known(system, form)?.at_least(0)?, Condition::TRUE]),
        Step::Congruence { form, modulus, equations } => {
            congruence(facts, known(system, form)?, *modulus, equations, watch)
        }
        Step::Dead(weights) => dead(system, weights),
        Step::Exclusion { place, groups, disabled, lesser } => {
            exclusion(system, ranking, *place, groups, [disabled, lesser], watch)
        }
        Step::Reach(run) => reach(system, run, watch),
        Step::Scarce { way, caps } => scarce(system, *way, caps),
        Step::Potential { way, weights, bound } => potential(system, *way, weights, *bound),
        Step::Enumeration { leg, configurations } => {
            enumeration(system, *leg, configurations, watch)
        }
    }
}

/// The form, if all its unknowns exist.
fn known<'f>(system: &System, form: &'f Form) -> Result<&'f Form, Fault> {
    require(form.terms.iter().all(|&(unknown, _)| unknown < system.unknowns), Fault::NoSuchItem)?;
    Ok(form)
}

/// The form is at most 0, or at least the modulus.
///
/// A sum of multiples of equations is 0. If the form differs from it only by multiples of the
/// modulus, in each coefficient and in the constant, then its value is a multiple of the modulus.
fn congruence(
    facts: &[Fact],
    form: &Form,
    modulus: i64,
    equations: &Multipliers,
    watch: &mut Watch,
) -> Alternatives {
    require(modulus > 0, Fault::Malformed)?;
    require(equations.is_sorted_by(|one, next| one.0 < next.0), Fault::Malformed)?;
    let mut multiples = vec![(-1, form)];
    for &(fact, multiplier) in equations {
        let Fact::Equation(equation) = item(facts, fact)? else { return Err(Fault::MisusedFact) };
        watch.visit(equation.terms.len())?;
        multiples.push((multiplier, equation));
    }
    let difference = Form::sum(multiples, 0)?;
    let mut numbers = difference.terms.iter().map(|term| term.1).chain([difference.constant]);
    require(numbers.all(|number| number % modulus == 0), Fault::NotCongruent)?;
    Ok(vec![form.at_most(0)?, form.at_least(modulus)?])
}

/// The tour fires a rule that raises the weights, or none that lowers them.
///
/// After any firing in a bottom component, some run leads back. If the firing lowered the weight,
/// then a rule of that run raises it. That rule is enabled at a member, so the tour fires it.
fn dead(system: &System, weights: &[(usize, i64)]) -> Alternatives {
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
fn exclusion(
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
        needs.push(system.net.need_and_effect(run, watch)?.0);
        last_rules.push(*run.last().ok_or(Fault::Malformed)?);
    }
    for run in lesser {
        let (need, effect) = system.net.need_and_effect(run, watch)?;
        require(ranking.is_lowered_by(&effect)?, Fault::NotLesser)?;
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
fn reach(system: &System, run: &[usize], watch: &mut Watch) -> Alternatives {
    let throughout = system.throughout.as_ref().ok_or(Fault::NoBottomComponent)?;
    watch.visit(throughout.size())?;
    let (need, effect) = system.net.need_and_effect(run, watch)?;
    let mut alternatives = system.shortages(C, &need)?;
    alternatives.push(shifted(system, throughout, &system.net.weights(&effect)?)?);
    Ok(alternatives)
}

/// What a condition on C says of the member that has `gains` more agents in each state.
///
/// The tour's firings are the same for every member. Quotients and the like are not, so an
/// inequality that mentions one is given up. As conditions have no negation, that only weakens it.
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
                } else if !(tour..tour + system.net.effects.len()).contains(&unknown) {
                    return Ok(Condition::TRUE);
                }
            }
            form.at_least(subtract(0, change)?)
        }
    }
}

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
fn scarce(system: &System, way: Way, caps: &[(usize, i64)]) -> Alternatives {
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
fn potential(system: &System, way: Way, weights: &[(usize, i64)], bound: i64) -> Alternatives {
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
fn enumeration(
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
        watch.visit(net.size)?;
        watch.hold(net.protocol.states + 8 * configuration.len())?;
        require_multiset(configuration, net.protocol.states)?;
        let agents = net.weights(configuration)?;
        for (number, rule) in net.protocol.rules.iter().enumerate() {
            if rule.left.iter().all(|&(state, needed)| agents[state] >= needed) {
                watch.visit(16 + 4 * configuration.len())?;
                let next = Form::new([&configuration[..], &net.effects[number]].concat(), 0)?.terms;
                require(listed.contains(&next), Fault::NotClosed)?;
                is_enabled[number] = true;
            }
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
