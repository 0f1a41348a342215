//! The sizes beyond which input is refused.

use crate::diagnostic::Problem;

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: u64,
    unit: &'static str,
}

const MEGABYTE: u64 = 1 << 20;

pub const FILE: Limit = Limit { most: 64 * MEGABYTE, unit: "bytes (64 MB) in a file" };
pub const STATEMENT: Limit = Limit { most: 4 * MEGABYTE, unit: "bytes (4 MB) in one statement" };
pub const STATEMENTS: Limit = Limit { most: 1_000_000, unit: "statements of one kind" };
pub const NAME: Limit = Limit { most: 1_000, unit: "bytes in a name" };
pub const STATES: Limit = Limit { most: 10_000, unit: "states" };
pub const VARIABLES: Limit = Limit { most: 10_000, unit: "input variables" };
pub const PARAMETERS: Limit = Limit { most: 10_000, unit: "parameters" };
pub const RULES: Limit = Limit { most: 2_000_000, unit: "rules" };
pub const RULE_BYTES: Limit =
    Limit { most: 256 * MEGABYTE, unit: "bytes (256 MB) of expanded rules" };
pub const STEPS: Limit = Limit { most: 10_000_000, unit: "steps of comprehension" };
pub const FORMULA_PARTS: Limit = Limit { most: 1_000_000, unit: "parts of formulas" };
pub const XML_NODES: Limit = Limit { most: 6_000_000, unit: "XML elements and texts" };
pub const NESTING: Limit = Limit { most: 200, unit: "levels of nesting" };
pub const CONSTANT: Limit = Limit { most: 1_000_000_000, unit: "for a constant" };
pub const POPULATION: Limit = Limit { most: 1_000_000_000_000, unit: "agents" };

pub fn is_constant(value: i64) -> bool {
    value.unsigned_abs() <= CONSTANT.most
}

impl Limit {
    pub fn message(self) -> String {
        let digits = self.most.to_string();
        let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
        format!("over the limit of {} {}", groups.collect::<Vec<_>>().join(","), self.unit)
    }

    pub fn exceeded(self, at: &str) -> Problem<'_> {
        Problem::error(at, self.message())
    }

    pub fn check(self, amount: impl TryInto<u64>, at: &str) -> Result<(), Problem<'_>> {
        match amount.try_into() {
            Ok(amount) if amount <= self.most => Ok(()),
            _ => Err(self.exceeded(at)),
        }
    }
}
