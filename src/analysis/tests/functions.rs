//! Many outputs, claims by cases, `input.x`, `min`, `max` and `abs`: every method held to brute
//! force on random protocols.

use std::collections::BTreeMap;

use super::brute_force::{self, inputs_up_to};
use super::properties::{
    UP_TO, assert_first_witness, by_each_strategy, by_one_method, tests_of_steps,
};
use crate::analysis::method::Method;
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::load::parsed;
use crate::protocol::arbitrary::seeds;
use crate::protocol::{
    AssertionId, Configuration, Input, Protocol, print, random, random_function,
};
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;

/// Runs a test on so many random protocols, and shows the one that fails. `test` names what it has
/// met, and each of `expected` must be among that three times or more.
fn on_random_protocols(cases: u32, expected: &[&str], test: fn(&Protocol) -> Vec<String>) {
    let mut met = BTreeMap::<String, usize>::new();
    for seed in seeds(cases) {
        let protocol = random_function::protocol(&mut random::seeded(seed));
        let outcome = std::panic::catch_unwind(|| test(&protocol));
        let kinds =
            outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", print::protocol(&protocol)));
        kinds.into_iter().for_each(|kind| *met.entry(kind).or_default() += 1);
    }
    assert!(expected.iter().all(|&kind| met.get(kind) >= Some(&3)), "{met:?}");
}

fn is_path_form(protocol: &Protocol, question: Question) -> bool {
    question.assertion().is_some_and(|id| protocol.assertion(id).modality.is_path_form())
}

/// What kind of question has got what kind of answer.
fn kind(protocol: &Protocol, question: Question, findings: &Findings) -> String {
    let subject = match (question, &protocol.claim) {
        _ if is_path_form(protocol, question) => "path",
        (Question::Assertion(id), _) if protocol.assertion(id).mentions_input() => "input",
        (Question::Assertion(_), _) => "counts",
        (Question::Outputs, None) => "unclaimed",
        (Question::Outputs, Some(claim)) if claim.has_otherwise() => "total",
        (Question::Outputs, Some(_)) => "partial",
    };
    match findings.answer(question).unwrap() {
        Answer::NoWitness(_) => format!("{subject} proved"),
        Answer::Witness(_) => format!("{subject} witnessed"),
        Answer::Undecided(_) => format!("{subject} open"),
    }
}

const DECIDED: [&str; 10] = [
    "input proved",
    "input witnessed",
    "counts proved",
    "counts witnessed",
    "unclaimed proved",
    "unclaimed witnessed",
    "total proved",
    "total witnessed",
    "partial proved",
    "partial witnessed",
];

#[track_caller]
fn assert_computes(protocol: &Protocol, findings: &Findings) {
    let Some(computed) = findings.computes.predicate() else {
        return assert_ne!(findings.holds(protocol, Question::Outputs), Some(true), "no cases");
    };
    for input in inputs_up_to(protocol, UP_TO) {
        let said = brute_force::claimed(&computed.formula, &input);
        assert!(said.is_some() && said == brute_force::output(protocol, &input), "{input:?}");
    }
}

#[test]
fn counting_sets_and_their_steps_give_the_answers_of_brute_force() {
    on_random_protocols(250, &DECIDED, |protocol| {
        // The fixpoints of a path form need not end, so those have a test of their own.
        let assertions = protocol.assertions.iter().filter(|it| !it.modality.is_path_form());
        let protocol = &Protocol { assertions: assertions.cloned().collect(), ..protocol.clone() };
        let methods = Methods::new(protocol);
        let questions: Vec<_> = methods.questions_for(Method::CountingSets).collect();
        let tests = if questions.is_empty() { Vec::new() } else { tests_of_steps(protocol, false) };
        let each = questions.into_iter().map(|question| {
            let all = by_each_strategy::<Diagrams>(protocol, question);
            assert!(!all[0].is_open(question) && all.iter().all(|findings| *findings == all[0]));
            assert_first_witness(protocol, question, &all[0]);
            assert_computes(protocol, &all[0]);
            let by_conf = by_each_strategy::<Conf>(protocol, question).remove(0);
            assert_eq!(by_conf.answer(question), all[0].answer(question));
            let mut own = tests.iter().filter(|(obligation, _)| obligation.question() == question);
            assert_eq!(Some(own.all(|(_, passed)| *passed)), all[0].holds(protocol, question));
            kind(protocol, question, &all[0])
        });
        each.collect()
    });
}

#[test]
fn the_search_gives_the_answers_of_brute_force() {
    let expected = ["input witnessed", "input open", "partial witnessed", "partial open"];
    on_random_protocols(150, &expected, |protocol| {
        let findings = by_one_method(protocol, MethodKind::Search);
        Question::all(protocol).for_each(|it| assert_first_witness(protocol, it, &findings));
        assert_computes(protocol, &findings);
        Question::all(protocol).map(|question| kind(protocol, question, &findings)).collect()
    });
}

