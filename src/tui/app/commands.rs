//! The line after `:`, which is a command, a query, an assertion or a configuration to probe.

use super::loading::LoadReason;
use super::prompt::{LineError, refusal};
use super::{App, TerminalEffect};
use crate::diagnostic::quote;
use crate::report;
use crate::syntax::limits;
use crate::tui::component::{Destination, Intent};
use crate::tui::query;

impl App {
    /// Does what a line after `:` says.
    pub(super) fn command(&mut self, line: &str) -> Result<(), LineError> {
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
                    return Err(refusal(&report::obstacle::query_obstacle(
                        &document.protocol,
                        obstacle,
                    )));
                }
                session.screens.steps.trace.add_query(line.trim(), &query);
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
