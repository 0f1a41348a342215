//! Rules that a file may lack, written in its own style.

use std::collections::BTreeSet;

use super::fields;
use super::loops::Loops;
use super::survey::{Body, Survey, words};
use crate::protocol::StateId;

/// Two agents that can meet where a failure ends. A rule for any others would leave it as it is.
pub type Meeting = (StateId, StateId);

/// The kinds of rule that may be added.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Missing {
    Observation,
    ObservationWithLoop,
    /// Both agents change.
    TwoWay,
    /// The number of agents changes, as it may in a reaction network.
    Reaction,
}

/// The texts of rules to add, the likeliest first.
pub fn rules<'s>(
    survey: &'s Survey,
    meetings: &'s BTreeSet<Meeting>,
    kind: Missing,
) -> Box<dyn Iterator<Item = String> + 's> {
    match (&survey.protocol.fields, kind) {
        (Some(_), Missing::Observation) => Box::new(over_fields(survey)),
        (Some(_), _) => Box::new(std::iter::empty()),
        (None, Missing::Observation) => Box::new(observations(survey, meetings)),
        (None, Missing::ObservationWithLoop) => Box::new(with_loops(survey, meetings)),
        (None, Missing::TwoWay) => Box::new(two_way(survey, meetings)),
        (None, Missing::Reaction) => Box::new(reactions(survey, meetings)),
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
        let others = survey.protocol.state_ids().filter(move |&it| it != one && it != other);
        unordered_pairs(others).flat_map(move |(first, second)| {
            spelled(survey, [one, other, first, second], |[a, b, c, d]| {
                format!("{a}, {b} -> {c}, {d}")
            })
        })
    })
}

/// Each pair of some states in one order, a state with itself among them.
fn unordered_pairs(
    states: impl Iterator<Item = StateId>,
) -> impl Iterator<Item = (StateId, StateId)> {
    let states: Vec<StateId> = states.collect();
    let count = states.len();
    let positions = (0..count).flat_map(move |one| (one..count).map(move |other| (one, other)));
    positions.map(move |(one, other)| (states[one], states[other]))
}

/// Reactions in which one agent or two vanish, one splits in two, or two merge.
fn reactions<'s>(
    survey: &'s Survey,
    meetings: &'s BTreeSet<Meeting>,
) -> impl Iterator<Item = String> + 's {
    let protocol = survey.protocol;
    let nobody = if protocol.states.iter().any(|name| name == "0") { "∅" } else { "0" };
    let of_one = protocol.state_ids().flat_map(move |one| {
        let splitting = unordered_pairs(protocol.state_ids()).flat_map(move |(first, second)| {
            spelled(survey, [one, first, second], |[a, b, c]| {
                if b == c { format!("{a} -> 2 {b}") } else { format!("{a} -> {b} + {c}") }
            })
        });
        spelled(survey, [one], |[a]| format!("{a} -> {nobody}")).into_iter().chain(splitting)
    });
    let of_two =
        meetings.iter().filter(|(one, other)| one <= other).flat_map(move |&(one, other)| {
            let merging = protocol.state_ids().flat_map(move |to| {
                spelled(survey, [one, other, to], |[a, b, c]| format!("{a} + {b} -> {c}"))
            });
            let vanishing =
                spelled(survey, [one, other], |[a, b]| format!("{a} + {b} -> {nobody}"));
            vanishing.into_iter().chain(merging)
        });
    of_two.chain(of_one)
}

/// Observations with a loop, among the families of states that meet.
fn with_loops<'s>(
    survey: &'s Survey,
    meetings: &BTreeSet<Meeting>,
) -> impl Iterator<Item = String> + use<'s> {
    let Loops { varying: loops, fixed } = Loops::of(survey);
    let protocol = survey.protocol;
    let family_of = |state| family(protocol.state_name(state));
    let families: BTreeSet<_> = protocol.state_ids().map(family_of).collect();
    let meetings: BTreeSet<_> =
        meetings.iter().map(|it| (family_of(it.0), family_of(it.1))).collect();
    // Any other word is a variable over all states.
    let may_be = move |written: &str, other: &str| {
        family(written) == other || !families.contains(family(written))
    };
    loops.into_iter().flat_map(move |(clauses, varying)| {
        let all: Vec<&String> = varying.iter().chain(&fixed).collect();
        let mut rules = Vec::new();
        for (source, observed) in all.iter().flat_map(|a| all.iter().map(move |b| (*a, *b))) {
            // A loop over `q[i-1]` is one over `q[i]` with other bounds.
            let is_shifted = varying.contains(source) && source.contains(['+', '-']);
            let may_meet = meetings.iter().any(|it| may_be(source, it.0) && may_be(observed, it.1));
            let uses_loop = varying.contains(source) || varying.contains(observed);
            if may_meet && uses_loop && !is_shifted {
                let destinations = all.iter().filter(|&&to| to != source);
                rules.extend(destinations.map(|to| {
                    format!("{} {clauses}", observation(survey, [source, observed, to]))
                }));
            }
        }
        rules
    })
}

/// A state's name without its indices.
fn family(state: &str) -> &str {
    state.split('[').next().unwrap_or(state).trim_matches('"')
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
