//! Peregrine's JSON.

use serde_json::json;

use super::{ExportError, Exported};
use crate::diagnostic::printable_json;
use crate::protocol::print::{self, Notation};
use crate::protocol::{
    Factor, Multiset, Origin, OutputValue, Predicate, Protocol, StateId, VariableId,
};

/// The largest rule that is written, since the format lists agents one by one.
const MOST_AGENTS_IN_RULE: u64 = 1000;

/// Writes the protocol as Peregrine's JSON.
pub fn peregrine(protocol: &Protocol) -> Result<Exported, ExportError> {
    if let Some((id, _)) = protocol.rules_by_id().find(|(_, rule)| rule.changes_population()) {
        return Err(ExportError::RuleChangesPopulation { rule: print::rule_label(protocol, id) });
    }
    if let Some((id, _)) =
        protocol.rules_by_id().find(|(_, rule)| rule.left.agents() > MOST_AGENTS_IN_RULE)
    {
        let rule = print::rule_label(protocol, id);
        return Err(ExportError::RuleTooLarge { rule, most: MOST_AGENTS_IN_RULE });
    }
    let names = |states: &mut dyn Iterator<Item = StateId>| {
        json!(states.map(|state| protocol.state_name(state)).collect::<Vec<_>>())
    };
    let side = |side: &Multiset| {
        names(
            &mut side.iter().flat_map(|(state, count)| std::iter::repeat_n(state, count as usize)),
        )
    };
    let mut is_listed = vec![false; protocol.states.len()];
    let initial = protocol.inputs.variables.iter().map(|variable| variable.state);
    let initial: Vec<_> =
        initial.filter(|state| !std::mem::replace(&mut is_listed[state.index()], true)).collect();
    let shares_states = initial.len() < protocol.inputs.variables.len();
    let is_true = |output| protocol.output_value(output) == OutputValue::Number(1);
    let mut ones =
        protocol.state_ids().filter(|&state| protocol.output(state).is_some_and(is_true));

    let mut exported = Exported::default();
    let mut line = |text: String| exported.line(printable_json(&text));
    line(format!("{{\n  \"title\": {},", json!(protocol.title)));
    line(format!("  \"states\": {},\n  \"transitions\": [", json!(protocol.states)));
    for (number, rule) in (1..).zip(&protocol.rules) {
        let name = print::rule_name(protocol, rule);
        let transition = json!({"name": name, "pre": side(&rule.left), "post": side(&rule.right)});
        let comma = if number < protocol.rules.len() { "," } else { "" };
        line(format!("    {transition}{comma}"));
    }
    let mut entries = vec![
        format!("\"initialStates\": {}", names(&mut initial.into_iter())),
        format!("\"trueStates\": {}", names(&mut ones)),
    ];
    let claim = protocol.predicate().and_then(without_extremes);
    entries.extend(claim.iter().filter(|_| !shares_states).map(|claim| {
        format!("\"predicate\": {}", json!(PeregrineNotation(protocol).predicate(claim)))
    }));
    line(format!("  ],\n  {}\n}}", entries.join(",\n  ")));
    note_losses(protocol, shares_states, claim.is_some(), &mut exported);
    Ok(exported)
}

/// The predicate without `min`, `max` and `abs`, which Peregrine lacks, if it can be restated so.
fn without_extremes(predicate: &Predicate) -> Option<Predicate> {
    let by_cases = predicate.try_replaced(&mut |comparison| comparison.by_cases())?;
    let is_extreme =
        |it: &Factor<_>| matches!(it, Factor::Min(_) | Factor::Max(_) | Factor::Abs(_));
    let has_extremes = by_cases.atoms().iter().any(|comparison| comparison.has(is_extreme));
    (!has_extremes).then_some(by_cases)
}

fn note_losses(
    protocol: &Protocol,
    shares_states: bool,
    has_predicate: bool,
    exported: &mut Exported,
) {
    let inputs = &protocol.inputs;
    let is_renamed = inputs
        .variables
        .iter()
        .any(|variable| variable.name != protocol.state_name(variable.state));
    let parts = [
        (!inputs.leaders.is_empty(), "leaders; without them the protocol may behave differently"),
        (
            matches!(inputs.origin, Origin::Start(_)),
            "`start`; any population of its states is an input",
        ),
        (inputs.assumption.is_some(), "`assume`; any population of the initial states is an input"),
        (is_renamed, "the names of input variables; their states stand for them"),
        (
            shares_states && has_predicate,
            "a predicate over variables that share a state; it is left out",
        ),
        (
            protocol.predicate().is_some() && !has_predicate,
            "this use of `min`, `max` or `abs`; the predicate is left out",
        ),
        (
            protocol.claim.is_some() && protocol.predicate().is_none(),
            "the cases of `computes`; they are left out",
        ),
        (!protocol.is_binary(), "outputs other than 0 and 1; their states get output 0"),
        (protocol.outputs.is_none(), "a protocol without outputs; every state gets output 0"),
        (!protocol.assertions.is_empty(), "assertions; they are left out"),
    ];
    exported.leave_out("Peregrine's JSON", &parts);
    exported.leave_out_odds("Peregrine's JSON", protocol);
    if protocol.rules.iter().any(|rule| rule.left.agents() != 2) {
        exported
            .losses
            .push("Peregrine may refuse the rules that do not have exactly two agents".into());
    }
}

/// The notation of Peregrine's predicates, in which `C[q]` counts the agents in `q`.
struct PeregrineNotation<'a>(&'a Protocol);

impl Notation for PeregrineNotation<'_> {
    const HAS_CHAINS: bool = false;
    const SYMBOLS: &'static [(&'static str, &'static str)] =
        &[("and", "&&"), ("or", "||"), ("not ", "!")];

    fn protocol(&self) -> &Protocol {
        self.0
    }

    fn state(&self, state: StateId) -> String {
        format!("C[{}]", self.0.state_name(state))
    }

    fn variable(&self, variable: VariableId) -> String {
        self.state(self.0.inputs.variable(variable).state)
    }

    fn congruence(&self, term: &str, modulus: i64, residue: i64) -> Option<String> {
        Some(format!("{term} %=_{modulus} {residue}"))
    }
}
