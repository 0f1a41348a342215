//! What the screens of reasons share: the steps as far as they are computed, and their work.

use std::fmt::Debug;
use std::sync::Arc;

use crate::analysis::ProofStep;
use crate::protocol::Run;
use crate::tui::component::keys::on;
use crate::tui::component::{
    Asked, Context, Destination, GivenRun, KeyBinding, ProtocolScreen, StepPlace,
};
use crate::tui::document::Document;
use crate::tui::keymap::Action;
use crate::tui::screens::steps::{StepsScreen, TraceRow};
use crate::tui::widgets::canvas::Canvas;
use crate::tui::widgets::proof::PartsTable;
use crate::tui::worker::{FoundMembership, Inquiry, StepId, StepWork, StepsRequest};

/// A screen that gives a reason.
pub trait ReasonScreen: ProtocolScreen + Debug {
    /// What opens it again at the same place.
    fn asked(&self) -> Asked;

    fn known(&self) -> &KnownSteps;

    fn known_mut(&mut self) -> &mut KnownSteps;

    /// What the worker of the steps is to do next.
    fn wanted(&self) -> Option<StepsRequest>;

    /// Takes in an answer. It may be to a question of another screen.
    fn take(&mut self, _step: StepId, _found: &FoundMembership) {}
}

/// The steps of the plan, and then those of the queries.
#[derive(Debug)]
pub struct KnownSteps {
    pub document: Arc<Document>,
    pub steps: Vec<KnownStep>,
}

/// One step, as the steps screen last had it.
#[derive(Debug)]
pub struct KnownStep {
    pub id: StepId,
    pub step: Arc<ProofStep>,
    pub title: String,
    pub is_finished: bool,
    pub passed: Option<bool>,
    pub parts: Option<Arc<PartsTable>>,
    /// Whether work on it has run into a limit.
    pub is_stopped: bool,
}

impl KnownSteps {
    pub fn new(document: &Arc<Document>, screen: &StepsScreen) -> Self {
        let steps = screen.trace.rows.iter().filter_map(TraceRow::set).map(|set| KnownStep {
            id: set.id,
            step: Arc::clone(&set.step),
            title: set.title.clone(),
            is_finished: false,
            passed: None,
            parts: None,
            is_stopped: false,
        });
        let mut known = Self { document: Arc::clone(document), steps: steps.collect() };
        known.follow(screen);
        known
    }

    pub fn follow(&mut self, screen: &StepsScreen) {
        let sets = screen.trace.rows.iter().filter_map(TraceRow::set);
        for (own, set) in self.steps.iter_mut().zip(sets).filter(|(own, set)| own.id == set.id) {
            (own.is_finished, own.passed) = (set.progress.is_finished, set.progress.passed);
            own.parts = screen.parts.of(set.id).cloned();
        }
    }

    pub fn position(&self, step: &ProofStep) -> Option<usize> {
        self.steps.iter().position(|own| *own.step == *step)
    }

    pub fn give_up(&mut self, step: StepId) {
        self.steps.iter_mut().filter(|own| own.id == step).for_each(|own| own.is_stopped = true);
    }

    /// The next request on the way to an answer from each of these steps. Those that are finished
    /// answer first, and the others are finished in their order, as each builds on earlier ones.
    pub fn wanted_of(
        &self,
        open: impl Iterator<Item = usize>,
        inquiry: impl FnOnce() -> Inquiry,
    ) -> Option<StepsRequest> {
        let open = open.map(|at| &self.steps[at]).filter(|step| !step.is_stopped);
        let next = open.min_by_key(|step| !step.is_finished)?;
        Some(if next.is_finished { next.inquire(inquiry()) } else { next.finish() })
    }
}

impl KnownStep {
    pub fn finish(&self) -> StepsRequest {
        StepsRequest::Step(self.id, Arc::clone(&self.step), StepWork::Finish)
    }

    pub fn inquire(&self, inquiry: Inquiry) -> StepsRequest {
        StepsRequest::Inquire(self.id, Arc::clone(&self.step), inquiry)
    }

    /// The finished step on the steps screen.
    pub fn place(&self) -> StepPlace {
        StepPlace { step: Arc::clone(&self.step), round: None, row: None }
    }

    /// What stands in place of an answer that is not there.
    pub fn pending(&self, canvas: &Canvas<'_>) -> String {
        if self.is_stopped {
            format!("Stopped. {} tries again.", canvas.key(Action::Run))
        } else {
            "Computing…".into()
        }
    }
}

/// The key that goes on after a limit.
pub fn try_again<S: ReasonScreen>() -> KeyBinding<S> {
    on(Action::Run, "", "try again after a limit", |screen: &mut S, _| {
        screen.known_mut().steps.iter_mut().for_each(|step| step.is_stopped = false);
    })
}

/// Plays an example run, if it has a step.
pub fn play(heading: String, run: &Run, context: &mut Context<'_>) {
    if run.steps.is_empty() {
        return context.warn("It is in round 0 already, so there is no run to play.");
    }
    context.show(Destination::Run(Arc::new(GivenRun { heading, run: run.clone() })));
}
