//! Points and boxes: the plain data that goes into and comes out of an engine.

/// One coordinate of the vectors in a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counter(pub usize);

/// A value for each counter.
pub type Point = Vec<u64>;

/// The counts from `least` to `most`, both included. It is empty if `most` is below `least`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    pub least: u64,
    pub most: Option<u64>,
}

impl Interval {
    pub const ANY: Self = Self::at_least(0);

    pub const fn at_least(least: u64) -> Self {
        Self { least, most: None }
    }

    pub const fn at_most(most: u64) -> Self {
        Self { least: 0, most: Some(most) }
    }

    pub const fn exactly(count: u64) -> Self {
        Self { least: count, most: Some(count) }
    }

    pub fn contains(self, count: u64) -> bool {
        self.least <= count && self.most.is_none_or(|most| count <= most)
    }
}

/// An interval for each counter. Only those that say something are stored, sorted by counter.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Minterm(Vec<(Counter, Interval)>);

impl Minterm {
    /// The minterm that holds this point alone.
    pub fn of_point(point: &[u64]) -> Self {
        point
            .iter()
            .enumerate()
            .map(|(at, &count)| (Counter(at), Interval::exactly(count)))
            .collect()
    }

    pub fn bounds(&self) -> &[(Counter, Interval)] {
        &self.0
    }

    pub fn interval(&self, counter: Counter) -> Interval {
        self.position(counter).map_or(Interval::ANY, |at| self.0[at].1)
    }

    /// This minterm with one interval replaced.
    pub fn with(&self, counter: Counter, interval: Interval) -> Self {
        let others = self.0.iter().copied().filter(|&(other, _)| other != counter);
        others.chain([(counter, interval)]).collect()
    }

    /// Whether `inner`, which is not empty, lies in this one: the paper's order on minterms.
    pub fn includes(&self, inner: &Self) -> bool {
        self.0.len() <= inner.0.len()
            && self.0.iter().all(|&(counter, wide)| {
                let narrow = inner.interval(counter);
                let ends_in_time = |most| narrow.most.is_some_and(|own| own <= most);
                wide.least <= narrow.least && wide.most.is_none_or(ends_in_time)
            })
    }

    /// The counters that the two bound differently, in order.
    pub fn differences(&self, other: &Self) -> Vec<Counter> {
        let bounded = self.0.iter().chain(&other.0).map(|&(counter, _)| counter);
        let mut counters: Vec<_> =
            bounded.filter(|&counter| self.interval(counter) != other.interval(counter)).collect();
        counters.sort();
        counters.dedup();
        counters
    }

    pub fn contains(&self, point: &[u64]) -> bool {
        self.0.iter().all(|&(counter, interval)| interval.contains(point[counter.0]))
    }

    /// The sum of the lower bounds.
    pub fn l_norm(&self) -> u64 {
        self.0.iter().fold(0, |sum, (_, interval)| sum.saturating_add(interval.least))
    }

    /// The sum of the finite upper bounds.
    pub fn u_norm(&self) -> u64 {
        self.0.iter().filter_map(|(_, interval)| interval.most).fold(0, u64::saturating_add)
    }

    fn position(&self, counter: Counter) -> Option<usize> {
        self.0.binary_search_by_key(&counter, |&(counter, _)| counter).ok()
    }
}

/// Each counter is given at most once.
impl FromIterator<(Counter, Interval)> for Minterm {
    fn from_iter<I: IntoIterator<Item = (Counter, Interval)>>(bounds: I) -> Self {
        let mut bounds: Vec<_> =
            bounds.into_iter().filter(|&(_, interval)| interval != Interval::ANY).collect();
        bounds.sort();
        Self(bounds)
    }
}
