//! Which counter stands for what.

use crate::protocol::{Input, Protocol, StateId};
use crate::sets::{Counter, Move, Point};

/// The counter of a state.
pub fn counter(state: StateId) -> Counter {
    Counter(state.index())
}

/// The counters of a protocol. The states come first. An input variable uses its state's counter,
/// unless an earlier variable does: then it has a spare one, which sets of configurations do not
/// mention.
#[derive(Clone, Debug)]
pub struct Layout {
    states: usize,
    /// One for each input variable.
    pub variables: Vec<Counter>,
    /// Each spare counter, with the state that its agents start in.
    pub spares: Vec<(Counter, StateId)>,
}

impl Layout {
    pub fn new(protocol: &Protocol) -> Self {
        let states = protocol.states.len();
        let mut layout = Self { states, variables: Vec::new(), spares: Vec::new() };
        let mut taken = vec![false; states];
        for variable in &protocol.inputs.variables {
            let mut own = counter(variable.state);
            if std::mem::replace(&mut taken[own.0], true) {
                own = Counter(layout.counters());
                layout.spares.push((own, variable.state));
            }
            layout.variables.push(own);
        }
        layout
    }

    pub fn counters(&self) -> usize {
        self.states + self.spares.len()
    }

    /// All counters, with the states in this order and each spare right after its state.
    pub fn levels(&self, order: &[StateId]) -> Vec<Counter> {
        let mut groups: Vec<Vec<Counter>> = (0..self.states).map(|at| vec![Counter(at)]).collect();
        for &(spare, state) in &self.spares {
            groups[state.index()].push(spare);
        }
        order.iter().flat_map(|state| std::mem::take(&mut groups[state.index()])).collect()
    }

    /// Moves that can gather the agents of all variables on a state in that state's counter.
    pub fn merging_moves(&self) -> Vec<Move> {
        let mut last_on: Vec<Counter> = (0..self.states).map(Counter).collect();
        let hand_on = |&(source, state): &(Counter, StateId)| {
            let destination = std::mem::replace(&mut last_on[state.index()], source);
            Move { source, destination, observed: None }
        };
        self.spares.iter().map(hand_on).collect()
    }

    pub fn input(&self, point: &Point) -> Input {
        Input(self.variables.iter().map(|counter| point[counter.0]).collect())
    }

    pub fn point(&self, input: &Input) -> Point {
        let mut point = vec![0; self.counters()];
        for (counter, &count) in self.variables.iter().zip(&input.0) {
            point[counter.0] = count;
        }
        point
    }
}
