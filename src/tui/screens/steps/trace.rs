//! The rows that lead to the verdict, and the user's way through them.
//!
//! Keys only move the cursor. What the worker is to do follows from the cursor and from what is
//! computed so far: see [`Trace::wanted`].

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use super::minterm_line::MintermLine;
use super::row::{CasesRow, Cursor, SetRow, SizesRow, Stage, TraceRow};
use crate::analysis::{
    Findings, Operand, ProofStep, Question, StepProgress, is_well_specified, query_steps,
    tests_specification,
};
use crate::protocol::{AssertionId, Query, RuleId, lower};
use crate::report::explain::walk;
use crate::report::{steps, words};
use crate::tui::document::Document;
use crate::tui::widgets::list::List;
use crate::tui::widgets::table::Sideways;
use crate::tui::worker::{ListedRound, StepId};

/// A key that is held down during slow work does not run on for ever.
const MOST_QUEUED: usize = 64;

/// A move forward, which has to wait until the cursor's place is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advance {
    /// To the next round, or from the end of a row to the next row.
    Next,
    /// To the end of this row, or from there to the end of the next.
    Finish,
    /// To a new round that one rule makes.
    Fire(RuleId),
}

/// Why a move had no effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    AtTheEnd,
    NoFixpoint,
    FixpointIsComplete,
    AddsNothing(RuleId),
}

/// The plan of a protocol, then its verdict, then the user's queries, as far as they are computed.
#[derive(Debug)]
pub struct Trace {
    pub(super) document: Arc<Document>,
    pub rows: Vec<TraceRow>,
    pub cursor: Cursor,
    /// The minterms at the cursor, or those of an earlier place until they arrive.
    pub listing: Option<ListedRound>,
    /// The listing as it is shown.
    pub lines: Vec<MintermLine>,
    /// The selection among the lines. Its filter lasts while the cursor stays on its step.
    pub minterms: List,
    /// The first row of each group of like rows that is listed in full.
    pub(super) opened_groups: BTreeSet<usize>,
    pub sideways: Sideways,
    /// While the selection goes to the end of a partial list: how many rows are to be listed.
    pub(super) far_end: Option<usize>,
    /// The rounds that have a line in the Trace pane, each after the position of its row.
    pub(super) rounds_in_view: Vec<(usize, usize)>,
    /// After a stop nothing is computed until the next move.
    pub is_halted: bool,
    pub remark: Option<Remark>,
    /// Moves that wait for the cursor's place.
    queue: VecDeque<Advance>,
    /// The rule to fire at the cursor.
    pub(super) firing: Option<RuleId>,
    /// The rows to finish while the cursor needs nothing.
    pub(super) backlog: VecDeque<usize>,
    /// Steps that are gone, and whose sets the worker can free.
    pub(super) dropped: Vec<StepId>,
    last_id: StepId,
}

impl Trace {
    pub fn new(document: &Arc<Document>) -> Self {
        let mut trace = Self {
            document: Arc::clone(document),
            rows: Vec::new(),
            cursor: Cursor { row: 0, stage: Stage::End },
            listing: None,
            minterms: List::default(),
            lines: Vec::new(),
            opened_groups: BTreeSet::new(),
            sideways: Sideways::default(),
            far_end: None,
            rounds_in_view: Vec::new(),
            is_halted: false,
            remark: None,
            queue: VecDeque::new(),
            firing: None,
            backlog: VecDeque::new(),
            dropped: Vec::new(),
            last_id: StepId::default(),
        };
        for step in document.plan.numbered_steps() {
            trace.add_step(step.clone(), None);
        }
        trace.rows.extend(document.plan.linear.iter().map(|&question| {
            let title = walk::title(&document.protocol, question);
            TraceRow::Cases(CasesRow { question, title, walk: None })
        }));
        trace.rows.extend(document.plan.obstacle.map(SizesRow::new).map(TraceRow::Sizes));
        trace.rows.push(TraceRow::Verdict);
        trace.cursor.stage = trace.rows[0].first();
        trace
    }

