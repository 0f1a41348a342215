//! The steps: the paper's proof, a round at a time, and at its end the verdict.

mod cases;
mod draw;
mod filters;
mod keys;
mod labels;
mod lines;
mod minterm_line;
mod outline;
mod proof;
mod replay;
mod row;
mod search;
mod statements;
mod trace;
mod witness;
mod work;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

pub use proof::whole_derivation;
pub use row::{Stage, TraceRow};
pub use trace::Trace;

use crate::analysis::{Cause, Findings, ProofStep};
use crate::diagnostic::printable;
use crate::protocol::{Configuration, RuleId};
use crate::report::page::{Block, Tone};
use crate::tui::component::keys::ScrollsSideways;
use crate::tui::component::{
    Context, Export, Focus, Guide, KeyBinding, ProtocolScreen, Screen, VerdictState,
};
use crate::tui::document::Document;
use crate::tui::query;
use crate::tui::widgets::autoplay::Autoplay;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::{Pane, PaneRegion, Regions};
use crate::tui::worker::{StepId, StepsReply, Stopped, ViewReply, ViewRequest};
use outline::OutlineLine;
use proof::ProofSoFar;
use row::Cursor;

/// The screen that the explorer opens with: the [`Trace`], and four panes that look at it.
#[derive(Debug)]
pub struct StepsScreen {
    document: Arc<Document>,
    pub trace: Trace,
    pub proof: ProofSoFar,
    focus: Focus<StepsPane>,
    states: List,
    transitions: List,
    /// The list of the Trace pane. Its cursor follows that of the trace.
    trace_rows: List,
    /// The first line shown of the verdict.
    verdict_top: usize,
    /// The latest findings, since the rows that the Trace pane's filter looks at show them.
    findings: Option<Arc<Findings>>,
    /// The test whose witness the user has asked for, until that is shown.
    awaited_test: Option<StepId>,
    autoplay: Autoplay,
    /// Where the user was told that the key for the first row, once more, goes to round 0.
    offered_rewind: Option<Cursor>,
    /// The move of a linear proof that States and Transitions have last scrolled to.
    followed_move: Option<Cursor>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepsPane {
    States,
    Transitions,
    /// What the selected row of the trace holds: a set, the sizes, or the verdict.
    Constraint,
    Trace,
}

impl Pane for StepsPane {
    const ALL: &[Self] = &[Self::States, Self::Transitions, Self::Constraint, Self::Trace];
    const MAIN: Self = Self::Constraint;
}

impl StepsScreen {
    pub fn new(document: &Arc<Document>) -> Self {
        let trace = Trace::new(document);
        Self {
            document: Arc::clone(document),
            focus: Focus::default(),
            states: List::new(document.protocol.states.len()),
            transitions: List::new(document.protocol.rules.len()),
            trace_rows: List::new(trace.rows.len()),
            proof: ProofSoFar::default(),
            verdict_top: 0,
            findings: None,
            awaited_test: None,
            autoplay: replay::autoplay(),
            offered_rewind: None,
            followed_move: None,
            trace,
        }
    }

    /// Takes over the queries, the place and the filters of an earlier version of the protocol.
    pub fn resume(&mut self, old: Self, context: &mut Context<'_>) {
        for text in old.trace.queries() {
            match query::read(&self.document, text) {
                Ok(query) if self.document.query_obstacle(&query).is_none() => {
                    self.trace.ask(text, &query)
                }
                Ok(_) | Err(_) => {
                    context.warn(format!("The query {text} no longer fits, and is dropped."));
                }
            }
        }
        self.trace.resume(&old.trace);
        self.focus = old.focus;
        (self.states, self.transitions) = (old.states, old.transitions);
        self.trace_rows = old.trace_rows;
        self.refresh_list(StepsPane::States);
        self.refresh_list(StepsPane::Transitions);
    }

    /// Moves the selection in Transitions to a rule.
    pub fn select_rule(&mut self, rule: RuleId) {
        self.transitions.cursor = rule.index();
    }

    /// Takes in a reply of the worker.
    pub fn take(&mut self, reply: Option<StepsReply>, stop: Option<&Stopped>) {
        let brings_minterms = matches!(reply, Some(StepsReply::Listed(_)));
        self.trace.take(reply, stop);
        if brings_minterms {
            self.follow_minterm();
        }
    }

    fn list_mut(&mut self, pane: StepsPane) -> &mut List {
        match pane {
            StepsPane::States => &mut self.states,
            StepsPane::Transitions => &mut self.transitions,
            StepsPane::Constraint => &mut self.trace.minterms,
            StepsPane::Trace => &mut self.trace_rows,
        }
    }

