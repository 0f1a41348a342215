//! A certificate's protocol and claims, printed back in the words of the language.
//!
//! This is what a reader of `verify` compares with the paper, so it goes straight from the
//! checker's own data, and adds nothing. Every number in a formula must name something, as reading
//! the file has made sure.

use std::borrow::Cow;

use crate::checker::model::{Case, Factor, Formula, NamedSet, Property, Term};
use crate::checker::names::{Agents, NamedProtocol};
use crate::diagnostic::printable;
use crate::protocol::print::name_in_formula;
use crate::report::words::{counted, joined_or};

/// The lines of a protocol.
pub fn protocol(protocol: &NamedProtocol) -> Vec<String> {
    let names = |names: &[String]| {
        joined_or(names.iter().map(|it| name(it).into()).collect(), ", ", "none")
    };
    let inputs = &protocol.inputs;
    let mut lines = vec![format!("states {}", names(&protocol.states))];
    lines.extend(
        inputs.variables.iter().map(|it| format!("input {} = {}", name(&it.name), name(&it.state))),
    );
    if !inputs.leaders.0.is_empty() {
        lines.push(format!("leaders {}", agents(&inputs.leaders)));
    }
    lines.push(format!("an input has at least {}", counted(inputs.fewest_agents, "agent")));
    for condition in &inputs.conditions {
        lines.push(Writer::new(protocol, false).words("assume ").formula(condition).finish());
    }
    for output in protocol.outputs.iter().flatten() {
        lines.push(format!("output {}: {}", output_name(&output.name), names(&output.states)));
    }
    for rule in &protocol.rules {
        // An unnamed rule has its own text for a name, which need not be said twice.
        let label = if rule.name.contains("->") {
            String::new()
        } else {
            format!("{}: ", name(&rule.name))
        };
        lines.push(format!("{label}{} -> {}", agents(&rule.pre), agents(&rule.post)));
    }
    lines
}

/// A property as the file would claim it. `never S` is asked as its opposite, `reachable S`.
pub fn property(protocol: &NamedProtocol, property: &Property) -> String {
    let text = &mut Writer::new(protocol, true);
    match property {
        Property::Computes(all) if all.is_empty() => {
            text.words("every input settles on one output")
        }
        Property::Computes(all) => return format!("computes {}", cases(protocol, all)),
        Property::Always(set) => text.words("always ").formula(set),
        Property::Never(set) => text.words("reachable ").formula(set),
        Property::EventuallyAlways(set) => text.words("eventually always ").formula(set),
        Property::AlwaysEventually(set) => text.words("always eventually ").formula(set),
        Property::Eventually(set) => text.words("eventually ").formula(set),
        Property::LeadsTo(cause, goal) => text.operand(cause).words(" leads to ").operand(goal),
        Property::Until(before, goal) => text.operand(before).words(" until ").operand(goal),
        Property::NoInput => text.words("no input is admitted"),
    }
    .finish()
}

/// `1 if x >= 3, 0 otherwise`.
pub fn cases(protocol: &NamedProtocol, cases: &[Case]) -> String {
    let mut text = Writer::new(protocol, false);
    for (position, case) in cases.iter().enumerate() {
        text.words(if position == 0 { "" } else { ", " }).words(&output(protocol, case.output));
        if case.condition == Formula::TRUE && position > 0 {
            text.words(" otherwise");
        } else {
            text.words(" if ").formula(&case.condition);
        }
    }
    text.finish()
}

pub fn output(protocol: &NamedProtocol, output: usize) -> String {
    output_name(&protocol.outputs.as_deref().unwrap_or_default()[output].name).into()
}

/// `x = 3, y = 0`.
pub fn input(protocol: &NamedProtocol, input: &[i64]) -> String {
    let values = protocol.inputs.variables.iter().zip(input);
    joined_or(
        values.map(|(it, value)| format!("{} = {value}", name(&it.name))).collect(),
        ", ",
        "the leaders alone",
    )
}

fn name(name: &str) -> Cow<'_, str> {
    name_in_formula(name)
}

fn output_name(output: &str) -> Cow<'_, str> {
    if output.parse::<i64>().is_ok() { printable(output) } else { name(output) }
}

/// A weighted sum of states. They are not checked yet, so one may not exist.
pub fn weights(protocol: &NamedProtocol, weights: &[(usize, i64)]) -> String {
    let each = weights.iter().map(|&(state, weight)| {
        let state = protocol.states.get(state).map_or("?".into(), |it| name(it));
        if weight == 1 { state.into() } else { format!("{weight}*{state}") }
    });
    joined_or(each.collect(), " + ", "0")
}

/// An empty side is `0`. No state is printed so, since a name of digits gets quotes.
fn agents(agents: &Agents) -> String {
    let each = agents.0.iter().map(|(state, count)| match count {
        1 => name(state).into(),
        _ => format!("{count} {}", name(state)),
    });
    joined_or(each.collect(), ", ", "0")
}

