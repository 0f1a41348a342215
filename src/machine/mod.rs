//! What the system allows this process: how much memory, and whether another thread.
//!
//! An allocation that fails aborts a Rust program, and a cgroup that is full kills it. So whatever
//! grows with the input calls [`ensure_room`] first, and every thread starts from [`thread`].

mod cgroup;
mod process;
mod room;
mod table;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{io, thread};

pub use process::{adapt_process, peak_memory};
use room::Room;
pub use room::SystemLimit;

/// Bytes in the megabyte that flags and messages speak of.
pub const MEGABYTE: usize = 1 << 20;
/// The memory budget when nobody has chosen one, if the machine is large enough.
pub const DEFAULT_MEGABYTES: usize = 4096;
/// The stack of a thread that only waits and passes messages on.
pub const SMALL_STACK: usize = MEGABYTE / 4;

/// What is kept free for the small allocations that nobody announces, such as a report's.
const SPARE: usize = 4 * MEGABYTE;
/// The room is measured again after at most so many bytes, since other processes take from it too.
const MOST_BETWEEN_MEASUREMENTS: usize = 64 * MEGABYTE;

/// The bytes that may still be taken before the room is measured again.
static UNMEASURED: AtomicUsize = AtomicUsize::new(0);
/// See [`binding_limit`].
static BINDING_LIMIT: Mutex<Option<SystemLimit>> = Mutex::new(None);

/// The error for memory that the system does not have for this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the memory that the system allows ({0}) ran out")]
pub struct OutOfMemory(pub SystemLimit);

/// The bytes that sets and searches may hold from now on.
///
/// That is what was asked for, or by default half of the free memory, so that the machine does not
/// swap. It is never over three quarters of the room: the allocator needs the rest.
pub fn memory_budget(megabytes: Option<usize>) -> usize {
    let wanted = match megabytes {
        Some(megabytes) => megabytes.saturating_mul(MEGABYTE),
        None => {
            let free = Room::physical().map_or(usize::MAX, |room| room.bytes);
            (free / 2).min(DEFAULT_MEGABYTES * MEGABYTE)
        }
    };
    let usable = |room: &Room| room.bytes.saturating_sub(SPARE) / 4 * 3;
    let too_small = Room::tightest().filter(|room| usable(room) < wanted);
    set_binding_limit(too_small.map(|room| room.limit));
    too_small.as_ref().map_or(wanted, usable)
}

/// The limit of the system that has cut the latest [`memory_budget`], or has refused memory since.
/// While there is one, asking for a larger budget does not help.
pub fn binding_limit() -> Option<SystemLimit> {
    *BINDING_LIMIT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn set_binding_limit(limit: Option<SystemLimit>) {
    *BINDING_LIMIT.lock().unwrap_or_else(PoisonError::into_inner) = limit;
}

/// Checks that so many more bytes can be allocated now. It is cheap enough for a loop.
///
/// The figure may be a generous estimate, and nothing is given back: the figures only tell when to
/// measure what the process really holds.
pub fn ensure_room(bytes: usize) -> Result<(), OutOfMemory> {
    if UNMEASURED.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok() {
        return Ok(());
    }
    let mut unmeasured = MOST_BETWEEN_MEASUREMENTS;
    if let Some(room) = Room::tightest() {
        let Some(left) = room.bytes.checked_sub(bytes.saturating_add(SPARE)) else {
            set_binding_limit(Some(room.limit));
            return Err(OutOfMemory(room.limit));
        };
        unmeasured = unmeasured.min(left / room.greatest_underestimate());
    }
    UNMEASURED.store(unmeasured, Relaxed);
    Ok(())
}

/// Checks that a list of `length` items has room for one more. Lists and tables grow by doubling.
pub fn ensure_room_to_push(length: usize, item_bytes: usize) -> Result<(), OutOfMemory> {
    if length.is_power_of_two() { ensure_room(2 * length * item_bytes) } else { Ok(()) }
}

/// Appends to a text, if there is room.
pub fn append(text: &mut String, more: &str) -> Result<(), OutOfMemory> {
    if text.capacity() - text.len() < more.len() {
        let growth = more.len().max(text.len() / 2);
        ensure_room(growth)?;
        text.reserve_exact(growth);
    }
    text.push_str(more);
    Ok(())
}

/// A builder for a thread with this stack, if the thread would leave room to work in. The system
/// may still refuse to spawn it.
pub fn thread(stack_size: usize) -> io::Result<thread::Builder> {
    if let Some(room) = Room::for_a_thread() {
        if room.bytes < stack_size + stack_size.min(SPARE) + SPARE {
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, OutOfMemory(room.limit)));
        }
        UNMEASURED.store(0, Relaxed);
    }
    Ok(thread::Builder::new().stack_size(stack_size))
}

/// Starts `work` on a thread of its own. If there is none to be had, it does the work itself.
pub fn spawn_or_run(stack_size: usize, work: Box<dyn FnOnce() + Send>) {
    let (hand_over, handed_over) = std::sync::mpsc::channel::<Box<dyn FnOnce() + Send>>();
    let run = move || handed_over.into_iter().for_each(|work| work());
    // A failure drops the receiver, and then sending gives the work back.
    let _ = thread(stack_size).and_then(|thread| thread.spawn(run));
    if let Err(returned) = hand_over.send(work) {
        returned.0();
    }
}
