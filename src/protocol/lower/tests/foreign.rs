use crate::load::parsed;
use crate::load::tests::{assert_refused, messages};

#[track_caller]
fn assert_warns(text: &str, warning: &str) {
    let found = messages(text);
    let count = found.iter().filter(|message| message.contains(warning)).count();
    assert!(count == 1 && !parsed(text).rules.is_empty(), "{text}: {found:?}");
}

#[test]
fn a_sign_for_nothing_is_a_state_with_a_warning() {
    for sign in ["0", "Ø", "ø", "Φ", "ε", "null", "NULL", "None", "nothing", "EmptySet", "_"] {
        let warning = format!("`{sign}` is read as a state, not as an empty side");
        for rule in ["? -> Y", "Y -> ? [k = 2]", "? <=> Y", "(Y) -> (?)", "Y[i] -> ? for i in 1..3"]
        {
            assert_warns(&rule.replace('?', sign), &warning);
        }
    }
    assert_warns("Y -> 0[3]", "not as an empty side");
}

#[test]
fn a_sign_that_is_no_name_is_an_empty_side() {
    for sign in ["∅", r"\emptyset", r"\varnothing", "{}", "()", "*"] {
        assert_refused(&format!("{sign} -> Y"), "from 0 to 1");
        assert_refused(&format!("Y -> {sign} [k = 1]"), "from 1 to 0");
    }
    assert_refused("X + Y -> 0", "`0` counts as one agent");
}

#[test]
fn a_rate_in_another_place_is_a_state_with_a_warning() {
    for (text, rate) in [
        ("k1, X --> Y + Z", "k1"),
        ("b, X → 2X", "b"),
        ("5, x -> 2x", "5"),
        ("r, x + y -> 3x", "r"),
        ("X + Y -> Z, k_on", "k_on"),
        ("3x -> y + z, c", "c"),
        ("X ->{2}", "2"),
    ] {
        assert_warns(text, &format!("`{rate}` is read as a state, not as a rate"));
    }
    assert_refused("k, S + I --> 2I", "`k` counts as one agent; a rate is written");
    assert_warns("X -> Y[5]\nY -> X", "`Y[5]` is read as a state, not as a species and a rate");
    assert_warns("X <=> Y[5, 1]\nY -> Z", "not as a species and a rate");
}

#[test]
fn what_would_switch_a_reaction_off_or_feed_it_gets_a_warning() {
    assert_warns("X -> Y [k = 0]", "although this rate is 0");
    assert_warns("X <=> Y [kf = 1, kr = 0.0]", "although this rate is 0");
    assert_warns("$X -> Y", "`X` is read as a state, and is not held constant");
    assert_warns("J1: X -> $Y", "`Y` is read as a state, and is not held constant");
}

#[test]
fn a_state_that_is_meant_gets_no_warning() {
    for text in [
        "states 0, 1\n0 -> 1",
        "input x = null\nnull -> a",
        "start empty >= 1\nempty -> full",
        "output 0: 0\n1 -> 0",
        "none -> a\nnone @ initial 2",
        "\"0\" -> a",
        "0 sees 1 -> 1\n0, 1 -> 2, 2",
        "λ -> a for λ in 1..2",
        "s, i -> 2i",
        "k, a -> b + k",
        "input k, X\nk, X --> 2X",
        "a -> q[1]\nq[1] -> q",
        r"$a \to b$",
        r"$b$ -> $a$",
    ] {
        assert_eq!(messages(text), [""; 0], "{text}");
    }
}
