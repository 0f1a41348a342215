//! The rows of a list with a selection, drawn alike everywhere.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, Framed, MARKER, take_top};
use super::list::List;
use super::text::{Spans, gap};
use crate::report::page::Tone;

/// A list with more rows in view keeps one of them beyond its cursor.
const ROWS_FOR_MARGIN: usize = 4;

/// The columns that the sign of an [`Entry`] adds to those of the marker.
pub const SIGN: usize = 1;

/// The rows of one item of a list.
pub struct Entry {
    /// A row above the item, for the group that starts with it.
    pub heading: Option<Spans>,
    /// One character, in the blank after the selection's marker.
    pub sign: Span<'static>,
    pub rows: Vec<Spans>,
}

impl Entry {
    fn height(&self) -> usize {
        self.heading.iter().len() + self.rows.len()
    }
}

impl Canvas<'_> {
    /// The rows of a list that are in view. `row` is given an item.
    pub fn list(&mut self, framed: &Framed, area: Rect, list: &List, row: impl Fn(usize) -> Spans) {
        let cursor = Some(list.position());
        self.rows(framed, area, list.len(), cursor, |position| row(list.item(position)));
        self.filter_caption(framed, area, list);
    }

    /// The same for items that take several rows. `entry` is given a position, and whether it is
    /// the first in view.
    pub fn tall_list(
        &mut self,
        framed: &Framed,
        area: Rect,
        list: &List,
        entry: impl Fn(usize, bool) -> Entry,
    ) {
        let (len, at, height) = (list.len(), list.position(), usize::from(area.height));
        let rows = |position, is_first| entry(position, is_first).height();
        let top_to_show = |last: usize| {
            let (mut top, mut below) = (last, 0);
            while top > 0 && below + rows(top, false) + rows(top - 1, true) <= height {
                (top, below) = (top - 1, below + rows(top, false));
            }
            top
        };
        let before = self.last_regions.of(framed.pane).map_or(0, |region| region.top);
        let top = len.checked_sub(1).map(|last| before.min(top_to_show(last)));
        let top = top.map_or(0, |top| top.clamp(top_to_show(at), at));
        let (mut rest, mut owners, mut shown) = (area, Vec::new(), 0);
        for position in top..len {
            let Entry { mut heading, sign, rows } = entry(position, position == top);
            let left = usize::from(rest.height);
            // An item is shown whole or not at all, unless nothing else would be.
            if heading.iter().len() + rows.len() > left && (position > top || left == 0) {
                break;
            }
            heading.take_if(|_| rows.len() >= left);
            owners.resize(owners.len() + heading.iter().len() + rows.len(), position);
            heading.into_iter().for_each(|heading| self.line(take_top(&mut rest, 1), heading));
            let lines = rows.into_iter().map(Line::from).collect();
            let lines =
                self.theme.clip_lines(lines, left, framed.row_width().saturating_sub(SIGN) as u16);
            for (number, line) in lines.into_iter().enumerate() {
                let row = take_top(&mut rest, 1);
                let is_selected = position == at;
                let marker = self.marker(framed, is_selected && number == 0);
                let sign = if number == 0 { sign.clone() } else { gap(1) };
                self.row(
                    framed,
                    row,
                    [vec![marker, sign, gap(1)], line.spans].concat(),
                    is_selected,
                );
            }
            shown += 1;
        }
        self.scrollbar(framed, area, top..top + shown, len);
        self.record_rows(framed, area, top, len, true);
        self.regions.panes.last_mut().into_iter().for_each(|region| region.owners = owners.clone());
        self.filter_caption(framed, area, list);
    }

    /// Tells on the bottom border what a list's filter has found, if it has one.
    pub fn filter_caption(&mut self, framed: &Framed, area: Rect, list: &List) {
        if !list.filter.is_empty() {
            if list.len() == 0 {
                self.note(area, "No row matches the filter.");
            }
            let found = format!("/{} · {} found", list.filter, list.len());
            // The border is drawn again, so that no end of an earlier caption is left on it.
            let (y, width) = (framed.frame.bottom().saturating_sub(1), framed.inner.width + 1);
            let border = self.theme.span(Tone::Plain, "─".repeat(width.into()));
            let border = border.style(self.theme.border_style(framed.pane == self.focus));
            self.line(Rect { y, width, ..framed.inner }, vec![border]);
            self.caption(framed, vec![self.theme.span(Tone::Accent, found)]);
        }
    }

    /// Rows with a cursor. They scroll no further than it takes to keep the cursor, and a row
    /// beyond it, in view.
    pub fn rows(
        &mut self,
        framed: &Framed,
        area: Rect,
        len: usize,
        cursor: Option<usize>,
        row: impl Fn(usize) -> Spans,
    ) {
        let at = cursor.unwrap_or(len);
        self.rows_around(framed, area, len, (cursor, at..at + 1), row);
    }

    /// The same with a whole `block` of rows in view, if it fits.
    pub fn rows_around(
        &mut self,
        framed: &Framed,
        area: Rect,
        len: usize,
        (cursor, block): (Option<usize>, Range<usize>),
        row: impl Fn(usize) -> Spans,
    ) {
        let height = usize::from(area.height).max(1);
        let spare = if height > ROWS_FOR_MARGIN { height.saturating_sub(block.len()) } else { 0 };
        let [above, below] = [spare > 1, spare > 0].map(usize::from);
        let before = self.last_regions.of(framed.pane).map_or(0, |region| region.top);
        let top = before.min(block.start.saturating_sub(above));
        let top = top.max((block.end + below).saturating_sub(height));
        let top = top.min(len.saturating_sub(height));
        for (position, line) in (top..len).zip(area.rows()) {
            let is_selected = Some(position) == cursor;
            let marker = vec![self.marker(framed, is_selected), gap(MARKER - 1)];
            self.row(framed, line, [marker, row(position)].concat(), is_selected);
        }
        self.scrollbar(framed, area, top..top + usize::from(area.height), len);
        self.record_rows(framed, area, top, len, true);
    }

    fn marker(&self, framed: &Framed, is_selected: bool) -> Span<'static> {
        let tone = if framed.pane == self.focus { Tone::Accent } else { Tone::Faint };
        self.theme.span(tone, if is_selected { "▸" } else { " " })
    }

    fn row(&mut self, framed: &Framed, line: Rect, spans: Spans, is_selected: bool) {
        self.line(line, spans);
        if is_selected && framed.pane == self.focus {
            let bar = Rect { x: line.x.saturating_sub(1), width: line.width + 2, ..line };
            self.buffer.set_style(bar.intersection(framed.frame), self.theme.selection());
        }
    }
}
