//! The rows that lead to the verdict, and the user's way through them.
//!
//! Keys only move the cursor. What the worker is to do follows from the cursor and from what is
//! computed so far: see [`Trace::wanted`].

mod labels;
mod linear_proof;
mod minterm_line;
mod minterm_lines;
mod moves;
mod pane;
mod queries;
mod resume;
mod row;
mod search;
mod work;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

pub use minterm_line::{Mark, MintermLine};
pub use moves::{Advance, NoEffect};
pub use pane::{TraceLine, TraceLines};
pub use row::{Cursor, LinearProofRow, SetRow, SizesRow, Stage, TraceRow};

use crate::analysis::{Findings, ProofStep, StepProgress, is_well_specified};
use crate::protocol::RuleId;
use crate::report::explain::walk;
use crate::report::steps;
use crate::tui::document::Document;
use crate::tui::widgets::list::List;
use crate::tui::widgets::table::Sideways;
use crate::tui::worker::{ListedRound, StepId};

/// The plan of a protocol, then its verdict, then the user's queries, as far as they are computed.
#[derive(Debug)]
pub struct Trace {
    document: Arc<Document>,
    pub rows: Vec<TraceRow>,
    pub cursor: Cursor,
    /// The minterms at the cursor, or those of an earlier place until they arrive.
    pub listing: Option<ListedRound>,
    /// The listing as it is shown.
    pub lines: Vec<MintermLine>,
    /// The selection among the lines. Its filter lasts while the cursor stays on its step.
    pub minterms: List,
    /// The first row of each group of like rows that is listed in full.
    opened_groups: BTreeSet<usize>,
    pub sideways: Sideways,
    /// While the selection goes to the end of a partial list: how many rows are to be listed.
    rows_to_list: Option<usize>,
    /// The rounds that have a line in the Trace pane, each after the position of its row.
    pub rounds_in_view: Vec<(usize, usize)>,
    /// After a stop nothing is computed until the next move.
    pub is_halted: bool,
    /// Why the latest move did nothing, until the user has been told.
    pub no_effect: Option<NoEffect>,
    /// Moves that wait for the cursor's place.
    queue: VecDeque<Advance>,
    /// The rule to fire at the cursor.
    firing: Option<RuleId>,
    /// The rows to finish while the cursor needs nothing.
    backlog: VecDeque<usize>,
    /// Steps that are gone, and whose sets the worker can free.
    dropped: Vec<StepId>,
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
            rows_to_list: None,
            rounds_in_view: Vec::new(),
            is_halted: false,
            no_effect: None,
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
            TraceRow::LinearProof(LinearProofRow { question, title, walk: None })
        }));
        trace.rows.extend(document.plan.obstacle.map(SizesRow::new).map(TraceRow::Sizes));
        trace.rows.push(TraceRow::Verdict);
        trace.cursor.stage = trace.rows[0].first();
        trace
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
}
