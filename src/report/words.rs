//! The smallest phrases: numbers, names, populations and formulas. They are safe to display.

use std::fmt::Display;

use crate::analysis::MethodKind;
use crate::diagnostic::printable;
use crate::protocol::{
    Assertion, Claim, Configuration, Count, Input, Origin, Output, Predicate, Protocol, RuleId,
    SetFormula, Variable, WrittenRule, print,
};

pub const ASKS_NOTHING: &str = "it asks nothing: add an `output` line or an assertion";

/// A formula of more words is shown by so many of each end.
const MOST_WORDS: usize = 120;
const WORDS_OF_EACH_END: usize = 40;
/// Beyond so many variables, an input is written without its zeros.
const MOST_VARIABLES_IN_FULL: usize = 4;

/// A long formula without its middle, since a sum over a thousand states would fill the screen.
fn brief(formula: String) -> String {
    let words: Vec<&str> = formula.split(' ').collect();
    if words.len() <= MOST_WORDS {
        return formula;
    }
    let (first, last) = (&words[..WORDS_OF_EACH_END], &words[words.len() - WORDS_OF_EACH_END..]);
    format!("{} ... {}", first.join(" "), last.join(" "))
}

/// A predicate, shortened if it is very long.
pub fn predicate(protocol: &Protocol, predicate: &Predicate) -> String {
    brief(print::predicate(protocol, predicate))
}

/// A claim, shortened if it is very long.
pub fn claim(protocol: &Protocol, claim: &Claim) -> String {
    brief(print::claim(protocol, claim))
}

/// When a claim gives one output: `if x > y`, `otherwise` or `never`. Earlier cases go first.
pub fn cases_for(protocol: &Protocol, claim: &Claim, output: Output) -> String {
    let each = claim.cases.iter().enumerate().filter(|(_, case)| case.output == output);
    let each = each.map(|(position, case)| match (position, case.is_otherwise()) {
        (0, true) => "always".into(),
        (_, true) => "otherwise".into(),
        (0, false) => format!("if {}", predicate(protocol, &case.condition)),
        (_, false) => format!("else if {}", predicate(protocol, &case.condition)),
    });
    joined_or(each.collect(), ", ", "never")
}

/// What a protocol with these outputs can compute.
pub fn kind_of_result(protocol: &Protocol) -> &'static str {
    if protocol.is_binary() { "predicate" } else { "function" }
}

/// A formula over states, shortened if it is very long.
pub fn set_formula(protocol: &Protocol, set: &SetFormula) -> String {
    brief(print::set_formula(protocol, set))
}

/// `1 rule`, `2 rules`. The number may be written in any way, such as `2,000`.
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// The sign for something that holds, fails or is not known.
pub fn mark(holds: Option<bool>) -> &'static str {
    holds.map_or("?", |holds| if holds { "✓" } else { "✗" })
}

/// A method as `--method` and the JSON name it.
pub fn method(method: MethodKind) -> &'static str {
    match method {
        MethodKind::Search => "search",
        MethodKind::Sets => "sets",
        MethodKind::Linear => "linear",
    }
}

/// `Flock of birds (n = 3)`.
pub fn title(protocol: &Protocol) -> String {
    let title = printable(&protocol.title);
    if protocol.parameters.is_empty() {
        return title.into();
    }
    format!("{title} ({})", parameters(&protocol.parameters))
}

/// `n = 3, k = 2`.
pub fn parameters(parameters: &[(String, i64)]) -> String {
    let each = parameters.iter().map(|(name, value)| format!("{} = {value}", print::name(name)));
    each.collect::<Vec<_>>().join(", ")
}

/// `q[1] + 2 q[2]`.
pub fn configuration(protocol: &Protocol, configuration: &Configuration) -> String {
    let each = configuration.occupied().map(|(state, count)| {
        let name = print::count_name(protocol, protocol.state_name(state));
        if count == 1 { name.into() } else { format!("{count} {name}") }
    });
    joined_or(each.collect(), " + ", "no agents")
}

