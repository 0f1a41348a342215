//! Goes through the tree of cases, and sees that each ends in a contradiction.
//!
//! The facts of a case are a list: those of the system, and then those of each step on the way to
//! it. A step's case adds the opposites of the earlier alternatives that are single inequalities,
//! and then its own alternative. That loses no solution: each belongs to the case of the first
//! alternative that it meets.

use super::form::{Condition, Fact};
use super::proof::{Multipliers, Node, Order};
use super::steps::alternatives;
use super::system::System;
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::order::Ranking;

/// A step whose cases are not all closed.
struct OpenStep {
    alternatives: Vec<Condition>,
    /// How many of its cases have been entered.
    entered: usize,
    /// How many facts come before the alternative of the current case.
    facts: usize,
    /// The terms that were held before the step.
    held: usize,
}

/// A refutation that is being checked, node by node.
pub struct Cases<'s> {
    system: &'s System<'s>,
    ranking: Ranking,
    facts: Vec<Fact>,
    open: Vec<OpenStep>,
    is_refuted: bool,
}

impl<'s> Cases<'s> {
    /// Begins with one case, which has the facts of the system.
    pub fn new(system: &'s System<'s>, order: &Order) -> Result<Self, Fault> {
        let (ranking, facts) = (Ranking::new(system.net, order)?, system.facts.clone());
        Ok(Self { system, ranking, facts, open: Vec::new(), is_refuted: false })
    }

    /// Whether all cases are closed.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// The facts of the current case.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// How many steps lie on the way to the current case.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Applies a node to the current case, and goes on to the next case.
    pub fn apply(&mut self, node: &Node, watch: &mut Watch) -> Result<(), Fault> {
        require(!self.is_refuted, Fault::WrongShape)?;
        match node {
            Node::Contradiction(multipliers) => self.require_contradiction(multipliers, watch)?,
            Node::Step(step) => {
                let held = watch.held;
                let alternatives =
                    alternatives(self.system, &self.ranking, &self.facts, step, watch)?;
                // Each alternative may be held a second time, as its opposite.
                watch.hold(2 * alternatives.iter().map(Condition::size).sum::<usize>())?;
                self.open.push(OpenStep {
                    alternatives,
                    entered: 0,
                    facts: self.facts.len(),
                    held,
                });
            }
        }
        self.enter_next_case(watch)
    }

    fn enter_next_case(&mut self, watch: &mut Watch) -> Result<(), Fault> {
        while let Some(step) = self.open.last_mut() {
            if let Some(alternative) = step.alternatives.get(step.entered) {
                self.facts.truncate(step.facts);
                if let Some(previous) = step.alternatives[..step.entered].last() {
                    previous.opposite()?.add_to(&mut self.facts);
                }
                step.facts = self.facts.len();
                step.entered += 1;
                alternative.add_to(&mut self.facts);
                return Ok(());
            }
            watch.held = step.held;
            self.open.pop();
        }
        self.is_refuted = true;
        Ok(())
    }

    /// Adds up any multiples of equations, and multiples of inequalities that are not negative.
    /// The facts say that the sum is 0 or more. If its constant is negative and no coefficient is
    /// positive, then no natural numbers make it so.
    fn require_contradiction(
        &self,
        multipliers: &Multipliers,
        watch: &mut Watch,
    ) -> Result<(), Fault> {
        let add_product = |sum: &mut i128, one: i64, other: i64| {
            // The product of two 64-bit numbers always fits.
            *sum = sum.checked_add(i128::from(one) * i128::from(other)).ok_or(Fault::Overflow)?;
            Ok(())
        };
        watch.visit(self.system.unknowns / 4)?;
        let (mut coefficients, mut constant) = (vec![0; self.system.unknowns], 0);
        for &(fact, multiplier) in multipliers {
            let form = match item(&self.facts, fact)? {
                Fact::Equation(form) => form,
                Fact::Inequality(form) if multiplier >= 0 => form,
                _ => return Err(Fault::MisusedFact),
            };
            watch.visit(1 + form.terms.len())?;
            add_product(&mut constant, multiplier, form.constant)?;
            for &(unknown, coefficient) in &form.terms {
                add_product(&mut coefficients[unknown], multiplier, coefficient)?;
            }
        }
        require(constant < 0 && coefficients.iter().all(|&sum| sum <= 0), Fault::NoContradiction)
    }
}
