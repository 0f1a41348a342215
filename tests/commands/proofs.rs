//! Proofs on the command line: the choice of method, explanations, open cases and certificates.

use crate::common::iotui;
use serde_json::{Value, json};

const MAJORITY: &str = "protocols/majority.pp";
const FLOCK: &str = "protocols/flock.pp";
const OPEN_CASE: &str = "protocols/building-site.pp";

/// The JSON report, from a run that ends with this exit status.
fn report(arguments: &[&str], code: i32) -> Value {
    let finished = iotui(&[&["check", "--json"], arguments].concat(), "");
    assert_eq!(finished.code, Some(code), "{finished:?}");
    serde_json::from_str(&finished.stdout).unwrap()
}

#[test]
fn the_json_names_the_method_and_a_predicate_that_is_not_counting() {
    let proved = report(&[MAJORITY], 0);
    assert_eq!((&proved["states"], &proved["rules"]), (&json!(4), &json!(4)));
    assert_eq!(
        (&proved["method"], &proved["assertions"][0]["method"]),
        (&json!("linear"), &json!("linear"))
    );
    assert_eq!(proved["computes"], json!({"text": "x >= y", "minterms": [], "complete": false}));
    let counting = report(&["protocols/flock-sum.pp"], 0);
    assert_eq!(counting["computes"]["minterms"], json!([{"sick": [5, null]}]));
}

#[test]
fn each_method_answers_alone_or_says_why_not() {
    let wrong = [FLOCK, "--predicate", "sick >= 4"];
    for method in ["search", "sets", "linear"] {
        let refuted = report(&[&wrong[..], &["--method", method]].concat(), 1);
        assert_eq!(refuted["method"], method);
        assert_eq!(refuted["counterexample"]["input"], json!({"healthy": 0, "sick": 3}));
    }
    assert_eq!(report(&[FLOCK], 0)["method"], "sets");
    assert_eq!(report(&[FLOCK, "--method", "linear"], 0)["method"], "linear");
    for (arguments, cause) in [
        (&[MAJORITY, "--method", "sets"][..], "(line 15) changes both agents"),
        (&[FLOCK, "--method", "search", "--up-to", "6"], "proves nothing of larger populations"),
        (&[OPEN_CASE, "--method", "linear"], "has an open case"),
    ] {
        let unknown = report(arguments, 3);
        assert!(unknown["reason"].as_str().unwrap().contains(cause), "{unknown}");
        assert_eq!(unknown["method"], Value::Null);
    }
}

#[test]
fn up_to_bounds_only_the_search() {
    assert_eq!(report(&[MAJORITY, "--up-to", "2"], 0)["verdict"], "correct");
    let late = ["protocols/flock-sum.pp", "-p", "n=12", "--predicate", "sick > 12", "--up-to", "3"];
    let found = &report(&late, 1)["counterexample"];
    assert_eq!((&found["input"]["sick"], &found["smallest"]), (&json!(12), &json!(true)));
}

#[test]
fn an_unknown_shows_its_open_case() {
    let unknown = report(&[OPEN_CASE, "--up-to", "8"], 3);
    assert_eq!(unknown["checked_up_to"], 8);
    assert!(unknown["open_case"]["input"].is_object(), "{unknown}");
    let text = iotui(&["check", OPEN_CASE, "--up-to", "8"], "").stdout;
    assert!(text.contains("Open case: with "), "{text}");
}

#[test]
fn an_explanation_names_the_invariants_and_leaves_json_alone() {
    let text = iotui(&["check", MAJORITY, "--explain"], "").stdout;
    assert!(text.contains("No rule changes Yes - No, so at C it is x - y."), "{text}");
    assert!(text.contains("Why assert cancelled:"), "{text}");
    let finished = iotui(&["check", MAJORITY, "--explain", "--json"], "");
    assert_eq!(finished.stdout.lines().count(), 1);
    assert!(
        text.ends_with(&finished.stderr) && finished.stderr.contains("Why it computes x >= y:")
    );
}

