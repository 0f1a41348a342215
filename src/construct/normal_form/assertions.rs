//! Restates assertions for the normal form, so that they ignore primes and the extra leader.

use super::{NormalFormError, Primes, sum};
use crate::protocol::{
    Assertion, Comparison, Counted, Factor, Formula, Modality, NamedSet, Protocol, Relation, Rule,
    SetAtom, SetFormula, StateId, Term, print,
};

pub fn translated(protocol: &Protocol, primes: &Primes) -> Result<Vec<Assertion>, NormalFormError> {
    let translate = |assertion: &Assertion| {
        let translation = Translation { protocol, primes, assertion };
        let set = translation.formula(&assertion.set)?;
        let condition =
            assertion.condition.as_ref().map(|it| translation.formula(it)).transpose()?;
        Ok(Assertion { set, condition, ..assertion.clone() })
    };
    protocol.assertions.iter().map(translate).collect()
}

struct Translation<'a> {
    protocol: &'a Protocol,
    primes: &'a Primes,
    assertion: &'a Assertion,
}

impl Translation<'_> {
    fn formula(&self, formula: &SetFormula) -> Result<SetFormula, NormalFormError> {
        let each = |parts: &[SetFormula]| -> Result<_, _> {
            parts.iter().map(|part| self.formula(part)).collect()
        };
        match formula {
            Formula::Atom(atom) => self.atom(atom).ok_or_else(|| NormalFormError::Assertion {
                assertion: print::assertion(self.protocol, self.assertion),
                set: print::set_formula(self.protocol, formula),
            }),
            Formula::Not(inner) => self.formula(inner).map(Formula::negated),
            Formula::And(parts) => each(parts).map(Formula::And),
            Formula::Or(parts) => each(parts).map(Formula::Or),
        }
    }

    /// Restates an atom, or returns `None` if the normal form changes what it means.
    fn atom(&self, atom: &SetAtom) -> Option<SetFormula> {
        let protocol = self.protocol;
        let in_the_end = matches!(
            self.assertion.modality,
            Modality::EventuallyAlways | Modality::AlwaysEventually
        );
        match atom {
            SetAtom::Counts(comparison) => Some(self.counts(comparison)),
            SetAtom::Named(NamedSet::Consensus(output)) => {
                let others = protocol.state_ids().filter(|&q| protocol.output(q) != Some(*output));
                let (left, right) = (sum(others), Term::constant(0));
                Some(self.counts(&Comparison { left, relation: Relation::Equal, right }))
            }
            SetAtom::Named(NamedSet::Silent) => {
                let active = protocol.rules.iter().filter(|rule| rule.left != rule.right);
                Some(Formula::And(active.map(|rule| self.disabled(rule)).collect()))
            }
            // The leader lags behind a stable consensus, but in the end it has caught up.
            SetAtom::Named(NamedSet::Stable(_)) if in_the_end => Some(Formula::Atom(atom.clone())),
            SetAtom::Named(_) | SetAtom::Step(..) | SetAtom::Closure(..) => None,
        }
    }

    fn disabled(&self, rule: &Rule) -> SetFormula {
        let lacking = rule.left.iter().map(|(state, needed)| {
            self.counts(&Comparison::simple(state, Relation::Less, needed.cast_signed()))
        });
        Formula::Or(lacking.collect())
    }

    /// The comparison with `q + q'` in place of each `q` that has a primed copy.
    fn counts(&self, comparison: &Comparison<StateId>) -> SetFormula {
        Formula::Atom(SetAtom::Counts(comparison.replaced(|counted| match counted {
            Counted::Variable(state) => {
                let copies = [&state].into_iter().chain(self.primes.get(&state));
                copies.copied().map(Factor::Variable).collect()
            }
            Counted::Input(variable) => vec![Factor::Input(variable)],
        })))
    }
}
