//! The sets that a protocol's formulas, inputs and rules stand for.
//!
//! Each state has a level. The input variables have further levels below, in the order of their
//! states. A set of configurations looks only at the first kind, and a set of inputs at the second.

use std::collections::HashMap;

use super::diagrams::{Diagrams, EMPTY, ENTRY, FULL, Set};
use crate::checker::fault::{Fault, Watch, item, require};
use crate::checker::meaning::Operation::{Difference, Intersection, Union};
use crate::checker::model::{Formula, MOST_DEPTH, Multiset, NamedSet};
use crate::checker::net::{Net, count};
use crate::checker::numbers::{add, subtract, summed};

/// The most levels that a diagram may have. It bounds all recursion over diagrams.
pub const MOST_LEVELS: usize = 20_000;

/// What a comparison is over.
#[derive(Clone, Copy)]
pub enum Over<'i> {
    Variables,
    /// The agents in each state, and the input if that is one and the same for all.
    States(Option<&'i [i64]>),
    /// The agents in each state, and the variables on their own levels.
    Both,
}

/// Something that puts agents into a state at the start.
#[derive(Clone, Copy)]
enum Source {
    /// The variable with this level.
    Variable(usize),
    Leaders(i64),
}

/// Diagrams over the states and variables of one protocol.
pub struct CountingSets<'a, 'w> {
    pub diagrams: Diagrams<'a, 'w>,
    net: &'a Net<'a>,
    state_levels: Vec<usize>,
    pub(super) variable_levels: Vec<usize>,
    /// For the level of each state in turn: its variables, and then its leaders.
    sources: Vec<(usize, Source)>,
}

impl<'a, 'w> CountingSets<'a, 'w> {
    /// `levels` must list every state once.
    pub fn new(
        net: &'a Net<'a>,
        levels: &[usize],
        watch: &'a mut Watch<'w>,
    ) -> Result<Self, Fault> {
        let protocol = net.protocol;
        require(protocol.states + protocol.variables.len() <= MOST_LEVELS, Fault::TooLarge)?;
        require(levels.len() == protocol.states, Fault::Malformed)?;
        watch.hold(4 * (protocol.states + protocol.variables.len()))?;
        let positions: Vec<_> = levels.iter().copied().zip(0..).collect();
        let state_levels =
            net.weights(&positions)?.into_iter().map(|level| level as usize).collect();
        let mut variables_in = vec![Vec::new(); protocol.states];
        for (variable, &state) in protocol.variables.iter().enumerate() {
            variables_in[state].push(variable);
        }
        let (mut sources, mut variable_levels) = (Vec::new(), vec![0; protocol.variables.len()]);
        let mut next_level = protocol.states;
        for (level, &state) in levels.iter().enumerate() {
            for &variable in &variables_in[state] {
                variable_levels[variable] = next_level;
                sources.push((level, Source::Variable(next_level)));
                next_level += 1;
            }
            sources.push((level, Source::Leaders(count(&protocol.leaders, state))));
        }
        Ok(Self { diagrams: Diagrams::new(watch), net, state_levels, variable_levels, sources })
    }

    pub fn level_of(&self, state: usize) -> Result<usize, Fault> {
        item(&self.state_levels, state).copied()
    }

    /// The set that holds one configuration alone.
    pub fn only(&mut self, configuration: &Multiset) -> Result<Set, Fault> {
        let all_states =
            (0..self.state_levels.len()).map(|state| (state, count(configuration, state)));
        let mut set = FULL;
        for (level, agents) in self.by_level(all_states).into_iter().rev() {
            set = self.diagrams.interval(level, agents, Some(add(agents, 1)?), set)?;
        }
        Ok(set)
    }

    /// The configurations in which a rule is enabled, and from which it leads into a set.
    pub fn before(&mut self, rule: usize, set: Set) -> Result<Set, Fault> {
        let mut enabled = FULL;
        let needs = self.by_level(self.net.protocol.rules[rule].left.iter().copied());
        for (level, agents) in needs.into_iter().rev() {
            enabled = self.diagrams.interval(level, agents, None, enabled)?;
        }
        let gains = self.by_level(self.net.effects[rule].iter().copied());
        let shifted = self.diagrams.before_adding(&gains, set)?;
        self.diagrams.combine(Intersection, enabled, shifted)
    }

    /// The configurations in which a comparison holds, or those of a named set that is not stable.
    pub fn atom(&mut self, atom: &Formula, over: Over) -> Result<Set, Fault> {
        let net = self.net;
        match atom {
            Formula::Named(NamedSet::Initial) => self.initial(&Formula::TRUE),
            Formula::Named(NamedSet::Silent) => {
                let mut silent = FULL;
                for rule in (0..net.effects.len()).filter(|&rule| !net.effects[rule].is_empty()) {
                    let enabled = self.before(rule, FULL)?;
                    silent = self.diagrams.combine(Difference, silent, enabled)?;
                }
                Ok(silent)
            }
            Formula::Named(NamedSet::Consensus(output)) => {
                let outputs = net.outputs()?;
                let others = (0..outputs.len()).filter(|&state| outputs[state] != *output);
                let weights = self.by_level(others.map(|state| (state, 1)));
                let agreeing = self.at_most(&weights, 0, &mut HashMap::new())?;
                // Where no run is ever without agents, it does not matter what is said of that.
                let nobody = if net.can_be_empty { self.only(&Multiset::new())? } else { EMPTY };
                self.diagrams.combine(Difference, agreeing, nobody)
            }
            _ => self.comparison(atom, over),
        }
    }

