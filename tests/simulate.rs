//! `iotui simulate`, as a user runs it.

mod common;

use common::{Finished, iotui};
use serde_json::{Value, json};

const EPIDEMIC: &str = include_str!("../protocols/epidemic.pp");
const ELECTION: &str = include_str!("../protocols/leader-election.pp");
const VOTER: &str = include_str!("../protocols/voter.pp");
const MAJORITY: &str = include_str!("../protocols/approximate-majority.pp");
const RESTLESS: &str = include_str!("../protocols/restless.pp");
const CLOCK: &str = include_str!("../protocols/phase-clock.pp");
const FLOCK: &str = include_str!("../protocols/flock.pp");

fn simulate(protocol: &str, arguments: &str) -> Finished {
    iotui(
        &Vec::from_iter(["simulate", "-"].into_iter().chain(arguments.split_whitespace())),
        protocol,
    )
}

fn report(protocol: &str, arguments: &str) -> Value {
    let finished = simulate(protocol, &format!("{arguments} --json"));
    assert_eq!(finished.code, Some(0), "{}", finished.stderr);
    serde_json::from_str(&finished.stdout).unwrap()
}

/// The value at `field` is `expected` exactly, and by sampling within twice the 95% margin.
fn assert_known(protocol: &str, input: &str, field: &str, expected: f64) {
    let number = |report: &Value, path: &str| report.pointer(path).unwrap().as_f64().unwrap();
    let exact = number(&report(protocol, &format!("{input} --exact")), field);
    assert!((exact / expected - 1.0).abs() < 1e-12, "{exact} is not {expected}");

    let sampled = report(protocol, &format!("{input} --runs 20000"));
    let interval =
        field.replace("outcomes", "outcome_intervals").replace("actions", "actions_interval");
    let [low, high] = [0, 1].map(|end| number(&sampled, &format!("{interval}/{end}")));
    assert!(high - low < 0.06 * expected, "{low} to {high} says little");
    assert!((number(&sampled, field) - expected).abs() <= high - low, "{sampled}");
}

#[test]
fn the_known_values_come_out_exactly_and_by_sampling() {
    assert_known(EPIDEMIC, "x=1 y=9", "/mean_interactions", 7129.0 / 140.0);
    assert_known(ELECTION, "candidates=10", "/mean_interactions", 81.0);
    assert_known(VOTER, "x=3 y=7", "/outcomes/1", 0.3);
    assert_known(MAJORITY, "x=2 y=1", "/outcomes/1", 0.75);
}

#[test]
fn two_equal_agents_have_the_odds_of_two_different_ones() {
    assert_known("input x = a\na, a -> b, a", "x=3", "/mean_interactions", 4.0);
}

#[test]
fn an_agent_does_not_meet_itself() {
    let protocol = "input x = a, y = b\noutput 1: t\na, a -> t, a\na, t -> t, t\nb, t -> t, t";
    let report = report(protocol, "x=1 y=1");
    assert_eq!(
        (&report["mean_interactions"], &report["outcomes"]["0"]),
        (&json!(0.0), &json!(1.0))
    );
}

#[test]
fn rules_that_look_like_mirror_images_both_stay() {
    let protocol = "input x = a, y = b\noutput 1: a\na, b -> a, a\nb, a -> b, b";
    assert_known(protocol, "x=1 y=3", "/outcomes/1", 0.25);
}

#[test]
fn a_swap_changes_nothing_and_the_run_stops() {
    let finished = simulate("input x = a, y = b\noutput 1: a\na, b -> b, a", "x=1 y=1");
    assert!(finished.stdout.contains("fell silent after 0 interactions"), "{}", finished.stdout);
    assert!(finished.stdout.contains("no consensus") && finished.stderr.contains("warning"));
}

