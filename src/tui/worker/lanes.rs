//! What each worker thread does with its tasks.

use std::sync::mpsc::Receiver;

use super::task::{Assessment, Lane, Outcome, Reply, SizeBatch, Task};
use crate::analysis::walk::{Prospector, Step, Walk};
use crate::analysis::{Job, Options, Search, Space, check, on_deep_stack, with_plain_space};
use crate::budget::{Budget, Stop};
use crate::sets::Engine;
use crate::tui::document::Document;
use crate::tui::phrases;

/// A step is finished by rounds, which can be looked at later, while they take no more than this.
const WORK_ON_ROUNDS: u64 = 2_000_000;
/// About a second of search.
const WORK_ON_SIZES: u64 = 20_000_000;

pub struct Order {
    pub task: Task,
    pub budget: Budget,
}

/// Answers every order, until the sender is gone.
pub fn serve(
    lane: Lane,
    document: &Document,
    options: Options,
    store: &Budget,
    orders: Receiver<Order>,
    deliver: impl Fn(Reply) + Send,
) {
    let mut desk = Desk { document, options, orders, deliver };
    if lane == Lane::Verdict {
        return desk.answer(|_, budget, outcome| {
            let findings = check(&document.protocol, &options, budget);
            // Findings that were cut short by hand are not worth keeping.
            if budget.poll() == Err(Stop::Cancelled) {
                return Err(Stop::Cancelled);
            }
            *outcome = Outcome::Findings(findings);
            Ok(())
        });
    }
    let job = SetLane { lane, desk: &mut desk };
    let work = || with_plain_space(&document.protocol, options.engine, store, job);
    if let Err(stop) = on_deep_stack(&document.protocol, work) {
        desk.answer(|_, _, _| Err(stop));
    }
}

struct Desk<'p, D> {
    document: &'p Document,
    options: Options,
    orders: Receiver<Order>,
    deliver: D,
}

impl<D: Fn(Reply)> Desk<'_, D> {
    /// `work` fills in the outcome as it goes, so that a stop loses nothing.
    fn answer(&self, mut work: impl FnMut(&Task, &Budget, &mut Outcome) -> Result<(), Stop>) {
        for Order { task, budget } in &self.orders {
            let mut outcome = Outcome::Nothing;
            let stop = work(&task, &budget, &mut outcome).err().map(|stop| (stop, budget.stage()));
            (self.deliver)(Reply { task, outcome, stop });
        }
    }
}

struct SetLane<'d, 'p, D> {
    lane: Lane,
    desk: &'d mut Desk<'p, D>,
}

impl<'p, D: Fn(Reply)> Job<'p> for SetLane<'_, 'p, D> {
    type Output = ();

    fn run<E: Engine>(self, space: Space<'p, E>) {
        let Desk { document, options, .. } = *self.desk;
        if self.lane == Lane::Prospects {
            let mut prospector = Prospector::new(space);
            return self.desk.answer(|task, budget, outcome| {
                prospector.space.engine.set_budget(budget.clone());
                prospect(&mut prospector, task, outcome)
            });
        }
        let mut walk = Walk::new(space, Vec::new());
        let mut sizes = Sizes { document, options, search: None };
        self.desk.answer(|task, budget, outcome| match task.step() {
            Some(step) => {
                walk.set_budget(budget.clone());
                take_step(&mut walk, document, step, task, outcome)
            }
            None => sizes.search(task, budget, outcome),
        });
    }
}

fn take_step<E: Engine>(
    walk: &mut Walk<'_, E>,
    document: &Document,
    step: &Step,
    task: &Task,
    outcome: &mut Outcome,
) -> Result<(), Stop> {
    let known = walk.steps().position(|(known, _)| known == step);
    let at = known.unwrap_or_else(|| {
        walk.extend(vec![step.clone()]);
        walk.steps().len() - 1
    });
    let result = match *task {
        Task::Forget(_) => {
            walk.remove(at..at + 1);
            return Ok(());
        }
        Task::List { round, wanted, .. } => {
            let view = walk.view_with_news(at, round, wanted)?;
            let texts = view.rows.iter().map(|row| phrases::minterm(document, &row.minterm));
            let texts = texts.collect();
            *outcome = Outcome::Listing(view, texts);
            return Ok(());
        }
        Task::Fire { round, rule, .. } => {
            walk.rewind(at, round);
            walk.fire(at, rule).map(drop)
        }
        Task::Finish(_) => walk.finish(at, WORK_ON_ROUNDS),
        _ => walk.advance(at),
    };
    *outcome = Outcome::Progress(walk.progress(at).clone());
    result
}

struct Sizes<'p> {
    document: &'p Document,
    options: Options,
    search: Option<Search<'p>>,
}

impl Sizes<'_> {
    fn search(&mut self, task: &Task, budget: &Budget, outcome: &mut Outcome) -> Result<(), Stop> {
        let questions = || self.document.searched_questions();
        let search = match &mut self.search {
            Some(search) => search,
            unmade => {
                let asked = questions().map(|(_, question)| question);
                unmade.insert(Search::new(&self.document.protocol, asked, budget)?)
            }
        };
        let goes_on = *task == Task::ManySizes;
        let is_endless = goes_on && self.options.up_to.is_none();
        let budget = if is_endless { budget.with_work(WORK_ON_SIZES) } else { budget.clone() };
        let mut batch = SizeBatch::default();
        let result = loop {
            match search.advance(self.options.up_to, &budget) {
                Ok(Some(size)) => batch.sizes.push(size),
                Ok(None) => batch.is_finished = true,
                Err(Stop::Work) => break Ok(()),
                Err(stop) => break Err(stop),
            }
            if batch.is_finished || !goes_on {
                break Ok(());
            }
        };
        let found = questions().zip(&search.found);
        batch.found =
            found.filter_map(|((at, _), (_, found))| Some((at, found.clone()?))).collect();
        *outcome = Outcome::Sizes(batch);
        result
    }
}

fn prospect<E: Engine>(
    prospector: &mut Prospector<'_, E>,
    task: &Task,
    outcome: &mut Outcome,
) -> Result<(), Stop> {
    match task {
        Task::Survey(cells) => {
            let mut seen = Vec::new();
            let result =
                cells.iter().try_for_each(|(_, at)| prospector.prospects(at).map(|p| seen.push(p)));
            *outcome = Outcome::Survey(seen);
            result
        }
        Task::Assess(at) => {
            let (prospects, is_stable) = (prospector.prospects(at)?, prospector.is_stable(at)?);
            *outcome = Outcome::Assessment(Assessment { prospects, is_stable });
            Ok(())
        }
        _ => Ok(()),
    }
}
