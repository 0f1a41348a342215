//! Answers all of a protocol's questions, each by the cheapest method that is sure.

use super::decide::{Attempt, Outcome, Task};
use super::findings::{Answer, Failure, Findings, OutputFindings, Question, Reason, Undecided};
use super::race::{on_deep_stack, race};
use super::search::Search;
use super::strategy::{EngineKind, Strategy};
use super::walk::is_walkable;
use crate::budget::{Budget, Stop};
use crate::protocol::{Count, Origin, Protocol};

/// For the small populations, before any set is built: most faults show there.
const WORK_ON_FIRST_LOOK: u64 = 100_000;
/// For a search that is the only method, when no size is given. It takes a few seconds.
const WORK_ON_SEARCH: u64 = 60_000_000;
/// For the predicate that a protocol computes, once a small input has refuted its claim.
const WORK_ON_PREDICATE: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub engine: EngineKind,
    /// The largest input for the questions that can only be searched size by size.
    pub up_to: Option<Count>,
}

pub fn check(protocol: &Protocol, options: &Options, budget: &Budget) -> Findings {
    let checker = Checker { protocol, options, budget, has_sets: is_walkable(protocol) };
    let results = on_deep_stack(protocol, || checker.answer_all()).unwrap_or_else(|stop| {
        Question::all(protocol).map(|_| checker.stopped(stop, None).into()).collect()
    });
    let largest_set = results.iter().filter_map(|result| result.largest_set).max();
    let mut results = results.into_iter();
    let outputs = protocol.outputs.as_ref().and_then(|_| results.next());
    Findings {
        outputs: outputs
            .map(|Outcome { answer, computes, .. }| OutputFindings { answer, computes }),
        assertions: results.map(|result| result.answer).collect(),
        is_vacuous: on_deep_stack(protocol, || checker.is_vacuous()).unwrap_or(false),
        largest_set,
    }
}

struct Checker<'a> {
    protocol: &'a Protocol,
    options: &'a Options,
    budget: &'a Budget,
    /// Whether the protocol's sets are counting sets. Finding out takes a pass over all rules.
    has_sets: bool,
}

impl<'a> Checker<'a> {
    fn answer_all(&self) -> Vec<Outcome> {
        let questions = || Question::all(self.protocol);
        let (by_sets, by_search): (Vec<_>, Vec<_>) =
            questions().partition(|&q| self.sets_decide(q));
        let first_look =
            if self.options.engine == EngineKind::Diagram { WORK_ON_FIRST_LOOK } else { 0 };
        let looked = self.search(&by_sets, None, |_| Some(first_look));
        let decided: Vec<_> =
            by_sets.iter().zip(looked).map(|(&q, seen)| self.decide(q, seen)).collect();
        let searched = self.search(&by_search, self.options.up_to, |search| {
            let is_start = matches!(self.protocol.inputs.origin, Origin::Start(_));
            let has_an_end = self.options.up_to.is_some() || is_start && search.is_finite();
            (!has_an_end).then_some(WORK_ON_SEARCH)
        });
        let (mut decided, mut searched) = (decided.into_iter(), searched.into_iter());
        let next = |q| if self.sets_decide(q) { decided.next() } else { searched.next() };
        questions().filter_map(next).collect()
    }

    fn is_vacuous(&self) -> bool {
        self.protocol.inputs.conditions().next().is_some()
            && Search::new(self.protocol, [], self.budget).is_ok_and(|search| search.is_exhausted())
    }

    fn sets_decide(&self, question: Question<'_>) -> bool {
        self.has_sets
            && !matches!(question, Question::Assertion(assertion) if !assertion.set.is_counting())
    }

    fn search(
        &self,
        questions: &[Question<'a>],
        up_to: Option<Count>,
        work: impl FnOnce(&Search<'_>) -> Option<u64>,
    ) -> Vec<Outcome> {
        if questions.is_empty() {
            return Vec::new();
        }
        self.budget.set_stage("listing the inputs");
        let mut search = match Search::new(self.protocol, questions.iter().copied(), self.budget) {
            Ok(search) => search,
            Err(stop) => {
                return questions.iter().map(|_| self.stopped(stop, None).into()).collect();
            }
        };
        let budget = work(&search).map_or(self.budget.clone(), |work| self.budget.with_work(work));
        let stop =
            std::iter::from_fn(|| search.advance(up_to, &budget).transpose()).find_map(Result::err);
        let checked_up_to = search.checked_up_to;
        let open = match (stop, self.protocol.first_general_rule()) {
            (None, _) if search.is_exhausted() => Answer::NoInput,
            (Some(stop), _) if stop != Stop::Work => self.stopped(stop, checked_up_to),
            (_, rule) => {
                let reason = rule.map_or(Reason::NotCounting, Reason::NotImmediateObservation);
                Answer::Undecided(Undecided { reason, checked_up_to })
            }
        };
        let found = std::mem::take(&mut search.found);
        let outcome = |(question, found): (Question<'_>, Option<Answer>)| {
            let answer = found.unwrap_or_else(|| open.clone());
            if !matches!((question, &answer), (Question::Outputs, Answer::NoInput)) {
                return answer.into();
            }
            match search.computed(self.budget) {
                Ok(computes) => Outcome { computes, ..answer.into() },
                Err(stop) => self.stopped(stop, checked_up_to).into(),
            }
        };
        found.into_iter().map(outcome).collect()
    }

    /// Finishes a question with sets, given what the small populations have shown.
    fn decide(&self, question: Question<'_>, seen: Outcome) -> Outcome {
        match &seen.answer {
            Answer::Undecided(Undecided { checked_up_to, .. }) => self
                .race(Task::Decide(question), None)
                .unwrap_or_else(|stop| self.stopped(stop, *checked_up_to).into()),
            Answer::Found(evidence) if evidence.failure == Some(Failure::WrongOutput) => {
                let described = self.race(Task::Describe, Some(WORK_ON_PREDICATE));
                match described {
                    Ok(described) => Outcome { answer: seen.answer, ..described },
                    Err(_) => seen,
                }
            }
            Answer::Found(_) | Answer::NoInput => seen,
        }
    }

    fn race(&self, task: Task<'_>, work: Option<u64>) -> Result<Outcome, Stop> {
        let strategies = Strategy::for_verdicts(self.options.engine);
        race(self.protocol, &strategies, self.budget, |lane| {
            let budget = work.map_or(lane.budget().clone(), |work| lane.budget().with_work(work));
            // With limited work the leader might still run out, and then timing would decide.
            let take_lead = || {
                if work.is_none() {
                    lane.take_lead();
                }
            };
            let attempt = Attempt { task, up_to: self.options.up_to, take_lead: &take_lead };
            lane.strategy.run(self.protocol, &budget, attempt)
        })
    }

    fn stopped(&self, stop: Stop, checked_up_to: Option<Count>) -> Answer {
        let reason = Reason::Stopped(stop, self.budget.stage());
        Answer::Undecided(Undecided { reason, checked_up_to })
    }
}
