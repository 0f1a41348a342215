//! Drawing a reason: the links as a table, and under them the selected one in words.

use ratatui::layout::Rect;

use super::{WhyPane, WhyScreen, link_at};
use crate::analysis::why::{Derivation, Link, Membership, Standing};
use crate::protocol::{Direction, StateId};
use crate::report::page::{Block, Page, Tone};
use crate::report::{minterms, why, words};
use crate::tui::keymap::Action;
use crate::tui::theme::Theme;
use crate::tui::widgets::agents::{AgentBars, tally};
use crate::tui::widgets::canvas::{
    BORDER_ROWS, Canvas, Framed, inside, take_bottom, take_left, take_top,
};
use crate::tui::widgets::page;
use crate::tui::widgets::table::{Room, Table};
use crate::tui::widgets::text::{Lines, Spans, gap};

const ROUND: &str = "round ";
/// The columns between the table and what stands after it.
const SPACING: usize = 2;
/// The rules and the examples are measured in so many links, from all over the list.
const SAMPLE: usize = 40;
/// An example is left out of the list unless it gets so many columns, or all that it needs.
const NARROWEST_EXAMPLE: usize = 14;
/// The rows that the words on one link usually take, with their border.
const DETAIL_ROWS: usize = 10;
/// From this width on, the example's agents are drawn beside those words.
const COLUMNS_FOR_AGENTS: u16 = 110;
const MOST_SUMMARY_LINES: usize = 3;

pub fn panes(canvas: &mut Canvas<'_>, mut area: Rect, screen: &WhyScreen) {
    let derived = screen.membership.as_ref().zip(screen.derivation());
    let Some((membership, derivation)) = derived else {
        return without_links(canvas, area, screen);
    };
    let (protocol, step) = (&screen.known.document.protocol, &screen.step().step);
    let summary = why::summary(protocol, step, derivation, membership.input.as_ref());
    let (theme, columns) = (canvas.theme, inside(area).width);
    let summary = theme.clip_lines(
        theme.paragraph(Tone::Plain, summary, columns),
        MOST_SUMMARY_LINES,
        columns,
    );
    if screen.focus.fills(area) {
        return match screen.focus.pane {
            WhyPane::Detail => detail(canvas, area, screen, derivation),
            WhyPane::Links | WhyPane::Example => links(canvas, area, screen, derivation, summary),
        };
    }
    // Besides the links there are a blank line, and the heads of the table on up to two.
    let needed = BORDER_ROWS + summary.len() + 3 + derivation.links.len();
    let height = needed.min(
        usize::from(area.height).saturating_sub(DETAIL_ROWS).max(usize::from(area.height) / 2),
    );
    links(canvas, take_top(&mut area, height), screen, derivation, summary);
    if area.width < COLUMNS_FOR_AGENTS {
        return detail(canvas, area, screen, derivation);
    }
    let width = usize::from(area.width) * 3 / 5;
    detail(canvas, take_left(&mut area, width), screen, derivation);
    agents(canvas, area, screen, derivation);
}

fn frame(canvas: &mut Canvas<'_>, area: Rect, screen: &WhyScreen) -> Framed {
    let (protocol, step) = (&screen.known.document.protocol, &screen.step().step);
    let is_inside = screen.membership.as_ref().map(|it| it.is_inside());
    canvas.frame(
        WhyPane::Links,
        area,
        "Why",
        &why::heading(protocol, step, &screen.topic, is_inside),
    )
}

fn links(
    canvas: &mut Canvas<'_>,
    area: Rect,
    screen: &WhyScreen,
    derivation: &Derivation,
    summary: Lines,
) {
    let (theme, protocol, step) =
        (canvas.theme, &screen.known.document.protocol, &screen.step().step);
    let framed = frame(canvas, area, screen);
    let mut inner = framed.inner;
    canvas.head(&mut inner, summary);
    let rule = |link: &Link| why::rule_of_link(protocol, step, link);
    let example = |link: &Link| words::configuration(protocol, &link.example(protocol));
    let widest = |text: &dyn Fn(&Link) -> String| {
        let sample = derivation.links.iter().rev().step_by(derivation.links.len() / SAMPLE + 1);
        sample.chain(&derivation.links[..1]).map(|link| theme.width(&text(link))).max().unwrap_or(0)
    };
    let left = framed.row_width().saturating_sub(ROUND.len() + SPACING);
    let rule_width = widest(&rule).min(left / 2);
    let room = |width| Room { before: ROUND.len(), width };
    let (left, example_width) = (left - rule_width, widest(&example));
    let selected = screen.selected_link().map(|at| &derivation.links[at].row);
    // The table is set tighter if that lets the examples in.
    let table =
        Table::whole(theme, &screen.columns, room(left.saturating_sub(SPACING + example_width)))
            .unwrap_or_else(|| {
                Table::new(
                    canvas,
                    &framed,
                    &screen.columns,
                    room(left),
                    (screen.sideways, selected),
                )
            });
    let has_examples =
        left.saturating_sub(table.width() + SPACING) >= example_width.min(NARROWEST_EXAMPLE);
    if usize::from(inner.height) > table.head_height() + derivation.links.len() {
        take_top(&mut inner, 1);
    }
    let after = |tone, rule: &str, example: &str| {
        let example = theme.span(Tone::Faint, if has_examples { example } else { "" });
        [
            vec![gap(SPACING)],
            with_destination(theme, tone, rule, rule_width),
            vec![gap(SPACING * usize::from(has_examples)), example],
        ]
        .concat()
    };
    let by = if derivation.direction == Direction::Forward { "by" } else { "then" };
    let heads = [vec![theme.span(Tone::Faint, ROUND)], after(Tone::Faint, by, "for example")];
    table.draw_head(canvas, &mut inner, heads);
    if let Some(hint) = table.scroll_hint(canvas) {
        canvas.caption(&framed, vec![theme.span(Tone::Faint, hint)]);
    }
    canvas.list(&framed, inner, &screen.list, |line| {
        let at = link_at(derivation, line);
        let link = &derivation.links[at];
        let cells = table.changed_row(&derivation.before_firing(at), &link.row);
        let tone = if link.firing.is_some() { Tone::New } else { Tone::Plain };
        let round = theme.right(Tone::Faint, format!("{} ", link.round), ROUND.len());
        [round, cells, after(tone, &rule(link), &example(link))].concat()
    });
}

