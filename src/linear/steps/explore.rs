//! Looks among the configurations that a solution's C or D reaches for one that should not be there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::situation::{Situation, covers};
use crate::checker::proof::{Order, Run};
use crate::checker::shifted;
use crate::checker::system::{C, TOUR};
use crate::linear::solution::Solution;
use crate::linear::work::{Halt, Work};

/// How many configurations are looked at, and how many counts they may have together.
const MOST_CONFIGURATIONS: usize = 20_000;
const MOST_COUNTS: usize = 1 << 20;

/// A run that the solution allows, and a bottom component does not.
#[derive(Debug)]
pub enum Finding {
    /// It ends with a rule that the tour lacks, or leads from C to something less.
    Forbidden(Run),
    /// It leads from C out of what holds throughout the component.
    Leaving(Run),
}

/// A configuration that has been reached, with the one before it and the rule between them.
struct Visit {
    agents: Vec<i64>,
    from: Option<(usize, usize)>,
}

/// Searches from a place of a solution in integers, the least configurations first.
pub fn from(
    at: Situation,
    solution: &Solution,
    place: usize,
    order: &Order,
    work: &mut Work,
) -> Result<Option<Finding>, Halt> {
    let (net, states) = (at.system.net, at.states());
    let most = MOST_CONFIGURATIONS.min(MOST_COUNTS / states.max(1));
    let _memory = work.reserve(most * (3 * 8 * states + 256))?;
    let key = |agents: &[i64]| -> Vec<i64> {
        let weight = order.weights.iter().map(|&(state, it)| it.saturating_mul(agents[state]));
        let preferences = order.preferred.iter().map(|&state| -agents[state]);
        [weight.fold(0, i64::saturating_add)].into_iter().chain(preferences).collect()
    };
    let first = solution.rounded_up(&at.system.places[place]);
    let first_key = key(&first);
    let mut pending = BinaryHeap::from([Reverse((first_key.clone(), 0))]);
    let mut seen = FxHashSet::from_iter([first.clone()]);
    let mut visits = vec![Visit { agents: first, from: None }];
    while let Some(Reverse((current_key, current))) = pending.pop() {
        work.visit(2 * net.effects.len())?;
        if place == C && current_key < first_key {
            return Ok(Some(Finding::Forbidden(run_to(&visits, current))));
        }
        if place == C && !holds_throughout(at, solution, &visits[current].agents, work)? {
            return Ok(Some(Finding::Leaving(run_to(&visits, current))));
        }
        for (number, rule) in net.protocol.rules.iter().enumerate() {
            if !covers(&visits[current].agents, &rule.left) {
                continue;
            }
            if !at.allows(TOUR, number) {
                return Ok(Some(Finding::Forbidden(
                    [run_to(&visits, current), vec![number]].concat(),
                )));
            }
            work.visit(32 + 2 * states)?;
            let mut agents = visits[current].agents.clone();
            net.effects[number]
                .iter()
                .for_each(|&(state, gain)| agents[state] = agents[state].saturating_add(gain));
            if visits.len() < most && seen.insert(agents.clone()) {
                pending.push(Reverse((key(&agents), visits.len())));
                visits.push(Visit { agents, from: Some((current, number)) });
            }
        }
    }
    Ok(None)
}

/// Whether a `Reach` step could not object to a member with these agents.
fn holds_throughout(
    at: Situation,
    solution: &Solution,
    agents: &[i64],
    work: &mut Work,
) -> Result<bool, Halt> {
    let Some(throughout) = &at.system.throughout else { return Ok(true) };
    work.visit(8 * throughout.size())?;
    let least = solution.rounded_up(&at.system.places[C]);
    let gains: Vec<i64> =
        agents.iter().zip(least).map(|(agents, before)| agents - before).collect();
    Ok(solution.meets(&shifted(at.system, throughout, &gains)?))
}

fn run_to(visits: &[Visit], last: usize) -> Run {
    let steps = std::iter::successors(visits[last].from, |&(before, _)| visits[before].from);
    let mut run: Run = steps.map(|(_, rule)| rule).collect();
    run.reverse();
    run
}
