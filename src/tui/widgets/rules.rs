//! How much room a list of rules needs.

use unicode_width::UnicodeWidthStr;

use super::canvas::{BORDERS, MARKER};
use crate::protocol::RuleId;
use crate::tui::document::Document;

/// Columns are sized by so many rules.
const SAMPLE: usize = 200;
/// The columns of the sign in front of a rule.
pub const SIGN: usize = 2;

/// The columns that the widest text and the widest name take.
pub struct RuleWidths {
    pub text: usize,
    pub name: usize,
}

/// The widths among rules from all over the file.
pub fn widths(document: &Document) -> RuleWidths {
    let rules = &document.protocol.rules;
    let sample = (0..rules.len()).rev().step_by(rules.len() / SAMPLE + 1).map(RuleId::new);
    let mut widths = RuleWidths { text: 0, name: 0 };
    for rule in sample {
        let name = document.protocol.rule(rule).name.as_deref().unwrap_or_default();
        widths.text = widths.text.max(document.rule_text(rule).width());
        widths.name = widths.name.max(name.width());
    }
    widths
}

/// The width that a pane of rules would like. Names are left out if they take it beyond `most`.
pub fn pane_width(document: &Document, most: usize) -> usize {
    let RuleWidths { text, name } = widths(document);
    let bare = BORDERS + MARKER + SIGN + text + 1;
    if name > 0 && bare + 1 + name <= most { bare + 1 + name } else { bare }
}
