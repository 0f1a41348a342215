//! Proofs on quotients and on the factors of products, and forgeries of them.

use serde_json::{Value, json};

use super::forgeries::Original;
use super::{kind, text, verified};
use crate::analysis::{self, Answer, MethodKind, Question};
use crate::budget::Budget;
use crate::certificate::evidence::Finder;
use crate::certificate::{NotRead, read, statement, verify};
use crate::checker::certificate::{Certificate, Evidence, LATEST_FORMAT};
use crate::checker::{Fault, Net, Part};
use crate::linear;
use crate::load::parsed;
use crate::protocol::arbitrary::{scaled, seeds};
use crate::protocol::{Protocol, random, random_product};

/// A certificate that has a proof on quotients for each claim that can have one, however small the
/// protocol is. The protocol is taken to claim what it computes.
pub fn on_quotients(protocol: &Protocol) -> Certificate {
    let unclaimed = Protocol { claim: None, ..protocol.clone() };
    let claim = analysis::checked(&unclaimed).computes.predicate().map(|it| it.formula.clone());
    let (protocol, budget) = (&Protocol { claim, ..unclaimed }, &Budget::unlimited());
    let findings = &analysis::checked(protocol);
    let mut certificate = statement::without_evidence(protocol, budget).unwrap();
    let model = certificate.protocol.numbered().unwrap();
    let net = &linear::watched(budget, |watch| Net::new(&model, watch)).unwrap().unwrap();
    let finder = Finder { protocol, findings, net, method: None, budget };
    for (question, claim) in Question::all(protocol).zip(&mut certificate.claims) {
        if let Some(Answer::NoWitness(_)) = findings.answer(question)
            && let Some(proof) = finder.by_quotients(question, &claim.property).unwrap()
        {
            claim.evidence = Evidence::Holds { further_cases: Vec::new(), proof };
        }
    }
    Certificate { format: LATEST_FORMAT, ..certificate }
}

fn original(protocol: &str) -> Original {
    let original = Original(serde_json::to_value(on_quotients(&parsed(protocol))).unwrap());
    assert_eq!(original.check(&[]), None);
    original
}

#[test]
fn the_checker_accepts_every_proof_on_the_quotients_of_a_random_product() {
    let (budget, mut products, mut quotients) = (Budget::unlimited(), 0, 0);
    for seed in seeds(150) {
        let certificate = on_quotients(&random_product::protocol(&mut random::seeded(seed)));
        let document = read(&serde_json::to_string(&certificate).unwrap(), &budget).unwrap();
        assert!(verify(&document, &budget).unwrap().iter().all(Result::is_ok), "seed {seed}");
        for claim in &certificate.claims {
            products += u32::from(kind(&claim.evidence) == "product");
            quotients += u32::from(kind(&claim.evidence) == "quotient");
        }
    }
    assert!(products >= scaled(2) && quotients >= scaled(30), "{products}, {quotients}");
}

#[test]
fn a_large_product_is_certified_by_its_factors_in_the_later_format() {
    let towers = parsed(include_str!("../../../benches/families/two-towers.pp"));
    let certificate = verified(&towers, &analysis::checked(&towers), Some(MethodKind::Sets));
    assert_eq!((kind(&certificate.claims[0].evidence), certificate.format), ("product", 2));
}

/// An epidemic among agents that also have a colour, which is `a` or `b`.
pub const COLOURED: &str = "\
states a0, b0, a1, b1, unused
input x = a1, y = a0
a0 sees s -> a1 for s in {a1, b1}
b0 sees s -> b1 for s in {a1, b1}
a0 -> b0
a1 -> b1
";

