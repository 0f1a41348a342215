//! Exhaustive search by growing size of the input, for any protocol.
//!
//! Inputs whose population can grow without end are searched for a while and then passed over. From
//! there on the search can still find witnesses, but shows nothing else.

use super::witnesses::Witnesses;
use crate::analysis::activity::Activity;
use crate::analysis::answer::{Endless, Proof};
use crate::analysis::describe::describe;
use crate::analysis::effort;
use crate::analysis::findings::{Computes, Findings, SizeSummary};
use crate::analysis::question::Question;
use crate::analysis::space::Space;
use crate::budget::{Budget, Deadline, Progress, Stop};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::protocol::{ByOutput, Count, Input, Origin, Output, Protocol};
use crate::sets::diagram::{Diagram, Diagrams};
use crate::sets::{Engine, union_of};

/// How many sizes to search at one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SizeBatch {
    One,
    /// Up to the largest size that was asked for, or else for about a second of work.
    Many,
}

/// A search for the smallest witness of each of some questions. It lists all inputs of one size,
/// and explores what they reach. It can be stopped and taken up again.
pub struct Search<'p> {
    /// Only for its sets of inputs.
    space: Space<'p, Diagrams>,
    rules: RuleIndex<'p>,
    witnesses: Witnesses,
    /// The inputs that are left. It holds too many if `assume` is not a counting constraint.
    unchecked: Diagram,
    /// Whether there are finitely many inputs, so that the search can decide everything.
    is_finite: bool,
    has_met_an_input: bool,
    /// The checked inputs that settle on each output, if there are finitely many in all.
    by_output: ByOutput<Diagram>,
    checked_up_to: Option<Count>,
    endless: Option<Endless>,
    /// Whether some size was left before all that it reaches was listed.
    has_passed_over: bool,
    is_finished: bool,
}

impl<'p> Search<'p> {
    /// With no questions it only counts, and goes on for as long as there are inputs.
    pub fn new(
        protocol: &'p Protocol,
        questions: &[Question],
        budget: &Budget,
        progress: &Progress<Activity>,
    ) -> Result<Self, Stop> {
        let mut space = Space::<Diagrams>::general(protocol, budget, progress);
        let unchecked = space.admitted()?;
        Ok(Self {
            is_finite: space.is_finite(&unchecked, space.layout.variables.clone())?,
            by_output: protocol.output_ids().map(|_| space.engine.empty()).collect(),
            space,
            rules: RuleIndex::new(protocol),
            witnesses: Witnesses::new(questions, progress),
            unchecked,
            has_met_an_input: false,
            checked_up_to: None,
            endless: None,
            has_passed_over: false,
            is_finished: false,
        })
    }

    /// The witnesses so far.
    pub fn findings(&self) -> &Findings {
        &self.witnesses.findings
    }

    /// The questions that no input has been a witness for yet.
    pub fn open_questions(&self) -> impl Iterator<Item = Question> {
        self.witnesses.open_questions()
    }

    /// A witness for the question whose runs a stop has left unfinished.
    pub fn unconfirmed(&self, question: Question) -> Option<&Input> {
        self.witnesses.unconfirmed(question)
    }

    /// No input of so many agents or fewer is left.
    pub fn checked_up_to(&self) -> Option<Count> {
        self.checked_up_to
    }

    /// The first input that was found to reach infinitely many configurations.
    pub fn endless(&self) -> Option<&Endless> {
        self.endless.as_ref()
    }

    /// Whether nothing is left to ask, or to check within the size that was last given.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Why the open questions have no witness, once every input has been checked.
    pub fn proof(&self) -> Option<Proof> {
        let proof = if self.has_met_an_input { Proof::Exhausted } else { Proof::Vacuous };
        (self.space.engine.is_empty(&self.unchecked) && !self.has_passed_over).then_some(proof)
    }

    /// The work that `check` spends on this search. One that is sure to end has no limit.
    pub fn usual_effort(&self, up_to: Option<Count>) -> Option<u64> {
        let is_start = matches!(self.space.protocol.inputs.origin, Origin::Start(_));
        let has_an_end = up_to.is_some() || is_start && self.is_finite;
        (!has_an_end).then_some(effort::SIZE_BY_SIZE)
    }

