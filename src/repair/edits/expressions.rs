//! The edits within an expression: a number off by one, a wrong operator, a wrong name.

use super::{Editor, fields};
use crate::protocol::FieldKind;
use crate::repair::edit::{Action, Kind, Splice};
use crate::syntax::tree::{
    ChainLink, Clause, Expression, ExpressionKind, Function, IndexRange, Members, Name, Operator,
    Precedence,
};

const COMPARISONS: [(Operator, &str); 6] = [
    (Operator::Less, "<"),
    (Operator::AtMost, "<="),
    (Operator::Equal, "=="),
    (Operator::NotEqual, "!="),
    (Operator::AtLeast, ">="),
    (Operator::Greater, ">"),
];

/// What an expression stands for where it is, as far as its place tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Condition,
    /// A whole number or value, to which `+1` can be appended.
    Value,
    /// An operand of a product, where `+1` needs brackets.
    Factor,
    /// An operand of a sum. It is enough to add 1 to the whole sum.
    Summand,
}

/// The expression that a sentence about an edit quotes, and how its operators are spaced.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    pub quoted: &'a str,
    /// Within brackets and ranges people write `n-1`, and elsewhere `n - 1`.
    pub is_tight: bool,
}

impl<'a> Around<'a> {
    pub fn spaced(quoted: &'a str) -> Self {
        Self { quoted, is_tight: false }
    }
}

