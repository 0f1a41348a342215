//! The `if` of a comprehension, which compares constants or states.

use super::formula::{relation, signed_parts, truth};
use super::scope::{Scope, Value};
use super::vocabulary::Vocabulary;
use crate::diagnostic::Problem;
use crate::protocol::StateId;
use crate::syntax::tree::{ChainLink, Expression, ExpressionKind, Precedence};

impl<'a> Scope<'a> {
    /// Evaluates the condition of an `if`. It short-circuits, so `i > 0 and n / i > 1` is no error.
    pub fn condition(&mut self, whole: &Expression<'a>) -> Option<bool> {
        match &whole.kind {
            ExpressionKind::Not(inner) => Some(!self.condition(inner)?),
            ExpressionKind::Chain(
                precedence @ (Precedence::Implies | Precedence::Or | Precedence::And),
                first,
                links,
            ) => {
                let decisive = *precedence != Precedence::And;
                for (negated, part) in signed_parts(*precedence, first, links) {
                    if (self.condition(part)? != negated) == decisive {
                        return Some(decisive);
                    }
                }
                Some(!decisive)
            }
            ExpressionKind::Chain(Precedence::Comparison, first, links) => {
                self.compare_values(first, links, whole.at)
            }
            ExpressionKind::Name(name) if truth(name).is_some() => truth(name),
            _ => self.not_a_condition::<StateId, _>(whole, Vocabulary::Constants),
        }
    }

    fn compare_values(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<bool> {
        let mut left = self.value(first)?;
        for (operator, operand) in links {
            let right = self.value(operand)?;
            if std::mem::discriminant(&left) != std::mem::discriminant(&right) {
                return self.fail(Problem::error(at, "this compares a state with a number"));
            } else if !relation(*operator).holds(left, right) {
                return Some(false);
            }
            left = right;
        }
        Some(true)
    }

    fn value(&mut self, whole: &Expression<'a>) -> Option<Value> {
        if let ExpressionKind::Name(name) = &whole.kind {
            if let Some(value) = self.loop_value(name) {
                return Some(value);
            } else if !name.bare().is_some_and(|word| self.parameters.contains_key(word)) {
                let spelled = self.spell(name)?;
                if let Some(state) = self.draft.states.find(&spelled) {
                    return Some(Value::State(StateId::new(state)));
                }
            }
        }
        self.integer(whole).map(Value::Number)
    }
}
