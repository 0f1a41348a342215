//! A certificate as JSON text.

use std::io;

use serde::Deserialize;

use super::references;
use crate::analysis::on_stack_for;
use crate::budget::{Budget, Reservation, Stop};
use crate::checker::certificate::{Certificate, Evidence, FIRST_FORMAT, LATEST_FORMAT};
use crate::checker::model::{self, MOST_DEPTH};
use crate::checker::names::BadName;
use crate::diagnostic::{Diagnostic, Problem, Problems, printable_json, quote};

/// How deeply brackets may be nested. One level of a term takes five.
const MOST_NESTING: usize = 6 * MOST_DEPTH;
/// The memory that one byte of text can come to once it is read, as in a list of empty lists.
const BYTES_PER_BYTE: usize = 16;
/// An object, or a list of objects, that is longer than this gets a line for each part.
const LINE: usize = 72;
/// Deeper ones stay on one line, so that indenting cannot multiply the size.
const DEEPEST_BREAK: usize = 12;

const HELP: &str = "`iotui check FILE --certificate OUT.json` writes one";

/// A certificate that has the right form, with its protocol in numbers. It is not yet checked.
#[derive(Debug)]
pub struct Document {
    pub certificate: Certificate,
    pub protocol: model::Protocol,
    _memory: Reservation,
}

/// Why a text gave no certificate.
#[derive(Debug)]
pub enum NotRead {
    Refused(Vec<Diagnostic>),
    Stopped(Stop),
}

impl From<Stop> for NotRead {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The field that every version of the format has.
#[derive(Deserialize)]
#[serde(expecting = "an object with a `format`")]
struct Version {
    format: u64,
}

/// Reads a text that nobody vouches for.
pub fn read(text: &str, budget: &Budget) -> Result<Document, NotRead> {
    let refusal = |problem: Problem| {
        let mut problems = Problems::new(text);
        problems.add(problem);
        NotRead::Refused(problems.into_diagnostics())
    };
    let whole = |message: String| NotRead::Refused(vec![Diagnostic::error(&message)]);
    let Version { format } =
        serde_json::from_str(text).map_err(|error| refusal(problem(text, &error).help(HELP)))?;
    if !(FIRST_FORMAT..=LATEST_FORMAT).contains(&format) {
        return Err(whole(format!(
            "this certificate has format {format}, and this version of iotui reads formats \
             {FIRST_FORMAT} and {LATEST_FORMAT}"
        )));
    }
    let depths = brackets(text).scan(0, |depth: &mut usize, (at, bracket)| {
        *depth = if is_opening(bracket) { *depth + 1 } else { depth.saturating_sub(1) };
        Some((*depth, at))
    });
    let (nesting, at) = depths.max().unwrap_or_default();
    if nesting > MOST_NESTING {
        let message = format!("over the limit of {MOST_NESTING} levels of nesting");
        return Err(refusal(Problem::error(&text[at..=at], message)));
    }
    let mut memory = budget.reservation();
    memory.resize(BYTES_PER_BYTE * text.len())?;
    let parse = || {
        let mut reader = serde_json::Deserializer::from_str(text);
        reader.disable_recursion_limit();
        Certificate::deserialize(&mut reader)
    };
    let certificate =
        on_stack_for(2 * nesting, parse)?.map_err(|error| refusal(problem(text, &error)))?;
    if let Some(field) = later_field(&certificate).filter(|_| format == FIRST_FORMAT) {
        return Err(whole(format!("this is no certificate: format {format} has no `{field}`")));
    }
    let protocol = certificate.protocol.numbered().map_err(|name| whole(bad_name(&name)))?;
    if let Some(place) = references::first_bad(&certificate) {
        let cause = "names something that the protocol lacks, or that has no meaning there";
        return Err(whole(format!("this is no certificate: {place} {cause}")));
    }
    budget.deadline.poll()?;
    Ok(Document { certificate, protocol, _memory: memory })
}

/// A field that the certificate has, and the first format lacks.
fn later_field(certificate: &Certificate) -> Option<&'static str> {
    let waits = certificate.claims.iter().any(|claim| match &claim.evidence {
        Evidence::Fails { runs, .. } => runs.iter().any(|run| run.waiting.is_some()),
        Evidence::Holds { .. } | Evidence::Undecided => false,
    });
    (!certificate.weights.is_empty()).then_some("weights").or(waits.then_some("waiting"))
}

