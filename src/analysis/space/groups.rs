//! Counting sets for an assertion that speaks of the input.
//!
//! `eventually always (input.x >= 3 implies done >= 1)` says one thing of all inputs with `x >= 3`,
//! and another of the rest. Where there are few such groups, each has an ordinary assertion.

use std::collections::{BTreeMap, BTreeSet};

use super::Space;
use crate::analysis::effort;
use crate::budget::Stop;
use crate::protocol::{
    Assertion, Comparison, Counted, Factor, Formula, Input, Predicate, Relation, SetAtom, StateId,
    Term, Threshold, VariableId,
};
use crate::sets::Engine;

/// A weighted sum of input variables.
type Sum = Vec<(VariableId, u64)>;

/// A division of the inputs into groups, in each of which an assertion means the same.
#[derive(Default)]
pub struct InputGroups {
    /// The inputs of a group reach the same of these values with each sum.
    borders: BTreeMap<Sum, BTreeSet<i64>>,
}

impl InputGroups {
    /// The groups, if there are few and the assertion is a counting constraint in each. Without
    /// `input.x` there is just one.
    pub fn of(assertion: &Assertion) -> Option<Self> {
        if !assertion.mentions_input() {
            return assertion.formulas().all(|it| it.is_counting()).then(Self::default);
        }
        let mut groups = Self::default();
        for atom in assertion.formulas().flat_map(|it| it.atoms()) {
            let SetAtom::Counts(comparison) = atom else { continue };
            let over_both = comparison.replaced(|counted| vec![Factor::Variable(counted)]);
            over_both.thresholds()?.atoms().into_iter().try_for_each(|it| groups.divide(it))?;
        }
        let mut choices = groups.borders.values().map(|borders| borders.len() + 1);
        let most = choices.try_fold(1, usize::checked_mul)?;
        (most <= effort::GROUPS_OF_INPUTS).then_some(groups)
    }

    /// That an input is in the group of this one.
    fn condition(&self, member: &Input) -> Predicate {
        let mut bounds = Vec::new();
        for (sum, borders) in &self.borders {
            let multiples =
                sum.iter().map(|&(v, weight)| (weight.cast_signed(), Factor::Variable(v)));
            let left = Term { multiples: multiples.collect(), constant: 0 };
            let compared = |relation, border: &i64| {
                let (left, right) = (left.clone(), Term::constant(*border));
                Formula::Atom(Comparison { left, relation, right })
            };
            let reached = borders.iter().map(|border| compared(Relation::AtLeast, border));
            let reached: Vec<_> = reached.take_while(|bound| member.satisfies(bound)).collect();
            let next = borders.iter().nth(reached.len()).map(|it| compared(Relation::Less, it));
            bounds.extend(reached.into_iter().last().into_iter().chain(next));
        }
        Formula::And(bounds)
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
        if sum.is_empty() || *bound < 0 {
            return Some(());
        }
        let (bound, beyond) = (*bound, bound.checked_add(1)?);
        let borders = match relation {
            // What is left of the bound for the states differs with each value.
            _ if sum.len() < weights.len() => 1..=beyond,
            Relation::AtLeast | Relation::Less => bound..=bound,
            Relation::Greater | Relation::AtMost => beyond..=beyond,
            Relation::Equal | Relation::NotEqual => bound..=beyond,
        };
        let is_few = borders.end() - borders.start() < effort::GROUPS_OF_INPUTS as i64;
        is_few.then(|| self.borders.entry(sum).or_default().extend(borders.filter(|&it| it > 0)))
    }
}

impl<E: Engine> Space<'_, E> {
    /// The assertion's [groups](InputGroups) that have admitted inputs, each with its first one.
    pub fn input_groups(
        &mut self,
        assertion: &Assertion,
    ) -> Result<Option<Vec<(Input, Predicate)>>, Stop> {
        let Some(groups) = InputGroups::of(assertion) else { return Ok(None) };
        let (mut found, mut left) = (Vec::new(), self.admitted()?);
        while let Some(member) = self.first_input(&left)? {
            let condition = groups.condition(&member);
            let group = self.satisfying(&condition)?;
            left = self.engine.difference(&left, &group)?;
            found.push((member, condition));
        }
        Ok(Some(found))
    }

    /// The admitted inputs that are witnesses for an assertion that has groups.
    /// `within` holds all that they reach, and no run leaves it.
    pub fn witnesses_by_group(
        &mut self,
        assertion: &Assertion,
        within: &E::Set,
    ) -> Result<E::Set, Stop> {
        let groups = self.input_groups(assertion)?;
        let mut witnesses = self.engine.empty();
        for (member, condition) in groups.expect("only then is it decided by counting sets") {
            let reaching = self.witness_starts(&assertion.for_input(&member), within)?;
            let (starting_there, group) =
                (self.inputs_in(&reaching)?, self.satisfying(&condition)?);
            let of_group = self.engine.intersection(&starting_there, &group)?;
            witnesses = self.engine.union(&witnesses, &of_group)?;
        }
        Ok(witnesses)
    }
}
