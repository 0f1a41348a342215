//! Where a new map opens.

use super::boundary::boundary;
use super::window::Window;
use crate::analysis::Findings;
use crate::protocol::Protocol;
use crate::tui::document::Document;

/// A window on the first counterexample, or else on where the output changes, if either is known.
pub fn window(protocol: &Protocol, findings: Option<&Findings>) -> Option<Window> {
    let witness = findings.and_then(|it| Some(it.witnesses(protocol).first()?.1.input.clone()));
    if let Some(input) = witness {
        return Some(Window::new(input));
    }
    let computed = findings.and_then(|findings| findings.computes.predicate());
    let claim = protocol.claim.as_ref().or(computed.map(|computed| &computed.formula))?;
    let mut found = boundary(protocol, claim)?;
    // The boundary may have too few agents to be an input, and then a neighbour stands in.
    let lacking = protocol.inputs.fewest_agents().saturating_sub(found.input.agents());
    found.input.0[found.deciding.first()?.index()] += lacking;
    protocol.inputs.admits(&found.input).then(|| Window::at_boundary(found))
}

/// Whether only the verdict can tell where the output changes, and is likely to come soon.
pub fn needs_verdict(document: &Document) -> bool {
    let protocol = &document.protocol;
    protocol.outputs.is_some() && protocol.claim.is_none() && document.has_counting_sets
}
