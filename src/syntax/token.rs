//! The parsers for words, numbers and symbols, and the type of their failures.
//!
//! A parser consumes the blanks and comments after its token, unless its documentation says not.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, digit1, satisfy};
use nom::combinator::{consumed, opt, peek, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0_count, many1_count};
use nom::sequence::preceded;
use nom::{Err, IResult, Parser};

use super::spelling::{continues_word, starts_word};
use super::tree::Word;
use super::{limits, typography};
use crate::diagnostic::{Problem, quote};

/// What LaTeX puts around and between the symbols of a formula.
const LATEX_BLANKS: &[&str] =
    &["\\\\", "\\,", "\\;", "\\!", "\\[", "\\]", "\\quad", "\\left", "\\right"];

/// Why a parser failed. This is the error type that nom is given.
#[derive(Debug)]
pub enum ParseFailure<'a> {
    /// The parser does not apply to the text, and another one may be tried.
    Mismatch,
    /// The text has an error, which is reported without trying other parsers.
    Wrong(Problem<'a>),
}

impl<'a> ParseError<&'a str> for ParseFailure<'a> {
    fn from_error_kind(_: &'a str, _: ErrorKind) -> Self {
        Self::Mismatch
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// The result of a parser: the rest of the text, and the value that it read.
pub type Parsed<'a, T> = IResult<&'a str, T, ParseFailure<'a>>;

/// A nom parser from text to `T`. This is only a short name for the bound.
pub trait TextParser<'a, T>: Parser<&'a str, Output = T, Error = ParseFailure<'a>> {}

impl<'a, T, P: Parser<&'a str, Output = T, Error = ParseFailure<'a>>> TextParser<'a, T> for P {}

fn mismatch<'a, T>() -> Parsed<'a, T> {
    Err(Err::Error(ParseFailure::Mismatch))
}

/// Turns a problem into a nom error that stops all backtracking.
pub fn failure(problem: Problem<'_>) -> Err<ParseFailure<'_>> {
    Err::Failure(ParseFailure::Wrong(problem))
}

/// Reads all of `text`, or says where that fails.
pub fn whole<'a, T>(text: &'a str, mut parser: impl TextParser<'a, T>) -> Result<T, Problem<'a>> {
    limits::STATEMENT.check(text.len(), text)?;
    let text = skip_blanks(text);
    match parser.parse(text) {
        Ok(("", value)) => Ok(value),
        Ok((rest, _)) => Err(unexpected(rest, "the end of the statement")),
        Err(Err::Failure(ParseFailure::Wrong(problem))) => Err(problem),
        Err(_) => Err(unexpected(text, "something else")),
    }
}

/// Makes it an error if `parser` does not match.
pub fn expect<'a, T>(
    what: &'static str,
    mut parser: impl TextParser<'a, T>,
) -> impl TextParser<'a, T> {
    move |input: &'a str| match parser.parse(input) {
        Err(Err::Error(_)) => Err(failure(unexpected(input, what))),
        result => result,
    }
}

/// The error for finding the start of `rest` in place of what was expected.
pub fn unexpected<'a>(rest: &'a str, expected: &str) -> Problem<'a> {
    let Some(first) = rest.chars().next() else {
        return Problem::error(rest, format!("expected {expected}, found nothing more"));
    };
    let end = rest.find(|character| !continues_word(character)).unwrap_or(rest.len());
    let found = &rest[..end.max(first.len_utf8())];
    let mut message = format!("expected {expected}, found {}", quote(found));
    if end == 0 && !first.is_ascii() {
        message += &format!(" (U+{:04X})", u32::from(first));
    }
    Problem::error(found, message)
}

pub fn starts_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// The comment at the end of a line, if it has one.
pub fn comment_of(mut line: &str) -> Option<&str> {
    while !starts_comment(line) {
        let next = line.chars().next()?;
        line = quoted(line).map_or(&line[next.len_utf8()..], |(after, _)| after);
    }
    Some(line)
}

/// Returns `text` without its leading white space, comments and LaTeX spacing.
pub fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text
            .trim_start_matches(|character| character == '$' || typography::is_blank(character));
        if starts_comment(text) {
            text = text.trim_start_matches(|character| character != '\n');
        } else if let Some(rest) = LATEX_BLANKS.iter().find_map(|blank| after(text, blank)) {
            text = rest;
        } else {
            return text;
        }
    }
}

/// Returns a part of a file on one line, with a single space for each run of blanks and comments.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    let mut rest = skip_blanks(text);
    while let Some(next) = rest.chars().next() {
        let after = quoted(rest).map_or(&rest[next.len_utf8()..], |(after, _)| after);
        line += &rest[..rest.len() - after.len()];
        rest = skip_blanks(after);
        if rest.len() < after.len() && !rest.is_empty() {
            line.push(' ');
        }
    }
    line
}

