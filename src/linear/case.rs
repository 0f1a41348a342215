//! The facts of the case that the search is in, sorted into bounds and rows.

use std::sync::Arc;

use super::simplex::Row;
use super::work::{Halt, Work};
use crate::checker::proof::Multipliers;
use crate::checker::system::System;
use crate::checker::{Condition, Fact, Form, gcd};

/// The upper bound of an unknown that has none.
pub const UNBOUNDED: i64 = i64::MAX;

/// A bound on an unknown, and the fact that gives it. The first bounds, 0 and none, need no fact.
#[derive(Clone, Copy, Debug)]
struct Bound {
    value: i64,
    fact: usize,
}

/// A bound that a fact replaced.
#[derive(Clone, Copy, Debug)]
struct Change {
    fact: usize,
    unknown: usize,
    is_high: bool,
    before: Bound,
}

/// The same list of facts as the checker has in this case. It can be cut back to an earlier length.
#[derive(Debug)]
pub struct Case {
    facts: Vec<Fact>,
    lows: Vec<Bound>,
    highs: Vec<Bound>,
    changes: Vec<Change>,
    /// The facts that say more than the bounds do, with their forms.
    rows: Vec<(usize, Arc<Form>)>,
    /// The first fact that the bounds before it rule out.
    conflict: Option<usize>,
}

impl Case {
    /// The bytes that a case takes for each unknown, with some changes to its bounds.
    pub const BYTES_PER_UNKNOWN: usize = 2 * size_of::<Bound>() + 2 * size_of::<Change>();

    pub fn new(system: &System) -> Self {
        let mut case = Self {
            facts: system.facts.clone(),
            lows: vec![Bound { value: 0, fact: 0 }; system.unknowns],
            highs: vec![Bound { value: UNBOUNDED, fact: 0 }; system.unknowns],
            changes: Vec::new(),
            rows: Vec::new(),
            conflict: None,
        };
        (0..case.facts.len()).for_each(|fact| case.take_in(fact));
        case
    }

    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    pub fn low(&self, unknown: usize) -> i64 {
        self.lows[unknown].value
    }

    pub fn high(&self, unknown: usize) -> i64 {
        self.highs[unknown].value
    }

    /// The largest value of a form within the bounds, if it has one.
    pub fn largest(&self, form: &Form) -> Option<i128> {
        self.extreme(form, 1)
    }

    /// The smallest value of a form within the bounds, if it has one.
    pub fn smallest(&self, form: &Form) -> Option<i128> {
        self.extreme(form, -1)
    }

    fn extreme(&self, form: &Form, sign: i64) -> Option<i128> {
        form.terms.iter().try_fold(i128::from(form.constant), |sum, &(unknown, coefficient)| {
            let is_high = coefficient.signum() == sign;
            let bound = if is_high { self.high(unknown) } else { self.low(unknown) };
            let term = i128::from(coefficient) * i128::from(bound);
            sum.checked_add(term).filter(|_| bound != UNBOUNDED)
        })
    }

