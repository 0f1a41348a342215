//! The selection in each pane, and how one pane's follows that of another.

use ratatui::layout::Position;

use super::trace::{Stage, TraceLine, TraceRow};
use super::{StepsPane, StepsScreen};
use crate::analysis::Cause;
use crate::protocol::RuleId;
use crate::tui::component::Context;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::{Pane, PaneRegion};

impl StepsScreen {
    /// Moves in a pane: among its rows, the sizes, the moves of a proof, or the verdict's lines.
    pub(super) fn move_selection(
        &mut self,
        pane: StepsPane,
        motion: Motion,
        context: &Context<'_>,
    ) {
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
                let stage = Stage::Round(motion.apply(size, row.rounds()));
                self.trace.go(self.trace.cursor.row, stage);
            }
            row @ TraceRow::LinearProof(_) => {
                let at = self.trace.walk().map_or(0, |(_, at)| at);
                let stage = Stage::Round(motion.apply(at, row.rounds() + 1));
                self.trace.go(self.trace.cursor.row, stage);
            }
            TraceRow::Verdict => {
                self.verdict_top = motion.apply(self.verdict_top, context.regions.len(pane.id()));
            }
        }
    }

    /// Selects the row or the round under a click.
    pub(super) fn select_at(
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
            let shown = self.trace.pane_lines(&self.trace_rows, region.rows.height.into());
            match shown.lines.get(position) {
                Some(&TraceLine::Round(row, round)) => self.trace.go(row, Stage::Round(round)),
                Some(line) => self.trace.select(line.row()),
                None => {}
            }
        } else if pane == StepsPane::Transitions && region.is_in_second_form {
            // The click has just given it the focus, and was on a statement.
            self.select_statement(Motion::To(position));
        } else {
            self.move_selection(pane, Motion::To(position), context);
        }
        if pane == StepsPane::Constraint {
            self.trace.open_group();
        }
    }

    /// Moves the selection in Transitions to a rule.
    pub fn select_rule(&mut self, rule: RuleId) {
        self.transitions.cursor = rule.index();
    }

    pub(super) fn list_mut(&mut self, pane: StepsPane) -> &mut List {
        match pane {
            StepsPane::States => &mut self.states,
            StepsPane::Transitions => &mut self.transitions,
            StepsPane::Constraint => &mut self.trace.minterms,
            StepsPane::Trace => &mut self.trace_rows,
        }
    }

    /// Moves the selection in a pane's list, and whatever follows that selection.
    pub(super) fn select(&mut self, pane: StepsPane, motion: Motion) {
        self.list_mut(pane).go(motion);
        self.offered_rewind = None;
        match pane {
            StepsPane::Trace if self.trace_rows.cursor != self.trace.cursor.row => {
                self.trace.select(self.trace_rows.cursor);
            }
            StepsPane::Constraint => {
                self.trace.list_more(motion == Motion::LAST);
                self.follow_minterm();
            }
            StepsPane::States | StepsPane::Transitions | StepsPane::Trace => {}
        }
    }

    /// Selects the rule that made the selected minterm and the first state that it asks for, unless
    /// the user is choosing among those.
    pub(super) fn follow_minterm(&mut self) {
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

    /// After a move, brings the first state and the first rule that it speaks of into view.
    pub(super) fn follow_move(&mut self) {
        let place = self.trace.walk().map(|_| self.trace.cursor);
        let is_new = std::mem::replace(&mut self.followed_move, place) != place;
        let Some(margin) = self.trace.margin().filter(|_| is_new) else { return };
        let (state, rule) = margin.first_entries(&self.document.protocol);
        self.states.cursor = state.map_or(self.states.cursor, |state| state.index());
        self.transitions.cursor = rule.map_or(self.transitions.cursor, |rule| rule.index());
    }
}
