//! Diagrams as plain tables, for handing sets to code that has its own.

use rustc_hash::FxHashMap;

use super::node::{Id, narrow};
use super::{Diagram, Diagrams};
use crate::budget::{Reservation, Stop};
use crate::sets::{Counter, Engine};

/// Some sets, written out. Set 0 is empty, set 1 is full, and the others are the rows from 2 on.
/// Equal sets give equal tables, however they were computed.
pub struct Table {
    /// A counter, and pairs of a count and the earlier set that applies from that count on.
    pub rows: Vec<(Counter, Vec<(u64, usize)>)>,
    numbers: FxHashMap<Id, usize>,
    branches: usize,
    memory: Reservation,
}

impl Table {
    /// A branch, and at most half a row with its entry in `numbers`.
    const BYTES_PER_BRANCH: usize = 64;
}

impl Diagrams {
    /// The counters, from the root down.
    pub fn order(&self) -> &[Counter] {
        &self.counter_on
    }

    /// The set that follows `branches` on one counter: each applies from its count on, up to the
    /// next. The counts ascend from 0, and the sets depend only on counters below this one.
    pub fn branching(
        &mut self,
        counter: Counter,
        branches: &[(u64, Diagram)],
    ) -> Result<Diagram, Stop> {
        self.compute(|this| {
            let mut rest = branches.last().map_or(Id::EMPTY, |(_, set)| set.id());
            for pair in branches.windows(2).rev() {
                this.store.meter.tick()?;
                let width = narrow(pair[1].0 - pair[0].0)?;
                rest = this.store.make(this.level(counter), width, pair[0].1.id(), rest)?;
            }
            Ok(rest)
        })
    }

    /// A table of some sets, and the number that each has in it.
    pub fn table(&mut self, sets: &[Diagram]) -> Result<(Table, Vec<usize>), Stop> {
        let numbers = [(Id::EMPTY, 0), (Id::FULL, 1)].into_iter().collect();
        let memory = self.budget().reservation();
        let mut table = Table { rows: Vec::new(), numbers, branches: 0, memory };
        let numbers = sets.iter().map(|set| self.write(set.id(), &mut table));
        let numbers = numbers.collect::<Result<_, _>>()?;
        Ok((table, numbers))
    }

    fn write(&mut self, id: Id, table: &mut Table) -> Result<usize, Stop> {
        if let Some(&number) = table.numbers.get(&id) {
            return Ok(number);
        }
        let level = self.store.level(id);
        let (mut branches, mut least, mut rest) = (Vec::new(), 0, id);
        while self.store.level(rest) == level {
            self.store.meter.tick()?;
            let node = self.store.node(rest);
            branches.push((least, self.write(node.low, table)?));
            (least, rest) = (least + u64::from(node.width), node.high);
        }
        branches.push((least, self.write(rest, table)?));
        table.branches += branches.len();
        table.memory.resize(table.branches * Table::BYTES_PER_BRANCH)?;
        table.rows.push((self.counter_on[level.index()], branches));
        let number = table.numbers.len();
        table.numbers.insert(id, number);
        Ok(number)
    }
}
