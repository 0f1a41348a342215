//! The order in which edits are tried, and when the search ends.
//!
//! Work is shared among threads in batches of a fixed size, and each batch is merged in order. So
//! the result does not depend on which thread was faster.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::change::Change;
use super::clues::Clues;
use super::edit::Edit;
use super::edits::{self, Edits, Missing, Survey};
use super::proving::{Judgement, Scale, Spelling, Trials};
use super::rank::{Clutter, Rank, Size};
use super::{File, Options, Repair, Tried, parallel};
use crate::analysis::{Activity, KnownFailure, Patience, Purpose, RepairPhase};
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::Protocol;

/// The edits of one kind that are tried on a text: this, divided by the size of its protocol, but
/// within the two bounds that follow.
const RULES_TO_LOAD: usize = 2_000_000;
const FEWEST_EDITS: usize = 100;
const MOST_EDITS: usize = 20_000;
/// Edits that are proved side by side, before the failures among them are learnt.
const BATCH: usize = 4;
/// First edits that get a second one, unless the user has set a time limit. Unit tests, which
/// search at random in the explorer, take fewer.
const FIRST_EDITS: usize = if cfg!(test) { 3 } else { 40 };
/// Survivors that get a proof, of single edits and of the second ones after one first edit.
const PROOFS_OF_SINGLES: usize = if cfg!(test) { 60 } else { 1000 };
const PROOFS_OF_SECONDS: usize = 16;
/// Further first edits that are tried once a pair has been found.
const AFTER_A_PAIR: usize = 3;

/// The search for repairs of one file.
pub struct Search<'a> {
    trials: Trials<'a>,
    options: Options,
    budget: &'a Budget,
    progress: &'a Progress<Activity>,
    patience: Patience,
    /// Whether some edit has been neither proved nor refuted, so that more work may help.
    has_left_open: bool,
    /// The best way to write each change that is a repair.
    pub found: BTreeMap<Change, (Rank, Repair)>,
    pub tried: Tried,
}

/// The text that edits are made to: the file, or the file after a first edit.
struct Base<'a> {
    text: &'a str,
    protocol: &'a Protocol,
    scale: Scale,
    first: Option<&'a Edit>,
    clues: Clues,
}

/// An edit that has passed the tests.
struct Survivor<'e> {
    edit: &'e Edit,
    rank: Rank,
    change: Change,
    clutter: Clutter,
}

/// An edit that may get a second one.
struct FirstEdit<'e> {
    edit: &'e Edit,
    change: Change,
    /// How many tests still fail after it.
    failures: usize,
    warnings: usize,
    clutter: Clutter,
}

impl FirstEdit<'_> {
    /// The best edit for each change, the most promising first.
    fn in_order(mut all: Vec<Self>) -> Vec<Self> {
        all.retain(|it| it.change.size() > 0);
        let flaws = |it: &Self| (it.failures, it.warnings, it.clutter);
        all.sort_by(|one, other| (&one.change, flaws(one)).cmp(&(&other.change, flaws(other))));
        all.dedup_by(|later, earlier| later.change == earlier.change);
        all.sort_by_key(|it| (it.failures, it.warnings, it.edit.kind, it.change.size()));
        all
    }
}

/// The kinds of protocol that may come of an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Allowed {
    ImmediateObservation,
    Any,
}

impl<'a> Search<'a> {
    pub fn new(
        trials: Trials<'a>,
        options: Options,
        budget: &'a Budget,
        progress: &'a Progress<Activity>,
    ) -> Self {
        Self {
            trials,
            options,
            budget,
            progress,
            patience: Patience::Brief,
            has_left_open: false,
            found: BTreeMap::new(),
            tried: Tried::default(),
        }
    }

    /// One edit, and then two. An immediate observation protocol is made into another kind only
    /// after both have failed, unless its claim is beyond that kind anyway.
    pub fn run(&mut self) -> Result<(), Stop> {
        let protocol = self.trials.at(Scale::Own).file.protocol;
        let may_stay = protocol.is_immediate_observation()
            && protocol.claim.as_ref().is_none_or(|it| it.is_counting());
        let allowed = if may_stay { Allowed::ImmediateObservation } else { Allowed::Any };
        let singles = self.singles_at_each_scale(allowed)?;
        if self.found.is_empty() && self.options.edits > 1 {
            self.pairs(&singles, self.trials.scales()[0], allowed)?;
        }
        if self.found.is_empty() && may_stay {
            self.singles_at_each_scale(Allowed::Any)?;
        }
        Ok(())
    }

