//! Threads with a stack that is deep enough for a protocol's sets.

use std::thread;

use crate::budget::Stop;
use crate::machine;
use crate::protocol::Protocol;
use crate::sets::diagram;

/// The stack that a thread needs for this protocol's sets: their recursion is as deep as there
/// are counters.
pub fn stack_size(protocol: &Protocol) -> usize {
    diagram::stack_size(protocol.states.len() + protocol.inputs.variables.len())
}

/// Runs `work` on a thread whose stack has room for this protocol's sets, and waits for it.
pub fn on_deep_stack<T: Send>(
    protocol: &Protocol,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Stop> {
    thread::scope(|scope| {
        let thread = machine::thread(stack_size(protocol)).map_err(|_| Stop::Threads)?;
        let worker = thread.spawn_scoped(scope, work).map_err(|_| Stop::Threads)?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
