//! Arithmetic, formulas and queries in one grammar, with the names and comprehensions inside them.
//!
//! Helpers are kept from being inlined so that the recursive functions have small stack frames.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, digit1};
use nom::combinator::{not, opt, peek};
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};

use super::limits;
use super::token::{
    ParseFailure, Parsed, TextParser, after, between, expect, failure, located, number, one_of,
    quoted, skip_blanks, spaced, symbol, unexpected, word,
};
use super::tree::{
    Clause, Comprehension, Expression, ExpressionKind, Function, IndexRange, Name, Operator,
    Precedence,
};
use crate::diagnostic::{Problem, quote};

/// Where one spelling starts another, the longer comes first.
const OPERATORS: &[(Operator, &[&str])] = &[
    (Operator::Subset, &["subset", "⊆", "\\subseteq"]),
    (Operator::Implies, &["implies", "\\implies"]),
    (Operator::Or, &["or", "||", "|", "∨", "∪", "\\vee", "\\lor", "\\cup"]),
    (Operator::And, &["and", "&&", "&", "∧", "∩", "\\wedge", "\\land", "\\cap"]),
    (Operator::AtMost, &["<=", "≤", "⩽", "\\leq", "\\le"]),
    (Operator::AtLeast, &[">=", "≥", "⩾", "\\geq", "\\ge"]),
    (Operator::NotEqual, &["!=", "<>", "≠", "\\neq", "\\ne"]),
    (Operator::Equal, &["==", "="]),
    (Operator::Less, &["<"]),
    (Operator::Greater, &[">"]),
    (Operator::Plus, &["+"]),
    (Operator::Minus, MINUS),
    (Operator::Times, &["*", "·", "×", "∗", "\\cdot", "\\times"]),
    (Operator::Quotient, &["/"]),
    (Operator::Remainder, &["%", "mod", "\\bmod", "\\mod"]),
    (Operator::Power, &["^"]),
    (Operator::Without, &["\\setminus", "∖", "\\"]),
];
const MINUS: &[&str] = &["-", "−", "–"];
const NOT: &[&str] = &["not", "!", "¬", "\\neg", "\\lnot"];
const FUNCTIONS: &[(Function, &[&str])] = &[
    (Function::Min, &["min", "\\min"]),
    (Function::Max, &["max", "\\max"]),
    (Function::Sum, &["sum"]),
    (Function::All, &["all"]),
    (Function::Any, &["any"]),
    (Function::PreStar, &["pre*", "pre^*", "pre∗"]),
    (Function::PostStar, &["post*", "post^*", "post∗"]),
    (Function::Pre, &["pre"]),
    (Function::Post, &["post"]),
];
/// Words that may follow a number without being multiplied by it.
const WORDS_AFTER_A_NUMBER: &[&str] =
    &["and", "or", "implies", "subset", "mod", "for", "if", "until"];

const TEMPORAL_HELP: &str = "an assertion is `always`, `reachable`, `eventually always` or \
    `always eventually`, and then one set; none of them speaks of the order of two events";
pub const CONGRUENCE_HELP: &str = "a congruence compares the remainder of the whole left side with \
    a number below the modulus, as in `x % 2 == 1` or `(x + y) % 3 != 2`";
pub const EQUIVALENCE_HELP: &str =
    "\"A if and only if B\" is written `(A implies B) and (B implies A)`";

/// Parses a formula that must reach to a comma or to the end. If something else follows, the error
/// guesses what was meant.
pub fn formula(input: &str) -> Parsed<'_, Expression<'_>> {
    let (rest, formula) = TOP.expression(input, None)?;
    if rest.is_empty() || rest.starts_with(',') {
        return Ok((rest, formula));
    }
    // In `x > 0 iff y > 0`, the unknown word has been read as a factor of the number before it.
    let last_word = formula.at.rsplit(char::is_whitespace).next().unwrap_or_default();
    let follows =
        |words: &[&str]| words.iter().any(|&word| word == last_word || after(rest, word).is_some());
    let help = if follows(&["until", "U", "W", "R", "unless", "release", "leadsto", "~>"]) {
        TEMPORAL_HELP
    } else if follows(&["iff", "\\iff", "\\Leftrightarrow", "⇔", "↔", "⟺"]) {
        EQUIVALENCE_HELP
    } else if follows(&["xor", "⊕", "\\oplus"]) {
        "\"either A or B, but not both\" is written `(A or B) and not (A and B)`"
    } else if follows(&["≡", "(mod", "\\pmod"]) {
        CONGRUENCE_HELP
    } else if rest.starts_with('.') {
        "numbers are whole"
    } else {
        "the connectives are `and`, `or`, `implies` and `not`"
    };
    Err(failure(unexpected(rest, "an operator").help(help)))
}

