//! The smaller protocol whose states are the classes of an exact partition.

use std::collections::{BTreeMap, BTreeSet};

use super::partition::{Class, Partition, Refiner};
use crate::budget::{Meter, Stop};
use crate::protocol::{
    Assertion, Claim, Counted, Factor, Formula, NamedSet, Observation, Output, Outputs, Protocol,
    Rule, SetAtom, SetFormula, StateId, Term,
};

/// A protocol whose states are classes of those of another.
pub struct Quotient {
    pub protocol: Protocol,
    /// The members of each.
    pub classes: Vec<BTreeSet<StateId>>,
}

impl Quotient {
    pub(super) fn claiming(self, claim: Option<Claim>) -> Self {
        Self { protocol: Protocol { claim, ..self.protocol }, ..self }
    }
}

/// The smallest quotient that tells what the states output, if it has at most so many states.
pub fn for_outputs(
    refiner: &Refiner<'_>,
    outputs: &Outputs,
    most: usize,
    meter: &mut Meter,
) -> Result<Option<Quotient>, Stop> {
    let partition = refiner.coarsest(|state| outputs.of(state), most, meter)?;
    Ok(partition.map(|partition| quotient(refiner, partition, Some(outputs))))
}

/// The smallest quotient that can be asked an assertion, with that as its only one. There is none
/// if it would have more than `most` states, or if the assertion needs every state.
pub fn for_assertion(
    refiner: &Refiner<'_>,
    assertion: &Assertion,
    most: usize,
    meter: &mut Meter,
) -> Result<Option<Quotient>, Stop> {
    let (mut weights, mut outputs) = (Weights::default(), None);
    for atom in assertion.formulas().flat_map(Formula::atoms) {
        match atom {
            SetAtom::Counts(comparison) => {
                weights.add(&comparison.left);
                weights.add(&comparison.right);
            }
            SetAtom::Named(NamedSet::Consensus(_) | NamedSet::Stable(_)) => {
                outputs = refiner.protocol.outputs.as_ref();
            }
            // A quotient does not see the rules within a class, nor which member an agent is in.
            SetAtom::Named(NamedSet::Silent | NamedSet::Initial)
            | SetAtom::Step(..)
            | SetAtom::Closure(..) => return Ok(None),
        }
    }
    let key = |state| (weights.of_state.get(&state), outputs.map(|it| it.of(state)));
    let Some(partition) = refiner.coarsest(key, most, meter)? else { return Ok(None) };
    let over_classes = Assertion {
        set: over_classes(&assertion.set, &partition),
        condition: assertion.condition.as_ref().map(|it| over_classes(it, &partition)),
        ..assertion.clone()
    };
    let mut quotient = quotient(refiner, partition, outputs);
    quotient.protocol.assertions.push(over_classes);
    Ok(Some(quotient))
}

/// The quotient with the same input variables, and with no claim or assertion. The members of a
/// class must have one output.
fn quotient(refiner: &Refiner<'_>, partition: Partition, outputs: Option<&Outputs>) -> Quotient {
    let protocol = refiner.protocol;
    let class = |state| partition.class_of(state).expect("inputs and their rules fill it");
    let mut observations: Vec<_> = refiner
        .observations()
        .map(|it| Observation {
            source: class(it.source),
            observed: it.observed.map(class),
            destination: class(it.destination),
        })
        .filter(|it| it.source != it.destination)
        .collect();
    observations.sort_unstable();
    observations.dedup();

    let mut inputs = protocol.inputs.clone();
    inputs.variables.iter_mut().for_each(|variable| variable.state = class(variable.state));
    inputs.leaders = protocol.inputs.leaders.iter().map(|(it, count)| (class(it), count)).collect();

    // A name decides a state's level in a diagram, so it must not depend on the order of the lines.
    let first_names = partition.classes.iter().filter_map(|members| {
        members.iter().map(|&it| protocol.state_name(it)).min_by_key(|name| (name.len(), *name))
    });
    let outputs = outputs.map(|outputs| {
        let representatives = partition.classes.iter().filter_map(|members| members.first());
        let of_state: Vec<Output> = representatives.map(|&state| outputs.of(state)).collect();
        Outputs { values: outputs.values.clone(), of_state }
    });
    let protocol = Protocol {
        states: first_names.map(String::from).collect(),
        rules: observations.into_iter().map(Rule::from).collect(),
        inputs,
        outputs,
        ..Protocol::default()
    };
    Quotient { protocol, classes: partition.classes }
}

/// A formula that gives the members of each class equal weights, with the class in their place.
fn over_classes(formula: &SetFormula, partition: &Partition) -> SetFormula {
    let represented = |state: StateId| -> Option<Class> {
        partition.class_of(state).filter(|it| partition.classes[it.index()].first() == Some(&state))
    };
    formula.replaced(&mut |atom| {
        let SetAtom::Counts(comparison) = atom else { return Formula::Atom(atom.clone()) };
        Formula::Atom(SetAtom::Counts(comparison.replaced(|counted| match counted {
            Counted::Variable(state) => {
                represented(state).map(Factor::Variable).into_iter().collect()
            }
            Counted::Input(variable) => vec![Factor::Input(variable)],
        })))
    })
}

/// What each state weighs in each of some sums.
#[derive(Default)]
struct Weights {
    sums: usize,
    of_state: BTreeMap<StateId, BTreeMap<usize, i128>>,
}

impl Weights {
    /// Takes in a term, and the terms inside it.
    fn add(&mut self, term: &Term<StateId>) {
        let sum = self.sums;
        self.sums += 1;
        for (weight, factor) in &term.multiples {
            if let Factor::Variable(state) = factor {
                let weights = self.of_state.entry(*state).or_default();
                *weights.entry(sum).or_default() += i128::from(*weight);
            }
            factor.terms().iter().for_each(|inner| self.add(inner));
        }
    }
}
