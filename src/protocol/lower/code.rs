//! Expressions over fields with every name resolved, and their evaluation.
//!
//! They are evaluated on spans. For one pair of states that gives the exact value, and for whole
//! groups of states it can show that a guard holds for none of them.

use super::span::{Fault, Span};
use crate::machine::{self, OutOfMemory};
use crate::protocol::{FieldKind, Relation};
use crate::syntax::tree::Operator;

/// One of the two agents of a rule. A formula or an output speaks of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Agent {
    First,
    Second,
}

/// A position in [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

/// The outermost construct of an expression.
#[derive(Debug)]
pub enum Operation {
    Constant(i64),
    Field(Agent, usize),
    Not(NodeId),
    /// `and`, which stops at the first part that is false.
    All(Vec<NodeId>),
    /// `or`, which stops at the first part that is true.
    Any(Vec<NodeId>),
    Compare(NodeId, Relation, NodeId),
    /// Operators that are applied from left to right.
    Arithmetic(NodeId, Vec<(Operator, NodeId)>),
    /// The parts of `if c then a else b`.
    Choice([NodeId; 3]),
    Min(NodeId, Vec<NodeId>),
    Max(NodeId, Vec<NodeId>),
    Abs(NodeId),
    Log2(NodeId),
}

/// An expression. Its parts may be shared, as the value of a `where` is by all its uses.
#[derive(Debug)]
pub struct Node<'a> {
    pub operation: Operation,
    pub kind: FieldKind,
    pub at: &'a str,
    pub height: usize,
    /// For each agent, a bit for each field that the value depends on.
    reads: [u64; 2],
}

/// An expression without a value, and why it has none.
pub type Failure = (NodeId, Fault);

/// All expressions over fields of one text, and the agents that they are evaluated on.
#[derive(Default)]
pub struct Code<'a> {
    nodes: Vec<Node<'a>>,
    evaluation: Evaluation,
}

#[derive(Default)]
struct Evaluation {
    /// For each agent, a span for each field.
    agents: [Vec<Span>; 2],
    /// Counts the changes of `agents`.
    round: u64,
    /// For each node, its value and the round in which it had it.
    memo: Vec<(Span, Option<u64>)>,
    operations: u64,
}

impl Agent {
    pub fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }
}

impl Operation {
    fn parts(&self) -> Vec<NodeId> {
        match self {
            Self::Constant(_) | Self::Field(..) => Vec::new(),
            Self::Not(only) | Self::Abs(only) | Self::Log2(only) => vec![*only],
            Self::All(parts) | Self::Any(parts) => parts.clone(),
            Self::Compare(left, _, right) => vec![*left, *right],
            Self::Arithmetic(first, links) => {
                links.iter().map(|&(_, part)| part).chain([*first]).collect()
            }
            Self::Choice(parts) => parts.to_vec(),
            Self::Min(first, others) | Self::Max(first, others) => {
                [&[*first], &others[..]].concat()
            }
        }
    }
}

impl Node<'_> {
    pub fn reads(&self, agent: Agent, field: usize) -> bool {
        self.reads[agent as usize] >> field & 1 == 1
    }

    pub fn is_of_constants(&self) -> bool {
        self.reads == [0; 2]
    }

    pub fn constant(&self) -> Option<i64> {
        if let Operation::Constant(value) = self.operation { Some(value) } else { None }
    }
}

