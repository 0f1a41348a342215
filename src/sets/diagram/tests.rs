//! What the shared tests of both engines are too small to reach.

use super::*;
use crate::sets::{Interval, Listing, union_of};

fn diagrams(counters: usize, budget: Budget) -> Diagrams {
    Diagrams::new((0..counters).map(Counter).collect(), budget)
}

fn sum(counters: usize) -> Vec<(Counter, u64)> {
    (0..counters).map(|at| (Counter(at), 1)).collect()
}

#[test]
fn a_sum_takes_one_node_for_each_counter_and_amount() {
    let mut engine = diagrams(100, Budget::unlimited());
    let set = engine.at_least(&sum(100), 100).unwrap();
    assert_eq!(engine.size(&set), Size::Nodes(100 * 100));
}

#[test]
fn dead_nodes_are_freed_and_live_sets_survive() {
    let mut engine = diagrams(3, Budget::new(None, 40 * MEGABYTE));
    let kept = engine.at_least(&sum(3), 7).unwrap();
    // Together these need several times the budget.
    for least in 1..200 {
        let corner = engine.minterm(&Minterm::from_iter([(Counter(2), Interval::at_least(least))]));
        let large = engine.at_least(&sum(2), 20_000).unwrap();
        engine.intersection(&large, &corner.unwrap()).unwrap();
    }
    assert!(engine.store.len() < 20 * 20_000, "the dead sets are still there");
    assert_eq!(engine.at_least(&sum(3), 7).unwrap().id(), kept.id());
    assert!(engine.contains(&kept, &vec![3, 2, 2]) && !engine.contains(&kept, &vec![2, 2, 2]));
}

#[test]
fn a_bound_never_wraps() {
    let mut engine = diagrams(1, Budget::unlimited());
    let largest = engine.at_least(&sum(1), u32::MAX.into()).unwrap();
    assert!(!engine.contains(&largest, &vec![u64::from(u32::MAX) - 1]));
    assert_eq!(engine.add(&largest, Counter(0), 1).err(), Some(Stop::Overflow));
    assert_eq!(engine.at_least(&sum(1), 1 << 32).err(), Some(Stop::Overflow));
}

#[test]
fn a_long_level_needs_no_stack_and_a_longer_one_stops() {
    let mut engine = diagrams(2, Budget::new(None, 64 * MEGABYTE));
    let by = Move { source: Counter(0), destination: Counter(1), observed: None };
    let mut poured = |agents| {
        let start = engine.minterm(&Minterm::of_point(&[agents, 0]))?;
        let all = engine.fire(&start, by)?;
        Ok(engine.contains(&all, &vec![1, agents - 1]))
    };
    assert_eq!(poured(1_000_000_000), Err(Stop::Memory));
    assert_eq!(poured(100_000), Ok(true));
}

#[test]
fn a_large_set_is_listed_whole_and_smallest_first() {
    // One minterm has a sum of 1 and the other 32 have 30, so the listing takes two windows.
    let mut engine = diagrams(4, Budget::unlimited());
    let pairs = [(0, 2, 1), (1, 3, 30)].map(|(own, partner, weight)| {
        engine.at_least(&[(Counter(own), weight), (Counter(partner), 1)], 30).unwrap()
    });
    let set = engine.union(&pairs[0], &pairs[1]).unwrap();
    let mut listing = Listing::new(set.clone());
    for wanted in [1, 2, 10, 100] {
        listing.extend(&mut engine, wanted).unwrap();
        assert_eq!(
            (listing.minterms().len(), listing.is_complete()),
            (wanted.min(33), wanted > 33)
        );
    }
    assert!(listing.minterms().is_sorted_by_key(Minterm::l_norm));
    let listed =
        listing.minterms().iter().map(|minterm| engine.minterm(minterm).unwrap()).collect();
    assert_eq!(union_of(&mut engine, listed).unwrap().id(), set.id());
}
