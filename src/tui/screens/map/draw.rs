//! Drawing the map: a grid of marks, and under it the selected input in words.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::window::{Axis, Cell, FOLD, Window};
use super::{MapPane, MapScreen};
use crate::protocol::Protocol;
use crate::report::page::{Tone, Toned};
use crate::report::{local, output_signs};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{Canvas, inside, take_bottom, take_left, take_top};
use crate::tui::widgets::text::{gap, wrap};

/// A larger window would take long to fill, and tell no more.
const MOST_CELLS: Cell = [64, 48];
/// The columns around a sign, which mark the selected cell.
const BRACKETS: usize = 2;
/// The lines under the map that tell of the selected input.
const COMMENTARY: usize = 2;

/// Where the parts of the map go inside its frame.
pub struct GridLayout {
    /// How many cells fit.
    pub size: Cell,
    cell_width: usize,
    /// The row of the counts across, and the column of the counts down.
    head: Rect,
    labels: Rect,
    grid: Rect,
}

impl GridLayout {
    pub fn new(frame: Rect, window: &Window, protocol: &Protocol) -> Self {
        let most = if window.is_folded() { [FOLD, MOST_CELLS[1]] } else { MOST_CELLS };
        let [digits_across, digits_down] = [Axis::Across, Axis::Down].map(|axis| {
            window.label(axis, window.origin[axis as usize] + most[axis as usize]).len()
        });
        let cell_width = (digits_across + 1).max(sign_width(protocol) + BRACKETS);
        let mut grid = inside(frame);
        let mut labels = take_left(&mut grid, digits_down + 1);
        labels.width = labels.width.saturating_sub(1);
        let head = take_top(&mut grid, 1);
        take_top(&mut labels, 1);
        let room = [u64::from(grid.width) / cell_width as u64, grid.height.into()];
        let size = [0, 1].map(|axis| room[axis].clamp(1, most[axis]));
        Self { size, cell_width, head, labels, grid }
    }
}

pub fn grid(canvas: &mut Canvas<'_>, mut area: Rect, map: &MapScreen) {
    let (theme, protocol, window) = (canvas.theme, &map.document.protocol, &map.window);
    let below = take_bottom(&mut area, COMMENTARY).inner(Margin::new(1, 0));
    let commentary = local::input_in_full(protocol, &window.input, map.knowledge(window.cursor()));
    canvas.lines(below, wrap(theme.spans(&commentary), below.width));
    let framed = canvas.frame(MapPane, area, "Map", &window.caption(protocol));
    let legend = map.legend().into_iter();
    let legend =
        legend.flat_map(|mark| [vec![gap(2)], theme.spans(&mark.explained(protocol))].concat());
    canvas.caption(&framed, legend.skip(1).collect());

    let GridLayout { size: [columns, _], cell_width, head, labels, grid } =
        GridLayout::new(area, window, protocol);
    let cursor @ [cursor_x, cursor_y] = window.cursor();
    let axis_tone = |is_selected| if is_selected { Tone::Accent } else { Tone::Faint };
    let across = || window.span(Axis::Across).take(columns as usize);
    let number = |x| {
        let label = window.label(Axis::Across, x);
        theme.span(axis_tone(x == cursor_x), format!("{label:^cell_width$}"))
    };
    canvas.line(head, across().map(number).collect());
    for ((y, row), label) in window.span(Axis::Down).zip(grid.rows()).zip(labels.rows()) {
        let (tone, count) = (axis_tone(y == cursor_y), window.label(Axis::Down, y));
        canvas.line(label, theme.right(tone, count, labels.width.into()));
        let tiles = across()
            .map(|x| tile(theme, map.mark([x, y]).sign(protocol), [x, y] == cursor, cell_width));
        canvas.line(row, tiles.collect());
    }
    let cells = Rect { width: (columns as u16 * cell_width as u16).min(grid.width), ..grid };
    canvas.record_rows(&framed, cells, 0, window.span(Axis::Down).count(), true);
}

/// The widest output, and a column for the mark of a failure.
fn sign_width(protocol: &Protocol) -> usize {
    output_signs::width(protocol) + 1
}

fn tile(theme: Theme, sign: Toned, is_selected: bool, width: usize) -> Span<'static> {
    let [open, close] = if is_selected { ['[', ']'] } else { [' '; 2] };
    let sign_text = theme.spell(&sign.text);
    // A sign of one column has a blank where a second would tell of a failure.
    let blank = " ".repeat(2usize.saturating_sub(sign_text.width()));
    let inner = format!("{open}{sign_text}{blank}{close}");
    let margin = width.saturating_sub(inner.width());
    let text = format!("{}{inner}{}", " ".repeat(margin / 2), " ".repeat(margin.div_ceil(2)));
    let style = theme.tile(sign.tone);
    let style = if is_selected { style.add_modifier(Modifier::REVERSED) } else { style };
    theme.span(Tone::Plain, text).style(style)
}
