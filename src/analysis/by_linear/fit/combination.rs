//! An `and` or an `or` of a few comparisons with small weights that fits some examples.
//!
//! For a conjunction, each weighted sum gives one candidate: the tightest comparison that all
//! examples with output 1 pass. A few candidates must then rule out all other examples. A
//! disjunction is the negation of a conjunction for the opposite outputs.

use std::cmp::Reverse;

use super::outputs::Examples;
use super::terms::{at_least, equal, remainder_in, value};
use crate::budget::{Budget, Stop, cost};
use crate::protocol::lower::{all_of, any_of};
use crate::protocol::{Input, Predicate};

/// With more variables there are too many weighted sums to try.
const MOST_VARIABLES: usize = 3;
const LARGEST_WEIGHT: i64 = 3;
const LARGEST_MODULUS: i64 = 12;
const MOST_PARTS: usize = 3;

/// What a weighted sum is required to be.
enum Test {
    AtLeast(i64),
    Equal(i64),
    /// For each remainder, whether it is allowed.
    Remainder(Vec<bool>),
}

/// One part of a conjunction.
struct Candidate {
    weights: Vec<i64>,
    test: Test,
}

/// The predicate with the fewest parts that was found, if any.
pub fn fit(examples: &Examples, budget: &Budget) -> Result<Option<Predicate>, Stop> {
    let variables = examples.keys().next().map_or(0, |input| input.0.len());
    if variables > MOST_VARIABLES {
        return Ok(None);
    }
    let mut found = Vec::new();
    for wanted in [true, false] {
        let with = |output| examples.iter().filter(move |&(_, &it)| it == output).map(|it| it.0);
        let (inside, outside): (Vec<_>, Vec<_>) = (with(wanted).collect(), with(!wanted).collect());
        let candidates = candidates(variables, &inside);
        budget.meter().spend(cost::following(MOST_PARTS * candidates.len() * examples.len()))?;
        let Some(chosen) = rule_out(&candidates, outside) else { continue };
        let parts: Vec<_> = chosen.iter().map(|candidate| candidate.predicate(wanted)).collect();
        found.push((parts.len(), if wanted { all_of(parts) } else { any_of(parts) }));
    }
    Ok(found.into_iter().min_by_key(|(parts, _)| *parts).map(|(_, predicate)| predicate))
}

/// The tightest comparisons that some inputs pass, the simplest first.
fn candidates(variables: usize, inside: &[&Input]) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for weights in vectors(variables, -LARGEST_WEIGHT, LARGEST_WEIGHT) {
        let values = || inside.iter().filter_map(|it| i64::try_from(value(&weights, it)).ok());
        let Some(least) = values().min() else { continue };
        let starts_positive = weights.iter().find(|&&weight| weight != 0) > Some(&0);
        if starts_positive && values().all(|value| value == least) {
            candidates.push(Candidate { weights: weights.clone(), test: Test::Equal(least) });
        }
        candidates.push(Candidate { weights, test: Test::AtLeast(least) });
    }
    for modulus in 2..=LARGEST_MODULUS {
        for weights in vectors(variables, 0, modulus - 1) {
            let mut is_allowed = vec![false; modulus as usize];
            inside.iter().for_each(|it| is_allowed[rest(&weights, it, modulus as usize)] = true);
            // One remainder, or all but one: anything else is more likely chance than a rule.
            let allowed = is_allowed.iter().filter(|&&it| it).count();
            if allowed == 1 || allowed + 1 == is_allowed.len() {
                candidates.push(Candidate { weights, test: Test::Remainder(is_allowed) });
            }
        }
    }
    candidates
}

/// A few candidates of which every input fails one. Each is the first that rules out the most.
fn rule_out<'c>(candidates: &'c [Candidate], mut left: Vec<&Input>) -> Option<Vec<&'c Candidate>> {
    let mut chosen = Vec::new();
    while !left.is_empty() {
        let failing = |it: &&Candidate| left.iter().filter(|input| !it.passes(input)).count();
        let best = candidates.iter().min_by_key(|it| Reverse(failing(it)));
        let best = best.filter(|_| chosen.len() < MOST_PARTS)?;
        left.retain(|input| best.passes(input));
        chosen.push(best);
    }
    Some(chosen)
}

/// All vectors of numbers in a range but the zero vector, those with small numbers first.
fn vectors(length: usize, least: i64, most: i64) -> Vec<Vec<i64>> {
    let mut all = vec![Vec::new()];
    for _ in 0..length {
        let longer =
            |start: Vec<i64>| (least..=most).map(move |next| [&start[..], &[next]].concat());
        all = all.into_iter().flat_map(longer).collect();
    }
    all.sort_by_key(|vector| vector.iter().map(|number| number.abs()).sum::<i64>());
    all.split_off(1)
}

fn rest(weights: &[i64], input: &Input, modulus: usize) -> usize {
    value(weights, input).rem_euclid(modulus as i128) as usize
}

impl Candidate {
    fn passes(&self, input: &Input) -> bool {
        match &self.test {
            Test::AtLeast(bound) => value(&self.weights, input) >= i128::from(*bound),
            Test::Equal(wanted) => value(&self.weights, input) == i128::from(*wanted),
            Test::Remainder(is_allowed) => is_allowed[rest(&self.weights, input, is_allowed.len())],
        }
    }

    /// That an input passes, or that it fails.
    fn predicate(&self, passes: bool) -> Predicate {
        let weights = &self.weights;
        match &self.test {
            Test::AtLeast(bound) if passes => at_least(weights, *bound),
            Test::AtLeast(bound) => {
                at_least(&weights.iter().map(|weight| -weight).collect::<Vec<_>>(), 1 - bound)
            }
            Test::Equal(value) => equal(weights, *value, passes),
            Test::Remainder(is_allowed) => remainder_in(
                weights,
                &is_allowed.iter().map(|&it| it == passes).collect::<Vec<_>>(),
            ),
        }
    }
}
