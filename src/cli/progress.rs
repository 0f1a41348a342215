//! The line on stderr that tells what long work is at.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::budget::{Budget, MEGABYTE, MemoryPool, Progress};
use crate::machine::{self, SMALL_STACK};

const QUIET_TIME: Duration = Duration::from_millis(400);
const REDRAW_TIME: Duration = Duration::from_millis(100);
/// A line that wraps could not be cleared again.
const MOST_COLUMNS: usize = 72;
const CLEAR_LINE: &str = "\r\x1b[K";

/// Runs `work`. If that takes long and stderr is a terminal, its activity shows there, in the
/// words that `describe` gives it.
pub fn with_progress<A: Clone + Send, T>(
    budget: &Budget,
    describe: impl Fn(&A) -> String + Send,
    work: impl FnOnce(&Progress<A>) -> T,
) -> T {
    let progress = Progress::default();
    if !io::stderr().is_terminal() {
        return work(&progress);
    }
    std::thread::scope(|scope| {
        let (_until_done, done) = mpsc::channel::<()>();
        let progress = &progress;
        let activity = move || progress.current().map(|it| describe(&it)).unwrap_or_default();
        let show = move || show(&budget.memory, activity, &done);
        // Without a thread for it, the work goes on with no progress line.
        let _ = machine::thread(SMALL_STACK).and_then(|thread| thread.spawn_scoped(scope, show));
        work(progress)
    })
}

/// Like [`with_progress`], for work that has only one thing to say of itself.
pub fn while_showing<T>(activity: &'static str, budget: &Budget, work: impl FnOnce() -> T) -> T {
    with_progress(
        budget,
        |activity: &&str| activity.to_string(),
        |progress| {
            progress.set(activity);
            work()
        },
    )
}

fn show(memory: &MemoryPool, activity: impl Fn() -> String, done: &mpsc::Receiver<()>) {
    let started = Instant::now();
    let mut has_shown = false;
    let wait = |has_shown| if has_shown { REDRAW_TIME } else { QUIET_TIME };
    while done.recv_timeout(wait(has_shown)) == Err(RecvTimeoutError::Timeout) {
        let (seconds, megabytes) = (started.elapsed().as_secs_f64(), memory.used() / MEGABYTE);
        let line = format!("{seconds:.1} s, {megabytes} MB: {}", activity());
        let line: String = line.chars().take(MOST_COLUMNS).collect();
        let _ = write!(io::stderr(), "{CLEAR_LINE}{line}");
        has_shown = true;
    }
    if has_shown {
        let _ = write!(io::stderr(), "{CLEAR_LINE}");
    }
}
