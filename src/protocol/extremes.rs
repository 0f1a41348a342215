//! Comparisons with `min`, `max` or `abs`, restated without them.
//!
//! `max(a, b) >= 3` says that `a >= 3` or `b >= 3`, and `max(a, b) <= 3` that both are at most 3.
//! Each such function in a sum multiplies the cases, so the work is limited.

use super::{Comparison, Factor, Formula, Relation, Term, Threshold};

/// All cases together may be so many times as long as the comparison.
const MOST_GROWTH: usize = 100;

impl<V: Copy + Ord> Comparison<V> {
    /// The same as a formula whose comparisons have no `min`, `max` or `abs`, except under a
    /// division. There is none if it would be far longer.
    pub fn by_cases(&self) -> Option<Formula<Self>> {
        if !self.left.multiples.iter().chain(&self.right.multiples).any(is_extreme) {
            return Some(Formula::Atom(self.clone()));
        }
        let mut room = MOST_GROWTH * (size(&self.left) + size(&self.right));
        let mut exceeds = |more: &Term<V>, less: &Term<V>, by: i64| {
            let mut difference = plus_multiple(more.clone(), -1, less)?;
            difference.constant = difference.constant.checked_sub(by)?;
            not_negative(difference, &mut room)
        };
        let Self { left, right, .. } = self;
        match self.relation {
            Relation::Less => exceeds(right, left, 1),
            Relation::AtMost => exceeds(right, left, 0),
            Relation::AtLeast => exceeds(left, right, 0),
            Relation::Greater => exceeds(left, right, 1),
            Relation::Equal => {
                Some(Formula::And(vec![exceeds(left, right, 0)?, exceeds(right, left, 0)?]))
            }
            Relation::NotEqual => {
                Some(Formula::Or(vec![exceeds(left, right, 1)?, exceeds(right, left, 1)?]))
            }
        }
    }

    /// The same as a formula of counting constraints, if it is one.
    pub fn thresholds(&self) -> Option<Formula<Threshold<V>>> {
        match self.threshold() {
            Some(threshold) => Some(Formula::Atom(threshold)),
            None => self.by_cases()?.try_replaced(&mut |case| case.threshold().map(Formula::Atom)),
        }
    }
}

fn is_extreme<V: Copy>((_, factor): &(i64, Factor<V>)) -> bool {
    matches!(factor, Factor::Min(_) | Factor::Max(_) | Factor::Abs(_))
        && factor.fixed_value().is_none()
}

/// How many terms and factors a term has.
fn size<V>(term: &Term<V>) -> usize {
    let inner = term.multiples.iter().flat_map(|(_, factor)| factor.terms());
    1 + term.multiples.len() + inner.map(size).sum::<usize>()
}

fn plus_multiple<V: Copy>(mut sum: Term<V>, times: i64, term: &Term<V>) -> Option<Term<V>> {
    for (coefficient, factor) in &term.multiples {
        sum.multiples.push((coefficient.checked_mul(times)?, factor.clone()));
    }
    sum.constant = sum.constant.checked_add(term.constant.checked_mul(times)?)?;
    Some(sum)
}

/// That a sum is 0 or more. Whatever is built is taken from `room`.
fn not_negative<V: Copy + Ord>(
    mut sum: Term<V>,
    room: &mut usize,
) -> Option<Formula<Comparison<V>>> {
    *room = room.checked_sub(size(&sum))?;
    let Some(position) = sum.multiples.iter().position(is_extreme) else {
        let right = Term::constant(std::mem::take(&mut sum.constant).checked_neg()?);
        let case = Comparison { left: sum, relation: Relation::AtLeast, right };
        return case.fits().then_some(Formula::Atom(case));
    };
    let (coefficient, extreme) = sum.multiples.remove(position);
    // `abs(t)` is the larger of `t` and `-t`.
    let signs: &[i64] = if matches!(extreme, Factor::Abs(_)) { &[1, -1] } else { &[1] };
    let mut cases = Vec::new();
    for term in extreme.terms() {
        for sign in signs {
            let case = plus_multiple(sum.clone(), coefficient.checked_mul(*sign)?, term)?;
            cases.push(not_negative(case, room)?);
        }
    }
    // The sum is that of the most favourable case, or else that of the least favourable one.
    let is_best = matches!(extreme, Factor::Min(_)) == (coefficient < 0);
    Some(if is_best { Formula::Or(cases) } else { Formula::And(cases) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{random, random_function};

    #[test]
    fn the_cases_hold_exactly_where_the_comparison_does() {
        let (mut rng, mut split) = (random::seeded(0), 0);
        for _ in 0..1000 {
            let comparison =
                random_function::comparison(&mut rng, &[0, 1, 2].map(Factor::Variable));
            let Some(cases) = comparison.by_cases() else { continue };
            split += usize::from(cases.atoms().len() > 1);
            for code in 0..64 {
                let count = |variable: u64| code >> (2 * variable) & 3;
                let by_cases = cases.holds(&mut |case| case.holds(count));
                assert_eq!(by_cases, comparison.holds(count), "{comparison:?} at {code}");
            }
        }
        assert!(split > 300, "{split}");
    }

    #[test]
    fn one_long_maximum_is_split_and_a_sum_of_many_is_not() {
        let at_most_one = |multiples| Comparison {
            left: Term { multiples, constant: 0 },
            relation: Relation::AtMost,
            right: Term::constant(1),
        };
        let maximum = Factor::Max((0..10_000).map(Term::variable).collect());
        assert_eq!(at_most_one(vec![(1, maximum)]).thresholds().unwrap().atoms().len(), 10_000);
        let sum = (0..10_000).map(|at| (1, Factor::Abs(Box::new(Term::variable(at)))));
        assert_eq!(at_most_one(sum.collect()).by_cases(), None);
    }
}
