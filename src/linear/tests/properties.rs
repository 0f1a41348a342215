//! The prover against brute force, on seeded random protocols. `LINEAR_CASES=5000` runs more.

use rand::RngExt;
use rand::rngs::ChaCha8Rng;

use super::brute_force::smallest_witness;
use super::{family, statements};
use crate::budget::Budget;
use crate::linear::{Attempt, OpenCase, Statement, prove};
use crate::protocol::arbitrary::seeds;
use crate::protocol::random::{self, seeded};
use crate::protocol::{
    Comparison, Count, Factor, Formula, Multiset, Protocol, Relation, Rule, SetAtom, StateId, Term,
    VariableId,
};

/// The largest input that brute force tries, and the largest if an open case points further.
const MOST_AGENTS: Count = 7;
const MOST_AGENTS_OF_LEAD: Count = 14;
const WORK: u64 = 5_000_000;

/// How the statements came out.
#[derive(Debug, Default)]
struct Tally {
    refuted: usize,
    proved: usize,
    /// Neither proved nor refuted by a small input.
    undecided: usize,
}

impl Tally {
    fn judge(
        &mut self,
        protocol: &Protocol,
        statement: &Statement,
        at_most: Option<Count>,
        seed: u64,
    ) {
        let attempt = prove(protocol, statement, at_most, &Budget::unlimited().with_work(WORK));
        let most = match &attempt {
            Ok(Attempt::Open(open)) => open.input.agents().clamp(MOST_AGENTS, MOST_AGENTS_OF_LEAD),
            _ => MOST_AGENTS,
        };
        let witness = smallest_witness(protocol, statement, at_most.unwrap_or(most));
        match &attempt {
            Ok(Attempt::Rejected) => panic!("seed {seed}: the checker refuses the proof"),
            Ok(Attempt::Unbounded) => panic!("seed {seed}: no rule adds agents"),
            Ok(Attempt::Proved(proof)) => {
                assert_eq!(witness, None, "seed {seed}: {statement:?} is false");
                assert!(proof.view(&Budget::unlimited()).is_ok(), "seed {seed}");
                self.proved += 1;
                return;
            }
            Ok(Attempt::Open(open)) => assert_consistent(protocol, open, at_most),
            Err(stopped) => {
                stopped.lead.iter().for_each(|it| assert_consistent(protocol, it, at_most))
            }
        }
        *if witness.is_some() { &mut self.refuted } else { &mut self.undecided } += 1;
    }

    /// Fails unless both answers were common, and so many of a hundred true statements were proved.
    #[track_caller]
    fn assert_proved(&self, percent: usize) {
        assert!(10 * self.proved.min(self.refuted) > self.proved + self.refuted, "{self:?}");
        assert!(100 * self.proved >= percent * (self.proved + self.undecided), "{self:?}");
    }
}

/// An open case has an admitted input, from which its firings add up to its configuration.
fn assert_consistent(protocol: &Protocol, open: &OpenCase, at_most: Option<Count>) {
    assert!(protocol.inputs.admits(&open.input));
    assert!(at_most.is_none_or(|most| open.input.agents() <= most));
    let (mut gained, mut lost) = (protocol.initial(&open.input), open.reached.clone());
    for &(rule, times) in &open.firings {
        protocol
            .rule(rule)
            .right
            .iter()
            .for_each(|(state, agents)| gained[state] += times * agents);
        protocol.rule(rule).left.iter().for_each(|(state, agents)| lost[state] += times * agents);
    }
    assert_eq!(gained, lost);
    assert_eq!(open.failing.agents(), open.reached.agents());
}

fn with_assertions(rng: &mut ChaCha8Rng) -> Protocol {
    let mut protocol = random::with_any_start(rng, |rng| random::general(rng, 4));
    protocol.assertions = (0..4).map(|_| random::assertion(rng, &protocol)).collect();
    protocol
}

#[test]
fn random_protocols_get_only_true_proofs() {
    let mut tally = Tally::default();
    for seed in seeds(250) {
        let protocol = with_assertions(&mut seeded(seed));
        for statement in statements(&protocol).iter().chain([&Statement::NoInput]) {
            tally.judge(&protocol, statement, None, seed);
        }
    }
    tally.assert_proved(95);
}

