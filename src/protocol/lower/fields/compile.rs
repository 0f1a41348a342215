//! Compiles an expression over fields: its names are resolved, its definitions and loops are
//! unfolded, and its kinds are checked, once for all pairs of states.
//!
//! Helpers are kept from being inlined so that the recursive functions have small stack frames.

use crate::diagnostic::{Problem, quote};
use crate::protocol::FieldKind;
use crate::protocol::lower::code::{NodeId, Operation};
use crate::protocol::lower::expressions::real::not_whole;
use crate::protocol::lower::scope::{Scope, Value};
use crate::syntax::limits;
use crate::syntax::tree::{Clause, Expression, ExpressionKind, Name, Operator, Precedence};

/// What is done in each iteration of a comprehension, given the conditions of its `if` clauses that
/// depend on fields.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Scope<'a>, &[NodeId]) -> Option<()>;

impl<'a> Scope<'a> {
    pub fn compile(&mut self, whole: &Expression<'a>) -> Option<NodeId> {
        let at = whole.at;
        match &whole.kind {
            ExpressionKind::Number(value) => self.constant(FieldKind::Number, *value, at),
            ExpressionKind::Decimal(digits) => self.fail(not_whole(digits)),
            ExpressionKind::Name(_) if self.stands_for_another(whole) => {
                self.unfold(whole, Self::compile)
            }
            ExpressionKind::Name(name) => self.compile_name(name),
            ExpressionKind::Member(owner, name) => self.compile_member(owner, name, at),
            ExpressionKind::Minus(inner) => {
                let links = vec![(Operator::Minus, self.number(inner)?)];
                let zero = self.constant(FieldKind::Number, 0, at)?;
                self.node(Operation::Arithmetic(zero, links), FieldKind::Number, at)
            }
            ExpressionKind::Not(inner) => {
                let inner = self.test(inner)?;
                self.node(Operation::Not(inner), FieldKind::Truth, at)
            }
            ExpressionKind::Chain(precedence, first, links) => match precedence {
                Precedence::Subset => {
                    self.fail(Problem::error(at, "`subset` stands only in a query"))
                }
                Precedence::Implies | Precedence::Or | Precedence::And => {
                    self.compile_connective(*precedence, first, links, at)
                }
                Precedence::Comparison => self.compile_comparisons(first, links, at),
                Precedence::Sum | Precedence::Product => self.compile_arithmetic(first, links, at),
                Precedence::Power => self.compile_power(first, links, at),
            },
            ExpressionKind::Call(function, items) => self.compile_call(*function, items, at),
            ExpressionKind::Apply(name, arguments) => self.compile_apply(name, arguments, at),
            ExpressionKind::Conditional(parts) => self.compile_choice(parts, Self::compile, at),
            ExpressionKind::Among(value, members) => self.compile_among(value, members, at),
        }
    }

    /// Compiles a condition.
    pub fn test(&mut self, whole: &Expression<'a>) -> Option<NodeId> {
        let node = self.compile(whole)?;
        self.of_kind(node, FieldKind::Truth, whole.at)
    }

    /// Compiles a number. A condition counts as 0 or 1.
    pub fn number(&mut self, whole: &Expression<'a>) -> Option<NodeId> {
        let node = self.compile(whole)?;
        self.of_kind(node, FieldKind::Number, whole.at)
    }

    /// Returns the node if it can stand for a value of the wanted kind.
    #[inline(never)]
    pub fn of_kind(&mut self, node: NodeId, wanted: FieldKind, at: &'a str) -> Option<NodeId> {
        let found = self.code.node(node).kind;
        if found == wanted || (found, wanted) == (FieldKind::Truth, FieldKind::Number) {
            return Some(node);
        }
        let message = format!("expected {}, found {}", noun(wanted), noun(found));
        let compare = (wanted, found) == (FieldKind::Truth, FieldKind::Number);
        let help = format!("compare it with something, as in {}", quote(&format!("{at} >= 1")));
        self.fail(Problem::error(at, message).maybe_help(compare.then_some(help)))
    }

