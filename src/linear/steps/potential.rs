//! Finds weights by which a leg begins too light ever to enable some rules that a solution fires.

use super::situation::{Situation, sparse};
use crate::checker::proof::{Step, Way};
use crate::checker::{Form, weigh};
use crate::linear::simplex::{self, Column, Outcome, Row, whole_numbers};
use crate::linear::solution::{EPSILON, Solution};
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// How many sets of rules are tried on one way of a solution.
const MOST_TRIED: usize = 12;
/// The rounds in which the solution's firings are tried out.
const MOST_ROUNDS: usize = 100;
/// The agents at the beginning are multiplied by this, so that rounding them loses little.
const PRECISION: f64 = 1024.0;

/// A step that rules the solution out.
pub fn against(at: Situation, solution: &Solution, work: &mut Work) -> Result<Option<Step>, Halt> {
    for way in at.ways() {
        if let Some(step) = along(at, way, solution, work)? {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

fn along(
    at: Situation,
    way: Way,
    solution: &Solution,
    work: &mut Work,
) -> Result<Option<Step>, Halt> {
    work.visit(at.system.net.effects.len())?;
    let counts = &at.system.places[at.first_place(way)];
    let first: Vec<f64> = counts.iter().map(|count| solution.value(count)).collect();
    let (waiting, was_filled) = try_out(at, way, solution, first.clone(), work)?;
    if waiting.is_empty() {
        return Ok(None);
    }
    let allowed = at.allowed(way.leg);
    let sides = waiting.iter().flat_map(|&rule| [at.need(way, rule), at.need(reversed(way), rule)]);
    let mut unfilled: Vec<usize> = sides.flatten().map(|&(state, _)| state).collect();
    unfilled.retain(|&state| !was_filled[state]);
    unfilled.sort_unstable();
    unfilled.dedup();
    let mut tried = Vec::new();
    for needy in guesses(at, way, &allowed, &unfilled, &waiting) {
        if tried.len() == MOST_TRIED {
            break;
        }
        work.visit(4 * allowed.len())?;
        if tried.contains(&needy) || !waiting.iter().any(|rule| needy.binary_search(rule).is_ok()) {
            continue;
        }
        tried.push(needy.clone());
        work.visit(at.system.net.size)?;
        let Some((weights, bound)) = separate(at, way, &first, &allowed, &needy, work)? else {
            continue;
        };
        let weight: f64 = weights.iter().zip(&first).map(|(&it, agents)| it as f64 * agents).sum();
        let is_needy =
            |&rule: &usize| weigh(&weights, at.need(way, rule)).is_ok_and(|it| it >= bound);
        let is_violated = weight < bound as f64 - 100.0 * EPSILON && waiting.iter().any(is_needy);
        if is_violated {
            return Ok(Some(Step::Potential { way, weights: sparse(&weights), bound }));
        }
    }
    Ok(None)
}

/// Sets of rules that might all be too heavy: those that have an unfilled state on either side,
/// those that need one, and each of the waiting rules alone.
fn guesses(
    at: Situation,
    way: Way,
    allowed: &[usize],
    unfilled: &[usize],
    waiting: &[usize],
) -> impl Iterator<Item = Vec<usize>> {
    let having = move |states: &[usize], ways: &[Way]| -> Vec<usize> {
        let has_one = |&rule: &usize| {
            let mut agents = ways.iter().flat_map(|&way| at.need(way, rule));
            agents.any(|(state, _)| states.binary_search(state).is_ok())
        };
        allowed.iter().copied().filter(has_one).collect()
    };
    let groups = [unfilled].into_iter().chain(unfilled.chunks(1));
    let of_states =
        groups.flat_map(move |it| [having(it, &[way, reversed(way)]), having(it, &[way])]);
    of_states.chain(waiting.iter().map(|&rule| vec![rule]))
}

/// Fires the solution's rules for as long as any is enabled. Returns those that never were, and
/// for each state whether it ever had an agent.
fn try_out(
    at: Situation,
    way: Way,
    solution: &Solution,
    mut agents: Vec<f64>,
    work: &mut Work,
) -> Result<(Vec<usize>, Vec<bool>), Halt> {
    let fired = at.fired(way.leg, solution);
    let times = |rule: usize| solution.get(at.system.legs[way.leg].firings + rule);
    let mut left: Vec<f64> = fired.iter().map(|&rule| times(rule)).collect();
    let mut was_filled: Vec<bool> = agents.iter().map(|&agents| agents > EPSILON).collect();
    for _ in 0..MOST_ROUNDS {
        work.visit(8 * fired.len())?;
        let mut has_fired = false;
        for (&rule, left) in fired.iter().zip(&mut left) {
            let is_enabled =
                at.need(way, rule).iter().all(|it| agents[it.0] > it.1 as f64 - EPSILON);
            if is_enabled && *left > EPSILON {
                let losses = at.effect(way, rule).filter(|&(_, gain)| gain < 0);
                let most =
                    losses.map(|(state, gain)| agents[state] / -gain as f64).fold(*left, f64::min);
                for (state, gain) in at.effect(way, rule) {
                    agents[state] += most * gain as f64;
                    was_filled[state] = true;
                }
                *left -= most;
                has_fired = true;
            }
        }
        if !has_fired {
            break;
        }
    }
    let waiting = fired.into_iter().zip(left).filter(|&(rule, left)| left == times(rule));
    Ok((waiting.map(|(rule, _)| rule).collect(), was_filled))
}

/// Weights that no allowed rule raises but the needy ones, and the least that one of those needs.
///
/// It asks for the least multiple of the first configuration from which the other rules could
/// enable a needy one. The prices of the states in that program are the weights.
fn separate(
    at: Situation,
    way: Way,
    first: &[f64],
    allowed: &[usize],
    needy: &[usize],
    work: &mut Work,
) -> Result<Option<(Vec<i64>, i64)>, Halt> {
    let _memory = work.reserve(2 * at.system.net.size * TERM_BYTES)?;
    let scaled = |&agents: &f64| Form::new(vec![(0, (agents * PRECISION).round() as i64)], 0);
    let mut forms = first.iter().map(scaled).collect::<Result<Vec<_>, _>>()?;
    let mut some_needy = Form::constant(-1);
    for (&rule, column) in allowed.iter().zip(1..) {
        if needy.binary_search(&rule).is_ok() {
            some_needy.terms.push((column, 1));
            at.need(way, rule)
                .iter()
                .for_each(|&(state, it)| forms[state].terms.push((column, -it)));
        } else {
            at.effect(way, rule).for_each(|(state, gain)| forms[state].terms.push((column, gain)));
        }
    }
    let rows = forms.iter().chain([&some_needy]).map(|form| Row { form, is_equation: false });
    let mut columns = vec![Column::at_least(0.0, 0.0); allowed.len() + 1];
    columns[0] = Column { cost: PRECISION, is_one_of_many: false, ..columns[0] };
    let prices = match simplex::solve(&columns, &rows.collect::<Vec<_>>(), &mut Vec::new(), work) {
        Ok(Outcome::Solved { values, .. }) if values[0] * PRECISION < 1.0 + EPSILON => {
            return Ok(None);
        }
        Ok(Outcome::Solved { prices, .. } | Outcome::Infeasible(prices)) => prices,
        Err(Halt::Stuck) => return Ok(None),
        Err(halt) => return Err(halt),
    };
    let Some(weights) = whole_numbers(&prices[..first.len()]) else { return Ok(None) };
    let needs = needy.iter().map(|&rule| weigh(&weights, at.need(way, rule)));
    let Some(bound) = needs.collect::<Result<Vec<_>, _>>()?.into_iter().min() else {
        return Ok(None);
    };
    let is_harmless = |&rule: &usize| {
        needy.binary_search(&rule).is_ok()
            || weigh(&weights, &at.effect(way, rule).collect::<Vec<_>>()).is_ok_and(|it| it <= 0)
    };
    let is_right = weights.iter().all(|&weight| weight >= 0) && allowed.iter().all(is_harmless);
    Ok(is_right.then_some((weights, bound)))
}

fn reversed(way: Way) -> Way {
    Way { backwards: !way.backwards, ..way }
}
