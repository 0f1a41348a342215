//! The time that runs spend in each configuration of one component, found by eliminating one
//! configuration after the other.
//!
//! Nothing is ever subtracted: a step that stays put is left out, and the time until another one
//! follows from their rates. So the result keeps its precision even where a way out is very rare.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::budget::{Budget, Meter, Reservation, Stop, cost};

/// An equation, its list of users, its places in the queue and its value.
const BYTES_PER_UNKNOWN: usize = 192;
/// A term and its entry in a list of users, with room for those lists to grow.
const BYTES_PER_TERM: usize = 28;

/// An unknown, and the rate of going there or of coming from there.
type Summand = (u32, f64);

/// The ways into and out of one configuration.
#[derive(Debug, Default)]
pub struct Equation {
    /// The probability of entering the component here.
    inflow: f64,
    /// The rate of leaving the component from here.
    exit: f64,
    /// The rates to other unknowns, in their order.
    terms: Vec<Summand>,
}

impl Equation {
    pub fn new(inflow: f64, exit: f64, mut terms: Vec<Summand>) -> Self {
        terms.sort_by_key(|&(unknown, _)| unknown);
        let sum = |same: &[Summand]| (same[0].0, same.iter().map(|(_, rate)| rate).sum());
        Self { inflow, exit, terms: terms.chunk_by(|a, b| a.0 == b.0).map(sum).collect() }
    }
}

/// An unknown as it stood when it was eliminated.
struct Eliminated {
    unknown: u32,
    inflow: f64,
    /// The rates to it from the unknowns that were left.
    sources: Vec<Summand>,
    /// The rate of going anywhere else.
    rate: f64,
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

    /// Adds the equation of the next unknown. The caller keeps `kept_bytes` until it is solved.
    pub fn add(&mut self, equation: Equation, kept_bytes: usize) -> Result<(), Stop> {
        let user = self.equations.len() as u32;
        equation.terms.iter().for_each(|&(unknown, _)| self.note_use(unknown, user));
        self.equations.push(equation);
        self.bytes += kept_bytes;
        self.memory.resize(self.bytes)
    }

    /// The mean time in each configuration. The unknown whose elimination takes the least work goes
    /// first, which keeps equations short.
    pub fn solve(mut self, meter: &mut Meter) -> Result<Vec<f64>, Stop> {
        let unknowns = 0..self.equations.len() as u32;
        let mut queue: BinaryHeap<_> = unknowns.map(|unknown| self.priority(unknown)).collect();
        let mut order = Vec::with_capacity(self.equations.len());
        while let Some(entry @ Reverse((_, unknown))) = queue.pop() {
            meter.spend(4)?;
            // An entry that is out of date goes back, so the queue never grows.
            if self.priority(unknown) < entry {
                queue.push(self.priority(unknown));
            } else {
                order.push(self.eliminate(unknown, meter)?);
            }
        }
        let mut times = vec![0.0; order.len()];
        for Eliminated { unknown, inflow, sources, rate } in order.into_iter().rev() {
            meter.spend(1 + cost::computing(sources.len()))?;
            let arrivals = sources.iter().map(|&(source, rate)| times[source as usize] * rate);
            times[unknown as usize] = (inflow + arrivals.sum::<f64>()) / rate;
        }
        Ok(times)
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

    /// Sends whatever comes to `unknown` straight on to where it would go next.
    fn eliminate(&mut self, unknown: u32, meter: &mut Meter) -> Result<Eliminated, Stop> {
        let mut pivot = std::mem::take(&mut self.equations[unknown as usize]);
        let rate = pivot.exit + pivot.terms.iter().map(|(_, rate)| rate).sum::<f64>();
        pivot.exit /= rate;
        for (other, onward) in &mut pivot.terms {
            *onward /= rate;
            self.equations[*other as usize].inflow += pivot.inflow * *onward;
            self.live_users[*other as usize] -= 1;
        }
        self.eliminated[unknown as usize] = true;
        let mut sources = Vec::with_capacity(self.live_users[unknown as usize]);
        for user in std::mem::take(&mut self.users[unknown as usize]) {
            if !self.eliminated[user as usize] {
                sources.push((user, self.substitute(unknown, &pivot, user)));
                meter.spend(1 + cost::computing(self.merged.len()))?;
                self.memory.resize(self.bytes)?;
            }
        }
        Ok(Eliminated { unknown, inflow: pivot.inflow, sources, rate })
    }

    /// Replaces `unknown` in the equation of `user`, and returns the rate that it had there. The
    /// pivot has probabilities in place of rates.
    fn substitute(&mut self, unknown: u32, pivot: &Equation, user: u32) -> f64 {
        let Equation { inflow, exit, mut terms } =
            std::mem::take(&mut self.equations[user as usize]);
        let position = terms.partition_point(|&(other, _)| other < unknown);
        let (_, rate) = terms.remove(position);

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
            self.merged.push((other, rate * onward + direct.map_or(0.0, |(_, direct)| direct)));
        }
        self.merged.extend(old);
        terms.clone_from(&self.merged);
        self.equations[user as usize] = Equation { inflow, exit: exit + rate * pivot.exit, terms };
        rate
    }
}
