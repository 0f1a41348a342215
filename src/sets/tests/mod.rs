//! Every operation of every engine, held against plain sets of points.

pub mod model;

use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::conf::Conf;
use super::diagram::{Closing, Diagrams};
use super::{Counter, Engine};
use crate::budget::{Budget, Stop};

/// Makes a test of each generic property for each engine.
macro_rules! for_both_engines {
    ($($property:ident),* $(,)?) => {
        $(mod $property {
            use crate::sets::tests::for_many_seeds;

            #[test]
            fn conf() {
                for_many_seeds(super::$property::<crate::sets::conf::Conf>);
            }

            #[test]
            fn diagrams() {
                for_many_seeds(super::$property::<crate::sets::diagram::Diagrams>);
            }
        })*
    };
}

mod moves;
mod operations;
mod stopping;

const SEEDS: u64 = 300;

/// An engine under test.
trait Subject: Engine {
    fn create(counters: usize, budget: Budget, rng: &mut ChaCha8Rng) -> Self;

    /// An engine of two to four counters and no limits.
    fn random(rng: &mut ChaCha8Rng) -> Self
    where
        Self: Sized,
    {
        Self::create(rng.random_range(2..=4), Budget::unlimited(), rng)
    }
}

impl Subject for Conf {
    fn create(counters: usize, budget: Budget, _: &mut ChaCha8Rng) -> Self {
        Self::new(counters, budget)
    }
}

impl Subject for Diagrams {
    fn create(counters: usize, budget: Budget, rng: &mut ChaCha8Rng) -> Self {
        let mut order: Vec<_> = (0..counters).map(Counter).collect();
        order.shuffle(rng);
        let mut diagrams = Self::new(order, budget);
        if rng.random_bool(0.5) {
            diagrams.closing = Closing::Sweeps;
        }
        diagrams
    }
}

pub fn for_many_seeds(property: impl Fn(&mut ChaCha8Rng) -> Result<(), Stop>) {
    for seed in 0..SEEDS {
        // The test runner shows this only on a failure, whose seed is then the last one.
        println!("seed {seed}");
        assert_eq!(property(&mut ChaCha8Rng::seed_from_u64(seed)), Ok(()));
    }
}
