//! Constant expressions that are not arithmetic: conditions, and the values that they compare.

use super::formula::{relation, signed_parts, truth};
use crate::diagnostic::Problem;
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::lower::vocabulary::Vocabulary;
use crate::protocol::{Relation, StateId};
use crate::syntax::tree::{
    ChainLink, Comprehension, Expression, ExpressionKind, Function, Members, Name, Precedence,
};

impl<'a> Scope<'a> {
    /// Evaluates the condition of an `if`. It short-circuits, so `i > 0 and n / i > 1` is no error.
    pub fn condition(&mut self, whole: &Expression<'a>) -> Option<bool> {
        match &whole.kind {
            _ if self.stands_for_another(whole) => self.unfold(whole, Self::condition),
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
            ExpressionKind::Among(value, members) => self.is_among(value, members, whole.at),
            ExpressionKind::Call(Function::All, items) => Some(!self.is_ever(false, items)?),
            ExpressionKind::Call(Function::Any, items) => self.is_ever(true, items),
            ExpressionKind::Name(name) if self.truth(name).is_some() => self.truth(name),
            _ => self.not_a_condition::<StateId, _>(whole, Vocabulary::Constants),
        }
    }

    /// Returns the value of `true`, of `false`, or of a name that is bound to one of them.
    pub fn truth(&self, name: &Name<'a>) -> Option<bool> {
        match self.bound_name(name) {
            Some(Value::Truth(truth)) => Some(truth),
            _ => truth(name),
        }
    }

    /// Whether one of the conditions has this truth value.
    #[inline(never)]
    fn is_ever(
        &mut self,
        truth: bool,
        items: &[Comprehension<'a, Expression<'a>>],
    ) -> Option<bool> {
        let mut is_found = false;
        self.each(items, |scope, item| {
            is_found = is_found || scope.condition(item)? == truth;
            Some(())
        })?;
        Some(is_found)
    }

    #[inline(never)]
    fn is_among(
        &mut self,
        value: &Expression<'a>,
        members: &Members<'a>,
        at: &'a str,
    ) -> Option<bool> {
        let value = self.value(value)?;
        let mut is_found = false;
        for member in self.members(members)? {
            is_found |= self.compare(value, Relation::Equal, member, at)?;
        }
        Some(is_found)
    }

    fn compare_values(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<bool> {
        let mut left = self.value(first)?;
        for (operator, operand) in links {
            let right = self.compared_with(left, operand)?;
            if !self.compare(left, relation(*operator), right, at)? {
                return Some(false);
            }
            left = right;
        }
        Some(true)
    }

    /// Evaluates the right side of a comparison. A state that is not known may be mentioned later
    /// in a file without a `states` line. That is an error, but the loop over the states goes on to
    /// find the others, and the file is then read again with them.
    fn compared_with(&mut self, left: Value, right: &Expression<'a>) -> Option<Value> {
        match (self.value(right), &right.kind) {
            (None, ExpressionKind::Name(_))
                if matches!(left, Value::State(_)) && self.states_looped_over.is_some() =>
            {
                self.name_or_value(right)
            }
            (value, _) => value,
        }
    }

    fn compare(&mut self, left: Value, how: Relation, right: Value, at: &'a str) -> Option<bool> {
        let [left_kind, right_kind] = [left, right].map(|value| match value {
            Value::Number(_) => "a number",
            Value::Truth(_) => "a condition",
            Value::State(_) | Value::Pending(_) => "a state",
            Value::Symbol(_) => "a name",
            Value::Agent(_) | Value::Computed(_) => "a field",
        });
        if left_kind != right_kind {
            let [first, second] = [left_kind.max(right_kind), left_kind.min(right_kind)];
            return self.fail(Problem::error(at, format!("this compares {first} with {second}")));
        }
        let [left, right] = [left, right].map(|value| self.as_state(value).unwrap_or(value));
        Some(how.holds(left, right))
    }

    /// The state that a pending name has become in the meantime.
    fn as_state(&self, value: Value) -> Option<Value> {
        let Value::Pending(position) = value else { return None };
        let state = self.draft.states.find(&self.pending.all()[position])?;
        Some(Value::State(StateId::new(state)))
    }

    /// Evaluates a constant of any kind. A name in it must be known.
    pub fn value(&mut self, whole: &Expression<'a>) -> Option<Value> {
        match &whole.kind {
            _ if self.stands_for_another(whole) => return self.unfold(whole, Self::value),
            ExpressionKind::Name(name) if let Some(value) = self.bound_name(name) => {
                // Spelling a value refuses one that depends on fields.
                let is_constant = !matches!(value, Value::Agent(_) | Value::Computed(_));
                return (is_constant || self.spell(name).is_some()).then_some(value);
            }
            ExpressionKind::Name(name) if !name.bare().is_some_and(|it| self.is_constant(it)) => {
                let spelled = self.spell(name)?;
                if let Some(value) = self.known(&spelled).or(truth(name).map(Value::Truth)) {
                    return Some(value);
                }
            }
            _ if is_condition(whole) => return self.condition(whole).map(Value::Truth),
            _ => {}
        }
        self.integer(whole).map(Value::Number)
    }

    /// The same as [`Self::value`], but a name may also be an input variable, or a state that is
    /// mentioned for the first time.
    pub fn name_or_value(&mut self, whole: &Expression<'a>) -> Option<Value> {
        match &whole.kind {
            _ if self.stands_for_another(whole) => self.unfold(whole, Self::name_or_value),
            ExpressionKind::Name(name)
                if truth(name).is_none() && !name.bare().is_some_and(|it| self.is_constant(it)) =>
            {
                let spelled = self.spell(name)?;
                self.name_as_value(&spelled, name.at)
            }
            _ => self.value(whole),
        }
    }

    pub fn name_as_value(&mut self, name: &str, at: &'a str) -> Option<Value> {
        let may_be_state = if self.has_fields() {
            self.field_values.contains_key(name)
        } else {
            self.declares_on_mention
        };
        if let Some(value) = self.known(name) {
            return Some(value);
        } else if !may_be_state && self.variables.find(name).is_none() {
            return self.fail(self.not_a_value(name, at));
        }
        let added = self.pending.find_or_add(name, at);
        self.draft.check(added).map(Value::Pending)
    }

    fn known(&self, name: &str) -> Option<Value> {
        let state = self.draft.states.find(name).map(StateId::new).map(Value::State);
        let symbol = || self.symbols.find(name).map(Value::Symbol);
        state.or_else(symbol).or_else(|| self.pending.find(name).map(Value::Pending))
    }
}

/// Whether the outermost construct gives a truth value.
pub fn is_condition(whole: &Expression<'_>) -> bool {
    match &whole.kind {
        ExpressionKind::Not(_) | ExpressionKind::Among(..) => true,
        ExpressionKind::Chain(precedence, ..) => *precedence <= Precedence::Comparison,
        ExpressionKind::Call(function, _) => matches!(function, Function::All | Function::Any),
        _ => false,
    }
}
