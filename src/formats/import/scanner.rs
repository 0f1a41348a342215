//! A cursor for the formats in which line ends mean nothing.

use super::common::Word;
use crate::diagnostic::{Problem, quote};
use crate::syntax::limits;
use crate::syntax::token::unexpected;
use crate::syntax::typography::is_blank;

/// What comments and names look like in one format.
pub struct Lexicon {
    /// How each kind of comment starts and ends.
    pub comments: &'static [(&'static str, &'static str)],
    pub is_in_name: fn(char) -> bool,
}

/// A value that was read, or the syntax error that ends the reading.
pub type Scanned<'a, T> = Result<T, Problem<'a>>;

/// A position in a text. It skips blanks and comments, so it always stands at a token or at the
/// end.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    rest: &'a str,
    lexicon: &'static Lexicon,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, lexicon: &'static Lexicon) -> Self {
        let mut scanner = Self { rest: text, lexicon };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Consumes and returns some bytes, and then skips blanks and comments. A comment that never
    /// ends is not skipped, so that the next error can point at it.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start_matches(is_blank);
        while let Some((open, close)) = self.comment() {
            self.rest = match self.rest[open.len()..].split_once(close) {
                Some((_, after)) => after.trim_start_matches(is_blank),
                None if close == "\n" => &self.rest[self.rest.len()..],
                None => break,
            };
        }
        taken
    }

    fn comment(&self) -> Option<(&'static str, &'static str)> {
        self.lexicon.comments.iter().copied().find(|(open, _)| self.rest.starts_with(open))
    }

    /// The name that stands next, which is empty if none does.
    pub fn peek(&self) -> &'a str {
        let is_in_name = |character| (self.lexicon.is_in_name)(character) && !is_blank(character);
        let after = if self.comment().is_some() {
            self.rest
        } else {
            self.rest.trim_start_matches(is_in_name)
        };
        &self.rest[..self.rest.len() - after.len()]
    }

    /// Takes a symbol or a whole keyword, if it stands next.
    pub fn eat(&mut self, token: &str) -> Option<&'a str> {
        let is_keyword = token.starts_with(char::is_alphabetic);
        let is_next = if is_keyword { self.peek() == token } else { self.rest.starts_with(token) };
        is_next.then(|| self.advance(token.len()))
    }

    pub fn expect(&mut self, token: &str) -> Scanned<'a, &'a str> {
        self.eat(token).ok_or_else(|| self.unexpected(&quote(token)))
    }

    pub fn name(&mut self, what: &str) -> Scanned<'a, Word<'a>> {
        match self.peek() {
            "" => Err(self.unexpected(what)),
            name => Ok(self.advance(name.len()).into()),
        }
    }

    pub fn number(&mut self) -> Scanned<'a, u64> {
        let digits = self.peek();
        let number =
            whole_number(digits, digits).ok_or_else(|| self.unexpected("a whole number"))?;
        self.advance(digits.len());
        number
    }

    pub fn unexpected(&self, expected: &str) -> Problem<'a> {
        match self.comment() {
            Some((open, _)) => Problem::error(&self.rest[..open.len()], "this comment never ends"),
            None => unexpected(self.rest, expected),
        }
    }
}

/// Reads a number, or returns `None` if the text is not all digits. One beyond the limit for
/// constants is an error.
pub fn whole_number<'a>(digits: &str, at: &'a str) -> Option<Scanned<'a, u64>> {
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let value = digits.parse().unwrap_or(u64::MAX);
    is_number.then(|| limits::CONSTANT.check(value, at).map(|()| value))
}
