//! The object that `check` prints for a file.

use serde::Serialize;

use super::evidence::Example;
use super::{Minterm, Named, minterm};
use crate::analysis::{Answer, Computed, Findings, Question, Undecided};
use crate::protocol::{Count, Protocol, print};
use crate::report::words;

const SCHEMA: u32 = 1;

#[derive(Serialize)]
pub struct Check<'a> {
    schema: u32,
    file: &'a str,
    protocol: &'a str,
    parameters: Named<'a, i64>,
    verdict: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    vacuous: bool,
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
            vacuous: findings.is_vacuous,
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
