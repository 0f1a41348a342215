//! Questions about a step that has its sets already. The worker of the steps answers them.

use std::sync::Arc;

use crate::analysis::why::{Derivation, Detail, Membership, Topic};
use crate::analysis::{ProofStep, Space, Stepper};
use crate::budget::Stop;
use crate::report::proof::{self, ShownPart};
use crate::sets::Engine;
use crate::tui::document::Document;
use crate::tui::widgets::table::Columns;

/// What is asked of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inquiry {
    Membership(Topic, Detail),
    /// The sets that bear out the finished step.
    Parts,
}

/// What came of an [`Inquiry`].
#[derive(Debug)]
pub enum InquiryReply {
    Membership(Box<FoundMembership>),
    Parts(Arc<[ShownPart]>),
}

/// The answer to [`Inquiry::Membership`].
#[derive(Debug)]
pub struct FoundMembership {
    pub topic: Topic,
    pub detail: Detail,
    pub membership: Arc<Membership>,
    /// For the links of a derivation that was asked for in full.
    pub columns: Columns,
}

pub fn answer<E: Engine>(
    document: &Document,
    space: &mut Space<'_, E>,
    (step, stepper): (&ProofStep, &Stepper<E::Set>),
    inquiry: Inquiry,
) -> Result<InquiryReply, Stop> {
    Ok(match inquiry {
        Inquiry::Membership(topic, detail) => {
            let membership = stepper.membership(space, &topic, detail)?;
            let derivation = membership.derivation.as_ref().filter(|_| detail == Detail::Full);
            let columns = derivation.map(|it| columns(document, it)).unwrap_or_default();
            let membership = Arc::new(membership);
            InquiryReply::Membership(Box::new(FoundMembership {
                topic,
                detail,
                membership,
                columns,
            }))
        }
        Inquiry::Parts => {
            let (parts, passed) = (stepper.parts(space)?, stepper.progress().passed);
            let Document { protocol, outline, plan, .. } = document;
            InquiryReply::Parts(
                proof::shown_parts(protocol, outline, &plan.steps, (step, passed), &parts).into(),
            )
        }
    })
}

/// The columns for the rows of the links, with what each firing changed.
fn columns(document: &Document, derivation: &Derivation) -> Columns {
    let rows = derivation.links.iter().map(|link| &link.row);
    let before: Vec<_> = (0..rows.len()).map(|at| derivation.before_firing(at)).collect();
    Columns::with_changes(&document.protocol, rows.clone(), before.iter().zip(rows))
}
