//! `iotui simulate`, as a user runs it.

use crate::common::{Finished, iotui};
use serde_json::{Value, json};

const EPIDEMIC: &str = include_str!("../../protocols/epidemic.pp");
const ELECTION: &str = include_str!("../../protocols/leader-election.pp");
const VOTER: &str = include_str!("../../protocols/voter.pp");
const MAJORITY: &str = include_str!("../../protocols/approximate-majority.pp");
const RESTLESS: &str = include_str!("../../protocols/restless.pp");
const CLOCK: &str = include_str!("../../protocols/phase-clock.pp");
const FLOCK: &str = include_str!("../../protocols/flock.pp");
const SIR: &str = "reactions\ninput S, I\nS + I -> 2I [k = 3]\nI -> R [k = 1]";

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
        (FLOCK, "sick=3 --exact --csv", "cannot be used with"),
        (FLOCK, "sick=3 --volume 2", "--reactions"),
        (SIR, "S=3 --volume 0", "volume"),
        (SIR, "S=3 --until Q==0", "`Q`"),
        (SIR, "S=3 --watch S>1", "expected a number"),
        (VOTER, "x=3 y=3 --until stable1", "--until-stable"),
        (VOTER, "x=3 y=3 --plot voter.pp", ".svg"),
        (VOTER, "x=3 y=3 --sweep n=2..9", "nothing depends on `n`"),
        (VOTER, "x=n y=n", "--sweep"),
        (VOTER, "x=n y=9-n --sweep n=5,10", "at n = 10"),
        (FLOCK, "sick=3 --sweep n=2..9 -p n=2", "both"),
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

fn number(report: &Value, path: &str) -> f64 {
    report.pointer(path).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {path}: {report}"))
}

fn assert_near(found: f64, expected: f64, margin: f64) {
    assert!((found - expected).abs() <= margin, "{found} is not {expected}");
}

#[test]
fn rates_decide_how_far_an_epidemic_gets() {
    let report = report(SIR, "S=9990 I=10 --runs 30");
    assert_near(number(&report, "/mean_final/R"), 9_404.4, 25.0);
    assert_eq!((&report["volume"], &report["mean_interactions"]), (&json!(1e4), &Value::Null));
    let table = simulate(SIR, "S=90 I=10 --csv --watch I+R --watch I").stdout;
    assert!(table.starts_with("time,\"S\",\"I\",\"R\",\"I+R\"\n0,90,10,0,10\n"), "{table}");
}

#[test]
fn equal_rates_give_other_odds_than_the_scheduler() {
    let protocol = "input a = A, b = B\noutput 1: A\nA + B -> 2U\nA + U -> 2A\nB + U -> 2B";
    let odds =
        |flags| number(&report(protocol, &format!("a=6 b=4 --exact {flags}")), "/outcomes/1");
    assert_near(odds("--reactions"), 0.88665, 5e-6);
    assert_near(odds(""), 0.91006, 5e-6);
}

#[test]
fn the_volume_and_slow_rates_stretch_time_and_cut_no_run() {
    let meeting = "reactions\ninput a, b\n2a + b -> c [k = 0.001]";
    for (flags, mean) in [("", 9e3), ("--volume 500", 2.5e8)] {
        let exact = report(meeting, &format!("a=2 b=1 --exact {flags}"));
        assert_near(number(&exact, "/mean_time"), mean, mean * 1e-12);
        let sampled = report(meeting, &format!("a=2 b=1 --runs 2000 {flags}"));
        assert_near(number(&sampled, "/mean_time"), mean, mean * 0.08);
        assert_eq!(sampled["endings"]["silent"], 2000);
    }
}

#[test]
fn a_growing_population_ends_cleanly() {
    let branching = "reactions\nstart X == 1\nX -> 2X [k = 3]\nX -> 0";
    let finished = simulate(branching, "--runs 600 --max-agents 50 --json");
    let sampled: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_near(number(&sampled, "/endings/exploded"), 400.0, 45.0);
    assert!(sampled["mean_is_lower_bound"] == true && sampled["mean_time_interval"].is_null());
    assert!(finished.code == Some(0) && finished.stderr.contains("--max-agents"));

    let endless = simulate(branching, "--exact");
    assert!(endless.code == Some(3) && endless.stderr.contains("infinite"), "{endless:?}");
    // The gambler's ruin, with a goal beyond the size at which the graph is first looked at.
    assert_near(
        number(&report(branching, "--exact --until X>=3000"), "/reached"),
        2.0 / 3.0,
        1e-12,
    );

    let bursts = report("reactions\nstart X == 1\nX -> 1000000000 X", "--max-agents 1e12");
    assert_eq!(bursts["endings"]["exploded"], 1);
    let empty = report("reactions\ninput X\n0 -> X [k = 2]", "X=0 --until X==6 --exact");
    assert_near(number(&empty, "/mean_time"), 3.0, 1e-12);
}

