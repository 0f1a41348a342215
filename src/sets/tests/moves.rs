//! Firing, rounds and closures.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::model::{self, Description, SMALL_BOUNDS, WIDE_BOUNDS, assert_members, same};
use super::{Subject, for_many_seeds};
use crate::budget::{Budget, Stop};
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;
use crate::sets::{Engine, Minterm, Move};

for_both_engines!(
    firing_repeats_one_move,
    a_closure_holds_what_steps_reach,
    a_closure_is_the_limit_of_rounds,
    a_closure_within_a_set_is_its_part_of_the_whole_closure,
);

/// Wide bounds among many counters would make the lists of minterms long.
fn random_case<E: Subject>(rng: &mut ChaCha8Rng) -> (E, Description, Vec<Move>) {
    let counters = rng.random_range(2..=5);
    let bounds = if counters <= 3 { WIDE_BOUNDS } else { SMALL_BOUNDS };
    let engine = E::create(counters, Budget::unlimited(), rng);
    (engine, Description::random(rng, counters, bounds), model::some_moves(rng, counters))
}

fn round<E: Engine>(engine: &mut E, set: &E::Set, moves: &[Move]) -> Result<E::Set, Stop> {
    moves.iter().try_fold(set.clone(), |next, &by| {
        let fired = engine.fire(set, by)?;
        engine.union(&next, &fired)
    })
}

/// The set as minterms, found the way a listing finds them.
fn listed<E: Engine>(engine: &mut E, set: &E::Set) -> Result<Vec<Minterm>, Stop> {
    let (mut minterms, mut rest) = (Vec::new(), set.clone());
    while let Some(member) = engine.smallest(&rest)? {
        let minterm = engine.minterm_around(set, &member)?;
        let covered = engine.minterm(&minterm)?;
        rest = engine.difference(&rest, &covered)?;
        minterms.push(minterm);
    }
    Ok(minterms)
}

fn firing_repeats_one_move<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let mut engine = E::random(rng);
    let described = Description::random(rng, engine.counters(), WIDE_BOUNDS);
    let set = described.build(&mut engine)?;
    let points = model::populations(rng, engine.counters());
    for by in model::some_moves(rng, engine.counters()) {
        let expected = model::reached(&points, |point| described.holds(point), &[by]);
        let fired = engine.fire(&set, by)?;
        assert_members(&engine, &fired, &points, |point| expected.contains(point));
    }
    Ok(())
}

fn a_closure_holds_what_steps_reach<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, moves) = random_case::<E>(rng);
    let set = described.build(&mut engine)?;
    let points = model::populations(rng, engine.counters());
    // Two closures on one engine: nothing remembered from the first may leak into the second.
    for moves in [moves.iter().map(|by| by.reversed()).collect(), moves] {
        let expected = model::reached(&points, |point| described.holds(point), &moves);
        let closed = engine.close(&set, &moves, &engine.full())?;
        assert_members(&engine, &closed, &points, |point| expected.contains(point));
    }
    Ok(())
}

fn a_closure_is_the_limit_of_rounds<E: Subject>(rng: &mut ChaCha8Rng) -> Result<(), Stop> {
    let (mut engine, described, moves) = random_case::<E>(rng);
    let mut set = described.build(&mut engine)?;
    let closed = engine.close(&set, &moves, &engine.full())?;
    loop {
        let next = round(&mut engine, &set, &moves)?;
        if engine.is_subset(&next, &set)? {
            break;
        }
        set = next;
    }
    assert!(same(&mut engine, &set, &closed)?);
    Ok(())
}

fn a_closure_within_a_set_is_its_part_of_the_whole_closure<E: Subject>(
    rng: &mut ChaCha8Rng,
) -> Result<(), Stop> {
    let (mut engine, described, moves) = random_case::<E>(rng);
    // No move leads from outside into the set of all that can reach some target.
    let target = Description::random(rng, engine.counters(), SMALL_BOUNDS).build(&mut engine)?;
    let backwards: Vec<_> = moves.iter().map(|by| by.reversed()).collect();
    let within = engine.close(&target, &backwards, &engine.full())?;
    let set = described.build(&mut engine)?;
    let set = engine.intersection(&set, &within)?;

    let closed = engine.close(&set, &moves, &within)?;
    let whole = engine.close(&set, &moves, &engine.full())?;
    let expected = engine.intersection(&whole, &within)?;
    assert!(same(&mut engine, &closed, &expected)?);
    Ok(())
}

#[test]
fn both_engines_have_the_same_set_after_every_round() {
    for_many_seeds(|rng| {
        let (mut conf, described, moves) = random_case::<Conf>(rng);
        let mut diagrams = Diagrams::create(conf.counters(), Budget::unlimited(), rng);
        let (mut list, mut diagram) =
            (described.build(&mut conf)?, described.build(&mut diagrams)?);
        loop {
            let translated = model::union_of(&mut diagrams, list.minterms())?;
            assert!(same(&mut diagrams, &diagram, &translated)?);
            let next = round(&mut diagrams, &diagram, &moves)?;
            if diagrams.is_subset(&next, &diagram)? {
                break;
            }
            (list, diagram) = (round(&mut conf, &list, &moves)?, next);
        }
        let translated = model::union_of(&mut conf, &listed(&mut diagrams, &diagram)?)?;
        assert!(same(&mut conf, &list, &translated)?);
        Ok(())
    });
}
