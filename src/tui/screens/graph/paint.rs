//! Painting the part of a picture that is in its window.

use ratatui::style::{Modifier, Style};
use ratatui::text::Span;
use unicode_width::UnicodeWidthChar;

use super::layout::{Area, Point};
use super::picture::{Drawing, MORE, Picture};
use super::sketch::Version;
use crate::report::page::{Phrase, Tone};
use crate::tui::theme::Theme;
use crate::tui::widgets::text::{Spans, gap, width};

/// The cells of a window on a picture. A wide character leaves the cell after it without text.
struct Sheet {
    window: Area,
    cells: Vec<(String, Style)>,
}

impl Sheet {
    /// Writes from a point of the picture on, as far as that is in the window.
    fn write(&mut self, [mut x, y]: Point, spans: &[Span<'_>]) {
        let (window, mut last) = (self.window, None::<usize>);
        for (span, character) in
            spans.iter().flat_map(|it| it.content.chars().map(move |c| (it, c)))
        {
            let columns = character.width().unwrap_or(0);
            if columns > 0 {
                let is_inside = window.contains([x, y]) && window.contains([x + columns - 1, y]);
                let cell = || (y - window.corner[1]) * window.size[0] + x - window.corner[0];
                last = is_inside.then(cell);
            }
            if let Some(cell) = last {
                self.cells[cell..cell + columns].fill((String::new(), span.style));
                self.cells[cell].0.push(character);
            }
            x += columns;
        }
    }
}

/// The rows of a window on a picture. The selected node has this style, if it is to show.
pub fn rows(theme: Theme, picture: &Picture, window: Area, selection: Option<Style>) -> Vec<Spans> {
    let blank = (" ".to_owned(), Style::new());
    let mut sheet = Sheet { window, cells: vec![blank; window.size[0] * window.size[1]] };
    let (sketch, Drawing { version, layout, strokes }) = (&picture.sketch, picture.drawing());
    let Version { entries, arrows } = version;
    for (&frame, caption) in layout.frames.iter().zip(&sketch.frames) {
        border(&mut sheet, theme, frame, caption);
    }
    // The arrows that leave the selected node stand out.
    let is_lit = |arrow: usize| {
        let arrow = &arrows[arrow];
        let leaves =
            arrow.from == picture.selected || arrow.is_two_way && arrow.to == picture.selected;
        leaves && selection.is_some()
    };
    let tone = |is_lit| if is_lit { Tone::Accent } else { Tone::Faint };
    for (&point, stroke) in strokes.iter().filter(|&(&point, _)| window.contains(point)) {
        let tone = tone(stroke.arrows.into_iter().any(is_lit));
        sheet.write(point, &[theme.span(tone, stroke.glyph.to_string())]);
    }
    for (at, (arrow, place)) in arrows.iter().zip(&layout.labels).enumerate() {
        if let Some(place) = *place {
            sheet.write(place, &[theme.span(tone(is_lit(at)), &arrow.label)]);
        }
    }
    for (at, &Area { corner: [x, y], .. }) in layout.nodes.iter().enumerate() {
        let entry = [theme.span(Tone::Strong, &entries[at])];
        sheet.write([x - width(&entry), y], &entry);
        let style = selection.filter(|_| at == picture.selected).unwrap_or_default();
        for (row, spans) in node(theme, picture, at).into_iter().enumerate() {
            let spans: Spans = spans.into_iter().map(|span| span.patch_style(style)).collect();
            sheet.write([x, y + row], &spans);
        }
    }
    let span = |(text, style): &(String, Style)| Span::styled(text.clone(), *style);
    sheet.cells.chunks(window.size[0].max(1)).map(|row| row.iter().map(span).collect()).collect()
}

/// The rows of a node: its text between its brackets.
fn node(theme: Theme, picture: &Picture, at: usize) -> Vec<Spans> {
    let node = &picture.sketch.nodes[at];
    let room = picture.drawing().layout.nodes[at].size[0] - node.brackets.concat().len();
    let row = |(row, line): (usize, &Phrase)| {
        let mut text = theme.spans(line);
        if node.has_more && row + 1 == node.lines.len() {
            text.push(theme.span(Tone::Faint, MORE));
        }
        let spare = room.saturating_sub(width(&text));
        let before = if node.lines.len() == 1 { spare / 2 } else { 0 };
        let bracket = |at: usize, own_row| {
            if row == own_row { theme.span(Tone::Plain, node.brackets[at]) } else { gap(1) }
        };
        let (open, close) = (bracket(0, 0), bracket(1, node.lines.len() - 1));
        let [inside, outside] =
            if node.lines.len() == 1 { [spare - before, 0] } else { [0, spare] };
        [vec![open, gap(before)], text, vec![gap(inside), close, gap(outside)]].concat()
    };
    node.lines.iter().enumerate().map(row).collect()
}

/// A frame in the tone of its caption, which stands on its bottom border.
fn border(sheet: &mut Sheet, theme: Theme, frame: Area, caption: &Phrase) {
    let tone = caption.first().map_or(Tone::Plain, |piece| piece.tone);
    let (glyphs, style) = (theme.border(), theme.style(tone).remove_modifier(Modifier::BOLD));
    let ([left, top], bottom) = (frame.corner, frame.end(1) - 1);
    for y in top..=bottom {
        let [first, middle, last] = match y {
            _ if y == top => [glyphs.top_left, glyphs.horizontal_top, glyphs.top_right],
            _ if y == bottom => [glyphs.bottom_left, glyphs.horizontal_bottom, glyphs.bottom_right],
            _ => [glyphs.vertical_left, " ", glyphs.vertical_right],
        };
        let row = [first, &middle.repeat(frame.size[0] - 2), last].concat();
        sheet.write([left, y], &[Span::styled(row, style)]);
    }
    let caption = [vec![gap(1)], theme.spans(caption), vec![gap(1)]].concat();
    sheet.write([left + (frame.size[0] - width(&caption)) / 2, bottom], &caption);
}
