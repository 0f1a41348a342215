//! The labels of a PRISM model, and the properties that stand for outputs and claims.

use super::spelling::{PrismNotation, sum};
use crate::formats::export::Exported;
use crate::protocol::print::Notation;
use crate::protocol::{Assertion, Input, Modality, NamedSet, SetAtom, StateId};

pub fn labels(notation: PrismNotation<'_>, model: &mut Exported) {
    let protocol = notation.0;
    let agents = |states: &[StateId]| {
        sum(&states.iter().map(|&state| notation.state(state)).collect::<Vec<_>>(), "0")
    };
    model.line("label \"silent\" = busy=0;");
    let is_constant = !protocol.is_reaction_network();
    if !is_constant && protocol.outputs.is_some() {
        model.line(format!(
            "formula agents = {};",
            agents(&protocol.state_ids().collect::<Vec<_>>())
        ));
    }
    let all = if is_constant { "N" } else { "agents & agents>0" };
    for (output, holders) in protocol.states_by_output().iter() {
        model.line(format!("label {} = {}={all};", notation.consensus(output), agents(holders)));
    }
}

/// Writes a property for each output, for the claim and for each assertion.
pub fn claims(notation: PrismNotation<'_>, input: &Input, model: &mut Exported) {
    let protocol = notation.0;
    for output in protocol.output_ids() {
        let (name, stable) = (notation.output(output), notation.stable(output));
        model.line(format!("// \"output{name}\": P=? [ F {stable} ]"));
    }
    if let Some(claimed) = protocol.claimed_output(input) {
        model.line(format!("// \"correct\": P>=1 [ F {} ]", notation.stable(claimed)));
    }
    for (number, assertion) in (1..).zip(&protocol.assertions) {
        let mut atoms = assertion.formulas().flat_map(|formula| formula.atoms());
        if atoms.any(|atom| *atom == SetAtom::Named(NamedSet::Initial)) {
            let lost = format!("the set `initial`; assertion {number} is left out");
            model.leave_out("a PRISM model of one input", &[(true, &lost)]);
        } else {
            let property = property(notation, &assertion.for_input(input));
            model.line(format!("// \"assertion{number}\": {property}"));
        }
    }
}

/// Spells an assertion as a property. In a finite chain, what every fair run does happens with
/// probability 1.
fn property(notation: PrismNotation<'_>, assertion: &Assertion) -> String {
    let set = notation.set_formula(&assertion.set);
    let condition = assertion.condition.as_ref().map(|it| notation.set_formula(it));
    let condition = condition.unwrap_or_default();
    match assertion.modality {
        Modality::Always => format!("P>=1 [ G ({set}) ]"),
        Modality::Reachable => format!("P>0 [ F ({set}) ]"),
        Modality::EventuallyAlways => format!("P>=1 [ F P>=1 [ G ({set}) ] ]"),
        Modality::AlwaysEventually => format!("P>=1 [ G P>0 [ F ({set}) ] ]"),
        Modality::Eventually => format!("P>=1 [ F ({set}) ]"),
        Modality::LeadsTo => format!("P>=1 [ G (({condition}) => P>=1 [ F ({set}) ]) ]"),
        Modality::Until => format!("P>=1 [ ({condition}) U ({set}) ]"),
    }
}
