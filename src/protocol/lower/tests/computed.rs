//! `let`, `where`, conditionals, sets and stepped ranges.

use crate::load::parsed;
use crate::load::tests::{assert_refused, expanded};
use crate::protocol::{lower, print};

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    assert_eq!(expanded(text), expanded(plain), "{text}");
}

#[test]
fn each_form_is_short_for_a_plain_one() {
    for (text, plain) in [
        ("states v[i] for i in -3..4 by 2", "states v[-3], v[-1], v[1], v[3]"),
        ("states v[0..9 by 4], w[2..0 by -1]", "states v[0], v[4], v[8], w[2], w[1], w[0]"),
        ("param n = 3\nstates v[n..n-1*2 by -2], w[1..0 by 2]", "states v[3], v[1]"),
        ("states v[abs(2 - 5)], v[log2(1)], v[log2(31)]", "states v[3], v[0], v[4]"),
        ("a[i] -> a[if i < 1 then i + 1 else -1] for i in 0..1", "a[0] -> a[1]; a[1] -> a[-1]"),
        ("states a[if -1 > 0 then 1 else if true then 2 else 1 / 0]", "states a[2]"),
        ("r sees c -> c for r in {a, b, a} if r != b", "a sees c -> c"),
        ("states q[i] for i in {5, 0..1, 2*j for j in 3..4}", "states q[5], q[0..1], q[6], q[8]"),
        ("s -> a for s in {q[0..1]}", "q[0] -> a; q[1] -> a"),
        ("states q[i] for i in 0..4 if i not in {1, 2} and i in 0..3", "states q[0], q[3]"),
        ("r: q[i] -> q[t] for i in 0..0 where s = i + 1, t = 2*s", "r[0]: q[0] -> q[2]"),
        ("a -> t for i in 0..1 where t = if i == 0 then b else c", "a -> b; a -> c"),
        ("states q[i] for i in 0..3 where odd = i % 2 == 1 if odd", "states q[1], q[3]"),
        ("states q[i] for i in 0..3 where i > 2", "states q[3]"),
        ("input x = q[t] where t = 1, y = b", "input x = q[1], y = b"),
        ("a -> q[i]\n  for i in 0..3 # all\n\n  if i > 2\n  where j = 1", "a -> q[3]"),
        ("let next(i) = (i + 1) % n, top = q[n]\nparam n = 2\ntop -> q[next(1)]", "q[2] -> q[0]"),
        ("param k = f(n), n = 2\nlet f(k) = k + m\nparam m = 1\nstates q[k]", "states q[3]"),
        ("let f(n) = if n == 0 then 1 else n * f(n - 1)\nstates q[f(5)]", "states q[120]"),
        ("let two = 2\ntwo a -> b, b", "a, a -> b, b"),
        (
            "let all_of = a + b, many(s) = s >= 2\na -> b\nassert always all_of in {1, 3} or many(b)",
            "a -> b\nassert always (a + b == 1 or a + b == 3) or b >= 2",
        ),
        (
            "input x = a, y = b\noutput 1: a\nlet big = sum(v for v in {x, y}) > 2\npredicate big",
            "input x = a, y = b\noutput 1: a\npredicate x + y > 2",
        ),
    ] {
        assert_same(text, plain);
    }
}

#[test]
fn a_loop_over_states_sees_those_that_are_mentioned_later() {
    assert_same(
        "input a\ns sees done -> done for s in states if s != done\na -> b\noutput 1: c",
        "states a, done, b, c\ninput a\noutput 1: c\n\
         a sees done -> done; b sees done -> done; c sees done -> done; a -> b",
    );
}

