//! The same work on many items, on all cores, with the results in order.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::budget::{MEGABYTE, Stop};
use crate::machine;

/// As deep as a main thread's stack, which is what the parser's limit on nesting counts on.
const STACK: usize = 8 * MEGABYTE;
const MOST_THREADS: usize = 8;

/// The result for each item. After a stop no further item is begun.
pub fn map<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<U, Stop> + Sync,
) -> Result<Vec<U>, Stop> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let mut done = Vec::new();
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(position) else { return Ok(done) };
            let result = work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed));
            done.push((position, result?));
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let shares: Vec<Result<_, Stop>> = thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let start = |_| machine::thread(STACK).ok()?.spawn_scoped(scope, take_turns).ok();
        let others: Vec<_> =
            (1..cores.min(MOST_THREADS).min(items.len())).filter_map(start).collect();
        let own = take_turns();
        let joined =
            others.into_iter().map(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic)));
        joined.chain([own]).collect()
    });
    let mut done: Vec<_> =
        shares.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
    done.sort_by_key(|&(position, _)| position);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}
