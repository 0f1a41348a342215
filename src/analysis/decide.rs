//! The verification procedure for all population sizes, over either engine.
//!
//! A fair run ends up in a bottom component of its population's finite graph. So an input can
//! settle on b exactly when it can reach stable b, and can fail to settle exactly when it can
//! reach a configuration that reaches neither.

use super::describe::describe;
use super::evidence::{self, Symbolic};
use super::findings::{Answer, Computed, Question, Reason, Undecided};
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::{Assertion, Count, Input, Output, Predicate};
use crate::sets::Engine;

/// The work spent on a claim that is not a counting predicate, if no size is given.
const WORK_ON_OTHER_CLAIMS: u64 = 4_000_000;

/// Where fair runs can end up. The arrays are indexed by output.
pub struct Endings<S> {
    /// Stable configurations, among them all that lie in a bottom component.
    pub settled: [S; 2],
    /// pre\*(stable b).
    pub can_settle: [S; 2],
    /// The configurations that can reach no stable consensus.
    pub unsettled: S,
    /// pre\* of those.
    pub can_go_unsettled: S,
}

impl<S: Clone> Endings<S> {
    /// The stable sets themselves are often the largest of all, because they speak of absurd
    /// configurations too. So the silent consensuses go first, and stability is worked out only
    /// where none of those can be reached.
    pub fn new<E: Engine<Set = S>>(space: &mut Space<'_, E>) -> Result<Self, Stop> {
        let none = [space.engine.empty(), space.engine.empty()];
        let mut endings = Self {
            settled: none.clone(),
            can_settle: none,
            unsettled: space.universe(),
            can_go_unsettled: space.engine.empty(),
        };
        for output in Output::BOTH {
            space.budget().set_stage(format!("pre*(silent consensus {output})"));
            let consensus = space.consensus(output)?;
            let silent = space.silent_among(&consensus)?;
            endings.add(space, output, &silent)?;
        }
        for output in Output::BOTH {
            space.budget().set_stage(format!("pre*(not consensus {output})"));
            let consensus = space.consensus(output)?;
            let dissent = space.engine.complement(&consensus)?;
            let unstable = space.closure_within(Backward, &dissent, &endings.unsettled)?;
            let stable = space.engine.difference(&endings.unsettled, &unstable)?;
            space.budget().set_stage(format!("pre*(stable {output})"));
            endings.add(space, output, &stable)?;
        }
        space.budget().set_stage("pre*(no stable consensus in reach)");
        endings.can_go_unsettled = space.closure(Backward, &endings.unsettled)?;
        Ok(endings)
    }

    fn add<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        output: Output,
        stable: &S,
    ) -> Result<(), Stop> {
        let b = output.index();
        let reaching = space.closure(Backward, stable)?;
        self.settled[b] = space.engine.union(&self.settled[b], stable)?;
        self.can_settle[b] = space.engine.union(&self.can_settle[b], &reaching)?;
        self.unsettled = space.engine.difference(&self.unsettled, &reaching)?;
        Ok(())
    }
}

/// The inputs, by what their fair runs do.
struct Outcomes<S> {
    can_settle: [S; 2],
    ill_specified: S,
}

impl<S: Clone> Outcomes<S> {
    fn new<E: Engine<Set = S>>(
        space: &mut Space<'_, E>,
        endings: &Endings<S>,
    ) -> Result<Self, Stop> {
        space.budget().set_stage("sorting the inputs by outcome");
        let zero = space.inputs_in(&endings.can_settle[0])?;
        let one = space.inputs_in(&endings.can_settle[1])?;
        let both = space.engine.intersection(&zero, &one)?;
        let neither = space.inputs_in(&endings.can_go_unsettled)?;
        Ok(Self { ill_specified: space.engine.union(&both, &neither)?, can_settle: [zero, one] })
    }

    fn computed<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<Option<Computed>, Stop> {
        if space.engine.is_empty(&self.ill_specified) {
            describe(space, &self.can_settle)
        } else {
            Ok(None)
        }
    }

