//! Protocols that are not immediate observation, with answers that are known by construction.

use super::properties::by_one_method;
use crate::analysis::method::Method;
use crate::analysis::task::Task;
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::examples;
use crate::load::{Overrides, Source, parsed};
use crate::protocol::{Input, Protocol, print};

/// A bundled example with other parameters, and with one passage replaced.
fn example(name: &str, parameters: &[(&str, i64)], [old, new]: [&str; 2]) -> Protocol {
    let text = examples::find(name).unwrap().text;
    assert!(text.contains(old), "{old}");
    let parameters = parameters.iter().map(|&(name, value)| (name.into(), value)).collect();
    let overrides = Overrides { parameters, ..Overrides::default() };
    Source::new(name, text.replace(old, new)).load(&overrides).protocol.unwrap()
}

#[test]
fn an_open_case_leads_to_a_smallest_failure_beyond_the_search() {
    let strict = example("flock-sum", &[("n", 40)], ["i + j >= n", "i + j > n"]);
    let late = example("flock-binary", &[("n", 500)], ["sick >= n", "sick > n"]);
    let doubling = parsed(
        "states p[0..10], zero\ninput x = p[0]\np[i], p[i] -> p[i+1], zero for i in 0..9\n\
         assert always p[10] == 0",
    );
    for (protocol, agents) in [(strict, 40), (late, 500), (doubling, 1024)] {
        let (findings, question) = (checked(&protocol), Question::all(&protocol).next().unwrap());
        let evidence = findings.evidence(question).unwrap();
        assert_eq!((evidence.input.agents(), evidence.smallest), (agents, true));
        assert_eq!(findings.method(question), Some(MethodKind::Linear));
    }
}

#[test]
fn random_runs_find_a_large_failure_and_shrink_it() {
    let protocol = parsed("input x = a, y = b\n50 a, 30 b -> 80 c\nassert always c == 0");
    let (budget, progress) = (&Budget::unlimited(), &Progress::default());
    let task =
        Task { methods: Methods::new(&protocol), options: Options::default(), budget, progress };
    let question = Question::all(&protocol).next().unwrap();
    assert!(task.methods.of(question).contains(&Method::RandomRuns));
    let findings = by_runs::search(task, &[question]);
    let evidence = findings.evidence(question).unwrap();
    assert_eq!((&evidence.input, evidence.smallest), (&Input(vec![50, 30]), false));
}

#[test]
fn a_witness_is_smallest_once_the_search_has_come_next_to_it() {
    let protocol = parsed("input x = a\n6 a -> 6 b\nassert always b == 0");
    let question = Question::all(&protocol).next().unwrap();
    let found = checked(&protocol).evidence(question).unwrap().clone();
    let unsure = Answer::Witness(Evidence { smallest: false, ..found });
    for (checked_up_to, is_smallest) in [(4, false), (5, true)] {
        let searched = Undecided::new(Reason::SearchOnly(Obstacle::Claim), Some(checked_up_to));
        let merged = unsure.clone().updated(searched.into());
        assert_eq!(merged.evidence().unwrap().smallest, is_smallest);
    }
}

#[test]
fn without_a_claim_the_predicate_is_found_and_proved() {
    let unclaimed = |name, parameters| example(name, parameters, ["\npredicate", "\n#"]);
    let tie = parsed(
        "input x = A, y = B\noutput 1: yes\nA, B -> yes, yes\nyes sees A -> no\nyes sees B -> no\n\
         no sees yes -> yes",
    );
    for (protocol, expected) in [
        (unclaimed("majority", &[]), "x >= y"),
        (unclaimed("parity", &[]), "x % 2 == 1"),
        (unclaimed("remainder", &[("m", 7), ("c", 3)]), "(x + 2*y) % 7 == 3"),
        (unclaimed("threshold", &[("c", 2)]), "2*x >= 3*y + 2"),
        (unclaimed("flock-sum", &[("n", 30)]), "sick >= 30"),
        (tie, "x == y"),
    ] {
        let findings = by_one_method(&protocol, MethodKind::Linear);
        assert_eq!(findings.verdict(&protocol), Verdict::WellSpecified, "{expected}");
        let computed = findings.computes.predicate().unwrap();
        assert_eq!(print::claim(&protocol, &computed.formula), expected);
    }
}

#[test]
fn without_a_claim_a_large_input_that_never_agrees_is_found() {
    let protocol = parsed("input x = a\noutput 1: b\n300 a -> 299 c, b");
    let findings = checked(&protocol);
    assert_eq!(findings.verdict(&protocol), Verdict::IllSpecified);
    let evidence = findings.evidence(Question::Outputs).unwrap();
    assert_eq!((&evidence.input, evidence.smallest), (&Input(vec![300]), true));
}

#[test]
fn a_refuted_claim_gets_the_predicate_that_is_computed_instead() {
    let strict = example("majority", &[], ["predicate x >= y", "predicate x > y"]);
    let findings = checked(&strict);
    assert_eq!(findings.verdict(&strict), Verdict::Incorrect);
    assert_eq!(print::claim(&strict, &findings.computes.predicate().unwrap().formula), "x >= y");

    let undecided_at_a_tie = example("majority", &[], ["break_tie:", "#"]);
    assert_eq!(checked(&undecided_at_a_tie).computes, Computes::Nothing);
}
