//! What the parser gives. Every `at` is the slice of the text that the thing was read from.

use std::borrow::Cow;

#[derive(Debug)]
pub struct Name<'a> {
    pub at: &'a str,
    pub word: Cow<'a, str>,
    pub quoted: bool,
    pub indices: Vec<IndexRange<'a>>,
}

/// One value, or all from `first` to `last`.
#[derive(Debug)]
pub struct IndexRange<'a> {
    pub first: Expression<'a>,
    pub last: Option<Expression<'a>>,
}

/// A number, a term, a formula or a query: lowering tells which.
#[derive(Debug)]
pub struct Expression<'a> {
    pub at: &'a str,
    pub kind: ExpressionKind<'a>,
}

#[derive(Debug)]
pub enum ExpressionKind<'a> {
    Number(i64),
    Name(Box<Name<'a>>),
    Minus(Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    /// Operators of one level. They are kept in a list, so that a long chain makes no deep tree.
    Chain(Precedence, Box<Expression<'a>>, Vec<ChainLink<'a>>),
    Call(Function, Vec<Comprehension<'a, Expression<'a>>>),
}

pub type ChainLink<'a> = (Operator, Expression<'a>);

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Subset,
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Subset,
    Implies,
    Or,
    And,
    Without,
    Less,
    AtMost,
    Equal,
    NotEqual,
    AtLeast,
    Greater,
    Plus,
    Minus,
    Times,
    /// The space in `2 x`.
    Beside,
    Quotient,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Sum,
    All,
    Any,
    Pre,
    Post,
    PreStar,
    PostStar,
}

/// Something with its comprehension, which may be empty.
#[derive(Debug)]
pub struct Comprehension<'a, T> {
    pub at: &'a str,
    pub item: T,
    pub clauses: Vec<Clause<'a>>,
}

#[derive(Debug)]
pub enum Clause<'a> {
    ForNumbers(Cow<'a, str>, IndexRange<'a>),
    /// With the place of the word `states`.
    ForStates(Cow<'a, str>, &'a str),
    If(Expression<'a>),
}

/// Some agents in one state.
#[derive(Debug)]
pub struct Agents<'a> {
    pub count: Option<Expression<'a>>,
    pub state: Name<'a>,
}

#[derive(Debug)]
pub struct Rule<'a> {
    pub name: Option<Name<'a>>,
    pub left: Vec<Agents<'a>>,
    pub right: Vec<Agents<'a>>,
    pub reversible: bool,
    pub rate: Option<&'a str>,
}

#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    /// If it is not the state of the same name.
    pub state: Option<Name<'a>>,
}

#[derive(Debug)]
pub struct OutputLine<'a> {
    pub value: bool,
    pub states: Vec<Comprehension<'a, Name<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Always,
    Never,
    Reachable,
    EventuallyAlways,
    AlwaysEventually,
}

#[derive(Debug)]
pub struct Assertion<'a> {
    pub name: Option<Name<'a>>,
    pub modality: Modality,
    pub set: Expression<'a>,
}

/// A reaction network's `A @ initial 5`.
#[derive(Debug)]
pub struct Amount<'a> {
    pub species: Name<'a>,
    pub amount: f64,
}

impl Name<'_> {
    /// The word, if nothing marks it as a state or a variable.
    pub fn bare(&self) -> Option<&str> {
        (!self.quoted && self.indices.is_empty()).then_some(&self.word)
    }
}

impl Operator {
    pub fn precedence(self) -> Precedence {
        match self {
            Self::Subset => Precedence::Subset,
            Self::Implies => Precedence::Implies,
            Self::Or => Precedence::Or,
            Self::And | Self::Without => Precedence::And,
            Self::Less | Self::AtMost | Self::Equal => Precedence::Comparison,
            Self::NotEqual | Self::AtLeast | Self::Greater => Precedence::Comparison,
            Self::Plus | Self::Minus => Precedence::Sum,
            Self::Times | Self::Beside | Self::Quotient | Self::Remainder => Precedence::Product,
            Self::Power => Precedence::Power,
        }
    }
}
