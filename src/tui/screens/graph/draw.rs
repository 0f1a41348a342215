//! Drawing the graphs: where the four panes go, and what is in each.

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::layout::{ACROSS, DOWN};
use super::picture::Picture;
use super::{GraphPane, GraphScreen, paint};
use crate::report::graphs::{configurations, states};
use crate::report::page::Tone;
use crate::report::words::{self, counted};
use crate::tui::widgets::canvas::{
    BORDER_ROWS, BORDERS, Canvas, Framed, take_bottom, take_left, take_top,
};
use crate::tui::widgets::text::{Lines, gap, hanging};

const NARROWEST_LEFT: usize = 28;
/// The columns that the graph of a small input needs.
const COLUMNS_OF_GRAPH: usize = 70;
/// With fewer rows to spare, the inputs are shown only while they have the focus.
const FEWEST_INPUT_ROWS: usize = 4;
const FEWEST_MEANING_ROWS: usize = 6;
/// The columns of an input's mark.
const MARK: usize = 3;

/// Protocol above Inputs on the left, the graph on the right, and Meaning under them.
pub fn panes(canvas: &mut Canvas<'_>, mut area: Rect, screen: &GraphScreen) {
    let mut draw = |pane, area| match pane {
        GraphPane::Configurations => graph(canvas, area, screen),
        GraphPane::Inputs => inputs(canvas, area, screen),
        GraphPane::Protocol => diagram(canvas, area, screen),
        GraphPane::Meaning => meaning(canvas, area, screen),
    };
    let focus = screen.focus.pane;
    if screen.focus.fills(area) {
        return draw(focus, area);
    }
    let height = usize::from(area.height);
    draw(GraphPane::Meaning, take_bottom(&mut area, (height / 5).max(FEWEST_MEANING_ROWS)));
    let [columns, rows] = diagram_size(screen, area);
    let mut left = take_left(&mut area, columns);
    let height = usize::from(left.height);
    let spare = height.saturating_sub(rows);
    let wanted = (screen.inputs.len() + BORDER_ROWS).max(FEWEST_INPUT_ROWS);
    if focus == GraphPane::Inputs {
        draw(GraphPane::Inputs, take_bottom(&mut left, wanted.min(spare.max(height * 2 / 3))));
    } else if spare >= FEWEST_INPUT_ROWS {
        draw(GraphPane::Inputs, take_bottom(&mut left, wanted.min(spare)));
    }
    draw(GraphPane::Protocol, left);
    draw(GraphPane::Configurations, area);
}

/// The room that Protocol would like in an area that it shares with the graph. It gets nearly half
/// of the columns, and more while it has the focus or if the screen is wide.
fn diagram_size(screen: &GraphScreen, area: Rect) -> [usize; 2] {
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let most = match screen.focus.pane {
        GraphPane::Protocol => width * 3 / 4,
        GraphPane::Configurations | GraphPane::Inputs | GraphPane::Meaning => {
            (width * 9 / 20).max(width.saturating_sub(COLUMNS_OF_GRAPH).min(width / 2))
        }
    };
    let room = [most.saturating_sub(BORDERS), height.saturating_sub(BORDER_ROWS)];
    let [columns, rows] = screen.diagram.as_ref().map_or([0, 0], |it| it.picture.size_within(room));
    [(columns + BORDERS).max(NARROWEST_LEFT).min(most), rows + BORDER_ROWS]
}

fn diagram(canvas: &mut Canvas<'_>, area: Rect, screen: &GraphScreen) {
    let protocol = &screen.document.protocol;
    let Some(diagram) = &screen.diagram else {
        let framed = canvas.frame(GraphPane::Protocol, area, "Protocol", "");
        return canvas.note(framed.inner, "Drawing…");
    };
    let framed = canvas.frame(GraphPane::Protocol, area, "Protocol", states::legend(protocol));
    let selection = (screen.explained == GraphPane::Protocol).then(|| selection(canvas, &framed));
    let (sketch, graph) = (&diagram.picture.sketch, &diagram.graph);
    let caption = states::caption(protocol, graph, sketch.nodes.iter().map(|node| node.id));
    picture(canvas, &framed, &diagram.picture, selection, caption);
}

