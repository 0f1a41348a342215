//! Where the panes go. The arrangement depends on the protocol and the terminal alone, so that it
//! stays while the user steps. Only a linear proof has its own, with the states and the rules under
//! it. Heights follow what the panes hold.

use ratatui::layout::Rect;

use super::widths::Widths;
use super::{constraint, margin, states, trace};
use crate::tui::screens::steps::{StepsPane, StepsScreen, TraceRow};
use crate::tui::theme::Theme;
use crate::tui::widgets::canvas::{BORDER_ROWS, take_bottom, take_left, take_top};
use crate::tui::widgets::rules::RuleLines;

/// Sentences need so many columns of a pane to read well, and gain little from more than these.
const NARROWEST_PROSE: usize = 43;
const COMFORTABLE_PROSE: usize = 72;
/// A pane that has given way to the Constraint pane keeps one row.
const LOWEST_PANE: usize = BORDER_ROWS + 1;
/// Rows that are left over show the file, if there are so many.
const LOWEST_FILE: usize = 8;
/// The Constraint pane is never lower, so that the panes under it seldom move.
const LOWEST_CONSTRAINT: usize = 14;

/// With so many rows, Trace gets them all for its rounds if States can stand beside Transitions.
const HIGH_TERMINAL: u16 = 30;

/// The panes that are shown.
pub struct Layout {
    pub panes: Vec<(StepsPane, Rect)>,
    /// The room that no pane needs.
    pub spare: Option<Rect>,
}

/// The columns that each pane asks for.
#[derive(Clone, Copy)]
struct WantedWidths {
    trace: Widths,
    /// The Constraint pane, for its table and for its sentences.
    table: Widths,
    prose: usize,
    states: usize,
    rules: usize,
    /// The left of two columns, which may have to hold both Trace and States.
    least_left: usize,
}

impl WantedWidths {
    fn of(theme: Theme, screen: &StepsScreen, width: usize) -> Self {
        let (trace, table) = (trace::widths(theme, screen), constraint::widths(theme, screen));
        let mut rules = RuleLines::pane_width(theme, &screen.document);
        let mut states = states::width(&screen.document);
        let mut prose = NARROWEST_PROSE;
        if is_on_proof(screen) {
            rules += margin::COLUMNS;
            states += states::MARGIN;
            prose = COMFORTABLE_PROSE.max(states + rules);
        }
        let least_left = trace.least.max(states.min(width * 2 / 5));
        Self { trace, table, prose, states, rules, least_left }
    }
}

/// Arranges the panes. `constraint_rows` tells how high the Constraint pane would like to be in
/// an area.
pub fn arrange(
    theme: Theme,
    screen: &StepsScreen,
    area: Rect,
    constraint_rows: impl Fn(Rect) -> usize,
) -> Layout {
    if screen.focus.fills(area) {
        return Layout { panes: vec![(screen.focus.pane, area)], spare: None };
    }
    let wanted = WantedWidths::of(theme, screen, area.width.into());
    if wanted.least_left + wanted.table.least.max(wanted.prose) <= area.width.into() {
        in_two_columns(theme, screen, area, wanted, constraint_rows)
    } else {
        let lower = under_wide_table(screen, area.width.into(), wanted);
        Layout::stack(theme, screen, area, constraint_rows(area), &lower)
    }
}

/// Trace on the left, and Constraint above Transitions on the right. States goes beside
/// Transitions, or else under Trace.
fn in_two_columns(
    theme: Theme,
    screen: &StepsScreen,
    area: Rect,
    WantedWidths { trace, table, states, rules, prose, least_left }: WantedWidths,
    constraint_rows: impl Fn(Rect) -> usize,
) -> Layout {
    let width = usize::from(area.width);
    // Names that have to be stacked anyway need some room for changes and rules, and no more.
    let is_stacked = least_left + table.comfortable > width;
    let table = if is_stacked { table.least * 3 / 2 } else { table.comfortable };
    let right_width = table.max(rules).max(COMFORTABLE_PROSE).max(prose);
    let left_width = width.saturating_sub(right_width).min(trace.comfortable).max(least_left);
    let mut right = area;
    let mut left = take_left(&mut right, left_width);
    let has_rounds = !screen.document.plan.steps.is_empty();
    let trace_needs_height = is_on_proof(screen) || has_rounds && area.height >= HIGH_TERMINAL;
    let is_states_right = trace_needs_height && states + rules <= right.width.into();
    let both = [(StepsPane::States, states), (StepsPane::Transitions, rules)];
    let lower = if is_states_right { &both[..] } else { &both[1..] };
    let mut layout = Layout::stack(theme, screen, right, constraint_rows(right), lower);
    if !is_states_right {
        let rows = states_rows(screen, left.height.into());
        // Borders that are one row apart would look like a mistake.
        let beside = layout.panes.last().map(|(_, area)| usize::from(left.bottom() - area.y));
        let rows = beside.filter(|beside| beside.abs_diff(rows) == 1).unwrap_or(rows);
        layout.panes.push((StepsPane::States, take_bottom(&mut left, rows)));
    }
    layout.panes.push((StepsPane::Trace, left));
    layout
}

