//! A region that may be infinite, given as a counting set.
//!
//! What can reach a set is a fixpoint, and finding one is the engines' hard work. Here it is not
//! found but given, and checked by single steps of single rules. Nothing relies on the protocol
//! being immediate observation.

mod comparisons;
mod diagrams;
mod formulas;

use std::iter::Enumerate;
use std::slice;

pub use diagrams::{EMPTY, FULL, Set};
pub use formulas::{CountingSets, MOST_LEVELS};

use formulas::Over;

use super::certificate::{Layer, Node, Sets};
use super::fault::{Fault, Part, Watch, item, require};
use super::meaning::Operation::{self, Difference, Intersection, Union};
use super::meaning::Parts;
use super::model::{Formula, Multiset};
use super::net::Net;
use super::order::Ranking;
use super::point::Point;

/// Where the runs in question begin.
#[derive(Clone, Copy, Debug)]
pub enum Start<'a> {
    /// In the initial configuration of any admitted input.
    AllInputs,
    /// In that of any admitted input that satisfies this formula.
    Group(&'a Formula),
    /// In one configuration, which this input has reached.
    At(&'a [i64], &'a Multiset),
}

impl Start<'_> {
    /// The configurations that satisfy an atom in all of these runs. In none of them may any other.
    pub fn atom(self, sets: &mut CountingSets, atom: &Formula) -> Result<Set, Fault> {
        match self {
            Self::AllInputs => sets.atom(atom, Over::States(None)),
            Self::Group(group) => sets.atom_in_group(atom, group),
            Self::At(input, _) => sets.atom(atom, Over::States(Some(input))),
        }
    }

    /// Where the runs begin whose input satisfies a condition.
    pub fn set(
        self,
        net: &Net,
        sets: &mut CountingSets,
        condition: &Formula,
    ) -> Result<Set, Fault> {
        match self {
            Self::AllInputs => sets.initial(condition),
            Self::Group(group) => {
                sets.initial(&Formula::And(vec![group.clone(), condition.clone()]))
            }
            Self::At(input, configuration) => {
                let is_meant =
                    Point::of_input(net, input).satisfies(condition, sets.diagrams.watch)?;
                if is_meant { sets.only(configuration) } else { Ok(EMPTY) }
            }
        }
    }
}

/// A region that has been found closed, and the fixpoints that are yet to be checked.
pub struct GivenSets<'a, 'w> {
    net: &'a Net<'a>,
    start: Start<'a>,
    sets: CountingSets<'a, 'w>,
    /// The set that each number of the certificate stands for.
    given: Vec<Set>,
    region: Set,
    fixpoints: Enumerate<slice::Iter<'a, Vec<Layer>>>,
}

impl<'a, 'w> GivenSets<'a, 'w> {
    /// Fails unless the nodes are well formed, and no rule leads out of the region.
    pub fn new(
        net: &'a Net<'a>,
        start: Start<'a>,
        given: &'a Sets,
        watch: &'a mut Watch<'w>,
    ) -> Result<Self, Fault> {
        let sets = CountingSets::new(net, &given.levels, watch)?;
        let fixpoints = given.fixpoints.iter().enumerate();
        let mut this =
            Self { net, start, sets, given: vec![EMPTY, FULL], region: EMPTY, fixpoints };
        for (position, node) in given.nodes.iter().enumerate() {
            this.watch().enter(Part::Node, position);
            this.add(node)?;
            this.watch().leave();
        }
        this.region = *item(&this.given, given.region)?;
        let outside = this.sets.diagrams.combine(Difference, FULL, this.region)?;
        require(!this.has_step(this.region, outside)?, Fault::NotClosed)?;
        Ok(this)
    }

    /// Fails if a fixpoint is left that nothing has asked for.
    pub fn finish(mut self) -> Result<(), Fault> {
        require(self.fixpoints.next().is_none(), Fault::WrongShape)
    }

