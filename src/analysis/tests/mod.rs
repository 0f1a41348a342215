//! Answers that are known by construction. `properties` has the random protocols.

pub mod brute_force;
mod functions;
mod general;
mod limits;
pub mod nets;
mod paths;
pub mod properties;
mod reactions;
mod rounds;

use super::method::Method;
use super::*;
use crate::budget::{Budget, Progress};
use crate::load::parsed;
use crate::protocol::{Input, Protocol, print};
use crate::sets::Engine;
use crate::sets::diagram::Diagrams;

fn tower(floors: usize, rest: &str) -> Protocol {
    parsed(&format!(
        "param n = {floors}\nstates q[1..n], r\ninput x = q[1]\noutput 1: q[n]\n\
         q[i] sees q[i] -> q[i+1] for i in 1..n-1\nq[i] sees q[n] -> q[n] for i in 1..n-1\n{rest}"
    ))
}

#[test]
fn failures_beyond_explicit_search_have_replayed_runs() {
    let cases = [
        ("predicate x > n", Failure::WrongOutput),
        ("q[n] sees q[n] -> r\nr sees q[n] -> q[n]", Failure::NoConsensus),
        ("q[n-1] sees q[n-1] -> r\nq[i] sees r -> r for i in 1..n", Failure::TwoOutcomes),
    ];
    for (rest, failure) in cases {
        let protocol = tower(50, rest);
        let findings = checked(&protocol);
        let evidence = findings.evidence(Question::Outputs).unwrap();
        assert_eq!((evidence.input.agents(), evidence.failure), (50, Some(failure)));
        assert!(!evidence.shortest);
        assert!(evidence.routes.iter().all(|route| route.run.interactions() >= 50 * 49 / 2));
    }
}

#[test]
fn a_claim_that_is_not_counting_is_refuted_beyond_explicit_search() {
    let protocol = tower(40, "predicate x >= n and x % 2 == 0");
    let findings = checked(&protocol);
    assert_eq!(findings.evidence(Question::Outputs).unwrap().input, Input(vec![41]));
    let computed = findings.computes.predicate().unwrap();
    assert_eq!(print::claim(&protocol, &computed.formula), "x >= 40");

    let options = Options { up_to: Some(40), method: Some(MethodKind::Sets), ..Options::default() };
    let findings = check(&protocol, options, &Budget::unlimited(), &Progress::default());
    let undecided = findings.answer(Question::Outputs).unwrap().undecided().unwrap();
    assert_eq!(undecided.reason, Reason::SearchOnly(Obstacle::Claim));
    assert_eq!(undecided.checked_up_to, Some(40));
}

#[test]
fn the_plan_shows_the_methods_that_each_question_gets() {
    use Method::{ClaimByInput, CountingSets, SizeBySize};
    let general = "q[1], q[1] -> r, r";
    for (rest, last_methods, steps, obstacle) in [
        ("", &[CountingSets][..], 9, None),
        ("predicate x >= 3", &[CountingSets], 10, None),
        ("predicate x % 2 == 0", &[ClaimByInput], 9, Some(Obstacle::Claim)),
        ("assert always r <= q[1]", &[CountingSets, SizeBySize], 9, Some(Obstacle::Assertion)),
        ("assume x % 2 == 0", &[SizeBySize], 0, Some(Obstacle::Assumption)),
        (general, &[SizeBySize], 0, Some(Obstacle::GeneralRule(crate::protocol::RuleId::new(4)))),
    ] {
        let protocol = tower(3, rest);
        let methods = Methods::new(&protocol);
        let main = |method: &Method| [CountingSets, ClaimByInput, SizeBySize].contains(method);
        let last =
            Question::all(&protocol).flat_map(|it| methods.of(it).iter().copied().filter(main));
        assert_eq!(last.collect::<Vec<_>>(), last_methods, "{rest}");
        let plan = ProofPlan::new(&methods);
        assert_eq!((plan.steps.len(), plan.obstacle), (steps, obstacle), "{rest}");
    }
}

