//! Quotients and products held to brute force, and to the counting sets of the whole protocol.

use super::*;
use crate::analysis::check::checked;
use crate::analysis::tests::properties::assert_first_witness;
use crate::analysis::{Failure, Verdict, check};
use crate::budget::Budget;
use crate::load::parsed;
use crate::protocol::arbitrary::{scaled, seeds};
use crate::protocol::{Output, random, random_product};

/// Larger protocols are held only to the sets of the whole protocol.
const STATES_FOR_BRUTE_FORCE: usize = 6;

fn with_task<T>(protocol: &Protocol, work: impl FnOnce(Task<'_>) -> T) -> T {
    let (budget, progress) = (&Budget::unlimited(), &Progress::default());
    work(Task { methods: Methods::new(protocol), options: Options::default(), budget, progress })
}

fn factors(protocol: &Protocol) -> Option<Vec<Protocol>> {
    let refiner = Refiner::new(Methods::new(protocol).counting_sets().unwrap());
    let (outputs, most) = (protocol.outputs.as_ref()?, refiner.states.len() * 2 / 3);
    let product = Product::find(&refiner, outputs, most, &mut Budget::unlimited().meter());
    Some(product.unwrap()?.factors.into_iter().map(|it| it.protocol).collect())
}

fn has_ill_specified_factor(protocol: &Protocol) -> bool {
    factors(protocol).iter().flatten().any(|it| checked(it).verdict(it) == Verdict::IllSpecified)
}

fn factor_sizes(protocol: &Protocol) -> Option<Vec<usize>> {
    Some(factors(protocol)?.iter().map(|it| it.states.len()).collect())
}

/// Holds the method's answer to that of the whole protocol, and tells whether it has one.
#[track_caller]
fn agrees(protocol: &Protocol, question: Question) -> Option<bool> {
    let found = with_task(protocol, |task| Quotients::new(task).unwrap().decide(&[question]));
    let whole = with_task(protocol, |it| by_sets::decide(it, Method::CountingSets, &[question]));
    let holds = found.holds(protocol, question)?;
    if protocol.states.len() <= STATES_FOR_BRUTE_FORCE {
        assert_first_witness(protocol, question, &found);
    }
    if let Some(expected) = whole.holds(protocol, question) {
        let witness =
            |it: &Findings| it.evidence(question).map(|it| (it.input.clone(), it.smallest));
        assert_eq!((holds, witness(&found)), (expected, witness(&whole)));
        // What a product computes stays open if a factor is ill-specified and an output is wrong.
        if !(found.may_compute_another_predicate() && has_ill_specified_factor(protocol)) {
            assert_eq!(found.computes, whole.computes);
        }
    }
    Some(holds)
}

#[test]
fn random_products_get_the_answers_of_the_whole_protocol() {
    // How many failed and held: of products of well-specified factors, of other products, of other
    // quotients of the outputs, and of assertions.
    let mut reached = [[0; 2]; 4];
    for seed in seeds(60) {
        // Most outputs depend on one part alone, so three seeds in four wait for a true product.
        let rng = &mut random::seeded(seed);
        let is_wanted = |it: &Protocol| seed % 4 == 0 || factors(it).is_some();
        let protocol =
            std::iter::repeat_with(|| random_product::protocol(rng)).find(is_wanted).unwrap();
        let kind = factors(&protocol).map_or(2, |_| has_ill_specified_factor(&protocol).into());
        for (kind, question) in [kind, 3].into_iter().zip(Question::all(&protocol)) {
            if let Some(holds) = agrees(&protocol, question) {
                reached[kind][usize::from(holds)] += 1;
            }
        }
    }
    assert!(reached.as_flattened().iter().all(|&it| it >= scaled(2)), "{reached:?}");
}

const TWO_TOWERS: &str = "\
param n = 12
agent a: 0..n, b: 0..n
input x = {a: 1}, y = {b: 1}
output a == n and b < n
predicate x >= n and y < n
let next(own, seen) = if seen == n then n else if own == seen and own > 0 then own + 1 else own
u sees v -> u.a = next(u.a, v.a), u.b = next(u.b, v.b)
";

#[test]
fn two_towers_that_step_together_are_found_with_or_without_their_fields() {
    let protocol = parsed(TWO_TOWERS);
    assert_eq!(factor_sizes(&protocol), Some(vec![13, 13]));
    assert_eq!(factor_sizes(&Protocol { fields: None, ..protocol.clone() }), Some(vec![13, 13]));
    let findings = check(&protocol, Options::default(), &Budget::unlimited(), &Progress::default());
    assert_eq!(findings.verdict(&protocol), Verdict::Correct);
}

#[test]
fn a_wrong_claim_of_a_product_has_its_smallest_witness_with_a_checked_run() {
    let protocol = parsed(&TWO_TOWERS.replace("y < n\n", "y <= n\n"));
    let findings = with_task(&protocol, |task| decide(task, &[Question::Outputs]));
    let evidence = findings.evidence(Question::Outputs).unwrap();
    assert_eq!((&evidence.input.0[..], evidence.smallest), (&[12, 12][..], true));
    assert_eq!(evidence.routes[0].output, Some(Output::ZERO));
}

#[test]
fn a_slip_in_one_factor_shows_at_the_first_input_on_which_that_factor_matters() {
    let deaf = TWO_TOWERS.replace("next(u.b, v.b)", "if u.b == 0 then 0 else next(u.b, v.b)");
    let flat = Protocol { fields: None, ..parsed(&deaf) };
    let findings = with_task(&flat, |task| decide(task, &[Question::Outputs]));
    let evidence = findings.evidence(Question::Outputs).unwrap();
    assert_eq!((&evidence.input.0[..], evidence.smallest), (&[12, 12][..], true));
    assert_eq!(evidence.failure, Some(Failure::NoConsensus));

    let harmless = parsed(&format!("{deaf}assume x < n or y < n\n"));
    let findings = with_task(&harmless, |task| decide(task, &[Question::Outputs]));
    assert_eq!(findings.verdict(&harmless), Verdict::Correct);
}

#[test]
fn the_outputs_of_factors_do_not_depend_on_the_order_of_the_states() {
    // An agent on its way up the first tower is never in the second, so it outputs 0 in any case.
    for range in ["0..5", "5..0 by -1"] {
        let protocol = parsed(&format!(
            "states p[i, j] for i in {range}, j in {range}\n\
             input x = p[1, 0], y = p[0, 1]\noutput 1: p[5, 5]\n\
             let up(own, seen) = if seen == 5 then 5 else if own == seen > 0 then own + 1 else own\n\
             p[i, j] sees p[k, l] -> p[up(i, k), if j == 0 then 0 else up(j, l)] \
             for i in 0..5, j in 0..5, k in 0..5, l in 0..5"
        ));
        let findings = with_task(&protocol, |task| decide(task, &[Question::Outputs]));
        assert_eq!(findings.evidence(Question::Outputs).unwrap().input.0, [5, 5], "{range}");
    }
}

#[test]
fn states_are_told_apart_by_whom_they_see_and_by_who_sees_them() {
    let classes = |rules: &str| {
        let protocol =
            parsed(&format!("states a, b, c, d, top\nstart any\noutput 1: top\n{rules}"));
        let refiner = Refiner::new(Methods::new(&protocol).counting_sets().unwrap());
        let (key, meter) = (|state| protocol.output(state), &mut Budget::unlimited().meter());
        refiner.coarsest(key, 5, meter).unwrap().unwrap().classes.len()
    };
    assert_eq!(classes("a sees b -> c\n"), 2);
    assert_eq!(classes("s sees top -> top for s in states if s != top\n"), 2);
    assert_eq!(classes("a sees top -> top\nb sees top -> top\n"), 3);
    assert_eq!(classes("s sees a -> top for s in states if s != top\n"), 3);
    assert_eq!(classes("a sees top -> top\nb -> a\nc sees d -> b\n"), 5);
}
