//! The syntax tree. Every `at` is the slice of the source that a node was read from, so that an
//! error can point at it.

use std::borrow::Cow;

/// A name as it was written, such as `a`, `"two words"`, `q[i+1, 0..n]` or `{leader: true}`.
#[derive(Debug)]
pub struct Name<'a> {
    pub at: &'a str,
    pub word: Cow<'a, str>,
    pub quoted: bool,
    pub indices: Vec<IndexRange<'a>>,
    /// The fields of a state in braces, which has no word and no indices.
    pub fields: Option<Vec<FieldValue<'a>>>,
}

/// One entry of a state in braces: `level: 3`, or `leader` alone for `leader: true`.
#[derive(Debug)]
pub struct FieldValue<'a> {
    pub field: Word<'a>,
    pub value: Option<Expression<'a>>,
}

/// An identifier with its place.
#[derive(Debug)]
pub struct Word<'a> {
    pub at: &'a str,
    pub text: Cow<'a, str>,
}

/// An index or a loop's range: the one value `first`, or all values from `first` to `last`.
#[derive(Debug)]
pub struct IndexRange<'a> {
    pub first: Expression<'a>,
    pub last: Option<Expression<'a>>,
    /// What follows `by`.
    pub step: Option<Box<Expression<'a>>>,
}

/// The members of a set such as `{idle, busy}` or `{0, 2..n}`. A range needs no braces.
pub type Members<'a> = Vec<Comprehension<'a, IndexRange<'a>>>;

/// A constant, a term, a formula or a query. They share one grammar, and lowering tells them apart.
#[derive(Debug)]
pub struct Expression<'a> {
    pub at: &'a str,
    pub kind: ExpressionKind<'a>,
}

/// The outermost construct of an [`Expression`].
#[derive(Debug)]
pub enum ExpressionKind<'a> {
    Number(i64),
    /// The text of a number in a probability or a rate, such as `0.25`, `1e-3` or `25%`.
    Decimal(&'a str),
    Name(Box<Name<'a>>),
    Minus(Box<Expression<'a>>),
    Not(Box<Expression<'a>>),
    /// Operands joined by operators of one precedence, as in `a + b - c`. They are kept in a list,
    /// so that a long chain makes no deep tree.
    Chain(Precedence, Box<Expression<'a>>, Vec<ChainLink<'a>>),
    Call(Function, Vec<Comprehension<'a, Expression<'a>>>),
    /// A word that is no built-in function, with its arguments: `clamp(u + v)`.
    Apply(Box<Name<'a>>, Vec<Expression<'a>>),
    /// A name after its owner and a dot: `u.leader`.
    Member(Box<Word<'a>>, Box<Name<'a>>),
    /// The three parts of `if c then a else b`.
    Conditional(Box<[Expression<'a>; 3]>),
    /// `x in {1, 3}`
    Among(Box<Expression<'a>>, Members<'a>),
}

/// An operator of a chain, with the operand to its right.
pub type ChainLink<'a> = (Operator, Expression<'a>);

/// The operands of a chain, from left to right.
pub fn operands<'e, 'a>(
    first: &'e Expression<'a>,
    links: &'e [ChainLink<'a>],
) -> impl DoubleEndedIterator<Item = &'e Expression<'a>> {
    std::iter::once(first).chain(links.iter().map(|(_, operand)| operand))
}

/// How tightly an operator binds, from the loosest to the tightest.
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
    /// Set difference: `a \ b` is `a and not b`.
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
    /// Multiplication written as a space, as in `2 x`. It is kept apart from `Times` because it may
    /// be a forgotten `and`.
    Beside,
    Quotient,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Abs,
    Log2,
    Count,
    Sum,
    All,
    Any,
    Pre,
    Post,
    PreStar,
    PostStar,
}

/// An item with the clauses that follow it. With no clauses it stands for the item once.
#[derive(Debug)]
pub struct Comprehension<'a, T> {
    pub at: &'a str,
    pub item: T,
    pub clauses: Vec<Clause<'a>>,
}

/// One `for`, `if` or `where` of a comprehension.
#[derive(Debug)]
pub enum Clause<'a> {
    For(Cow<'a, str>, Members<'a>),
    /// `for s in states`: the variable, and the word `states` for errors to point at.
    ForStates(Cow<'a, str>, &'a str),
    If(Expression<'a>),
    Where(Word<'a>, Expression<'a>),
}

/// One entry of a `let` statement, such as `clamp(v) = min(s, v)`.
#[derive(Debug)]
pub struct Definition<'a> {
    pub at: &'a str,
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub body: Expression<'a>,
}

