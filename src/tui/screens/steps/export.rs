//! What `w` writes from the steps.

use std::sync::Arc;

use super::StepsScreen;
use super::trace::{Stage, TraceRow};
use crate::analysis::Findings;
use crate::diagnostic::printable;
use crate::report::check;
use crate::report::explain::walk;
use crate::report::page::{Block, Tone};
use crate::report::proof::{self, StepState};
use crate::tui::component::{Export, VerdictState};
use crate::tui::document::Document;

impl StepsScreen {
    /// The row under the cursor as a page, once it is computed.
    pub(super) fn export_row(&self, verdict: &VerdictState) -> Option<Export> {
        Some(match self.trace.row() {
            TraceRow::Set(_) => {
                let heading = Tone::Plain.paragraph(printable(&self.trace.heading()));
                let view = Arc::clone(&self.trace.current_listing()?.view);
                let set = Block::Set { view, how_to_see_more: "scroll further to list more" };
                Export::new(&self.document, |_| vec![heading, Block::Gap, set])
            }
            TraceRow::LinearProof(row) => {
                let walk = Arc::clone(row.walk.as_ref()?);
                Export::new(&self.document, move |protocol| walk.page(protocol))
            }
            TraceRow::Sizes(row) => {
                let sizes = row.sizes.clone();
                Export::new(&self.document, |_| vec![Block::Sizes(sizes)])
            }
            TraceRow::Verdict => {
                whole_derivation(&self.document, verdict.findings()?, self.step_states())
            }
        })
    }

    /// `step2-round1`, for the name of a file.
    pub(super) fn name_of_row(&self) -> String {
        let number = self.trace.cursor.row + 1;
        match (self.trace.row(), self.trace.cursor.stage) {
            (TraceRow::Verdict, _) => "verdict".into(),
            (TraceRow::LinearProof(_), _) => format!("step{number}-proof"),
            (TraceRow::Set(_), Stage::Round(round)) => format!("step{number}-round{round}"),
            (TraceRow::Set(_), Stage::End) | (TraceRow::Sizes(_), _) => format!("step{number}"),
        }
    }
}

/// The findings as `check` prints them, and then every step that they rest on.
pub fn whole_derivation(
    document: &Arc<Document>,
    findings: &Arc<Findings>,
    states: Vec<StepState>,
) -> Export {
    let (own, findings) = (Arc::clone(document), Arc::clone(findings));
    Export::new(document, move |protocol| {
        let mut page = check::findings(protocol, &findings);
        if !own.outline.tests.is_empty() {
            let (outline, plan) = (&own.outline, &own.plan.steps);
            page.extend(proof::derivation(protocol, outline, plan, &states, Some(&findings)));
        }
        page.extend(walk::proofs(protocol, &findings));
        page
    })
}
