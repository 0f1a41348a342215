//! Exports given to the programs they are for. These tests need those programs, and so run only
//! with `cargo test --test commands other_tools -- --ignored`.

use assert_cmd::Command;
use serde_json::Value;

/// No input that is given to Storm has more agents.
const MOST_AGENTS: u64 = 7;

const AWKWARD: &str = r#"
protocol "50% of <b>\"all\"</b> & \\N {x}_#^~$ é α 状 \u{1b}"
input x = "a\"\\", "y&amp;" = "%_{"
leaders 3 "[1]"
output 1: q[1, -2]
predicate not (x + 2*"y&amp;" >= 2 or x % 2 != 0)
assert "--": eventually always silent and 0 <= "[1]" / 2 <= 3
"<r>": "a\"\\", "%_{" -> q[1, -2], "=1+1"
"%_{" sees "[1]" -> q[1, -2]
"=1+1" -> "\u{a}\\end{document}"
"#;

/// Pairs that several rules and a plain move match, and assertions of every form.
const CROWDED: &str = "
input a, b
output 1: b, c
a -> b
a sees a -> c
a, b -> c, d
a sees b -> d
d sees c -> c
c sees d -> d
b sees d -> d
assert always a + c <= 4
assert always (d - b) % 3 != 2
assert reachable stable0 and d / 2 >= 2
assert eventually always silent
assert eventually always consensus1
assert always eventually a = 0 and not d > 7
";

/// The same pairs with probabilities, which `scheduler` lines are added to.
const LOADED: &str = "
input a, b
output 1: b, c
a -> b
a -> d with probability 0.05
a sees a -> c with probability 1/3
b, a -> c, d with probability 0.3
a sees b -> d
a sees c -> a with probability 1/2
d sees c -> c with probability 1e-2
c sees d -> d with probability 0.02
b sees d -> d
";

/// Rules of one, two and three agents, some of which take agents away.
const NETWORK: &str = "
reactions
input a, b
output 1: b, c
a + b <-> 2c [kf = 3, kr = 0.25]
2a + b -> 3b [k = 7]
2c -> c [k = 1/3]
a -> 0 [k = 0.1]
c -> b
assert always a + b + c >= 1
assert eventually always consensus1
";

const MAJORITY: &str = "reactions\ninput a = A, b = B\noutput 1: A
    A + B -> 2U [k = 1]\nA + U -> 2A [k = 1]\nB + U -> 2B [k = 1]";

/// Prints the value of each property that is listed at the end of a model.
const STORM: &str = r#"
import json
import sys
from pathlib import Path

import stormpy

program = stormpy.parse_prism_program(sys.argv[1], prism_compatibility=True)
listed = Path(sys.argv[1]).read_text().split("// Properties:\n")[1].replace("// ", "").replace("\n", ";")
properties = stormpy.parse_properties(listed, program)
model = stormpy.build_model(program, properties)
start = model.initial_states[0]
names = [line.split('"')[1] for line in listed.split(";") if line]
results = zip(names, (stormpy.model_checking(model, each) for each in properties))
values = {name: r.get_value(start) if r.is_quantitative() else r[start] for name, r in results}
print(json.dumps({name: value for name, value in values.items() if value != float("inf")}))
"#;

fn iotui(arguments: &str, protocol: &str) -> String {
    crate::common::iotui(&arguments.split(' ').collect::<Vec<_>>(), protocol).stdout
}

