//! What is proved of known protocols, and which leads the false ones give.

use super::general::FAMILIES;
use super::{WORK, attempt, family, parsed, statements};
use crate::budget::Budget;
use crate::linear::{Attempt, OpenCase, Statement, prove};
use crate::protocol::{Count, Input, Protocol};

/// For each claim and assertion, whether it is proved.
fn proved(protocol: &Protocol) -> Vec<bool> {
    let is_proved = |statement| match attempt(protocol, &statement) {
        Ok(Attempt::Proved(_)) => true,
        Ok(Attempt::Open(_)) => false,
        other => panic!("{other:?}"),
    };
    statements(protocol).into_iter().map(is_proved).collect()
}

fn open_case(protocol: &Protocol) -> OpenCase {
    match attempt(protocol, &statements(protocol)[0]) {
        Ok(Attempt::Open(open)) => open,
        other => panic!("{other:?}"),
    }
}

fn is_proved_up_to(protocol: &Protocol, agents: Count) -> bool {
    let budget = Budget::unlimited().with_work(WORK);
    matches!(
        prove(protocol, &statements(protocol)[0], Some(agents), &budget),
        Ok(Attempt::Proved(_))
    )
}

#[test]
fn every_family_is_proved() {
    for &(name, _) in FAMILIES {
        for size in [3, 7] {
            assert!(proved(&family(name, size)).iter().all(|&it| it), "{name} {size}");
        }
    }
    assert_eq!(proved(&family("binary", 123_456)), [true]);
}

#[test]
fn the_same_statement_gets_the_same_proof() {
    let protocol = family("majority_and_remainder", 3);
    let claim = &statements(&protocol)[0];
    assert_eq!(attempt(&protocol, claim), attempt(&protocol, claim));
}

#[test]
fn all_four_forms_are_proved_of_a_mutex() {
    let mutex = parsed(
        "input processes = idle
         leaders token
         idle -> waiting
         waiting, token -> busy, idle
         busy -> token
         assert always busy <= 1
         assert reachable busy + token == 2
         assert always eventually busy == 1
         assert eventually always not silent
         assert always busy == 0
         assert reachable busy == 1
         assert always eventually silent
         assert eventually always busy == 1",
    );
    assert_eq!(proved(&mutex), [true, true, true, true, false, false, false, false]);
}

#[test]
fn named_sets_are_understood_in_both_polarities() {
    let epidemic = parsed(
        "input x = healthy, also = healthy, y = sick
         output 1: sick
         healthy sees sick -> sick
         assert always sick >= 1 or stable0
         assert always stable1 implies healthy == 0
         assert always silent implies consensus0 or consensus1
         assert always consensus1 implies silent
         assert always initial
         assert reachable initial and healthy + sick == 1
         assert eventually always stable0 or stable1
         assert always eventually silent
         assert always stable0 or stable1",
    );
    assert_eq!(proved(&epidemic), [true, true, true, true, true, true, true, true, false]);
}

#[test]
fn quotients_and_remainders_are_euclidean() {
    let pairs = parsed(
        "input x = single
         single, single -> left, right
         assert always (left + right) % 2 == 0
         assert eventually always left == (single + left + right) / 2
         assert always (left - right - 1) % 3 == 2
         assert always (left - right - 1) / 3 == -1
         assert always ((left + right + 1) % 4) % 2 == 1
         assert always (left + right) % 4 == 0",
    );
    assert_eq!(proved(&pairs), [true, true, true, true, true, false]);
}

#[test]
fn contradictory_assumptions_admit_no_input() {
    let no_input = |assumption: &str| {
        let protocol = parsed(&format!("input x = a, y = b\nassume {assumption}\na -> b"));
        attempt(&protocol, &Statement::NoInput)
    };
    assert!(matches!(no_input("x > y and y > x"), Ok(Attempt::Proved(_))));
    assert!(matches!(no_input("x % 4 == 1 and x == 2*y"), Ok(Attempt::Proved(_))));
    let Ok(Attempt::Open(open)) = no_input("x % 7 == 5 and y > x") else { panic!() };
    assert_eq!(open.input, Input(vec![5, 6]));
}

#[test]
fn an_open_case_points_to_a_failure_far_beyond_small_sizes() {
    let too_strict = parsed(
        "param n = 30
         states q[0..n]
         input healthy = q[0], sick = q[1]
         output 1: q[n]
         predicate sick >= n
         q[i], q[j] -> q[i+j], q[0] for i in 1..n-1, j in i..n-1 if i + j < n
         q[i], q[j] -> q[n], q[n] for i in 0..n, j in i..n if i + j > n and i < n",
    );
    assert_eq!(open_case(&too_strict).input, Input(vec![0, 30]));
    assert!(is_proved_up_to(&too_strict, 29));
    assert!(!is_proved_up_to(&too_strict, 30));
}

#[test]
fn the_smaller_failure_of_the_two_outputs_is_the_lead() {
    let mut wrong_twice = family("sums", 5);
    wrong_twice.claim = parsed("input x = a, y = b\noutput 1: a\npredicate 3 <= x <= 20").claim;
    assert_eq!(open_case(&wrong_twice).input, Input(vec![3, 0]));
}
