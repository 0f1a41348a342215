use crate::load::tests::expanded;
use crate::load::{Overrides, Source, parsed};
use crate::protocol::{Input, lower, print};

fn rules(text: &str) -> Vec<String> {
    let protocol = parsed(text);
    protocol.rules.iter().map(|rule| print::rule(&protocol, rule)).collect()
}

fn claim(formula: &str) -> String {
    let protocol =
        parsed(&format!("param n = 3\ninput x, y, v[1..3]\noutput 1: x\npredicate {formula}"));
    print::predicate(&protocol, protocol.predicate().unwrap())
}

#[test]
fn statements_come_in_any_order() {
    let text = "spread: q[i] sees q[n] -> q[n] for i in 0..n-1 # everybody learns\n\
        predicate sick >= n\n\
        Output 1: q[n]\n\
        input healthy = q[0], // goes on\n\n  sick = q[1]\n\
        States: q[0..n];\n\
        param n = half * 2, half = 1\n\
        climb: q[i], q[i] -> q[i], q[i+1] for i in 1..n-1\n\
        protocol \"Flock # of -> birds\"";
    let expected = "protocol \"Flock # of -> birds\"\n\n\
        states q[0], q[1], q[2]\n\
        input healthy = q[0], sick = q[1]\n\
        output 1: q[2]\n\
        predicate sick >= 2\n\n\
        spread[0]: q[0] sees q[2] -> q[2]\n\
        spread[1]: q[1] sees q[2] -> q[2]\n\
        climb[1]: q[1] sees q[1] -> q[2]\n";
    let protocol = parsed(text);
    assert_eq!(print::protocol(&protocol), expected);
    assert_eq!(protocol.parameters, [("n".into(), 2), ("half".into(), 1)]);
    assert_eq!(protocol.rules.iter().map(|rule| rule.line.unwrap()).collect::<Vec<_>>(), [1, 1, 9]);
}

#[test]
fn every_spelling_of_a_rule_means_the_same() {
    let spellings = [
        "b, a -> a, c",
        "(a, b) -> (a, c)",
        "{a, b} -> {c, a}",
        "a + b -> a + c [k = 0.2]",
        "a+b->a+c[k=1e-3]",
        "b SEES a -> c",
        "1 a + 1b -> a, c;",
        r"$\left(a,\, b\right) &\mapsto (a, c)$ \\",
        "a,\u{a0}b\t–> a, c",
    ];
    let arrows = ["->", "-->", "=>", "→", "↦", r"\to", r"\rightarrow", r"\mapsto"];
    let with_arrows = arrows.map(|arrow| format!("a, b {arrow} a, c"));
    for spelling in with_arrows.iter().map(String::as_str).chain(spellings) {
        assert_eq!(rules(&format!("states a, b, c\n{spelling}")), ["b sees a -> c"], "{spelling}");
    }
    assert_eq!(
        rules("2a -> a + b\n2 a -> b, b\n3*a -> 3 b"),
        ["a sees a -> b", "a, a -> b, b", "3 a -> 3 b"]
    );
    assert_eq!(rules(r"$(q_1, q_2) \mapsto (q_1, q_{3})$"), ["q_2 sees q_1 -> q_3"]);
    for arrow in ["<->", "<=>", "⇌"] {
        assert_eq!(rules(&format!("a {arrow} b [kf = 1, kr = 2]")), ["a -> b", "b -> a"]);
    }
}

#[test]
fn no_word_is_reserved() {
    assert_eq!(rules("start: start sees input -> states"), ["start sees input -> states"]);
    assert_eq!(rules("for, sees -> if, sees"), ["\"for\" sees \"sees\" -> \"if\""]);
    assert_eq!(rules("0 sees 1 -> 32\n2 \"1\" -> 0, 1"), ["0 sees 1 -> 32", "1 sees 1 -> 0"]);
    assert_eq!(rules("é', 状態 -> ज्ञान, 状態"), ["é' sees 状態 -> ज्ञान"]);
    let text = "input not, and, next\noutput 1: not\npredicate not not >= 1 and and > next";
    assert!(expanded(text).contains("predicate not (\"not\" >= 1) and \"and\" > next"));
}

