//! A longer search of the small populations, beside counting sets that take their time.
//!
//! The sets of a faulty protocol are often far larger than those of a correct one, while a few
//! agents show the fault. The result does not depend on which of the two was faster: it is that of
//! the sets if they need little work, or else that of the search if it finds a witness.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::answer::Answer;
use super::findings::Findings;
use super::method::{Method, MethodKind};
use super::question::Question;
use super::space::EngineKind;
use super::task::{Purpose, Task};
use super::threads::stack_size;
use super::{by_sets, by_size, effort};
use crate::budget::Progress;
use crate::machine;

/// How long the search waits. Most sets are done by then, and have had the processor to themselves.
const HEAD_START: Duration = Duration::from_millis(150);

/// Decides each question by [`Method::CountingSets`], or by a search beside them.
pub fn beside_sets(task: Task<'_>, questions: &[Question]) -> Findings {
    let may_pay = task.methods.only.is_none()
        && task.options.engine == EngineKind::Diagram
        && task.options.purpose != Purpose::Proof
        && effort::may_have_large_sets(task.methods.protocol);
    if !may_pay {
        return by_sets::decide(task, Method::CountingSets, questions);
    }
    let mut findings = Findings::default();
    for &question in questions {
        findings.merge(side_by_side(task, question));
    }
    findings
}

/// Runs the sets and the search at once. A witness of the search stops the sets.
fn side_by_side(task: Task<'_>, question: Question) -> Findings {
    let for_sets = task.budget.until(task.budget.deadline.part().counting_work());
    let for_search = task.budget.until(task.budget.deadline.part());
    let sets = |task| by_sets::decide(task, Method::CountingSets, &[question]);
    let search = || {
        let task = Task { budget: &for_search, progress: &Progress::default(), ..task };
        let found = by_size::second_look(task, question);
        let has_witness = found.evidence(question).is_some();
        if has_witness {
            for_sets.deadline.cancel();
        }
        has_witness.then(|| found.by(MethodKind::Search))
    };
    // Nothing is sent: dropping the sender tells that the sets have ended.
    let (sets_running, sets_ended) = mpsc::channel::<()>();
    let (of_sets, of_search) = thread::scope(|scope| {
        let after_head_start = move || {
            // Whether the time is up or the sets have ended, it is the search's turn.
            let _ = sets_ended.recv_timeout(HEAD_START);
            search()
        };
        let searching = machine::thread(stack_size(task.methods.protocol))
            .and_then(|thread| thread.spawn_scoped(scope, after_head_start));
        let of_sets = sets(Task { budget: &for_sets, ..task });
        let were_quick =
            !of_sets.is_open(question) && for_sets.deadline.has_kept_within(effort::QUICK_SETS);
        if were_quick || of_sets.answer(question).is_some_and(rules_out_small_witnesses) {
            for_search.deadline.cancel();
        }
        drop(sets_running);
        let of_search = match searching {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => search(),
        };
        (of_sets, of_search)
    });
    match of_search {
        None => of_sets,
        // On another run, sets that are quick would have ended first.
        Some(_) if by_sets::are_quick(task, question) => sets(task),
        Some(found) => found,
    }
}

/// Whether the answer of counting sets shows that the search will find nothing.
fn rules_out_small_witnesses(answer: &Answer) -> bool {
    match answer {
        Answer::NoWitness(_) => true,
        Answer::Witness(evidence) => evidence.input.agents() > effort::AGENTS_OF_SECOND_LOOK,
        Answer::Undecided(undecided) => {
            undecided.checked_up_to >= Some(effort::AGENTS_OF_SECOND_LOOK)
        }
    }
}
