//! The dual simplex method: the basis stays cheapest, and each step repairs one violated bound.

use super::inverse::Inverse;
use super::pricing::Pricing;
use super::program::Standard;
use crate::budget::Reservation;
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// How far a value may be outside its bounds, and how much more for each unit of the largest value.
const VALUE_TOLERANCE: f64 = 1e-7;
const RELATIVE_TOLERANCE: f64 = 1e-13;
/// How far a pivot may differ by its row and by its column, before the inverse counts as spoilt.
const PIVOT_TOLERANCE: f64 = 1e-6;
/// Steps after which the basis is inverted afresh, which sheds rounding errors and fill.
const STEPS_PER_INVERSION: usize = 20;
/// Steps after which all values and costs are computed afresh too.
const STEPS_PER_REFRESH: usize = 100;
/// Steps for each row after which the method is taken to go in circles.
const MOST_STEPS_PER_ROW: usize = 200;

/// The state of the method.
pub struct Dual<'p> {
    program: &'p Standard,
    pricing: Pricing<'p>,
    inverse: Inverse,
    memory: Reservation,
    /// For each row, its basic variable and that variable's value.
    basic: Vec<usize>,
    basic_values: Vec<f64>,
    /// For each basic variable, an estimate of the squared length of its row of the inverse.
    lengths: Vec<f64>,
    tolerance: f64,
}

impl<'p> Dual<'p> {
    pub fn new(program: &'p Standard, work: &mut Work) -> Result<Self, Halt> {
        let mut dual = Self {
            program,
            pricing: Pricing::new(program),
            inverse: Inverse::of(&[], work)?.0,
            memory: work.reserve(0)?,
            basic: program.basic.clone(),
            basic_values: vec![0.0; program.basic.len()],
            lengths: vec![1.0; program.variables.len()],
            tolerance: VALUE_TOLERANCE,
        };
        dual.refresh(Vec::new(), work)?;
        Ok(dual)
    }

    pub fn basic(&self) -> &[usize] {
        &self.basic
    }

    /// The value of each variable.
    pub fn values(&self) -> Vec<f64> {
        let variables = 0..self.program.variables.len();
        let mut values: Vec<f64> = variables.map(|at| self.pricing.resting_value(at)).collect();
        self.basic.iter().zip(&self.basic_values).for_each(|(&at, &value)| values[at] = value);
        values
    }

    /// The multiplier of each row that gives the basic variables these costs.
    pub fn prices(&self, cost: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut prices: Vec<f64> = self.basic.iter().map(|&variable| cost(variable)).collect();
        self.inverse.solve_row(&mut prices);
        prices
    }

    /// Steps until all bounds are met, or else returns the multipliers that show they cannot be.
    pub fn run(&mut self, work: &mut Work) -> Result<Option<Vec<f64>>, Halt> {
        let rows = self.basic.len();
        for step in 1..MOST_STEPS_PER_ROW * (rows + 1) {
            work.visit(6 * rows + 2 * self.inverse.size())?;
            let Some((row, excess)) = self.leaving_row() else { return Ok(None) };
            let mut multipliers = vec![0.0; rows];
            multipliers[row] = excess.signum();
            self.inverse.solve_row(&mut multipliers);
            let Some(entering) = self.pricing.entering(&multipliers, work)? else {
                let helpful = self.pricing.helpful(&multipliers, work)?;
                if helpful.is_empty() {
                    return Ok(Some(multipliers));
                }
                self.refresh(helpful, work)?;
                continue;
            };
            let is_accurate = self.pivot(row, excess, entering, multipliers);
            if !is_accurate
                || step % STEPS_PER_REFRESH == 0
                || step % STEPS_PER_INVERSION == 0 && !self.invert(work)?
            {
                self.refresh(Vec::new(), work)?;
            }
        }
        Err(Halt::Stuck)
    }

