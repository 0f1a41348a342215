//! Operations built from an engine's own: folds over many sets, and a canonical member.

use super::{Counter, Engine, Interval, Minterm, Point};
use crate::budget::Stop;

type Combine<E> =
    fn(&mut E, &<E as Engine>::Set, &<E as Engine>::Set) -> Result<<E as Engine>::Set, Stop>;

pub fn union_of<E: Engine>(engine: &mut E, sets: Vec<E::Set>) -> Result<E::Set, Stop> {
    Ok(fold_in_pairs(engine, sets, E::union)?.unwrap_or_else(|| engine.empty()))
}

pub fn intersection_of<E: Engine>(engine: &mut E, sets: Vec<E::Set>) -> Result<E::Set, Stop> {
    Ok(fold_in_pairs(engine, sets, E::intersection)?.unwrap_or_else(|| engine.full()))
}

/// A fold from one end would rebuild its growing result for every set.
fn fold_in_pairs<E: Engine>(
    engine: &mut E,
    mut sets: Vec<E::Set>,
    combine: Combine<E>,
) -> Result<Option<E::Set>, Stop> {
    while sets.len() > 1 {
        let combined = sets.chunks(2).map(|pair| match pair {
            [a, b] => combine(engine, a, b),
            _ => Ok(pair[0].clone()),
        });
        sets = combined.collect::<Result<_, _>>()?;
    }
    Ok(sets.pop())
}

/// The part of a set that lies in a minterm.
pub fn restrict<E: Engine>(engine: &mut E, set: &E::Set, to: &Minterm) -> Result<E::Set, Stop> {
    let bounds = engine.minterm(to)?;
    engine.intersection(set, &bounds)
}

/// Of the members with the least sum, the first when `counters` are compared in this order.
///
/// Unlike [`Engine::smallest`], it does not depend on the engine or on its order of levels.
pub fn first_member<E: Engine>(
    engine: &mut E,
    set: &E::Set,
    counters: &[Counter],
) -> Result<Option<Point>, Stop> {
    let Some(mut best) = engine.smallest(set)? else { return Ok(None) };
    let least_sum: u64 = best.iter().sum();
    let mut decided: Vec<(Counter, Interval)> = Vec::new();
    // Replaces `best` if a member with the least sum keeps to these further bounds.
    let mut improve = |best: &mut Point, decided: &[_], further: &[_]| {
        let narrowed = restrict(engine, set, &decided.iter().chain(further).copied().collect())?;
        let better =
            engine.smallest(&narrowed)?.filter(|point| point.iter().sum::<u64>() == least_sum);
        Ok(better.map(|point| *best = point).is_some())
    };
    let mut open = counters;
    // Each pass finds the longest run of zeros by bisection, and then the least count after it.
    while let Some(mut zeros) = open.iter().position(|counter| best[counter.0] > 0) {
        let all_zero: Vec<_> =
            open.iter().map(|&counter| (counter, Interval::exactly(0))).collect();
        let mut too_many = open.len() + 1;
        while zeros + 1 < too_many {
            let tried = zeros.midpoint(too_many);
            if improve(&mut best, &decided, &all_zero[..tried])? {
                zeros = tried;
            } else {
                too_many = tried;
            }
        }
        decided.extend(&all_zero[..zeros]);
        let Some((&counter, rest)) = open[zeros..].split_first() else { break };
        let mut too_few: u64 = 0;
        while too_few + 1 < best[counter.0] {
            let tried = too_few.midpoint(best[counter.0]);
            if !improve(&mut best, &decided, &[(counter, Interval::at_most(tried))])? {
                too_few = tried;
            }
        }
        decided.push((counter, Interval::exactly(best[counter.0])));
        open = rest;
    }
    Ok(Some(best))
}
