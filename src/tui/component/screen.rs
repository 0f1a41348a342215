//! The trait that every screen implements.

use ratatui::layout::{Position, Rect};

use super::context::{Context, VerdictState};
use super::focus::Focus;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::{Pane, PaneRegion};

/// What fills the terminal between the header and the bottom line.
pub trait Screen: Sized {
    type Pane: Pane;

    const GUIDE: Guide;

    /// Whether its hints are worth a second line, where the terminal is narrow and not low.
    const HAS_MANY_KEYS: bool = false;

    /// What can be done just now, the most useful first. Dispatch, the help and the hint bar all
    /// read this one table, so none of them can disagree with another.
    fn keys(&self, verdict: &VerdictState) -> Vec<KeyBinding<Self>>;

    fn focus(&self) -> Focus<Self::Pane>;

    fn focus_mut(&mut self) -> &mut Focus<Self::Pane>;

    /// The list in a pane, if it has one that can be filtered.
    fn list(&self, _pane: Self::Pane) -> Option<&List> {
        None
    }

    /// Keeps the rows of a pane's list that contain these words.
    fn filter(&mut self, _pane: Self::Pane, _words: &str) {}

    /// Moves the selection in a pane, or scrolls it.
    fn go(&mut self, pane: Self::Pane, motion: Motion, context: &Context<'_>);

    /// Draws the screen. It changes nothing and computes no set.
    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, verdict: &VerdictState);

    /// Takes a click in a pane. By default that selects the row under it.
    fn click(
        &mut self,
        pane: Self::Pane,
        region: &PaneRegion,
        point: Position,
        context: &Context<'_>,
    ) {
        if let Some(position) = region.position_at(point).filter(|_| region.is_selectable) {
            self.go(pane, Motion::To(position), context);
        }
    }
}

/// What the help says of a screen, beside its keys.
#[derive(Clone, Copy, Debug)]
pub struct Guide {
    pub name: &'static str,
    pub how_to_read: &'static str,
}

/// What an action is called on one screen.
#[derive(Clone, Copy, Debug)]
pub struct KeyLabel {
    pub action: Action,
    /// A word for the hint bar, or none if the key is not worth its room there.
    pub hint: &'static str,
    /// A line for the help.
    pub help: &'static str,
}

/// An action on the screen `S`: what it is called, and what it does.
pub struct KeyBinding<S> {
    pub label: KeyLabel,
    pub act: fn(&mut S, &mut Context<'_>),
}

impl<S> KeyBinding<S> {
    /// The same binding with another word for the hint bar and another line for the help.
    pub fn called(mut self, hint: &'static str, help: &'static str) -> Self {
        (self.label.hint, self.label.help) = (hint, help);
        self
    }

    /// The same binding with another word for the hint bar.
    pub fn hinted_as(self, hint: &'static str) -> Self {
        let help = self.label.help;
        self.called(hint, help)
    }

    /// The same binding, left out of the hint bar unless `is_useful`.
    pub fn hinted_if(self, is_useful: bool) -> Self {
        let KeyLabel { hint, help, .. } = self.label;
        self.called(if is_useful { hint } else { "" }, help)
    }
}
