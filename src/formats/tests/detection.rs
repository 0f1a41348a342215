//! Damaged and unsupported files are refused under their real format.

use super::*;
use crate::formats::export;
use crate::load::parsed;
use crate::load::tests::{assert_refused, messages};
use crate::protocol::Input;

#[track_caller]
fn assert_damaged(text: &str, cause: &str, format: &str) {
    assert_refused(text, cause);
    assert_refused(text, format);
}

#[test]
fn a_damaged_file_keeps_its_format() {
    for (text, cause, format) in [
        (
            format!("{{ never closed\n{}", &LOLA[LOLA.find("PLACE").unwrap()..]),
            "never ends",
            "LoLA",
        ),
        (format!("// a net\n{LOLA}"), "1:1: expected `PLACE`", "LoLA"),
        (LOLA.replace("PLACE", "PLACES"), "2:1: expected `PLACE`", "LoLA"),
        (MIST.replace("# Café", "// Café"), "1:1: expected `vars`", "mist"),
        (MIST.replace("vars", "Vars"), "found `Vars`", "mist"),
        (format!("# one\n{PEREGRINE_TEXT}"), "1:1: expected `population`", "Peregrine's text"),
        (format!("/* one */\n{PEREGRINE_JSON}"), "JSON has no comments", "Peregrine's JSON"),
        (PEREGRINE_JSON.replace('"', "'"), "double quotes", "Peregrine's JSON"),
        (PEREGRINE_JSON[..40].into(), "ends before", "Peregrine's JSON"),
        (PEREGRINE_JSON.replace("[2],", "{},"), "found an object, expected a list", "JSON"),
        (format!("[{PEREGRINE_JSON}]"), "found a list", "Peregrine's JSON"),
        (format!("A net:\n{PNML}"), "1:1: this is not valid XML", "PNML"),
        (REILICH.replacen(';', "", 1), "1:1: expected `;` or `,`", "Reilich"),
        (REILICH.replacen("fine, 1;", "fine, 1", 1), "2:1: expected `;` or `,`", "Reilich"),
        (REILICH.replacen("fine, 1;\n1;\n", "", 1), "the initial states, found a rule", "Reilich"),
        (format!("// a protocol\n{REILICH}"), "1:1: this format has no comments", "Reilich"),
        (format!("My protocol\n\n{REILICH}"), "1:1: expected `;` or `,`", "Reilich"),
        ("a b;\na;\n;".into(), "the states are `ab`", "Reilich"),
        ("a, b;".into(), "there is no initial state", "Reilich"),
    ] {
        assert_damaged(&text, cause, format);
    }
}

#[test]
fn a_damaged_file_in_the_language_stays_in_it() {
    for (text, cause) in [
        ("<=> a + b", "from 0 to 2"),
        ("\u{feff}# a source\n<-> a", "from 0 to 1"),
        ("<a, b> -> <a, c>", "expected a state, found `<`"),
        ("{a, b}\na -> b", "expected a keyword or a rule"),
        ("{\"a\", b} -> {b}", "from 2 to 1"),
        ("[a] -> [b]", "expected"),
        ("a, b;\ninput a", "expected a keyword or a rule"),
        ("vars -> rules\ninit -> target\ntarget", "expected a keyword or a rule"),
        ("input a\na -> b\ntheme = 3", "expected a keyword or a rule"),
        ("stats a, b;\na, b -> b, b;", "did you mean `states`?"),
        ("tr -> pl\npl -> tr, tr", "from 1 to 2"),
    ] {
        assert_refused(text, cause);
        assert!(!messages(text)[0].contains("is read as"), "{text}");
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let protocol = parsed("input a\na -> b");
    for (text, name) in [
        (r#"{"title": "", "parameters": ["k"], "states": {"S": "true"}}"#, "`.ppp`"),
        (r#"{"schema": 1, "protocol": "x"}"#, "a report"),
        (r#"{"name": "x"}"#, "JSON without the key `states`"),
        ("<?xml version='1.0'?><!-- a > b --><sbml/>", "SBML"),
        ("<Snoopy version='2'></Snoopy>", "Snoopy's own format"),
        ("<!DOCTYPE html>\n<html><br></html>", "a web page"),
        ("<graph></graph>", "XML with the root `graph`"),
        ("net n\ntr t p -> q\npl p (1)", "Tina"),
        ("[keys]\nnext = 'n'", "settings"),
        (include_str!("../../../protocols/scan.toml"), "`iotui reduce`"),
        (&export::prism(&protocol, &Input(vec![2]), None).unwrap().text, "PRISM"),
        (&export::dot(&protocol).text, "Graphviz"),
        (&export::latex(&protocol).text, "LaTeX"),
    ] {
        assert_refused(text, name);
    }
}
