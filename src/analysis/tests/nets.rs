//! Nets whose rules change the number of agents, held to brute force. Where an input reaches too
//! much for that, the nearest configurations stand in.

use std::collections::BTreeMap;

use super::brute_force::{self, Reachability, inputs_up_to, nearest};
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::certificate;
use crate::protocol::arbitrary::seeds;
use crate::protocol::{
    Assertion, Configuration, Count, Input, Modality, Output, Protocol, print, random,
};

const MOST_AGENTS: Count = 3;
/// Brute force takes an input that reaches fewer configurations.
const SMALL: usize = 80;
/// None of these nets and inputs reaches so many configurations, unless it has no end of them.
const ENDLESS: usize = 1_000;
const METHODS: [Option<MethodKind>; 4] =
    [None, Some(MethodKind::Search), Some(MethodKind::Sets), Some(MethodKind::Linear)];

/// Whatever may not end gets little work, as it often does not in these nets.
pub fn brief() -> Budget {
    let budget = Budget::unlimited();
    budget.until(budget.deadline.with_ceiling(200_000))
}

pub fn findings(protocol: &Protocol, method: Option<MethodKind>) -> Findings {
    let options = Options { up_to: Some(MOST_AGENTS), method, ..Options::default() };
    check(protocol, options, &brief(), &Progress::default())
}

fn reaches_fewer(protocol: &Protocol, start: &Configuration, than: usize) -> bool {
    nearest(protocol, start, than).len() < than
}

/// Whether no other output and no empty population is near. That is all of stability in nets so small.
fn seems_stable(protocol: &Protocol, at: &Configuration, output: Output) -> bool {
    let agrees = |it: &Configuration| protocol.consensus(it) == Some(output);
    agrees(at) && nearest(protocol, at, ENDLESS).iter().all(agrees)
}

/// Whether a configuration refutes `always`, or proves `reachable`.
fn is_goal(protocol: &Protocol, assertion: &Assertion, input: &Input, at: &Configuration) -> bool {
    let is_stable = |output| seems_stable(protocol, at, output);
    brute_force::satisfies(protocol, input, at, &assertion.set, &is_stable)
        == (assertion.modality == Modality::Reachable)
}

/// Whether an input is a witness, if brute force can tell.
fn is_witness(protocol: &Protocol, question: Question, input: &Input) -> Option<bool> {
    let start = protocol.initial(input);
    if reaches_fewer(protocol, &start, SMALL) {
        return Some(brute_force::is_witness(protocol, question, input));
    }
    let id = question.assertion().filter(|_| !question.is_about_fair_runs(protocol))?;
    let near = nearest(protocol, &start, SMALL / 4);
    near.iter().any(|at| is_goal(protocol, protocol.assertion(id), input, at)).then_some(true)
}

/// Whether a run ends as a witness's must, whatever else its input reaches.
fn ends_as_it_should(
    protocol: &Protocol,
    question: Question,
    input: &Input,
    route: &Route,
) -> bool {
    let end = route.run.end(protocol).unwrap();
    if let Some(output) = route.output {
        return seems_stable(protocol, &end, output);
    } else if !question.is_about_fair_runs(protocol) {
        return is_goal(protocol, protocol.assertion(question.assertion().unwrap()), input, &end);
    } else if route.path_failure == Some(PathFailure::Breaks) {
        let condition = protocol.assertions[2].condition.as_ref().unwrap();
        let is_stable = |output| seems_stable(protocol, &end, output);
        return !brute_force::satisfies(protocol, input, &end, condition, &is_stable);
    } else if !reaches_fewer(protocol, &end, SMALL) {
        return reaches_fewer(protocol, &end, 100 * ENDLESS);
    }
    let graph = Reachability::new(protocol, &end);
    let fails = question.assertion().map_or(graph.output().is_none(), |id| {
        let Assertion { modality, set, .. } = protocol.assertion(id);
        let mut inside = graph.ahead.keys().map(|at| graph.satisfies(input, at, set));
        if *modality == Modality::EventuallyAlways {
            !inside.all(|it| it)
        } else {
            !inside.any(|it| it)
        }
    });
    graph.is_bottom(&end) && fails
}