/// Writes formulas, with brackets around every part that is not an atom.
struct Writer<'p> {
    protocol: &'p NamedProtocol,
    /// Whether a bare name is a state, so that a variable must be marked.
    is_over_states: bool,
    text: String,
}

impl<'p> Writer<'p> {
    fn new(protocol: &'p NamedProtocol, is_over_states: bool) -> Self {
        Self { protocol, is_over_states, text: String::new() }
    }

    fn finish(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    fn words(&mut self, words: &str) -> &mut Self {
        self.text.push_str(words);
        self
    }

    fn formula(&mut self, formula: &Formula) -> &mut Self {
        match formula {
            Formula::AtMost(left, right) => self.comparison(left, ["<=", ">="], right),
            Formula::Equal(left, right) => self.comparison(left, ["==", "=="], right),
            Formula::Not(inner) => match &**inner {
                Formula::AtMost(left, right) => self.comparison(left, [">", "<"], right),
                Formula::Equal(left, right) => self.comparison(left, ["!=", "!="], right),
                _ => self.words("not ").operand(inner),
            },
            Formula::And(parts) => self.joined(parts, " and ", "true"),
            Formula::Or(parts) => self.joined(parts, " or ", "false"),
            Formula::Named(NamedSet::Initial) => self.words("initial"),
            Formula::Named(NamedSet::Silent) => self.words("silent"),
            Formula::Named(NamedSet::Consensus(of)) => {
                self.words(&format!("consensus({})", output(self.protocol, *of)))
            }
            Formula::Named(NamedSet::Stable(of)) => {
                self.words(&format!("stable({})", output(self.protocol, *of)))
            }
        }
    }

    fn joined(&mut self, parts: &[Formula], word: &str, if_none: &str) -> &mut Self {
        let Some((first, others)) = parts.split_first() else { return self.words(if_none) };
        others.iter().fold(self.operand(first), |text, part| text.words(word).operand(part))
    }

    fn operand(&mut self, formula: &Formula) -> &mut Self {
        match formula {
            Formula::And(parts) | Formula::Or(parts) if !parts.is_empty() => {
                self.words("(").formula(formula).words(")")
            }
            _ => self.formula(formula),
        }
    }

    /// A constant goes on the right, with the sign mirrored.
    fn comparison(&mut self, left: &Term, [sign, mirrored]: [&str; 2], right: &Term) -> &mut Self {
        let (left, sign, right) =
            if left.multiples.is_empty() { (right, mirrored, left) } else { (left, sign, right) };
        self.term(left).words(" ").words(sign).words(" ").term(right)
    }

    fn term(&mut self, term: &Term) -> &mut Self {
        let sign = |number: i64, is_first| match (number < 0, is_first) {
            (false, true) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (true, false) => " - ",
        };
        for (position, (coefficient, factor)) in term.multiples.iter().enumerate() {
            self.words(sign(*coefficient, position == 0));
            if coefficient.unsigned_abs() != 1 {
                self.words(&format!("{} * ", coefficient.unsigned_abs()));
            }
            self.factor(factor);
        }
        if term.constant != 0 || term.multiples.is_empty() {
            self.words(sign(term.constant, term.multiples.is_empty()))
                .words(&term.constant.unsigned_abs().to_string());
        }
        self
    }

    fn factor(&mut self, factor: &Factor) -> &mut Self {
        let protocol = self.protocol;
        match factor {
            Factor::Count(state) => self.words(&name(&protocol.states[*state])),
            Factor::Input(variable) => {
                let owner = if self.is_over_states { "input." } else { "" };
                self.words(owner).words(&name(&protocol.inputs.variables[*variable].name))
            }
            Factor::Quotient(term, by) => self.division(term, "/", *by),
            Factor::Remainder(term, by) => self.division(term, "%", *by),
            Factor::Min(terms) => self.call("min", terms),
            Factor::Max(terms) => self.call("max", terms),
            Factor::Abs(term) => self.call("abs", std::slice::from_ref(term)),
        }
    }

    fn division(&mut self, term: &Term, sign: &str, by: i64) -> &mut Self {
        self.words("(");
        match &term.multiples[..] {
            [(1, factor)] if term.constant == 0 => self.factor(factor),
            _ => self.call("", std::slice::from_ref(term)),
        };
        self.words(&format!(" {sign} {by})"))
    }

    fn call(&mut self, function: &str, terms: &[Term]) -> &mut Self {
        self.words(function).words("(");
        for (position, term) in terms.iter().enumerate() {
            self.words(if position == 0 { "" } else { ", " }).term(term);
        }
        self.words(")")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_state_is_printed_like_an_empty_side() {
        let only = |state: &str| agents(&Agents(vec![(state.into(), 1)]));
        assert_eq!(agents(&Agents::default()), "0");
        assert_eq!([only("nothing"), only("0")], ["nothing", "\"0\""]);
    }
}
