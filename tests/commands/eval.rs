//! Asking about sets of configurations.

use crate::common::iotui;
use serde_json::{Value, json};

const OBSERVATION: &str = "states a, b, c\ninput a, b\noutput 1: a, c\nb sees a -> c";
const TWO_WAY: &str = "input a, b\na, b -> c, d";

/// The answer, which is the same from both engines.
fn eval(protocol: &str, query: &str, code: i32) -> Value {
    let [diagram, conf] = ["diagram", "conf"].map(|engine| {
        let finished = iotui(&["eval", "-", query, "--json", "--engine", engine], protocol);
        assert_eq!(finished.code, Some(code), "{finished:?}");
        serde_json::from_str::<Value>(&finished.stdout).unwrap()
    });
    if let (Some(ours), Some(papers)) = (diagram["text"].as_str(), conf["text"].as_str()) {
        let equal = format!("(({ours}) \\ ({papers})) | (({papers}) \\ ({ours})) subset false");
        assert_eq!(iotui(&["eval", "-", &equal], protocol).code, Some(0), "{ours} is not {papers}");
    }
    diagram
}

#[test]
fn a_closure_is_listed_as_maximal_minterms() {
    let answer = eval(OBSERVATION, "pre*(c >= 2)", 0);
    let expected = json!([
        {"c": [2, null]},
        {"a": [1, null], "b": [2, null]},
        {"a": [1, null], "b": [1, null], "c": [1, null]}
    ]);
    assert_eq!(answer["minterms"], expected);
    assert_eq!(
        (&answer["complete"], &answer["l_norm"], &answer["u_norm"]),
        (&json!(true), &json!(3), &json!(0))
    );
}

#[test]
fn one_step_is_exactly_one_interaction() {
    assert_eq!(
        eval(OBSERVATION, "post(a == 1 & b == 2 & c == 0)", 0)["text"],
        "a == 1 and b == 1 and c == 1"
    );
    assert_eq!(eval(OBSERVATION, "pre(true) & silent", 0)["empty"], true);
    assert_eq!(eval(OBSERVATION, "pre(true) | silent", 0)["text"], "true");
}

#[test]
fn an_inclusion_fails_with_a_smallest_witness() {
    assert_eq!(
        eval(OBSERVATION, "post*(initial) ⊆ pre*(stable0 | stable1)", 0),
        json!({"holds": true})
    );
    let answer = eval(OBSERVATION, "post*(initial) subset c <= 2", 1);
    assert_eq!(answer, json!({"holds": false, "witness": {"a": 1, "c": 3}}));
}

#[test]
fn states_that_no_input_fills_are_not_pruned() {
    assert_eq!(
        eval("states a, z, b\ninput a\nz -> b", "pre*(b >= 1)", 0)["text"],
        "z >= 1 or b >= 1"
    );
}

#[test]
fn a_huge_set_is_cut_and_says_so() {
    let arguments =
        ["eval", "protocols/tower.pp", "-p", "n=60", "pre*(q[60] >= 1)", "--limit", "20"];
    let answer: Value =
        serde_json::from_str(&iotui(&[&arguments[..], &["--json"]].concat(), "").stdout).unwrap();
    assert_eq!(
        (answer["minterms"].as_array().unwrap().len(), &answer["complete"]),
        (20, &json!(false))
    );
    assert!(iotui(&arguments, "").stdout.contains("the list is cut"));
}

#[test]
fn without_immediate_observation_only_endless_fixpoints_are_unknown() {
    let can_reach = eval(TWO_WAY, "pre*(c >= 2) & c == 0", 0);
    assert_eq!(can_reach["text"], "a >= 2 and b >= 2 and c == 0");
    let reached = eval(TWO_WAY, "post*(initial & a + b <= 4) & c >= 2", 0);
    assert_eq!(reached["text"], "a == 0 and b == 0 and c == 2 and d == 2");
    assert_eq!(eval(TWO_WAY, "pre(c >= 1) & c == 0", 0)["text"], "a >= 1 and b >= 1 and c == 0");
    assert_eq!(eval(TWO_WAY, "!silent", 0)["text"], "a >= 1 and b >= 1");
    let reason = eval(TWO_WAY, "post*(initial)", 3)["reason"].to_string();
    assert!(reason.contains("(line 2) changes both agents"), "{reason}");
}

#[test]
fn a_bad_query_is_refused_with_its_place() {
    for query in ["pre*(d >= 1)", "a > b", "post*(a >= 1"] {
        let finished = iotui(&["eval", "-", query], OBSERVATION);
        assert_eq!((finished.code, finished.stdout.as_str()), (Some(2), ""));
        assert!(finished.stderr.contains(query), "{finished:?}");
    }
}
