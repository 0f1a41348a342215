//! The nodes of all diagrams, each stored once.

use hashbrown::HashTable;

use super::cache::{Cache, Key, Operation};
use super::chain::Pending;
use crate::budget::{Budget, Meter, Reservation, Stop};

/// The position of a counter in the order of a diagram, from the root down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

impl Level {
    /// Below every counter.
    pub const LEAF: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node's place in the store. Children always stand before their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u32);

impl Id {
    pub const EMPTY: Self = Self(0);
    pub const FULL: Self = Self(1);

    pub fn is_leaf(self) -> bool {
        self <= Self::FULL
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// "If this level's count is below `width`, go to `low`; else take `width` off it and go to `high`."
///
/// `low` lies on a deeper level. `high` is the next interval of this level or, on a deeper level,
/// the child for all remaining counts. Neighbouring intervals never have the same child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub level: Level,
    pub width: u32,
    pub low: Id,
    pub high: Id,
}

impl Node {
    fn hash(self) -> u64 {
        mix(pair(self.low.0, self.high.0), pair(self.level.0, self.width))
    }
}

pub fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

/// A folded multiplication: one instruction, and every input bit reaches every output bit.
pub fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
    product as u64 ^ (product >> 64) as u64
}

pub fn narrow(count: u64) -> Result<u32, Stop> {
    u32::try_from(count).map_err(|_| Stop::Overflow)
}

const FIRST_CAPACITY: usize = 896;
/// A slot of the unique table and its control byte, at the table's load of 7/8.
const TABLE_BYTES_PER_NODE: usize = 6;

pub struct Store {
    nodes: Vec<Node>,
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
        let leaf = |id| Node { level: Level::LEAF, width: 0, low: id, high: id };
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
    pub fn node(&self, id: Id) -> Node {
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
            return self.intern(Node { width, ..next });
        }
        self.intern(Node { level, width, low, high })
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
                return self.intern(Node { width: node.width - amount, ..node });
            }
            (id, amount) = (node.high, amount - node.width);
        }
        Ok(id)
    }

    #[inline]
    pub fn recall(&self, operation: Operation, a: Id, b: Id) -> Option<Id> {
        self.cache.get(Key { operation, a, b })
    }

    fn intern(&mut self, node: Node) -> Result<Id, Stop> {
        let hash = node.hash();
        if let Some(&id) = self.unique.find(hash, |id| self.nodes[id.index()] == node) {
            return Ok(id);
        }
        if self.nodes.len() == self.nodes.capacity() {
            self.grow_nodes()?;
        }
        if self.unique.len() == self.unique.capacity() {
            self.index_nodes((2 * self.unique.capacity()).max(FIRST_CAPACITY))?;
        }
        let id = Id(narrow(self.nodes.len() as u64)?);
        self.nodes.push(node);
        self.unique.insert_unique(hash, id, |id| self.nodes[id.index()].hash());
        Ok(id)
    }

    #[cold]
    fn grow_nodes(&mut self) -> Result<(), Stop> {
        let more = (self.nodes.len() / 8).max(FIRST_CAPACITY);
        self.node_memory.resize((self.nodes.len() + more) * size_of::<Node>())?;
        self.nodes.try_reserve_exact(more).map_err(|_| Stop::Memory)
    }

    /// Builds the unique table afresh. The table's own growth could not be interrupted.
    #[cold]
    fn index_nodes(&mut self, capacity: usize) -> Result<(), Stop> {
        self.table_memory.resize((capacity + self.unique.capacity()) * TABLE_BYTES_PER_NODE)?;
        let hash = |id: &Id| self.nodes[id.index()].hash();
        let mut unique = HashTable::new();
        unique.try_reserve(capacity, hash).map_err(|_| Stop::Memory)?;
        for id in (2..self.nodes.len() as u32).map(Id) {
            if id.0 % (1 << 16) == 0 {
                self.meter.budget().poll()?;
            }
            unique.insert_unique(hash(&id), id, hash);
        }
        self.unique = unique;
        self.table_memory.resize(self.unique.capacity() * TABLE_BYTES_PER_NODE)
    }

    /// For each node, whether it lies under one of `roots`.
    pub fn mark(&self, roots: impl IntoIterator<Item = Id>) -> Vec<bool> {
        let mut live = vec![false; self.nodes.len()];
        for root in roots {
            live[root.index()] = true;
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if live[index] {
                live[node.low.index()] = true;
                live[node.high.index()] = true;
            }
        }
        live
    }

    /// Frees every node that is not under `roots`. The result gives each survivor's new id.
    pub fn collect(&mut self, roots: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let live = self.mark(roots.into_iter().chain([Id::EMPTY, Id::FULL]));
        let mut moved_to = vec![Id::EMPTY; self.nodes.len()];
        let mut kept = 0;
        for index in (0..self.nodes.len()).filter(|&index| live[index]) {
            moved_to[index] = Id(kept);
            let node = self.nodes[index];
            let (low, high) = (moved_to[node.low.index()], moved_to[node.high.index()]);
            self.nodes[kept as usize] = Node { low, high, ..node };
            kept += 1;
        }
        self.nodes.truncate(kept as usize);
        self.nodes.shrink_to_fit();
        // A smaller claim is always granted.
        let _ = self.node_memory.resize(self.nodes.capacity() * size_of::<Node>());
        self.unique.clear();
        let hash = |id: &Id| self.nodes[id.index()].hash();
        for id in (2..kept).map(Id) {
            self.unique.insert_unique(hash(&id), id, hash);
        }
        self.cache.clear();
        moved_to
    }
}
