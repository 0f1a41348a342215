//! Why a row or a configuration is in a step's set, or is not.

mod derivation;
mod firing;
mod parts;
mod regroup;
#[cfg(test)]
mod tests;

pub use derivation::{Derivation, Link};
pub use firing::Firing;
pub use parts::Parts;

use super::{Stepper, denied_starts};
use crate::analysis::activity::Activity;
use crate::analysis::effort;
use crate::analysis::space::Space;
use crate::analysis::statement::Operand;
use crate::budget::Stop;
use crate::protocol::{Configuration, Input, NamedSet, SetFormula};
use crate::sets::{Counter, Engine, Interval, Listing, Minterm, restrict};

/// An example has so many agents if its row allows, since fewer are no population.
const FEWEST_AGENTS: u64 = 2;

/// What is asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Topic {
    /// A row of one of the step's rounds.
    Row(Minterm),
    Configuration(Configuration),
}

/// How much work the way back to round 0 is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// It is left out unless it is quickly found.
    Brief,
    Full,
}

/// Where a [`Topic`] stands in one step's set, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Membership {
    /// The configuration that was asked about, or else a small member of the row.
    pub example: Configuration,
    pub standing: Standing,
    /// For a member of a fixpoint, its way from round 0. One that fails its replay is left out.
    pub derivation: Option<Derivation>,
    /// For a step that is no fixpoint, how the topic lies to each set that the step is made of.
    pub operands: Vec<Overlap>,
    /// An input that starts in the example, or at the start of a derivation's run.
    pub input: Option<Input>,
}

/// Whether something is in a set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    Inside {
        /// The first round that has all of it.
        round: usize,
        row: Minterm,
    },
    Outside {
        /// The row whose bounds it misses by the fewest agents, unless the set is empty.
        nearest: Option<Minterm>,
        /// The tightest bounds that all rows keep to, unless there are too many rows to compare.
        hull: Option<Minterm>,
    },
}

/// How a topic lies to one operand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overlap {
    pub operand: Operand,
    pub has_example: bool,
    /// Whether the operand has some members of the row, and lacks others.
    pub is_partial: bool,
}

impl Membership {
    pub fn is_inside(&self) -> bool {
        matches!(self.standing, Standing::Inside { .. })
    }
}

impl<S: Clone> Stepper<S> {
    /// Where a topic stands in the rounds so far, of which there must be one.
    pub fn membership<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        topic: &Topic,
        detail: Detail,
    ) -> Result<Membership, Stop> {
        space.progress.set(Activity::Listing(self.step.clone()));
        let (example, standing) = match topic {
            Topic::Row(row) => self.standing_of_row(space, row)?,
            Topic::Configuration(at) => (at.clone(), self.standing_of(space, at)?),
        };
        let mut membership =
            Membership { example, standing, derivation: None, operands: Vec::new(), input: None };
        let Membership { example, standing, .. } = &membership;
        match (self.step.direction(), standing) {
            (Some(direction), Standing::Inside { round, row }) => {
                let derive = |space: &mut Space<'_, E>| {
                    self.derivation(space, direction, Link::new(*round, row.clone(), example))
                };
                membership.derivation = match detail {
                    Detail::Brief => if_quick(space, effort::BRIEF_REASON, derive)?.flatten(),
                    Detail::Full => derive(space)?,
                };
            }
            (Some(_), Standing::Outside { .. }) => {}
            (None, _) => membership.operands = self.overlaps(space, topic, example)?,
        }
        let start = membership.derivation.as_ref().map_or(&membership.example, |it| &it.run.start);
        membership.input =
            if_quick(space, effort::BRIEF_REASON, |space| input_at(space, start))?.flatten();
        Ok(membership)
    }

    /// The example of a row that a round completes is a smallest member that this round brought.
    fn standing_of_row<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        row: &Minterm,
    ) -> Result<(Configuration, Standing), Stop> {
        let members = space.engine.minterm(row)?;
        let (mut round, mut complete) = (0, self.rounds.len());
        while round < complete {
            let middle = round.midpoint(complete);
            if space.engine.is_subset(&members, &self.rounds[middle].set)? {
                complete = middle;
            } else {
                round = middle + 1;
            }
        }
        let mut example = None;
        if let Some(before) = round.checked_sub(1) {
            let new = space.engine.difference(&members, &self.rounds[before].set)?;
            example = space.smallest(&new)?;
        }
        let example = example.unwrap_or_else(|| small_member(row, space.protocol.states.len()));
        let standing = if round < self.rounds.len() {
            Standing::Inside { round, row: row.clone() }
        } else {
            self.standing_of(space, &example)?
        };
        Ok((example, standing))
    }

    fn standing_of<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        at: &Configuration,
    ) -> Result<Standing, Stop> {
        let round = self.first_round_with(space, at);
        if let Some(own) = self.rounds.get(round) {
            let row = space.minterm_around(&own.set, at)?;
            return Ok(Standing::Inside { round, row });
        }
        let mut listing = Listing::new(self.latest(space));
        listing.extend(&mut space.engine, 1)?;
        if_quick(space, effort::BRIEF_REASON, |space| {
            listing.extend(&mut space.engine, effort::MINTERMS_OF_A_PART)
        })?;
        let nearest = listing.minterms().iter().min_by_key(|row| distance(row, at)).cloned();
        let hull =
            listing.minterms().iter().cloned().reduce(hull).filter(|_| listing.is_complete());
        Ok(Standing::Outside { nearest, hull })
    }

    /// The number of rounds, if none has the configuration.
    fn first_round_with<E: Engine<Set = S>>(
        &self,
        space: &Space<'_, E>,
        at: &Configuration,
    ) -> usize {
        self.rounds.partition_point(|round| !space.contains(&round.set, at))
    }

    fn latest<E: Engine<Set = S>>(&self, space: &Space<'_, E>) -> S {
        self.rounds.last().map_or_else(|| space.engine.empty(), |round| round.set.clone())
    }

    fn overlaps<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        topic: &Topic,
        example: &Configuration,
    ) -> Result<Vec<Overlap>, Stop> {
        let operands = self.step.operands(space.protocol);
        let is_of_claim = operands.iter().any(|operand| matches!(operand, Operand::Denied(_)));
        let claim = space.protocol.claim.as_ref().filter(|_| is_of_claim);
        let denied = claim.map(|claim| denied_starts(space, claim)).transpose()?;
        let mut overlaps = Vec::new();
        for operand in operands {
            let set = match (&operand, &denied) {
                (Operand::Set(set), _) => space.set(set)?,
                (Operand::Denied(output), Some(denied)) => denied[*output].clone(),
                (Operand::Denied(_), None) => space.engine.empty(),
            };
            let is_partial = match topic {
                Topic::Row(row) => {
                    let members = space.engine.minterm(row)?;
                    let shared = restrict(&mut space.engine, &set, row)?;
                    !space.engine.is_empty(&shared) && !space.engine.is_subset(&members, &set)?
                }
                Topic::Configuration(_) => false,
            };
            overlaps.push(Overlap {
                operand,
                has_example: space.contains(&set, example),
                is_partial,
            });
        }
        Ok(overlaps)
    }
}

