//! What it means that a row contains the text of a filter.

use crate::protocol::{Protocol, StateId, lower};

use super::theme::Theme;

/// Spaces next to these signs are a matter of taste.
const SIGNS: [char; 6] = ['<', '>', '=', '-', '+', ','];

/// The text of a filter, ready to be looked for. A glyph and the ASCII for it are the same, so
/// `q>=2` finds `q ≥ 2`.
pub struct Filter(String);

impl Filter {
    /// `None` if nothing but spaces was typed.
    pub fn new(typed: &str) -> Option<Self> {
        Some(Self(normal_form(typed))).filter(|filter| !filter.0.is_empty())
    }

    pub fn matches(&self, shown: &str) -> bool {
        normal_form(shown).contains(&self.0)
    }

    pub fn matches_in_any_case(&self, shown: &str) -> bool {
        normal_form(shown).to_lowercase().contains(&self.0.to_lowercase())
    }

    /// Whether it has more than numbers and signs.
    pub fn has_name(&self) -> bool {
        self.0.contains(|character: char| character.is_alphabetic() || "\"_[".contains(character))
    }

    pub fn starts_with(&self, word: &str) -> bool {
        self.0.starts_with(word)
    }
}

/// The text as `--ascii` draws it, with `=` for `==`, one space between words and none at a sign.
fn normal_form(text: &str) -> String {
    let ascii = Theme { ascii: true, ..Theme::default() }.spell(text).replace("==", "=");
    let mut normal = String::with_capacity(ascii.len());
    for word in ascii.split_whitespace() {
        if !normal.is_empty() && !normal.ends_with(SIGNS) && !word.starts_with(SIGNS) {
            normal.push(' ');
        }
        normal.push_str(word);
    }
    normal
}

/// The states whose fields meet a filter that is a condition, such as `leader and value > 0`. They
/// are in order, and there are none for any other filter.
pub fn states_where(protocol: &Protocol, typed: &str) -> Vec<StateId> {
    let may_be_one = protocol.fields.is_some() && !typed.trim().is_empty();
    may_be_one.then(|| lower::states_where(protocol, typed).ok()).flatten().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glyphs_and_the_spaces_around_signs_make_no_difference() {
        for (typed, shown, is_found) in [
            ("q>=2", "q ≥ 2", true),
            ("≤ 1", "· ≤1", true),
            ("q == 0", "a ≥ 1, q = 0", true),
            ("b->c", "a sees b → c", true),
            ("not consensus", "pre*(¬consensus 0)", true),
            ("≥20", "≥2 0", false),
            ("1..3", "1 · · 3", false),
            ("q = 2", "q ≥ 2", false),
        ] {
            assert_eq!(Filter::new(typed).unwrap().matches(shown), is_found, "{typed}");
        }
    }
}
