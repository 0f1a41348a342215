//! Arithmetic on spans of numbers. Each result holds every value that the operation can have on
//! members of its operands, and it is exact where these are single numbers.

use crate::protocol::Relation;
use crate::syntax::limits;
use crate::syntax::tree::Operator;

/// The numbers from `low` to `high`. As a truth value, 0 is false and 1 is true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub low: i64,
    pub high: i64,
}

/// Why an operation has no value. For wider spans it says only that this cannot be ruled out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    DivisionByZero,
    NegativeExponent,
    Logarithm,
}

impl Fault {
    pub fn message(self) -> String {
        match self {
            Self::Overflow => limits::CONSTANT.message(),
            Self::DivisionByZero => "this divides by zero".into(),
            Self::NegativeExponent => "an exponent cannot be negative".into(),
            Self::Logarithm => "`log2` needs a positive number".into(),
        }
    }
}

impl Span {
    pub const FALSE: Self = Self::exactly(0);
    pub const TRUE: Self = Self::exactly(1);
    const EITHER: Self = Self { low: 0, high: 1 };

    pub const fn exactly(value: i64) -> Self {
        Self { low: value, high: value }
    }

    pub fn is_exact(self) -> bool {
        self.low == self.high
    }

    /// The smallest span that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn min(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.min(other.high) }
    }

    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    /// The negation of a truth value.
    pub fn negated(self) -> Self {
        Self { low: 1 - self.high, high: 1 - self.low }
    }

    pub fn compared(self, relation: Relation, other: Self) -> Self {
        match relation {
            Relation::Less if self.high < other.low => Self::TRUE,
            Relation::Less if self.low >= other.high => Self::FALSE,
            Relation::Equal if self.high < other.low || other.high < self.low => Self::FALSE,
            Relation::Equal if self.is_exact() && other.is_exact() => Self::TRUE,
            Relation::Less | Relation::Equal => Self::EITHER,
            Relation::Greater => other.compared(Relation::Less, self),
            Relation::AtLeast => self.compared(Relation::Less, other).negated(),
            Relation::AtMost => other.compared(Relation::Less, self).negated(),
            Relation::NotEqual => self.compared(Relation::Equal, other).negated(),
        }
    }

    pub fn abs(self) -> Result<Self, Fault> {
        let opposite = Self::exactly(0).apply(Operator::Minus, self)?;
        Ok(self.max(opposite).max(Self::exactly(0)))
    }

    pub fn log2(self) -> Result<Self, Fault> {
        let log2 = |value: i64| value.checked_ilog2().map(i64::from).ok_or(Fault::Logarithm);
        Ok(Self { low: log2(self.low)?, high: log2(self.high)? })
    }

    /// Applies an arithmetic operator. Division is Euclidean.
    pub fn apply(self, operator: Operator, other: Self) -> Result<Self, Fault> {
        match operator {
            Operator::Plus => self.at_corners(other, i64::checked_add),
            Operator::Minus => self.at_corners(other, i64::checked_sub),
            Operator::Quotient | Operator::Remainder if (other.low..=other.high).contains(&0) => {
                Err(Fault::DivisionByZero)
            }
            Operator::Quotient => self.at_corners(other, i64::checked_div_euclid),
            Operator::Remainder => {
                if other.is_exact() && self.apply(Operator::Quotient, other)?.is_exact() {
                    self.at_corners(other, i64::checked_rem_euclid)
                } else {
                    Ok(Self { low: 0, high: other.abs()?.high - 1 })
                }
            }
            Operator::Power if other.low < 0 => Err(Fault::NegativeExponent),
            Operator::Power if self.low >= 0 || self.is_exact() && other.is_exact() => {
                self.at_corners(other, |base, times| base.checked_pow(times.try_into().ok()?))
            }
            // Powers of negative numbers jump about.
            Operator::Power => Err(Fault::Overflow),
            _ => self.at_corners(other, i64::checked_mul),
        }
    }

    /// The span of an operation that is monotone in each operand while the other stays fixed.
    fn at_corners(
        self,
        other: Self,
        operation: impl Fn(i64, i64) -> Option<i64>,
    ) -> Result<Self, Fault> {
        let at = |left, right| operation(left, right).map(Self::exactly).ok_or(Fault::Overflow);
        let first = at(self.low, other.low)?;
        if self.is_exact() && other.is_exact() {
            return Ok(first);
        }
        let others = at(self.low, other.high)?.hull(at(self.high, other.low)?);
        Ok(first.hull(others).hull(at(self.high, other.high)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans() -> impl Iterator<Item = Span> + Clone {
        (-4..=4).flat_map(|low| (low..=4).map(move |high| Span { low, high }))
    }

    /// Holds an operation on spans to the same on numbers, where `None` is a fault.
    fn check(
        wide: impl Fn(Span, Span) -> Result<Span, Fault>,
        exact: impl Fn(i64, i64) -> Option<i64>,
    ) {
        for (left, right) in spans().flat_map(|left| spans().map(move |right| (left, right))) {
            let found = wide(left, right).ok();
            if left.is_exact() && right.is_exact() {
                assert_eq!(found, exact(left.low, right.low).map(Span::exactly));
            }
            let Some(found) = found else { continue };
            for a in left.low..=left.high {
                for b in right.low..=right.high {
                    let is_held = exact(a, b).is_some_and(|it| found.low <= it && it <= found.high);
                    assert!(is_held, "{a} of {left:?} and {b} of {right:?} give no {found:?}");
                }
            }
        }
    }

    #[test]
    fn a_result_holds_every_value_and_is_exact_on_numbers() {
        check(|a, b| a.apply(Operator::Plus, b), i64::checked_add);
        check(|a, b| a.apply(Operator::Minus, b), i64::checked_sub);
        check(|a, b| a.apply(Operator::Times, b), i64::checked_mul);
        check(|a, b| a.apply(Operator::Quotient, b), i64::checked_div_euclid);
        check(|a, b| a.apply(Operator::Remainder, b), i64::checked_rem_euclid);
        check(|a, b| a.apply(Operator::Power, b), |a, b| Some(a.pow(b.try_into().ok()?)));
        check(|a, b| Ok(a.min(b)), |a, b| Some(a.min(b)));
        check(|a, b| Ok(a.max(b)), |a, b| Some(a.max(b)));
        check(|a, _| a.abs(), |a, _| Some(a.abs()));
        check(|a, _| a.log2(), |a, _| a.checked_ilog2().map(i64::from));
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        for how in [Less, AtMost, Equal, NotEqual, AtLeast, Greater] {
            check(|a, b| Ok(a.compared(how, b)), |a, b| Some(how.holds(a, b).into()));
        }
    }
}