    /// Tries the single edits at one scale after another, until one has a repair. Returns those
    /// that were tried at the smallest.
    fn singles_at_each_scale(&mut self, allowed: Allowed) -> Result<Vec<Edit>, Stop> {
        let mut at_smallest = None;
        for &scale in self.trials.scales() {
            let trial = self.trials.at(scale);
            let File { text, protocol, .. } = trial.file;
            let clues = Clues::of(protocol, trial.findings, self.budget)?;
            let base = Base { text, protocol, scale, first: None, clues };
            self.has_left_open = false;
            let mut singles = self.single_edits(&base, allowed)?;
            // An edit that cannot be proved spends all the work it gets, so the first pass gives
            // little.
            if self.found.is_empty() && self.has_left_open {
                self.patience = Patience::Longer;
                singles = self.single_edits(&base, allowed)?;
                self.patience = Patience::Brief;
            }
            self.tried.single = singles.len();
            at_smallest.get_or_insert(singles);
            if !self.found.is_empty() {
                break;
            }
        }
        Ok(at_smallest.unwrap_or_default())
    }

    /// Tries the edits of a text, until enough repairs are found. Returns those that were tried.
    fn single_edits(&mut self, base: &Base, allowed: Allowed) -> Result<Vec<Edit>, Stop> {
        let survey = Survey::new(base.text, base.protocol);
        let size = base.protocol.rules.len() + base.protocol.states.len() + base.text.len() / 64;
        let most = (RULES_TO_LOAD / size.max(1)).clamp(FEWEST_EDITS, MOST_EDITS);
        let mut tried =
            self.try_edits(base, edits::of_statements(&survey, &base.clues.lines, most), allowed)?;
        for kind in
            [Missing::Observation, Missing::TwoWay, Missing::Reaction, Missing::ObservationWithLoop]
        {
            let is_wanted = match kind {
                Missing::TwoWay | Missing::Reaction if allowed == Allowed::ImmediateObservation => {
                    false
                }
                Missing::Reaction if !base.protocol.is_reaction_network() => false,
                // There are thousands, and none would come before a repair that has no flaw.
                Missing::ObservationWithLoop => !self.found.values().any(is_flawless),
                Missing::Observation | Missing::TwoWay | Missing::Reaction => !self
                    .has_enough(Size { adds_a_loop: false, expanded: 1 + base.first.iter().len() }),
            };
            if is_wanted {
                let rules = edits::of_missing_rules(&survey, &base.clues.meetings, kind, most);
                tried.extend(self.try_edits(base, rules, allowed)?);
            }
        }
        Ok(tried)
    }

    /// Gives a second edit to those first ones after which the fewest inputs fail.
    fn pairs(&mut self, singles: &[Edit], scale: Scale, allowed: Allowed) -> Result<(), Stop> {
        let trial = self.trials.at(scale);
        let original = trial.file.text;
        let measured = self.for_each(singles, RepairPhase::Choosing, |edit| {
            let text = edit.applied_to(original);
            let Some(edited) = trial.load(&text)? else { return Ok(None) };
            Ok(Some(FirstEdit {
                edit,
                change: trial.change_to(&edited.protocol),
                failures: trial.failures(&edited.protocol)?,
                warnings: edited.warnings,
                clutter: Clutter::of(&text),
            }))
        })?;
        let firsts = FirstEdit::in_order(measured.into_iter().flatten().collect());
        let mut left =
            if self.budget.deadline.has_time_limit() { firsts.len() } else { FIRST_EDITS };
        for &FirstEdit { edit: first, .. } in &firsts {
            if left == 0 || self.has_enough(Size::LARGEST) {
                self.tried.is_cut = true;
                break;
            }
            let text = first.applied_to(original);
            let Some(edited) = self.trials.at(scale).load(&text)? else { continue };
            let protocol = &edited.protocol;
            let findings = self.patience.findings(protocol, Purpose::OneFailure, self.budget)?;
            self.trials.at_mut(scale).learn(KnownFailure::all(protocol, &findings));
            let clues = Clues::of(protocol, &findings, self.budget)?;
            self.tried.first_edits += 1;
            let base = Base { text: &text, protocol, scale, first: Some(first), clues };
            self.tried.pairs += self.single_edits(&base, allowed)?.len();
            left = if self.found.is_empty() { left - 1 } else { (left - 1).min(AFTER_A_PAIR) };
        }
        Ok(())
    }