/// A number of agents in one state, such as `2 a`. Without a count it is one agent.
#[derive(Debug)]
pub struct Agents<'a> {
    pub count: Option<Expression<'a>>,
    pub state: Name<'a>,
}

/// A rule as it was written. `b sees a -> c` is already turned into its two sides.
#[derive(Debug)]
pub struct Rule<'a> {
    pub name: Option<Name<'a>>,
    pub left: Vec<Agents<'a>>,
    pub right: Vec<Agents<'a>>,
    pub reversible: bool,
    /// How the left and the right side are punctuated.
    pub punctuation: [Punctuation; 2],
    /// Whether it is written with `sees`.
    pub is_observation: bool,
    pub odds: Odds<'a>,
}

/// What a rule says about how likely it is.
#[derive(Debug, Default)]
pub struct Odds<'a> {
    pub probability: Option<Expression<'a>>,
    pub rates: Vec<Rates<'a>>,
}

/// `[k = 3]` or `[kf = 2, kr = 0.5]`
#[derive(Debug)]
pub struct Rates<'a> {
    pub at: &'a str,
    pub each: Vec<Rate<'a>>,
}

#[derive(Debug)]
pub struct Rate<'a> {
    pub name: Option<Word<'a>>,
    pub value: Expression<'a>,
}

/// What follows `scheduler`.
#[derive(Clone, Copy, Debug)]
pub enum SchedulerKind {
    Symmetric,
    Ordered,
}

/// One entry of an `agent` statement, such as `leader, done: bool`.
#[derive(Debug)]
pub struct FieldsOfType<'a> {
    pub names: Vec<Word<'a>>,
    /// The place of the type.
    pub at: &'a str,
    pub holds: FieldType<'a>,
}

/// The values that a field is declared to hold.
#[derive(Debug)]
pub enum FieldType<'a> {
    Truth,
    Members(Members<'a>),
}

/// A rule over fields, such as `u sees v if v.on -> u.on = true`.
#[derive(Debug)]
pub struct FieldRule<'a> {
    pub name: Option<Name<'a>>,
    pub agent: Word<'a>,
    pub partner: Option<Partner<'a>>,
    pub guard: Option<Expression<'a>>,
    pub assignments: Vec<Assignment<'a>>,
    pub odds: Odds<'a>,
}

/// The second agent of a rule over fields.
#[derive(Debug)]
pub struct Partner<'a> {
    pub name: Word<'a>,
    /// True after `meets`, and false after `sees`.
    pub may_change: bool,
}

/// `u.level = value`, where `at` is `u.level`.
#[derive(Debug)]
pub struct Assignment<'a> {
    pub at: &'a str,
    pub agent: Word<'a>,
    pub field: Word<'a>,
    /// The operator of `+=` or `-=`.
    pub change: Option<Operator>,
    pub value: Expression<'a>,
}

/// What stands between and around the states of a side. It has no meaning, but it can show that the
/// rule is in another tool's notation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Punctuation {
    pub commas: usize,
    pub pluses: usize,
    pub has_comma_after_first: bool,
    pub has_comma_before_last: bool,
    pub has_brackets: bool,
}

/// One entry of an `input` statement, such as `x = a`.
#[derive(Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    /// The state that its agents start in, or `None` for the state of the same name.
    pub state: Option<Name<'a>>,
}

