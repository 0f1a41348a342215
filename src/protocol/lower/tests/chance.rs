//! Probabilities, schedulers and rates: how they are read, refused and printed.

use crate::load::{Overrides, Source, parsed};
use crate::protocol::{Protocol, print};

/// The rules and the statement about scheduling, as `convert` prints them.
fn flat(protocol: &Protocol) -> String {
    let is_shown =
        |line: &String| line.contains("->") || line.starts_with("scheduler") || line == "reactions";
    print::lines(protocol).filter(is_shown).collect::<Vec<_>>().join("; ")
}

fn messages(text: &str) -> String {
    let loaded = Source::new("test.pp", text).load(&Overrides::default());
    loaded.diagnostics.iter().map(|it| format!("{it}\n")).collect()
}

#[test]
fn odds_are_read_as_people_write_them_and_printed_so_that_they_load() {
    let fields = "agent on: bool; input x = {on}, y = {}\n";
    for (text, expected) in [
        ("a, b -> c, d with probability 1/4", "a, b -> c, d with probability 0.25"),
        ("a sees b -> c WITH PROB 1/3", "a sees b -> c with probability 1/3"),
        ("a -> b with probability 12.5%", "a -> b with probability 0.125"),
        ("a -> b,\n  with probability 25 %", "a -> b with probability 0.25"),
        ("a -> b with probability 2.5e−3", "a -> b with probability 0.0025"),
        (
            "reactions; a ->; Ø -> a [2]; a -> ∅ [3]",
            "reactions; a -> 0; 0 -> a [k = 2]; a -> 0 [k = 3]",
        ),
        ("a -> b\n  with probability 1e-9", "a -> b with probability 1e-9"),
        ("param n = 3; a -> b with probability 1 - 2^-n", "a -> b with probability 0.875"),
        ("let p = 0.1, q = 1/2; a -> b with probability p * q", "a -> b with probability 0.05"),
        ("a -> b with probability max(1/7, .1)", "a -> b with probability 1/7"),
        (
            "a -> 1 with probability 1/i for i in 2..2; a -> 2 for i in 3..3 with probability 1/i",
            "a -> 1 with probability 0.5; a -> 2 with probability 1/3",
        ),
        ("a -> b with probability 1 - 1/3 - 2/3; b -> a", "b -> a"),
        ("a sees b -> a with probability 0.5", "a sees b -> a with probability 0.5"),
        (
            "states a, b; b, a -> c, d; states c, d; scheduler ordered",
            "scheduler ordered; b, a -> c, d",
        ),
        ("scheduler ordered; a, b -> a, c", "scheduler ordered; a, b -> a, c"),
        ("scheduler: symmetric; a, b -> a, c", "scheduler symmetric; b sees a -> c"),
        ("a -> b [k = 0.2]", "a -> b"),
        ("reactions; a <-> b [kf = 2, kr = 0.5]", "reactions; a -> b [k = 2]; b -> a [k = 0.5]"),
        ("reactions; a <-> b [kr = 2, kf = 1]", "reactions; a -> b; b -> a [k = 2]"),
        ("reactions; a <-> b [0, 3e10]", "reactions; b -> a [k = 3e10]"),
        ("reactions; a <-> b [k = 2]", "reactions; a -> b [k = 2]; b -> a [k = 2]"),
        ("reactions; param n = 2; a -> b for i in 3..3 [k = i/n]", "reactions; a -> b [k = 1.5]"),
        ("reactions; states 0, 1; 0 -> 1", "reactions; 0 -> 1"),
        (
            "reactions -> scheduler; with, probability -> 2 with",
            "reactions -> scheduler; probability sees with -> with",
        ),
        (
            &format!("{fields}u meets v if u.on -> v.on = true with probability 1/2"),
            "scheduler ordered; \"{on}\", \"{}\" -> \"{on}\", \"{on}\" with probability 0.5",
        ),
        (&format!("{fields}u meets v if u.on -> v.on = true"), "\"{}\" sees \"{on}\" -> \"{on}\""),
        (
            &format!("{fields}reactions; u sees v if v.on -> u.on = true [k = 2]"),
            "reactions; \"{}\" sees \"{on}\" -> \"{on}\" [k = 2]",
        ),
    ] {
        let protocol = parsed(text);
        assert_eq!(flat(&protocol), expected, "{text}");
        assert_eq!(flat(&parsed(&print::protocol(&protocol))), expected, "{text}");
    }
}

