//! Everything that one configuration reaches, listed one by one.
//!
//! It shares no code with the search of `explicit`, whose findings it checks, and is plain rather
//! than fast.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Meter, Reservation, Stop, cost};
use crate::protocol::{Configuration, Count, Multiset, Protocol, Rule, StateId};

/// What a configuration takes in the three collections, apart from its counts and its edges.
const BYTES_PER_CONFIGURATION: usize = 160;
/// A listing below this size claims no memory, so that a search which has filled the pool can
/// still have a small ending checked.
const UNCLAIMED_BYTES: usize = 64 * 1024;

/// The configurations that the first one reaches, found breadth first as far as they are needed.
pub struct Listing<'p> {
    protocol: &'p Protocol,
    /// Each rule under the first state that it needs.
    rules_needing: Vec<Vec<&'p Rule>>,
    /// The rules that need no agent.
    sources: Vec<&'p Rule>,
    found: Vec<Multiset>,
    positions: FxHashMap<Multiset, usize>,
    predecessors: Vec<Vec<usize>>,
    /// The successors of so many configurations have been found.
    expanded: usize,
    bytes: usize,
    memory: Reservation,
    meter: Meter,
}

impl<'p> Listing<'p> {
    pub fn new(protocol: &'p Protocol, first: &Configuration, budget: &Budget) -> Self {
        let mut rules_needing = vec![Vec::new(); protocol.states.len()];
        for rule in &protocol.rules {
            if let Some((state, _)) = rule.left.iter().next() {
                rules_needing[state.index()].push(rule);
            }
        }
        let mut listing = Self {
            protocol,
            rules_needing,
            sources: protocol.sources().collect(),
            found: Vec::new(),
            positions: FxHashMap::default(),
            predecessors: Vec::new(),
            expanded: 0,
            bytes: 0,
            memory: budget.reservation(),
            meter: budget.meter(),
        };
        listing.position_of(first.occupied().collect());
        listing
    }

    /// Whether there are at most so many configurations.
    pub fn ends_within(&mut self, most: usize) -> Result<bool, Stop> {
        while self.expanded < self.found.len() && self.found.len() <= most {
            self.expand_next()?;
        }
        Ok(self.found.len() <= most)
    }

    /// Whether some configuration passes a test. It lists no further than the first that does.
    pub fn any<E: From<Stop>>(
        &mut self,
        mut passes: impl FnMut(&Configuration) -> Result<bool, E>,
    ) -> Result<bool, E> {
        let mut position = 0;
        while position < self.found.len() {
            self.meter.spend(1 + cost::copying(self.protocol.states.len()))?;
            let at = Configuration::of(self.protocol.states.len(), self.found[position].iter());
            if passes(&at)? {
                return Ok(true);
            }
            if position == self.expanded {
                self.expand_next()?;
            }
            position += 1;
        }
        Ok(false)
    }

    /// Whether every configuration reaches the first one.
    pub fn all_lead_back(&mut self) -> Result<bool, Stop> {
        self.ends_within(usize::MAX)?;
        let mut leads_back = vec![false; self.found.len()];
        let mut pending = vec![0];
        while let Some(position) = pending.pop() {
            self.meter.tick()?;
            if !std::mem::replace(&mut leads_back[position], true) {
                pending.extend(self.predecessors[position].iter().filter(|&&it| !leads_back[it]));
            }
        }
        Ok(!leads_back.contains(&false))
    }

    fn expand_next(&mut self) -> Result<(), Stop> {
        self.memory.resize(self.bytes.saturating_sub(UNCLAIMED_BYTES))?;
        let at = &self.found[self.expanded];
        let mut successors: Vec<_> =
            self.sources.iter().filter_map(|rule| successor(at, rule)).collect();
        for (state, _) in at.iter() {
            let rules = &self.rules_needing[state.index()];
            self.meter.spend(1 + cost::following(rules.len()))?;
            successors.extend(rules.iter().filter_map(|rule| successor(at, rule)));
        }
        for successor in successors {
            self.meter.tick()?;
            let position = self.position_of(successor);
            self.predecessors[position].push(self.expanded);
            // A vector may have twice the room that it uses.
            self.bytes += 2 * size_of::<usize>();
        }
        self.expanded += 1;
        Ok(())
    }

    /// Where a configuration stands in the list. A new one goes to the end.
    fn position_of(&mut self, at: Multiset) -> usize {
        *self.positions.entry(at).or_insert_with_key(|at| {
            let counts = at.iter().len() * size_of::<(StateId, Count)>();
            self.bytes += BYTES_PER_CONFIGURATION + 2 * counts;
            self.found.push(at.clone());
            self.predecessors.push(Vec::new());
            self.found.len() - 1
        })
    }
}

/// Where a rule leads, if it is enabled.
fn successor(at: &Multiset, rule: &Rule) -> Option<Multiset> {
    let is_enabled = rule.left.iter().all(|(state, needed)| at.count(state) >= needed);
    let others = at.iter().map(|(state, count)| (state, count - rule.left.count(state)));
    is_enabled.then(|| others.chain(rule.right.iter()).collect())
}
