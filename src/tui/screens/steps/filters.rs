//! Which rows of each pane a filter finds: those that show its text.

use super::draw::{MOST_IN_TABLE, state_cells};
use super::trace::Trace;
use super::{StepsPane, StepsScreen};
use crate::protocol::{RuleId, StateId};
use crate::report::minterms;
use crate::sets::Counter;
use crate::tui::filter::Filter;

impl StepsScreen {
    /// Applies a pane's filter to its rows as they are now.
    pub(super) fn refresh_list(&mut self, pane: StepsPane) {
        let (document, trace) = (&self.document, &self.trace);
        let protocol = &document.protocol;
        match pane {
            StepsPane::States => {
                let minterm = trace.selected_minterm().map(|row| &row.minterm);
                self.states.refresh(protocol.states.len(), |state, filter| {
                    let cells = state_cells(document, StateId::new(state), minterm);
                    filter.matches(&cells.map(|cell| cell.text).join(" "))
                });
            }
            StepsPane::Transitions => {
                self.transitions.refresh(protocol.rules.len(), |rule, filter| {
                    document.rule_matches(RuleId::new(rule), filter)
                });
            }
            StepsPane::Constraint => self.trace.refresh_minterms(),
            StepsPane::Trace => self.trace_rows.refresh(trace.rows.len(), |at, filter| {
                let row = &trace.rows[at];
                let result = trace.result(row, self.findings.as_deref()).map(|it| it.text);
                let result = if row.has_rounds() { Some(row.progress(None)) } else { result };
                let (number, title) = (trace.number(at), row.title());
                filter.matches(&format!("{number} {title} {}", result.unwrap_or_default()))
            }),
        }
    }
}

impl Trace {
    /// Applies the filter to the minterms that are listed now.
    pub fn refresh_minterms(&mut self) {
        let mut list = std::mem::take(&mut self.minterms);
        let rows = self.listing.as_ref().map_or(0, |listing| listing.view.rows.len());
        list.refresh(rows, |at, filter| self.minterm_matches(at, filter));
        self.minterms = list;
    }

    /// Whether the filter finds a row as it is drawn. One that names a state also finds it as a
    /// formula, since a table has the names in its head and a short formula leaves some out.
    fn minterm_matches(&self, at: usize, filter: &Filter) -> bool {
        let (protocol, Some(listing)) = (&self.document.protocol, &self.listing) else {
            return false;
        };
        let (row, compact) = (&listing.view.rows[at], &listing.texts[at]);
        let bounds = if self.is_table {
            let cell = |state| minterms::cell(row.minterm.interval(Counter(state)));
            (0..protocol.states.len()).map(cell).collect::<Vec<_>>().join(" ")
        } else {
            compact.clone()
        };
        let shown = match self.cause_label(row) {
            Some(cause) => format!("+ {bounds} {cause}"),
            None => bounds,
        };
        // Among many states, writing out every bound of every row is too slow for each key.
        let is_short = protocol.states.len() <= MOST_IN_TABLE;
        let matches_formula = || {
            filter.matches(compact)
                || is_short && filter.matches(&minterms::formula(protocol, &row.minterm))
        };
        filter.matches(&shown) || filter.has_name() && matches_formula()
    }
}
