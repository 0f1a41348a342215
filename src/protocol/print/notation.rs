//! Formulas in any infix notation, with only the parentheses that keep their shape.

use crate::protocol::{
    Assertion, Case, Claim, Comparison, Direction, Factor, Formula, Modality, NamedSet, Output,
    Predicate, Protocol, Relation, SetAtom, SetFormula, StateId, Term, VariableId,
};

/// How a format spells formulas. What it does not override is spelled as in `.pp`.
pub trait Notation: Sized {
    /// Whether `1 <= x <= 3` can be written.
    const HAS_CHAINS: bool = true;
    /// Pairs of a `.pp` spelling, such as `and`, `not `, `>=` or `always`, and this format's own.
    const SYMBOLS: &[(&str, &str)] = &[];

    fn protocol(&self) -> &Protocol;
    fn state(&self, state: StateId) -> String;
    fn variable(&self, variable: VariableId) -> String;

    /// Spells `input.x`.
    fn input(&self, variable: VariableId) -> String {
        [symbol::<Self>("input."), &self.variable(variable)].concat()
    }

    fn absolute(&self, term: &str) -> String {
        format!("abs({term})")
    }

    fn output(&self, output: Output) -> String {
        super::output(self.protocol(), output)
    }

    /// Spells the word of a named set, such as `silent` or `stable1`.
    fn set_word(&self, word: &str) -> String {
        word.into()
    }

    fn named_set(&self, set: NamedSet) -> String {
        let (word, output) = match set {
            NamedSet::Initial => return self.set_word("initial"),
            NamedSet::Silent => return self.set_word("silent"),
            NamedSet::Consensus(output) => ("consensus", output),
            NamedSet::Stable(output) => ("stable", output),
        };
        if self.protocol().is_binary() {
            self.set_word(&format!("{word}{}", output.index()))
        } else {
            format!("{}({})", self.set_word(word), self.output(output))
        }
    }

    /// The terms of a sum of distinct states, if the notation has a shorter way than to list them.
    fn sum_by_fields(&self, _weights: &[(StateId, i64)]) -> Option<Vec<(String, i64)>> {
        None
    }

    fn division(&self, Division { dividend, is_remainder, divisor }: Division) -> String {
        format!("{dividend} {} {divisor}", symbol::<Self>(if is_remainder { "%" } else { "/" }))
    }

    /// Spells `term % modulus == residue`, if the format has a special form for it.
    fn congruence(&self, _term: &str, _modulus: i64, _residue: i64) -> Option<String> {
        None
    }

    fn predicate(&self, predicate: &Predicate) -> String {
        formula(self, predicate).text
    }

    /// Spells a claim: its predicate if it is one, and else its cases.
    fn claim(&self, claim: &Claim) -> String {
        match self.protocol().as_predicate(claim) {
            Some(predicate) => self.predicate(predicate),
            None => claim.cases.iter().map(|case| self.case(case)).collect::<Vec<_>>().join(", "),
        }
    }

    fn case(&self, case: &Case) -> String {
        let output = self.output(case.output);
        if case.is_otherwise() {
            format!("{output} {}", symbol::<Self>("otherwise"))
        } else {
            format!("{output} {} {}", symbol::<Self>("if"), self.predicate(&case.condition))
        }
    }

    fn set_formula(&self, set: &SetFormula) -> String {
        formula(self, set).text
    }

    fn assertion(&self, assertion: &Assertion) -> String {
        let modality = match assertion.modality {
            Modality::Always => "always",
            Modality::Reachable => "reachable",
            Modality::EventuallyAlways => "eventually always",
            Modality::AlwaysEventually => "always eventually",
            Modality::Eventually => "eventually",
            Modality::LeadsTo => "leads to",
            Modality::Until => "until",
        };
        let condition = assertion.condition.as_ref().map(|it| self.set_formula(it) + " ");
        let (condition, set) = (condition.unwrap_or_default(), self.set_formula(&assertion.set));
        format!("{condition}{} {set}", symbol::<Self>(modality))
    }
}

/// A Euclidean quotient or remainder that is to be spelled. The divisor is not zero.
pub struct Division {
    /// In parentheses, unless it is a single factor.
    pub dividend: String,
    pub is_remainder: bool,
    pub divisor: i64,
}

