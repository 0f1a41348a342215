//! Loading a protocol, and loading it again after a save or with other settings.

use std::sync::Arc;

use super::{App, Generation, ServiceEffect};
use crate::diagnostic::printable;
use crate::load::Overrides;
use crate::protocol::{AssertionId, RuleId};
use crate::report::page::Tone;
use crate::report::words;
use crate::tui::component::{Destination, Purpose};
use crate::tui::document::{Document, FileDiagnostics, Subject};
use crate::tui::keymap::Action;
use crate::tui::screens::diagnostics::DiagnosticsScreen;
use crate::tui::session::Session;
use crate::tui::switch::RuleKey;

/// Why a protocol is being loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadReason {
    /// It is another protocol, so there is no place to keep.
    Chosen,
    Saved,
    /// A repair has been made.
    Repair,
    /// The user wants to start over, and keeps no place either.
    Restart,
    /// The overrides changed. If that fails, the old ones stay.
    Setting,
    /// The same, and the view goes to the assertion that was added.
    Assertion,
    /// This rule was switched off or on, and the protocol is checked again.
    Switch(RuleId),
}

/// A loading that has been asked for, and whose result has not come yet.
#[derive(Debug)]
pub struct PendingLoad {
    generation: Generation,
    subject: Subject,
    reason: LoadReason,
}

impl App {
    /// Leaves whatever is open for another protocol.
    pub(super) fn choose(&mut self, subject: Subject) {
        (self.session, self.picker) = (None, None);
        self.diagnostics = DiagnosticsScreen::default();
        self.request(ServiceEffect::StopWorkers);
        self.watch_and_load(subject, LoadReason::Chosen);
    }

    /// The subject of the latest request, which may still be loading.
    pub(super) fn latest_subject(&self) -> Option<Subject> {
        self.pending_load.as_ref().map(|load| &load.subject).or(self.subject.as_ref()).cloned()
    }

    pub(super) fn overrides(&self) -> Overrides {
        self.latest_subject().map(|it| it.overrides).unwrap_or_default()
    }

    pub(super) fn reload_saved(&mut self) {
        self.reload(self.overrides(), LoadReason::Saved);
    }

    /// Loads what is open once more, with these overrides.
    pub(super) fn reload(&mut self, overrides: Overrides, reason: LoadReason) {
        if let Some(subject) = self.latest_subject() {
            self.load(Subject { overrides, ..subject }, reason);
        }
    }

    /// Loads what is open as its file has it. If that is how it is, it starts over.
    pub(super) fn reset(&mut self) {
        let Some(subject) = self.latest_subject() else { return };
        let plain = Subject::new(subject.location.clone(), Overrides::default());
        let reason = if plain == subject { LoadReason::Restart } else { LoadReason::Setting };
        self.load(plain, reason);
    }

    pub(super) fn restart(&mut self) {
        self.reload(self.overrides(), LoadReason::Restart);
    }

    /// Loads what is open once more, with a rule switched off or on again.
    pub(super) fn switch_rule(&mut self, rule: Option<RuleId>) {
        let (Some(mut subject), Some(session), Some(rule)) =
            (self.latest_subject(), &mut self.session, rule)
        else {
            return self.tell(Tone::Warning, "No rule is selected.");
        };
        let document = &session.document;
        let off = document.switched_off.iter().find(|off| off.rule == rule);
        let key = off.map_or_else(|| RuleKey::of(&document.protocol, rule), |off| off.key.clone());
        if subject.switched_off.contains(&key) {
            subject.switched_off.retain(|other| *other != key);
        } else {
            subject.switched_off.push(key);
        }
        session.screens.steps.select_rule(rule);
        self.load(subject, LoadReason::Switch(rule));
    }

