//! The rows after the verdict, which hold the steps of the user's queries.

use super::Trace;
use super::row::TraceRow;
use crate::analysis::{Operand, ProofStep, query_steps};
use crate::protocol::{Query, lower};
use crate::tui::document::Document;
use crate::tui::widgets::list::List;

impl Trace {
    /// Adds the steps of a query that are not there yet, and goes to the first that is unfinished.
    pub fn add_query(&mut self, text: &str, query: &Query) {
        let (mut own, mut steps) = (Vec::new(), query_steps(query));
        // The screen's words name the steps of the plan, which need no second row.
        let Document { protocol, outline, plan, .. } = &*self.document;
        if lower::query(protocol, text).is_err() {
            let planned =
                |step: &ProofStep| outline.position_of(&Operand::Set(step.formula(protocol)?));
            let last = steps.pop().map(|it| planned(&it).map_or(it, |at| plan.steps[at].clone()));
            steps.retain(|step| planned(step).is_none());
            steps.extend(last);
        }
        for step in steps {
            let known = self.find(|row| row.set().is_some_and(|set| *set.step == step));
            own.push(known.unwrap_or_else(|| self.add_step(step, Some(text.into()))));
        }
        let unfinished = own.iter().find(|&&at| !self.rows[at].is_finished());
        if let Some(&row) = unfinished.or(own.last()) {
            self.select(row);
        }
    }

    /// The queries as they were typed, the oldest first.
    pub fn queries(&self) -> Vec<&str> {
        let mut queries: Vec<_> = self.rows.iter().filter_map(TraceRow::query).collect();
        queries.dedup();
        queries
    }

    /// Removes the query that the cursor is in, and tells whether it is in one.
    pub fn remove_query(&mut self) -> bool {
        let Some(query) = self.row().query().map(String::from) else { return false };
        let is_own = |row: &TraceRow| row.query() == Some(&query);
        let first = self.find(is_own).unwrap_or_default();
        let removed = self.rows.extract_if(.., |row| is_own(row));
        self.dropped.extend(removed.filter_map(|row| Some(row.set()?.id)));
        self.backlog.retain(|&row| row < first);
        (self.listing, self.minterms) = (None, List::default());
        self.select(first.min(self.rows.len() - 1));
        true
    }
}
