//! The case that a linear proof could not close, in words.

use super::words;
use crate::analysis::{LinearAttempt, Question, Undecided};
use crate::protocol::{Modality, Protocol};

/// What the open case is, and what it means. There is nothing to say without one.
pub fn sentences(protocol: &Protocol, question: Question, undecided: &Undecided) -> Vec<String> {
    let Some(LinearAttempt::Open { case, fitted }) = &undecided.linear else { return Vec::new() };
    let (input, place) =
        (words::input(protocol, &case.input), words::configuration(protocol, &case.failing));
    let modality = question.assertion().map(|id| protocol.assertion(id).modality);
    let what = if modality.is_none_or(Modality::is_long_run) {
        format!("keeps returning to {place}")
    } else {
        format!("gets to {place}")
    };
    let is_searched = undecided.checked_up_to.is_some_and(|agents| case.input.agents() <= agents);
    let meaning = if is_searched {
        "The search has found no such run, so the proof lacks the fact that rules it out."
    } else {
        "No such run was found. It may be rare, or the proof lacks the fact that rules it out."
    };
    let guess = fitted
        .as_ref()
        .map(|it| format!("The outputs that were tried fit {}.", words::claim(protocol, it)));
    let case = format!("Open case: with {input}, the proof cannot rule out a run that {what}.");
    guess.into_iter().chain([case, meaning.into()]).collect()
}
