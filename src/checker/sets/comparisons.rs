//! The sets that comparisons stand for.

use std::collections::HashMap;

use super::diagrams::{EMPTY, ENTRY, FULL, Set};
use super::formulas::{CountingSets, Over};
use crate::checker::fault::{Fault, item, require};
use crate::checker::meaning::Operation::{Difference, Intersection, Union};
use crate::checker::model::{Factor, Formula, MOST_DEPTH, Term};
use crate::checker::numbers::{add, multiply, subtract, summed};

/// A term that is put together from parts of others.
#[derive(Clone)]
struct Sum<'t> {
    multiples: Vec<(i64, &'t Factor)>,
    constant: i64,
}

impl<'t> Sum<'t> {
    fn add(&mut self, times: i64, term: &'t Term) -> Result<(), Fault> {
        for (coefficient, factor) in &term.multiples {
            self.multiples.push((multiply(times, *coefficient)?, factor));
        }
        self.constant = add(self.constant, multiply(times, term.constant)?)?;
        Ok(())
    }
}

impl CountingSets<'_, '_> {
    pub(super) fn comparison(&mut self, comparison: &Formula, over: Over) -> Result<Set, Fault> {
        match comparison {
            Formula::AtMost(left, right) => self.is_at_most(left, right, over),
            Formula::Equal(left, right) => {
                let (below, above) =
                    (self.is_at_most(left, right, over)?, self.is_at_most(right, left, over)?);
                self.diagrams.combine(Intersection, below, above)
            }
            _ => Err(Fault::Malformed),
        }
    }

    /// Where one term is at most another.
    fn is_at_most(&mut self, left: &Term, right: &Term, over: Over) -> Result<Set, Fault> {
        let mut sum = Sum { multiples: Vec::new(), constant: 0 };
        sum.add(1, left)?;
        sum.add(-1, right)?;
        self.is_not_positive(sum, over, 0)
    }

    /// Where a sum is 0 or less. With a `min`, `max` or `abs` in it, the sum is the largest or the
    /// smallest of some sums without that. So all of those must be 0 or less, or one.
    fn is_not_positive(&mut self, mut sum: Sum, over: Over, depth: usize) -> Result<Set, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        self.diagrams.watch.visit(1 + sum.multiples.len())?;
        let choice = sum.multiples.iter().enumerate().find_map(|(position, &(times, factor))| {
            let (terms, signs, is_largest): (&[Term], &[i64], _) = match factor {
                Factor::Max(terms) => (terms, &[1], times > 0),
                Factor::Min(terms) => (terms, &[1], times < 0),
                Factor::Abs(term) => (std::slice::from_ref(term), &[1, -1], times > 0),
                _ => return None,
            };
            Some((position, terms, signs, is_largest))
        });
        let Some((position, terms, signs, is_largest)) = choice else {
            return self.counting(&sum, over);
        };
        require(!terms.is_empty(), Fault::Malformed)?;
        let (times, _) = sum.multiples.remove(position);
        let (operation, mut whole) = if is_largest { (Intersection, FULL) } else { (Union, EMPTY) };
        for term in terms {
            for &sign in signs {
                let mut case = sum.clone();
                case.add(multiply(sign, times)?, term)?;
                self.diagrams.watch.hold(case.multiples.len())?;
                let part = self.is_not_positive(case, over, depth + 1)?;
                whole = self.diagrams.combine(operation, whole, part)?;
            }
        }
        Ok(whole)
    }

    /// Where a weighted sum of counts is 0 or less. The weights must have one sign.
    fn counting(&mut self, sum: &Sum, over: Over) -> Result<Set, Fault> {
        let (mut weights, mut bound) = (Vec::new(), subtract(0, sum.constant)?);
        for &(weight, factor) in &sum.multiples {
            match (factor, over) {
                (Factor::Count(state), Over::States(_) | Over::Both) => {
                    weights.push((self.level_of(*state)?, weight))
                }
                (Factor::Input(variable), Over::Variables | Over::Both) => {
                    weights.push((*item(&self.variable_levels, *variable)?, weight));
                }
                (Factor::Input(variable), Over::States(Some(input))) => {
                    bound = subtract(bound, multiply(weight, *item(input, *variable)?)?)?;
                }
                _ => return Err(Fault::NotCounting),
            }
        }
        let mut weights = summed(weights)?;
        if weights.iter().all(|weight| weight.1 > 0) {
            return self.at_most(&weights, bound, &mut HashMap::new());
        }
        // −s ≤ bound is the opposite of s ≤ −bound − 1.
        for (_, weight) in &mut weights {
            require(*weight < 0, Fault::NotCounting)?;
            *weight = subtract(0, *weight)?;
        }
        let opposite = self.at_most(&weights, subtract(-1, bound)?, &mut HashMap::new())?;
        self.diagrams.combine(Difference, FULL, opposite)
    }

    /// The vectors whose weighted sum is at most `bound`. The weights are positive, by ascending
    /// level.
    pub(super) fn at_most(
        &mut self,
        weights: &[(usize, i64)],
        bound: i64,
        done: &mut HashMap<(usize, i64), Set>,
    ) -> Result<Set, Fault> {
        let Some((&(level, weight), others)) = weights.split_first().filter(|_| bound >= 0) else {
            return Ok(if bound >= 0 { FULL } else { EMPTY });
        };
        let too_many = add(bound / weight, 1)?;
        if others.is_empty() {
            return self.diagrams.interval(level, 0, Some(too_many), FULL);
        }
        if let Some(&known) = done.get(&(level, bound)) {
            return Ok(known);
        }
        let mut branches = Vec::new();
        for count in 0..too_many {
            self.diagrams.watch.hold(2)?;
            branches.push((count, self.at_most(others, bound - count * weight, done)?));
        }
        branches.push((too_many, EMPTY));
        let set = self.diagrams.node(level, branches)?;
        self.diagrams.watch.hold(ENTRY)?;
        done.insert((level, bound), set);
        Ok(set)
    }
}