    /// Moves the selection in a pane's list, and whatever follows that selection.
    fn select(&mut self, pane: StepsPane, motion: Motion) {
        self.list_mut(pane).go(motion);
        self.offered_rewind = None;
        match pane {
            StepsPane::Trace if self.trace_rows.cursor != self.trace.cursor.row => {
                self.trace.select(self.trace_rows.cursor);
            }
            StepsPane::Constraint => {
                self.trace.list_on(motion == Motion::LAST);
                self.follow_minterm();
            }
            StepsPane::States | StepsPane::Transitions | StepsPane::Trace => {}
        }
    }

    /// Selects the rule that made the selected minterm and the first state that it asks for, unless
    /// the user is choosing among those.
    fn follow_minterm(&mut self) {
        let bounds = self.trace.selected_minterm().map(|row| row.minterm.bounds());
        let asked = bounds.into_iter().flatten().find(|(_, bound)| bound.least > 0);
        if let Some((state, _)) = asked.filter(|_| self.focus.pane != StepsPane::States) {
            self.states.cursor = state.0;
        }
        let cause = self.trace.selected_minterm().map(|row| row.cause);
        if let Some(Cause::Rule(rule)) = cause
            && self.focus.pane != StepsPane::Transitions
            && self.trace.marks_new_minterms()
        {
            self.transitions.cursor = rule.index();
        }
    }
}

impl Screen for StepsScreen {
    type Pane = StepsPane;

    const GUIDE: Guide = Guide {
        name: "the steps",
        how_to_read: "Constraint shows a set of configurations, one minterm a row. Trace has the \
            steps, and under a fixpoint its rounds: how many rows each has, how many it added (+), \
            widened (↔) and absorbed (-), and its norms. A rule marked ✗ never fires. On the \
            query line, restart is the same as its key, and q quits.",
    };

    const HAS_MANY_KEYS: bool = true;

    fn keys(&self, verdict: &VerdictState) -> Vec<KeyBinding<Self>> {
        keys::table(self, verdict)
    }

    fn focus(&self) -> Focus<StepsPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<StepsPane> {
        &mut self.focus
    }

    fn list(&self, pane: StepsPane) -> Option<&List> {
        match pane {
            StepsPane::States => Some(&self.states),
            StepsPane::Transitions => Some(&self.transitions),
            StepsPane::Constraint => self.trace.row().set().map(|_| &self.trace.minterms),
            StepsPane::Trace => Some(&self.trace_rows),
        }
    }

    fn filter(&mut self, pane: StepsPane, words: &str) {
        self.list_mut(pane).filter = words.into();
        self.refresh_list(pane);
        self.select(pane, Motion::By(0));
    }