    /// Goes to where `old` was, and finishes again what it had finished.
    pub fn resume(&mut self, old: &Self) {
        let was_due = |at: &usize| old.rows[*at].has(Stage::End) || old.backlog.contains(at);
        let due = (0..old.rows.len()).filter(was_due);
        self.backlog = due.filter_map(|at| self.counterpart(old, at)).collect();
        let same_position = old.cursor.row.min(self.verdict_row());
        let same_step = self.counterpart(old, old.cursor.row);
        self.go(same_step.unwrap_or(same_position), old.cursor.stage);
        if same_step.is_some() {
            self.minterms.filter.clone_from(&old.minterms.filter);
        }
    }

    /// The row under the cursor.
    pub fn row(&self) -> &TraceRow {
        &self.rows[self.cursor.row]
    }

    /// `post*(I), round 2`.
    pub fn heading(&self) -> String {
        match (self.row().set(), self.cursor.stage) {
            (Some(set), Stage::Round(round)) => {
                steps::round_title(&self.document.protocol, &set.step, round)
            }
            (None, _) | (_, Stage::End) => self.row().title().into(),
        }
    }

    /// The position of the verdict, which is also the number of steps before it.
    pub fn verdict_row(&self) -> usize {
        self.find(|row| matches!(row, TraceRow::Verdict)).unwrap_or_default()
    }