    /// Takes the result of a loading, unless a later one has been asked for.
    pub(super) fn loaded(
        &mut self,
        generation: Generation,
        result: Result<Arc<Document>, FileDiagnostics>,
    ) {
        let Some(load) = self.pending_load.take_if(|it| it.generation == generation) else {
            return;
        };
        let is_override = matches!(
            load.reason,
            LoadReason::Setting | LoadReason::Assertion | LoadReason::Switch(_)
        );
        let can_stay = !self.diagnostics.has_errors() && self.session.is_some();
        match result {
            Err(errors) if is_override && can_stay => {
                let first = errors.diagnostics.first().map(ToString::to_string);
                return self.tell(Tone::Bad, format!("Not changed: {}", first.unwrap_or_default()));
            }
            Err(errors) => self.diagnostics.show_errors(errors, load.subject.clone()),
            Ok(document) => self.start_session(document, &load),
        }
        self.subject = Some(load.subject);
        // A prompt may speak of a pane or of variables that are gone.
        self.prompt.take_if(|prompt| prompt.purpose != Purpose::Query && self.picker.is_none());
    }

    /// Takes back an assertion that was typed on the query line, or else says what can be removed.
    pub(super) fn remove_assertion(&mut self, assertion: Option<AssertionId>) {
        let mut overrides = self.overrides();
        let protocol = self.protocol().filter(|_| self.pending_load.is_none());
        let typed = protocol.zip(assertion).and_then(|(protocol, assertion)| {
            let in_file = protocol.assertions.len() - overrides.assertions.len();
            assertion.index().checked_sub(in_file)
        });
        let Some(typed) = typed else {
            let text = "Only a query, or an assertion that was typed here, can be removed.";
            return self.tell(Tone::Warning, text);
        };
        overrides.assertions.remove(typed);
        self.reload(overrides, LoadReason::Setting);
    }

    pub(super) fn watch_and_load(&mut self, subject: Subject, reason: LoadReason) {
        self.request(ServiceEffect::Watch(subject.location.path().map(Into::into)));
        self.subject = Some(subject.clone());
        self.load(subject, reason);
    }

    pub(super) fn load(&mut self, subject: Subject, reason: LoadReason) {
        self.last_generation.0 += 1;
        let generation = self.last_generation;
        self.request(ServiceEffect::Load(generation, subject.clone()));
        self.pending_load = Some(PendingLoad { generation, subject, reason });
    }

    fn start_session(&mut self, document: Arc<Document>, load: &PendingLoad) {
        self.request(ServiceEffect::SpawnWorkers(load.generation, Arc::clone(&document)));
        self.diagnostics.loaded(&document.warnings);
        self.session_generation = load.generation;
        let old = self.session.replace(Session::new(document));
        if let Some(old) = old.filter(|_| load.reason != LoadReason::Restart) {
            self.with_session(|session, context| session.resume(old, context));
        }
        let parameters = words::parameters(&load.subject.overrides.parameters);
        match load.reason {
            LoadReason::Saved if parameters.is_empty() => self.tell(Tone::Good, "Reloaded."),
            LoadReason::Saved => {
                self.tell(Tone::Good, format!("Reloaded, with {parameters} as set."));
            }
            LoadReason::Assertion => self.with_session(|session, context| {
                let added = AssertionId::new(session.document.protocol.assertions.len() - 1);
                session.show(Destination::Steps, context);
                session.screens.steps.trace.run_assertion(added);
            }),
            LoadReason::Repair if load.subject.location.path().is_some() => {
                self.tell(Tone::Good, "Repaired.")
            }
            LoadReason::Repair => {
                let edit = self.keymap.name(Action::Edit);
                self.tell(
                    Tone::Good,
                    format!("Repaired, though it has no file yet. {edit} makes one."),
                );
            }
            LoadReason::Switch(rule) => self.switched(rule),
            LoadReason::Chosen | LoadReason::Restart | LoadReason::Setting => {}
        }
    }

    /// Asks for the verdict of a protocol in which a rule has been switched, and tells of that.
    fn switched(&mut self, rule: RuleId) {
        let Some(session) = &mut self.session else { return };
        session.ask_verdict();
        let off = session.document.switched_off.iter().find(|off| off.rule == rule);
        let (switch, query) = (self.keymap.name(Action::Switch), self.keymap.name(Action::Query));
        let text = match off.map(|off| printable(off.key.label())) {
            Some(label) => {
                format!("{label} is off. {switch} in Transitions, or {query}reset, puts it back.")
            }
            None => "The rule is on again.".into(),
        };
        self.tell(Tone::Warning, text);
    }
}
