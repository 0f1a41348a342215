//! The JSON of `check` and `eval`. Fields may be added; none may change its meaning.

use std::io::{self, Write};

use serde::ser::{Error, SerializeSeq};
use serde::{Serialize, Serializer};

use super::words;
use crate::analysis::walk::SetView;
use crate::analysis::{Answer, Computed, Evidence, Failure, Findings, Question, Route, Undecided};
use crate::diagnostic::is_unprintable;
use crate::protocol::{Configuration, Count, Protocol, Run, StateId, print};
use crate::sets::Interval;

const SCHEMA: u32 = 1;

/// Writes one object on one line. Characters that could command a terminal are escaped, also
/// where JSON would allow them bare.
pub fn write_line(out: &mut impl Write, object: &impl Serialize) -> io::Result<()> {
    object.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Printable))?;
    writeln!(out)
}

struct Printable;

impl serde_json::ser::Formatter for Printable {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.chars().try_for_each(|character| {
            if is_unprintable(character) {
                let mut units = [0; 2];
                character
                    .encode_utf16(&mut units)
                    .iter()
                    .try_for_each(|unit| write!(out, "\\u{unit:04x}"))
            } else {
                out.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())
            }
        })
    }
}

/// An object whose keys are names from the file, in the file's order.
pub struct Named<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Named<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

type Minterm<'a> = Named<'a, (u64, Option<u64>)>;

fn minterm<'a>(bounds: impl Iterator<Item = (&'a str, Interval)>) -> Minterm<'a> {
    Named(bounds.map(|(name, interval)| (name, (interval.least, interval.most))).collect())
}

fn counts<'a>(protocol: &'a Protocol, configuration: &Configuration) -> Named<'a, Count> {
    Named(
        configuration
            .occupied()
            .map(|(state, count)| (protocol.state_name(state), count))
            .collect(),
    )
}

#[derive(Serialize)]
pub struct Check<'a> {
    schema: u32,
    file: &'a str,
    protocol: &'a str,
    parameters: Named<'a, i64>,
    verdict: &'static str,
    immediate_observation: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_immediate_observation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    predicate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    computes: Option<Computes<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Example<'a>>,
    #[serde(flatten)]
    unknown: Option<Unknown>,
    assertions: Vec<Assertion<'a>>,
}

impl<'a> Check<'a> {
    pub fn new(file: &'a str, protocol: &'a Protocol, findings: &'a Findings) -> Self {
        let outputs = findings.outputs.as_ref();
        // Without outputs, the verdict is unknown as far as its least searched assertion is.
        let open = match outputs {
            Some(outputs) => outputs.answer.undecided(),
            None if findings.all_hold(protocol).is_some() => None,
            None => findings
                .assertions
                .iter()
                .filter_map(Answer::undecided)
                .min_by_key(|open| open.checked_up_to),
        };
        let assertions = protocol.assertions.iter().zip(&findings.assertions);
        Self {
            schema: SCHEMA,
            file,
            protocol: &protocol.title,
            parameters: Named(
                protocol.parameters.iter().map(|(name, value)| (&**name, *value)).collect(),
            ),
            verdict: findings.verdict(protocol).word(),
            immediate_observation: protocol.is_immediate_observation(),
            not_immediate_observation: protocol
                .first_general_rule()
                .map(|id| words::general_rule(protocol, id)),
            predicate: protocol.predicate.as_ref().map(|claim| print::predicate(protocol, claim)),
            computes: outputs
                .and_then(|o| o.computes.as_ref())
                .map(|found| Computes::new(protocol, found)),
            counterexample: outputs
                .and_then(|o| o.answer.evidence())
                .map(|found| Example::new(protocol, found)),
            unknown: open.map(|open| Unknown::new(protocol, open)),
            assertions: assertions
                .map(|(asserted, answer)| Assertion::new(protocol, asserted, answer))
                .collect(),
        }
    }
}

/// The line of a file that could not be checked, when there are several.
#[derive(Serialize)]
pub struct Refusal<'a> {
    schema: u32,
    file: &'a str,
    error: &'a str,
}

impl<'a> Refusal<'a> {
    pub fn new(file: &'a str, error: &'a str) -> Self {
        Self { schema: SCHEMA, file, error }
    }
}

#[derive(Serialize)]
struct Computes<'a> {
    text: String,
    minterms: Vec<Minterm<'a>>,
    complete: bool,
}

impl<'a> Computes<'a> {
    fn new(protocol: &'a Protocol, computed: &Computed) -> Self {
        let minterms = computed.minterms.iter().map(|bounds| {
            minterm(
                bounds.iter().map(|&(v, interval)| (&*protocol.inputs.variable(v).name, interval)),
            )
        });
        let text = print::predicate(protocol, &computed.formula);
        Self { text, minterms: minterms.collect(), complete: computed.complete }
    }
}

