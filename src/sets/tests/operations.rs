//! The operations that involve no move.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use super::Subject;
use super::model::{self, Description, HUGE_BOUNDS, assert_members};
use crate::budget::Stop;
use crate::sets::{Counter, Interval, Minterm, Point, Size};

for_both_engines!(
    boolean_operations_act_point_by_point,
    empty_and_full_are_what_they_say,
    a_threshold_holds_the_large_sums,
    adding_and_removing_shift_one_counter,
    a_shift_past_the_largest_count_is_an_overflow,
    a_bound_past_32_bits_is_kept_or_refused,
    forgetting_frees_one_counter,
    the_smallest_member_has_the_least_sum,
    a_minterm_around_a_member_lies_in_the_set,
    minimal_members_have_no_member_straight_below,
);

fn random_set<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(E, Description, E::Set), Stop> {
    let mut engine = E::random(rng);
    let described = Description::random(rng, engine.counters(), HUGE_BOUNDS);
    let set = described.build(&mut engine)?;
    Ok((engine, described, set))
}

fn with_count(point: &Point, counter: Counter, count: u64) -> Point {
    let mut changed = point.clone();
    changed[counter.0] = count;
    changed
}

fn boolean_operations_act_point_by_point<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, a, first) = random_set::<E>(rng)?;
    let b = Description::random(rng, engine.counters(), HUGE_BOUNDS);
    let second = b.build(&mut engine)?;
    let points = model::corners(a.minterms().chain(b.minterms()), engine.counters());
    type Truth = fn(bool, bool) -> bool;
    let results: [(E::Set, Truth); 5] = [
        (first.clone(), |a, _| a),
        (engine.complement(&first)?, |a, _| !a),
        (engine.union(&first, &second)?, |a, b| a || b),
        (engine.intersection(&first, &second)?, |a, b| a && b),
        (engine.difference(&first, &second)?, |a, b| a && !b),
    ];
    for (set, truth) in results {
        let expected = |point: &Point| truth(a.holds(point), b.holds(point));
        assert_members(&engine, &set, &points, expected);
        assert_eq!(engine.is_empty(&set), !points.iter().any(expected));
        let included = points.iter().all(|point| !b.holds(point) || expected(point));
        assert_eq!(engine.is_subset(&second, &set)?, included);
    }
    Ok(())
}

fn empty_and_full_are_what_they_say<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, set) = random_set::<E>(rng)?;
    let points = model::corners(described.minterms(), engine.counters());
    let (empty, full) = (engine.empty(), engine.full());
    assert_members(&engine, &empty, &points, |_| false);
    assert_members(&engine, &full, &points, |_| true);
    let rest = engine.complement(&set)?;
    let (neither, either) = (engine.intersection(&set, &rest)?, engine.union(&set, &rest)?);
    assert!(engine.is_subset(&full, &either)?);
    assert_eq!(engine.size(&neither), engine.size(&empty));
    let size = |set| match engine.size(set) {
        Size::Nodes(count) | Size::Minterms(count) => count,
    };
    assert!(engine.is_empty(&set) || engine.is_empty(&rest) || size(&set) > size(&empty));
    Ok(())
}

fn a_threshold_holds_the_large_sums<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let weights = (0..engine.counters()).map(|at| (Counter(at), rng.random_range(0..5)));
    let weights: Vec<_> = weights.filter(|&(_, weight)| weight > 0).collect();
    let bound = rng.random_range(0..30);
    let set = engine.at_least(&weights, bound)?;
    let sum = |point: &Point| weights.iter().map(|(at, weight)| point[at.0] * weight).sum::<u64>();
    let points = model::populations(rng, engine.counters());
    assert_members(&engine, &set, &points, |point| sum(point) >= bound);
    Ok(())
}

