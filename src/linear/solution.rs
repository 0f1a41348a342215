//! A solution of a case's facts in rational numbers.

use super::case::{Case, UNBOUNDED};
use super::simplex::{self, Column, Outcome, whole_numbers};
use super::work::{Halt, Work};
use crate::checker::proof::Multipliers;
use crate::checker::system::System;
use crate::checker::{Condition, Fact, Form};

/// How far a value may be from an integer and still count as one.
pub const EPSILON: f64 = 1e-6;
/// The largest value of a solution. Beyond it, floating point cannot tell fractions from integers.
const LARGEST_VALUE: f64 = 1e14;

/// What an agent of the input costs, a firing, and any other unknown. The cheapest solution has
/// few agents and short runs, which makes it a good guide and a good lead.
const AGENT_COST: f64 = 1.0;
const FIRING_COST: f64 = 1e-3;
const OTHER_COST: f64 = 1e-5;

/// What a fraction of an agent counts as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
}

/// A value for each unknown.
#[derive(Clone, Debug)]
pub struct Solution(Vec<f64>);

impl Solution {
    pub fn get(&self, unknown: usize) -> f64 {
        self.0[unknown]
    }

    pub fn value(&self, form: &Form) -> f64 {
        let terms = form.terms.iter().map(|&(unknown, factor)| factor as f64 * self.0[unknown]);
        terms.sum::<f64>() + form.constant as f64
    }

    pub fn meets(&self, condition: &Condition) -> bool {
        match condition {
            Condition::All(parts) => parts.iter().all(|part| self.meets(part)),
            Condition::Fact(Fact::Disjunction(parts)) => parts.iter().any(|part| self.meets(part)),
            Condition::Fact(Fact::Inequality(form)) => self.value(form) >= -EPSILON,
            Condition::Fact(Fact::Equation(form)) => self.value(form).abs() <= EPSILON,
        }
    }

    /// The unknowns whose values are not integers.
    pub fn fractional(&self) -> impl Iterator<Item = usize> {
        let is_fractional = |value: f64| value != 0.0 && (value - value.round()).abs() > EPSILON;
        (0..self.0.len()).filter(move |&unknown| is_fractional(self.0[unknown]))
    }

    /// The values of some forms as integers.
    pub fn rounded(&self, forms: &[Form], rounding: Rounding) -> Vec<i64> {
        match rounding {
            Rounding::Up => self.rounded_up(forms),
            Rounding::Down => {
                forms.iter().map(|it| (self.value(it) + EPSILON).floor() as i64).collect()
            }
        }
    }

    /// The values of some forms, rounded up.
    pub fn rounded_up(&self, forms: &[Form]) -> Vec<i64> {
        forms.iter().map(|form| (self.value(form) - EPSILON).ceil() as i64).collect()
    }
}

/// The linear program of a system's cases, which leaves out disjunctions and allows fractions.
#[derive(Debug)]
pub struct Relaxation {
    costs: Vec<f64>,
}

impl Relaxation {
    pub fn new(system: &System) -> Self {
        let mut costs = vec![OTHER_COST; system.unknowns];
        costs[..system.net.protocol.variables.len()].fill(AGENT_COST);
        for leg in &system.legs {
            costs[leg.counts..leg.firings].fill(0.0);
            costs[leg.firings..][..system.net.effects.len()].fill(FIRING_COST);
        }
        Self { costs }
    }

    /// A basis for the system's first case, in which each marking equation gives its count.
    pub fn first_basis(system: &System) -> Vec<usize> {
        let mut basis = Vec::new();
        for leg in &system.legs {
            if leg.equations == basis.len() {
                basis.extend(leg.counts..leg.firings);
            }
        }
        basis
    }

    /// The cheapest solution of a case, or else its contradiction.
    pub fn solve(
        &self,
        case: &Case,
        basis: &mut Vec<usize>,
        work: &mut Work,
    ) -> Result<Result<Solution, Multipliers>, Halt> {
        let column = |(unknown, &cost)| Column {
            low: case.low(unknown) as f64,
            high: match case.high(unknown) {
                UNBOUNDED => f64::INFINITY,
                high => high as f64,
            },
            cost,
            is_one_of_many: cost == FIRING_COST,
        };
        let columns: Vec<Column> = self.costs.iter().enumerate().map(column).collect();
        match simplex::solve(&columns, &case.rows(), basis, work)? {
            Outcome::Solved { values, .. } if values.iter().all(|&it| it <= LARGEST_VALUE) => {
                Ok(Ok(Solution(values)))
            }
            Outcome::Solved { .. } => Err(Halt::Stuck),
            Outcome::Infeasible(multipliers) => {
                let multipliers = whole_numbers(&multipliers).ok_or(Halt::Stuck)?;
                Ok(Err(case.contradiction(&multipliers, work)?))
            }
        }
    }
}