#[derive(Serialize)]
struct Unknown {
    reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked_up_to: Option<Count>,
}

impl Unknown {
    fn new(protocol: &Protocol, undecided: &Undecided) -> Self {
        Self {
            reason: words::why_undecided(protocol, undecided),
            checked_up_to: undecided.checked_up_to,
        }
    }
}

#[derive(Serialize)]
struct Assertion<'a> {
    name: String,
    text: String,
    holds: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Example<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Example<'a>>,
    #[serde(flatten)]
    unknown: Option<Unknown>,
}

impl<'a> Assertion<'a> {
    fn new(
        protocol: &'a Protocol,
        asserted: &crate::protocol::Assertion,
        answer: &'a Answer,
    ) -> Self {
        let holds = answer.holds(Question::Assertion(asserted));
        let example = |proves| answer.evidence().filter(|_| holds == Some(proves));
        let text = print::assertion(protocol, asserted);
        Self {
            name: asserted.name.clone().unwrap_or_else(|| text.clone()),
            text,
            holds,
            counterexample: example(false).map(|found| Example::new(protocol, found)),
            witness: example(true).map(|found| Example::new(protocol, found)),
            unknown: answer.undecided().map(|open| Unknown::new(protocol, open)),
        }
    }
}

#[derive(Serialize)]
struct Example<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    input: Named<'a, Count>,
    shortest: bool,
    runs: Vec<Ending<'a>>,
}

impl<'a> Example<'a> {
    fn new(protocol: &'a Protocol, evidence: &'a Evidence) -> Self {
        let names = protocol.inputs.variables.iter().map(|variable| &*variable.name);
        let ending = |route: &'a Route| Ending {
            start: counts(protocol, &route.run.start),
            steps: Steps(protocol, &route.run),
            output: route.output.map(|output| output.index()),
            cycle: Steps(protocol, &route.cycle),
        };
        Self {
            kind: evidence.failure.map(|failure| match failure {
                Failure::WrongOutput => "wrong-output",
                Failure::TwoOutcomes => "two-outcomes",
                Failure::NoConsensus => "no-consensus",
            }),
            input: Named(names.zip(evidence.input.0.iter().copied()).collect()),
            shortest: evidence.shortest,
            runs: evidence.routes.iter().map(ending).collect(),
        }
    }
}

#[derive(Serialize)]
struct Ending<'a> {
    start: Named<'a, Count>,
    steps: Steps<'a>,
    output: Option<usize>,
    cycle: Steps<'a>,
}

/// Written while it is replayed, so that no list of configurations is ever held.
struct Steps<'a>(&'a Protocol, &'a Run);

#[derive(Serialize)]
struct Step<'a> {
    rule: String,
    times: Count,
    to: Named<'a, Count>,
}

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(protocol, run) = self;
        let mut list = serializer.serialize_seq(Some(run.steps.len()))?;
        let mut written = Ok(());
        let replayed = run.replay(protocol, |step, at| {
            let rule = protocol.rule(step.rule);
            let rule = rule.name.clone().unwrap_or_else(|| print::rule(protocol, rule));
            if written.is_ok() {
                written = list.serialize_element(&Step {
                    rule,
                    times: step.times,
                    to: counts(protocol, at),
                });
            }
        });
        replayed.map_err(S::Error::custom)?;
        written.and_then(|()| list.end())
    }
}

/// The answer to a query.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Eval<'a> {
    Set {
        empty: bool,
        text: String,
        minterms: Vec<Minterm<'a>>,
        complete: bool,
        l_norm: u64,
        u_norm: u64,
    },
    Inclusion {
        holds: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        witness: Option<Named<'a, Count>>,
    },
    Unknown {
        verdict: &'static str,
        reason: &'a str,
    },
}

impl<'a> Eval<'a> {
    pub fn set(protocol: &'a Protocol, view: &SetView) -> Self {
        let minterms = view.rows.iter().map(|row| {
            let bounds = row.minterm.bounds().iter();
            minterm(
                bounds.map(|&(at, interval)| (protocol.state_name(StateId::new(at.0)), interval)),
            )
        });
        let texts = view.rows.iter().map(|row| words::minterm(protocol, &row.minterm));
        Self::Set {
            empty: view.smallest_new.is_none(),
            text: words::joined_or(texts.collect(), " or ", "false"),
            minterms: minterms.collect(),
            complete: view.is_complete,
            l_norm: view.l_norm(),
            u_norm: view.u_norm(),
        }
    }

    pub fn inclusion(protocol: &'a Protocol, witness: Option<&Configuration>) -> Self {
        Self::Inclusion {
            holds: witness.is_none(),
            witness: witness.map(|at| counts(protocol, at)),
        }
    }

    pub fn unknown(reason: &'a str) -> Self {
        Self::Unknown { verdict: "unknown", reason }
    }
}