#[test]
fn the_flag_does_what_the_statement_does() {
    let overrides = Overrides { reactions: true, ..Overrides::default() };
    let flagged = Source::new("test.pp", "a + b -> 2b [k = 3]").load(&overrides).protocol;
    assert_eq!(flagged, Some(parsed("a + b -> 2b [k = 3]; reactions")));
}

#[test]
fn odds_that_make_no_sense_are_refused() {
    for (text, expected) in [
        ("a -> b with probability 5/4", "1:25: a probability cannot be over 1"),
        ("a -> b with probability 1 - i for i in 0..2", "it is -1 when the loops are at [2]"),
        ("a -> b with probability 1/0", "this divides by zero"),
        ("a -> b with probability 1e-200", "is 0 or at least 1e-100"),
        ("a -> b with probability 2^-99999999", "bits in the parts of a fraction"),
        ("a -> b with probability 0^-(10^30)", "bits in the parts of a fraction"),
        ("a -> b with probability 1/2 + (-1)^(10^30) / 4", "bits in the parts of a fraction"),
        ("a -> b with probability a", "`a` is neither a parameter nor a loop's number"),
        ("a -> b with probability 1 for i in 0..0 with probability 1", "two probabilities"),
        (
            "a -> b with probability 0.5\na sees c -> d with probability 0.75",
            "2:1: the probabilities for the pair `a`, `c` add up to 1.25, which is over 1",
        ),
        (
            "a, b -> c, c with probability 0.6\nb, a -> d, d with probability 0.6",
            "with `scheduler ordered`",
        ),
        (
            "a -> b\na -> 1 with probability 0.1 for i in 1..10",
            "1:1: the other rules leave this one no probability",
        ),
        (
            "3a -> 3b with probability 1\n3a -> 3c",
            "2:1: the other rules leave this one no probability",
        ),
        ("reactions; a -> b with probability 1", "has a rate, and no probability"),
        ("reactions; a -> b [k = -1]", "a rate cannot be negative"),
        ("reactions; a -> b [1, 2]", "these are too many rates"),
        ("reactions; a <-> b [k = 0,5]", "only the first of these rates has a name"),
        ("a -> b with p = 0.5", "as in `with probability 0.25`"),
        ("param p = 0.5; a -> b with probability p", "1:11: a parameter is a whole number"),
        ("agent n: 1..2; u -> u.n = 1 with probability 1/u.n", "cannot read a field"),
        ("reactions; scheduler ordered; a -> b", "a reaction network has no scheduler"),
        ("reactions on; a -> b", "`reactions` stands alone on its line"),
        ("scheduler fair; a -> b", "expected `symmetric` or `ordered`"),
        ("let p = 0.5; a -> b[p]", "this is not a whole number"),
    ] {
        let loaded = Source::new("test.pp", text).load(&Overrides::default());
        assert!(loaded.protocol.is_none(), "{text}");
        assert!(messages(text).contains(expected), "{text}: {}", messages(text));
    }
}

#[test]
fn a_rule_that_cannot_happen_is_left_out_with_one_note() {
    let text = "a -> b with probability i % 2 / 2 for i in 0..4";
    assert_eq!(parsed(text).rules.len(), 2);
    assert_eq!(messages(text), "1:25: the rules for which this probability is 0 are left out\n");
    assert!(messages("param p = 1/4; a -> b with probability p").contains("round 1/4 down"));
    assert!(messages("reactions; a -> b [k = 0]").contains("left out, since this rate is 0"));
    assert_eq!(parsed("a -> b [k = 0]").rules.len(), 1);
}

#[test]
fn a_zero_that_is_both_an_empty_side_and_a_state_is_warned_of() {
    assert!(
        messages("reactions; 0 + 1 -> 2; 1 -> 0").starts_with("1:29: `0` is an empty side here")
    );
    assert_eq!(
        messages("reactions; a -> 0; 0 -> a") + &messages("reactions; states 0, 1; 1 -> 0"),
        ""
    );
}

#[test]
fn every_number_is_printed_so_that_it_reads_back() {
    for value in [0.1 + 0.2, 1.0 / 3.0, 2e-70 / 3.0, 1e100, 123_456_789.125, 355.0 / 113.0, 1e-100]
    {
        let protocol = parsed(&format!("reactions; a -> b [k = {}]", print::number(value)));
        assert_eq!(protocol.rules[0].rate(), value);
    }
}
