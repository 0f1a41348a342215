//! Linear forms over numbered unknowns, and the conditions that are made of them.
//!
//! Every unknown stands for a natural number. All arithmetic is checked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::checker::fault::Fault;
use crate::checker::numbers::{add, gcd, multiply, subtract, summed};

/// A constant plus a sum of multiples of unknowns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    /// Pairs of an unknown and its coefficient.
    pub terms: Vec<(usize, i64)>,
    pub constant: i64,
}

impl Form {
    /// The form with its terms sorted, like terms added up, and zeros left out.
    pub fn new(terms: Vec<(usize, i64)>, constant: i64) -> Result<Self, Fault> {
        Ok(Self { terms: summed(terms)?, constant })
    }

    pub fn constant(constant: i64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    /// The sum of some unknowns.
    pub fn total(unknowns: impl IntoIterator<Item = usize>) -> Self {
        Self { terms: unknowns.into_iter().map(|unknown| (unknown, 1)).collect(), constant: 0 }
    }

    /// The sum of multiples of forms, plus a constant.
    pub fn sum<'f>(
        multiples: impl IntoIterator<Item = (i64, &'f Form)>,
        mut constant: i64,
    ) -> Result<Self, Fault> {
        let mut terms = Vec::new();
        for (factor, form) in multiples {
            constant = add(constant, multiply(factor, form.constant)?)?;
            for &(unknown, coefficient) in &form.terms {
                terms.push((unknown, multiply(factor, coefficient)?));
            }
        }
        Self::new(terms, constant)
    }

    /// The condition that the form is `bound` or more.
    pub fn at_least(&self, bound: i64) -> Result<Condition, Fault> {
        Self::sum([(1, self)], subtract(0, bound)?)?.not_negative()
    }

    /// The condition that the form is `bound` or less.
    pub fn at_most(&self, bound: i64) -> Result<Condition, Fault> {
        Self::sum([(-1, self)], bound)?.not_negative()
    }

    /// Divides by the common divisor of the coefficients. The constant is rounded down, which loses
    /// no solution in integers: 2a − 1 ≥ 0 becomes a − 1 ≥ 0.
    fn not_negative(mut self) -> Result<Condition, Fault> {
        let mut divisor = 0;
        for &(_, coefficient) in &self.terms {
            divisor = gcd(divisor, coefficient.unsigned_abs());
            if divisor == 1 {
                break;
            }
        }
        if divisor > 1 {
            let divisor = i64::try_from(divisor).map_err(|_| Fault::Overflow)?;
            self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient /= divisor);
            self.constant = self.constant.div_euclid(divisor);
        }
        Ok(Condition::Fact(Fact::Inequality(Arc::new(self))))
    }
}

/// One thing that is known of the unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The form is 0.
    Equation(Arc<Form>),
    /// The form is 0 or more.
    Inequality(Arc<Form>),
    /// One of the conditions holds.
    Disjunction(Arc<[Condition]>),
}

/// A formula over the unknowns, without negation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Fact(Fact),
    All(Vec<Condition>),
}

impl Condition {
    pub const TRUE: Self = Self::All(Vec::new());

    /// One of the parts holds.
    pub fn any(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::Fact(Fact::Disjunction(parts.into())),
        }
    }

    /// All the parts hold.
    pub fn all(parts: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(parts).map_or_else(Self::All, |[only]| only)
    }

    /// The opposite of a single inequality. Of any other condition, it is just `TRUE`.
    pub fn opposite(&self) -> Result<Self, Fault> {
        match self {
            Self::Fact(Fact::Inequality(form)) => form.at_most(-1),
            _ => Ok(Self::TRUE),
        }
    }

    /// Appends the facts that the condition consists of, from left to right.
    pub fn add_to(&self, facts: &mut Vec<Fact>) {
        match self {
            Self::Fact(fact) => facts.push(fact.clone()),
            Self::All(parts) => parts.iter().for_each(|part| part.add_to(facts)),
        }
    }

    /// About how much memory it takes, counted in terms.
    pub fn size(&self) -> usize {
        /// What a condition takes besides its terms.
        const OVERHEAD: usize = 6;
        OVERHEAD
            + match self {
                Self::Fact(Fact::Equation(form) | Fact::Inequality(form)) => form.terms.len(),
                Self::Fact(Fact::Disjunction(parts)) => parts.iter().map(Self::size).sum(),
                Self::All(parts) => parts.iter().map(Self::size).sum(),
            }
    }
}
