//! The object that `check` prints for a file.

use serde::Serialize;
use serde_json::Value;

use super::evidence::EvidenceJson;
use super::{MintermJson, Named, SCHEMA, counts, input, minterm, output_value};
use crate::analysis::{Answer, Computed, Findings, MethodKind, Question, Undecided};
use crate::protocol::{AssertionId, Claim, Count, Protocol, print};
use crate::report::{undecided, words};

/// The findings for one file.
#[derive(Serialize)]
pub struct Check<'a> {
    schema: u32,
    file: &'a str,
    protocol: &'a str,
    parameters: Named<'a, i64>,
    states: usize,
    rules: usize,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'static str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    vacuous: bool,
    immediate_observation: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_immediate_observation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    predicate: Option<String>,
    /// A claim that is no predicate.
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<ClaimJson>,
    /// The outputs, unless they are 0 and 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    outputs: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    computes: Option<ComputesJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<EvidenceJson<'a>>,
    #[serde(flatten)]
    unknown: Option<UndecidedJson<'a>>,
    assertions: Vec<AssertionJson<'a>>,
}

impl<'a> Check<'a> {
    pub fn new(file: &'a str, protocol: &'a Protocol, findings: &'a Findings) -> Self {
        // Without outputs, the verdict is unknown as far as its least searched assertion is.
        let open = match findings.answer(Question::Outputs) {
            Some(answer) => answer.undecided(),
            None if findings.all_hold(protocol).is_some() => None,
            None => {
                let undecided = findings.answers().filter_map(|(_, answer)| answer.undecided());
                undecided.min_by_key(|open| open.checked_up_to)
            }
        };
        let assertions = findings.answers().filter_map(|(question, answer)| {
            Some(AssertionJson::new(
                protocol,
                question.assertion()?,
                answer,
                findings.method(question),
            ))
        });
        Self {
            schema: SCHEMA,
            file,
            protocol: &protocol.title,
            parameters: Named(
                protocol.parameters.iter().map(|(name, value)| (&**name, *value)).collect(),
            ),
            states: protocol.states.len(),
            rules: protocol.rules.len(),
            verdict: findings.verdict(protocol).word(),
            method: findings.method_of_verdict(protocol).map(words::method),
            vacuous: findings.is_vacuous(),
            immediate_observation: protocol.is_immediate_observation(),
            not_immediate_observation: protocol
                .first_general_rule()
                .map(|id| words::general_rule(protocol, id)),
            predicate: protocol.predicate().map(|claim| print::predicate(protocol, claim)),
            claim: (protocol.claim.as_ref().filter(|_| protocol.predicate().is_none()))
                .map(|claim| ClaimJson::new(protocol, claim)),
            outputs: (!protocol.is_binary())
                .then(|| protocol.output_ids().map(|it| output_value(protocol, it)).collect()),
            computes: findings.computes.predicate().map(|found| ComputesJson::new(protocol, found)),
            counterexample: findings
                .evidence(Question::Outputs)
                .map(|found| EvidenceJson::new(protocol, found)),
            unknown: open.map(|open| UndecidedJson::new(protocol, open)),
            assertions: assertions.collect(),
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

/// The line of a file whose loading was stopped. Nothing is known of its protocol.
#[derive(Serialize)]
pub struct Unloaded<'a> {
    schema: u32,
    file: &'a str,
    verdict: &'static str,
    reason: &'a str,
    assertions: [AssertionJson<'a>; 0],
}

impl<'a> Unloaded<'a> {
    pub fn new(file: &'a str, reason: &'a str) -> Self {
        Self { schema: SCHEMA, file, verdict: "unknown", reason, assertions: [] }
    }
}

#[derive(Serialize)]
struct ClaimJson {
    text: String,
    cases: Vec<CaseJson>,
}

#[derive(Serialize)]
struct CaseJson {
    output: Value,
    #[serde(rename = "if")]
    condition: String,
}

impl ClaimJson {
    fn new(protocol: &Protocol, claim: &Claim) -> Self {
        let cases = claim.cases.iter().map(|case| CaseJson {
            output: output_value(protocol, case.output),
            condition: print::predicate(protocol, &case.condition),
        });
        Self { text: print::claim(protocol, claim), cases: cases.collect() }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum ComputesJson<'a> {
    Predicate { text: String, minterms: Vec<MintermJson<'a>>, complete: bool },
    Cases(ClaimJson),
}

impl<'a> ComputesJson<'a> {
    fn new(protocol: &'a Protocol, computed: &Computed) -> Self {
        if !protocol.is_binary() {
            return Self::Cases(ClaimJson::new(protocol, &computed.formula));
        }
        let minterms = computed.minterms.iter().map(|bounds| {
            minterm(
                bounds.iter().map(|&(v, interval)| (&*protocol.inputs.variable(v).name, interval)),
            )
        });
        let text = print::claim(protocol, &computed.formula);
        Self::Predicate { text, minterms: minterms.collect(), complete: computed.complete }
    }
}

#[derive(Serialize)]
struct UndecidedJson<'a> {
    reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    checked_up_to: Option<Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unconfirmed_input: Option<Named<'a, Count>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    open_case: Option<OpenCaseJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    growth: Option<GrowthJson<'a>>,
}

/// The input gets to `from`, and from there to `to`, which has all those agents and more.
#[derive(Serialize)]
struct GrowthJson<'a> {
    input: Named<'a, Count>,
    from: Named<'a, Count>,
    to: Named<'a, Count>,
}

#[derive(Serialize)]
struct OpenCaseJson<'a> {
    input: Named<'a, Count>,
    reaches: Named<'a, Count>,
}

impl<'a> UndecidedJson<'a> {
    fn new(protocol: &'a Protocol, undecided: &Undecided) -> Self {
        Self {
            reason: undecided::why_undecided(protocol, undecided),
            checked_up_to: undecided.checked_up_to,
            unconfirmed_input: undecided.unconfirmed.as_ref().map(|it| input(protocol, it)),
            open_case: undecided.open_case().map(|case| OpenCaseJson {
                input: input(protocol, &case.input),
                reaches: counts(protocol, &case.failing),
            }),
            growth: undecided.endless.as_ref().and_then(|endless| {
                let pump = &endless.growth.pump;
                Some(GrowthJson {
                    input: input(protocol, &endless.input),
                    from: counts(protocol, &pump.start),
                    to: counts(protocol, &pump.end(protocol).ok()?),
                })
            }),
        }
    }
}

#[derive(Serialize)]
struct AssertionJson<'a> {
    name: String,
    text: String,
    holds: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<EvidenceJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<EvidenceJson<'a>>,
    #[serde(flatten)]
    unknown: Option<UndecidedJson<'a>>,
}

impl<'a> AssertionJson<'a> {
    fn new(
        protocol: &'a Protocol,
        id: AssertionId,
        answer: &'a Answer,
        method: Option<MethodKind>,
    ) -> Self {
        let asserted = protocol.assertion(id);
        let holds = answer.holds(protocol, Question::Assertion(id));
        let example = |proves| answer.evidence().filter(|_| holds == Some(proves));
        // Scripts find an assertion by these, so they do not depend on how it was spelled.
        let text = print::assertion(protocol, asserted);
        Self {
            name: asserted.name.clone().unwrap_or_else(|| text.clone()),
            text,
            holds,
            method: method.map(words::method),
            counterexample: example(false).map(|found| EvidenceJson::new(protocol, found)),
            witness: example(true).map(|found| EvidenceJson::new(protocol, found)),
            unknown: answer.undecided().map(|open| UndecidedJson::new(protocol, open)),
        }
    }
}
