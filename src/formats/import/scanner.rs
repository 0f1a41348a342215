//! A cursor for the formats in which line ends mean nothing.

use super::common::Word;
use crate::diagnostic::{Problem, quote};
use crate::syntax::limits;
use crate::syntax::token::unexpected;
use crate::syntax::typography::is_blank;

/// What comments and names look like in one format.
pub struct Lexicon {
    pub comments: &'static [Comment],
    pub is_in_name: fn(char) -> bool,
}

/// A kind of comment.
#[derive(Clone, Copy)]
pub enum Comment {
    /// From this mark to the end of the line.
    Line(&'static str),
    /// From `/*` to the next `*/`.
    Block,
    /// From `/*` to the matching `*/`.
    NestedBlock,
    /// From `{` to the last `}` of the line. If that line has none, the comment goes on.
    Braces,
}

impl Comment {
    fn opening(self) -> &'static str {
        match self {
            Self::Line(mark) => mark,
            Self::Block | Self::NestedBlock => "/*",
            Self::Braces => "{",
        }
    }

    /// Returns what follows the comment at the start of `text`, or `None` if it never ends.
    fn skip(self, text: &str) -> Option<&str> {
        let inside = &text[self.opening().len()..];
        match self {
            Self::Line(_) => Some(inside.trim_start_matches(|character| character != '\n')),
            Self::Block => inside.split_once("*/").map(|(_, after)| after),
            Self::NestedBlock => after_nested_block(inside),
            Self::Braces => {
                let closing = &inside[inside.find('}')?..];
                let last = closing.lines().next()?.rfind('}')?;
                Some(&closing[last + 1..])
            }
        }
    }
}

fn after_nested_block(mut inside: &str) -> Option<&str> {
    let mut depth = 1_usize;
    while depth > 0 {
        inside = &inside[inside.find(['/', '*'])?..];
        (inside, depth) = match (inside.strip_prefix("/*"), inside.strip_prefix("*/")) {
            (Some(rest), _) => (rest, depth + 1),
            (_, Some(rest)) => (rest, depth - 1),
            _ => (&inside[1..], depth),
        };
    }
    Some(inside)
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
        while let Some(after) = self.comment().and_then(|comment| comment.skip(self.rest)) {
            self.rest = after.trim_start_matches(is_blank);
        }
        taken
    }

    fn comment(&self) -> Option<Comment> {
        let mut comments = self.lexicon.comments.iter().copied();
        comments.find(|comment| self.rest.starts_with(comment.opening()))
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
            Some(comment) => {
                Problem::error(&self.rest[..comment.opening().len()], "this comment never ends")
            }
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