    /// Searches a batch of sizes, and shows each to `visit`.
    pub fn advance_by(
        &mut self,
        batch: SizeBatch,
        up_to: Option<Count>,
        deadline: &Deadline,
        mut visit: impl FnMut(SizeSummary),
    ) -> Result<(), Stop> {
        match batch {
            SizeBatch::One => {
                self.advance(up_to, deadline)?.into_iter().for_each(&mut visit);
                Ok(())
            }
            SizeBatch::Many => {
                let effort = up_to.is_none().then_some(effort::SIZES_AT_ONE_GO);
                self.advance_through(up_to, effort, deadline, visit)
            }
        }
    }

    /// Searches size after size, and shows each to `visit`, until the search is finished or has
    /// spent so much work.
    pub fn advance_through(
        &mut self,
        up_to: Option<Count>,
        effort: Option<u64>,
        deadline: &Deadline,
        mut visit: impl FnMut(SizeSummary),
    ) -> Result<(), Stop> {
        let deadline = effort.map_or_else(|| deadline.clone(), |work| deadline.with_work(work));
        loop {
            match self.advance(up_to, &deadline) {
                Ok(Some(size)) => visit(size),
                Ok(None) | Err(Stop::Work) => return Ok(()),
                Err(stop) => return Err(stop),
            }
        }
    }

    /// Checks all inputs of the next size. There is no summary once nothing is left to ask or to
    /// check within `up_to` agents. After a stop, the next call tries the same size again.
    pub fn advance(
        &mut self,
        up_to: Option<Count>,
        deadline: &Deadline,
    ) -> Result<Option<SizeSummary>, Stop> {
        self.space.engine.set_deadline(deadline.clone());
        let next = self.next_size(up_to)?;
        self.is_finished = next.is_none();
        next.map(|agents| self.check_size(agents)).transpose()
    }

    /// What the protocol computes, once every input is checked and none has failed.
    pub fn computes(&mut self, deadline: &Deadline) -> Result<Computes, Stop> {
        self.space.engine.set_deadline(deadline.clone());
        describe(&mut self.space, &self.by_output)
    }

    fn next_size(&mut self, up_to: Option<Count>) -> Result<Option<Count>, Stop> {
        let Some(smallest) = self.space.engine.smallest(&self.unchecked)? else { return Ok(None) };
        let agents: Count = smallest.iter().sum();
        if let Some(up_to) = up_to.filter(|&up_to| up_to < agents) {
            self.note_checked(up_to);
            return Ok(None);
        }
        Ok(self.witnesses.are_wanted().then_some(agents))
    }

    fn note_checked(&mut self, agents: Count) {
        if !self.has_passed_over {
            self.checked_up_to = Some(agents);
        }
    }

    fn check_size(&mut self, agents: Count) -> Result<SizeSummary, Stop> {
        self.space.progress.set(Activity::SearchingSize(agents));
        let protocol = self.space.protocol;
        let mut larger = self.unchecked.clone();
        let mut inputs = self.space.take_smallest_inputs(&mut larger)?;
        inputs.retain(|input| protocol.inputs.admits(input));
        self.has_met_an_input |= !inputs.is_empty();
        let is_last = self.space.engine.is_empty(&larger);
        let if_endless = if is_last {
            effort::GRAPH_OF_THE_LAST_ENDLESS_SIZE
        } else {
            effort::GRAPH_OF_AN_ENDLESS_SIZE
        };
        let (explored, is_endless) = self.explore(&inputs, if_endless)?;
        let is_whole = explored.graph.is_whole();
        if is_whole || is_endless {
            self.has_passed_over |= is_endless;
            self.witnesses.are_smallest = !self.has_passed_over;
            self.unchecked = larger;
            self.note_checked(agents);
        }
        let components = &explored.components;
        Ok(SizeSummary {
            agents,
            inputs: inputs.len(),
            configurations: explored.graph.len(),
            bottom_components: components.iter().filter(|all| components.is_bottom(all[0])).count(),
            is_whole,
            is_endless,
        })
    }

