//! Compiles the operators and built-in functions of an expression over fields.

use super::compile::noun;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::code::{NodeId, Operation};
use crate::protocol::lower::expressions::formula::{relation, signed_parts};
use crate::protocol::lower::expressions::lookalikes::refuse_lookalikes;
use crate::protocol::lower::scope::Scope;
use crate::protocol::{Domain, FieldKind, Relation};
use crate::syntax::tree::{
    ChainLink, Comprehension, Expression, Function, Members, Operator, Precedence, operands,
};

impl<'a> Scope<'a> {
    /// Compiles `and`, `or` or `implies`, up to a part that is constant and decides it.
    #[inline(never)]
    pub fn compile_connective(
        &mut self,
        precedence: Precedence,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<NodeId> {
        let is_and = precedence == Precedence::And;
        let mut parts = Vec::new();
        for (is_negated, part) in signed_parts(precedence, first, links) {
            let mut node = self.test(part)?;
            if is_negated {
                node = self.node(Operation::Not(node), FieldKind::Truth, part.at)?;
            }
            parts.push(node);
            if self.code.node(node).constant() == Some(i64::from(!is_and)) {
                break;
            }
        }
        let operation = if is_and { Operation::All(parts) } else { Operation::Any(parts) };
        self.node(operation, FieldKind::Truth, at)
    }

    #[inline(never)]
    pub fn compile_comparisons(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<NodeId> {
        self.draft.check(refuse_lookalikes(links, at))?;
        let mut left = self.compile(first)?;
        let mut parts = Vec::new();
        for (operator, operand) in links {
            let right = self.compile(operand)?;
            parts.push(self.comparison(left, relation(*operator), right, at)?);
            left = right;
        }
        match parts[..] {
            [only] => Some(only),
            _ => self.node(Operation::All(parts), FieldKind::Truth, at),
        }
    }

    #[inline(never)]
    pub fn compile_among(
        &mut self,
        value: &Expression<'a>,
        members: &Members<'a>,
        at: &'a str,
    ) -> Option<NodeId> {
        let value = self.compile(value)?;
        let mut parts = Vec::new();
        self.each(members, |scope, member| {
            let part = if member.last.is_none() {
                let member = scope.compile(&member.first)?;
                scope.comparison(value, Relation::Equal, member, at)?
            } else {
                let range = scope.range(member)?;
                let mut number = |value| scope.constant(FieldKind::Number, value, at);
                let [first, last, step, zero] =
                    [number(range.first)?, number(range.last)?, number(range.step)?, number(0)?];
                let (low, high) = if range.step > 0 { (first, last) } else { (last, first) };
                let off_step = vec![(Operator::Minus, first), (Operator::Remainder, step)];
                let off_step = Operation::Arithmetic(value, off_step);
                let off_step = scope.node(off_step, FieldKind::Number, at)?;
                let tests = vec![
                    scope.comparison(low, Relation::AtMost, value, at)?,
                    scope.comparison(value, Relation::AtMost, high, at)?,
                    scope.comparison(off_step, Relation::Equal, zero, at)?,
                ];
                scope.node(Operation::All(tests), FieldKind::Truth, at)?
            };
            parts.push(part);
            Some(())
        })?;
        self.node(Operation::Any(parts), FieldKind::Truth, at)
    }

    /// Compares two values. Names compare only with names, in the order of the `agent` line.
    #[inline(never)]
    pub fn comparison(
        &mut self,
        left: NodeId,
        relation: Relation,
        right: NodeId,
        at: &'a str,
    ) -> Option<NodeId> {
        match [left, right].map(|side| self.code.node(side).kind) {
            [FieldKind::Name, FieldKind::Name] => {
                self.refuse_foreign_name(left, right)?;
                self.refuse_foreign_name(right, left)?;
                if !matches!(relation, Relation::Equal | Relation::NotEqual) {
                    self.refuse_unordered_names(at)?;
                }
            }
            [one, other] if [one, other].contains(&FieldKind::Name) => {
                let message = format!("this compares {} with {}", noun(one), noun(other));
                return self.fail(Problem::error(at, message));
            }
            _ => {}
        }
        self.node(Operation::Compare(left, relation, right), FieldKind::Truth, at)
    }

    /// Refuses a comparison of a field with a name that is written out, and that it never holds.
    fn refuse_foreign_name(&mut self, field: NodeId, name: NodeId) -> Option<()> {
        let (fields, name) = (self.fields(), self.code.node(name));
        if let (&Operation::Field(_, field), Some(value)) =
            (&self.code.node(field).operation, name.constant())
            && let field = &fields.declared[field]
            && !field.domain.contains(value)
            && fields.spell(FieldKind::Name, value) == name.at
        {
            let message = format!("{} is never {}", quote(&field.name), quote(name.at));
            let help = format!("its values are {}", quote(&fields.domain_text(field)));
            return self.fail(Problem::error(name.at, message).help(help));
        }
        Some(())
    }

    fn refuse_unordered_names(&mut self, at: &'a str) -> Option<()> {
        let mut domains = self.fields().declared.iter().map(|field| &field.domain);
        if domains.any(|domain| matches!(domain, Domain::Listed(values) if !values.is_sorted())) {
            let message = "names have no order, since two fields list them differently";
            return self.fail(Problem::error(at, message));
        }
        Some(())
    }

    #[inline(never)]
    pub fn compile_arithmetic(
        &mut self,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<NodeId> {
        let first = self.number(first)?;
        let links = self
            .all(links, |scope, (operator, operand)| Some((*operator, scope.number(operand)?)))?;
        self.node(Operation::Arithmetic(first, links), FieldKind::Number, at)
    }

    /// Compiles `a ^ b ^ c`, which groups to the right.
    #[inline(never)]
    pub fn compile_power(
        &mut self,
        base: &Expression<'a>,
        links: &[ChainLink<'a>],
        at: &'a str,
    ) -> Option<NodeId> {
        let mut from_right = operands(base, links).rev();
        let last = self.number(from_right.next()?)?;
        from_right.try_fold(last, |exponent, base| {
            let power =
                Operation::Arithmetic(self.number(base)?, vec![(Operator::Power, exponent)]);
            self.node(power, FieldKind::Number, at)
        })
    }

    #[inline(never)]
    pub fn compile_call(
        &mut self,
        function: Function,
        items: &[Comprehension<'a, Expression<'a>>],
        at: &'a str,
    ) -> Option<NodeId> {
        let (operation, kind) = match function {
            Function::Abs | Function::Log2 => {
                let argument = self.only_argument(items, at)?;
                let operation =
                    if function == Function::Abs { Operation::Abs } else { Operation::Log2 };
                (operation(self.number(argument)?), FieldKind::Number)
            }
            Function::All => {
                (Operation::All(self.items(items, FieldKind::Truth, Some(1))?), FieldKind::Truth)
            }
            Function::Any => {
                (Operation::Any(self.items(items, FieldKind::Truth, Some(0))?), FieldKind::Truth)
            }
            Function::Sum => return self.compile_sum(items, FieldKind::Number, at),
            Function::Min | Function::Max => {
                let values = self.items(items, FieldKind::Number, None)?;
                let Some((&first, others)) = values.split_first() else {
                    return self.fail(Problem::error(at, "there is no value to choose from"));
                };
                let operation =
                    if function == Function::Min { Operation::Min } else { Operation::Max };
                (operation(first, others.to_vec()), FieldKind::Number)
            }
            _ => {
                let message = "this speaks of a whole population, and not of an agent's fields";
                return self.fail(Problem::error(at, message));
            }
        };
        self.node(operation, kind, at)
    }

    /// Compiles the sum of items of one kind.
    pub fn compile_sum(
        &mut self,
        items: &[Comprehension<'a, Expression<'a>>],
        kind: FieldKind,
        at: &'a str,
    ) -> Option<NodeId> {
        let links = self.items(items, kind, Some(0))?.into_iter().map(|it| (Operator::Plus, it));
        let zero = self.constant(FieldKind::Number, 0, at)?;
        self.node(Operation::Arithmetic(zero, links.collect()), FieldKind::Number, at)
    }

    /// Compiles the arguments of a function. One whose `if` depends on fields has the value
    /// `neutral` where that fails.
    fn items(
        &mut self,
        items: &[Comprehension<'a, Expression<'a>>],
        kind: FieldKind,
        neutral: Option<i64>,
    ) -> Option<Vec<NodeId>> {
        let mut nodes = Vec::new();
        for Comprehension { at, item, clauses } in items {
            self.iterate_over_fields(clauses, at, &[], &mut |scope, conditions| {
                let node = scope.compile(item)?;
                let mut node = scope.of_kind(node, kind, item.at)?;
                if !conditions.is_empty() {
                    let Some(neutral) = neutral else {
                        let help = "write `if c then a else b`";
                        let message = "in `min` and `max`, an `if` clause cannot depend on fields";
                        return scope.fail(Problem::error(at, message).help(help));
                    };
                    let test =
                        scope.node(Operation::All(conditions.into()), FieldKind::Truth, at)?;
                    let otherwise = scope.constant(kind, neutral, at)?;
                    node = scope.node(Operation::Choice([test, node, otherwise]), kind, at)?;
                }
                nodes.push(node);
                Some(())
            })?;
        }
        Some(nodes)
    }
}
