//! Panes and text, drawn alike everywhere.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Block, Widget};

use super::regions::{ColumnsInView, Pane, PaneId, PaneRegion, Regions};
use super::text::{self, Spans, gap};
use crate::report::page::Tone;
use crate::tui::keymap::{Action, Keymap};
use crate::tui::theme::Theme;

/// The columns that the selection's marker takes in front of a row.
pub const MARKER: usize = 2;
/// The columns that a pane's border takes, with a space inside it on either side, and the rows.
pub const BORDERS: usize = 4;
pub const BORDER_ROWS: usize = 2;

/// One frame while it is drawn. It records where each pane goes.
pub struct Canvas<'a> {
    pub theme: Theme,
    pub keymap: &'a Keymap,
    pub buffer: &'a mut Buffer,
    pub focus: PaneId,
    /// Those of the frame before, so that lists stay scrolled as they were.
    pub last_regions: &'a Regions,
    pub regions: Regions,
    /// Where the terminal's cursor is to show, if anywhere.
    pub cursor: Option<Position>,
}

/// A pane whose border is drawn.
#[derive(Clone, Copy)]
pub struct Framed {
    pub pane: PaneId,
    pub frame: Rect,
    /// What is left for its content, a column clear of either side.
    pub inner: Rect,
}

impl Framed {
    /// The columns that a row of a list has.
    pub fn row_width(&self) -> usize {
        usize::from(self.inner.width).saturating_sub(MARKER)
    }
}

/// The room for the content of a pane, a column clear of its border on either side.
pub fn inside(frame: Rect) -> Rect {
    frame.inner(Margin::new(2, 1))
}

/// Cuts rows off the top of an area, as far as it has them.
pub fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    let top = Rect { height, ..*area };
    (area.y, area.height) = (area.y + height, area.height - height);
    top
}

pub fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, columns: usize) -> Rect {
    let width = columns.min(area.width.into()) as u16;
    let left = Rect { width, ..*area };
    (area.x, area.width) = (area.x + width, area.width - width);
    left
}