/// An `output` statement: a value, and the states that have it.
#[derive(Debug)]
pub struct OutputLine<'a> {
    pub value: Expression<'a>,
    pub states: Vec<Comprehension<'a, Name<'a>>>,
}

/// One entry of a `computes` statement: `yes if x > y`, or without a condition `tie otherwise`.
#[derive(Debug)]
pub struct Case<'a> {
    pub at: &'a str,
    pub output: Expression<'a>,
    pub condition: Option<Expression<'a>>,
}

/// The temporal operator of an assertion as it was written. Lowering turns `never` into `always
/// not`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    Always,
    Never,
    Reachable,
    EventuallyAlways,
    AlwaysEventually,
    Eventually,
    LeadsTo,
    Until,
}

#[derive(Debug)]
pub struct Assertion<'a> {
    pub name: Option<Name<'a>>,
    /// All that follows the name.
    pub at: &'a str,
    pub modality: Modality,
    /// The formula in front of `leads to` or `until`.
    pub condition: Option<Expression<'a>>,
    pub set: Expression<'a>,
}

/// A reaction network's `A @ initial 5`.
#[derive(Debug)]
pub struct Amount<'a> {
    pub species: Name<'a>,
    pub amount: f64,
}

impl Name<'_> {
    /// Returns the word if it has neither quotes nor indices. Only such a name can be a parameter,
    /// a loop's variable or a named set.
    pub fn bare(&self) -> Option<&str> {
        (!self.quoted && self.indices.is_empty()).then_some(&self.word)
    }
}

impl<'a> Expression<'a> {
    /// The expressions directly inside this one, with those in its indices and clauses.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ExpressionKind::Number(_) | ExpressionKind::Decimal(_) => Vec::new(),
            ExpressionKind::Name(name) | ExpressionKind::Member(_, name) => {
                let values = name.fields.iter().flatten().filter_map(|it| it.value.as_ref());
                name.indices.iter().flat_map(IndexRange::parts).chain(values).collect()
            }
            ExpressionKind::Minus(inner) | ExpressionKind::Not(inner) => vec![inner],
            ExpressionKind::Chain(_, first, links) => operands(first, links).collect(),
            ExpressionKind::Call(_, items) => {
                let clauses = items.iter().flat_map(|each| &each.clauses).flat_map(Clause::parts);
                items.iter().map(|each| &each.item).chain(clauses).collect()
            }
            ExpressionKind::Apply(_, arguments) => arguments.iter().collect(),
            ExpressionKind::Conditional(parts) => parts.iter().collect(),
            ExpressionKind::Among(value, members) => {
                [&**value].into_iter().chain(parts_of_members(members)).collect()
            }
        }
    }

    /// The number of expressions on the longest way down from this one.
    pub fn height(&self) -> usize {
        1 + self.parts().into_iter().map(Self::height).max().unwrap_or(0)
    }
}

impl<'a> IndexRange<'a> {
    fn parts(&self) -> impl Iterator<Item = &Expression<'a>> {
        [&self.first].into_iter().chain(&self.last).chain(self.step.as_deref())
    }
}

impl<'a> Clause<'a> {
    /// The name that the clause gives a value.
    pub fn variable(&self) -> Option<&str> {
        match self {
            Self::For(variable, _) | Self::ForStates(variable, _) => Some(variable),
            Self::Where(variable, _) => Some(&variable.text),
            Self::If(_) => None,
        }
    }

    fn parts(&self) -> Vec<&Expression<'a>> {
        match self {
            Self::For(_, members) => parts_of_members(members),
            Self::ForStates(..) => Vec::new(),
            Self::If(part) | Self::Where(_, part) => vec![part],
        }
    }
}

fn parts_of_members<'e, 'a>(members: &'e Members<'a>) -> Vec<&'e Expression<'a>> {
    let clauses = members.iter().flat_map(|each| &each.clauses).flat_map(Clause::parts);
    members.iter().flat_map(|each| each.item.parts()).chain(clauses).collect()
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