#[test]
fn every_example_explains_what_holds_and_nothing_else() {
    for row in iotui(&["examples"], "").stdout.lines() {
        let file = format!("protocols/{}.pp", row.split(' ').next().unwrap());
        let text = iotui(&["check", &file, "--explain", "--up-to", "6"], "").stdout;
        let count = |test: fn(&str) -> bool| text.lines().filter(|line| test(line)).count();
        let proved = count(|line| {
            ["correct", "well-specified"].iter().any(|word| line.starts_with(word))
                || line.ends_with("...  holds") && !line.contains("reachable")
        });
        assert_eq!(count(|line| line.starts_with("Why ")), proved, "{text}");
    }
}

#[test]
fn a_timeout_ends_a_proof() {
    let reason = &report(&[MAJORITY, "--method", "linear", "--timeout", "0"], 3)["reason"];
    assert!(reason.as_str().unwrap().starts_with("the time limit ran out"), "{reason}");
}

#[test]
fn the_trace_is_that_of_the_chosen_method() {
    for (method, shown) in
        [("search", "4 agents: 5 inputs"), ("sets", "2. post*(I)"), ("linear", "no rounds")]
    {
        let text =
            iotui(&["check", FLOCK, "--trace", "--up-to", "4", "--method", method], "").stdout;
        for part in ["4 agents: 5 inputs", "2. post*(I)", "no rounds"] {
            assert_eq!(text.contains(part), part == shown, "{method}: {text}");
        }
    }
}

#[test]
fn verify_accepts_a_certificate_and_names_the_step_of_a_forged_one() {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("majority.json");
    let certificate = path.to_str().unwrap();
    let claims = ["--assert", "always Yes >= 1"];
    let checked =
        iotui(&[&["check", MAJORITY, "--certificate", certificate], &claims[..]].concat(), "");
    assert_eq!((checked.code, &*checked.stderr), (Some(1), ""));

    let valid = iotui(&[&["verify", certificate, MAJORITY], &claims[..]].concat(), "");
    assert_eq!(valid.code, Some(0), "{valid:?}");
    for words in [
        "computes 1 if y <= x, 0 otherwise\n  holds",
        "always Yes >= 1\n  fails: with x = 0, y = 2,",
    ] {
        assert!(valid.stdout.contains(words), "{}", valid.stdout);
    }
    let other_claims = iotui(&["verify", certificate, MAJORITY], "");
    assert_eq!(other_claims.code, Some(1));
    assert!(other_claims.stdout.ends_with("the claims differ at claims[2].\n"), "{other_claims:?}");

    let mut forged: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    forged["protocol"]["rules"].as_array_mut().unwrap().pop();
    let invalid = iotui(&["verify", "-"], forged.to_string());
    assert_eq!(invalid.code, Some(1));
    assert!(invalid.stdout.contains("invalid evidence at claims[0], refutations["), "{invalid:?}");
    assert_eq!(iotui(&["verify", certificate, "--timeout", "0"], "").code, Some(3));
}

#[test]
fn what_is_no_certificate_or_no_place_for_one_is_refused() {
    for (arguments, cause) in [
        (&["verify", FLOCK][..], "this is no certificate"),
        (&["verify", "docs/epidemic.json", "-p", "n=2"], "none is named"),
        (&["check", FLOCK, "--certificate", MAJORITY], "names a protocol"),
        (&["check", FLOCK, "--certificate", "no/such/folder.json"], "no such folder"),
        (&["check", FLOCK, "-p", "n=2..3", "--certificate", "many.json"], "for one file"),
    ] {
        let refused = iotui(arguments, "");
        assert_eq!((refused.code, &*refused.stdout), (Some(2), ""), "{refused:?}");
        assert!(refused.stderr.contains(cause), "{refused:?}");
    }
}