/// A rule in exactly so many columns. One that is too long loses its middle, and keeps its destination.
fn with_destination(theme: Theme, tone: Tone, rule: &str, columns: usize) -> Spans {
    let (start, end) = rule.split_at(rule.rfind(" → ").unwrap_or(rule.len()));
    let room = columns.saturating_sub(theme.width(end));
    if theme.width(start) <= room || room == 0 {
        return theme.left(tone, rule, columns);
    }
    [theme.left(tone, start, room), vec![theme.span(tone, end)]].concat()
}

fn detail(canvas: &mut Canvas<'_>, area: Rect, screen: &WhyScreen, derivation: &Derivation) {
    let (document, selected) = (&screen.known.document, screen.selected_link());
    let title =
        selected.map_or("Round".into(), |at| format!("Round {}", derivation.links[at].round));
    let framed = canvas.frame(WhyPane::Detail, area, &title, "");
    let Some(at) = selected else { return };
    let page = why::link(&document.protocol, &screen.step().step, derivation, at);
    let lines = page::lines(canvas.theme, document, &page, framed.inner.width);
    canvas.text(&framed, framed.inner, screen.detail_top, &lines);
}

/// The example of the selected link, with the change that led there.
fn agents(canvas: &mut Canvas<'_>, area: Rect, screen: &WhyScreen, derivation: &Derivation) {
    let (protocol, framed) =
        (&screen.known.document.protocol, canvas.frame(WhyPane::Example, area, "Example", ""));
    let Some(link) = screen.selected_link() else { return };
    let at = derivation.links[link].example(protocol);
    let visited: Vec<StateId> = at.occupied().map(|(state, _)| state).collect();
    let last = derivation.steps_to(link).last().copied();
    canvas.caption(&framed, tally(canvas.theme, protocol, &at));
    AgentBars { protocol, at: &at, last, visited: &visited, top: 0 }.draw(
        canvas,
        &framed,
        framed.inner,
    );
}

/// The operands of a step that is no fixpoint, or else what there is to say in their place.
fn without_links(canvas: &mut Canvas<'_>, area: Rect, screen: &WhyScreen) {
    let (theme, document, step) = (canvas.theme, &screen.known.document, screen.step());
    let (protocol, framed) = (&document.protocol, frame(canvas, area, screen));
    let mut inner = framed.inner;
    let Some(membership) = &screen.membership else {
        return canvas.note(inner, step.pending(canvas));
    };
    if membership.operands.is_empty() {
        let page = why::in_full(protocol, &document.outline, &step.step, membership);
        return canvas.lines(inner, page::lines(theme, document, &page, inner.width));
    }
    let above = page::lines(theme, document, &above_operands(screen, membership), inner.width);
    let room = usize::from(inner.height);
    canvas.head(
        &mut inner,
        theme.clip_lines(
            above,
            room.saturating_sub(membership.operands.len()).max(room / 2),
            framed.inner.width,
        ),
    );
    if usize::from(inner.height) > membership.operands.len() + 1 {
        let hint = format!("{} tells why, for the selected set.", canvas.key(Action::Enter));
        let spare = usize::from(inner.height) - membership.operands.len() - 1;
        let below = take_bottom(&mut inner, spare);
        canvas.note(below, hint);
    }
    canvas.list(&framed, inner, &screen.list, |at| {
        theme.spans(&why::operand(protocol, &document.outline, &membership.operands[at]))
    });
}

fn above_operands(screen: &WhyScreen, membership: &Membership) -> Page {
    let (protocol, step) = (&screen.known.document.protocol, &screen.step().step);
    let mut page = vec![Tone::Plain.paragraph(why::operands_summary(protocol, step, membership))];
    if let Standing::Inside { row, .. } = &membership.standing {
        let row = minterms::compact(protocol, row);
        page.push(Block::Paragraph(vec![Tone::Faint.text("The row: "), Tone::Plain.text(row)]));
    }
    page.push(Block::Gap);
    page
}
