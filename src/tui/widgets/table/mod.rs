//! Minterms as a table with a column for each state, in whatever room there is.
//!
//! As the room shrinks the names are stacked, then the constant columns are folded into one, and
//! at last the table scrolls sideways.

mod columns;
mod style;
#[cfg(test)]
mod tests;

use std::ops::Range;

use ratatui::layout::Rect;

pub use columns::Columns;

use super::canvas::{Canvas, Framed, MARKER, take_top};
use super::regions::{ColumnsInView, PaneRegion};
use super::text::{self, Spans, gap};
use crate::protocol::Protocol;
use crate::report::minterms;
use crate::report::page::Tone;
use crate::sets::{Counter, Interval, Minterm};
use crate::tui::keymap::Action;
use crate::tui::theme::Theme;
use columns::Column;
use style::Style;

/// The columns of the marks for more to the left and more to the right.
const MARKS: usize = 3;
/// No terminal has room for more states than these, so it is enough to guess their width.
const MOST_MEASURED: usize = 200;

/// The room for a table in the rows of a list.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// The columns that the caller fills in front of each row, after the selection's marker.
    pub before: usize,
    /// The columns that are left for the table.
    pub width: usize,
}

/// Where the user has scrolled a table to. Until they do, it follows the selected row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sideways(Option<usize>);

/// Some [`Columns`], set for one frame.
pub struct Table<'c> {
    columns: &'c [Column],
    captions: &'c [String],
    style: Style,
    before: usize,
    /// The columns in view, and the width of each.
    shown: Range<usize>,
    widths: Vec<usize>,
}

impl Sideways {
    /// Scrolls by half of what the last frame showed, and tells whether the table scrolls at all.
    pub fn scroll(&mut self, direction: isize, region: Option<&PaneRegion>) -> bool {
        let Some(ColumnsInView { first, shown, last_first }) = region.and_then(|it| it.columns)
        else {
            return false;
        };
        let from = self.0.unwrap_or(first).min(last_first);
        let by = direction * shown.div_ceil(2).cast_signed();
        self.0 = Some(from.saturating_add_signed(by).min(last_first));
        true
    }
}

impl<'c> Table<'c> {
    /// The table as it is to be drawn in a pane. If it has to scroll, it stays where it was, as
    /// far as that shows what the `selected` row asks for.
    pub fn new(
        canvas: &Canvas<'_>,
        framed: &Framed,
        columns: &'c Columns,
        room: Room,
        (sideways, selected): (Sideways, Option<&Minterm>),
    ) -> Self {
        Self::whole(canvas.theme, columns, room).unwrap_or_else(|| {
            let before = canvas.last_regions.of(framed.pane).and_then(|region| region.columns);
            let first = sideways.0.or(before.map(|columns| columns.first)).unwrap_or(0);
            let followed = selected.filter(|_| sideways.0.is_none());
            Self::scrolled(canvas.theme, columns, room, first, followed)
        })
    }

    /// The most spacious table that needs no scrolling, if there is one.
    pub fn whole(theme: Theme, columns: &'c Columns, room: Room) -> Option<Self> {
        let choices = [Some(&columns.all), columns.folded.as_ref()];
        for shows_changes in [true, false] {
            for own in choices.into_iter().flatten() {
                for (is_stacked, spacing) in [(false, 2), (false, 1), (true, 2), (true, 1)] {
                    let is_stacked = is_stacked || columns.is_always_stacked;
                    let style = Style { theme, is_stacked, spacing, shows_changes };
                    let mut table = Self::empty(columns, own, style, room);
                    let left = room.width.saturating_sub(table.indent());
                    if let Some(widths) = style.widths(own, left) {
                        (table.shown, table.widths) = (0..own.len(), widths);
                        return Some(table);
                    }
                }
            }
        }
        None
    }

