//! Whatever is done to a certificate, what the checker accepts is true, and nothing panics.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use super::quotients::{COLOURED, TWO_EPIDEMICS, on_quotients};
use super::{kind, oracle, random_protocol, text};
use crate::analysis::MethodKind;
use crate::analysis::tests::nets;
use crate::budget::Budget;
use crate::certificate::{make, read, verify};
use crate::checker::certificate::{Claim, Evidence};
use crate::checker::model::{Property, Protocol, Rule};
use crate::load::parsed;
use crate::protocol::arbitrary::scaled;
use crate::protocol::random::{self, seeded};
use crate::report;

/// Inputs up to this size are held against a claim that is said to hold.
const MOST_AGENTS: i64 = 4;
/// Where rules add agents, brute force takes an input that reaches at most `SMALL` configurations.
/// None reaches more than `ENDLESS`, unless it has no end of them.
const SMALL: usize = 40;
const ENDLESS: usize = 2_000;

/// Certificates of all kinds, of protocols that are immediate observation, of some that are not, and of
/// nets that change their number of agents.
fn originals(random: u64) -> Vec<Value> {
    let bundled = ["majority", "parity", "leader-election", "flock-flicker", "handshake-race"];
    let bundled =
        bundled.map(|name| text(&parsed(crate::examples::find(name).unwrap().text), None));
    let nets = (0..random / 2).filter_map(|seed| {
        let net = random::net(&mut seeded(seed));
        let method = (seed % 2 == 0).then_some(MethodKind::Sets);
        make(&net, &nets::findings(&net, None), method, &nets::brief()).ok()
    });
    let random = (0..random)
        .map(|seed| text(&random_protocol(seed), (seed % 2 == 0).then_some(MethodKind::Sets)));
    let smaller = [
        format!("{COLOURED}output 1: a1, b1\nassert always a0 + b0 <= input.y"),
        format!("{COLOURED}assume x >= 1\nassert eventually always a0 + b0 == 0"),
        TWO_EPIDEMICS.into(),
        TWO_EPIDEMICS.replace("a and b", "a != b"),
    ];
    let smaller = smaller.map(|text| serde_json::to_string(&on_quotients(&parsed(&text))).unwrap());
    bundled
        .into_iter()
        .chain(random)
        .chain(nets)
        .chain(smaller)
        .map(|text| serde_json::from_str(&text).unwrap())
        .collect()
}

/// The JSON pointer of every value.
fn places(value: &Value, here: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .for_each(|(at, item)| places(item, format!("{here}/{at}"), all)),
        Value::Object(fields) => {
            fields.iter().for_each(|(key, field)| places(field, format!("{here}/{key}"), all))
        }
        _ => {}
    }
    all.push(here);
}

fn any_place(rng: &mut ChaCha8Rng, certificate: &Value, within: &str) -> String {
    let mut all = Vec::new();
    places(certificate.pointer(within).unwrap(), within.into(), &mut all);
    all.choose(rng).unwrap().clone()
}

/// Changes one rule, output, claim or number, in a way that tends to leave the form intact.
fn change_one(rng: &mut ChaCha8Rng, certificate: &mut Value) {
    let state = certificate["protocol"]["states"].as_array().unwrap().choose(rng).unwrap().clone();
    let claim =
        format!("/claims/{}", rng.random_range(0..certificate["claims"].as_array().unwrap().len()));
    let within = match rng.random_range(0..8) {
        0 | 1 => "/protocol/rules".into(),
        2 if certificate.get("weights").is_some() && rng.random_bool(0.5) => "/weights".into(),
        2 => "/protocol/inputs".into(),
        3 => return change_output(certificate, &state),
        4 => return change_form(rng, &mut certificate.pointer_mut(&claim).unwrap()["property"]),
        5 => format!("{claim}/property"),
        _ => format!("{claim}/evidence"),
    };
    let place = any_place(rng, certificate, &within);
    match certificate.pointer_mut(&place).unwrap() {
        Value::Number(number) => {
            *number = (number.as_i64().unwrap() + [-2, -1, 1, 2].choose(rng).unwrap()).into()
        }
        Value::Array(items) if !items.is_empty() => {
            drop(items.remove(rng.random_range(0..items.len())))
        }
        Value::Object(agents) if place.ends_with("/pre") || place.ends_with("/post") => {
            let first = agents.keys().next().cloned();
            let moved = first.and_then(|first| agents.shift_remove(&first)).unwrap_or(json!(1));
            let there = agents.get(state.as_str().unwrap()).map_or(0, |it| it.as_i64().unwrap());
            agents.insert(state.as_str().unwrap().into(), (there + moved.as_i64().unwrap()).into());
        }
        name @ Value::String(_) if place.ends_with("/state") => *name = state,
        formula
            if ["not", "and", "or", "at_most", "equal", "named"]
                .iter()
                .any(|key| formula.get(key).is_some()) =>
        {
            *formula = json!({"not": formula.take()});
        }
        _ => change_one(rng, certificate),
    }
}

