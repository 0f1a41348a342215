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

/// A formula as it was written, or else as `expanded` prints it. It is shortened if very long.
fn as_written(written: Option<&str>, expanded: impl FnOnce() -> String) -> String {
    brief(written.map_or_else(expanded, |text| printable(text).into()))
}

/// A predicate, in the user's words if it is the claim, `start` or `assume`.
pub fn predicate(protocol: &Protocol, predicate: &Predicate) -> String {
    let claim = protocol.claim.as_ref().filter(|_| protocol.predicate() == Some(predicate));
    // `computes 1 if P, 0 otherwise` is a predicate too, but its text is no formula.
    let is_formula = |text: &&str| text.split(' ').nth(1) != Some("if");
    let claim = claim.and_then(|it| protocol.written.claim(it)).filter(is_formula);
    let written = protocol.written.condition(predicate).or(claim);
    as_written(written, || print::predicate(protocol, predicate))
}

/// A claim, in the user's words if it is theirs.
pub fn claim(protocol: &Protocol, claim: &Claim) -> String {
    as_written(protocol.written.claim(claim), || print::claim(protocol, claim))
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

/// A formula over states, in the user's words if it is that of an assertion.
pub fn set_formula(protocol: &Protocol, set: &SetFormula) -> String {
    let all = || protocol.assertions.iter().flat_map(|it| it.formulas().zip(&it.written.formulas));
    // Two assertions may word one formula differently, so the very one is looked for first.
    let found =
        all().find(|(it, _)| std::ptr::eq(*it, set)).or_else(|| all().find(|it| it.0 == set));
    as_written(found.map(|(_, text)| text.as_str()), || print::set_formula(protocol, set))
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

/// `a, b and c`, with `last_word` for `and`.
pub fn listed(mut parts: Vec<String>, last_word: &str) -> String {
    match parts.pop() {
        Some(last) if parts.is_empty() => last,
        Some(last) => format!("{} {last_word} {last}", parts.join(", ")),
        None => String::new(),
    }
}

/// `3 × catch`, or the rule alone if it fires once.
pub fn repeated(times: Count, rule: String) -> String {
    if times == 1 { rule } else { format!("{times} × {rule}") }
}

/// `calm: always a <= 1`, or the assertion alone if it has no name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    print::label(assertion.name.as_deref()) + &assertion_text(protocol, assertion)
}

/// An assertion as it was written, without its name.
pub fn assertion_text(protocol: &Protocol, assertion: &Assertion) -> String {
    as_written(assertion.written.whole.as_deref(), || print::assertion(protocol, assertion))
}

/// An assertion's name, or else its text.
pub fn assertion_name(protocol: &Protocol, assertion: &Assertion) -> String {
    assertion.name.clone().unwrap_or_else(|| assertion_text(protocol, assertion))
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
        _ if rule.changes_population() => "changes the number of agents".into(),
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

/// A rule's name, or else its text with that arrow.
pub fn rule_name_or_arrow(protocol: &Protocol, id: RuleId) -> String {
    let name = protocol.rule(id).name.as_deref();
    name.map_or_else(|| rule_with_arrow(protocol, id), |name| printable(name).into())
}

/// A rule's name, or else its text in brackets, which set it off from the words around it.
pub fn rule_in_sentence(protocol: &Protocol, id: RuleId) -> String {
    let rule = protocol.rule(id);
    match &rule.name {
        Some(name) => print::name(name).into(),
        None => format!("({})", print::rule(protocol, rule)),
    }
}

/// The phrase as a sentence.
pub fn sentence(phrase: &str) -> String {
    let mut characters = phrase.chars();
    let first = characters.next().map(|first| first.to_ascii_uppercase());
    first.into_iter().chain(characters).chain(['.']).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;

    #[test]
    fn formulas_are_shown_as_written() {
        let protocol = parsed(
            "param n = 2\ninput x, y\noutput 1: x\npredicate x  >= n # enough\n\
             assume x > 0 or y > 0, y < n\nassert never (x > n)\n\
             assert calm: always (silent implies x = 0)\nassert always silent implies x == 0",
        );
        assert_eq!(claim(&protocol, protocol.claim.as_ref().unwrap()), "x >= n");
        assert_eq!(scope(&protocol), "every population with (x > 0 or y > 0) and y < n");
        let all = || protocol.assertions.iter();
        let sets: Vec<_> = all().map(|it| set_formula(&protocol, &it.set)).collect();
        assert_eq!(sets, ["not (x > n)", "silent implies x = 0", "silent implies x == 0"]);
        let texts: Vec<_> = all().take(2).map(|it| assertion(&protocol, it)).collect();
        assert_eq!(texts, ["never (x > n)", "calm: always (silent implies x = 0)"]);
    }
}
