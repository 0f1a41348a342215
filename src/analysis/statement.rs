//! What a step says, in terms of the sets that it is made of.

use super::fate::Failure;
use super::proof_step::{ProofStep, StepSet, can_settle};
use crate::protocol::lower::all_of;
use crate::protocol::{AssertionId, Formula, NamedSet, Output, Protocol, SetAtom, SetFormula};

/// With more outputs than this, no formula lists all pairs of them.
const MOST_PAIRED: usize = 16;

/// A step as a formula. Its atoms are the sets of earlier steps, or conditions on counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// The step names this set, and tests nothing.
    Set(SetFormula),
    /// Every member of the first set lies in one of the others.
    Covered(SetFormula, Vec<SetFormula>),
    /// Some member of the first set lies in the second.
    Meets(SetFormula, SetFormula),
    /// No input can settle on two outputs.
    OneOutcome,
    /// No input can settle on an output that the claim denies.
    AsClaimed,
    /// An assertion that speaks of the input, which is tested for one group of inputs at a time.
    ByInput(AssertionId),
}

/// A set that a step is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Set(SetFormula),
    /// The initial configurations of the inputs for which the claim demands another output.
    Denied(Output),
}

impl ProofStep {
    /// The step's own set says what a test must not find. This turns that into what it shows.
    pub fn statement(&self, protocol: &Protocol) -> Statement {
        match (self.set(protocol), self.passes_if(protocol, true)) {
            (StepSet::Failing(Failure::WrongOutput), _) => Statement::AsClaimed,
            (StepSet::Failing(_), _) => Statement::OneOutcome,
            (StepSet::Witnesses(id), _) => Statement::ByInput(id),
            (StepSet::Formula(Formula::And(mut parts)), Some(wants_members)) if parts.len() > 1 => {
                let whole = parts.remove(0);
                if wants_members {
                    Statement::Meets(whole, all_of(parts))
                } else {
                    let covers = parts.into_iter().flat_map(|part| alternatives(part.negated()));
                    Statement::Covered(whole, covers.collect())
                }
            }
            (StepSet::Formula(set), _) => Statement::Set(set),
        }
    }

    /// The sets that the step is made of, each once. For a fixpoint, those of its round 0.
    pub fn operands(&self, protocol: &Protocol) -> Vec<Operand> {
        let mut operands = Vec::new();
        match self.set(protocol) {
            StepSet::Formula(_) if *self == Self::Initial => {}
            StepSet::Formula(Formula::Atom(SetAtom::Closure(_, seed))) => {
                add_operands(&seed, &mut operands);
            }
            StepSet::Formula(set) => add_operands(&set, &mut operands),
            StepSet::Witnesses(_) => {
                operands.push(Operand::Set(SetFormula::named(NamedSet::Initial)))
            }
            StepSet::Failing(failure) => {
                operands.push(Operand::Set(SetFormula::named(NamedSet::Initial)));
                for output in protocol.output_ids() {
                    operands.push(Operand::Set(can_settle(output)));
                    let is_of_claim = failure == Failure::WrongOutput;
                    operands.extend(is_of_claim.then_some(Operand::Denied(output)));
                }
            }
        }
        operands
    }

    /// The set as a formula over states, unless it depends on the input or would be very long.
    pub fn formula(&self, protocol: &Protocol) -> Option<SetFormula> {
        match self.set(protocol) {
            StepSet::Formula(set) => Some(set),
            StepSet::Failing(Failure::TwoOutcomes)
                if protocol.output_ids().len() <= MOST_PAIRED =>
            {
                let outputs = || protocol.output_ids();
                let pairs =
                    outputs().flat_map(|a| outputs().filter(move |&b| a < b).map(move |b| [a, b]));
                let both = pairs.map(|pair| Formula::And(pair.map(can_settle).into()));
                let initial = SetFormula::named(NamedSet::Initial);
                Some(Formula::And(vec![initial, Formula::Or(both.collect())]))
            }
            StepSet::Failing(_) | StepSet::Witnesses(_) => None,
        }
    }
}

/// Sets whose union is this one.
fn alternatives(set: SetFormula) -> Vec<SetFormula> {
    match set {
        Formula::Or(parts) if !parts.is_empty() => parts,
        other => vec![other],
    }
}

/// Whether a formula only bounds counts, so that it can be read off a row at a glance.
pub fn is_about_counts(set: &SetFormula) -> bool {
    set.atoms().iter().all(|atom| matches!(atom, SetAtom::Counts(_)))
}

/// Takes a formula apart down to its named sets and fixpoints. Conditions on counts stay whole.
fn add_operands(set: &SetFormula, operands: &mut Vec<Operand>) {
    match set {
        Formula::Not(inner) => add_operands(inner, operands),
        Formula::And(parts) | Formula::Or(parts) if !is_about_counts(set) => {
            parts.iter().for_each(|part| add_operands(part, operands));
        }
        _ => {
            let operand = Operand::Set(set.clone());
            if !operands.contains(&operand) {
                operands.push(operand);
            }
        }
    }
}

/// Finds the step that computes a set.
#[derive(Debug)]
pub struct StepIndex(Vec<Option<SetAtom>>);

/// A step's position in the list that a [`StepIndex`] was made of, and how a set relates to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepReference {
    pub position: usize,
    /// Whether the set is all that lies outside the step's, as a stable set is.
    pub is_complement: bool,
}

impl StepIndex {
    pub fn new<'s>(protocol: &Protocol, steps: impl IntoIterator<Item = &'s ProofStep>) -> Self {
        let atoms = steps.into_iter().map(|step| match step.set(protocol) {
            StepSet::Formula(Formula::Atom(atom)) => Some(atom),
            StepSet::Formula(_) | StepSet::Failing(_) | StepSet::Witnesses(_) => None,
        });
        Self(atoms.collect())
    }

    /// The first step whose set is this one, or its complement.
    pub fn find(&self, set: &SetFormula) -> Option<StepReference> {
        match set {
            Formula::Atom(SetAtom::Named(NamedSet::Stable(output))) => {
                self.find(&SetFormula::stable(*output))
            }
            Formula::Atom(atom) => {
                let position = self.0.iter().position(|own| own.as_ref() == Some(atom))?;
                Some(StepReference { position, is_complement: false })
            }
            Formula::Not(inner) => {
                self.find(inner).map(|it| StepReference { is_complement: !it.is_complement, ..it })
            }
            Formula::And(_) | Formula::Or(_) => None,
        }
    }

    pub fn find_operand(&self, operand: &Operand) -> Option<StepReference> {
        match operand {
            Operand::Set(set) => self.find(set),
            Operand::Denied(_) => None,
        }
    }
}