#[test]
fn comprehensions_and_index_arithmetic() {
    assert_eq!(
        parsed("states c[0..1, 1..2], d[3..2]").states,
        ["c[0,1]", "c[0,2]", "c[1,1]", "c[1,2]"]
    );
    let list = "states p[i, j] for i in 0..2, j in 0..2 if i < j and j != 1, z, i for i in 7..8";
    assert_eq!(parsed(list).states, ["p[0,2]", "p[1,2]", "z", "7", "8"]);
    let indices =
        "states q[(0-1) % 4, -7 / 2, min(5, 2 + 2 * 3), max(i for i in 1..4), 2^3^2, -2^2]";
    assert_eq!(parsed(indices).states, ["q[3,-4,5,4,512,-4]"]);
    assert_eq!(
        rules("states a, b, s\ns sees b -> b for s in states if s != b"),
        ["a sees b -> b", "s sees b -> b"]
    );
    assert_eq!(
        rules("a -> q[j] for j in 0..3 if j != 0 and 4 % j == 0"),
        ["a -> q[1]", "a -> q[2]"]
    );
    let names =
        parsed("flip: a[i] <-> b for i in 1..1").rules.into_iter().map(|rule| rule.name.unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["flip[1]", "flip_back[1]"]);
}

#[test]
fn formulas_keep_their_meaning() {
    for (typed, read) in [
        ("x ≥ 1 ∧ ¬ y ≤ 2 ∨ x ≠ n", "x >= 1 and not (y <= 2) or x != 3"),
        (r"$x \geq 1 \wedge \neg (y \leq 2 \vee x \neq 3)$", "x >= 1 and not (y <= 2 or x != 3)"),
        ("x>=1&&!(y=2)||FALSE", "x >= 1 and not (y == 2) or false"),
        ("1 <= x < n and y = 0", "1 <= x < 3 and y == 0"),
        ("x > 0 implies y > 0 implies true", "not (x > 0) or not (y > 0) or true"),
        ("2x + 3 y - 2*(x - 1) >= n*n", "2*x + 3*y - 2*x + 2 >= 9"),
        ("x mod 2 = 1 and (x + y) % n == 0", "x % 2 == 1 and (x + y) % 3 == 0"),
        ("-x % 2 + 2*(y / 3) > 0", "(-x) % 2 + 2*(y / 3) > 0"),
        ("sum(i * v[i] for i in 1..n) > sum(v[2..3])", "v[1] + 2*v[2] + 3*v[3] > v[2] + v[3]"),
        (
            "all(v[i] <= 1 for i in 1..2) or any(x > i for i in 1..0)",
            "v[1] <= 1 and v[2] <= 1 or false",
        ),
    ] {
        assert_eq!(claim(typed), read);
        assert_eq!(claim(read), read);
    }
}

#[test]
fn populations_come_from_input_start_or_nothing() {
    for (text, read) in [
        ("input x = a, y = a\nleaders r, 2 r", "input x = a, y = a\nleaders 3 r"),
        (
            "param n = 2\ninput x[1..n] = v[1..n]\nleaders n r, (n - 1) s",
            "input x[1] = v[1], x[2] = v[2]\nleaders r, r, s",
        ),
        ("input a\nassume a >= 1\nassume a < 9", "input a\nassume a >= 1 and a < 9"),
        ("start b = 1, a >= 1", "start b == 1 and a >= 1"),
        ("a -> b", "start any"),
        ("leaders 2 a\na -> b", "start a == 2"),
        ("A + B -> 2B; A @ initial 9; B @ i 1", "start A == 9 and B == 1"),
        ("A + B -> 2B; A @ initial 0.5", "start any"),
        ("A -> B; output 0: A; Z @ i 2", "start Z == 2\noutput 1: B, Z"),
    ] {
        assert!(expanded(text).contains(&format!("\n{read}\n")), "{}", expanded(text));
    }
}

