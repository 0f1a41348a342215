//! Evenly spaced numbers, such as `0..n by 2`.

/// The numbers from `first` on, `step` apart, that do not go past `last`. All three are within the
/// limit for constants, and the step is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub first: i64,
    pub last: i64,
    pub step: i64,
}

impl Range {
    pub fn len(&self) -> u64 {
        let distance = (self.last - self.first) * self.step.signum();
        u64::try_from(distance).map_or(0, |distance| distance / self.step.unsigned_abs() + 1)
    }

    pub fn values(self) -> impl Iterator<Item = i64> {
        (0..self.len() as i64).map(move |position| self.first + position * self.step)
    }
}