fn graph(canvas: &mut Canvas<'_>, area: Rect, screen: &GraphScreen) {
    let protocol = &screen.document.protocol;
    let input = screen.input().map(|it| words::input(protocol, it)).unwrap_or_default();
    let framed = canvas.frame(GraphPane::Configurations, area, "Graph", &input);
    let Some(view) = &screen.input_graph else {
        let is_empty = screen.input().is_none() && screen.inputs.is_listed();
        return canvas
            .note(framed.inner, if is_empty { "There is no input." } else { "Searching…" });
    };
    let selection = (screen.explained != GraphPane::Protocol).then(|| selection(canvas, &framed));
    let shown = view.picture.sketch.nodes.len();
    picture(canvas, &framed, &view.picture, selection, configurations::extent(&view.drawn, shown));
}

/// How the selected node of a pane looks.
fn selection(canvas: &Canvas<'_>, framed: &Framed) -> Style {
    let modifier =
        if framed.pane == canvas.focus { Modifier::REVERSED } else { Modifier::UNDERLINED };
    Style::new().add_modifier(modifier)
}

/// A picture in its pane. The caption begins with the directions in which it goes on.
fn picture(
    canvas: &mut Canvas<'_>,
    framed: &Framed,
    picture: &Picture,
    selection: Option<Style>,
    caption: String,
) {
    let (theme, mut area) = (canvas.theme, framed.inner);
    let ([columns, rows], window) = (picture.margin(), picture.window);
    take_left(&mut area, columns);
    take_top(&mut area, rows);
    for (spans, row) in
        paint::rows(theme, picture, picture.visible(), selection).into_iter().zip(area.rows())
    {
        canvas.line(row, spans);
    }
    canvas.record_rows(framed, framed.inner, 0, framed.inner.height.into(), true);
    let beyond = [
        (window.corner[ACROSS] > 0, "←"),
        (window.corner[DOWN] > 0, "↑"),
        (window.end(DOWN) < picture.drawing().layout.size[DOWN], "↓"),
        (window.end(ACROSS) < picture.drawing().layout.size[ACROSS], "→"),
    ];
    let more: String = beyond.into_iter().filter(|(is_cut, _)| *is_cut).map(|it| it.1).collect();
    let more = (!more.is_empty()).then(|| format!("more {more}"));
    let parts: Vec<String> =
        more.into_iter().chain(Some(caption).filter(|it| !it.is_empty())).collect();
    canvas.caption(framed, vec![theme.span(Tone::Faint, parts.join(" · "))]);
}

fn inputs(canvas: &mut Canvas<'_>, area: Rect, screen: &GraphScreen) {
    let (theme, protocol, inputs) = (canvas.theme, &screen.document.protocol, &screen.inputs);
    let size = inputs.agents().map(|agents| counted(agents, "agent")).unwrap_or_default();
    let framed = canvas.frame(GraphPane::Inputs, area, "Inputs", &size);
    if inputs.is_partial() {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, "partial")]);
    }
    canvas.rows(&framed, framed.inner, inputs.len(), inputs.position(), |at| {
        let (input, sign) = (inputs.at(at), inputs.mark(protocol, at).sign(protocol));
        let mut spans = theme.left(sign.tone, &sign.text, theme.width(&sign.text).max(MARK - 1));
        spans.extend([gap(1), theme.span(Tone::Plain, words::input_as_typed(protocol, input))]);
        spans
    });
}

fn meaning(canvas: &mut Canvas<'_>, area: Rect, screen: &GraphScreen) {
    let (theme, (subject, paragraphs)) = (canvas.theme, &screen.meaning);
    let framed = canvas.frame(GraphPane::Meaning, area, "Meaning", subject);
    let wrapped = paragraphs.iter().flat_map(|it| hanging(theme.spans(it), framed.inner.width));
    let lines: Lines = wrapped.collect();
    canvas.text(&framed, framed.inner, screen.meaning_top, &lines);
}
