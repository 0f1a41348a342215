//! A protocol in terms of counters and moves, and the sets that its formulas stand for.

mod formulas;
mod general;
mod groups;
mod inputs;
mod layout;
mod leaders;
mod order;
mod strategy;
mod waiting;

pub use groups::InputGroups;
pub use layout::{Layout, counter};
pub(crate) use strategy::with_engine;
pub use strategy::{EngineKind, ForProtocol, Strategy};

use super::activity::Activity;
use super::effort;
use crate::budget::{Budget, Progress, Stop};
use crate::protocol::{
    Configuration, Direction, IoProtocol, Protocol, Relation, RuleId, SetAtom, Shape,
};
use crate::sets::diagram::Closing;
use crate::sets::{Engine, Minterm, Move, Point, Size};

/// The counting sets of one protocol. An engine knows only counters and moves; a space translates
/// states, rules, formulas and inputs into those, and remembers the fixpoints it has computed.
pub struct Space<'p, E: Engine> {
    pub protocol: &'p Protocol,
    pub engine: E,
    pub layout: Layout,
    pub progress: Progress<Activity>,
    /// The work that a pre\* or post\* gets if it is not sure to end.
    pub work_of_a_closure: u64,
    /// Whether the protocol is known to be immediate observation, so that `moves` has every rule.
    is_immediate_observation: bool,
    /// The immediate observation rules that can move an agent, in the file's order.
    moves: Vec<(RuleId, Move)>,
    /// For each state, false if it is left out because no input can fill it.
    considered: Vec<bool>,
    /// No run leaves this set. Every other set is exact inside it, and means nothing outside.
    universe: E::Set,
    /// The atoms whose sets took work to compute.
    known: Vec<(SetAtom, E::Set)>,
    largest_closure: Option<Size>,
}

impl<'p, E: ForProtocol> Space<'p, E> {
    /// A space with nothing pruned, whose sets are exact for all configurations. The thread needs
    /// a deep stack: see [`on_deep_stack`](super::on_deep_stack).
    pub fn new(io: IoProtocol<'p>, budget: &Budget, progress: &Progress<Activity>) -> Self {
        Self { is_immediate_observation: true, ..Self::general(io.protocol(), budget, progress) }
    }

    /// A space for any protocol. Its pre\* and post\* go by single steps, and may not end.
    pub fn general(protocol: &'p Protocol, budget: &Budget, progress: &Progress<Activity>) -> Self {
        Self::build(protocol, E::CLOSINGS[0], budget, progress)
    }

    fn build(
        protocol: &'p Protocol,
        closing: Closing,
        budget: &Budget,
        progress: &Progress<Activity>,
    ) -> Self {
        let layout = Layout::new(protocol);
        let engine = E::for_protocol(protocol, &layout, closing, budget);
        let moves = protocol.rules_by_id().filter_map(|(id, rule)| {
            let Shape::Observation(rule) = rule.shape() else { return None };
            let (source, destination) = (counter(rule.source), counter(rule.destination));
            Some((id, Move { source, destination, observed: rule.observed.map(counter) }))
        });
        Self {
            protocol,
            layout,
            progress: progress.clone(),
            work_of_a_closure: effort::CLOSURE_THAT_MAY_NOT_END,
            is_immediate_observation: false,
            moves: moves.collect(),
            considered: vec![true; protocol.states.len()],
            universe: engine.full(),
            engine,
            known: Vec::new(),
            largest_closure: None,
        }
    }
}