    /// Whether the protocol is well-specified, as far as the findings and the steps tell.
    pub fn is_well_specified(&self, findings: Option<&Findings>) -> Option<bool> {
        let sets = self.rows.iter().filter_map(TraceRow::set);
        let tests = sets.filter_map(|set| Some((&*set.step, set.progress.passed?)));
        is_well_specified(findings.map(|findings| &findings.computes), tests)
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
            TraceRow::Cases(_) | TraceRow::Verdict => true,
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

    /// Moves forward, as soon as the cursor's place is computed.
    pub fn push(&mut self, advance: Advance) {
        // After a stop, the key first tries again what was stopped.
        let is_retry = self.is_halted && !self.is_ready();
        self.is_halted = false;
        if self.queue.len() < MOST_QUEUED && !is_retry {
            self.queue.push_back(advance);
        }
        self.drain();
    }

    /// Takes back a move that is still waiting, or else goes to the round or the row before.
    pub fn back(&mut self) {
        if self.queue.pop_back().is_some() || self.firing.take().is_some() {
            return;
        }
        let Cursor { row, stage } = self.cursor;
        self.backlog.retain(|&other| other != row);
        match (self.row().before(stage), row.checked_sub(1)) {
            (Some(stage), _) => self.go(row, stage),
            (None, Some(previous)) => self.select(previous),
            (None, None) => {}
        }
    }

    /// To the round before, within this row.
    pub fn browse_back(&mut self) {
        if let Some(stage) = self.row().before(self.cursor.stage) {
            self.go(self.cursor.row, stage);
        }
    }

    /// To the next stage of this row, among those that are computed.
    pub fn browse_forward(&mut self) {
        let next = match self.cursor.stage {
            Stage::Round(round) if self.row().has(Stage::Round(round + 1)) => {
                Stage::Round(round + 1)
            }
            Stage::Round(_) | Stage::End => self.row().latest(),
        };
        self.go(self.cursor.row, next);
    }

    /// To a row, as far as it is computed.
    pub fn select(&mut self, row: usize) {
        self.go(row, self.rows[row].latest());
    }

    /// Puts the cursor somewhere, and forgets the moves that were waiting.
    pub fn go(&mut self, row: usize, stage: Stage) {
        self.place_cursor(row, stage);
        self.queue.clear();
        (self.firing, self.is_halted) = (None, false);
    }

    /// To the end of the selected query, or else to the verdict.
    pub fn run(&mut self) {
        let query = self.row().query().map(String::from);
        self.finish_all(|row| row.query() == query.as_deref());
    }

    pub fn run_to_verdict(&mut self) {
        self.finish_all(|row| row.query().is_none());
    }

    /// To the test of an assertion, or to the verdict if it has none.
    pub fn run_assertion(&mut self, assertion: AssertionId) {
        self.run_to_verdict();
        let question = Some(Question::Assertion(assertion));
        self.finish_all(|row| row.set().is_some() && row.question() == question);
    }

    /// Stays with what is computed, and asks for nothing more until the next move.
    pub fn halt(&mut self) {
        let Cursor { row, stage } = self.cursor;
        let reached = if self.row().has(stage) { stage } else { self.row().latest() };
        self.go(row, reached);
        self.backlog.clear();
        self.is_halted = true;
    }

    /// Adds the steps of a query that are not there yet, and goes to the first that is unfinished.
    pub fn ask(&mut self, text: &str, query: &Query) {
        let (mut own, mut steps) = (Vec::new(), query_steps(query));
        // The screen's words name the steps of the plan, which need no second row.
        let Document { protocol, outline, plan, .. } = &*self.document;
        if lower::query(protocol, text).is_err() {
            let planned =
                |step: &ProofStep| outline.position_of(&Operand::Set(step.formula(protocol)?));
            let last = steps.pop().map(|it| planned(&it).map_or(it, |at| plan.steps[at].clone()));
            steps.retain(|step| planned(step).is_none());
            steps.extend(last);
        }
        for step in steps {
            let known = self.find(|row| row.set().is_some_and(|set| *set.step == step));
            own.push(known.unwrap_or_else(|| self.add_step(step, Some(text.into()))));
        }
        let unfinished = own.iter().find(|&&at| !self.rows[at].is_finished());
        if let Some(&row) = unfinished.or(own.last()) {
            self.select(row);
        }
    }

    /// The queries as they were typed, the oldest first.
    pub fn queries(&self) -> Vec<&str> {
        let mut queries: Vec<_> = self.rows.iter().filter_map(TraceRow::query).collect();
        queries.dedup();
        queries
    }

    /// Removes the query that the cursor is in, and tells whether it is in one.
    pub fn remove_query(&mut self) -> bool {
        let Some(query) = self.row().query().map(String::from) else { return false };
        let is_own = |row: &TraceRow| row.query() == Some(&query);
        let first = self.find(is_own).unwrap_or_default();
        let removed = self.rows.extract_if(.., |row| is_own(row));
        self.dropped.extend(removed.filter_map(|row| Some(row.set()?.id)));
        self.backlog.retain(|&row| row < first);
        (self.listing, self.minterms) = (None, List::default());
        self.select(first.min(self.rows.len() - 1));
        true
    }

    /// Makes the moves that were waiting, as far as their places are computed.
    pub(super) fn drain(&mut self) {
        while self.is_ready()
            && let Some(advance) = self.queue.pop_front()
        {
            if let Err(remark) = self.make(advance) {
                self.remark = Some(remark);
            }
        }
    }

    /// Appends a row for a step, and returns its position.
    fn add_step(&mut self, step: ProofStep, query: Option<String>) -> usize {
        self.last_id.0 += 1;
        self.rows.push(TraceRow::Set(SetRow {
            id: self.last_id,
            title: steps::title(&self.document.protocol, &step),
            step: Arc::new(step),
            progress: StepProgress::default(),
            summaries: BTreeMap::new(),
            query,
        }));
        self.rows.len() - 1
    }

    fn find(&self, is_it: impl Fn(&TraceRow) -> bool) -> Option<usize> {
        self.rows.iter().position(is_it)
    }

    /// The row that stands for a row of an earlier version of the protocol.
    fn counterpart(&self, old: &Self, at: usize) -> Option<usize> {
        match &old.rows[at] {
            TraceRow::Verdict => Some(self.verdict_row()),
            TraceRow::Sizes(_) => self.find(|row| matches!(row, TraceRow::Sizes(_))),
            TraceRow::Cases(CasesRow { question, .. }) => {
                let question = match question.assertion() {
                    Some(id) => Question::Assertion(self.same_assertion(&old.document, id)?),
                    None => *question,
                };
                self.find(|row| matches!(row, TraceRow::Cases(own) if own.question == question))
            }
            // States may have new ids, so a query's steps are told by their order.
            TraceRow::Set(SetRow { query: Some(query), .. }) => {
                let is_own = |row: &TraceRow| row.query() == Some(query);
                let earlier = old.rows[..at].iter().filter(|row| is_own(row)).count();
                (0..self.rows.len()).filter(|&row| is_own(&self.rows[row])).nth(earlier)
            }
            TraceRow::Set(SetRow { step, .. }) => {
                let step = match step.question().and_then(Question::assertion) {
                    Some(id) => step.for_assertion(self.same_assertion(&old.document, id)?),
                    None => (**step).clone(),
                };
                self.find(|row| row.set().is_some_and(|set| *set.step == step))
            }
        }
    }

    /// The assertion that has the name, or else the text, of one in an earlier version.
    fn same_assertion(&self, old: &Document, id: AssertionId) -> Option<AssertionId> {
        let protocol = &self.document.protocol;
        let name = words::assertion_name(&old.protocol, old.protocol.assertion(id));
        let mut assertions = protocol.assertions_by_id();
        assertions.find(|(_, it)| words::assertion_name(protocol, it) == name).map(|(id, _)| id)
    }

    /// Goes to the end of the last of these rows, and finishes the others in the background.
    fn finish_all(&mut self, belongs: impl Fn(&TraceRow) -> bool) {
        let own: Vec<usize> = (0..self.rows.len()).filter(|&at| belongs(&self.rows[at])).collect();
        self.backlog.retain(|row| !own.contains(row));
        // The verdict brings its own sizes and proofs.
        let sets = own.iter().filter(|&&row| self.rows[row].set().is_some());
        sets.rev().for_each(|&row| self.backlog.push_front(row));
        if let Some(&last) = own.last() {
            self.go(last, Stage::End);
        }
    }

    fn place_cursor(&mut self, row: usize, stage: Stage) {
        if row != self.cursor.row {
            self.minterms.filter.clear();
            self.sideways = Sideways::default();
        }
        self.far_end = None;
        self.cursor = Cursor { row, stage: self.rows[row].at_most(stage) };
        self.refresh_minterms();
    }

    /// Whether the cursor's place is computed and on the screen, with no move waiting.
    pub(super) fn is_shown(&self) -> bool {
        let is_listed = self.row().set().is_none() || self.current_listing().is_some();
        self.is_ready() && self.queue.is_empty() && is_listed
    }

    fn is_ready(&self) -> bool {
        self.firing.is_none() && self.row().has(self.cursor.stage)
    }

    fn make(&mut self, advance: Advance) -> Result<(), Remark> {
        let Cursor { row, stage } = self.cursor;
        let is_fixpoint = self.row().set().is_some() && self.row().has_rounds();
        let is_last = row + 1 == self.rows.len();
        let (row, stage) = match (advance, stage) {
            (Advance::Fire(_), _) if !is_fixpoint => return Err(Remark::NoFixpoint),
            (Advance::Fire(_), Stage::End) => return Err(Remark::FixpointIsComplete),
            (Advance::Fire(rule), Stage::Round(_)) => {
                self.firing = Some(rule);
                return Ok(());
            }
            (Advance::Next, Stage::Round(round)) => (row, Stage::Round(round + 1)),
            (Advance::Finish, Stage::Round(_)) => (row, Stage::End),
            (_, Stage::End) if is_last => return Err(Remark::AtTheEnd),
            (Advance::Next, Stage::End) => (row + 1, Stage::Round(0)),
            (Advance::Finish, Stage::End) => (row + 1, Stage::End),
        };
        if advance == Advance::Finish {
            // It goes on if the user looks elsewhere meanwhile.
            self.backlog.retain(|&other| other != row);
            self.backlog.push_front(row);
        }
        self.place_cursor(row, stage);
        Ok(())
    }
}
