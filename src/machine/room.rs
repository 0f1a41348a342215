//! How many more bytes each limit of the system leaves.

use std::fmt;

use super::table::Table;
use super::{cgroup, process};

/// One of the ways in which a system limits memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemLimit {
    Physical,
    Cgroup,
    /// `RLIMIT_AS`
    AddressSpace,
    /// `RLIMIT_DATA`
    Data,
}

impl fmt::Display for SystemLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Physical => "free RAM",
            Self::Cgroup => "cgroup",
            Self::AddressSpace => "ulimit -v",
            Self::Data => "ulimit -d",
        })
    }
}

/// The bytes that one limit leaves just now.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub bytes: usize,
    pub limit: SystemLimit,
}

impl Room {
    /// The least room under all limits, if any is known.
    pub fn tightest() -> Option<Self> {
        least([Self::physical(), Self::cgroup(), Self::address_space(), Self::data()])
    }

    /// The room for a new thread's stack. Only rlimits count memory that is mapped and not used.
    pub fn for_a_thread() -> Option<Self> {
        let beside_arena =
            |room: Self| Self { bytes: room.bytes.saturating_sub(process::arena_size()), ..room };
        least([Self::address_space().map(beside_arena), Self::data()])
    }

    /// The factor by which an estimate of some allocations may be too low. A thread whose arena
    /// has no room to grow maps a whole page for each, however small it is.
    pub fn greatest_underestimate(self) -> usize {
        let is_cramped =
            self.limit == SystemLimit::AddressSpace && self.bytes < process::arena_size();
        if is_cramped { 256 } else { 4 }
    }

    pub fn physical() -> Option<Self> {
        let bytes = Table::read("/proc/meminfo").bytes("MemAvailable:")?;
        Some(Self { bytes, limit: SystemLimit::Physical })
    }

    fn cgroup() -> Option<Self> {
        Some(Self { bytes: cgroup::room()?, limit: SystemLimit::Cgroup })
    }

    fn address_space() -> Option<Self> {
        let bytes = process::address_space_limit()?.saturating_sub(process::mapped("VmSize:"));
        Some(Self { bytes, limit: SystemLimit::AddressSpace })
    }

    fn data() -> Option<Self> {
        let bytes = process::data_limit()?.saturating_sub(process::mapped("VmData:"));
        Some(Self { bytes, limit: SystemLimit::Data })
    }
}

fn least(rooms: impl IntoIterator<Item = Option<Room>>) -> Option<Room> {
    rooms.into_iter().flatten().min_by_key(|room| room.bytes)
}
