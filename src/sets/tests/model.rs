//! Random sets and moves, and what they mean point by point. Nothing here uses an engine's logic.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use crate::budget::Stop;
use crate::sets::{Counter, Engine, Interval, Minterm, Move, Point};

pub const SMALL_BOUNDS: &[u64] = &[0, 1, 2, 3];
/// Firing costs by value, so these stay modest.
pub const WIDE_BOUNDS: &[u64] = &[0, 0, 1, 1, 2, 2, 3, 6, 11, 17];
pub const HUGE_BOUNDS: &[u64] = &[0, 0, 1, 1, 2, 3, 11, 70_000, 1_000_000_000];

/// The points that lie in one of the `parts` and in none of the `holes`.
#[derive(Debug)]
pub struct Description {
    pub parts: Vec<Minterm>,
    pub holes: Vec<Minterm>,
}

impl Description {
    pub fn random(rng: &mut ChaCha8Rng, counters: usize, bounds: &[u64]) -> Self {
        let (parts, holes) = (rng.random_range(1..=3), rng.random_range(0..=1));
        let mut minterms = |count| (0..count).map(|_| minterm(rng, counters, bounds)).collect();
        Self { parts: minterms(parts), holes: minterms(holes) }
    }

    pub fn holds(&self, point: &Point) -> bool {
        let in_any = |minterms: &[Minterm]| minterms.iter().any(|minterm| lies_in(point, minterm));
        in_any(&self.parts) && !in_any(&self.holes)
    }

    pub fn build<E: Engine>(&self, engine: &mut E) -> Result<E::Set, Stop> {
        let (parts, holes) = (union_of(engine, &self.parts)?, union_of(engine, &self.holes)?);
        engine.difference(&parts, &holes)
    }

    pub fn minterms(&self) -> impl Iterator<Item = &Minterm> + Clone {
        self.parts.iter().chain(&self.holes)
    }
}

pub fn lies_in(point: &Point, minterm: &Minterm) -> bool {
    point.iter().enumerate().all(|(at, &count)| minterm.interval(Counter(at)).contains(count))
}

pub fn union_of<E: Engine>(engine: &mut E, minterms: &[Minterm]) -> Result<E::Set, Stop> {
    minterms.iter().try_fold(engine.empty(), |set, minterm| {
        let part = engine.minterm(minterm)?;
        engine.union(&set, &part)
    })
}

pub fn same<E: Engine>(engine: &mut E, a: &E::Set, b: &E::Set) -> Result<bool, Stop> {
    Ok(engine.is_subset(a, b)? && engine.is_subset(b, a)?)
}

/// Now and then it is empty.
pub fn minterm(rng: &mut ChaCha8Rng, counters: usize, bounds: &[u64]) -> Minterm {
    let mut interval = || {
        let [a, b] = [(); 2].map(|()| *bounds.choose(rng).expect("there are bounds"));
        match rng.random_range(0..40) {
            0 => Interval { least: a.max(b) + 1, most: Some(a.min(b)) },
            1..12 => Interval::ANY,
            12..22 => Interval::at_least(a),
            22..28 => Interval::at_most(a),
            28..34 => Interval::exactly(a.min(b)),
            _ => Interval { least: a.min(b), most: Some(a.max(b)) },
        }
    };
    (0..counters).map(|at| (Counter(at), interval())).collect()
}

/// Any shape: plain, or observing its source, its destination or a third counter.
pub fn any_move(rng: &mut ChaCha8Rng, counters: usize) -> Move {
    let source = rng.random_range(0..counters);
    Move {
        source: Counter(source),
        destination: Counter((source + rng.random_range(1..counters)) % counters),
        observed: rng.random_bool(0.85).then(|| Counter(rng.random_range(0..counters))),
    }
}

pub fn some_moves(rng: &mut ChaCha8Rng, counters: usize) -> Vec<Move> {
    (0..rng.random_range(1..=5)).map(|_| any_move(rng, counters)).collect()
}

/// The counts on both sides of every bound that the minterms put on one counter.
pub fn edges<'a>(minterms: impl Iterator<Item = &'a Minterm>, counter: Counter) -> BTreeSet<u64> {
    let around = minterms.flat_map(|minterm| {
        let Interval { least, most } = minterm.interval(counter);
        [least.saturating_sub(1), least, most.unwrap_or(0), most.map_or(0, |most| most + 1)]
    });
    around.chain([0]).collect()
}

/// The corners of the cells that the minterms cut space into. A Boolean combination of them is
/// constant on each cell, so these points tell all about it.
pub fn corners<'a>(
    minterms: impl Iterator<Item = &'a Minterm> + Clone,
    counters: usize,
) -> Vec<Point> {
    grid((0..counters).map(|at| edges(minterms.clone(), Counter(at))))
}

pub fn grid(axes: impl Iterator<Item = BTreeSet<u64>>) -> Vec<Point> {
    axes.fold(vec![Point::new()], |points, axis| {
        let longer = |point: &Point| -> Vec<Point> {
            axis.iter().map(|&count| [point, &[count][..]].concat()).collect()
        };
        points.iter().flat_map(longer).collect()
    })
}

/// All points of a few small sums and of one large one. Moves keep the sum, so none leads out.
pub fn populations(rng: &mut ChaCha8Rng, counters: usize) -> Vec<Point> {
    let large = rng.random_range(6..[60, 60, 60, 32, 16, 10][counters]);
    (0..6).chain([large]).flat_map(|sum| with_sum(counters, sum)).collect()
}

fn with_sum(counters: usize, sum: u64) -> Vec<Point> {
    if counters == 1 {
        return vec![vec![sum]];
    }
    let ending_in = |last| {
        with_sum(counters - 1, sum - last).into_iter().map(move |rest| [rest, vec![last]].concat())
    };
    (0..=sum).flat_map(ending_in).collect()
}

fn step(point: &Point, by: Move) -> Option<Point> {
    let mut next = point.clone();
    next[by.source.0] = next[by.source.0].checked_sub(1)?;
    let sees_another = by.observed.is_none_or(|observed| next[observed.0] > 0);
    next[by.destination.0] += 1;
    sees_another.then_some(next)
}

/// What the moves reach from the members of `from` among `points`, one step at a time.
pub fn reached(points: &[Point], from: impl Fn(&Point) -> bool, moves: &[Move]) -> BTreeSet<Point> {
    let mut pending: Vec<Point> = points.iter().filter(|point| from(point)).cloned().collect();
    let mut seen: BTreeSet<Point> = pending.iter().cloned().collect();
    while let Some(point) = pending.pop() {
        let nexts = moves.iter().filter_map(|&by| step(&point, by));
        pending.extend(nexts.filter(|next| seen.insert(next.clone())));
    }
    seen
}

#[track_caller]
pub fn assert_members<E: Engine>(
    engine: &E,
    set: &E::Set,
    points: &[Point],
    expected: impl Fn(&Point) -> bool,
) {
    for point in points {
        assert_eq!(engine.contains(set, point), expected(point), "membership of {point:?}");
    }
}
