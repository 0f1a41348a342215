//! Reaction networks and imported nets whose answers are known. `nets` has the random ones.

use super::nets::brief;
use crate::analysis::*;
use crate::budget::{Budget, Progress};
use crate::certificate;
use crate::load::parsed;
use crate::protocol::{Configuration, Input, Protocol, StateId};

/// Any number of workers share two doors. One who enters takes a door's key, and needs the other
/// key to hang in its place.
const TWO_DOORS: &str = "vars waiting front back byfront byback
rules
  waiting >= 1, front >= 1, back >= 1 -> waiting' = waiting-1, front' = front-1, byfront' = byfront+1;
  waiting >= 1, front >= 1, back >= 1 -> waiting' = waiting-1, back' = back-1, byback' = byback+1;
  byfront >= 1 -> byfront' = byfront-1, front' = front+1, waiting' = waiting+1;
  byback >= 1 -> byback' = byback-1, back' = back+1, waiting' = waiting+1;
init waiting >= 1, front = 1, back = 1, byfront = 0, byback = 0
target byfront >= 1, byback >= 1
  byfront >= 2
  byback >= 2
";

fn network(text: &str) -> Protocol {
    parsed(&format!("reactions\n{text}"))
}

/// The answer to the first question. If there is a verdict, it must have a valid certificate.
#[track_caller]
fn answer(protocol: &Protocol, method: Option<MethodKind>) -> Answer {
    let options = Options { method, ..Options::default() };
    let findings = check(protocol, options, &brief(), &Progress::default());
    let answer = findings.answers().next().unwrap().1.clone();
    if answer.undecided().is_none() {
        let budget = Budget::unlimited();
        let text = certificate::make(protocol, &findings, method, &brief()).unwrap();
        let document = certificate::read(&text, &budget).unwrap();
        assert_eq!(certificate::verify(&document, &budget).unwrap()[0], Ok(()));
    }
    answer
}

#[track_caller]
fn end_of_witness(protocol: &Protocol) -> (Input, Configuration) {
    let Answer::Witness(evidence) = answer(protocol, None) else { panic!("no witness") };
    (evidence.input, evidence.routes[0].run.end(protocol).unwrap())
}

#[test]
fn a_reaction_is_proved_to_double_its_input() {
    let doubles = "assert eventually always Y == 2*input.x";
    let right = network(&format!("input x = X\nX -> 2Y\n{doubles}"));
    let Answer::NoWitness(Proof::Linear(proof)) = answer(&right, None) else { panic!() };
    assert_eq!(proof.bound(), [(StateId::new(0), 2), (StateId::new(1), 1)]);
    let wrong = network(&format!("input x = X\nX -> 3Y\n{doubles}"));
    assert_eq!(end_of_witness(&wrong), (Input(vec![2]), Configuration(vec![0, 6])));
}

#[test]
fn a_mist_net_is_proved_safe_for_any_number_of_processes() {
    let safe = parsed(TWO_DOORS);
    assert!(matches!(answer(&safe, None), Answer::NoWitness(Proof::Linear(_))));
    assert_eq!(answer(&safe, Some(MethodKind::Sets)), Answer::NoWitness(Proof::CountingSets));
    let careless = parsed(&TWO_DOORS.replacen("front >= 1, back >= 1", "front >= 1", 1));
    let both_inside = Configuration(vec![0, 0, 0, 1, 1]);
    assert_eq!(end_of_witness(&careless), (Input(vec![2, 1, 1, 0, 0]), both_inside));
}

#[test]
fn safety_needs_no_bound() {
    let open = "states idle, key, inside\nstart key == 1\n0 -> idle\nidle + key -> inside\n";
    let safe = network(&format!("{open}inside -> key\nassert always inside <= 1"));
    assert!(matches!(answer(&safe, None), Answer::NoWitness(_)));
    let crowd = network(&format!("{open}assert reachable idle == 30 and inside == 1"));
    assert_eq!(end_of_witness(&crowd).1, Configuration(vec![30, 0, 1]));
}

#[test]
fn no_agents_are_no_consensus() {
    let protocol = network("input x = X\noutput 1: X\npredicate true\nX + X -> 0");
    let Answer::Witness(evidence) = answer(&protocol, None) else { panic!() };
    assert_eq!((evidence.input.agents(), evidence.failure), (2, Some(Failure::NoConsensus)));
    let one_stays = network("input x = X\noutput 1: X\npredicate true\nX + X -> X");
    assert!(matches!(answer(&one_stays, None), Answer::NoWitness(_)));
}

#[test]
fn fair_runs_of_an_endless_population_are_unknown() {
    // Each of these is true, and only lacks a bound.
    for question in
        ["output 1: X, Y", "assert always eventually Y == 0", "assert eventually Y >= 1"]
    {
        let protocol = network(&format!("start X == 1\nX -> X + Y\nY -> 0\n{question}"));
        let Answer::Undecided(undecided) = answer(&protocol, None) else { panic!("{question}") };
        assert_eq!((undecided.reason, undecided.checked_up_to), (Reason::Unbounded, None));
        let pump = undecided.endless.unwrap().growth.pump;
        assert_eq!(pump.end(&protocol).unwrap()[StateId::new(1)], pump.start[StateId::new(1)] + 1);
    }
}

#[test]
fn an_endless_population_can_still_fail() {
    let growing = "states X, Y, Z\nstart X == 1\nX -> X + Y\nX + 3Y -> Z\n";
    for question in
        ["output 1: X, Y", "assert eventually always X == 1", "assert eventually Y >= 4"]
    {
        let end = end_of_witness(&network(&format!("{growing}{question}"))).1;
        assert!(matches!(end.0[..], [0, _, 1]), "{question}: {end:?}");
    }
}

#[test]
fn a_finished_search_stands_in_for_weights() {
    let dormant = network("start A == 1\nA -> 2B\n3B -> 4B\nassert eventually always B == 2");
    assert_eq!(answer(&dormant, None), Answer::NoWitness(Proof::Exhausted));
    let Answer::Undecided(undecided) = answer(&dormant, Some(MethodKind::Linear)) else { panic!() };
    assert_eq!(undecided.reason, Reason::Unbounded);
}

#[test]
fn the_steepest_growth_overflows_nothing() {
    let steep = "start X == 1\nX -> 1000000000 Y\nY -> 1000000000 X\n";
    for question in ["output 1: X", "assert eventually X == 2", "assert always X % 1000000000 != 7"]
    {
        let answer = answer(&network(&format!("{steep}{question}")), None);
        assert!(
            answer.undecided().is_some_and(|it| it.reason != Reason::FailedCheck),
            "{answer:?}"
        );
    }
}