#[test]
fn the_computed_predicate_is_short() {
    let computes = |predicate: &str| {
        let (names, formula) = crate::protocol::lower::free_predicate(predicate).unwrap();
        let protocol = parsed(&format!("input {}\noutput 1: x", names.join(", ")));
        let (budget, progress) = (Budget::unlimited(), Progress::default());
        let mut space = Space::<Diagrams>::general(&protocol, &budget, &progress);
        let admitted = space.admitted().unwrap();
        let ones = space.satisfying(&formula).unwrap();
        let zeros = space.engine.difference(&admitted, &ones).unwrap();
        let ones = space.engine.intersection(&admitted, &ones).unwrap();
        let by_output = [zeros, ones].into_iter().collect();
        let computes = describe::describe(&mut space, &by_output).unwrap();
        print::claim(&protocol, &computes.predicate().unwrap().formula)
    };
    assert_eq!(computes("x > 3 and y >= 0"), "x >= 4");
    assert_eq!(computes("x >= 1 or y >= 2"), "true");
    assert_eq!(computes("x + 2*y > 4"), "x + 2*y >= 5");
    assert_eq!(computes("x + y + z <= 5"), "x + y + z < 6");
    assert_eq!(computes("x == 1000000000 or y >= 7"), "x == 1000000000 or y >= 7");
    let clauses = "(x >= 1 or y >= 1) and (z >= 1 or w >= 1)";
    assert_eq!(computes(clauses), clauses);
}

#[test]
fn variables_that_share_a_state_are_added_up_in_place_of_thousands_of_minterms() {
    let computed = |output: &str, predicate: &str| {
        let protocol = parsed(&format!(
            "agent a: 0..3, b: bool\ninput x[i] = {{a: 1}} for i in 1..30, y[i] = {{b}} for i in 1..9\n\
             output {output}\nu sees v if v.b -> u.b = true\nu sees v if v.a == 3 -> u.a = 3\n\
             u sees v if u.a == v.a and 0 < u.a < 3 -> u.a += 1\n"
        ));
        let found = checked(&protocol).computes.predicate().unwrap().clone();
        let sum =
            |name, count| Vec::from_iter((1..=count).map(|i| format!("{name}[{i}]"))).join(" + ");
        let expected = predicate.replace('X', &sum("x", 30)).replace('Y', &sum("y", 9));
        assert_eq!(print::claim(&protocol, &found.formula), expected);
        (found.minterms.len(), found.complete)
    };
    assert_eq!(computed("a == 3 and b", "X >= 3 and Y >= 1"), (20, false));
    assert_eq!(computed("a < 3 and b", "X <= 2 and Y >= 1"), (20, false));
    let each = Vec::from_iter((1..=9).map(|i| format!("y[{i}] >= 1"))).join(" or ");
    assert_eq!(computed("b", &each), (9, true));
}

#[test]
fn a_large_number_gets_a_linear_proof_or_a_run_of_a_few_steps() {
    let ring = |assertion: &str| {
        parsed(&format!(
            "states q[0..4]\ninput x = q[0]\nleaders q[1..4]\nassert {assertion}\n\
             q[i] sees q[(i+1) % 5] -> q[(i+1) % 5] for i in 0..4\n"
        ))
    };
    let question = Question::Assertion(crate::protocol::AssertionId::new(0));
    let filled = ring("reachable q[2] >= 10000 and q[4] >= 10000");
    let findings = checked(&filled);
    let evidence = findings.evidence(question).unwrap();
    assert_eq!((&evidence.input, evidence.smallest), (&Input(vec![19_996]), true));
    assert_eq!(evidence.routes[0].run.steps.len(), 4);

    let crowded = ring("always sum(q[0..4]) > 900000000\nassume x >= 900000000");
    let findings = checked(&crowded);
    assert_eq!(findings.verdict(&crowded), Verdict::Holds);
    assert_eq!(findings.method(question), Some(MethodKind::Linear));
}

#[test]
fn a_small_failure_beyond_the_first_look_is_credited_by_the_work_of_the_sets_and_not_their_speed() {
    for (levels, method) in [(20, MethodKind::Sets), (200, MethodKind::Search)] {
        // The idle agents of `y` multiply the inputs that come before the failing one.
        let protocol = parsed(&format!(
            "param n = {levels}\nstates q[1..n], r\ninput x = q[1], y = r\n\
             assert always q[12] + q[n] == 0\nq[i] sees q[i] -> q[i+1] for i in 1..n-1"
        ));
        let question = Question::all(&protocol).next().unwrap();
        let (budget, progress) = (&Budget::unlimited(), &Progress::default());
        let methods = Methods::new(&protocol);
        let task = task::Task { methods, options: Options::default(), budget, progress };
        assert_eq!(by_size::small_sizes(task, &[question]).holds(&protocol, question), None);
        assert!(by_size::second_look(task, question).evidence(question).is_some());
        let findings = second_look::beside_sets(task, &[question]).by(MethodKind::Sets);
        assert_eq!(findings.evidence(question).unwrap().input, Input(vec![12, 0]));
        assert_eq!(findings.method(question), Some(method));
    }
}
