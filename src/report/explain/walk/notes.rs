//! Why each kind of move is allowed, and the moves that begin and end a proof.

use super::moves::Move;
use crate::analysis::{Findings, Proof, Question};
use crate::linear::view::{CaseId, Step};
use crate::protocol::Protocol;
use crate::report::explain::facts::Wording;
use crate::report::explain::linear::{self, Role};
use crate::report::page::Tone;
use crate::report::words;

/// Of the cases that clash at once, so many are named.
const MOST_CLASHES: usize = 2;

/// How the proof goes about it.
pub fn plan(
    protocol: &Protocol,
    findings: &Findings,
    question: Question,
    refutations: usize,
) -> Move {
    let ways = match refutations {
        1 => "It supposes the opposite".into(),
        ways => format!("It supposes each of the {ways} ways to fail"),
    };
    let note = format!("{ways}, and divides that into cases until each ends in a contradiction.");
    let setting = linear::setting(protocol, findings, question);
    Move::of(Tone::Plain, setting.unwrap_or("C is a configuration that some input reaches.".into()))
        .noted(format!("A linear proof covers every size. {note}"))
}

/// What has been shown.
pub fn conclusion(protocol: &Protocol, findings: &Findings, question: Question) -> Move {
    let claim = protocol.claim.as_ref().or(findings.computes.predicate().map(|it| &it.formula));
    let shown = match (question.assertion().map(|id| protocol.assertion(id)), claim) {
        (Some(_), _) if question.wants_witness(protocol) => "no run gets there".into(),
        (Some(assertion), _) => format!("{} holds", words::assertion_name(protocol, assertion)),
        (None, Some(claim)) => format!("it computes {}", words::claim(protocol, claim)),
        (None, None) => "all runs agree on one output".into(),
    };
    let text = format!("Every case is closed, so {shown}, for {}.", words::scope(protocol));
    Move::of(Tone::Strong, text).noted("The checker has verified each move in exact integers.")
}

pub fn not_needed(proof: &Proof) -> String {
    let why = match proof {
        Proof::Vacuous => "there is no input",
        Proof::Exhausted => "there are finitely many inputs, and each was checked",
        Proof::CountingSets | Proof::Linear(_) => "the counting sets decide it",
    };
    format!("No cases are needed, since {why}.")
}

/// The note on a line of a refutation.
pub fn of(wording: &Wording<'_>, role: &Role<'_>) -> String {
    match role {
        Role::Supposition => "This is one way to fail. It has to lead to a contradiction.".into(),
        Role::Order(_) => {
            "Any member can serve as C. A step from it stays in the component, so no \
            step can lead from the least member to something less."
                .into()
        }
        Role::Case => "This is one of the cases that the step before leaves.".into(),
        Role::Conclusion { is_given: true } => "This is the supposition, as inequalities.".into(),
        Role::Conclusion { is_given: false } => {
            "The other cases are closed, so this is the one that is left.".into()
        }
        Role::Invariant(_) => "Weigh the agents by their states. The total changes only by what \
            each rule that fires adds to it."
            .into(),
        Role::Residue(_, modulus) => {
            format!("A rule that adds a multiple of {modulus} to the weight keeps its remainder.")
        }
        Role::Reason { step, clashing } => principle(step).to_owned() + &clashes(wording, clashing),
        Role::Contradiction => "These facts cannot hold together, so the case is closed.".into(),
    }
}

fn principle(step: &Step) -> &'static str {
    match step {
        Step::Or(_) | Step::Split(_) => "One of the cases holds.",
        Step::Congruence { .. } => "No multiple lies strictly between 0 and the modulus.",
        Step::Dead { .. } => {
            "In the end every step can be undone, so the weight changes both ways or not at all."
        }
        Step::Exclusion { lesser, .. } if lesser.is_empty() => {
            "What can fire does so in the end. So it fires, or one of these counts falls short."
        }
        Step::Exclusion { disabled, .. } if disabled.is_empty() => {
            "Nothing is less than C, so one of these counts falls short."
        }
        Step::Exclusion { .. } => {
            "Nothing is less than C. So either what can fire does so in the end, or one of the \
             counts falls short."
        }
        Step::Reach { .. } => {
            "A run from C stays in the component, in all of which the formula is false."
        }
        Step::Scarce { backwards: false, .. } => {
            "These states are a siphon. So they are filled at first, or a rule fills them from \
             outside, or no rule that needs them fires."
        }
        Step::Scarce { backwards: true, .. } => {
            "These states are a trap. So they are still filled at last, or a rule empties them, or \
             no rule that fills them fires."
        }
        Step::Potential { .. } => "Weight has to be there before a rule can use it.",
        Step::Enumeration { .. } => {
            "No rule leads out of the list, so a run that begins in it stays."
        }
    }
}

/// The cases of a step that get no lines of their own, as a sentence.
fn clashes(wording: &Wording<'_>, clashing: &[CaseId]) -> String {
    let assumed =
        |id: &CaseId| wording.facts(wording.refutation.cases[id.0].assumes.iter().copied());
    let mut cases: Vec<String> = clashing.iter().filter_map(assumed).take(MOST_CLASHES).collect();
    if cases.is_empty() {
        return String::new();
    }
    cases.extend((clashing.len() > MOST_CLASHES).then(|| "other such cases hold".into()));
    format!(" What is known rules out that {}.", cases.join(", and that "))
}
