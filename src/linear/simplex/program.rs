//! A linear program, and the form in which the simplex method takes it.

use super::sparse::Sparse;
use crate::budget::Stop;
use crate::checker::Form;
use crate::linear::work::Work;

/// An unknown with its bounds and its cost. The lower bound is finite, and the cost not negative.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub low: f64,
    pub high: f64,
    pub cost: f64,
    /// Whether it is of a kind of which there may be far more than there are rows.
    pub is_one_of_many: bool,
}

impl Column {
    /// An unknown that is `low` or more.
    pub fn at_least(low: f64, cost: f64) -> Self {
        Self { low, high: f64::INFINITY, cost, is_one_of_many: true }
    }
}

/// A form that is 0, or else 0 or more.
#[derive(Clone, Copy, Debug)]
pub struct Row<'f> {
    pub form: &'f Form,
    pub is_equation: bool,
}

/// The program as equations `matrix · variables = right`. Its variables are the columns that can
/// still move, and a slack for each row, which is the value of the row's form.
#[derive(Debug)]
pub struct Standard {
    pub variables: Vec<Column>,
    /// For each variable, the number of its column. The slacks are numbered after the columns.
    pub origins: Vec<usize>,
    pub by_column: Sparse,
    pub right: Vec<f64>,
    /// The variables of the basis that was given, one for each row.
    pub basic: Vec<usize>,
}

impl Standard {
    /// `basis` lists one column or slack for each of the first rows. Later rows get their slacks.
    pub fn new(
        columns: &[Column],
        rows: &[Row],
        basis: &[usize],
        work: &mut Work,
    ) -> Result<Self, Stop> {
        const LEFT_OUT: u32 = u32::MAX;
        work.visit(3 * (columns.len() + rows.len()))?;
        let mut numbers = vec![LEFT_OUT; columns.len() + rows.len()];
        basis.iter().for_each(|&basic| numbers[basic] = 0);
        let (mut variables, mut origins) = (Vec::new(), Vec::new());
        let slacks = rows.iter().map(|row| Column {
            low: 0.0,
            high: if row.is_equation { 0.0 } else { f64::INFINITY },
            cost: 0.0,
            is_one_of_many: false,
        });
        for (origin, column) in columns.iter().copied().chain(slacks).enumerate() {
            if column.low < column.high || origin >= columns.len() || numbers[origin] != LEFT_OUT {
                numbers[origin] = variables.len() as u32;
                variables.push(column);
                origins.push(origin);
            }
        }
        let (mut by_row, mut right) = (Sparse::new(), Vec::new());
        for (number, row) in rows.iter().enumerate() {
            work.visit(2 * row.form.terms.len())?;
            let mut constant = row.form.constant as f64;
            for &(column, coefficient) in &row.form.terms {
                match numbers[column] {
                    LEFT_OUT => constant += coefficient as f64 * columns[column].low,
                    variable => by_row.push(variable as usize, coefficient as f64),
                }
            }
            by_row.push(numbers[columns.len() + number] as usize, -1.0);
            by_row.end_line();
            right.push(-constant);
        }
        let new_slacks = columns.len() + basis.len()..numbers.len();
        let basic =
            basis.iter().copied().chain(new_slacks).map(|at| numbers[at] as usize).collect();
        work.visit(2 * by_row.entries())?;
        let by_column = by_row.transposed(0..rows.len(), variables.len());
        Ok(Self { variables, origins, by_column, right, basic })
    }

    /// A variable's cost, raised by a little that differs from one to the next. Equal costs make
    /// ties, on which the simplex method takes steps that get nowhere.
    pub fn uneven_cost(&self, variable: usize) -> f64 {
        const UNEVENNESS: f64 = 0.25;
        let cost = self.variables[variable].cost;
        cost * (1.0 + UNEVENNESS * self.spread(variable)) + self.tie_break(variable)
    }

    /// A cost that matters only where nothing else does.
    pub fn tie_break(&self, variable: usize) -> f64 {
        const TINY: f64 = 1e-7;
        TINY * (1.0 + self.spread(variable))
    }

    /// A number from 0 to 1 for each variable. Multiples of the golden ratio spread evenly.
    fn spread(&self, variable: usize) -> f64 {
        const GOLDEN_RATIO: u32 = 0x9e37_79b9;
        f64::from((self.origins[variable] as u32).wrapping_mul(GOLDEN_RATIO)) / f64::from(u32::MAX)
    }

    /// The variable that is the slack of a row.
    pub fn slack(&self, row: usize) -> usize {
        self.variables.len() - self.right.len() + row
    }
}
