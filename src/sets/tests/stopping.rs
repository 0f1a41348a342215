//! An engine that runs out of budget stops, and stays right.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::Subject;
use super::model::{self, Description, SMALL_BOUNDS};
use crate::budget::{Budget, MEGABYTE, Stop};
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;
use crate::sets::{Counter, Engine, Minterm, Move, Point};

for_both_engines!(work_that_was_stopped_anywhere_can_be_finished);

/// A set made by one of each operation, and the least sum of its members.
fn every_operation<E: Engine>(
    engine: &mut E,
    described: &Description,
    moves: &[Move],
) -> Result<(E::Set, Option<u64>), Stop> {
    let (first, last) = (Counter(0), Counter(engine.counters() - 1));
    let set = described.build(engine)?;
    let large = engine.at_least(&[(first, 1), (last, 2)], 3)?;
    let set = engine.intersection(&set, &large)?;
    let set = engine.add(&set, first, 1)?;
    let set = engine.close(&set, moves, &engine.full())?;
    let set = engine.remove(&set, last, 1)?;
    let set = engine.complement(&set)?;
    let freed = engine.forget(&set, first)?;
    let gained = engine.difference(&freed, &set)?;
    let set = engine.fire(&gained, moves[0].reversed())?;
    let member: Option<Point> = engine.smallest(&set)?;
    if let Some(member) = &member {
        let around = engine.minterm_around(&set, member)?;
        let around = engine.minterm(&around)?;
        assert!(engine.is_subset(&around, &set)?);
    }
    Ok((set, member.map(|member| member.iter().sum())))
}

fn work_that_was_stopped_anywhere_can_be_finished<E: Subject>(
    rng: &mut ChaCha8Rng,
) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let described = Description::random(rng, engine.counters(), SMALL_BOUNDS);
    let moves = model::some_moves(rng, engine.counters());
    let mut undisturbed = E::create(engine.counters(), Budget::unlimited(), rng);
    let (expected, least_sum) = every_operation(&mut undisturbed, &described, &moves)?;

    let whole = engine.budget().clone();
    let mut units = 0;
    let (set, sum) = loop {
        engine.set_deadline(whole.deadline.with_work(units));
        match every_operation(&mut engine, &described, &moves) {
            Ok(result) => break result,
            Err(stop) => assert_eq!(stop, Stop::Work),
        }
        units += 1 + units / 32;
    };
    assert!(units > 0, "no work was counted");
    assert_eq!(sum, least_sum);
    let points = model::populations(rng, engine.counters());
    model::assert_members(&engine, &set, &points, |point| undisturbed.contains(&expected, point));
    Ok(())
}

fn a_huge_constant_runs_out_of_memory<E: Subject>() -> Result<(), Stop> {
    const HUGE: u64 = 1_000_000_000;
    let budget = Budget::new(None, 8 * MEGABYTE);
    let mut engine = E::create(2, budget.clone(), &mut ChaCha8Rng::seed_from_u64(0));
    let (source, destination) = (Counter(0), Counter(1));
    let by = Move { source, destination, observed: None };
    let set = engine.minterm(&Minterm::of_point(&[HUGE, 0]))?;
    assert_eq!(engine.fire(&set, by).err(), Some(Stop::Memory));
    assert_eq!(engine.close(&set, &[by], &engine.full()).err(), Some(Stop::Memory));
    assert_eq!(engine.at_least(&[(source, 1), (destination, 1)], HUGE).err(), Some(Stop::Memory));

    let few = engine.remove(&set, source, HUGE - 2)?;
    let fired = engine.fire(&few, by)?;
    assert!(engine.contains(&fired, &vec![1, 1]));
    drop((engine, set, few, fired));
    assert_eq!(budget.memory.used(), 0);
    Ok(())
}

#[test]
fn a_huge_constant_runs_conf_out_of_memory() {
    assert_eq!(a_huge_constant_runs_out_of_memory::<Conf>(), Ok(()));
}

#[test]
fn a_huge_constant_runs_diagrams_out_of_memory() {
    assert_eq!(a_huge_constant_runs_out_of_memory::<Diagrams>(), Ok(()));
}
