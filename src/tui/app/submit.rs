//! Keys on the prompt, and what Enter makes of its line.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::prompt::{LineError, Prompt, refusal};
use super::{App, ServiceEffect};
use crate::protocol::{Configuration, Protocol, lower};
use crate::tui::component::{Asked, Destination, GraphOf, Intent, Purpose};
use crate::tui::document::Location;
use crate::tui::screens::Cover;
use crate::tui::widgets::list::Motion;
use crate::tui::widgets::regions::PaneId;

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
            Purpose::Write { replaces } => self.write(text, replaces.as_deref() == Some(text)),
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

    pub(super) fn probe(&mut self, at: Configuration) -> Result<(), LineError> {
        if at.agents() == 0 {
            return Err(refusal("a population needs an agent"));
        }
        let step = self.session.as_ref().and_then(|it| it.screens.shown().step_in_view());
        self.intents.push(Intent::Show(Destination::Reason(Asked::Probe(at, step))));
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
