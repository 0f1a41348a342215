//! The threads that own the sets. They take tasks and give back plain data.

mod lanes;
mod task;

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

pub use task::{Assessment, Cell, Lane, Outcome, Reply, SizeBatch, Task};

use super::document::Document;
use crate::analysis::Options;
use crate::budget::Budget;
use lanes::Order;

/// Quicker work shows no progress, which would only flicker.
const QUIET_TIME: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub options: Options,
    /// For each task.
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: usize,
}

/// What a long task is at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Activity {
    pub stage: String,
    pub elapsed: Duration,
    pub memory: usize,
}

/// A thread for each lane, all on one document. Dropping it stops them.
pub struct Crew {
    settings: Settings,
    /// The sets that outlive a task are charged to this.
    store: Budget,
    queues: [Sender<Order>; Lane::ALL.len()],
    running: [Option<(Budget, Instant)>; Lane::ALL.len()],
}

impl Crew {
    pub fn hire(
        document: &Arc<Document>,
        settings: Settings,
        deliver: impl Fn(Reply) + Clone + Send + 'static,
    ) -> Self {
        let store = Budget::new(None, settings.memory / 2);
        let queues = Lane::ALL.map(|lane| {
            let (queue, orders) = mpsc::channel();
            let (document, store, deliver) = (Arc::clone(document), store.clone(), deliver.clone());
            std::thread::spawn(move || {
                lanes::serve(lane, &document, settings.options, &store, orders, deliver);
            });
            queue
        });
        Self { settings, store, queues, running: Default::default() }
    }

    /// The task's lane must be idle.
    pub fn start(&mut self, task: Task) {
        let lane = task.lane();
        // The verdict has half of the memory to itself, so that it comes whatever the steps hold.
        let held = if lane == Lane::Verdict { 0 } else { self.store.memory_used() };
        let budget =
            Budget::new(self.settings.timeout, (self.settings.memory / 2).saturating_sub(held));
        self.running[lane as usize] = Some((budget.clone(), Instant::now()));
        // A lane ends only by a panic, which ends the program.
        let _ = self.queues[lane as usize].send(Order { task, budget });
    }

    pub fn cancel(&self, lane: Lane) {
        if let Some((budget, _)) = &self.running[lane as usize] {
            budget.cancel();
        }
    }

    pub fn mark_idle(&mut self, lane: Lane) {
        self.running[lane as usize] = None;
    }

    pub fn activity(&self) -> Option<Activity> {
        let running = || self.running.iter().flatten();
        let (budget, started) = running().find(|(_, started)| started.elapsed() >= QUIET_TIME)?;
        let transient: usize = running().map(|(budget, _)| budget.memory_used()).sum();
        let memory = transient + self.store.memory_used();
        Some(Activity { stage: budget.stage(), elapsed: started.elapsed(), memory })
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        Lane::ALL.into_iter().for_each(|lane| self.cancel(lane));
    }
}