    /// The width of all columns while each has a cell such as `≥1`: with the names stacked, and
    /// with whole names set wide apart.
    pub fn usual_widths(protocol: &Protocol, theme: Theme) -> [usize; 2] {
        if protocol.states.len() > MOST_MEASURED {
            return [protocol.states.len() * 3; 2];
        }
        let bounds = protocol.state_ids().map(|q| (Counter(q.index()), Interval::at_least(1)));
        let columns = Columns::of(protocol, [&bounds.collect()]);
        [(true, 1), (false, 2)].map(|(is_stacked, spacing)| {
            let is_stacked = is_stacked || columns.is_always_stacked;
            let style = Style { theme, is_stacked, spacing, shows_changes: false };
            let captions = columns.captions.iter().filter(|_| is_stacked);
            let indent = captions.map(|it| theme.width(it).saturating_sub(MARKER + 1)).max();
            indent.unwrap_or(0) + style.measure(&columns.all).iter().sum::<usize>()
        })
    }

    fn empty(columns: &'c Columns, own: &'c [Column], style: Style, room: Room) -> Self {
        let captions = if style.is_stacked { &columns.captions[..] } else { &[] };
        Self { columns: own, captions, style, before: room.before, shown: 0..0, widths: Vec::new() }
    }

    fn scrolled(
        theme: Theme,
        columns: &'c Columns,
        room: Room,
        first: usize,
        followed: Option<&Minterm>,
    ) -> Self {
        let own = columns.folded.as_ref().unwrap_or(&columns.all);
        let style = Style { theme, is_stacked: true, spacing: 1, shows_changes: false };
        let mut table = Self::empty(columns, own, style, room);
        let left = room.width.saturating_sub(table.indent() + MARKS);
        let fits = |range: Range<usize>| style.widths(&own[range], left).is_some();
        // One column is shown even if it is too wide.
        let starting_at = |first: usize| {
            let ends = (first + 2..=own.len()).take_while(|&end| fits(first..end));
            first..ends.last().unwrap_or((first + 1).min(own.len()))
        };
        let first_to_show = |last: usize| {
            (0..last).rev().take_while(|&first| fits(first..last + 1)).last().unwrap_or(last)
        };
        let last_first = first_to_show(own.len().saturating_sub(1));
        let mut shown = starting_at(first.min(last_first));
        let asked = (0..own.len()).filter(|&at| followed.is_some_and(|it| asks(it, &own[at])));
        let asked: Vec<usize> = asked.collect();
        if let (Some(&least), Some(&most)) = (asked.first(), asked.last()) {
            if fits(least..most + 1) {
                shown = starting_at(shown.start.max(first_to_show(most)).min(least));
            } else if !asked.iter().any(|at| shown.contains(at)) {
                shown = starting_at(least.min(last_first));
            }
        }
        table.widths = style.measure(&own[shown.clone()]);
        table.shown = shown;
        table
    }

    /// The columns that each of its rows takes.
    pub fn width(&self) -> usize {
        let marks = if self.scrolls() { MARKS } else { 0 };
        self.indent() + marks + self.widths.iter().sum::<usize>()
    }

    /// Whether some columns are out of view.
    pub fn scrolls(&self) -> bool {
        self.shown.len() < self.columns.len()
    }

    /// Whether a row is plain to read from the table alone, with each state under its whole name.
    pub fn shows_rows_in_full(&self) -> bool {
        !self.scrolls() && !self.style.is_stacked
    }

    /// Whether a cell that has changed also shows what it was.
    pub fn shows_changes(&self) -> bool {
        self.style.shows_changes
    }

    pub fn head_height(&self) -> usize {
        self.style.lines(self.columns)
    }

    /// Draws the heads at the top of an area, and takes their rows from it. The caller's own heads
    /// stand before and after the table's on the last line. One row is always left.
    pub fn draw_head(&self, canvas: &mut Canvas<'_>, area: &mut Rect, [before, after]: [Spans; 2]) {
        let mut lines = self.head(before);
        lines.last_mut().into_iter().for_each(|last| last.extend(after.clone()));
        let cut = lines.len().saturating_sub(usize::from(area.height).saturating_sub(1));
        for line in lines.into_iter().skip(cut) {
            canvas.line(take_top(area, 1), line);
        }
        if self.scrolls() {
            let (first, shown) = (self.shown.start, self.shown.len());
            canvas.record_columns(ColumnsInView {
                first,
                shown,
                last_first: self.columns.len() - shown,
            });
        }
    }

