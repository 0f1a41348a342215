//! A counterexample or a witness, with its runs.

use serde::ser::{Error, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{Named, counts, input, output_value};
use crate::analysis::{Evidence, Failure, PathFailure, Route};
use crate::protocol::{Count, Protocol, Run, print};

/// An input, with the runs that make it a witness.
#[derive(Serialize)]
pub struct EvidenceJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    input: Named<'a, Count>,
    smallest: bool,
    shortest: bool,
    runs: Vec<RouteJson<'a>>,
}

impl<'a> EvidenceJson<'a> {
    pub fn new(protocol: &'a Protocol, evidence: &'a Evidence) -> Self {
        let ending = |route: &'a Route| RouteJson {
            start: counts(protocol, &route.run.start),
            steps: StepsJson(protocol, &route.run),
            output: route.output.map(|output| output_value(protocol, output)),
            cycle: StepsJson(protocol, &route.cycle),
            waits_since: match route.path_failure {
                Some(PathFailure::Waits { since }) => Some(since),
                Some(PathFailure::Breaks) | None => None,
            },
        };
        Self {
            kind: evidence.failure.map(|failure| match failure {
                Failure::WrongOutput => "wrong-output",
                Failure::TwoOutcomes => "two-outcomes",
                Failure::NoConsensus => "no-consensus",
            }),
            input: input(protocol, &evidence.input),
            smallest: evidence.smallest,
            shortest: evidence.shortest,
            runs: evidence.routes.iter().map(ending).collect(),
        }
    }
}

#[derive(Serialize)]
struct RouteJson<'a> {
    start: Named<'a, Count>,
    steps: StepsJson<'a>,
    output: Option<Value>,
    cycle: StepsJson<'a>,
    /// After how many interactions it begins to wait in vain for the set of a path form.
    #[serde(skip_serializing_if = "Option::is_none")]
    waits_since: Option<Count>,
}

/// The steps of a run. They are written while it is replayed, so that no list of configurations is
/// ever held.
struct StepsJson<'a>(&'a Protocol, &'a Run);

#[derive(Serialize)]
struct StepJson<'a> {
    rule: String,
    /// It tells apart rules that share a name.
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    times: Count,
    to: Named<'a, Count>,
}

impl Serialize for StepsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(protocol, run) = self;
        let mut list = serializer.serialize_seq(Some(run.steps.len()))?;
        let mut written = Ok(());
        let replayed = run.replay(protocol, |step, at| {
            let rule = print::rule_name(protocol, protocol.rule(step.rule));
            if written.is_ok() {
                written = list.serialize_element(&StepJson {
                    rule,
                    line: protocol.rule(step.rule).line,
                    times: step.times,
                    to: counts(protocol, at),
                });
            }
        });
        replayed.map_err(S::Error::custom)?;
        written.and_then(|()| list.end())
    }
}
