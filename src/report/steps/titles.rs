//! What each step is called.

use crate::analysis::{AssertionFixpoint, Failure, Obligation, ProofStep};
use crate::protocol::{Direction, Protocol, print};
use crate::report::words;

/// Short and in symbols where the paper has some, such as `pre*(stable 1)`.
pub fn title(protocol: &Protocol, step: &ProofStep) -> String {
    let operator = match step.direction() {
        Some(Direction::Forward) => "post*",
        Some(Direction::Backward) => "pre*",
        None => return subject(protocol, step),
    };
    format!("{operator}({})", subject(protocol, step))
}

/// `post*(I), round 2`.
pub fn round_title(protocol: &Protocol, step: &ProofStep, round: usize) -> String {
    format!("{}, round {round}", title(protocol, step))
}

/// The set that a fixpoint starts from, or the whole title of any other step.
pub fn subject(protocol: &Protocol, step: &ProofStep) -> String {
    match step {
        ProofStep::Initial | ProofStep::Reachable => "I".into(),
        ProofStep::Unstable(output) => format!("¬consensus {}", print::output(protocol, *output)),
        ProofStep::CanSettle(output) => format!("stable {}", print::output(protocol, *output)),
        ProofStep::Predicate => "The predicate".into(),
        ProofStep::Settling(output) => format!("Inputs for {}", print::output(protocol, *output)),
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => set,
                AssertionFixpoint::Leaving if set.contains(' ') => format!("¬({set})"),
                AssertionFixpoint::Leaving => format!("¬{set}"),
                AssertionFixpoint::Staying => format!("always {set}"),
            }
        }
        ProofStep::Test(Obligation::Excludes(failure)) => match failure {
            Failure::NoConsensus => "Does every run settle?".into(),
            Failure::TwoOutcomes => "On one answer?".into(),
            Failure::WrongOutput => "As claimed?".into(),
        },
        ProofStep::Test(Obligation::Assertion(id)) => {
            words::assertion_name(protocol, protocol.assertion(*id))
        }
        ProofStep::QueryFixpoint(_, seed) => print::set_formula(protocol, seed),
        ProofStep::Query(query) => print::query(protocol, query),
    }
}
