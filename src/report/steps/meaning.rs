//! What the set of each step holds.

use crate::analysis::{AssertionFixpoint, Failure, Obligation, ProofStep};
use crate::protocol::{Direction, Modality, Output, Protocol, Query, print};
use crate::report::{paths, words};

/// More outputs than this are not named one by one.
const MOST_OUTPUTS_LISTED: usize = 3;

/// One or two plain sentences on what the finished set means.
pub fn meaning(protocol: &Protocol, step: &ProofStep, is_well_specified: Option<bool>) -> String {
    match step {
        ProofStep::Initial => "The configurations that the inputs start in.".into(),
        ProofStep::Reachable => "Every configuration that some input can reach.".into(),
        ProofStep::Unstable(output) => {
            let (others, output) = (others(protocol, *output), print::output(protocol, *output));
            format!(
                "Some agent can still come to output {others}. All the rest is stable {output}."
            )
        }
        ProofStep::CanSettle(output) => {
            let output = print::output(protocol, *output);
            format!("The configurations that can still settle on {output} for good.")
        }
        ProofStep::Predicate if is_well_specified == Some(true) => {
            "The inputs that can settle on 1: this is what the protocol computes.".into()
        }
        ProofStep::Predicate => "The inputs that can settle on 1.".into(),
        ProofStep::Settling(output) => {
            format!("The inputs that can settle on {}.", print::output(protocol, *output))
        }
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => {
                    format!("The configurations that can still get to {set}.")
                }
                AssertionFixpoint::Leaving => {
                    format!("These can still break {set}. All the rest keep it for ever.")
                }
                AssertionFixpoint::Staying => {
                    format!("The configurations that can get to where {set} holds for ever.")
                }
            }
        }
        ProofStep::Test(obligation) => {
            let wants_witness = obligation.question().wants_witness(protocol);
            let demand = if wants_witness { "some" } else { "none" };
            format!("{}. There must be {demand}.", members_of_test(protocol, *obligation))
        }
        ProofStep::QueryFixpoint(direction, seed) => {
            let seed = print::set_formula(protocol, seed);
            match direction {
                Direction::Forward => {
                    format!("Every configuration that can be reached from {seed}.")
                }
                Direction::Backward => format!("Every configuration that can reach {seed}."),
            }
        }
        ProofStep::Query(Query::Set(_)) => "The configurations that satisfy the query.".into(),
        ProofStep::Query(Query::Inclusion(..)) => {
            "What lies in the left set and not in the right one. There must be none.".into()
        }
    }
}

/// What one round of a fixpoint means, or `None` for any other step. A round may be only a part of
/// the set, so this says nothing of what lies outside it.
pub fn meaning_so_far(protocol: &Protocol, step: &ProofStep) -> Option<String> {
    let property = match step {
        ProofStep::Reachable => "some input can reach".into(),
        ProofStep::Unstable(output) => {
            format!("can still bring an agent to output {}", others(protocol, *output))
        }
        ProofStep::CanSettle(output) => {
            format!("can still settle on {} for good", print::output(protocol, *output))
        }
        ProofStep::ForAssertion(id, fixpoint) => {
            let set = words::set_formula(protocol, &protocol.assertion(*id).set);
            match fixpoint {
                AssertionFixpoint::Entering => format!("can still get to {set}"),
                AssertionFixpoint::Leaving => format!("can still break {set}"),
                AssertionFixpoint::Staying => format!("can get to where {set} holds for ever"),
            }
        }
        ProofStep::QueryFixpoint(Direction::Forward, seed) => {
            format!("can be reached from {}", print::set_formula(protocol, seed))
        }
        ProofStep::QueryFixpoint(Direction::Backward, seed) => {
            format!("can reach {}", print::set_formula(protocol, seed))
        }
        ProofStep::Initial
        | ProofStep::Predicate
        | ProofStep::Settling(_)
        | ProofStep::Test(_)
        | ProofStep::Query(_) => {
            return None;
        }
    };
    Some(format!("Found so far: configurations that {property}."))
}

fn members_of_test(protocol: &Protocol, obligation: Obligation) -> String {
    match obligation {
        Obligation::Excludes(Failure::NoConsensus) => {
            let outputs = if protocol.is_binary() { "neither 0 nor 1" } else { "no output" };
            format!("What is reachable but can settle on {outputs}")
        }
        Obligation::Excludes(Failure::TwoOutcomes) => {
            let outputs =
                if protocol.is_binary() { "both 0 and 1" } else { "two different outputs" };
            format!("The inputs that can settle on {outputs}")
        }
        Obligation::Excludes(Failure::WrongOutput) => {
            "The inputs that can settle on an output that the claim denies".into()
        }
        Obligation::Assertion(id) => {
            let assertion = protocol.assertion(id);
            let verb = match assertion.modality {
                Modality::Always => "breaks",
                Modality::Reachable => "satisfies",
                Modality::AlwaysEventually => "can never get to",
                Modality::EventuallyAlways => "has no way to stay for good in",
                Modality::Eventually | Modality::LeadsTo | Modality::Until => {
                    return paths::witnesses(protocol, assertion);
                }
            };
            let subject = if assertion.mentions_input() {
                "The inputs that can get to what"
            } else {
                "What is reachable and"
            };
            format!("{subject} {verb} {}", words::set_formula(protocol, &assertion.set))
        }
    }
}

/// Every output but one: `0`, `no or tie`, or `something other than 7` if there are many.
fn others(protocol: &Protocol, output: Output) -> String {
    if protocol.output_ids().len() > MOST_OUTPUTS_LISTED {
        return format!("something other than {}", print::output(protocol, output));
    }
    let others = protocol.output_ids().filter(|&other| other != output);
    let names = others.map(|other| print::output(protocol, other));
    words::joined_or(names.collect(), " or ", "something else")
}
