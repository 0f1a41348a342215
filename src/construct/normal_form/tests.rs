use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::*;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::{Assertion, Input, Modality, Multiset, Variable, random};

/// With an assertion, and with inputs of any origin.
fn random_protocol(rng: &mut ChaCha8Rng) -> Protocol {
    let mut protocol = random::protocol(rng, 4);
    protocol.assertions = vec![random::assertion(rng, &protocol)];
    if rng.random_bool(0.25) {
        let own = |state| Variable { name: protocol.state_name(state).into(), state };
        let variables: Vec<_> = protocol.state_ids().map(own).collect();
        let start = Origin::Start(random::predicate(rng, variables.len(), 2));
        let origin = if rng.random_bool(0.7) { start } else { Origin::StartAny };
        protocol.inputs = Inputs { variables, origin, ..Inputs::default() };
        protocol.predicate = None;
    }
    protocol
}

/// A protocol and its normal form. An assertion that is refused is left out of both.
fn random_pair(seed: u64) -> (Protocol, Protocol) {
    let mut protocol = random_protocol(&mut random::seeded(seed));
    if matches!(normal_form(&protocol), Err(NormalFormError::Assertion { .. })) {
        protocol.assertions.clear();
    }
    let normal = normal_form(&protocol).unwrap();
    (protocol, normal)
}

/// For one input: whether runs can settle on 0, on 1 and on neither, and whether each assertion holds.
fn behaviour(protocol: &Protocol, input: &Input) -> Result<Vec<bool>, Stop> {
    let (rules, start) = (RuleIndex::new(protocol), protocol.initial(input));
    let mut explored = Explored::new(&rules, [start], usize::MAX, &Budget::unlimited())?;
    let nodes: Vec<_> = explored.graph.nodes().collect();
    let (zero, one) = (explored.stable(Output::Zero)?, explored.stable(Output::One)?);
    let bottom = explored.bottom();
    let mut facts = vec![
        nodes.iter().any(|&node| zero[node]),
        nodes.iter().any(|&node| one[node]),
        nodes.iter().any(|&node| bottom[node] && !zero[node] && !one[node]),
    ];
    for Assertion { modality, set, .. } in &protocol.assertions {
        let inside = explored.satisfying(set)?;
        let reaching = explored.satisfying(set).and_then(|set| explored.reaching(set))?;
        facts.push(match modality {
            Modality::Always => nodes.iter().all(|&node| inside[node]),
            Modality::Reachable => nodes.iter().any(|&node| inside[node]),
            Modality::EventuallyAlways => nodes.iter().all(|&node| !bottom[node] || inside[node]),
            Modality::AlwaysEventually => nodes.iter().all(|&node| reaching[node]),
        });
    }
    Ok(facts)
}

#[test]
fn every_small_input_keeps_its_outcomes_and_assertions() {
    for seed in 0..300 {
        let (protocol, normal) = random_pair(seed);
        let variables = protocol.inputs.variables.len() as u32;
        let digits = |code: u64| Input((0..variables).map(|at| code / 5u64.pow(at) % 5).collect());
        for input in (0..5u64.pow(variables)).map(digits).filter(|input| input.agents() <= 4) {
            let admitted = protocol.inputs.admits(&input);
            assert_eq!(normal.inputs.admits(&input), admitted, "seed {seed}, {input:?}");
            if admitted {
                let expected = behaviour(&protocol, &input).unwrap();
                assert_eq!(behaviour(&normal, &input), Ok(expected), "seed {seed}, {input:?}");
            }
        }
    }
}

#[test]
fn every_rule_speaks_of_three_states_and_a_second_pass_changes_nothing() {
    for seed in 0..300 {
        let (_, normal) = random_pair(seed);
        for rule in &normal.rules {
            let Observation { source, observed, destination } = observation(rule).unwrap();
            assert!(observed.is_some_and(|seen| seen != source && seen != destination));
        }
        assert_eq!(normal_form(&normal).as_ref(), Ok(&normal));
    }
}

fn climbing(states: &[&str]) -> Protocol {
    let [first, second] = [0, 1].map(StateId::new);
    Protocol {
        states: states.iter().map(|&name| name.into()).collect(),
        rules: vec![Rule::new(Multiset::of([first, first]), Multiset::of([first, second]))],
        outputs: Some(vec![Output::One; states.len()]),
        ..Protocol::default()
    }
}

#[test]
fn new_states_get_names_that_are_not_taken() {
    let normal = normal_form(&climbing(&["q[1]", "q'[1]", "r"])).unwrap();
    assert_eq!(normal.states[3..], ["q'_2[1]", "r_2", "r_2'"]);
}
