//! A failure in a form that can be tried on other protocols with the same states.

use rustc_hash::FxHashSet;

use super::answer::Answer;
use super::findings::Findings;
use super::quick;
use crate::budget::{Budget, Stop};
use crate::explicit::RuleIndex;
use crate::protocol::{Configuration, Input, Protocol, Rule, Run};

/// An input that refutes a question, and the runs that show it if they are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KnownFailure {
    pub input: Input,
    runs: Vec<PortableRun>,
}

/// What another protocol needs in order to take a run, and where that ends.
#[derive(Clone, Debug, PartialEq, Eq)]
struct PortableRun {
    rules: Vec<Rule>,
    end: Configuration,
    states: Vec<String>,
}

impl KnownFailure {
    /// One for each question that an input refutes, whether or not its runs have been checked.
    pub fn all(protocol: &Protocol, findings: &Findings) -> Vec<Self> {
        let answers = findings.answers().filter(|(question, _)| !question.wants_witness(protocol));
        answers.filter_map(|(_, answer)| Self::of(protocol, answer)).collect()
    }

    fn of(protocol: &Protocol, answer: &Answer) -> Option<Self> {
        let Some(evidence) = answer.evidence() else {
            return answer.undecided()?.unconfirmed.clone().map(Self::from);
        };
        let runs = evidence.routes.iter().filter_map(|it| PortableRun::of(protocol, &it.run));
        Some(Self { input: evidence.input.clone(), runs: runs.collect() })
    }

    /// Whether a protocol can take one of the runs, and is seen to fail from its end on. That is
    /// much quicker than a search from the input, and finds failures that need a rare schedule.
    pub fn recurs_in(&self, rules: &RuleIndex<'_>, budget: &Budget) -> Result<bool, Stop> {
        for run in self.runs.iter().filter(|run| run.is_possible_in(rules.protocol)) {
            if quick::is_doomed(rules, &self.input, &run.end, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl From<Input> for KnownFailure {
    fn from(input: Input) -> Self {
        Self { input, runs: Vec::new() }
    }
}

impl PortableRun {
    fn of(protocol: &Protocol, run: &Run) -> Option<Self> {
        let mut used: Vec<_> = run.steps.iter().map(|step| step.rule).collect();
        used.sort_unstable();
        used.dedup();
        Some(Self {
            rules: used.into_iter().map(|id| protocol.rule(id).clone()).collect(),
            end: run.end(protocol).ok()?,
            states: protocol.states.clone(),
        })
    }

    fn is_possible_in(&self, protocol: &Protocol) -> bool {
        let present: FxHashSet<_> = protocol.rules.iter().map(|it| (&it.left, &it.right)).collect();
        protocol.states == self.states
            && self.rules.iter().all(|rule| present.contains(&(&rule.left, &rule.right)))
    }
}
