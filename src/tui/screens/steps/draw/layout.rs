//! Where the panes go. The arrangement depends on the protocol and the terminal alone, so that it
//! stays while the user steps. Only a linear proof has its own, with the states and the rules under
//! it. Heights follow what the panes hold.

use ratatui::layout::Rect;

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
#[derive(Default)]
pub struct Layout {
    pub panes: Vec<(StepsPane, Rect)>,
    /// The room that no pane needs.
    pub spare: Option<Rect>,
}

/// Arranges the panes. `constraint_rows` tells how high the Constraint pane would like to be in
/// an area.
pub fn arrange(
    theme: Theme,
    screen: &StepsScreen,
    area: Rect,
    constraint_rows: impl Fn(Rect) -> usize,
) -> Layout {
    let mut layout = Layout::default();
    if screen.focus.fills(area) {
        layout.panes.push((screen.focus.pane, area));
        return layout;
    }
    let width = usize::from(area.width);
    let (steps, table) = (trace::widths(theme, screen), constraint::widths(theme, screen));
    let is_on_proof = matches!(screen.trace.row(), TraceRow::LinearProof(_));
    let margin = if is_on_proof { margin::COLUMNS } else { 0 };
    let rules = RuleLines::pane_width(theme, &screen.document) + margin;
    let states = states::width(&screen.document) + if is_on_proof { states::MARGIN } else { 0 };
    let prose = if is_on_proof { COMFORTABLE_PROSE.max(states + rules) } else { NARROWEST_PROSE };
    let least_left = steps.least.max(states.min(width * 2 / 5));
    if least_left + table.least.max(prose) <= width {
        // Names that have to be stacked anyway need some room for changes and rules, and no more.
        let is_stacked = least_left + table.comfortable > width;
        let table = if is_stacked { table.least * 3 / 2 } else { table.comfortable };
        let right = table.max(rules).max(COMFORTABLE_PROSE).max(prose);
        let left = width.saturating_sub(right).min(steps.comfortable).max(least_left);
        let mut right = area;
        let mut left = take_left(&mut right, left);
        let wanted = constraint_rows(right);
        let has_rounds = !screen.document.plan.steps.is_empty();
        let are_side_by_side = is_on_proof || has_rounds && area.height >= HIGH_TERMINAL;
        if are_side_by_side && states + rules <= right.width.into() {
            let lower = [(StepsPane::States, states), (StepsPane::Transitions, rules)];
            layout.stack(theme, screen, right, wanted, &lower);
        } else {
            layout.stack(theme, screen, right, wanted, &[(StepsPane::Transitions, rules)]);
            let rows = states_rows(screen, left.height.into());
            // Borders that are one row apart would look like a mistake.
            let beside = layout.panes.last().map(|(_, area)| usize::from(left.bottom() - area.y));
            let rows = beside.filter(|beside| beside.abs_diff(rows) == 1).unwrap_or(rows);
            layout.panes.push((StepsPane::States, take_bottom(&mut left, rows)));
        }
        layout.panes.push((StepsPane::Trace, left));
        return layout;
    }
    // The table takes the whole width. Panes that do not fit under it show when they get the focus.
    let focused = |pane, otherwise| if screen.focus.pane == pane { pane } else { otherwise };
    let second = focused(StepsPane::States, StepsPane::Transitions);
    let trace =
        |beside: usize| width.saturating_sub(beside).min(steps.comfortable).max(steps.least);
    let lower = if steps.least + states + rules <= width {
        let trace = (StepsPane::Trace, trace(states + rules));
        vec![trace, (StepsPane::States, states), (StepsPane::Transitions, rules)]
    } else if is_on_proof && screen.focus.pane != StepsPane::Trace {
        vec![(StepsPane::States, states.min(width / 2)), (StepsPane::Transitions, rules)]
    } else if steps.least + NARROWEST_PROSE <= width {
        vec![(StepsPane::Trace, trace(rules)), (second, rules)]
    } else {
        vec![(focused(second, StepsPane::Trace), width)]
    };
    layout.stack(theme, screen, area, constraint_rows(area), &lower);
    layout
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
    fn stack(
        &mut self,
        theme: Theme,
        screen: &StepsScreen,
        mut area: Rect,
        wanted: usize,
        lower: &[(StepsPane, usize)],
    ) {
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
        let kept = match height {
            _ if has(screen.focus.pane) => height / 2,
            _ if height <= LOWEST_CONSTRAINT + LOWEST_PANE => LOWEST_PANE,
            _ if matches!(screen.trace.row(), TraceRow::LinearProof(_)) => height * 2 / 5,
            _ if has(StepsPane::Trace) => height / 3,
            _ => height / 4,
        };
        let lowest = LOWEST_CONSTRAINT.min(height * 2 / 3).max(height * 2 / 5);
        let mut rows = wanted.max(lowest).min(height - kept.min(needed));
        // A test fires no rule, so its rows are worth more than a few of those.
        let is_test = screen.trace.row().set().is_some_and(|set| set.progress.passed.is_some());
        if is_test && wanted > rows && !has(screen.focus.pane) && !has(StepsPane::Trace) {
            return self.panes.push((StepsPane::Constraint, area));
        }
        let spare = (height - rows).saturating_sub(needed);
        if spare >= LOWEST_FILE {
            self.spare = Some(take_bottom(&mut area, spare));
        } else {
            rows += spare;
        }
        self.panes.push((StepsPane::Constraint, take_top(&mut area, rows)));
        let under = |(pane, own)| (pane, Rect { y: area.y, height: area.height, ..own });
        self.panes.extend(lower.into_iter().map(under));
    }
}