/// An error of the JSON reader, at its place in the text.
fn problem<'t>(text: &'t str, error: &serde_json::Error) -> Problem<'t> {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(&text[text.len()..]);
    let from = line.floor_char_boundary(error.column().saturating_sub(1));
    let at = &line[from..line.ceil_char_boundary(from + 1)];
    let place = format!(" at line {} column {}", error.line(), error.column());
    let message = error.to_string();
    let cause = message.strip_suffix(&place).unwrap_or(&message);
    // The message may quote a name of any length.
    Problem::error(
        at,
        format!("this is no certificate: {}", &cause[..cause.floor_char_boundary(300)]),
    )
}

fn bad_name(fault: &BadName) -> String {
    let cause = match fault {
        BadName::Unknown(name) => format!("{} is not among its states", quote(name)),
        BadName::Repeated(name) => format!("a list has {} twice", quote(name)),
        BadName::NoAgents(name) => {
            format!("the number of agents in {} is not positive", quote(name))
        }
        BadName::NoOutput(name) => format!("the state {} has no output", quote(name)),
    };
    format!("the certificate's protocol is malformed: {cause}")
}

/// The text of a certificate, unless it has more than `most` bytes.
pub fn text(
    certificate: &Certificate,
    most: usize,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let mut size = Size(0);
    serde_json::to_writer(&mut size, certificate).expect("counting bytes cannot fail");
    if size.0 > most {
        return Ok(None);
    }
    let mut memory = budget.reservation();
    memory.resize(5 * size.0)?;
    let compact = serde_json::to_string(certificate).expect("all keys are strings");
    Ok(Some(printable_json(&in_lines(&compact))).filter(|text| text.len() <= most))
}

/// Counts the bytes that are written to it.
struct Size(usize);

impl io::Write for Size {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Compact JSON with a line for each rule, node and the like. A line for each number, which is
/// what `serde_json` offers, would be ten times as long and no easier to read.
fn in_lines(compact: &str) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    // For each bracket that is open, whether its parts have lines of their own.
    let mut open: Vec<bool> = Vec::new();
    for (at, mark) in punctuation(compact) {
        let line_break_at = if is_opening(mark) {
            let rest = &compact[at..];
            let has_objects = mark == b'{' || rest.starts_with("[{");
            let may_break = open.len() < DEEPEST_BREAK && open.last().is_none_or(|&outer| outer);
            open.push(may_break && has_objects && is_long(rest));
            open.last().filter(|&&is_broken| is_broken).map(|_| at + 1)
        } else if mark == b',' {
            open.last().filter(|&&is_broken| is_broken).map(|_| at + 1)
        } else {
            open.pop().filter(|&is_broken| is_broken).map(|_| at)
        };
        if let Some(end) = line_break_at {
            text.extend([&compact[copied..end], "\n", &" ".repeat(open.len())]);
            copied = end;
        }
    }
    text + &compact[copied..] + "\n"
}

/// Whether the bracket at the beginning of a text stays open for more than a line.
fn is_long(text: &str) -> bool {
    let mut depth = 0;
    brackets(&text[..text.floor_char_boundary(LINE)]).all(|(_, bracket)| {
        depth += if is_opening(bracket) { 1 } else { -1 };
        depth > 0
    })
}

fn is_opening(mark: u8) -> bool {
    matches!(mark, b'[' | b'{')
}

fn brackets(json: &str) -> impl Iterator<Item = (usize, u8)> {
    punctuation(json).filter(|&(_, mark)| mark != b',')
}

/// The brackets and commas that are outside strings, with their positions.
fn punctuation(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    json.bytes().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = in_string && byte == b'\\' && !is_escaped;
        !in_string && b"[]{},".contains(&byte)
    })
}
