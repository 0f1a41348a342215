//! The check accepts true evidence and nothing else, whether it lists an ending or takes sets.

use super::*;
use crate::analysis::checked;
use crate::analysis::evidence::explicit::region;
use crate::analysis::evidence::navigator::Goal;
use crate::explicit::{Explored, RuleIndex};
use crate::load::parsed;
use crate::protocol::{AssertionId, Input, Output, RuleId, Run, Step, random};

fn first_assertion() -> Question {
    Question::Assertion(AssertionId::new(0))
}

/// Whether the evidence is accepted. Listing and sets must agree on that.
#[track_caller]
fn is_accepted(protocol: &Protocol, question: Question, evidence: &Evidence) -> bool {
    let budget = &Budget::unlimited();
    let [listed, by_sets] = [usize::MAX, 0]
        .map(|most_listed| Replay { protocol, budget, most_listed }.evidence(question, evidence));
    assert_eq!(listed, by_sets, "{evidence:?}");
    listed.is_ok()
}

/// The claim that a run, with no cycle after it, ends in some way.
fn evidence(
    protocol: &Protocol,
    input: &Input,
    run: Run,
    failure: Option<Failure>,
    output: Option<Output>,
) -> Evidence {
    let cycle = Run::new(run.end(protocol).unwrap());
    let routes = vec![Route { run, output, cycle, sealed_after: None, path_failure: None }];
    Evidence { input: input.clone(), failure, routes, shortest: false, smallest: false }
}

/// Whether the start of so many agents is accepted as a whole run that ends in some way.
fn start_is_accepted(
    text: &str,
    agents: u64,
    failure: Option<Failure>,
    on: Option<Output>,
) -> bool {
    let (protocol, input) = (parsed(text), Input(vec![agents]));
    let question = if failure.is_some() { Question::Outputs } else { first_assertion() };
    let run = Run::new(protocol.initial(&input));
    is_accepted(&protocol, question, &evidence(&protocol, &input, run, failure, on))
}

/// Three agents or more end up in `c`. Two stay in `a` and `b`.
const THREE: &str = "input x = a\noutput 1: c\na sees a -> b\nb sees b -> c\na sees c -> c\n\
                     b sees c -> c\n";

#[test]
fn a_consensus_counts_only_if_it_is_stable() {
    let claims_always = format!("{THREE}predicate true");
    let wrong = |agents| {
        start_is_accepted(&claims_always, agents, Some(Failure::WrongOutput), Some(Output::ZERO))
    };
    assert_eq!([2, 3].map(wrong), [true, false]);
}

#[test]
fn the_stability_of_a_huge_population_is_checked_without_listing_it() {
    let text = "input x = a\nleaders l\noutput 1: c\npredicate true\na sees l -> b\nb -> a\n";
    for (rule, is_stable) in [("l sees l -> c", true), ("l sees b -> c", false)] {
        let (protocol, input) = (parsed(&format!("{text}{rule}")), Input(vec![1_000_000_000]));
        let run = Run::new(protocol.initial(&input));
        let claim =
            evidence(&protocol, &input, run, Some(Failure::WrongOutput), Some(Output::ZERO));
        let confirmed = confirm(&protocol, Question::Outputs, &claim, &Budget::unlimited());
        assert_eq!(confirmed.is_ok(), is_stable, "{rule}");
    }
}

#[test]
fn disagreement_counts_only_in_a_bottom_component() {
    let text = "input x = a\nleaders l\noutput 1: l, c\na sees l -> b\nb -> a\n";
    let diverges = |text: &str| start_is_accepted(text, 3, Some(Failure::NoConsensus), None);
    assert!(diverges(text));
    assert!(!diverges(&format!("{text}b -> c")));
}

#[test]
fn the_stable_sets_and_initial_are_decided() {
    for (assertion, agents, is_witness) in [
        ("reachable stable0", 2, true),
        ("reachable stable0", 3, false),
        ("always stable0", 2, false),
        ("always stable0", 3, true),
        ("always initial", 3, false),
        ("reachable not initial", 3, false),
        ("reachable initial", 3, true),
        ("eventually always c >= 1", 3, false),
        ("always eventually c >= 1", 3, false),
    ] {
        let accepted = start_is_accepted(&format!("{THREE}assert {assertion}"), agents, None, None);
        assert_eq!(accepted, is_witness, "{assertion} with {agents}");
    }
}