/// The panes under a table that takes the whole width, each with its own. Those that do not fit
/// show when they get the focus.
fn under_wide_table(
    screen: &StepsScreen,
    width: usize,
    WantedWidths { trace, states, rules, .. }: WantedWidths,
) -> Vec<(StepsPane, usize)> {
    let focused = |pane, otherwise| if screen.focus.pane == pane { pane } else { otherwise };
    let second = focused(StepsPane::States, StepsPane::Transitions);
    let trace_beside = |others: usize| {
        (StepsPane::Trace, width.saturating_sub(others).min(trace.comfortable).max(trace.least))
    };
    if trace.least + states + rules <= width {
        vec![
            trace_beside(states + rules),
            (StepsPane::States, states),
            (StepsPane::Transitions, rules),
        ]
    } else if is_on_proof(screen) && screen.focus.pane != StepsPane::Trace {
        vec![(StepsPane::States, states.min(width / 2)), (StepsPane::Transitions, rules)]
    } else if trace.least + NARROWEST_PROSE <= width {
        vec![trace_beside(rules), (second, rules)]
    } else {
        vec![(focused(second, StepsPane::Trace), width)]
    }
}

fn is_on_proof(screen: &StepsScreen) -> bool {
    matches!(screen.trace.row(), TraceRow::LinearProof(_))
}

/// The height of States under Trace: a third at most, or half while it has the focus, unless Trace
/// has rows to spare.
fn states_rows(screen: &StepsScreen, height: usize) -> usize {
    let share = if screen.focus.pane == StepsPane::States { height / 2 } else { height / 3 };
    let beside_trace = height.saturating_sub(trace::height(screen));
    states::height(&screen.document).min(share.max(beside_trace))
}

impl Layout {
    /// Constraint on top, and under it some panes of these widths, of which the last gets the rest.
    /// `wanted` is the height that Constraint asks for.
    fn stack(
        theme: Theme,
        screen: &StepsScreen,
        mut area: Rect,
        wanted: usize,
        lower: &[(StepsPane, usize)],
    ) -> Self {
        let height = usize::from(area.height);
        let mut row = area;
        let lower = lower.iter().enumerate().map(|(at, &(pane, width))| {
            (pane, take_left(&mut row, if at + 1 == lower.len() { usize::MAX } else { width }))
        });
        let lower: Vec<(StepsPane, Rect)> = lower.collect();
        let needs = lower.iter().map(|&(pane, area)| match pane {
            StepsPane::States => states::height(&screen.document),
            StepsPane::Transitions => RuleLines::pane_height(theme, &screen.document, area),
            StepsPane::Trace | StepsPane::Constraint => trace::height(screen),
        });
        let needed = needs.max().unwrap_or(0);
        let has = |wanted| lower.iter().any(|&(pane, _)| pane == wanted);
        // The rows that the lower panes keep however many Constraint asks for.
        let kept = match height {
            _ if has(screen.focus.pane) => height / 2,
            _ if height <= LOWEST_CONSTRAINT + LOWEST_PANE => LOWEST_PANE,
            _ if is_on_proof(screen) => height * 2 / 5,
            _ if has(StepsPane::Trace) => height / 3,
            _ => height / 4,
        };
        let lowest = LOWEST_CONSTRAINT.min(height * 2 / 3).max(height * 2 / 5);
        let mut rows = wanted.max(lowest).min(height - kept.min(needed));
        // A test fires no rule, so its rows are worth more than a few of those.
        let is_test = screen.trace.row().set().is_some_and(|set| set.progress.passed.is_some());
        if is_test && wanted > rows && !has(screen.focus.pane) && !has(StepsPane::Trace) {
            return Self { panes: vec![(StepsPane::Constraint, area)], spare: None };
        }
        let left_over = (height - rows).saturating_sub(needed);
        let spare = (left_over >= LOWEST_FILE).then(|| take_bottom(&mut area, left_over));
        if spare.is_none() {
            rows += left_over;
        }
        let mut panes = vec![(StepsPane::Constraint, take_top(&mut area, rows))];
        let under = |(pane, own)| (pane, Rect { y: area.y, height: area.height, ..own });
        panes.extend(lower.into_iter().map(under));
        Self { panes, spare }
    }
}