#[test]
fn linear_proofs_never_contradict_brute_force() {
    on_random_protocols(80, &DECIDED, |protocol| never_contradicts(protocol, MethodKind::Linear));
}

#[test]
fn counting_sets_for_path_forms_never_contradict_brute_force() {
    on_random_protocols(150, &["path proved", "path witnessed"], |protocol| {
        let assertions = protocol.assertions.iter().filter(|it| it.modality.is_path_form());
        let assertions = assertions.filter(|it| it.mentions_input()).cloned().collect();
        never_contradicts(&Protocol { assertions, ..protocol.clone() }, MethodKind::Sets)
    });
}

fn never_contradicts(protocol: &Protocol, method: MethodKind) -> Vec<String> {
    let findings = by_one_method(protocol, method);
    for (question, answer) in findings.answers() {
        let is_witness = |input: &Input| brute_force::is_witness(protocol, question, input);
        let fewest = inputs_up_to(protocol, UP_TO).find(is_witness).map(|it| it.agents());
        match answer {
            Answer::NoWitness(_) => assert_eq!(fewest, None),
            Answer::Witness(Evidence { input, smallest, .. }) => {
                assert!(input.agents() > UP_TO || is_witness(input));
                assert!(!smallest || fewest.is_none_or(|it| it == input.agents()));
            }
            Answer::Undecided(it) => assert_ne!(it.reason, Reason::FailedCheck),
        }
    }
    assert_computes(protocol, &findings);
    Question::all(protocol).map(|question| kind(protocol, question, &findings)).collect()
}

/// The oracle keeps its graph from one input to the next, and inputs may share their start.
#[test]
fn the_fate_of_each_input_is_that_of_brute_force() {
    on_random_protocols(150, &["three outputs", "shared start"], |protocol| {
        let (budget, progress) = (Budget::unlimited(), Progress::default());
        let mut oracle = FateOracle::<Diagrams>::new(Methods::new(protocol), &budget, &progress);
        let (mut met, mut earlier) = (Vec::new(), BTreeMap::new());
        for input in inputs_up_to(protocol, 4) {
            let start = protocol.initial(&input);
            let answers = oracle.answers(&start, Some(&input)).unwrap().unwrap();
            for (id, assertion) in protocol.assertions_by_id() {
                let is_witness = brute_force::is_witness(protocol, Question::Assertion(id), &input);
                assert_eq!(answers.reaches_witness[&id], is_witness, "{input:?}");
                let without_input = oracle.answers(&start, None).unwrap().unwrap().reaches_witness;
                assert_eq!(without_input.contains_key(&id), !assertion.mentions_input());
            }
            let same_start = earlier.insert(start, answers.reaches_witness.clone());
            let differs = same_start.is_some_and(|other| other != answers.reaches_witness);
            met.extend(differs.then(|| "shared start".into()));
        }
        let one_of_each = Configuration(vec![1; protocol.states.len()]);
        for start in earlier.into_keys().chain([one_of_each]) {
            let fate = oracle.answers(&start, None).unwrap().unwrap().fate.unwrap();
            let graph = brute_force::Reachability::new(protocol, &start);
            let settles = |&it: &_| graph.ahead.keys().any(|at| graph.is_stable(at, it));
            assert!(protocol.output_ids().filter(settles).eq(fate.can_settle.iter().copied()));
            assert_eq!(fate.certain(), graph.output());
            met.extend((fate.can_settle.len() > 2).then(|| "three outputs".into()));
        }
        met
    });
}

#[test]
fn failures_beyond_a_whole_search_have_replayed_runs() {
    let witness = |protocol: &Protocol, method| {
        let options = Options { method: Some(method), ..Options::default() };
        let findings = check(protocol, options, &Budget::unlimited(), &Progress::default());
        findings.evidence(Question::Assertion(AssertionId::new(0))).unwrap().input.0.clone()
    };
    let tall = parsed(
        "input x = q[1]\nq[i] sees q[i] -> q[i+1] for i in 1..29\n\
         assert always (input.x != 30 implies q[30] == 0)",
    );
    assert_eq!(witness(&tall, MethodKind::Sets), [31]);
    let pairs = parsed("input a, b\na, b -> p, q\nassert always p < 500 + abs(input.a - input.b)");
    assert_eq!(witness(&pairs, MethodKind::Linear), [500, 500]);
    // Millions of configurations are reachable, and the two inputs have the same start.
    let wide = parsed(
        "input x = a, y = a\nassume x + y == 60, x >= 59\na -> q[i] for i in 1..6\n\
         assert always q[1] <= 100*input.y + 2",
    );
    assert_eq!(witness(&wide, MethodKind::Search), [60, 0]);
}
