//! Agents with fields.

use rand::seq::IndexedRandom;

use crate::budget::{Deadline, Stop};
use crate::load::tests::{assert_refused, expanded, messages};
use crate::load::{Overrides, Source, parsed};
use crate::protocol::{Formula, RuleId, SetAtom, lower, print, random};

const AGENT: &str = "agent on: bool, n: 0..3, c: {red, green}\n";

/// The rules that come of a text, after [`AGENT`], sorted.
fn rules(text: &str) -> Vec<String> {
    let protocol = parsed(&format!("{AGENT}{text}"));
    let mut rules: Vec<_> = protocol.rules.iter().map(|it| print::rule(&protocol, it)).collect();
    rules.sort();
    rules
}

#[test]
fn the_input_is_summed_in_any_letter_case() {
    let file = |word| format!("{AGENT}input x = {{}}\nassert always sum(n) <= sum({word}.x)");
    assert_eq!(parsed(&file("Input")), parsed(&file("input")));
}

#[test]
fn only_what_the_inputs_lead_to_is_built_and_converts_to_a_flat_file() {
    let text = "agent leader: bool, level: 0..1000000000\n\
        input x = {leader: true}\nleaders 2 {level: 7}\noutput leader\n\
        duel: u meets v if u.leader and v.leader and u.level + v.level == 0 ->\n\
            u.level += 1, v.leader = false\n\
        assert always count(leader) + sum(level) >= {level: 5}";
    let flat = r#"protocol "test"

states "{level: 0}", "{level: 7}", "{leader, level: 0}", "{leader, level: 1}"
input x = "{leader, level: 0}"
leaders "{level: 7}", "{level: 7}"
output 1: "{leader, level: 0}", "{leader, level: 1}"
assert always "{leader, level: 0}" + "{leader, level: 1}" + 7*"{level: 7}" + "{leader, level: 1}" >= 0

duel: "{leader, level: 0}", "{leader, level: 0}" -> "{level: 0}", "{leader, level: 1}"
"#;
    assert_eq!(expanded(text), flat);
    assert_eq!(expanded(flat), flat);
}

#[test]
fn a_rule_may_be_spelled_and_broken_in_many_ways() {
    let plain = rules("input x = {}, y = {on}\nu sees v if v.on and u.n < 2 -> u.n = u.n + 1");
    assert_eq!(plain.len(), 12);
    for rule in [
        "me sees you\n  if you.on and me.n < 2\n  -> me.n += 1",
        "u meets v if v.on\n and u.n in {0, 1} → # up\n  u.n := next,\n  where next = u.n + 1",
        "let low = n < 2, up(a) = a.n + 1\nu sees v if u.low -> u.n <- up(u) if v.on",
        "u sees v -> u.n = if v.on then min(2, u.n + 1) else u.n",
        "u sees v if v.on = 1 and u.n = i -> u.n = i + 1 for i in 0..1",
    ] {
        assert_eq!(rules(&format!("input x = {{}}, y = {{on}}\n{rule}")), plain, "{rule}");
    }
}

#[test]
fn right_sides_read_the_old_values_and_idle_pairs_are_skipped() {
    let inputs = "input x = {n: 1}, y = {on, n: 2}\n";
    assert_eq!(
        rules(&format!("{inputs}u meets v -> u.n = v.n, v.n = u.n")),
        [
            "{n: 1, c: red}, {on, n: 2, c: red} -> {n: 2, c: red}, {on, n: 1, c: red}",
            "{n: 2, c: red}, {on, n: 1, c: red} -> {n: 1, c: red}, {on, n: 2, c: red}",
        ]
    );
    assert_eq!(
        messages(&format!(
            "{AGENT}{inputs}u if u.c == green -> u.n = 9\nu -> u.on = 1; u -> u.on = 1"
        )),
        ["3:1: this rule changes no agent in any state that the inputs lead to"]
    );
}

#[test]
fn the_protocol_keeps_the_fields_and_the_rules_as_written() {
    let protocol = parsed(&format!(
        "{AGENT}input x[k] = {{c: k}} for k in {{red, green}}\n\
         up: u if u.n < 1 ->  # one step\n  u.n = 1\nu sees v if u.n > v.n -> u.n = v.n"
    ));
    let fields = protocol.fields.as_ref().unwrap();
    let green = protocol.inputs.variables[1].state;
    assert_eq!(protocol.inputs.variables[1].name, "x[green]");
    assert_eq!([0, 1, 2].map(|field| fields.value_text(green, field)), ["false", "0", "green"]);
    assert_eq!(protocol.rules[1].name.as_deref(), Some("up[2]"));
    let written = |rule| protocol.written.rule(RuleId::new(rule)).unwrap();
    let first = written(1);
    assert_eq!((first.line, first.name.as_deref()), (3, Some("up")));
    assert_eq!((first.text.as_str(), &first.rules), ("u if u.n < 1 -> u.n = 1", &(0..2)));
    assert_eq!((written(2).line, &written(2).rules), (5, &(2..6)));
}

