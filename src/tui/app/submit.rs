//! Keys on the prompt, and what Enter makes of its line.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent};

use super::list::Motion;
use super::opening::Cause;
use super::prompt::{Prompt, Purpose};
use super::regions::Pane;
use super::{App, Effect};
use crate::diagnostic::{Diagnostic, quote};
use crate::load::Overrides;
use crate::protocol::lower;
use crate::syntax::limits;
use crate::tui::document::Location;
use crate::tui::export::Export;
use crate::tui::keymap::Screen;

/// Errors in a line, with the characters that stand before the part they speak of.
type Refusal = (Vec<Diagnostic>, usize);

fn refusal(message: &str) -> Refusal {
    (vec![Diagnostic::error(message)], 0)
}

impl App {
    pub(super) fn type_key(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let filtered = if let Purpose::Filter(pane) = prompt.purpose { Some(pane) } else { None };
        match (key.code, filtered) {
            (KeyCode::Esc, Some(pane)) => return self.set_filter(pane, ""),
            (KeyCode::Esc, None) | (KeyCode::Enter, Some(_)) => return,
            (KeyCode::Up, Some(pane)) => self.go(pane, Motion::By(-1)),
            (KeyCode::Down, Some(pane)) => self.go(pane, Motion::By(1)),
            (KeyCode::Enter, None) => match self.submit(&prompt) {
                Ok(()) => return,
                Err((errors, offset)) => prompt.refuse(&errors, offset),
            },
            _ => prompt.edit(key, self.protocol(), &self.history),
        }
        self.keep_typing(prompt);
    }

    pub(super) fn keep_typing(&mut self, prompt: Prompt) {
        if let Purpose::Filter(pane) = prompt.purpose {
            self.set_filter(pane, prompt.text());
        }
        self.prompt = Some(prompt);
    }

    pub(super) fn set_filter(&mut self, pane: Pane, words: &str) {
        if let (Pane::Files, Some(picker)) = (pane, &mut self.picker) {
            picker.list.filter = words.into();
            picker.refresh();
        } else if let Some(session) = &mut self.session {
            session.set_filter(pane, words);
        }
    }

    fn submit(&mut self, prompt: &Prompt) -> Result<(), Refusal> {
        let text = prompt.text();
        match &prompt.purpose {
            Purpose::Population | Purpose::GoTo => self.take_population(prompt),
            _ if text.trim().is_empty() => Ok(()),
            Purpose::Query => {
                self.history.retain(|earlier| earlier != text);
                self.history.push(text.into());
                self.command(text)
            }
            Purpose::Write { replaces } => {
                let export = self.session.as_ref().and_then(Export::of);
                let export = export.ok_or_else(|| refusal("this view is not computed yet"))?;
                let replaces = replaces.as_deref() == Some(text);
                self.effects.push(Effect::Write { path: text.into(), export, replaces });
                Ok(())
            }
            Purpose::Copy => {
                if let Some(Location::Text(source)) = self.subject.as_ref().map(|s| &s.location) {
                    let (path, text) = (PathBuf::from(text), source.text.clone());
                    self.effects.push(Effect::Copy { path, text });
                }
                Ok(())
            }
            Purpose::Filter(_) => Ok(()),
        }
    }

    fn take_population(&mut self, prompt: &Prompt) -> Result<(), Refusal> {
        let Some(session) = &mut self.session else { return Ok(()) };
        let input = lower::input(&session.document.protocol, prompt.text()).map_err(|e| (e, 0))?;
        match (&prompt.purpose, &mut session.map) {
            (Purpose::GoTo, Some(map)) => map.go_to(input),
            _ if session.document.protocol.initial(&input).agents() == 0 => {
                return Err(refusal("a population needs an agent"));
            }
            _ => session.open_sandbox(input, Vec::new()),
        }
        Ok(())
    }

    fn command(&mut self, line: &str) -> Result<(), Refusal> {
        let mut overrides = self.overrides();
        if let Some(setting) = setting(line) {
            let (name, value) = setting?;
            overrides.parameters.retain(|(other, _)| other != name);
            overrides.parameters.push((name.into(), value));
            self.reopen(overrides, Cause::Setting);
            return Ok(());
        }
        match line.trim() {
            "q" | "quit" => self.effects.push(Effect::Quit),
            "reset" => self.reopen(Overrides::default(), Cause::Setting),
            _ => return self.ask(line),
        }
        Ok(())
    }

    /// A query, or an assertion with or without the word `assert`.
    fn ask(&mut self, line: &str) -> Result<(), Refusal> {
        let mut overrides = self.overrides();
        let (Some(session), None) = (&mut self.session, &self.errors) else {
            return Err(refusal("the file has errors, so only `set` and `reset` work"));
        };
        let (document, words) = (session.document.clone(), line.trim_start());
        let asserted = words.strip_prefix("assert ").unwrap_or(line);
        let assertion = lower::assertion(&document.protocol, asserted);
        let openings = ["assert ", "always", "never", "eventually", "reachable"];
        match (lower::query(&document.protocol, line), assertion) {
            (Ok(_), _) if !document.is_walkable => {
                return Err(refusal(
                    "a query needs an immediate observation protocol with counting conditions; \
                     an assertion, such as `reachable silent`, is searched size by size",
                ));
            }
            (Ok(query), _) => {
                session.steps.ask(&document, line.trim(), &query);
                session.show(Screen::Steps);
            }
            (_, Ok(_)) => {
                overrides.assertions.push(asserted.trim().into());
                self.reopen(overrides, Cause::Assertion);
            }
            (_, Err(errors)) if openings.iter().any(|opening| words.starts_with(opening)) => {
                return Err((errors, line.chars().count() - asserted.chars().count()));
            }
            (Err(errors), _) => return Err((errors, 0)),
        }
        Ok(())
    }
}

/// `set n = 5` or `set n 5`. A query about a state called `set` is none.
fn setting(line: &str) -> Option<Result<(&str, i64), Refusal>> {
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
