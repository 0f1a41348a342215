//! Answers all of a protocol's questions, each by the cheapest method that is sure.

use super::activity::Activity;
use super::findings::Findings;
use super::method::{Method, Methods};
use super::question::Question;
use super::task::{Options, Task};
use super::threads::on_deep_stack;
use super::{by_sets, by_size};
use crate::budget::{Budget, Progress};
use crate::protocol::Protocol;

/// Decides the outputs and the assertions of a protocol, for every population size if it can.
///
/// It runs the methods in turn, each on those of its questions that are still open. It always
/// returns: a question that a limit cuts short is undecided, and the others keep their answers.
pub fn check(
    protocol: &Protocol,
    options: Options,
    budget: &Budget,
    progress: &Progress<Activity>,
) -> Findings {
    let task = Task { methods: Methods::new(protocol), options, budget, progress };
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
    for method in Method::ALL {
        let questions = task.methods.questions_for(method);
        let open: Vec<Question> = questions.filter(|&it| findings.is_open(it)).collect();
        if open.is_empty() {
            continue;
        }
        findings.merge(match method {
            Method::SmallSizes => by_size::small_sizes(task, &open),
            Method::CountingSets | Method::ClaimByInput => by_sets::decide(task, method, &open),
            Method::SizeBySize => by_size::size_by_size(task, &open),
        });
    }
    if findings.may_compute_another_predicate() {
        findings.merge(by_sets::describe_refuted(task));
    }
    findings
}
