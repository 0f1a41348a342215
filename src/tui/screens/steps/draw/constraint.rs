//! The Constraint pane, for a step that is a set: its minterms.

use ratatui::layout::Rect;

use super::widths::Widths;
use super::{explanation, proof};
use crate::analysis::Change;
use crate::report::page::Tone;
use crate::report::{rounds, sets};
use crate::sets::{Interval, Minterm};
use crate::tui::component::VerdictState;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::trace::{Mark, MintermLine, SetRow};
use crate::tui::screens::steps::{StepsPane, StepsScreen, Trace};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{
    BORDER_ROWS, BORDERS, Canvas, Framed, MARKER, inside, take_bottom, take_top,
};
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::table::{Room, Table};
use crate::tui::widgets::text::{Lines, Spans, gap, wrap};
use crate::tui::worker::ListedRound;

/// The column of the sign in front of a minterm.
const SIGN: usize = 1;
/// The columns that the name of a rule usually takes after a row.
const ROOM_FOR_CAUSE: usize = 16;
/// A table that scrolls anyway gives up to one part in so many of its width to the names of rules.
const SHARE_OF_CAUSE: usize = 4;
/// The width of a column with a cell such as `≥1`.
const USUAL_COLUMN: usize = 3;
/// The explanations give way before the minterms have fewer rows. Only the first of them may take
/// more, and leave just the selected row.
const FEWEST_ROWS: usize = 4;
/// Rows beyond so many give way to the selected one as a formula.
const MANY_ROWS: usize = 8;
/// The pane asks for so many lines of explanation even if there are fewer, so that its height stays
/// while the selection moves.
const USUAL_DETAILS: usize = 3;
/// The selected row, written out, takes no more than one part in so many of the pane.
const SHARE_OF_ROW: usize = 4;

/// What the pane holds at one width.
struct Content<'s> {
    listing: &'s ListedRound,
    meaning: Lines,
    table: Table<'s>,
    /// Whether each new row names its rule.
    has_causes: bool,
    /// The paragraphs under the table, the most important first.
    details: Vec<Lines>,
    /// The selected row as a formula, if that only repeats the table. It shows in spare room.
    row: Lines,
}

/// The widths for a table of all states, with stacked names and with whole ones.
pub fn widths(theme: Theme, screen: &StepsScreen) -> Widths {
    if screen.document.plan.numbered_steps().is_empty() {
        return Widths { least: 0, comfortable: 0 };
    }
    let [stacked, whole] = Table::usual_widths(&screen.document.protocol, theme);
    let around = BORDERS + MARKER + SIGN;
    Widths { least: around + stacked, comfortable: around + whole + ROOM_FOR_CAUSE }
}

/// The rows that it would like in an area of this width.
pub fn height(
    canvas: &Canvas<'_>,
    frame: Rect,
    screen: &StepsScreen,
    set: &SetRow,
    verdict: &VerdictState,
) -> usize {
    let framed = Framed { pane: StepsPane::Constraint.id(), frame, inner: inside(frame) };
    content(canvas, &framed, screen, set, verdict).map_or(0, |content| {
        let details = content.details.iter().map(Vec::len).sum::<usize>().max(USUAL_DETAILS);
        let rows = content.table.head_height() + screen.trace.lines.len();
        BORDER_ROWS + content.meaning.len() + rows + details
    })
}

pub fn draw(
    canvas: &mut Canvas<'_>,
    area: Rect,
    screen: &StepsScreen,
    set: &SetRow,
    verdict: &VerdictState,
) {
    let (theme, trace) = (canvas.theme, &screen.trace);
    let framed = canvas.frame(StepsPane::Constraint, area, "Constraint", &trace.heading());
    let (mut inner, columns) = (framed.inner, framed.inner.width);
    let height = usize::from(inner.height);
    let Some(content) = content(canvas, &framed, screen, set, verdict) else {
        let meaning =
            explanation::meaning(screen, set, None, verdict.findings().map(AsRef::as_ref));
        let meaning = theme.paragraph(Tone::Plain, meaning, columns);
        canvas.head(&mut inner, theme.clip_lines(meaning, height / 2, columns));
        take_top(&mut inner, 1);
        let again = format!("Stopped. {} goes on.", canvas.key(Action::Next));
        return canvas.note(inner, if trace.is_halted { &again } else { "Computing…" });
    };
    let Content { listing, meaning, table, has_causes, details, row } = content;
    let head = if trace.lines.is_empty() { 0 } else { table.head_height() };
    let rows = head + trace.lines.len().max(1);
    let (first_detail, details) = (details.first().map_or(0, Vec::len), details.concat());
    let for_meaning = height.saturating_sub(rows + details.len()).max(height / 4);
    canvas.head(&mut inner, theme.clip_lines(meaning, for_meaning, columns));
    let beside = |fewest: usize| usize::from(inner.height).saturating_sub(rows.min(head + fewest));
    let for_details = beside(FEWEST_ROWS).max(first_detail.min(beside(1)));
    let mut details = theme.clip_lines(details, for_details, columns);
    if rows.min(head + MANY_ROWS) + details.len() + row.len() <= inner.height.into() {
        details.splice(..0, row);
    }
    // Rows to spare become a line above the minterms, one below them, and the rest at the end.
    let spare = usize::from(inner.height).saturating_sub(rows + details.len());
    take_bottom(&mut inner, spare.saturating_sub(2));
    take_top(&mut inner, spare.min(1));
    canvas.foot(&mut inner, details);
    if trace.lines.is_empty() {
        return canvas.note(inner, sets::EMPTY);
    }
    let caption = match trace.current_listing() {
        Some(_) => rounds::caption(&listing.view, set.summaries.get(&listing.round)),
        None => "computing…".into(),
    };
    canvas.captions(&framed, &caption, &table.scroll_hint(canvas).unwrap_or_default());
    table.draw_head(canvas, &mut inner, Default::default());
    canvas.list(&framed, inner, &trace.minterms, |item| {
        let mut spans = line(theme, &table, listing, trace.lines[item]);
        let cause = trace.cause_label(trace.lines[item]).filter(|_| has_causes);
        spans.extend(cause.into_iter().flat_map(|it| [gap(2), theme.span(it.tone, it.text)]));
        spans
    });
}

