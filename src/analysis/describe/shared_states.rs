//! Input variables that start in the same state, of which only the sum can matter.

use super::cover::Bounds;
use crate::protocol::{Counted, Factor, Formula, Inputs, Predicate, VariableId};

/// Reads formulas and minterms in which one variable stands for all those of its state.
pub struct SharedStates<'a> {
    inputs: &'a Inputs,
}

impl<'a> SharedStates<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        Self { inputs }
    }

    /// The formula with the whole sum in place of each variable.
    pub fn with_sums(&self, formula: &Predicate) -> Predicate {
        formula.replaced(&mut |comparison| {
            Formula::Atom(comparison.replaced(|counted| {
                let (Counted::Variable(variable) | Counted::Input(variable)) = counted;
                self.sharing_with(variable).map(Factor::Variable).collect()
            }))
        })
    }

    /// About how many minterms over all variables a minterm stands for: one for each way to share out
    /// the bounds of its sums.
    pub fn minterms_behind(&self, minterm: &Bounds) -> f64 {
        let each = minterm.iter().map(|&(variable, interval)| {
            let bound = interval.most.unwrap_or(interval.least) as f64;
            let others = 1..self.sharing_with(variable).count();
            others.map(|other| (bound + other as f64) / other as f64).product::<f64>()
        });
        each.product()
    }

    /// All variables of a variable's state, itself among them.
    fn sharing_with(&self, variable: VariableId) -> impl Iterator<Item = VariableId> {
        let state = self.inputs.variable(variable).state;
        self.inputs.variable_ids().filter(move |&it| self.inputs.variable(it).state == state)
    }
}