fn symbol<N: Notation>(usual: &'static str) -> &'static str {
    N::SYMBOLS.iter().find(|(replaced, _)| *replaced == usual).map_or(usual, |(_, own)| own)
}

/// How tightly the outermost operator of a printed formula binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
    Comparison,
    Whole,
}

struct Printed {
    text: String,
    binding: Binding,
}

impl Printed {
    /// Returns the text, in parentheses unless it binds tighter than `operator`.
    fn into_operand_of(self, operator: Binding) -> String {
        if self.binding > operator { self.text } else { format!("({})", self.text) }
    }
}

/// The id of a state or an input variable, which a notation can spell.
trait PrintableId: Copy + PartialEq {
    fn print(self, notation: &impl Notation) -> String;

    /// The weights of a term that adds up states in their order, as `count` and `sum` do.
    fn states(_: &Term<Self>) -> Option<Vec<(StateId, i64)>> {
        None
    }
}

impl PrintableId for StateId {
    fn print(self, notation: &impl Notation) -> String {
        notation.state(self)
    }

    fn states(term: &Term<Self>) -> Option<Vec<(StateId, i64)>> {
        let weights = term.multiples.iter().map(|(weight, factor)| match factor {
            Factor::Variable(state) => Some((*state, *weight)),
            _ => None,
        });
        weights.collect::<Option<Vec<_>>>().filter(|it| it.is_sorted_by(|a, b| a.0 < b.0))
    }
}

impl PrintableId for VariableId {
    fn print(self, notation: &impl Notation) -> String {
        notation.variable(self)
    }
}

/// An atom of a predicate or of a set formula, so that one procedure prints both.
trait PrintableAtom {
    type PrintableId: PrintableId;

    fn comparison(&self) -> Option<&Comparison<Self::PrintableId>>;
    fn print(&self, notation: &impl Notation) -> Printed;
}

impl<V: PrintableId> PrintableAtom for Comparison<V> {
    type PrintableId = V;

    fn comparison(&self) -> Option<&Self> {
        Some(self)
    }

    fn print(&self, notation: &impl Notation) -> Printed {
        let text = congruence(notation, self).unwrap_or_else(|| chain(notation, &[self]));
        Printed { text, binding: Binding::Comparison }
    }
}

impl PrintableAtom for SetAtom {
    type PrintableId = StateId;

    fn comparison(&self) -> Option<&Comparison<StateId>> {
        if let Self::Counts(comparison) = self { Some(comparison) } else { None }
    }

    fn print(&self, notation: &impl Notation) -> Printed {
        let call = |direction, star, set| {
            let word = if direction == Direction::Forward { "post" } else { "pre" };
            format!("{word}{star}({})", notation.set_formula(set))
        };
        let text = match self {
            Self::Counts(comparison) => return comparison.print(notation),
            Self::Named(set) => notation.named_set(*set),
            Self::Step(direction, set) => call(*direction, "", set),
            Self::Closure(direction, set) => call(*direction, "*", set),
        };
        Printed { text, binding: Binding::Whole }
    }
}

fn formula<N: Notation, A: PrintableAtom>(notation: &N, whole: &Formula<A>) -> Printed {
    let joined = |parts: &[Formula<A>], word, binding| {
        let parts: Vec<_> =
            parts.iter().map(|part| formula(notation, part).into_operand_of(binding)).collect();
        Printed { text: parts.join(&format!(" {} ", symbol::<N>(word))), binding }
    };
    let indivisible = |word, operand: &str| Printed {
        text: [symbol::<N>(word), operand].concat(),
        binding: Binding::Whole,
    };
    match whole {
        Formula::Atom(atom) => atom.print(notation),
        Formula::Not(inner) => {
            indivisible("not ", &formula(notation, inner).into_operand_of(Binding::Comparison))
        }
        Formula::And(parts) if parts.is_empty() => indivisible("true", ""),
        Formula::Or(parts) if parts.is_empty() => indivisible("false", ""),
        Formula::And(parts) | Formula::Or(parts) if parts.len() == 1 => {
            formula(notation, &parts[0])
        }
        Formula::And(parts) => match links(parts).filter(|_| N::HAS_CHAINS) {
            Some(links) => Printed { text: chain(notation, &links), binding: Binding::Comparison },
            None => joined(parts, "and", Binding::And),
        },
        Formula::Or(parts) => joined(parts, "or", Binding::Or),
    }
}

