//! The reduced costs of the variables, and the choice of the one that enters the basis.
//!
//! A protocol has far more rules than states, so most variables never enter. Only some *candidates*
//! are looked at in each step, and the others when those do not suffice. A variable that was passed
//! over has its cost raised, so a solution is then only nearly cheapest.

use super::inverse::NOISE;
use super::program::Standard;
use super::sparse::Sparse;
use crate::budget::Stop;
use crate::linear::work::Work;

/// How far a reduced cost may have the wrong sign.
const COST_TOLERANCE: f64 = 1e-10;
/// An entry of the pivot row that is smaller than this counts as 0.
const SMALLEST_PIVOT: f64 = 1e-9;
/// How many candidates there are for each row, where there are too many variables to take all.
const CANDIDATES_PER_ROW: usize = 4;

/// Where a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Low,
    High,
    Fixed,
    Basic,
}

/// What the method knows of each variable.
pub struct Pricing<'p> {
    program: &'p Standard,
    statuses: Vec<Status>,
    costs: Vec<f64>,
    reduced_costs: Vec<f64>,
    /// The rows of the matrix, with only the candidates.
    candidates: Sparse,
    has_all_candidates: bool,
    /// The entries of the pivot row by variable, and a list that has all that are not 0.
    pivot_row: Vec<f64>,
    touched: Vec<u32>,
}

impl<'p> Pricing<'p> {
    pub fn new(program: &'p Standard) -> Self {
        let variables = program.variables.len();
        Self {
            program,
            statuses: vec![Status::Low; variables],
            costs: (0..variables).map(|variable| program.uneven_cost(variable)).collect(),
            reduced_costs: vec![0.0; variables],
            candidates: Sparse::new(),
            has_all_candidates: false,
            pivot_row: vec![0.0; variables],
            touched: Vec::new(),
        }
    }

    pub fn cost(&self, variable: usize) -> f64 {
        self.costs[variable]
    }

    /// The value of a variable that is not basic, or 0 for one that is.
    pub fn resting_value(&self, variable: usize) -> f64 {
        let column = &self.program.variables[variable];
        match self.statuses[variable] {
            Status::Low | Status::Fixed => column.low,
            Status::High => column.high,
            Status::Basic => 0.0,
        }
    }

    /// Computes all reduced costs, and puts each variable at the bound that its cost favours.
    pub fn reprice(&mut self, prices: &[f64], basic: &[usize]) {
        let program = self.program;
        for (variable, column) in program.variables.iter().enumerate() {
            let reduced = self.costs[variable] - program.by_column.product(variable, prices);
            let was_high = self.statuses[variable] == Status::High && reduced < COST_TOLERANCE;
            (self.statuses[variable], self.reduced_costs[variable]) = if column.low == column.high {
                (Status::Fixed, reduced)
            } else if column.high.is_finite() && (was_high || reduced < -COST_TOLERANCE) {
                (Status::High, reduced.min(0.0))
            } else if reduced < -COST_TOLERANCE {
                self.costs[variable] += program.tie_break(variable) - reduced;
                (Status::Low, program.tie_break(variable))
            } else {
                (Status::Low, reduced.max(0.0))
            };
        }
        for &variable in basic {
            (self.statuses[variable], self.reduced_costs[variable]) = (Status::Basic, 0.0);
        }
    }

    /// Makes candidates of the variables of least reduced cost, and of the `helpful` ones whose
    /// reduced cost is least for their entry.
    pub fn choose_candidates(
        &mut self,
        mut helpful: Vec<(usize, f64)>,
        work: &mut Work,
    ) -> Result<(), Stop> {
        let (program, rows, costs) = (self.program, self.program.right.len(), &self.reduced_costs);
        let is_optional = |&variable: &usize| {
            self.statuses[variable] == Status::Low && program.variables[variable].is_one_of_many
        };
        let (mut optional, mut chosen): (Vec<_>, Vec<_>) = (0..costs.len()).partition(is_optional);
        self.has_all_candidates = optional.len() <= 2 * CANDIDATES_PER_ROW * rows;
        if !self.has_all_candidates {
            keep_least(&mut optional, CANDIDATES_PER_ROW * rows, |&variable| costs[variable]);
        }
        keep_least(&mut helpful, rows, |&(variable, entry)| costs[variable] / entry);
        chosen
            .extend(optional.into_iter().chain(helpful.into_iter().map(|(variable, _)| variable)));
        chosen.sort_unstable();
        chosen.dedup();
        self.candidates = program.by_column.transposed(chosen.iter().copied(), rows);
        work.visit(3 * costs.len() + 3 * self.candidates.entries())
    }

