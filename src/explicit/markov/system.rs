//! The linear equations of one component, solved by eliminating one unknown after the other.
//!
//! Nothing is ever subtracted: the chance to stay put is left out, and the rest is scaled up. So
//! the result keeps its precision even where a way out has a tiny chance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use crate::budget::{Budget, Meter, Reservation, Stop, cost};

/// An equation, its list of users, its places in the queue and its value.
const BYTES_PER_UNKNOWN: usize = 256;
/// A term and its entry in a list of users, with room for those lists to grow.
const BYTES_PER_TERM: usize = 28;

/// So many outcomes take no allocation: those of a protocol with two outputs.
const FEW_OUTCOMES: usize = 3;

/// What is to be expected from a configuration.
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    /// The probability of each outcome that the chain has. Those missing at the end are 0.
    pub odds: SmallVec<[f64; FEW_OUTCOMES]>,
    pub interactions: f64,
}

impl Expectation {
    /// That of a configuration where the outcome at this position has come about.
    pub fn settled(outcome: usize) -> Self {
        let mut odds = smallvec![0.0; outcome];
        odds.push(1.0);
        Self { odds, interactions: 0.0 }
    }

    /// The most that one takes on the heap, with so many outcomes.
    pub fn heap_bytes(outcomes: usize) -> usize {
        if outcomes <= FEW_OUTCOMES { 0 } else { outcomes.next_power_of_two() * size_of::<f64>() }
    }

    /// What adding this one costs on top of the usual, in units of work.
    pub fn extra_work(&self) -> u64 {
        cost::copying(self.odds.len().saturating_sub(FEW_OUTCOMES))
    }

    pub fn add(&mut self, chance: f64, other: &Self) {
        if self.odds.len() < other.odds.len() {
            self.odds.resize(other.odds.len(), 0.0);
        }
        self.odds.iter_mut().zip(&other.odds).for_each(|(own, other)| *own += chance * other);
        self.interactions += chance * other.interactions;
    }
}

/// An unknown, and the chance to go there.
type Summand = (u32, f64);

/// The chance to go anywhere else, times this unknown, is `known` plus the terms.
#[derive(Debug, Default)]
pub struct Equation {
    known: Expectation,
    /// In the order of the unknowns, without this one.
    terms: Vec<Summand>,
}

impl Equation {
    pub fn new(known: Expectation, mut terms: Vec<Summand>) -> Self {
        terms.sort_by_key(|&(unknown, _)| unknown);
        let sum = |same: &[Summand]| (same[0].0, same.iter().map(|(_, chance)| chance).sum());
        Self { known, terms: terms.chunk_by(|a, b| a.0 == b.0).map(sum).collect() }
    }

    /// Makes the chance to go anywhere else 1.
    fn normalise(&mut self) {
        let chances = self.terms.iter().map(|(_, chance)| chance);
        let scale = 1.0 / chances.chain(&self.known.odds).sum::<f64>();
        self.terms.iter_mut().for_each(|(_, chance)| *chance *= scale);
        let unscaled = std::mem::take(&mut self.known);
        self.known.add(scale, &unscaled);
    }
}

/// The equations of one component, each with one unknown of its own.
pub struct System {
    equations: Vec<Equation>,
    /// The equations that each unknown has been put into, and how many of those are left.
    users: Vec<Vec<u32>>,
    live_users: Vec<usize>,
    eliminated: Vec<bool>,
    merged: Vec<Summand>,
    bytes: usize,
    memory: Reservation,
}

impl System {
    pub fn new(unknowns: usize, budget: &Budget) -> Result<Self, Stop> {
        let (mut memory, bytes) = (budget.reservation(), unknowns * BYTES_PER_UNKNOWN);
        memory.resize(bytes)?;
        Ok(Self {
            equations: Vec::with_capacity(unknowns),
            users: vec![Vec::new(); unknowns],
            live_users: vec![0; unknowns],
            eliminated: vec![false; unknowns],
            merged: Vec::new(),
            bytes,
            memory,
        })
    }

