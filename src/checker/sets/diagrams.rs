//! Sets of vectors of counts, as decision diagrams. A vector has one count on each level.
//!
//! These are the plainest diagrams that do the job, and share nothing with those of the engines.

use std::collections::HashMap;
use std::rc::Rc;

use crate::checker::fault::{Fault, Watch};
use crate::checker::meaning::Operation;
use crate::checker::numbers::subtract;

/// The name of a set: [`EMPTY`], [`FULL`], or the position of a node.
pub type Set = usize;

pub const EMPTY: Set = 0;
pub const FULL: Set = 1;

/// The level of the two sets that look at no count.
const BELOW_ALL: usize = usize::MAX;

/// What an entry of a hash table takes while the table grows, counted in terms.
pub const ENTRY: usize = 8;

/// Pairs of a count and a set, ascending from count 0. Each set decides the vectors that have this
/// count or more, and less than the next one. It looks only at deeper levels.
pub type Branches = Rc<[(i64, Set)]>;

/// All nodes that have been made. A node has two or more branches, and neighbouring branches have
/// different sets. So no node is empty, and a set is empty only if it is [`EMPTY`].
pub struct Diagrams<'a, 'w> {
    nodes: Vec<(usize, Branches)>,
    positions: HashMap<(usize, Branches), Set>,
    combined: HashMap<(Operation, Set, Set), Set>,
    pub watch: &'a mut Watch<'w>,
}

impl<'a, 'w> Diagrams<'a, 'w> {
    pub fn new(watch: &'a mut Watch<'w>) -> Self {
        let nodes = [EMPTY, FULL].map(|leaf| (BELOW_ALL, Branches::from([(0, leaf)]))).to_vec();
        Self { nodes, positions: HashMap::new(), combined: HashMap::new(), watch }
    }

    /// The first level that a set looks at.
    pub fn level(&self, set: Set) -> usize {
        self.nodes[set].0
    }

    /// How a set depends on a level that is not below its first. If it skips that level, then one
    /// branch leads to the set itself.
    pub fn branches(&self, set: Set, level: usize) -> Branches {
        if self.level(set) == level { Rc::clone(&self.nodes[set].1) } else { Rc::new([(0, set)]) }
    }

    /// The set with these branches. Of two branches from one count on, the later one counts.
    pub fn node(&mut self, level: usize, branches: Vec<(i64, Set)>) -> Result<Set, Fault> {
        self.watch.visit(ENTRY + branches.len())?;
        let mut distinct: Vec<(i64, Set)> = Vec::new();
        for (least, set) in branches {
            distinct.pop_if(|last| last.0 == least);
            if distinct.last().is_none_or(|last| last.1 != set) {
                distinct.push((least, set));
            }
        }
        if let [(_, only)] = distinct[..] {
            return Ok(only);
        }
        let node = (level, Branches::from(distinct));
        if let Some(&known) = self.positions.get(&node) {
            return Ok(known);
        }
        self.watch.hold(2 * ENTRY + node.1.len())?;
        self.positions.insert(node.clone(), self.nodes.len());
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// The members of `below` whose count on a level above it is `least` or more, and less than
    /// `end` if there is one.
    pub fn interval(
        &mut self,
        level: usize,
        least: i64,
        end: Option<i64>,
        below: Set,
    ) -> Result<Set, Fault> {
        let after = end.map(|end| (end, EMPTY));
        self.node(level, [(0, EMPTY), (least, below)].into_iter().chain(after).collect())
    }

    /// Cuts the first level wherever either set does, and combines what decides each piece.
    pub fn combine(&mut self, operation: Operation, first: Set, second: Set) -> Result<Set, Fault> {
        match (operation, first, second) {
            (_, EMPTY | FULL, EMPTY | FULL) => {
                return Ok(if operation.apply(first == FULL, second == FULL) {
                    FULL
                } else {
                    EMPTY
                });
            }
            (Operation::Union, FULL, _) | (Operation::Union, _, FULL) => return Ok(FULL),
            (Operation::Union, EMPTY, _) | (Operation::Intersection, FULL, _) => return Ok(second),
            (Operation::Union | Operation::Difference, _, EMPTY)
            | (Operation::Intersection, _, FULL) => return Ok(first),
            (_, EMPTY, _)
            | (Operation::Intersection, _, EMPTY)
            | (Operation::Difference, _, FULL) => return Ok(EMPTY),
            (Operation::Difference, ..) if first == second => return Ok(EMPTY),
            _ if first == second => return Ok(first),
            _ => {}
        }
        if let Some(&known) = self.combined.get(&(operation, first, second)) {
            return Ok(known);
        }
        let level = self.level(first).min(self.level(second));
        let (one, other) = (self.branches(first, level), self.branches(second, level));
        let mut cuts: Vec<i64> = one.iter().chain(other.iter()).map(|branch| branch.0).collect();
        cuts.sort();
        cuts.dedup();
        let mut branches = Vec::new();
        for least in cuts {
            let set = self.combine(operation, branch_at(&one, least), branch_at(&other, least))?;
            branches.push((least, set));
        }
        let set = self.node(level, branches)?;
        self.watch.hold(ENTRY)?;
        self.combined.insert((operation, first, second), set);
        Ok(set)
    }

    /// The vectors that are in `set` once `gains` are added to them. It says nothing of those in
    /// which a count would become negative. `gains` are pairs of a level and a number, ascending.
    pub fn before_adding(&mut self, gains: &[(usize, i64)], set: Set) -> Result<Set, Fault> {
        self.shift(gains, set, &mut HashMap::new())
    }

    fn shift(
        &mut self,
        gains: &[(usize, i64)],
        set: Set,
        done: &mut HashMap<Set, Set>,
    ) -> Result<Set, Fault> {
        let level = self.level(set);
        let gains = &gains[gains.partition_point(|gain| gain.0 < level)..];
        let Some(&(next_level, next_gain)) = gains.first() else { return Ok(set) };
        if let Some(&known) = done.get(&set) {
            return Ok(known);
        }
        let gain = if next_level == level { next_gain } else { 0 };
        let mut branches = Vec::new();
        for &(least, below) in self.branches(set, level).iter() {
            let least = if least == 0 { 0 } else { subtract(least, gain)?.max(0) };
            branches.push((least, self.shift(gains, below, done)?));
        }
        let shifted = self.node(level, branches)?;
        done.insert(set, shifted);
        Ok(shifted)
    }
}

/// The set of the branch that a count belongs to.
fn branch_at(branches: &Branches, count: i64) -> Set {
    branches[branches.partition_point(|branch| branch.0 <= count) - 1].1
}
