//! Weighted sums of the input variables, and the predicates that compare them, as people write them.

use crate::protocol::lower::any_of;
use crate::protocol::{Comparison, Factor, Formula, Input, Predicate, Relation, Term, VariableId};

/// The value of a weighted sum.
pub fn value(weights: &[i64], input: &Input) -> i128 {
    let each = weights.iter().zip(&input.0);
    each.map(|(&weight, &count)| i128::from(weight) * i128::from(count)).sum()
}

/// A weighted sum of variables, plus a constant.
pub fn sum(weights: impl IntoIterator<Item = i64>, constant: i64) -> Term<VariableId> {
    let each = weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0);
    let multiples = each.map(|(at, weight)| (weight, Factor::Variable(VariableId::new(at))));
    Term { multiples: multiples.collect(), constant }
}

/// That a weighted sum is `bound` or more, with no minus sign: `x - y >= 1` is `x > y`.
pub fn at_least(weights: &[i64], bound: i64) -> Predicate {
    let (more, less) = sides(weights);
    let (left, relation, right) = match bound {
        _ if more.multiples.is_empty() => (less, Relation::Less, Term::constant(1 - bound)),
        1 if !less.multiples.is_empty() => (more, Relation::Greater, less),
        0.. => (more, Relation::AtLeast, Term { constant: bound, ..less }),
        _ => (Term { constant: -bound, ..more }, Relation::AtLeast, less),
    };
    Formula::Atom(Comparison { left, relation, right })
}

/// That a weighted sum is `value`, or that it is not. Its first weight must be positive.
pub fn equal(weights: &[i64], value: i64, is_equal: bool) -> Predicate {
    let (more, less) = sides(weights);
    let relation = if is_equal { Relation::Equal } else { Relation::NotEqual };
    let (left, right) =
        (Term { constant: (-value).max(0), ..more }, Term { constant: value.max(0), ..less });
    Formula::Atom(Comparison { left, relation, right })
}

/// The part of a sum that adds, and the part that takes away.
fn sides(weights: &[i64]) -> (Term<VariableId>, Term<VariableId>) {
    let side = |sign: i64| sum(weights.iter().map(|weight| (sign * weight).max(0)), 0);
    (side(1), side(-1))
}

/// That a weighted sum leaves one of some remainders. `is_allowed` has an entry for each remainder,
/// so its length is the modulus.
pub fn remainder_in(weights: &[i64], is_allowed: &[bool]) -> Predicate {
    let dividend = Box::new(sum(weights.iter().copied(), 0));
    let remainder = Factor::Remainder(dividend, is_allowed.len() as i64);
    let compare = |relation, rest: usize| {
        let left = Term { multiples: vec![(1, remainder.clone())], constant: 0 };
        Formula::Atom(Comparison { left, relation, right: Term::constant(rest as i64) })
    };
    let (allowed, others): (Vec<_>, Vec<_>) = (0..is_allowed.len()).partition(|&at| is_allowed[at]);
    match others[..] {
        [only] if allowed.len() > 1 => compare(Relation::NotEqual, only),
        _ => any_of(allowed.into_iter().map(|rest| compare(Relation::Equal, rest)).collect()),
    }
}
