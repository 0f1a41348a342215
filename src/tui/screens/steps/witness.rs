//! What the key for the counterexample shows from a row of the trace.
//!
//! The findings have one run for each question, and none for a query. A test that fails without a
//! run of its own is answered with a smallest member of its set.

use super::StepsScreen;
use super::trace::{SetRow, Stage, TraceRow};
use crate::analysis::{ProofStep, Question};
use crate::protocol::Query;
use crate::report::page::Tone;
use crate::report::{sizes, steps, witness};
use crate::tui::component::{Context, Destination, VerdictState};

impl StepsScreen {
    /// What the hint bar calls the key, or nothing until it is known that there is something to show.
    pub(super) fn witness_hint(&self, verdict: &VerdictState) -> &'static str {
        let (protocol, question) = (&self.document.protocol, self.question_at_cursor());
        if self.failing_test().is_some_and(|(_, test)| test.query.is_some()) {
            return witness::WITNESS;
        }
        let Some(findings) = verdict.findings() else {
            return self.failing_test().map_or("", |_| witness::name(protocol, question));
        };
        let chosen = witness::chosen(protocol, findings, question);
        chosen.map_or("", |(question, _)| witness::name(protocol, Some(question)))
    }

    pub(super) fn ask_for_witness(&mut self, context: &mut Context<'_>) {
        let Some((row, test)) = self.failing_test() else {
            return context.show(Destination::Player(self.question_at_cursor()));
        };
        let (id, is_query) = (test.id, test.query.is_some());
        if is_query {
            self.trace.run();
        }
        self.trace.go(row, Stage::End);
        self.awaited_test = Some(id);
    }

    /// Stops waiting for a witness, since the user has gone elsewhere.
    pub fn forget_witness(&mut self) {
        self.awaited_test = None;
    }

    /// Shows the witness that was asked for, once all that it takes is computed.
    pub(super) fn show_awaited_witness(&mut self, context: &mut Context<'_>) {
        let (protocol, trace) = (&self.document.protocol, &self.trace);
        let test = trace.row().set().filter(|set| Some(set.id) == self.awaited_test);
        let Some(test) = test.filter(|_| !trace.is_halted) else { return self.forget_witness() };
        let (question, findings) = (test.step.question(), self.findings.as_deref());
        let is_checked = question.is_none() || findings.is_some();
        let Some(passed) = test.progress.passed.filter(|_| is_checked) else { return };
        if passed || steps::test_result(protocol, &test.step, passed, findings).has_run {
            context.show(Destination::Player(question));
            return self.forget_witness();
        }
        let Some(listing) = trace.current_listing() else { return };
        let has_other_run = question.and_then(|question| findings?.evidence(question)).is_some();
        if has_other_run {
            context.show(Destination::Player(question));
        }
        let member = listing.view.smallest.as_ref();
        context
            .tell(Tone::Bad, witness::of_failed_test(protocol, &test.step, member, has_other_run));
        self.forget_witness();
    }

    /// The question of the step under the cursor, or the one that the selected size answers.
    fn question_at_cursor(&self) -> Option<Question> {
        let row = self.trace.row();
        let TraceRow::Sizes(search) = row else { return row.question() };
        let size = &search.sizes[row.round_at(self.trace.cursor.stage)?];
        sizes::question_at(&self.document.protocol, &search.found, size.agents)
    }

    /// The test under the cursor if it has failed, or else the inclusion of the query that the
    /// cursor is in, unless that has passed. It comes with its position.
    fn failing_test(&self) -> Option<(usize, &SetRow)> {
        let (trace, here) = (&self.trace, self.trace.row().set()?);
        if here.query.is_none() {
            return (here.progress.passed == Some(false)).then_some((trace.cursor.row, here));
        }
        let last = trace.rows.iter().rposition(|row| row.query() == here.query.as_deref())?;
        let test = trace.rows[last].set()?;
        let is_inclusion = matches!(*test.step, ProofStep::Query(Query::Inclusion(..)));
        (is_inclusion && test.progress.passed != Some(true)).then_some((last, test))
    }
}