#[test]
fn bounded_statements_get_only_true_proofs() {
    let mut tally = Tally::default();
    for seed in seeds(200) {
        let rng = &mut seeded(seed);
        let protocol = with_assertions(rng);
        for statement in statements(&protocol) {
            tally.judge(&protocol, &statement, Some(rng.random_range(0..5)), seed);
        }
    }
    tally.assert_proved(95);
}

/// A term with coefficients and divisors of both signs, and divisions within divisions.
fn term<V: Copy>(rng: &mut ChaCha8Rng, variables: &[V], depth: usize) -> Term<V> {
    let multiple = |rng: &mut ChaCha8Rng| {
        let divisor = [-3, -2, 1, 2, 2, 3][rng.random_range(0..6)];
        let factor = match if depth == 0 { 0 } else { rng.random_range(0..3) } {
            0 => Factor::Variable(variables[rng.random_range(0..variables.len())]),
            1 => Factor::Quotient(Box::new(term(rng, variables, depth - 1)), divisor),
            _ => Factor::Remainder(Box::new(term(rng, variables, depth - 1)), divisor),
        };
        ([-2, -1, 1, 1, 2][rng.random_range(0..5)], factor)
    };
    let multiples = (0..rng.random_range(1..=2)).map(|_| multiple(rng)).collect();
    Term { multiples, constant: rng.random_range(-2..=2) }
}

fn comparison<V: Copy>(rng: &mut ChaCha8Rng, variables: &[V]) -> Comparison<V> {
    use Relation::*;
    let relation = [Less, AtMost, Equal, NotEqual, AtLeast, Greater][rng.random_range(0..6)];
    let depth = rng.random_range(0..=2);
    Comparison { left: term(rng, variables, depth), relation, right: Term::constant(0) }
}

#[test]
fn divisions_and_differences_get_only_true_proofs() {
    let mut tally = Tally::default();
    for seed in seeds(200) {
        let rng = &mut seeded(seed);
        let mut protocol = with_assertions(rng);
        let variables: Vec<VariableId> = protocol.inputs.variable_ids().collect();
        let states: Vec<StateId> = protocol.state_ids().collect();
        protocol.inputs.assumption = Some(Formula::Atom(comparison(rng, &variables)));
        protocol.claim = Some(Formula::Atom(comparison(rng, &variables)).into());
        for assertion in &mut protocol.assertions[1..] {
            assertion.set = Formula::Atom(SetAtom::Counts(comparison(rng, &states)));
        }
        for statement in statements(&protocol).iter().chain([&Statement::NoInput]) {
            tally.judge(&protocol, statement, None, seed);
        }
    }
    tally.assert_proved(80);
}

/// The protocol with one slip: a rule is lost, one of its results is changed, or a rule is added.
pub fn mutant(rng: &mut ChaCha8Rng, mut protocol: Protocol) -> Protocol {
    let (rule, states) = (rng.random_range(0..protocol.rules.len()), protocol.states.len());
    let state = |rng: &mut ChaCha8Rng| StateId::new(rng.random_range(0..states));
    match rng.random_range(0..3) {
        0 => drop(protocol.rules.remove(rule)),
        1 => {
            let right = protocol.rules[rule].right.iter();
            let mut agents: Vec<_> =
                right.flat_map(|(at, count)| vec![at; count as usize]).collect();
            let changed = rng.random_range(0..agents.len());
            agents[changed] = state(rng);
            protocol.rules[rule].right = Multiset::of(agents);
        }
        _ => {
            let mut side = || Multiset::of([state(rng), state(rng)]);
            protocol.rules.push(Rule::new(side(), side()));
        }
    }
    protocol
}

#[test]
pub fn mutants_of_known_protocols_get_only_true_proofs() {
    let originals = [
        ("majority", 0),
        ("sums", 4),
        ("binary", 5),
        ("binary", 6),
        ("remainder", 3),
        ("threshold", 1),
        ("average_and_conquer", 3),
        ("averaging", 3),
        ("ticking_majority", 2),
        ("ratio", 2),
        ("majority_or_sums", 2),
    ]
    .map(|(name, size)| family(name, size));
    let mut tally = Tally::default();
    for (seed, original) in seeds(88).zip(originals.iter().cycle()) {
        let protocol = mutant(&mut seeded(seed), original.clone());
        for statement in statements(&protocol) {
            tally.judge(&protocol, &statement, None, seed);
        }
    }
    tally.assert_proved(95);
}
