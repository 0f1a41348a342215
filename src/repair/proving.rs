//! From a change that has passed the tests, to the best way to write it that is proved.

use super::Repair;
use super::edit::Edit;
use super::file::Setting;
use super::rank::Rank;
use super::trial::Trial;
use crate::analysis::{Attempt, KnownFailure, Patience};
use crate::budget::{Budget, Stop};

/// Ways to write one change that are tried with other values of the parameters.
const SPELLINGS: usize = 6;

/// The values of the parameters with which edits are made and tested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    /// Those of [`File::smaller`](super::File::smaller).
    Smaller,
    Own,
}

/// A file's trial at each scale.
pub struct Trials<'a> {
    own: Trial<'a>,
    smaller: Option<Trial<'a>>,
    neighbours: Vec<Setting>,
    budget: &'a Budget,
}

/// One way to write a change.
pub struct Spelling {
    pub edits: Vec<Edit>,
    pub text: String,
    pub rank: Rank,
}

/// What has come of a change.
pub enum Judgement {
    Repair(Rank, Repair),
    /// With the failures that are new, at the scale of the tests.
    NoRepair(Vec<KnownFailure>),
    /// More patience may help.
    Open,
}

impl<'a> Trials<'a> {
    pub fn new(
        own: Trial<'a>,
        smaller: Option<Trial<'a>>,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        Ok(Self { neighbours: own.file.neighbours(budget)?, own, smaller, budget })
    }

    /// The scales that there are, the smallest first.
    pub fn scales(&self) -> &'static [Scale] {
        if self.smaller.is_some() { &[Scale::Smaller, Scale::Own] } else { &[Scale::Own] }
    }

    pub fn at(&self, scale: Scale) -> &Trial<'a> {
        self.smaller.as_ref().filter(|_| scale == Scale::Smaller).unwrap_or(&self.own)
    }

    pub fn at_mut(&mut self, scale: Scale) -> &mut Trial<'a> {
        self.smaller.as_mut().filter(|_| scale == Scale::Smaller).unwrap_or(&mut self.own)
    }

    /// Judges a change by its spellings, which all give the same protocol at this scale.
    pub fn judge(
        &self,
        spellings: impl Iterator<Item = Spelling>,
        scale: Scale,
        patience: Patience,
    ) -> Result<Judgement, Stop> {
        let mut spellings = spellings.take(SPELLINGS).peekable();
        let Some(first) = spellings.peek() else { return Ok(Judgement::NoRepair(Vec::new())) };
        match attempt(self.at(scale), &first.text, patience)? {
            Attempt::Proved => {}
            Attempt::Refuted(known_failures) => return Ok(Judgement::NoRepair(known_failures)),
            Attempt::Open => return Ok(Judgement::Open),
        }
        let mut best = Judgement::NoRepair(Vec::new());
        for (position, Spelling { edits, text, rank }) in spellings.enumerate() {
            // Whatever is offered has been proved from its own text, with the file's own values.
            let is_proved = (position, scale) == (0, Scale::Own)
                || attempt(&self.own, &text, patience)? == Attempt::Proved;
            let Some(edited) = self.own.load(&text)?.filter(|_| is_proved) else { continue };
            let (also_proved, not_proved) = self.sort_neighbours(&text, patience)?;
            let rank = rank.with_neighbours(also_proved.len());
            let suits_all = not_proved.is_empty();
            if !matches!(&best, Judgement::Repair(known, _) if known.neighbours <= rank.neighbours)
            {
                let is_immediate_observation = edited.protocol.is_immediate_observation();
                let repair =
                    Repair { edits, text, also_proved, not_proved, is_immediate_observation };
                best = Judgement::Repair(rank, repair);
            }
            if suits_all {
                break;
            }
        }
        Ok(best)
    }

    /// The neighbouring settings with which a text is proved, and the others.
    fn sort_neighbours(
        &self,
        text: &str,
        patience: Patience,
    ) -> Result<(Vec<Setting>, Vec<Setting>), Stop> {
        let (mut proved, mut others) = (Vec::new(), Vec::new());
        for neighbour in self.neighbours.chunks(1) {
            let is_proved = match self.own.file.load(text, neighbour, self.budget)? {
                Some(edited) => patience.attempt(&edited.protocol, self.budget)? == Attempt::Proved,
                None => false,
            };
            if is_proved { &mut proved } else { &mut others }.extend_from_slice(neighbour);
        }
        Ok((proved, others))
    }
}

/// Tests a text on all that the trial has learnt by now, and then tries to prove it.
fn attempt(trial: &Trial<'_>, text: &str, patience: Patience) -> Result<Attempt, Stop> {
    match trial.load(text)? {
        Some(edited) if !trial.fails(&edited.protocol)? => trial.prove(edited.protocol, patience),
        _ => Ok(Attempt::Refuted(Vec::new())),
    }
}
