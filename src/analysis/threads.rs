//! Threads with a stack that is deep enough for a protocol's sets.

use std::panic::resume_unwind;
use std::thread;

use crate::budget::Stop;
use crate::machine;
use crate::protocol::Protocol;
use crate::sets::diagram;

/// The sets over so many counters take at most half of the 2 MB that Rust gives a thread.
const COUNTERS_ON_ANY_STACK: usize = 256;

/// The stack that a thread needs for this protocol's sets: their recursion is as deep as there
/// are counters.
pub fn stack_size(protocol: &Protocol) -> usize {
    diagram::stack_size(counters(protocol))
}

/// Runs `work` on a thread whose stack has room for this protocol's sets, and waits for it. If the
/// system grants no thread, a protocol with few counters is worked on in the caller's.
pub fn on_deep_stack<T: Send>(
    protocol: &Protocol,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Stop> {
    on_stack_for(counters(protocol), work)
}

/// Like [`on_deep_stack`], for work that recurses as deep as sets over so many counters do.
pub fn on_stack_for<T: Send>(counters: usize, work: impl FnOnce() -> T + Send) -> Result<T, Stop> {
    let mut work = Some(work);
    let on_own_thread = thread::scope(|scope| {
        let thread = machine::thread(diagram::stack_size(counters)).ok()?;
        let worker = thread.spawn_scoped(scope, || work.take().map(|work| work())).ok()?;
        worker.join().unwrap_or_else(|panic| resume_unwind(panic))
    });
    let fits_here = counters <= COUNTERS_ON_ANY_STACK;
    on_own_thread.or_else(|| work.filter(|_| fits_here).map(|work| work())).ok_or(Stop::Threads)
}

fn counters(protocol: &Protocol) -> usize {
    protocol.states.len() + protocol.inputs.variables.len()
}
