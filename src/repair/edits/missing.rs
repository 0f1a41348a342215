//! Rules that a file may lack, written in its own style.

use std::collections::{BTreeMap, BTreeSet};

use super::fields;
use super::survey::{Body, Survey, words};
use crate::protocol::StateId;
use crate::syntax::tree::IndexRange;

/// Two agents that can meet where a failure ends. A rule for any others would leave it as it is.
pub type Meeting = (StateId, StateId);

/// The texts of rules to add, the likeliest first. In those that are `general`, both agents change.
pub fn rules<'s>(
    survey: &'s Survey,
    meetings: &'s BTreeSet<Meeting>,
    general: bool,
) -> Box<dyn Iterator<Item = String> + 's> {
    match (&survey.protocol.fields, general) {
        (Some(_), true) => Box::new(std::iter::empty()),
        (Some(_), false) => Box::new(over_fields(survey)),
        (None, true) => Box::new(two_way(survey, meetings)),
        (None, false) => Box::new(observations(survey, meetings).chain(with_loops(survey))),
    }
}

/// A rule over some states, once with parameters in their indices and once with numbers.
fn spelled<const N: usize>(
    survey: &Survey,
    states: [StateId; N],
    rule: impl Fn([String; N]) -> String,
) -> Vec<String> {
    let names = states.map(|state| survey.protocol.state_name(state));
    let mut texts =
        vec![rule(names.map(|it| survey.parametric(it))), rule(names.map(|it| survey.literal(it)))];
    texts.dedup();
    texts
}

fn observation(survey: &Survey, [source, observed, destination]: [&str; 3]) -> String {
    let uses_sees =
        |statement: &super::survey::Statement| words(statement.text).any(|word| word == "sees");
    let has_rules = survey.statements.iter().any(|it| matches!(it.body, Body::Rule(_)));
    if !has_rules || survey.statements.iter().take(100).any(uses_sees) {
        format!("{source} sees {observed} -> {destination}")
    } else {
        format!("{source}, {observed} -> {destination}, {observed}")
    }
}

fn observations<'s>(
    survey: &'s Survey,
    meetings: &'s BTreeSet<Meeting>,
) -> impl Iterator<Item = String> + 's {
    let protocol = survey.protocol;
    let has_moves = protocol.rules.iter().any(|rule| rule.left.agents() == 1);
    let movers: BTreeSet<StateId> =
        meetings.iter().map(|meeting| meeting.0).filter(|_| has_moves).collect();
    let seeing = meetings.iter().flat_map(move |&(source, observed)| {
        let destinations = protocol.state_ids().filter(move |&state| state != source);
        destinations.flat_map(move |to| {
            spelled(survey, [source, observed, to], |[a, b, c]| observation(survey, [&a, &b, &c]))
        })
    });
    let moving = movers.into_iter().flat_map(move |source| {
        let destinations = protocol.state_ids().filter(move |&state| state != source);
        destinations
            .flat_map(move |to| spelled(survey, [source, to], |[a, b]| format!("{a} -> {b}")))
    });
    seeing.chain(moving)
}

fn two_way<'s>(
    survey: &'s Survey,
    meetings: &'s BTreeSet<Meeting>,
) -> impl Iterator<Item = String> + 's {
    meetings.iter().filter(|(one, other)| one <= other).flat_map(move |&(one, other)| {
        let others =
            move || survey.protocol.state_ids().filter(move |&it| it != one && it != other);
        let pairs = others().flat_map(move |first| {
            others().filter(move |&it| it >= first).map(move |it| [first, it])
        });
        pairs.flat_map(move |[first, second]| {
            spelled(survey, [one, other, first, second], |[a, b, c, d]| {
                format!("{a}, {b} -> {c}, {d}")
            })
        })
    })
}

