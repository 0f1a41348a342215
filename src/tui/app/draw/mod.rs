//! One frame: the header, the topmost screen and the bottom line. Nothing here changes the app.

mod footer;
mod header;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::{App, Event};
use crate::report::page::Tone;
use crate::tui::widgets::canvas::{Canvas, take_bottom, take_top};
use crate::tui::widgets::regions::Regions;

const FEWEST_COLUMNS: u16 = 36;
const FEWEST_ROWS: u16 = 10;

/// Draws the app, and returns the event that tells it where things went.
pub fn draw(frame: &mut Frame<'_>, app: &App) -> Event {
    let (area, theme) = (frame.area(), app.theme);
    frame.buffer_mut().set_style(area, theme.background());
    let mut canvas = Canvas {
        theme,
        keymap: &app.keymap,
        buffer: frame.buffer_mut(),
        focus: app.screen().focused_pane(),
        last_regions: &app.regions,
        regions: Regions::default(),
        cursor: None,
    };
    if area.width < FEWEST_COLUMNS || area.height < FEWEST_ROWS {
        let text = format!("Too small: iotui needs {FEWEST_COLUMNS}×{FEWEST_ROWS}.");
        canvas.lines(area, theme.paragraph(Tone::Plain, text, area.width));
    } else {
        draw_parts(&mut canvas, area, app);
    }
    let Canvas { regions, cursor, .. } = canvas;
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
    Event::Drawn(regions)
}

fn draw_parts(canvas: &mut Canvas<'_>, whole: Rect, app: &App) {
    let mut area = whole;
    header::draw(canvas, take_top(&mut area, 1), app);
    take_bottom(&mut area, footer::height(whole, app));
    app.screen().render(canvas, area, &app.verdict());
    // A notice or a prompt may cover the lowest rows of the screen.
    footer::draw(canvas, whole, app);
}