#[test]
fn unlisted_states_have_the_other_output() {
    for lines in ["output 1: b", "output 0: a, c", "output 1: b\noutput 0: a\noutput 0: c"] {
        assert!(expanded(&format!("states a, b, c\n{lines}")).contains("output 1: b\n"));
    }
}

#[test]
fn assertions_and_queries() {
    let protocol = parsed("param n = 2\nstates a, b, \"1\", silent\noutput 1: a");
    for (typed, read) in [
        ("calm: Eventually Always a = n", "eventually always a == 2"),
        (
            "always eventually stable1 or \"silent\" > \"1\"",
            "always eventually stable1 or \"silent\" > \"1\"",
        ),
        ("never initial", "always not initial"),
        ("reachable SILENT", "reachable SILENT"),
    ] {
        assert_eq!(print::assertion(&protocol, &lower::assertion(&protocol, typed).unwrap()), read);
    }
    for (typed, read) in [
        (
            r"post*(initial) \ pre(a >= 1) & !consensus0 | b = 0",
            "post*(initial) and not pre(a >= 1) and not consensus0 or b == 0",
        ),
        ("post(a > 0) | b > 0 ⊆ pre*(stable0)", "post(a > 0) or b > 0 subset pre*(stable0)"),
    ] {
        assert_eq!(print::query(&protocol, &lower::query(&protocol, typed).unwrap()), read);
    }
    assert_eq!(lower::free_predicate("y >= 1 and x + y < 3").unwrap().0, ["y", "x"]);
}

#[test]
fn typed_populations() {
    let protocol = parsed("input x, v[1, 2], \"a b\"");
    let read = |text| lower::input(&protocol, text).map_err(|errors| errors[0].to_string());
    assert_eq!(
        read("x=1_000, \"a b\" = 2.5e6 v[1, 2]=10^9"),
        Ok(Input(vec![1000, 1_000_000_000, 2_500_000]))
    );
    assert_eq!(read("x=1e12"), Ok(Input(vec![1_000_000_000_000, 0, 0])));
    for (text, error) in [
        ("X=1", "did you mean `x`?"),
        ("x=1 x=2", "given twice"),
        ("x=-1", "not a number of agents"),
        ("x=1.000", "not a number of agents"),
        ("x=1,000", "expected `=`"),
        ("x=10^99", "over the limit"),
        ("x=1e12 v[1,2]=1", "over the limit"),
    ] {
        assert!(read(text).unwrap_err().contains(error), "{text}");
    }
}

#[test]
fn overrides_replace_parameters_and_claims() {
    let source =
        Source::new("dir/a.pp", "param n = 1, k = n + 1\ninput x\noutput 1: x\npredicate x > 0");
    let overrides = Overrides {
        reactions: false,
        parameters: vec![("n".into(), 5)],
        predicate: Some("x >= k".into()),
        assertions: vec!["always x < n".into()],
    };
    let text = print::protocol(&source.load(&overrides).protocol.unwrap());
    assert!(
        text.starts_with("protocol \"a\"")
            && text.ends_with("predicate x >= 6\nassert always x < 5\n")
    );

    let wrong = Overrides {
        reactions: false,
        parameters: vec![("N".into(), 5)],
        predicate: Some("x >= m".into()),
        assertions: vec!["always".into()],
    };
    let errors: Vec<_> = source.load(&wrong).diagnostics.iter().map(ToString::to_string).collect();
    assert_eq!(errors[0], "the protocol has no parameter `N`; did you mean `n`?");
    assert!(errors[1].starts_with("--predicate:1:6: ") && errors[2].starts_with("--assert:1:7: "));
}