/// Holds an answer to brute force, and returns its kind.
fn judge(protocol: &Protocol, question: Question, answer: &Answer, context: &str) -> &'static str {
    let assert_none_up_to = |agents: Count, is_finite: bool| {
        for input in inputs_up_to(protocol, agents.min(MOST_AGENTS)) {
            assert_ne!(is_witness(protocol, question, &input), Some(true), "{input:?}, {context}");
            let start = protocol.initial(&input);
            assert!(!is_finite || reaches_fewer(protocol, &start, ENDLESS), "{input:?}, {context}");
        }
    };
    match answer {
        Answer::NoWitness(proof) => {
            let is_finite = question.is_about_fair_runs(protocol) || *proof == Proof::Exhausted;
            assert_none_up_to(MOST_AGENTS, is_finite);
            match proof {
                Proof::Linear(proof) if !proof.bound().is_empty() => "linear with weights",
                Proof::Linear(_) => "linear",
                Proof::CountingSets => "sets",
                Proof::Exhausted | Proof::Vacuous => "exhausted",
            }
        }
        Answer::Witness(Evidence { input, routes, smallest, .. }) => {
            assert_ne!(is_witness(protocol, question, input), Some(false), "{context}");
            let mut routes = routes.iter();
            assert!(routes.all(|it| ends_as_it_should(protocol, question, input, it)), "{context}");
            if let Some(fewer) = input.agents().checked_sub(1).filter(|_| *smallest) {
                assert_none_up_to(fewer, false);
            }
            let is_small = reaches_fewer(protocol, &protocol.initial(input), SMALL);
            if is_small { "witness" } else { "witness among very many" }
        }
        Answer::Undecided(Undecided { reason, checked_up_to, endless, .. }) => {
            assert_ne!(*reason, Reason::FailedCheck, "{context}");
            checked_up_to.iter().for_each(|&agents| assert_none_up_to(agents, false));
            let Some(Endless { input, growth }) = endless.as_deref() else { return "unknown" };
            assert!(protocol.inputs.admits(input), "{context}");
            assert_eq!(growth.run.start, protocol.initial(input), "{context}");
            let (from, to) =
                (growth.run.end(protocol).unwrap(), growth.pump.end(protocol).unwrap());
            assert!(from == growth.pump.start && from != to, "{context}");
            assert!(protocol.state_ids().all(|state| from[state] <= to[state]), "{context}");
            "endless"
        }
    }
}

#[test]
fn every_method_agrees_with_brute_force() {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(120) {
        let protocol = random::net(&mut random::seeded(seed));
        let all = METHODS.map(|method| findings(&protocol, method));
        for question in Question::all(&protocol) {
            let mut truths = Vec::new();
            for (method, findings) in METHODS.iter().zip(&all) {
                let (answer, text) =
                    (findings.answer(question).unwrap(), print::protocol(&protocol));
                let context = format!("seed {seed}, {method:?}, {question:?}: {answer:?}\n{text}");
                *tally.entry(judge(&protocol, question, answer, &context)).or_default() += 1;
                truths.extend(answer.holds(&protocol, question));
                assert!(truths.iter().all(|&truth| truth == truths[0]), "{context}");
            }
        }
    }
    assert!(tally.len() == 8 && tally.values().all(|&count| count >= 10), "{tally:?}");
}

#[test]
fn nearly_every_answer_has_a_certificate() {
    let (mut made, mut missed) = (0, Vec::new());
    for seed in seeds(80) {
        let protocol = random::net(&mut random::seeded(1_000_000 + seed));
        let (findings, budget) = (findings(&protocol, None), Budget::unlimited());
        let method = METHODS[seed as usize % METHODS.len()];
        match certificate::make(&protocol, &findings, method, &brief()) {
            Ok(text) => {
                let document = certificate::read(&text, &budget).unwrap();
                assert!(certificate::verify(&document, &budget).unwrap().iter().all(Result::is_ok));
                assert_eq!(certificate::mismatch(&document, &protocol, &budget), Ok(None));
                made += 1;
            }
            Err(certificate::NotMade::NothingDecided) => {}
            Err(cause) => missed.push((seed, cause)),
        }
    }
    assert!(10 * missed.len() <= made, "{made} made, and not {missed:?}");
}