    fn go(&mut self, pane: StepsPane, motion: Motion, context: &Context<'_>) {
        if pane == StepsPane::Transitions && self.shows_statements() {
            return self.select_statement(motion);
        }
        if pane != StepsPane::Constraint {
            return self.select(pane, motion);
        }
        match self.trace.row() {
            TraceRow::Set(_) => self.select(pane, motion),
            row @ TraceRow::Sizes(_) => {
                let size = row.round_at(self.trace.cursor.stage).unwrap_or(row.rounds());
                let stage = Stage::Round(motion.from(size, row.rounds()));
                self.trace.go(self.trace.cursor.row, stage);
            }
            row @ TraceRow::Cases(_) => {
                let at = self.trace.walk().map_or(0, |(_, at)| at);
                let stage = Stage::Round(motion.from(at, row.rounds() + 1));
                self.trace.go(self.trace.cursor.row, stage);
            }
            TraceRow::Verdict => {
                self.verdict_top = motion.from(self.verdict_top, context.regions.len(pane.id()));
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, verdict: &VerdictState) {
        draw::panes(canvas, area, self, verdict);
    }

    fn click(
        &mut self,
        pane: StepsPane,
        region: &PaneRegion,
        point: Position,
        context: &Context<'_>,
    ) {
        let Some(position) = region.position_at(point).filter(|_| region.is_selectable) else {
            return;
        };
        if pane == StepsPane::Trace {
            let outline = self.trace.outline(&self.trace_rows, region.rows.height.into());
            match outline.lines.get(position) {
                Some(&OutlineLine::Round(row, round)) => self.trace.go(row, Stage::Round(round)),
                Some(line) => self.trace.select(line.row()),
                None => {}
            }
        } else if pane == StepsPane::Transitions && region.is_table {
            // The click has just given it the focus, and was on a statement.
            self.select_statement(Motion::To(position));
        } else {
            self.go(pane, Motion::To(position), context);
        }
        if pane == StepsPane::Constraint {
            self.trace.open_group();
        }
    }
}

impl ScrollsSideways for StepsScreen {
    fn scroll(&mut self, direction: isize, regions: &Regions) -> bool {
        self.trace.sideways.scroll(direction, regions.of(StepsPane::Constraint.id()))
    }
}

impl ProtocolScreen for StepsScreen {
    fn place(&self) -> String {
        let (at, steps) = (self.trace.cursor.row, self.trace.verdict_row());
        match at.cmp(&steps) {
            std::cmp::Ordering::Less => format!("step {} of {steps}", at + 1),
            std::cmp::Ordering::Equal => "verdict".into(),
            std::cmp::Ordering::Greater => "query".into(),
        }
    }

    fn export(&self, verdict: &VerdictState) -> Option<Export> {
        Some(match self.trace.row() {
            TraceRow::Set(_) => {
                let heading = Tone::Plain.paragraph(printable(&self.trace.heading()));
                let view = Arc::clone(&self.trace.current_listing()?.view);
                let set = Block::Set { view, how_to_see_more: "scroll further to list more" };
                Export::new(&self.document, |_| vec![heading, Block::Gap, set])
            }
            TraceRow::Cases(row) => {
                let walk = Arc::clone(row.walk.as_ref()?);
                Export::new(&self.document, move |protocol| walk.page(protocol))
            }
            TraceRow::Sizes(row) => {
                let sizes = row.sizes.clone();
                Export::new(&self.document, |_| vec![Block::Sizes(sizes)])
            }
            TraceRow::Verdict => {
                whole_derivation(&self.document, verdict.findings()?, self.step_states())
            }
        })
    }

    fn export_name(&self) -> String {
        let number = self.trace.cursor.row + 1;
        match (self.trace.row(), self.trace.cursor.stage) {
            (TraceRow::Verdict, _) => "verdict".into(),
            (TraceRow::Cases(_), _) => format!("step{number}-proof"),
            (TraceRow::Set(_), Stage::Round(round)) => format!("step{number}-round{round}"),
            (TraceRow::Set(_), Stage::End) | (TraceRow::Sizes(_), _) => format!("step{number}"),
        }
    }

    fn configuration_in_view(&self) -> Option<Configuration> {
        self.example_in_view()
    }

    fn step_in_view(&self) -> Option<Arc<ProofStep>> {
        self.trace.row().set().map(|set| Arc::clone(&set.step))
    }

    fn rule_in_view(&self) -> Option<RuleId> {
        self.transitions.selected().map(RuleId::new)
    }

    fn needs_verdict(&self) -> bool {
        self.trace.needs_verdict()
    }

    fn fit(&mut self, regions: &Regions) -> bool {
        let lines = regions
            .of(StepsPane::Trace.id())
            .map(|region| self.trace.outline(&self.trace_rows, region.rows.height.into()).lines);
        let rounds = lines.into_iter().flatten().filter_map(|line| match line {
            OutlineLine::Round(row, round) => Some((row, round)),
            OutlineLine::Step(_) | OutlineLine::Heads(_) => None,
        });
        self.trace.rounds_in_view = rounds.collect();
        false
    }

    fn wanted_view(&self) -> Option<ViewRequest> {
        self.trace.wanted_walk(self.findings.as_ref()?)
    }

    fn take_view(&mut self, reply: ViewReply) {
        if let ViewReply::Walk(walk) = reply {
            self.trace.take_walk(walk);
        }
    }

    fn is_playing(&self) -> bool {
        self.autoplay.is_on
    }

    fn tick(&mut self, _: &mut Context<'_>) {
        self.play_on();
    }

    fn refresh(&mut self, context: &mut Context<'_>) {
        self.findings = context.verdict.findings().cloned();
        if let Some(findings) = &self.findings {
            self.trace.test_specification(findings);
            self.trace.drop_outdated_walks(findings);
        }
        self.follow_move();
        self.show_awaited_witness(context);
        self.select_sought_row();
        self.pause_at_the_end();
        self.trace_rows.cursor = self.trace.cursor.row;
        self.refresh_list(StepsPane::Trace);
        self.refresh_list(StepsPane::States);
        if let Some(remark) = self.trace.remark.take() {
            let text = keys::explain(remark, &self.document, context);
            context.tell(Tone::Plain, text);
        }
    }
}
