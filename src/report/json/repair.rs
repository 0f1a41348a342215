//! The JSON of `repair`.

use serde::Serialize;

use super::SCHEMA;
use crate::analysis::Findings;
use crate::protocol::{Protocol, print};
use crate::repair::{self, Outcome};
use crate::report::repair::{computed_instead, diff, summary};

/// The report on one file.
#[derive(Serialize)]
pub struct Repairs<'a> {
    schema: u32,
    file: &'a str,
    repairs: Vec<Repair<'a>>,
    /// Whether something fails in the file as it was, if that is known.
    fails: Option<bool>,
    /// What it computes in place of its claim.
    #[serde(skip_serializing_if = "Option::is_none")]
    computes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tried: Option<Tried>,
    /// The limit that has ended the search.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    written: bool,
}

#[derive(Serialize)]
struct Repair<'a> {
    summary: String,
    diff: String,
    text: &'a str,
    edits: usize,
    /// Each has the one parameter that differs from the file's.
    also_proved: Vec<serde_json::Value>,
}

#[derive(Serialize)]
struct Tried {
    single: usize,
    pairs: usize,
}

impl<'a> Repairs<'a> {
    /// There is no outcome unless something fails.
    pub fn new(
        (file, text): (&'a str, &str),
        protocol: &Protocol,
        findings: &Findings,
        outcome: Option<&'a Outcome>,
        written: bool,
    ) -> Self {
        let entry = |repair: &'a repair::Repair| Repair {
            summary: summary(repair),
            diff: diff(file, text, &repair.text),
            text: &repair.text,
            edits: repair.edits.len(),
            also_proved: repair
                .also_proved
                .iter()
                .map(|(name, value)| serde_json::json!({name: value}))
                .collect(),
        };
        Self {
            schema: SCHEMA,
            file,
            repairs: outcome.iter().flat_map(|it| &it.repairs).map(entry).collect(),
            fails: findings.all_hold(protocol).map(|holds| !holds),
            computes: computed_instead(findings).map(|claim| print::claim(protocol, claim)),
            tried: outcome.map(|it| Tried { single: it.tried.single, pairs: it.tried.pairs }),
            reason: outcome.and_then(|it| it.stop).map(|stop| stop.to_string()),
            written,
        }
    }

    /// The report on a file that a limit has kept from loading.
    pub fn unloaded(file: &'a str, reason: String) -> Self {
        Self {
            schema: SCHEMA,
            file,
            repairs: Vec::new(),
            fails: None,
            computes: None,
            tried: None,
            reason: Some(reason),
            written: false,
        }
    }
}