impl<'a> Code<'a> {
    pub fn node(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id.0]
    }

    /// Checks that there is memory for one more expression, with its remembered value.
    pub fn ensure_room(&self) -> Result<(), OutOfMemory> {
        let bytes = size_of::<Node<'_>>() + size_of::<(Span, Option<u64>)>();
        machine::ensure_room_to_push(self.nodes.len(), bytes)
    }

    /// Adds an expression. One of constants alone is replaced by its value, if it has one.
    pub fn add(&mut self, operation: Operation, kind: FieldKind, at: &'a str) -> NodeId {
        let (mut height, mut reads) = (1, [0; 2]);
        if let Operation::Field(agent, field) = operation {
            reads[agent as usize] = 1 << field;
        }
        for part in operation.parts().into_iter().map(|part| self.node(part)) {
            height = height.max(part.height + 1);
            reads = [reads[0] | part.reads[0], reads[1] | part.reads[1]];
        }
        let id = NodeId(self.nodes.len());
        self.nodes.push(Node { operation, kind, at, height, reads });
        self.evaluation.memo.push((Span::default(), None));
        if let Some(Ok(value)) = (reads == [0; 2]).then(|| self.value(id)) {
            self.nodes[id.0] =
                Node { operation: Operation::Constant(value), kind, at, height: 1, reads };
        }
        id
    }

    /// Gives an agent these spans for its fields.
    pub fn assume(&mut self, agent: Agent, fields: impl IntoIterator<Item = Span>) {
        let spans = &mut self.evaluation.agents[agent as usize];
        spans.clear();
        spans.extend(fields);
        self.evaluation.round += 1;
        self.evaluation.operations += 1;
    }

    /// Puts an agent in the state with these values.
    pub fn place(&mut self, agent: Agent, values: &[i64]) {
        self.assume(agent, values.iter().copied().map(Span::exactly));
    }

    pub fn span(&mut self, id: NodeId) -> Result<Span, Failure> {
        self.evaluation.span(&self.nodes, id)
    }

    /// The value of an expression whose agents have been [placed](Self::place).
    pub fn value(&mut self, id: NodeId) -> Result<i64, Failure> {
        self.span(id).map(|span| span.low)
    }

    /// Returns the number of operations since the last call.
    pub fn take_operations(&mut self) -> u64 {
        std::mem::take(&mut self.evaluation.operations)
    }
}

impl Evaluation {
    fn span(&mut self, nodes: &[Node<'_>], id: NodeId) -> Result<Span, Failure> {
        self.operations += 1;
        if let (span, Some(round)) = self.memo[id.0]
            && round == self.round
        {
            return Ok(span);
        }
        let failure = |fault| (id, fault);
        let span = match &nodes[id.0].operation {
            Operation::Constant(value) => Span::exactly(*value),
            Operation::Field(agent, field) => self.agents[*agent as usize][*field],
            Operation::Not(inner) => self.span(nodes, *inner)?.negated(),
            Operation::All(parts) => {
                self.fold(nodes, parts, Span::TRUE, Span::min, Some(Span::FALSE))?
            }
            Operation::Any(parts) => {
                self.fold(nodes, parts, Span::FALSE, Span::max, Some(Span::TRUE))?
            }
            Operation::Compare(left, relation, right) => {
                self.span(nodes, *left)?.compared(*relation, self.span(nodes, *right)?)
            }
            Operation::Arithmetic(first, links) => {
                let mut total = self.span(nodes, *first)?;
                for &(operator, operand) in links {
                    total = total.apply(operator, self.span(nodes, operand)?).map_err(failure)?;
                }
                total
            }
            Operation::Choice([test, then, otherwise]) => match self.span(nodes, *test)? {
                Span::TRUE => self.span(nodes, *then)?,
                Span::FALSE => self.span(nodes, *otherwise)?,
                _ => self.span(nodes, *then)?.hull(self.span(nodes, *otherwise)?),
            },
            Operation::Min(first, others) => {
                let first = self.span(nodes, *first)?;
                self.fold(nodes, others, first, Span::min, None)?
            }
            Operation::Max(first, others) => {
                let first = self.span(nodes, *first)?;
                self.fold(nodes, others, first, Span::max, None)?
            }
            Operation::Abs(inner) => self.span(nodes, *inner)?.abs().map_err(failure)?,
            Operation::Log2(inner) => self.span(nodes, *inner)?.log2().map_err(failure)?,
        };
        self.memo[id.0] = (span, Some(self.round));
        Ok(span)
    }

    /// Combines the parts with `total`, from the left, until the result is `decisive`.
    fn fold(
        &mut self,
        nodes: &[Node<'_>],
        parts: &[NodeId],
        mut total: Span,
        combine: impl Fn(Span, Span) -> Span,
        decisive: Option<Span>,
    ) -> Result<Span, Failure> {
        for &part in parts {
            total = combine(total, self.span(nodes, part)?);
            if Some(total) == decisive {
                break;
            }
        }
        Ok(total)
    }
}
