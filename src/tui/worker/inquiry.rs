//! Questions about a step that has its sets already. The worker of the steps answers them.

use std::sync::Arc;

use crate::analysis::why::{Detail, Membership, Topic};
use crate::analysis::{ProofStep, Space, Stepper};
use crate::budget::Stop;
use crate::report::proof::{self, ShownPart};
use crate::sets::Engine;
use crate::tui::document::Document;

/// What is asked of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inquiry {
    Membership(Topic, Detail),
    /// The sets that bear out the finished step.
    Parts,
}

/// What came of an [`Inquiry`].
#[derive(Debug)]
pub enum Finding {
    Membership(Topic, Detail, Arc<Membership>),
    Parts(Arc<[ShownPart]>),
}

pub fn answer<E: Engine>(
    document: &Document,
    space: &mut Space<'_, E>,
    (step, stepper): (&ProofStep, &Stepper<E::Set>),
    inquiry: Inquiry,
) -> Result<Finding, Stop> {
    Ok(match inquiry {
        Inquiry::Membership(topic, detail) => {
            let membership = stepper.membership(space, &topic, detail)?;
            Finding::Membership(topic, detail, Arc::new(membership))
        }
        Inquiry::Parts => {
            let (parts, passed) = (stepper.parts(space)?, stepper.progress().passed);
            let Document { protocol, outline, plan, .. } = document;
            Finding::Parts(
                proof::shown_parts(protocol, outline, &plan.steps, (step, passed), &parts).into(),
            )
        }
    })
}
