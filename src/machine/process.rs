//! This process: its rlimits, what it has mapped, and its allocator.

use super::table::Table;

const STATUS: &str = "/proc/self/status";

/// The variable that tells glibc how many arenas `malloc` may have.
const MOST_ARENAS: &str = "MALLOC_ARENA_MAX";
/// The address space that glibc maps to give a thread an arena. It keeps half of it.
const ARENA_SIZE: usize = 128 << 20;
const HAS_ARENAS: bool = cfg!(all(target_os = "linux", target_env = "gnu"));

/// The most bytes that this process has held, where the system tells.
pub fn peak_memory() -> Option<usize> {
    Table::read(STATUS).bytes("VmHWM:")
}

/// The bytes in a row of this process's status.
pub fn mapped(label: &str) -> usize {
    Table::read(STATUS).bytes(label).unwrap_or(0)
}

/// The address space that a new thread takes beside its stack.
pub fn arena_size() -> usize {
    let shares_one = std::env::var_os(MOST_ARENAS).is_some_and(|most| most == "1");
    if HAS_ARENAS && !shares_one { ARENA_SIZE } else { 0 }
}

#[cfg(target_os = "linux")]
pub use linux::{adapt_process, address_space_limit, data_limit};

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::process::CommandExt;
    use std::process::Command;
    use std::sync::Arc;

    use rustix::process::{Resource, getrlimit};
    use signal_hook::consts::SIGABRT;

    use super::{ARENA_SIZE, HAS_ARENAS, MOST_ARENAS};

    /// In an address space of so many bytes, the arenas of all threads are a small part.
    const AMPLE_ADDRESS_SPACE: u64 = 32 * ARENA_SIZE as u64;

    pub fn address_space_limit() -> Option<usize> {
        getrlimit(Resource::As).current?.try_into().ok()
    }

    pub fn data_limit() -> Option<usize> {
        getrlimit(Resource::Data).current?.try_into().ok()
    }

    /// Readies the program for its rlimits, if it has any. It must be the first thing done, since
    /// it may start the program again. A library must not call it.
    ///
    /// Should an allocation that nobody announced fail after all, Rust says so and aborts. That
    /// abort becomes an exit with `out_of_memory_status`.
    pub fn adapt_process(out_of_memory_status: u8) {
        let is_tight = address_space_limit().is_some_and(|it| (it as u64) < AMPLE_ADDRESS_SPACE);
        if HAS_ARENAS && is_tight && std::env::var_os(MOST_ARENAS).is_none() {
            restart_with_one_arena();
        }
        if address_space_limit().or(data_limit()).is_some() {
            let (status, always) = (out_of_memory_status.into(), Arc::new(true.into()));
            let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, status, always);
        }
    }

    /// Replaces this process by one whose threads share an arena, and returns if that fails.
    /// Arenas would take most of a small address space, and glibc reads the variable only at start.
    fn restart_with_one_arena() {
        let mut arguments = std::env::args_os();
        if let (Ok(program), Some(name)) = (std::env::current_exe(), arguments.next()) {
            let _ = Command::new(program).arg0(name).args(arguments).env(MOST_ARENAS, "1").exec();
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub use elsewhere::{adapt_process, address_space_limit, data_limit};

/// Other systems do not tell what counts against an rlimit, so none is heeded.
#[cfg(not(target_os = "linux"))]
mod elsewhere {
    pub fn address_space_limit() -> Option<usize> {
        None
    }

    pub fn data_limit() -> Option<usize> {
        None
    }

    pub fn adapt_process(_out_of_memory_status: u8) {}
}