    /// Adds an expression to the code, within the limits.
    #[inline(never)]
    pub fn node(&mut self, operation: Operation, kind: FieldKind, at: &'a str) -> Option<NodeId> {
        self.grow_formula(at)?;
        self.draft.has_room(self.code.ensure_room())?;
        let node = self.code.add(operation, kind, at);
        self.draft.check_limit(limits::NESTING, self.code.node(node).height, at)?;
        Some(node)
    }

    pub fn constant(&mut self, kind: FieldKind, value: i64, at: &'a str) -> Option<NodeId> {
        self.node(Operation::Constant(value), kind, at)
    }

    /// Compiles `if c then a else b`, with `branch` for `a` and `b`. If `c` is constant, only the
    /// branch that is taken is looked at, so that a recursion can end.
    #[inline(never)]
    pub fn compile_choice(
        &mut self,
        [test, then, otherwise]: &[Expression<'a>; 3],
        branch: fn(&mut Self, &Expression<'a>) -> Option<NodeId>,
        at: &'a str,
    ) -> Option<NodeId> {
        let test = self.test(test)?;
        if let Some(truth) = self.code.node(test).constant() {
            return branch(self, if truth == 1 { then } else { otherwise });
        }
        let (then, otherwise) = (branch(self, then)?, branch(self, otherwise)?);
        let kind = match [then, otherwise].map(|node| self.code.node(node).kind) {
            [one, other] if one == other => one,
            [one, other] if [one, other].contains(&FieldKind::Name) => {
                let message = format!("one branch gives {}, and one {}", noun(one), noun(other));
                return self.fail(Problem::error(at, message));
            }
            _ => FieldKind::Number,
        };
        self.node(Operation::Choice([test, then, otherwise]), kind, at)
    }

    #[inline(never)]
    fn compile_apply(
        &mut self,
        name: &Name<'a>,
        arguments: &[Expression<'a>],
        at: &'a str,
    ) -> Option<NodeId> {
        let function = self.function(name, arguments.len())?;
        let values = self.all(arguments, Self::compile_value)?;
        self.call(&function, values, at, Self::compile)
    }

    /// Compiles what a name is bound to, which may also be an agent. A constant stays one, so that
    /// it can be an index or the end of a range.
    fn compile_value(&mut self, whole: &Expression<'a>) -> Option<Value> {
        if let ExpressionKind::Name(name) = &whole.kind
            && let Some(value) = self.bound_name(name)
        {
            return Some(value);
        }
        let id = self.compile(whole)?;
        let node = self.code.node(id);
        Some(match (node.kind, node.constant()) {
            (_, None) => Value::Computed(id),
            (FieldKind::Truth, Some(truth)) => Value::Truth(truth == 1),
            (FieldKind::Number, Some(number)) => Value::Number(number),
            (FieldKind::Name, Some(symbol)) => Value::Symbol(symbol as usize),
        })
    }

    /// Visits each iteration of clauses whose `if` and `where` may depend on fields. `conditions`
    /// has those of the clauses before.
    pub fn iterate_over_fields(
        &mut self,
        clauses: &[Clause<'a>],
        at: &'a str,
        conditions: &[NodeId],
        visit: Visit<'_, 'a>,
    ) -> Option<()> {
        let Some((clause, inner)) = clauses.split_first() else { return visit(self, conditions) };
        let mut go_on = |scope: &mut Self, conditions: &[NodeId]| {
            scope.iterate_over_fields(inner, at, conditions, visit)
        };
        match clause {
            Clause::If(test) => {
                let test = self.test(test)?;
                match self.code.node(test).constant() {
                    Some(0) => Some(()),
                    Some(_) => go_on(self, conditions),
                    None => go_on(self, &[conditions, &[test]].concat()),
                }
            }
            Clause::Where(name, value) => {
                let value = self.compile_value(value)?;
                self.with_value(name, value, &mut |scope| go_on(scope, conditions))
            }
            Clause::For(..) | Clause::ForStates(..) => {
                self.iterate(&clauses[..1], at, &mut |scope| go_on(scope, conditions))
            }
        }
    }
}

/// What a message calls a value of this kind.
pub fn noun(kind: FieldKind) -> &'static str {
    match kind {
        FieldKind::Truth => "a condition",
        FieldKind::Number => "a number",
        FieldKind::Name => "a name",
    }
}
