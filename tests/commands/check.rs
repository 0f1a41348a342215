//! Asking for a verdict. In a protocol here, ` / ` is a line break.

use crate::common::{Finished, iotui};
use serde_json::{Value, json};

const EPIDEMIC: &str = "input x = i, y = s / output 1: i / s, i -> i, i";
const FLOCK: &str = "protocols/flock.pp";

fn check(protocol: &str, flags: &[&str]) -> Finished {
    iotui(&[&["check", "-"], flags].concat(), protocol.replace(" / ", "\n"))
}

/// The JSON report, from a run that ends with this exit status.
fn report(protocol: &str, flags: &[&str], code: i32) -> Value {
    let finished = check(protocol, &[flags, &["--json"]].concat());
    assert_eq!(finished.code, Some(code), "{finished:?}");
    serde_json::from_str(&finished.stdout).unwrap()
}

fn interactions(steps: &Value) -> u64 {
    steps.as_array().unwrap().iter().map(|step| step["times"].as_u64().unwrap()).sum()
}

#[test]
fn the_json_of_a_wrong_claim_has_the_predicate_and_a_shortest_run() {
    let report = report(include_str!("../../protocols/flock.pp"), &["--predicate", "sick >= 4"], 1);
    assert_eq!((&report["schema"], &report["verdict"]), (&json!(1), &json!("incorrect")));
    assert_eq!(report["computes"]["text"], "sick >= 3");
    assert_eq!(report["computes"]["minterms"], json!([{"sick": [3, null]}]));
    let expected = json!({
        "kind": "wrong-output", "input": {"healthy": 0, "sick": 3}, "shortest": true,
        "smallest": true,
        "runs": [{"start": {"q[1]": 3}, "output": 1, "cycle": [], "steps": [
            {"rule": "climb[1]", "line": 15, "times": 2, "to": {"q[1]": 1, "q[2]": 2}},
            {"rule": "climb[2]", "line": 15, "times": 1, "to": {"q[1]": 1, "q[2]": 1, "q[3]": 1}},
            {"rule": "spread[1]", "line": 16, "times": 1, "to": {"q[2]": 1, "q[3]": 2}},
            {"rule": "spread[2]", "line": 16, "times": 1, "to": {"q[3]": 3}}]}]});
    assert_eq!(report["counterexample"], expected);
}

#[test]
fn an_agent_does_not_meet_itself() {
    let protocol = "input x = a, y = b / output 1: t / predicate x >= 2 / \
                    a, a -> t, a / a, t -> t, t / b, t -> t, t";
    for engine in ["diagram", "conf"] {
        assert_eq!(report(protocol, &["--engine", engine], 0)["verdict"], "correct");
    }
}

#[test]
fn rules_that_mirror_each_other_both_stay() {
    let report = report("input x = a, y = b / output 1: a / a, b -> a, a / b, a -> b, b", &[], 1);
    let found = &report["counterexample"];
    assert_eq!(
        (&found["kind"], &found["input"]),
        (&json!("two-outcomes"), &json!({"x": 1, "y": 1}))
    );
    assert_eq!((&found["runs"][0]["output"], &found["runs"][1]["output"]), (&json!(0), &json!(1)));
}

#[test]
fn a_state_without_rules_still_counts() {
    let protocol = "states a, z / input x = a / leaders z / output 1: a / predicate x >= 1";
    assert_eq!(report(protocol, &[], 1)["counterexample"]["input"], json!({"x": 1}));
}

#[test]
fn no_part_of_a_claim_is_dropped() {
    let report = report(EPIDEMIC, &["--predicate", "x >= 1 && y >= 5"], 1);
    assert_eq!(report["counterexample"]["input"], json!({"x": 1, "y": 1}));
    assert_eq!(check(&format!("{EPIDEMIC} / predicat x >= 2"), &[]).code, Some(2));
}

#[test]
fn an_unfair_loop_is_no_counterexample() {
    let looping = "input x = a / leaders k / output 1: t, k / predicate x >= 1 / \
                   a, k -> b, k / b, k -> a, k";
    assert_eq!(report(&format!("{looping} / b, k -> t, k"), &[], 0)["verdict"], "correct");
    assert_eq!(report(looping, &[], 1)["verdict"], "incorrect");
}

