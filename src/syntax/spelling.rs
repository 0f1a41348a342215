//! Which names can stand without quotes.

use unicode_width::UnicodeWidthChar;

use super::{limits, typography};
use crate::diagnostic::is_unprintable;

/// Words that have a meaning in a list or a rule, and so need quotes as names.
const LIST_WORDS: &[&str] = &["for", "if", "sees"];

/// Words that have a meaning in a formula, and so need quotes as names.
const FORMULA_WORDS: &[&str] = &[
    "true",
    "false",
    "not",
    "and",
    "or",
    "implies",
    "mod",
    "subset",
    "any",
    "always",
    "eventually",
    "reachable",
    "never",
    "initial",
    "silent",
    "consensus0",
    "consensus1",
    "stable0",
    "stable1",
];

pub fn starts_word(character: char) -> bool {
    character == '_' || character.is_alphabetic()
}

pub fn continues_word(character: char) -> bool {
    let is_accent = || {
        character.width() == Some(0)
            && !is_unprintable(character)
            && !typography::is_invisible(character)
    };
    matches!(character, '_' | '\'' | '’' | '′')
        || character.is_alphanumeric()
        || !character.is_ascii() && is_accent()
}

/// Whether the name reads back without quotes in a list or a rule.
pub fn is_bare(name: &str) -> bool {
    is_digits(name) || is_indexed_word(name) && !is_among(name, LIST_WORDS)
}

/// Whether the name reads back without quotes in a formula.
pub fn is_bare_in_formula(name: &str) -> bool {
    is_bare(name) && !is_digits(name) && !is_among(name, FORMULA_WORDS)
}

/// Appends a suffix to a name, before its indices. `q[3]` with `'` is `q'[3]`, which needs no
/// quotes.
pub fn with_suffix(name: &str, suffix: &str) -> String {
    let (stem, indices) = name.split_at(name.find('[').unwrap_or(name.len()));
    format!("{stem}{suffix}{indices}")
}

fn is_among(name: &str, words: &[&str]) -> bool {
    let stem = name.split('[').next().unwrap_or(name);
    words.iter().any(|word| word.eq_ignore_ascii_case(stem))
}

fn is_digits(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_indexed_word(name: &str) -> bool {
    let is_index = |index: &str| {
        index
            .parse::<i64>()
            .is_ok_and(|value| value.to_string() == index && limits::is_constant(value))
    };
    match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((word, indices)) => is_word(word) && indices.split(',').all(is_index),
        None => is_word(name),
    }
}

fn is_word(name: &str) -> bool {
    name.starts_with(starts_word)
        && name.chars().all(continues_word)
        && typography::plain(name) == name
}