    fn add(&mut self, Node { state, branches }: &Node) -> Result<(), Fault> {
        let level = self.sets.level_of(*state)?;
        require(branches.first().is_some_and(|first| first.0 == 0), Fault::Malformed)?;
        require(branches.is_sorted_by(|one, next| one.0 < next.0), Fault::Malformed)?;
        let mut own = Vec::new();
        for &(least, number) in branches {
            let set = *item(&self.given, number)?;
            require(self.sets.diagrams.level(set) > level, Fault::Malformed)?;
            own.push((least, set));
        }
        self.given.push(self.sets.diagrams.node(level, own)?);
        Ok(())
    }

    /// Whether some rule leads from a member of one set to a member of another.
    fn has_step(&mut self, from: Set, to: Set) -> Result<bool, Fault> {
        if from == EMPTY || to == EMPTY {
            return Ok(false);
        }
        for rule in 0..self.net.effects.len() {
            let before = self.sets.before(rule, to)?;
            if self.combine(Intersection, &from, &before)? != EMPTY {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds a layer to the configurations that are known to reach the target.
    ///
    /// Each new member must have a firing that makes it less in the layer's order, and leads to a
    /// member again. It reaches finitely many configurations and the order has no cycles, so that
    /// cannot go on for ever among the new members: it gets to an old one.
    fn extend(&mut self, old: Set, layer: &Layer, through: Set) -> Result<Set, Fault> {
        let net = self.net;
        net.require_bounded()?;
        self.watch().visit(net.size)?;
        let given = *item(&self.given, layer.set)?;
        let all = self.combine(Union, &old, &given)?;
        let mut stuck = self.combine(Difference, &all, &old)?;
        require(self.combine(Difference, &stuck, &through)? == EMPTY, Fault::NoProgress)?;
        let ranking = Ranking::new(net, &layer.order)?;
        for (rule, effect) in net.effects.iter().enumerate() {
            if stuck != EMPTY && ranking.is_lowered_by(effect)? {
                let moving = self.sets.before(rule, all)?;
                stuck = self.combine(Difference, &stuck, &moving)?;
            }
        }
        require(stuck == EMPTY, Fault::NoProgress)?;
        Ok(all)
    }

    fn watch(&mut self) -> &mut Watch<'w> {
        self.sets.diagrams.watch
    }
}

impl Parts for GivenSets<'_, '_> {
    type Set = Set;

    fn region(&mut self) -> Result<Set, Fault> {
        Ok(self.region)
    }

    fn is_empty(&self, set: &Set) -> bool {
        *set == EMPTY
    }

    fn combine(&mut self, operation: Operation, first: &Set, second: &Set) -> Result<Set, Fault> {
        self.watch().visit(1)?;
        self.sets.diagrams.combine(operation, *first, *second)
    }

    fn atom(&mut self, atom: &Formula) -> Result<Set, Fault> {
        let everywhere = self.start.atom(&mut self.sets, atom)?;
        self.sets.diagrams.combine(Intersection, everywhere, self.region)
    }

    fn start(&mut self, condition: &Formula) -> Result<Set, Fault> {
        let start = self.start.set(self.net, &mut self.sets, condition)?;
        let outside = self.sets.diagrams.combine(Difference, start, self.region)?;
        require(outside == EMPTY, Fault::StartOutside)?;
        Ok(start)
    }

    /// The layers show that the next fixpoint holds nothing too much. It lacks nothing either, since
    /// it holds the target, and nothing else in `through` has a step into it.
    fn can_reach(&mut self, through: &Set, target: &Set) -> Result<Set, Fault> {
        let (number, layers) = self.fixpoints.next().ok_or(Fault::WrongShape)?;
        self.watch().enter(Part::Fixpoint, number);
        let mut set = *target;
        for (position, layer) in layers.iter().enumerate() {
            self.watch().enter(Part::Layer, position);
            set = self.extend(set, layer, *through)?;
            self.watch().leave();
        }
        let others = self.combine(Difference, through, &set)?;
        require(!self.has_step(others, set)?, Fault::NotComplete)?;
        self.watch().leave();
        Ok(set)
    }
}
