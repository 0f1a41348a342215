//! An attempt ends when its budget does, and gives back all that it held.

use std::time::Duration;

use super::{attempt, family, parsed, statements};
use crate::budget::{Budget, Stop};
use crate::linear::{Attempt, Stopped, prove};

/// The stops under ever larger budgets, up to the first that is enough.
fn stops(budget_of: impl Fn(u64) -> Budget) -> Vec<Stopped> {
    let protocol = family("majority_or_sums", 3);
    let claim = &statements(&protocol)[0];
    let mut stops = Vec::new();
    for size in std::iter::successors(Some(0), |size| Some(size + size / 4 + 10)) {
        let budget = budget_of(size);
        let result = prove(&protocol, claim, None, &budget);
        assert_eq!(budget.memory.used(), 0);
        match result {
            Err(stopped) => stops.push(stopped),
            Ok(proved) => {
                assert!(matches!(proved, Attempt::Proved(_)));
                assert_eq!(Ok(proved), attempt(&protocol, claim));
                break;
            }
        }
    }
    stops
}

#[test]
fn too_little_work_is_a_stop_that_may_have_a_lead() {
    let stops = stops(|units| Budget::unlimited().with_work(units));
    assert!(stops.iter().all(|stopped| stopped.stop == Stop::Work));
    assert!(stops.iter().any(|stopped| stopped.lead.is_some()));
}

#[test]
fn too_little_memory_is_a_stop() {
    let stops = stops(|bytes| Budget::new(None, bytes as usize));
    assert!(!stops.is_empty() && stops.iter().all(|stopped| stopped.stop == Stop::Memory));
}

#[test]
fn time_and_cancelling_are_stops() {
    let protocol = family("majority", 0);
    let stop = |budget| prove(&protocol, &statements(&protocol)[0], None, budget).unwrap_err().stop;
    let (late, cancelled) = (Budget::new(Some(Duration::ZERO), usize::MAX), Budget::unlimited());
    cancelled.deadline.cancel();
    assert_eq!([stop(&late), stop(&cancelled)], [Stop::Time, Stop::Cancelled]);
}

#[test]
fn numbers_beyond_the_arithmetic_are_a_stop() {
    let protocol = parsed(
        "input x = a, y = a, z = a
         assume x >= 10^9 * y and y >= 10^9 * z and z >= 10^9
         a -> b
         assert always b == 0",
    );
    for at_most in [None, Some(u64::MAX)] {
        let attempt = prove(&protocol, &statements(&protocol)[0], at_most, &Budget::unlimited());
        assert_eq!(attempt.unwrap_err().stop, Stop::Overflow);
    }
}
