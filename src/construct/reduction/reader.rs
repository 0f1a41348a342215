//! The TOML file that gives a machine.

use std::collections::BTreeMap;

use super::machine::{HeadMove, Machine, Transition};
use super::misspellings::{self, Mention, Mentions};
use crate::diagnostic::{Diagnostic, Problem, Problems, quote};
use crate::machine::ensure_room;
use crate::syntax::toml::{self, Value, ValueKind, keyed};
use crate::syntax::typography::is_blank;

const KEYS: [&str; 4] = ["start", "accept", "tape", "transitions"];
const FILE_HELP: &str = "a machine is a TOML file with `start`, `accept` and `tape`, each a string, \
                         and the list `transitions`";
const TRANSITION_HELP: &str =
    r#"a transition is ["state", "letter read", "next state", "letter written", "L" or "R"]"#;

/// An estimate of what the tokens and trees of TOML take for each byte of the text.
const BYTES_PER_BYTE: usize = 100;

type Read<'a, T> = Result<T, Problem<'a>>;

impl Machine {
    /// Reads a machine file. It gives a machine and warnings, or else errors.
    pub fn parse(text: &str) -> (Option<Self>, Vec<Diagnostic>) {
        if let Err(error) = ensure_room(text.len() * BYTES_PER_BYTE) {
            return (None, vec![Diagnostic::error(&format!("the file is too large: {error}"))]);
        }
        let mut problems = Problems::new(text);
        let machine = machine(text, &mut problems).filter(|_| !problems.has_errors());
        (machine, problems.into_diagnostics())
    }
}

fn machine<'a>(text: &'a str, problems: &mut Problems<'a>) -> Option<Machine> {
    let entries = problems.check(toml::parse(text).map_err(|problem| problem.help(FILE_HELP)))?;
    let given = problems.check(keyed(&entries, &KEYS, "key"))?;
    let values = KEYS.map(|key| given.iter().find(|(own, _)| *own == key).map(|&(_, value)| value));
    let [Some(start), Some(accept), Some(cells), Some(rows)] = values else {
        let missing = KEYS.iter().zip(values).filter(|(_, value)| value.is_none());
        let missing: Vec<_> = missing.map(|(key, _)| quote(key)).collect();
        let message = format!("the machine has no {}", missing.join(", no "));
        problems.add(Problem::error(&text[..0], message).help(FILE_HELP));
        return None;
    };
    let [start, accept] = [start, accept].map(|name| problems.check(state(name)));
    let tape = problems.check(tape(cells));
    let (transitions, mentions): (Vec<_>, Vec<_>) =
        transitions(rows, accept.map(|accept| accept.name), problems).into_iter().unzip();
    let (start, accept) = (start?, accept?);
    let machine =
        Machine { start: start.name.into(), accept: accept.name.into(), tape: tape?, transitions };
    if !problems.has_errors() {
        misspellings::warn_of_states(&Mentions { start, accept, rows: mentions }, problems);
        misspellings::warn_of_letters(&machine, cells.at, problems);
    }
    Some(machine)
}

/// Returns the sound transitions, each with its state and its next state as the file has them.
fn transitions<'v, 'a>(
    rows: &'v Value<'a>,
    accept: Option<&str>,
    problems: &mut Problems<'a>,
) -> Vec<(Transition, [Mention<'v, 'a>; 2])> {
    let rows = match &rows.kind {
        ValueKind::List(rows) if rows.iter().all(|row| matches!(row.kind, ValueKind::List(_))) => {
            rows
        }
        _ => {
            let message = "`transitions` takes a list of lists, one for each transition";
            problems.add(Problem::error(rows.at, message).help(TRANSITION_HELP));
            return Vec::new();
        }
    };
    let mut transitions = Vec::new();
    let mut numbers = BTreeMap::new();
    for (row, number) in rows.iter().zip(1..) {
        let read = transition(row).map_err(|problem| problem.help(TRANSITION_HELP));
        let Some((transition, mentions)) = problems.check(read) else { continue };
        let (state, read) = (quote(&transition.state), transition.read);
        let first = *numbers.entry((transition.state.clone(), read)).or_insert(number);
        if Some(transition.state.as_str()) == accept {
            let message = format!("no transition may leave the accepting state {state}");
            problems.add(Problem::error(row.at, message));
        } else if first != number {
            let message = format!("transition {first} already reads `{read}` in state {state}");
            problems.add(Problem::error(row.at, message).help("the machine must be deterministic"));
        }
        transitions.push((transition, mentions));
    }
    transitions
}

fn transition<'v, 'a>(row: &'v Value<'a>) -> Read<'a, (Transition, [Mention<'v, 'a>; 2])> {
    let parts = if let ValueKind::List(parts) = &row.kind { &parts[..] } else { &[] };
    let [source, read, next, written, head_move] = parts else {
        return Err(Problem::error(row.at, format!("expected 5 parts, found {}", parts.len())));
    };
    let (source, next) = (state(source)?, state(next)?);
    let transition = Transition {
        state: source.name.into(),
        read: letter(read)?,
        next: next.name.into(),
        written: letter(written)?,
        head_move: match text(head_move)?.trim_matches(is_blank).to_lowercase().as_str() {
            "l" | "left" | "<" | "←" => HeadMove::Left,
            "r" | "right" | ">" | "→" => HeadMove::Right,
            _ => return Err(Problem::error(head_move.at, "the head moves one cell left or right")),
        },
    };
    Ok((transition, [source, next]))
}

/// Returns a value's text. Without quotes it must be one word, since a stray `;` or `//` would
/// silently become a part of it.
fn text<'v, 'a>(value: &'v Value<'a>) -> Read<'a, &'v str> {
    let text = value.text().ok_or_else(|| Problem::error(value.at, "expected a text in quotes"))?;
    if value.is_quoted()
        || text.chars().all(|character| character == '_' || character.is_alphanumeric())
    {
        Ok(text)
    } else {
        Err(Problem::error(value.at, format!("{} needs quotes", quote(text))))
    }
}

fn state<'v, 'a>(value: &'v Value<'a>) -> Read<'a, Mention<'v, 'a>> {
    match text(value)? {
        "" => Err(Problem::error(value.at, "a state needs a name")),
        name => Ok(Mention { name, at: value.at }),
    }
}

fn letter<'a>(value: &Value<'a>) -> Read<'a, char> {
    text(value)?.parse().map_err(|_| Problem::error(value.at, "a letter is one character"))
}

fn tape<'a>(value: &Value<'a>) -> Read<'a, Vec<char>> {
    let cells: Vec<char> = match &value.kind {
        ValueKind::List(cells) => cells.iter().map(letter).collect::<Result<_, _>>()?,
        _ => text(value)?.chars().collect(),
    };
    if cells.is_empty() {
        let problem = Problem::error(value.at, "the tape is empty");
        return Err(problem.help("write one letter for each cell"));
    }
    Ok(cells)
}
