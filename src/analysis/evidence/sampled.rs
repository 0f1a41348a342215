//! Finding the way from one input by random runs, where neither a listing nor counting sets can.

use super::error::EvidenceError;
use super::navigator::{Goal, Navigator};
use super::replay::follow;
use super::walk::Walk;
use crate::analysis::answer::PathFailure;
use crate::analysis::effort;
use crate::analysis::fate::Fate;
use crate::analysis::question::Question;
use crate::budget::{Budget, Stop, cost};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::protocol::{
    Assertion, Configuration, Count, Input, Modality, NamedSet, Output, Protocol, RuleId, Run,
    SetAtom,
};

/// A walk first looks around after so many steps, and then each time that they have doubled.
const FIRST_STEPS: u64 = 64;

/// Random runs from one input, each with a small graph around its end. It knows of a goal only if
/// one of those is sure to hold it, so it can show that the input is a witness but never that it is
/// none.
pub struct Sampled<'p> {
    pub input: Input,
    rules: &'p RuleIndex<'p>,
    budget: Budget,
    start: Configuration,
    samples: Vec<Sample<'p>>,
}

/// One run, and what its end reaches.
struct Sample<'p> {
    run: Run,
    end: Configuration,
    around: Explored<'p>,
}

impl<'p> Sampled<'p> {
    /// It has no runs yet.
    pub fn new(rules: &'p RuleIndex<'p>, input: Input, budget: &Budget) -> Self {
        let start = rules.protocol.initial(&input);
        Self { input, rules, budget: budget.clone(), start, samples: Vec::new() }
    }

    /// Adds up to so many runs, until they show that the input is a witness, and tells whether they
    /// do. Every other run begins by firing the rules of `guide` as often as it says.
    pub fn try_runs(
        &mut self,
        question: Question,
        guide: &[(RuleId, Count)],
        runs: u64,
    ) -> Result<bool, Stop> {
        for seed in 0..runs {
            let walk = Walk::new(self.rules, self.start.clone(), seed, &self.budget);
            let walk = if seed.is_multiple_of(2) { walk.guided_by(guide) } else { walk };
            let sample = self.walk_to_an_ending(walk, question)?;
            self.samples.push(sample);
            if self.is_witness(question)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The output that the runs have settled on, if there is exactly one.
    pub fn output(&mut self) -> Result<Option<Output>, Stop> {
        Ok(self.fate(&self.start.clone())?.certain())
    }

    /// Gets ready to give the runs that are shown, within another budget. A goal that is near the
    /// start is then reached directly, and not by chance.
    pub fn prepare_runs(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.budget = budget.clone();
        for sample in &mut self.samples {
            sample.around.meter.set_deadline(budget.deadline.clone());
        }
        let around = self.around(&self.start, effort::AROUND_LONG_SAMPLE)?;
        let (run, end) = (Run::new(self.start.clone()), self.start.clone());
        self.samples.insert(0, Sample { run, end, around });
        Ok(())
    }

    /// About so many of the configurations that one reaches, or as many as the memory holds.
    fn around(&self, at: &Configuration, most: usize) -> Result<Explored<'p>, Stop> {
        let graph = Graph::up_to(self.rules, at, most, &self.budget)?;
        Explored::of_graph(self.rules.protocol, graph, &self.budget)
    }

    fn is_witness(&mut self, question: Question) -> Result<bool, Stop> {
        let (protocol, start) = (self.rules.protocol, self.start.clone());
        Ok(match question {
            Question::Outputs => {
                self.fate(&start)?.failure(protocol.claimed_output(&self.input)).is_some()
            }
            Question::Assertion(id) => self
                .can_reach(&start, Goal::Witness(&protocol.assertion(id).for_input(&self.input)))?,
        })
    }

    /// Walks until it is plain how the run ends, or until it has gone on for long.
    fn walk_to_an_ending(
        &self,
        mut walk: Walk<'_, '_>,
        question: Question,
    ) -> Result<Sample<'p>, Stop> {
        let (protocol, mut meter) = (self.rules.protocol, self.budget.meter());
        let steps_to_get_far = self.start.agents().saturating_mul(protocol.states.len() as u64);
        let most_steps = steps_to_get_far.clamp(FIRST_STEPS, effort::STEPS_OF_A_SAMPLE);
        let assertion =
            question.assertion().map(|id| protocol.assertion(id).for_input(&self.input));
        let mut steps = 0;
        loop {
            let (mut has_ended, next_look) = (false, FIRST_STEPS.max(2 * steps));
            while !has_ended && steps < next_look {
                has_ended =
                    assertion.as_ref().is_some_and(|it| is_plain_witness(protocol, it, &walk.at))
                        || !walk.step()?;
                steps += 1;
            }
            if question == Question::Outputs && protocol.consensus(&walk.at).is_some() {
                meter.spend(cost::following(protocol.rules.len()))?;
                has_ended |= protocol.is_plainly_stable(&walk.at);
            }
            let is_last_look = !has_ended && steps >= most_steps;
            let most =
                if is_last_look { effort::AROUND_LONG_SAMPLE } else { effort::AROUND_SAMPLE };
            let around = self.around(&walk.at, if has_ended { 1 } else { most })?;
            if has_ended || is_last_look || around.graph.is_whole() {
                return Ok(Sample { run: walk.run, end: walk.at, around });
            }
        }
    }
}

