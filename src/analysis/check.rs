//! Answers all of a protocol's questions, each by the cheapest method that is sure.

use super::activity::Activity;
use super::answer::{Answer, LinearAttempt};
use super::findings::Findings;
use super::method::{Method, MethodKind, Methods};
use super::question::Question;
use super::task::{Options, Task};
use super::threads::on_deep_stack;
use super::{by_linear, by_runs, by_sets, by_size, effort};
use crate::budget::{Budget, Progress};
use crate::protocol::{Origin, Protocol};

/// Decides the outputs and the assertions of a protocol, for every population size if it can.
///
/// It runs the methods in turn, each on those of its questions that it can still help. It always
/// returns: a question that a limit cuts short is undecided, and the others keep their answers.
pub fn check(
    protocol: &Protocol,
    options: Options,
    budget: &Budget,
    progress: &Progress<Activity>,
) -> Findings {
    let methods = Methods::new(protocol).restricted_to(options.method);
    let task = Task { methods, options, budget, progress };
    on_deep_stack(protocol, || run_methods(task))
        .unwrap_or_else(|stop| Findings::same(Question::all(protocol), task.stopped(stop, None)))
}

/// How much work [`try_to_prove`] gives to the methods that may not end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patience {
    /// Enough for most proofs of small protocols.
    Brief,
    Longer,
}

/// Tries to prove some questions, for a caller that has many protocols and wants only the good
/// ones. It ends at the first failure, leaves out the methods that can prove nothing, and gives
/// little work to those that may not end.
pub fn try_to_prove(
    protocol: &Protocol,
    questions: &[Question],
    patience: Patience,
    budget: &Budget,
) -> Findings {
    let (methods, progress) = (Methods::new(protocol), Progress::default());
    let is_sure_to_end = questions.iter().all(|&question| methods.obstacle(question).is_none());
    let work = match patience {
        Patience::Brief => effort::BRIEF_PROOF,
        Patience::Longer => effort::QUICK_PROOF,
    };
    let work = work + effort::LINEAR_PROOF_PER_RULE * protocol.rules.len() as u64;
    let budget = &if is_sure_to_end { budget.clone() } else { budget.with_work(work) };
    let options = Options { most_linear_work: Some(work), ..Options::default() };
    let task = Task { methods, options, budget, progress: &progress };
    let can_prove = |method: &Method| match method {
        Method::SizeBySize => matches!(protocol.inputs.origin, Origin::Start(_)),
        other => !matches!(other, Method::RandomRuns | Method::LinearUntilTimeout),
    };
    let run = || {
        let mut findings = Findings::default();
        for method in Method::ALL.into_iter().filter(can_prove) {
            if findings.all_hold(protocol) != Some(false) {
                run_method(task, method, |question| questions.contains(question), &mut findings);
            }
        }
        findings
    };
    on_deep_stack(protocol, run)
        .unwrap_or_else(|stop| Findings::same(questions.iter().copied(), task.stopped(stop, None)))
}

/// The findings with the default options and no limits.
#[cfg(test)]
pub fn checked(protocol: &Protocol) -> Findings {
    check(protocol, Options::default(), &Budget::unlimited(), &Progress::default())
}

fn run_methods(task: Task<'_>) -> Findings {
    let mut findings = Findings::default();
    for question in Question::all(task.methods.protocol) {
        if task.methods.of(question).is_empty() {
            findings.record(question, task.unanswered(question, None).into());
        }
    }
    for method in Method::ALL {
        let is_long =
            matches!(method, Method::SizeBySize | Method::RandomRuns | Method::LinearUntilTimeout);
        let has_failed = findings.all_hold(task.methods.protocol) == Some(false);
        if !(is_long && has_failed && task.options.one_failure_is_enough) {
            run_method(task, method, |_| true, &mut findings);
        }
    }
    if findings.may_compute_another_predicate() {
        findings.merge(match task.methods.for_predicate() {
            Some(MethodKind::Sets) => by_sets::describe_refuted(task),
            Some(MethodKind::Linear) => by_linear::describe_refuted(task),
            Some(MethodKind::Search) | None => Findings::default(),
        });
    }
    findings
}

/// Runs a method on those of its questions that are asked, and that it can still help.
fn run_method(
    task: Task<'_>,
    method: Method,
    is_asked: impl Fn(&Question) -> bool,
    findings: &mut Findings,
) {
    let questions = task.methods.questions_for(method).filter(is_asked);
    let open: Vec<_> =
        questions.filter(|&it| can_help(task, method, findings.answer(it))).collect();
    if open.is_empty() {
        return;
    }
    let found = match method {
        Method::SmallSizes => by_size::small_sizes(task, &open),
        Method::CountingSets | Method::ClaimByInput => by_sets::decide(task, method, &open),
        Method::Linear | Method::LinearUntilTimeout => by_linear::decide(task, method, &open),
        Method::GeneralFixpoints => by_sets::decide_general(task, &open),
        Method::SizeBySize => by_size::size_by_size(task, &open),
        Method::RandomRuns => by_runs::search(task, &open),
    };
    findings.merge(found.by(method.kind()));
}

/// Whether a method can add to the answer that a question has so far.
fn can_help(task: Task<'_>, method: Method, answer: Option<&Answer>) -> bool {
    match answer {
        None => true,
        Some(Answer::NoWitness(_)) => false,
        Some(Answer::Witness(evidence)) => !evidence.smallest && method == Method::SizeBySize,
        Some(Answer::Undecided(undecided)) if method == Method::LinearUntilTimeout => {
            undecided.linear == Some(LinearAttempt::OutOfWork)
                && task.budget.deadline.has_time_limit()
        }
        Some(Answer::Undecided(_)) => true,
    }
}
