//! The list of protocols to open, beside the text of the selected one.

use ratatui::layout::Rect;

use super::canvas::{Canvas, take_bottom, take_left};
use super::text::gap;
use crate::tui::app::picker::Picker;
use crate::tui::app::regions::Pane;
use crate::tui::theme::Tone;

/// From so many columns on, the text stands beside the list and not under it.
const WIDE: u16 = 150;
const LONGEST_NAME: usize = 32;

pub fn draw(canvas: &mut Canvas<'_>, mut area: Rect, picker: &Picker) {
    let theme = canvas.theme;
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let (list, preview) = if area.width >= WIDE {
        (take_left(&mut area, width / 2), area)
    } else {
        let preview = take_bottom(&mut area, if height >= 16 { height / 2 } else { 0 });
        (area, preview)
    };
    let files = picker.choices.iter().filter(|choice| choice.location.path().is_some()).count();
    let subtitle = if files > 0 { "the files here, then the examples" } else { "the examples" };
    let framed = canvas.frame(Pane::Files, list, "Protocols", subtitle);
    let names = picker.choices.iter().map(|choice| theme.width(&choice.location.name()));
    let name = names.max().unwrap_or(0).min(LONGEST_NAME);
    canvas.list(&framed, framed.inner, &picker.list, |item| {
        let choice = &picker.choices[item];
        let tone = if item < files { Tone::Strong } else { Tone::Plain };
        let summary = vec![gap(2), theme.span(Tone::Faint, choice.summary())];
        [theme.left(tone, choice.location.name(), name), summary].concat()
    });
    let Some(choice) = picker.selected().filter(|_| !preview.is_empty()) else { return };
    let framed = canvas.frame(Pane::Text, preview, &choice.location.name(), "");
    let lines: Vec<&str> = choice.preview.lines().collect();
    canvas.page(&framed, framed.inner, (canvas.app.text_top, lines.len()), |at| {
        let line = lines[at].replace('\t', "    ");
        let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
        vec![theme.span(Tone::Plain, code), theme.span(Tone::Faint, comment)]
    });
}
