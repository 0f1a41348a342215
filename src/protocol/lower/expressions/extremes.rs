//! `min`, `max` and `abs`, of constants and of counts.

use super::term::has_range;
use crate::diagnostic::Problem;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary};
use crate::protocol::{Factor, Term};
use crate::syntax::tree::{Comprehension, Expression, Function};

/// The arguments of a `min` or `max`. Of the constant ones only the best is kept, in the first one's
/// place.
struct Arguments<V> {
    function: Function,
    terms: Vec<Term<V>>,
    constant_at: Option<usize>,
}

impl<V> Arguments<V> {
    fn add(&mut self, term: Term<V>) {
        let better = if self.function == Function::Min { i64::min } else { i64::max };
        let own = self.terms.len();
        let at = if term.multiples.is_empty() { *self.constant_at.get_or_insert(own) } else { own };
        match self.terms.get_mut(at) {
            Some(best) => best.constant = better(best.constant, term.constant),
            None => self.terms.push(term),
        }
    }
}

impl<'a> Scope<'a> {
    /// Lowers `min` or `max`.
    #[inline(never)]
    pub fn extreme<V: CountedId>(
        &mut self,
        function: Function,
        items: &[Comprehension<'a, Expression<'a>>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Term<V>> {
        let mut arguments = Arguments { function, terms: Vec::new(), constant_at: None };
        self.each(items, |scope, item| {
            if has_range(item) {
                return scope.each_count(item, vocabulary).map(|all| arguments.terms.extend(all));
            }
            scope.bounded_term(item, vocabulary).map(|term| arguments.add(term))
        })?;
        self.best_of(arguments, at)
    }

    #[inline(never)]
    fn best_of<V>(&mut self, arguments: Arguments<V>, at: &'a str) -> Option<Term<V>> {
        let Arguments { function, mut terms, .. } = arguments;
        match terms.len() {
            0 => self.fail(Problem::error(at, "there is no value to choose from")),
            1 => terms.pop(),
            _ if function == Function::Min => self.compound(Factor::Min(terms), at),
            _ => self.compound(Factor::Max(terms), at),
        }
    }

    #[inline(never)]
    pub fn absolute<V: CountedId>(
        &mut self,
        items: &[Comprehension<'a, Expression<'a>>],
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Term<V>> {
        let argument = self.only_argument(items, at)?;
        let term = self.bounded_term(argument, vocabulary)?;
        if term.multiples.is_empty() {
            return Some(Term::constant(term.constant.abs()));
        }
        self.compound(Factor::Abs(Box::new(term)), at)
    }
}
