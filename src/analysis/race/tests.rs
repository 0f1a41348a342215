//! Races whose lanes follow a script, so that each test chooses the winner.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Mutex};

use super::*;
use crate::budget::MEGABYTE;
use crate::protocol::Output;

const LANES: [usize; 3] = [0, 1, 2];

fn race<'a>(budget: &'a Budget, progress: &'a Progress<Activity>) -> Race<'a, usize> {
    Race { strategies: &LANES, stack_size: MEGABYTE, budget, progress }
}

/// A lane that never gets through: it works until something stops it.
fn work_for_ever<T>(lane: &Lane<usize>) -> Result<T, Stop> {
    let mut meter = lane.budget.meter();
    loop {
        meter.tick()?;
    }
}

#[test]
fn any_lane_can_win_and_only_the_winner_goes_on() {
    for chosen in LANES {
        let finished = Mutex::new(Vec::new());
        let result = race(&Budget::unlimited(), &Progress::default()).run(
            |lane| if lane.strategy == chosen { Ok(chosen) } else { work_for_ever(lane) },
            |strategy| {
                finished.lock().unwrap().push(strategy);
                Ok(strategy)
            },
        );
        assert_eq!((result, finished.into_inner().unwrap()), (Ok(chosen), vec![chosen]));
    }
}

#[test]
fn of_lanes_that_get_through_together_one_goes_on() {
    let (together, finishers) = (Barrier::new(LANES.len()), AtomicUsize::new(0));
    let result = race(&Budget::unlimited(), &Progress::default())
        .run(|_| Ok(together.wait()), |_| Ok(finishers.fetch_add(1, SeqCst)));
    assert_eq!((result, finishers.into_inner()), (Ok(0), 1));
}

#[test]
fn a_lane_that_was_crowded_out_gets_another_try() {
    let tries = AtomicUsize::new(0);
    let result = race(&Budget::unlimited(), &Progress::default()).run(
        |lane| match lane.strategy {
            0 if tries.fetch_add(1, SeqCst) > 0 => Ok("alone, there was room"),
            _ => Err(Stop::Memory),
        },
        Ok,
    );
    assert_eq!(result, Ok("alone, there was room"));
}

/// Lane 2 needs most of the memory, as a cache does: without it, it goes on but never gets through.
/// The others never do, and hold memory while they try.
#[test]
fn lanes_that_crowd_each_other_take_turns() {
    let budget = Budget::new(None, 100);
    let result = race(&budget, &Progress::default()).run(
        |lane| {
            let mut memory = lane.budget.reservation();
            match (lane.strategy, memory.resize(if lane.strategy == 2 { 90 } else { 40 })) {
                (2, Ok(())) => Ok("alone, there was room"),
                _ => work_for_ever(lane),
            }
        },
        Ok,
    );
    assert_eq!(result, Ok("alone, there was room"));
}

#[test]
fn the_winner_finishes_with_all_the_memory() {
    let (budget, all_hold_memory) = (Budget::new(None, 100), Barrier::new(LANES.len()));
    let result = race(&budget, &Progress::default()).run(
        |lane| {
            let mut memory = lane.budget.reservation();
            memory.resize(30)?;
            all_hold_memory.wait();
            if lane.strategy == 0 { Ok(memory) } else { work_for_ever(lane) }
        },
        |mut memory| memory.resize(100),
    );
    assert_eq!(result, Ok(()));
}

#[test]
fn a_race_is_run_even_if_no_thread_can_start() {
    let (budget, progress) = (Budget::unlimited(), Progress::default());
    let race = Race { stack_size: usize::MAX / 4, ..race(&budget, &progress) };
    let caller = std::thread::current().id();
    assert_eq!(race.run(|_| Ok(std::thread::current().id()), Ok), Ok(caller));
}

#[test]
fn a_race_that_no_lane_has_room_for_ends() {
    let result =
        race(&Budget::unlimited(), &Progress::default()).run(|_| Err::<(), _>(Stop::Memory), Ok);
    assert_eq!(result, Err(Stop::Memory));
}

#[test]
fn a_stop_of_the_winner_is_the_result() {
    let result = race(&Budget::unlimited(), &Progress::default()).run(
        |lane| if lane.strategy == 1 { Ok(()) } else { work_for_ever(lane) },
        |()| Err::<(), _>(Stop::Overflow),
    );
    assert_eq!(result, Err(Stop::Overflow));
}

#[test]
fn cancelling_ends_every_lane_and_names_the_furthest() {
    let (budget, progress) = (Budget::unlimited(), Progress::default());
    let activities =
        [Activity::Reachable, Activity::CanSettle(Output::ONE), Activity::Unstable(Output::ONE)];
    let all_started = Barrier::new(LANES.len());
    let result = race(&budget, &progress).run(
        |lane| {
            lane.progress.set(activities[lane.strategy].clone());
            all_started.wait();
            budget.deadline.cancel();
            work_for_ever::<()>(lane)
        },
        Ok,
    );
    assert_eq!((result, progress.current()), (Err(Stop::Cancelled), Some(activities[1].clone())));
}
