//! `eventually`, `leads to` and `until` in words.

use super::words::{self, counted};
use crate::analysis::{PathFailure, Question};
use crate::protocol::{Assertion, Modality, Protocol};

/// The condition of an assertion, which is empty if it has none, and its set.
pub fn sides(protocol: &Protocol, assertion: &Assertion) -> (String, String) {
    let condition = assertion.condition.as_ref().map(|it| words::set_formula(protocol, it));
    (condition.unwrap_or_default(), words::set_formula(protocol, &assertion.set))
}

/// What one run does wrong, to follow "a run".
pub fn failure(protocol: &Protocol, assertion: &Assertion, failure: PathFailure) -> String {
    let (condition, set) = sides(protocol, assertion);
    match failure {
        PathFailure::Breaks => format!("breaks {condition} before it gets to {set}"),
        PathFailure::Waits { .. } if assertion.modality == Modality::LeadsTo => {
            format!("gets to {condition}, and from then on never to {set}")
        }
        PathFailure::Waits { .. } => format!("never gets to {set}"),
    }
}

/// What is special about the end of such a run, without a full stop.
pub fn ending(
    protocol: &Protocol,
    assertion: &Assertion,
    failure: PathFailure,
    is_silent: bool,
) -> String {
    let (condition, set) = sides(protocol, assertion);
    let PathFailure::Waits { since } = failure else {
        return format!("here {condition} is false, and {set} has not been true yet");
    };
    let ahead = if is_silent { "nothing can happen any more" } else { "it is out of reach" };
    match since {
        _ if assertion.modality != Modality::LeadsTo => {
            format!("at no time was {set} true, and now {ahead}")
        }
        0 => format!("at the start {condition} is true; {set} never was, and now {ahead}"),
        _ => format!(
            "after {} {condition} is true; {set} has been false since, and now {ahead}",
            counted(since, "interaction")
        ),
    }
}

/// What any run does that is a witness, to follow "can" or "has to".
fn any_failure(protocol: &Protocol, assertion: &Assertion) -> String {
    let (condition, set) = sides(protocol, assertion);
    let avoiding = format!("avoid {set} until it is out of reach");
    match assertion.modality {
        Modality::LeadsTo => format!("get to {condition}, and then {avoiding}"),
        Modality::Until => format!("{avoiding}, or until {condition} is false"),
        Modality::Always => format!("get to where {set} is false"),
        Modality::Reachable => format!("get to {set}"),
        _ => avoiding,
    }
}

/// The members of the test of a path form.
pub fn witnesses(protocol: &Protocol, assertion: &Assertion) -> String {
    format!("The inputs that can {}", any_failure(protocol, assertion))
}

/// What it takes to be a witness for an assertion, as a sentence.
pub fn how_runs_fail(protocol: &Protocol, question: Question) -> String {
    let failure = question.assertion().map(|id| any_failure(protocol, protocol.assertion(id)));
    let aim = if question.wants_witness(protocol) { "For it to hold" } else { "To fail" };
    format!("{aim}, a run has to {}.", failure.unwrap_or_default())
}
