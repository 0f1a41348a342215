//! The differences between rounds, held against plain sets of configurations.

use std::collections::BTreeSet;

use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::load::parsed;
use crate::protocol::{Configuration, Direction, Protocol, random};
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;
use crate::sets::{Counter, Minterm};

const SEEDS: u64 = 40;
const MOST_AGENTS: u64 = 5;

type Plain = BTreeSet<Vec<u64>>;

fn all_configurations(states: usize) -> Plain {
    (0..states).fold(Plain::from([Vec::new()]), |shorter, _| {
        let longer = shorter.into_iter().flat_map(|start| {
            let left = MOST_AGENTS - start.iter().sum::<u64>();
            (0..=left).map(move |count| [&start[..], &[count]].concat())
        });
        longer.collect()
    })
}

fn members<'m>(all: &Plain, minterms: impl IntoIterator<Item = &'m Minterm>) -> Plain {
    let of_one = |minterm: &'m Minterm| {
        all.iter().filter(move |counts| {
            (0..counts.len()).all(|at| minterm.interval(Counter(at)).contains(counts[at]))
        })
    };
    minterms.into_iter().flat_map(of_one).cloned().collect()
}

/// The set with all that one rule, repeated, brings.
fn next_round(protocol: &Protocol, direction: Direction, before: &Plain) -> Plain {
    let mut after = before.clone();
    for (rule, start) in
        protocol.rules.iter().flat_map(|rule| before.iter().map(move |it| (rule, it)))
    {
        let mut at = Configuration(start.clone());
        for _ in 0..MOST_AGENTS {
            let fired = match direction {
                Direction::Forward => rule.fire(&mut at, 1),
                Direction::Backward => rule.unfire(&mut at, 1),
            };
            after.extend(fired.then(|| at.0.clone()));
        }
    }
    after
}

/// Checks every round of every fixpoint, and returns their changes added up.
fn check_rounds<E: ForProtocol>(protocol: &Protocol) -> [usize; 3] {
    let (methods, all) = (Methods::new(protocol), all_configurations(protocol.states.len()));
    let io = methods.counting_sets().unwrap();
    let mut space = Space::<E>::new(io, &Budget::unlimited(), &Progress::default());
    let mut totals = [0; 3];
    for step in ProofPlan::new(&methods).steps {
        let Some(direction) = step.direction() else { continue };
        let mut stepper = Stepper::new(protocol, step);
        while !stepper.progress().is_finished {
            stepper.advance(&mut space).unwrap();
        }
        let mut before: Vec<Minterm> = Vec::new();
        for round in 0..stepper.progress().rounds.len() {
            let view = stepper.view(&mut space, round, usize::MAX).unwrap();
            let after: Vec<Minterm> = view.rows.iter().map(|row| row.minterm.clone()).collect();
            let summary = stepper.summary(&mut space, round).unwrap();
            let (l_norm, u_norm) = (view.l_norm(), view.u_norm());
            assert_eq!(summary.extent, Extent::Listed { minterms: after.len(), l_norm, u_norm });
            let difference = stepper.difference(&mut space, round).unwrap();
            assert_eq!(difference.is_some(), round > 0);
            if let Some(difference) = difference {
                let (old, new) = (members(&all, &before), members(&all, &after));
                assert_eq!(new, next_round(protocol, direction, &old));
                let mut accounted = difference.absorbed.clone();
                assert!(members(&all, &accounted).is_subset(&new));
                assert!(accounted.iter().all(|minterm| !after.contains(minterm)));
                for (row, change) in view.rows.iter().zip(&difference.changes) {
                    let own = members(&all, [&row.minterm]);
                    assert!(own.is_subset(&old) || row.cause != Cause::Kept);
                    assert_eq!(before.contains(&row.minterm), *change == Change::Same);
                    match change {
                        Change::Same => accounted.push(row.minterm.clone()),
                        Change::Widened(from) => {
                            assert!(members(&all, [from]).is_subset(&own));
                            accounted.push(from.clone());
                        }
                        Change::Added => {}
                    }
                }
                accounted.sort();
                before.sort();
                assert_eq!(accounted, before, "each old minterm has exactly one fate");
                let ChangeCounts { added, widened, absorbed } = summary.changes.unwrap();
                assert_eq!(after.len() + absorbed, before.len() + added);
                totals = [totals[0] + added, totals[1] + widened, totals[2] + absorbed];
            }
            before = after;
        }
    }
    totals
}

#[test]
fn a_round_adds_widens_and_absorbs_what_plain_sets_say() {
    let mut totals = [0; 3];
    for seed in 0..SEEDS {
        let protocol = random::protocol(&mut random::seeded(seed), 4);
        for counts in [check_rounds::<Diagrams>(&protocol), check_rounds::<Conf>(&protocol)] {
            totals = [0, 1, 2].map(|at| totals[at] + counts[at]);
        }
    }
    assert!(totals.iter().all(|&total| total > 20), "each kind of change occurs: {totals:?}");
}

/// The minimal members of this set are the ways to have 12 agents in 30 states.
#[test]
fn a_list_that_is_too_long_to_make_is_counted() {
    let protocol = parsed("states q[0..29]\nstart sum(q[i] for i in 0..29) >= 12");
    let io = Methods::new(&protocol).counting_sets().unwrap();
    let mut space = Space::<Diagrams>::new(io, &Budget::unlimited(), &Progress::default());
    let mut stepper = Stepper::new(&protocol, ProofStep::Initial);
    stepper.advance(&mut space).unwrap();
    let extent = stepper.summary(&mut space, 0).unwrap().extent;
    let Extent::AtLeast(minimal) = extent else { panic!("{extent:?}") };
    let ways = (1..=12).fold(1_u64, |ways, k| ways * (29 + k) / k);
    assert_eq!((minimal.count, minimal.largest_sum), (ways as f64, 12));
}
