//! Doing what a screen has asked for.

use super::prompt::Prompt;
use super::{App, ServiceEffect, TerminalEffect};
use crate::load::Overrides;
use crate::report::page::Tone;
use crate::report::words;
use crate::tui::component::{Intent, Purpose};
use crate::tui::document::Subject;
use crate::tui::screens::help::HelpScreen;

impl App {
    pub(super) fn carry_out(&mut self, intent: Intent) {
        match intent {
            Intent::Quit => self.request(TerminalEffect::Quit),
            Intent::ToggleHelp if self.help.is_some() => self.help = None,
            Intent::ToggleHelp => {
                self.help = Some(HelpScreen::about(self.screen(), &self.verdict()))
            }
            Intent::Close => self.close(),
            Intent::Show(destination) => {
                self.with_session(|session, context| session.show(destination, context));
            }
            Intent::Tell(notice) => self.notice = Some(notice),
            Intent::Prompt(purpose, text) => self.prompt = Some(Prompt::new(purpose, text)),
            Intent::AskForProbe => self.offer_probe(),
            Intent::StopWork => self.with_session(|session, _| session.stop_work()),
            Intent::Restart => self.restart(),
            Intent::ListFiles => self.request(ServiceEffect::ListFiles),
            Intent::Open(location) => {
                self.choose(Subject::new(location, Overrides::default()));
            }
            Intent::EditFile => self.edit(),
            Intent::WriteView => self.offer_file_name(),
            Intent::ShowWarnings => self.show_warnings(),
            Intent::RemoveAssertion(assertion) => self.remove_assertion(assertion),
            Intent::Rewrite(text) => self.rewrite(text),
            Intent::SwitchRule(rule) => self.switch_rule(rule),
        }
    }

    /// Closes the topmost screen, if there is something to go back to.
    fn close(&mut self) {
        if self.help.is_some() {
            self.help = None;
        } else if self.picker.is_some() {
            self.picker.take_if(|picker| picker.can_close());
        } else if self.diagnostics.shown().is_some() {
            self.diagnostics.hide_warnings();
        } else {
            self.with_session(|session, context| session.screens.close(context));
        }
    }

    /// Asks which configuration to probe, and offers the one in view.
    fn offer_probe(&mut self) {
        let Some(session) = &self.session else { return };
        let at = session.screens.shown().configuration_in_view().filter(|at| at.agents() > 0);
        let offer = at.map(|at| words::configuration(&session.document.protocol, &at));
        self.prompt = Some(Prompt::new(Purpose::Probe, offer.unwrap_or_default()));
    }

    fn show_warnings(&mut self) {
        let Some(session) = &self.session else { return };
        if session.document.warnings.diagnostics.is_empty() {
            self.tell(Tone::Good, "The file has no warnings.");
        } else {
            self.diagnostics.show_warnings(&session.document.warnings);
        }
    }
}