    /// The rows of the case's linear program.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let is_equation = |fact: usize| matches!(self.facts[fact], Fact::Equation(_));
        self.rows.iter().map(|(fact, form)| Row { form, is_equation: is_equation(*fact) }).collect()
    }

    pub fn assume(&mut self, condition: &Condition) {
        let first = self.facts.len();
        condition.add_to(&mut self.facts);
        (first..self.facts.len()).for_each(|fact| self.take_in(fact));
    }

    /// Keeps only the first facts.
    pub fn truncate(&mut self, facts: usize) {
        self.facts.truncate(facts);
        while let Some(change) = self.changes.pop_if(|change| change.fact >= facts) {
            let bounds = if change.is_high { &mut self.highs } else { &mut self.lows };
            bounds[change.unknown] = change.before;
        }
        while self.rows.pop_if(|(fact, _)| *fact >= facts).is_some() {}
        self.conflict = self.conflict.filter(|&fact| fact < facts);
    }

    fn take_in(&mut self, fact: usize) {
        let form = match &self.facts[fact] {
            _ if self.conflict.is_some() => return,
            Fact::Disjunction(_) => return,
            Fact::Equation(form) => return self.rows.push((fact, form.clone())),
            Fact::Inequality(form) => form.clone(),
        };
        if self.largest(&form).is_some_and(|largest| largest < 0) {
            self.conflict = Some(fact);
            return;
        }
        if self.smallest(&form).is_some_and(|smallest| smallest >= 0) {
            return;
        }
        if let [(unknown, 1)] = form.terms[..] {
            return self.tighten(fact, unknown, false, form.constant.saturating_neg());
        }
        let is_cap = form.terms.iter().all(|&(_, coefficient)| coefficient < 0);
        if is_cap {
            // A bound that needs rounding would not follow by adding up multiples.
            for &(unknown, coefficient) in &form.terms {
                if (coefficient == -1 || form.constant == 0) && form.constant < self.high(unknown) {
                    self.tighten(fact, unknown, true, form.constant);
                }
            }
        }
        if !is_cap || form.constant > 0 && form.terms.len() > 1 {
            self.rows.push((fact, form));
        }
    }

    fn tighten(&mut self, fact: usize, unknown: usize, is_high: bool, value: i64) {
        let bounds = if is_high { &mut self.highs } else { &mut self.lows };
        let before = std::mem::replace(&mut bounds[unknown], Bound { value, fact });
        self.changes.push(Change { fact, unknown, is_high, before });
    }

    /// The contradiction between some fact and the bounds, if there is one.
    pub fn conflict(&self, work: &mut Work) -> Result<Option<Multipliers>, Halt> {
        self.conflict.map(|fact| self.complete(vec![(fact, 1)], work)).transpose()
    }

    /// The contradiction that multipliers for the rows give.
    pub fn contradiction(&self, of_rows: &[i64], work: &mut Work) -> Result<Multipliers, Halt> {
        let facts = self.rows.iter().map(|&(fact, _)| fact).zip(of_rows.iter().copied());
        self.complete(facts.filter(|&(_, multiplier)| multiplier != 0).collect(), work)
    }

    /// Adds the facts behind the bounds that make a sum of facts a contradiction.
    fn complete(&self, multipliers: Multipliers, work: &mut Work) -> Result<Multipliers, Halt> {
        let mut sum = Sum {
            facts: &self.facts,
            multipliers: Vec::new(),
            coefficients: vec![0; self.lows.len()],
            constant: 0,
        };
        for (fact, multiplier) in multipliers {
            sum.add(fact, multiplier, work)?;
        }
        work.visit(self.lows.len())?;
        // Each upper bound is used once, for all its unknowns. The latest goes first, since it may
        // also see to unknowns that have a bound from an earlier fact.
        let mut positive: Vec<usize> = (0..self.lows.len()).collect();
        positive.retain(|&unknown| sum.coefficients[unknown] > 0);
        if positive.iter().any(|&unknown| self.high(unknown) == UNBOUNDED) {
            return Err(Halt::Stuck);
        }
        work.visit(4 * positive.len())?;
        positive.sort_by_key(|&unknown| std::cmp::Reverse(self.highs[unknown].fact));
        for group in positive.chunk_by(|&one, &next| self.highs[one].fact == self.highs[next].fact)
        {
            let needed = group.iter().map(|&unknown| sum.coefficients[unknown]).max();
            if let Some(multiplier) = needed.filter(|&needed| needed > 0) {
                sum.add(self.highs[group[0]].fact, multiplier, work)?;
            }
        }
        let mut raised: Vec<usize> = (0..self.lows.len()).filter(|&at| self.low(at) > 0).collect();
        raised.sort_by_key(|&unknown| self.lows[unknown].fact);
        for unknown in raised {
            if sum.constant >= 0 && sum.coefficients[unknown] < 0 {
                let multiplier = sum.coefficients[unknown].checked_neg().ok_or(Halt::Stuck)?;
                sum.add(self.lows[unknown].fact, multiplier, work)?;
            }
        }
        if sum.constant >= 0 {
            return Err(Halt::Stuck);
        }
        let mut multipliers = Form::new(sum.multipliers, 0)?.terms;
        let divisor = multipliers.iter().fold(0, |divisor, it| gcd(divisor, it.1.unsigned_abs()));
        multipliers.iter_mut().for_each(|(_, multiplier)| *multiplier /= divisor as i64);
        Ok(multipliers)
    }
}

/// An exact sum of multiples of facts.
struct Sum<'c> {
    facts: &'c [Fact],
    multipliers: Multipliers,
    coefficients: Vec<i64>,
    constant: i128,
}

impl Sum<'_> {
    fn add(&mut self, fact: usize, multiplier: i64, work: &mut Work) -> Result<(), Halt> {
        let form = match &self.facts[fact] {
            Fact::Equation(form) => form,
            Fact::Inequality(form) if multiplier >= 0 => form,
            _ => return Err(Halt::Stuck),
        };
        work.visit(form.terms.len())?;
        self.multipliers.push((fact, multiplier));
        let constant = i128::from(multiplier) * i128::from(form.constant);
        self.constant = self.constant.checked_add(constant).ok_or(Halt::Stuck)?;
        for &(unknown, coefficient) in &form.terms {
            let sum = &mut self.coefficients[unknown];
            let added = multiplier.checked_mul(coefficient).and_then(|it| it.checked_add(*sum));
            *sum = added.ok_or(Halt::Stuck)?;
        }
        Ok(())
    }
}
