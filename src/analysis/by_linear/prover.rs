//! Attempts at a linear proof, with their open cases followed up.

use crate::analysis::activity::Activity;
use crate::analysis::answer::Answer;
use crate::analysis::effort;
use crate::analysis::evidence::Sampled;
use crate::analysis::lead::Leads;
use crate::analysis::task::Purpose;
use crate::budget::{Budget, Stop};
use crate::linear::{self, Attempt, CheckedProof, OpenCase, Statement, Stopped};
use crate::protocol::Count;

/// The linear prover, set up for one question.
pub struct Prover<'a> {
    pub leads: Leads<'a>,
    /// All attempts share its work.
    budget: Budget,
}

/// How an attempt has ended.
pub enum Outcome<'a> {
    Proved(CheckedProof),
    /// Runs have confirmed an open case.
    Witness(Sampled<'a>),
    Open(OpenCase),
    /// No weights bound the population, and the statement needs some.
    Unbounded,
    /// The checker has refused the proof.
    Rejected,
}

impl<'a> Prover<'a> {
    pub fn new(leads: Leads<'a>, work: Option<u64>) -> Self {
        let whole = leads.task.budget;
        Self { budget: work.map_or_else(|| whole.clone(), |work| whole.with_work(work)), leads }
    }

    /// Whether there is provably no input at all. Anything could then be proved of the inputs.
    pub fn proves_vacuous(&self) -> Result<bool, Stop> {
        let protocol = self.leads.rules.protocol;
        if protocol.inputs.admits(&protocol.inputs.example(2)) {
            return Ok(false);
        }
        self.leads.task.progress.set(Activity::Proving);
        match linear::prove(protocol, &Statement::NoInput, None, &self.budget) {
            Ok(attempt) => Ok(matches!(attempt, Attempt::Proved(_))),
            Err(stopped) => Err(stopped.stop),
        }
    }

    /// Whether weights bound the population.
    pub fn is_bounded(&self) -> Result<bool, Stop> {
        Ok(linear::bounding_weights(self.leads.rules.protocol, &self.budget)?.is_some())
    }

    /// Tries to prove a statement of all inputs.
    pub fn attempt(&self, statement: &Statement) -> Result<Outcome<'a>, Stop> {
        self.attempt_within(statement, None, &self.budget)
    }

    /// Tries to prove a statement of all inputs, or of those of `at_most` agents.
    fn attempt_within(
        &self,
        statement: &Statement,
        at_most: Option<Count>,
        budget: &Budget,
    ) -> Result<Outcome<'a>, Stop> {
        self.leads.task.progress.set(at_most.map_or(Activity::Proving, Activity::RulingOut));
        let confirm = |case: &OpenCase| self.leads.confirm(&case.input, &case.firings);
        match linear::prove(self.leads.rules.protocol, statement, at_most, budget) {
            Ok(Attempt::Proved(proof)) => Ok(Outcome::Proved(proof)),
            Ok(Attempt::Open(case)) => {
                Ok(confirm(&case)?.map_or(Outcome::Open(case), Outcome::Witness))
            }
            Ok(Attempt::Unbounded) => Ok(Outcome::Unbounded),
            Ok(Attempt::Rejected) => Ok(Outcome::Rejected),
            Err(Stopped { stop: stop @ (Stop::Work | Stop::Overflow), lead: Some(lead) }) => {
                confirm(&lead)?.map(Outcome::Witness).ok_or(stop)
            }
            Err(Stopped { stop, .. }) => Err(stop),
        }
    }

    /// The answer that a witness gives, or a smaller one that turns up while the statement is
    /// proved of all inputs with fewer agents. The witness stands whatever limit strikes then.
    pub fn answer_with_smallest(&self, statement: &Statement, witness: Sampled<'a>) -> Answer {
        let mut answer = self.leads.answer(witness);
        let task = self.leads.task;
        if task.options.purpose == Purpose::Proof {
            return answer;
        }
        let budget = task.budget.with_work(effort::RULING_OUT_SMALLER);
        while let Answer::Witness(evidence) = &mut answer {
            let Some(fewer) = evidence.input.agents().checked_sub(1) else {
                evidence.smallest = true;
                break;
            };
            match self.attempt_within(statement, Some(fewer), &budget) {
                Ok(Outcome::Proved(_)) => evidence.smallest = true,
                Ok(Outcome::Witness(smaller)) => {
                    if let better @ Answer::Witness(_) =
                        self.leads.answer(self.leads.shrunk(smaller))
                    {
                        answer = better;
                        continue;
                    }
                }
                Ok(Outcome::Open(_) | Outcome::Unbounded | Outcome::Rejected) | Err(_) => {}
            }
            break;
        }
        answer
    }
}