fn protocols() -> Vec<String> {
    let files = std::fs::read_dir("protocols").unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|extension| extension == "pp"));
    files.map(|path| std::fs::read_to_string(path).unwrap()).chain([AWKWARD.into()]).collect()
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_diagram() {
    let draw = |protocol: &str| {
        let run = Command::new("dot")
            .arg("-Tsvg")
            .write_stdin(iotui("convert - --to dot", protocol))
            .assert();
        String::from_utf8(run.success().stderr("").get_output().stdout.clone()).unwrap()
    };
    assert!(protocols().iter().all(|protocol| draw(protocol).contains("class=\"node\"")));
    assert!(draw(AWKWARD).contains(r"50% of &lt;b&gt;&quot;all&quot;&lt;/b&gt; &amp; \N {x}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_sets_every_document() {
    let folder = tempfile::tempdir().unwrap();
    for protocol in protocols() {
        std::fs::write(folder.path().join("a.tex"), iotui("convert - --to latex", &protocol))
            .unwrap();
        let mut latex = Command::new("pdflatex");
        latex
            .args(["-halt-on-error", "-no-shell-escape", "a.tex"])
            .current_dir(&folder)
            .assert()
            .success();
    }
}

#[test]
#[ignore = "needs the Python package stormpy 2"]
fn storm_confirms_verdicts_and_odds() {
    // Its population has no bound, so Storm would never finish the chain.
    let mut protocols = protocols();
    protocols.retain(|protocol| !protocol.contains("Predators and prey"));
    protocols.extend([CROWDED, NETWORK].map(String::from));
    let schedulers = ["", "scheduler ordered", "scheduler symmetric"];
    protocols.extend(schedulers.map(|scheduler| format!("{LOADED}{scheduler}")));
    let mut compared = 0;
    for protocol in protocols {
        for counts in [[2, 1], [3, 4], [5, 0]] {
            let input = population(&protocol, counts);
            let Some(storm) = storm(&protocol, &input) else { continue };
            compare_odds(&protocol, &input, &storm);
            compare_verdicts(&protocol, &input, &storm);
            compared += 1;
        }
    }
    assert!(compared >= 50, "only {compared} models were exported");
}

#[test]
#[ignore = "needs the Python package stormpy 2"]
fn storm_confirms_rates_in_any_volume() {
    for volume in ["0.5", "40"] {
        let input = ["a=4", "b=3", "--volume", volume].map(String::from);
        compare_odds(NETWORK, &input, &storm(NETWORK, &input).unwrap());
    }
    let input = ["a=6", "b=4"].map(String::from);
    let storm = storm(MAJORITY, &input).unwrap();
    compare_odds(MAJORITY, &input, &storm);
    assert!((storm["output1"].as_f64().unwrap() - 0.88665).abs() < 1e-5, "{storm}");
}

/// Storm's values for the properties of the export, unless the export is refused.
fn storm(protocol: &str, input: &[String]) -> Option<Value> {
    let model = iotui(&format!("convert - --to prism {}", input.join(" ")), protocol);
    if model.is_empty() {
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.prism");
    std::fs::write(&path, model).unwrap();
    let run = Command::new("python3").args(["-c", STORM]).arg(&path).assert().success();
    let printed = String::from_utf8_lossy(&run.get_output().stdout);
    Some(serde_json::from_str(printed.lines().last().unwrap()).unwrap())
}

/// `name=count` for every input variable. The counts go to the first ones.
fn population(protocol: &str, counts: [u64; 2]) -> Vec<String> {
    let expanded = iotui("convert -", protocol);
    let states = || expanded.lines().find_map(|line| line.strip_prefix("states "));
    let variables = expanded.lines().find_map(|line| line.strip_prefix("input ")).or_else(states);
    let names =
        variables.unwrap().split(", ").map(|variable| variable.split(" = ").next().unwrap());
    let counts = counts.into_iter().chain(std::iter::repeat(0));
    names.zip(counts).map(|(name, count)| format!("{name}={count}")).collect()
}

fn compare_odds(protocol: &str, input: &[String], storm: &Value) {
    let exact = iotui(&format!("simulate - --exact --json {}", input.join(" ")), protocol);
    let exact: Value = serde_json::from_str(&exact).unwrap();
    for (property, field) in [
        ("output0", "/outcomes/0"),
        ("output1", "/outcomes/1"),
        ("interactions", "/mean_interactions"),
        ("time", "/mean_time"),
    ] {
        if let Some(theirs) = storm[property].as_f64() {
            let ours = exact.pointer(field).unwrap().as_f64().unwrap();
            assert!(
                (ours - theirs).abs() <= 1e-4 * ours,
                "{property}: {storm} for {input:?} of {protocol}"
            );
        }
    }
}

/// `assume` narrows the verifier to the one input.
fn compare_verdicts(protocol: &str, input: &[String], storm: &Value) {
    let narrowed = format!("{protocol}\nassume {}", input.join(", "));
    let report = iotui(&format!("check - --json --up-to {MOST_AGENTS}"), &narrowed);
    let report: Value = serde_json::from_str(&report).unwrap();
    let verdict = match report["verdict"].as_str().unwrap() {
        "correct" => Some(true),
        "incorrect" => Some(false),
        _ => was_searched(&report).then_some(true),
    };
    if report.get("predicate").is_some() {
        assert_eq!(verdict, Some(storm["correct"].as_bool().unwrap()), "{report}\n{narrowed}");
    }
    for (number, assertion) in (1..).zip(report["assertions"].as_array().unwrap()) {
        let text = assertion["text"].as_str().unwrap();
        // The export leaves out the assertions that speak of `initial`.
        if text.contains("initial") {
            continue;
        }
        // A search that finds nothing refutes `reachable`, and confirms the other forms.
        let by_search = was_searched(assertion).then(|| !text.starts_with("reachable"));
        let theirs = storm[format!("assertion{number}")].as_bool().unwrap();
        let ours = assertion["holds"].as_bool().or(by_search);
        assert_eq!(ours, Some(theirs), "{assertion}\n{narrowed}");
    }
}

/// Whether a question that is undecided for all sizes was searched far enough to settle it for the
/// one input. Any other `unknown` says nothing, and so agrees with nothing.
fn was_searched(question: &Value) -> bool {
    question["checked_up_to"].as_u64().is_some_and(|agents| agents >= MOST_AGENTS)
}
