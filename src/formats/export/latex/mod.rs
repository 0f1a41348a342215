//! A LaTeX document that needs only the packages of a basic installation.

mod as_written;
pub mod text;

use super::Exported;
use crate::protocol::print::{self, Notation};
use crate::protocol::{
    Fields, Matching, Multiset, Origin, Output, OutputValue, Predicate, Protocol, Rule, Scheduling,
    StateId, VariableId,
};
use as_written::typeset;
use text::{escape, has_glyph, name};

/// Writes a whole document that lists the states, inputs, claims and rules.
pub fn latex(protocol: &Protocol) -> Exported {
    let math = LatexNotation(protocol);
    let mut document = Exported::default();
    document.line("\\documentclass{article}\n\\usepackage{longtable}\n\\begin{document}");
    document.line(format!("\\section*{{{}}}", escape(&protocol.title)));
    document.line("\\begin{description}\n\\raggedright");
    let entries = protocol.fields.as_ref().map_or_else(|| math.entries(), |it| math.as_written(it));
    for (heading, formulas) in entries.into_iter().filter(|(_, formulas)| !formulas.is_empty()) {
        let formulas: Vec<_> = formulas.iter().map(|formula| format!("${formula}$")).collect();
        document.line(format!("\\item[{heading}] {}", formulas.join(",\n  ")));
    }
    match protocol.scheduling {
        Scheduling::Unstated => {}
        Scheduling::Symmetric => document.line("\\item[Scheduler] symmetric"),
        Scheduling::Ordered => document.line("\\item[Scheduler] ordered"),
        Scheduling::Reactions => document.line("\\item[Kinetics] mass action"),
    }
    document.line("\\end{description}");
    if !protocol.rules.is_empty() && protocol.fields.is_none() {
        document.line("\\begin{longtable}{rr@{${}\\mapsto{}$}l}");
        for rule in &protocol.rules {
            let label =
                rule.name.as_deref().map(|own| format!("${}$:", name(own))).unwrap_or_default();
            let [left, right] = math.sides(rule);
            document.line(format!("{label} & ${left}$ & ${right}{}$ \\\\", math.odds(rule)));
        }
        document.line("\\end{longtable}");
    }
    document.line("\\end{document}");
    let outputs: Vec<_> = protocol.output_ids().map(|it| print::output(protocol, it)).collect();
    let mut texts = protocol.states.iter().chain(&outputs).chain([&protocol.title]);
    if !texts.all(|text| text.chars().all(has_glyph)) {
        document.losses.push(
            "basic LaTeX has no glyph for some characters; their code points stand for them".into(),
        );
    }
    document
}

/// The notation of LaTeX's math mode, with the names of one protocol.
struct LatexNotation<'a>(&'a Protocol);

impl LatexNotation<'_> {
    fn entries(&self) -> Vec<(String, Vec<String>)> {
        let Protocol { inputs, claim, assertions, .. } = self.0;
        let entries = [
            ("States", self.0.state_ids().map(|state| self.state(state)).collect()),
            self.start(|formula| self.predicate(formula)),
            ("Leaders", self.agents(&inputs.leaders)),
            (
                "Assumption",
                inputs.assumption.iter().map(|formula| self.predicate(formula)).collect(),
            ),
        ];
        let mut entries = Vec::from(entries.map(|(heading, all)| (heading.to_owned(), all)));
        for (output, states) in self.0.states_by_output().iter() {
            let heading = match self.0.output_value(output) {
                OutputValue::Number(number @ 0..) => format!("Output {number}"),
                _ => format!("{{Output ${}$}}", self.output(output)),
            };
            entries.push((heading, states.iter().map(|&state| self.state(state)).collect()));
        }
        entries.extend(claim.iter().map(|claim| match self.0.as_predicate(claim) {
            Some(predicate) => ("Predicate".into(), vec![self.predicate(predicate)]),
            None => ("Computes".into(), claim.cases.iter().map(|case| self.case(case)).collect()),
        }));
        entries.extend(assertions.iter().map(|assertion| {
            let label = assertion.name.as_deref().map(|own| format!("{}\\colon ", name(own)));
            ("Assertion".into(), vec![label.unwrap_or_default() + &self.assertion(assertion)])
        }));
        entries
    }

    /// The entries for agents with fields, whose formulas and rules stay as the file has them.
    fn as_written(&self, fields: &Fields) -> Vec<(String, Vec<String>)> {
        let Protocol { inputs, claim, assertions, parameters, written, .. } = self.0;
        let math = |text: &str| typeset(text, name);
        let condition = |it| written.condition(it).map_or_else(|| self.predicate(it), math);
        let declared =
            fields.declared.iter().map(|it| format!("{}: {}", it.name, fields.domain_text(it)));
        let claim = claim.iter().map(|it| written.claim(it).map_or_else(|| self.claim(it), math));
        let entries = [
            (
                "Parameters",
                parameters.iter().map(|(own, it)| format!("{} = {it}", name(own))).collect(),
            ),
            ("Fields", declared.map(|it| math(&it)).collect()),
            ("Definitions", written.definitions.iter().map(|it| math(it)).collect()),
            self.start(condition),
            ("Leaders", self.agents(&inputs.leaders)),
            ("Assumption", inputs.assumption.iter().map(condition).collect()),
            ("Output", written.output.iter().map(|it| math(it)).collect()),
            (if self.0.predicate().is_some() { "Predicate" } else { "Computes" }, claim.collect()),
        ];
        let labelled = |own: &Option<String>, text: String| {
            vec![
                own.as_ref().map(|own| format!("{}\\colon ", name(own))).unwrap_or_default()
                    + &text,
            ]
        };
        let assertions = assertions.iter().map(|it| {
            let text = it.written.whole.as_deref().map_or_else(|| self.assertion(it), math);
            ("Assertion", labelled(&it.name, text))
        });
        let rules = written.rules.iter().map(|it| ("Rule", labelled(&it.name, math(&it.text))));
        let entries = entries.into_iter().chain(assertions).chain(rules);
        entries.map(|(heading, all)| (heading.to_owned(), all)).collect()
    }

    /// The entry for `input` or `start`. `spell` typesets the formula of the latter.
    fn start<'p>(&'p self, spell: impl Fn(&'p Predicate) -> String) -> (&'static str, Vec<String>) {
        let inputs = &self.0.inputs;
        match &inputs.origin {
            Origin::Input => {
                let each = inputs.variables.iter();
                let each =
                    each.map(|it| format!("{} \\mapsto {}", name(&it.name), self.state(it.state)));
                ("Inputs", each.collect())
            }
            Origin::Start(formula) => ("Start", vec![spell(formula)]),
            Origin::StartAny => ("Start", vec!["\\textrm{any two or more agents}".into()]),
        }
    }

    /// The sides of a rule as tuples, which are in order where that counts.
    fn sides(&self, rule: &Rule) -> [String; 2] {
        let sides = match self.0.matching(rule) {
            Matching::Pair(pair) if rule.chance.order.is_some() => {
                [pair, rule.after(pair)].map(|side| side.map(|state| self.state(state)).to_vec())
            }
            _ => [&rule.left, &rule.right].map(|side| self.agents(side)),
        };
        sides.map(|agents| match agents.is_empty() {
            true => "\\emptyset".into(),
            false => format!("({})", agents.join(", ")),
        })
    }

    /// What follows a rule that names its probability or its rate.
    fn odds(&self, rule: &Rule) -> String {
        let Some(weight) = rule.chance.weight else { return String::new() };
        let number = print::number(weight.get());
        let number = match number.split_once('e') {
            Some((digits, exponent)) => format!("{digits} \\cdot 10^{{{exponent}}}"),
            None => number,
        };
        let words = if self.0.is_reaction_network() { "at rate" } else { "with probability" };
        format!(" \\quad \\textrm{{{words} }} {number}")
    }

    fn agents(&self, agents: &Multiset) -> Vec<String> {
        let many = |count, state| format!("{count} \\cdot {}", self.state(state));
        print::spell_agents(agents, |state| self.state(state), many)
    }
}

