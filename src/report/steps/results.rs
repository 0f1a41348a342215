//! What a finished step has shown.

use crate::analysis::{Computes, Findings, ProofStep, Question, StepProgress};
use crate::protocol::{Protocol, print};
use crate::report::evidence;
use crate::report::page::{Phrase, Tone};
use crate::report::words::{self, mark};

/// How a step ended, for the last of its lines in `--trace`.
pub fn last_line(
    step: &ProofStep,
    progress: &StepProgress,
    is_well_specified: Option<bool>,
) -> Option<String> {
    match progress.passed {
        Some(passed) => Some(if passed { "passed" } else { "failed" }.into()),
        None if *step == ProofStep::Predicate && is_well_specified == Some(false) => {
            Some("it computes no predicate, since it is ill-specified".into())
        }
        None => step.direction().map(|_| "another round adds nothing".into()),
    }
}

/// The result of a test in one word, as an answer to its title.
pub fn result_word(step: &ProofStep, passed: bool) -> &'static str {
    match (step.question() == Some(Question::Outputs), passed) {
        (true, true) => "yes",
        (true, false) => "no",
        (false, true) => "holds",
        (false, false) => "fails",
    }
}

/// The sentence on a finished test.
pub struct TestResult {
    pub sentence: Phrase,
    /// Whether it tells of a run that the findings have.
    pub has_run: bool,
}

/// What a finished test has shown. If the findings have a witness for the same obligation, it
/// gives that as the reason; their smallest witness may also be one for another test.
pub fn test_result(
    protocol: &Protocol,
    step: &ProofStep,
    passed: bool,
    findings: Option<&Findings>,
) -> TestResult {
    let has_members = step.passes_if(protocol, true) == Some(passed);
    let word = format!("{} {}", mark(Some(passed)), if passed { "Holds" } else { "Fails" });
    let witness = step.obligation().filter(|_| has_members).and_then(|obligation| {
        let found = findings?.evidence(obligation.question())?;
        (found.failure == obligation.failure()).then_some((obligation.question(), found))
    });
    let why = match witness {
        Some((question, found)) => format!(": {}.", evidence::reason(protocol, question, found)),
        None if has_members => ": the set has members.".into(),
        None if !passed => ": no run gets there.".into(),
        None if step.obligation().is_none() => ", at every size.".into(),
        None => format!(", for {}.", words::scope(protocol)),
    };
    let sentence = vec![Tone::of_truth(Some(passed)).text(word), Tone::Plain.text(why)];
    TestResult { sentence, has_run: witness.is_some() }
}

/// What the protocol computes, and under it what it claims.
pub fn predicate_beside_claim(
    protocol: &Protocol,
    findings: &Findings,
    is_well_specified: Option<bool>,
) -> Vec<Phrase> {
    let result = words::kind_of_result(protocol);
    let set = if protocol.is_binary() { "this set" } else { "these sets" };
    let computes = match (&findings.computes, is_well_specified) {
        (Computes::Predicate(computed), _) => print::claim(protocol, &computed.formula),
        (Computes::NoShortFormula, _) => format!("{set}, for which no short formula was found"),
        (Computes::Unfinished(stop), _) => {
            format!("a {result} that is not written down, as {stop}")
        }
        (Computes::Nothing, _) | (Computes::Unknown, Some(false)) => {
            format!("no {result}, since it is ill-specified")
        }
        (Computes::Unknown, Some(true)) => format!("{set}; a limit struck before its formula"),
        (Computes::Unknown, None) => format!("{set} if it is well-specified, which is not known"),
    };
    let is_refuted = is_well_specified == Some(false);
    let holds = if is_refuted { Some(false) } else { findings.holds(protocol, Question::Outputs) };
    let claim = protocol.claim.as_ref().map(|claim| {
        let claim = format!("{} {}", words::claim(protocol, claim), mark(holds));
        vec![Tone::Faint.text("It claims    "), Tone::of_truth(holds).text(claim)]
    });
    let computes = vec![Tone::Faint.text("It computes  "), Tone::Strong.text(computes)];
    [computes].into_iter().chain(claim).collect()
}

/// The same in a word or a formula, as an answer to the step's title.
pub fn predicate_in_brief(
    protocol: &Protocol,
    step: &ProofStep,
    findings: &Findings,
    is_well_specified: Option<bool>,
) -> String {
    if let ProofStep::Settling(output) = step {
        let computed = findings.computes.predicate();
        return computed
            .map(|it| words::cases_for(protocol, &it.formula, *output))
            .unwrap_or_default();
    }
    match findings.computes.predicate() {
        Some(computed) => print::claim(protocol, &computed.formula),
        None if is_well_specified == Some(false) => "none".into(),
        None => String::new(),
    }
}
