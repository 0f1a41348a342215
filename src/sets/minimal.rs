//! How large a list of minterms has to be, for a set whose list is too long to make.

/// The members of a set that have no other member straight below them, with fewer in one counter
/// and as many in all others.
///
/// Such a member is the least point of any minterm of the set that holds it. So every counting
/// normal form has at least `count` minterms, and an L-norm of at least `largest_sum`. For an
/// upward closed set, the shortest one has exactly these.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MinimalMembers {
    /// Exact up to 2⁵³, rounded beyond, and never infinite.
    pub count: f64,
    pub largest_sum: u64,
}

impl MinimalMembers {
    pub(super) fn one(sum: u64) -> Self {
        Self { count: 1.0, largest_sum: sum }
    }

    /// These together with some others.
    pub(super) fn and(self, others: Self) -> Self {
        Self {
            count: (self.count + others.count).min(f64::MAX),
            largest_sum: self.largest_sum.max(others.largest_sum),
        }
    }

    /// The same with so much more in each.
    pub(super) fn raised(self, amount: u64) -> Self {
        let amount = if self.count > 0.0 { amount } else { 0 };
        Self { largest_sum: self.largest_sum.saturating_add(amount), ..self }
    }
}
