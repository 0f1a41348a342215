//! What a computation is doing just now.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A slot in which a computation leaves its current activity, for a progress line and for the
/// reason of a stop. The activity is data; `report` puts it into words. A clone is the same slot.
#[derive(Clone, Debug)]
pub struct Progress<A>(Arc<Mutex<Slot<A>>>);

#[derive(Debug)]
enum Slot<A> {
    Idle,
    At(A),
    /// The work has split into lanes that each have a slot. `rank` tells how far an activity is.
    Split {
        lanes: Vec<Progress<A>>,
        rank: fn(&A) -> (usize, usize),
    },
}

impl<A> Default for Progress<A> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Slot::Idle)))
    }
}

impl<A: Clone> Progress<A> {
    pub fn set(&self, activity: A) {
        *self.slot() = Slot::At(activity);
    }

    pub fn clear(&self) {
        *self.slot() = Slot::Idle;
    }

    /// The latest activity. After a split, it is that of the lane which has got furthest.
    pub fn current(&self) -> Option<A> {
        match &*self.slot() {
            Slot::Idle => None,
            Slot::At(activity) => Some(activity.clone()),
            Slot::Split { lanes, rank } => lanes.iter().filter_map(Self::current).max_by_key(rank),
        }
    }

    /// A slot for each of so many lanes that do the same job side by side. Each starts with the
    /// current activity, and this slot follows them until it is set again.
    pub fn split(&self, lanes: usize, rank: fn(&A) -> (usize, usize)) -> Vec<Self> {
        let lanes: Vec<Self> = (0..lanes).map(|_| Self::default()).collect();
        if let Some(activity) = self.current() {
            lanes.iter().for_each(|lane| lane.set(activity.clone()));
        }
        *self.slot() = Slot::Split { lanes: lanes.clone(), rank };
        lanes
    }

    fn slot(&self) -> MutexGuard<'_, Slot<A>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_furthest_lane_shows_and_not_the_latest() {
        let whole = Progress::default();
        let lanes = whole.split(2, |&step: &usize| (step, 0));
        lanes[0].set(5);
        lanes[1].set(2);
        assert_eq!(whole.current(), Some(5));
        whole.set(1);
        lanes[0].set(6);
        assert_eq!(whole.current(), Some(1));
    }
}
