//! What each step adds to the argument.

use super::outline::{Outline, number};

use crate::analysis::{Failure, Obligation, ProofStep};
use crate::protocol::{Modality, Protocol, print};
use crate::report::{steps, words};

/// The variables that the first step names at most.
const MOST_VARIABLES: usize = 6;

/// Why a step is computed or, for a finished test, what follows from it.
pub fn argument(protocol: &Protocol, step: &ProofStep, passed: Option<bool>) -> String {
    let meaning = steps::meaning(protocol, step, None);
    match (step, passed) {
        (ProofStep::Initial, _) => format!("{meaning}{}", starts_of_variables(protocol)),
        (ProofStep::Reachable, _) => format!("{meaning} No others matter."),
        (ProofStep::Unstable(output), _) => {
            let output = print::output(protocol, *output);
            format!("{meaning} There all agents say {output}, and no run changes that.")
        }
        (ProofStep::CanSettle(output), _) => {
            let output = print::output(protocol, *output);
            format!("{meaning} From each, some run leads to stable {output}.")
        }
        (ProofStep::Test(Obligation::Excludes(failure)), Some(passed)) => {
            of_outputs(protocol, *failure, passed)
        }
        (ProofStep::Test(Obligation::Assertion(id)), Some(passed)) => {
            of_assertion(protocol.assertion(*id).modality, passed).into()
        }
        _ => meaning,
    }
}

/// ` At the start, x counts a.`, since a claim speaks of variables, and rows of states.
fn starts_of_variables(protocol: &Protocol) -> String {
    let variables = &protocol.inputs.variables;
    let are_states = variables.iter().all(|it| it.name == protocol.state_name(it.state));
    if are_states || variables.len() > MOST_VARIABLES {
        return String::new();
    }
    let each = variables.iter().map(|variable| {
        format!("{} counts {}", print::name(&variable.name), print::state(protocol, variable.state))
    });
    format!(" At the start, {}.", each.collect::<Vec<_>>().join(", "))
}

fn of_outputs(protocol: &Protocol, failure: Failure, passed: bool) -> String {
    let claim = protocol.claim.as_ref().map(|claim| words::claim(protocol, claim));
    let (claim, variables) = (claim.unwrap_or_default(), starts_of_variables(protocol));
    match (failure, passed) {
        (Failure::NoConsensus, true) => "Whatever is reachable can still settle. A fair run gets \
            to whatever stays within its reach, so it does settle."
            .into(),
        (Failure::NoConsensus, false) => "Some reachable configuration can settle on no output. A \
            run that gets there never settles."
            .into(),
        (Failure::TwoOutcomes, true) => {
            "No input can settle on two outputs, so all its runs that settle agree.".into()
        }
        (Failure::TwoOutcomes, false) => {
            "Some input can settle on two outputs, so its answer is left to chance.".into()
        }
        (Failure::WrongOutput, true) => {
            format!("No input can settle against the claim {claim}.{variables}")
        }
        (Failure::WrongOutput, false) => {
            format!("Some input can settle against the claim {claim}.{variables}")
        }
    }
}

fn of_assertion(modality: Modality, passed: bool) -> &'static str {
    let (holds, fails) = match modality {
        Modality::Always => (
            "Whatever is reachable satisfies the condition, so every run always does.",
            "Some reachable configuration breaks the condition.",
        ),
        Modality::Reachable => (
            "Some reachable configuration satisfies the condition, so some run gets there.",
            "No reachable configuration satisfies the condition, so no run gets there.",
        ),
        Modality::AlwaysEventually => (
            "The condition stays within reach of whatever is reachable, so a fair run meets it \
             again and again.",
            "Some reachable configuration can never get to the condition.",
        ),
        Modality::EventuallyAlways => (
            "Whatever is reachable can come to keep the condition for ever. A fair run gets to \
             whatever stays within its reach, so it does.",
            "Some reachable configuration can never come to keep the condition for ever.",
        ),
        Modality::Eventually => (
            "No run can avoid the condition until it is out of reach. A fair run gets to whatever \
             stays within its reach, so it meets the condition.",
            "Some run avoids the condition until it is out of reach.",
        ),
        Modality::LeadsTo => (
            "After the first condition, no run can avoid the second until that is out of reach. A \
             fair run gets to whatever stays within its reach, so it meets the second.",
            "After the first condition, some run avoids the second until that is out of reach.",
        ),
        Modality::Until => (
            "Until a run meets the second condition, that stays within reach and the first holds. \
             A fair run gets to whatever stays within its reach, so it meets the second.",
            "Some run avoids the second condition until that is out of reach, or the first is false.",
        ),
    };
    if passed { holds } else { fails }
}

/// How the verdict follows from the tests, as far as they are finished. `passed` has an entry
/// for each step of the plan.
pub fn conclusion(
    protocol: &Protocol,
    outline: &Outline,
    plan: &[ProofStep],
    passed: &[Option<bool>],
) -> String {
    let each = outline.tests.iter().filter_map(|&at| {
        let (step, number) = (&plan[at], number(at));
        let shown = match (step.obligation()?, passed[at]?) {
            (Obligation::Excludes(Failure::NoConsensus), true) => "every fair run settles".into(),
            (Obligation::Excludes(Failure::NoConsensus), false) => {
                "some fair run never settles".into()
            }
            (Obligation::Excludes(Failure::TwoOutcomes), true) => "no input has two answers".into(),
            (Obligation::Excludes(Failure::TwoOutcomes), false) => {
                "an input has two answers".into()
            }
            (Obligation::Excludes(Failure::WrongOutput), true) => {
                "no answer goes against the claim".into()
            }
            (Obligation::Excludes(Failure::WrongOutput), false) => {
                "an answer goes against the claim".into()
            }
            (_, passed) => {
                format!("{} {}", steps::title(protocol, step), steps::result_word(step, passed))
            }
        };
        Some(format!("by {number} {shown}"))
    });
    let shown: Vec<String> = each.collect();
    match (shown.len(), outline.tests.len()) {
        (0, _) => "The tests are not computed yet.".into(),
        (done, all) if done < all => {
            format!("{} The other tests are not computed yet.", words::sentence(&shown.join("; ")))
        }
        _ => words::sentence(&shown.join("; ")),
    }
}
