//! Reading the formats of other tools.

mod common;
mod detect;
mod lola;
mod mist;
mod peregrine_json;
mod peregrine_predicate;
mod peregrine_text;
mod pnml;
mod reilich;
mod scanner;
mod unsupported;
mod xml;

use std::borrow::Cow;

use crate::budget::Deadline;
use crate::diagnostic::{Diagnostic, Problem, Severity};
use crate::machine;
use crate::protocol::lower::{Draft, Loaded};
use crate::syntax::typography;

/// An estimate of what a reader holds for each byte of the text, before it adds the first rule.
const BYTES_PER_BYTE: usize = 12;

/// A format that can be read.
#[derive(Clone, Copy)]
struct Format {
    /// What a message calls a file in this format.
    name: &'static str,
    /// Reads a text into a draft. It returns at the first error of syntax. Errors of meaning go
    /// into the draft, and reading goes on.
    read: for<'a> fn(&'a str, &mut Draft<'a>) -> Result<(), Problem<'a>>,
}

/// Reads a text that starts as another tool's format does. It returns `None` if the text does not,
/// and so should be read as `.pp`, which includes reaction networks.
pub fn import(text: &str, default_title: &str, deadline: &Deadline) -> Option<Loaded> {
    Some(detect::by_start(text)?.load(text, default_title, deadline))
}

/// Takes a second look at a text that failed as `.pp`. If it is a damaged file of another tool, or
/// in a format that is not read, the errors say so.
pub fn import_doubtful(text: &str, default_title: &str, deadline: &Deadline) -> Option<Loaded> {
    let census = detect::Census::of(text);
    if census.is_own_language() {
        return None;
    } else if let Some(refusal) = unsupported::text(text) {
        return Some(Loaded::refused(vec![refusal]));
    }
    Some(census.format()?.load(text, default_title, deadline))
}

impl Format {
    fn load(self, text: &str, default_title: &str, deadline: &Deadline) -> Loaded {
        let mut loaded = self.attempt(text, default_title, deadline);
        if loaded.protocol.is_some() || loaded.stop.is_some() {
            return loaded;
        } else if let Some(refusal) = unsupported::structured(text) {
            return Loaded::refused(vec![refusal]);
        } else if let Cow::Owned(plain) = typography::plain(text)
            && plain != text
            && let mut mended @ Loaded { protocol: Some(_), .. } =
                self.attempt(&plain, default_title, deadline)
        {
            let message =
                "typographic quotes, dashes, spaces and ligatures were read as plain ones";
            mended.diagnostics.push(Diagnostic::new(Severity::Note, message));
            return mended;
        }
        if let Some(first) = loaded.diagnostics.first_mut() {
            let earlier = first.help.take().map(|help| help + "; ").unwrap_or_default();
            first.help = Some(format!("{earlier}the file is read as {}", self.name));
        }
        loaded
    }

    fn attempt(self, text: &str, default_title: &str, deadline: &Deadline) -> Loaded {
        let mut draft = Draft::new(text, default_title, deadline);
        if draft.has_room(machine::ensure_room(text.len() * BYTES_PER_BYTE)).is_some() {
            let outcome = (self.read)(text, &mut draft);
            draft.check(outcome);
        }
        draft.finish()
    }
}