    /// `H L scroll`, if there is anything to scroll to.
    pub fn scroll_hint(&self, canvas: &Canvas<'_>) -> Option<String> {
        let keys = [Action::ScrollLeft, Action::ScrollRight].map(|action| canvas.key(action));
        self.scrolls().then(|| format!("{} scroll", keys.join(" ")))
    }

    /// The cells of a minterm. Those that ask for agents have this tone, and the others are faint.
    pub fn row(&self, minterm: &Minterm, tone: Tone) -> Spans {
        self.cells(minterm, |column| cell(minterm, column, tone))
    }

    /// The cells of a minterm, among which those that differ from `before` stand out.
    pub fn changed_row(&self, before: &Minterm, after: &Minterm) -> Spans {
        self.cells(after, |column| {
            let [old, new] = [before, after].map(|minterm| minterm.interval(column.counter));
            match old == new {
                true => cell(after, column, Tone::Plain),
                false if self.shows_changes() => (Tone::New, minterms::change(old, new)),
                false => (Tone::New, minterms::cell(new)),
            }
        })
    }

    fn cells(&self, minterm: &Minterm, cell: impl Fn(&Column) -> (Tone, String)) -> Spans {
        let each = self.columns[self.shown.clone()].iter().zip(&self.widths);
        let cells = each.flat_map(|(column, &width)| {
            let (tone, text) = cell(column);
            self.style.theme.right(tone, text, width)
        });
        let cells = self.between_marks(cells.collect(), |column| asks(minterm, column));
        [vec![gap(self.indent())], cells].concat()
    }

    /// The lines of the heads, from the left edge of the pane.
    fn head(&self, mut before: Spans) -> Vec<Spans> {
        let (theme, shown) = (self.style.theme, &self.columns[self.shown.clone()]);
        let (gutter, last) = (MARKER + self.before + self.indent(), self.head_height() - 1);
        let each = (0..=last).map(|line| {
            let mut spans = Spans::new();
            if line == last && text::width(&before) > 0 {
                spans.push(gap(MARKER));
                spans.append(&mut before);
            }
            let caption = self.captions.get(line).map_or("", String::as_str);
            let left = gutter.saturating_sub(text::width(&spans));
            let fitting = if theme.width(caption) <= left { caption } else { "" };
            spans.extend(theme.right(Tone::Faint, fitting, left));
            let heads = self.style.head(shown, &self.widths, line);
            [spans, self.between_marks(heads, |_| line == last)].concat()
        });
        each.collect()
    }

    /// In a table that scrolls, puts a mark on each side where such a column is out of view.
    fn between_marks(&self, cells: Spans, is_of_interest: impl Fn(&Column) -> bool) -> Spans {
        if !self.scrolls() {
            return cells;
        }
        let mark = |hidden: &[Column], mark, width| {
            let text = if hidden.iter().any(&is_of_interest) { mark } else { "" };
            self.style.theme.right(Tone::Accent, text, width)
        };
        let left = mark(&self.columns[..self.shown.start], "«", 1);
        [left, cells, mark(&self.columns[self.shown.end..], "»", MARKS - 1)].concat()
    }

    /// What the captions need beyond the columns that are free in front of the table.
    fn indent(&self) -> usize {
        let widest = self.captions.iter().map(|it| self.style.theme.width(it)).max().unwrap_or(0);
        // A caller that fills many columns has a head of its own over them.
        let free = if self.before <= MARKER { MARKER + self.before } else { 0 };
        widest.saturating_sub(free)
    }
}

/// Whether a minterm asks for agents in a column.
fn asks(minterm: &Minterm, column: &Column) -> bool {
    minterm.interval(column.counter).least > 0
}

fn cell(minterm: &Minterm, column: &Column, tone: Tone) -> (Tone, String) {
    let tone = if asks(minterm, column) { tone } else { Tone::Faint };
    (tone, minterms::cell(minterm.interval(column.counter)))
}
