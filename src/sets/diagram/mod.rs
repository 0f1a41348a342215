//! Interval decision diagrams whose intervals share their tails.
//!
//! A diagram has one level for each counter, and splits that counter's values into intervals. Each
//! interval is a node of its own that holds only its *width*, so "x + rest ≥ k" is the tail of
//! "x + rest ≥ k + 1" and costs nothing more. Sums of n counters up to n then take n² nodes, where
//! lists of absolute bounds take n³ edges. Nodes are reduced and stored once: equal sets are one
//! id.

mod boolean;
mod build;
mod cache;
mod chain;
mod counter;
mod firing;
mod inclusion;
mod members;
mod minimal;
mod node;
mod pour;
mod saturation;
mod store;
mod sweep;
mod table;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::rc::{Rc, Weak};

use super::{Counter, Engine, MinimalMembers, Minterm, Move, Point, Size};
use crate::budget::{Budget, Deadline, MEGABYTE, Stop};
use firing::{Firing, Firings};
use members::LeastSums;
use minimal::Census;
use node::{Id, Level, narrow};
use saturation::saturate;
use store::Store;
use sweep::Turn;

/// A smaller store is not worth a collection. Unit tests collect from the first nodes on, so that
/// every property test also tests that sets survive the moving of their nodes.
const FEWEST_NODES_TO_COLLECT: usize = if cfg!(test) { 8 } else { 1 << 18 };

/// The stack that a thread needs whatever the protocol, and the frames that each level adds.
const BASE_STACK: usize = 8 * MEGABYTE;
const STACK_PER_COUNTER: usize = 4096;

/// The stack that a thread needs for diagrams over so many counters.
pub fn stack_size(counters: usize) -> usize {
    BASE_STACK + STACK_PER_COUNTER * counters
}

/// A set. Its nodes live as long as it does.
#[derive(Clone, Debug)]
pub struct Diagram(Rc<Cell<Id>>);

impl Diagram {
    /// Valid until the next collection, which happens only between operations.
    fn id(&self) -> Id {
        self.0.get()
    }
}

/// How a closure is computed. Each can be exponentially faster than the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closing {
    /// From the deepest level up. Best where agents observe states near their own.
    Saturation,
    /// All moves in turn on the whole set. Best where anyone can observe anyone, as in gossip.
    Sweeps,
}

/// The engine that computes on diagrams. It owns all their nodes, and frees those that no
/// [`Diagram`] needs any more.
pub struct Diagrams {
    pub closing: Closing,
    store: Store,
    firings: Firings,
    least_sums: LeastSums,
    counter_on: Vec<Counter>,
    level_of: Vec<Level>,
    roots: Vec<Weak<Cell<Id>>>,
    nodes_after_collection: usize,
}

impl Diagrams {
    /// `order` lists every counter once, from the root down.
    pub fn new(order: Vec<Counter>, budget: Budget) -> Self {
        let mut level_of = vec![Level::LEAF; order.len()];
        for (level, counter) in (0..).map(Level).zip(&order) {
            level_of[counter.0] = level;
        }
        Self {
            closing: Closing::Saturation,
            store: Store::new(&budget),
            firings: Firings::default(),
            least_sums: LeastSums::new(budget.reservation()),
            counter_on: order,
            level_of,
            roots: Vec::new(),
            nodes_after_collection: 0,
        }
    }

    fn level(&self, counter: Counter) -> Level {
        self.level_of[counter.0]
    }

    fn by_level<T: Copy>(&self, items: &[(Counter, T)]) -> Vec<(Level, T)> {
        let mut items: Vec<_> = items.iter().map(|&(at, item)| (self.level(at), item)).collect();
        items.sort_by_key(|&(level, _)| level);
        items
    }

    fn group(&mut self, moves: &[Move]) -> Vec<Firing> {
        let level = |counter| self.level(counter);
        let levels = moves
            .iter()
            .map(|by| (level(by.source), level(by.destination), by.observed.map(level)));
        let levels = levels.collect();
        self.firings.group(levels)
    }

    /// Takes the turns round and round, until each has found nothing to add to the same set. A turn
    /// that has just added something would add no more, so it counts as the first of those.
    fn sweep(&mut self, set: &Diagram, moves: Vec<Firing>) -> Result<Diagram, Stop> {
        let mut turns = Turn::all(&mut self.firings, moves);
        let (mut set, mut idle_in_a_row) = (set.clone(), 0);
        for position in (0..turns.len()).cycle() {
            if idle_in_a_row == turns.len() {
                break;
            }
            let turn = &mut turns[position];
            let grown = self.compute(|this| turn.take(&mut this.store, &this.firings, set.id()))?;
            idle_in_a_row = if grown.id() == set.id() { idle_in_a_row + 1 } else { 1 };
            set = grown;
        }
        Ok(set)
    }

