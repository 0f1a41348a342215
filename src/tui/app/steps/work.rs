//! What the steps need from the worker, and what they make of its replies.

use std::sync::Arc;

use super::{Chapter, Remark, Stage, Steps};
use crate::analysis::walk::{Cause, Progress, Row, SetView, Step};
use crate::budget::Stop;
use crate::tui::worker::{Outcome, Reply, SizeBatch, Task};

/// The first list is short, so that it comes at once.
const FIRST_ROWS: usize = 24;
/// So many rows are kept listed below the selection.
const ROWS_AHEAD: usize = 20;
/// With nothing else to do, a list is taken so far that most sets are counted in full.
const ROWS_AT_LEISURE: usize = 200;
/// A filter with few matches gives up here.
const ROWS_FOR_A_FILTER: usize = 3_000;

#[derive(Debug)]
pub struct Listing {
    pub step: Arc<Step>,
    pub round: usize,
    pub view: Arc<SetView>,
    /// Each row as a formula.
    pub texts: Vec<String>,
}

impl Steps {
    /// The listing, if it is that of the place.
    pub fn current_listing(&self) -> Option<&Listing> {
        let (step, round) = self.listed_round()?;
        self.listing.as_ref().filter(|listing| listing.step == *step && listing.round == round)
    }

    pub fn selected_row(&self) -> Option<&Row> {
        self.current_listing()?.view.rows.get(self.rows.selected()?)
    }

    /// Whether the rows that a round added are marked. At its end a fixpoint is one whole.
    pub fn marks_new_rows(&self) -> bool {
        self.place.stage != Stage::End
    }

    /// The most urgent task. The backlog has to wait unless `may_catch_up`.
    pub fn wanted(&self, may_catch_up: bool) -> Option<Task> {
        if let Some(step) = self.dropped.last() {
            return Some(Task::Forget(Arc::clone(step)));
        }
        if self.is_halted {
            return None;
        }
        let backlog = || self.backlog.iter().find_map(|&at| self.chapters[at].task_for(Stage::End));
        let listed = self.current_listing().map_or(0, |listing| listing.view.rows.len());
        let is_short = self.rows.position() + ROWS_AHEAD >= self.rows.len()
            && (self.rows.filter.is_empty() || listed < ROWS_FOR_A_FILTER);
        (self.chapter().task_for(self.place.stage))
            .or_else(|| self.firing_task())
            .or_else(|| self.listing_task().filter(|_| is_short || listed == 0))
            .or_else(|| backlog().filter(|_| may_catch_up))
            .or_else(|| self.listing_task().filter(|_| listed < ROWS_AT_LEISURE))
    }

    pub fn take(&mut self, Reply { task, outcome, stop }: Reply) {
        let is_whole = stop.is_none();
        match (&task, outcome) {
            (Task::Forget(step), _) => self.dropped.retain(|other| other != step),
            (Task::List { step, round, .. }, Outcome::Listing(view, texts)) => {
                let (step, round, view) = (Arc::clone(step), *round, Arc::new(view));
                self.take_listing(Listing { step, round, view, texts });
            }
            (_, Outcome::Progress(progress)) => self.take_progress(&task, progress, is_whole),
            (_, Outcome::Sizes(batch)) => {
                self.take_sizes(batch, is_whole && task == Task::ManySizes)
            }
            _ => {}
        }
        self.place.stage = self.chapter().at_most(self.place.stage);
        match stop {
            None | Some((Stop::Cancelled, _)) => self.drain(),
            Some(_) => self.halt(),
        }
    }

    pub fn refresh_rows(&mut self) {
        let texts = self.listing.as_ref().map_or(&[][..], |listing| &listing.texts);
        self.rows.refresh(texts.len(), |row, words| texts[row].contains(words));
    }

    fn listed_round(&self) -> Option<(&Arc<Step>, usize)> {
        Some((&self.chapter().set()?.step, self.chapter().round_at(self.place.stage)?))
    }

    fn firing_task(&self) -> Option<Task> {
        let (step, round) = self.listed_round()?;
        Some(Task::Fire { step: Arc::clone(step), round, rule: self.firing? })
    }

    fn listing_task(&self) -> Option<Task> {
        let (step, round) = self.listed_round()?;
        let wanted = match self.current_listing() {
            None => FIRST_ROWS,
            Some(Listing { view, .. }) if view.is_complete => return None,
            Some(Listing { view, .. }) => view.rows.len() + (view.rows.len() / 4).max(FIRST_ROWS),
        };
        Some(Task::List { step: Arc::clone(step), round, wanted })
    }

    fn take_listing(&mut self, listing: Listing) {
        if self.listed_round() != Some((&listing.step, listing.round)) {
            return;
        }
        if self.current_listing().is_none() {
            let first_new = listing.view.rows.iter().position(|row| row.cause != Cause::Kept);
            self.rows.cursor = first_new.filter(|_| self.marks_new_rows()).unwrap_or(0);
        }
        self.listing = Some(listing);
        self.refresh_rows();
    }

    fn take_progress(&mut self, task: &Task, progress: Progress, is_whole: bool) {
        // A query that was removed and asked again starts afresh.
        if task.step().is_some_and(|step| self.dropped.contains(step)) {
            return;
        }
        if let Task::Fire { step, round, rule } = task {
            let was_awaited = is_whole && self.firing_task().as_ref() == Some(task);
            self.listing.take_if(|listing| listing.step == *step && listing.round > *round);
            if was_awaited {
                self.firing = None;
                self.place.stage = Stage::Round(progress.rounds.len() - 1);
                self.remark =
                    (progress.rounds.len() == round + 1).then_some(Remark::AddsNothing(*rule));
            }
        }
        let own = self.chapters.iter_mut().find_map(|chapter| match chapter {
            Chapter::Set(set) if Some(&set.step) == task.step() => Some(set),
            _ => None,
        });
        if let Some(own) = own {
            own.progress = progress;
        }
        self.backlog.retain(|&chapter| !self.chapters[chapter].is_finished());
    }

    fn take_sizes(&mut self, batch: SizeBatch, went_far: bool) {
        let own = self.chapters.iter_mut().find(|chapter| matches!(chapter, Chapter::Sizes(_)));
        if let Some(Chapter::Sizes(sizes)) = own {
            sizes.sizes.extend(batch.sizes);
            (sizes.found, sizes.is_finished) = (batch.found, batch.is_finished);
            sizes.has_gone_far |= went_far;
        }
    }
}
