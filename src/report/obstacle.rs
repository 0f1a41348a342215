//! Why counting sets do not apply.

use super::words;
use crate::analysis::Obstacle;
use crate::protocol::Protocol;

/// What keeps counting sets from deciding something.
pub fn obstacle(protocol: &Protocol, obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::GeneralRule(rule) => words::general_rule(protocol, rule),
        Obstacle::Assumption => "an `assume` line is not a counting constraint".into(),
        Obstacle::Claim => "the claim is not a counting predicate".into(),
        Obstacle::Assertion => "an assertion is not a counting constraint".into(),
        Obstacle::PathForm => "the fixpoint of the runs that avoid a set kept growing".into(),
    }
}

/// Which fixpoints are sure to end, for a protocol that is not immediate observation.
pub(super) fn fixpoints_that_end(protocol: &Protocol) -> &'static str {
    if protocol.changes_population() {
        "in a Petri net only those of upward-closed sets are sure to end"
    } else {
        "without immediate observation only those of finite and of upward-closed sets are sure to end"
    }
}

/// Why a query's set cannot be computed.
pub fn query_obstacle(protocol: &Protocol, cause: Obstacle) -> String {
    match cause {
        Obstacle::GeneralRule(_) => format!(
            "a fixpoint kept growing; {}, and {}",
            fixpoints_that_end(protocol),
            obstacle(protocol, cause)
        ),
        Obstacle::Assumption => "`initial` is no counting set, because of the `assume` line".into(),
        Obstacle::Claim | Obstacle::Assertion | Obstacle::PathForm => obstacle(protocol, cause),
    }
}