#[test]
fn a_run_ends_where_its_goal_first_holds() {
    // Three leaders are left after 90/(k(k-1)) interactions for each k from 10 down to 4.
    assert_known(ELECTION, "candidates=10 --until leader<=0.3n", "/mean_interactions", 21.0);
    // The voter model is a fair game, so 3 gets to 6 before 0 in half of the runs.
    for flags in ["--exact", "--runs 4000"] {
        let report = report(VOTER, &format!("x=3 y=7 --until yes==6 --watch yes-no {flags}"));
        assert_near(number(&report, "/reached"), 0.5, 0.03);
        assert_near(number(&report, "/mean_final/yes"), 3.0, 0.2);
        assert_near(number(&report, "/mean_watched/yes-no"), -4.0, 0.4);
    }
    assert!(simulate(VOTER, "x=3 y=7 --watch yes/n").stderr.contains("rounded down"));
    let at_once = report(VOTER, "x=3 y=7 --until yes==input.x");
    assert_eq!((&at_once["mean_time"], &at_once["reached"]), (&json!(0.0), &json!(1.0)));
    // A stable consensus ends a restless run only if the goal is out of reach.
    assert_eq!(report(RESTLESS, "x=10 --until blink[1]==8 --runs 20")["reached"], 1.0);
    assert_eq!(report(RESTLESS, "x=10 --until consensus0")["endings"]["stable"], 1);
}

#[test]
fn runs_against_the_claim_are_pointed_out() {
    let claiming = "input x = a, y = b\noutput 1: a\npredicate x > y\na sees b -> b\nb sees a -> a";
    let exact = report(claiming, "x=7 y=3 --exact");
    assert_near(number(&exact, "/contradicting"), 0.3, 1e-12);
    let sampled = report(claiming, "x=7 y=3 --runs 100");
    assert_eq!(
        (&sampled["contradicting"], &sampled["claimed"]),
        (&sampled["outcomes"]["0"], &json!("1"))
    );
    assert!(simulate(claiming, "x=7 y=3 --runs 100").stdout.contains("contradict the claim"));
    assert!(simulate(claiming, "x=7 y=3 --runs 100 --csv").stderr.contains("contradict the claim"));
    // A run that could go on has not settled.
    for flags in ["--max-time 0", "--until a==6 --exact"] {
        assert_eq!(report(claiming, &format!("x=7 y=3 {flags}"))["contradicting"], 0.0, "{flags}");
    }
}

#[test]
fn a_sweep_tells_linear_time_from_logarithmic() {
    let election = report(ELECTION, "--sweep n=10..3000");
    assert_eq!((&election["best_fit"], &election["sweep"][6]["n"]), (&json!("n"), &json!(3000)));
    assert_near(number(&election, "/exponent"), 1.0, 0.1);
    let epidemic = report(EPIDEMIC, "x=1 y=n-1 --sweep n=100..3000 --exact");
    assert_eq!(epidemic["best_fit"], "log n");
    assert_near(number(&epidemic, "/fits/0/factor"), 2.0, 0.15);

    let mut entry = report(VOTER, "x=n/2+1 y=n/2 --sweep n=9,20 --runs 5")["sweep"][0].take();
    entry.as_object_mut().unwrap().remove("n");
    assert_eq!(entry, report(VOTER, "x=5 y=4 --runs 5"));
}

#[test]
fn a_sweep_reloads_the_file_for_a_parameter_and_fits_no_lower_bound() {
    let flock = report(FLOCK, "sick=4 --sweep n=3,4,5 --exact");
    let odds = [0, 1, 2].map(|entry| number(&flock, &format!("/sweep/{entry}/outcomes/1")));
    assert_eq!(odds, [1.0, 1.0, 0.0]);

    let flags = "--sweep candidates=4,8,500,900 --max-time 100";
    let cut = report(ELECTION, flags);
    assert!(cut["best_fit"].is_null() && number(&cut, "/exponent") > 1.0, "{cut}");
    assert_eq!(simulate(ELECTION, flags).stdout.matches("at least 100\n").count(), 2);
    let table = simulate(ELECTION, &format!("{flags} --csv")).stdout;
    assert!(
        table.starts_with("candidates,agents,runs,mean_is_lower_bound,mean_time,mean_time_low,")
    );
    assert!(table.ends_with("\n900,900,30,true,100,,,90000,,\n"), "{table}");

    let stopped = simulate(CLOCK, "followers=n --sweep n=1e11,1e10 --timeout 0.1 --json");
    let stopped_report: Value = serde_json::from_str(&stopped.stdout).unwrap();
    assert!(stopped.code == Some(3) && stopped_report["reason"].is_string(), "{stopped:?}");
}

#[test]
fn figures_are_well_formed_and_keep_names_as_text() {
    let protocol = r#"protocol "<script>&\u{1}\u{ffff}"
        input x = "<a>", y = b
        b sees "<a>" -> "<a>""#;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("figure.svg");
    for (flags, expected) in [
        ("x=1 y=99", "\"<a>\""),
        ("x=1 y=99 --log-time --watch -b", "-b"),
        ("x=2 --log-time", "parallel time"),
        ("x=1 y=n-1 --sweep n=4..400 --exact", "exact mean"),
        ("x=n y=5 --sweep n=0,3 --max-time 0.5 --watch b", "lower bound"),
    ] {
        let mut arguments = vec!["simulate", "-", "--plot", path.to_str().unwrap()];
        arguments.extend(flags.split(' '));
        assert_eq!(iotui(&arguments, protocol).code, Some(0), "{flags}");
        let svg = std::fs::read_to_string(&path).unwrap();
        let figure = roxmltree::Document::parse(&svg).unwrap();
        let texts: Vec<_> =
            figure.descendants().filter_map(|it| it.text()).map(str::trim).collect();
        assert!(texts.contains(&expected) && !svg.contains("NaN"), "{flags}: {texts:?}");
        assert!(texts.iter().any(|text| text.starts_with("<script>&")), "{texts:?}");
    }
}
