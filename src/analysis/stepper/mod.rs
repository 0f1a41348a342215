//! The set of one of the paper's steps, computed a round at a time and kept, so that people can
//! look at it.
//!
//! Steps may be taken in any order: one that needs an unfinished fixpoint saturates it on the side.

mod difference;
mod specification;
mod view;
pub mod why;

pub use difference::ChangeCounts;
pub use difference::{Change, Difference, Extent, RoundSummary};
pub use specification::{is_well_specified, tests_specification};
pub use view::{Cause, Row, SetView};

use super::activity::Activity;
use super::effort;
use super::fate::{Failure, FateSets};
use super::proof_step::{ProofStep, StepSet, can_settle, diverged};
use super::space::Space;
use crate::budget::Stop;
use crate::protocol::{
    ByOutput, Claim, Direction, Formula, NamedSet, Protocol, RuleId, SetAtom, SetFormula,
};
use crate::sets::{Engine, Listing, Size, union_of};

/// How a round's set came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RoundKind {
    /// The set that a fixpoint starts from, or the only set of any other step.
    Start,
    /// Every rule by itself on the set before: an observation repeated at will, and any other once.
    AllRules,
    OneRule(RuleId),
    /// All the remaining rounds at once.
    Saturation,
}

/// How far a step has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StepProgress {
    /// The size of each round's set. Each round adds something to the one before.
    pub rounds: Vec<Size>,
    pub is_finished: bool,
    /// Whether the last round stands for all that were left.
    pub ends_at_once: bool,
    /// Whether finishing it was given up, since a fixpoint that is not sure to end kept growing.
    pub keeps_growing: bool,
    /// For a finished test, whether it passed.
    pub passed: Option<bool>,
}

/// One round's set, with as much of its list of minterms as has been asked for.
struct Round<S> {
    kind: RoundKind,
    set: S,
    listing: Listing<S>,
    /// The rows made so far for the listing's minterms.
    rows: Vec<Row>,
    /// Some rows that the round added, once they are asked for.
    added_rows: Vec<Row>,
}

/// One step with all its rounds so far. The sets belong to a space with nothing pruned, which the
/// steps of a protocol share and which every call must be given.
pub struct Stepper<S> {
    step: ProofStep,
    definition: StepSet,
    progress: StepProgress,
    rounds: Vec<Round<S>>,
}

impl<S: Clone> Stepper<S> {
    /// Nothing is computed yet.
    pub fn new(protocol: &Protocol, step: ProofStep) -> Self {
        let definition = step.set(protocol);
        Self { step, definition, progress: StepProgress::default(), rounds: Vec::new() }
    }

    pub fn progress(&self) -> &StepProgress {
        &self.progress
    }

    /// Whether the step's formula has this atom, so that the space should go on remembering it.
    pub fn needs(&self, atom: &SetAtom) -> bool {
        matches!(&self.definition, StepSet::Formula(set) if set.atoms().contains(&atom))
    }

    /// Starts the step, or adds one round to it. A round that adds nothing finishes the step.
    pub fn advance<E: Engine<Set = S>>(&mut self, space: &mut Space<'_, E>) -> Result<(), Stop> {
        self.grow(space, RoundKind::AllRules)
    }

