//! The unit of work, and what common loops cost in it.
//!
//! One unit is about one look-up in a hash table, such as making a diagram node: some tens of
//! nanoseconds. Cheaper steps cost a fraction each, which these functions round down.

/// Comparing one word of each item.
pub const fn scanning(items: usize) -> u64 {
    items as u64 / 32
}

/// Copying each item, or one cheap test on it.
pub const fn copying(items: usize) -> u64 {
    items as u64 / 16
}

/// A little arithmetic on each item, as in testing whether a configuration is in a set.
pub const fn computing(items: usize) -> u64 {
    items as u64 / 8
}

/// A step for each item that branches or jumps about in memory, as in following edges.
pub const fn following(items: usize) -> u64 {
    items as u64 / 4
}