/// The depth of nesting at which the parser stands. The recursive parsers are its methods, so that
/// they can refuse a text before it exhausts the stack.
#[derive(Clone, Copy)]
pub struct Depth(u64);

/// The depth at the start of a statement.
pub const TOP: Depth = Depth(0);

impl Depth {
    fn deeper(self, at: &str) -> Result<Self, nom::Err<ParseFailure<'_>>> {
        limits::NESTING.check(self.0 + 1, at).map_err(failure)?;
        Ok(Self(self.0 + 1))
    }

    /// Parses an expression by precedence climbing. It stops before any operator that binds no
    /// tighter than `floor`.
    pub fn expression(self, input: &str, floor: Option<Precedence>) -> Parsed<'_, Expression<'_>> {
        let (mut rest, mut left) = self.operand(input)?;
        while let Some((_, first)) =
            operator(rest).filter(|(_, next)| Some(next.precedence()) > floor)
        {
            let precedence = first.precedence();
            let mut links = Vec::new();
            while let Some((after, next)) =
                operator(rest).filter(|(_, n)| n.precedence() == precedence)
            {
                let (after, right) = self.expression(after, Some(precedence))?;
                links.push((next, right));
                rest = after;
            }
            let kind = ExpressionKind::Chain(precedence, Box::new(left), links);
            left = Expression { at: between(input, rest), kind };
        }
        Ok((rest, left))
    }

    fn operand(self, input: &str) -> Parsed<'_, Expression<'_>> {
        let (rest, kind) = if let Some(rest) = input.strip_prefix('(') {
            let (rest, inner) = self.deeper(input)?.expression(skip_blanks(rest), None)?;
            (closing(rest)?.0, inner.kind)
        } else if let Some(rest) = negation(input) {
            let (rest, inner) = self.deeper(input)?.expression(rest, Some(Precedence::And))?;
            (rest, ExpressionKind::Not(Box::new(inner)))
        } else if let Ok((rest, ())) = one_of(&[((), MINUS)]).parse(input) {
            let (rest, inner) = self.deeper(input)?.expression(rest, Some(Precedence::Product))?;
            (rest, ExpressionKind::Minus(Box::new(inner)))
        } else if let Ok((rest, function)) = terminated(one_of(FUNCTIONS), symbol("(")).parse(input)
        {
            self.deeper(input)?.arguments(rest, function)?
        } else if input.starts_with(|first: char| first.is_ascii_digit()) {
            self.multiple(input)?
        } else {
            self.mention(input)?
        };
        Ok((rest, Expression { at: between(input, rest), kind }))
    }

    #[inline(never)]
    fn arguments(self, input: &str, function: Function) -> Parsed<'_, ExpressionKind<'_>> {
        let argument = self.comprehension(move |input| self.expression(input, None));
        let (rest, arguments) = separated_list1(symbol(","), argument).parse(input)?;
        Ok((closing(rest)?.0, ExpressionKind::Call(function, arguments)))
    }

    /// A number, or a coefficient and a name.
    #[inline(never)]
    fn multiple(self, input: &str) -> Parsed<'_, ExpressionKind<'_>> {
        let (rest, (at, value)) = located(spaced(number)).parse(input)?;
        let multiplies = (not(one_of(&[((), WORDS_AFTER_A_NUMBER)])), alt((word, quoted)));
        if opt(multiplies).parse(rest)?.1.is_none() {
            return Ok((rest, ExpressionKind::Number(value)));
        }
        let operator =
            if at.len() + rest.len() < input.len() { Operator::Beside } else { Operator::Times };
        let (rest, factor) = self.expression(rest, Some(Precedence::Product))?;
        let coefficient = Box::new(Expression { at, kind: ExpressionKind::Number(value) });
        Ok((
            rest,
            ExpressionKind::Chain(Precedence::Product, coefficient, vec![(operator, factor)]),
        ))
    }

    /// Parses a name as an operand, and refuses a temporal operator in its place.
    #[inline(never)]
    fn mention(self, input: &str) -> Parsed<'_, ExpressionKind<'_>> {
        let (rest, name) = expect("a number, a name or `(`", |i| self.name(i)).parse(input)?;
        let temporal = ["always", "eventually", "reachable", "never", "next"];
        let is_temporal = temporal.iter().any(|word| word.eq_ignore_ascii_case(name.at));
        let governs =
            rest.starts_with(|next: char| next.is_alphanumeric() || "(\"!".contains(next));
        if is_temporal && governs && operator(rest).is_none() {
            let message = format!("{} cannot be decided inside a formula", quote(name.at));
            return Err(failure(Problem::error(name.at, message).help(TEMPORAL_HELP)));
        }
        Ok((rest, ExpressionKind::Name(Box::new(name))))
    }

    pub fn name(self, input: &str) -> Parsed<'_, Name<'_>> {
        let plain = alt((word, digit1.map(Cow::from))).map(|word| (word, false));
        let (mut rest, (word, quoted)) =
            alt((plain, quoted.map(|word| (word, true)))).parse(input)?;
        let mut indices = Vec::new();
        // A rate such as `[k = 2]` is no index, even where it touches a name.
        let rate = (spaced(self::word), char('='));
        if let Ok((inside, ())) = terminated(symbol("["), not(rate)).parse(rest) {
            let deeper = self.deeper(rest)?;
            let ranges = separated_list1(symbol(","), |input| deeper.index_range(input));
            (rest, indices) = terminated(ranges, expect("`]`", symbol("]"))).parse(inside)?;
        }
        Ok((skip_blanks(rest), Name { at: between(input, rest), word, quoted, indices }))
    }

    fn index_range(self, input: &str) -> Parsed<'_, IndexRange<'_>> {
        let (rest, first) = self.expression(input, None)?;
        let dots = one_of(&[((), &["...", "..=", "..", "…"])]);
        let (rest, last) = opt(preceded(dots, |input| self.expression(input, None))).parse(rest)?;
        Ok((rest, IndexRange { first, last }))
    }

    /// Parses `item`, and then any `for` and `if` clauses.
    pub fn comprehension<'a, T>(
        self,
        mut item: impl TextParser<'a, T>,
    ) -> impl TextParser<'a, Comprehension<'a, T>> {
        move |input: &'a str| {
            let (rest, item) = item.parse(input)?;
            let (rest, clauses) = self.clauses(rest)?;
            Ok((rest, Comprehension { at: between(input, rest), item, clauses }))
        }
    }

    #[inline(never)]
    fn clauses(mut self, mut input: &str) -> Parsed<'_, Vec<Clause<'_>>> {
        let mut clauses = Vec::new();
        loop {
            let mut comma = terminated(symbol(","), peek(loop_variable));
            let after_comma = comma.parse(input).ok().filter(|_| !clauses.is_empty());
            let (rest, clause) =
                if let Some((rest, ())) = after_comma.or(symbol("for").parse(input).ok()) {
                    self = self.deeper(input)?;
                    self.domain(rest)?
                } else if let Ok((rest, ())) = symbol("if").parse(input) {
                    self = self.deeper(input)?;
                    self.expression(rest, None).map(|(rest, test)| (rest, Clause::If(test)))?
                } else {
                    return Ok((input, clauses));
                };
            clauses.push(clause);
            input = rest;
        }
    }

    fn domain(self, input: &str) -> Parsed<'_, Clause<'_>> {
        let (rest, variable) = expect("a loop such as `i in 0..n`", loop_variable).parse(input)?;
        if let Ok((rest, (at, ()))) =
            located(terminated(symbol("states"), not(char('.')))).parse(rest)
        {
            return Ok((rest, Clause::ForStates(variable, at)));
        }
        match self.index_range(rest)? {
            (rest, IndexRange { last: None, .. }) => Err(failure(
                unexpected(rest, "`..`").help("a loop runs over a range, or over `states`"),
            )),
            (rest, index_range) => Ok((rest, Clause::ForNumbers(variable, index_range))),
        }
    }
}

fn operator(input: &str) -> Option<(&str, Operator)> {
    if input.is_empty() || input.starts_with([',', ')', ']', '.']) {
        return None;
    }
    one_of(OPERATORS).parse(input).ok()
}

/// Returns what follows a leading `not`. In `not >= 1` the word is a state's name, which gives
/// `None`.
fn negation(input: &str) -> Option<&str> {
    let (rest, ()) = one_of(&[((), NOT)]).parse(input).ok()?;
    let is_name = operator(rest).is_some_and(|(_, next)| {
        next.precedence() >= Precedence::Comparison && next != Operator::Minus
    });
    (!is_name).then_some(rest)
}

fn closing(input: &str) -> Parsed<'_, ()> {
    expect("`)`", symbol(")")).parse(input)
}

fn loop_variable(input: &str) -> Parsed<'_, Cow<'_, str>> {
    terminated(spaced(word), one_of(&[((), &["in", "∈", "\\in"])])).parse(input)
}
