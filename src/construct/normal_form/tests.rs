use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::*;
use crate::analysis::{Answer, MethodKind, Options, Verdict, check, checked};
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, RuleIndex};
use crate::load::parsed;
use crate::protocol::Origin;
use crate::protocol::arbitrary::seeds;
use crate::protocol::{Assertion, Input, Modality, Variable, random, random_function};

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
        protocol.claim = None;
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

/// Whether runs from one input can settle on 0, on 1 and on neither, and which assertions hold.
fn behaviour(protocol: &Protocol, input: &Input) -> Result<Vec<bool>, Stop> {
    let (rules, start) = (RuleIndex::new(protocol), protocol.initial(input));
    let mut explored = Explored::new(&rules, [start], &Budget::unlimited())?;
    let nodes: Vec<_> = explored.graph.nodes().collect();
    let (zero, one) = (explored.stable(Output::ZERO)?, explored.stable(Output::ONE)?);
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
            _ => unreachable!("path forms have a test of their own"),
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

#[test]
fn the_verdict_the_smallest_failure_and_the_predicate_are_preserved() {
    let mut verdicts = BTreeSet::new();
    for seed in seeds(70) {
        let (mut protocol, normal) = random_pair(seed);
        let mut normal = parsed(&print::protocol(&normal));
        let facts = |protocol: &Protocol| {
            let findings = checked(protocol);
            let smallest = |answer: &Answer| answer.evidence().map(|found| found.input.agents());
            let sizes: Vec<_> = findings.answers().map(|(_, each)| smallest(each)).collect();
            (findings.verdict(protocol), sizes, findings.computes.predicate().cloned())
        };
        let ((verdict, sizes, computes), after) = (facts(&protocol), facts(&normal));
        assert_eq!((verdict, sizes), (after.0, after.1), "seed {seed}");
        verdicts.insert(verdict.word());
        // Equal predicates can read differently, so each is put to the other protocol as a claim.
        if let Some(computes) = computes {
            (protocol.claim, normal.claim) =
                (after.2.map(|computes| computes.formula), Some(computes.formula));
            assert_eq!(
                [facts(&protocol).0, facts(&normal).0],
                [Verdict::Correct; 2],
                "seed {seed}"
            );
        }
    }
    assert_eq!(verdicts, ["correct", "ill-specified", "incorrect", "well-specified"].into());
}

#[test]
fn any_outputs_and_assertions_about_the_input_keep_their_answers() {
    let mut compared = 0;
    for seed in 0..100 {
        let protocol = random_function::protocol(&mut random::seeded(seed));
        let Ok(normal) = normal_form(&protocol) else { continue };
        let witnesses = |protocol: &Protocol| {
            let options =
                Options { up_to: Some(4), method: Some(MethodKind::Search), ..Options::default() };
            let findings = check(protocol, options, &Budget::unlimited(), &Default::default());
            let input = |answer: &Answer| answer.evidence().map(|found| found.input.clone());
            findings.answers().map(|(_, answer)| input(answer)).collect::<Vec<_>>()
        };
        assert_eq!(witnesses(&protocol), witnesses(&normal), "seed {seed}");
        compared += usize::from(!protocol.is_binary());
    }
    assert!(compared >= 20, "{compared}");
}

#[test]
fn new_states_get_names_that_are_not_taken() {
    let protocol =
        parsed("states q[1], q'[1]\ninput r = q[1]\noutput 1: q[1]\n2 q[1] -> q[1], q'[1]");
    assert_eq!(normal_form(&protocol).unwrap().states[2..], ["q'_2[1]", "r_2", "r_2'"]);
}

#[test]
fn without_outputs_the_leader_has_one_state_and_remainders_count_primed_agents() {
    let normal = normal_form(&parsed("input a\nassert always a % 2 == 0\na sees a -> b")).unwrap();
    assert_eq!(normal.states, ["a", "b", "a'", "r"]);
    assert_eq!(print::assertion(&normal, &normal.assertions[0]), "always (a + a') % 2 == 0");
}

#[test]
fn what_has_no_normal_form_is_refused_by_name() {
    let refusal = |text| normal_form(&parsed(text)).unwrap_err();
    assert_eq!(refusal("input a\n2a -> 2b"), NormalFormError::General("a, a -> b, b".into()));
    let (assertion, set) = ("always initial or b > 0".into(), "initial".into());
    assert_eq!(
        refusal("input a\na -> b\nassert always initial or b > 0"),
        NormalFormError::Assertion { assertion, set }
    );
}
