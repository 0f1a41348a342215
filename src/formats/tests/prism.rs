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
