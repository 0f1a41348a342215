use crate::load::parsed;
use crate::load::tests::assert_refused;
use crate::protocol::print;

const CLAIM: &str = "input x\noutput 1: x\npredicate ";

/// Defines a function whose calls double with each step of its argument.
fn doubling(padding: &str) -> String {
    format!("let f(k) = if k == 0 then 1 else{padding} max(f(k - 1), f(k - 1))")
}

#[test]
fn each_limit_is_named() {
    let nested = |open: &str, close: &str| {
        format!("{CLAIM}{}x{} > 0", open.repeat(5000), close.repeat(5000))
    };
    for (text, limit) in [
        ("states q[0..10000]", "10,000 states"),
        ("states q[0..999999999, 0..999999999, 0..999999999]", "10,000 states"),
        ("a -> q[i] for i in 1..20000", "10,000 states"),
        ("a -> b for i in 1..2000, j in 0..1000", "2,000,000 rules"),
        ("a -> b for i in 0..1000000000 if false", "10,000,000 steps"),
        ("states a for i in 1..5000, j in 1..5000, k in 1..9000000 if i < 0", "10,000,000 steps"),
        ("param n = 1000000001", "1,000,000,000 for a constant"),
        ("param n = 99999999999999999999999", "1,000,000,000 for a constant"),
        ("param n = 2^200", "1,000,000,000 for a constant"),
        ("leaders 1000000000 a, b", "1,000,000,000 for a constant"),
        (&format!("{CLAIM}100000 * 100000 * x > 0"), "1,000,000,000 for a constant"),
        (&format!("{CLAIM}sum(x for i in 0..1000000) > 0"), "1,000,000 parts"),
        (&format!("states {}", "a".repeat(1001)), "1,000 bytes in a name"),
        (&nested("(", ")"), "200 levels"),
        (&nested("not ", ""), "200 levels"),
        (&nested("- ", ""), "200 levels"),
        (&nested("q[", "]"), "200 levels"),
        (&nested("sum(", ")"), "200 levels"),
        (&nested("", " / 2"), "200 levels"),
        (&format!("a -> b{}", " for i in 0..0".repeat(5000)), "200 levels"),
        (&nested("f(", ")"), "200 levels"),
        (&nested("{a: ", "}"), "200 levels"),
        (&nested("x in {", "}"), "200 levels"),
        (&nested("if x > 0 then 1 else ", ""), "200 levels"),
        (&format!("a -> b{}", " where i == 0".repeat(5000)), "200 levels"),
        ("let f(n) = f(n + 1)\nstates q[f(0)]", "200 levels of nesting; `f` calls itself"),
        (&format!("{}\nstates q[f(35)]", doubling(&" ".repeat(50_000))), "10,000,000 steps"),
        (
            &(0..=10_000).map(|i| format!("let a{i} = 1\n")).collect::<String>(),
            "10,000 definitions",
        ),
        ("a -> b for i in {0..999999999, -1}", "10,000,000 steps"),
        ("agent a: 0..999999999, b: 0..999999999, c: 0..999999999", "10,000 states"),
        ("agent n: 0..999999999\ninput x = {}\nu -> u.n += 1", "10,000 states"),
        ("agent n: {0..10000, -1}", "10,000 listed values"),
        (&(0..=64).map(|i| format!("agent f{i}: bool\n")).collect::<String>(), "64 fields"),
        ("agent n: 0..1\nlet f(k) = if k == 0 then 0 else f(k - 1)\noutput f(n)", "200 levels"),
        (&format!("agent n: 0..1\n{}\noutput f(35)", doubling("")), "1,000,000 parts"),
        (&format!("agent n: 0..1\noutput n{}", " ^ n".repeat(5000)), "200 levels"),
    ] {
        assert_refused(text, limit);
    }
    assert_eq!(parsed("states q[1..10000]").states.len(), 10_000);
}

#[test]
fn a_comparison_that_could_overflow_is_refused() {
    let term = "1000000000 * ((1000000000 * ((1000000000 * x) / 2)) / 2)";
    assert_refused(&format!("{CLAIM}{term} > 0"), "grow too large");
}

/// Tests run on threads with 2 MB of stack.
#[test]
fn long_and_deep_formulas_fit_a_small_stack() {
    let long = |part: &str| format!("{CLAIM}{}x > 0", part.repeat(20_000));
    let deep = |open: &str, core: &str, close: &str, end: &str| {
        format!("{CLAIM}{}{core}{}{end}", open.repeat(199), close.repeat(199))
    };
    for text in [
        long("x + "),
        long("x > 1 and "),
        long("x > 1 implies "),
        long("1 <= "),
        deep("(x > 1 or x > 2 and ", "x > 3", " implies x > 4)", ""),
        deep("any(x > 1 or x > 2 and ", "x > 3", " for i in 0..0)", ""),
        deep("sum(1 + 1 * ", "x", ")", " > 0"),
        deep("min(1 + 1 * 1^", "1", ")", " > x"),
        deep("max(2, 1 + 1 * ", "x", ")", " > 0"),
        deep("abs(1 + 1 * ", "x", ")", " > 0"),
        deep("(1 + 1 * ", "x", " % 2)", " > 0"),
    ] {
        let protocol = parsed(&text);
        assert!(print::protocol(&protocol.clone()).contains("predicate"));
    }
    let recursive = "\nlet f(k) = if k == 0 then 1 else f(k - 1)";
    let around = |core| format!("{}{core}{}", "min(1 + 1 * 1^".repeat(199), ")".repeat(199));
    parsed(&format!("{CLAIM}{} > x{recursive}", around("f(48)")));
    assert_refused(&format!("agent n: 0..1\noutput {}", around("n")), "200 levels");
    assert_refused(&deep("x[1 + 1 * ", "1", "]", " > 0"), "neither a parameter");
}
