//! The sizes beyond which input is refused.

use crate::diagnostic::Problem;

/// An upper bound on some size of the input, with the words that name it in an error.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: u64,
    unit: &'static str,
}

const MEGABYTE: u64 = 1 << 20;

pub const FILE: Limit = Limit::new(64 * MEGABYTE, "bytes (64 MB) in a file");
pub const STATEMENT: Limit = Limit::new(4 * MEGABYTE, "bytes (4 MB) in one statement");
pub const STATEMENTS: Limit = Limit::new(1_000_000, "statements of one kind");
pub const NAME: Limit = Limit::new(1_000, "bytes in a name");
pub const STATES: Limit = Limit::new(10_000, "states");
pub const VARIABLES: Limit = Limit::new(10_000, "input variables");
pub const OUTPUTS: Limit = Limit::new(1_000, "outputs");
pub const PARAMETERS: Limit = Limit::new(10_000, "parameters");
pub const DEFINITIONS: Limit = Limit::new(10_000, "definitions");
pub const FIELDS: Limit = Limit::new(64, "fields");
pub const LISTED_VALUES: Limit = Limit::new(10_000, "listed values of fields");
pub const RULES: Limit = Limit::new(2_000_000, "rules");
pub const RULE_BYTES: Limit = Limit::new(256 * MEGABYTE, "bytes (256 MB) of expanded rules");
pub const STEPS: Limit = Limit::new(10_000_000, "steps of comprehension");
pub const OPERATIONS: Limit = Limit::new(1_000_000_000, "operations on fields");
pub const FORMULA_PARTS: Limit = Limit::new(1_000_000, "parts of formulas");
pub const XML_NODES: Limit = Limit::new(6_000_000, "XML elements and texts");
pub const NESTING: Limit = Limit::new(200, "levels of nesting");
pub const CONSTANT: Limit = Limit::new(1_000_000_000, "for a constant");
pub const FRACTION: Limit = Limit::new(2_000, "bits in the parts of a fraction");
pub const POPULATION: Limit = Limit::new(1_000_000_000_000, "agents");

/// Whether a value is within the limit for constants.
pub fn is_constant(value: i64) -> bool {
    value.unsigned_abs() <= CONSTANT.most
}

impl Limit {
    const fn new(most: u64, unit: &'static str) -> Self {
        Self { most, unit }
    }

    pub fn message(self) -> String {
        let digits = self.most.to_string();
        let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
        format!("over the limit of {} {}", groups.collect::<Vec<_>>().join(","), self.unit)
    }

    pub fn exceeded(self, at: &str) -> Problem<'_> {
        Problem::error(at, self.message())
    }

    /// Returns an error that points at `at` if `amount` is over the limit.
    pub fn check(self, amount: impl TryInto<u64>, at: &str) -> Result<(), Problem<'_>> {
        match amount.try_into() {
            Ok(amount) if amount <= self.most => Ok(()),
            _ => Err(self.exceeded(at)),
        }
    }
}