#[test]
fn each_kind_of_rule_matches_the_pairs_it_should() {
    // Of the six ordered pairs, two are a and b, and in two a comes first.
    let inputs = "input a, b, c\n";
    for (rule, mean) in [("a sees b -> c", 6.0), ("a, b -> c, c", 3.0), ("a -> c", 3.0)] {
        assert_known(&format!("{inputs}{rule}"), "a=1 b=1 c=1", "/mean_interactions", mean);
    }
    // When a meets b both rules match, and when it meets c only the plain move does.
    let rivals = "input a, b, c\noutput 0: lost\na sees b -> lost\na -> c";
    assert_known(rivals, "a=1 b=1 c=1", "/outcomes/1", 0.75);
}

#[test]
fn a_run_is_cut_at_the_very_interaction_with_a_message() {
    let finished = simulate(CLOCK, "followers=99 --max-time 0.29 --runs 3 --csv");
    assert_eq!(finished.code, Some(0));
    assert_eq!(finished.stdout.lines().nth(3), Some("3,cut,none,29,0.29"));
    assert!(finished.stderr.contains("3 of 3 runs were cut at parallel time 0.29"));
    assert_eq!(report(CLOCK, "followers=9")["interactions"]["most"], 11_000);
    let large = report(EPIDEMIC, "x=500000000000 y=500000000000 --max-time 0.001");
    assert_eq!(large["interactions"]["most"], 1_000_000_000);
}

#[test]
fn a_run_that_cannot_fall_silent_ends_at_its_stable_consensus() {
    assert_known(RESTLESS, "x=1 y=9", "/mean_interactions", 7129.0 / 140.0);
    assert_eq!(report(RESTLESS, "x=1 y=9")["endings"]["stable"], 1);
}

#[test]
fn one_that_can_fall_silent_ends_there_only_on_request() {
    let protocol = "input x = a\noutput 1: a, b\na sees a -> b";
    assert_known(protocol, "x=3", "/mean_interactions", 4.0);
    assert_eq!(report(protocol, "x=3 --until-stable")["mean_interactions"], 0.0);
}

#[test]
fn a_seed_gives_the_same_runs_in_every_format() {
    let table = simulate(VOTER, "x=30 y=70 --seed 5 --runs 50 --csv").stdout;
    assert_eq!(table, simulate(VOTER, "x=30 y=70 --seed 5 --runs 50 --csv").stdout);
    assert_ne!(table, simulate(VOTER, "x=30 y=70 --seed 6 --runs 50 --csv").stdout);
    let first = report(VOTER, "x=30 y=70 --seed 5")["interactions"]["most"].to_string();
    assert_eq!(table.lines().nth(1).unwrap().split(',').nth(3), Some(first.as_str()));
    let counts = simulate(VOTER, "x=30 y=70 --seed 5 --csv").stdout;
    assert_eq!(counts.lines().nth(1), Some("0,0,30,70"));
    assert!(counts.lines().last().unwrap().starts_with(&format!("{first},")));
}

#[test]
fn an_epidemic_among_a_billion_ends_after_about_twice_the_logarithm() {
    let report = report(EPIDEMIC, "x=1 y=999999999");
    assert_eq!(report["first_run_end"], json!({"infected": 1_000_000_000}));
    assert!((37.0..52.0).contains(&report["mean_time"].as_f64().unwrap()), "{report}");
}

