//! Rules in a list: each with its name first, and never without its destination.

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::canvas::{BORDER_ROWS, BORDERS, MARKER};
use super::rows;
use super::text::{Spans, gap, width, wrap};
use crate::protocol::RuleId;
use crate::report::page::Tone;
use crate::tui::document::Document;
use crate::tui::theme::Theme;

/// Columns are sized by so many rules.
const SAMPLE: usize = 200;
/// The columns that `  line 123` needs.
const LINE_NUMBER: usize = 10;
/// The rows of a rule after its first are set in by so many columns.
const INDENT: usize = 2;
/// A rule that is too wide breaks in front of these.
const BREAKS: [&str; 2] = [" sees ", " → "];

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

/// Sets the rules of a protocol in so many columns.
pub struct RuleLines<'d> {
    theme: Theme,
    document: &'d Document,
    columns: usize,
    /// Where the text starts, if there is room for all rules to have it in one column.
    text_at: Option<usize>,
    /// The same for the number of the rule's line.
    line_at: Option<usize>,
}

impl<'d> RuleLines<'d> {
    pub fn new(theme: Theme, document: &'d Document, columns: usize) -> Self {
        let (name, text) = Self::widest(theme, document);
        let text_at = [2, 1].map(|space| if name > 0 { name + space } else { 0 });
        let text_at = text_at.into_iter().find(|at| at + text <= columns);
        let line_at = text_at.map(|at| at + text).filter(|at| at + LINE_NUMBER <= columns);
        Self { theme, document, columns, text_at, line_at }
    }

    /// The width of a pane in which each rule has one row, with a sign in front.
    pub fn pane_width(theme: Theme, document: &Document) -> usize {
        let (name, text) = Self::widest(theme, document);
        BORDERS + MARKER + rows::SIGN + name + usize::from(name > 0) + text
    }

    /// The height of such a pane for all rules, or at least for more than any terminal shows.
    pub fn pane_height(theme: Theme, document: &'d Document, area: Rect) -> usize {
        let columns = usize::from(area.width).saturating_sub(BORDERS + MARKER + rows::SIGN);
        let lines = Self::new(theme, document, columns);
        let rules = document.protocol.rules_by_id().take(SAMPLE);
        BORDER_ROWS + rules.map(|(id, _)| lines.of(id, Tone::Plain).len()).sum::<usize>().max(1)
    }

    fn widest(theme: Theme, document: &Document) -> (usize, usize) {
        let RuleWidths { text, name } = widths(document);
        (name, text + theme.width("→") - 1)
    }

    /// The rows of one rule: one if it fits, and else as many as it takes.
    pub fn of(&self, id: RuleId, tone: Tone) -> Vec<Spans> {
        let (theme, rule) = (self.theme, self.document.protocol.rule(id));
        let text = self.document.rule_text(id);
        let name = rule.name.as_ref().map(|name| theme.span(Tone::Faint, format!("{name} ")));
        let mut row: Spans = name.into_iter().collect();
        let start = self.text_at.unwrap_or(0).max(width(&row));
        if start + theme.width(text) <= self.columns {
            row.extend([gap(start - width(&row)), theme.span(tone, text)]);
            if let (Some(at), Some(line)) = (self.line_at, rule.line) {
                row.push(gap(at.saturating_sub(width(&row))));
                row.push(theme.span(Tone::Faint, format!("  line {line}")));
            }
            return vec![row];
        }
        let mut rows = Vec::new();
        for part in parts(text) {
            if width(&row) + theme.width(part.trim_end()) > self.columns {
                let rest = self.columns.saturating_sub(INDENT) as u16;
                for line in wrap(vec![theme.span(tone, part)], rest) {
                    rows.extend((!row.is_empty()).then_some(row));
                    row = [vec![gap(INDENT)], line.spans].concat();
                }
            } else {
                row.push(theme.span(tone, part));
            }
        }
        rows.push(row);
        for span in rows.iter_mut().filter_map(|row| row.last_mut()) {
            span.content = span.content.trim_end().to_owned().into();
        }
        rows
    }
}

/// `a `, `sees b ` and `→ c`. States with fields are long, so each of those is a part too.
fn parts(mut text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for mark in BREAKS {
        if let Some(at) = text.find(mark) {
            parts.push(&text[..=at]);
            text = &text[at + 1..];
        }
    }
    parts.push(text);
    parts.into_iter().flat_map(|part| part.split_inclusive("}, ")).collect()
}
