//! Exhaustive search by growing population size, for any protocol.

use super::describe::describe;
use super::evidence::{self, Goal};
use super::findings::{Answer, Computed, Question};
use super::space::Space;
use super::strategy::plain_diagrams;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::{Count, Input, Output, Protocol};
use crate::sets::diagram::{Diagram, Diagrams};
use crate::sets::{Engine, Interval, union_of};

/// Far beyond every constant that a file may hold.
const HUGE_COUNT: u64 = 4_000_000_000;

/// What the search met at one size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeSummary {
    /// Leaders are not counted.
    pub agents: Count,
    pub inputs: usize,
    pub configurations: usize,
    pub bottom_components: usize,
}

pub struct Search<'p> {
    /// Only for its sets of inputs.
    space: Space<'p, Diagrams>,
    rules: RuleIndex<'p>,
    unchecked: Diagram,
    is_finite: bool,
    /// The checked inputs that settle on each output, if there are finitely many in all.
    by_output: [Diagram; 2],
    /// For each question, what the smallest input that shows something has shown.
    pub found: Vec<(Question<'p>, Option<Answer>)>,
    /// No input of so many agents or fewer is left.
    pub checked_up_to: Option<Count>,
}

impl<'p> Search<'p> {
    pub fn new(
        protocol: &'p Protocol,
        questions: impl IntoIterator<Item = Question<'p>>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut space = plain_diagrams(protocol, budget);
        let unchecked = space.admitted()?;
        let bounded = space.layout.variables.iter().map(|&at| (at, Interval::at_most(HUGE_COUNT)));
        let bounded = space.engine.minterm(&bounded.collect())?;
        Ok(Self {
            is_finite: space.engine.is_subset(&unchecked, &bounded)?,
            by_output: [space.engine.empty(), space.engine.empty()],
            space,
            rules: RuleIndex::new(protocol),
            unchecked,
            found: questions.into_iter().map(|question| (question, None)).collect(),
            checked_up_to: None,
        })
    }

    /// Whether there are finitely many inputs, so that the search can decide everything.
    pub fn is_finite(&self) -> bool {
        self.is_finite
    }

    /// Whether every input has been checked.
    pub fn is_exhausted(&self) -> bool {
        self.space.engine.is_empty(&self.unchecked)
    }

    /// Checks all inputs of the next size. There is no summary once nothing is left to ask or to
    /// check within `up_to` agents. After a stop, the next call tries the same size again.
    pub fn advance(
        &mut self,
        up_to: Option<Count>,
        budget: &Budget,
    ) -> Result<Option<SizeSummary>, Stop> {
        self.space.engine.set_budget(budget.clone());
        let Some(smallest) = self.space.engine.smallest(&self.unchecked)? else { return Ok(None) };
        let agents: Count = smallest.iter().sum();
        if let Some(up_to) = up_to.filter(|&up_to| up_to < agents) {
            self.checked_up_to = Some(up_to);
            return Ok(None);
        }
        if !self.found.is_empty() && self.found.iter().all(|(_, answer)| answer.is_some()) {
            return Ok(None);
        }
        budget.set_stage(format!("searching all populations of {agents} agents"));
        let protocol = self.space.protocol;
        let mut larger = self.unchecked.clone();
        let mut inputs = self.space.take_smallest_inputs(&mut larger)?;
        inputs.retain(|input| protocol.inputs.admits(input));
        let starts = inputs.iter().map(|input| protocol.initial(input));
        let mut explored = Explored::new(&self.rules, starts, usize::MAX, budget)?;
        for index in 0..self.found.len() {
            if let (question, None) = self.found[index] {
                let telling = self.first_telling(&mut explored, question, &inputs)?;
                let gather =
                    |input: &Input| evidence::gather(&mut explored, question, input.clone());
                self.found[index].1 = telling.map(gather).transpose()?;
            }
        }
        (self.unchecked, self.checked_up_to) = (larger, Some(agents));
        let components = &explored.components;
        Ok(Some(SizeSummary {
            agents,
            inputs: inputs.len(),
            configurations: explored.graph.len(),
            bottom_components: components.iter().filter(|all| components.is_bottom(all[0])).count(),
        }))
    }

    /// What the protocol computes, once every input is checked and none has failed.
    pub fn computed(&mut self, budget: &Budget) -> Result<Option<Computed>, Stop> {
        self.space.engine.set_budget(budget.clone());
        describe(&mut self.space, &self.by_output)
    }

    /// The first of the explored inputs that shows something.
    fn first_telling<'i>(
        &mut self,
        explored: &mut Explored<'_>,
        question: Question<'_>,
        inputs: &'i [Input],
    ) -> Result<Option<&'i Input>, Stop> {
        let starts = inputs.iter().zip(explored.graph.starts().to_vec());
        if let Question::Assertion(assertion) = question {
            let doomed = explored.leading_to(Goal::Telltale(assertion))?;
            return Ok(starts.filter(|&(_, node)| doomed[node]).map(|(input, _)| input).next());
        }
        let zero = explored.leading_to(Goal::Settled(Output::Zero))?;
        let one = explored.leading_to(Goal::Settled(Output::One))?;
        let unsettled = explored.leading_to(Goal::Unsettled)?;
        let mut settling = self.by_output.clone().map(|so_far| vec![so_far]);
        for (input, node) in starts {
            let claimed = explored.protocol.predicate.as_ref().map(|claim| input.satisfies(claim));
            if unsettled[node] || zero[node] == one[node] || claimed == Some(zero[node]) {
                return Ok(Some(input));
            }
            if self.is_finite {
                settling[usize::from(one[node])].push(self.space.single_input(input)?);
            }
        }
        for (so_far, sets) in self.by_output.iter_mut().zip(settling) {
            *so_far = union_of(&mut self.space.engine, sets)?;
        }
        Ok(None)
    }
}