impl<E: Engine> Space<'_, E> {
    /// Drops the states that no input can fill. Sets stay exact where those states are empty.
    fn drop_unfillable(&mut self) {
        self.considered = self.protocol.fillable();
        let considered = &self.considered;
        self.moves.retain(|(_, by)| {
            by.observed.into_iter().chain([by.source]).all(|needed| considered[needed.0])
        });
    }

    /// From now on, sets are only exact where each group of states that only a few leaders ever visit
    /// holds just those. Crowds of leaders would else take up most of a diagram.
    fn confine_leaders(&mut self) -> Result<(), Stop> {
        for (states, leaders) in leaders::groups(self.protocol, &self.moves) {
            let weights: Vec<_> = states.into_iter().map(|state| (state, 1)).collect();
            let just_those = self.threshold(&weights, Relation::Equal, leaders)?;
            self.universe = self.engine.intersection(&self.universe, &just_those)?;
        }
        Ok(())
    }

    /// From now on, sets are only exact on what the inputs can reach.
    fn confine_to_reachable(&mut self) -> Result<(), Stop> {
        self.progress.set(Activity::Reachable);
        let initial = self.initial()?;
        self.universe = self.closure(Direction::Forward, &initial)?;
        Ok(())
    }

    pub fn budget(&self) -> &Budget {
        self.engine.budget()
    }

    /// Does something within so many units of work, in place of any limit on work that is in force.
    pub fn with_work<T>(&mut self, units: u64, action: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.budget().deadline.clone();
        self.engine.set_deadline(whole.with_work(units));
        let result = action(self);
        self.engine.set_deadline(whole);
        result
    }

    /// The configurations on which sets are exact.
    pub fn universe(&self) -> E::Set {
        self.universe.clone()
    }

    /// The size of the largest fixpoint so far.
    pub fn largest_closure(&self) -> Option<Size> {
        self.largest_closure
    }

    /// Each rule that can move an agent, as a move in this direction.
    ///
    /// # Panics
    ///
    /// In a space [for any protocol](Self::general), where the list would lack rules and any closure
    /// under it would be wrong.
    pub fn moves(&self, direction: Direction) -> Vec<(RuleId, Move)> {
        assert!(self.is_immediate_observation, "other rules are no moves");
        self.observations(direction).collect()
    }

    fn observations(&self, direction: Direction) -> impl Iterator<Item = (RuleId, Move)> {
        self.moves.iter().map(move |&(rule, by)| match direction {
            Direction::Forward => (rule, by),
            Direction::Backward => (rule, by.reversed()),
        })
    }

    /// post\* or pre\*.
    pub fn closure(&mut self, direction: Direction, set: &E::Set) -> Result<E::Set, Stop> {
        let within = match direction {
            Direction::Forward => self.engine.full(),
            Direction::Backward => self.universe(),
        };
        self.closure_within(direction, set, &within)
    }

    /// The part of pre\* or post\* that lies in `within`. For pre\* no run may leave `within`, and
    /// for post\* no run may enter it.
    pub fn closure_within(
        &mut self,
        direction: Direction,
        set: &E::Set,
        within: &E::Set,
    ) -> Result<E::Set, Stop> {
        let set = self.engine.intersection(set, within)?;
        if self.engine.is_empty(&set) {
            return Ok(set);
        }
        let closure = if self.is_immediate_observation {
            let moves: Vec<Move> = self.observations(direction).map(|(_, by)| by).collect();
            self.engine.close(&set, &moves, within)?
        } else {
            let closure = self.closure_by_steps(direction, &set)?;
            self.engine.intersection(&closure, within)?
        };
        self.largest_closure = self.largest_closure.max(Some(self.engine.size(&closure)));
        Ok(closure)
    }

    pub fn contains(&self, set: &E::Set, configuration: &Configuration) -> bool {
        if self.layout.counters() == configuration.0.len() {
            return self.engine.contains(set, &configuration.0);
        }
        self.engine.contains(set, &self.point(configuration))
    }

    /// The set of one configuration.
    pub fn single(&mut self, configuration: &Configuration) -> Result<E::Set, Stop> {
        self.engine.minterm(&Minterm::of_point(&configuration.0))
    }

    /// A large minterm that lies in `set` and holds `member`.
    pub fn minterm_around(
        &mut self,
        set: &E::Set,
        member: &Configuration,
    ) -> Result<Minterm, Stop> {
        let point = self.point(member);
        self.engine.minterm_around(set, &point)
    }

    /// A member with the fewest agents.
    pub fn smallest(&mut self, set: &E::Set) -> Result<Option<Configuration>, Stop> {
        Ok(self.engine.smallest(set)?.map(|point| self.configuration(point)))
    }

    /// A configuration on all counters, with the spare ones empty.
    fn point(&self, configuration: &Configuration) -> Point {
        let mut point = configuration.0.clone();
        point.resize(self.layout.counters(), 0);
        point
    }

    /// The states' part of a point.
    pub fn configuration(&self, mut point: Point) -> Configuration {
        point.truncate(self.protocol.states.len());
        Configuration(point)
    }
}
