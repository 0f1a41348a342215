//! The steps: the paper's proof, a round at a time, and at its end the verdict.

mod draw;
mod export;
mod filters;
mod keys;
mod parts;
mod replay;
mod selection;
mod statements;
mod trace;
mod why;
mod witness;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

pub use export::whole_derivation;
#[cfg(test)]
pub use trace::Stage;
pub use trace::{Trace, TraceRow};

use crate::analysis::{Findings, ProofStep};
use crate::protocol::{Configuration, RuleId};
use crate::report::page::Tone;
use crate::sets::Minterm;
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
use parts::KnownParts;
use trace::{Cursor, TraceLine};

/// The screen that the explorer opens with: the [`Trace`], and four panes that look at it.
#[derive(Debug)]
pub struct StepsScreen {
    document: Arc<Document>,
    pub trace: Trace,
    pub parts: KnownParts,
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
    /// The row that a reason has led to, until the cursor's place is listed and it is selected.
    sought_row: Option<Minterm>,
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
            parts: KnownParts::default(),
            verdict_top: 0,
            findings: None,
            awaited_test: None,
            sought_row: None,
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
                    self.trace.add_query(text, &query)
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

    /// Takes in a reply of the worker.
    pub fn take(&mut self, reply: Option<StepsReply>, stop: Option<&Stopped>) {
        let brings_minterms = matches!(reply, Some(StepsReply::Listed(_)));
        self.trace.take(reply, stop);
        if brings_minterms {
            self.follow_minterm();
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
        self.move_selection(pane, motion, context);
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
        self.select_at(pane, region, point, context);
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
        self.export_row(verdict)
    }

    fn export_name(&self) -> String {
        self.name_of_row()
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
            .map(|region| self.trace.pane_lines(&self.trace_rows, region.rows.height.into()).lines);
        let rounds = lines.into_iter().flatten().filter_map(|line| match line {
            TraceLine::Round(row, round) => Some((row, round)),
            TraceLine::Step(_) | TraceLine::Heads(_) => None,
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
        if let Some(no_effect) = self.trace.no_effect.take() {
            let text = keys::explain(no_effect, &self.document, context);
            context.tell(Tone::Plain, text);
        }
    }
}
