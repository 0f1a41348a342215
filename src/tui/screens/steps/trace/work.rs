//! What the trace needs from its worker, and what it makes of the replies.

use super::Trace;
use super::moves::NoEffect;
use super::row::{SetRow, Stage, TraceRow};
use crate::analysis::{Findings, StepProgress, tests_specification};
use crate::budget::Stop;
use crate::tui::widgets::list::Motion;
use crate::tui::worker::{
    ListedRound, RuleOnRound, StepId, StepWork, StepsReply, StepsRequest, Stopped,
};

/// The first list is short, so that it comes at once. Later ones add at least as many.
const FIRST_MINTERMS: usize = 24;
/// A long list grows by one part in so many at a time.
const GROWTH: usize = 4;
/// So many minterms are kept listed below the selection.
const MINTERMS_AHEAD: usize = 20;
/// With nothing else to do, a list is taken so far that most sets are counted in full.
const MINTERMS_WHEN_IDLE: usize = 200;
/// A filter with few matches gives up here.
const MINTERMS_FOR_A_FILTER: usize = 3_000;
/// Going to the end of a partial list adds so many rows.
const MINTERMS_TO_THE_END: usize = 1_000;

impl Trace {
    /// The listing, if it is that of the cursor's place.
    pub fn current_listing(&self) -> Option<&ListedRound> {
        self.listing.as_ref().filter(|listing| self.is_current(listing))
    }

    /// Whether the minterms that a round added are marked. At its end a fixpoint is one whole.
    pub fn marks_new_minterms(&self) -> bool {
        self.cursor.stage != Stage::End
    }

    /// Lets scrolling list more minterms, also after a stop, and many more on the way to the end.
    pub fn list_more(&mut self, is_to_the_end: bool) {
        let Some(listed) = self.current_listing().map(|it| it.view.rows.len()) else { return };
        self.is_halted = false;
        self.rows_to_list = is_to_the_end.then_some(listed + MINTERMS_TO_THE_END);
    }

    /// The most urgent request. After freeing dropped steps comes what the user waits for: the
    /// cursor's place, a rule to fire, and the rows near the selection. Then come the backlog, more
    /// rows, and the numbers of the rounds. Backlog and numbers have to wait unless `may_catch_up`.
    pub fn wanted(&self, may_catch_up: bool) -> Option<StepsRequest> {
        if self.is_halted {
            return None;
        }
        let backlog = || self.backlog.iter().find_map(|&at| self.rows[at].request_for(Stage::End));
        let listed = self.current_listing().map_or(0, |listing| listing.view.rows.len());
        let is_short = self.minterms.position() + MINTERMS_AHEAD >= self.minterms.len()
            && (self.minterms.filter.is_empty() || listed < MINTERMS_FOR_A_FILTER);
        let is_short = self.rows_to_list.map_or(is_short, |rows_to_list| listed < rows_to_list);
        (self.dropped.last().map(|&id| StepsRequest::Forget(id)))
            .or_else(|| self.row().request_for(self.cursor.stage))
            .or_else(|| self.firing_request())
            .or_else(|| self.listing_request().filter(|_| is_short || listed == 0))
            .or_else(|| backlog().filter(|_| may_catch_up))
            .or_else(|| self.listing_request().filter(|_| listed < MINTERMS_WHEN_IDLE))
            .or_else(|| self.summary_request().filter(|_| may_catch_up))
    }

    /// Whether there is work to stop, apart from the numbers of the rounds.
    pub fn is_working(&self) -> bool {
        let wanted = self.wanted(true);
        !matches!(wanted, None | Some(StepsRequest::Step(_, _, StepWork::Summarise(_))))
    }

    /// On the step of the predicate, finishes the tests that tell whether there is one, unless the
    /// findings tell that.
    pub fn test_specification(&mut self, findings: &Findings) {
        let is_on_predicate = self.row().set().is_some_and(|set| set.step.is_result());
        if !is_on_predicate || self.is_halted || self.is_well_specified(Some(findings)).is_some() {
            return;
        }
        for (at, row) in self.rows.iter().enumerate() {
            let is_test = row.set().is_some_and(|set| tests_specification(&set.step));
            if is_test && !row.is_finished() && !self.backlog.contains(&at) {
                self.backlog.push_back(at);
            }
        }
    }

    /// Whether the row under the cursor would be incomplete without the findings.
    pub fn needs_verdict(&self) -> bool {
        let needs = match self.row() {
            TraceRow::LinearProof(_) | TraceRow::Verdict => true,
            TraceRow::Sizes(sizes) => sizes.found.answers().next().is_some(),
            TraceRow::Set(SetRow { step, progress, .. }) => match step.obligation() {
                // A test with a witness tells of its run, and `reachable` is of interest either
                // way.
                Some(obligation) => progress.passed.is_some_and(|passed| {
                    !passed || obligation.question().wants_witness(&self.document.protocol)
                }),
                None => step.is_result(),
            },
        };
        needs && !self.is_halted
    }

