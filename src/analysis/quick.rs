//! A quick test of whether one input fails, for a caller that has many protocols to go through.

use super::effort;
use super::evidence::{Goal, Navigator, Sampled};
use super::question::Question;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::protocol::{Configuration, Input, Protocol};

/// How many questions an input is seen to refute: in its graph if that is small, and else by one
/// random run. It may refute more. If it can grow without end, the questions about fair runs count
/// too, since they then have no proof.
pub fn failures_of_input(
    rules: &RuleIndex<'_>,
    input: &Input,
    budget: &Budget,
) -> Result<usize, Stop> {
    let (protocol, start) = (rules.protocol, rules.protocol.initial(input));
    let mut explored = glance(rules, &start, budget)?;
    let is_endless = rules.can_grow && explored.graph.growth(&mut explored.meter)?.is_some();
    let mut failures = 0;
    for question in refutable(protocol) {
        let by_run = || {
            let budget = budget.with_work(effort::RUN_AT_A_GLANCE);
            match Sampled::new(rules, input.clone(), &budget).try_runs(question, &[], 1) {
                Err(Stop::Work) => Ok(false),
                other => other,
            }
        };
        let fails = is_endless && question.is_about_fair_runs(protocol)
            || fails_from(&mut explored, &start, input, question)?
            || !explored.graph.is_whole() && by_run()?;
        failures += usize::from(fails);
    }
    Ok(failures)
}

/// Whether an input is seen to fail from a configuration on that it can reach. Path forms are left
/// out, since they depend on the way there.
pub fn is_doomed(
    rules: &RuleIndex<'_>,
    input: &Input,
    reached: &Configuration,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (protocol, mut explored) = (rules.protocol, glance(rules, reached, budget)?);
    let is_path_form = |id| protocol.assertion(id).modality.is_path_form();
    for question in refutable(protocol).filter(|it| !it.assertion().is_some_and(is_path_form)) {
        if fails_from(&mut explored, reached, input, question)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The questions that a witness refutes.
fn refutable(protocol: &Protocol) -> impl Iterator<Item = Question> {
    Question::all(protocol).filter(|question| !question.wants_witness(protocol))
}

/// The first few configurations that one reaches.
fn glance<'p>(
    rules: &RuleIndex<'p>,
    from: &Configuration,
    budget: &Budget,
) -> Result<Explored<'p>, Stop> {
    let graph = Graph::up_to(rules, from, effort::GRAPH_AT_A_GLANCE, budget)?;
    Explored::of_graph(rules.protocol, graph, budget)
}

fn fails_from(
    explored: &mut Explored<'_>,
    from: &Configuration,
    input: &Input,
    question: Question,
) -> Result<bool, Stop> {
    let protocol = explored.protocol;
    match question {
        Question::Outputs => {
            Ok(explored.fate(from)?.failure(protocol.claimed_output(input)).is_some())
        }
        Question::Assertion(id) => {
            explored.can_reach(from, Goal::Witness(&protocol.assertion(id).for_input(input)))
        }
    }
}
