//! The paper's sets, computed one round at a time and kept, so that people can look at them.
//!
//! Steps may be taken in any order: one that needs an unfinished fixpoint saturates it on the side.

mod plan;
mod prospects;
mod view;

pub use plan::{Role, Step, Topic, plan, query_steps};
pub use prospects::{Outcomes, Prospector, Prospects};
pub use view::{Cause, Row, SetView};

use super::space::Space;
use crate::budget::{Budget, Stop};
use crate::protocol::{Formula, Protocol, RuleId};
use crate::sets::{Engine, Listing, Size, union_of};

/// Whether a protocol's sets are counting sets, so that it can be walked through.
pub fn is_walkable(protocol: &Protocol) -> bool {
    protocol.is_immediate_observation() && protocol.inputs.is_counting()
}

/// How a round's set came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundKind {
    /// The set that a fixpoint starts from, or the only set of any other step.
    Start,
    /// Every rule, each repeated at will, on the set before.
    AllRules,
    OneRule(RuleId),
    /// All the remaining rounds at once.
    Saturation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoundSummary {
    pub kind: RoundKind,
    pub size: Size,
}

/// How far a step has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// Each adds something to the one before.
    pub rounds: Vec<RoundSummary>,
    pub is_finished: bool,
    /// For a finished test, whether it passed.
    pub passed: Option<bool>,
}

struct Round<S> {
    set: S,
    listing: Listing<S>,
    /// The rows made so far for the listing's minterms.
    rows: Vec<Row>,
    /// Some rows that it added, once they are asked for.
    news: Vec<Row>,
}

struct Stage<S> {
    step: Step,
    progress: Progress,
    rounds: Vec<Round<S>>,
}

pub struct Walk<'p, E: Engine> {
    pub space: Space<'p, E>,
    stages: Vec<Stage<E::Set>>,
}

impl<'p, E: Engine> Walk<'p, E> {
    /// The protocol must be [walkable](is_walkable). Nothing is computed yet.
    pub fn new(space: Space<'p, E>, steps: Vec<Step>) -> Self {
        let mut walk = Self { space, stages: Vec::new() };
        walk.extend(steps);
        walk
    }

    pub fn extend(&mut self, steps: Vec<Step>) {
        let stage = |step| Stage { step, progress: Progress::default(), rounds: Vec::new() };
        self.stages.extend(steps.into_iter().map(stage));
    }

    /// Removes the steps in a range, and frees the sets that only they needed.
    pub fn remove(&mut self, steps: std::ops::Range<usize>) {
        self.stages.drain(steps);
        let needed: Vec<_> = self.stages.iter().flat_map(|stage| stage.step.set.atoms()).collect();
        self.space.retain(|atom| needed.contains(&atom));
    }

    pub fn steps(&self) -> impl ExactSizeIterator<Item = (&Step, &Progress)> {
        self.stages.iter().map(|stage| (&stage.step, &stage.progress))
    }

    pub fn progress(&self, step: usize) -> &Progress {
        &self.stages[step].progress
    }

    /// Later work spends this budget. See [`Engine::set_budget`].
    pub fn set_budget(&mut self, budget: Budget) {
        self.space.engine.set_budget(budget);
    }

    /// Starts a step, or adds one round to it. A round that adds nothing finishes the step.
    pub fn advance(&mut self, step: usize) -> Result<(), Stop> {
        self.grow(step, RoundKind::AllRules).map(drop)
    }

    /// Fires one rule as a round of its own, and tells whether that added anything.
    pub fn fire(&mut self, step: usize, rule: RuleId) -> Result<bool, Stop> {
        self.start(step)?;
        self.grow(step, RoundKind::OneRule(rule))
    }

    /// Forgets the rounds of a fixpoint that come after this one.
    pub fn rewind(&mut self, step: usize, round: usize) {
        let Stage { progress, rounds, .. } = &mut self.stages[step];
        rounds.truncate(round + 1);
        progress.rounds.truncate(round + 1);
        progress.is_finished = false;
    }

    /// Finishes a step by saturation, which is much faster than its rounds.
    pub fn saturate(&mut self, step: usize) -> Result<(), Stop> {
        self.start(step)?;
        self.grow(step, RoundKind::Saturation).map(drop)
    }

    /// Finishes a step: by rounds while they take no more than `work`, and then by saturation.
    pub fn finish(&mut self, step: usize, work: u64) -> Result<(), Stop> {
        let whole = self.space.budget().clone();
        self.set_budget(whole.with_work(work));
        while !self.progress(step).is_finished && self.advance(step).is_ok() {}
        self.set_budget(whole);
        self.saturate(step)
    }

    fn start(&mut self, step: usize) -> Result<(), Stop> {
        if self.stages[step].rounds.is_empty() { self.advance(step) } else { Ok(()) }
    }

    fn grow(&mut self, step: usize, kind: RoundKind) -> Result<bool, Stop> {
        let (space, stage) = (&mut self.space, &mut self.stages[step]);
        if stage.progress.is_finished {
            return Ok(false);
        }
        space.budget().set_stage(format!("{}, round {}", stage.step.title, stage.rounds.len()));
        let Some((direction, seed)) = stage.step.fixpoint() else {
            let set = space.set(&stage.step.set)?;
            stage.push(&space.engine, RoundKind::Start, set);
            stage.close(space);
            return Ok(true);
        };
        let Some(before) = stage.rounds.last().map(|round| round.set.clone()) else {
            let set = space.set(seed)?;
            stage.push(&space.engine, RoundKind::Start, set);
            return Ok(true);
        };
        let after = if kind == RoundKind::Saturation {
            space.set(&stage.step.set)?
        } else {
            let mut moves = space.moves(direction);
            moves.retain(|&(rule, _)| {
                kind == RoundKind::AllRules || kind == RoundKind::OneRule(rule)
            });
            let fired = moves.iter().map(|&(_, by)| space.engine.fire(&before, by));
            let fired = fired.collect::<Result<_, _>>()?;
            union_of(&mut space.engine, fired)?
        };
        let grew = !space.engine.is_subset(&after, &before)?;
        if grew {
            stage.push(&space.engine, kind, after);
        }
        if kind == RoundKind::Saturation || kind == RoundKind::AllRules && !grew {
            stage.close(space);
        }
        Ok(grew)
    }
}

impl<S: Clone> Stage<S> {
    fn push<E: Engine<Set = S>>(&mut self, engine: &E, kind: RoundKind, set: S) {
        self.progress.rounds.push(RoundSummary { kind, size: engine.size(&set) });
        let (listing, rows, news) = (Listing::new(set.clone()), Vec::new(), Vec::new());
        self.rounds.push(Round { set, listing, rows, news });
    }

    fn close<E: Engine<Set = S>>(&mut self, space: &mut Space<'_, E>) {
        let Some(Round { set, .. }) = self.rounds.last() else { return };
        self.progress.is_finished = true;
        self.progress.passed = match self.step.role {
            Role::MustBeEmpty => Some(space.engine.is_empty(set)),
            Role::MustHaveMember => Some(!space.engine.is_empty(set)),
            Role::Set | Role::Predicate => None,
        };
        if let Formula::Atom(atom) = &self.step.set {
            space.remember(atom.clone(), set.clone());
        }
    }
}
