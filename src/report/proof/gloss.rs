//! Each step in a few words, for a line of the outline.

use crate::analysis::{AssertionFixpoint, Failure, Findings, Obligation, ProofStep};
use crate::protocol::{Protocol, print};
use crate::report::{steps, words};

/// What a step's members are, or what a test has shown, in a few words.
pub fn gloss(
    protocol: &Protocol,
    step: &ProofStep,
    passed: Option<bool>,
    findings: Option<&Findings>,
) -> String {
    let output = |output| print::output(protocol, output);
    match (step, passed) {
        (ProofStep::Initial, _) => "the inputs".into(),
        (ProofStep::Reachable, _) => "reachable".into(),
        (ProofStep::Unstable(own), _) => format!("not stable {}", output(*own)),
        (ProofStep::CanSettle(own), _) => format!("can settle on {}", output(*own)),
        (ProofStep::Predicate, _) => match findings.and_then(|it| it.computes.predicate()) {
            Some(computed) => format!("computes {}", words::claim(protocol, &computed.formula)),
            None => "inputs that can settle on 1".into(),
        },
        (ProofStep::Settling(own), _) => format!("inputs that can settle on {}", output(*own)),
        (ProofStep::ForAssertion(_, AssertionFixpoint::Entering), _) => "can get there".into(),
        (ProofStep::ForAssertion(_, AssertionFixpoint::Leaving), _) => "can break it".into(),
        (ProofStep::ForAssertion(_, AssertionFixpoint::Staying), _) => "can come to keep it".into(),
        (ProofStep::Test(Obligation::Excludes(failure)), Some(passed)) => match (failure, passed) {
            (Failure::NoConsensus, true) => "every run settles",
            (Failure::NoConsensus, false) => "some run never settles",
            (Failure::TwoOutcomes, true) => "one answer for each input",
            (Failure::TwoOutcomes, false) => "an input has two answers",
            (Failure::WrongOutput, true) => "no answer against the claim",
            (Failure::WrongOutput, false) => "an answer against the claim",
        }
        .into(),
        _ => steps::title(protocol, step),
    }
}
