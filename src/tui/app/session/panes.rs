//! The focus, and moving and filtering inside a pane.

use super::Session;
use crate::analysis::walk::Cause;
use crate::protocol::RuleId;
use crate::tui::app::list::{List, Motion};
use crate::tui::app::regions::{Pane, Regions};
use crate::tui::app::steps::{Chapter, Stage};
use crate::tui::keymap::Screen;

pub fn default_focus(screen: Screen) -> Pane {
    match screen {
        Screen::Counterexample => Pane::Run,
        Screen::Sandbox => Pane::Enabled,
        Screen::Map => Pane::Map,
        _ => Pane::Constraint,
    }
}

impl Session {
    pub fn list(&self, pane: Pane) -> Option<&List> {
        match pane {
            Pane::States => Some(&self.states),
            Pane::Transitions => Some(&self.transitions),
            Pane::Trace => Some(&self.trace),
            Pane::Constraint => self.steps.chapter().set().map(|_| &self.steps.rows),
            Pane::Run => self.player.as_ref().map(|player| &player.list),
            Pane::Enabled => self.sandbox.as_ref().map(|sandbox| &sandbox.list),
            Pane::Agents | Pane::Chart | Pane::Map | Pane::Files | Pane::Text => None,
        }
    }

    fn list_mut(&mut self, pane: Pane) -> Option<&mut List> {
        match pane {
            Pane::States => Some(&mut self.states),
            Pane::Transitions => Some(&mut self.transitions),
            Pane::Trace => Some(&mut self.trace),
            Pane::Constraint => Some(&mut self.steps.rows),
            Pane::Run => self.player.as_mut().map(|player| &mut player.list),
            Pane::Enabled => self.sandbox.as_mut().map(|sandbox| &mut sandbox.list),
            Pane::Agents | Pane::Chart | Pane::Map | Pane::Files | Pane::Text => None,
        }
    }

    fn panes(&self) -> &'static [Pane] {
        match self.screen {
            Screen::Steps => &[Pane::States, Pane::Transitions, Pane::Constraint, Pane::Trace],
            Screen::Counterexample => &[Pane::Agents, Pane::Run],
            Screen::Sandbox => &[Pane::Agents, Pane::Enabled, Pane::Chart],
            _ => &[Pane::Map],
        }
    }

    pub fn focus_on(&mut self, pane: Pane) {
        if self.panes().contains(&pane) {
            self.focus = pane;
        }
    }

    pub(super) fn cycle_focus(&mut self, forward: bool) {
        let panes = self.panes();
        let at = panes.iter().position(|&pane| pane == self.focus).unwrap_or(0);
        self.focus = panes[(at + if forward { 1 } else { panes.len() - 1 }) % panes.len()];
    }

    pub fn go(&mut self, pane: Pane, motion: Motion, regions: &Regions) {
        let len = regions.of(pane).map_or(0, |region| region.len);
        match (pane, self.steps.chapter()) {
            (Pane::Map, _) => self.map.iter_mut().for_each(|map| map.go(motion)),
            (Pane::Agents | Pane::Chart, _) => self.agents_top = motion.from(self.agents_top, len),
            (Pane::Constraint, Chapter::Verdict) => {
                self.verdict_top = motion.from(self.verdict_top, len);
            }
            (Pane::Constraint, chapter @ Chapter::Sizes(_)) => {
                let size = chapter.round_at(self.steps.place.stage).unwrap_or(chapter.rounds());
                let stage = Stage::Round(motion.from(size, chapter.rounds()));
                self.steps.go(self.steps.place.chapter, stage);
            }
            _ => self.select(pane, motion),
        }
    }

    pub fn set_filter(&mut self, pane: Pane, words: &str) {
        if let Some(list) = self.list_mut(pane) {
            list.filter = words.into();
        }
        self.refresh(pane);
        self.select(pane, Motion::By(0));
    }

    pub(super) fn refresh(&mut self, pane: Pane) {
        let (document, chapters) = (&self.document, &self.steps.chapters);
        let protocol = &document.protocol;
        match pane {
            Pane::States => self.states.refresh(protocol.states.len(), |state, words| {
                protocol.states[state].contains(words)
            }),
            Pane::Transitions => self.transitions.refresh(protocol.rules.len(), |rule, words| {
                document.rule_matches(RuleId::new(rule), words)
            }),
            Pane::Trace => {
                self.trace
                    .refresh(chapters.len(), |at, words| chapters[at].title().contains(words));
            }
            Pane::Constraint => self.steps.refresh_rows(),
            Pane::Run => self.player.iter_mut().for_each(|player| player.refresh(document)),
            Pane::Enabled => self.sandbox.iter_mut().for_each(|sandbox| sandbox.refresh(document)),
            Pane::Agents | Pane::Chart | Pane::Map | Pane::Files | Pane::Text => {}
        }
    }

    fn select(&mut self, pane: Pane, motion: Motion) {
        if let Some(list) = self.list_mut(pane) {
            list.go(motion);
        }
        match pane {
            Pane::Trace if self.trace.cursor != self.steps.place.chapter => {
                self.steps.select(self.trace.cursor);
            }
            Pane::Constraint => {
                // Scrolling lists more minterms, also after a stop.
                self.steps.is_halted &= self.steps.current_listing().is_none();
                self.follow_row();
            }
            Pane::Run => self.player.iter_mut().for_each(|player| player.autoplay.is_on = false),
            _ => {}
        }
    }

    /// Selects the rule that made the selected minterm, unless the user is choosing a rule.
    pub(super) fn follow_row(&mut self) {
        let cause = self.steps.selected_row().map(|row| row.cause);
        if let Some(Cause::Rule(rule)) = cause
            && self.focus != Pane::Transitions
            && self.steps.marks_new_rows()
        {
            self.transitions.cursor = rule.index();
        }
    }

    /// The rule that the user is looking at.
    pub fn rule_in_view(&self) -> Option<RuleId> {
        match self.screen {
            Screen::Counterexample => Some(self.player.as_ref()?.current_move()?.rule),
            Screen::Sandbox => self.sandbox.as_ref()?.selected_rule(),
            _ => self.transitions.selected().map(RuleId::new),
        }
    }
}