    /// The first failing input against a counting claim, or against none.
    fn first_failure<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<Option<Input>, Stop> {
        let mut failing = self.ill_specified.clone();
        if let Some(claim) = &space.protocol.predicate {
            let claimed = space.satisfying(claim)?;
            let wrong_zero = space.engine.intersection(&self.can_settle[0], &claimed)?;
            let wrong_one = space.engine.difference(&self.can_settle[1], &claimed)?;
            failing = space.engine.union(&failing, &wrong_zero)?;
            failing = space.engine.union(&failing, &wrong_one)?;
        }
        space.first_input(&failing)
    }

    /// Holds the inputs to a claim that is no counting predicate, by growing size. The error is
    /// how far that went.
    fn first_failure_by_size<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        claim: &Predicate,
        up_to: Option<Count>,
    ) -> Result<Result<Option<Input>, Count>, Stop> {
        let mut unchecked = space.admitted()?;
        let mut work = 0;
        loop {
            let inputs = space.take_smallest_inputs(&mut unchecked)?;
            let Some(agents) = inputs.first().map(Input::agents) else { return Ok(Ok(None)) };
            if let Some(up_to) = up_to.filter(|&up_to| agents > up_to) {
                return Ok(Err(up_to));
            }
            space.budget().set_stage(format!("holding inputs of {agents} agents to the claim"));
            work += inputs.len() as u64 * (agents + 16 * space.layout.variables.len() as u64);
            let fails = |input: &Input| {
                let wrong = &self.can_settle[usize::from(!input.satisfies(claim))];
                let point = space.layout.point(input);
                [wrong, &self.ill_specified].iter().any(|set| space.engine.contains(set, &point))
            };
            if let Some(input) = inputs.into_iter().find(fails) {
                return Ok(Ok(Some(input)));
            }
            // An ill-specified input lies ahead for certain, and only the smallest failure is open.
            let must_fail = !space.engine.is_empty(&self.ill_specified);
            if up_to.is_none() && work > WORK_ON_OTHER_CLAIMS && !must_fail {
                return Ok(Err(agents));
            }
        }
    }
}

/// What the protocol computes, if it is well-specified.
pub fn computed<E: Engine>(space: &mut Space<'_, E>) -> Result<Option<Computed>, Stop> {
    let endings = Endings::new(space)?;
    Outcomes::new(space, &endings)?.computed(space)
}

pub fn outputs<E: Engine>(
    space: &mut Space<'_, E>,
    up_to: Option<Count>,
) -> Result<(Answer, Option<Computed>), Stop> {
    let protocol = space.protocol;
    let endings = Endings::new(space)?;
    let outcomes = Outcomes::new(space, &endings)?;
    let failure = match &protocol.predicate {
        Some(claim) if !claim.is_counting() => {
            outcomes.first_failure_by_size(space, claim, up_to)?
        }
        _ => Ok(outcomes.first_failure(space)?),
    };
    let computed = outcomes.computed(space)?;
    let answer = match failure {
        Ok(None) => Answer::NoInput,
        Ok(Some(input)) => {
            evidence::gather(&mut Symbolic::new(space, Some(endings)), Question::Outputs, input)?
        }
        Err(agents) => Answer::Undecided(Undecided {
            reason: Reason::NotCounting,
            checked_up_to: Some(agents),
        }),
    };
    Ok((answer, computed))
}

pub fn assertion<E: Engine>(
    space: &mut Space<'_, E>,
    assertion: &Assertion,
) -> Result<Answer, Stop> {
    space.budget().set_stage("the fixpoints of an assertion");
    let doomed = space.set(&assertion.telltale().closure(Backward))?;
    let inputs = space.inputs_in(&doomed)?;
    match space.first_input(&inputs)? {
        None => Ok(Answer::NoInput),
        Some(input) => {
            evidence::gather(&mut Symbolic::new(space, None), Question::Assertion(assertion), input)
        }
    }
}
