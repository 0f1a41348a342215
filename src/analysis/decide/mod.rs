//! The verification procedure for all population sizes, over either engine.
//!
//! A fair run ends up in a bottom component of its population's finite graph. So an input can
//! settle on b exactly when it can reach stable b, and can fail to settle exactly when it can
//! reach a configuration that reaches neither.

mod endings;
mod outcomes;

pub use endings::Endings;

use super::evidence::{self, Symbolic};
use super::findings::{Answer, Computed, Question, Reason, Undecided};
use super::space::Space;
use super::strategy::Job;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::{Assertion, Count};
use crate::sets::{Engine, Size};
use outcomes::Outcomes;

/// What became of one question.
#[derive(Debug)]
pub struct Outcome {
    pub answer: Answer,
    pub computes: Option<Computed>,
    pub largest_set: Option<Size>,
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        Self { answer, computes: None, largest_set: None }
    }
}

#[derive(Clone, Copy)]
pub enum Task<'a> {
    Decide(Question<'a>),
    /// Only find what the protocol computes.
    Describe,
}

/// One strategy's go at a task.
pub struct Attempt<'a> {
    pub task: Task<'a>,
    pub up_to: Option<Count>,
    /// Called once the fixpoints are done. What follows is much the same for every strategy.
    pub take_lead: &'a dyn Fn(),
}

impl<'p> Job<'p> for Attempt<'_> {
    type Output = Result<Outcome, Stop>;

    fn run<E: Engine>(self, mut space: Space<'p, E>) -> Self::Output {
        let (answer, computes) = match self.task {
            Task::Decide(Question::Outputs) => self.outputs(&mut space)?,
            Task::Decide(Question::Assertion(assertion)) => {
                (self.assertion(&mut space, assertion)?, None)
            }
            Task::Describe => {
                let endings = Endings::new(&mut space)?;
                (Answer::NoInput, Outcomes::new(&mut space, &endings)?.computed(&mut space)?)
            }
        };
        Ok(Outcome { answer, computes, largest_set: space.largest_closure() })
    }
}

impl Attempt<'_> {
    fn outputs<E: Engine>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<(Answer, Option<Computed>), Stop> {
        let protocol = space.protocol;
        let endings = Endings::new(space)?;
        (self.take_lead)();
        let outcomes = Outcomes::new(space, &endings)?;
        let failure = match &protocol.predicate {
            Some(claim) if !claim.is_counting() => {
                outcomes.first_failure_by_size(space, claim, self.up_to)?
            }
            _ => Ok(outcomes.first_failure(space)?),
        };
        let computed = outcomes.computed(space)?;
        let answer = match failure {
            Ok(None) => Answer::NoInput,
            Ok(Some(input)) => evidence::gather(
                &mut Symbolic::new(space, Some(endings)),
                Question::Outputs,
                input,
            )?,
            Err(agents) => Answer::Undecided(Undecided {
                reason: Reason::NotCounting,
                checked_up_to: Some(agents),
            }),
        };
        Ok((answer, computed))
    }

    fn assertion<E: Engine>(
        &self,
        space: &mut Space<'_, E>,
        assertion: &Assertion,
    ) -> Result<Answer, Stop> {
        space.budget().set_stage("the fixpoints of an assertion");
        let doomed = space.set(&assertion.telltale().closure(Backward))?;
        (self.take_lead)();
        let inputs = space.inputs_in(&doomed)?;
        match space.first_input(&inputs)? {
            None => Ok(Answer::NoInput),
            Some(input) => evidence::gather(
                &mut Symbolic::new(space, None),
                Question::Assertion(assertion),
                input,
            ),
        }
    }
}
