use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use crate::load::parsed;
use crate::protocol::{Multiset, Origin, Protocol, Rule, StateId, Variable, lower, print, random};

/// Pieces of names that mean something to the language or to another format.
const PIECES: &[&str] = &[
    "a", "q", "7", "007", "for", "sees", "if", "in", "not", "true", "and", "sum", "pre", "any",
    "always", "next", "until", "silent", "stable1", "start", "[1]", "[1,-2]", "[01]", "[", "]",
    " ", ",", ";", ":", "#", "//", "->", "\"", "“", "\\", "\\u{41}", "\n", "\r", "\x1b",
    "\u{202e}", "é", "ﬁ", "’", "'", "_{1}", "$", "<", "&amp;", "%", "=", "(", "C[", "@",
];

/// A protocol that uses every part of the model, with awkward names.
pub fn awkward_protocol(seed: u64) -> Protocol {
    let rng = &mut random::seeded(seed);
    let mut protocol = random::protocol(rng, 6);
    protocol.title = name(rng);
    protocol.states = distinct_names(rng, protocol.states.len());
    let variable_names = distinct_names(rng, protocol.inputs.variables.len());
    protocol
        .inputs
        .variables
        .iter_mut()
        .zip(variable_names)
        .for_each(|(variable, own)| variable.name = own);
    let agents = rng.random_range(1..5);
    let mut side = || Multiset::of((0..agents).map(|_| StateId::new(rng.random_range(0..2))));
    protocol.rules.push(Rule::new(side(), side()));
    protocol.rules.iter_mut().for_each(|rule| rule.name = rng.random_bool(0.5).then(|| name(rng)));
    for _ in 0..rng.random_range(0..3) {
        let mut assertion = random::assertion(rng, &protocol);
        assertion.name = rng.random_bool(0.5).then(|| name(rng));
        protocol.assertions.push(assertion);
    }
    if protocol.states.len() >= 3 && rng.random_bool(0.3) {
        let own = |state| Variable { name: protocol.state_name(state).into(), state };
        protocol.inputs.variables = protocol.state_ids().map(own).collect();
        protocol.inputs.leaders = Multiset::default();
        protocol.inputs.origin = Origin::StartAny;
    }
    protocol
}

fn name(rng: &mut ChaCha8Rng) -> String {
    (0..rng.random_range(0..4)).map(|_| *PIECES.choose(rng).unwrap()).collect()
}

fn distinct_names(rng: &mut ChaCha8Rng, count: usize) -> Vec<String> {
    let mut seen = std::collections::BTreeSet::new();
    std::iter::repeat_with(|| name(rng))
        .filter(|name| seen.insert(name.clone()))
        .take(count)
        .collect()
}

#[test]
fn a_printed_protocol_reads_back_equal() {
    for seed in 0..3000 {
        let protocol = awkward_protocol(seed);
        let text = print::protocol(&protocol);
        let mut read = parsed(&text);
        read.rules.iter_mut().for_each(|rule| rule.line = None);
        assert_eq!(read, protocol, "{text}");
        assert!(!text.replace('\n', "").contains(crate::diagnostic::is_unprintable));
    }
}

#[test]
fn names_are_quoted_only_when_they_must_be() {
    for bare in ["a", "q[3]", "c[0,-1]", "32", "é'", "start"] {
        assert_eq!(print::name(bare), bare);
    }
    assert_eq!(print::name("2a"), r#""2a""#);
    assert_eq!(print::name("a\"\\\x1b"), r#""a\"\\\u{1b}""#);
}

#[test]
fn long_lists_go_on_over_lines() {
    let protocol = parsed("input q[1..500]");
    let text = print::protocol(&protocol);
    assert!(text.lines().all(|line| line.len() <= 100));
    assert_eq!(parsed(&text), protocol);
}

#[test]
fn a_printed_formula_reads_back_beside_parameters_of_the_same_names() {
    for seed in 0..1000 {
        let mut protocol = awkward_protocol(seed);
        let variables = protocol.inputs.variables.iter().map(|variable| &variable.name);
        let names = protocol.states.iter().chain(variables);
        protocol.parameters = names.map(|name| (name.clone(), 5)).collect();
        if let Some(claim) = protocol.predicate() {
            let text = print::predicate(&protocol, claim);
            assert_eq!(lower::predicate(&protocol, &text).as_ref(), Ok(claim), "{text}");
        }
        for assertion in &protocol.assertions {
            let text = print::assertion(&protocol, assertion);
            let read = lower::assertion(&protocol, &text).map(|read| read.set);
            assert_eq!(read.as_ref(), Ok(&assertion.set), "{text}");
        }
    }
}

#[test]
fn a_parameter_forces_quotes_only_where_it_is_still_defined() {
    let protocol = parsed("param n = 2\ninput n\noutput 1: n\npredicate \"n\" >= 2");
    assert_eq!(print::predicate(&protocol, protocol.predicate().unwrap()), "\"n\" >= 2");
    assert_eq!(print::count_name(&protocol, "n"), "\"n\"");
    assert!(print::protocol(&protocol).contains("predicate n >= 2"));
}

#[test]
fn a_set_is_spelled_unlike_every_state() {
    let protocol = parsed("silent -> SILENT\nSILENT -> Silent\nassert reachable siLENT");
    assert_eq!(parsed(&print::protocol(&protocol)).assertions, protocol.assertions);
}

#[test]
fn a_rule_called_input_reads_back_without_a_warning() {
    let text = print::protocol(&parsed("\"input\": a -> b"));
    assert_eq!(crate::load::tests::messages(&text), [""; 0]);
}
