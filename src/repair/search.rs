//! The order in which edits are tried, and when the search ends.
//!
//! Work is shared among threads in batches of a fixed size, and each batch is merged in order. So
//! the result does not depend on which thread was faster.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::change::{Behaviour, Change};
use super::clues::Clues;
use super::edit::{Edit, Kind};
use super::edits::{self, Edits, Survey};
use super::trial::Trial;
use super::{File, Options, Repair, Tried, parallel};
use crate::analysis::{Activity, Findings, Patience, RepairPhase};
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{Input, Protocol};

/// The edits of one kind that are tried on a text: this, divided by the size of its protocol.
const RULES_TO_LOAD: usize = 2_000_000;
const FEWEST_EDITS: usize = 100;
const MOST_EDITS: usize = 20_000;
/// Edits that are proved side by side, before the failures among them are learnt.
const BATCH: usize = 4;
/// Ways to write one change that are tried with other values of the parameters.
const SPELLINGS: usize = 6;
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
    file: File<'a>,
    options: Options,
    budget: &'a Budget,
    progress: &'a Progress<Activity>,
    trial: Trial<'a>,
    original: Behaviour,
    /// The best way to write each change that is a repair.
    pub found: BTreeMap<Change, (Rank, Repair)>,
    pub tried: Tried,
}

/// The text that edits are made to: the file, or the file after a first edit.
struct Base<'a> {
    text: &'a str,
    protocol: &'a Protocol,
    first: Option<&'a Edit>,
    clues: Clues,
}

/// The order of repairs, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    neighbours: Reverse<usize>,
    /// What follows is known before any proof.
    warnings: usize,
    size: Size,
    added_rules: usize,
    kind: Kind,
    length: usize,
}

/// How much a repair changes. A new line with a loop is a larger thought than any edit of a line
/// that is there, however few rules it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    adds_a_loop: bool,
    /// See [`Change::size`].
    expanded: usize,
}

impl Size {
    const LARGEST: Self = Self { adds_a_loop: true, expanded: usize::MAX };
}

/// An edit on which no remembered input fails.
struct Survivor<'e> {
    edit: &'e Edit,
    rank: Rank,
    change: Change,
    clutter: Clutter,
}

/// Among texts that mean the same, the one with fewer digits and then the shorter one reads better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Clutter {
    digits: usize,
    bytes: usize,
}

impl Clutter {
    fn of(text: &str) -> Self {
        Self { digits: text.bytes().filter(u8::is_ascii_digit).count(), bytes: text.len() }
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
        file: File<'a>,
        findings: &Findings,
        options: Options,
        budget: &'a Budget,
        progress: &'a Progress<Activity>,
    ) -> Result<Self, Stop> {
        let (trial, original) = (Trial::new(file, findings, budget)?, Behaviour::of(file.protocol));
        Ok(Self {
            file,
            options,
            budget,
            progress,
            trial,
            original,
            found: BTreeMap::new(),
            tried: Tried::default(),
        })
    }

    /// One edit, and then two. An immediate observation protocol is made into another kind only
    /// after both have failed, unless its claim is beyond that kind anyway.
    pub fn run(&mut self, findings: &Findings) -> Result<(), Stop> {
        let File { text, protocol, .. } = self.file;
        let base = Base {
            text,
            protocol,
            first: None,
            clues: Clues::of(protocol, findings, self.budget)?,
        };
        let may_stay = protocol.is_immediate_observation()
            && protocol.claim.as_ref().is_none_or(|it| it.is_counting());
        let allowed = if may_stay { Allowed::ImmediateObservation } else { Allowed::Any };
        let mut singles = self.single_edits(&base, allowed)?;
        // An edit that cannot be proved spends all the work it gets, so the first pass gives little.
        if self.found.is_empty() && self.trial.has_left_open() {
            self.trial.patience = Patience::Longer;
            singles = self.single_edits(&base, allowed)?;
            self.trial.patience = Patience::Brief;
        }
        self.tried.single = singles.len();
        if self.found.is_empty() && self.options.edits > 1 {
            self.pairs(&singles, allowed)?;
        }
        if self.found.is_empty() && may_stay {
            self.tried.single = self.single_edits(&base, Allowed::Any)?.len();
        }
        Ok(())
    }

    /// Tries the edits of a text, until enough repairs are found. Returns those that were tried.
    fn single_edits(&mut self, base: &Base, allowed: Allowed) -> Result<Vec<Edit>, Stop> {
        let survey = Survey::new(base.text, base.protocol);
        let size = base.protocol.rules.len() + base.protocol.states.len() + base.text.len() / 64;
        let most = (RULES_TO_LOAD / size.max(1)).clamp(FEWEST_EDITS, MOST_EDITS);
        let missing =
            |general| edits::of_missing_rules(&survey, &base.clues.meetings, general, most);
        let mut tried =
            self.try_edits(base, edits::of_statements(&survey, &base.clues.lines, most), allowed)?;
        if !self.has_enough(Size { adds_a_loop: false, expanded: 1 + base.first.iter().len() }) {
            let mut rules = missing(false);
            if allowed == Allowed::Any {
                let Edits { all, is_cut } = missing(true);
                rules.all.extend(all);
                rules.is_cut |= is_cut;
            }
            tried.extend(self.try_edits(base, rules, allowed)?);
        }
        Ok(tried)
    }

