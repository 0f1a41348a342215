//! Bringing files of any format to `iotui`, and taking protocols away with `iotui convert`.

use crate::common::Finished;
use serde_json::{Value, json};

const FLOCK: &str = include_str!("../../protocols/flock.pp");
const EPIDEMIC: &str = "input x = i, y = s\noutput 1: i\ns sees i -> i\n";

#[track_caller]
fn run(arguments: &str, stdin: &str, code: i32) -> Finished {
    let finished = crate::common::iotui(&arguments.split(' ').collect::<Vec<_>>(), stdin);
    assert_eq!(finished.code, Some(code), "{finished:?}");
    finished
}

fn report(file: &str, stdin: &str) -> Value {
    serde_json::from_str(&crate::common::iotui(&["check", "--json", file], stdin).stdout).unwrap()
}

#[track_caller]
fn assert_refused(arguments: &str, stdin: &str, cause: &str) {
    let finished = run(arguments, stdin, 2);
    assert!(finished.stdout.is_empty() && finished.stderr.contains(cause), "{finished:?}");
}

#[test]
fn an_export_has_the_verdict_of_its_original() {
    for format in ["pp", "normal-form", "peregrine"] {
        let exported = run(&format!("convert - -p n=4 --to {format}"), FLOCK, 0).stdout;
        assert_eq!(report("-", &exported)["verdict"], "correct", "{format}");
    }
}

#[test]
fn a_net_starts_from_its_marking() {
    for (sick, code) in [(2, 1), (3, 0)] {
        let net = run(&format!("convert - --to pnml sick={sick}"), FLOCK, 0).stdout;
        let check = crate::common::iotui(&["check", "-", "--assert", "reachable q[3] >= 1"], &net);
        assert_eq!(check.code, Some(code));
    }
}

#[test]
fn the_content_tells_the_format_whatever_the_extension() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.pp");
    let spec = "vars a b rules a >= 2 -> a' = a-1, b' = b+1; init a >= 1, b = 0 target b >= 2";
    std::fs::write(&path, spec.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    let report = report(path.to_str().unwrap(), "");
    assert_eq!(report["assertions"][0]["counterexample"]["input"], json!({"a": 3, "b": 0}));
}

#[test]
fn an_importer_refuses_an_arc_that_it_does_not_know() {
    let net = r#"<pnml><net id="n"><place id="p"/><transition id="t"/>
        <arc id="a" source="p" target="t" type="inhibitor"/></net></pnml>"#;
    assert_refused("check -", net, "the arc `a` is of type `inhibitor`");
}

#[test]
fn an_old_dialect_does_not_load_as_an_empty_net() {
    let net = r#"<pnml><net id="n"><place id="p"><initialMarking><value>2</value></initialMarking></place></net></pnml>"#;
    assert_eq!(run("convert -", net, 0).stdout, "protocol \"stdin\"\n\nstates p\nstart p == 2\n");
}

#[test]
fn a_state_without_rules_survives_every_export() {
    let protocol = "states a, zed\ninput x = a\nleaders zed\noutput 1: a\npredicate x >= 1";
    assert_eq!(report("-", protocol)["verdict"], "incorrect");
    for format in ["pp", "normal-form", "peregrine", "pnml", "dot", "latex", "prism x=1"] {
        let converted = run(&format!("convert - --to {format}"), protocol, 0);
        assert!(converted.stdout.contains("zed"), "{format}");
        assert_eq!(converted.stderr.contains("cannot hold leaders"), format == "peregrine");
    }
}

#[test]
fn no_part_of_a_property_is_dropped() {
    let report = report("-", &format!("{EPIDEMIC}predicate x >= 1 && y >= 5"));
    assert_eq!(report["verdict"], "incorrect");
    let input = &report["counterexample"]["input"];
    assert_eq!(input["x"].as_u64().unwrap() + input["y"].as_u64().unwrap(), 2);
    assert_refused("check -", &format!("{EPIDEMIC}predicat x >= 2"), "stdin:4:1");
}

#[test]
fn mirror_images_and_swaps_stay_as_they_are() {
    let converted = run("convert -", "a, b -> a, a\nb, a -> b, b\na, b -> b, a", 0);
    assert!(converted.stdout.ends_with("b sees a -> a\na sees b -> b\na, b -> a, b\n"));
    assert!(converted.stderr.starts_with("warning: `a, b -> a, b` does nothing"));
}

#[test]
fn bad_usage_names_its_cause() {
    for (arguments, cause) in [
        ("convert no-such-file", "there is no such file"),
        ("convert .", "a folder"),
        ("convert - -p n=2..4", "only `check` takes a range"),
        ("convert - -p n=4..2", "runs backwards"),
        ("convert - -p n", "as in n=5"),
        ("convert - -p m=2", "no parameter `m`"),
        ("convert - -p n=2 -p n=3", "set twice"),
        ("convert - -p n=10000", "10,000 states"),
        ("check - -p n=1..1000000000", "combinations"),
        ("convert - --to prism", "as in `healthy=3`"),
        ("convert - --to prism sick=1", "no input of the protocol"),
        ("convert - --to prism sik=3", "did you mean `sick`?"),
        ("convert - --to dot sick=3", "take a population"),
    ] {
        assert_refused(arguments, FLOCK, cause);
    }
}
