use crate::load::tests::{assert_refused, messages};
use crate::load::{Overrides, Source, parsed};
use crate::protocol::lower;

#[test]
fn each_mistake_gets_one_error_with_its_place_and_a_way_out() {
    for (text, error) in [
        ("", "1:1: there is no protocol here"),
        (
            "states a\npredicat x >= 2",
            "2:1: expected a keyword or a rule, found `predicat`; did you mean `predicate`?",
        ),
        ("states é, a\ne\u{301} -> a", "an accent is a character of its own"),
        ("states a b", "1:10: expected `,`, found `b`"),
        ("states idle, busy\nidel -> busy", "2:1: there is no state `idel`; did you mean `idle`?"),
        (
            "states q[0..3]\nq[i] -> q[i+1] for i in 0..3",
            "2:9: there is no state `q[4]`; they run from `q[0]` to `q[3]`",
        ),
        ("states a, b,\ninput x = a", "remove the comma"),
        ("input x\npredicate x => 2", "write `implies` or `>=`"),
        ("a, b -> a", "changes the number of agents, from 2 to 1"),
        ("a b -> c, d", "between two states goes a comma"),
        ("2 1 -> 2 3", "one state or two"),
        ("a -> b -> c", "1:8: expected the end of the statement"),
        ("a -> q[0..1]", "a range cannot stand here"),
        ("a -> q[1/0]", "divides by zero"),
        ("a -> \"b", "1:6: this quotation never ends"),
        ("a -> b, ©", "found `©` (U+00A9)"),
        ("input q[0]\ns -> q[i+1] for s in states, i in 0..20 if s in {q[i]}", "`states` line"),
        ("param n = k, k = n\nstates q[0..n]", "defined by itself"),
        ("param n = 1, n = 2\nstates a", "defined twice"),
        ("input x = a, x = b\noutput 1: a\npredicate y > 1", "an input variable already"),
        ("input x = a\npredicate x >= 1", "without outputs"),
        ("input x = a\noutput 1: a\npredicate a >= 1", "speaks of the input variables: `x`"),
        ("input x\noutput 1: x\npredicate x >= 1 x < 5", "3:16: an operator is missing"),
        ("input x\noutput 1: x\npredicate x", "as in `x >= 1`"),
        ("input x\noutput 1: x\npredicate x * x > 1", "not linear"),
        ("input x\noutput 1: x\npredicate x = 1 mod 2", "`x % 2 == 1`"),
        (
            "input x\noutput 1: x\npredicate x > 1\npredicate x > 2",
            "4:11: this is a second `predicate`",
        ),
        ("states a, b, c\noutput 1: a\noutput 0: b", "no output is given for `c`"),
        ("output 1: a\noutput 0: a", "`a` has both outputs"),
        ("input a\nstart a > 1", "given in two ways"),
        ("start a > b", "not a counting constraint"),
        ("a -> b\nstart true", "mentions no state"),
        ("a -> b\nassert a > 0 leads b > 0", "expected `leads to` or `until`"),
        ("a -> b\nassert a > until b > 0", "expected `leads to` or `until`"),
        ("a -> b\nassert a > 0 until", "found nothing more"),
        ("a -> b\nassert c > 0 leads to b > 0", "there is no state `c`"),
        ("a -> b\nassert a > 0 leads to b > 0 leads to silent", "do not nest"),
        ("a -> b\nassert always (a > 0 implies eventually b > 0)", "these forms do not nest"),
        ("a -> b\nassert always a > 0 until b > 0", "these forms do not nest"),
        ("a -> b\nassert always a > 0 => b > 0", "write `implies`"),
        ("a -> b\nassert a > 0", "start with `always`"),
        ("a -> b\nassert always c = 0", "there is no state `c`"),
        ("a -> b\nassert always silnet", "did you mean `silent`?"),
        ("a -> b\nassert always stable1", "needs outputs"),
        ("a -> b\nassert always pre*(b > 0)", "only in a query"),
        ("a -> silent\nassert always silent", "write `\"silent\"` for the count"),
        ("param n = 1\na -> n\nassert always n > 0", "a count of agents or a parameter"),
        ("A -> B\nA @ constant 1", "held constant"),
    ] {
        assert_refused(text, error);
    }
}

#[test]
fn all_errors_come_together_in_the_order_of_the_file() {
    let text = "a, x -> a, y\nstates a\nnonsense\nassert always z > 0 or w > 0\noutput ?: a";
    let places: Vec<_> =
        messages(text).iter().map(|m| m.split(": ").next().unwrap().to_owned()).collect();
    assert_eq!(places, ["1:4", "1:12", "3:1", "4:15", "4:24", "5:8"]);
    assert_eq!(messages(&"?\n".repeat(5000)).last().unwrap(), "stopped after 100 errors");
}

