//! The map of inputs.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Span;

use super::canvas::{Canvas, take_bottom, take_left, take_top};
use super::text::{Spans, gap, wrap};
use crate::protocol::{Modality, Protocol, print};
use crate::report::words;
use crate::tui::app::map::{Map, Mark, Sight};
use crate::tui::app::regions::Pane;
use crate::tui::app::session::Session;
use crate::tui::phrases;
use crate::tui::theme::{Theme, Tone};

/// A larger window would take long to fill, and tell no more.
const MOST_CELLS: [u64; 2] = [64, 48];
const NARROWEST_CELL: usize = 4;
const COMMENTARY: usize = 2;
/// A longer one is not quoted under the map.
const LONGEST_CLAIM: usize = 40;

fn tone(mark: Mark) -> Tone {
    match mark {
        Mark::Settles(output) => Tone::Opinion(output),
        Mark::Contradicts(_) | Mark::IllSpecified | Mark::Fails(_) => Tone::Bad,
        Mark::Holds => Tone::Good,
        Mark::NoInput | Mark::TooLarge | Mark::Pending => Tone::Faint,
    }
}

pub fn draw(canvas: &mut Canvas<'_>, mut area: Rect, session: &Session) {
    let (theme, protocol, Some(map)) = (canvas.theme, &session.document.protocol, &session.map)
    else {
        return;
    };
    let below = take_bottom(&mut area, COMMENTARY).inner(Margin::new(1, 0));
    canvas.lines(below, wrap(commentary(theme, protocol, map), below.width));
    let framed = canvas.frame(Pane::Map, area, "Map", &map.caption(protocol));
    let legend = map.legend(protocol).into_iter().flat_map(|mark| {
        [
            gap(2),
            theme.span(tone(mark), mark.text()),
            theme.span(Tone::Faint, format!(" {}", mark.meaning())),
        ]
    });
    canvas.caption(&framed, legend.skip(1).collect());

    let mut grid = framed.inner;
    let digits = |axis: usize| (map.origin[axis] + MOST_CELLS[axis]).to_string().len();
    let cell = (digits(0) + 1).max(NARROWEST_CELL);
    let mut labels = take_left(&mut grid, digits(1) + 1);
    let (head, _) = (take_top(&mut grid, 1), take_top(&mut labels, 1));
    let size = [u64::from(grid.width) / cell as u64, grid.height.into()];
    let size = [0, 1].map(|axis| size[axis].clamp(1, MOST_CELLS[axis]));
    canvas.map_size = Some(size);
    let [cursor_x, cursor_y] = map.cursor();
    let axis_tone = |is_selected| if is_selected { Tone::Accent } else { Tone::Faint };
    let across = || map.span(0).take(size[0] as usize);
    let numbers = across().map(|x| theme.span(axis_tone(x == cursor_x), format!("{x:^cell$}")));
    canvas.line(head, numbers.collect());
    for ((y, row), label) in map.span(1).zip(grid.rows()).zip(labels.rows()) {
        if map.axes[1].is_some() {
            canvas.line(label, theme.right(axis_tone(y == cursor_y), y.to_string(), digits(1)));
        }
        let tiles = across()
            .map(|x| tile(theme, map.mark(protocol, [x, y]), [x, y] == [cursor_x, cursor_y], cell));
        canvas.line(row, tiles.collect());
    }
    let cells = Rect { width: (size[0] as u16 * cell as u16).min(grid.width), ..grid };
    canvas.place(&framed, cells, 0, map.span(1).count(), true);
}

fn tile(theme: Theme, mark: Mark, is_selected: bool, width: usize) -> Span<'static> {
    let [open, close] = if is_selected { ['[', ']'] } else { [' '; 2] };
    let text = format!("{:^width$}", format!("{open}{:<2}{close}", mark.text()));
    let style = theme.tile(tone(mark));
    let style = if is_selected { style.add_modifier(Modifier::REVERSED) } else { style };
    theme.span(Tone::Plain, text).style(style)
}

/// The selected cell in words.
fn commentary(theme: Theme, protocol: &Protocol, map: &Map) -> Spans {
    let mut parts = Vec::new();
    match map.sight(protocol, map.cursor()) {
        Sight::NoInput if map.input.agents() < protocol.inputs.fewest_agents() => {
            parts.push("too few agents for a population".into());
        }
        Sight::NoInput => parts.push(format!("outside {}", words::scope(protocol))),
        Sight::Pending => parts.push("computing…".into()),
        Sight::TooLarge => parts.push("too many configurations to search".into()),
        Sight::Seen(prospects) => {
            parts.extend(prospects.outcomes.map(phrases::outcomes));
            parts.extend(protocol.predicate.iter().map(|claim| {
                let text = Some(print::predicate(protocol, claim) + " ")
                    .filter(|it| it.len() <= LONGEST_CLAIM);
                format!("the claim {}is {}", text.unwrap_or_default(), map.input.satisfies(claim))
            }));
            let assertions = protocol.assertions.iter().zip(&prospects.telltales);
            parts.extend(assertions.map(|(assertion, &telltale)| {
                let word = match (telltale, assertion.modality == Modality::Reachable) {
                    (None, _) => "is undecided",
                    (Some(true), true) | (Some(false), false) => "holds",
                    (Some(true), false) => "fails",
                    (Some(false), true) => "is out of reach",
                };
                format!("{} {word}", phrases::assertion(protocol, assertion))
            }));
        }
    }
    let input = theme.span(Tone::Strong, words::input(protocol, &map.input));
    vec![input, theme.span(Tone::Plain, format!(": {}.", parts.join("; ")))]
}
