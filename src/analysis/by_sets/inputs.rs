//! The inputs, sorted by how their fair runs end, and held to the obligations.

use crate::analysis::activity::Activity;
use crate::analysis::answer::{Reason, Undecided};
use crate::analysis::describe::describe;
use crate::analysis::effort;
use crate::analysis::endings::Endings;
use crate::analysis::fate::{Fact, Failure, Fate};
use crate::analysis::findings::Computes;
use crate::analysis::method::Obstacle;
use crate::analysis::question::{Obligation, Question};
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::{ByOutput, Count, Input};
use crate::sets::{Engine, intersection_of, union_of};

/// What listing one input costs for each variable, in units of work: a few passes over a set.
const WORK_PER_VARIABLE: u64 = 16;

/// The fate of every input, as sets of inputs.
pub struct InputFates<S> {
    fate: Fate<S>,
    /// The inputs that fail whatever the claim is.
    ill_specified: S,
}

/// How a look through the inputs ended.
pub enum Scan {
    NoWitness,
    /// The first of the witnesses with the fewest agents.
    Witness(Input),
    /// It gave up, or ran into a limit.
    Unfinished(Undecided),
}

impl<S: Clone> InputFates<S> {
    pub fn new<E: Engine<Set = S>>(
        space: &mut Space<'_, E>,
        endings: &Endings<S>,
    ) -> Result<Self, Stop> {
        space.progress.set(Activity::SortingInputs);
        let Fate { can_settle, can_diverge } = &endings.fate;
        let fate = Fate {
            can_settle: ByOutput::try_from_fn(|output| space.inputs_in(&can_settle[output]))?,
            can_diverge: space.inputs_in(can_diverge)?,
        };
        let ill_specified = failing(space, &fate, Failure::ILL_SPECIFIED)?;
        Ok(Self { fate, ill_specified })
    }

    pub fn computes<E: Engine<Set = S>>(&self, space: &mut Space<'_, E>) -> Result<Computes, Stop> {
        if space.engine.is_empty(&self.ill_specified) {
            describe(space, &self.fate.can_settle)
        } else {
            Ok(Computes::Nothing)
        }
    }

    /// The first input that breaks an obligation of the outputs. Any claim must be counting.
    pub fn first_witness<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<Option<Input>, Stop> {
        let obligations = Question::Outputs.obligations(space.protocol);
        let failures = obligations.into_iter().filter_map(Obligation::failure);
        let witnesses = failing(space, &self.fate, failures)?;
        space.first_input(&witnesses)
    }

    /// Holds the inputs to a claim that is no counting predicate, by growing size.
    pub fn hold_each_to_claim<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        up_to: Option<Count>,
    ) -> Scan {
        let mut checked_up_to = None;
        let reason = match self.scan(space, up_to, &mut checked_up_to) {
            Ok(Some(scan)) => return scan,
            Ok(None) => Reason::SearchOnly(Obstacle::Claim),
            Err(stop) => Reason::Stopped(stop, space.progress.current().map(Box::new)),
        };
        Scan::Unfinished(Undecided::new(reason, checked_up_to))
    }

    /// The result is `None` if it gives up. However it ends, `checked_up_to` tells how far it got.
    fn scan<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        up_to: Option<Count>,
        checked_up_to: &mut Option<Count>,
    ) -> Result<Option<Scan>, Stop> {
        // With an ill-specified input ahead a failure is certain, and only the smallest is open.
        let may_give_up = up_to.is_none() && space.engine.is_empty(&self.ill_specified);
        let work_per_input = WORK_PER_VARIABLE * space.layout.variables.len() as u64;
        let mut unchecked = space.admitted()?;
        let mut work = 0;
        loop {
            let inputs = space.take_smallest_inputs(&mut unchecked)?;
            let Some(agents) = inputs.first().map(Input::agents) else {
                return Ok(Some(Scan::NoWitness));
            };
            if up_to.is_some_and(|up_to| agents > up_to) {
                *checked_up_to = up_to;
                return Ok(None);
            }
            space.progress.set(Activity::HoldingToClaim(agents));
            work += inputs.len() as u64 * (agents + work_per_input);
            let fails = |input: &Input| {
                let point = space.layout.point(input);
                let fate = self.fate.map(|set| space.engine.contains(set, &point));
                fate.failure(space.protocol.claimed_output(input)).is_some()
            };
            if let Some(input) = inputs.into_iter().find(fails) {
                return Ok(Some(Scan::Witness(input)));
            }
            *checked_up_to = Some(agents);
            if may_give_up && work > effort::CLAIM_BY_INPUT {
                return Ok(None);
            }
        }
    }
}

/// The inputs that fail in one of these ways.
fn failing<E: Engine>(
    space: &mut Space<'_, E>,
    fate: &Fate<E::Set>,
    failures: impl IntoIterator<Item = Failure>,
) -> Result<E::Set, Stop> {
    let mut cases = Vec::new();
    for case in failures.into_iter().flat_map(Failure::cases) {
        let facts = case.into_iter().map(|fact| match fact {
            Fact::CanSettle(output) => Ok(fate.can_settle[output].clone()),
            Fact::CanDiverge => Ok(fate.can_diverge.clone()),
            Fact::ClaimDenies(output) => space.denying(output),
        });
        let facts = facts.collect::<Result<_, _>>()?;
        cases.push(intersection_of(&mut space.engine, facts)?);
    }
    union_of(&mut space.engine, cases)
}
