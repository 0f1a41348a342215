//! Which rows of each pane a filter finds: those that show its text.

use super::draw::state_cells;
use super::{StepsPane, StepsScreen};
use crate::protocol::{RuleId, StateId};
use crate::tui::filter::states_where;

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
