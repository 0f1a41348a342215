//! A threshold predicate with small weights that fits some examples.
//!
//! The examples are linear conditions on the weights and the bound. The prover solves such
//! conditions whenever it looks for a small input, so they are put to it as the `start` of a
//! protocol without rules.

use super::outputs::Examples;
use super::terms::{at_least, sum};
use crate::budget::{Budget, Stop};
use crate::linear::{self, Attempt, Statement, Stopped};
use crate::protocol::{
    Comparison, Formula, Input, Inputs, Origin, Predicate, Protocol, Relation, StateId, Term,
    Variable,
};

/// The predicate, unless there is none or none was found. There must be an example.
pub fn fit(examples: &Examples, budget: &Budget) -> Result<Option<Predicate>, Stop> {
    // Each weight, and last the bound, is the difference of two unknowns that are not negative.
    let numbers = examples.keys().next().map_or(0, |input| input.0.len()) + 1;
    let conditions = examples.iter().map(|(input, &holds)| condition(input, holds));
    let unknown = Variable { name: String::new(), state: StateId::new(0) };
    let inputs = Inputs {
        variables: vec![unknown; 2 * numbers],
        origin: Origin::Start(Formula::And(conditions.collect::<Result<_, _>>()?)),
        ..Inputs::default()
    };
    let problem = Protocol { states: vec![String::new()], inputs, ..Protocol::default() };
    let case = match linear::prove(&problem, &Statement::NoInput, None, budget) {
        Ok(Attempt::Open(case)) => case,
        Ok(_) | Err(Stopped { stop: Stop::Overflow, .. }) => return Ok(None),
        Err(Stopped { stop, .. }) => return Err(stop),
    };
    let differences = case.input.0.chunks(2).map(|pair| Ok(signed(pair[0])? - signed(pair[1])?));
    let numbers = differences.collect::<Result<Vec<_>, Stop>>()?;
    Ok(numbers.split_last().map(|(&bound, weights)| at_least(weights, bound)))
}

/// That the weighted sum of an input reaches the bound, or that it does not.
fn condition(input: &Input, holds: bool) -> Result<Predicate, Stop> {
    let counts = input.0.iter().map(|&count| signed(count)).collect::<Result<Vec<_>, _>>()?;
    let coefficients = counts.into_iter().chain([-1]).flat_map(|count| [count, -count]);
    let relation = if holds { Relation::AtLeast } else { Relation::Less };
    Ok(Formula::Atom(Comparison { left: sum(coefficients, 0), relation, right: Term::constant(0) }))
}

fn signed(count: u64) -> Result<i64, Stop> {
    i64::try_from(count).map_err(|_| Stop::Overflow)
}
