//! Linear programs in floating point, by the dual simplex method on sparse matrices.
//!
//! Nothing that it says is trusted. Its solutions only guide the search, and its multipliers are
//! turned into integers and added up exactly before they enter a proof.

mod dual;
mod inverse;
mod pricing;
mod program;
mod sparse;
mod whole;

pub use program::{Column, Row};
pub use whole::whole_numbers;

use super::work::{Halt, Work};
use dual::Dual;
use program::Standard;

/// The bytes that solving takes for each term of the rows, and for each column.
const BYTES_PER_TERM: usize = 48;
const BYTES_PER_COLUMN: usize = 128;

/// How a linear program ends.
#[derive(Debug)]
pub enum Outcome {
    /// A solution that is about cheapest, and the price of each row: the multipliers that its basis gives.
    Solved { values: Vec<f64>, prices: Vec<f64> },
    /// A multiplier for each row, such that their sum is negative all over the columns' bounds.
    Infeasible(Vec<f64>),
}

/// Finds the cheapest values of the columns that meet all rows.
///
/// The method starts from `basis`, and leaves its last one there. That is a good start for a
/// program with more rows and tighter bounds. An empty basis will always do.
pub fn solve(
    columns: &[Column],
    rows: &[Row],
    basis: &mut Vec<usize>,
    work: &mut Work,
) -> Result<Outcome, Halt> {
    let terms: usize = rows.iter().map(|row| row.form.terms.len() + 1).sum();
    let variables = columns.len() + rows.len();
    let _memory = work.reserve(terms * BYTES_PER_TERM + variables * BYTES_PER_COLUMN)?;
    let program = Standard::new(columns, rows, basis, work)?;
    let mut dual = Dual::new(&program, work)?;
    let multipliers = dual.run(work)?;
    *basis = dual.basic().iter().map(|&variable| program.origins[variable]).collect();
    if let Some(multipliers) = multipliers {
        return Ok(Outcome::Infeasible(multipliers));
    }
    let mut values: Vec<f64> = columns.iter().map(|column| column.low).collect();
    for (&origin, value) in program.origins.iter().zip(dual.values()) {
        if let Some(column) = columns.get(origin) {
            values[origin] = value.max(column.low).min(column.high);
        }
    }
    Ok(Outcome::Solved { values, prices: dual.prices(|variable| program.variables[variable].cost) })
}
