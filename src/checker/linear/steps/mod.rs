//! What each step concludes, and why that is true.
//!
//! A step concludes that one of some alternatives holds. Apart from the facts that `Or` and
//! `Congruence` cite, it does not depend on the case: what it would have to assume is one more
//! alternative, which the proof has to refute like any other.

mod bottom;
mod legs;

pub use bottom::shifted;

use super::form::{Condition, Fact, Form};
use super::proof::{Multipliers, Step};
use super::system::System;
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::order::Ranking;
use bottom::{dead, exclusion, reach};
use legs::{enumeration, potential, scarce};

type Alternatives = Result<Vec<Condition>, Fault>;

/// The alternatives of which one holds by this step, in a case with these facts.
pub fn alternatives(
    system: &System,
    ranking: &Ranking,
    facts: &[Fact],
    step: &Step,
    watch: &mut Watch,
) -> Alternatives {
    if !matches!(step, Step::Or { .. } | Step::Split(_) | Step::Exclusion { .. }) {
        watch.visit(system.net.size)?;
    }
    match step {
        Step::Or { fact } => match item(facts, *fact)? {
            Fact::Disjunction(parts) => Ok(parts.to_vec()),
            _ => Err(Fault::MisusedFact),
        },
        // Every case also gets the opposite of the alternatives before it.
        Step::Split(form) => Ok(vec![known(system, form)?.at_least(0)?, Condition::TRUE]),
        Step::Congruence { form, modulus, equations } => {
            congruence(facts, known(system, form)?, *modulus, equations, watch)
        }
        Step::Dead(weights) => dead(system, weights),
        Step::Exclusion { place, groups, disabled, lesser } => {
            exclusion(system, ranking, *place, groups, [disabled, lesser], watch)
        }
        Step::Reach(run) => reach(system, run, watch),
        Step::Scarce { way, caps } => scarce(system, *way, caps),
        Step::Potential { way, weights, bound } => potential(system, *way, weights, *bound),
        Step::Enumeration { leg, configurations } => {
            enumeration(system, *leg, configurations, watch)
        }
    }
}

/// The form, if all its unknowns exist.
fn known<'f>(system: &System, form: &'f Form) -> Result<&'f Form, Fault> {
    require(form.terms.iter().all(|&(unknown, _)| unknown < system.unknowns), Fault::NoSuchItem)?;
    Ok(form)
}

/// The form of a fact that says it is 0. An inequality does so if the next fact says the same of
/// the form's negative, which is how a formula's `==` is written.
pub fn equation_at(facts: &[Fact], position: usize) -> Option<&Form> {
    match facts.get(position..)? {
        [Fact::Equation(form), ..] => Some(form),
        [Fact::Inequality(form), Fact::Inequality(next), ..] => {
            (Form::sum([(1, &**form), (1, next)], 0) == Ok(Form::default())).then_some(form)
        }
        _ => None,
    }
}

/// The form is at most 0, or at least the modulus.
///
/// A sum of multiples of equations is 0. If the form differs from it only by multiples of the
/// modulus, in each coefficient and in the constant, then its value is a multiple of the modulus.
fn congruence(
    facts: &[Fact],
    form: &Form,
    modulus: i64,
    equations: &Multipliers,
    watch: &mut Watch,
) -> Alternatives {
    require(modulus > 0, Fault::Malformed)?;
    require(equations.is_sorted_by(|one, next| one.0 < next.0), Fault::Malformed)?;
    let mut multiples = vec![(-1, form)];
    for &(fact, multiplier) in equations {
        let equation = equation_at(facts, fact).ok_or(Fault::MisusedFact)?;
        watch.visit(equation.terms.len())?;
        multiples.push((multiplier, equation));
    }
    let difference = Form::sum(multiples, 0)?;
    let mut numbers = difference.terms.iter().map(|term| term.1).chain([difference.constant]);
    require(numbers.all(|number| number % modulus == 0), Fault::NotCongruent)?;
    Ok(vec![form.at_most(0)?, form.at_least(modulus)?])
}
