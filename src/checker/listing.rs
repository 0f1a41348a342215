//! A region whose configurations are listed one by one. A part of it has a flag for each.

use std::collections::BTreeMap;

use super::fault::{Fault, Part, Watch, require};
use super::meaning::{Operation, Parts};
use super::model::{Formula, Multiset};
use super::net::{Net, require_multiset};
use super::point::Point;

/// How many flags take the room of one term.
const FLAGS_PER_TERM: usize = 16;

/// A list that has been found closed, and the one configuration in it where the runs begin.
pub struct Listing<'a, 'w> {
    net: &'a Net<'a>,
    input: &'a [i64],
    configurations: &'a [Multiset],
    start: usize,
    /// For each configuration, those from which one firing leads to it.
    predecessors: Vec<Vec<usize>>,
    firings: usize,
    watch: &'a mut Watch<'w>,
}

impl<'a, 'w> Listing<'a, 'w> {
    /// Fails unless the start is listed, and every firing leads to something that is listed.
    pub fn new(
        net: &'a Net<'a>,
        (input, start): (&'a [i64], &Multiset),
        configurations: &'a [Multiset],
        watch: &'a mut Watch<'w>,
    ) -> Result<Self, Fault> {
        watch.hold(8 * configurations.len())?;
        let positions: BTreeMap<&Multiset, usize> = configurations.iter().zip(0..).collect();
        require(positions.len() == configurations.len(), Fault::Malformed)?;
        let start = *positions.get(start).ok_or(Fault::StartOutside)?;
        let (mut predecessors, mut firings) = (vec![Vec::new(); configurations.len()], 0);
        for (position, from) in configurations.iter().enumerate() {
            watch.enter(Part::Configuration, position);
            require_multiset(from, net.protocol.states)?;
            for rule in net.enabled(from, watch)? {
                watch.hold(1)?;
                watch.visit(16 + 4 * from.len())?;
                let to = *positions.get(&net.fire(rule, 1, from)?).ok_or(Fault::NotClosed)?;
                predecessors[to].push(position);
                firings += 1;
            }
            watch.leave();
        }
        Ok(Self { net, input, configurations, start, predecessors, firings, watch })
    }

    /// A new part, with the same flag for every configuration.
    fn flags(&mut self, flag: bool) -> Result<Vec<bool>, Fault> {
        self.watch.hold(1 + self.configurations.len() / FLAGS_PER_TERM)?;
        Ok(vec![flag; self.configurations.len()])
    }
}

impl Parts for Listing<'_, '_> {
    type Set = Vec<bool>;

    fn region(&mut self) -> Result<Vec<bool>, Fault> {
        self.flags(true)
    }

    fn is_empty(&self, set: &Vec<bool>) -> bool {
        !set.contains(&true)
    }

    fn combine(
        &mut self,
        operation: Operation,
        first: &Vec<bool>,
        second: &Vec<bool>,
    ) -> Result<Vec<bool>, Fault> {
        let mut set = self.flags(false)?;
        for (position, flag) in set.iter_mut().enumerate() {
            *flag = operation.apply(first[position], second[position]);
        }
        Ok(set)
    }

    fn atom(&mut self, atom: &Formula) -> Result<Vec<bool>, Fault> {
        let mut set = self.flags(false)?;
        for (flag, at) in set.iter_mut().zip(self.configurations) {
            let point = Point { net: self.net, input: self.input, configuration: Some(at) };
            *flag = point.satisfies(atom, self.watch)?;
        }
        Ok(set)
    }

    fn start(&mut self, condition: &Formula) -> Result<Vec<bool>, Fault> {
        let mut set = self.flags(false)?;
        set[self.start] = Point::of_input(self.net, self.input).satisfies(condition, self.watch)?;
        Ok(set)
    }

    /// Goes backwards from the target, over each firing at most once.
    fn can_reach(&mut self, through: &Vec<bool>, target: &Vec<bool>) -> Result<Vec<bool>, Fault> {
        self.watch.visit(self.configurations.len() + self.firings)?;
        let mut set = self.flags(false)?;
        set.copy_from_slice(target);
        let mut pending: Vec<usize> = (0..set.len()).filter(|&position| set[position]).collect();
        while let Some(position) = pending.pop() {
            for &earlier in &self.predecessors[position] {
                if through[earlier] && !set[earlier] {
                    set[earlier] = true;
                    pending.push(earlier);
                }
            }
        }
        Ok(set)
    }
}