#[test]
fn a_run_that_never_settles_has_its_loop_marked() {
    let protocol = "input x = a / leaders k / output 1: a, k / \
                    a, k -> b, k / b, k -> c, k / c, k -> a, k";
    let report = report(protocol, &[], 1);
    let run = &report["counterexample"]["runs"][0];
    assert_eq!((&report["verdict"], &run["output"]), (&json!("ill-specified"), &Value::Null));
    assert_eq!((interactions(&run["steps"]), interactions(&run["cycle"])), (0, 3));
    assert_eq!(run["cycle"][2]["to"], run["start"]);
}

#[test]
fn a_swap_changes_nothing_and_earns_a_warning() {
    let protocol = "input x = a, y = b / output 1: a / a, b -> b, a";
    assert_eq!(report(protocol, &[], 1)["counterexample"]["runs"][0]["steps"], json!([]));
    assert!(check(protocol, &[]).stderr.starts_with("warning"));
}

#[test]
fn the_text_tells_what_is_computed_instead() {
    let text = iotui(&["check", "protocols/tower-off-by-one.pp"], "").stdout;
    assert!(text.contains("incorrect: it claims x >= n, but it computes x >= 4."), "{text}");
    assert!(text.contains("A shortest run to output 1, in 9 interactions"), "{text}");
}

#[test]
fn large_constants_cost_nothing_and_never_wrap() {
    let claim = "x >= 1 and not (x == 1000000000 and y == 999999999)";
    let silent = "input x = i, y = s / output 1: i, s";
    let found = report(silent, &["--predicate", &claim.replace("x >= 1 and ", "")], 1);
    assert_eq!(found["counterexample"]["input"], json!({"x": 1_000_000_000, "y": 999_999_999}));
    let found = report(EPIDEMIC, &["--predicate", claim], 1);
    assert_eq!(interactions(&found["counterexample"]["runs"][0]["steps"]), 999_999_999);
}

#[test]
fn variables_that_share_a_state_are_told_apart() {
    let protocol = "input x = i, y = i, z = s / output 1: i / s, i -> i, i";
    assert_eq!(report(protocol, &[], 0)["computes"]["text"], "x >= 1 or y >= 1");
    let found = report(protocol, &["--predicate", "x >= 1"], 1);
    assert_eq!(found["counterexample"]["input"], json!({"x": 0, "y": 1, "z": 1}));
}

#[test]
fn each_form_of_assertion_has_its_evidence() {
    let asserted = [
        "always l >= 1",
        "always f <= 2",
        "reachable f == 4",
        "reachable l == 0",
        "eventually always l == 1",
        "always eventually l == 2",
    ];
    let flags: Vec<_> = asserted.iter().flat_map(|assertion| ["--assert", assertion]).collect();
    let report = report("input x = l / l, l -> l, f", &flags, 1);
    let answers = report["assertions"].as_array().unwrap().iter().map(|answer| {
        json!([
            answer["holds"],
            answer["counterexample"]["input"]["x"],
            answer["witness"]["input"]["x"]
        ])
    });
    let expected = json!([
        [true, null, null],
        [false, 4, null],
        [true, null, 5],
        [false, null, null],
        [true, null, null],
        [false, 2, null]
    ]);
    assert_eq!((answers.collect::<Value>(), &report["verdict"]), (expected, &json!("fails")));
}

#[test]
fn the_verdict_speaks_of_outputs_and_the_exit_status_of_everything() {
    let report = report(EPIDEMIC, &["--assert", "always s >= 1"], 1);
    assert_eq!(report["verdict"], "well-specified");
}

#[test]
fn a_file_that_asks_nothing_says_so() {
    let finished = check("input x = a / a -> b", &[]);
    assert_eq!((finished.code, finished.stdout.as_str()), (Some(2), ""));
    assert!(finished.stderr.contains("asks nothing"), "{finished:?}");
}

#[test]
fn a_verdict_about_no_population_says_so() {
    let protocol = format!("{EPIDEMIC} / assume x + y <= 1");
    assert_eq!(report(&protocol, &[], 0)["vacuous"], true);
    assert!(
        check(&protocol, &[]).stdout.contains("well-specified: but only because no population")
    );
    assert_eq!(report(&format!("{EPIDEMIC} / assume x + y <= 2"), &[], 0)["vacuous"], Value::Null);
}

