//! Telling a format by its content.

use super::{Format, lola, mist, peregrine_json, peregrine_text, pnml, reilich};
use crate::syntax::spelling::{continues_word, starts_word};
use crate::syntax::token::{quoted, skip_blanks};
use crate::syntax::typography::{is_blank, is_double_quote};
use crate::syntax::{self, StatementKind};

const PNML: Format = Format { name: "a net in PNML", read: pnml::read };
const LOLA: Format = Format { name: "a LoLA net", read: lola::read };
const JSON: Format = Format { name: "Peregrine's JSON", read: peregrine_json::read };
const PEREGRINE: Format = Format { name: "Peregrine's text format", read: peregrine_text::read };
const MIST: Format = Format { name: "a specification for mist", read: mist::read };
const REILICH: Format = Format { name: "a protocol for Reilich's simulator", read: reilich::read };

/// A doubtful text is judged by this many of its first statements.
const MOST_STATEMENTS: usize = 100_000;

/// Marks that a damaged file of a format still has, and how many of them it takes to tell.
const MARKS: [(Format, &[&str], usize); 5] = [
    (PNML, &["<pnml", "</pnml>", "<net", "</net>", "<place", "<transition", "<arc"], 2),
    (JSON, &["\"states\"", "\"transitions\"", "\"initialStates\"", "\"trueStates\""], 2),
    (LOLA, &["PLACE", "MARKING", "TRANSITION", "CONSUME", "PRODUCE"], 2),
    (PEREGRINE, &["population protocol", "states {", "transitions {", "arcs {", "initial {"], 3),
    (MIST, &["vars", "rules", "init", "target", "invariants"], 3),
];

/// Returns the format that a text starts like. No sound `.pp` file starts like any.
pub fn by_start(text: &str) -> Option<Format> {
    if is_xml(text) {
        Some(PNML)
    } else if lola::recognises(text) {
        Some(LOLA)
    } else if is_json(text) {
        Some(JSON)
    } else if peregrine_text::recognises(text) {
        Some(PEREGRINE)
    } else if mist::recognises(text) {
        Some(MIST)
    } else if reilich::recognises(text) {
        Some(REILICH)
    } else {
        None
    }
}

/// How much of a text the language can read.
pub struct Census<'a> {
    text: &'a str,
    rules: usize,
    declarations: usize,
    /// The other statements. Only they tell a format, since states and comments may be any words.
    doubtful: Vec<&'a str>,
}

impl<'a> Census<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut census = Self { text, rules: 0, declarations: 0, doubtful: Vec::new() };
        // A list of names may start with one such as `start`, and Peregrine has `states {`.
        let declares = |body: &str| !body.is_empty() && !body.starts_with([',', '{']);
        for statement in syntax::statements(text).take(MOST_STATEMENTS) {
            match syntax::classify(statement) {
                StatementKind::Rule if syntax::whole(statement.text, syntax::rule).is_ok() => {
                    census.rules += 1;
                }
                StatementKind::Amount => census.declarations += 1,
                StatementKind::Keyword(_, body) if declares(body) => census.declarations += 1,
                _ => census.doubtful.push(statement.text),
            }
        }
        census
    }

    fn is_mostly_readable(&self) -> bool {
        self.rules + self.declarations > self.doubtful.len()
    }

    /// Whether the text is meant as `.pp`. Rules alone do not show that: other formats have arrows.
    pub fn is_own_language(&self) -> bool {
        self.declarations > 0 && self.is_mostly_readable()
    }

    /// Returns the format whose keywords the text has, wherever they stand.
    pub fn format(&self) -> Option<Format> {
        let has = |mark: &str| self.doubtful.iter().any(|statement| has_mark(statement, mark));
        let marked = MARKS.iter().find(|(_, marks, enough)| {
            !self.is_mostly_readable() && marks.iter().filter(|mark| has(mark)).count() >= *enough
        });
        let is_reilich = || self.declarations == 0 && reilich::resembles(self.text);
        marked.map(|&(format, ..)| format).or_else(|| is_reilich().then_some(REILICH))
    }
}

/// Whether a mark stands in a text, and not as a part of a longer word.
fn has_mark(text: &str, mark: &str) -> bool {
    text.match_indices(mark).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + mark.len()..]);
        !before.ends_with(continues_word) && !after.starts_with(continues_word)
    })
}

fn starts_with_rule(text: &str) -> bool {
    syntax::statements(text).next().is_some_and(|first| first.has_arrow)
}

/// Whether a text starts like XML, and not like the rules `<=> a` or `<a, b> -> <a, c>`.
fn is_xml(text: &str) -> bool {
    let Some(tag) = text.trim_start_matches(is_blank).strip_prefix('<') else { return false };
    let is_rule = || starts_with_rule(text) && !text.contains("</") && !text.contains("/>");
    tag.starts_with(['?', '!']) || tag.starts_with(starts_word) && !is_rule()
}

/// Whether a text starts like a JSON object, or a list of them. A rule such as `{a, b} -> {a, c}`
/// and a comment in braces have no key.
fn is_json(text: &str) -> bool {
    let text = skip_blanks(text);
    let text = text.strip_prefix('[').map_or(text, skip_blanks);
    let Some(inside) = text.strip_prefix('{').map(skip_blanks) else { return false };
    match quoted(inside) {
        Ok((rest, _)) => skip_blanks(rest).starts_with(':') || !starts_with_rule(text),
        Err(_) if inside.starts_with(is_double_quote) || inside.starts_with('\'') => true,
        Err(_) => matches!(inside.trim_end(), "" | "}") || has_bare_key(inside),
    }
}

/// Whether an object starts with a key of Peregrine's that lacks its quotes.
fn has_bare_key(inside: &str) -> bool {
    let (key, _) = inside.split_once(':').unwrap_or_default();
    ["protocol", "title", "states", "transitions"].contains(&key.trim_end())
}
