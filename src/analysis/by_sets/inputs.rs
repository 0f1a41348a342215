//! The inputs, sorted by how their fair runs end, and held to the obligations.

use std::collections::BTreeMap;

use crate::analysis::activity::Activity;
use crate::analysis::answer::{Reason, Undecided};
use crate::analysis::describe::{cases, describe};
use crate::analysis::effort;
use crate::analysis::endings::Endings;
use crate::analysis::fate::{Failure, FateSets};
use crate::analysis::findings::Computes;
use crate::analysis::method::Obstacle;
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::{ByOutput, Claim, Count, Input, Output};
use crate::sets::{Engine, intersection_of};

/// What listing one input costs for each variable, in units of work: a few passes over a set.
const WORK_PER_VARIABLE: u64 = 16;

/// The fate of every input, as sets of inputs.
pub struct InputFates<S> {
    fate: FateSets<S>,
    /// The inputs that fail whatever the claim is.
    ill_specified: S,
}

/// What each input of a protocol settles on, in a form that another space can read.
pub struct Settling {
    cases: Claim,
    /// What the cases give for an input that has no certain output. It comes after the real outputs.
    ill_specified: Output,
}

impl Settling {
    /// For each output, the inputs whose agents may end up with it.
    fn possible_outputs<E: Engine>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<ByOutput<E::Set>, Stop> {
        let (demanded, none) = (space.demanded_by(&self.cases)?, space.engine.empty());
        let of = |output| demanded.get(&output).unwrap_or(&none);
        let outputs = (0..self.ill_specified.index()).map(Output::new);
        outputs.map(|output| space.engine.union(of(output), of(self.ill_specified))).collect()
    }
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
        let FateSets { can_settle, can_diverge } = &endings.fate;
        let can_settle = can_settle.iter().map(|(_, set)| space.inputs_in(set));
        let fate = FateSets {
            can_settle: can_settle.collect::<Result<_, _>>()?,
            can_diverge: space.inputs_in(can_diverge)?,
        };
        Self::with_fate(space, fate)
    }

    fn with_fate<E: Engine<Set = S>>(
        space: &mut Space<'_, E>,
        fate: FateSets<S>,
    ) -> Result<Self, Stop> {
        let mut ill_specified = space.engine.empty();
        for failure in Failure::ILL_SPECIFIED {
            let failing = fate.failing(&mut space.engine, failure, None)?;
            ill_specified = space.engine.union(&ill_specified, &failing)?;
        }
        Ok(Self { fate, ill_specified })
    }

    /// The fates in a product, from what each factor settles on. An input on which a factor is
    /// ill-specified is taken to settle on every output that the other factors leave possible.
    pub fn of_product<E: Engine<Set = S>>(
        space: &mut Space<'_, E>,
        factors: &[Settling],
        output_of: &BTreeMap<Vec<Output>, Output>,
    ) -> Result<Self, Stop> {
        space.progress.set(Activity::SortingInputs);
        let possible = factors.iter().map(|factor| factor.possible_outputs(space));
        let possible: Vec<_> = possible.collect::<Result<_, _>>()?;
        let (admitted, none) = (space.admitted()?, space.engine.empty());
        let mut can_settle: ByOutput<_> =
            space.protocol.output_ids().map(|_| none.clone()).collect();
        for (in_factors, &output) in output_of {
            let each = possible.iter().zip(in_factors).map(|(sets, &it)| &sets[it]);
            let inputs =
                intersection_of(&mut space.engine, each.chain([&admitted]).cloned().collect())?;
            can_settle[output] = space.engine.union(&can_settle[output], &inputs)?;
        }
        Self::with_fate(space, FateSets { can_settle, can_diverge: none })
    }

    pub fn is_well_specified<E: Engine<Set = S>>(&self, space: &Space<'_, E>) -> bool {
        space.engine.is_empty(&self.ill_specified)
    }

    /// What the inputs settle on, if there are short formulas for it.
    pub fn settling<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
    ) -> Result<Option<Settling>, Stop> {
        let certain = self.fate.can_settle.iter();
        let certain = certain.map(|(_, set)| space.engine.difference(set, &self.ill_specified));
        let certain: Vec<_> = certain.collect::<Result<_, _>>()?;
        let ill_specified = Output::new(certain.len());
        let sets = certain.into_iter().chain([self.ill_specified.clone()]).collect();
        Ok(cases(space, &sets)?.map(|cases| Settling { cases, ill_specified }))
    }

    pub fn computes<E: Engine<Set = S>>(&self, space: &mut Space<'_, E>) -> Result<Computes, Stop> {
        if self.is_well_specified(space) {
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
        let denied = space.protocol.claim.as_ref().map(|it| space.denying(it)).transpose()?;
        let wrong = self.fate.failing(&mut space.engine, Failure::WrongOutput, denied.as_ref())?;
        let witnesses = space.engine.union(&self.ill_specified, &wrong)?;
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
        let may_give_up = up_to.is_none() && self.is_well_specified(space);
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
                let fate = self.fate.fate(|set| space.engine.contains(set, &point));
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