#[test]
fn a_bounded_search_is_never_a_proof() {
    let majority = include_str!("../../protocols/majority.pp");
    let report = report(majority, &["--up-to", "8", "--method", "search"], 3);
    assert_eq!((&report["verdict"], &report["checked_up_to"]), (&json!("unknown"), &json!(8)));
    assert_eq!(
        (&report["immediate_observation"], &report["computes"]),
        (&json!(false), &Value::Null)
    );
    assert_eq!(report["assertions"][0]["holds"], Value::Null);
}

#[test]
fn a_rule_that_is_not_io_is_named_and_a_failure_is_still_a_verdict() {
    let finished = check("input x = a / output 1: b / a, a -> b, b", &[]);
    assert!(finished.stdout.contains("a, a -> b, b (line 3) changes both agents"), "{finished:?}");
    assert!(finished.stdout.contains("ill-specified") && finished.stdout.contains("x = 3"));
}

#[test]
fn a_finite_start_is_decided_outright() {
    let pairs = |start: &str, code| {
        report(
            &format!("start {start} / a, a -> b, b / assert eventually always a == 0"),
            &[],
            code,
        )
    };
    assert_eq!(pairs("a == 40 or a == 2000", 0)["verdict"], "holds");
    let failing = pairs("a == 40 or a == 2001", 1);
    assert_eq!(failing["assertions"][0]["counterexample"]["input"], json!({"a": 2001}));
    let outputs = report("start a == 2 or a == 4 / output 1: b / a, a -> b, b", &[], 0);
    assert_eq!(
        (&outputs["verdict"], &outputs["computes"]["text"]),
        (&json!("well-specified"), &json!("true"))
    );
}

#[test]
fn formulas_that_are_not_counting_are_checked_input_by_input() {
    let found = report(EPIDEMIC, &["--predicate", "x > y"], 1);
    assert_eq!(found["counterexample"]["input"], json!({"x": 1, "y": 1}));
    let assumed = format!("{EPIDEMIC} / assume x > y / predicate true");
    assert_eq!(report(&assumed, &["--up-to", "9", "--method", "search"], 3)["checked_up_to"], 9);
    assert_eq!(report(&assumed, &[], 0)["method"], "linear");
    let asserted = report(EPIDEMIC, &["--assert", "eventually always i % 5 != 4"], 1);
    assert_eq!(asserted["assertions"][0]["counterexample"]["input"], json!({"x": 1, "y": 3}));
}

