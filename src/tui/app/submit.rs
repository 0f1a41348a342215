//! Keys on the prompt, and what Enter makes of its line.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::opening::LoadReason;
use super::prompt::Prompt;
use super::{App, ServiceEffect, TerminalEffect};
use crate::diagnostic::{Diagnostic, quote};
use crate::protocol::{Configuration, Protocol, lower};
use crate::report;
use crate::report::page::Tone;
use crate::syntax::limits;
use crate::tui::component::{Asked, Destination, ExportFormat, GraphOf, Intent, Purpose};
use crate::tui::document::Location;
use crate::tui::query;
use crate::tui::screens::Cover;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::PaneId;

/// Why a line is not accepted.
struct LineError {
    errors: Vec<Diagnostic>,
    /// The characters of the line that stand before the part which the errors speak of.
    offset: usize,
}

impl From<Vec<Diagnostic>> for LineError {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self { errors, offset: 0 }
    }
}

fn refusal(message: &str) -> LineError {
    vec![Diagnostic::error(message)].into()
}

impl App {
    pub(super) fn type_key(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let filtered = if let Purpose::Filter(pane) = prompt.purpose { Some(pane) } else { None };
        match (key.code, filtered) {
            (KeyCode::Esc, Some(pane)) => return self.set_filter(pane, ""),
            (KeyCode::Esc, None) | (KeyCode::Enter, Some(_)) => return,
            (KeyCode::Up | KeyCode::Down, Some(pane)) => {
                let motion = Motion::By(if key.code == KeyCode::Up { -1 } else { 1 });
                self.with_screen(|screen, context| screen.move_in(pane, motion, context));
            }
            (KeyCode::Enter, None) => match self.submit(&prompt) {
                Ok(()) => return,
                Err(LineError { errors, offset }) => prompt.refuse(&errors, offset),
            },
            _ => prompt.edit(key, self.protocol(), &self.history),
        }
        self.keep_typing(prompt);
    }

    /// Leaves the prompt open. A filter takes effect with every key.
    pub(super) fn keep_typing(&mut self, prompt: Prompt) {
        if let Purpose::Filter(pane) = prompt.purpose {
            self.set_filter(pane, prompt.text());
        }
        self.prompt = Some(prompt);
    }

    fn set_filter(&mut self, pane: PaneId, words: &str) {
        self.with_screen(|screen, _| screen.set_filter(pane, words));
    }

    fn submit(&mut self, prompt: &Prompt) -> Result<(), LineError> {
        let text = prompt.text();
        match &prompt.purpose {
            Purpose::Population | Purpose::GoTo => self.take_population(prompt),
            _ if text.trim().is_empty() => Ok(()),
            Purpose::Probe => {
                let Some(protocol) = self.protocol() else { return Ok(()) };
                self.probe(lower::configuration(protocol, text)?)
            }
            Purpose::Query => {
                self.history.retain(|earlier| earlier != text);
                self.history.push(text.into());
                self.command(text)
            }
            Purpose::Write { .. } if ExportFormat::of(text).is_none() => {
                Err(refusal("end the name in .txt or .tex, or in .json for a certificate"))
            }
            Purpose::Write { replaces }
                if ExportFormat::of(text) == Some(ExportFormat::Certificate) =>
            {
                self.certify(text, replaces.as_deref() == Some(text))
            }
            Purpose::Write { replaces } => {
                let export =
                    self.session.as_ref().and_then(|it| it.screens.shown().export(&it.verdict));
                let export = export.ok_or_else(|| refusal("this view is not computed yet"))?;
                let replaces = replaces.as_deref() == Some(text);
                self.request(ServiceEffect::Write { path: text.into(), export, replaces });
                Ok(())
            }
            Purpose::Copy => {
                if let Some(Location::Text(source)) = self.subject.as_ref().map(|s| &s.location) {
                    let (path, text) = (PathBuf::from(text), source.text.clone());
                    self.request(ServiceEffect::Copy { path, text });
                }
                Ok(())
            }
            Purpose::Filter(_) => Ok(()),
        }
    }

    /// Has the certificate of the verdict made and written.
    fn certify(&mut self, path: &str, replaces: bool) -> Result<(), LineError> {
        let known = self
            .session
            .as_ref()
            .and_then(|it| Some((it.document.clone(), it.verdict.findings()?.clone())));
        let (document, findings) =
            known.ok_or_else(|| refusal("a certificate needs the verdict; run to it first"))?;
        self.tell(Tone::Plain, "Making the certificate...");
        self.request(ServiceEffect::Certify { path: path.into(), document, findings, replaces });
        Ok(())
    }

