//! The Transitions pane during a linear proof: each rule after what the latest move says of it.

use ratatui::layout::Rect;

use crate::protocol::RuleId;
use crate::report::page::Tone;
use crate::tui::screens::steps::{StepsPane, StepsScreen};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::rows::{Entry, SIGN};
use crate::tui::widgets::rules::RuleLines;
use crate::tui::widgets::text::gap;

/// The columns in front of each rule. A longer number moves its rule to the right.
pub const COLUMNS: usize = 6;

pub fn rules(canvas: &mut Canvas<'_>, area: Rect, screen: &StepsScreen) {
    let (theme, document, margin) = (canvas.theme, &screen.document, screen.trace.margin());
    let framed = canvas.frame(StepsPane::Transitions, area, "Transitions", "");
    canvas.captions(&framed, margin.map_or("", |margin| margin.legends()[1]), "");
    canvas.tall_list(&framed, framed.inner, &screen.transitions, |position, _| {
        let id = RuleId::new(screen.transitions.item(position));
        let note = margin.and_then(|margin| margin.beside_rule(&document.protocol, id));
        let note = note.unwrap_or(Tone::Plain.text(""));
        let columns = COLUMNS.max(theme.width(&note.text) + 1);
        let room = framed.row_width().saturating_sub(SIGN + columns);
        let rows = RuleLines::new(theme, document, room).of(id, Tone::Plain).into_iter();
        let fronts = [note.text.as_str()].into_iter().chain(std::iter::repeat(""));
        let rows = fronts.zip(rows).map(|(text, row)| [theme.left(note.tone, text, columns), row]);
        Entry { heading: None, sign: gap(1), rows: rows.map(|parts| parts.concat()).collect() }
    });
}
