//! Keeping the questions from becoming vacuous.
//!
//! The cheapest way to make `always critical <= 1` true is to let nobody in. So each question has
//! some *occasions*: sets of configurations in which it says anything at all. Those that the file
//! could reach must stay reachable.

use crate::analysis::{Patience, Purpose, Question};
use crate::budget::{Budget, Stop};
use crate::protocol::{
    Assertion, Comparison, Factor, Formula, Modality, NamedSet, Protocol, Relation, SetAtom,
    SetFormula, StateId, Term,
};

/// A comparison over more states than this has one occasion for them all.
const FEW_STATES: usize = 8;

/// For each occasion of a file, whether a repair must reach it.
pub struct Occasions(Vec<bool>);

impl Occasions {
    pub fn of(original: &Protocol, budget: &Budget) -> Result<Self, Stop> {
        let assertions: Vec<_> = occasions(original).into_iter().map(reachable).collect();
        let asking = Protocol { assertions, ..original.clone() };
        let findings = Patience::Longer.findings(&asking, Purpose::OneFailure, budget)?;
        let is_reached = |(id, _)| findings.holds(&asking, Question::Assertion(id)) == Some(true);
        Ok(Self(asking.assertions_by_id().map(is_reached).collect()))
    }

    /// An edited protocol with an assertion for each occasion that it must reach. Without a claim,
    /// it must also tell some inputs apart: one output for all is always well-specified.
    pub fn demanded_of(&self, mut edited: Protocol) -> Protocol {
        let (all, mut demands) = (occasions(&edited), Vec::new());
        // The lists differ only if an assertion loops over states that the edit has changed.
        if all.len() == self.0.len() {
            let each = all.into_iter().zip(&self.0);
            demands.extend(each.filter_map(|(set, is_demanded)| is_demanded.then_some(set)));
        }
        if edited.outputs.is_some() && edited.claim.is_none() {
            let stable = |output| SetFormula::named(NamedSet::Stable(output));
            let on_another = |output| {
                Formula::Or(edited.output_ids().filter(|&it| it != output).map(stable).collect())
            };
            demands.extend(edited.output_ids().map(on_another));
        }
        edited.assertions.extend(demands.into_iter().map(reachable));
        edited
    }
}

fn reachable(set: SetFormula) -> Assertion {
    Assertion {
        name: None,
        modality: Modality::Reachable,
        set,
        condition: None,
        written: Default::default(),
    }
}

fn occasions(protocol: &Protocol) -> Vec<SetFormula> {
    let mut all = Vec::new();
    if protocol.claim.is_none() {
        all.push(SetFormula::named(NamedSet::Silent).negated());
    }
    for assertion in protocol.assertions.iter().filter(|it| it.modality != Modality::Reachable) {
        all.extend(assertion.trigger().cloned());
        add_occasions(protocol, &assertion.set, true, &mut all);
    }
    all
}

/// Adds the occasions of a formula that is asserted to have the value `wanted`.
fn add_occasions(
    protocol: &Protocol,
    formula: &SetFormula,
    wanted: bool,
    all: &mut Vec<SetFormula>,
) {
    match formula {
        Formula::Not(inner) => add_occasions(protocol, inner, !wanted, all),
        Formula::And(parts) | Formula::Or(parts) => {
            // Where one part is enough, as in `P implies Q`, none may do so all the time.
            let is_choice = matches!(formula, Formula::Or(_)) == wanted && parts.len() > 1;
            for part in parts {
                all.extend(
                    is_choice.then(|| if wanted { part.clone().negated() } else { part.clone() }),
                );
                add_occasions(protocol, part, wanted, all);
            }
        }
        // A bound on some states needs agents there, unless it only asks whether there are any.
        Formula::Atom(SetAtom::Counts(comparison)) => {
            let Some(threshold) = comparison.threshold() else { return };
            let first_other = match threshold.relation {
                Relation::Less | Relation::AtLeast => threshold.bound,
                _ => threshold.bound.saturating_add(1),
            };
            let states: Vec<StateId> = threshold.weights.iter().map(|&(state, _)| state).collect();
            let is_one_by_one = protocol.fields.is_none() && states.len() <= FEW_STATES;
            if first_other > 1 && is_one_by_one {
                all.extend(states.chunks(1).map(occupied));
            } else if first_other > 1 {
                all.push(occupied(&states));
            }
        }
        Formula::Atom(_) => {}
    }
}

fn occupied(states: &[StateId]) -> SetFormula {
    let multiples = states.iter().map(|&state| (1, Factor::Variable(state))).collect();
    let (left, right) = (Term { multiples, constant: 0 }, Term::constant(1));
    Formula::Atom(SetAtom::Counts(Comparison { left, relation: Relation::AtLeast, right }))
}
