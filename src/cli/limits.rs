//! `--timeout`, `--max-memory` and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::SIGINT;

use crate::budget::{Budget, Deadline, MemoryPool};
use crate::machine;

/// Raised by the first Ctrl-C. A second one ends the process at once.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::<AtomicBool>::default();
    // Without these handlers Ctrl-C still ends the process, only with no report.
    let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, Arc::clone(&flag));
    let _ = signal_hook::flag::register(SIGINT, Arc::clone(&flag));
    flag
});

#[derive(Clone, Debug, Default, clap::Args)]
pub struct LimitFlags {
    /// Give up after this many seconds
    #[arg(long, value_name = "SECS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up beyond this much memory [default: half of what is free, at most 4096]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: Option<u32>,
}

impl LimitFlags {
    /// A deadline whose clock starts now, and that Ctrl-C cancels.
    pub fn deadline(&self) -> Deadline {
        Deadline::after(self.timeout).cancelled_by(Arc::clone(&INTERRUPTED)).part()
    }

    /// The budget for the work on a protocol. It is made once that is loaded, from the memory that
    /// is left then.
    pub fn budget(&self, deadline: Deadline) -> Budget {
        Budget { deadline, memory: MemoryPool::new(memory(self.max_memory)) }
    }
}

/// The bytes that `--max-memory` comes to on this machine.
pub fn memory(max_memory: Option<u32>) -> usize {
    machine::memory_budget(max_memory.map(|megabytes| megabytes as usize))
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