impl Canvas<'_> {
    /// The name of the key for an action.
    pub fn key(&self, action: Action) -> String {
        self.keymap.name(action)
    }

    /// `c plays the run`: the key for an action, and words on what it does.
    pub fn key_hint(&self, action: Action, words: &str) -> Spans {
        let key = self.theme.span(Tone::Accent, self.key(action));
        vec![key, self.theme.span(Tone::Faint, format!(" {words}"))]
    }

    /// Writes on the first row of an area.
    pub fn line(&mut self, area: Rect, spans: Spans) {
        if !area.is_empty() {
            let line = Line::from(self.theme.clip(spans, area.width.into()));
            self.buffer.set_line(area.x, area.y, &line, area.width);
        }
    }

    /// Writes as many lines as the area has rows, with a mark if there are more.
    pub fn lines(&mut self, mut area: Rect, lines: impl IntoIterator<Item = Line<'static>>) {
        let lines = lines.into_iter().collect();
        for line in self.theme.clip_lines(lines, area.height.into(), area.width) {
            self.line(take_top(&mut area, 1), line.spans);
        }
    }

    /// Writes lines at the top of an area, and takes their rows from it.
    pub fn head(&mut self, area: &mut Rect, lines: Vec<Line<'static>>) {
        let top = take_top(area, lines.len());
        self.lines(top, lines);
    }

    /// The same at the bottom.
    pub fn foot(&mut self, area: &mut Rect, lines: Vec<Line<'static>>) {
        let bottom = take_bottom(area, lines.len());
        self.lines(bottom, lines);
    }

    /// A faint remark in place of content.
    pub fn note(&mut self, area: Rect, text: impl AsRef<str>) {
        self.lines(area, self.theme.paragraph(Tone::Faint, text, area.width));
    }

    /// Draws a border with a title. The focus shows by colour, and by the selected row.
    pub fn frame(&mut self, pane: impl Pane, frame: Rect, title: &str, subtitle: &str) -> Framed {
        let (theme, pane) = (self.theme, pane.id());
        let has_focus = pane == self.focus;
        let line = theme.border_style(has_focus);
        Block::bordered().border_set(theme.border()).border_style(line).render(frame, self.buffer);
        let tone = if has_focus { Tone::Accent } else { Tone::Plain };
        let (open, close) = if has_focus && !theme.has_colours() { ("[", "]") } else { ("", "") };
        let mut spans = vec![theme.span(tone, format!("{open}{title}{close}"))];
        if !subtitle.is_empty() {
            spans.extend([theme.span(Tone::Faint, " · "), theme.span(Tone::Strong, subtitle)]);
        }
        self.label(frame, spans);
        let (rows, is_selectable, is_in_second_form) = (Rect::default(), false, false);
        self.regions.panes.push(PaneRegion {
            pane,
            frame,
            rows,
            top: 0,
            len: 0,
            is_selectable,
            is_in_second_form,
            columns: None,
            owners: Vec::new(),
        });
        Framed { pane, frame, inner: inside(frame) }
    }

    /// Writes on the bottom border.
    pub fn caption(&mut self, framed: &Framed, spans: Spans) {
        self.label(take_bottom(&mut { framed.frame }, 1), spans);
    }

    /// Writes faint text on the bottom border, and a hint at its other end if both fit.
    pub fn captions(&mut self, framed: &Framed, text: &str, hint: &str) {
        let theme = self.theme;
        self.caption(framed, vec![theme.span(Tone::Faint, text)]);
        let mut border = take_bottom(&mut { framed.frame }, 1);
        let before = usize::from(border.width).saturating_sub(theme.width(hint) + BORDERS);
        if before >= theme.width(text) + BORDERS {
            take_left(&mut border, before);
            self.label(border, vec![theme.span(Tone::Faint, hint)]);
        }
    }

    fn label(&mut self, border: Rect, spans: Spans) {
        if text::width(&spans) > 0 && !border.is_empty() && usize::from(border.width) > BORDERS {
            let spans = self.theme.clip(spans, usize::from(border.width) - BORDERS);
            let area = Rect { x: border.x + 1, width: border.width - 2, height: 1, ..border };
            let plain = Style::reset().patch(self.theme.background());
            self.buffer.set_style(Rect { width: text::width(&spans) as u16 + 2, ..area }, plain);
            self.line(area, [vec![gap(1)], spans, vec![gap(1)]].concat());
        }
    }

    /// A text that scrolls, from its line `top` on.
    pub fn text(&mut self, framed: &Framed, area: Rect, top: usize, lines: &[Line<'static>]) {
        self.page(framed, area, (top, lines.len()), |at| lines[at].spans.clone());
    }

    /// The same for `len` lines that are made only if they are in view. `line` is given a number.
    pub fn page(
        &mut self,
        framed: &Framed,
        area: Rect,
        (top, len): (usize, usize),
        line: impl Fn(usize) -> Spans,
    ) {
        let last_top = len.saturating_sub(area.height.into());
        let top = top.min(last_top);
        (top..len).zip(area.rows()).for_each(|(number, row)| self.line(row, line(number)));
        self.scrollbar(framed, area, top..top + usize::from(area.height), len);
        self.record_rows(framed, area, top, last_top + 1, false);
    }

    /// Records where the rows of the latest pane are.
    pub fn record_rows(
        &mut self,
        framed: &Framed,
        rows: Rect,
        top: usize,
        len: usize,
        is_selectable: bool,
    ) {
        if let Some(region) = self.regions.panes.last_mut() {
            (region.pane, region.frame, region.rows) = (framed.pane, framed.frame, rows);
            (region.top, region.len, region.is_selectable) = (top, len, is_selectable);
        }
    }

    /// Records which columns of the latest pane's table are in view.
    pub fn record_columns(&mut self, columns: ColumnsInView) {
        if let Some(region) = self.regions.panes.last_mut() {
            region.columns = Some(columns);
        }
    }

    /// Records which of its two forms the latest pane has.
    pub fn record_second_form(&mut self, is_in_second_form: bool) {
        if let Some(region) = self.regions.panes.last_mut() {
            region.is_in_second_form = is_in_second_form;
        }
    }

    pub(super) fn scrollbar(
        &mut self,
        framed: &Framed,
        area: Rect,
        shown: Range<usize>,
        len: usize,
    ) {
        let height = usize::from(area.height);
        if len <= shown.len() || area.is_empty() {
            return;
        }
        let size = (height * shown.len() / len).max(1);
        let start = (shown.start * (height - size)).div_ceil(len - shown.len());
        for row in area.rows().skip(start).take(size) {
            let thumb = Rect { x: framed.frame.right() - 1, width: 1, ..row };
            self.line(thumb, vec![self.theme.span(Tone::Plain, "┃")]);
        }
    }
}