impl<'a> Editor<'_, 'a> {
    pub fn clauses(&mut self, clauses: &[Clause<'a>], of_rule: bool) {
        let loops = clauses.iter().filter(|clause| matches!(clause, Clause::For(..))).count();
        for clause in clauses {
            match clause {
                Clause::For(_, members) => {
                    self.members(members, of_rule && loops == 1 && members.len() == 1)
                }
                Clause::ForStates(..) => {}
                Clause::If(guard) => {
                    self.expression(guard, Role::Condition, Around::spaced(guard.at))
                }
                Clause::Where(_, value) => {
                    self.expression(value, Role::Value, Around::spaced(value.at))
                }
            }
        }
    }

    fn members(&mut self, members: &Members<'a>, is_only_loop: bool) {
        self.list(&members.iter().map(|member| member.at).collect::<Vec<_>>());
        for member in members {
            let first_new = self.edits.len();
            self.index_range(&member.item, member.at);
            if let Some(last) = member.item.last.as_ref().filter(|_| is_only_loop) {
                self.call_them_bounds(first_new, [member.item.first.at, last.at]);
            }
            self.clauses(&member.clauses, false);
        }
    }

    /// Describes the latest edits, which are within one of two bounds, by the bound that they give.
    fn call_them_bounds(&mut self, first_new: usize, bounds: [&str; 2]) {
        for position in first_new..self.edits.len() {
            let splices = &self.edits[position].splices;
            let new = bounds.map(|bound| self.edited(bound, splices));
            self.edits[position].action = match new {
                [Some(first), _] => Action::StartAt(first),
                [_, Some(last)] => Action::EndAt(last),
                [None, None] => continue,
            };
        }
    }

    /// The edits within the indices of a name.
    pub fn indices(&mut self, name: &Name<'a>) {
        name.indices.iter().for_each(|index| self.index_range(index, name.at));
    }

    fn index_range(&mut self, range: &IndexRange<'a>, quoted: &'a str) {
        for bound in [&range.first].into_iter().chain(&range.last).chain(range.step.as_deref()) {
            self.expression(bound, Role::Value, Around { quoted, is_tight: true });
        }
    }

    pub fn expression(&mut self, expression: &Expression<'a>, role: Role, around: Around<'a>) {
        let at = expression.at;
        if role != Role::Condition && !self.is_no_number(expression) {
            [1, -1].into_iter().for_each(|by| self.add_one(expression, by, role, around));
        }
        match &expression.kind {
            ExpressionKind::Decimal(_) => {}
            ExpressionKind::Number(_) => self.other_names(at, around),
            ExpressionKind::Name(name) if name.indices.is_empty() => {
                self.other_names(name.at, around)
            }
            ExpressionKind::Name(name) => self.indices(name),
            ExpressionKind::Member(agent, field) => {
                self.field(agent.at, field.at, around.quoted);
                match role {
                    Role::Condition => {
                        self.replace(Kind::Operator, at, format!("not {at}"), around.quoted)
                    }
                    Role::Value => self.other_names(at, around),
                    Role::Factor | Role::Summand => {}
                }
            }
            ExpressionKind::Minus(inner) => {
                self.replace(Kind::Operator, at, inner.at, around.quoted);
                self.expression(inner, Role::Factor, around);
            }
            ExpressionKind::Not(inner) => {
                self.replace(Kind::Operator, at, inner.at, around.quoted);
                self.expression(inner, Role::Condition, around);
            }
            ExpressionKind::Chain(precedence, first, links) => {
                self.chain(*precedence, first, links, around)
            }
            ExpressionKind::Call(function, items) => {
                for (own, word, other) in
                    [(Function::Min, "min", "max"), (Function::Max, "max", "min")]
                {
                    if let Some(start) = at.find(word).filter(|_| *function == own) {
                        self.replace(
                            Kind::Operator,
                            &at[start..start + word.len()],
                            other,
                            around.quoted,
                        );
                    }
                }
                for each in items {
                    self.expression(&each.item, Role::Value, around);
                    self.clauses(&each.clauses, false);
                }
            }
            ExpressionKind::Apply(_, arguments) => {
                arguments.iter().for_each(|it| self.expression(it, Role::Value, around))
            }
            ExpressionKind::Conditional(parts) => {
                for (part, role) in parts.iter().zip([Role::Condition, Role::Value, Role::Value]) {
                    self.expression(part, role, around);
                }
            }
            ExpressionKind::Among(value, members) => {
                self.expression(value, Role::Value, around);
                self.members(members, false);
            }
        }
    }

    fn chain(
        &mut self,
        precedence: Precedence,
        first: &Expression<'a>,
        links: &[ChainLink<'a>],
        mut around: Around<'a>,
    ) {
        let operands: Vec<_> = [first].into_iter().chain(links.iter().map(|(_, it)| it)).collect();
        let whole = self.spanning(first.at, operands[links.len()].at);
        let role = match precedence {
            Precedence::Subset | Precedence::Implies | Precedence::Or | Precedence::And => {
                self.list(&operands.iter().map(|operand| operand.at).collect::<Vec<_>>());
                Role::Condition
            }
            Precedence::Comparison => {
                around = Around::spaced(whole);
                Role::Value
            }
            Precedence::Sum => Role::Summand,
            Precedence::Product | Precedence::Power => Role::Factor,
        };
        for (before, (operator, after)) in operands.iter().zip(links) {
            let sign = self.between(before.at, after.at).trim();
            let others: Vec<&str> = match operator {
                Operator::Plus => vec!["-"],
                Operator::Minus => vec!["+"],
                Operator::And => vec![" or "],
                Operator::Or => vec![" and "],
                _ if precedence == Precedence::Comparison => {
                    COMPARISONS.iter().filter(|it| it.0 != *operator).map(|it| it.1).collect()
                }
                _ => Vec::new(),
            };
            // A comment may stand beside the operator, and must not be lost.
            for other in others.into_iter().filter(|_| !sign.contains('\n')) {
                let is_spaced = sign.len() < self.between(before.at, after.at).len();
                self.replace(
                    Kind::Operator,
                    sign,
                    if is_spaced { other.trim() } else { other },
                    around.quoted,
                );
            }
        }
        operands.into_iter().for_each(|operand| self.expression(operand, role, around));
    }

    /// Whether it is a truth value or a name, written out or read from a field. Adding 1 to one of
    /// these may load, but nobody would write it.
    fn is_no_number(&self, expression: &Expression<'a>) -> bool {
        let (ExpressionKind::Name(name) | ExpressionKind::Member(_, name)) = &expression.kind
        else {
            return false;
        };
        let protocol = self.survey.protocol;
        let mut declared = protocol.fields.iter().flat_map(|fields| &fields.declared);
        fields::named_values(protocol).any(|value| value == name.word)
            || declared.any(|field| field.name == name.word && field.kind != FieldKind::Number)
    }

    /// Makes a number larger or smaller by one, in the way that changes its text the least.
    fn add_one(&mut self, expression: &Expression<'a>, by: i64, role: Role, around: Around<'a>) {
        let summand = |number: i64, is_tight| {
            let (gap, sign) = (if is_tight { "" } else { " " }, if number < 0 { '-' } else { '+' });
            if number == 0 { String::new() } else { format!("{gap}{sign}{gap}{}", number.abs()) }
        };
        let at = expression.at;
        let (old, new) = match &expression.kind {
            ExpressionKind::Number(number) if number + by >= 0 || role == Role::Value => {
                (at, (number + by).to_string())
            }
            ExpressionKind::Chain(Precedence::Sum, first, links) => match &links[..] {
                [
                    earlier @ ..,
                    (operator, Expression { at: last, kind: ExpressionKind::Number(number) }),
                ] => {
                    let gap = self.between(earlier.last().map_or(first.at, |link| link.1.at), last);
                    let signed = if *operator == Operator::Minus { -number } else { *number };
                    (self.spanning(gap, last), summand(signed + by, gap.len() == 1))
                }
                [.., (_, last)] => {
                    (last.at, format!("{}{}", last.at, summand(by, around.is_tight)))
                }
                [] => return,
            },
            ExpressionKind::Chain(precedence, ..) if *precedence < Precedence::Sum => return,
            ExpressionKind::Number(_)
            | ExpressionKind::Not(_)
            | ExpressionKind::Conditional(_)
            | ExpressionKind::Among(..) => return,
            _ if role == Role::Value => (at, format!("{at}{}", summand(by, around.is_tight))),
            _ if role == Role::Factor => (at, format!("({at}{})", summand(by, around.is_tight))),
            _ => return,
        };
        self.replace(Kind::OffByOne, old, new, around.quoted);
    }

    /// Puts each other name that is in scope in the place of a name or a number.
    fn other_names(&mut self, at: &'a str, around: Around<'a>) {
        for other in self.in_scope.clone() {
            self.replace(Kind::Name, at, other, around.quoted);
        }
    }

    /// Puts the other agent, or another field, into `agent.field`.
    pub fn field(&mut self, agent: &'a str, field: &'a str, quoted: &'a str) {
        for other in self.agents.clone() {
            self.replace(Kind::Name, agent, other, quoted);
        }
        for other in self.survey.protocol.fields.iter().flat_map(|fields| &fields.declared) {
            self.replace(Kind::Name, field, other.name.as_str(), quoted);
        }
    }

    /// Removes each item of a list in turn, with one separator. The last item cannot go.
    pub fn list(&mut self, items: &[&'a str]) {
        for position in 0..items.len() {
            if let Some(splice) = self.without(items, position) {
                self.push(Kind::Surplus, Action::Remove(items[position].into()), vec![splice]);
            }
        }
    }

    pub fn without(&self, items: &[&'a str], position: usize) -> Option<Splice> {
        let item = items[position];
        let gone = match (items.get(position + 1), position.checked_sub(1)) {
            (Some(next), _) => self.spanning(item, self.between(item, next)),
            (None, Some(previous)) => self.spanning(self.between(items[previous], item), item),
            (None, None) => return None,
        };
        self.splice(gone, "")
    }
}