    /// Gives a second edit to those first ones after which the fewest inputs fail.
    fn pairs(&mut self, singles: &[Edit], allowed: Allowed) -> Result<(), Stop> {
        let measured = self.for_each(singles, RepairPhase::Choosing, |edit| {
            let text = edit.applied_to(self.file.text);
            let Some(edited) = self.trial.load(&text)? else { return Ok(None) };
            let change = self.original.change_to(&Behaviour::of(&edited.protocol));
            let failures = self.trial.failures(&edited.protocol, usize::MAX)?;
            Ok(Some((change, (failures, edited.warnings, Clutter::of(&text)), edit)))
        })?;
        let mut firsts: Vec<_> =
            measured.into_iter().flatten().filter(|it| it.0.size() > 0).collect();
        firsts.sort_by(|one, other| (&one.0, one.1).cmp(&(&other.0, other.1)));
        firsts.dedup_by(|later, earlier| later.0 == earlier.0);
        firsts.sort_by_key(|(change, (failures, warnings, _), edit)| {
            (*failures, *warnings, edit.kind, change.size())
        });
        let mut left =
            if self.budget.deadline.has_time_limit() { firsts.len() } else { FIRST_EDITS };
        for &(_, _, first) in &firsts {
            if left == 0 || self.has_enough(Size::LARGEST) {
                self.tried.is_cut = true;
                break;
            }
            let text = first.applied_to(self.file.text);
            let Some(edited) = self.trial.load(&text)? else { continue };
            let protocol = &edited.protocol;
            let clues = Clues::of(protocol, &self.trial.findings(protocol)?, self.budget)?;
            self.tried.first_edits += 1;
            self.tried.pairs += self
                .single_edits(&Base { text: &text, protocol, first: Some(first), clues }, allowed)?
                .len();
            left = if self.found.is_empty() { left - 1 } else { (left - 1).min(AFTER_A_PAIR) };
        }
        Ok(())
    }

    /// Tests edits on the remembered inputs, and proves the survivors, the best first. Returns the
    /// edits that load and give a protocol of the allowed kind.
    fn try_edits(
        &mut self,
        base: &Base,
        edits: Edits,
        allowed: Allowed,
    ) -> Result<Vec<Edit>, Stop> {
        self.tried.is_cut |= edits.is_cut;
        let first_edit = base.first.map(|_| self.tried.first_edits);
        let tested = self.for_each(&edits.all, RepairPhase::Testing(first_edit), |edit| {
            let text = edit.applied_to(base.text);
            let edited = self.trial.load(&text)?;
            let Some(edited) = edited
                .filter(|it| allowed == Allowed::Any || it.protocol.is_immediate_observation())
            else {
                return Ok((false, None));
            };
            if self.trial.failures(&edited.protocol, 1)? > 0 {
                return Ok((true, None));
            }
            let change = self.original.change_to(&Behaviour::of(&edited.protocol));
            let both = || base.first.into_iter().chain([edit]);
            let rank = Rank {
                neighbours: Reverse(0),
                warnings: edited.warnings,
                added_rules: both().filter(|it| it.kind == Kind::MissingRule).count(),
                size: Size { adds_a_loop: both().any(Edit::adds_a_loop), expanded: change.size() },
                kind: edit.kind,
                length: both().map(Edit::length).sum(),
            };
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
            let results = parallel::map(batch, |group| self.prove(base, group))?;
            for (group, result) in batch.iter().zip(results) {
                match result {
                    Err(failing) => self.trial.learn(failing),
                    Ok(new) => {
                        let known = self
                            .found
                            .entry(group[0].change.clone())
                            .or_insert_with(|| new.clone());
                        if new.0 < known.0 {
                            *known = new;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The best way to write a change if it is a repair, and else some inputs that fail.
    fn prove(
        &self,
        base: &Base,
        group: &[Survivor],
    ) -> Result<Result<(Rank, Repair), Vec<Input>>, Stop> {
        let mut best: Option<(Rank, Repair)> = None;
        for survivor in group.iter().take(SPELLINGS) {
            let text = survivor.edit.applied_to(base.text);
            let Some(edited) = self.trial.load(&text)? else { continue };
            if self.trial.failures(&edited.protocol, 1)? > 0 {
                break;
            }
            let is_immediate_observation = edited.protocol.is_immediate_observation();
            let neighbours = match best {
                None => match self.trial.prove(edited.protocol.clone())? {
                    Ok(()) => self.trial.neighbours_of(&text)?,
                    Err(failing) => return Ok(Err(failing)),
                },
                Some(_) => self.trial.neighbours_of(&text)?,
            };
            let rank = Rank { neighbours: Reverse(neighbours.len()), ..survivor.rank };
            // Whatever is offered has been proved from its own text.
            let is_better = best.as_ref().is_some_and(|best| rank.neighbours < best.0.neighbours);
            if best.is_none() || is_better && self.trial.prove(edited.protocol)?.is_ok() {
                let edits = base.first.into_iter().chain([survivor.edit]).cloned().collect();
                let others = self
                    .trial
                    .neighbours
                    .iter()
                    .filter(|it| !neighbours.contains(it))
                    .cloned()
                    .collect();
                best = Some((
                    rank,
                    Repair {
                        edits,
                        text,
                        also_proved: neighbours,
                        not_proved: others,
                        is_immediate_observation,
                    },
                ));
            }
            if best.as_ref().is_some_and(|best| best.1.not_proved.is_empty()) {
                break;
            }
        }
        Ok(best.ok_or_else(Vec::new))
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
