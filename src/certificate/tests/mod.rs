//! Certificates are made for every kind of answer, and say what the answers say.

mod forgeries;
mod oracle;
mod quotients;
mod tampering;

use rand::RngExt;

use super::*;
use crate::budget::Progress;
use crate::checker::certificate::{Evidence, Proof, Region};
use crate::load::parsed;
use crate::protocol::{random, random_function};

/// The text of the certificate, with one kind of evidence preferred.
#[track_caller]
fn text(protocol: &Protocol, method: Option<MethodKind>) -> String {
    make(protocol, &analysis::checked(protocol), method, &Budget::unlimited()).unwrap()
}

/// The certificate as it is read back. It must be valid, the protocol's, and say what `check` says.
#[track_caller]
fn verified(protocol: &Protocol, findings: &Findings, method: Option<MethodKind>) -> Certificate {
    let budget = Budget::unlimited();
    let document = read(&make(protocol, findings, method, &budget).unwrap(), &budget).unwrap();
    assert!(verify(&document, &budget).unwrap().iter().all(Result::is_ok));
    assert_eq!(mismatch(&document, protocol, &budget), Ok(None));
    for ((_, answer), claim) in findings.answers().zip(&document.certificate.claims) {
        assert_eq!(answer.evidence().is_some(), matches!(claim.evidence, Evidence::Fails { .. }));
        assert_eq!(answer.undecided().is_some(), claim.evidence == Evidence::Undecided);
    }
    document.certificate
}

/// A random immediate observation protocol with two assertions.
fn random_protocol(seed: u64) -> Protocol {
    let rng = &mut random::seeded(seed);
    let mut protocol = random::with_any_start(rng, |rng| random::protocol(rng, 5));
    protocol.assertions = (0..2).map(|_| random::assertion(rng, &protocol)).collect();
    protocol
}

fn kind(evidence: &Evidence) -> &'static str {
    match evidence {
        Evidence::Undecided => "undecided",
        Evidence::Holds { proof: Proof::Linear(_), .. } => "linear",
        Evidence::Holds { proof: Proof::Sets(_), .. } => "sets",
        Evidence::Holds { proof: Proof::Groups(_), .. } => "groups",
        Evidence::Holds { proof: Proof::Search { .. }, .. } => "search",
        Evidence::Holds { proof: Proof::Quotient { .. }, .. } => "quotient",
        Evidence::Holds { proof: Proof::Product(_), .. } => "product",
        Evidence::Fails { runs, .. } => match runs.first().and_then(|run| run.region.as_ref()) {
            None => "run",
            Some(Region::Listing(_)) => "run and listing",
            Some(Region::Sets(_)) => "run and sets",
        },
    }
}

#[test]
fn random_protocols_have_certificates_of_every_kind() {
    let mut kinds = std::collections::BTreeSet::new();
    for seed in 0..150 {
        let protocol = random_protocol(seed);
        let findings = analysis::checked(&protocol);
        for method in [None, Some(MethodKind::Sets)] {
            let claims = verified(&protocol, &findings, method).claims;
            assert!(method.is_none() || claims.iter().all(|it| kind(&it.evidence) != "linear"));
            kinds.extend(claims.iter().map(|claim| kind(&claim.evidence)));
        }
    }
    assert_eq!(Vec::from_iter(kinds), ["linear", "run", "run and listing", "search", "sets"]);
}

#[test]
fn many_outputs_and_assertions_about_the_input_have_certificates() {
    let mut kinds = std::collections::BTreeSet::new();
    for seed in 0..80 {
        let protocol = random_function::protocol(&mut random::seeded(seed));
        for method in [MethodKind::Sets, MethodKind::Linear] {
            let options =
                analysis::Options { method: Some(method), up_to: Some(5), ..Default::default() };
            let findings =
                analysis::check(&protocol, options, &Budget::unlimited(), &Progress::default());
            if findings.answers().any(|(_, answer)| answer.undecided().is_none()) {
                let claims = verified(&protocol, &findings, Some(method)).claims;
                let kind_of_proof = |it: &Claim| kind(&it.evidence);
                assert!(
                    method != MethodKind::Sets
                        || !claims.iter().any(|it| kind_of_proof(it) == "linear")
                );
                kinds.extend(claims.iter().map(kind_of_proof));
            }
        }
    }
    assert!(["groups", "linear", "run and listing", "sets"].iter().all(|it| kinds.contains(it)));
}

#[test]
fn each_kind_of_answer_gets_the_evidence_that_suits_it() {
    let majority = "input x = A, y = B\noutput 1: A, a\n\
        A, B -> a, b\nA, b -> A, a\nB, a -> B, b\na, b -> a, a\n";
    let cycle = "a -> b\nb -> c\nc -> a\n";
    for (text, expected) in [
        (format!("{majority}predicate x >= y"), "linear"),
        (majority.into(), "linear"),
        (format!("{majority}predicate x > y"), "run and listing"),
        (format!("{majority}predicate x >= y\nassume x <= 2 and y <= 2"), "search"),
        (format!("{majority}assume x <= 2 and y <= 2 and x != y"), "search"),
        (format!("{majority}predicate x == 7\nassume x > y and y > x"), "linear"),
        (format!("{cycle}start a == 2\nassert reachable c == 2"), "run"),
        (format!("{cycle}start a == 200\nassert eventually always a >= 1"), "run and sets"),
        (
            format!("{cycle}input x = a\nassume x >= 200\noutput 1: a, b, c\npredicate x < 9"),
            "run and sets",
        ),
        (format!("{cycle}input x = a\nassume x >= 200\noutput 1: a"), "run and sets"),
        (
            format!("{cycle}input x = a\noutput 1: a\nassert reachable consensus1 and not stable1"),
            "run and listing",
        ),
    ] {
        let protocol = parsed(&text);
        let claims = verified(&protocol, &analysis::checked(&protocol), None).claims;
        assert_eq!(kind(&claims.last().unwrap().evidence), expected, "{text}");
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_engine_or_on_the_race() {
    for seed in 0..30 {
        let protocol = random_protocol(seed);
        let method = random::seeded(seed).random_bool(0.5).then_some(MethodKind::Sets);
        let options =
            analysis::Options { engine: analysis::EngineKind::Conf, ..Default::default() };
        let budget = Budget::unlimited();
        let by_conf = analysis::check(&protocol, options, &budget, &Default::default());
        let texts = [make(&protocol, &by_conf, method, &budget).unwrap(), text(&protocol, method)];
        assert!(texts[0] == texts[1], "seed {seed}:\n{}\n{}", texts[0], texts[1]);
    }
}

#[test]
fn a_spent_budget_gives_no_certificate_and_no_judgement() {
    let protocol = parsed(crate::examples::find("exactly").unwrap().text);
    let document = read(&text(&protocol, Some(MethodKind::Sets)), &Budget::unlimited()).unwrap();
    let little_memory = Budget::new(None, 2_000);
    assert_eq!(verify(&document, &little_memory), Err(Stop::Memory));
    assert_eq!(verify(&document, &Budget::unlimited().with_work(10)), Err(Stop::Work));
    let made = make(&protocol, &analysis::checked(&protocol), None, &little_memory);
    assert_eq!(made, Err(NotMade::Stopped(Stop::Memory)));
}
