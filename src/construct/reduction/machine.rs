//! A deterministic Turing machine whose input fills its tape, and the TOML file that gives one.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use crate::diagnostic::{Diagnostic, Problem, Problems, quote};

const FILE_HELP: &str = "a machine is a TOML file with `start`, `accept` and `tape`, each a string \
                         in straight quotes, and the list `transitions`";
const TRANSITION_HELP: &str =
    r#"a transition is ["state", "letter read", "next state", "letter written", "L" or "R"]"#;

/// The tape is not empty, no transition leaves `accept`, and no two share a state and a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(super) start: String,
    pub(super) accept: String,
    pub(super) tape: Vec<char>,
    pub(super) transitions: Vec<Transition>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub state: String,
    pub read: char,
    pub next: String,
    pub written: char,
    pub step: Step,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Left,
    Right,
}

impl Step {
    pub fn from(self, cell: usize) -> Option<usize> {
        match self {
            Self::Left => cell.checked_sub(1),
            Self::Right => Some(cell + 1),
        }
    }
}

type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    start: String,
    accept: String,
    tape: Text,
    transitions: Vec<Spanned<Vec<Text>>>,
}

impl Machine {
    /// Reads a machine file, or says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, Vec<Diagnostic>> {
        let mut reader = Reader { text, problems: Problems::new(text) };
        let machine = reader.machine().filter(|_| !reader.problems.has_errors());
        machine.ok_or_else(|| reader.problems.into_diagnostics())
    }
}

struct Reader<'a> {
    text: &'a str,
    problems: Problems<'a>,
}

impl<'a> Reader<'a> {
    fn problem(&self, span: Range<usize>, message: impl AsRef<str>) -> Problem<'a> {
        Problem::error(self.text.get(span).unwrap_or_default(), message)
    }

    fn machine(&mut self) -> Option<Machine> {
        let file = toml::from_str::<File>(self.text).map_err(|error| {
            self.problem(error.span().unwrap_or_default(), error.message()).help(FILE_HELP)
        });
        let File { start, accept, tape, transitions: rows } = self.problems.check(file)?;
        if tape.get_ref().is_empty() {
            let problem = self.problem(tape.span(), "the tape is empty");
            self.problems.add(problem.help("write one letter for each cell"));
        }
        let mut transitions = Vec::new();
        let mut numbers = BTreeMap::new();
        for (row, number) in rows.iter().zip(1..) {
            let Some(transition) = self.problems.check(self.transition(row)) else { continue };
            let (state, read) = (quote(&transition.state), transition.read);
            let first = *numbers.entry((transition.state.clone(), read)).or_insert(number);
            if transition.state == accept {
                let message = format!("no transition may leave the accepting state {state}");
                self.problems.add(self.problem(row.span(), message));
            } else if first != number {
                let message = format!("transition {first} already reads `{read}` in state {state}");
                let problem = self.problem(row.span(), message);
                self.problems.add(problem.help("the machine must be deterministic"));
            }
            transitions.push(transition);
        }
        Some(Machine { start, accept, tape: tape.get_ref().chars().collect(), transitions })
    }

    fn transition(&self, row: &Spanned<Vec<Text>>) -> Result<Transition, Problem<'a>> {
        let wrong = |span, message: &str| self.problem(span, message).help(TRANSITION_HELP);
        let [state, read, next, written, step] = row.get_ref().as_slice() else {
            return Err(wrong(
                row.span(),
                &format!("expected 5 parts, found {}", row.get_ref().len()),
            ));
        };
        let letter = |text: &Text| {
            text.get_ref().parse().map_err(|_| wrong(text.span(), "a letter is one character"))
        };
        Ok(Transition {
            state: state.get_ref().clone(),
            read: letter(read)?,
            next: next.get_ref().clone(),
            written: letter(written)?,
            step: match step.get_ref().as_str() {
                "L" | "l" => Step::Left,
                "R" | "r" => Step::Right,
                _ => return Err(wrong(step.span(), "the head moves one cell left or right")),
            },
        })
    }
}
