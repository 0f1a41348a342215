//! The threads that own the sets. They take requests and give back plain data.

mod fates;
mod inquiry;
mod message;
mod steps;
mod thread;
mod verdict;
mod views;

use std::sync::Arc;
use std::time::Duration;

pub use inquiry::{FoundMembership, Inquiry, InquiryReply};
pub use message::{
    ConfigurationStatus, FateReply, FateRequest, ListedRound, Outcome, Reply, Request, RuleOnRound,
    SearchedSizes, StepId, StepWork, StepsReply, StepsRequest, Stopped, ViewReply, ViewRequest,
    WorkerKind,
};

use super::document::Document;
use crate::analysis::{Activity, Options};
use crate::budget::{Deadline, MemoryPool};
use thread::{Deliver, Worker, WorkerSetup};

/// Quicker work shows no progress, which would only flicker.
const QUIET_TIME: Duration = Duration::from_millis(150);

/// How the workers compute, and within which limits.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub options: Options,
    /// For each request.
    pub timeout: Option<Duration>,
    /// In bytes, for all workers together.
    pub memory: usize,
}

impl Settings {
    /// The bytes of one pool of memory. The verdict has one, and the other workers share another.
    pub(super) fn pool_size(&self) -> usize {
        self.memory / 2
    }
}

/// What a long request is at, for the progress line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WorkStatus {
    pub activity: Activity,
    pub elapsed: Duration,
    /// In bytes, of all workers together.
    pub memory: usize,
}

/// A thread of each [`WorkerKind`], all on one document. Dropping it stops them.
pub struct Workers {
    timeout: Option<Duration>,
    verdict: Worker<()>,
    steps: Worker<StepsRequest>,
    fates: Worker<FateRequest>,
    views: Worker<ViewRequest>,
    pools: [MemoryPool; 2],
}

impl Workers {
    /// The verdict has half of the memory to itself, so that it comes whatever the others hold.
    pub fn spawn(
        document: &Arc<Document>,
        settings: Settings,
        deliver: impl Fn(Reply) + Send + Sync + 'static,
    ) -> Self {
        let deliver: Deliver = Arc::new(deliver);
        let setup = |memory: &MemoryPool| WorkerSetup {
            document: Arc::clone(document),
            options: settings.options,
            memory: memory.clone(),
            deliver: Arc::clone(&deliver),
        };
        let (own, shared) =
            (MemoryPool::new(settings.pool_size()), MemoryPool::new(settings.pool_size()));
        Self {
            timeout: settings.timeout,
            verdict: Worker::spawn(WorkerKind::Verdict, setup(&own), verdict::serve),
            steps: Worker::spawn(WorkerKind::Steps, setup(&shared), steps::serve),
            fates: Worker::spawn(WorkerKind::Fates, setup(&shared), fates::serve),
            views: Worker::spawn(WorkerKind::Views, setup(&shared), views::serve),
            pools: [own, shared],
        }
    }

    /// The request's worker must be idle. Exactly one reply follows.
    pub fn start(&mut self, request: Request) {
        let deadline = Deadline::after(self.timeout);
        match request {
            Request::Verdict => self.verdict.start((), deadline),
            Request::Steps(request) => self.steps.start(request, deadline),
            Request::Fates(request) => self.fates.start(request, deadline),
            Request::Views(request) => self.views.start(request, deadline),
        }
    }

    /// Makes a worker reply soon, with what it has.
    pub fn cancel(&self, worker: WorkerKind) {
        match worker {
            WorkerKind::Verdict => self.verdict.cancel(),
            WorkerKind::Steps => self.steps.cancel(),
            WorkerKind::Fates => self.fates.cancel(),
            WorkerKind::Views => self.views.cancel(),
        }
    }

    /// The first request that has been running for a noticeable time.
    pub fn status(&self) -> Option<WorkStatus> {
        let running = [
            self.verdict.activity(),
            self.steps.activity(),
            self.fates.activity(),
            self.views.activity(),
        ];
        let mut running = running.into_iter().flatten();
        let (activity, started) = running.find(|(_, started)| started.elapsed() >= QUIET_TIME)?;
        let memory = self.pools.iter().map(MemoryPool::used).sum();
        Some(WorkStatus { activity, elapsed: started.elapsed(), memory })
    }
}
