//! The algebra of single minterms. Every minterm that goes in or comes out is satisfiable.

use crate::budget::Stop;
use crate::sets::{Counter, Interval, Minterm};

pub fn is_satisfiable(interval: Interval) -> bool {
    interval.contains(interval.least)
}

fn overlap(a: Interval, b: Interval) -> Option<Interval> {
    let most = a.most.into_iter().chain(b.most).min();
    Some(Interval { least: a.least.max(b.least), most }).filter(|&both| is_satisfiable(both))
}

/// The interval with `amount` added to both ends.
pub fn raised(interval: Interval, amount: u64) -> Result<Interval, Stop> {
    let raise = |count: u64| count.checked_add(amount).ok_or(Stop::Overflow);
    Ok(Interval { least: raise(interval.least)?, most: interval.most.map(raise).transpose()? })
}

/// What is left of the counts that have `amount` to give.
pub fn lowered(interval: Interval, amount: u64) -> Option<Interval> {
    let most = match interval.most {
        Some(most) => Some(most.checked_sub(amount)?),
        None => None,
    };
    Some(Interval { least: interval.least.saturating_sub(amount), most })
}

/// Whether the minterm holds a point that has less than this one in one counter, and as much in
/// all others.
pub fn holds_below(minterm: &Minterm, point: &[u64]) -> bool {
    let interval = |at| minterm.interval(Counter(at));
    let can_lower = |&at: &usize| interval(at).least < point[at];
    let mut outside = (0..point.len()).filter(|&at| !interval(at).contains(point[at]));
    match (outside.next(), outside.next()) {
        (None, _) => (0..point.len()).any(|at| can_lower(&at)),
        (Some(at), None) => can_lower(&at),
        (Some(_), Some(_)) => false,
    }
}

/// Which counters a minterm bounds from below and from above, folded into a word. A minterm can
/// only subsume one that has all its bits, which spares most comparisons.
pub fn outline(minterm: &Minterm) -> u64 {
    let bits = minterm.bounds().iter().map(|(counter, Interval { least, most })| {
        let kinds = [*least > 0, *least > 1, most.is_some(), *most == Some(0)];
        let nibble = kinds.into_iter().fold(0, |nibble, bit| nibble << 1 | u64::from(bit));
        nibble.rotate_left((counter.0 % 16 * 4 + counter.0 / 16 % 4) as u32)
    });
    bits.fold(0, |all, some| all | some)
}

pub fn meets(a: &Minterm, b: &Minterm) -> bool {
    a.bounds().iter().all(|&(counter, interval)| overlap(interval, b.interval(counter)).is_some())
}

/// The part of `minterm` in which one counter lies in `interval`.
pub fn restricted(minterm: &Minterm, counter: Counter, interval: Interval) -> Option<Minterm> {
    Some(minterm.with(counter, overlap(minterm.interval(counter), interval)?))
}

pub fn intersection(a: &Minterm, b: &Minterm) -> Option<Minterm> {
    let only_in_b = b.bounds().iter().filter(|(counter, _)| a.interval(*counter) == Interval::ANY);
    let in_a = a
        .bounds()
        .iter()
        .map(|&(counter, interval)| Some((counter, overlap(interval, b.interval(counter))?)));
    in_a.chain(only_in_b.copied().map(Some)).collect()
}

/// The negations of a minterm's literals. A point is outside it if it satisfies one of them.
pub fn negated_literals(minterm: &Minterm) -> Result<Vec<(Counter, Interval)>, Stop> {
    let mut literals = Vec::new();
    for &(counter, Interval { least, most }) in minterm.bounds() {
        if let Some(below) = least.checked_sub(1) {
            literals.push((counter, Interval::at_most(below)));
        }
        if let Some(most) = most {
            literals.push((counter, raised(Interval::at_least(most), 1)?));
        }
    }
    Ok(literals)
}
