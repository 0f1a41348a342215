//! Inputs that may be witnesses, followed up by random runs.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::activity::Activity;
use super::answer::{Answer, Undecided};
use super::effort;
use super::evidence::{self, Sampled};
use super::question::Question;
use super::task::Task;
use crate::budget::{Budget, Stop};
use crate::explicit::RuleIndex;
use crate::protocol::{Count, Input, Inputs, RuleId};

/// Follows up the leads for one question. A lead is an input that may be a witness.
pub struct Leads<'a> {
    pub task: Task<'a>,
    pub rules: &'a RuleIndex<'a>,
    pub question: Question,
}

impl<'a> Leads<'a> {
    /// Runs that show a lead to be a witness, if a fixed amount of work finds them. `guide` tells
    /// how often each rule is thought to fire on the way.
    pub fn confirm(
        &self,
        input: &Input,
        guide: &[(RuleId, Count)],
    ) -> Result<Option<Sampled<'a>>, Stop> {
        let budget = self.task.budget.with_work(effort::FOLLOWING_A_LEAD);
        unless_spent(self.sample(input, guide, effort::RUNS_OF_A_LEAD, &budget))
    }

    /// Runs that show an input to be a witness, if up to so many do.
    pub fn sample(
        &self,
        input: &Input,
        guide: &[(RuleId, Count)],
        runs: u64,
        budget: &Budget,
    ) -> Result<Option<Sampled<'a>>, Stop> {
        if !self.rules.protocol.inputs.admits(input) {
            return Ok(None);
        }
        self.task.progress.set(Activity::Sampling(input.agents()));
        let mut sampled = Sampled::new(self.rules, input.clone(), budget);
        Ok(sampled.try_runs(self.question, guide, runs)?.then_some(sampled))
    }

    /// A witness with agents taken away for as long as it stays one, within a fixed amount of work.
    pub fn shrunk(&self, mut witness: Sampled<'a>) -> Sampled<'a> {
        let budget = self.task.budget.with_work(effort::FOLLOWING_A_LEAD);
        // Whatever stops this, the witness so far stands.
        while let Ok(Some(smaller)) = self.one_smaller(&witness.input, &budget) {
            witness = smaller;
        }
        witness
    }

    fn one_smaller(&self, input: &Input, budget: &Budget) -> Result<Option<Sampled<'a>>, Stop> {
        let largest = input.0.iter().copied().max().unwrap_or(0);
        let halvings = std::iter::successors(Some(largest), |fewer| Some(fewer / 2));
        for fewer in halvings.take_while(|&fewer| fewer > 0) {
            // A failure at a tie survives only if all variables shrink together.
            let from_all = Input(input.0.iter().map(|count| count.saturating_sub(fewer)).collect());
            let from_one = (0..input.0.len()).filter(|&at| input.0[at] >= fewer).map(|at| {
                let mut smaller = input.clone();
                smaller.0[at] -= fewer;
                smaller
            });
            for smaller in [from_all].into_iter().chain(from_one) {
                budget.meter().tick()?;
                let found = self.sample(&smaller, &[], effort::RUNS_OF_A_LEAD, budget)?;
                if found.is_some() {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    /// The answer that a witness gives, once its runs are checked. It is not called a smallest one.
    pub fn answer(&self, mut witness: Sampled<'a>) -> Answer {
        let input = witness.input.clone();
        self.task.progress.set(Activity::FindingRun(input.agents()));
        let gathered = witness.prepare_runs(self.task.budget).and_then(|()| {
            evidence::gather(self.rules.protocol, &mut witness, self.question, &input)
        });
        match gathered {
            Ok(Answer::Witness(mut evidence)) => {
                evidence.smallest = false;
                Answer::Witness(evidence)
            }
            Ok(other) => other,
            Err(stop) => {
                Undecided { unconfirmed: Some(input), ..self.task.stopped(stop, None) }.into()
            }
        }
    }
}

/// Takes running out of work for finding nothing.
pub fn unless_spent<T>(found: Result<Option<T>, Stop>) -> Result<Option<T>, Stop> {
    match found {
        Err(Stop::Work) => Ok(None),
        other => other,
    }
}

/// An input whose variables are at most `most`, unless `start` or `assume` ask for more. Failures
/// tend to need a tie or an empty variable, so those are made likely.
pub fn random_input(inputs: &Inputs, most: Count, rng: &mut ChaCha8Rng) -> Input {
    let shared = rng.random_range(1..=most);
    let value = |_| match rng.random_range(0..4) {
        0 => 0,
        1 => shared,
        _ => rng.random_range(0..=most),
    };
    let input = Input(inputs.variable_ids().map(value).collect());
    if inputs.admits(&input) { input } else { inputs.example(shared) }
}
