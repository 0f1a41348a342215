//! Real proofs, changed at random or moved to other protocols, never get a false statement past the
//! checker, and never make it panic.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;

use super::brute_force::smallest_witness;
use super::properties::mutant;
use super::{attempt, family, statements};
use crate::budget::Budget;
use crate::checker::proof::{Node, Proof, Step};
use crate::checker::{self, Form, model};
use crate::linear::work::Work;
use crate::linear::{Attempt, translate};
use crate::protocol::random::seeded;

/// Every number of a proof: those that are positions, and the others.
#[derive(Default)]
struct Numbers<'p> {
    positions: Vec<&'p mut usize>,
    amounts: Vec<&'p mut i64>,
}

impl<'p> Numbers<'p> {
    fn of(proof: &'p mut Proof) -> Self {
        let mut numbers = Self::default();
        for refutation in &mut proof.refutations {
            numbers.pairs(&mut refutation.order.weights);
            numbers.positions.extend(&mut refutation.order.preferred);
            for node in &mut refutation.nodes {
                match node {
                    Node::Contradiction(multipliers) => numbers.pairs(multipliers),
                    Node::Step(step) => numbers.step(step),
                }
            }
        }
        numbers
    }

    fn pairs(&mut self, pairs: &'p mut [(usize, i64)]) {
        for (position, amount) in pairs {
            self.positions.push(position);
            self.amounts.push(amount);
        }
    }

    fn form(&mut self, form: &'p mut Form) {
        self.pairs(&mut form.terms);
        self.amounts.push(&mut form.constant);
    }

    fn step(&mut self, step: &'p mut Step) {
        match step {
            Step::Or { fact } => self.positions.push(fact),
            Step::Split(form) => self.form(form),
            Step::Congruence { form, modulus, equations } => {
                self.form(form);
                self.amounts.push(modulus);
                self.pairs(equations);
            }
            Step::Dead(weights) => self.pairs(weights),
            Step::Exclusion { place, groups, disabled, lesser } => {
                self.positions.extend(disabled.iter_mut().chain(lesser).flatten().chain([place]));
                for group in groups {
                    self.positions.extend(&mut group.states);
                    self.amounts.push(&mut group.agents);
                }
            }
            Step::Reach(run) => self.positions.extend(run),
            Step::Scarce { way, caps } => {
                self.positions.push(&mut way.leg);
                self.pairs(caps);
            }
            Step::Potential { way, weights, bound } => {
                self.positions.push(&mut way.leg);
                self.pairs(weights);
                self.amounts.push(bound);
            }
            Step::Enumeration { leg, configurations } => {
                self.positions.push(leg);
                configurations.iter_mut().for_each(|configuration| self.pairs(configuration));
            }
        }
    }

    fn change_one(mut self, rng: &mut ChaCha8Rng) {
        if rng.random_bool(0.5) {
            let at = rng.random_range(0..self.positions.len());
            *self.positions[at] = *[0, 1, 2, 3, 1000, usize::MAX].choose(rng).unwrap();
        } else {
            let at = rng.random_range(0..self.amounts.len());
            *self.amounts[at] = *[i64::MIN, -1, 0, 1, 2, i64::MAX].choose(rng).unwrap();
        }
    }
}

#[test]
fn no_change_to_a_proof_makes_it_prove_a_false_mutant() {
    let (mut false_mutants, mut refused) = (0, 0);
    for (name, size) in
        [("majority", 0), ("sums", 4), ("binary", 5), ("remainder", 3), ("ratio", 2)]
    {
        let original = family(name, size);
        let claim = &statements(&original)[0];
        let Ok(Attempt::Proved(proof)) = attempt(&original, claim) else { panic!("{name}") };
        let checked = proof.checked();
        let is_accepted = |protocol: &model::Protocol, proof: &Proof| {
            let keep_going = &mut |_| true;
            let watch = &mut checker::Watch::new(keep_going);
            let net = checker::Net::new(protocol, watch).unwrap();
            checker::check(&net, &checked.statement, proof, watch).is_ok()
        };
        for seed in 0..40 {
            let rng = &mut seeded(seed);
            let mutant = mutant(rng, original.clone());
            let is_false = smallest_witness(&mutant, claim, 5).is_some();
            let (mutant, _) =
                translate::protocol(&mutant, &mut Work::new(&Budget::unlimited())).unwrap();
            false_mutants += usize::from(is_false);
            assert!(!is_false || !is_accepted(&mutant, &checked.proof), "{name} {seed}");
            for _ in 0..20 {
                let mut changed = checked.proof.clone();
                Numbers::of(&mut changed).change_one(rng);
                assert!(!is_false || !is_accepted(&mutant, &changed), "{name} {seed}");
                refused += usize::from(!is_accepted(&checked.protocol, &changed));
            }
        }
    }
    assert!(false_mutants > 50 && refused > 2000, "{false_mutants} {refused}");
}
