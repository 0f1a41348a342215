//! The dual simplex method: the basis stays cheapest, and each step repairs one violated bound.

use super::inverse::{Inverse, NOISE};
use super::program::Standard;
use super::sparse::Sparse;
use crate::budget::Reservation;
use crate::linear::work::{Halt, TERM_BYTES, Work};

/// How far a value may be outside its bounds, and how much more for each unit of the largest value.
const VALUE_TOLERANCE: f64 = 1e-7;
const RELATIVE_TOLERANCE: f64 = 1e-13;
/// How far a reduced cost may have the wrong sign.
const COST_TOLERANCE: f64 = 1e-10;
/// An entry of the pivot row that is smaller than this counts as 0.
const SMALLEST_PIVOT: f64 = 1e-9;
/// Steps after which the basis is inverted afresh, which sheds rounding errors and fill.
const STEPS_PER_INVERSION: usize = 20;
/// Steps after which all values and costs are computed afresh too.
const STEPS_PER_REFRESH: usize = 100;
/// Steps for each row after which the method is taken to go in circles.
const MOST_STEPS_PER_ROW: usize = 200;

/// How many of very many variables may enter between two refreshes.
const CANDIDATES_PER_ROW: usize = 4;

/// Where a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Low,
    High,
    Fixed,
    Basic,
}

/// The state of the method.
pub struct Dual<'p> {
    program: &'p Standard,
    inverse: Inverse,
    memory: Reservation,
    /// For each row, its basic variable and that variable's value.
    basic: Vec<usize>,
    basic_values: Vec<f64>,
    /// For each variable, an estimate of the squared length of its row of the inverse, if it is basic.
    lengths: Vec<f64>,
    statuses: Vec<Status>,
    costs: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// The rows of the matrix, with only the variables that may enter.
    candidates: Sparse,
    has_all_candidates: bool,
    tolerance: f64,
    /// The entries of the pivot row by variable, and a list that has all that are not 0.
    pivot_row: Vec<f64>,
    touched: Vec<u32>,
}

impl<'p> Dual<'p> {
    pub fn new(program: &'p Standard, work: &mut Work) -> Result<Self, Halt> {
        let variables = program.variables.len();
        let mut dual = Self {
            program,
            inverse: Inverse::of(&[], work)?.0,
            memory: work.reserve(0)?,
            basic: program.basic.clone(),
            basic_values: vec![0.0; program.basic.len()],
            lengths: vec![1.0; variables],
            statuses: vec![Status::Low; variables],
            costs: (0..variables).map(|variable| program.uneven_cost(variable)).collect(),
            candidates: Sparse::new(),
            has_all_candidates: false,
            reduced_costs: vec![0.0; variables],
            tolerance: VALUE_TOLERANCE,
            pivot_row: vec![0.0; variables],
            touched: Vec::new(),
        };
        dual.refresh(work)?;
        Ok(dual)
    }

    pub fn basic(&self) -> &[usize] {
        &self.basic
    }

    /// The value of each variable.
    pub fn values(&self) -> Vec<f64> {
        let mut values: Vec<f64> = (0..self.statuses.len()).map(|at| self.bound_of(at)).collect();
        self.basic.iter().zip(&self.basic_values).for_each(|(&at, &value)| values[at] = value);
        values
    }

    /// The multiplier of each row that gives the basic variables their costs.
    pub fn prices(&self) -> Vec<f64> {
        self.prices_for(|variable| self.program.variables[variable].cost)
    }

    fn prices_for(&self, cost: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut prices: Vec<f64> = self.basic.iter().map(|&variable| cost(variable)).collect();
        self.inverse.solve_row(&mut prices);
        prices
    }

    /// Steps until all bounds are met, or else returns the multipliers that show they cannot be.
    pub fn run(&mut self, work: &mut Work) -> Result<Option<Vec<f64>>, Halt> {
        let rows = self.basic.len();
        for step in 1..MOST_STEPS_PER_ROW * (rows + 10) {
            work.visit(6 * rows + 2 * self.inverse.size())?;
            let Some((row, excess)) = self.leaving_row() else { return Ok(None) };
            let mut multipliers = vec![0.0; rows];
            multipliers[row] = excess.signum();
            self.inverse.solve_row(&mut multipliers);
            self.fill_pivot_row(&multipliers, work)?;
            let Some(entering) = self.entering_variable() else {
                if self.has_all_candidates || !self.widen(&multipliers, work)? {
                    return Ok(Some(multipliers));
                }
                continue;
            };
            let is_accurate = self.pivot(row, excess, entering, multipliers);
            if !is_accurate || step % STEPS_PER_REFRESH == 0 {
                self.refresh(work)?;
            } else if step % STEPS_PER_INVERSION == 0 && !self.invert(work)? {
                self.refresh(work)?;
            }
        }
        Err(Halt::Stuck)
    }

