//! The statements that start with a keyword. Each parser here reads what follows the keyword.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, not, opt, rest, verify};
use nom::multi::separated_list1;
use nom::number::complete::double;
use nom::sequence::{delimited, preceded, terminated};

use super::comprehension::defines;
use super::decimal::decimal;
use super::expression::{ASSIGNMENTS, TOP, definition_body, formula, leads_to};
use super::rule::{agents, label, list, name, state};
use super::split::{Statement, statements};
use super::token::{
    Parsed, any_symbol, between, expect, failure, identifier, located, number, one_of, quoted,
    spaced, symbol, unexpected, word,
};
use super::tree::{
    Agents, Amount, Assertion, Comprehension, Definition, Expression, ExpressionKind, Modality,
    Name, Precedence, Variable,
};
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

const MODALITIES: &str =
    "`always`, `reachable`, `eventually`, `eventually always` or `always eventually`";

impl Keyword {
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

pub fn title(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let unquoted = verify(rest, |text: &str| !text.is_empty() && !text.contains('\n'));
    expect("a title", alt((spaced(quoted), unquoted.map(Cow::from)))).parse(input)
}

/// Parses `n = 3, k = 2*n`. Each entry is the name's place, the name and its definition.
pub fn parameters(input: &str) -> Parsed<'_, Vec<(&str, Cow<'_, str>, Expression<'_>)>> {
    let value = preceded(expect("`=`", symbol("=")), |input| {
        if let Ok((_, digits)) = decimal(input) {
            let help = "`let p = 0.5` names a fraction; `param n = 50` and `let p = n / 100` make \
                        one that `-p` can change";
            return Err(failure(
                Problem::error(digits, "a parameter is a whole number").help(help),
            ));
        }
        TOP.expression(input, None)
    });
    let parameter = (expect("a name", located(spaced(word))), value);
    separated_list1(symbol(","), parameter.map(|((at, name), value)| (at, name, value)))
        .parse(input)
}

/// Parses `half = n / 2, clamp(v) = min(n, v)`.
pub fn definitions(input: &str) -> Parsed<'_, Vec<Definition<'_>>> {
    let names = separated_list1(symbol(","), expect("a name", identifier));
    let parameters = opt(delimited(symbol("("), names, expect("`,` or `)`", symbol(")"))));
    let parts = (expect("a name", identifier), parameters, expect("`=`", defines), definition_body);
    let definition = located(parts).map(|(at, (name, parameters, (), body))| Definition {
        at,
        name,
        parameters: parameters.unwrap_or_default(),
        body,
    });
    separated_list1(symbol(","), definition).parse(input)
}

pub fn states(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Name<'_>>>> {
    list(TOP, "a state", name).parse(input)
}

pub fn inputs(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Variable<'_>>>> {
    list(ASSIGNMENTS, "an input variable", |input| {
        let state = preceded(alt((symbol("="), symbol(":"))), expect("a state", state));
        (name, opt(state)).map(|(name, state)| Variable { name, state }).parse(input)
    })
    .parse(input)
}

pub fn leaders(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Agents<'_>>>> {
    list(TOP, "a state", |input| {
        if !input.starts_with('(') {
            return agents(input);
        }
        let count = |input| TOP.expression(input, Some(Precedence::Power));
        let computed = (count, opt(symbol("*")), expect("a state", name));
        computed.map(|(count, _, state)| Agents { count: Some(count), state }).parse(input)
    })
    .parse(input)
}

/// Parses `{leader: true}, 2 {level: 1}`. Braces here hold fields, and not the whole list.
pub fn leaders_with_fields(input: &str) -> Parsed<'_, Vec<Comprehension<'_, Agents<'_>>>> {
    let leader = |input| {
        let (rest, count) = match spaced(number).parse(input) {
            Ok((rest, value)) => {
                (rest, Expression { at: between(input, rest), kind: ExpressionKind::Number(value) })
            }
            Err(nom::Err::Error(_)) => TOP.expression(input, Some(Precedence::Power))?,
            Err(failure) => return Err(failure),
        };
        let counted = preceded(not(any_symbol(&["for", "if", "where"])), state);
        match (preceded(opt(symbol("*")), opt(counted)).parse(rest)?, count.kind) {
            ((rest, Some(state)), kind) => {
                Ok((rest, Agents { count: Some(Expression { at: count.at, kind }), state }))
            }
            ((_, None), ExpressionKind::Name(state)) => {
                Ok((rest, Agents { count: None, state: *state }))
            }
            ((rest, None), _) => Err(failure(unexpected(rest, "a state"))),
        }
    };
    separated_list1(symbol(","), TOP.comprehension(leader)).parse(input)
}

