//! Many outputs, `computes`, `input.x`, and `min`, `max` and `abs` of counts.

use crate::load::parsed;
use crate::load::tests::assert_refused;
use crate::protocol::{Origin, OutputValue, lower, print, random, random_function};

const VOTE: &str = "input x = a, y = b\noutput yes: a\noutput no: b\noutput tie: t\na, b -> t, t\n";
const LEVELS: &str = "param k = 2\ninput x[0..k] = q[0..k]\noutput i: q[i] for i in 0..k\n";

/// The lines of the expanded file that start with a keyword.
fn lines(text: &str, keyword: &str) -> String {
    let expanded = print::protocol(&parsed(text));
    let own = expanded.lines().filter_map(|line| line.strip_prefix(keyword));
    own.map(str::trim).collect::<Vec<_>>().join("; ")
}

#[test]
fn an_output_is_a_number_or_a_name() {
    for (text, expected) in [
        ("output yes: a\noutput no: b", "yes: a; no: b"),
        ("output z: a\noutput 7 b\noutput -1 = c\noutput z: d", "-1: c; 7: b; z: a, d"),
        ("output \"1\": a\noutput false: b", "1: a"),
        ("output true: a\noutput \"true\": b", "1: a; \"true\": b"),
        ("states a\noutput yes: a\noutput no:", "yes: a; no:"),
        ("output i: a[i], b[i] for i in 1..2", "1: a[1], b[1]; 2: a[2], b[2]"),
        ("output i % 2: q[i] for i in 0..3", "1: q[1], q[3]"),
        ("output c[i]: q[i] for i in 1..2", "c[1]: q[1]; c[2]: q[2]"),
        ("states a, b\noutput s: s for s in states", "a: a; b: b"),
        ("output (if i > 0 then up else down): q[i] for i in 0..2", "down: q[0]; up: q[1], q[2]"),
        ("param n = 5\noutput n: a\noutput \"n\": b", "5: a; \"n\": b"),
    ] {
        assert_eq!(lines(text, "output"), expected, "{text}");
    }
}

#[test]
fn cases_can_be_written_in_the_usual_ways() {
    let usual = "yes if x > y, no if y > 3, tie otherwise";
    for cases in [
        usual,
        "yes if x > y,\n  no if y > 3,\n  tie",
        "yes if x > y, no if y > 3 else tie",
        "yes if input.x > y, no if y > 3, otherwise tie",
    ] {
        assert_eq!(lines(&format!("{VOTE}computes {cases}"), "computes"), usual);
        assert_eq!(
            lower::claim(&parsed(VOTE), cases).ok(),
            parsed(&format!("{VOTE}computes {usual}")).claim
        );
    }
    for cases in [
        "k - i if x[k - i] >= 1 for i in 0..k if i < k, 0 otherwise",
        "i for i in k..1 by -1 if x[i] >= 1, k - 2 otherwise",
    ] {
        let expected = "2 if x[2] >= 1, 1 if x[1] >= 1, 0 otherwise";
        assert_eq!(lines(&format!("{LEVELS}computes {cases}"), "computes"), expected);
    }
    for cases in ["x > 2", "1 if x > 2, 0 otherwise", "true if x > 2 else false"] {
        let text = format!("input x\noutput 1: x\ncomputes {cases}");
        assert_eq!(lines(&text, "predicate"), "x > 2");
        assert_eq!(lower::claim(&parsed(&text), cases).ok(), parsed(&text).claim);
    }
}

#[test]
fn assertions_speak_of_outputs_inputs_and_extremes() {
    for (head, assertion, expected) in [
        (VOTE, "stable(tie) or CONSENSUS(no)", "stable(tie) or consensus(no)"),
        (LEVELS, "consensus1 or stable(k)", "consensus(1) or stable(2)"),
        ("output 1: a\n", "consensus(1) or stable(false)", "consensus1 or stable0"),
        (VOTE, "t <= 2 min(input.x, input.y)", "t <= 2*min(input.x, input.y)"),
        (VOTE, "max(1, a, 3) - abs(a - b) > max(t)", "max(3, a) - abs(a - b) > t"),
        (
            LEVELS,
            "max(q[1..k]) <= sum(input.x[1..k])",
            "max(q[1], q[2]) <= input.x[1] + input.x[2]",
        ),
        ("start a >= 1\na -> b\n", "b <= input.a + input.b", "b <= input.a"),
        ("a -> b\n", "b >= input.b", "b >= input.b"),
    ] {
        let text = format!("{head}assert always {assertion}");
        assert_eq!(lines(&text, "assert always"), expected);
        let protocol = parsed(&text);
        let alone = lower::assertion(&protocol, &format!("always {assertion}"));
        assert_eq!(alone.unwrap().set, protocol.assertions[0].set);
    }
}

