//! `--timeout`, `--max-memory` and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use signal_hook::consts::SIGINT;

use crate::budget::{Budget, DEFAULT_MEGABYTES, Deadline, MEGABYTE, MemoryPool};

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
    /// A budget that starts now, and that Ctrl-C cancels.
    pub fn budget(&self) -> Budget {
        let megabytes = self.max_memory.map_or_else(default_megabytes, |given| given as usize);
        Budget {
            deadline: Deadline::after(self.timeout).cancelled_by(Arc::clone(&INTERRUPTED)).part(),
            memory: MemoryPool::new(megabytes.saturating_mul(MEGABYTE)),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

/// The memory budget when none is given: small enough that the machine does not swap.
pub fn default_megabytes() -> usize {
    let free = system_figure("/proc/meminfo", "MemAvailable:");
    free.map_or(usize::MAX, |free| free / MEGABYTE / 2).min(DEFAULT_MEGABYTES)
}

/// The most bytes that this process has held, where the system tells.
pub fn peak_memory() -> Option<usize> {
    system_figure("/proc/self/status", "VmHWM:")
}

/// A row of a table that Linux keeps in kilobytes, in bytes.
fn system_figure(table: &str, label: &str) -> Option<usize> {
    let table = std::fs::read_to_string(table).ok()?;
    let row = table.lines().find_map(|row| row.strip_prefix(label))?;
    row.split_whitespace().next()?.parse::<usize>().ok()?.checked_mul(1024)
}

pub fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
