//! Random protocols for proptest, which shrinks a failing one by leaving out its parts.

use std::fmt;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::rngs::ChaCha8Rng;

use super::{Multiset, Protocol, print, random};

/// Most parts are kept at first. Shrinking drops them one by one.
const CHANCE_TO_KEEP: f64 = 0.98;

/// A protocol that shows as its text when a test fails.
#[derive(Clone)]
pub struct Arbitrary(pub Protocol);

impl fmt::Debug for Arbitrary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}", print::protocol(&self.0))
    }
}

/// How much a random test does: the usual amount, times `TEST_DEPTH` if that is set.
pub fn scaled(usual: u32) -> u32 {
    usual * std::env::var("TEST_DEPTH").map_or(1, |depth| depth.parse().unwrap())
}

/// So many cases, the same on every run. `PROPTEST_RNG_SEED` chooses others.
pub fn config(cases: u32) -> ProptestConfig {
    let chosen = ProptestConfig::default();
    let is_seed_chosen = chosen.rng_seed != RngSeed::Random;
    ProptestConfig {
        cases: scaled(cases),
        rng_seed: if is_seed_chosen { chosen.rng_seed } else { RngSeed::Fixed(0) },
        failure_persistence: None,
        ..chosen
    }
}

/// The seeds of a test that draws its own cases.
pub fn seeds(cases: u32) -> std::ops::Range<u64> {
    0..u64::from(scaled(cases))
}

/// The protocols that `generate` makes, each with three random assertions.
pub fn protocols(generate: fn(&mut ChaCha8Rng) -> Protocol) -> impl Strategy<Value = Arbitrary> {
    any::<u64>().no_shrink().prop_flat_map(move |seed| {
        let mut rng = random::seeded(seed);
        let mut whole = generate(&mut rng);
        whole.assertions = (0..3).map(|_| random::assertion(&mut rng, &whole)).collect();
        let keep = || prop::bool::weighted(CHANCE_TO_KEEP);
        let rules = prop::collection::vec(keep(), whole.rules.len());
        let assertions = prop::collection::vec(keep(), whole.assertions.len());
        (rules, assertions, [keep(), keep(), keep()]).prop_map(
            move |(rules, assertions, [claim, assumption, leaders])| {
                let mut protocol = whole.clone();
                protocol.rules = kept(&whole.rules, &rules);
                protocol.assertions = kept(&whole.assertions, &assertions);
                protocol.claim.take_if(|_| !claim);
                protocol.inputs.assumption.take_if(|_| !assumption);
                if !leaders {
                    protocol.inputs.leaders = Multiset::default();
                }
                Arbitrary(protocol)
            },
        )
    })
}

fn kept<T: Clone>(all: &[T], is_kept: &[bool]) -> Vec<T> {
    all.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept).map(|(it, _)| it.clone()).collect()
}
