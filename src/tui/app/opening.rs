//! Opening a protocol, opening it again, and the other dealings with files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::prompt::{Prompt, Purpose};
use super::session::Session;
use super::{App, Effect, Ticket};
use crate::analysis::walk::Topic;
use crate::load::Overrides;
use crate::report::words;
use crate::tui::document::{Document, Location, Report, Subject};
use crate::tui::keymap::Screen;
use crate::tui::theme::Tone;

/// Why a protocol is being loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It is another protocol, so there is no place to keep.
    Chosen,
    Saved,
    /// The overrides changed. If that fails, the old ones stay.
    Setting,
    /// The same, and the view goes to the assertion that was added.
    Assertion,
}

#[derive(Debug)]
pub struct Opening {
    ticket: Ticket,
    subject: Subject,
    cause: Cause,
}

impl App {
    pub(super) fn choose(&mut self, subject: Subject) {
        (self.session, self.errors, self.picker) = (None, None, None);
        self.effects.push(Effect::Dismiss);
        self.adopt(subject, Cause::Chosen);
    }

    fn adopt(&mut self, subject: Subject, cause: Cause) {
        self.effects.push(Effect::Watch(subject.location.path().map(Into::into)));
        self.subject = Some(subject.clone());
        self.load(subject, cause);
    }

    /// Those of the latest request, which may still be loading.
    pub(super) fn overrides(&self) -> Overrides {
        let subject = self.opening.as_ref().map(|opening| &opening.subject);
        subject.or(self.subject.as_ref()).map(|it| it.overrides.clone()).unwrap_or_default()
    }

    pub(super) fn reopen(&mut self, overrides: Overrides, cause: Cause) {
        if let Some(location) = self.subject.as_ref().map(|subject| subject.location.clone()) {
            self.load(Subject { location, overrides }, cause);
        }
    }

    fn load(&mut self, subject: Subject, cause: Cause) {
        self.last_ticket.0 += 1;
        self.effects.push(Effect::Load(self.last_ticket, subject.clone()));
        self.opening = Some(Opening { ticket: self.last_ticket, subject, cause });
    }

    pub(super) fn opened(&mut self, ticket: Ticket, result: Result<Arc<Document>, Report>) {
        let Some(Opening { subject, cause, .. }) = self.opening.take_if(|it| it.ticket == ticket)
        else {
            return;
        };
        let is_override = matches!(cause, Cause::Setting | Cause::Assertion);
        match result {
            Err(report) if is_override && self.errors.is_none() && self.session.is_some() => {
                let first = report.diagnostics.first().map(ToString::to_string);
                return self.tell(Tone::Bad, format!("Not changed: {}", first.unwrap_or_default()));
            }
            Err(report) => (self.errors, self.text_top) = (Some(report), 0),
            Ok(document) => self.start_session(ticket, document, &subject, cause),
        }
        self.subject = Some(subject);
        // A prompt may speak of a pane or of variables that are gone.
        self.prompt.take_if(|prompt| prompt.purpose != Purpose::Query && self.picker.is_none());
    }

    fn start_session(
        &mut self,
        ticket: Ticket,
        document: Arc<Document>,
        of: &Subject,
        cause: Cause,
    ) {
        self.effects.push(Effect::Hire(ticket, Arc::clone(&document)));
        let mut session = Session::new(Arc::clone(&document));
        if let Some(old) = self.session.take() {
            session.resume(old);
        }
        let parameters = words::parameters(&of.overrides.parameters);
        match cause {
            Cause::Saved if parameters.is_empty() => self.tell(Tone::Good, "Reloaded."),
            Cause::Saved => self.tell(Tone::Good, format!("Reloaded, with {parameters} as set.")),
            Cause::Assertion => {
                session.show(Screen::Steps);
                session.steps.run_assertion(document.protocol.assertions.len() - 1);
            }
            Cause::Chosen | Cause::Setting => {}
        }
        self.shows_warnings &= !document.warnings.diagnostics.is_empty();
        (self.session, self.session_ticket, self.errors) = (Some(session), ticket, None);
    }

    /// Takes back the selected assertion, if it was typed on the query line.
    pub(super) fn remove_assertion(&mut self) -> bool {
        let mut overrides = self.overrides();
        let Some(session) = self.session.as_ref().filter(|_| self.opening.is_none()) else {
            return false;
        };
        let Some(Topic::Assertion(at)) = session.steps.chapter().topic() else { return false };
        let in_file = session.document.protocol.assertions.len() - overrides.assertions.len();
        let Some(typed) = at.checked_sub(in_file) else { return false };
        overrides.assertions.remove(typed);
        self.reopen(overrides, Cause::Setting);
        true
    }

    pub(super) fn edit(&mut self) {
        let Some(Subject { location, .. }) = &self.subject else { return };
        let line = match (self.report(), &self.session) {
            (Some(report), _) => report.first_line(),
            (None, session) => session
                .as_ref()
                .and_then(|session| Some(session.document.line_of(session.rule_in_view()?)?.0)),
        };
        match location {
            Location::File(path) => self.effects.push(Effect::Edit { path: path.clone(), line }),
            Location::Text(source) => {
                let name = Path::new(&source.name).file_name().unwrap_or_default().display();
                self.prompt = Some(Prompt::new(Purpose::Copy, format!("{name}.pp")));
            }
        }
    }

    pub(super) fn copied(&mut self, path: PathBuf, result: io::Result<()>) {
        if let Err(error) = result {
            return self.ask_again(Purpose::Copy, &path.to_string_lossy(), &error.to_string());
        }
        let subject = Subject { location: Location::File(path), overrides: self.overrides() };
        self.adopt(subject, Cause::Saved);
        self.edit();
    }

    pub(super) fn written(&mut self, path: &str, result: io::Result<()>) {
        match result {
            Ok(()) => self.tell(Tone::Good, format!("Wrote {path}.")),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                let purpose = Purpose::Write { replaces: Some(path.into()) };
                self.ask_again(purpose, path, "this file exists; Enter again replaces it");
            }
            Err(error) => {
                self.ask_again(Purpose::Write { replaces: None }, path, &error.to_string())
            }
        }
    }

    fn ask_again(&mut self, purpose: Purpose, text: &str, error: &str) {
        self.prompt.insert(Prompt::new(purpose, text)).error = Some(error.into());
    }
}
