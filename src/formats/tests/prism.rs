//! The checks that PRISM's symbolic engines make on a command, for all values of the variables.

use std::collections::HashMap;

use crate::formats::export;
use crate::load::parsed;
use crate::protocol::Input;

const AGENTS: u64 = 4;

type Values<'a> = HashMap<&'a str, f64>;

/// Evaluates arithmetic with `min` and `max`, by splitting at the last operator that binds loosest.
fn evaluate(text: &str, values: &Values<'_>) -> f64 {
    let text = text.trim();
    let split = |operators: &str| {
        let mut depth = 0;
        let (position, operator) = text.char_indices().rfind(|&(_, character)| {
            depth += i32::from(character == ')') - i32::from(character == '(');
            depth == 0 && operators.contains(character)
        })?;
        let [left, right] = [&text[..position], &text[position + 1..]];
        Some((evaluate(left, values), operator, evaluate(right, values)))
    };
    if let Some((left, operator, right)) = split("+-").or_else(|| split("*/")) {
        return match operator {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            _ => left / right,
        };
    }
    match text.strip_suffix(')').and_then(|call| call.split_once('(')) {
        Some(("", inner)) => evaluate(inner, values),
        Some((function, arguments)) => {
            let (one, other) = arguments.split_once(',').unwrap();
            let choose = if function == "min" { f64::min } else { f64::max };
            choose(evaluate(one, values), evaluate(other, values))
        }
        None => text.parse().unwrap_or_else(|_| values[text]),
    }
}

/// Checks the command at one valuation, and returns whether its guard holds there.
fn check_command<'a>(model: &'a str, mut values: Values<'a>) -> bool {
    for formula in model.lines().filter_map(|line| line.strip_prefix("formula ")) {
        let (name, definition) = formula.split(';').next().unwrap().split_once(" = ").unwrap();
        values.insert(name, evaluate(definition, &values));
    }
    let command = model.split_once("[] ").unwrap().1.split(';').next().unwrap();
    let (guard, branches) = command.split_once(" = N ->\n").unwrap();
    if evaluate(guard, &values) != AGENTS as f64 {
        return false;
    }
    let mut total = 0.0;
    for branch in branches.split(" +\n") {
        let (probability, updates) = branch.split_once(" : ").unwrap();
        let probability = evaluate(probability, &values);
        assert!(probability >= 0.0, "{branch} at {values:?}");
        total += probability;
        for (_, value) in updates.split(" & ").filter_map(|update| update.split_once("'=")) {
            let value = evaluate(value.strip_suffix(')').unwrap(), &values);
            assert!((0.0..=AGENTS as f64).contains(&value), "{branch} at {values:?}");
        }
    }
    assert!((total - 1.0).abs() < 1e-9, "the sum is {total} at {values:?}");
    true
}

#[test]
fn the_command_is_a_distribution_wherever_its_guard_holds() {
    for rules in [
        "",
        "a sees b -> b",
        "a -> b\na sees a -> c\na, b -> c, c\na sees c -> b\nb, b -> a, c\nc -> a\nb -> c",
    ] {
        let protocol = parsed(&format!("states a, b, c\ninput a\n{rules}"));
        let model = export::prism(&protocol, &Input(vec![AGENTS]), None).unwrap().text;
        let range = AGENTS + 1;
        let guarded = (0..range.pow(3)).filter(|index| {
            let counts = [index % range, index / range % range, index / range / range, AGENTS];
            let names = ["s0_a", "s1_b", "s2_c", "N"];
            check_command(&model, names.into_iter().zip(counts.map(|n| n as f64)).collect())
        });
        assert_eq!(guarded.count(), 15, "there are 15 ways to put 4 agents in 3 states");
    }
}

#[test]
fn no_name_of_the_protocol_becomes_a_keyword() {
    let protocol = parsed("input init, module, N, P, busy, p0");
    let model = export::prism(&protocol, &Input(vec![1; 6]), None).unwrap().text;
    assert!(model.contains("[] s0_init + s1_module + s2_N + s3_P + s4_busy + s5_p0 = N ->"));
}

#[test]
fn a_long_sum_is_grouped() {
    let protocol = parsed("input q[0]\nq[i] -> q[i+1] for i in 0..149");
    let model = export::prism(&protocol, &Input(vec![2]), None).unwrap().text;
    assert!(model.contains("formula busy = (p0 + ") && model.contains("p99) + (p100 + "));
}

/// The value of each formula for these counts of `a`, `b` and `c`, in the order of the rules.
fn formulas(rules: &str, counts: [u64; 3], volume: Option<f64>) -> Vec<f64> {
    let protocol = parsed(&format!("input a, b, c\n{rules}"));
    let model = export::prism(&protocol, &Input(counts.into()), volume).unwrap().text;
    let mut values: Values =
        ["s0_a", "s1_b", "s2_c"].into_iter().zip(counts.map(|n| n as f64)).collect();
    let mut found = Vec::new();
    for line in model.lines().filter_map(|line| line.split(';').next()) {
        let Some((declared, definition)) = line.split_once(" = ") else { continue };
        match declared.split(' ').collect::<Vec<_>>()[..] {
            ["const", _, name] => values.extend([(name, evaluate(definition, &values))]),
            ["formula", name] if name != "busy" => found.push(evaluate(definition, &values)),
            _ => {}
        }
    }
    found
}

#[test]
fn each_rule_has_its_probability_or_its_rate() {
    // Of the 30 ordered pairs, 6 are (a, b), and 15 start with an `a`.
    for (rules, volume, expected) in [
        ("a, b -> c, c with probability 0.3", None, &[0.3 * 12.0 / 30.0][..]),
        ("scheduler ordered; a, b -> c, c; b, a -> b, b", None, &[0.2, 0.2]),
        ("scheduler symmetric; a sees b -> c; a, b -> c, c", None, &[0.2, 0.2]),
        ("a -> c; a sees b -> b with probability 1/4", None, &[13.5 / 30.0, 1.5 / 30.0]),
        ("a -> c; a sees b -> a with probability 1/4", None, &[13.5 / 30.0]),
        ("a -> c with probability 0.1; a sees b -> b", None, &[0.05, 0.18]),
        ("reactions; a + b -> c [k = 3]; 2a -> 0; -> a [0.5]", None, &[3.0, 0.5, 3.0]),
        ("reactions; a -> b [2]; 2a + b -> c; 2c -> a", Some(2.0), &[6.0, 1.5, 0.0]),
    ] {
        let found = formulas(rules, [3, 2, 1], volume);
        assert_eq!(found.len(), expected.len(), "{rules}");
        let mut pairs = found.iter().zip(expected);
        assert!(pairs.all(|(one, other)| (one - other).abs() < 1e-12), "{rules}: {found:?}");
    }
}

#[test]
fn only_a_population_that_can_grow_has_counts_without_bounds() {
    let model = |rule| {
        export::prism(&parsed(&format!("reactions; input a; {rule}")), &Input(vec![3]), None)
            .unwrap()
    };
    let (shrinking, growing) = (model("2a -> a"), model("a -> 2a"));
    assert!(shrinking.text.contains("s0_a : [0..N] init 3;") && shrinking.losses.is_empty());
    assert!(growing.text.contains("s0_a : int init 3;") && growing.text.contains("(s0_a'=s0_a+1)"));
    assert!(growing.losses[0].contains("no bounds"));
}
