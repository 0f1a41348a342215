//! Prints the model as `.pp` text, which loads again with the same meaning.

mod chance;
mod formula;
mod notation;
#[cfg(test)]
pub mod tests;

use std::borrow::Cow;

pub use chance::{number, scheduling_statement};
use formula::PpNotation;
pub use formula::{assertion, claim, count_name, predicate, query, set_formula};
pub use notation::{Division, Notation};

use super::{
    Count, Multiset, Observation, Origin, Output, OutputValue, Protocol, Rule, RuleId, Shape,
    StateId,
};
use crate::diagnostic::{is_unprintable, printable};
use crate::syntax::{Keyword, leading_keyword, spelling};

/// Lists break before this column.
const WIDTH: usize = 100;
const CONTINUATION: &str = "    ";

/// [`state`] or [`state_name`].
type SpellState = fn(&Protocol, StateId) -> Cow<'_, str>;

/// The whole protocol as one text.
#[cfg(test)]
pub fn protocol(protocol: &Protocol) -> String {
    lines(protocol).map(|line| line + "\n").collect()
}

/// The statements of the whole protocol, and the gaps between them. Every comprehension is expanded
/// and every parameter substituted.
pub fn lines(protocol: &Protocol) -> impl Iterator<Item = String> {
    let mut lines = vec![format!("protocol {}", quoted(&protocol.title)), String::new()];
    lines.extend(scheduling_statement(protocol.scheduling).map(String::from));
    lines.push(list("states", protocol.states.iter().map(|state| name(state))));
    lines.extend(input_lines(protocol));
    lines.extend(output_lines(protocol));
    lines.extend(claims(protocol));
    if !protocol.rules.is_empty() {
        lines.push(String::new());
    }
    let statements = move |each: &Rule| {
        let label = label(each.name.as_deref());
        let texts = chance::statements(protocol, each, state_name);
        texts.into_iter().map(move |text| label.clone() + &text)
    };
    lines.into_iter().chain(protocol.rules.iter().flat_map(statements))
}

/// The `predicate` or `computes` statement, and the `assert` statements of the expanded protocol.
pub fn claims(protocol: &Protocol) -> impl Iterator<Item = String> {
    let notation = PpNotation::expanded(protocol);
    let keyword = if protocol.predicate().is_some() { "predicate" } else { "computes" };
    let claim = protocol.claim.as_ref().map(|claim| format!("{keyword} {}", notation.claim(claim)));
    claim.into_iter().chain(protocol.assertions.iter().map(move |asserted| {
        format!("assert {}{}", label(asserted.name.as_deref()), notation.assertion(asserted))
    }))
}

/// A name as a list or a rule spells it: in quotes only when it must be.
pub fn name(name: &str) -> Cow<'_, str> {
    if spelling::is_bare(name) { name.into() } else { quoted(name).into() }
}

/// A name as a formula spells it, where digits are numbers and more words have a meaning. It knows
/// no parameters; [`count_name`] does.
pub fn name_in_formula(name: &str) -> Cow<'_, str> {
    if spelling::is_bare_in_formula(name) { name.into() } else { quoted(name).into() }
}

/// An output as a file spells it: `1`, `tie` or `"too close"`.
pub fn output(protocol: &Protocol, output: Output) -> String {
    match protocol.output_value(output) {
        OutputValue::Number(number) => number.to_string(),
        // Where it is read again, it would be taken for a keyword or a parameter.
        OutputValue::Name(own)
            if ["otherwise", "else", "next"].iter().any(|word| own.eq_ignore_ascii_case(word))
                || protocol.parameters.iter().any(|(parameter, _)| *parameter == own) =>
        {
            quoted(&own)
        }
        OutputValue::Name(own) => name_in_formula(&own).into(),
    }
}

/// `b sees a -> c` for an observation, else `a, b -> c, d`. The name is left out.
pub fn rule(protocol: &Protocol, rule: &Rule) -> String {
    spell_rule(protocol, rule, state)
}

/// A state as a list or a rule of the protocol's own file spells it.
pub fn state(protocol: &Protocol, state: StateId) -> Cow<'_, str> {
    if protocol.fields.is_some() {
        protocol.state_name(state).into()
    } else {
        state_name(protocol, state)
    }
}