fn adding_and_removing_shift_one_counter<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, set) = random_set::<E>(rng)?;
    let counter = Counter(rng.random_range(0..engine.counters()));
    let amount = *HUGE_BOUNDS.choose(rng).expect("there are bounds");
    let up = |point: &Point| with_count(point, counter, point[counter.0] + amount);
    let down =
        |point: &Point| Some(with_count(point, counter, point[counter.0].checked_sub(amount)?));
    let corners = model::corners(described.minterms(), engine.counters());
    let shifted = corners.iter().map(up).chain(corners.iter().filter_map(down));
    let points: Vec<_> = shifted.chain(corners.iter().cloned()).collect();

    let added = engine.add(&set, counter, amount)?;
    assert_members(&engine, &added, &points, |at| down(at).is_some_and(|at| described.holds(&at)));
    let removed = engine.remove(&set, counter, amount)?;
    assert_members(&engine, &removed, &points, |at| described.holds(&up(at)));
    Ok(())
}

fn a_shift_past_the_largest_count_is_an_overflow<E: Subject>(
    rng: &mut ChaCha8Rng,
) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let counter = Counter(rng.random_range(0..engine.counters()));
    let set = engine.minterm(&Minterm::default().with(counter, Interval::at_least(2)))?;
    assert_eq!(engine.add(&set, counter, u64::MAX - 1).err(), Some(Stop::Overflow));
    Ok(())
}

fn a_bound_past_32_bits_is_kept_or_refused<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let described = Description::random(rng, engine.counters(), &[1, (1 << 32) - 1, 1 << 32]);
    let points = model::corners(described.minterms(), engine.counters());
    match described.build(&mut engine) {
        Ok(set) => assert_members(&engine, &set, &points, |point| described.holds(point)),
        Err(stop) => assert_eq!(stop, Stop::Overflow),
    }
    Ok(())
}

fn forgetting_frees_one_counter<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, set) = random_set::<E>(rng)?;
    let counter = Counter(rng.random_range(0..engine.counters()));
    let counts = model::edges(described.minterms(), counter);
    let freed = engine.forget(&set, counter)?;
    let points = model::corners(described.minterms(), engine.counters());
    assert_members(&engine, &freed, &points, |point| {
        counts.iter().any(|&count| described.holds(&with_count(point, counter, count)))
    });
    Ok(())
}

fn the_smallest_member_has_the_least_sum<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, set) = random_set::<E>(rng)?;
    let sum = |point: &Point| point.iter().sum::<u64>();
    let points = model::corners(described.minterms(), engine.counters());
    let least = points.iter().filter(|point| described.holds(point)).map(sum).min();
    let smallest = engine.smallest(&set)?;
    assert_eq!(smallest.as_ref().map(sum), least);
    assert!(smallest.is_none_or(|point| described.holds(&point)));
    Ok(())
}

fn a_minterm_around_a_member_lies_in_the_set<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, set) = random_set::<E>(rng)?;
    let mut members = model::corners(described.minterms(), engine.counters());
    members.retain(|point| described.holds(point));
    for member in members.sample(rng, 3) {
        let around = engine.minterm_around(&set, member)?;
        assert!(model::lies_in(member, &around));
        let points = model::corners(described.minterms().chain([&around]), engine.counters());
        assert!(points.iter().all(|at| !model::lies_in(at, &around) || described.holds(at)));
    }
    Ok(())
}

fn minimal_members_have_no_member_straight_below<E: Subject>(
    rng: &mut ChaCha8Rng,
) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let described = Description::random(rng, engine.counters(), model::SMALL_BOUNDS);
    let set = described.build(&mut engine)?;
    let has_one_below = |point: &Point| {
        let lowered = |at: usize, count| [&point[..at], &[count], &point[at + 1..]].concat();
        (0..point.len()).any(|at| (0..point[at]).any(|count| described.holds(&lowered(at, count))))
    };
    let mut points = model::corners(described.minterms(), engine.counters());
    points.retain(|point| described.holds(point) && !has_one_below(point));
    let largest_sum = points.iter().map(|point| point.iter().sum()).max().unwrap_or(0);
    let found = engine.minimal_members(&set)?;
    assert_eq!((found.count, found.largest_sum), (points.len() as f64, largest_sum));
    Ok(())
}
