//! Errors and warnings that point into a user's text.

mod lines;
mod problem;
mod render;
mod suggest;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

pub use lines::LineCounter;
pub use problem::{Problem, Problems};
pub use render::render;
pub use suggest::{closest, did_you_mean, listed};

/// Longer quotations from a user's text are cut.
const LONGEST_QUOTATION: usize = 60;

/// How grave a diagnostic is. Only an error keeps a file from loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A message about a text. All its strings are safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    /// The text it speaks of, such as `--assert`, unless that is the file being loaded.
    pub origin: Option<String>,
    pub place: Option<Box<Place>>,
}

/// Where in a text a diagnostic points. It holds a copy of the line, so it can be shown without the
/// text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line's number, counting from 1.
    pub line: usize,
    /// The column in characters, counting from 1.
    pub column: usize,
    /// The text of the line. Of a long line, it is only the part around the place.
    pub excerpt: String,
    /// The bytes of `excerpt` that are meant.
    pub underline: Range<usize>,
}

impl Diagnostic {
    /// A message about a text as a whole.
    pub fn new(severity: Severity, message: &str) -> Self {
        Self { severity, message: printable(message).into(), help: None, origin: None, place: None }
    }

    pub fn error(message: &str) -> Self {
        Self::new(Severity::Error, message)
    }

    pub fn help(self, help: &str) -> Self {
        Self { help: Some(printable(help).into()), ..self }
    }

    /// Names the text that the message is about, such as a file or `--assert`.
    pub fn within(self, origin: &str) -> Self {
        Self { origin: Some(printable(origin).into()), ..self }
    }
}

/// One line: the place, the message and the help.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.place.iter().map(|place| format!("{}:{}", place.line, place.column));
        let place: Vec<String> = self.origin.iter().cloned().chain(position).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(":"))?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Diagnostic {}

/// A user's words in backticks, cut if they are long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTATION) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The text with control and bidirectional characters shown as escapes, safe for a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            shown.extend(character.escape_unicode());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Escapes the characters of a JSON text that could steer a terminal. JSON writers escape only the
/// first 32 control characters.
pub fn printable_json(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if character != '\n' && is_unprintable(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Whether a character would steer a terminal, break a line or reorder what follows it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
