//! The line that the user types on, with history and completion.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use crate::diagnostic::{Diagnostic, is_unprintable};
use crate::protocol::{NamedSet, Protocol, SetFormula, print};
use crate::tui::component::{ExportFormat, Purpose};

const QUERY_WORDS: &[&str] = &[
    "post*(",
    "pre*(",
    "post(",
    "pre(",
    "initial",
    "silent",
    "subset",
    "and",
    "or",
    "not",
    "implies",
    "always",
    "never",
    "eventually",
    "reachable",
    "leads to",
    "until",
    "sum(",
];
const COMMANDS: &[&str] = &["set", "assert", "reset", "restart", "quit"];

/// The line at the bottom while it is being typed. It gets all keys.
#[derive(Debug)]
pub struct Prompt {
    pub purpose: Purpose,
    pub input: Input,
    pub error: Option<String>,
    /// Whether the line is an untouched default, which typing replaces.
    pub is_offer: bool,
    /// While Tab goes through completions: all of them, and the one that is in the line.
    cycle: Option<(Vec<String>, usize)>,
    /// While the arrows go through the history: how far back, and what had been typed.
    recall: Option<(usize, String)>,
}

/// Why a line is not accepted.
pub struct LineError {
    pub errors: Vec<Diagnostic>,
    /// The characters of the line that stand before the part which the errors speak of.
    pub offset: usize,
}

impl From<Vec<Diagnostic>> for LineError {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self { errors, offset: 0 }
    }
}

/// The error for a line as a whole.
pub fn refusal(message: &str) -> LineError {
    vec![Diagnostic::error(message)].into()
}

