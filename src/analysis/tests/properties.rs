//! Every method held to brute force, and to the others, on random protocols.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::brute_force::{self, inputs_up_to};
use crate::analysis::by_sets::Decider;
use crate::analysis::method::Method;
use crate::analysis::space::Strategy;
use crate::analysis::task::Task;
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::explicit::{Explored, RuleIndex};
use crate::protocol::arbitrary::{Arbitrary, config, protocols};
use crate::protocol::{Count, Direction, Input, Output, Protocol, SetFormula, random};
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;
use crate::sets::{Engine, Minterm};

/// Brute force goes up to so many agents.
pub const UP_TO: Count = 5;

/// The findings of the counting sets alone, by each strategy of an engine.
pub fn by_each_strategy<E: ForProtocol>(protocol: &Protocol, question: Question) -> Vec<Findings> {
    let (budget, progress) = (&Budget::unlimited(), &Progress::default());
    let methods = Methods::new(protocol);
    let task = Task { methods, options: Options::default(), budget, progress };
    let io = methods.counting_sets().unwrap();
    let decide = |strategy| {
        let decider = Decider { task, io, strategies: vec![strategy] };
        let mut findings = decider.decide::<E>(Method::CountingSets, question).unwrap();
        findings.largest_set = None;
        findings
    };
    Strategy::for_verdicts::<E>(protocol).into_iter().map(decide).collect()
}

/// The findings of one kind of method. A search goes as far as brute force does.
pub fn by_one_method(protocol: &Protocol, method: MethodKind) -> Findings {
    let options = Options { up_to: Some(UP_TO), method: Some(method), ..Options::default() };
    check(protocol, options, &Budget::unlimited(), &Progress::default())
}

/// Holds an answer to brute force: its witness is the first, or else there is no small one.
#[track_caller]
pub fn assert_first_witness(protocol: &Protocol, question: Question, findings: &Findings) {
    let reported = findings.evidence(question).map(|evidence| &evidence.input);
    let mut inputs = inputs_up_to(protocol, UP_TO);
    let first = inputs.find(|input| brute_force::is_witness(protocol, question, input));
    assert_eq!(reported.filter(|input| input.agents() <= UP_TO), first.as_ref(), "{question:?}");
}

/// Holds the computed predicate, as a formula and as minterms, to brute force.
#[track_caller]
fn assert_computes(protocol: &Protocol, findings: &Findings) {
    let Some(computed) = findings.computes.predicate() else {
        return assert_ne!(findings.holds(protocol, Question::Outputs), Some(true), "no predicate");
    };
    for input in inputs_up_to(protocol, UP_TO) {
        let listed = computed.minterms.iter().any(|bounds| {
            bounds.iter().all(|(variable, interval)| interval.contains(input.0[variable.index()]))
        });
        let said = computed.formula.output(&input) == Some(Output::ONE);
        assert_eq!(brute_force::output(protocol, &input), Some(Output::from(said)), "{input:?}");
        assert_eq!(listed, said && computed.complete, "{input:?}");
    }
}

/// Whether each of the paper's tests passes, when its steps are finished by rounds or at once.
pub fn tests_of_steps(protocol: &Protocol, by_rounds: bool) -> Vec<(Obligation, bool)> {
    let methods = Methods::new(protocol);
    let io = methods.counting_sets().unwrap();
    let mut space = Space::<Diagrams>::new(io, &Budget::unlimited(), &Progress::default());
    let results = ProofPlan::new(&methods).steps.into_iter().filter_map(|step| {
        let mut stepper = Stepper::new(protocol, step.clone());
        let ended =
            if by_rounds { stepper.finish(&mut space) } else { stepper.saturate(&mut space) };
        ended.unwrap();
        Some((step.obligation()?, stepper.progress().passed.unwrap()))
    });
    results.collect()
}