#[test]
fn names_stay_text() {
    let protocol = r#"protocol "\u{1b}[2J"
        states "=1+1", "a\"b,c", "\u{9b}x"
        input x = "=1+1", y = "a\"b,c"
        "=1+1" sees "a\"b,c" -> "\u{9b}x""#;
    let table = simulate(protocol, "x=1 y=1 --csv").stdout;
    assert!(table.starts_with(r#"interactions,time,"'=1+1","a""b,c","#), "{table}");
    for format in ["", "--csv", "--json", "--exact"] {
        let finished = simulate(protocol, &format!("x=1 y=1 {format}"));
        assert_eq!(finished.code, Some(0));
        assert!(!finished.stdout.contains(['\u{1b}', '\u{9b}']));
    }
    assert_eq!(report(protocol, "x=1 y=1")["first_run_end"], json!({"a\"b,c": 1, "\u{9b}x": 1}));
}

#[test]
fn a_spent_budget_is_undecided_and_says_so() {
    for (protocol, arguments, reason) in [
        (CLOCK, "followers=999999999999 --timeout 0.1", "time limit"),
        (MAJORITY, "x=50000 y=50000 --exact --timeout 0.1", "time limit"),
        (MAJORITY, "x=50000 y=50000 --exact --max-memory 2", "memory limit"),
        (MAJORITY, "x=5 y=5 --runs 10000000 --max-memory 2", "memory limit"),
    ] {
        let finished = simulate(protocol, &format!("{arguments} --json"));
        let report: Value = serde_json::from_str(&finished.stdout).unwrap();
        assert_eq!((finished.code, &report["outcomes"]), (Some(3), &Value::Null));
        assert!(
            finished.stderr.contains(reason) && report["reason"].as_str().unwrap().contains(reason)
        );
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (protocol, arguments, cause) in [
        (FLOCK, "sik=3", "sick"),
        (FLOCK, "", "sick"),
        (FLOCK, "sick=1", "agents"),
        (FLOCK, "sick=1000000000000 healthy=1", "limit"),
        (FLOCK, "sick=3 --runs 0", "--runs"),
        (FLOCK, "sick=3 --max-time NaN", "parallel time"),
        (FLOCK, "sick=3 --max-time -1", "parallel time"),
        (FLOCK, "sick=3 --exact --runs 5", "cannot be used with"),
        (ELECTION, "candidates=3 --until-stable", "output"),
        ("start a >= 1\na -> b", "a=1", "two agents"),
        ("input a\ntriple: 3a -> 3b", "a=5", "`triple` on line 2"),
    ] {
        let finished = simulate(protocol, arguments);
        assert_eq!((finished.code, finished.stdout.as_str()), (Some(2), ""), "{arguments}");
        assert!(finished.stderr.contains(cause), "{arguments}: {}", finished.stderr);
    }
}

#[test]
fn a_mean_over_runs_that_were_cut_is_a_lower_bound_with_no_interval() {
    let all_cut = "x=500 y=500 --runs 5 --max-time 2";
    let text = simulate(VOTER, all_cut).stdout;
    let row = text.lines().find(|line| line.starts_with("parallel time")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>()[2..], ["at", "least", "2"].repeat(3));

    let few_cut = "x=3 y=7 --runs 200 --max-time 12";
    let text = simulate(VOTER, few_cut).stdout;
    let row = text.lines().find(|line| line.starts_with("parallel time")).unwrap();
    // The median run has ended, so only the mean and the longest are bounds.
    assert!(row.matches("at least").count() == 2 && !row.contains(" to "), "{text}");

    for (arguments, is_bound) in [(all_cut, true), (few_cut, true), ("x=3 y=7 --runs 9", false)] {
        let report = report(VOTER, arguments);
        assert_eq!(report["mean_is_lower_bound"], is_bound, "{report}");
        for field in ["mean_time_interval", "mean_interactions_interval"] {
            assert_eq!(report[field].is_null(), is_bound, "{report}");
        }
    }
}

#[test]
fn the_population_that_a_file_fixes_is_the_default() {
    let rules = "output 1: b\na sees a -> b\n";
    for fixed in ["start a == 3", "input x = a\nassume 2 < x and x < 4", "a @ initial 3"] {
        let protocol = format!("{fixed}\n{rules}");
        assert_eq!(report(&protocol, "")["start"], json!({"a": 3}), "{fixed}");
        assert_eq!(report(&protocol, "--exact")["agents"], 3, "{fixed}");
        let model = iotui(&["convert", "-", "--to", "prism"], &protocol).stdout;
        assert!(model.contains("const int N = 3;"), "{fixed}");
    }
    assert_eq!(report(&format!("start a == 3\n{rules}"), "a=5")["agents"], 5);
    let open = simulate(&format!("start a >= 3\n{rules}"), "");
    assert!(open.code == Some(2) && open.stderr.contains("give a population"), "{open:?}");
}
