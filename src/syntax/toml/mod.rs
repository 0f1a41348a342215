//! TOML as people type it, for settings and machine files.
//!
//! Valid TOML is read as it is. Only a text that is not gets mended and read again. The tree keeps
//! the place of every key and value, so that its readers can word their own errors.

mod mend;

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::typography::{is_blank, is_double_quote, is_single_quote, plain};
use crate::diagnostic::{Problem, closest, quote};
use mend::{Mended, mend};

/// Parts of the TOML parser's complaints, and what to say in their place.
const CAUSES: [(&str, &str); 7] = [
    (
        "key with no value",
        "expected `=` after the key, which is one word; a comment starts with `#`",
    ),
    ("escape", "in double quotes, a backslash is written `\\\\`"),
    ("invalid basic string", "this quotation never ends"),
    ("invalid literal string", "this quotation never ends"),
    ("missing comma", "a comma or a closing bracket is missing here"),
    ("unclosed array", "a `]` is missing here"),
    ("string values must be quoted", "expected a value here"),
];

/// A key with its value.
#[derive(Debug)]
pub struct Entry<'a> {
    pub at: &'a str,
    pub key: String,
    pub value: Value<'a>,
}

#[derive(Debug)]
pub struct Value<'a> {
    pub at: &'a str,
    pub kind: ValueKind<'a>,
}

#[derive(Debug)]
pub enum ValueKind<'a> {
    /// A string without its quotes, or a number or truth value as it is written.
    Text(String),
    /// A whole number without quotes, which TOML lets be written in other bases.
    Integer(i64),
    List(Vec<Value<'a>>),
    /// The entries in the order of the file.
    Table(Vec<Entry<'a>>),
}

/// Reads the entries of a file.
pub fn parse(text: &str) -> Result<Vec<Entry<'_>>, Problem<'_>> {
    if let Ok(table) = DeTable::parse(text) {
        return Ok(Places { text, mended: &Mended::default() }.entries(table.get_ref()));
    }
    let mended = mend(text);
    let places = Places { text, mended: &mended };
    let table = DeTable::parse(&mended.text).map_err(|error| {
        let known = CAUSES.iter().find(|(theirs, _)| error.message().contains(theirs));
        let at = places.at(error.span().unwrap_or_default());
        match known {
            _ if error.message().starts_with("duplicate key") => {
                Problem::error(at, format!("{} is given twice", quote(at)))
            }
            Some((_, ours)) => Problem::error(at, ours),
            None => Problem::error(at, format!("this line cannot be read: {}", error.message())),
        }
    })?;
    Ok(places.entries(table.get_ref()))
}

/// Finds the slices of a file that the parser's spans stand for.
struct Places<'a, 'm> {
    text: &'a str,
    mended: &'m Mended,
}

impl<'a> Places<'a, '_> {
    fn at(&self, span: Range<usize>) -> &'a str {
        let [start, end] = [span.start, span.end]
            .map(|offset| self.text.floor_char_boundary(self.mended.origin(offset)));
        &self.text[start..end.max(start)]
    }

    fn entries(&self, table: &DeTable<'_>) -> Vec<Entry<'a>> {
        let mut pairs: Vec<_> = table.iter().collect();
        pairs.sort_by_key(|(key, _)| key.span().start);
        let entries = pairs.into_iter().map(|(key, value)| Entry {
            at: self.at(key.span()),
            key: key.get_ref().to_string(),
            value: self.value(value),
        });
        entries.collect()
    }

    fn value(&self, value: &Spanned<DeValue<'_>>) -> Value<'a> {
        let at = self.at(value.span());
        let kind = match value.get_ref() {
            DeValue::String(text) => ValueKind::Text(text.to_string()),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| ValueKind::Text(at.into()), ValueKind::Integer),
            DeValue::Array(items) => {
                ValueKind::List(items.iter().map(|item| self.value(item)).collect())
            }
            DeValue::Table(table) => ValueKind::Table(self.entries(table)),
            _ => ValueKind::Text(at.into()),
        };
        Value { at, kind }
    }
}

impl<'a> Value<'a> {
    /// Returns the text of anything but a list or a table. A number is spelled as in the file.
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            ValueKind::Text(text) => Some(text),
            ValueKind::Integer(_) => Some(self.at),
            ValueKind::List(_) | ValueKind::Table(_) => None,
        }
    }

    /// Whether the file has it in quotes of any kind.
    pub fn is_quoted(&self) -> bool {
        self.at.starts_with(|first| is_double_quote(first) || is_single_quote(first))
    }

    /// Returns a number as digits that Rust can parse, whether it stands in quotes or not.
    pub fn digits(&self) -> Option<String> {
        match &self.kind {
            ValueKind::Integer(number) => Some(number.to_string()),
            _ => Some(self.text()?.trim_matches(is_blank).replace('_', "")),
        }
    }

    /// The error for a value that is not what `key` takes.
    pub fn is_not(&self, key: &str, expected: &str) -> Problem<'a> {
        let found = match (&self.kind, self.text()) {
            (_, Some(text)) => quote(text),
            (ValueKind::List(_), _) => "a list".into(),
            _ => "a section".into(),
        };
        Problem::error(self.at, format!("{} takes {expected}, not {found}", quote(key)))
    }
}

/// Returns the known word that `typed` spells, whatever its letter case, blanks, `-` and `_`.
pub fn recognise<'k>(typed: &str, known: &[&'k str]) -> Option<&'k str> {
    let fold = |word: &str| {
        plain(word).to_lowercase().replace(|next| is_blank(next) || next == '_' || next == '-', "")
    };
    known.iter().copied().find(|word| fold(word) == fold(typed))
}

/// Pairs each entry with the known key that it spells. `noun` is what a message calls a key.
pub fn keyed<'e, 'a, 'k>(
    entries: &'e [Entry<'a>],
    known: &[&'k str],
    noun: &str,
) -> Result<Vec<(&'k str, &'e Value<'a>)>, Problem<'a>> {
    let mut found: Vec<(&str, &Value<'a>)> = Vec::new();
    for entry in entries {
        let Some(key) = recognise(&entry.key, known) else {
            let help = match closest(&entry.key, known.iter().copied()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("the {noun}s are `{}`", known.join("`, `")),
            };
            let message = format!("there is no {noun} {}", quote(&entry.key));
            return Err(Problem::error(entry.at, message).help(help));
        };
        if found.iter().any(|(earlier, _)| *earlier == key) {
            return Err(Problem::error(entry.at, format!("`{key}` is given twice")));
        }
        found.push((key, &entry.value));
    }
    Ok(found)
}