/// `None` while there is no listing to show.
fn content<'s>(
    canvas: &Canvas<'_>,
    framed: &Framed,
    screen: &'s StepsScreen,
    set: &SetRow,
    verdict: &VerdictState,
) -> Option<Content<'s>> {
    let (theme, trace, columns) = (canvas.theme, &screen.trace, framed.inner.width);
    let findings = verdict.findings().map(AsRef::as_ref);
    // The round before stays up while the next is computed, so that nothing flickers.
    let earlier = trace.listing.as_ref().filter(|it| it.step == set.id && !trace.is_halted);
    let listing = trace.current_listing().or(earlier)?;
    let meaning = explanation::meaning(screen, set, Some(listing), findings);
    let (table, has_causes) = table(canvas, framed, screen, listing);
    let mut details = Vec::new();
    if trace.current_listing().is_some() {
        let each = explanation::details(canvas, screen, set, listing, findings);
        details.extend(each.into_iter().map(|paragraph| wrap(paragraph, columns)));
    }
    let row = explanation::row_in_full(screen).filter(|_| !table.shows_rows_in_full());
    let mut row = row.map_or(Lines::new(), |row| theme.paragraph(Tone::Strong, row, columns));
    if table.scrolls() && !row.is_empty() {
        let most = usize::from(framed.inner.height).div_ceil(SHARE_OF_ROW);
        // Only the result of a test matters more.
        let at = details.len().min(usize::from(set.progress.passed.is_some()));
        details.insert(at, theme.clip_lines(std::mem::take(&mut row), most, columns));
    }
    let meaning = theme.paragraph(Tone::Plain, meaning, columns);
    let meaning = [proof::formula(theme, screen, set, columns), meaning].concat();
    Some(Content { listing, meaning, table, has_causes, details, row })
}

/// The table, and whether it leaves room for the names of the rules. They are shown whole or not
/// at all, and give way if that spares scrolling.
fn table<'s>(
    canvas: &Canvas<'_>,
    framed: &Framed,
    screen: &'s StepsScreen,
    listing: &'s ListedRound,
) -> (Table<'s>, bool) {
    let (theme, trace, columns) = (canvas.theme, &screen.trace, &listing.columns);
    let causes = trace.lines.iter().filter_map(|&line| trace.cause_label(line));
    let cause = causes.map(|label| 2 + theme.width(&label.text)).max().unwrap_or(0);
    let width = framed.row_width().saturating_sub(SIGN);
    let room = |has_causes| Room {
        before: SIGN,
        width: width.saturating_sub(if has_causes { cause } else { 0 }),
    };
    let whole = |has_causes| Some((Table::whole(theme, columns, room(has_causes))?, has_causes));
    whole(true).or_else(|| whole(false)).unwrap_or_else(|| {
        let has_causes = cause <= width / SHARE_OF_CAUSE;
        let followed = followed(trace, listing, width / USUAL_COLUMN);
        let view = (trace.sideways, followed.as_ref());
        (Table::new(canvas, framed, columns, room(has_causes), view), has_causes)
    })
}

/// A minterm that asks for agents in the columns which are to be in view. Those are the selected
/// row's own, unless it has none or they span more than so many `columns`. Then the row beside it
/// decides, so that the rows in view do not all look the same.
fn followed(trace: &Trace, listing: &ListedRound, columns: usize) -> Option<Minterm> {
    let list = &trace.minterms;
    let at = |position| {
        (position < list.len()).then(|| trace.lines[list.item(position)].minterm(listing))
    };
    let selected = at(list.position())?;
    let beside = at(list.position().checked_sub(1).unwrap_or(1)).unwrap_or(selected);
    let mut asked = selected.bounds().iter().filter(|(_, bound)| bound.least > 0);
    Some(match (asked.next(), asked.next_back()) {
        (None, _) => beside.clone(),
        (Some((first, _)), Some((last, _)))
            if last.0 - first.0 >= columns && beside != selected =>
        {
            let differences = selected.differences(beside).into_iter();
            differences.map(|counter| (counter, Interval::at_least(1))).collect()
        }
        (Some(_), _) => selected.clone(),
    })
}

fn line(theme: Theme, table: &Table<'_>, listing: &ListedRound, line: MintermLine) -> Spans {
    let minterm = line.minterm(listing);
    let mark = line.mark(listing);
    let tone = match mark {
        Mark::Added | Mark::Widened => Tone::New,
        Mark::Absorbed => Tone::Faint,
        Mark::None => Tone::Plain,
    };
    let cells = match line {
        MintermLine::More { hidden, .. } => {
            let more = rounds::more_like_these(hidden, minterm);
            vec![theme.span(Tone::Accent, " ▹ "), theme.span(Tone::Faint, more)]
        }
        MintermLine::Row(row) => match listing.change(row) {
            Some(Change::Widened(before)) => table.changed_row(before, minterm),
            Some(Change::Same | Change::Added) | None => table.row(minterm, tone),
        },
        MintermLine::Absorbed(_) => table.row(minterm, tone),
    };
    [theme.left(tone, mark.sign(), SIGN), cells].concat()
}