#[test]
fn without_inputs_every_state_is_one() {
    assert_eq!(parsed(AGENT).inputs.variables.len(), 16);
    assert_eq!(parsed(&format!("{AGENT}start any")).inputs.variables.len(), 16);
    assert_eq!(parsed(&format!("{AGENT}start count(on) == 1")).inputs.variables.len(), 16);
    assert_eq!(parsed(&format!("{AGENT}start 2 {{on}} >= 2")).states, ["{on, n: 0, c: red}"]);
}

#[test]
fn a_number_or_a_name_is_its_own_output() {
    let outputs = |output: &str| {
        let protocol = parsed(&format!("agent n: -1..1, c: {{red, green}}\noutput {output}"));
        let each =
            protocol.state_ids().map(|q| print::output(&protocol, protocol.output(q).unwrap()));
        each.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(outputs("n > 0"), "0 0 0 0 1 1");
    assert_eq!(outputs("2*n"), "-2 -2 0 0 2 2");
    assert_eq!(outputs("c"), "red green red green red green");
    assert_eq!(outputs("if n == 0 then tie else c"), "red green tie tie red green");
}

#[test]
fn queries_speak_of_fields() {
    let protocol = parsed(&format!("{AGENT}input x = {{on}}\nlet up = n > 0\nu -> u.n = 2"));
    let query = |text| lower::query(&protocol, text).map(|it| print::query(&protocol, &it));
    assert_eq!(query("count(up) > 1").unwrap(), "{on, n: 2, c: red} > 1");
    assert_eq!(
        query("sum(n if on) + {on} > 1").unwrap(),
        "2*{on, n: 2, c: red} + {on, n: 0, c: red} > 1"
    );
    assert_eq!(query("pre*(count(on) > 1)").unwrap(), "pre*(count(true) > 1)");
    assert!(query("{} > 0").unwrap_err()[0].message.contains("no input leads to"));
    assert_eq!(lower::configuration(&protocol, "2 {on} + {on, n: 2}").unwrap().0, [2, 1]);
}

#[test]
fn a_sum_of_states_is_written_by_fields_and_reads_back() {
    let protocol = parsed(AGENT);
    let fields = protocol.fields.as_ref().unwrap();
    let weights = |sum: &str| {
        let set = lower::assertion(&protocol, &format!("always {sum} >= 1")).unwrap().set;
        let Formula::Atom(SetAtom::Counts(comparison)) = set else { panic!("{sum}") };
        Vec::from_iter(comparison.net_weights().unwrap().0)
    };
    let written = |weights: &[_]| {
        let terms =
            fields.sum_terms(weights).into_iter().map(|(text, times)| format!("{times}*{text}"));
        terms.collect::<Vec<_>>().join(" + ")
    };
    for sum in [
        "1*count(not on and n >= 2)",
        "-2*sum(n)",
        "1*count(true)",
        "3*count(1 <= n <= 2 and c == red)",
    ] {
        assert_eq!(written(&weights(sum)), sum);
    }
    let rng = &mut random::seeded(5);
    for _ in 0..200 {
        let all =
            protocol.state_ids().map(|state| (state, *[0, 1, 1, 1, 1, 2].choose(rng).unwrap()));
        let chosen: Vec<_> = all.filter(|&(_, weight)| weight != 0).collect();
        assert_eq!(weights(&written(&chosen)), chosen);
    }
}

#[test]
fn fields_and_agents_may_have_any_name() {
    let text = "agent agent, let, where, meets: bool, count, sum, by: 0..1\ninput x = {}\n\
        meets meets where if meets.count == 0 -> meets.count = 1, where.where = true\n\
        assert always sum(count) >= count(where) + sum(sum)";
    assert_eq!(parsed(text).states.len(), 4);
}

#[test]
fn each_mistake_gets_one_error() {
    for (text, error) in [
        (
            "u -> u.n = u.n + 1",
            "3:6: `u.n` would be 4, which is not in `0..3`; this happens when u is {n: 3, c: red}",
        ),
        (
            "u sees v -> u.n = 1 / v.n",
            "3:19: this divides by zero; this happens when u is {n: 0, c: red} and v is",
        ),
        ("u sees v -> v.n = 1", "`v` is only seen, and cannot change; write `meets`"),
        ("u sees u -> u.n = 1", "different names"),
        ("u -> u.m = 1", "there is no field `m`; the fields are `on`, `n`, `c`"),
        ("u -> u.n = w.n", "there is no agent `w`; this rule speaks of `u`"),
        ("u if on -> u.n = 1", "whose `on` is meant; write `u.on`"),
        ("u sees v if u == v -> u.n = 1", "`u` is an agent"),
        ("u if u.n -> u.n = 1", "as in `u.n >= 1`"),
        ("u -> u.c = gren", "did you mean `green`?"),
        ("u -> u.c = 1", "expected a name, found a number"),
        ("u if u.c > 0 -> u.n = 1", "compares a name with a number"),
        ("agent d: {blue}\nu if u.c == blue -> u.n = 1", "`c` is never `blue`"),
        ("agent d: {green, red}\nu if u.c < u.d -> u.n = 1", "names have no order"),
        ("u -> u.n = 1, u.n = 2", "`u.n` is assigned twice"),
        ("u -> u.on = true and u.n = 1", "put a comma between two assignments"),
        (
            "u -> u.on = true\n u.n = 1",
            "4:2: expected a keyword or a rule, found `u`; a comma goes",
        ),
        ("u -> n = 1", "expected a field such as `u.level`"),
        (
            "a, b -> a, c",
            "expected `sees`, `meets`, `if` or an arrow, found `,`; with an `agent` line",
        ),
        ("u <-> u.n = 1", "a rule of its own"),
        ("u -> u.n = i for i in 0..u.n", "field cannot stand here"),
        ("u -> u.n = i where m = u.n for i in 0..m", "`m` depends on fields"),
        ("u if count(on) > 0 -> u.n = 1", "a whole population"),
        ("u -> u.n = 1 for s in states", "not all known"),
        (
            "input y = a",
            "there is no state `a`; a state is given by its fields, as in `{n: 0, c: red}`",
        ),
        ("input y = {n: 4}", "`n` would be 4"),
        ("input y = {n}", "`n` needs a value"),
        ("input y = {n: 1, n: 2}", "given twice"),
        ("assert always on >= 1", "that is a field, so write `count(on)`"),
        ("assert always count(n) >= 1", "expected a condition"),
        ("assert always count(u.on) >= 1", "stands alone"),
        ("assert always on => n", "write `implies`"),
        ("output on\npredicate count(on) >= 1", "agents are counted only in"),
        ("output no\npredicate x >= 1", "no field or value `no`"),
        ("states a", "given by the `agent` line already"),
        ("agent on: bool\nu -> u.n = 1", "`on` is a field already"),
        ("agent m: int", "a field is `bool`, a range"),
        ("agent m: 1..0", "at least one value"),
        ("agent m: {0, blue}", "numbers alone"),
        ("let on = 1", "`on` is a field already"),
        ("let unused = count(onn) > 0", "`onn`"),
    ] {
        assert_refused(&format!("{AGENT}input x = {{}}\n{text}"), error);
    }
    assert_refused("a -> b\nassert always count(a) > 0", "needs the fields of an `agent` line");
    assert_refused("input x = {on: true}", "only in a file with an `agent` line");
    assert_refused("u meets v -> u.n = 1", "needs the fields of an `agent` line");
}

/// Trying all pairs would take more than the limit on operations.
#[test]
fn a_guard_that_rules_out_most_pairs_is_not_tried_on_them() {
    let guards = ["u.n == v.n", "abs(u.n - v.n) < 1 or v.n < 0", "u.n + 1 - v.n in 1..1"];
    let rules = guards.map(|guard| format!("u sees v if {guard} -> u.n = min(u.n + 1, 7999)\n"));
    let protocol = parsed(&format!("agent n: 0..1000000\ninput x = {{}}\n{}", rules.concat()));
    assert_eq!((protocol.states.len(), protocol.rules.len()), (8000, 3 * 7999));
}

#[test]
fn building_heeds_the_deadline() {
    let text = "agent n: 0..9999\nu meets v -> u.n = v.n, v.n = u.n";
    let deadline = Deadline::after(Some(std::time::Duration::ZERO));
    let loaded = Source::new("test.pp", text).load_until(&Overrides::default(), &deadline);
    assert!(matches!(loaded.stop, Some(Stop::Time)), "{:?}", loaded.stop);
}
