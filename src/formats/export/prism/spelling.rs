//! How names, numbers and updates are spelled in every PRISM model.

use std::collections::BTreeSet;

use crate::formats::export::Exported;
use crate::protocol::print::{self, Division, Notation};
use crate::protocol::{
    Configuration, NamedSet, Output, OutputValue, Protocol, Rule, StateId, VariableId,
};

/// The most terms that are added up without parentheses.
const LONGEST_SUM: usize = 100;

/// The notation of PRISM, with the names of one protocol.
#[derive(Clone, Copy)]
pub struct PrismNotation<'a>(pub &'a Protocol);

impl<'a> PrismNotation<'a> {
    /// The rules that change something, with their positions in the protocol.
    pub fn rules(self) -> impl Iterator<Item = (usize, &'a Rule)> {
        self.0.rules.iter().enumerate().filter(|(_, rule)| rule.left != rule.right)
    }

    /// Writes a formula for each rule, named by a letter and its position, and `busy` for their sum.
    pub fn formulas(self, letter: char, formula: impl Fn(&Rule) -> String, model: &mut Exported) {
        for (id, rule) in self.rules() {
            let text = print::rule(self.0, rule);
            model.line(format!("formula {letter}{id} = {}; // {text}", formula(rule)));
        }
        let terms: Vec<_> = self.rules().map(|(id, _)| format!("{letter}{id}")).collect();
        model.line(format!("formula busy = {};", sum(&terms, "0.0")));
    }

    /// Opens the module, with a count for each state. Bounded counts go up to `N`.
    pub fn variables(self, start: &Configuration, is_bounded: bool, model: &mut Exported) {
        model.line("\nmodule population");
        let range = if is_bounded { "[0..N]" } else { "int" };
        for state in self.0.state_ids() {
            let (count, name) = (self.state(state), print::name(self.0.state_name(state)));
            model.line(format!("  {count} : {range} init {}; // agents in {name}", start[state]));
        }
    }

    /// Spells what a rule does. Bounded counts stay in range even where the rule cannot fire, since
    /// PRISM checks that too.
    pub fn update(self, rule: &Rule, is_bounded: bool) -> String {
        let states: BTreeSet<_> =
            rule.left.iter().chain(rule.right.iter()).map(|(state, _)| state).collect();
        let updates = states.into_iter().filter_map(|state| {
            let count = self.state(state);
            match rule.right.count(state) as i64 - rule.left.count(state) as i64 {
                0 => None,
                change if !is_bounded => Some(format!("({count}'={count}{change:+})")),
                gain @ 1.. => Some(format!("({count}'=min(N,{count}+{gain}))")),
                loss => Some(format!("({count}'=max(0,{count}{loss}))")),
            }
        });
        updates.collect::<Vec<_>>().join(" & ")
    }

    /// The label of a consensus, with its quotes.
    pub fn consensus(&self, output: Output) -> String {
        format!("\"consensus{}\"", self.output(output))
    }

    pub fn stable(&self, output: Output) -> String {
        format!("P>=1 [ G {} ]", self.consensus(output))
    }
}

/// Spells a number with a point or an exponent, so that it is no integer.
pub fn real(value: f64) -> String {
    format!("{value:?}")
}

/// Spells a sum. A long one is grouped in parentheses, since PRISM recurses as deep as a chain of
/// additions is long.
pub fn sum(terms: &[String], zero: &str) -> String {
    match terms.len() {
        0 => zero.into(),
        1..=LONGEST_SUM => terms.join(" + "),
        _ => {
            let groups = terms.chunks(LONGEST_SUM).map(|group| format!("({})", group.join(" + ")));
            sum(&groups.collect::<Vec<_>>(), zero)
        }
    }
}

/// Spells a name as an identifier. It starts with the name's position, so names stay distinct when
/// their other characters are dropped.
fn identifier(position: String, name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).fold(position, |name, word| name + "_" + word)
}

impl Notation for PrismNotation<'_> {
    const HAS_CHAINS: bool = false;
    const SYMBOLS: &'static [(&'static str, &'static str)] =
        &[("and", "&"), ("or", "|"), ("not ", "!"), ("==", "=")];

    fn protocol(&self) -> &Protocol {
        self.0
    }

    fn state(&self, state: StateId) -> String {
        identifier(format!("s{}", state.index()), self.0.state_name(state))
    }

    fn variable(&self, variable: VariableId) -> String {
        self.state(self.0.inputs.variable(variable).state)
    }

    /// Spells an output as the end of an identifier.
    fn output(&self, output: Output) -> String {
        match self.0.output_value(output) {
            OutputValue::Number(number) => number.to_string().replace('-', "_minus"),
            OutputValue::Name(name) => identifier(format!("_{}", output.index()), &name),
        }
    }

    fn named_set(&self, set: NamedSet) -> String {
        match set {
            NamedSet::Initial => "\"initial\"".into(),
            NamedSet::Silent => "\"silent\"".into(),
            NamedSet::Consensus(output) => self.consensus(output),
            NamedSet::Stable(output) => format!("({})", self.stable(output)),
        }
    }

    fn absolute(&self, term: &str) -> String {
        format!("max({term}, -({term}))")
    }

    fn division(&self, Division { dividend, is_remainder, divisor }: Division) -> String {
        let by = divisor.abs();
        match (is_remainder, divisor < 0) {
            (true, _) => format!("mod(mod({dividend}, {by}) + {by}, {by})"),
            (false, false) => format!("floor({dividend}/{by})"),
            (false, true) => format!("(-floor({dividend}/{by}))"),
        }
    }
}
