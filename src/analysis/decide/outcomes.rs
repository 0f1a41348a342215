//! The inputs, sorted by what their fair runs do, and held to the claim.

use super::Endings;
use crate::analysis::describe::describe;
use crate::analysis::findings::Computed;
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::{Count, Input, Predicate};
use crate::sets::Engine;

/// The work spent on a claim that is not a counting predicate, if no size is given.
const WORK_ON_OTHER_CLAIMS: u64 = 4_000_000;

pub struct Outcomes<S> {
    can_settle: [S; 2],
    ill_specified: S,
}

impl<S: Clone> Outcomes<S> {
    pub fn new<E: Engine<Set = S>>(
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

    pub fn computed<E: Engine<Set = S>>(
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
    pub fn first_failure<E: Engine<Set = S>>(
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
    pub fn first_failure_by_size<E: Engine<Set = S>>(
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
