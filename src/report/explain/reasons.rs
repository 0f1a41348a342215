//! Why each step of a linear proof may be taken, in sentences.

use super::facts::Wording;
use super::invariants::as_worded;
use super::places::{during, ends, place};
use crate::linear::view::{FactId, Group, Leg, Place, Step};
use crate::protocol::{Configuration, Count, Multiset, RuleId, StateId};
use crate::report::words::{self, listed};

/// The reason for a step in a case with these facts, as a sentence. One that only divides into
/// cases needs none. That of a congruence comes after its invariants.
pub fn of(wording: &Wording<'_>, step: &Step, known: &[FactId]) -> Option<String> {
    Some(match step {
        Step::Or(_) | Step::Split(_) => return None,
        Step::Congruence { sum, modulus, .. } => {
            format!("Hence {} is a multiple of {modulus}.", wording.sum(sum))
        }
        Step::Dead { weights } => dead(wording, weights, known),
        Step::Exclusion { place, groups, disabled, lesser } => {
            exclusion(wording, *place, groups, disabled, lesser)
        }
        Step::Reach { run } => format!(
            "If C allows {}, the formula is false after that too.",
            runs(wording, std::slice::from_ref(run))
        ),
        Step::Enumeration { configurations, .. } => enumeration(wording, configurations),
        Step::Scarce { leg, backwards, caps } => scarce(wording, *leg, *backwards, caps, known),
        Step::Potential { leg, backwards, weights, bound } => {
            let (sum, [from, to]) = (wording.weights(weights), ends(*leg));
            if *backwards {
                format!(
                    "Once a rule's agents leave with {sum} >= {bound}, that holds up to {to}, \
                     unless a rule whose agents leave with less lowers it."
                )
            } else {
                format!(
                    "A rule that needs {sum} >= {bound} can fire {} only if that holds at {from}, \
                     or a rule that needs less raises it.",
                    during(*leg)
                )
            }
        }
    })
}

fn enumeration(wording: &Wording<'_>, configurations: &[Multiset]) -> String {
    let first = configurations.first().into_iter().flat_map(Multiset::iter);
    let at = Configuration::of(wording.protocol.states.len(), first);
    let reached = words::counted(configurations.len(), "configuration");
    format!(
        "All that {} reaches can be listed: {reached}.",
        words::configuration(wording.protocol, &at)
    )
}

fn dead(wording: &Wording<'_>, weights: &[(StateId, i64)], known: &[FactId]) -> String {
    let (worded, is_turned) = as_worded(weights);
    let (up, down) = if is_turned { ("lower", "raise") } else { ("raise", "lower") };
    let sum = wording.weights(&worded);
    let [raising, _] = wording.changing(weights);
    let left = wording.may_fire(raising.iter().copied(), known, Leg::Tour);
    if raising.is_empty() {
        format!("No rule can {up} {sum}, so in the end none can {down} it.")
    } else if left.is_empty() {
        format!("In the end no rule can {up} {sum}, so none can {down} it either.")
    } else {
        let names = wording.rules.list(&left, "and");
        format!("In the end only {names} can {up} {sum}, and without that none can {down} it.")
    }
}

fn exclusion(
    wording: &Wording<'_>,
    at: Place,
    groups: &[Group],
    disabled: &[Vec<RuleId>],
    lesser: &[Vec<RuleId>],
) -> String {
    let filled = groups.iter().map(|group| {
        format!("{} >= {}", wording.total(group.states.iter().copied()), group.agents)
    });
    let mut consequences = Vec::new();
    if !disabled.is_empty() {
        consequences.push(format!("{} can fire", runs(wording, disabled)));
    }
    if !lesser.is_empty() {
        consequences.push(format!("{} leads to something less", runs(wording, lesser)));
    }
    let (at, filled) = (place(at), listed(filled.collect(), "and"));
    if groups.is_empty() {
        return format!("Whatever {at} has, {}.", consequences.join(", or "));
    }
    format!("If {at} has {filled}, then {}.", consequences.join(", or "))
}

/// Some runs of which one is meant: the rules that are runs by themselves, and then longer ones.
fn runs(wording: &Wording<'_>, runs: &[Vec<RuleId>]) -> String {
    let (single, longer): (Vec<_>, Vec<_>) = runs.iter().partition(|run| run.len() == 1);
    let single: Vec<RuleId> = single.into_iter().map(|run| run[0]).collect();
    let mut parts = Vec::from_iter((!single.is_empty()).then(|| wording.rules.list(&single, "or")));
    if let Some(first) = longer.first() {
        let steps = first.chunk_by(|one, next| one == next).map(|same| {
            words::repeated(same.len() as Count, words::rule_in_sentence(wording.protocol, same[0]))
        });
        let others = if longer.len() > 1 { " or one like it" } else { "" };
        parts.push(format!("the run [{}]{others}", steps.collect::<Vec<_>>().join("; ")));
    }
    parts.join(", or ")
}

fn scarce(
    wording: &Wording<'_>,
    leg: Leg,
    backwards: bool,
    caps: &[(StateId, Count)],
    known: &[FactId],
) -> String {
    let ([from, to], when) = (ends(leg), during(leg));
    let (empty, others): (Vec<_>, Vec<_>) = caps.iter().copied().partition(|&(_, cap)| cap == 0);
    let empty_total = wording.total(empty.iter().map(|&(state, _)| state));
    let mut excesses = Vec::from_iter((!empty.is_empty()).then(|| format!("{empty_total} >= 1")));
    excesses
        .extend(others.iter().map(|&(state, cap)| format!("{} > {cap}", wording.total([state]))));
    let excess = listed(excesses, "or");
    let cap_of = |state| caps.iter().find(|&&(own, _)| own == state).map(|&(_, cap)| cap);
    // The rules that keep to the caps, and yet add to a capped state in the direction of reading.
    let exceptions = wording.protocol.rules_by_id().filter(|(_, rule)| {
        let (before, after) =
            if backwards { (&rule.right, &rule.left) } else { (&rule.left, &rule.right) };
        before.iter().all(|(state, count)| cap_of(state).is_none_or(|cap| count <= cap))
            && after
                .iter()
                .any(|(state, count)| cap_of(state).is_some() && count > before.count(state))
    });
    let exceptions = wording.may_fire(exceptions.map(|(id, _)| id), known, leg);
    let names = wording.rules.list(&exceptions, "or");
    match (backwards, exceptions.is_empty()) {
        (true, true) => {
            format!("Once a rule leaves {excess} {when}, no rule that fires can undo that.")
        }
        (true, false) => {
            format!("Once a rule leaves {excess} {when}, that holds at {to}, unless {names} fires.")
        }
        (false, true) => {
            format!("A rule that needs {excess} fires {when} only if {from} has that.")
        }
        (false, false) => {
            format!(
                "A rule that needs {excess} fires {when} only if {from} has that, or after {names}."
            )
        }
    }
}