#[test]
fn classes_must_hold_every_agent_and_behave_alike() {
    let right = original(&format!("{COLOURED}output 1: a1, b1"));
    let evidence = &right.0["claims"][0]["evidence"]["holds"]["proof"];
    assert_eq!(evidence["quotient"]["classes"], json!([[0, 1], [2, 3]]));
    let with_classes = |classes| right.fault("~holds/proof/quotient/classes", classes);
    assert_eq!(with_classes(json!([[0], [2, 3]])), Fault::NoClass);
    assert_eq!(with_classes(json!([[1], [3]])), Fault::NoClass);
    assert_eq!(with_classes(json!([[0, 1, 4], [2, 3]])), Fault::NotExact);
    assert_eq!(with_classes(json!([[0, 1], [2, 3], []])), Fault::Malformed);
    assert_eq!(with_classes(json!([[0, 1], [1, 2, 3]])), Fault::Malformed);
    assert_eq!(with_classes(json!([[0, 1], [2, 3, 5]])), Fault::NoSuchItem);
    // A rule that stands twice does not make up for one that is missing.
    let first_rule = right.0["protocol"]["rules"][0].clone();
    assert_eq!(right.fault("/protocol/rules/3", first_rule), Fault::NotExact);
    assert_eq!(right.fault("/protocol/rules/4/post", json!({"unused": 1})), Fault::NoClass);
    assert_eq!(right.fault("/protocol/rules/4/post", json!({})), Fault::ChangesPopulation);
    assert_eq!(right.fault("/protocol/inputs/leaders", json!({"unused": 1})), Fault::NoClass);
    assert_eq!(right.fault("~holds/proof/quotient/proof", evidence.clone()), Fault::Malformed);
    let split = [
        ("/protocol/outputs/0/states", json!(["a0", "b0", "b1", "unused"])),
        ("/protocol/outputs/1/states", json!(["a1"])),
    ];
    assert_eq!(right.check(&split), Some((Fault::NoSuchItem, vec![(Part::Refutation, 0)])));
    let as_first = right.0.to_string().replace(r#""format":2"#, r#""format":1"#);
    assert!(matches!(read(&as_first, &Budget::unlimited()), Err(NotRead::Refused(_))));
}

#[test]
fn an_assertion_may_not_tell_the_members_of_a_class_apart() {
    let right = original(&format!("{COLOURED}assume x >= 1\nassert always a1 + b1 + unused >= 1"));
    let with_set = |set| right.fault("/claims/0/property/always", set);
    let at_least_one = |weights: &[(i64, usize)]| {
        let multiples = weights.iter().map(|(weight, state)| json!([weight, {"count": state}]));
        let sum = json!({"multiples": Value::from_iter(multiples), "constant": 0});
        json!({"at_most": [{"multiples": [], "constant": 1}, sum]})
    };
    for weights in [&[(1, 2)][..], &[(1, 2), (2, 3)], &[(1, 2), (1, 2)]] {
        assert_eq!(with_set(at_least_one(weights)), Fault::SplitsClass);
    }
    for name in ["silent", "initial"] {
        assert_eq!(with_set(json!({"named": name})), Fault::SplitsClass);
    }
}

pub const TWO_EPIDEMICS: &str = "\
agent a, b: bool
input x = {a}, y = {b}, z = {}
output a and b
u sees v if v.a -> u.a = true
u sees v if v.b -> u.b = true
";

#[test]
fn the_factors_must_tell_the_claimed_output_of_every_input() {
    let right = original(TWO_EPIDEMICS);
    let factors = &right.0["claims"][0]["evidence"]["holds"]["proof"]["product"];
    let with_factors = |factors| right.fault("~holds/proof/product", factors);
    assert_eq!(with_factors(json!([])), Fault::WrongShape);
    assert_eq!(with_factors(json!([factors[0], factors[0]])), Fault::Untrue);
    assert_eq!(right.fault("~holds/proof/product/1/outputs", json!([0])), Fault::Malformed);
    let swapped = right.check(&[("~holds/proof/product/1/outputs", json!([1, 0]))]);
    assert_eq!(swapped.unwrap().1[0], (Part::Factor, 1));
    assert_eq!(right.fault("/claims/0/property/computes/0/if", json!({"or": []})), Fault::Untrue);
    assert_eq!(right.fault("/claims/0/property", json!({"always": {"or": []}})), Fault::WrongShape);
}

#[test]
fn a_factor_must_name_the_output_of_every_input() {
    let factor = "states no, yes\ninput x = no, y = yes, z = no\noutput 1: yes\nno sees yes -> yes";
    let alone: Value =
        serde_json::from_str(&text(&parsed(factor), Some(MethodKind::Sets))).unwrap();
    let (right, own) = (original(TWO_EPIDEMICS), &alone["claims"][0]["evidence"]["holds"]);
    let with_cases = |cases| {
        let proof = own["proof"].clone();
        right.check(&[
            ("~holds/proof/product/1/cases", cases),
            ("~holds/proof/product/1/proof", proof),
        ])
    };
    assert_eq!(with_cases(own["further_cases"].clone()), None);
    // These sets also show that the factor computes something, where no case says what.
    assert_eq!(with_cases(json!([own["further_cases"][0]])), Some((Fault::Untrue, Vec::new())));
}
