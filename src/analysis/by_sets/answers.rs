//! Reading the answer to a question off its finished sets.

use super::inputs::{InputFates, Scan};
use crate::analysis::activity::Activity;
use crate::analysis::answer::{Answer, Proof, Reason, Undecided};
use crate::analysis::endings::Endings;
use crate::analysis::evidence::{self, Symbolic};
use crate::analysis::findings::{Computes, Findings};
use crate::analysis::method::Method;
use crate::analysis::question::Question;
use crate::analysis::space::Space;
use crate::analysis::task::{Purpose, Task};
use crate::budget::Stop;
use crate::protocol::{AssertionId, Input};
use crate::sets::Engine;

/// Holds the fates of the inputs to the claim, and says what they compute.
pub fn of_outputs<E: Engine>(
    task: Task<'_>,
    method: Method,
    space: &mut Space<'_, E>,
    fates: &InputFates<E::Set>,
    endings: Option<Endings<E::Set>>,
) -> Result<Findings, Stop> {
    let scan = if method == Method::ClaimByInput {
        fates.hold_each_to_claim(space, task.options.up_to)
    } else {
        fates.first_witness(space)?.map_or(Scan::NoWitness, Scan::Witness)
    };
    let answer = match scan {
        Scan::NoWitness => proved(space)?,
        Scan::Witness(input) => witnessed(task, space, endings, Question::Outputs, &input),
        Scan::Unfinished(undecided) => undecided.into(),
    };
    // The answer comes first, so that a limit which strikes here does not lose it.
    let computes = (task.options.purpose != Purpose::Proof).then(|| fates.computes(space));
    let mut findings = findings_of(space);
    if let Some(computes) = computes {
        findings.computes = computes.unwrap_or_else(Computes::Unfinished);
    }
    findings.record(Question::Outputs, answer);
    Ok(findings)
}

/// The answer to an assertion, from the set of its witnesses.
pub fn of_assertion<E: Engine>(
    task: Task<'_>,
    space: &mut Space<'_, E>,
    id: AssertionId,
    witnesses: &E::Set,
) -> Result<Answer, Stop> {
    match space.first_input(witnesses)? {
        None => proved(space),
        Some(input) => Ok(witnessed(task, space, None, Question::Assertion(id), &input)),
    }
}

/// Findings that have no answer yet, but tell how large the sets were.
pub fn findings_of<E: Engine>(space: &Space<'_, E>) -> Findings {
    let mut findings = Findings::default();
    findings.largest_set = space.largest_closure();
    findings
}

/// The answer when no input is a witness.
fn proved<E: Engine>(space: &mut Space<'_, E>) -> Result<Answer, Stop> {
    let inputs = space.admitted()?;
    let is_vacuous = space.engine.is_empty(&inputs);
    Ok(Answer::NoWitness(if is_vacuous { Proof::Vacuous } else { Proof::CountingSets }))
}

/// The answer that a witness gives. If its runs are not wanted, or a limit strikes before they are
/// checked, it is only named.
fn witnessed<E: Engine>(
    task: Task<'_>,
    space: &mut Space<'_, E>,
    endings: Option<Endings<E::Set>>,
    question: Question,
    input: &Input,
) -> Answer {
    let activity = Activity::FindingRun(input.agents());
    space.progress.set(activity.clone());
    let gathered = if task.options.purpose.wants_runs(space.protocol, question) {
        evidence::gather(space.protocol, &mut Symbolic::new(space, endings), question, input)
    } else {
        Err(Stop::Work)
    };
    gathered.unwrap_or_else(|stop| {
        let checked_up_to = input.agents().checked_sub(1);
        let reason = Reason::Stopped(stop, Some(Box::new(activity)));
        let unconfirmed = Some(input.clone());
        Undecided { unconfirmed, ..Undecided::new(reason, checked_up_to) }.into()
    })
}
