//! Answers all of a protocol's questions, each by the cheapest method that is sure.

use super::activity::Activity;
use super::answer::{Answer, LinearAttempt};
use super::findings::Findings;
use super::known_failure::KnownFailure;
use super::method::{Method, MethodKind, Methods};
use super::question::Question;
use super::task::{Options, Purpose, Task};
use super::threads::on_deep_stack;
use super::{by_linear, by_quotients, by_runs, by_sets, by_size, second_look};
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
        if serves_purpose(task, method, &findings) {
            run_method(task, method, &mut findings);
        }
    }
    if task.options.purpose != Purpose::Proof && findings.may_compute_another_predicate() {
        findings.merge(match task.methods.for_predicate() {
            Some(MethodKind::Sets) => by_quotients::describe_refuted(task)
                .unwrap_or_else(|| by_sets::describe_refuted(task)),
            Some(MethodKind::Linear) => by_linear::describe_refuted(task),
            Some(MethodKind::Search) | None => Findings::default(),
        });
    }
    findings
}

/// Whether the caller has any use for what a method could add to the findings.
fn serves_purpose(task: Task<'_>, method: Method, findings: &Findings) -> bool {
    use Method::{ClaimByInput, LinearUntilTimeout, RandomRuns, SizeBySize};
    let protocol = task.methods.protocol;
    let has_failed = || findings.all_hold(protocol) == Some(false);
    match (task.options.purpose, method) {
        (Purpose::OneFailure, SizeBySize | RandomRuns | LinearUntilTimeout) => !has_failed(),
        (Purpose::Report | Purpose::OneFailure | Purpose::Witnesses, _) => true,
        (Purpose::Proof, RandomRuns | LinearUntilTimeout) => false,
        (Purpose::Proof, _) => {
            // Going through the inputs proves something only if they come to an end.
            let can_prove = !matches!(method, SizeBySize | ClaimByInput)
                || matches!(protocol.inputs.origin, Origin::Start(_));
            can_prove && !has_failed() && KnownFailure::all(protocol, findings).is_empty()
        }
    }
}

/// Runs a method on those of its questions that it can still help.
fn run_method(task: Task<'_>, method: Method, findings: &mut Findings) {
    let questions = task.methods.questions_for(method);
    let open: Vec<_> =
        questions.filter(|&it| can_help(task, method, findings.answer(it))).collect();
    if open.is_empty() {
        return;
    }
    let found = match method {
        Method::SmallSizes => by_size::small_sizes(task, &open),
        Method::EarlyLinear => by_linear::decide_early(task, &open),
        Method::Quotients => by_quotients::decide(task, &open),
        Method::CountingSets => second_look::beside_sets(task, &open),
        Method::ClaimByInput => by_sets::decide(task, method, &open),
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
        Some(Answer::Witness(evidence)) => {
            !evidence.smallest && matches!(method, Method::SizeBySize | Method::CountingSets)
        }
        Some(Answer::Undecided(undecided)) if method == Method::LinearUntilTimeout => {
            undecided.linear == Some(LinearAttempt::OutOfWork)
                && task.budget.deadline.has_time_limit()
        }
        Some(Answer::Undecided(_)) => true,
    }
}