proptest! {
    #![proptest_config(config(70))]

    #[test]
    fn every_strategy_gives_the_answer_of_brute_force(
        Arbitrary(protocol) in protocols(|rng| random::with_any_start(rng, |rng| random::protocol(rng, 5)))
    ) {
        for question in Question::all(&protocol) {
            let by_diagrams = by_each_strategy::<Diagrams>(&protocol, question);
            let by_conf = by_each_strategy::<Conf>(&protocol, question);
            prop_assert!(!by_diagrams[0].is_open(question));
            assert_first_witness(&protocol, question, &by_diagrams[0]);
            prop_assert_eq!(by_conf[0].answer(question), by_diagrams[0].answer(question));
            // The engines may pick different minterms, but the strategies of one may not.
            for all in [by_diagrams, by_conf] {
                prop_assert!(all.iter().all(|findings| *findings == all[0]), "{all:?}");
                assert_computes(&protocol, &all[0]);
            }
        }
    }

    #[test]
    fn the_small_sizes_change_no_answer(Arbitrary(protocol) in protocols(|rng| random::protocol(rng, 6))) {
        let findings = checked(&protocol);
        for question in Question::all(&protocol) {
            let by_sets = by_each_strategy::<Diagrams>(&protocol, question).remove(0);
            prop_assert_eq!(findings.evidence(question), by_sets.evidence(question));
            prop_assert_eq!(findings.holds(&protocol, question), by_sets.holds(&protocol, question));
            prop_assert_eq!(findings.is_vacuous(), by_sets.is_vacuous());
        }
    }

    #[test]
    fn the_search_of_any_protocol_gives_the_answer_of_brute_force(
        Arbitrary(protocol) in protocols(|rng| random::with_any_start(rng, |rng| random::general(rng, 4)))
    ) {
        let findings = by_one_method(&protocol, MethodKind::Search);
        for (question, answer) in findings.answers() {
            assert_first_witness(&protocol, question, &findings);
            if let Some(Undecided { reason, checked_up_to, .. }) = answer.undecided() {
                prop_assert!(matches!(reason, Reason::Restricted(..)), "{reason:?}");
                prop_assert_eq!(*checked_up_to, Some(UP_TO));
            }
        }
        assert_computes(&protocol, &findings);
    }

    /// The search by size would hide a wrong proof, since small protocols fail at small sizes.
    #[test]
    fn linear_proofs_alone_never_contradict_brute_force(
        Arbitrary(protocol) in protocols(|rng| random::with_any_start(rng, |rng| random::general(rng, 4)))
    ) {
        let findings = by_one_method(&protocol, MethodKind::Linear);
        for (question, answer) in findings.answers() {
            let is_witness = |input: &Input| brute_force::is_witness(&protocol, question, input);
            let fewest = inputs_up_to(&protocol, UP_TO).find(is_witness).map(|it| it.agents());
            match answer {
                Answer::NoWitness(_) => prop_assert_eq!(fewest, None),
                Answer::Witness(Evidence { input, smallest, .. }) => {
                    prop_assert!(input.agents() > UP_TO || is_witness(input));
                    prop_assert!(!smallest || fewest.is_none_or(|it| it == input.agents()));
                }
                Answer::Undecided(it) => prop_assert_ne!(&it.reason, &Reason::FailedCheck),
            }
        }
        assert_computes(&protocol, &findings);
    }

    #[test]
    fn linear_proofs_never_contradict_counting_sets(
        Arbitrary(protocol) in protocols(|rng| random::with_any_start(rng, |rng| random::protocol(rng, 5)))
    ) {
        let (exact, linear) = (checked(&protocol), by_one_method(&protocol, MethodKind::Linear));
        for question in Question::all(&protocol) {
            let holds = linear.holds(&protocol, question);
            prop_assert!(holds.is_none() || holds == exact.holds(&protocol, question));
            if let Some(smallest) = linear.evidence(question).filter(|it| it.smallest) {
                let fewest = exact.evidence(question).map(|it| it.input.agents());
                prop_assert_eq!(Some(smallest.input.agents()), fewest);
            }
        }
    }

    #[test]
    fn the_closures_of_any_protocol_are_those_of_a_search(
        Arbitrary(protocol) in protocols(|rng| random::general(rng, 4))
    ) {
        let budget = Budget::unlimited();
        let mut space = Space::<Diagrams>::general(&protocol, &budget, &Progress::default());
        let rules = RuleIndex::new(&protocol);
        let stable = [Output::ZERO, Output::ONE].map(|output| space.set(&SetFormula::stable(output)).unwrap());
        for input in inputs_up_to(&protocol, 4).step_by(3) {
            let start = protocol.initial(&input);
            let mut explored = Explored::new(&rules, [start.clone()], &budget).unwrap();
            let seed = space.engine.minterm(&Minterm::of_point(&start.0)).unwrap();
            let mut ahead = space.closure(Direction::Forward, &seed).unwrap();
            let searched = [Output::ZERO, Output::ONE].map(|output| explored.stable(output).unwrap());
            for node in explored.graph.nodes() {
                let at = explored.graph.configuration(node);
                for (set, region) in stable.iter().zip(&searched) {
                    prop_assert_eq!(space.contains(set, &at), region[node]);
                }
                prop_assert!(space.contains(&ahead, &at));
                let seen = space.engine.minterm(&Minterm::of_point(&at.0)).unwrap();
                ahead = space.engine.difference(&ahead, &seen).unwrap();
            }
            prop_assert!(space.engine.is_empty(&ahead));
        }
    }

    #[test]
    fn the_papers_steps_pass_exactly_where_the_check_does(
        Arbitrary(protocol) in protocols(|rng| random::with_any_start(rng, |rng| random::protocol(rng, 5))),
        by_rounds: bool,
    ) {
        let (findings, tests) = (checked(&protocol), tests_of_steps(&protocol, by_rounds));
        let obligations = Question::all(&protocol).flat_map(|it| it.obligations(&protocol));
        prop_assert!(tests.iter().map(|(obligation, _)| *obligation).eq(obligations));
        for question in Question::all(&protocol) {
            let mut own = tests.iter().filter(|(obligation, _)| obligation.question() == question);
            prop_assert_eq!(Some(own.all(|(_, passed)| *passed)), findings.holds(&protocol, question));
        }
        if let Some(failure) = findings.evidence(Question::Outputs).and_then(|it| it.failure) {
            prop_assert!(tests.contains(&(Obligation::Excludes(failure), false)), "{tests:?}");
        }
    }
}

/// A property that only ever met one verdict would show little.
#[test]
fn random_protocols_have_every_verdict_and_every_failure() {
    for generate in [random::protocol, random::general] {
        let (mut verdicts, mut failures) = (BTreeSet::new(), BTreeSet::new());
        for seed in 0..200 {
            let protocol =
                random::with_any_start(&mut random::seeded(seed), |rng| generate(rng, 4));
            let findings = by_one_method(&protocol, MethodKind::Linear);
            verdicts.insert(findings.verdict(&protocol).word());
            let evidence = findings.evidence(Question::Outputs);
            failures.extend(evidence.map(|it| format!("{:?}", it.failure)));
        }
        verdicts.remove("unknown");
        let all = ["correct", "ill-specified", "incorrect", "well-specified"];
        assert_eq!((Vec::from_iter(verdicts), failures.len()), (all.to_vec(), 3));
    }
}
