//! Going through a fixpoint once more, and letting its rounds play by themselves.

use super::trace::{Advance, Stage, TraceRow};
use super::{StepsPane, StepsScreen};
use crate::report::page::Tone;
use crate::tui::component::{Context, Screen};
use crate::tui::keymap::Action;
use crate::tui::widgets::autoplay::Autoplay;
use crate::tui::widgets::list::Motion;

/// One round a second, which leaves the time to see what it has changed.
pub fn autoplay() -> Autoplay {
    let mut autoplay = Autoplay::new(2);
    autoplay.slower();
    autoplay
}

impl StepsScreen {
    /// Pauses, or plays on to the end of a fixpoint. A finished one plays again from round 0.
    pub(super) fn toggle_play(&mut self, context: &mut Context<'_>) {
        if self.is_at_the_last_step() && !self.autoplay.is_on {
            let restart = context.keymap.name(Action::Restart);
            return context
                .tell(Tone::Plain, format!("Nothing comes next. {restart} starts over."));
        }
        self.autoplay.toggle();
        if self.autoplay.is_on && self.is_at_a_fixpoint() {
            self.rewind();
        } else if self.autoplay.is_on {
            self.trace.advance(Advance::Next);
        }
    }

    /// Takes a round when one is due, and the last one is on the screen.
    pub(super) fn play_on(&mut self) {
        if self.autoplay.tick() > 0 && self.trace.is_shown() {
            self.trace.advance(Advance::Next);
        }
    }

    pub(super) fn pause_at_the_end(&mut self) {
        if self.trace.is_halted || self.is_at_a_fixpoint() || self.is_at_the_last_step() {
            self.autoplay.is_on = false;
        }
    }

    /// Selects the first row of the pane. On the first minterm the key offers round 0, and goes
    /// there if it comes again.
    pub(super) fn go_to_first(&mut self, context: &mut Context<'_>) {
        let trace = &self.trace;
        let can_rewind = self.focus.pane == StepsPane::Constraint
            && trace.row().set().is_some()
            && trace.minterms.position() == 0
            && trace.row().before(trace.cursor.stage).is_some();
        if !can_rewind {
            self.go(self.focus.pane, Motion::FIRST, context);
        } else if self.offered_rewind.replace(trace.cursor) == Some(trace.cursor) {
            self.rewind();
        } else {
            let key = context.keymap.name(Action::First);
            context
                .tell(Tone::Plain, format!("This is the first row. {key} again goes to round 0."));
        }
    }

    fn rewind(&mut self) {
        self.offered_rewind = None;
        self.trace.go(self.trace.cursor.row, Stage::Round(0));
    }

    fn is_at_a_fixpoint(&self) -> bool {
        self.trace.row().has_rounds() && self.trace.cursor.stage == Stage::End
    }

    fn is_at_the_last_step(&self) -> bool {
        let trace = &self.trace;
        let is_last = trace.cursor.row + 1 == trace.rows.len() && !trace.row().has_rounds();
        is_last || matches!(trace.row(), TraceRow::Verdict)
    }
}
