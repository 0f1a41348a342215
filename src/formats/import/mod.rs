//! Telling a format by its content, and reading it.

mod common;
mod lola;
mod mist;
mod peregrine_json;
mod peregrine_predicate;
mod peregrine_text;
mod pnml;
mod reilich;
mod scanner;
mod xml;

use std::borrow::Cow;

use crate::diagnostic::{Diagnostic, Problem, Severity};
use crate::protocol::lower::{Draft, Loaded};
use crate::syntax::{self, typography};

/// The function that reads one format into a draft. It returns at the first error of syntax. Errors
/// of meaning go into the draft, and reading goes on.
type ReadFormat = for<'a> fn(&'a str, &mut Draft<'a>) -> Result<(), Problem<'a>>;

/// Reads a text in another tool's format. It returns `None` if the text is in none of them, and so
/// should be read as `.pp`, which includes reaction networks.
pub fn import(text: &str, default_title: &str) -> Option<Loaded> {
    let reader = reader_for(text)?;
    let loaded = read(reader, text, default_title);
    if loaded.protocol.is_none()
        && let Cow::Owned(plain) = typography::plain(text)
        && plain != text
        && let mut mended @ Loaded { protocol: Some(_), .. } = read(reader, &plain, default_title)
    {
        let message = "typographic quotes, dashes, spaces and ligatures were read as plain ones";
        mended.diagnostics.push(Diagnostic::new(Severity::Note, message));
        return Some(mended);
    }
    Some(loaded)
}

fn reader_for(text: &str) -> Option<ReadFormat> {
    if text.trim_start_matches(typography::is_blank).starts_with('<') {
        Some(pnml::read)
    } else if lola::recognises(text) {
        Some(lola::read)
    } else if is_json(text) {
        Some(peregrine_json::read)
    } else if peregrine_text::recognises(text) {
        Some(peregrine_text::read)
    } else if mist::recognises(text) {
        Some(mist::read)
    } else if reilich::recognises(text) {
        Some(reilich::read)
    } else {
        None
    }
}

/// Whether a text starts like JSON, and not like the rule `{a, b} -> {a, c}`.
fn is_json(text: &str) -> bool {
    syntax::statements(text)
        .next()
        .is_some_and(|first| first.text.starts_with(['{', '[']) && !first.has_arrow)
}

fn read(reader: ReadFormat, text: &str, default_title: &str) -> Loaded {
    let mut draft = Draft::new(text, default_title);
    let outcome = reader(text, &mut draft);
    draft.check(outcome);
    draft.finish()
}