fn spell_rule(protocol: &Protocol, rule: &Rule, spell: SpellState) -> String {
    let state = |state| spell(protocol, state);
    match rule.shape() {
        Shape::Observation(Observation { source, observed: Some(observed), destination }) => {
            format!("{} sees {} -> {}", state(source), state(observed), state(destination))
        }
        _ => {
            let side = |side: &Multiset| match side.is_empty() {
                false => agents(protocol, side, spell).join(", "),
                true if protocol.states.iter().any(|state| state == "0") => "∅".into(),
                true => "0".into(),
            };
            format!("{} -> {}", side(&rule.left), side(&rule.right))
        }
    }
}

/// Returns the rule's name, or its text if it has none. Nothing is escaped, so this is for formats
/// that do their own escaping.
pub fn rule_name(protocol: &Protocol, named: &Rule) -> String {
    named.name.clone().unwrap_or_else(|| rule(protocol, named))
}

/// Returns the rule's name, or its text if it has none, made safe for a terminal.
pub fn rule_label(protocol: &Protocol, id: RuleId) -> String {
    printable(&rule_name(protocol, protocol.rule(id))).into()
}

fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if is_unprintable(character) => quoted.extend(character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// A state as the expanded protocol spells it, which has no fields.
fn state_name(protocol: &Protocol, state: StateId) -> Cow<'_, str> {
    name(protocol.state_name(state))
}

/// `name: ` as it stands before a rule or an assertion, or nothing.
pub fn label(own: Option<&str>) -> String {
    match own {
        None => String::new(),
        // Without quotes, `input: a -> b` would earn the warning for a mistyped declaration.
        Some(own) if leading_keyword(own) == Some(Keyword::Input) => format!("{}: ", quoted(own)),
        Some(own) => format!("{}: ", name(own)),
    }
}

/// Lists the agents of a multiset. One or two agents in a state are each spelled by `one`, and more
/// by a single call of `many`.
pub fn spell_agents<T: Clone>(
    agents: &Multiset,
    one: impl Fn(StateId) -> T,
    many: impl Fn(Count, StateId) -> T,
) -> Vec<T> {
    let spelled = agents.iter().flat_map(|(state, count)| match count {
        1 | 2 => vec![one(state); count as usize],
        _ => vec![many(count, state)],
    });
    spelled.collect()
}

fn agents<'a>(protocol: &'a Protocol, agents: &Multiset, spell: SpellState) -> Vec<Cow<'a, str>> {
    let many =
        |count, state| format!("{count} {}", name_in_formula(protocol.state_name(state))).into();
    spell_agents(agents, |state| spell(protocol, state), many)
}

/// The `input`, `leaders`, `start` and `assume` statements.
pub fn input_lines(protocol: &Protocol) -> Vec<String> {
    let inputs = &protocol.inputs;
    let notation = PpNotation::expanded(protocol);
    let mut lines = Vec::new();
    match &inputs.origin {
        Origin::Start(formula) => lines.push(format!("start {}", notation.predicate(formula))),
        Origin::StartAny => lines.push("start any".into()),
        Origin::Input if inputs.variables.is_empty() => {}
        Origin::Input => {
            let variables = inputs.variables.iter().map(|variable| {
                let state = state_name(protocol, variable.state);
                let own = name(&variable.name);
                if own == state { own } else { format!("{own} = {state}").into() }
            });
            lines.push(list("input", variables));
        }
    }
    if !inputs.leaders.is_empty() {
        lines.push(list("leaders", agents(protocol, &inputs.leaders, state_name)));
    }
    let assumed = inputs.assumption.iter();
    lines.extend(assumed.map(|assumed| format!("assume {}", notation.predicate(assumed))));
    lines
}

/// One line for the outputs 0 and 1, and else a line for each output.
fn output_lines(protocol: &Protocol) -> Vec<String> {
    let states = protocol.states_by_output();
    let line = |(listed, states): (Output, &Vec<StateId>)| {
        let names = states.iter().map(|&state| state_name(protocol, state));
        list(&format!("output {}:", output(protocol, listed)), names)
    };
    if protocol.is_binary() {
        states
            .iter()
            .filter(|(_, states)| !states.is_empty())
            .last()
            .map(line)
            .into_iter()
            .collect()
    } else {
        states.iter().map(line).collect()
    }
}

fn list<'a>(head: &str, items: impl IntoIterator<Item = Cow<'a, str>>) -> String {
    let mut text = head.to_owned();
    let mut column = head.len();
    for (position, item) in items.into_iter().enumerate() {
        let width = item.chars().count() + ", ".len();
        match position {
            0 => text.push(' '),
            _ if column + width <= WIDTH => text.push_str(", "),
            _ => {
                text.extend([",\n", CONTINUATION]);
                column = CONTINUATION.len();
            }
        }
        text.push_str(&item);
        column += width;
    }
    text
}
