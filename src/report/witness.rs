//! What a run is called, and what there is to say of a failure that has none.

use super::{steps, words};
use crate::analysis::{Evidence, Findings, ProofStep, Question};
use crate::protocol::{Configuration, Protocol};

/// What refutes an inclusion, and what proves `reachable`.
pub const WITNESS: &str = "witness";
const COUNTEREXAMPLE: &str = "counterexample";

/// The evidence for the wanted question, or else for the first that has any.
pub fn chosen<'f>(
    protocol: &Protocol,
    findings: &'f Findings,
    wanted: Option<Question>,
) -> Option<(Question, &'f Evidence)> {
    let witnesses = findings.witnesses(protocol);
    let own = witnesses.iter().find(|(question, _)| Some(*question) == wanted);
    own.or(witnesses.first()).copied()
}

/// What the run for a question is called. With no question, that of any of the protocol's.
pub fn name(protocol: &Protocol, question: Option<Question>) -> &'static str {
    let is_proof = match question {
        Some(question) => question.wants_witness(protocol),
        None => {
            let mut all = Question::all(protocol).peekable();
            all.peek().is_some() && all.all(|question| question.wants_witness(protocol))
        }
    };
    if is_proof { WITNESS } else { COUNTEREXAMPLE }
}

/// Why findings without any evidence have no run to show.
pub fn why_no_run(protocol: &Protocol, findings: &Findings) -> String {
    let mut failing =
        Question::all(protocol).filter(|&it| findings.holds(protocol, it) == Some(false));
    match failing.find_map(Question::assertion) {
        Some(id) => out_of_reach(&words::assertion_name(protocol, protocol.assertion(id))),
        None => format!("No run to show. The verdict is {}.", findings.verdict(protocol).word()),
    }
}

/// What shows that a test fails, if no run does. `member` is a smallest one of its set, and
/// `has_other_run` tells that a run is shown for another failure of the same question.
pub fn of_failed_test(
    protocol: &Protocol,
    step: &ProofStep,
    member: Option<&Configuration>,
    has_other_run: bool,
) -> String {
    let title = steps::title(protocol, step);
    let Some(member) = member else { return out_of_reach(&title) };
    let member = words::configuration(protocol, member);
    if step.obligation().is_none() {
        format!("Smallest witness: {member}. It is in the left set and not in the right one.")
    } else if has_other_run {
        format!("This run shows another failure. The smallest witness for \"{title}\" is {member}.")
    } else {
        format!("Smallest witness: {member}. The check found no run for it within its limits.")
    }
}

fn out_of_reach(assertion: &str) -> String {
    format!("No run to show: {assertion} fails because no run gets there.")
}