    /// Adds the equation of the next unknown.
    pub fn add(&mut self, equation: Equation) -> Result<(), Stop> {
        let user = self.equations.len() as u32;
        equation.terms.iter().for_each(|&(unknown, _)| self.note_use(unknown, user));
        self.equations.push(equation);
        self.memory.resize(self.bytes)
    }

    /// The unknown whose elimination takes the least work goes first, which keeps equations short.
    pub fn solve(mut self, meter: &mut Meter) -> Result<Vec<Expectation>, Stop> {
        let unknowns = 0..self.equations.len() as u32;
        let mut queue: BinaryHeap<_> = unknowns.map(|unknown| self.priority(unknown)).collect();
        let mut order = Vec::with_capacity(self.equations.len());
        while let Some(entry @ Reverse((_, unknown))) = queue.pop() {
            meter.spend(4)?;
            // An entry that is out of date goes back, so the queue never grows.
            if self.priority(unknown) < entry {
                queue.push(self.priority(unknown));
            } else {
                self.eliminate(unknown, meter)?;
                order.push(unknown as usize);
            }
        }
        let mut values = vec![Expectation::default(); order.len()];
        for &unknown in order.iter().rev() {
            let Equation { known, terms } = &mut self.equations[unknown];
            terms.iter().for_each(|&(other, chance)| known.add(chance, &values[other as usize]));
            meter.spend(
                1 + cost::computing(terms.len()) + terms.len() as u64 * known.extra_work(),
            )?;
            values[unknown] = std::mem::take(known);
        }
        Ok(values)
    }

    fn priority(&self, unknown: u32) -> Reverse<(usize, u32)> {
        let terms = self.equations[unknown as usize].terms.len();
        Reverse((self.live_users[unknown as usize] * terms, unknown))
    }

    fn note_use(&mut self, unknown: u32, user: u32) {
        self.users[unknown as usize].push(user);
        self.live_users[unknown as usize] += 1;
        self.bytes += BYTES_PER_TERM;
    }

    fn eliminate(&mut self, unknown: u32, meter: &mut Meter) -> Result<(), Stop> {
        let mut pivot = std::mem::take(&mut self.equations[unknown as usize]);
        pivot.normalise();
        self.eliminated[unknown as usize] = true;
        pivot.terms.iter().for_each(|&(other, _)| self.live_users[other as usize] -= 1);
        for user in std::mem::take(&mut self.users[unknown as usize]) {
            if !self.eliminated[user as usize] {
                self.substitute(unknown, &pivot, user);
                meter.spend(1 + cost::computing(self.merged.len()) + pivot.known.extra_work())?;
                self.memory.resize(self.bytes)?;
            }
        }
        self.equations[unknown as usize] = pivot;
        Ok(())
    }

    /// Replaces `unknown` in the equation of `user`.
    fn substitute(&mut self, unknown: u32, pivot: &Equation, user: u32) {
        let Equation { mut known, mut terms } = std::mem::take(&mut self.equations[user as usize]);
        let position = terms.partition_point(|&(other, _)| other < unknown);
        let (_, chance) = terms.remove(position);
        known.add(chance, &pivot.known);

        self.merged.clear();
        let mut old = terms.iter().copied().peekable();
        for &(other, onward) in pivot.terms.iter().filter(|&&(other, _)| other != user) {
            while let Some(term) = old.next_if(|&(earlier, _)| earlier < other) {
                self.merged.push(term);
            }
            let direct = old.next_if(|&(same, _)| same == other);
            if direct.is_none() {
                self.note_use(other, user);
            }
            self.merged.push((other, chance * onward + direct.map_or(0.0, |(_, direct)| direct)));
        }
        self.merged.extend(old);
        terms.clone_from(&self.merged);
        self.equations[user as usize] = Equation { known, terms };
    }
}
