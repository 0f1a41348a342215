//! The value of a probability or a rate. It is computed exactly, since a rule is possible unless
//! that value is 0, and `1 - 1/3 - 2/3` is not 0 in floats.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::diagnostic::Problem;
use crate::protocol::lower::scope::Scope;
use crate::syntax::limits;
use crate::syntax::tree::{
    ChainLink, Comprehension, Expression, ExpressionKind, Function, Operator, Precedence, operands,
};

/// A fraction of so many bits costs one more step of expansion.
const BITS_PER_STEP: u64 = 16;

impl<'a> Scope<'a> {
    /// Evaluates a constant expression in which `/` does not round.
    pub fn real(&mut self, whole: &Expression<'a>) -> Option<BigRational> {
        match &whole.kind {
            _ if self.stands_for_another(whole) => self.unfold(whole, Self::real),
            ExpressionKind::Decimal(digits) => self.decimal(digits),
            ExpressionKind::Minus(inner) => self.real(inner).map(|value| -value),
            ExpressionKind::Chain(Precedence::Sum | Precedence::Product, first, links) => {
                self.real_chain(first, links, whole.at)
            }
            ExpressionKind::Chain(Precedence::Power, base, links) => {
                self.real_powers(base, links, whole.at)
            }
            ExpressionKind::Call(
                function @ (Function::Min | Function::Max | Function::Abs | Function::Sum),
                items,
            ) => self.real_call(*function, items, whole.at),
            ExpressionKind::Member(..) => {
                let problem = Problem::error(whole.at, "the odds of a rule cannot read a field");
                self.fail(
                    problem.help("loop over its values, as in `for i in 0..n if u.level == i`"),
                )
            }
            _ => self.integer(whole).map(|value| BigRational::from_integer(value.into())),
        }
    }

    #[inline(never)]
    fn decimal(&mut self, text: &'a str) -> Option<BigRational> {
        self.draft.check(limits::FRACTION.check(text.len(), text))?;
        let (number, percent) =
            text.strip_suffix('%').map_or((text, 0), |number| (number.trim_end(), 2));
        let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: BigInt = format!("{whole}{fraction}").parse().expect("the parser took digits");
        let exponent = exponent.replace('−', "-").parse().unwrap_or(i64::MAX);
        let exponent = exponent.saturating_sub(fraction.len() as i64 + percent);
        let scale = self.real_power(BigRational::from_integer(10.into()), exponent, text)?;
        self.bounded(scale * digits, text)
    }

    #[inline(never)]
    fn real_chain(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<BigRational> {
        links.iter().try_fold(self.real(first)?, |left, (operator, operand)| {
            let right = self.real(operand)?;
            let value = match operator {
                Operator::Plus => left + right,
                Operator::Minus => left - right,
                Operator::Times | Operator::Beside => left * right,
                _ if right.is_zero() => return self.divides_by_zero(at),
                Operator::Quotient => left / right,
                _ => &left - (&left / right.abs()).floor() * right.abs(),
            };
            self.bounded(value, at)
        })
    }

    #[inline(never)]
    fn real_powers(
        &mut self,
        base: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<BigRational> {
        let mut from_right = operands(base, links).rev();
        let last = self.real(from_right.next()?)?;
        from_right.try_fold(last, |exponent, base| {
            if !exponent.is_integer() {
                return self.fail(Problem::error(at, "an exponent is a whole number"));
            }
            let base = self.real(base)?;
            let exponent = exponent.to_i64().ok_or_else(|| limits::FRACTION.exceeded(at));
            let exponent = self.draft.check(exponent)?;
            self.real_power(base, exponent, at)
        })
    }

    fn real_power(&mut self, base: BigRational, exponent: i64, at: &'a str) -> Option<BigRational> {
        if base.is_zero() && exponent < 0 {
            return self.divides_by_zero(at);
        }
        let least_bits = (bits(&base) - 1).saturating_mul(exponent.unsigned_abs());
        self.draft.check(limits::FRACTION.check(least_bits, at))?;
        self.bounded(base.pow(exponent), at)
    }

    #[inline(never)]
    fn real_call(
        &mut self,
        function: Function,
        items: &[Comprehension<'a, Expression<'a>>],
        at: &'a str,
    ) -> Option<BigRational> {
        if function == Function::Abs {
            let argument = self.only_argument(items, at)?;
            return self.real(argument).map(|value| value.abs());
        }
        let mut result = (function == Function::Sum).then(BigRational::zero);
        self.each(items, |scope, item| {
            let next = scope.real(item)?;
            result = Some(match (result.take(), function) {
                (None, _) => next,
                (Some(so_far), Function::Min) => so_far.min(next),
                (Some(so_far), Function::Max) => so_far.max(next),
                (Some(so_far), _) => scope.bounded(so_far + next, at)?,
            });
            Some(())
        })?;
        result.or_else(|| self.fail(Problem::error(at, "there are no values to choose from")))
    }

    fn bounded(&mut self, value: BigRational, at: &'a str) -> Option<BigRational> {
        self.draft.check(limits::FRACTION.check(bits(&value), at))?;
        self.spend(bits(&value) / BITS_PER_STEP, at).map(|()| value)
    }

    fn divides_by_zero<T>(&mut self, at: &'a str) -> Option<T> {
        self.fail(Problem::error(at, "this divides by zero"))
    }
}

/// The length of the longer of numerator and denominator, which is at least 1.
fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// The error for a number with a point, anywhere but in a probability or a rate.
pub fn not_whole(at: &str) -> Problem<'_> {
    Problem::error(at, "this is not a whole number")
        .help("numbers are whole, except in a probability or a rate")
}
