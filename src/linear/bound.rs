//! Finds weights that bound a population: they are positive, and no rule raises them.

use super::simplex::{self, Column, Outcome, Row, whole_numbers};
use super::work::{Halt, TERM_BYTES, Work};
use crate::budget::Stop;
use crate::checker::proof::Weights;
use crate::checker::{Form, Net};

/// Small weights that the checker accepts, if any are found. The list is empty if the checker needs
/// none, because no rule adds agents.
pub fn weights(net: &Net, work: &mut Work) -> Result<Option<Weights>, Stop> {
    if net.is_bounded() {
        return Ok(Some(Weights::new()));
    }
    let _memory = work.reserve(3 * net.size * TERM_BYTES)?;
    work.visit(8 * net.size)?;
    let mut effects: Vec<_> =
        net.effects.iter().filter(|it| it.iter().any(|it| it.1 > 0)).collect();
    effects.sort_unstable();
    effects.dedup();
    let losses = effects.into_iter().map(|effect| Form {
        terms: effect.iter().map(|&(state, gain)| (state, -gain)).collect(),
        constant: 0,
    });
    let losses: Vec<Form> = losses.collect();
    let rows: Vec<Row> = losses.iter().map(|form| Row { form, is_equation: false }).collect();
    let columns = vec![Column::at_least(1.0, 1.0); net.protocol.states];
    let values = match simplex::solve(&columns, &rows, &mut Vec::new(), work) {
        Ok(Outcome::Solved { values, .. }) => values,
        Ok(Outcome::Infeasible(_)) | Err(Halt::Stuck | Halt::Refused(_)) => return Ok(None),
        Err(Halt::Stop(stop)) => return Err(stop),
    };
    // Rounding serves where the weights are whole, but too far apart to be read as fractions.
    let rounded = values.iter().map(|value| value.round() as i64).collect();
    let mut candidates = whole_numbers(&values).into_iter().chain([rounded]);
    let found = candidates.find(|weights| net.is_bounded_by(weights) == Ok(true));
    Ok(found.map(|weights| weights.into_iter().enumerate().collect()))
}
