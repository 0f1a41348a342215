//! Decides statements input by input, straight from their definitions.

use std::collections::BTreeMap;

use crate::linear::Statement;
use crate::protocol::{
    Configuration, Count, Input, Modality, NamedSet, Output, Protocol, SetAtom, SetFormula,
};

/// The fewest agents of an input that refutes the statement, if one has `most` or fewer.
pub fn smallest_witness(protocol: &Protocol, statement: &Statement, most: Count) -> Option<Count> {
    (0..=most).find(|&agents| Population::new(protocol, agents).has_witness(statement))
}

/// All ways to write `sum` as so many natural numbers.
fn compositions(sum: Count, parts: usize) -> Vec<Vec<Count>> {
    if parts == 0 {
        return if sum == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let ending_in = |last| {
        compositions(sum - last, parts - 1)
            .into_iter()
            .map(move |first| [first, vec![last]].concat())
    };
    (0..=sum).flat_map(ending_in).collect()
}

/// The admitted inputs of one size, and all that they reach. Input `i` starts at `starts[i]`.
struct Population<'p> {
    protocol: &'p Protocol,
    inputs: Vec<Input>,
    starts: Vec<usize>,
    configurations: Vec<Configuration>,
    predecessors: Vec<Vec<usize>>,
}

impl<'p> Population<'p> {
    fn new(protocol: &'p Protocol, agents: Count) -> Self {
        let inputs = compositions(agents, protocol.inputs.variables.len()).into_iter().map(Input);
        let inputs: Vec<Input> = inputs.filter(|input| protocol.inputs.admits(input)).collect();
        let (configurations, predecessors) = (Vec::new(), Vec::new());
        let mut all = Self { protocol, inputs, starts: Vec::new(), configurations, predecessors };
        let mut numbers = BTreeMap::new();
        let mut number = |all: &mut Self, configuration: Configuration| {
            *numbers.entry(configuration.clone()).or_insert_with(|| {
                all.configurations.push(configuration);
                all.predecessors.push(Vec::new());
                all.configurations.len() - 1
            })
        };
        for input in all.inputs.clone() {
            let start = number(&mut all, protocol.initial(&input));
            all.starts.push(start);
        }
        let mut current = 0;
        while let Some(from) = all.configurations.get(current).cloned() {
            for rule in protocol.rules.iter().filter(|rule| rule.is_enabled(&from)) {
                let mut to = from.clone();
                assert!(rule.fire(&mut to, 1));
                let to = number(&mut all, to);
                all.predecessors[to].push(current);
            }
            current += 1;
        }
        all
    }

    fn can_reach(&self, mut set: Vec<bool>) -> Vec<bool> {
        let mut pending: Vec<usize> = (0..set.len()).filter(|&at| set[at]).collect();
        while let Some(at) = pending.pop() {
            for &before in &self.predecessors[at] {
                if !std::mem::replace(&mut set[before], true) {
                    pending.push(before);
                }
            }
        }
        set
    }

    fn for_ever(&self, set: Vec<bool>) -> Vec<bool> {
        not(self.can_reach(not(set)))
    }

    fn consensus(&self, output: Output) -> Vec<bool> {
        self.configurations.iter().map(|it| self.protocol.consensus(it) == Some(output)).collect()
    }

    fn members(&self, set: &SetFormula) -> Vec<bool> {
        let stable =
            [Output::ZERO, Output::ONE].map(|output| self.for_ever(self.consensus(output)));
        let holds = |(at, configuration): (usize, &Configuration)| {
            set.holds(&mut |atom| match atom {
                SetAtom::Counts(comparison) => comparison.holds(|state| configuration[state]),
                SetAtom::Named(NamedSet::Initial) => self.starts.contains(&at),
                SetAtom::Named(NamedSet::Silent) => self.protocol.is_silent(configuration),
                SetAtom::Named(NamedSet::Consensus(output)) => {
                    self.protocol.consensus(configuration) == Some(*output)
                }
                SetAtom::Named(NamedSet::Stable(output)) => stable[output.index()][at],
                SetAtom::Step(..) | SetAtom::Closure(..) => unreachable!(),
            })
        };
        self.configurations.iter().enumerate().map(holds).collect()
    }

    /// Where some fair run never gets into the set again.
    fn can_miss(&self, set: Vec<bool>) -> Vec<bool> {
        self.can_reach(not(self.can_reach(set)))
    }

    fn has_witness(&self, statement: &Statement) -> bool {
        let failing = match statement {
            Statement::NoInput => return !self.inputs.is_empty(),
            Statement::Computes(claim) => {
                let missing = |it| self.can_miss(self.for_ever(self.consensus(it)));
                let missing: Vec<_> = self.protocol.output_ids().map(missing).collect();
                let mut inputs = self.inputs.iter().zip(&self.starts);
                return inputs.any(|(input, &at)| match claim.output(input) {
                    Some(claimed) => missing[claimed.index()][at],
                    None => missing.iter().all(|missing| missing[at]),
                });
            }
            Statement::Assertion(id) => {
                let assertion = self.protocol.assertion(*id);
                let set = self.members(&assertion.set);
                match assertion.modality {
                    Modality::Always => not(set),
                    Modality::Reachable => set,
                    Modality::EventuallyAlways => self.can_miss(self.for_ever(set)),
                    Modality::AlwaysEventually => self.can_miss(set),
                    _ => unreachable!("path forms are tested with the other methods"),
                }
            }
        };
        failing.contains(&true)
    }
}

fn not(set: Vec<bool>) -> Vec<bool> {
    set.into_iter().map(|is_member| !is_member).collect()
}
