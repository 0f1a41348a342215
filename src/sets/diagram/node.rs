//! What a diagram is made of: levels, nodes, and the ids that name them.

use crate::budget::Stop;

/// The position of a counter in the order of a diagram, from the root down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    /// Below every counter.
    pub const LEAF: Self = Self(u32::MAX);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node's place in the store. Children always stand before their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u32);

impl Id {
    pub const EMPTY: Self = Self(0);
    pub const FULL: Self = Self(1);

    #[inline]
    pub fn is_leaf(self) -> bool {
        self <= Self::FULL
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One interval of a level: "if this level's count is below `width`, go to `low`; else take `width`
/// off it and go to `high`."
///
/// `low` lies on a deeper level. `high` is the next interval of this level or, on a deeper level,
/// the child for all remaining counts. Neighbouring intervals never have the same child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntervalNode {
    pub level: Level,
    pub width: u32,
    pub low: Id,
    pub high: Id,
}

impl IntervalNode {
    #[inline]
    pub fn hash(self) -> u64 {
        mix(pair(self.low.0, self.high.0), pair(self.level.0, self.width))
    }
}

/// Two numbers side by side in one word, ready for [`mix`].
#[inline]
pub fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

/// A hash of two words by folded multiplication: one instruction, and every input bit reaches every
/// output bit.
#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
    product as u64 ^ (product >> 64) as u64
}

/// A count as the 32 bits that a node has room for.
#[inline]
pub fn narrow(count: u64) -> Result<u32, Stop> {
    u32::try_from(count).map_err(|_| Stop::Overflow)
}
