//! Copies a protocol and a statement into the checker's own types.

use super::Statement;
use super::work::{TERM_BYTES, Work};
use crate::budget::{Reservation, Stop};
use crate::checker::model::{self, Property};
use crate::protocol::{
    Comparison, Count, Factor, Formula, Input, Modality, Multiset, NamedSet, Output, Predicate,
    Protocol, Relation, SetAtom, SetFormula, StateId, Term, VariableId,
};

/// What a rule takes besides its agents, with the allocator's share.
const RULE_BYTES: usize = size_of::<model::Rule>() + 32;

/// The output of each state, as the checker takes it.
pub fn outputs_of(protocol: &Protocol) -> Option<Vec<usize>> {
    protocol.outputs.as_ref().map(|all| all.of_state.iter().copied().map(Output::index).collect())
}

/// The protocol as the checker takes it, and the claim on its memory.
pub fn protocol(
    protocol: &Protocol,
    work: &mut Work,
) -> Result<(model::Protocol, Reservation), Stop> {
    let terms = protocol.rules.iter().map(|rule| rule.left.iter().len() + rule.right.iter().len());
    let memory = work.reserve(terms.map(|terms| RULE_BYTES + terms * TERM_BYTES).sum())?;
    let mut rules = Vec::with_capacity(protocol.rules.len());
    for rule in &protocol.rules {
        work.spend(2)?;
        rules.push(model::Rule { left: multiset(&rule.left)?, right: multiset(&rule.right)? });
    }
    let inputs = &protocol.inputs;
    let copy = model::Protocol {
        states: protocol.states.len(),
        rules,
        variables: inputs.variables.iter().map(|variable| variable.state.index()).collect(),
        leaders: multiset(&inputs.leaders)?,
        fewest_agents: number(inputs.fewest_agents())?,
        conditions: inputs.conditions().map(predicate).collect(),
        outputs: outputs_of(protocol),
    };
    Ok((copy, memory))
}

/// The statement as the checker takes it.
pub fn statement(
    protocol: &Protocol,
    statement: &Statement,
    at_most: Option<Count>,
) -> Result<model::Statement, Stop> {
    let property = match statement {
        Statement::Computes(claim) => {
            let cases = claim.cases.iter().map(|case| model::Case {
                output: case.output.index(),
                condition: predicate(&case.condition),
            });
            Property::Computes(cases.collect())
        }
        Statement::NoInput => Property::NoInput,
        Statement::Assertion(id) => {
            let assertion = protocol.assertion(*id);
            let condition = assertion.condition.as_ref().map_or(model::Formula::TRUE, set);
            let set = set(&assertion.set);
            match assertion.modality {
                Modality::Always => Property::Always(set),
                Modality::Reachable => Property::Never(set),
                Modality::EventuallyAlways => Property::EventuallyAlways(set),
                Modality::AlwaysEventually => Property::AlwaysEventually(set),
                Modality::Eventually => Property::Eventually(set),
                Modality::LeadsTo => Property::LeadsTo(condition, set),
                Modality::Until => Property::Until(condition, set),
            }
        }
    };
    Ok(model::Statement { property, at_most: at_most.map(number).transpose()? })
}

/// A count as the checker takes it.
pub fn number(count: Count) -> Result<i64, Stop> {
    i64::try_from(count).map_err(|_| Stop::Overflow)
}

/// An input as the checker takes it.
pub fn input(input: &Input) -> Result<Vec<i64>, Stop> {
    input.0.iter().copied().map(number).collect()
}

fn multiset(agents: &Multiset) -> Result<model::Multiset, Stop> {
    agents.iter().map(|(state, count)| Ok((state.index(), number(count)?))).collect()
}

/// A formula over the input variables, as the checker takes it.
pub fn predicate(predicate: &Predicate) -> model::Formula {
    formula(predicate, &|atom| comparison(atom, |it: VariableId| model::Factor::Input(it.index())))
}

fn set(set: &SetFormula) -> model::Formula {
    formula(set, &|atom| match atom {
        SetAtom::Counts(counts) => {
            comparison(counts, |it: StateId| model::Factor::Count(it.index()))
        }
        SetAtom::Named(named) => model::Formula::Named(match *named {
            NamedSet::Initial => model::NamedSet::Initial,
            NamedSet::Silent => model::NamedSet::Silent,
            NamedSet::Consensus(output) => model::NamedSet::Consensus(output.index()),
            NamedSet::Stable(output) => model::NamedSet::Stable(output.index()),
        }),
        SetAtom::Step(..) | SetAtom::Closure(..) => {
            unreachable!("only queries have `pre` or `post`")
        }
    })
}

fn formula<A>(source: &Formula<A>, atom: &impl Fn(&A) -> model::Formula) -> model::Formula {
    let all = |parts: &[Formula<A>]| parts.iter().map(|part| formula(part, atom)).collect();
    match source {
        Formula::Atom(inner) => atom(inner),
        Formula::Not(inner) => model::Formula::Not(Box::new(formula(inner, atom))),
        Formula::And(parts) => model::Formula::And(all(parts)),
        Formula::Or(parts) => model::Formula::Or(all(parts)),
    }
}

fn comparison<V: Copy>(
    comparison: &Comparison<V>,
    counted: fn(V) -> model::Factor,
) -> model::Formula {
    use model::Formula::{AtMost, Equal, Not};
    let (left, right) = (term(&comparison.left, counted), term(&comparison.right, counted));
    match comparison.relation {
        Relation::Less => Not(Box::new(AtMost(right, left))),
        Relation::AtMost => AtMost(left, right),
        Relation::Equal => Equal(left, right),
        Relation::NotEqual => Not(Box::new(Equal(left, right))),
        Relation::AtLeast => AtMost(right, left),
        Relation::Greater => Not(Box::new(AtMost(left, right))),
    }
}

fn term<V: Copy>(source: &Term<V>, counted: fn(V) -> model::Factor) -> model::Term {
    let each = |terms: &[Term<V>]| terms.iter().map(|inner| term(inner, counted)).collect();
    let multiples = source.multiples.iter().map(|(coefficient, factor)| {
        let factor = match factor {
            Factor::Variable(variable) => counted(*variable),
            Factor::Input(variable) => model::Factor::Input(variable.index()),
            Factor::Fixed(_) => unreachable!("proofs are about all inputs, and fix none"),
            Factor::Min(terms) => model::Factor::Min(each(terms)),
            Factor::Max(terms) => model::Factor::Max(each(terms)),
            Factor::Abs(inner) => model::Factor::Abs(term(inner, counted)),
            Factor::Quotient(inner, by) => model::Factor::Quotient(term(inner, counted), *by),
            Factor::Remainder(inner, by) => model::Factor::Remainder(term(inner, counted), *by),
        };
        (*coefficient, factor)
    });
    model::Term { multiples: multiples.collect(), constant: source.constant }
}