    /// Fires one rule on a round that exists, in place of any later rounds. If that adds nothing,
    /// the round is the last one afterwards.
    pub fn fire<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
        rule: RuleId,
    ) -> Result<(), Stop> {
        self.rounds.truncate(round + 1);
        self.progress.rounds.truncate(round + 1);
        (self.progress.is_finished, self.progress.ends_at_once) = (false, false);
        self.grow(space, RoundKind::OneRule(rule))
    }

    /// Finishes the step: by rounds, which can be looked at later, while those are cheap, and then
    /// by saturation, which is much faster.
    pub fn finish<E: Engine<Set = S>>(&mut self, space: &mut Space<'_, E>) -> Result<(), Stop> {
        let whole = space.budget().deadline.clone();
        space.engine.set_deadline(whole.with_work(effort::ROUNDS_OF_A_STEP));
        // Rounds that never end can be almost free of work, and each is measured and kept.
        let most =
            if space.is_immediate_observation() { usize::MAX } else { effort::GENERAL_ROUNDS };
        while self.fixpoint().is_some()
            && !self.progress.is_finished
            && self.rounds.len() < most
            && self.advance(space).is_ok()
        {}
        space.engine.set_deadline(whole);
        let ended = self.saturate(space);
        self.progress.keeps_growing = ended == Err(Stop::Work) && !space.is_immediate_observation();
        ended
    }

    /// Finishes the step at once, with one round after the first.
    pub fn saturate<E: Engine<Set = S>>(&mut self, space: &mut Space<'_, E>) -> Result<(), Stop> {
        if self.rounds.is_empty() {
            self.advance(space)?;
        }
        self.grow(space, RoundKind::Saturation)
    }

    /// If the step is a fixpoint, its direction and the set that it starts from.
    fn fixpoint(&self) -> Option<(Direction, &SetFormula)> {
        match &self.definition {
            StepSet::Formula(Formula::Atom(SetAtom::Closure(way, seed))) => Some((*way, seed)),
            StepSet::Formula(_) | StepSet::Failing(_) | StepSet::Witnesses(_) => None,
        }
    }

    fn grow<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        kind: RoundKind,
    ) -> Result<(), Stop> {
        if self.progress.is_finished {
            return Ok(());
        }
        space.progress.set(Activity::Round(self.step.clone(), self.rounds.len()));
        let Some((direction, seed)) = self.fixpoint() else {
            let set = self.whole_set(space)?;
            self.push(&space.engine, RoundKind::Start, set);
            self.close(space);
            return Ok(());
        };
        let Some(before) = self.rounds.last().map(|round| round.set.clone()) else {
            let set = space.set(seed)?;
            self.push(&space.engine, RoundKind::Start, set);
            return Ok(());
        };
        let after = if kind == RoundKind::Saturation {
            self.whole_set(space)?
        } else {
            let rules = space.firing_rules().into_iter().filter(|&rule| kind.fires(rule));
            let fired = rules.map(|rule| space.fire(rule, direction, &before));
            let fired = fired.collect::<Result<_, _>>()?;
            union_of(&mut space.engine, fired)?
        };
        let grew = !space.engine.is_subset(&after, &before)?;
        if grew {
            self.push(&space.engine, kind, after);
        }
        if kind == RoundKind::Saturation || kind == RoundKind::AllRules && !grew {
            self.close(space);
        }
        Ok(())
    }

    fn whole_set<E: Engine<Set = S>>(&self, space: &mut Space<'_, E>) -> Result<S, Stop> {
        match &self.definition {
            StepSet::Formula(formula) => space.set(formula),
            StepSet::Failing(failure) => failing_starts(space, *failure),
            StepSet::Witnesses(id) => {
                let assertion = space.protocol.assertion(*id);
                // The fixpoint of a path form is likelier to end among what is reachable.
                let within = match ProofStep::Reachable.set(space.protocol) {
                    StepSet::Formula(all) if assertion.modality.is_path_form() => {
                        space.set(&all)?
                    }
                    _ => space.universe(),
                };
                let witnesses = space.witnesses_by_group(assertion, &within)?;
                space.starts_of(&witnesses)
            }
        }
    }

    fn push<E: Engine<Set = S>>(&mut self, engine: &E, kind: RoundKind, set: S) {
        self.progress.rounds.push(engine.size(&set));
        self.progress.ends_at_once = kind == RoundKind::Saturation;
        let listing = Listing::new(set.clone());
        self.rounds.push(Round { kind, set, listing, rows: Vec::new(), added_rows: Vec::new() });
    }

    /// Marks the step as finished, and lets later steps use its set.
    fn close<E: Engine<Set = S>>(&mut self, space: &mut Space<'_, E>) {
        let Some(Round { set, .. }) = self.rounds.last() else { return };
        self.progress.is_finished = true;
        self.progress.passed = self.step.passes_if(space.protocol, !space.engine.is_empty(set));
        if let StepSet::Formula(Formula::Atom(atom)) = &self.definition {
            space.remember(atom.clone(), set.clone());
        }
    }
}

impl RoundKind {
    fn fires(self, rule: RuleId) -> bool {
        match self {
            Self::OneRule(only) => only == rule,
            Self::Start | Self::AllRules | Self::Saturation => true,
        }
    }
}

/// The initial configurations of the inputs that fail in one way, from the paper's own sets.
fn failing_starts<E: Engine>(space: &mut Space<'_, E>, failure: Failure) -> Result<E::Set, Stop> {
    let protocol = space.protocol;
    let can_settle = protocol.output_ids().map(|output| space.set(&can_settle(output)));
    let can_settle = can_settle.collect::<Result<_, _>>()?;
    // The fixpoint for diverging is no step of the paper, so it is computed only if it is asked for.
    let can_diverge = match failure {
        Failure::NoConsensus => {
            space.set(&Formula::And(diverged(protocol)).closure(Direction::Backward))?
        }
        Failure::TwoOutcomes | Failure::WrongOutput => space.engine.empty(),
    };
    let claim = protocol.claim.as_ref().filter(|_| failure == Failure::WrongOutput);
    let denied = claim.map(|claim| denied_starts(space, claim)).transpose()?;
    let fate = FateSets { can_settle, can_diverge };
    let failing = fate.failing(&mut space.engine, failure, denied.as_ref())?;
    let initial = space.set(&SetFormula::named(NamedSet::Initial))?;
    space.engine.intersection(&initial, &failing)
}

/// For each output, the initial configurations of the inputs for which the claim demands another.
fn denied_starts<E: Engine>(
    space: &mut Space<'_, E>,
    claim: &Claim,
) -> Result<ByOutput<E::Set>, Stop> {
    let (denying, admitted) = (space.denying(claim)?, space.admitted()?);
    let each = denying.iter().map(|(_, denied)| {
        let inputs = space.engine.intersection(denied, &admitted)?;
        space.starts_of(&inputs)
    });
    each.collect()
}
