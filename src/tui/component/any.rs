//! Screens as the app and the session see them, without knowing which is which.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::context::{Context, VerdictState};
use super::export::Export;
use super::focus::Focus;
use super::screen::{Guide, KeyLabel, Screen};
use crate::analysis::ProofStep;
use crate::protocol::{Configuration, RuleId};
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::{Pane, PaneId, PaneRegion, Regions};
use crate::tui::worker::{FateReply, FateRequest, ViewReply, ViewRequest};

/// Any [`Screen`]. What is aimed at a pane of another screen is ignored, since a key can arrive
/// before the frame that shows the change of screens.
pub trait AnyScreen {
    fn guide(&self) -> Guide;

    fn has_many_keys(&self) -> bool;

    fn key_labels(&self, verdict: &VerdictState) -> Vec<KeyLabel>;

    /// Does what the screen's table has for the action, if anything.
    fn press(&mut self, action: Action, context: &mut Context<'_>);

    fn move_in(&mut self, pane: PaneId, motion: Motion, context: &Context<'_>);

    fn set_filter(&mut self, pane: PaneId, words: &str);

    fn click_at(&mut self, region: &PaneRegion, point: Position, context: &Context<'_>);

    fn focused_pane(&self) -> PaneId;

    /// Gives the focus back to the main pane, and ends any zoom.
    fn reset_focus(&mut self);

    fn render(&self, canvas: &mut Canvas<'_>, area: Rect, verdict: &VerdictState);
}

impl<S: Screen> AnyScreen for S {
    fn guide(&self) -> Guide {
        S::GUIDE
    }

    fn has_many_keys(&self) -> bool {
        S::HAS_MANY_KEYS
    }

    fn key_labels(&self, verdict: &VerdictState) -> Vec<KeyLabel> {
        self.keys(verdict).iter().map(|binding| binding.label).collect()
    }

    fn press(&mut self, action: Action, context: &mut Context<'_>) {
        let keys = self.keys(&context.verdict);
        if let Some(binding) = keys.iter().find(|binding| binding.label.action == action) {
            (binding.act)(self, context);
        }
    }

    fn move_in(&mut self, pane: PaneId, motion: Motion, context: &Context<'_>) {
        if let Some(pane) = S::Pane::of_id(pane) {
            self.go(pane, motion, context);
        }
    }

    fn set_filter(&mut self, pane: PaneId, words: &str) {
        if let Some(pane) = S::Pane::of_id(pane) {
            self.filter(pane, words);
        }
    }

    fn click_at(&mut self, region: &PaneRegion, point: Position, context: &Context<'_>) {
        let Some(pane) = S::Pane::of_id(region.pane) else { return };
        if S::Pane::FOCUSABLE.contains(&pane) {
            self.focus_mut().pane = pane;
        }
        self.click(pane, region, point, context);
    }

    fn focused_pane(&self) -> PaneId {
        self.focus().pane.id()
    }

    fn reset_focus(&mut self) {
        *self.focus_mut() = Focus::default();
    }

    fn render(&self, canvas: &mut Canvas<'_>, area: Rect, verdict: &VerdictState) {
        self.draw(canvas, area, verdict);
    }
}

/// A screen that shows the open protocol. By default it needs no work, and stands still.
pub trait ProtocolScreen: AnyScreen {
    /// Where the user is, for the header.
    fn place(&self) -> String;

    /// What `w` writes, or `None` while that is still being computed.
    fn export(&self, verdict: &VerdictState) -> Option<Export>;

    /// The part of the offered file name that tells what is written.
    fn export_name(&self) -> String {
        self.place()
    }

    /// The rule that the user is looking at, whose line the editor opens at.
    fn rule_in_view(&self) -> Option<RuleId> {
        None
    }

    /// The configuration that the user is looking at, which the probe offers.
    fn configuration_in_view(&self) -> Option<Configuration> {
        None
    }

    /// The step that the user is looking at, which the probe selects.
    fn step_in_view(&self) -> Option<Arc<ProofStep>> {
        None
    }

    /// Whether what it shows would be incomplete without the findings of `check`.
    fn needs_verdict(&self) -> bool {
        false
    }

    /// The configurations whose fate it would like to know next.
    fn wanted_fates(&self) -> Option<FateRequest> {
        None
    }

    /// Takes in fates. They may be ones that it no longer wants, or that another screen asked for.
    fn take_fates(&mut self, _reply: FateReply) {}

    /// What it would like to have computed next, apart from sets and fates.
    fn wanted_view(&self) -> Option<ViewRequest> {
        None
    }

    /// Takes in a view. It may be one that it no longer wants, or that another screen asked for.
    fn take_view(&mut self, _reply: ViewReply) {}

    /// Called after every event, for whatever has to follow a change such as a new verdict.
    fn refresh(&mut self, _context: &mut Context<'_>) {}

    /// Takes note of where a frame has put the panes, and tells whether that outdates the frame.
    fn fit(&mut self, _regions: &Regions) -> bool {
        false
    }

    /// Whether it moves by itself, and so wants ticks.
    fn is_playing(&self) -> bool {
        false
    }

    fn tick(&mut self, _context: &mut Context<'_>) {}
}
