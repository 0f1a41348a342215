//! `eventually`, `leads to` and `until`, held to a search that follows their definitions.

use super::brute_force::{self, Reachability, inputs_up_to};
use super::tower;
use crate::analysis::evidence::{Goal, Navigator, Symbolic, follow};
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::load::parsed;
use crate::protocol::arbitrary::{scaled, seeds};
use crate::protocol::{AssertionId, Count, Input, Protocol, print, random};
use crate::sets::diagram::Diagrams;
use crate::{certificate, construct};

const MOST_AGENTS: Count = 4;

fn question() -> Question {
    Question::Assertion(AssertionId::new(0))
}

fn fails_after(protocol: &Protocol, input: &Input) -> Option<Count> {
    brute_force::fails_after(protocol, &protocol.assertions[0], input)
}

/// A random protocol with one path form. Every third is not immediate observation.
fn case(seed: u64) -> Protocol {
    let rng = &mut random::seeded(seed);
    let generate = if seed.is_multiple_of(3) { random::general } else { random::protocol };
    let mut protocol = random::with_any_start(rng, |rng| generate(rng, 4));
    protocol.assertions = vec![random::path_assertion(rng, &protocol)];
    protocol
}

fn answer(protocol: &Protocol, method: Option<MethodKind>) -> Answer {
    findings(protocol, method).answer(question()).unwrap().clone()
}

fn findings(protocol: &Protocol, method: Option<MethodKind>) -> Findings {
    let options = Options { up_to: Some(MOST_AGENTS), method, ..Options::default() };
    check(protocol, options, &Budget::unlimited(), &Progress::default())
}

#[test]
fn every_method_agrees_with_the_definitions() {
    let methods = [MethodKind::Search, MethodKind::Sets, MethodKind::Linear];
    let (mut proofs, mut witnesses) = ([0; 3], [0; 3]);
    for seed in 0..240 {
        let protocol = case(seed);
        let fails = |input: &Input| fails_after(&protocol, input).is_some();
        let smallest = inputs_up_to(&protocol, MOST_AGENTS).find(fails).map(|it| it.agents());
        for (at, method) in methods.into_iter().enumerate() {
            let answer = answer(&protocol, Some(method));
            let context =
                format!("seed {seed}, {method:?}: {answer:?}\n{}", print::protocol(&protocol));
            match answer {
                Answer::NoWitness(_) => {
                    assert_eq!(smallest, None, "{context}");
                    proofs[at] += 1;
                }
                Answer::Witness(Evidence {
                    input,
                    routes,
                    shortest,
                    smallest: is_smallest,
                    ..
                }) => {
                    let length = fails_after(&protocol, &input).expect(&context);
                    assert!(!shortest || length == routes[0].run.interactions(), "{context}");
                    let agents = Some(input.agents()).filter(|&agents| agents <= MOST_AGENTS);
                    assert!(!is_smallest || agents == smallest, "{context}");
                    witnesses[at] += 1;
                }
                Answer::Undecided(undecided) => {
                    assert_ne!(undecided.reason, Reason::FailedCheck, "{context}");
                    assert!(method != MethodKind::Search || smallest.is_none(), "{context}");
                }
            }
        }
    }
    assert!(proofs[0] > 3 && proofs[1..].iter().chain(&witnesses).all(|&it| it > 40));
}

#[test]
fn the_sets_find_a_failing_run_from_just_the_starts_that_have_one() {
    let mut runs = 0;
    for protocol in (300..420).map(case) {
        let (budget, assertion) = (Budget::unlimited(), &protocol.assertions[0]);
        let mut space = Space::<Diagrams>::general(&protocol, &budget, &Progress::default());
        space.work_of_a_closure = effort::GENERAL_FIXPOINTS;
        let within = space.around_inputs().unwrap();
        let Ok(failing) = space.witness_starts(assertion, &within) else { continue };
        for input in inputs_up_to(&protocol, MOST_AGENTS) {
            let (start, fails) =
                (protocol.initial(&input), fails_after(&protocol, &input).is_some());
            let context = || format!("from {start:?}\n{}", print::protocol(&protocol));
            assert_eq!(space.contains(&failing, &start), fails, "{}", context());
            if fails && start.agents() == MOST_AGENTS {
                let run = Symbolic::new(&mut space, None).run_to(&start, Goal::Witness(assertion));
                let run = run.unwrap().unwrap_or_else(|| panic!("{}", context()));
                let (run, failure) = follow(&protocol, assertion, &run, &budget).unwrap().unwrap();
                let end = run.end(&protocol).unwrap();
                let is_over = Reachability::new(&protocol, &end).is_bottom(&end);
                assert!(is_over || failure == PathFailure::Breaks, "{}", context());
                runs += 1;
            }
        }
    }
    assert!(runs > 100, "{runs}");
}

