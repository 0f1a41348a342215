//! One worker thread: the handle that sends it requests, and the loop that answers them.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Instant;

use super::message::{Outcome, Reply, Stopped, WorkerKind};
use crate::analysis::{Activity, Options, stack_size};
use crate::budget::{Budget, Deadline, MemoryPool, Progress, Stop};
use crate::machine;
use crate::tui::document::Document;

/// Where replies go.
pub type Deliver = Arc<dyn Fn(Reply) + Send + Sync>;

/// What a worker is given for life.
#[derive(Clone)]
pub struct WorkerSetup {
    pub document: Arc<Document>,
    pub options: Options,
    pub memory: MemoryPool,
    pub deliver: Deliver,
}

/// The handle of a thread that takes requests of type `R`. Dropping it ends the thread.
pub struct Worker<R> {
    kind: WorkerKind,
    queue: Sender<(R, Deadline)>,
    deliver: Deliver,
    /// It holds an activity exactly while the thread works.
    progress: Progress<Activity>,
    /// The deadline of the latest request, and when that was sent.
    latest: Option<(Deadline, Instant)>,
}

/// The thread's end of a [`Worker`].
pub struct WorkerLoop<R> {
    pub setup: WorkerSetup,
    pub progress: Progress<Activity>,
    requests: Receiver<(R, Deadline)>,
}

impl<R: Send + 'static> Worker<R> {
    /// Starts a thread that runs `serve`, with a stack that is deep enough for the protocol's sets.
    pub fn spawn(kind: WorkerKind, setup: WorkerSetup, serve: fn(&WorkerLoop<R>)) -> Self {
        let (queue, requests) = mpsc::channel();
        let (progress, deliver) = (Progress::default(), Arc::clone(&setup.deliver));
        let thread = machine::thread(stack_size(&setup.document.protocol));
        let worker_loop = WorkerLoop { setup, progress: progress.clone(), requests };
        // If there is no thread to be had, the queue is closed, and `start` answers in its place.
        let _ = thread.and_then(|thread| thread.spawn(move || serve(&worker_loop)));
        Self { kind, queue, deliver, progress, latest: None }
    }

    /// The worker must be idle. Exactly one reply follows.
    pub fn start(&mut self, request: R, deadline: Deadline) {
        self.latest = Some((deadline.clone(), Instant::now()));
        if self.queue.send((request, deadline)).is_err() {
            let stop = Some(Stopped { stop: Stop::Threads, at: None });
            (self.deliver)(Reply { outcome: Outcome::nothing(self.kind), stop });
        }
    }
}

impl<R> Worker<R> {
    pub fn cancel(&self) {
        if let Some((deadline, _)) = &self.latest {
            deadline.cancel();
        }
    }

    /// What it is doing and since when, unless it is idle.
    pub fn activity(&self) -> Option<(Activity, Instant)> {
        Some((self.progress.current()?, self.latest.as_ref()?.1))
    }
}

impl<R> Drop for Worker<R> {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl<R> WorkerLoop<R> {
    /// The worker's memory, with no deadline. Each request brings its own.
    pub fn budget(&self) -> Budget {
        Budget { deadline: Deadline::after(None), memory: self.setup.memory.clone() }
    }

    /// Answers every request, until the handle is gone. `work` returns what it has achieved even if
    /// it was stopped, so that a stop loses nothing.
    pub fn answer(&self, mut work: impl FnMut(R, &Deadline) -> (Outcome, Result<(), Stop>)) {
        for (request, deadline) in &self.requests {
            let (outcome, ended) = work(request, &deadline);
            let stop = ended.err().map(|stop| Stopped { stop, at: self.progress.current() });
            self.progress.clear();
            (self.setup.deliver)(Reply { outcome, stop });
        }
    }
}