/// Does `work`, unless it takes more than so many units.
fn if_quick<'p, E: Engine, T>(
    space: &mut Space<'p, E>,
    units: u64,
    work: impl FnOnce(&mut Space<'p, E>) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    match space.with_work(units, work) {
        Ok(done) => Ok(Some(done)),
        // A diagram cannot hold the set of one configuration that has billions of agents.
        Err(Stop::Work | Stop::Overflow) => Ok(None),
        Err(stop) => Err(stop),
    }
}

/// The first input that starts in a configuration.
fn input_at<E: Engine>(
    space: &mut Space<'_, E>,
    at: &Configuration,
) -> Result<Option<Input>, Stop> {
    // Without a counting set of inputs, what follows could name an input that is not admitted.
    if !space.protocol.inputs.is_counting() {
        return Ok(None);
    }
    let initial = space.set(&SetFormula::named(NamedSet::Initial))?;
    if !space.contains(&initial, at) {
        return Ok(None);
    }
    let single = space.single(at)?;
    let inputs = space.inputs_in(&single)?;
    space.first_input(&inputs)
}

/// The smallest member of a row, filled up to a population as far as the row allows.
pub fn small_member(row: &Minterm, states: usize) -> Configuration {
    let bounds = || (0..states).map(|state| row.interval(Counter(state)));
    let mut missing = FEWEST_AGENTS.saturating_sub(row.l_norm());
    let counts = bounds().map(|bound| {
        let added = bound.most.map_or(missing, |most| missing.min(most - bound.least));
        missing -= added;
        bound.least + added
    });
    Configuration(counts.collect())
}

/// The smallest minterm that includes two others.
fn hull(first: Minterm, second: Minterm) -> Minterm {
    let each = first.bounds().iter().map(|&(counter, a)| {
        let b = second.interval(counter);
        let most = a.most.zip(b.most).map(|(a, b)| a.max(b));
        (counter, Interval { least: a.least.min(b.least), most })
    });
    each.collect()
}

/// How many agents a configuration has too few or too many for a row.
fn distance(row: &Minterm, at: &Configuration) -> u64 {
    let each = row.bounds().iter().map(|&(counter, bound)| {
        let count = at.0[counter.0];
        bound.least.saturating_sub(count) + bound.most.map_or(0, |most| count.saturating_sub(most))
    });
    each.fold(0, u64::saturating_add)
}
