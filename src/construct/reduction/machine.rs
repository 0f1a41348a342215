//! A deterministic Turing machine whose input fills its tape, and the TOML file that gives one.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

const TRANSITION_FORM: &str = "[state, letter read, next state, letter written, \"L\" or \"R\"]";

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

#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub span: Range<usize>,
    pub message: String,
}

fn fault<T>(at: &Spanned<T>, message: impl Into<String>) -> Fault {
    Fault { span: at.span(), message: message.into() }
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
    /// Reads a machine file, or finds all that is wrong with it.
    pub fn parse(text: &str) -> Result<Self, Vec<Fault>> {
        let file: File = toml::from_str(text).map_err(|error| {
            vec![Fault { span: error.span().unwrap_or_default(), message: error.message().into() }]
        })?;
        let mut faults = Vec::new();
        if file.tape.get_ref().is_empty() {
            faults.push(fault(&file.tape, "the tape is empty; it needs one letter for each cell"));
        }
        let mut transitions = Vec::new();
        let mut numbers = BTreeMap::new();
        for (row, number) in file.transitions.iter().zip(1..) {
            let checked = transition(row).and_then(|transition| {
                let Transition { state, read, .. } = &transition;
                let first = *numbers.entry((state.clone(), *read)).or_insert(number);
                if *state == file.accept {
                    Err(fault(
                        row,
                        format!("no transition may leave the accepting state `{state}`"),
                    ))
                } else if first != number {
                    let message = format!(
                        "transition {first} already reads `{read}` in state `{state}`, and the \
                         machine must be deterministic"
                    );
                    Err(fault(row, message))
                } else {
                    Ok(transition)
                }
            });
            match checked {
                Ok(transition) => transitions.push(transition),
                Err(fault) => faults.push(fault),
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let tape = file.tape.get_ref().chars().collect();
        Ok(Self { start: file.start, accept: file.accept, tape, transitions })
    }
}

fn transition(row: &Spanned<Vec<Text>>) -> Result<Transition, Fault> {
    let [state, read, next, written, step] = row.get_ref().as_slice() else {
        let found = row.get_ref().len();
        return Err(fault(
            row,
            format!("a transition has 5 parts, not {found}: {TRANSITION_FORM}"),
        ));
    };
    Ok(Transition {
        state: state.get_ref().clone(),
        read: letter(read)?,
        next: next.get_ref().clone(),
        written: letter(written)?,
        step: match step.get_ref().as_str() {
            "L" | "l" => Step::Left,
            "R" | "r" => Step::Right,
            _ => return Err(fault(step, "the head moves \"L\" (left) or \"R\" (right)")),
        },
    })
}

fn letter(text: &Text) -> Result<char, Fault> {
    let message = || format!("a letter is one character; a transition is {TRANSITION_FORM}");
    text.get_ref().parse().map_err(|_| fault(text, message()))
}
