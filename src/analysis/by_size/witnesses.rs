//! The witnesses among the inputs of one size, read off the graph of what those reach.

use crate::analysis::activity::Activity;
use crate::analysis::answer::Answer;
use crate::analysis::evidence::{self, Fates, Goal};
use crate::analysis::findings::Findings;
use crate::analysis::question::Question;
use crate::budget::{Progress, Stop};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::protocol::{Assertion, AssertionId, Input, Output};

/// The questions of a search, with the witnesses that it has found. Each test is given some inputs,
/// and a graph whose starts are theirs, in the same order.
pub struct Witnesses {
    pub findings: Findings,
    /// Whether all smaller inputs have been checked in full, so that a new witness is a smallest one.
    pub are_smallest: bool,
    questions: Vec<Question>,
    /// The witness whose runs were being found when the search stopped.
    unconfirmed: Option<(Question, Input)>,
    progress: Progress<Activity>,
}

impl Witnesses {
    pub fn new(questions: &[Question], progress: &Progress<Activity>) -> Self {
        Self {
            findings: Findings::default(),
            are_smallest: true,
            questions: questions.to_vec(),
            unconfirmed: None,
            progress: progress.clone(),
        }
    }

    pub fn open_questions(&self) -> impl Iterator<Item = Question> {
        self.questions.iter().copied().filter(|&it| self.findings.answer(it).is_none())
    }

    /// Whether the search has a reason to go on. One without questions only counts, and always has.
    pub fn are_wanted(&self) -> bool {
        self.questions.is_empty() || self.open_questions().next().is_some()
    }

    pub fn unconfirmed(&self, question: Question) -> Option<&Input> {
        self.unconfirmed.as_ref().filter(|(own, _)| *own == question).map(|(_, input)| input)
    }

    /// Records the first input whose outputs fail. If there is none, it returns the output that each
    /// input settles on, as far as the graph shows one.
    pub fn test_outputs(
        &mut self,
        explored: &mut Explored<'_>,
        inputs: &[Input],
    ) -> Result<Option<Vec<Option<Output>>>, Stop> {
        let (fates, mut outputs) = (Fates::new(explored)?, Vec::new());
        for (input, start) in inputs.iter().zip(explored.graph.starts().to_vec()) {
            let fate = fates.of(start);
            if fate.failure(explored.protocol.claimed_output(input)).is_some() {
                self.record(explored, Question::Outputs, input)?;
                return Ok(None);
            }
            outputs.push(fate.certain());
        }
        Ok(Some(outputs))
    }

    /// Records the first input that is a witness for an assertion, if there is one.
    pub fn test_assertion(
        &mut self,
        id: AssertionId,
        rules: &RuleIndex<'_>,
        explored: &mut Explored<'_>,
        inputs: &[Input],
    ) -> Result<(), Stop> {
        let (question, assertion) = (Question::Assertion(id), rules.protocol.assertion(id));
        if assertion.mentions_input() {
            return match first_witness_alone(rules, explored, assertion, inputs)? {
                Some((mut own, input)) => self.record(&mut own, question, input),
                None => Ok(()),
            };
        }
        let leading = evidence::leading_to(explored, Goal::Witness(assertion))?;
        match explored.graph.starts().iter().position(|&start| leading[start]) {
            Some(first) => self.record(explored, question, &inputs[first]),
            None => Ok(()),
        }
    }

    /// Finds the runs of a witness, and answers its question with them.
    fn record(
        &mut self,
        explored: &mut Explored<'_>,
        question: Question,
        input: &Input,
    ) -> Result<(), Stop> {
        self.progress.set(Activity::FindingRun(input.agents()));
        self.unconfirmed = Some((question, input.clone()));
        // A witness that was found within a limit on work is not given up for it.
        let deadline = explored.meter.budget().deadline.clone();
        explored.meter.set_deadline(deadline.with_any_work());
        let mut answer = evidence::gather(explored.protocol, explored, question, input)?;
        if let Answer::Witness(evidence) = &mut answer {
            evidence.smallest = self.are_smallest;
        }
        explored.meter.set_deadline(deadline);
        self.findings.record(question, answer);
        self.unconfirmed = None;
        self.progress.set(Activity::SearchingSize(input.agents()));
        Ok(())
    }
}

/// The first witness for an assertion that speaks of the input, with a graph that shows it.
///
/// The inputs cannot share a graph for this, so each gets its own. That is whole if the `shared`
/// one is, and else has an even share of its size.
fn first_witness_alone<'p, 'i>(
    rules: &RuleIndex<'p>,
    shared: &Explored<'_>,
    assertion: &Assertion,
    inputs: &'i [Input],
) -> Result<Option<(Explored<'p>, &'i Input)>, Stop> {
    let (protocol, budget) = (rules.protocol, shared.meter.budget());
    for input in inputs {
        let start = protocol.initial(input);
        let graph = if shared.graph.is_whole() {
            Graph::whole(rules, [start], budget)?
        } else {
            Graph::up_to(rules, &start, shared.graph.len() / inputs.len(), budget)?
        };
        let mut own = Explored::of_graph(protocol, graph, budget)?;
        let leading = evidence::leading_to(&mut own, Goal::Witness(&assertion.for_input(input)))?;
        if leading[own.graph.starts()[0]] {
            return Ok(Some((own, input)));
        }
    }
    Ok(None)
}