    /// Lists what some inputs reach, until that is whole or every question has a witness. Of an
    /// infinite graph it lists about `if_endless` configurations, and tells that it has met one.
    ///
    /// A large graph is tested while it grows, and once more if it outgrows the memory or the work
    /// allowed. Those tests are not counted as work, so they do not shorten the search.
    fn explore(
        &mut self,
        inputs: &[Input],
        if_endless: usize,
    ) -> Result<(Explored<'p>, bool), Stop> {
        let (protocol, budget) = (self.space.protocol, self.space.budget().clone());
        let uncounted = budget.until(budget.deadline.with_any_work());
        let starts = inputs.iter().map(|input| protocol.initial(input));
        let mut graph = Graph::new(&self.rules, starts, &budget)?;
        let can_grow = self.rules.can_grow;
        let mut most =
            if can_grow { effort::FIRST_GROWING_GRAPH } else { effort::FIRST_PARTIAL_GRAPH };
        let mut is_endless = false;
        loop {
            let expanded = graph.expand(&self.rules, most, &mut budget.meter());
            match expanded {
                Ok(()) | Err(Stop::Memory) => {}
                Err(Stop::Work) if graph.len() > effort::FIRST_PARTIAL_GRAPH => {}
                Err(stop) => return Err(stop),
            }
            let is_small = most < effort::FIRST_PARTIAL_GRAPH;
            let for_tests = if graph.is_whole() || is_small { &budget } else { &uncounted };
            let mut explored = Explored::of_graph(protocol, graph, for_tests)?;
            self.look_for_witnesses(&mut explored, inputs)?;
            if explored.graph.is_whole() || !self.witnesses.are_wanted() {
                return Ok((explored, is_endless));
            }
            is_endless = is_endless || can_grow && self.finds_growth(&mut explored, inputs)?;
            if is_endless && most >= if_endless {
                return Ok((explored, true));
            }
            expanded?;
            (graph, most) = (explored.graph, most.saturating_mul(effort::GROWTH_BETWEEN_TESTS));
        }
    }

    /// Whether the graph shows that one of its inputs can grow without end.
    fn finds_growth(
        &mut self,
        explored: &mut Explored<'_>,
        inputs: &[Input],
    ) -> Result<bool, Stop> {
        let Some(growth) = explored.graph.growth(&mut explored.meter)? else { return Ok(false) };
        let input = inputs.iter().find(|it| explored.protocol.initial(it) == growth.run.start);
        if self.endless.is_none() {
            self.endless = input.map(|input| Endless { input: input.clone(), growth });
        }
        Ok(true)
    }

    /// Answers each open question for which the graph shows a witness.
    fn look_for_witnesses(
        &mut self,
        explored: &mut Explored<'_>,
        inputs: &[Input],
    ) -> Result<(), Stop> {
        let open: Vec<Question> = self.open_questions().collect();
        for question in open {
            if let Question::Assertion(id) = question {
                self.witnesses.test_assertion(id, &self.rules, explored, inputs)?;
            } else if let Some(outputs) = self.witnesses.test_outputs(explored, inputs)?
                && self.is_finite
                && explored.graph.is_whole()
            {
                self.note_outputs(inputs, outputs)?;
            }
        }
        Ok(())
    }

    /// Files each input under the output that it settles on.
    fn note_outputs(&mut self, inputs: &[Input], outputs: Vec<Option<Output>>) -> Result<(), Stop> {
        let mut settling: ByOutput<_> =
            self.by_output.iter().map(|(_, set)| vec![set.clone()]).collect();
        for (input, output) in inputs.iter().zip(outputs) {
            if let Some(output) = output {
                settling[output].push(self.space.single_input(input)?);
            }
        }
        for output in self.space.protocol.output_ids() {
            let sets = std::mem::take(&mut settling[output]);
            self.by_output[output] = union_of(&mut self.space.engine, sets)?;
        }
        Ok(())
    }
}
