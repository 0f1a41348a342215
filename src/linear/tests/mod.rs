mod brute_force;
mod examples;
#[path = "../../../benches/general/mod.rs"]
mod general;
mod limits;
mod properties;
mod tampering;
mod views;

use super::{Attempt, Statement, Stopped, prove};
use crate::budget::Budget;
use crate::protocol::{Protocol, lower};

/// Enough work for every proof in these tests, and an end to searches that would go on for ever.
const WORK: u64 = 20_000_000;

#[track_caller]
fn parsed(text: &str) -> Protocol {
    let loaded = lower::file(text, "test", &[], false, &Budget::unlimited().deadline);
    loaded.protocol.unwrap_or_else(|| panic!("{:?}", loaded.diagnostics))
}

#[track_caller]
fn family(name: &str, size: i64) -> Protocol {
    parsed(&general::text(name, size).unwrap())
}

/// The protocol's claim and assertions.
fn statements(protocol: &Protocol) -> Vec<Statement> {
    let claim = protocol.claim.clone().map(Statement::Computes);
    let assertions = protocol.assertions_by_id().map(|(id, _)| Statement::Assertion(id));
    claim.into_iter().chain(assertions).collect()
}

fn attempt(protocol: &Protocol, statement: &Statement) -> Result<Attempt, Stopped> {
    prove(protocol, statement, None, &Budget::unlimited().with_work(WORK))
}