    /// The variables that could repair the row with these multipliers, with their entries in it.
    /// It is asked when no candidate can.
    pub fn helpful(&self, multipliers: &[f64], work: &mut Work) -> Result<Vec<(usize, f64)>, Stop> {
        if self.has_all_candidates {
            return Ok(Vec::new());
        }
        let columns = &self.program.by_column;
        work.visit(2 * columns.entries())?;
        let low = (0..self.costs.len()).filter(|&variable| self.statuses[variable] == Status::Low);
        let entries = low.map(|variable| (variable, columns.product(variable, multipliers)));
        Ok(entries.filter(|&(_, entry)| entry > SMALLEST_PIVOT).collect())
    }

    /// The candidate that repairs the row with these multipliers most cheaply, and its entry.
    pub fn entering(
        &mut self,
        multipliers: &[f64],
        work: &mut Work,
    ) -> Result<Option<(usize, f64)>, Stop> {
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
        work.visit(visited + 2 * self.touched.len())?;
        Ok(self.ratio_test().map(|variable| (variable, self.pivot_row[variable])))
    }

    /// The test of Harris: among the variables whose reduced cost reaches 0 about first, the one
    /// with the largest entry.
    fn ratio_test(&self) -> Option<usize> {
        let (mut near, mut longest) = (Vec::new(), f64::INFINITY);
        for variable in self.touched.iter().map(|&variable| variable as usize) {
            let entry = match self.statuses[variable] {
                Status::Low => self.pivot_row[variable],
                Status::High => -self.pivot_row[variable],
                Status::Fixed | Status::Basic => continue,
            };
            let cost = self.reduced_costs[variable].abs();
            if entry > SMALLEST_PIVOT && cost <= longest * entry {
                longest = longest.min((cost + COST_TOLERANCE) / entry);
                near.push((variable, entry, cost));
            }
        }
        near.retain(|&(_, entry, cost)| cost <= longest * entry);
        near.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|best| best.0)
    }

    /// Lets the variable that `entering` chose into the basis, for one that was outside its bounds.
    pub fn exchange(&mut self, entering: usize, leaving: usize, was_above: bool) {
        let step = (self.reduced_costs[entering] / self.pivot_row[entering]).max(0.0);
        for variable in self.touched.iter().map(|&variable| variable as usize) {
            let reduced = self.reduced_costs[variable] - step * self.pivot_row[variable];
            self.reduced_costs[variable] = match self.statuses[variable] {
                Status::Low => reduced.max(0.0),
                Status::High => reduced.min(0.0),
                Status::Fixed | Status::Basic => 0.0,
            };
        }
        let bounds = &self.program.variables[leaving];
        (self.statuses[entering], self.reduced_costs[entering]) = (Status::Basic, 0.0);
        (self.statuses[leaving], self.reduced_costs[leaving]) = if bounds.low == bounds.high {
            (Status::Fixed, 0.0)
        } else if was_above {
            (Status::High, -step)
        } else {
            (Status::Low, step)
        };
    }
}

/// Keeps so many items with the least keys, in no particular order.
fn keep_least<T>(items: &mut Vec<T>, count: usize, key: impl Fn(&T) -> f64) {
    if items.len() > count {
        items.select_nth_unstable_by(count, |one, other| key(one).total_cmp(&key(other)));
        items.truncate(count);
    }
}
