//! Turning a Turing machine into a protocol.

use serde_json::{Value, json};

use crate::common::{Finished, iotui};

const SCAN: &str = include_str!("../../protocols/scan.toml");

fn reduce(machine: impl AsRef<[u8]>) -> Finished {
    iotui(&["reduce", "-"], machine)
}

fn checked(machine: &str) -> Value {
    let reduced = reduce(machine);
    assert_eq!(reduced.stderr, "");
    let checked = iotui(&["check", "--json", "-"], reduced.stdout);
    assert_eq!(checked.stderr, "");
    serde_json::from_str(&checked.stdout).unwrap()
}

#[test]
fn an_accepting_machine_fails_with_one_agent_in_each_role() {
    let report = checked(SCAN);
    assert_eq!(report["verdict"], "ill-specified");
    let one_each = json!({"q_scan": 1, "h_1": 1, "start": 1, "c_1_0": 1, "c_2_e": 1});
    assert_eq!(report["counterexample"]["input"], one_each);
}

#[test]
fn a_machine_that_runs_off_its_tape_computes_true() {
    assert_eq!(checked(&SCAN.replace("\"0e\"", "\"00\""))["computes"]["text"], "true");
}

#[test]
fn any_characters_serve_as_states_and_letters() {
    let odd = SCAN.replace("scan\"", r#"\u001b \"s\"""#).replace("e\"", "#\"");
    assert!(!reduce(&odd).stdout.contains('\x1b'));
    assert_eq!(checked(&odd)["verdict"], "ill-specified");
}

#[test]
fn a_file_saved_as_utf_16_with_crlf_gives_the_same_protocol() {
    let saved = format!("\u{feff}{}", SCAN.replace('\n', "\r\n"));
    let bytes: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(reduce(bytes), reduce(SCAN));
}

#[test]
fn a_fault_is_shown_with_its_place_and_cause() {
    for (machine, place, cause) in [
        (SCAN.replace("tape =", "tap ="), "stdin:5:1", "there is no key `tap`"),
        (SCAN.replace("\"R\"", "\"U\""), "stdin:8:30", "left or right"),
    ] {
        let Finished { code, stdout, stderr: error } = reduce(machine);
        assert_eq!((code, stdout.as_str()), (Some(2), ""));
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}