impl Prompt {
    pub fn new(purpose: Purpose, text: impl Into<String>) -> Self {
        let is_offer = matches!(purpose, Purpose::Population | Purpose::GoTo | Purpose::Probe);
        Self {
            purpose,
            input: Input::new(text.into()),
            error: None,
            is_offer,
            cycle: None,
            recall: None,
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Shows the first error, with the cursor at its place.
    pub fn refuse(&mut self, errors: &[Diagnostic], offset: usize) {
        let Some(Diagnostic { message, help, place, .. }) = errors.first() else { return };
        self.error =
            Some(help.iter().fold(message.clone(), |text, help| format!("{text}; {help}")));
        if let Some(place) = place {
            self.input.handle(InputRequest::SetCursor(offset + place.column - 1));
        }
    }

    pub fn edit(&mut self, key: KeyEvent, protocol: Option<&Protocol>, history: &[String]) {
        self.error = None;
        let code = key.code;
        let request = to_input_request(&Event::Key(key));
        // A blank goes on after the default, and any other key edits it in place.
        self.take_offer(matches!(request, Some(InputRequest::InsertChar(typed)) if typed != ' '));
        if matches!(code, KeyCode::Tab | KeyCode::BackTab) {
            return self.complete(code == KeyCode::Tab, protocol);
        }
        self.cycle = None;
        if matches!(code, KeyCode::Up | KeyCode::Down) {
            self.recall(code == KeyCode::Up, history);
        } else if !code.as_char().is_some_and(is_unprintable)
            && let Some(request) = request
        {
            self.input.handle(request);
        }
    }

    /// Line breaks and control characters become spaces.
    pub fn paste(&mut self, text: &str) {
        let text = text.trim_end_matches(['\r', '\n']).replace(is_unprintable, " ");
        self.take_offer(true);
        self.replace_before_cursor(0, &text);
        self.cycle = None;
    }

    /// Makes the line the user's own. A default that `is_replaced` is cleared.
    fn take_offer(&mut self, is_replaced: bool) {
        if std::mem::take(&mut self.is_offer) && is_replaced {
            self.input.reset();
        }
    }

    /// The words that Tab offers, and the one it has put in.
    pub fn suggestions(&self, protocol: Option<&Protocol>) -> (Vec<String>, Option<usize>) {
        if let Some((words, chosen)) = &self.cycle {
            return (words.clone(), Some(*chosen));
        }
        let (before, stem) = self.stem();
        let mut words = protocol.map_or(Vec::new(), |protocol| self.vocabulary(protocol, before));
        words.retain(|word| word.starts_with(stem));
        (words, None)
    }

    /// The line up to the cursor, split where the word being typed starts.
    pub fn stem(&self) -> (&str, &str) {
        let cursor = self.text().char_indices().nth(self.input.cursor());
        let typed = &self.text()[..cursor.map_or(self.text().len(), |(at, _)| at)];
        let before = typed.trim_end_matches(|c: char| c.is_alphanumeric() || "_'[]*\"".contains(c));
        typed.split_at(before.len())
    }

    fn vocabulary(&self, protocol: &Protocol, before: &str) -> Vec<String> {
        let assigned = |name: &str, sign| format!("{}{sign}", print::name(name));
        let states =
            protocol.states.iter().map(|name| print::count_name(protocol, name).into_owned());
        match self.purpose {
            Purpose::Query if before.trim() == "set" => {
                protocol.parameters.iter().map(|(name, _)| assigned(name, " = ")).collect()
            }
            Purpose::Query => {
                let sets = [NamedSet::Consensus, NamedSet::Stable].into_iter();
                let sets = sets.flat_map(|set| protocol.output_ids().map(set));
                let sets = sets.map(|set| print::set_formula(protocol, &SetFormula::named(set)));
                let commands = COMMANDS.iter().filter(|_| before.trim().is_empty());
                let word = |&word: &&str| word.to_owned();
                let fixed = QUERY_WORDS.iter().map(word).chain(sets).chain(commands.map(word));
                fixed.chain(states).collect()
            }
            Purpose::Population | Purpose::GoTo => {
                let variables = protocol.inputs.variables.iter();
                let states = states.filter(|_| self.purpose != Purpose::GoTo);
                variables.map(|each| assigned(&each.name, "=")).chain(states).collect()
            }
            Purpose::Probe => states.collect(),
            Purpose::Filter(_) | Purpose::Write { .. } | Purpose::Copy => Vec::new(),
        }
    }

    fn complete(&mut self, forward: bool, protocol: Option<&Protocol>) {
        if let Purpose::Write { .. } = self.purpose {
            let other = ExportFormat::next_extension(ExportFormat::of(self.text()));
            let path = std::path::Path::new(self.text()).with_extension(other);
            self.input = Input::new(path.to_string_lossy().into());
            return;
        }
        let (words, chosen) = self.suggestions(protocol);
        let Some(last) = words.len().checked_sub(1) else { return };
        let next = match (chosen, forward) {
            (None, true) => 0,
            (None, false) => last,
            (Some(at), true) => (at + 1) % words.len(),
            (Some(at), false) => (at + last) % words.len(),
        };
        let replaced = chosen.map_or(self.stem().1, |at| &words[at]).chars().count();
        self.replace_before_cursor(replaced, &words[next]);
        self.cycle = (last > 0).then_some((words, next));
    }

    fn replace_before_cursor(&mut self, characters: usize, text: &str) {
        let (line, cursor) = (self.text().chars(), self.input.cursor());
        let kept = cursor.saturating_sub(characters);
        let line: String =
            line.clone().take(kept).chain(text.chars()).chain(line.skip(cursor)).collect();
        self.input = Input::new(line).with_cursor(kept + text.chars().count());
    }

    fn recall(&mut self, older: bool, history: &[String]) {
        if self.purpose != Purpose::Query {
            return;
        }
        let (depth, draft) = self.recall.take().unwrap_or_else(|| (0, self.text().into()));
        let depth = if older { (depth + 1).min(history.len()) } else { depth.saturating_sub(1) };
        self.input = Input::new(history.get(history.len() - depth).unwrap_or(&draft).clone());
        self.recall = (depth > 0).then_some((depth, draft));
    }
}