/// Whether one configuration's counts show that a run has reached the assertion's goal.
fn is_plain_witness(protocol: &Protocol, assertion: &Assertion, at: &Configuration) -> bool {
    let wanted = match assertion.modality {
        Modality::Always => false,
        Modality::Reachable => true,
        _ => return false,
    };
    let holds = assertion.set.try_holds(&mut |atom| match atom {
        SetAtom::Counts(comparison) => Ok(comparison.holds(|state| at[state])),
        SetAtom::Named(NamedSet::Consensus(output)) => Ok(protocol.consensus(at) == Some(*output)),
        SetAtom::Named(_) | SetAtom::Step(..) | SetAtom::Closure(..) => Err(()),
    });
    holds == Ok(wanted)
}

impl Sample<'_> {
    /// The whole run, and on from its end to the goal.
    fn continued_to(&mut self, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        if let Some(assertion) = goal.path_form().filter(|_| !self.run.steps.is_empty()) {
            return self.against_path_form(assertion);
        }
        let protocol = self.around.protocol;
        if let Goal::Settled(output) = goal
            && protocol.consensus(&self.end) == Some(output)
            && protocol.is_plainly_stable(&self.end)
        {
            return Ok(Some(self.run.clone()));
        }
        Ok(self.around.run_to(&self.end, goal)?.map(|rest| {
            let mut run = self.run.clone();
            run.extend(&rest);
            run
        }))
    }

    /// The run, if it happens to refute a path form. Nothing has steered it clear of the set.
    fn against_path_form(&mut self, assertion: &Assertion) -> Result<Option<Run>, Stop> {
        let ended = self.continued_to(Goal::Witness(&assertion.recurring()))?;
        let (run, budget) = (ended.as_ref().unwrap_or(&self.run), self.around.meter.budget());
        match follow(self.around.protocol, assertion, run, budget) {
            Ok(Some((run, failure))) if ended.is_some() || failure == PathFailure::Breaks => {
                Ok(Some(run))
            }
            Ok(_) | Err(EvidenceError::Inconsistent) => Ok(None),
            Err(EvidenceError::Stopped(stop)) => Err(stop),
        }
    }
}

impl Navigator for Sampled<'_> {
    fn protocol(&self) -> &Protocol {
        self.rules.protocol
    }

    fn budget(&self) -> &Budget {
        &self.budget
    }

    fn is_exhaustive(&self) -> bool {
        false
    }

    fn can_reach(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<bool, Stop> {
        Ok(self.run_to(from, goal)?.is_some())
    }

    fn is_sealed(&mut self, _: &Configuration, _: Goal<'_>) -> Result<Option<bool>, Stop> {
        Ok(None)
    }

    fn is_shortest(&mut self, run: &Run, goal: Goal<'_>) -> Result<bool, Stop> {
        match self.samples.iter_mut().find(|sample| sample.run.steps.is_empty()) {
            Some(at_start) => at_start.around.is_shortest(run, goal),
            None => Ok(false),
        }
    }

    fn fate(&mut self, from: &Configuration) -> Result<Fate, Stop> {
        let protocol = self.rules.protocol;
        let mut fate = Fate { can_settle: Vec::new(), can_diverge: false };
        for sample in &mut self.samples {
            let at = if *from == self.start { &sample.end } else { from };
            let seen = sample.around.fate(at)?;
            fate.can_settle.extend(seen.can_settle);
            fate.can_settle
                .extend(protocol.consensus(at).filter(|_| protocol.is_plainly_stable(at)));
            fate.can_diverge |= seen.can_diverge;
        }
        fate.can_settle.sort_unstable();
        fate.can_settle.dedup();
        Ok(fate)
    }

    fn run_to(&mut self, from: &Configuration, goal: Goal<'_>) -> Result<Option<Run>, Stop> {
        for sample in &mut self.samples {
            let run = if *from == self.start {
                sample.continued_to(goal)?
            } else {
                sample.around.run_to(from, goal)?
            };
            if run.is_some() {
                return Ok(run);
            }
        }
        Ok(None)
    }
}