    /// The value of a variable that is not basic.
    fn bound_of(&self, variable: usize) -> f64 {
        let column = &self.program.variables[variable];
        if self.statuses[variable] == Status::High { column.high } else { column.low }
    }

    /// Inverts the basis, and computes all costs and values from the program itself.
    fn refresh(&mut self, work: &mut Work) -> Result<(), Halt> {
        let program = self.program;
        self.invert(work)?;
        work.visit(program.by_column.entries() + 2 * program.variables.len())?;
        self.price();
        self.choose_candidates(&[], work)?;
        let mut values = program.right.clone();
        for variable in 0..program.variables.len() {
            let value = self.bound_of(variable);
            if value != 0.0 && self.statuses[variable] != Status::Basic {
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

    /// Computes all reduced costs, and puts each variable at the bound that its cost favours.
    fn price(&mut self) {
        let program = self.program;
        let prices = self.prices_for(|variable| self.costs[variable]);
        for (variable, column) in program.variables.iter().enumerate() {
            let reduced = self.costs[variable] - program.by_column.product(variable, &prices);
            let was_high = self.statuses[variable] == Status::High && reduced < COST_TOLERANCE;
            (self.statuses[variable], self.reduced_costs[variable]) = if column.low == column.high {
                (Status::Fixed, reduced)
            } else if column.high.is_finite() && (was_high || reduced < -COST_TOLERANCE) {
                (Status::High, reduced.min(0.0))
            } else if reduced < -COST_TOLERANCE {
                // The variable should have entered earlier. Raising its cost makes up for that.
                self.costs[variable] += program.tie_break(variable) - reduced;
                (Status::Low, program.tie_break(variable))
            } else {
                (Status::Low, reduced.max(0.0))
            };
        }
        for &variable in &self.basic {
            (self.statuses[variable], self.reduced_costs[variable]) = (Status::Basic, 0.0);
        }
    }

    /// Chooses the variables that may enter: the `wanted` ones, and those of least reduced cost.
    fn choose_candidates(&mut self, wanted: &[usize], work: &mut Work) -> Result<(), Halt> {
        let program = self.program;
        let most = CANDIDATES_PER_ROW * self.basic.len();
        let is_optional = |&variable: &usize| {
            self.statuses[variable] == Status::Low && program.variables[variable].is_one_of_many
        };
        let (mut optional, mut chosen): (Vec<_>, Vec<_>) =
            (0..self.costs.len()).partition(is_optional);
        self.has_all_candidates = optional.len() <= 2 * most;
        if !self.has_all_candidates {
            let costs = &self.reduced_costs;
            optional
                .select_nth_unstable_by(most, |&one, &other| costs[one].total_cmp(&costs[other]));
            optional.truncate(most);
        }
        chosen.extend(optional.iter().chain(wanted));
        chosen.sort_unstable();
        chosen.dedup();
        self.candidates = program.by_column.transposed(chosen.iter().copied(), self.basic.len());
        Ok(work.visit(3 * self.costs.len() + 3 * self.candidates.entries())?)
    }

    /// Makes candidates of the variables that could repair a row. Returns whether there are any.
    fn widen(&mut self, multipliers: &[f64], work: &mut Work) -> Result<bool, Halt> {
        let program = self.program;
        work.visit(2 * program.by_column.entries())?;
        let low = (0..self.costs.len()).filter(|&variable| self.statuses[variable] == Status::Low);
        let entries =
            low.map(|variable| (variable, program.by_column.product(variable, multipliers)));
        let mut helpful: Vec<_> = entries.filter(|&(_, entry)| entry > SMALLEST_PIVOT).collect();
        if helpful.is_empty() {
            return Ok(false);
        }
        self.refresh(work)?;
        helpful
            .iter_mut()
            .for_each(|(variable, entry)| *entry = self.reduced_costs[*variable] / *entry);
        if helpful.len() > self.basic.len() {
            helpful
                .select_nth_unstable_by(self.basic.len(), |one, other| one.1.total_cmp(&other.1));
            helpful.truncate(self.basic.len());
        }
        let wanted: Vec<usize> = helpful.into_iter().map(|(variable, _)| variable).collect();
        self.choose_candidates(&wanted, work)?;
        Ok(true)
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

    /// The row that is furthest outside its bounds for its length, and by how much it is above them.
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

    fn fill_pivot_row(&mut self, multipliers: &[f64], work: &mut Work) -> Result<(), Halt> {
        self.touched.drain(..).for_each(|variable| self.pivot_row[variable as usize] = 0.0);
        let mut visited = 0;
        for (row, &multiplier) in multipliers.iter().enumerate().filter(|(_, it)| it.abs() > NOISE)
        {
            let entries = self.candidates.line(row);
            visited += entries.len();
            for &(variable, entry) in entries {
                let sum = &mut self.pivot_row[variable as usize];
                if *sum == 0.0 {
                    self.touched.push(variable);
                }
                *sum += multiplier * entry;
                // A sum that cancels stays off 0, so that its variable is not listed twice.
                if *sum == 0.0 {
                    *sum = f64::MIN_POSITIVE;
                }
            }
        }
        Ok(work.visit(visited + 2 * self.touched.len())?)
    }

    /// The ratio test of Harris: among the variables whose reduced cost reaches 0 about first, the
    /// one with the largest entry.
    fn entering_variable(&self) -> Option<usize> {
        let mut candidates = Vec::new();
        let mut longest = f64::INFINITY;
        for variable in self.touched.iter().map(|&variable| variable as usize) {
            let entry = match self.statuses[variable] {
                Status::Low => self.pivot_row[variable],
                Status::High => -self.pivot_row[variable],
                Status::Fixed | Status::Basic => continue,
            };
            let cost = self.reduced_costs[variable].abs();
            if entry > SMALLEST_PIVOT && cost <= longest * entry {
                longest = longest.min((cost + COST_TOLERANCE) / entry);
                candidates.push((variable, entry, cost));
            }
        }
        candidates.retain(|&(_, entry, cost)| cost <= longest * entry);
        candidates.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|best| best.0)
    }

    /// Exchanges the basic variable of a row. Returns whether the pivot came out the same by its
    /// row and by its column, which shows that the inverse is still accurate.
    fn pivot(&mut self, row: usize, excess: f64, entering: usize, multipliers: Vec<f64>) -> bool {
        const SHORTEST_LENGTH: f64 = 1e-4;
        const AGREEMENT: f64 = 1e-6;
        let (program, sign, leaving) = (self.program, excess.signum(), self.basic[row]);
        let mut column = vec![0.0; self.basic.len()];
        program
            .by_column
            .line(entering)
            .iter()
            .for_each(|&(at, entry)| column[at as usize] = entry);
        self.inverse.solve(&mut column);
        let pivot = column[row];
        if (sign * pivot - self.pivot_row[entering]).abs() >= AGREEMENT * pivot.abs() {
            return false;
        }

        let cost_step = (self.reduced_costs[entering] / self.pivot_row[entering]).max(0.0);
        for variable in self.touched.iter().map(|&variable| variable as usize) {
            let reduced = self.reduced_costs[variable] - cost_step * self.pivot_row[variable];
            self.reduced_costs[variable] = match self.statuses[variable] {
                Status::Low => reduced.max(0.0),
                Status::High => reduced.min(0.0),
                Status::Fixed | Status::Basic => 0.0,
            };
        }
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -sign * cost_step);

        let length: f64 = multipliers.iter().map(|multiplier| multiplier * multiplier).sum();
        let mut products = multipliers;
        self.inverse.solve(&mut products);
        let value_step = excess / pivot;
        for (other, &entry) in column.iter().enumerate().filter(|(_, entry)| **entry != 0.0) {
            self.basic_values[other] -= value_step * entry;
            let (ratio, known) = (entry / pivot, &mut self.lengths[self.basic[other]]);
            *known += ratio * (ratio * length - 2.0 * sign * products[other]);
            *known = known.max(SHORTEST_LENGTH);
        }
        self.lengths[entering] = (length / (pivot * pivot)).max(SHORTEST_LENGTH);
        self.basic_values[row] = self.bound_of(entering) + value_step;

        let bounds = &program.variables[leaving];
        self.statuses[leaving] = match excess > 0.0 {
            _ if bounds.low == bounds.high => Status::Fixed,
            true => Status::High,
            false => Status::Low,
        };
        self.statuses[entering] = Status::Basic;
        self.basic[row] = entering;
        self.inverse.replace(row, &column);
        true
    }
}
