//! Finds the states that a rule may apply to together with a given one, without trying them all.
//!
//! The states are sorted by the fields that the rule reads. A stretch of that list has a span for
//! each field, and is passed over if the rule applies to nothing within these spans. Otherwise it is
//! halved. So a guard such as `u.level == v.level` costs a binary search.

use crate::protocol::lower::code::{Agent, Code, NodeId};
use crate::protocol::lower::span::Span;
use crate::protocol::{Domain, Field};

/// A stretch of so few states is not worth halving.
const FEW_STATES: usize = 4;

/// The positions of states in a list of their values, sorted by some fields.
pub struct Partners {
    /// The fields that the states are sorted by, the most significant first.
    order: Vec<usize>,
    sorted: Vec<usize>,
    /// For each field, all that it can hold.
    whole: Vec<Span>,
}

/// The fields of an agent that decide whether a rule applies: those that its guard reads come
/// first, and among them those with fewer values.
pub fn order(
    code: &Code<'_>,
    [guard, applies]: [NodeId; 2],
    agent: Agent,
    fields: &[Field],
) -> Vec<usize> {
    let mut read: Vec<_> =
        (0..fields.len()).filter(|&it| code.node(applies).reads(agent, it)).collect();
    read.sort_by_key(|&field| (!code.node(guard).reads(agent, field), fields[field].domain.size()));
    read
}

impl Partners {
    pub fn new(order: Vec<usize>, fields: &[Field]) -> Self {
        let whole = fields.iter().map(|field| match &field.domain {
            Domain::Range { low, high, .. } => Span { low: *low, high: *high },
            Domain::Listed(values) => {
                values.iter().copied().map(Span::exactly).reduce(Span::hull).unwrap_or_default()
            }
        });
        Self { order, sorted: Vec::new(), whole: whole.collect() }
    }

    pub fn insert(&mut self, state: usize, states: &[Vec<i64>]) {
        let key = |state: usize| self.order.iter().map(move |&field| states[state][field]);
        let position = self.sorted.partition_point(|&other| key(other).le(key(state)));
        self.sorted.insert(position, state);
    }

    /// Returns the states for `agent` in which `applies` may hold. The other agent has been placed.
    pub fn candidates(
        &self,
        code: &mut Code<'_>,
        applies: NodeId,
        agent: Agent,
        states: &[Vec<i64>],
    ) -> Vec<usize> {
        let (mut found, mut stretches) = (Vec::new(), vec![&self.sorted[..]]);
        let mut spans = self.whole.clone();
        while let Some(stretch) = stretches.pop() {
            if stretch.len() <= FEW_STATES {
                found.extend(stretch);
                continue;
            }
            // The ends agree on some first fields, and bound the next. Of later ones they tell nothing.
            let (first, last) = (&states[stretch[0]], &states[stretch[stretch.len() - 1]]);
            let mut agree = true;
            for &field in &self.order {
                spans[field] = if agree {
                    Span { low: first[field], high: last[field] }
                } else {
                    self.whole[field]
                };
                agree &= first[field] == last[field];
            }
            code.assume(agent, spans.iter().copied());
            match code.span(applies) {
                Ok(Span::FALSE) => {}
                Ok(Span::TRUE) => found.extend(stretch),
                _ => {
                    let (lower, upper) = stretch.split_at(stretch.len() / 2);
                    stretches.extend([upper, lower]);
                }
            }
        }
        found
    }
}