    /// Inverts the basis, computes all costs and values from the program itself, and chooses new
    /// candidates, among them some of the `helpful` variables.
    fn refresh(&mut self, helpful: Vec<(usize, f64)>, work: &mut Work) -> Result<(), Halt> {
        let program = self.program;
        self.invert(work)?;
        work.visit(program.by_column.entries() + 2 * program.variables.len())?;
        let prices = self.prices(|variable| self.pricing.cost(variable));
        self.pricing.reprice(&prices, &self.basic);
        self.pricing.choose_candidates(helpful, work)?;
        let mut values = program.right.clone();
        for variable in 0..program.variables.len() {
            let value = self.pricing.resting_value(variable);
            if value != 0.0 {
                for &(row, entry) in program.by_column.line(variable) {
                    values[row as usize] -= entry * value;
                }
            }
        }
        self.inverse.solve(&mut values);
        let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        self.tolerance = VALUE_TOLERANCE + RELATIVE_TOLERANCE * largest;
        self.basic_values = values;
        Ok(())
    }

    /// Inverts the basis. Columns that depend on others give way to slacks. Returns whether none
    /// did, so that the values are still right.
    fn invert(&mut self, work: &mut Work) -> Result<bool, Halt> {
        const ATTEMPTS: usize = 3;
        let program = self.program;
        for attempt in 0..ATTEMPTS {
            let columns: Vec<_> = self.basic.iter().map(|&at| program.by_column.line(at)).collect();
            let (inverse, owners) = Inverse::of(&columns, work)?;
            let owner = |(row, owner): (usize, &Option<usize>)| {
                owner.map_or(program.slack(row), |position| self.basic[position])
            };
            self.basic = owners.iter().enumerate().map(owner).collect();
            if owners.iter().all(Option::is_some) {
                let terms = inverse.size() + STEPS_PER_INVERSION * owners.len();
                self.memory.resize(2 * terms * TERM_BYTES)?;
                self.inverse = inverse;
                self.basic_values =
                    owners.iter().flatten().map(|&at| self.basic_values[at]).collect();
                return Ok(attempt == 0);
            }
        }
        Err(Halt::Stuck)
    }

    /// The row that is furthest outside its bounds for its length, and how far above them it is.
    fn leaving_row(&self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (row, (&variable, &value)) in self.basic.iter().zip(&self.basic_values).enumerate() {
            let column = &self.program.variables[variable];
            let excess = value - value.max(column.low).min(column.high);
            let score = excess * excess / self.lengths[variable];
            if excess.abs() > self.tolerance && score > best_score {
                (best, best_score) = (Some((row, excess)), score);
            }
        }
        best
    }

    /// Exchanges the basic variable of a row, unless the pivot comes out differently by its column
    /// than by its row. Returns whether it did.
    fn pivot(
        &mut self,
        row: usize,
        excess: f64,
        (entering, entry_by_row): (usize, f64),
        multipliers: Vec<f64>,
    ) -> bool {
        const SHORTEST_LENGTH: f64 = 1e-4;
        let (sign, mut column) = (excess.signum(), vec![0.0; self.basic.len()]);
        for &(at, entry) in self.program.by_column.line(entering) {
            column[at as usize] = entry;
        }
        self.inverse.solve(&mut column);
        let pivot = column[row];
        if (sign * pivot - entry_by_row).abs() >= PIVOT_TOLERANCE * pivot.abs() {
            return false;
        }

        // Each row of the inverse loses a multiple of the pivot's row, which gives its new length.
        let length: f64 = multipliers.iter().map(|multiplier| multiplier * multiplier).sum();
        let mut products = multipliers;
        self.inverse.solve(&mut products);
        let step = excess / pivot;
        for (other, &entry) in column.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
            self.basic_values[other] -= step * entry;
            let (ratio, known) = (entry / pivot, &mut self.lengths[self.basic[other]]);
            *known += ratio * (ratio * length - 2.0 * sign * products[other]);
            *known = known.max(SHORTEST_LENGTH);
        }
        self.lengths[entering] = (length / (pivot * pivot)).max(SHORTEST_LENGTH);
        self.basic_values[row] = self.pricing.resting_value(entering) + step;
        self.pricing.exchange(entering, self.basic[row], excess > 0.0);
        self.basic[row] = entering;
        self.inverse.replace(row, &column);
        true
    }
}
