//! Which rows of each pane a filter finds: those that show its text.

use super::draw::state_cells;
use super::minterm_line::MintermLine;
use super::trace::Trace;
use super::{StepsPane, StepsScreen};
use crate::protocol::{RuleId, StateId};
use crate::report::minterms;
use crate::sets::Counter;
use crate::tui::filter::{Filter, states_where};

/// Among more states than these, writing out every bound of every row is too slow for each key.
const MOST_WRITTEN_OUT: usize = 64;

impl StepsScreen {
    /// Applies a pane's filter to its rows as they are now.
    pub(super) fn refresh_list(&mut self, pane: StepsPane) {
        let (document, trace) = (&self.document, &self.trace);
        let protocol = &document.protocol;
        match pane {
            StepsPane::States => {
                let minterm = trace.selected_minterm().map(|row| &row.minterm);
                let meeting = states_where(protocol, &self.states.filter);
                self.states.refresh(protocol.states.len(), |state, filter| {
                    let cells = state_cells(document, StateId::new(state), minterm);
                    meeting.binary_search(&StateId::new(state)).is_ok()
                        || filter.matches(&cells.map(|cell| cell.text).join(" "))
                });
            }
            StepsPane::Transitions => {
                // The whole name of a state finds the rules that have it, and not every `a` in them.
                let typed = self.transitions.filter.trim();
                let named = protocol.state_ids().find(|&state| protocol.state_name(state) == typed);
                let states = named.map_or_else(|| states_where(protocol, typed), |it| vec![it]);
                self.transitions.refresh(protocol.rules.len(), |at, filter| {
                    let (id, rule) = (RuleId::new(at), &protocol.rules[at]);
                    let mut own = rule.left.iter().chain(rule.right.iter());
                    own.any(|(state, _)| states.binary_search(&state).is_ok())
                        || named.is_none() && document.rule_matches(id, filter)
                });
            }
            StepsPane::Constraint => self.trace.refresh_minterms(),
            StepsPane::Trace => self.trace_rows.refresh(trace.rows.len(), |at, filter| {
                let row = &trace.rows[at];
                let result = trace.result(row, self.findings.as_deref()).map(|it| it.text);
                let result = Some(row.progress(None))
                    .filter(|it| row.has_rounds() && !it.is_empty())
                    .or(result);
                let (number, title) = (trace.number(at), row.title());
                filter.matches(&format!("{number} {title} {}", result.unwrap_or_default()))
            }),
        }
    }
}

impl Trace {
    /// Whether the filter finds a line by its cells. One that names a state also finds it as a
    /// formula, since the table has the names in its head.
    pub(super) fn line_matches(&self, line: MintermLine, filter: &Filter) -> bool {
        let (protocol, Some(listing)) = (&self.document.protocol, &self.listing) else {
            return false;
        };
        let (minterm, is_short) =
            (line.minterm(listing), protocol.states.len() <= MOST_WRITTEN_OUT);
        let cells: Vec<String> = if is_short {
            (0..protocol.states.len())
                .map(|at| minterms::cell(minterm.interval(Counter(at))))
                .collect()
        } else {
            let bounds = minterm.bounds().iter().map(|&(_, bound)| bound);
            bounds.filter(|bound| bound.most != Some(0)).map(minterms::cell).collect()
        };
        let cause = self.cause_label(line).map(|label| label.text).unwrap_or_default();
        let shown = format!("{} {} {cause}", line.mark(listing).sign(), cells.join(" "));
        let matches_formula = || {
            matches!(line, MintermLine::Row(row) if filter.matches(&listing.texts[row]))
                || is_short && filter.matches(&minterms::formula(protocol, minterm))
        };
        filter.matches(&shown) || filter.has_name() && matches_formula()
    }
}
