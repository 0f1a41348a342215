//! Sets of inputs, and the way between them and sets of configurations.
//!
//! A set of inputs is read on the variables' counters alone.

use super::{Space, counter};
use crate::budget::Stop;
use crate::protocol::{Formula, Input, Predicate};
use crate::sets::{Counter, Engine, Interval, Move, first_member, intersection_of, restrict};

impl<E: Engine> Space<'_, E> {
    /// The inputs that are large enough and satisfy `start` and `assume`. Conditions that are not
    /// counting constraints are left out, which makes the set larger.
    pub fn admitted(&mut self) -> Result<E::Set, Stop> {
        let inputs = &self.protocol.inputs;
        let everyone: Vec<_> = self.layout.variables.iter().map(|&counter| (counter, 1)).collect();
        let mut sets = vec![self.engine.at_least(&everyone, inputs.fewest_agents())?];
        for condition in inputs.conditions().flat_map(conjuncts).filter(|part| part.is_counting()) {
            sets.push(self.satisfying(condition)?);
        }
        intersection_of(&mut self.engine, sets)
    }

    /// I, the configurations that the inputs start in.
    pub fn initial(&mut self) -> Result<E::Set, Stop> {
        let admitted = self.admitted()?;
        self.starts_of(&admitted)
    }

    /// The configurations that these inputs start in.
    pub fn starts_of(&mut self, inputs: &E::Set) -> Result<E::Set, Stop> {
        let others = self.states_without_variable().map(|other| (other, Interval::exactly(0)));
        let others = others.collect();
        let mut set = restrict(&mut self.engine, inputs, &others)?;
        set = self.merged(&set)?;
        for (state, leaders) in self.protocol.inputs.leaders.iter() {
            set = self.engine.add(&set, counter(state), leaders)?;
        }
        Ok(set)
    }

    /// These inputs, with the agents of all variables that share a state given to the first of them.
    /// The others may have any value.
    pub fn merged(&mut self, inputs: &E::Set) -> Result<E::Set, Stop> {
        let mut set =
            self.engine.close(inputs, &self.layout.merging_moves(), &self.engine.full())?;
        let drained = self.layout.spares.iter().map(|&(spare, _)| (spare, Interval::exactly(0)));
        set = restrict(&mut self.engine, &set, &drained.collect())?;
        for &(spare, _) in &self.layout.spares {
            set = self.engine.forget(&set, spare)?;
        }
        Ok(set)
    }

    /// The admitted inputs that start in `configurations`.
    pub fn inputs_in(&mut self, configurations: &E::Set) -> Result<E::Set, Stop> {
        let leaders = &self.protocol.inputs.leaders;
        let mut set = configurations.clone();
        for (state, leaders) in leaders.iter() {
            set = self.engine.remove(&set, counter(state), leaders)?;
        }
        let spares = self.layout.spares.iter().map(|&(spare, _)| spare);
        let empty =
            self.states_without_variable().chain(spares).map(|at| (at, Interval::exactly(0)));
        let empty = empty.collect();
        set = restrict(&mut self.engine, &set, &empty)?;
        let splitting: Vec<_> =
            self.layout.merging_moves().into_iter().map(Move::reversed).collect();
        set = self.engine.close(&set, &splitting, &self.engine.full())?;
        let admitted = self.admitted()?;
        self.engine.intersection(&set, &admitted)
    }

    /// Of the inputs with the fewest agents, the first in the order of the variables.
    pub fn first_input(&mut self, inputs: &E::Set) -> Result<Option<Input>, Stop> {
        let point = first_member(&mut self.engine, inputs, &self.layout.variables)?;
        Ok(point.map(|point| self.layout.input(&point)))
    }

    /// The set of one input.
    pub fn single_input(&mut self, input: &Input) -> Result<E::Set, Stop> {
        let values = self.layout.variables.iter().zip(&input.0);
        self.engine.minterm(&values.map(|(&at, &count)| (at, Interval::exactly(count))).collect())
    }

    /// Takes the inputs with the fewest agents out of a set, and returns them in order.
    pub fn take_smallest_inputs(&mut self, inputs: &mut E::Set) -> Result<Vec<Input>, Stop> {
        let mut taken: Vec<Input> = Vec::new();
        let mut memory = self.budget().reservation();
        let mut rest = inputs.clone();
        while let Some(point) = self.engine.smallest(&rest)? {
            let input = self.layout.input(&point);
            if taken.first().is_some_and(|first| first.agents() < input.agents()) {
                break;
            }
            // The list may have just doubled.
            let bytes_per_input = size_of_val(&input.0[..]) + 2 * size_of::<Input>();
            memory.resize((taken.len() + 1) * bytes_per_input)?;
            let single = self.single_input(&input)?;
            rest = self.engine.difference(&rest, &single)?;
            taken.push(input);
        }
        *inputs = rest;
        taken.sort_unstable();
        Ok(taken)
    }

    fn states_without_variable(&self) -> impl Iterator<Item = Counter> + use<E> {
        let mut is_variable = vec![false; self.layout.counters()];
        self.layout.variables.iter().for_each(|variable| is_variable[variable.0] = true);
        (0..is_variable.len()).filter(move |&at| !is_variable[at]).map(Counter)
    }
}

fn conjuncts(predicate: &Predicate) -> Vec<&Predicate> {
    match predicate {
        Formula::And(parts) => parts.iter().flat_map(conjuncts).collect(),
        other => vec![other],
    }
}
