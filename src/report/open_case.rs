//! The case that a linear proof could not close, in words.

use super::words;
use crate::analysis::{LinearAttempt, Question, Undecided};
use crate::linear::OpenCase;
use crate::protocol::{Modality, Protocol};

/// What the open case is, and what it means. There is nothing to say without one.
pub fn sentences(protocol: &Protocol, question: Question, undecided: &Undecided) -> Vec<String> {
    let Some(LinearAttempt::Open { case, fitted }) = &undecided.linear else { return Vec::new() };
    let (input, place) =
        (words::input(protocol, &case.input), words::configuration(protocol, &case.failing));
    let guess = fitted
        .as_ref()
        .map(|it| format!("The outputs that were tried fit {}.", words::claim(protocol, it)));
    let what = format!("a run that {} {place}", verb(protocol, question));
    let open = format!("Open case: with {input}, the proof cannot rule out {what}.");
    guess.into_iter().chain([open, meaning(undecided, case).into()]).collect()
}

/// What the run of an open case does with its failing configuration.
pub fn verb(protocol: &Protocol, question: Question) -> &'static str {
    let modality = question.assertion().map(|id| protocol.assertion(id).modality);
    if modality.is_none_or(Modality::is_long_run) { "keeps returning to" } else { "gets to" }
}

/// What the other methods tell of an open case, as sentences.
pub fn meaning(undecided: &Undecided, case: &OpenCase) -> &'static str {
    if undecided.checked_up_to.is_some_and(|agents| case.input.agents() <= agents) {
        "The search has found no such run, so the proof lacks the fact that rules it out."
    } else {
        "No such run was found. It may be rare, or the proof lacks the fact that rules it out."
    }
}
