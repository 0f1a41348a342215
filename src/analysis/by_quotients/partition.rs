//! Partitions of the states whose classes behave as the states of a smaller protocol.
//!
//! A partition is *exact* if, whenever an agent can leave its class for another on seeing some
//! agent, every agent of its class can go to that other class on seeing any agent of the seen one's
//! class. The counts of the classes then tell all that can happen to them.

use std::collections::{BTreeMap, BTreeSet};

use crate::budget::{Meter, Stop};
use crate::protocol::{IoProtocol, Observation, Protocol, Shape, StateId};

/// A class of a partition, which is a state of its quotient.
pub type Class = StateId;

/// A partition of the states that some input can fill.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    /// For each state. One that no input can fill has no class.
    class_of: Vec<Option<Class>>,
    /// The members of each class, of which there is at least one.
    pub classes: Vec<BTreeSet<StateId>>,
}

/// The part of a protocol that its inputs can use, arranged for finding exact partitions.
pub struct Refiner<'p> {
    pub protocol: &'p Protocol,
    /// The states that some input can fill.
    pub states: Vec<StateId>,
    /// For each state, the observations that lead there.
    arriving: Vec<Vec<Observation>>,
}

impl Partition {
    pub fn class_of(&self, state: StateId) -> Option<Class> {
        self.class_of[state.index()]
    }

    /// Whether every class lies inside a set of states or outside it.
    pub fn respects(&self, states: &BTreeSet<StateId>) -> bool {
        let touched: BTreeSet<_> = states.iter().filter_map(|&it| self.class_of(it)).collect();
        touched.iter().map(|class| self.classes[class.index()].len()).sum::<usize>() == states.len()
    }

    /// The same classes in the order of their first members, which tends to be that of the rules.
    fn sorted(mut self) -> Self {
        let mut classes = std::mem::take(&mut self.classes);
        classes.sort_unstable();
        self.class_of.fill(None);
        classes.into_iter().for_each(|members| self.add_class(members));
        self
    }

    /// Moves some states into a new class.
    fn add_class(&mut self, members: BTreeSet<StateId>) {
        let class = Class::new(self.classes.len());
        for member in &members {
            if let Some(old) = self.class_of[member.index()].replace(class) {
                self.classes[old.index()].remove(member);
            }
        }
        self.classes.push(members);
    }
}

impl<'p> Refiner<'p> {
    pub fn new(io: IoProtocol<'p>) -> Self {
        let (protocol, fillable) = (io.protocol(), io.protocol().fillable());
        let mut arriving = vec![Vec::new(); protocol.states.len()];
        for rule in &protocol.rules {
            let can_fire = rule.left.iter().all(|(state, _)| fillable[state.index()]);
            if can_fire && let Shape::Observation(observation) = rule.shape() {
                arriving[observation.destination.index()].push(observation);
            }
        }
        let states = protocol.state_ids().filter(|state| fillable[state.index()]).collect();
        Self { protocol, states, arriving }
    }

    /// The observations that can fire.
    pub fn observations(&self) -> impl Iterator<Item = Observation> {
        self.arriving.iter().flatten().copied()
    }

    /// The coarsest exact partition in which the members of a class have one key, unless that has
    /// more than `most` classes.
    pub fn coarsest<K: Ord>(
        &self,
        key: impl Fn(StateId) -> K,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<Partition>, Stop> {
        let nothing = Partition { class_of: vec![None; self.arriving.len()], classes: Vec::new() };
        let mut refinement = Refinement { partition: nothing, pending: BTreeSet::new() };
        meter.spend(self.states.len() as u64)?;
        refinement.split(self.states.iter().map(|&state| (state, key(state))));
        while let Some((_, class)) = refinement.pending.pop_first() {
            if refinement.partition.classes.len() > most {
                return Ok(None);
            }
            let members = &refinement.partition.classes[class.index()];
            let arriving = members.iter().flat_map(|state| &self.arriving[state.index()]);
            meter.spend(1 + arriving.clone().count() as u64)?;
            let entering: Vec<_> = arriving
                .filter(|it| refinement.partition.class_of(it.source) != Some(class))
                .map(|it| (it.source, it.observed))
                .collect();
            // Those who enter the class must see the same states, and those who are seen must let
            // the same states enter.
            let seen = entering.iter().filter_map(|&(source, observed)| Some((observed?, source)));
            refinement.split(partners(seen.collect()));
            refinement.split(partners(entering));
        }
        Ok(Some(refinement.partition.sorted()))
    }
}

/// A partition on its way to being exact.
struct Refinement {
    partition: Partition,
    /// The classes whose entering rules may split others, with their sizes. The smallest goes first,
    /// since a large one is likely to be split again.
    pending: BTreeSet<(usize, Class)>,
}

impl Refinement {
    /// Splits the classes so that states with different keys, or with and without one, are apart.
    fn split<K: Ord>(&mut self, keyed: impl IntoIterator<Item = (StateId, K)>) {
        let Self { partition, pending } = self;
        let mut groups = BTreeMap::<_, BTreeSet<StateId>>::new();
        for (state, key) in keyed {
            groups.entry((partition.class_of(state), key)).or_default().insert(state);
        }
        for ((class, _), group) in groups {
            if let Some(class) = class {
                let size = partition.classes[class.index()].len();
                if group.len() == size {
                    continue;
                }
                pending.remove(&(size, class));
                pending.insert((size - group.len(), class));
            }
            pending.insert((group.len(), Class::new(partition.classes.len())));
            partition.add_class(group);
        }
    }
}

/// Each state with the sorted list of all that it is paired with.
fn partners<T: Copy + Ord>(mut pairs: Vec<(StateId, T)>) -> Vec<(StateId, Vec<T>)> {
    pairs.sort_unstable();
    pairs.dedup();
    let of_one_state = pairs.chunk_by(|one, other| one.0 == other.0);
    of_one_state.map(|own| (own[0].0, own.iter().map(|pair| pair.1).collect())).collect()
}