/// Whether a variable with this value is worth naming in an input.
pub fn is_worth_naming(input: &Input, count: Count) -> bool {
    count > 0 || input.0.len() <= MOST_VARIABLES_IN_FULL
}

fn assignments(protocol: &Protocol, input: &Input, sign: &str) -> Vec<String> {
    let values = protocol.inputs.variables.iter().zip(input.0.iter().copied());
    let shown = values.filter(|&(_, count)| is_worth_naming(input, count));
    shown
        .map(|(Variable { name, .. }, count)| format!("{}{sign}{count}", print::name(name)))
        .collect()
}

/// `healthy = 0, sick = 3`.
pub fn input(protocol: &Protocol, input: &Input) -> String {
    let nobody = if protocol.inputs.leaders.is_empty() { "no agents" } else { "the leaders alone" };
    joined_or(assignments(protocol, input, " = "), ", ", nobody)
}

/// `healthy=0 sick=3`, as one types it.
pub fn input_as_typed(protocol: &Protocol, input: &Input) -> String {
    assignments(protocol, input, "=").join(" ")
}

/// The parts with a separator between them, or `otherwise` if there are none.
pub fn joined_or(parts: Vec<String>, separator: &str, otherwise: &str) -> String {
    if parts.is_empty() { otherwise.into() } else { parts.join(separator) }
}

/// `calm: always a <= 1`, or the assertion alone if it has no name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    print::label(assertion.name.as_deref()) + &brief(print::assertion(protocol, assertion))
}

/// An assertion's name, or else its text.
pub fn assertion_name(protocol: &Protocol, assertion: &Assertion) -> String {
    assertion.name.clone().unwrap_or_else(|| print::assertion(protocol, assertion))
}

/// The populations that a proof covers.
pub fn scope(protocol: &Protocol) -> String {
    let conditions = protocol.inputs.conditions().map(|condition| predicate(protocol, condition));
    let conditions: Vec<String> = conditions.collect();
    match (&protocol.inputs.origin, conditions.is_empty()) {
        (_, true) => "every population".into(),
        (Origin::Start(_), _) => format!("every start with {}", conditions.join(", and ")),
        _ => format!("every population with {}", conditions.join(", and ")),
    }
}

/// Names a rule that is not immediate observation, with its line, and says why it is not.
pub fn general_rule(protocol: &Protocol, id: RuleId) -> String {
    let rule = protocol.rule(id);
    let name = print::label(rule.name.as_deref());
    let line = rule.line.map(|line| format!(" (line {line})")).unwrap_or_default();
    let cause = match rule.left.agents() {
        2 => "changes both agents".into(),
        agents => format!("involves {agents} agents"),
    };
    let text = print::rule(protocol, rule);
    match protocol.written.rule(id).filter(|_| protocol.fields.is_some()) {
        Some(WrittenRule { name: Some(name), .. }) => {
            format!("the rule {}{line} {cause}, as in {text}", printable(name))
        }
        Some(written) => format!("the rule on line {} {cause}, as in {text}", written.line),
        None => format!("the rule {name}{text}{line} {cause}"),
    }
}

/// The name of a rule as it was written, or else its line.
pub fn written_rule_name(rule: &WrittenRule) -> String {
    rule.name.as_ref().map_or_else(|| format!("line {}", rule.line), |name| printable(name).into())
}

/// `b sees a → c`: a rule without its name, as the screen writes it.
pub fn rule_with_arrow(protocol: &Protocol, rule: RuleId) -> String {
    let text = print::rule(protocol, protocol.rule(rule));
    // Inside quotes an arrow is part of a name.
    if text.contains('"') { text } else { text.replace("->", "→") }
}

/// The phrase as a sentence.
pub fn sentence(phrase: &str) -> String {
    let mut characters = phrase.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).chain(['.']).collect()
}