    /// Takes in what the worker has achieved. A limit halts the trace; cancelling only meant that
    /// something else was wanted.
    pub fn take(&mut self, reply: Option<StepsReply>, stopped: Option<&Stopped>) {
        let is_whole = stopped.is_none();
        match reply {
            None => {}
            Some(StepsReply::Forgotten(id)) => self.dropped.retain(|&other| other != id),
            Some(StepsReply::Listed(listing)) => self.take_listing(*listing),
            Some(StepsReply::Summarised(id, round, summary)) => {
                if let Some(set) = self.set_mut(id) {
                    set.summaries.insert(round, summary);
                }
            }
            Some(StepsReply::Advanced(id, progress)) => self.take_progress(id, progress),
            Some(StepsReply::Fired(id, firing, progress)) => {
                self.take_firing(id, firing, &progress, is_whole);
                self.take_progress(id, progress);
            }
            Some(StepsReply::Searched(searched)) => self.take_sizes(searched, is_whole),
        }
        self.cursor.stage = self.row().at_most(self.cursor.stage);
        self.refresh_minterms();
        if stopped.is_some_and(|stopped| stopped.stop != Stop::Cancelled) {
            self.halt();
        } else {
            self.make_queued_moves();
        }
    }

    /// The step and the round at the cursor, once they are computed.
    fn shown_round(&self) -> Option<(&SetRow, usize)> {
        Some((self.row().set()?, self.row().round_at(self.cursor.stage)?))
    }

    fn is_at(&self, step: StepId, round: usize) -> bool {
        self.shown_round().is_some_and(|(set, shown)| (set.id, shown) == (step, round))
    }

    fn is_current(&self, listing: &ListedRound) -> bool {
        self.is_at(listing.step, listing.round) && listing.is_compared == self.marks_new_minterms()
    }

    /// A step by its id, unless its query has been removed meanwhile.
    fn set_mut(&mut self, id: StepId) -> Option<&mut SetRow> {
        self.rows.iter_mut().find_map(|row| match row {
            TraceRow::Set(set) if set.id == id => Some(set),
            TraceRow::Set(_)
            | TraceRow::LinearProof(_)
            | TraceRow::Sizes(_)
            | TraceRow::Verdict => None,
        })
    }

    /// The numbers that a partial list lacks, or else those of a round in view.
    fn summary_request(&self) -> Option<StepsRequest> {
        let partial = self.current_listing().filter(|listing| !listing.view.is_complete);
        let at_cursor = partial.map(|listing| (self.cursor.row, listing.round));
        at_cursor.iter().chain(&self.rounds_in_view).find_map(|&(row, round)| {
            let set = self.rows.get(row)?.set()?;
            let is_due = round < set.progress.rounds.len() && !set.summaries.contains_key(&round);
            is_due.then(|| set.request(StepWork::Summarise(round)))
        })
    }

    fn firing_request(&self) -> Option<StepsRequest> {
        let (set, round) = self.shown_round()?;
        Some(set.request(StepWork::Fire(RuleOnRound { rule: self.firing?, round })))
    }

    fn listing_request(&self) -> Option<StepsRequest> {
        let (set, round) = self.shown_round()?;
        let wanted = match self.current_listing().map(|listing| &listing.view) {
            None => FIRST_MINTERMS,
            Some(view) if view.is_complete => return None,
            Some(view) => view.rows.len() + (view.rows.len() / GROWTH).max(FIRST_MINTERMS),
        };
        Some(set.request(StepWork::List { round, wanted, is_compared: self.marks_new_minterms() }))
    }

    fn take_listing(&mut self, listing: ListedRound) {
        if self.is_current(&listing) {
            self.show_listing(listing);
            if self.rows_to_list.is_some() {
                self.minterms.go(Motion::LAST);
            }
        }
    }

    /// Drops the minterms of the rounds that a firing has replaced, and moves on to its round if
    /// the user is still waiting for that.
    fn take_firing(
        &mut self,
        id: StepId,
        fired: RuleOnRound,
        after: &StepProgress,
        is_whole: bool,
    ) {
        self.listing.take_if(|listing| listing.step == id && listing.round > fired.round);
        if let Some(set) = self.set_mut(id) {
            set.summaries.retain(|&round, _| round <= fired.round);
        }
        if is_whole && self.is_at(id, fired.round) && self.firing == Some(fired.rule) {
            let last_round = after.rounds.len() - 1;
            self.firing = None;
            self.cursor.stage = Stage::Round(last_round);
            self.no_effect =
                (last_round == fired.round).then_some(NoEffect::AddsNothing(fired.rule));
        }
    }

    fn take_progress(&mut self, id: StepId, progress: StepProgress) {
        if let Some(set) = self.set_mut(id) {
            set.progress = progress;
        }
        self.backlog.retain(|&row| !self.rows[row].is_finished());
    }
}
