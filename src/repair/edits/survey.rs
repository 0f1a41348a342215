//! The statements of a file that may be edited, and the words that an edit may use.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::diagnostic::LineCounter;
use crate::protocol::{Protocol, print};
use crate::syntax::tree::{Clause, Comprehension, Definition, Expression, FieldRule, Name, Rule};
use crate::syntax::{self, Keyword, StatementKind};

/// A file that loads, and its protocol.
pub struct Survey<'a> {
    pub text: &'a str,
    pub protocol: &'a Protocol,
    pub statements: Vec<Statement<'a>>,
    /// The entries of the `states` lines.
    pub declared: Vec<Comprehension<'a, Name<'a>>>,
}

/// A statement that says what the agents do or output. Claims and inputs are never edited.
pub struct Statement<'a> {
    pub text: &'a str,
    pub line: usize,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Rule(Comprehension<'a, Rule<'a>>),
    FieldRule(Comprehension<'a, FieldRule<'a>>),
    /// The states of an `output` statement.
    Output(Vec<Comprehension<'a, Name<'a>>>),
    /// The output as an expression over the fields.
    OutputOfFields(Expression<'a>),
    /// Those definitions of a `let` statement that only rules and outputs use.
    Definitions(Vec<Definition<'a>>),
}

impl<'a> Survey<'a> {
    pub fn new(text: &'a str, protocol: &'a Protocol) -> Self {
        let has_fields = protocol.fields.is_some();
        let all: Vec<_> = if has_fields {
            syntax::statements_over_fields(text).collect()
        } else {
            syntax::statements(text).collect()
        };
        let mut survey = Self { text, protocol, statements: Vec::new(), declared: Vec::new() };
        let (mut lines, mut fixed_words) = (LineCounter::new(text), BTreeSet::new());
        for statement in all {
            let whole = statement.text;
            let body = match syntax::classify(statement) {
                StatementKind::Rule if has_fields => {
                    syntax::whole(whole, syntax::field_rule).ok().map(Body::FieldRule)
                }
                StatementKind::Rule => syntax::whole(whole, syntax::rule).ok().map(Body::Rule),
                StatementKind::Keyword(Keyword::Output, body) if has_fields => {
                    syntax::whole(body, syntax::formula).ok().map(Body::OutputOfFields)
                }
                StatementKind::Keyword(Keyword::Output, body) => {
                    syntax::whole(body, syntax::outputs).ok().map(|line| Body::Output(line.states))
                }
                StatementKind::Keyword(Keyword::Let, body) => {
                    syntax::whole(body, syntax::definitions).ok().map(Body::Definitions)
                }
                other => {
                    if let StatementKind::Keyword(Keyword::States, body) = other {
                        survey
                            .declared
                            .extend(syntax::whole(body, syntax::states).into_iter().flatten());
                    }
                    fixed_words.extend(words(whole));
                    None
                }
            };
            let line = lines.line_of(whole).unwrap_or_default();
            survey.statements.extend(body.map(|body| Statement { text: whole, line, body }));
        }
        survey.drop_definitions_used_by(fixed_words);
        survey
    }

    /// Drops the definitions that these words name, and those which they in turn use.
    fn drop_definitions_used_by(&mut self, mut fixed_words: BTreeSet<&'a str>) {
        let mut known = 0;
        while known < fixed_words.len() {
            known = fixed_words.len();
            for statement in &mut self.statements {
                if let Body::Definitions(all) = &mut statement.body {
                    let used: Vec<_> =
                        all.extract_if(.., |it| fixed_words.contains(it.name.at)).collect();
                    fixed_words.extend(used.iter().flat_map(|definition| words(definition.at)));
                }
            }
        }
    }

    /// The bytes of the file that a slice of it takes up.
    pub fn range(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    pub fn parameters(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.protocol.parameters.iter().map(|(name, _)| name.as_str())
    }

    /// The ways in which the rules write a state, each with the loop variables that it needs.
    pub fn spellings(&self) -> BTreeSet<(&'a str, Vec<&str>)> {
        let mut spellings = BTreeSet::new();
        for statement in &self.statements {
            let Body::Rule(rule) = &statement.body else { continue };
            let variables = variables(&rule.clauses);
            for agents in rule.item.left.iter().chain(&rule.item.right) {
                let needed = variables
                    .iter()
                    .copied()
                    .filter(|variable| words(agents.state.at).any(|word| word == *variable));
                spellings.insert((agents.state.at, needed.collect()));
            }
        }
        spellings
    }

    /// A state's name as a file can write it, with numbers for its indices.
    pub fn literal(&self, state: &str) -> String {
        print::name(state).into()
    }

    /// The same with each index that is at or next to a parameter's value written in its terms, so
    /// that it may also suit other values.
    pub fn parametric(&self, state: &str) -> String {
        let literal = self.literal(state);
        let Some((word, indices)) = literal.strip_suffix(']').and_then(|it| it.split_once('['))
        else {
            return literal;
        };
        let in_terms = |index: &str| {
            let number: i64 = index.trim().parse().ok()?;
            let offsets = [(0, ""), (-1, "-1"), (1, "+1")]
                .into_iter()
                .filter(|&(by, _)| by == 0 || number > 1);
            offsets.into_iter().find_map(|(by, suffix)| {
                let (name, _) =
                    self.protocol.parameters.iter().find(|(_, value)| value + by == number)?;
                Some(format!("{name}{suffix}"))
            })
        };
        let indices: Vec<_> =
            indices.split(',').map(|it| in_terms(it).unwrap_or_else(|| it.into())).collect();
        format!("{word}[{}]", indices.join(","))
    }
}

/// The names that some clauses give values to.
pub fn variables<'c>(clauses: &'c [Clause<'_>]) -> Vec<&'c str> {
    clauses.iter().filter_map(Clause::variable).collect()
}

/// Every run of letters, digits and underscores.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty())
}
