//! The nodes of all diagrams, each stored once.

use hashbrown::HashTable;

use super::cache::{Cache, CacheKey, Operation};
use super::node::{Id, IntervalNode, Level, narrow};
use crate::budget::{Budget, Meter, Reservation, Stop};

const LEAVES: usize = 2;
const FIRST_CAPACITY: usize = 896;
const NODES_BETWEEN_POLLS: usize = 1 << 16;
/// A node, and what a collection needs for it.
const BYTES_PER_NODE: usize = size_of::<IntervalNode>() + size_of::<Id>() + size_of::<bool>();

/// One interval of a result whose later intervals are not known yet.
#[derive(Clone, Copy)]
pub struct Pending {
    pub key: CacheKey,
    pub width: u32,
    pub low: Id,
}

/// The nodes of all diagrams of one engine, with the cache and the meter that operations on them
/// need. A unique table keeps each node once, so equal sets have equal ids.
pub struct Store {
    nodes: Vec<IntervalNode>,
    unique: HashTable<Id>,
    node_memory: Reservation,
    table_memory: Reservation,
    pub cache: Cache,
    pub meter: Meter,
    /// The intervals that unfinished operations have passed. See [`Store::chain`].
    pub pending: Vec<Pending>,
    pub pending_memory: Reservation,
}

