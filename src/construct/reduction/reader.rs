//! The TOML file that gives a machine.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::machine::{HeadMove, Machine, Transition};
use crate::diagnostic::{Diagnostic, Problem, Problems, did_you_mean, quote};

const FILE_HELP: &str = "a machine is a TOML file with `start`, `accept` and `tape`, each a string \
                         in straight quotes, and the list `transitions`";
const TRANSITION_HELP: &str =
    r#"a transition is ["state", "letter read", "next state", "letter written", "L" or "R"]"#;

type Text = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MachineFile {
    start: Text,
    accept: Text,
    tape: Text,
    transitions: Vec<Spanned<Vec<Text>>>,
}

impl Machine {
    /// Reads a machine file. It gives a machine and warnings, or else errors.
    pub fn parse(text: &str) -> (Option<Self>, Vec<Diagnostic>) {
        let mut reader = MachineReader { text, problems: Problems::new(text) };
        let machine = reader.machine().filter(|_| !reader.problems.has_errors());
        (machine, reader.problems.into_diagnostics())
    }
}

struct MachineReader<'a> {
    text: &'a str,
    problems: Problems<'a>,
}

impl<'a> MachineReader<'a> {
    fn at(&self, span: Range<usize>) -> &'a str {
        self.text.get(span).unwrap_or_default()
    }

    fn machine(&mut self) -> Option<Machine> {
        let file = toml::from_str::<MachineFile>(self.text).map_err(|error| {
            let at = self.at(error.span().unwrap_or_default());
            Problem::error(at, error.message()).help(FILE_HELP)
        });
        let file = self.problems.check(file)?;
        if file.tape.get_ref().is_empty() {
            let problem = Problem::error(self.at(file.tape.span()), "the tape is empty");
            self.problems.add(problem.help("write one letter for each cell"));
        }
        let [start, accept] =
            [&file.start, &file.accept].map(|name| self.problems.check(self.state(name)));
        let transitions = self.transitions(&file);
        let tape = file.tape.get_ref().chars().collect();
        let machine = Machine { start: start?, accept: accept?, tape, transitions };
        if !self.problems.has_errors() {
            self.warn_of_misspelt_states(&file, &machine);
        }
        Some(machine)
    }

    fn transitions(&mut self, file: &MachineFile) -> Vec<Transition> {
        let mut transitions = Vec::new();
        let mut numbers = BTreeMap::new();
        for (row, number) in file.transitions.iter().zip(1..) {
            let Some(transition) = self.problems.check(self.transition(row)) else { continue };
            let (at, state, read) =
                (self.at(row.span()), quote(&transition.state), transition.read);
            let first = *numbers.entry((transition.state.clone(), read)).or_insert(number);
            if transition.state == *file.accept.get_ref() {
                let message = format!("no transition may leave the accepting state {state}");
                self.problems.add(Problem::error(at, message));
            } else if first != number {
                let message = format!("transition {first} already reads `{read}` in state {state}");
                self.problems
                    .add(Problem::error(at, message).help("the machine must be deterministic"));
            }
            transitions.push(transition);
        }
        transitions
    }

    /// Warns of a start state that is never left, or a state that is never entered. States are not
    /// declared, so a misspelt one would quietly make the machine reject.
    fn warn_of_misspelt_states(&mut self, file: &MachineFile, machine: &Machine) {
        let transitions = || machine.transitions.iter();
        let entered = transitions().map(|each| &each.next).chain([&machine.start]);
        let entered: BTreeSet<&str> = entered.map(String::as_str).collect();
        let left: BTreeSet<&str> = transitions().map(|each| each.state.as_str()).collect();
        let sources = file.transitions.iter().map(|row| &row.get_ref()[0]);
        let unentered =
            sources.chain([&file.accept]).find(|state| !entered.contains(state.get_ref().as_str()));
        let (state, fault, known) = match unentered {
            _ if machine.start != machine.accept && !left.contains(machine.start.as_str()) => {
                (&file.start, "no transition leaves the start state", left)
            }
            Some(state) => (state, "no transition enters the state", entered),
            None => return,
        };
        let name = state.get_ref();
        let problem = Problem::warning(self.at(state.span()), format!("{fault} {}", quote(name)));
        self.problems.add(problem.maybe_help(did_you_mean(name, known)));
    }

    fn state(&self, name: &Text) -> Result<String, Problem<'a>> {
        let named = Some(name.get_ref().clone()).filter(|name| !name.is_empty());
        named.ok_or_else(|| Problem::error(self.at(name.span()), "a state needs a name"))
    }

    fn transition(&self, row: &Spanned<Vec<Text>>) -> Result<Transition, Problem<'a>> {
        let wrong =
            |span, message: &str| Problem::error(self.at(span), message).help(TRANSITION_HELP);
        let [state, read, next, written, head_move] = row.get_ref().as_slice() else {
            return Err(wrong(
                row.span(),
                &format!("expected 5 parts, found {}", row.get_ref().len()),
            ));
        };
        let letter = |text: &Text| {
            text.get_ref().parse().map_err(|_| wrong(text.span(), "a letter is one character"))
        };
        Ok(Transition {
            state: self.state(state)?,
            read: letter(read)?,
            next: self.state(next)?,
            written: letter(written)?,
            head_move: match head_move.get_ref().as_str() {
                "L" | "l" => HeadMove::Left,
                "R" | "r" => HeadMove::Right,
                _ => return Err(wrong(head_move.span(), "the head moves one cell left or right")),
            },
        })
    }
}
