//! Many interactions at once.
//!
//! Interactions among agents that have not met anyone yet commute, so they are only counted, and
//! carried out together at the end. One that involves an agent for the second time is a collision:
//! it is carried out at once, after the postponed interaction of that agent.

use rand::RngExt;

use super::Random;
use super::hypergeometric::hypergeometric;
use super::journal::Journal;
use super::skip::Geometric;
use super::thinning::{Thinned, binomial};
use super::urn::Population;
use crate::protocol::{Count, StateId};

/// The working memory of one batch of interactions.
///
/// Think of the agents as seated in a row: first those whose state is known, then the postponed
/// pairs, then the untouched. Until the batch ends, the population holds all but the known ones, in
/// the states they had when it began.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    known: Vec<StateId>,
    postponed: Count,
    /// The states that held an agent when the batch began.
    occupied: Vec<StateId>,
    firsts: Vec<(StateId, Count)>,
    seconds: Vec<(StateId, Count)>,
    results: Vec<Count>,
    /// Kept only for a caller who may want to know the order of the interactions.
    pub journal: Option<Journal>,
}

impl Batch {
    /// Carries out exactly `length` live interactions, at most half as many as there are agents.
    /// The result says whether a state has lost its last agent.
    pub fn run(
        &mut self,
        length: Count,
        rules: &Thinned<'_>,
        population: &mut Population,
        random: &mut Random,
    ) -> bool {
        self.journal.iter_mut().for_each(Journal::clear);
        self.occupied.clear();
        self.occupied.extend(population.occupied());
        self.results.resize(rules.table.states(), 0);

        self.seat(length, rules, population, random);
        self.catch_up(rules, population, random);

        for state in self.known.drain(..) {
            population.add(state, 1);
        }
        for (state, count) in self.results.iter_mut().enumerate().filter(|(_, count)| **count > 0) {
            population.add(StateId::new(state), std::mem::take(count));
        }
        self.occupied.iter().any(|&state| population[state] == 0)
    }

    /// Draws the seats of `length` interactions, and carries out the collisions among them. Only an
    /// interaction with one of the front seats can be a collision. These come at a fixed rate, so
    /// the others are skipped over.
    fn seat(
        &mut self,
        length: Count,
        rules: &Thinned<'_>,
        rest: &mut Population,
        random: &mut Random,
    ) {
        let (others, front) = (rest.total() - 1, 2 * length);
        let kinds = others + (rest.total() - front);
        let gaps =
            Geometric::new(front as f64 * kinds as f64 / (rest.total() as f64 * others as f64));
        let mut left = length;
        loop {
            let clear = (gaps.draw(random) as Count).min(left);
            self.postponed += clear;
            if clear == left {
                return;
            }
            left -= clear + 1;
            if let Some(journal) = &mut self.journal {
                journal.position = length - left - 1;
            }
            // Either the first agent sits in front and the second anywhere else, or only the second
            // sits in front.
            let (seat, kind) = (random.random_range(0..front), random.random_range(0..kinds));
            let seats = if kind < others { [seat, kind] } else { [front, seat] };
            self.meet(seats, rules, rest, random);
        }
    }

    /// Carries out the interaction of two seats if it is a collision, and postpones it otherwise.
    /// The second seat is numbered as if the first were not there.
    #[inline]
    fn meet(
        &mut self,
        seats: [Count; 2],
        rules: &Thinned<'_>,
        rest: &mut Population,
        random: &mut Random,
    ) {
        let touched = self.known.len() as Count + 2 * self.postponed;
        let (first, second) = if seats[0] < touched {
            let first = self.reveal(seats[0], rules, rest, random);
            let seat = seats[1] + Count::from(seats[1] >= first as Count);
            (first, self.reveal(seat, rules, rest, random))
        } else if seats[1] < touched {
            let second = self.reveal(seats[1], rules, rest, random);
            (self.reveal(touched, rules, rest, random), second)
        } else {
            self.postponed += 1;
            return;
        };
        let pair = [self.known[first], self.known[second]];
        let after = rules.interact(pair, random);
        [self.known[first], self.known[second]] = after;
        if let Some(journal) = &mut self.journal {
            journal.note_collision(pair, after);
        }
    }

    /// Makes the agent on a seat known, and says where it sits then.
    #[inline]
    fn reveal(
        &mut self,
        seat: Count,
        rules: &Thinned<'_>,
        rest: &mut Population,
        random: &mut Random,
    ) -> usize {
        let known = self.known.len();
        match seat.checked_sub(known as Count) {
            None => seat as usize,
            Some(offset) if offset < 2 * self.postponed => {
                self.postponed -= 1;
                let pair = [rest.take(random), rest.take(random)];
                let after = rules.interact(pair, random);
                self.known.extend(after);
                if let Some(journal) = &mut self.journal {
                    journal.note_revealed(pair, after);
                }
                known + (offset % 2) as usize
            }
            Some(_) => {
                self.known.push(rest.take(random));
                known
            }
        }
    }

    /// Carries out the postponed interactions.
    fn catch_up(&mut self, rules: &Thinned<'_>, rest: &mut Population, random: &mut Random) {
        let postponed = std::mem::take(&mut self.postponed);
        take_many(postponed, &self.occupied, rest, &mut self.firsts, random);
        for &(first, count) in &self.firsts {
            // These agents change nothing as the first of a pair, so no partners are drawn.
            if rules.table.row(first).never_reacts() {
                self.results[first.index()] += count;
                continue;
            }
            take_many(count, &self.occupied, rest, &mut self.seconds, random);
            for &(second, count) in &self.seconds {
                react([first, second], count, rules, random, |after, times| {
                    after.iter().for_each(|state| self.results[state.index()] += times);
                    if let Some(journal) = &mut self.journal {
                        journal.note_bulk([first, second], after, times);
                    }
                });
            }
        }
    }
}

/// Moves `wanted` agents, drawn uniformly, from the population to `taken`.
#[inline]
fn take_many(
    mut wanted: Count,
    states: &[StateId],
    population: &mut Population,
    taken: &mut Vec<(StateId, Count)>,
    random: &mut Random,
) {
    taken.clear();
    let mut among = population.total();
    for &state in states {
        let count = hypergeometric(among, population[state], wanted, random);
        among -= population[state];
        if count > 0 {
            population.remove(state, count);
            taken.push((state, count));
            wanted -= count;
        }
        if wanted == 0 {
            break;
        }
    }
}

/// Tells `add` what becomes of `count` equal pairs.
#[inline]
fn react(
    pair: [StateId; 2],
    mut count: Count,
    rules: &Thinned<'_>,
    random: &mut Random,
    mut add: impl FnMut([StateId; 2], Count),
) {
    for (reaction, chance) in rules.in_turn(pair) {
        let chosen = binomial(count, chance, random);
        add(reaction.after(pair), chosen);
        count -= chosen;
    }
    add(pair, count);
}
