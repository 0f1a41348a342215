//! The worker that computes the paper's steps and searches the population sizes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::message::{
    ListedRound, Outcome, SearchedSizes, StepId, StepWork, StepsReply, StepsRequest,
};
use super::thread::WorkerLoop;
use crate::analysis::{
    ForProtocol, Methods, ProofStep, Search, SizeBatch, Space, Stepper, with_engine,
};
use crate::budget::{Deadline, Stop};
use crate::report::minterms;

/// What was achieved, and whether a stop ended the work.
type Answered = (Option<StepsReply>, Result<(), Stop>);

pub fn serve(worker: &WorkerLoop<StepsRequest>) {
    with_engine!(worker.setup.options.engine, E => serve_with::<E>(worker));
}

fn serve_with<E: ForProtocol>(worker: &WorkerLoop<StepsRequest>) {
    let io = Methods::new(&worker.setup.document.protocol).counting_sets().ok();
    let mut steps = io.map(|io| StepSets::<E> {
        space: Space::new(io, &worker.budget(), &worker.progress),
        steppers: BTreeMap::new(),
    });
    let mut search = None;
    worker.answer(|request, deadline| {
        let (reply, ended) = match (request, &mut steps) {
            (StepsRequest::Sizes(batch), _) => search_sizes(worker, &mut search, batch, deadline),
            (StepsRequest::Step(id, step, work), Some(steps)) => {
                steps.work_on(id, &step, work, deadline)
            }
            (StepsRequest::Forget(id), Some(steps)) => steps.forget(id),
            (StepsRequest::Step(..) | StepsRequest::Forget(_), None) => {
                unreachable!("a protocol without counting sets has no steps and takes no queries")
            }
        };
        (Outcome::Steps(reply), ended)
    });
}

/// The sets of all steps that have been started.
struct StepSets<'p, E: ForProtocol> {
    space: Space<'p, E>,
    steppers: BTreeMap<StepId, Stepper<E::Set>>,
}

impl<E: ForProtocol> StepSets<'_, E> {
    fn work_on(
        &mut self,
        id: StepId,
        step: &ProofStep,
        work: StepWork,
        deadline: &Deadline,
    ) -> Answered {
        let (protocol, space) = (self.space.protocol, &mut self.space);
        let stepper =
            self.steppers.entry(id).or_insert_with(|| Stepper::new(protocol, step.clone()));
        space.engine.set_deadline(deadline.clone());
        match work {
            StepWork::Advance => {
                let ended = stepper.advance(space);
                (Some(StepsReply::Advanced(id, stepper.progress().clone())), ended)
            }
            StepWork::Finish => {
                let ended = stepper.finish(space);
                (Some(StepsReply::Advanced(id, stepper.progress().clone())), ended)
            }
            StepWork::Fire(firing) => {
                let ended = stepper.fire(space, firing.round, firing.rule);
                (Some(StepsReply::Fired(id, firing, stepper.progress().clone())), ended)
            }
            StepWork::List { round, wanted } => {
                let view = match stepper.view_with_added_first(space, round, wanted) {
                    Ok(view) => Arc::new(view),
                    Err(stop) => return (None, Err(stop)),
                };
                let texts = view.rows.iter().map(|row| minterms::compact(protocol, &row.minterm));
                let texts = texts.collect();
                (Some(StepsReply::Listed(ListedRound { step: id, round, view, texts })), Ok(()))
            }
        }
    }

    /// Drops a step, and frees the sets that only it needed.
    fn forget(&mut self, id: StepId) -> Answered {
        self.steppers.remove(&id);
        self.space.retain(|atom| self.steppers.values().any(|stepper| stepper.needs(atom)));
        (Some(StepsReply::Forgotten(id)), Ok(()))
    }
}

/// Goes on with the search, which is made at the first call.
fn search_sizes<'p>(
    worker: &'p WorkerLoop<StepsRequest>,
    search: &mut Option<Search<'p>>,
    batch: SizeBatch,
    deadline: &Deadline,
) -> Answered {
    let document = &worker.setup.document;
    let questions = &document.plan.searched;
    let search = match search {
        Some(search) => search,
        None => {
            let budget = worker.budget().until(deadline.clone());
            match Search::new(&document.protocol, questions, &budget, &worker.progress) {
                Ok(made) => search.insert(made),
                Err(stop) => return (None, Err(stop)),
            }
        }
    };
    let (mut sizes, up_to) = (Vec::new(), worker.setup.options.up_to);
    let ended = search.advance_by(batch, up_to, deadline, |it| sizes.push(it));
    let (found, is_finished) = (search.findings().clone(), search.is_finished());
    let is_open = questions.is_empty() || search.open_questions().next().is_some();
    let cut_at = up_to.filter(|_| is_finished && is_open && search.proof().is_none());
    (Some(StepsReply::Searched(SearchedSizes { batch, sizes, found, is_finished, cut_at })), ended)
}