#[test]
fn a_path_form_is_refuted_only_by_a_run_that_waits_in_vain() {
    let (waits, breaks) = (|since| Some(PathFailure::Waits { since }), Some(PathFailure::Breaks));
    for (assertion, steps, failure, is_witness) in [
        ("eventually d >= 1", &[(0, 3), (1, 3)][..], waits(0), true),
        ("eventually d >= 1", &[(0, 3), (1, 3)], None, false),
        ("eventually d >= 1", &[(0, 3), (1, 2)], waits(0), false),
        ("eventually b == 2", &[(0, 1), (1, 1), (0, 1), (1, 1), (0, 1), (1, 1)], waits(0), true),
        // The set is passed in the middle of a step.
        ("eventually b == 2 and c == 0", &[(0, 3), (1, 3)], waits(0), false),
        ("eventually stable1", &[(0, 3), (1, 3)], waits(0), false),
        ("b == 2 leads to b == 3", &[(0, 3), (1, 3)], waits(4), true),
        ("b == 2 leads to b == 3", &[(0, 3), (1, 3)], waits(2), false),
        ("a == 1 leads to b == 3", &[(0, 3), (1, 3)], waits(2), false),
        ("b <= 1 until c >= 1", &[(0, 2)], breaks, true),
        ("b <= 1 until c >= 1", &[(0, 1)], breaks, false),
        ("b <= 1 until b == 2", &[(0, 2)], breaks, false),
        ("b <= 1 until c >= 1", &[(0, 1), (1, 1), (0, 2)], breaks, false),
    ] {
        let text = "states a, b, c, d\ninput x = a\noutput 1: c\na -> b\nb -> c\nassert ";
        let (protocol, input) = (parsed(&format!("{text}{assertion}")), Input(vec![3]));
        let mut run = Run::new(protocol.initial(&input));
        steps.iter().for_each(|&(rule, times)| run.push(RuleId::new(rule), times));
        let mut evidence = evidence(&protocol, &input, run, None, None);
        evidence.routes[0].path_failure = failure;
        let accepted = is_accepted(&protocol, first_assertion(), &evidence);
        assert_eq!(accepted, is_witness, "{assertion} by {steps:?}");
    }
}

#[test]
fn runs_that_were_tampered_with_are_refused() {
    let protocol = parsed(
        "input x = a\noutput 1: b\npredicate true\na, a -> a, b\nb, a -> b, b\nb, b -> b, a",
    );
    let evidence = checked(&protocol).evidence(Question::Outputs).unwrap().clone();
    assert!(is_accepted(&protocol, Question::Outputs, &evidence));
    let faults: [fn(&mut Evidence); 7] = [
        |evidence| evidence.input.0[0] += 1,
        |evidence| evidence.routes[0].run.steps[0].times += 1,
        |evidence| evidence.routes[0].run.steps.clear(),
        |evidence| evidence.routes.clear(),
        |evidence| evidence.failure = Some(Failure::WrongOutput),
        |evidence| evidence.failure = None,
        |evidence| evidence.routes[0].cycle.steps.push(Step { rule: RuleId::new(1), times: 1 }),
    ];
    for fault in faults {
        let mut forged = evidence.clone();
        fault(&mut forged);
        assert!(!is_accepted(&protocol, Question::Outputs, &forged), "{forged:?}");
    }
}

/// A run to each configuration is offered as each kind of ending.
#[test]
fn every_ending_of_random_protocols_is_judged_as_the_search_does() {
    let budget = Budget::unlimited();
    let mut judged = [0, 0];
    for seed in 0..120 {
        let mut rng = random::seeded(seed);
        let generate = if seed % 3 == 0 { random::general } else { random::protocol };
        let mut protocol = generate(&mut rng, 4);
        protocol.assertions = vec![random::assertion(&mut rng, &protocol)];
        let input = Input(vec![2; protocol.inputs.variables.len()]);
        let (rules, assertion) = (RuleIndex::new(&protocol), &protocol.assertions[0]);
        let mut explored = Explored::new(&rules, [protocol.initial(&input)], &budget).unwrap();
        let bottom = explored.bottom();
        let outside = region(&mut explored, Goal::Outside(&assertion.set)).unwrap();
        let mut witnessing = region(&mut explored, Goal::Witness(assertion)).unwrap();
        if assertion.modality == Modality::EventuallyAlways {
            // Without a cycle, the end itself has to show the fault.
            witnessing = witnessing.and(&outside);
        }
        let stable = [Output::ZERO, Output::ONE].map(|output| explored.stable(output).unwrap());
        for node in explored.graph.nodes().take(12) {
            let (start, meter) = (explored.graph.starts()[0], &mut budget.meter());
            let run = explored.graph.shortest_run(start, |it| it == node, meter).unwrap().unwrap();
            let end = explored.graph.configuration(node);
            for most_listed in [usize::MAX, 0] {
                let mut ending = RunEnd::new(&protocol, end.clone(), most_listed, &budget);
                assert_eq!(ending.is_in_bottom_component(), Ok(bottom[node]), "seed {seed}");
                for output in [Output::ZERO, Output::ONE] {
                    let expected = Ok(stable[output.index()][node]);
                    assert_eq!(ending.is_stable(output), expected, "seed {seed}");
                }
            }
            let offered = evidence(&protocol, &input, run, None, None);
            let expected = witnessing[node] && protocol.inputs.admits(&input);
            assert_eq!(
                is_accepted(&protocol, first_assertion(), &offered),
                expected,
                "seed {seed}"
            );
            judged[usize::from(expected)] += 1;
        }
    }
    assert!(judged.iter().all(|&count| count >= 100), "{judged:?}");
}
