//! The methods that search one population size after another. They work for any protocol.

mod search;
mod witnesses;

pub use search::{Search, SizeBatch};

use super::activity::Activity;
use super::answer::{Answer, Undecided};
use super::effort;
use super::findings::{Computes, Findings};
use super::method::Method;
use super::question::Question;
use super::space::EngineKind;
use super::task::Task;
use crate::protocol::Count;

/// Looks at the smallest populations for a moment. With the paper's engine it leaves them to the
/// counting sets, since whoever chooses that engine wants to see it work.
pub fn small_sizes(task: Task<'_>, questions: &[Question]) -> Findings {
    let is_searched_later =
        |question: &Question| task.methods.of(*question).contains(&Method::SizeBySize);
    let up_to = match task.options.engine {
        _ if questions.iter().all(is_searched_later) => task.options.up_to,
        EngineKind::Diagram => None,
        EngineKind::Conf => return Findings::default(),
    };
    search(task, questions, up_to, Some(effort::SMALL_SIZES))
}

/// Looks at the small populations for longer, while counting sets are at work on the question.
pub fn second_look(task: Task<'_>, question: Question) -> Findings {
    search(task, &[question], Some(effort::AGENTS_OF_SECOND_LOOK), Some(effort::SECOND_LOOK))
}

/// Searches as far as the user has asked, or else for a fixed amount of work.
pub fn size_by_size(task: Task<'_>, questions: &[Question]) -> Findings {
    search(task, questions, task.options.up_to, None)
}

/// Searches until every question has a witness, the inputs run out, or a limit is reached. A search
/// that is only a look before or beside another method has `work_of_a_look`.
fn search(
    task: Task<'_>,
    questions: &[Question],
    up_to: Option<Count>,
    work_of_a_look: Option<u64>,
) -> Findings {
    task.progress.set(Activity::ListingInputs);
    // A large number in `assume` makes even the set of inputs large, which a look does not wait for.
    let listing = if work_of_a_look.is_some() {
        task.budget.with_work(effort::LISTING_INPUTS)
    } else {
        task.budget.clone()
    };
    let mut search = match Search::new(task.methods.protocol, questions, &listing, task.progress) {
        Ok(search) => search,
        Err(stop) => return Findings::same(questions.iter().copied(), task.stopped(stop, None)),
    };
    let effort = work_of_a_look.or_else(|| search.usual_effort(up_to));
    let (mut sizes, deadline) = (Vec::new(), &task.budget.deadline);
    let ended = search.advance_through(up_to, effort, deadline, |size| sizes.push(size));
    let checked_up_to = search.checked_up_to();
    let mut findings = search.findings().clone();
    findings.sizes = sizes;
    let open: Vec<Question> = search.open_questions().collect();
    for question in open {
        let undecided = match (ended, search.proof()) {
            (Ok(()), Some(proof)) => {
                if question == Question::Outputs {
                    let computes = search.computes(&task.budget.deadline);
                    findings.computes = computes.unwrap_or_else(Computes::Unfinished);
                }
                findings.record(question, Answer::NoWitness(proof));
                continue;
            }
            (Ok(()), None) => task.unanswered(question, checked_up_to),
            (Err(stop), _) => task.stopped(stop, checked_up_to),
        };
        let unconfirmed = search.unconfirmed(question).cloned();
        let endless = search.endless().cloned().map(Box::new);
        findings.record(question, Undecided { unconfirmed, endless, ..undecided }.into());
    }
    findings
}