/// Parses the formulas of a `start` statement, or returns `None` for `start any`.
pub fn start(input: &str) -> Parsed<'_, Option<Vec<Expression<'_>>>> {
    alt(((symbol("any"), eof).map(|_| None), conjunction.map(Some))).parse(input)
}

/// Formulas that all hold, separated by commas.
pub fn conjunction(input: &str) -> Parsed<'_, Vec<Expression<'_>>> {
    separated_list1(symbol(","), formula).parse(input)
}

pub fn assertion(input: &str) -> Parsed<'_, Assertion<'_>> {
    let (body, name) = opt(label).parse(input)?;
    let (rest, (condition, modality)) = match modality(body) {
        Ok((rest, modality)) => (rest, (None, modality)),
        Err(_) => condition(body).map(|(rest, (it, modality))| (rest, (Some(it), modality)))?,
    };
    let (rest, set) = formula(rest)?;
    Ok((rest, Assertion { name, at: between(body, rest), modality, condition, set }))
}

/// Parses a formula, and the `leads to` or `until` after it.
fn condition(input: &str) -> Parsed<'_, (Expression<'_>, Modality)> {
    let leads_to = alt((leads_to, any_symbol(&["~>", "⇝", "↝"])));
    let mut modality =
        alt((leads_to.map(|()| Modality::LeadsTo), symbol("until").map(|()| Modality::Until)));
    let has_modality = ["until", "leads"].iter().any(|word| input.to_lowercase().contains(word));
    let (rest, condition) = match TOP.expression(input, None) {
        Err(_) if !has_modality => return Err(failure(undecidable(input, false))),
        parsed => parsed?,
    };
    match modality.parse(rest) {
        Ok((rest, modality)) => Ok((rest, (condition, modality))),
        Err(_) if has_modality && !rest.is_empty() => {
            Err(failure(unexpected(rest, "`leads to` or `until`")))
        }
        Err(_) => Err(failure(undecidable(input, rest.is_empty()))),
    }
}

fn modality(input: &str) -> Parsed<'_, Modality> {
    alt((
        (symbol("eventually"), symbol("always")).map(|_| Modality::EventuallyAlways),
        (symbol("always"), symbol("eventually")).map(|_| Modality::AlwaysEventually),
        symbol("eventually").map(|()| Modality::Eventually),
        symbol("always").map(|()| Modality::Always),
        symbol("never").map(|()| Modality::Never),
        symbol("reachable").map(|()| Modality::Reachable),
    ))
    .parse(input)
}

/// The error for an assertion that has none of the words for a run.
fn undecidable(text: &str, is_set: bool) -> Problem<'_> {
    unexpected(text, MODALITIES)
        .maybe_help(is_set.then_some(
            "for an invariant, start with `always`; `leads to` or `until` joins two formulas",
        ))
        .help("a run is described by these words alone, and not by letters such as G or F")
}

/// The whole line `A @ initial 5`.
pub fn amount(input: &str) -> Parsed<'_, Amount<'_>> {
    let (rest, species) = terminated(name, expect("`@`", symbol("@"))).parse(input)?;
    if let Ok((_, (at, ()))) = located(any_symbol(&["constant", "c"])).parse(rest) {
        let message = "a species that is held constant changes the number of agents";
        let help = "nothing refills or drains a state; `initial` means the same only if every \
                    reaction gives back as much of the species as it takes";
        return Err(failure(Problem::error(at, message).help(help)));
    }
    let initial = expect("`initial`", any_symbol(&["initial", "i"]));
    let (rest, amount) = preceded(initial, expect("a number", spaced(double))).parse(rest)?;
    Ok((rest, Amount { species, amount }))
}