#[test]
fn every_answer_has_a_certificate() {
    for seed in 500..560 {
        let protocol = case(seed);
        let found = findings(&protocol, None);
        let method = [None, Some(MethodKind::Sets)][seed as usize % 2];
        let made = certificate::make(&protocol, &found, method, &Budget::unlimited());
        assert!(made.is_ok(), "seed {seed}: {made:?}\n{}", print::protocol(&protocol));
    }
}

#[test]
fn the_normal_form_and_the_printed_file_mean_the_same() {
    let mut compared = 0;
    for protocol in seeds(30).map(|seed| case(600 + seed)) {
        let unclaimed = Protocol { claim: None, ..protocol.clone() };
        assert_eq!(parsed(&print::protocol(&unclaimed)).assertions, protocol.assertions);
        let Ok(normal) = construct::normal_form(&protocol) else { continue };
        for input in inputs_up_to(&protocol, 3) {
            let [one, other] = [&protocol, &normal].map(|it| fails_after(it, &input).is_some());
            assert_eq!(one, other, "{input:?}\n{}", print::protocol(&protocol));
            compared += 1;
        }
    }
    assert!(compared > scaled(75), "{compared}");
}

#[test]
fn failures_beyond_explicit_search_have_replayed_runs() {
    for (assertion, failure) in [
        ("q[n-1] >= 1 leads to q[n] >= 1", Some(29)),
        ("q[n-1] >= 2 leads to stable1", None),
        ("q[n-1] <= 1 until silent or q[n] >= 1", Some(30)),
        ("q[n] <= 1 until silent or q[n] == 1", None),
        ("eventually q[n] == 2 or silent and q[n] == 0", None),
        ("eventually q[n] == 0 and silent or q[n] == 31", Some(30)),
        ("input.x >= n leads to consensus1", None),
    ] {
        let protocol = tower(30, &format!("assert {assertion}"));
        let answer = answer(&protocol, None);
        assert!(answer.is_final(), "{assertion}: {answer:?}");
        assert_eq!(answer.evidence().map(|it| it.input.agents()), failure, "{assertion}");
    }
}

#[test]
fn a_fixpoint_proves_what_does_not_recur_in_a_general_protocol() {
    let protocol = parsed("input x = a\na, a -> b, b\nb -> c\nassert eventually b == 2");
    assert_eq!(answer(&protocol, None), Answer::NoWitness(Proof::CountingSets));
}

#[test]
fn a_fixpoint_that_does_not_end_gives_no_answer() {
    // A run avoids the set only by taking its agents in pairs, which no counting set can tell.
    let protocol = parsed(
        "input x = a\na -> m\nm sees m -> p\nm sees p -> r\np sees r -> d\nr -> d\n\
         assert eventually m + p + r >= 3 or p >= 2 or r >= 2 or m >= 1 and r >= 1 \
         or p == 1 and m + r == 0 or a == 0 and m == 1 and p == 0",
    );
    let by_sets = answer(&protocol, Some(MethodKind::Sets));
    let reason = Reason::Restricted(MethodKind::Sets, Some(Obstacle::PathForm));
    assert_eq!(by_sets.undecided().map(|it| &it.reason), Some(&reason));
    assert_eq!(answer(&protocol, None).evidence().unwrap().input, Input(vec![2]));
}

#[test]
fn a_linear_proof_knows_where_a_run_begins_to_wait() {
    for assertion in [
        "q[n] >= 1 leads to consensus1",
        "q[n] == 0 until q[n] == 1 or silent",
        "eventually q[1] >= 2",
    ] {
        let answer = answer(&tower(3, &format!("assert {assertion}")), Some(MethodKind::Linear));
        assert!(matches!(answer, Answer::NoWitness(Proof::Linear(_))), "{assertion}: {answer:?}");
    }
}

#[test]
fn the_words_of_the_path_forms_stay_names() {
    let file = "leads, to -> until, to\nuntil -> leads\nassert ";
    for (written, meant) in [
        ("always to >= 2 leads", "always to >= 2*leads"),
        ("to >= 2 leads to until >= 1", "to >= 2 leads to until >= 1"),
        ("to >= 2 leads leads to to > 0", "to >= 2*leads leads to to > 0"),
        ("until >= 1 until until >= 2", "until >= 1 until until >= 2"),
        ("until: to > until until leads > 0", "to > until until leads > 0"),
        ("to > leads ~> silent", "to > leads leads to silent"),
    ] {
        let protocol = parsed(&format!("{file}{written}"));
        assert_eq!(print::assertion(&protocol, &protocol.assertions[0]), meant);
    }
}
