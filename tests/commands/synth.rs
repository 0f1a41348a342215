//! Asking for a protocol that computes a predicate.

use crate::common::{Finished, iotui};

fn synth(arguments: &[&str]) -> Finished {
    iotui(&[&["synth"], arguments].concat(), "")
}

#[test]
fn the_printed_protocol_is_verified_and_check_agrees() {
    let Finished { code, stdout: protocol, stderr: summary } = synth(&["x >= 2 and y == 0"]);
    assert_eq!(summary, "6 states, 12 rules: verified for every population size\n");
    assert_eq!(code, Some(0));
    assert!(protocol.contains("\npredicate x >= 2 and y == 0\n"));
    assert_eq!(iotui(&["check", "-"], &protocol).code, Some(0));
}

#[test]
fn an_undecided_verification_prints_no_protocol_until_it_is_waived() {
    let Finished { code, stdout: protocol, stderr: summary } =
        synth(&["x == 40", "--timeout", "0"]);
    assert_eq!((code, protocol.as_str()), (Some(3), ""));
    assert!(summary.contains("undecided") && summary.contains("--no-verify"), "{summary}");

    let Finished { code, stdout: protocol, stderr: summary } = synth(&["x == 40", "--no-verify"]);
    assert_eq!(code, Some(0));
    assert!(protocol.contains("x_41") && summary.ends_with("not verified\n"), "{summary}");
}

#[test]
fn what_cannot_be_built_is_refused_with_the_cause() {
    for (predicate, cause) in [
        ("x > y", "`x > y` is not a counting constraint"),
        ("x mod 2 == 1", "`x % 2 == 1` is not a counting constraint"),
        ("x >= 10001", "10,000 states"),
        ("x >=", "predicate:1:5"),
    ] {
        let Finished { code, stdout: protocol, stderr: error } = synth(&[predicate]);
        assert_eq!((code, protocol.as_str()), (Some(2), ""));
        assert!(error.contains(cause), "{error}");
    }
}