/// Returns what follows `spelling`, if `text` starts with it. Letter case is ignored, and a word
/// does not match the start of a longer word.
pub fn after<'a>(text: &'a str, spelling: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(spelling.len())?;
    if !start.eq_ignore_ascii_case(spelling) {
        return None;
    }
    let goes_on = if !spelling.ends_with(|last: char| last.is_ascii_alphanumeric()) {
        false
    } else if spelling.starts_with('\\') {
        rest.starts_with(|next: char| next.is_ascii_alphabetic())
    } else {
        rest.starts_with(continues_word)
    };
    (!goes_on).then_some(rest)
}

/// Parses one given symbol or keyword.
pub fn symbol<'a>(spelling: &'static str) -> impl TextParser<'a, ()> {
    move |input| after(input, spelling).map_or_else(mismatch, |rest| Ok((skip_blanks(rest), ())))
}

/// Parses the first of these symbols or keywords that matches.
pub fn any_symbol<'a>(spellings: &'static [&str]) -> impl TextParser<'a, ()> {
    move |input| {
        let rest = spellings.iter().find_map(|spelling| after(input, spelling));
        rest.map_or_else(mismatch, |rest| Ok((skip_blanks(rest), ())))
    }
}

/// Parses any spelling from a table, and returns the meaning of the first that matches.
pub fn one_of<'a, T: Copy>(meanings: &'static [(T, &[&str])]) -> impl TextParser<'a, T> {
    move |input| {
        let found = meanings.iter().find_map(|&(meaning, spellings)| {
            let rest = spellings.iter().find_map(|spelling| after(input, spelling))?;
            Some((skip_blanks(rest), meaning))
        });
        found.map_or_else(mismatch, Ok)
    }
}

/// Runs `parser`, and then consumes the blanks that it left.
pub fn spaced<'a, T>(mut parser: impl TextParser<'a, T>) -> impl TextParser<'a, T> {
    move |input| parser.parse(input).map(|(rest, value)| (skip_blanks(rest), value))
}

/// Runs `parser`, and returns the text that it consumed along with its value.
pub fn located<'a, T>(parser: impl TextParser<'a, T>) -> impl TextParser<'a, (&'a str, T)> {
    consumed(parser).map(|(at, value): (&str, T)| (at.trim_end(), value))
}

/// The text from the start of `input` up to `rest`.
pub fn between<'a>(input: &'a str, rest: &str) -> &'a str {
    input[..input.len() - rest.len()].trim_end()
}

/// The offset at which `part` starts in `text`, of which it must be a slice.
pub fn start_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// Parses an identifier, without quotes or indices. It leaves the blanks after it.
pub fn word(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let subscript = (char('{'), take_while1(continues_word), char('}'));
    let letters = satisfy(|character| character != '_' && continues_word(character));
    let underscore = (char('_'), opt(subscript));
    let parts = many1_count(alt((letters.map(drop), underscore.map(drop))));
    let (rest, word) = preceded(peek(satisfy(starts_word)), recognize(parts)).parse(input)?;
    let word = typography::plain(word);
    Ok((rest, if word.contains('{') { word.replace(['{', '}'], "").into() } else { word }))
}

/// Parses an identifier, and keeps its place.
pub fn identifier(input: &str) -> Parsed<'_, Word<'_>> {
    spaced(located(word)).map(|(at, text)| Word { at, text }).parse(input)
}

/// Parses a whole number within the limit for constants. It leaves the blanks after it.
pub fn number(input: &str) -> Parsed<'_, i64> {
    let thousands = many0_count((char('_'), digit1));
    let (rest, digits) = recognize((digit1, thousands)).parse(input)?;
    let value = digits.replace('_', "").parse().ok().filter(|&value| limits::is_constant(value));
    Ok((rest, value.ok_or_else(|| failure(limits::CONSTANT.exceeded(digits)))?))
}

/// Parses text in straight or curly double quotes. It leaves the blanks after it.
pub fn quoted(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let (mut rest, opening) = satisfy(typography::is_double_quote).parse(input)?;
    let mut text = String::new();
    while let Some(next) = rest.chars().next().filter(|&next| next != '\n') {
        let (after, character) = escape(rest).unwrap_or((&rest[next.len_utf8()..], next));
        if next == '"' || opening != '"' && typography::is_double_quote(next) {
            return Ok((after, text.into()));
        }
        text.push(character);
        rest = after;
    }
    let problem = Problem::error(between(input, rest), "this quotation never ends");
    Err(failure(problem.help("close it with `\"` on the same line")))
}

/// `\"`, `\\` or `\u{1b}`. Any other backslash stands for itself, as LaTeX needs.
fn escape(text: &str) -> Option<(&str, char)> {
    let rest = text.strip_prefix('\\')?;
    if let Some(escaped) = rest.chars().next().filter(|next| matches!(next, '"' | '\\')) {
        return Some((&rest[1..], escaped));
    }
    let rest = rest.strip_prefix("u{")?;
    let (digits, rest) = rest.split_at(rest.find(|digit: char| !digit.is_ascii_hexdigit())?);
    Some((rest.strip_prefix('}')?, char::from_u32(u32::from_str_radix(digits, 16).ok()?)?))
}

/// Parses `with probability`. Either word alone is a name.
pub fn with_probability(input: &str) -> Parsed<'_, ()> {
    (symbol("with"), any_symbol(&["probability", "prob"])).map(drop).parse(input)
}
