//! The methods that search one population size after another. They work for any protocol.

mod search;

pub use search::{Search, SizeBatch, SizeSummary};

use super::activity::Activity;
use super::effort;
use super::findings::{Answer, Computes, Findings, Reason, Undecided};
use super::question::Question;
use super::space::EngineKind;
use super::task::Task;
use crate::budget::Stop;
use crate::protocol::Count;

/// Looks at the smallest populations for a moment. With the paper's engine it looks at none, since
/// whoever chooses that engine wants to see it work.
pub fn small_sizes(task: Task<'_>, questions: &[Question]) -> Findings {
    match task.options.engine {
        EngineKind::Diagram => search(task, questions, None, |_| Some(effort::SMALL_SIZES)),
        EngineKind::Conf => Findings::default(),
    }
}

/// Searches as far as the user has asked, or else for a fixed amount of work.
pub fn size_by_size(task: Task<'_>, questions: &[Question]) -> Findings {
    let up_to = task.options.up_to;
    search(task, questions, up_to, |search| search.usual_effort(up_to))
}

/// Searches until every question has a witness, the inputs run out, or a limit is reached.
fn search(
    task: Task<'_>,
    questions: &[Question],
    up_to: Option<Count>,
    effort: impl FnOnce(&Search<'_>) -> Option<u64>,
) -> Findings {
    task.progress.set(Activity::ListingInputs);
    let mut search = match Search::new(task.methods.protocol, questions, task.budget, task.progress)
    {
        Ok(search) => search,
        Err(stop) => return Findings::same(questions.iter().copied(), task.stopped(stop, None)),
    };
    let ended = search.advance_through(up_to, effort(&search), &task.budget.deadline, |_| {});
    let checked_up_to = search.checked_up_to();
    let mut findings = search.findings().clone();
    let open: Vec<Question> = search.open_questions().collect();
    for question in open {
        let undecided = match (ended, search.proof(), task.methods.obstacle(question)) {
            (Ok(()), Some(proof), _) => {
                if question == Question::Outputs {
                    let computes = search.computes(&task.budget.deadline);
                    findings.computes = computes.unwrap_or_else(Computes::Unfinished);
                }
                findings.record(question, Answer::NoWitness(proof));
                continue;
            }
            (Err(stop), ..) => task.stopped(stop, checked_up_to),
            (Ok(()), None, Some(obstacle)) => {
                Undecided::new(Reason::SearchOnly(obstacle), checked_up_to)
            }
            (Ok(()), None, None) => task.stopped(Stop::Work, checked_up_to),
        };
        let unconfirmed = search.unconfirmed(question).cloned();
        findings.record(question, Undecided { unconfirmed, ..undecided }.into());
    }
    findings
}