impl Notation for LatexNotation<'_> {
    const SYMBOLS: &'static [(&'static str, &'static str)] = &[
        ("and", "\\wedge"),
        ("or", "\\vee"),
        ("not ", "\\neg "),
        ("true", "\\textrm{true}"),
        ("false", "\\textrm{false}"),
        ("<=", "\\leq"),
        (">=", "\\geq"),
        ("==", "="),
        ("!=", "\\neq"),
        ("*", " \\cdot "),
        ("%", "\\bmod"),
        ("/", "\\mathbin{\\textrm{div}}"),
        ("min", "\\min"),
        ("max", "\\max"),
        ("input.", "\\textrm{input}."),
        ("if", "\\textrm{ if }"),
        ("otherwise", "\\textrm{ otherwise}"),
        ("always", "\\textrm{always }"),
        ("reachable", "\\textrm{reachable }"),
        ("eventually always", "\\textrm{eventually always }"),
        ("always eventually", "\\textrm{always eventually }"),
        ("eventually", "\\textrm{eventually }"),
        ("leads to", "\\textrm{ leads to }"),
        ("until", "\\textrm{ until }"),
    ];

    fn protocol(&self) -> &Protocol {
        self.0
    }

    fn state(&self, state: StateId) -> String {
        let own = self.0.state_name(state);
        if self.0.fields.is_some() { typeset(own, name) } else { name(own) }
    }

    fn variable(&self, variable: VariableId) -> String {
        name(&self.0.inputs.variable(variable).name)
    }

    fn absolute(&self, term: &str) -> String {
        format!("|{term}|")
    }

    fn output(&self, output: Output) -> String {
        match self.0.output_value(output) {
            OutputValue::Number(number) => number.to_string(),
            OutputValue::Name(own) => name(&own),
        }
    }

    fn set_word(&self, word: &str) -> String {
        format!("\\textsf{{{word}}}")
    }
}

#[cfg(test)]
mod tests {
    use crate::load::parsed;

    #[test]
    fn rules_over_fields_are_typeset_as_written() {
        let protocol = parsed(
            "agent n: 0..9\nassert always sum(n) >= 0\n\
             r: u meets v if u.n == v.n -> u.n = min(t, 9), v.n = 0 where t = u.n + 1",
        );
        let document = super::latex(&protocol).text.replace([' ', '\n'], "");
        let rule = r"$r\colonu\textbf{meets}v\textbf{if}u.n=v.n\mapsto$\\\quad$u.n\leftarrow\textit{min}(t,9),$\\\quad$v.n\leftarrow0$\\\quad$\textbf{where}t=u.n+1$";
        assert!(document.contains(rule), "{document}");
        assert!(document.contains(r"\textbf{always}\textit{sum}(n)\geq0"), "{document}");
        assert_eq!(document.matches("mapsto").count(), 1);
    }
}
