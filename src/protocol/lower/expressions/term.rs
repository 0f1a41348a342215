//! Arithmetic: constants for indices, and linear terms for formulas.
//!
//! Helpers are kept from being inlined so that the recursive functions have small stack frames.

use super::input_term::input_name;
use super::real::not_whole;
use crate::diagnostic::Problem;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary};
use crate::protocol::{Factor, StateId, Term};
use crate::syntax::limits;
use crate::syntax::tree::{
    ChainLink, Comprehension, Expression, ExpressionKind, Function, Operator, Precedence, operands,
};

impl<'a> Scope<'a> {
    /// Evaluates a constant expression.
    pub fn integer(&mut self, expression: &Expression<'a>) -> Option<i64> {
        Some(self.bounded_term::<StateId>(expression, Vocabulary::Constants)?.constant)
    }

    /// Lowers a linear term, and checks that its numbers are within the limit for constants.
    pub fn bounded_term<V: CountedId>(
        &mut self,
        whole: &Expression<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Term<V>> {
        let term = self.term(whole, vocabulary)?;
        self.check_constants(&term, whole.at)?;
        Some(term)
    }

    fn check_constants<V>(&mut self, term: &Term<V>, at: &'a str) -> Option<()> {
        let coefficients = term.multiples.iter().map(|(coefficient, _)| coefficient.unsigned_abs());
        self.draft.check(
            self.number_limit.check(coefficients.fold(term.constant.unsigned_abs(), u64::max), at),
        )
    }

    fn term<V: CountedId>(
        &mut self,
        whole: &Expression<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Term<V>> {
        match &whole.kind {
            _ if self.stands_for_another(whole) => {
                self.unfold(whole, |scope, meant| scope.term(meant, vocabulary))
            }
            ExpressionKind::Number(value) => Some(Term::constant(*value)),
            ExpressionKind::Decimal(digits) => self.fail(not_whole(digits)),
            ExpressionKind::Name(name) => self.named_term(name, vocabulary),
            ExpressionKind::Minus(inner) => {
                let inner = self.term(inner, vocabulary)?;
                self.scaled(inner, -1, whole.at)
            }
            ExpressionKind::Chain(Precedence::Sum | Precedence::Product, first, links) => {
                self.arithmetic(first, links, vocabulary, whole.at)
            }
            ExpressionKind::Chain(Precedence::Power, base, links) => {
                self.power(base, links, whole.at).map(Term::constant)
            }
            ExpressionKind::Call(function @ (Function::Count | Function::Sum), items)
                if *function == Function::Count || self.sums_over_agents(items, vocabulary) =>
            {
                self.over_agents(*function, items, vocabulary, whole.at)
            }
            ExpressionKind::Call(Function::Sum, items) => self.sum(items, vocabulary, whole.at),
            ExpressionKind::Call(function @ (Function::Min | Function::Max), items) => {
                self.extreme(*function, items, vocabulary, whole.at)
            }
            ExpressionKind::Call(Function::Abs, items) => {
                self.absolute(items, vocabulary, whole.at)
            }
            ExpressionKind::Member(_, name) if input_name(whole).is_some() => {
                self.spell(name).and_then(|spelled| self.input_term(&spelled, whole.at, vocabulary))
            }
            ExpressionKind::Call(Function::Log2, items) => {
                let argument = self.only_argument(items, whole.at)?;
                let logarithm = self.integer(argument)?.checked_ilog2();
                let problem = || Problem::error(whole.at, "`log2` needs a positive number");
                Some(Term::constant(self.draft.check(logarithm.ok_or_else(problem))?.into()))
            }
            ExpressionKind::Member(..) => {
                self.fail(Problem::error(whole.at, "an agent's field cannot stand here"))
            }
            _ => self.fail(Problem::error(whole.at, "expected a number, found a condition")),
        }
    }

    /// Returns the argument of a function that takes just one.
    pub fn only_argument<'e>(
        &mut self,
        items: &'e [Comprehension<'a, Expression<'a>>],
        at: &'a str,
    ) -> Option<&'e Expression<'a>> {
        match items {
            [only] if only.clauses.is_empty() => Some(&only.item),
            _ => self.fail(Problem::error(at, "this function takes one argument")),
        }
    }

    fn arithmetic<V: CountedId>(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Term<V>> {
        let mut total = self.term(first, vocabulary);
        for (operator, operand) in links {
            total = match (total, self.term(operand, vocabulary)) {
                (Some(left), Some(right)) => self.apply(left, *operator, right, at),
                _ if self.draft.has_given_up() => return None,
                _ => None,
            };
        }
        total
    }

    #[inline(never)]
    fn apply<V: CountedId>(
        &mut self,
        mut left: Term<V>,
        operator: Operator,
        mut right: Term<V>,
        at: &'a str,
    ) -> Option<Term<V>> {
        match operator {
            Operator::Plus => {
                left.constant = self.checked(left.constant.checked_add(right.constant), at)?;
                left.multiples.append(&mut right.multiples);
                Some(left)
            }
            Operator::Minus => {
                let right = self.scaled(right, -1, at)?;
                self.apply(left, Operator::Plus, right, at)
            }
            Operator::Times | Operator::Beside if left.multiples.is_empty() => {
                self.scaled(right, left.constant, at)
            }
            _ if !right.multiples.is_empty() => {
                let help = "a count can be multiplied or divided by a constant only";
                self.fail(Problem::error(at, "this term is not linear").help(help))
            }
            Operator::Times | Operator::Beside => self.scaled(left, right.constant, at),
            _ => self.divided(left, operator == Operator::Remainder, right.constant, at),
        }
    }

    fn scaled<V>(&mut self, mut term: Term<V>, by: i64, at: &'a str) -> Option<Term<V>> {
        self.spend(term.multiples.len() as u64, at)?;
        let coefficients = term.multiples.iter_mut().map(|(coefficient, _)| coefficient);
        for number in coefficients.chain([&mut term.constant]) {
            *number = self.checked(number.checked_mul(by), at)?;
        }
        Some(term)
    }

    fn divided<V: CountedId>(
        &mut self,
        term: Term<V>,
        remainder: bool,
        by: i64,
        at: &'a str,
    ) -> Option<Term<V>> {
        if by == 0 {
            return self.fail(Problem::error(at, "this divides by zero"));
        } else if term.multiples.is_empty() {
            let divide = if remainder { i64::checked_rem_euclid } else { i64::checked_div_euclid };
            return self.checked(divide(term.constant, by), at).map(Term::constant);
        }
        self.draft.check(self.number_limit.check(by.unsigned_abs(), at))?;
        let factor = if remainder { Factor::Remainder } else { Factor::Quotient };
        self.compound(factor(Box::new(term), by), at)
    }

    fn checked(&mut self, value: Option<i64>, at: &'a str) -> Option<i64> {
        self.draft.check(value.ok_or_else(|| self.number_limit.exceeded(at)))
    }

    #[inline(never)]
    fn power(
        &mut self,
        base: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<i64> {
        operands(base, links).rev().try_fold(1, |exponent: i64, base| {
            let base = self.integer(base)?;
            if exponent < 0 {
                return self.fail(Problem::error(at, "an exponent cannot be negative"));
            }
            self.checked(exponent.try_into().ok().and_then(|times| base.checked_pow(times)), at)
        })
    }

    #[inline(never)]
    fn sum<V: CountedId>(
        &mut self,
        items: &[Comprehension<'a, Expression<'a>>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Term<V>> {
        let mut total = Term::constant(0);
        self.each(items, |scope, item| {
            if has_range(item) {
                let counts = scope.each_count(item, vocabulary)?;
                total.multiples.extend(counts.into_iter().flat_map(|count| count.multiples));
                return Some(());
            }
            let mut summand = scope.term(item, vocabulary)?;
            total.constant = scope.checked(total.constant.checked_add(summand.constant), at)?;
            total.multiples.append(&mut summand.multiples);
            Some(())
        })?;
        Some(total)
    }

    /// Lowers an item that [has a range](has_range), to a term for each of its counts.
    #[inline(never)]
    pub fn each_count<V: CountedId>(
        &mut self,
        item: &Expression<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Vec<Term<V>>> {
        if let ExpressionKind::Name(name) = &item.kind {
            let counts = self.counts(name, vocabulary)?.multiples.into_iter();
            return Some(counts.map(|it| Term { multiples: vec![it], constant: 0 }).collect());
        }
        let names = self.spell_all(input_name(item)?)?;
        names.iter().map(|spelled| self.input_term(spelled, item.at, vocabulary)).collect()
    }

    /// The term that is just this factor, which is made of other terms.
    #[inline(never)]
    pub fn compound<V>(&mut self, factor: Factor<V>, at: &'a str) -> Option<Term<V>> {
        factor.terms().iter().try_for_each(|inner| self.check_constants(inner, at))?;
        let term = Term { multiples: vec![(1, factor)], constant: 0 };
        self.draft.check(limits::NESTING.check(depth(&term), at))?;
        self.grow_formula(at).map(|()| term)
    }
}

/// Whether an item of `sum`, `min` or `max` stands for many counts, as `q[1..n]` does.
pub fn has_range(item: &Expression<'_>) -> bool {
    let name =
        if let ExpressionKind::Name(name) = &item.kind { Some(&**name) } else { input_name(item) };
    name.is_some_and(|name| name.indices.iter().any(|index| index.last.is_some()))
}

fn depth<V>(term: &Term<V>) -> u64 {
    let inner = term.multiples.iter().flat_map(|(_, factor)| factor.terms());
    inner.map(|term| 1 + depth(term)).max().unwrap_or(0)
}
