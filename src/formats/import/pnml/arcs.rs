//! Arcs, and the rule that the arcs of a transition add up to.

use std::collections::BTreeMap;

use super::counts::Counts;
use super::element::{
    Element, ONLY_PLAIN_NETS, Read, Vocabulary, child, children, id, kind, tag, value,
};
use super::timing;
use crate::diagnostic::{Problem, quote};
use crate::protocol::{Count, Multiset, StateId};

const ARC: Vocabulary = Vocabulary {
    children: &["inscription", "type", "arctype", "tagged"],
    attributes: &["source", "target", "weight", "inscription", "transportID"],
};
/// The types of an arc that only moves tokens. TAPAAL's two do so if their interval is unbounded.
const PLAIN_TYPES: &[&str] = &["", "normal", "ordinary", "regular", "timed", "transport"];
const TEST_TYPES: &[&str] = &["read", "test"];

/// What the arcs between one place and one transition do together.
#[derive(Clone, Copy, Default)]
struct Flow {
    taken: Count,
    given: Count,
    /// The largest weight of a test arc.
    tested: Count,
}

/// The arcs of one transition, by place.
#[derive(Clone, Default)]
pub struct Arcs(BTreeMap<StateId, Flow>);

impl Arcs {
    /// Adds an arc at the place of `state`. It leads into the transition or out of it.
    pub fn add<'a>(
        &mut self,
        arc: Element<'_, 'a>,
        state: StateId,
        leads_in: bool,
        counts: &mut Counts<'_>,
    ) -> Read<'a> {
        let is_test = is_test(arc)?;
        ARC.check(arc)?;
        let has_interval = timing::check_arc(arc)?;
        // Beside a `weight`, TAPAAL's attribute `inscription` is an interval, or else always 1.
        let has_both = arc.has_attribute("weight") && arc.has_attribute("inscription");
        let keys =
            if has_interval || has_both { &["weight"][..] } else { &["weight", "inscription"] };
        let weight = counts.given(arc, keys)?.unwrap_or(1);
        let flow = self.0.entry(state).or_default();
        if is_test {
            flow.tested = flow.tested.max(weight);
        } else if leads_in {
            flow.taken += weight;
        } else {
            flow.given += weight;
        }
        Ok(())
    }

    /// Returns the two sides of the rule. A token that is taken also passes a test, so a place
    /// needs the larger of the two numbers, and keeps the tokens that were only tested.
    pub fn sides(&self) -> (Multiset, Multiset) {
        let needed = |flow: &Flow| flow.taken.max(flow.tested);
        let left = self.0.iter().map(|(&state, flow)| (state, needed(flow)));
        let right =
            self.0.iter().map(|(&state, flow)| (state, needed(flow) - flow.taken + flow.given));
        (left.collect(), right.collect())
    }
}

/// Tells a test arc from a plain one, and refuses any other.
fn is_test<'a>(arc: Element<'_, 'a>) -> Read<'a, bool> {
    let mut is_test = false;
    for written in types(arc) {
        let lowered = written.to_lowercase();
        if TEST_TYPES.contains(&lowered.as_str()) {
            is_test = true;
        } else if !PLAIN_TYPES.contains(&lowered.as_str()) {
            let message = format!("the arc {} is of type {}", quote(id(arc)), quote(&written));
            let inhibitor = "an inhibitor arc tests for absence, which no agent can observe";
            return Err(Problem::error(tag(arc), message)
                .maybe_help(lowered.contains("inhibit").then_some(inhibitor))
                .help(ONLY_PLAIN_NETS));
        }
    }
    Ok(is_test)
}

/// Every type that an arc is given: by its element, an attribute, a label, or a tool's own section.
fn types(arc: Element<'_, '_>) -> Vec<String> {
    let mut types: Vec<String> = arc.attribute("type").map(String::from).into_iter().collect();
    types.extend((kind(arc) == "inhibitorArc").then(|| "inhibitor".into()));
    for holder in children(arc, "toolspecific").chain([arc]) {
        let labels = ["type", "arctype", "arcType"].map(|key| child(holder, key));
        types.extend(labels.into_iter().flatten().map(value));
        let flags = ["inhibitor", "reset"].map(|key| child(holder, key));
        let raised = flags.into_iter().flatten().filter(|&flag| value(flag) != "false");
        types.extend(raised.map(|flag| kind(flag).into()));
    }
    types
}
