//! The sets that show why a step comes out as it does. A test that passes has no members of its
//! own, so its proof is where the members of its first operand have gone.

use std::sync::Arc;

use super::if_quick;
use crate::analysis::activity::Activity;
use crate::analysis::effort;
use crate::analysis::proof_step::{ProofStep, can_settle};
use crate::analysis::space::Space;
use crate::analysis::statement::Statement;
use crate::analysis::stepper::{SetView, Stepper};
use crate::budget::Stop;
use crate::protocol::{NamedSet, SetFormula};
use crate::sets::Engine;

/// A finished step, as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts {
    /// For a test, each set that it holds its first operand against, with what the two share.
    pub shared: Vec<(SetFormula, Arc<SetView>)>,
    /// The step's own set.
    pub own: Arc<SetView>,
    /// All that lies outside it, if the proof goes on with that.
    pub rest: Option<Arc<SetView>>,
}

impl<S: Clone> Stepper<S> {
    /// The parts of the step, which must be finished.
    pub fn parts<E: Engine<Set = S>>(&self, space: &mut Space<'_, E>) -> Result<Parts, Stop> {
        let protocol = space.protocol;
        space.progress.set(Activity::Listing(self.step.clone()));
        let (whole, others) = match self.step.statement(protocol) {
            Statement::Covered(whole, covers) => (Some(whole), covers),
            Statement::OneOutcome | Statement::AsClaimed => (
                Some(SetFormula::named(NamedSet::Initial)),
                protocol.output_ids().map(can_settle).collect(),
            ),
            Statement::Set(_) | Statement::Meets(..) | Statement::ByInput(_) => (None, Vec::new()),
        };
        let mut shared = Vec::new();
        if let Some(whole) = whole {
            let whole = space.set(&whole)?;
            for other in others {
                let set = space.set(&other)?;
                let both = space.engine.intersection(&whole, &set)?;
                shared.push((other, first_rows(space, both)?));
            }
        }
        let own = self.latest(space);
        let mut rest = None;
        if matches!(self.step, ProofStep::Unstable(_)) {
            let stable = space.engine.complement(&own)?;
            rest = Some(first_rows(space, stable)?);
        }
        Ok(Parts { shared, own: first_rows(space, own)?, rest })
    }
}

/// Many rows of a set if they are quickly listed, and else a few.
fn first_rows<E: Engine>(space: &mut Space<'_, E>, set: E::Set) -> Result<Arc<SetView>, Stop> {
    let many = if_quick(space, effort::BRIEF_REASON, |space| {
        SetView::of(space, set.clone(), effort::MINTERMS_OF_A_PART)
    })?;
    many.map_or_else(|| SetView::of(space, set, effort::MINTERMS_SHOWN), Ok).map(Arc::new)
}