#[test]
fn each_mistake_is_named() {
    for (rest, error) in [
        ("c -> a", "no output is given for `c`; with an output other than 0 and 1"),
        ("output no: a", "`a` has both outputs `yes` and `no`"),
        ("output a, b", "expected an output and `:`"),
        ("predicate x > y", "a predicate needs the outputs 0 and 1"),
        ("computes yse if x > y", "there is no output `yse`; did you mean `yes`?"),
        ("computes 2 if x > y", "the outputs are `yes`, `no`"),
        ("computes tie otherwise, yes if x > y", "this case can never match"),
        ("computes yes if x > y no otherwise", "expected `if`, `otherwise` or `,`"),
        ("computes max(x, y)", "assert eventually always"),
        ("computes i if x > i for i in 1..0", "no case"),
        ("computes yes if a > 0", "that is a state"),
        ("computes yes\ncomputes no", "a second `computes`"),
        ("assert always consensus1", "there is no output `1`"),
        ("assert always consensus", "`consensus(tie)`"),
        ("assert always stable(yes, no)", "takes one output"),
        ("assert always stable(yes) > 0", "found a set"),
        ("assume consensus(yes)", "only in an assertion or a query"),
        ("assert always a <= x", "`input.x`"),
        ("assert always a <= input.a", "that is a state, and the input variables are `x`"),
        ("assert always a * input.x > 0", "not linear"),
        ("a -> b for i in 0..input.x", "only a constant"),
    ] {
        assert_refused(&format!("{VOTE}{rest}"), error);
    }
    assert_refused("input x\noutput 1: x\npredicate x > 1\ncomputes 1", "has both");
    assert_refused("input x\ncomputes yes", "without outputs");
    let error = |text| lower::query(&parsed(VOTE), text).unwrap_err()[0].to_string();
    assert!(error("a <= input.x").contains("cannot stand here"));
    assert!(error("max(a, b) >= t").contains("not a counting constraint"));
    assert!(lower::query(&parsed(VOTE), "pre*(max(a, b) >= 2 and stable(yes))").is_ok());
}

#[test]
fn the_limits_cover_outputs_and_nested_functions() {
    let most = parsed("output i: q[i] for i in 1..1000").outputs.unwrap();
    assert_eq!(most.values.last(), Some(&OutputValue::Number(1000)));
    assert_refused("output i: q[i] for i in 0..1000", "limit of 1,000 outputs");
    assert_refused(&format!("{VOTE}computes yes if x > i for i in 1..10^6"), "parts of formulas");
    let nested = format!("{}a{}", "abs(".repeat(250), ")".repeat(250));
    assert_refused(&format!("{VOTE}assert always {nested} > 0"), "levels of nesting");
    let growing = format!("{}a{}", "10^9 * abs(".repeat(4), ")".repeat(4));
    assert_refused(&format!("{VOTE}assert always {growing} > 0"), "grow too large");
}

#[test]
fn a_printed_protocol_reads_back_with_the_same_meaning() {
    let names =
        ["tie", "a draw", "otherwise", "else", "next", "if", "true", "x", "s0", "min", "é\n"];
    for seed in 0..400 {
        let mut protocol = random_function::protocol(&mut random::seeded(seed));
        // A random `start` need not mention its variables, or not in their order.
        if matches!(protocol.inputs.origin, Origin::Start(_)) {
            continue;
        }
        for value in &mut protocol.outputs.as_mut().unwrap().values {
            if *value == OutputValue::Name("tie".into()) {
                *value = OutputValue::Name(names[seed as usize % names.len()].into());
            }
        }
        let text = print::protocol(&protocol);
        let read = parsed(&text);
        assert_eq!((&read.outputs, &read.claim), (&protocol.outputs, &protocol.claim), "{text}");
        assert_eq!(read.assertions, protocol.assertions, "{text}");
    }
}
