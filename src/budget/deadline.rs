//! When a computation has to give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::Stop;

/// Units of work between two looks at the clock and the cancel flags.
const WORK_BETWEEN_POLLS: u64 = 4096;

/// The point at which a computation gives up: a time, an amount of work, or when it is cancelled.
/// A clone is the same deadline, so one thread can cancel another.
#[derive(Clone, Debug)]
pub struct Deadline {
    /// The last flag is this deadline's own; the others belong to the deadlines it is a part of.
    cancel_flags: Vec<Arc<AtomicBool>>,
    time: Option<Instant>,
    work_left: Option<Arc<AtomicU64>>,
    /// The most that any later limit on work may allow.
    ceiling: u64,
    counted: Option<CountedWork>,
}

/// The work that has been granted since a deadline began to count it.
#[derive(Clone, Debug, Default)]
struct CountedWork {
    of_this_part: Arc<AtomicU64>,
    most_of_any_part: Arc<AtomicU64>,
}

impl Deadline {
    /// A deadline whose clock starts now. Without a timeout, only cancelling reaches it.
    pub fn after(timeout: Option<Duration>) -> Self {
        Self {
            cancel_flags: vec![Arc::default()],
            time: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            work_left: None,
            ceiling: u64::MAX,
            counted: None,
        }
    }

    /// A deadline for part of the work, which can be cancelled without cancelling the whole.
    pub fn part(&self) -> Self {
        let anew = |whole| CountedWork { of_this_part: Arc::default(), ..whole };
        let counted = self.counted.clone().map(anew);
        Self { counted, ..self.clone() }.cancelled_by(Arc::default())
    }

    /// Also stops once `flag` is raised, as a signal handler does.
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel_flags.push(flag);
        self
    }

    /// Also stops after so many units of work, in place of any earlier limit on work. Unlike time,
    /// work is the same on every run, so such a limit keeps the output reproducible.
    pub fn with_work(&self, units: u64) -> Self {
        let work_left = Some(Arc::new(AtomicU64::new(units.min(self.ceiling))));
        Self { work_left, ..self.clone() }
    }

    /// Cuts every later limit on work to so many units. It sets no limit itself, so work that is
    /// sure to end is not affected.
    pub fn with_ceiling(&self, units: u64) -> Self {
        Self { ceiling: units.min(self.ceiling), ..self.clone() }
    }

    /// The same without any limit on work, for finishing what has been found within one.
    pub fn with_any_work(&self) -> Self {
        Self { work_left: None, ..self.clone() }
    }

    /// Also counts the work of each part from now on, for [`Self::has_kept_within`].
    pub fn counting_work(&self) -> Self {
        Self { counted: Some(CountedWork::default()), ..self.clone() }
    }

    /// Whether a limit of so many units for each part is sure not to have stopped any.
    pub fn has_kept_within(&self, units: u64) -> bool {
        let most = self.counted.as_ref().map(|it| it.most_of_any_part.load(Relaxed));
        most.is_some_and(|most| most <= units.min(self.ceiling))
    }

    pub fn has_time_limit(&self) -> bool {
        self.time.is_some()
    }

    pub fn cancel(&self) {
        if let Some(own) = self.cancel_flags.last() {
            own.store(true, Relaxed);
        }
    }

    /// Looks at the cancel flags and the clock. A tight loop uses a `Meter` instead.
    pub fn poll(&self) -> Result<(), Stop> {
        if self.cancel_flags.iter().any(|flag| flag.load(Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.time.is_some_and(|end| Instant::now() >= end) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    /// Hands out the units of work that may be spent before the next poll.
    #[cold]
    pub(super) fn grant_work(&self) -> Result<u64, Stop> {
        self.poll()?;
        if let Some(counted) = &self.counted {
            let before = counted.of_this_part.fetch_add(WORK_BETWEEN_POLLS, Relaxed);
            counted.most_of_any_part.fetch_max(before + WORK_BETWEEN_POLLS, Relaxed);
        }
        let Some(left) = &self.work_left else {
            return Ok(WORK_BETWEEN_POLLS);
        };
        let take = |left: u64| (left > 0).then(|| left.saturating_sub(WORK_BETWEEN_POLLS));
        let before = left.fetch_update(Relaxed, Relaxed, take).map_err(|_| Stop::Work)?;
        Ok(before.min(WORK_BETWEEN_POLLS))
    }

    /// Takes back units that were granted and not spent.
    pub(super) fn refund_work(&self, units: u64) {
        if let Some(left) = &self.work_left {
            left.fetch_add(units, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ceiling_cuts_later_limits_and_is_none_itself() {
        let capped = Deadline::after(None).with_ceiling(10);
        assert_eq!(capped.grant_work(), Ok(WORK_BETWEEN_POLLS));
        assert_eq!(capped.with_work(3).grant_work(), Ok(3));
        let inner = capped.with_work(5).with_work(1000);
        assert_eq!((inner.grant_work(), inner.grant_work()), (Ok(10), Err(Stop::Work)));
    }

    #[test]
    fn the_work_of_each_part_is_counted_on_its_own() {
        let whole = Deadline::after(None).counting_work();
        let (first, second) = (whole.part(), whole.part());
        first.grant_work().unwrap();
        second.grant_work().unwrap();
        assert!(whole.has_kept_within(WORK_BETWEEN_POLLS));
        assert!(!whole.with_ceiling(10).has_kept_within(WORK_BETWEEN_POLLS));
        second.with_work(1).grant_work().unwrap();
        assert!(!whole.has_kept_within(WORK_BETWEEN_POLLS));
    }

    #[test]
    fn cancelling_reaches_the_parts_but_not_the_whole() {
        let whole = Deadline::after(None);
        let (first, second) = (whole.part(), whole.part());
        first.cancel();
        assert_eq!((first.poll(), second.poll()), (Err(Stop::Cancelled), Ok(())));
        whole.cancel();
        assert_eq!(second.poll(), Err(Stop::Cancelled));
    }
}
