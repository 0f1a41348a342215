//! What a protocol is said to compute.

use super::{Formula, Input, Output, Predicate};

/// An output for each input, by cases. The first case that matches counts, and an input that
/// matches none may have any one output.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    pub cases: Vec<Case>,
}

/// `output if condition`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub output: Output,
    pub condition: Predicate,
}

impl Case {
    /// The case that matches whatever is left.
    pub fn otherwise(output: Output) -> Self {
        Self { output, condition: Predicate::constant(true) }
    }

    pub fn is_otherwise(&self) -> bool {
        matches!(&self.condition, Formula::And(parts) if parts.is_empty())
    }
}

impl Claim {
    /// The same output for every input.
    pub fn constant(output: Output) -> Self {
        Self { cases: vec![Case::otherwise(output)] }
    }

    /// The output that it demands for an input.
    pub fn output(&self, input: &Input) -> Option<Output> {
        self.cases.iter().find(|case| input.satisfies(&case.condition)).map(|case| case.output)
    }

    /// Whether it ends in `otherwise`. Its cases may cover all inputs even if it does not.
    pub fn has_otherwise(&self) -> bool {
        self.cases.last().is_some_and(Case::is_otherwise)
    }

    /// Whether every condition is a counting constraint.
    pub fn is_counting(&self) -> bool {
        self.cases.iter().all(|case| case.condition.is_counting())
    }
}

/// 1 if the predicate holds, and 0 otherwise. The outputs must be binary.
impl From<Predicate> for Claim {
    fn from(condition: Predicate) -> Self {
        Self { cases: vec![Case { output: Output::ONE, condition }, Case::otherwise(Output::ZERO)] }
    }
}
