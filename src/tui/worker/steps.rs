//! The worker that computes the paper's steps and searches the population sizes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::inquiry;
use super::message::{
    ListedRound, Outcome, SearchedSizes, StepId, StepWork, StepsReply, StepsRequest,
};
use super::thread::WorkerLoop;
use crate::analysis::{
    Change, ForProtocol, Methods, ProofStep, Search, SizeBatch, Space, Stepper, with_engine,
};
use crate::budget::{Deadline, Stop};
use crate::report::minterms;
use crate::tui::widgets::table::Columns;

/// What was achieved, and whether a stop ended the work.
type Answered = (Option<StepsReply>, Result<(), Stop>);

pub fn serve(worker: &WorkerLoop<StepsRequest>) {
    with_engine!(worker.setup.options.engine, E => serve_with::<E>(worker));
}

fn serve_with<E: ForProtocol>(worker: &WorkerLoop<StepsRequest>) {
    let protocol = &worker.setup.document.protocol;
    let space = match Methods::new(protocol).fixpoints() {
        Ok(io) => Space::new(io, &worker.budget(), &worker.progress),
        Err(_) => Space::general(protocol, &worker.budget(), &worker.progress),
    };
    let mut steps = StepSets::<E> { space, steppers: BTreeMap::new() };
    let mut search = None;
    worker.answer(|request, deadline| {
        let (reply, ended) = match request {
            StepsRequest::Sizes(batch) => search_sizes(worker, &mut search, batch, deadline),
            StepsRequest::Step(id, step, work) => steps.work_on(id, &step, work, deadline),
            StepsRequest::Inquire(id, step, asked) => {
                let StepSets { space, steppers } = &mut steps;
                space.engine.set_deadline(deadline.clone());
                let (document, step) = (&worker.setup.document, (&*step, &steppers[&id]));
                return match inquiry::answer(document, space, step, asked) {
                    Ok(reply) => (Outcome::Inquiry(id, Some(reply)), Ok(())),
                    Err(stop) => (Outcome::Inquiry(id, None), Err(stop)),
                };
            }
            StepsRequest::Forget(id) => steps.forget(id),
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
            StepWork::List { round, wanted, is_compared } => {
                let listed = list(stepper, space, (id, round), wanted, is_compared);
                answered(listed.map(|listed| StepsReply::Listed(Box::new(listed))))
            }
            StepWork::Summarise(round) => {
                let summary = stepper.summary(space, round);
                answered(summary.map(|summary| StepsReply::Summarised(id, round, summary)))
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

/// For work of which a stop leaves nothing to show.
fn answered(reply: Result<StepsReply, Stop>) -> Answered {
    reply.map_or_else(|stop| (None, Err(stop)), |reply| (Some(reply), Ok(())))
}

/// Lists a round, with all that would be too slow to work out while drawing it.
fn list<E: ForProtocol>(
    stepper: &mut Stepper<E::Set>,
    space: &mut Space<'_, E>,
    (step, round): (StepId, usize),
    wanted: usize,
    is_compared: bool,
) -> Result<ListedRound, Stop> {
    let protocol = space.protocol;
    let (view, difference) = if is_compared {
        (stepper.view_with_added_first(space, round, wanted)?, stepper.difference(space, round)?)
    } else {
        (stepper.view(space, round, wanted)?, None)
    };
    let smallest_of_two = match &view.smallest {
        Some(smallest) if smallest.agents() < 2 => stepper.smallest_of_two(space, round)?,
        Some(_) | None => None,
    };
    let rows = || view.rows.iter().map(|row| &row.minterm);
    let absorbed = difference.iter().flat_map(|difference| &difference.absorbed);
    let changes = difference.iter().flat_map(|difference| &difference.changes).zip(rows());
    let widened = changes.filter_map(|(change, after)| match change {
        Change::Widened(before) => Some((before, after)),
        Change::Same | Change::Added => None,
    });
    Ok(ListedRound {
        step,
        round,
        texts: rows().map(|minterm| minterms::compact(protocol, minterm)).collect(),
        columns: Columns::with_changes(protocol, rows().chain(absorbed), widened),
        likeness: if view.is_complete { view.likeness() } else { Vec::new() },
        view: Arc::new(view),
        is_compared,
        difference,
        smallest_of_two,
    })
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
