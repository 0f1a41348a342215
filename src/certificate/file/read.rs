//! Reads a certificate, and refuses a text that has not the form of one.

use serde::Deserialize;

use super::punctuation::{brackets, is_opening};
use crate::analysis::on_stack_for;
use crate::budget::{Budget, Reservation, Stop};
use crate::certificate::references;
use crate::checker::certificate::{Certificate, Claim, Evidence, FIRST_FORMAT, LATEST_FORMAT};
use crate::checker::model::{self, MOST_DEPTH};
use crate::checker::names::BadName;
use crate::diagnostic::{Diagnostic, Problem, Problems, quote};

/// How deeply brackets may be nested. One level of a term takes five.
const MOST_NESTING: usize = 6 * MOST_DEPTH;
/// The memory that one byte of text can come to once it is read, as in a list of empty lists.
const MEMORY_PER_BYTE: usize = 16;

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
    memory.resize(MEMORY_PER_BYTE * text.len())?;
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
pub fn later_field(certificate: &Certificate) -> Option<&'static str> {
    let of_claim = |claim: &Claim| match &claim.evidence {
        Evidence::Fails { runs, .. } => {
            runs.iter().any(|run| run.waiting.is_some()).then_some("waiting")
        }
        Evidence::Holds { proof, .. } => proof.is_on_quotients().then_some("classes"),
        Evidence::Undecided => None,
    };
    let weights = (!certificate.weights.is_empty()).then_some("weights");
    weights.or(certificate.claims.iter().find_map(of_claim))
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