fn change_output(certificate: &mut Value, state: &Value) {
    for output in certificate["protocol"]
        .get_mut("outputs")
        .into_iter()
        .flat_map(|it| it.as_array_mut().unwrap())
    {
        let states = output["states"].as_array_mut().unwrap();
        match states.iter().position(|own| own == state) {
            Some(position) => drop(states.remove(position)),
            None => states.push(state.clone()),
        }
    }
}

/// Says something else of the same set.
fn change_form(rng: &mut ChaCha8Rng, property: &mut Value) {
    let set = property.as_object().unwrap().values().next().unwrap().clone();
    let form = *["always", "never", "eventually_always", "always_eventually", "eventually"]
        .choose(rng)
        .unwrap();
    *property = match rng.random_range(0..7) {
        0 => json!({"leads_to": [{"not": set}, set]}),
        1 => json!({"until": [{"named": "initial"}, set]}),
        _ => json!({form: set}),
    };
}

/// Whether brute force agrees with what the evidence says of its claim.
fn is_true(protocol: &Protocol, claim: &Claim) -> bool {
    let adds_none = |rule: &Rule| {
        [&rule.left, &rule.right]
            .map(|side| side.iter().map(|it| it.1).sum::<i64>())
            .is_sorted_by(|left, right| left >= right)
    };
    let is_small = |input: &[i64]| {
        protocol.rules.iter().all(adds_none) || oracle::reaches_at_most(protocol, input, SMALL)
    };
    let holds = |property: &Property| {
        oracle::inputs(protocol, MOST_AGENTS).iter().all(|input| match is_small(input) {
            true => oracle::has(protocol, input, property),
            false => {
                !property.is_about_fair_runs() || oracle::reaches_at_most(protocol, input, ENDLESS)
            }
        })
    };
    match (&claim.evidence, &claim.property) {
        (Evidence::Undecided, _) => true,
        (Evidence::Holds { further_cases, .. }, Property::Computes(cases)) => {
            holds(&Property::Computes([&cases[..], further_cases].concat()))
        }
        (Evidence::Holds { .. }, property) => holds(property),
        (Evidence::Fails { input, .. }, property) => {
            oracle::is_admitted(protocol, input)
                && !(is_small(input) && oracle::has(protocol, input, property))
        }
    }
}

#[test]
fn no_change_gets_a_false_claim_accepted() {
    let budget = Budget::unlimited();
    // For each kind of evidence, how often it was accepted and how often refused.
    let mut tally: BTreeMap<&str, [u32; 2]> = BTreeMap::new();
    for (seed, original) in (0..).zip(originals(scaled(30).into())) {
        let rng = &mut seeded(seed);
        for _ in 0..60 {
            let mut changed = original.clone();
            change_one(rng, &mut changed);
            let Ok(document) = read(&changed.to_string(), &budget) else { continue };
            let checked = verify(&document, &budget).unwrap();
            for (at, (claim, result)) in document.certificate.claims.iter().zip(checked).enumerate()
            {
                if changed["protocol"] != original["protocol"]
                    || changed["weights"] != original["weights"]
                    || changed["claims"][at] != original["claims"][at]
                {
                    assert!(
                        result.is_err() || is_true(&document.protocol, claim),
                        "claim {at} of {changed}"
                    );
                    tally.entry(kind(&claim.evidence)).or_default()
                        [usize::from(result.is_err())] += 1;
                }
            }
        }
    }
    for kind in ["linear", "sets", "search", "run", "run and listing"] {
        assert!(tally[kind].iter().all(|&count| count >= scaled(20)), "{tally:?}");
    }
    for kind in ["quotient", "product"] {
        assert!(tally[kind].iter().all(|&count| count >= 3), "{tally:?}");
    }
}

#[test]
fn no_damage_makes_reading_checking_or_printing_panic() {
    let extremes = [
        json!(0),
        json!(-1),
        json!(i64::MAX),
        json!(i64::MIN),
        json!(u64::MAX),
        json!(1u64 << 40),
        json!([]),
        json!("\u{1b}"),
    ];
    let mut outcomes = [0; 3];
    for (seed, original) in (0..).zip(originals(20)) {
        let rng = &mut seeded(seed);
        for _ in 0..scaled(70) {
            let mut damaged = original.clone();
            for _ in 0..rng.random_range(1..4) {
                let (place, other) = (any_place(rng, &damaged, ""), any_place(rng, &damaged, ""));
                let copy = damaged.pointer(&other).unwrap().clone();
                let value = damaged.pointer_mut(&place).unwrap();
                if value.is_number() || rng.random_bool(0.05) {
                    *value = extremes.choose(rng).unwrap().clone();
                } else if place.rsplit('/').next() == other.rsplit('/').next() {
                    *value = copy;
                }
            }
            let budget = Budget::new(None, 20 << 20).with_work(1_000_000);
            let Ok(document) = read(&damaged.to_string(), &budget) else {
                outcomes[0] += 1;
                continue;
            };
            if let Ok(checked) = verify(&document, &budget) {
                let shown = report::certificate::shown(&document.certificate, &checked);
                assert!(!shown.contains('\u{1b}'), "{shown}");
                outcomes[1 + usize::from(checked.iter().all(Result::is_ok))] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > scaled(100)), "{outcomes:?}");
}
