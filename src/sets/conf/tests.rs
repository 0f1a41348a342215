//! The paper's Table 1, and its bounds on norms as far as they hold.

use super::*;
use crate::sets::tests::for_many_seeds;
use crate::sets::tests::model::{self, Description, SMALL_BOUNDS, same};

const COUNTERS: usize = 3;

fn engine() -> Conf {
    Conf::new(COUNTERS, Budget::unlimited())
}

/// The L-norm and the U-norm.
fn norms(minterms: &[Minterm]) -> (u64, u64) {
    let largest = |norm: fn(&Minterm) -> u64| minterms.iter().map(norm).max().unwrap_or(0);
    (largest(Minterm::l_norm), largest(Minterm::u_norm))
}

/// Reads `1 2+ | 0 3+` as (x1 = 1 and x2 >= 2) or (x1 = 0 and x2 >= 3).
fn read(constraint: &str) -> Vec<Minterm> {
    let interval = |text: &str| match text.strip_suffix('+') {
        Some(least) => Interval::at_least(least.parse().unwrap()),
        None => Interval::exactly(text.parse().unwrap()),
    };
    let minterm = |text: &str| (0..).map(Counter).zip(text.split(' ').map(interval)).collect();
    constraint.split(" | ").map(minterm).collect()
}

const fn sees(source: usize, observed: usize, destination: usize) -> Move {
    let observed = Some(Counter(observed));
    Move { source: Counter(source), destination: Counter(destination), observed }
}

/// Asserts the set that firing gives, and returns its norms.
#[track_caller]
fn fired(from: &str, by: Move, expected: &str) -> (u64, u64) {
    let mut conf = engine();
    let set = model::union_of(&mut conf, &read(from)).unwrap();
    let result = conf.fire(&set, by).unwrap();
    let expected = model::union_of(&mut conf, &read(expected)).unwrap();
    assert_eq!(same(&mut conf, &result, &expected), Ok(true), "from {from}: {result:?}");
    norms(result.minterms())
}

#[test]
fn the_first_six_rows_of_table_1_come_out_as_printed() {
    let (third, converting) = (sees(1, 0, 2), sees(0, 1, 1));
    for (by, from, before, to, after) in [
        (third, "0 2+ 1", (3, 1), "0 2+ 1", (3, 1)),
        (third, "1 2 1+", (4, 3), "1 2 1+ | 1 1 2+ | 1 0 3+", (4, 3)),
        (third, "1 1+ 2", (4, 3), "1 1+ 2 | 1 0+ 3+", (4, 3)),
        (third, "0+ 1+ 2+", (3, 0), "0+ 1+ 2+ | 1+ 0+ 3+", (4, 0)),
        (converting, "1+ 0", (1, 0), "1+ 0", (1, 0)),
        (converting, "1 2+", (3, 1), "1 2+ | 0 3+", (3, 1)),
    ] {
        assert_eq!((norms(&read(from)), norms(&read(to))), (before, after));
        assert_eq!(fired(from, by, to), after);
    }
}

#[test]
fn the_last_row_of_table_1_is_the_same_set_with_a_smaller_u_norm() {
    let (from, printed) = ("2+ 1", "2+ 1+ | 1+ 2+ | 0+ 3+");
    assert_eq!((norms(&read(from)), norms(&read(printed))), ((3, 1), (3, 0)));
    assert_eq!(fired(from, sees(0, 1, 1), printed), (3, 1));
}

#[test]
fn the_last_agent_in_a_state_does_not_observe_itself() {
    fired("2 0", sees(0, 0, 1), "2 0 | 1 1");
    fired("1 1", sees(0, 0, 1), "1 1");
    fired("3+ 0", sees(0, 0, 1), "3+ 0 | 2+ 1+ | 1+ 2+");
}

#[test]
fn one_firing_can_raise_the_l_norm_by_more_than_the_paper_says() {
    assert_eq!(fired("0+ 0+ 0", sees(1, 0, 2), "0+ 0+ 0 | 1+ 0+ 1+"), (2, 0));
}

#[test]
fn a_minterm_that_only_a_union_covers_is_included() {
    let mut conf = engine();
    let [whole, parts] =
        ["0+ 1+", "0 1+ | 1+ 1 | 1+ 2+"].map(|set| model::union_of(&mut conf, &read(set)).unwrap());
    assert_eq!(conf.size(&parts), Size::Minterms(3));
    assert_eq!(conf.is_subset(&whole, &parts), Ok(true));
}

#[test]
fn a_threshold_is_stored_as_its_minimal_points() {
    let set = engine().at_least(&[(Counter(0), 1), (Counter(1), 2)], 3).unwrap();
    assert_eq!(set.minterms(), read("3+ 0+ | 1+ 1+ | 0+ 2+"));
}

#[test]
fn boolean_operations_keep_to_the_papers_bounds() {
    for_many_seeds(|rng| {
        let (mut conf, n) = (engine(), COUNTERS as u64);
        let a = Description::random(rng, COUNTERS, SMALL_BOUNDS).build(&mut conf)?;
        let b = Description::random(rng, COUNTERS, SMALL_BOUNDS).build(&mut conf)?;
        let ((l_a, u_a), (l_b, u_b)) = (norms(a.minterms()), norms(b.minterms()));
        for (set, most_l, most_u) in [
            (conf.union(&a, &b)?, l_a.max(l_b), u_a.max(u_b)),
            (conf.intersection(&a, &b)?, l_a + l_b, u_a + u_b),
            (conf.complement(&a)?, n * u_a + n, n * l_a),
        ] {
            let (l, u) = norms(set.minterms());
            assert!(l <= most_l && u <= most_u, "{set:?}");
        }
        Ok(())
    });
}

#[test]
fn firing_never_raises_the_u_norm_and_raises_the_l_norm_little() {
    for_many_seeds(|rng| {
        let mut conf = engine();
        let set = Description::random(rng, COUNTERS, SMALL_BOUNDS).build(&mut conf)?;
        let moves = model::some_moves(rng, COUNTERS);
        let (l, u) = norms(set.minterms());
        for &by in &moves {
            let (fired_l, fired_u) = norms(conf.fire(&set, by)?.minterms());
            assert!(fired_l <= l + u.max(1) + 1 && fired_u <= u, "{set:?} by {by:?}");
        }
        assert!(norms(conf.close(&set, &moves, &conf.full())?.minterms()).1 <= u);
        Ok(())
    });
}
