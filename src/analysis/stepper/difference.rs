//! What a round has done to the minterms of the round before, and a round in a few numbers.

use std::collections::BTreeSet;

use super::{Cause, Round, RoundKind, SetView, Stepper};
use crate::analysis::activity::Activity;
use crate::analysis::effort;
use crate::analysis::space::Space;
use crate::budget::{Meter, Stop};
use crate::protocol::RuleId;
use crate::sets::{Engine, MinimalMembers, Minterm};

/// What a minterm of a round was in the round before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Same,
    /// It takes the place of this one, which it includes.
    Widened(Minterm),
    Added,
}

/// How the whole list of a round comes from that of the round before. Each minterm of that round
/// is still there, or has been widened into one new minterm, or is absorbed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// One for each minterm of the later round.
    pub changes: Vec<Change>,
    /// The minterms that are gone, since the others cover them now.
    pub absorbed: Vec<Minterm>,
}

/// How many minterms a round has added, widened and absorbed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChangeCounts {
    pub added: usize,
    pub widened: usize,
    pub absorbed: usize,
}

/// One round, for a row of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct RoundSummary {
    pub extent: Extent,
    /// Known if both this round and the one before are listed whole.
    pub changes: Option<ChangeCounts>,
    /// The rules behind its new minterms, if it is listed whole.
    pub rules: BTreeSet<RuleId>,
}

/// How large the counting normal form of a set is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Listed {
        minterms: usize,
        l_norm: u64,
        u_norm: u64,
    },
    /// The list is too long, but it cannot be shorter than this tells.
    AtLeast(MinimalMembers),
    Unknown,
}

impl Difference {
    /// `after` covers all that `before` does. A new minterm counts as a widening of the old one
    /// that it differs least from, among those that it includes.
    pub fn between(before: &[Minterm], after: &[Minterm], meter: &mut Meter) -> Result<Self, Stop> {
        let [old, new] = [before, after].map(|list| list.iter().collect::<BTreeSet<_>>());
        let mut gone: Vec<&Minterm> = before.iter().filter(|it| !new.contains(it)).collect();
        let mut changes = Vec::new();
        for minterm in after {
            if old.contains(minterm) {
                changes.push(Change::Same);
                continue;
            }
            meter.spend((gone.len() * (1 + minterm.bounds().len())) as u64)?;
            let included = (0..gone.len()).filter(|&at| minterm.includes(gone[at]));
            let nearest = included.min_by_key(|&at| minterm.differences(gone[at]).len());
            changes
                .push(nearest.map_or(Change::Added, |at| Change::Widened(gone.remove(at).clone())));
        }
        Ok(Self { changes, absorbed: gone.into_iter().cloned().collect() })
    }

    pub fn counts(&self) -> ChangeCounts {
        let count = |is_it: fn(&&Change) -> bool| self.changes.iter().filter(is_it).count();
        ChangeCounts {
            added: count(|change| matches!(change, Change::Added)),
            widened: count(|change| matches!(change, Change::Widened(_))),
            absorbed: self.absorbed.len(),
        }
    }
}

impl<S: Clone> Stepper<S> {
    /// How a round that is listed whole differs from the round before, unless there is none, or a
    /// list is too long to compare. The changes are in the order of [`view`](Self::view).
    pub fn difference<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
    ) -> Result<Option<Difference>, Stop> {
        let [.., before, after] = &mut self.rounds[..=round] else { return Ok(None) };
        let (before, after) = (&mut before.listing, &after.listing);
        if !after.is_complete() || after.minterms().len() > effort::MINTERMS_COMPARED {
            return Ok(None);
        }
        before.extend(&mut space.engine, effort::MINTERMS_COMPARED)?;
        let mut meter = space.budget().meter();
        let compared = || Difference::between(before.minterms(), after.minterms(), &mut meter);
        before.is_complete().then(compared).transpose()
    }

    /// As much as a fixed amount of work tells of a round. Only cancelling is an error.
    pub fn summary<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
    ) -> Result<RoundSummary, Stop> {
        space.progress.set(Activity::Listing(self.step.clone()));
        let Round { set, listing, .. } = &mut self.rounds[round];
        // Counting is much cheaper than listing, and tells where that would be in vain.
        let minimal = match listing.is_complete() {
            true => None,
            false => within(space, effort::COUNTING_MINTERMS, |it| it.engine.minimal_members(set))?,
        };
        if minimal.is_none_or(|minimal| minimal.count <= effort::MINTERMS_COMPARED as f64) {
            within(space, effort::SUMMARY_OF_A_ROUND, |space| {
                listing.extend(&mut space.engine, effort::MINTERMS_COMPARED)
            })?;
        }
        let extent = minimal.map_or(Extent::Unknown, Extent::AtLeast);
        let mut summary = RoundSummary { extent, changes: None, rules: BTreeSet::new() };
        if !listing.is_complete() {
            return Ok(summary);
        }
        let minterms = listing.minterms();
        let norm = |of: fn(&Minterm) -> u64| minterms.iter().map(of).max().unwrap_or(0);
        let (l_norm, u_norm) = (norm(Minterm::l_norm), norm(Minterm::u_norm));
        summary.extent = Extent::Listed { minterms: minterms.len(), l_norm, u_norm };
        within(space, effort::SUMMARY_OF_A_ROUND, |space| {
            summary.changes = self.difference(space, round)?.as_ref().map(Difference::counts);
            if self.rounds[round].kind != RoundKind::Saturation {
                summary.rules = self.view(space, round, 0)?.rules();
            }
            Ok(())
        })?;
        Ok(summary)
    }
}

impl SetView {
    /// The rules behind the listed minterms that are new.
    pub fn rules(&self) -> BTreeSet<RuleId> {
        let rule = |cause| if let Cause::Rule(rule) = cause { Some(rule) } else { None };
        self.rows.iter().filter_map(|row| rule(row.cause)).collect()
    }
}

/// The result of some work, or `None` if it takes more than so many units or meets another limit.
fn within<'p, E: Engine, T>(
    space: &mut Space<'p, E>,
    units: u64,
    work: impl FnOnce(&mut Space<'p, E>) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    match space.with_work(units, work) {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        result => Ok(result.ok()),
    }
}