/// Observations with a loop: one that some rule has, or one over the range of some states.
fn with_loops<'s>(survey: &'s Survey) -> impl Iterator<Item = String> + 's {
    let (loops, fixed) = loops(survey);
    loops.into_iter().flat_map(move |(clauses, varying)| {
        let all: Vec<&String> = varying.iter().chain(&fixed).collect();
        let mut rules = Vec::new();
        for (source, observed) in all.iter().flat_map(|a| all.iter().map(move |b| (*a, *b))) {
            // A loop over `q[i-1]` is one over `q[i]` with other bounds.
            let is_shifted = varying.contains(source) && source.contains(['+', '-']);
            if !is_shifted && (varying.contains(source) || varying.contains(observed)) {
                let destinations = all.iter().filter(|&&to| to != source);
                rules.extend(destinations.map(|to| {
                    format!("{} {clauses}", observation(survey, [source, observed, to]))
                }));
            }
        }
        rules
    })
}

/// Each loop with the states that vary in it, and some states that vary in none.
fn loops(survey: &Survey) -> (BTreeMap<String, BTreeSet<String>>, BTreeSet<String>) {
    /// Each further state multiplies the rules of a loop.
    const MOST_STATES: usize = 8;
    let mut loops: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let spellings = survey.spellings();
    let mut fixed: BTreeSet<String> =
        spellings.iter().filter(|it| it.1.is_empty()).map(|it| it.0.into()).collect();
    for statement in &survey.statements {
        let Body::Rule(rule) = &statement.body else { continue };
        let Some(start) = rule.at.rfind(" for ").filter(|_| !rule.at.contains('\n')) else {
            continue;
        };
        let states = rule.item.left.iter().chain(&rule.item.right).map(|agents| agents.state.at);
        let varying = states.filter(|state| !fixed.contains(*state)).map(String::from);
        loops.entry(rule.at[start + 1..].into()).or_default().extend(varying);
    }
    let is_taken = |name: &&str| {
        survey
            .parameters()
            .chain(survey.protocol.states.iter().map(String::as_str))
            .any(|it| it == *name)
    };
    let index = ["i", "j", "k", "index"].into_iter().find(|name| !is_taken(name)).unwrap_or("i");
    for name in survey.declared.iter().map(|each| &each.item) {
        let [IndexRange { first, last: Some(last), step: None }] = &name.indices[..] else {
            continue;
        };
        let (word, first, last) = (&name.word, first.at, last.at);
        fixed.extend([format!("{word}[{first}]"), format!("{word}[{last}]")]);
        let second =
            first.parse::<i64>().map_or_else(|_| format!("{first}+1"), |it| (it + 1).to_string());
        let last_but_one =
            last.parse::<i64>().map_or_else(|_| format!("{last}-1"), |it| (it - 1).to_string());
        for (from, to) in
            [first, &second].into_iter().flat_map(|from| [(from, last), (from, &last_but_one)])
        {
            let offsets = [Some(""), (to != last).then_some("+1"), (from != first).then_some("-1")];
            let varying =
                offsets.into_iter().flatten().map(|offset| format!("{word}[{index}{offset}]"));
            loops.entry(format!("for {index} in {from}..{to}")).or_default().extend(varying);
        }
    }
    loops.entry(format!("for {index} in states")).or_default().insert(index.into());
    let few = |states: BTreeSet<String>| states.into_iter().take(MOST_STATES).collect();
    (loops.into_iter().map(|(clauses, varying)| (clauses, few(varying))).collect(), few(fixed))
}

/// Observations with one assignment, and with up to two tests.
fn over_fields(survey: &Survey) -> impl Iterator<Item = String> + use<> {
    let tests = fields::tests(survey.protocol, &["u", "v"]);
    let assignments = fields::assignments(survey.protocol, &["u"], &["u", "v"]);
    let mut guards = vec![String::new()];
    guards.extend(tests.iter().map(|test| format!(" if {test}")));
    let count = tests.len();
    let pairs = (0..count).flat_map(move |one| (one + 1..count).map(move |other| (one, other)));
    let pairs = pairs.map(move |(one, other)| format!(" if {} and {}", tests[one], tests[other]));
    guards.into_iter().chain(pairs).flat_map(move |guard| {
        assignments.iter().map(|it| format!("u sees v{guard} -> {it}")).collect::<Vec<_>>()
    })
}