#[test]
fn several_files_get_a_line_each_and_the_gravest_status() {
    let (wrong, undecided) = ("protocols/tower-off-by-one.pp", "protocols/parity.pp");
    let lines = |files: &[&str], code| {
        let finished = iotui(&[&["check", "--method", "sets"], files].concat(), "");
        assert_eq!(finished.code, Some(code), "{finished:?}");
        finished
            .stdout
            .lines()
            .map(|line| line.split(": ").nth(1).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(lines(&[FLOCK, undecided], 3), ["correct", "unknown"]);
    assert_eq!(lines(&[wrong, undecided], 1), ["incorrect", "unknown"]);
    assert_eq!(lines(&["missing.pp", "Cargo.toml", wrong], 2), ["error", "error", "incorrect"]);
}

#[test]
fn a_range_checks_each_value_even_from_standard_input() {
    let flags = ["-p", "n=2..4", "--predicate", "sick >= 3", "--json"];
    let stdout = check(include_str!("../../protocols/flock.pp"), &flags).stdout;
    let reports = stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let verdicts: Value =
        reports.map(|report| json!([report["parameters"]["n"], report["verdict"]])).collect();
    assert_eq!(verdicts, json!([[2, "incorrect"], [3, "correct"], [4, "incorrect"]]));
}

#[test]
fn the_bytes_are_the_same_on_every_run() {
    let run = || iotui(&["check", FLOCK, "-p", "n=24", "--predicate", "sick >= 25", "--json"], "");
    let first = run();
    assert!(first.stdout.contains(r#""shortest":false"#), "{first:?}");
    (0..4).for_each(|_| assert_eq!(run(), first));
}

#[test]
fn the_trace_has_every_step_and_leaves_json_alone() {
    let text = iotui(&["check", FLOCK, "--trace"], "").stdout;
    assert!(
        text.contains("2. post*(I)")
            && text.contains("round 3:")
            && text.contains("9. The predicate")
    );
    let finished = iotui(&["check", FLOCK, "--trace", "--json"], "");
    assert_eq!(finished.stdout.lines().count(), 1);
    assert!(finished.stderr.contains("2. post*(I)"));
}

#[test]
fn the_trace_says_of_each_set_only_what_is_true() {
    let race = iotui(&["check", "protocols/handshake-race.pp", "--trace"], "").stdout;
    assert!(race.contains("it computes no predicate") && !race.contains("this is what"), "{race}");
    let flock = iotui(&["check", FLOCK, "--trace", "-p", "n=12"], "").stdout;
    assert!(flock.contains("this is what the protocol computes"), "{flock}");
    let cut = flock.lines().find(|line| line.contains("the first 50 minterms")).unwrap();
    assert!(cut.contains(" of them new"), "{cut}");
}

#[test]
fn the_explorer_takes_up_to_as_check_does() {
    let flags = ["protocols/building-site.pp", "--up-to", "7"];
    let checked = iotui(&[&["check"], &flags[..]].concat(), "").stdout;
    assert!(checked.contains("up to 7 agents"), "{checked}");
    assert_eq!(iotui(&flags, "").stdout, checked);
}

#[test]
fn names_cannot_command_the_terminal() {
    let protocol =
        "protocol \"\\u{1b}[2J\" / input \"\\u{9b}x\" = \"a\\u{202e}\", y = b / output 1: b";
    for flags in [&[][..], &["--json"], &["--trace"]] {
        let finished = check(protocol, flags);
        assert_eq!(finished.code, Some(1), "{finished:?}");
        assert!(!finished.stdout.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{finished:?}");
    }
    assert_eq!(report(protocol, &[], 1)["counterexample"]["input"]["\u{9b}x"], 1);
}

#[test]
fn the_line_tells_apart_the_steps_of_rules_with_one_name() {
    let protocol = "start a == 1 / r: a -> b / r: b -> c / assert reachable c == 1";
    let steps = &report(protocol, &[], 0)["assertions"][0]["witness"]["runs"][0]["steps"];
    assert_eq!((&steps[0]["line"], &steps[1]["line"]), (&json!(2), &json!(3)));
}

#[test]
fn a_claim_about_no_population_is_vacuous_whichever_method_proves_it() {
    for (rule, assumption) in [
        ("s sees i -> i", "x + y == 5 and x == y"),
        ("s sees i -> i", "x + y == 1"),
        ("s, s -> i, i", "x + y == 5 and x == y"),
    ] {
        let protocol = format!(
            "input x = i, y = s / output 1: i / {rule} / predicate x >= 7 / assume {assumption}"
        );
        assert_eq!(report(&protocol, &[], 0)["vacuous"], true, "{protocol}");
    }
}

#[test]
fn each_line_of_a_batch_is_a_sentence() {
    let lines = iotui(&["check", FLOCK, "-p", "n=300..301", "--timeout", "0"], "").stdout;
    assert_eq!(lines.matches("the time limit ran out").count(), 2, "{lines}");
    assert!(!lines.contains("; is "), "{lines}");
    let lines = iotui(&["check", FLOCK, "-p", "n=3..4", "--predicate", "sick >= 4"], "").stdout;
    assert!(lines.contains("; it fails with healthy = 0, sick = 3"), "{lines}");
}

#[test]
fn a_diagnostic_is_printed_once_however_many_values_share_it() {
    let protocol = "param n = 1\ninput x = a\noutput 1: a\na -> a\nq[n] -> a\n";
    let stderr = iotui(&["check", "-", "-p", "n=1..3"], protocol).stderr;
    assert_eq!(stderr.matches("does nothing").count(), 1, "{stderr}");
    assert_eq!(stderr.matches("can never fire").count(), 3, "{stderr}");
    let broken = iotui(&["check", "-", "-p", "n=1..3"], "param n = 1\na -> b, c\n");
    assert_eq!((broken.stderr.matches("error").count(), broken.stdout.lines().count()), (1, 3));
}
