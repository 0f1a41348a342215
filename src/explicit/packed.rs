//! A numbered set of configurations, each packed into a few bytes.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::protocol::{Count, StateId};

/// An entry of the table with its control byte, and its share of the slots that stay free.
const BYTES_PER_ENTRY: usize = 11;
/// While the table doubles, the old one and the new one are both there.
const TABLES_WHILE_DOUBLING: usize = 3;

/// A set of configurations, numbered as they come. Each is stored as its occupied states and their
/// counts, in variable-length integers. That is short both for few agents among many states and
/// for many agents among few.
#[derive(Default)]
pub struct Packed {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Each entry keeps its hash, so that the table grows without reading `bytes`.
    table: HashTable<(u32, u32)>,
}

impl Packed {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The bytes in use, with room for the table to double.
    pub fn memory(&self) -> usize {
        let table = self.table.capacity() * BYTES_PER_ENTRY * TABLES_WHILE_DOUBLING;
        self.bytes.len() + self.ends.len() * size_of::<usize>() + table
    }

    /// The number of a configuration, given by its occupied states in order. A new one gets the
    /// next.
    pub fn insert(&mut self, occupied: impl Iterator<Item = (StateId, Count)>) -> u32 {
        let start = self.bytes.len();
        pack(&mut self.bytes, occupied);
        let hash = match self.look_up(&self.bytes[start..]) {
            Ok(number) => {
                self.bytes.truncate(start);
                return number;
            }
            Err(hash) => hash,
        };
        let number = self.ends.len() as u32;
        self.ends.push(self.bytes.len());
        self.table.insert_unique(spread(hash), (number, hash), |&(_, hash)| spread(hash));
        number
    }

    pub fn find(&self, occupied: impl Iterator<Item = (StateId, Count)>) -> Option<u32> {
        let mut bytes = Vec::new();
        pack(&mut bytes, occupied);
        self.look_up(&bytes).ok()
    }

    /// The number of a packed configuration, or else its hash.
    fn look_up(&self, bytes: &[u8]) -> Result<u32, u32> {
        let hash = FxBuildHasher.hash_one(bytes) as u32;
        let same = |&(number, other): &(u32, u32)| other == hash && self.slice(number) == bytes;
        self.table.find(spread(hash), same).map(|&(number, _)| number).ok_or(hash)
    }

    pub fn occupied(&self, number: u32) -> impl Iterator<Item = (StateId, Count)> + '_ {
        let mut bytes = self.slice(number).iter().copied();
        std::iter::from_fn(move || {
            Some((StateId::new(read_integer(&mut bytes)? as usize), read_integer(&mut bytes)?))
        })
    }

    fn slice(&self, number: u32) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bytes[start..self.ends[number as usize]]
    }
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn pack(bytes: &mut Vec<u8>, occupied: impl Iterator<Item = (StateId, Count)>) {
    for (state, count) in occupied {
        push_integer(bytes, state.index() as u64);
        push_integer(bytes, count);
    }
}

fn push_integer(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

fn read_integer(bytes: &mut impl Iterator<Item = u8>) -> Option<u64> {
    let (mut value, mut shift) = (0, 0);
    loop {
        let byte = bytes.next()?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
        shift += 7;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn configurations_come_back_whole_and_are_numbered_once() {
        let large = [(StateId::new(127), 128), (StateId::new(9_999), Count::MAX)];
        let mut packed = Packed::default();
        assert_eq!(packed.insert([(StateId::new(0), 1)].into_iter()), 0);
        assert_eq!(packed.insert(large.into_iter()), 1);
        assert_eq!(packed.insert(large.into_iter()), 1);
        assert_eq!(packed.occupied(1).collect::<Vec<_>>(), large);
    }
}
