//! The bundled protocols: `iotui examples` has them all, and each has the verdict that it states.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::common::iotui;
use serde_json::Value;

/// The text of each `.pp` file in `protocols`, by its name.
fn folder() -> BTreeMap<String, String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("protocols")).unwrap();
    let examples = entries.map(Result::unwrap).filter_map(|entry| {
        let name = entry.file_name().to_str()?.strip_suffix(".pp")?.to_owned();
        Some((name, fs::read_to_string(entry.path()).unwrap()))
    });
    examples.collect()
}

/// As the examples state it: the verdict, then each failure with its fewest agents.
fn verdict_line(report: &Value) -> String {
    let failure = |what: &Value, counterexample: &Value| {
        let start = counterexample["runs"][0]["start"].as_object()?;
        let agents: u64 = start.values().filter_map(Value::as_u64).sum();
        Some(format!(", {} with {agents} agents", what.as_str().unwrap()))
    };
    let mut line = format!("# Verdict: {}", report["verdict"].as_str().unwrap());
    line.extend(failure(&report["counterexample"]["kind"], &report["counterexample"]));
    for assertion in report["assertions"].as_array().into_iter().flatten() {
        match assertion["holds"].as_bool() {
            Some(true) => {}
            Some(false) => {
                line += &failure(&assertion["name"], &assertion["counterexample"]).unwrap()
            }
            None => assert_eq!(report["verdict"], "unknown"),
        }
    }
    line + "."
}

#[test]
fn each_example_has_the_verdict_that_it_states_a_certificate_and_no_warning() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, text) in folder() {
        let (file, path) = (format!("protocols/{name}.pp"), scratch.path().join(&name));
        let certificate = path.to_str().unwrap();
        let output =
            iotui(&["check", &file, "--json", "--up-to", "10", "--certificate", certificate], "");
        let found = verdict_line(&serde_json::from_str(&output.stdout).unwrap());
        assert_eq!(
            text.lines().find(|line| line.starts_with("# Verdict")),
            Some(&*found),
            "{name}"
        );
        if path.exists() {
            assert_eq!(output.stderr, "", "{name}");
            let verified = iotui(&["verify", certificate, &file], "");
            assert_eq!(verified.code, Some(0), "{name}: {verified:?}");
        } else {
            let warning = "warning: no certificate is written, because nothing is decided\n";
            assert_eq!((&*found, &*output.stderr), ("# Verdict: unknown.", warning), "{name}");
        }
    }
}

#[test]
fn the_list_is_the_folder_and_says_what_each_teaches() {
    let list = iotui(&["examples"], "").stdout;
    let rows: BTreeMap<_, _> = list.lines().filter_map(|row| row.split_once(' ')).collect();
    assert!(rows.keys().eq(folder().keys()), "{list}");
    assert!(list.lines().all(|row| row.len() <= 80), "{list}");
    for (name, text) in folder() {
        assert!(text.starts_with(&format!("# {}\n#\n", rows[name.as_str()].trim())), "{name}");
        assert_eq!(iotui(&["examples", &name], "").stdout, text);
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    assert_eq!(iotui(&["examples", "flock.pp"], "").stdout, folder()["flock"]);
    for (typed, hint) in [("flok", "did you mean `flock`?"), ("zzz", "`iotui examples` lists them")]
    {
        let output = iotui(&["examples", typed], "");
        assert_eq!(output.code, Some(2));
        assert!(output.stderr.contains(hint));
    }
}

#[test]
fn repair_prints_a_change_that_it_can_write_and_a_failing_check_points_to_it() {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("unheard.pp");
    let (name, broken) = (path.to_str().unwrap(), folder()["flock-unheard"].replace('\n', "\r\n"));
    fs::write(&path, &broken).unwrap();
    assert!(iotui(&["check", name], "").stdout.contains(&format!("`iotui repair {name}`")));

    let suggested = iotui(&["repair", name, "--json", "--limit", "2"], "");
    let report: Value = serde_json::from_str(&suggested.stdout).unwrap();
    assert_eq!((suggested.code, report["repairs"].as_array().unwrap().len()), (Some(0), 2));
    assert_eq!(report["repairs"][0]["summary"], "let spread start at 0");
    assert!(report["repairs"][0]["diff"].as_str().unwrap().contains("\n+spread: "));
    assert_eq!(fs::read_to_string(&path).unwrap(), broken);

    assert_eq!(iotui(&["repair", name, "--write"], "").code, Some(0));
    let mended = broken.replace("q[n]     for i in 1..", "q[n]     for i in 0..");
    assert_eq!(fs::read_to_string(&path).unwrap(), mended);
    let again = iotui(&["repair", name, "--write", "--json"], "");
    assert!(again.code == Some(0) && again.stdout.contains(r#""repairs":[]"#), "{again:?}");
}

#[test]
fn repair_tells_a_vain_search_from_a_spent_limit_and_from_bad_input() {
    let hopeless = "input x = a\nassert always a == 0\n";
    let vain = iotui(&["repair", "-"], hopeless);
    assert!(vain.code == Some(1) && vain.stdout.contains("No repair was found among"), "{vain:?}");
    assert_eq!(
        iotui(&["repair", "protocols/flock-unheard.pp", "--timeout", "0"], "").code,
        Some(3)
    );
    assert_eq!(iotui(&["repair", "-", "--write"], hopeless).code, Some(2));
    let imported = iotui(&["convert", "protocols/voter.pp", "--to", "pnml"], "").stdout;
    let refused = iotui(&["repair", "-"], &imported);
    assert!(refused.code == Some(2) && refused.stderr.contains("only a .pp file"), "{refused:?}");
}
