//! The search by size, which the verdict and the user's stepping share.
//!
//! Each of them may get further than the other. The row takes over the verdict's sizes, and the
//! verdict takes over what the row finds beyond those, so that the two never disagree.

use std::sync::Arc;

use super::Trace;
use super::row::{SizesRow, TraceRow};
use crate::analysis::{Answer, Findings, Proof, Question, SizeBatch, SizeSummary};
use crate::protocol::Count;
use crate::tui::worker::SearchedSizes;

impl SizesRow {
    /// Adds the sizes that are larger than those it has. The worker may still be behind the row.
    fn extend(&mut self, sizes: impl IntoIterator<Item = SizeSummary>) {
        let largest = self.sizes.last().map(|size| size.agents);
        self.sizes.extend(sizes.into_iter().filter(|size| Some(size.agents) > largest));
    }

    /// Takes over the sizes that the verdict has searched for all these questions, with the
    /// witnesses among them.
    fn take_over(&mut self, findings: &Findings, questions: &[Question]) {
        // From an endless size on, no search shows more than its witnesses.
        let endless = findings.sizes.iter().find(|size| size.is_endless).map(|size| size.agents);
        let is_covered = |size: &&SizeSummary| {
            endless.is_some_and(|agents| agents <= size.agents)
                || !questions.iter().any(|&question| findings.is_short_of(question, size.agents))
        };
        self.extend(findings.sizes.iter().take_while(is_covered).cloned());
        let largest = self.sizes.last().map(|size| size.agents);
        for &question in questions {
            if let Some(found) = findings.evidence(question)
                && Some(found.input.agents()) <= largest
            {
                self.found.record(question, Answer::Witness(found.clone()));
            }
        }
        let is_decided = |&question: &Question| {
            self.found.evidence(question).is_some()
                || findings.answer(question) == Some(&Answer::NoWitness(Proof::Exhausted))
        };
        self.is_finished |= !questions.is_empty() && questions.iter().all(is_decided);
    }

    /// The largest size that has been searched in full, as have all before it.
    fn checked_up_to(&self) -> Option<Count> {
        let finite = self.sizes.iter().take_while(|size| !size.is_endless);
        finite.filter(|size| size.is_whole).last().map(|size| size.agents)
    }
}

impl Trace {
    pub(super) fn take_sizes(&mut self, searched: SearchedSizes, is_whole: bool) {
        let Some(row) = self.sizes_mut() else { return };
        row.extend(searched.sizes);
        row.found.merge(searched.found);
        row.is_finished |= searched.is_finished;
        row.cut_at = searched.cut_at;
        row.has_gone_far |= is_whole && searched.batch == SizeBatch::Many;
    }

    /// Brings the row up to a verdict that has just come.
    pub fn take_verdict(&mut self, findings: &Findings) {
        let document = Arc::clone(&self.document);
        if let Some(row) = self.sizes_mut() {
            row.take_over(findings, &document.plan.searched);
        }
        self.cursor.stage = self.row().at_most(self.cursor.stage);
        self.make_queued_moves();
    }

    /// Brings the findings up to the row. It decides only questions that `check` left open.
    pub fn extend_verdict(&self, findings: &mut Arc<Findings>) {
        let row = self.rows.iter().find_map(|row| match row {
            TraceRow::Sizes(sizes) => Some(sizes),
            TraceRow::Set(_) | TraceRow::LinearProof(_) | TraceRow::Verdict => None,
        });
        let Some(row) = row else { return };
        let is_news = |(question, answer): (Question, &Answer)| {
            findings.is_open(question) && findings.answer(question) != Some(answer)
        };
        if row.found.answers().any(is_news) {
            Arc::make_mut(findings).merge(row.found.clone());
        }
        for &question in &self.document.plan.searched {
            if let Some(agents) =
                row.checked_up_to().filter(|&it| findings.is_short_of(question, it))
            {
                Arc::make_mut(findings).record_checked(question, agents);
            }
        }
    }

    fn sizes_mut(&mut self) -> Option<&mut SizesRow> {
        self.rows.iter_mut().find_map(|row| match row {
            TraceRow::Sizes(sizes) => Some(sizes),
            TraceRow::Set(_) | TraceRow::LinearProof(_) | TraceRow::Verdict => None,
        })
    }

    /// The size under the cursor, if that is on the search.
    pub fn selected_size(&self) -> Option<Count> {
        let TraceRow::Sizes(row) = self.row() else { return None };
        let at = self.row().round_at(self.cursor.stage).and_then(|at| row.sizes.get(at));
        at.or(row.sizes.last()).map(|size| size.agents)
    }
}
