//! Formulas as text, with only the parentheses that keep their shape.

use super::name_in_formula;
use crate::protocol::{
    Assertion, Comparison, Direction, Factor, Formula, Modality, NamedSet, Predicate, Protocol,
    Query, Relation, SetAtom, SetFormula, StateId, Term, VariableId,
};

pub fn predicate(protocol: &Protocol, predicate: &Predicate) -> String {
    formula(protocol, predicate).text
}

pub fn set_formula(protocol: &Protocol, set: &SetFormula) -> String {
    formula(protocol, set).text
}

/// The assertion without its name.
pub fn assertion(protocol: &Protocol, assertion: &Assertion) -> String {
    let modality = match assertion.modality {
        Modality::Always => "always",
        Modality::Reachable => "reachable",
        Modality::EventuallyAlways => "eventually always",
        Modality::AlwaysEventually => "always eventually",
    };
    format!("{modality} {}", set_formula(protocol, &assertion.set))
}

pub fn query(protocol: &Protocol, query: &Query) -> String {
    match query {
        Query::Set(set) => set_formula(protocol, set),
        Query::Inclusion(part, whole) => {
            format!("{} subset {}", set_formula(protocol, part), set_formula(protocol, whole))
        }
    }
}

/// How firmly a piece of text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    Or,
    And,
    Comparison,
    Whole,
}

struct Printed {
    text: String,
    grip: Grip,
}

impl Printed {
    /// The text, as the operand of something that grips this firmly.
    fn under(self, operator: Grip) -> String {
        if self.grip > operator { self.text } else { format!("({})", self.text) }
    }
}

trait Counted: Copy + PartialEq {
    fn name(self, protocol: &Protocol) -> &str;
}

impl Counted for StateId {
    fn name(self, protocol: &Protocol) -> &str {
        protocol.state_name(self)
    }
}

impl Counted for VariableId {
    fn name(self, protocol: &Protocol) -> &str {
        &protocol.inputs.variable(self).name
    }
}

trait Atom {
    type Counted: Counted;

    fn comparison(&self) -> Option<&Comparison<Self::Counted>>;
    fn print(&self, protocol: &Protocol) -> Printed;
}

impl<V: Counted> Atom for Comparison<V> {
    type Counted = V;

    fn comparison(&self) -> Option<&Self> {
        Some(self)
    }

    fn print(&self, protocol: &Protocol) -> Printed {
        chain(protocol, &[self])
    }
}

impl Atom for SetAtom {
    type Counted = StateId;

    fn comparison(&self) -> Option<&Comparison<StateId>> {
        if let Self::Counts(comparison) = self { Some(comparison) } else { None }
    }

    fn print(&self, protocol: &Protocol) -> Printed {
        let call = |direction, star, set| {
            let word = if direction == Direction::Forward { "post" } else { "pre" };
            format!("{word}{star}({})", set_formula(protocol, set))
        };
        let text = match self {
            Self::Counts(comparison) => return comparison.print(protocol),
            Self::Named(set) => named_set(protocol, *set),
            Self::Step(direction, set) => call(*direction, "", set),
            Self::Closure(direction, set) => call(*direction, "*", set),
        };
        Printed { text, grip: Grip::Whole }
    }
}

fn named_set(protocol: &Protocol, set: NamedSet) -> String {
    let word = match set {
        NamedSet::Initial => "initial".into(),
        NamedSet::Silent => "silent".into(),
        NamedSet::Consensus(output) => format!("consensus{output}"),
        NamedSet::Stable(output) => format!("stable{output}"),
    };
    // Keywords ignore case and names keep it, which tells the set from a state of its name.
    if protocol.states.contains(&word) { word.to_uppercase() } else { word }
}

fn formula<A: Atom>(protocol: &Protocol, whole: &Formula<A>) -> Printed {
    let joined = |parts: &[Formula<A>], word, grip| {
        let parts: Vec<_> = parts.iter().map(|part| formula(protocol, part).under(grip)).collect();
        Printed { text: parts.join(word), grip }
    };
    let firm = |text| Printed { text, grip: Grip::Whole };
    match whole {
        Formula::Atom(atom) => atom.print(protocol),
        Formula::Not(inner) => {
            firm(format!("not {}", formula(protocol, inner).under(Grip::Comparison)))
        }
        Formula::And(parts) if parts.is_empty() => firm("true".into()),
        Formula::Or(parts) if parts.is_empty() => firm("false".into()),
        Formula::And(parts) | Formula::Or(parts) if parts.len() == 1 => {
            formula(protocol, &parts[0])
        }
        Formula::And(parts) => match links(parts) {
            Some(links) => chain(protocol, &links),
            None => joined(parts, " and ", Grip::And),
        },
        Formula::Or(parts) => joined(parts, " or ", Grip::Or),
    }
}

/// The comparisons of a conjunction that reads as a chain, such as `1 <= x <= 3`.
fn links<A: Atom>(parts: &[Formula<A>]) -> Option<Vec<&Comparison<A::Counted>>> {
    let links = parts.iter().map(|part| match part {
        Formula::Atom(atom) => atom.comparison(),
        _ => None,
    });
    let links: Vec<_> = links.collect::<Option<_>>()?;
    let all_of = |relations: [Relation; 2]| links.iter().all(|l| relations.contains(&l.relation));
    let one_way = all_of([Relation::Less, Relation::AtMost])
        || all_of([Relation::Greater, Relation::AtLeast]);
    let mut pairs = links.windows(2);
    let linked =
        pairs.all(|pair| pair[0].right == pair[1].left && !pair[1].left.multiples.is_empty());
    (one_way && linked).then_some(links)
}

fn chain<V: Counted>(protocol: &Protocol, links: &[&Comparison<V>]) -> Printed {
    let mut text = term(protocol, &links[0].left);
    for link in links {
        let relation = match link.relation {
            Relation::Less => " < ",
            Relation::AtMost => " <= ",
            Relation::Equal => " == ",
            Relation::NotEqual => " != ",
            Relation::AtLeast => " >= ",
            Relation::Greater => " > ",
        };
        text.extend([relation, &term(protocol, &link.right)]);
    }
    Printed { text, grip: Grip::Comparison }
}

fn term<V: Counted>(protocol: &Protocol, term: &Term<V>) -> String {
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
    for (coefficient, multiplied) in &term.multiples {
        let mut summand = factor(protocol, multiplied);
        if *coefficient != 1 && !matches!(multiplied, Factor::Variable(_)) {
            summand = format!("({summand})");
        }
        if coefficient.unsigned_abs() != 1 {
            summand = format!("{}*{summand}", coefficient.unsigned_abs());
        }
        add(*coefficient < 0, summand);
    }
    if term.constant != 0 || term.multiples.is_empty() {
        add(term.constant < 0, term.constant.unsigned_abs().to_string());
    }
    text
}

fn factor<V: Counted>(protocol: &Protocol, factor: &Factor<V>) -> String {
    let (dividend, operator, divisor) = match factor {
        Factor::Variable(variable) => return name_in_formula(variable.name(protocol)).into(),
        Factor::Quotient(dividend, divisor) => (dividend, '/', divisor),
        Factor::Remainder(dividend, divisor) => (dividend, '%', divisor),
    };
    let text = term(protocol, dividend);
    if dividend.constant == 0 && matches!(dividend.multiples[..], [(1, _)]) {
        format!("{text} {operator} {divisor}")
    } else {
        format!("({text}) {operator} {divisor}")
    }
}