#[test]
fn queries_take_counting_constraints_and_one_inclusion() {
    let protocol = parsed("a -> b");
    let error = |text| lower::query(&protocol, text).unwrap_err()[0].to_string();
    assert!(error("pre(a > b)").starts_with("query:1:5: this is not a counting constraint"));
    assert!(error("(a > 0 subset b > 0) | a > 1").contains("only once"));
}

#[test]
fn only_what_can_be_compared_is_advised_to_be() {
    let protocol = parsed("states idle, q[0..1]\ninput x = idle\noutput 1: idle");
    for (query, wanted) in [
        ("post*(I)", "write `initial`"),
        ("I subset silent", "write `initial`"),
        ("pre*(x)", "that is an input variable"),
        ("pre*(q[9])", "they run from `q[0]` to `q[1]`"),
        ("pre*(idel)", "did you mean `idle`?"),
        ("initial - silent", "that is a set"),
    ] {
        let error = lower::query(&protocol, query).unwrap_err()[0].to_string();
        assert!(error.contains(wanted) && !error.contains(">= 1"), "{error}");
    }
    let error = |protocol, query| lower::query(protocol, query).unwrap_err()[0].to_string();
    assert!(error(&protocol, "idle + 2 q[1]").contains("as in `idle + 2 q[1] >= 1`"));
    let epidemic = parsed("S sees I -> I");
    assert!(error(&epidemic, "post*(I)").contains("or `I >= 1` for the state"));
    assert_refused("input x = a\noutput 1: a\npredicate a", "that is a state");
    assert_refused("q[i] -> a for i in 0..1 if j", "neither a parameter");
}

#[test]
fn doubtful_protocols_load_with_warnings() {
    let text =
        "states a, b, z[1..3]\ninput a\na -> b\nb, a -> a, b\nz[1] -> a\na -> b [2]\nb -> a [3]";
    assert_eq!(parsed(text).rules.len(), 5);
    assert_eq!(
        messages(text),
        [
            "1:14: no input can put an agent in `z[1]`; the same goes for 2 more of the states",
            "4:1: `a, b -> a, b` does nothing, since its sides are equal",
            "5:1: `z[1] -> a` can never fire: `z[1]` stays empty",
            "6:1: `a -> b` repeats a rule of line 3",
            "6:8: rates are ignored; a line `reactions`, or the flag `--reactions`, makes them count",
        ]
    );
}

#[test]
fn an_input_with_an_arrow_is_a_rule_and_says_so() {
    assert!(messages("Input: x -> a")[0].starts_with("1:1: this declares no input"));
}

#[test]
fn an_error_is_underlined_and_shows_no_control_character() {
    let source = Source::new("a\x07.pp", "states \"\x1b[2J\", 状態\n\"\x1b[2J\" -> 状態s");
    let expected = r#"error: there is no state `状態s`
 --> a\u{7}.pp:2:11
  |
2 | "\u{1b}[2J" -> 状態s
  |                ^^^^^
  |
  = help: did you mean `状態`?
"#;
    assert_eq!(source.render(&source.load(&Overrides::default()).diagnostics, false), expected);
}

#[test]
fn one_cause_gets_one_error() {
    for rule in ["a sees z -> b", "z sees z -> b", "a, z -> b, z", "z <-> z", "a sees q[7] -> b"] {
        assert_refused(&format!("states a, b, q[0..1]\n{rule}"), "there is no state");
    }
    assert_refused("a sees q[1/0] -> b", "divides by zero");
    assert_refused("a sees q[i] -> b", "neither a parameter");
    assert_refused("a -> b\nassert always z >= 1 or z == 0", "there is no state `z`");
    assert_eq!(messages("states a, b\na sees z -> b\nb sees z -> a").len(), 2);
}

#[test]
fn no_advice_changes_what_was_asked() {
    for (assertion, wanted, unwanted) in [
        ("always (a > 0 implies eventually b > 0)", "cannot be decided", "not A or B"),
        ("always a > 0 <-> b > 0", "(A implies B) and (B implies A)", "`>=`"),
        ("always a > 0 iff b > 0", "(A implies B) and (B implies A)", "`or`"),
        ("always a > 0 xor b > 0", "not (A and B)", "connectives"),
        ("always a > 0 -> b > 0", "write `implies`", "`>=`"),
        ("F b > 0", "letters such as G or F", "start with `always`"),
        ("always a + b = 1 mod 2", "`(x + y) % 3 != 2`", "write"),
        ("always consensus", "`consensus0 or consensus1`", "did you mean"),
        ("always unstable1", "there is no state", "`stable"),
        ("always nonsilent", "there is no state", "`silent`?"),
    ] {
        let message = messages(&format!("a -> b\noutput 1: b\nassert {assertion}")).concat();
        assert!(message.contains(wanted) && !message.contains(unwanted), "{message}");
    }
}