#[test]
fn no_word_is_reserved() {
    let words = "agent let where by if then else meets count sum abs log2 in";
    for word in words.split(' ') {
        let as_state = "states W, b\nW -> b\nb, b -> 2 \"W\"\nb sees W -> W\n\
            assert always W + 2*W >= 1 or W - 1 > 0 and W < 3";
        let as_parameter = "param W = 2\nstates q[W], r[i] for i in W..W - 0 if i > W - 1\n\
            W: q[W] -> r[2*W - W]";
        let as_amount = "a -> b\nW @ initial 2";
        for template in [as_state, as_parameter, as_amount] {
            let text = expanded(&template.replace('W', word));
            let text = text.replace(&format!("\"{word}\""), word);
            assert_eq!(text, expanded(template).replace('W', word));
        }
    }
    for (text, plain) in [
        ("param by = 3\nstates q[0..1 by], r[5..2 by -1]", "states q[0..3], r[5]"),
        ("param by = 2\nstates q[0..2 by by 3]", "states q[0], q[3]"),
        ("param let = 2, agent = 1\nlet a -> b, b\nagent a -> b", "a, a -> b, b\na -> b"),
        (
            "param n = 2\nn where -> 2 where\nwhere,\n a -> a, a",
            "where, where -> where, where; where, a -> a, a",
        ),
        ("where -> b\nassert always 2 where >= 1", "where -> b\nassert always 2*where >= 1"),
    ] {
        assert_same(text, plain);
    }
}

#[test]
fn queries_use_the_definitions() {
    let protocol = parsed(
        "param n = 2\nlet total = a + b # both\nlet full = total >= n\nlet f(i) = 1 / i\na -> b",
    );
    let query = |text| lower::query(&protocol, text);
    assert_eq!(print::query(&protocol, &query("pre*(full)").unwrap()), "pre*(a + b >= 2)");
    assert_eq!(query("a >= f(0)").unwrap_err()[0].to_string(), "query:1:6: this divides by zero");
}

#[test]
fn each_mistake_gets_one_error() {
    for (text, error) in [
        ("states q[0..4 by 0]", "1:18: a step cannot be 0"),
        ("states q[log2(0)]", "`log2` needs a positive number"),
        ("states q[abs(1, 2)]", "takes one argument"),
        ("states q[if 1 > 0 then 1]", "expected `else`, found `]`; a conditional has three parts"),
        ("a -> b for i in 3", "a set such as `{a, b}`"),
        (
            "states idle\ns -> idle for s in {idel}",
            "2:21: there is no state, parameter or definition `idel`; did you mean `idle`?",
        ),
        ("a -> b for i in 0..1, j in 0..1 where i = j", "`i` has a value already"),
        ("a -> q[t] where t = 1 > 0", "expected a number, found a condition"),
        ("let f(x) = x\na -> q[f(1, 2)]", "`f` takes 1 argument, not 2"),
        ("let f(x) = x\na -> q[f]", "needs its arguments"),
        ("let clamp(x) = x\na -> q[clmap(1)]", "no function `clmap`; did you mean `clamp`?"),
        ("param n = 1\na -> q[n(2)]", "a product is written with `*`"),
        ("let f(x) = i\na -> q[f(1)] for i in 0..1", "1:12: `i` is neither"),
        ("let a = 1, a = 2\nstates b", "1:12: `a` is defined twice"),
        ("let f(x, x) = 1\nstates b", "`x` is defined twice"),
        ("let min(x) = 1\nstates b", "has a meaning in the language"),
        ("let b = 1\nstates b", "`b` is a state already"),
        ("let n = 1\nparam n = 2\nstates b", "`n` is a parameter already"),
        (
            "let quiet = bussy == 0\nstates busy",
            "1:13: there is no state, parameter or definition `bussy`",
        ),
        ("let a = b + 1, b = a\nstates q[a]", "`a` is defined by itself"),
        ("let a = n\nparam n = a\nstates b", "`n` is defined by itself"),
        ("let f = a => b\nstates c", "write `implies`"),
        ("input a\ns -> a for s in states if s != dnoe", "`dnoe`"),
        ("for i in 0..1\nstates a", "expected a keyword or a rule"),
    ] {
        assert_refused(text, error);
    }
}