impl Store {
    pub fn new(budget: &Budget) -> Self {
        let leaf = |id| IntervalNode { level: Level::LEAF, width: 0, low: id, high: id };
        Self {
            nodes: vec![leaf(Id::EMPTY), leaf(Id::FULL)],
            unique: HashTable::new(),
            node_memory: budget.reservation(),
            table_memory: budget.reservation(),
            cache: Cache::new(budget.reservation()),
            meter: budget.meter(),
            pending: Vec::new(),
            pending_memory: budget.reservation(),
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn node(&self, id: Id) -> IntervalNode {
        self.nodes[id.index()]
    }

    #[inline]
    pub fn level(&self, id: Id) -> Level {
        self.node(id).level
    }

    /// The child for a count of zero on `level`, which is not below the node's own.
    #[inline]
    pub fn first_child(&self, id: Id, level: Level) -> Id {
        let node = self.node(id);
        if node.level == level { node.low } else { id }
    }

    /// The one node with this meaning.
    #[inline]
    pub fn make(&mut self, level: Level, width: u32, low: Id, high: Id) -> Result<Id, Stop> {
        if low == high || width == 0 {
            return Ok(high);
        }
        let next = self.node(high);
        if next.level == level && next.low == low {
            let width = width.checked_add(next.width).ok_or(Stop::Overflow)?;
            return self.intern(IntervalNode { width, ..next });
        }
        self.intern(IntervalNode { level, width, low, high })
    }

    /// What is left of a node once `amount` is taken off the count on `level`.
    #[inline]
    pub fn skip(&mut self, mut id: Id, level: Level, mut amount: u32) -> Result<Id, Stop> {
        while amount > 0 {
            let node = self.node(id);
            if node.level != level {
                break;
            }
            if amount < node.width {
                return self.intern(IntervalNode { width: node.width - amount, ..node });
            }
            (id, amount) = (node.high, amount - node.width);
        }
        Ok(id)
    }

    #[inline]
    pub fn recall(&self, operation: Operation, a: Id, b: Id) -> Option<Id> {
        self.cache.get(CacheKey { operation, a, b })
    }

    fn intern(&mut self, node: IntervalNode) -> Result<Id, Stop> {
        if self.unique.len() + LEAVES < self.nodes.len()
            || self.unique.capacity() < self.nodes.len()
        {
            self.index_nodes()?;
        }
        let hash = node.hash();
        if let Some(&id) = self.unique.find(hash, |id| self.nodes[id.index()] == node) {
            return Ok(id);
        }
        if self.nodes.len() == self.nodes.capacity() {
            self.grow_nodes()?;
        }
        let id = Id(narrow(self.nodes.len() as u64)?);
        self.nodes.push(node);
        self.unique.insert_unique(hash, id, |id| self.nodes[id.index()].hash());
        Ok(id)
    }

    #[cold]
    fn grow_nodes(&mut self) -> Result<(), Stop> {
        let more = (self.nodes.len() / 8).max(FIRST_CAPACITY);
        let bytes = (self.nodes.len() + more) * BYTES_PER_NODE;
        self.cache.give_way_to(&mut self.node_memory, bytes, self.nodes.len())?;
        self.nodes.try_reserve_exact(more).map_err(|_| Stop::Memory)
    }

    /// Makes sure that the unique table has every node, and room for one more. The table's own
    /// growth could not be interrupted; this can, and the next call takes it up again.
    #[cold]
    fn index_nodes(&mut self) -> Result<(), Stop> {
        let hash = |id: &Id| self.nodes[id.index()].hash();
        if self.unique.capacity() < self.nodes.len() {
            let capacity = (self.nodes.len() * 3 / 2).max(FIRST_CAPACITY);
            // The table keeps an eighth of its slots free, and has a control byte for each.
            let slots = (capacity * 8 / 7).next_power_of_two();
            let bytes = slots * (size_of::<Id>() + 1);
            self.cache.give_way_to(&mut self.table_memory, bytes, self.nodes.len())?;
            self.unique = HashTable::new();
            self.unique.try_reserve(capacity, hash).map_err(|_| Stop::Memory)?;
        }
        for id in ((self.unique.len() + LEAVES) as u32..self.nodes.len() as u32).map(Id) {
            if id.index().is_multiple_of(NODES_BETWEEN_POLLS) {
                self.meter.budget().deadline.poll()?;
            }
            self.unique.insert_unique(hash(&id), id, hash);
        }
        Ok(())
    }

    /// For each node up to the last root, whether it lies under one of `roots`.
    fn mark(
        &self,
        roots: &[Id],
        mut poll: impl FnMut() -> Result<(), Stop>,
    ) -> Result<Vec<bool>, Stop> {
        let mut live =
            vec![false; roots.iter().fold(LEAVES, |end, root| end.max(root.index() + 1))];
        live[..LEAVES].fill(true);
        roots.iter().for_each(|root| live[root.index()] = true);
        for index in (LEAVES..live.len()).rev() {
            if index.is_multiple_of(NODES_BETWEEN_POLLS) {
                poll()?;
            }
            if live[index] {
                live[self.nodes[index].low.index()] = true;
                live[self.nodes[index].high.index()] = true;
            }
        }
        Ok(live)
    }

    /// The inner nodes of one diagram.
    pub fn size(&self, root: Id) -> usize {
        let live = self.mark(&[root], || Ok(())).unwrap_or_default();
        live.into_iter().skip(LEAVES).filter(|&live| live).count()
    }

    /// Frees every node that is not under `roots`, and updates those. A stop changes nothing.
    pub fn collect(&mut self, roots: &mut [Id]) -> Result<(), Stop> {
        let live = self.mark(roots, || self.meter.budget().deadline.poll())?;
        let mut moved_to = vec![Id::EMPTY; live.len()];
        let mut kept = 0;
        for index in (0..live.len()).filter(|&index| live[index]) {
            moved_to[index] = Id(kept);
            let node = self.nodes[index];
            let (low, high) = (moved_to[node.low.index()], moved_to[node.high.index()]);
            self.nodes[kept as usize] = IntervalNode { low, high, ..node };
            kept += 1;
        }
        roots.iter_mut().for_each(|root| *root = moved_to[root.index()]);
        self.nodes.truncate(kept as usize);
        self.nodes.shrink_to_fit();
        self.unique = HashTable::new();
        self.cache.clear();
        self.table_memory.resize(0)?;
        self.node_memory.resize(self.nodes.capacity() * BYTES_PER_NODE)
    }
}
