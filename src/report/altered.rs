//! A protocol that differs from its file, since some rules are switched off.

use super::words::counted;
use crate::diagnostic::printable;

/// Beyond so many rules, only their number is told.
const MOST_NAMED: usize = 2;

/// `without relax`, given the label of each rule that is off. `None` if there is none.
pub fn without(labels: &[&str]) -> Option<String> {
    match labels.len() {
        0 => None,
        1..=MOST_NAMED => Some(format!("without {}", printable(&labels.join(" and ")))),
        more => Some(format!("without {}", counted(more, "rule"))),
    }
}

/// What follows the title of a page that is written, with every rule that is off.
pub fn in_title(labels: &[&str]) -> String {
    if labels.is_empty() {
        return String::new();
    }
    format!(", altered: without {}", printable(&labels.join("; ")))
}

/// The text of a rule that is off.
pub fn rule(text: &str) -> String {
    format!("(off) {text}")
}
