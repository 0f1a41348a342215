//! Linear proofs on the command line: the choice of method, explanations and open cases.

mod common;

use common::iotui;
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
        let text = iotui(&["check", &file, "--explain"], "").stdout;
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