    /// Tests edits on the failures so far, and proves the survivors, the best first. Returns the
    /// edits that load and give a protocol of the allowed kind.
    fn try_edits(
        &mut self,
        base: &Base,
        edits: Edits,
        allowed: Allowed,
    ) -> Result<Vec<Edit>, Stop> {
        self.tried.is_cut |= edits.is_cut;
        let first_edit = base.first.map(|_| self.tried.first_edits);
        let trial = self.trials.at(base.scale);
        // For each edit: whether it loads as an allowed kind, and what is known of it if it passes.
        let tested = self.for_each(&edits.all, RepairPhase::Testing(first_edit), |edit| {
            let text = edit.applied_to(base.text);
            let edited = trial.load(&text)?;
            let Some(edited) = edited
                .filter(|it| allowed == Allowed::Any || it.protocol.is_immediate_observation())
            else {
                return Ok((false, None));
            };
            if trial.fails(&edited.protocol)? {
                return Ok((true, None));
            }
            let change = trial.change_to(&edited.protocol);
            let rank = Rank::new(base.first, edit, &change, edited.warnings);
            Ok((true, Some(Survivor { edit, rank, change, clutter: Clutter::of(&text) })))
        })?;
        let (loads, survivors): (Vec<bool>, Vec<_>) = tested.into_iter().unzip();
        let mut by_change: BTreeMap<Change, Vec<Survivor>> = BTreeMap::new();
        for survivor in survivors.into_iter().flatten() {
            by_change.entry(survivor.change.clone()).or_default().push(survivor);
        }
        let mut groups: Vec<_> = by_change.into_values().collect();
        groups
            .iter_mut()
            .for_each(|group| group.sort_by_key(|it| (it.rank.warnings, it.clutter, it.rank)));
        groups.sort_by_key(|group| group[0].rank);
        let most = if base.first.is_some() { PROOFS_OF_SECONDS } else { PROOFS_OF_SINGLES };
        self.tried.is_cut |= groups.len() > most;
        groups.truncate(most);
        self.prove_in_order(base, &groups)?;
        Ok(edits.all.iter().zip(loads).filter(|it| it.1).map(|it| it.0.clone()).collect())
    }

    /// Each group has the ways to write one change.
    fn prove_in_order(&mut self, base: &Base, groups: &[Vec<Survivor>]) -> Result<(), Stop> {
        for (number, batch) in groups.chunks(BATCH).enumerate() {
            if self.has_enough(batch[0][0].rank.size) {
                break;
            }
            self.progress
                .set(Activity::Repairing(RepairPhase::Proving, [number * BATCH, groups.len()]));
            let judgements = parallel::map(batch, |group| {
                let spellings = group.iter().map(|Survivor { edit, rank, .. }| Spelling {
                    edits: base.first.into_iter().chain([*edit]).cloned().collect(),
                    text: edit.applied_to(base.text),
                    rank: *rank,
                });
                self.trials.judge(spellings, base.scale, self.patience)
            })?;
            for (group, judgement) in batch.iter().zip(judgements) {
                let change = &group[0].change;
                match judgement {
                    Judgement::NoRepair(failures) => self.trials.at_mut(base.scale).learn(failures),
                    Judgement::Open => self.has_left_open = true,
                    Judgement::Repair(rank, repair) => {
                        if self.found.get(change).is_none_or(|known| rank < known.0) {
                            self.found.insert(change.clone(), (rank, repair));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether so many repairs suit all neighbouring values and are no larger than `size` that a
    /// further one of that size would not be shown.
    fn has_enough(&self, size: Size) -> bool {
        let better =
            self.found.values().filter(|(rank, it)| it.not_proved.is_empty() && rank.size <= size);
        better.count() >= self.options.limit
    }

    /// Works on each edit, and shows how many are done.
    fn for_each<'e, T: Send>(
        &self,
        edits: &'e [Edit],
        phase: RepairPhase,
        work: impl Fn(&'e Edit) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<T>, Stop> {
        let begun = AtomicUsize::new(0);
        parallel::map(&edits.iter().collect::<Vec<_>>(), |edit| {
            self.progress.set(Activity::Repairing(
                phase,
                [begun.fetch_add(1, Ordering::Relaxed), edits.len()],
            ));
            work(edit)
        })
    }
}

/// Whether a repair suits all neighbouring values, and leaves nothing to warn of.
fn is_flawless((rank, repair): &(Rank, Repair)) -> bool {
    repair.not_proved.is_empty() && rank.warnings == 0
}
