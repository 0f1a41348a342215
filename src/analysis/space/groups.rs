//! Counting sets for an assertion that speaks of the input.
//!
//! `eventually always (input.x >= 3 implies done >= 1)` says one thing of all inputs with `x >= 3`,
//! and another of the rest. Where there are few such groups, each has an ordinary assertion.

use std::collections::{BTreeMap, BTreeSet};

use super::Space;
use crate::analysis::effort;
use crate::budget::Stop;
use crate::protocol::Direction::Backward;
use crate::protocol::{
    Assertion, Counted, Factor, Input, Relation, SetAtom, StateId, Threshold, VariableId,
};
use crate::sets::Engine;

/// A weighted sum of input variables.
type Sum = Vec<(VariableId, u64)>;

/// A division of the inputs into groups, in each of which an assertion means the same.
#[derive(Default)]
pub struct InputGroups {
    /// The inputs of a group reach the same of these values with each sum.
    borders: BTreeMap<Sum, BTreeSet<u64>>,
}

impl InputGroups {
    /// The groups, if there are few and the assertion is a counting constraint in each. Without
    /// `input.x` there is just one.
    pub fn of(assertion: &Assertion) -> Option<Self> {
        if !assertion.mentions_input() {
            return assertion.set.is_counting().then(Self::default);
        }
        let mut groups = Self::default();
        for atom in assertion.set.atoms() {
            let SetAtom::Counts(comparison) = atom else { continue };
            let over_both = comparison.replaced(|counted| vec![Factor::Variable(counted)]);
            over_both.thresholds()?.atoms().into_iter().try_for_each(|it| groups.divide(it))?;
        }
        let mut choices = groups.borders.values().map(|borders| borders.len() + 1);
        let most = choices.try_fold(1, usize::checked_mul)?;
        (most <= effort::GROUPS_OF_INPUTS).then_some(groups)
    }

    /// Parts the inputs for which a constraint means different things.
    fn divide(&mut self, threshold: &Threshold<Counted<StateId>>) -> Option<()> {
        let Threshold { weights, relation, bound } = threshold;
        let sum = weights.iter().filter_map(|&(counted, weight)| match counted {
            Counted::Input(variable) => Some((variable, weight)),
            Counted::Variable(_) => None,
        });
        let sum: Sum = sum.collect();
        // Below 0, the bound is exceeded whatever the input is.
        let (false, Ok(bound)) = (sum.is_empty(), u64::try_from(*bound)) else { return Some(()) };
        let borders = match relation {
            // What is left of the bound for the states differs with each value.
            _ if sum.len() < weights.len() => 1..=bound + 1,
            Relation::AtLeast | Relation::Less => bound..=bound,
            Relation::Greater | Relation::AtMost => bound + 1..=bound + 1,
            Relation::Equal | Relation::NotEqual => bound..=bound + 1,
        };
        let is_few = borders.end() - borders.start() < effort::GROUPS_OF_INPUTS as u64;
        is_few.then(|| self.borders.entry(sum).or_default().extend(borders.filter(|&it| it > 0)))
    }
}

impl<E: Engine> Space<'_, E> {
    /// The admitted inputs that are witnesses for an assertion that has [groups](InputGroups).
    pub fn witnesses_by_group(&mut self, assertion: &Assertion) -> Result<E::Set, Stop> {
        let groups = InputGroups::of(assertion).expect("only then is it decided by counting sets");
        let (mut witnesses, mut left) = (self.engine.empty(), self.admitted()?);
        while let Some(member) = self.first_input(&left)? {
            let group = self.group_of(&member, &groups)?;
            let reaching =
                self.set(&assertion.for_input(&member).witness_set().closure(Backward))?;
            let starting_there = self.inputs_in(&reaching)?;
            let of_group = self.engine.intersection(&starting_there, &group)?;
            witnesses = self.engine.union(&witnesses, &of_group)?;
            left = self.engine.difference(&left, &group)?;
        }
        Ok(witnesses)
    }

    fn group_of(&mut self, member: &Input, groups: &InputGroups) -> Result<E::Set, Stop> {
        let mut group = self.engine.full();
        for (sum, borders) in &groups.borders {
            let summands =
                sum.iter().map(|&(v, weight)| weight.saturating_mul(member.0[v.index()]));
            let value = summands.fold(0, u64::saturating_add);
            let weights: Vec<_> =
                sum.iter().map(|&(v, weight)| (self.layout.variables[v.index()], weight)).collect();
            if let Some(&reached) = borders.range(..=value).next_back() {
                let reaching = self.engine.at_least(&weights, reached)?;
                group = self.engine.intersection(&group, &reaching)?;
            }
            if let Some(&next) = borders.iter().find(|&&border| border > value) {
                let beyond = self.engine.at_least(&weights, next)?;
                group = self.engine.difference(&group, &beyond)?;
            }
        }
        Ok(group)
    }
}