    /// The same in the runs of the admitted inputs that satisfy `group`. Fails if that depends on
    /// which of them it is.
    pub fn atom_in_group(&mut self, atom: &Formula, group: &Formula) -> Result<Set, Fault> {
        let (with_inputs, inputs) = (self.atom(atom, Over::Both)?, self.admitted(group)?);
        self.alike_for(inputs, with_inputs, &mut HashMap::new())
    }

    /// The configurations that are in a set together with each of the inputs. No other may be in it
    /// together with any.
    fn alike_for(
        &mut self,
        inputs: Set,
        set: Set,
        done: &mut HashMap<Set, Set>,
    ) -> Result<Set, Fault> {
        let level = self.diagrams.level(set);
        if level >= self.state_levels.len() {
            let inside = self.diagrams.combine(Intersection, inputs, set)?;
            require(inside == EMPTY || inside == inputs, Fault::NotCounting)?;
            return Ok(if inside == EMPTY { EMPTY } else { FULL });
        }
        if let Some(&known) = done.get(&set) {
            return Ok(known);
        }
        let mut branches = Vec::new();
        for &(least, below) in self.diagrams.branches(set, level).iter() {
            branches.push((least, self.alike_for(inputs, below, done)?));
        }
        let configurations = self.diagrams.node(level, branches)?;
        self.diagrams.watch.hold(ENTRY)?;
        done.insert(set, configurations);
        Ok(configurations)
    }

    /// The configurations in which the admitted inputs that satisfy a condition start.
    pub fn initial(&mut self, condition: &Formula) -> Result<Set, Fault> {
        let inputs = self.admitted(condition)?;
        self.placed(0, inputs, &mut HashMap::new())
    }

    /// The admitted inputs that satisfy a condition.
    pub fn admitted(&mut self, condition: &Formula) -> Result<Set, Fault> {
        let protocol = self.net.protocol;
        let ones = summed(self.variable_levels.iter().map(|&level| (level, 1)).collect())?;
        let too_few =
            self.at_most(&ones, subtract(protocol.fewest_agents, 1)?, &mut HashMap::new())?;
        let mut inputs = self.diagrams.combine(Difference, FULL, too_few)?;
        for condition in protocol.conditions.iter().chain([condition]) {
            let satisfying = self.inputs(condition, 0)?;
            inputs = self.diagrams.combine(Intersection, inputs, satisfying)?;
        }
        Ok(inputs)
    }

    /// The inputs that satisfy a formula. `depth` is 0 at the outside.
    fn inputs(&mut self, formula: &Formula, depth: usize) -> Result<Set, Fault> {
        require(depth < MOST_DEPTH, Fault::TooDeep)?;
        self.diagrams.watch.visit(1)?;
        let (operation, mut whole, parts) = match formula {
            Formula::And(parts) => (Intersection, FULL, &parts[..]),
            Formula::Or(parts) => (Union, EMPTY, &parts[..]),
            Formula::Not(inner) => (Difference, FULL, std::slice::from_ref(&**inner)),
            _ => return self.comparison(formula, Over::Variables),
        };
        for part in parts {
            let part = self.inputs(part, depth + 1)?;
            whole = self.diagrams.combine(operation, whole, part)?;
        }
        Ok(whole)
    }

    /// The agents that the sources from position `at` on put into the states, for some input of a
    /// set that looks at no earlier source.
    fn placed(
        &mut self,
        at: usize,
        inputs: Set,
        done: &mut HashMap<(usize, Set), Set>,
    ) -> Result<Set, Fault> {
        let Some(&(level, source)) = self.sources.get(at).filter(|_| inputs != EMPTY) else {
            return Ok(inputs);
        };
        if let Some(&known) = done.get(&(at, inputs)) {
            return Ok(known);
        }
        let mut set = EMPTY;
        match source {
            Source::Leaders(agents) => {
                let below = self.placed(at + 1, inputs, done)?;
                set = self.diagrams.interval(level, agents, Some(add(agents, 1)?), below)?;
            }
            // The variable has a value from one interval, and the later sources of its state bring
            // a number from another. The sums of two such numbers make an interval again.
            Source::Variable(own_level) => {
                for (least, most, others) in intervals(&self.diagrams.branches(inputs, own_level)) {
                    let later = self.placed(at + 1, others, done)?;
                    for (later_least, later_most, below) in
                        intervals(&self.diagrams.branches(later, level))
                    {
                        let end = most.zip(later_most).map(|(one, other)| add(add(one, other)?, 1));
                        let sums = self.diagrams.interval(
                            level,
                            add(least, later_least)?,
                            end.transpose()?,
                            below,
                        )?;
                        set = self.diagrams.combine(Union, set, sums)?;
                    }
                }
            }
        }
        self.diagrams.watch.hold(ENTRY)?;
        done.insert((at, inputs), set);
        Ok(set)
    }

    /// Pairs of a state that exists and a number, with the level in place of the state, ascending.
    fn by_level(&self, numbers: impl Iterator<Item = (usize, i64)>) -> Vec<(usize, i64)> {
        let mut pairs: Vec<_> =
            numbers.map(|(state, number)| (self.state_levels[state], number)).collect();
        pairs.sort_unstable();
        pairs
    }
}

/// For each branch: its least count, its largest if it has one, and its set.
fn intervals(branches: &[(i64, Set)]) -> impl Iterator<Item = (i64, Option<i64>, Set)> {
    let most = |position: usize| branches.get(position + 1).map(|next| next.0 - 1);
    branches.iter().enumerate().map(move |(position, &(least, set))| (least, most(position), set))
}