    fn take_population(&mut self, prompt: &Prompt) -> Result<(), LineError> {
        let Some(protocol) = self.protocol() else { return Ok(()) };
        let destination = if prompt.purpose == Purpose::GoTo {
            let input = lower::input(protocol, prompt.text())?;
            match self.session.as_ref().and_then(|session| session.screens.cover()) {
                Some(Cover::Graph(_)) => Destination::Graph(Some(GraphOf::Input(input))),
                _ => Destination::Map(Some(input)),
            }
        } else {
            sandbox_from(protocol, prompt.text())?
        };
        self.intents.push(Intent::Show(destination));
        Ok(())
    }

    fn probe(&mut self, at: Configuration) -> Result<(), LineError> {
        if at.agents() == 0 {
            return Err(refusal("a population needs an agent"));
        }
        let step = self.session.as_ref().and_then(|it| it.screens.shown().step_in_view());
        self.intents.push(Intent::Show(Destination::Reason(Asked::Probe(at, step))));
        Ok(())
    }

    /// Does what a line after `:` says.
    fn command(&mut self, line: &str) -> Result<(), LineError> {
        let mut overrides = self.overrides();
        if let Some(setting) = setting(line) {
            let (name, value) = setting?;
            overrides.parameters.retain(|(other, _)| other != name);
            overrides.parameters.push((name.into(), value));
            self.reload(overrides, LoadReason::Setting);
            return Ok(());
        }
        match line.trim() {
            "q" | "quit" => self.request(TerminalEffect::Quit),
            "reset" => self.reset(),
            "restart" => self.restart(),
            _ => return self.ask(line),
        }
        Ok(())
    }

    /// A query, an assertion with or without the word `assert`, or a configuration to probe.
    fn ask(&mut self, line: &str) -> Result<(), LineError> {
        let mut overrides = self.overrides();
        let (Some(session), false) = (&mut self.session, self.diagnostics.has_errors()) else {
            return Err(refusal("the file has errors, so only `set` and `reset` work"));
        };
        let (document, words) = (session.document.clone(), line.trim_start());
        if let Some(at) = query::configuration(&document.protocol, line) {
            return self.probe(at);
        }
        let asserted = words.strip_prefix("assert ").unwrap_or(line);
        let assertion = query::assertion(&document, asserted);
        let openings = ["assert ", "always", "never", "eventually", "reachable"];
        let is_assertion = openings.iter().any(|opening| words.starts_with(opening))
            || [" leads to", " until", "~>"].iter().any(|joint| words.contains(joint));
        match (query::read(&document, line), assertion) {
            (Ok(query), _) => {
                if let Some(obstacle) = document.query_obstacle(&query) {
                    return Err(refusal(&report::limits::query_obstacle(
                        &document.protocol,
                        obstacle,
                    )));
                }
                session.screens.steps.trace.ask(line.trim(), &query);
                self.intents.push(Intent::Show(Destination::Steps));
            }
            (_, Ok(assertion)) => {
                overrides.assertions.push(assertion);
                self.reload(overrides, LoadReason::Assertion);
            }
            (_, Err(errors)) if is_assertion => {
                let offset = line.chars().count() - asserted.chars().count();
                return Err(LineError { errors, offset });
            }
            (Err(errors), _) => return Err(errors.into()),
        }
        Ok(())
    }
}

/// The sandbox for a line that gives an input, or else agents by state.
fn sandbox_from(protocol: &Protocol, line: &str) -> Result<Destination, LineError> {
    let (agents, destination) = match lower::input(protocol, line) {
        Ok(input) => {
            (protocol.initial(&input).agents(), Destination::SandboxFrom(input, Vec::new()))
        }
        Err(as_input) => {
            let at = lower::configuration(protocol, line)
                .map_err(|as_agents| if line.contains('=') { as_input } else { as_agents })?;
            (at.agents(), Destination::SandboxAt(at, Vec::new()))
        }
    };
    if agents == 0 { Err(refusal("a population needs an agent")) } else { Ok(destination) }
}

/// The parameter and the value, if the line is `set n = 5` or `set n 5`. A query about a state that
/// is called `set` is no such line.
fn setting(line: &str) -> Option<Result<(&str, i64), LineError>> {
    let (command, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    let rest = rest.trim_start();
    if command != "set" || rest.starts_with(|c: char| !c.is_alphabetic() && c != '_') {
        return None;
    }
    let Some((name, digits)) = rest.split_once('=').or_else(|| rest.split_once(' ')) else {
        return Some(Err(refusal("expected a parameter and its value, as in `set n = 5`")));
    };
    Some(match digits.trim().replace('_', "").parse() {
        Ok(value) if limits::is_constant(value) => Ok((name.trim(), value)),
        Ok(_) => Err(refusal(&limits::CONSTANT.message())),
        Err(_) => Err(refusal(&format!("expected a whole number, not {}", quote(digits.trim())))),
    })
}