    /// Runs an operation, with a collection first if the store has doubled since the last one.
    /// If memory runs out and there were dead nodes, it is tried again without them.
    fn attempt<T>(
        &mut self,
        mut operation: impl FnMut(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if self.store.len() > FEWEST_NODES_TO_COLLECT.max(2 * self.nodes_after_collection) {
            self.collect()?;
        }
        let nodes_before = self.store.len();
        self.store.pending.clear();
        let result = operation(self);
        if !matches!(result, Err(Stop::Memory)) {
            return result;
        }
        self.collect()?;
        self.store.pending.clear();
        let has_freed_an_eighth = self.store.len() < nodes_before - nodes_before / 8;
        if has_freed_an_eighth { operation(self) } else { result }
    }

    fn compute(
        &mut self,
        operation: impl FnMut(&mut Self) -> Result<Id, Stop>,
    ) -> Result<Diagram, Stop> {
        let root = Rc::new(Cell::new(self.attempt(operation)?));
        if self.roots.len() == self.roots.capacity() {
            self.roots.retain(|root| root.strong_count() > 0);
            self.roots.reserve(self.roots.len());
        }
        self.roots.push(Rc::downgrade(&root));
        Ok(Diagram(root))
    }

    fn collect(&mut self) -> Result<(), Stop> {
        let roots: Vec<_> = self.roots.iter().filter_map(Weak::upgrade).collect();
        let mut ids: Vec<Id> = roots.iter().map(|root| root.get()).collect();
        self.least_sums.clear();
        let collected = self.store.collect(&mut ids);
        roots.iter().zip(ids).for_each(|(root, id)| root.set(id));
        self.nodes_after_collection = self.store.len();
        collected
    }
}

impl Engine for Diagrams {
    type Set = Diagram;

    fn counters(&self) -> usize {
        self.level_of.len()
    }

    fn budget(&self) -> &Budget {
        self.store.meter.budget()
    }

    fn set_deadline(&mut self, deadline: Deadline) {
        self.store.meter.set_deadline(deadline);
    }

    fn empty(&self) -> Diagram {
        Diagram(Rc::new(Cell::new(Id::EMPTY)))
    }

    fn full(&self) -> Diagram {
        Diagram(Rc::new(Cell::new(Id::FULL)))
    }

    fn minterm(&mut self, minterm: &Minterm) -> Result<Diagram, Stop> {
        let bounds = self.by_level(minterm.bounds());
        self.compute(|this| this.store.minterm(&bounds))
    }

    fn at_least(&mut self, weights: &[(Counter, u64)], bound: u64) -> Result<Diagram, Stop> {
        let weights = self.by_level(weights);
        self.compute(|this| this.store.at_least(&weights, bound))
    }

    fn union(&mut self, a: &Diagram, b: &Diagram) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.union(a.id(), b.id()))
    }

    fn intersection(&mut self, a: &Diagram, b: &Diagram) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.intersection(a.id(), b.id()))
    }

    fn difference(&mut self, a: &Diagram, b: &Diagram) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.difference(a.id(), b.id()))
    }

    fn is_empty(&self, set: &Diagram) -> bool {
        set.id() == Id::EMPTY
    }

    fn is_subset(&mut self, a: &Diagram, b: &Diagram) -> Result<bool, Stop> {
        self.attempt(|this| this.store.is_subset(a.id(), b.id()))
    }

    fn contains(&self, set: &Diagram, point: &Point) -> bool {
        self.store.contains(set.id(), |level| point[self.counter_on[level.index()].0])
    }

    fn add(&mut self, set: &Diagram, counter: Counter, amount: u64) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.add(set.id(), this.level(counter), narrow(amount)?))
    }

    fn remove(&mut self, set: &Diagram, counter: Counter, amount: u64) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.remove(set.id(), this.level(counter), narrow(amount)?))
    }

    fn forget(&mut self, set: &Diagram, counter: Counter) -> Result<Diagram, Stop> {
        self.compute(|this| this.store.forget(set.id(), this.level(counter)))
    }

    fn fire(&mut self, set: &Diagram, by: Move) -> Result<Diagram, Stop> {
        let firing = self.group(&[by]).remove(0);
        self.compute(|this| this.firings.fire(&mut this.store, set.id(), &firing))
    }

    /// Only the result is cut to `within`. Cutting on the way would pair every node with many
    /// nodes of `within`, which costs more than it saves.
    fn close(&mut self, set: &Diagram, moves: &[Move], within: &Diagram) -> Result<Diagram, Stop> {
        let mut moves = self.group(moves);
        let closure = match self.closing {
            Closing::Saturation => {
                self.compute(|this| saturate(&mut this.store, &this.firings, &mut moves, set.id()))
            }
            Closing::Sweeps => self.sweep(set, moves),
        };
        self.intersection(&closure?, within)
    }

    fn smallest(&mut self, set: &Diagram) -> Result<Option<Point>, Stop> {
        if self.is_empty(set) {
            return Ok(None);
        }
        let counts = self.attempt(|this| this.least_sums.smallest(&mut this.store, set.id()))?;
        let mut point = vec![0; self.counters()];
        for (level, count) in counts {
            point[self.counter_on[level.index()].0] += count;
        }
        Ok(Some(point))
    }

    fn minterm_around(&mut self, set: &Diagram, member: &Point) -> Result<Minterm, Stop> {
        let bounds = self.attempt(|Self { store, counter_on, .. }| {
            store.minterm_around(set.id(), |level| member[counter_on[level.index()].0])
        })?;
        Ok(bounds.into_iter().map(|(level, at)| (self.counter_on[level.index()], at)).collect())
    }

    fn minimal_members(&mut self, set: &Diagram) -> Result<MinimalMembers, Stop> {
        self.attempt(|this| {
            Census::new(this.budget().reservation()).count(&mut this.store, set.id(), Id::EMPTY)
        })
    }

    fn size(&self, set: &Diagram) -> Size {
        Size::Nodes(self.store.size(set.id()))
    }
}
