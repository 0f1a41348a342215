//! The keywords, and telling which kind a statement is before it is parsed.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::terminated;

use super::assertion::modality;
use super::comprehension::defines;
use super::split::{Statement, statements};
use super::token::{identifier, one_of, spaced, symbol, unexpected, word};
use crate::diagnostic::{Problem, closest, quote};

/// The word that starts a statement which is not a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Protocol,
    Param,
    Let,
    Agent,
    States,
    Input,
    Leaders,
    Start,
    Assume,
    Output,
    Predicate,
    Computes,
    Scheduler,
    Reactions,
    Assert,
}

/// The spellings of each keyword. The first is the one to suggest after a typo.
const KEYWORDS: &[(Keyword, &[&str])] = &[
    (Keyword::Protocol, &["protocol", "title"]),
    (Keyword::Param, &["param", "params", "parameter", "parameters"]),
    (Keyword::Let, &["let"]),
    (Keyword::Agent, &["agent", "agents"]),
    (Keyword::States, &["states", "state"]),
    (Keyword::Input, &["input", "inputs"]),
    (Keyword::Leaders, &["leaders", "leader"]),
    (Keyword::Start, &["start"]),
    (Keyword::Assume, &["assume"]),
    (Keyword::Output, &["output", "outputs"]),
    (Keyword::Predicate, &["predicate"]),
    (Keyword::Computes, &["computes"]),
    (Keyword::Assert, &["assert"]),
    (Keyword::Scheduler, &["scheduler"]),
    (Keyword::Reactions, &["reactions"]),
];

impl Keyword {
    /// How many keywords there are.
    pub const COUNT: usize = KEYWORDS.len();

    /// Whether a rule may start with this word as a parameter, as `let a -> b, b` does with
    /// `param let = 2`. With any other keyword, that is taken for a mistyped statement.
    pub fn may_count_agents(self) -> bool {
        matches!(self, Self::Agent | Self::Let | Self::Computes | Self::Scheduler | Self::Reactions)
    }

    /// The help for a statement that cannot be read.
    pub fn example(self) -> String {
        let example = match self {
            Self::Protocol => "protocol \"Flock of birds\"",
            Self::Param => "param n = 3",
            Self::Let => "let clamp(v) = max(0, min(n, v))",
            Self::Agent => "agent leader: bool, level: 0..n, colour: {red, green}",
            Self::States => "states a, b, q[0..n]",
            Self::Input => "input x = a, y = b",
            Self::Leaders => "leaders 2 a, b",
            Self::Start => "start a >= 1 and b <= 2",
            Self::Assume => "assume x >= 1",
            Self::Output => "output 1: a, b",
            Self::Predicate => "predicate x >= 2 and y == 0",
            Self::Computes => "computes yes if x > y, no if x < y, tie otherwise",
            Self::Scheduler => "scheduler symmetric",
            Self::Reactions => return "`reactions` stands alone on its line".into(),
            Self::Assert => "assert one_leader: eventually always leader == 1",
        };
        format!("an example is `{example}`")
    }
}

/// What a statement is, as far as its arrow or its first word tells.
pub enum StatementKind<'a> {
    Rule,
    /// An initial amount of a reaction network, `A @ initial 5`.
    Amount,
    /// A statement with a keyword, and the text after that keyword.
    Keyword(Keyword, &'a str),
    /// No statement at all: the keyword that was probably meant, and the error.
    Unknown(Option<Keyword>, Problem<'a>),
}

/// Tells what kind a statement is without parsing it, so that a file's statements can be sorted
/// first.
pub fn classify(statement: Statement<'_>) -> StatementKind<'_> {
    let mut keyword = terminated(one_of(KEYWORDS), opt(alt((symbol(":"), symbol("=")))));
    if statement.has_arrow {
        StatementKind::Rule
    } else if (spaced(word), symbol("@")).parse(statement.text).is_ok() {
        StatementKind::Amount
    } else if let Ok((body, keyword)) = keyword.parse(statement.text) {
        StatementKind::Keyword(keyword, body)
    } else {
        unknown(statement.text)
    }
}

/// Whether a file has an `agent` statement.
pub fn has_fields(file: &str) -> bool {
    let is_agent = |statement: Statement<'_>| {
        leading_keyword(statement.text) == Some(Keyword::Agent)
            && matches!(classify(statement), StatementKind::Keyword(..))
    };
    // Looking for the word first saves splitting a large file twice.
    file.as_bytes().windows("agent".len()).any(|word| word.eq_ignore_ascii_case(b"agent"))
        && statements(file).any(is_agent)
}

pub fn leading_keyword(text: &str) -> Option<Keyword> {
    one_of(KEYWORDS).parse(text).ok().map(|(_, keyword)| keyword)
}

fn unknown(statement: &str) -> StatementKind<'_> {
    let problem = unexpected(statement, "a keyword or a rule");
    let spellings = || KEYWORDS.iter().map(|(_, spellings)| spellings[0]);
    if (word, symbol("."), identifier, defines).parse(statement).is_ok() {
        let help = "a comma goes between the assignments of a rule, also at the end of a line";
        return StatementKind::Unknown(None, problem.help(help));
    }
    let meant = closest(problem.at(), spellings());
    let help = match meant {
        Some(spelling) => format!("did you mean {}?", quote(spelling)),
        None if modality(statement).is_ok() => "an assertion starts with `assert`".into(),
        None => format!(
            "a rule has an arrow, as in `a, b -> a, c`; a comment starts with `#`; the keywords are {}",
            spellings().collect::<Vec<_>>().join(", ")
        ),
    };
    let keyword = KEYWORDS.iter().find(|(_, spellings)| Some(spellings[0]) == meant);
    StatementKind::Unknown(keyword.map(|&(keyword, _)| keyword), problem.help(help))
}