/// The comparisons of a conjunction that reads as a chain, such as `1 <= x <= 3`.
fn links<A: PrintableAtom>(parts: &[Formula<A>]) -> Option<Vec<&Comparison<A::PrintableId>>> {
    let links = parts.iter().map(|part| match part {
        Formula::Atom(atom) => atom.comparison(),
        _ => None,
    });
    let links: Vec<_> = links.collect::<Option<_>>()?;
    let all_of =
        |relations: [Relation; 2]| links.iter().all(|link| relations.contains(&link.relation));
    let one_way = all_of([Relation::Less, Relation::AtMost])
        || all_of([Relation::Greater, Relation::AtLeast]);
    let mut pairs = links.windows(2);
    let linked =
        pairs.all(|pair| pair[0].right == pair[1].left && !pair[1].left.multiples.is_empty());
    (one_way && linked).then_some(links)
}

fn chain<N: Notation, V: PrintableId>(notation: &N, links: &[&Comparison<V>]) -> String {
    let mut text = term(notation, &links[0].left);
    for link in links {
        let relation = match link.relation {
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Equal => "==",
            Relation::NotEqual => "!=",
            Relation::AtLeast => ">=",
            Relation::Greater => ">",
        };
        text.extend([" ", symbol::<N>(relation), " ", &term(notation, &link.right)]);
    }
    text
}

fn congruence<V: PrintableId>(
    notation: &impl Notation,
    comparison: &Comparison<V>,
) -> Option<String> {
    let Comparison { left, relation: Relation::Equal, right } = comparison else { return None };
    let [(1, Factor::Remainder(dividend, modulus))] = &left.multiples[..] else { return None };
    let is_residue = right.multiples.is_empty() && (0..*modulus).contains(&right.constant);
    (is_residue && left.constant == 0)
        .then(|| notation.congruence(&term(notation, dividend), *modulus, right.constant))?
}

fn term<N: Notation, V: PrintableId>(notation: &N, term: &Term<V>) -> String {
    let mut text = String::new();
    let mut add = |negative, summand: String| {
        let sign = match (text.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text.extend([sign, &summand]);
    };
    let by_fields = V::states(term).and_then(|weights| notation.sum_by_fields(&weights));
    for (summand, coefficient) in by_fields.iter().flatten() {
        let times = format!("{}{}", coefficient.unsigned_abs(), symbol::<N>("*"));
        let times = if coefficient.unsigned_abs() == 1 { "" } else { &times };
        add(*coefficient < 0, format!("{times}{summand}"));
    }
    for (coefficient, multiplied) in term.multiples.iter().filter(|_| by_fields.is_none()) {
        let mut summand = factor(notation, multiplied);
        if *coefficient != 1 && matches!(multiplied, Factor::Quotient(..) | Factor::Remainder(..)) {
            summand = format!("({summand})");
        }
        if coefficient.unsigned_abs() != 1 {
            summand = format!("{}{}{summand}", coefficient.unsigned_abs(), symbol::<N>("*"));
        }
        add(*coefficient < 0, summand);
    }
    if term.constant != 0 || term.multiples.is_empty() {
        add(term.constant < 0, term.constant.unsigned_abs().to_string());
    }
    text
}

fn factor<N: Notation, V: PrintableId>(notation: &N, factor: &Factor<V>) -> String {
    let call = |function| {
        let arguments: Vec<_> = factor.terms().iter().map(|it| term(notation, it)).collect();
        format!("{}({})", symbol::<N>(function), arguments.join(", "))
    };
    let (inner, is_remainder, divisor) = match factor {
        Factor::Variable(variable) => return variable.print(notation),
        Factor::Input(variable) => return notation.input(*variable),
        Factor::Fixed(count) => return count.to_string(),
        Factor::Min(_) => return call("min"),
        Factor::Max(_) => return call("max"),
        Factor::Abs(inner) => return notation.absolute(&term(notation, inner)),
        Factor::Quotient(inner, divisor) => (inner, false, *divisor),
        Factor::Remainder(inner, divisor) => (inner, true, *divisor),
    };
    let is_single = inner.constant == 0 && matches!(inner.multiples[..], [(1, _)]);
    let text = term(notation, inner);
    let dividend = if is_single { text } else { format!("({text})") };
    notation.division(Division { dividend, is_remainder, divisor })
}
