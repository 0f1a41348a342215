//! Minterms over the input variables, written as predicates.

use super::cover::Bounds;
use crate::protocol::lower::{all_of, any_of};
use crate::protocol::{Comparison, Factor, Formula, Predicate, Relation, Term, VariableId};
use crate::sets::Interval;

/// A weighted sum up to a bound has many minterms. A cover with fewer than one for so many units of
/// the bound is no such sum.
const BOUND_PER_MINTERM: usize = 16;

/// Guesses that the minterms spell out one weighted sum, from what each variable needs on its own.
pub fn weighted_sum(minterms: &[Bounds], relation: Relation) -> Option<Predicate> {
    let mut variables: Vec<VariableId> = minterms.iter().flatten().map(|&(v, _)| v).collect();
    variables.sort_unstable();
    variables.dedup();
    let alone = |variable| {
        let own = minterms.iter().find(|bounds| matches!(bounds[..], [(v, _)] if v == variable));
        own.map(|bounds| bounds[0].1.least).filter(|&least| least > 0)
    };
    let sums = minterms.iter().map(|bounds| bounds.iter().map(|(_, at)| at.least).sum::<u64>());
    let bound = sums.max().filter(|&bound| bound as usize <= BOUND_PER_MINTERM * minterms.len())?;
    let weight = |variable| alone(variable).map_or(1, |least| bound.div_ceil(least)) as i64;
    let multiples: Vec<_> =
        variables.into_iter().map(|v| (weight(v), Factor::Variable(v))).collect();
    let is_a_sum = multiples.len() > 1 && bound > 1;
    let (left, right) = (Term { multiples, constant: 0 }, Term::constant(bound as i64));
    is_a_sum.then_some(Formula::Atom(Comparison { left, relation, right }))
}

/// That an input lies in a minterm.
pub fn inside(bounds: &Bounds) -> Predicate {
    use Relation::{AtLeast, AtMost, Equal};
    all_of(comparisons(bounds, [Equal, AtLeast, AtMost]))
}

/// That an input lies outside a minterm.
pub fn outside(bounds: &Bounds) -> Predicate {
    use Relation::{Greater, Less, NotEqual};
    any_of(comparisons(bounds, [NotEqual, Less, Greater]))
}

/// A comparison for each bound, by the relation that is given for its kind.
fn comparisons(bounds: &Bounds, [exact, lower, upper]: [Relation; 3]) -> Vec<Predicate> {
    let each = bounds.iter().flat_map(|&(variable, Interval { least, most })| {
        let compare = |relation, bound: u64| {
            Formula::Atom(match (relation, bound) {
                (Relation::Less, 1) => Comparison::simple(variable, Relation::Equal, 0),
                (Relation::NotEqual, 0) => Comparison::simple(variable, Relation::AtLeast, 1),
                _ => Comparison::simple(variable, relation, bound as i64),
            })
        };
        if most == Some(least) {
            [Some(compare(exact, least)), None]
        } else {
            [(least > 0).then(|| compare(lower, least)), most.map(|most| compare(upper, most))]
        }
    });
    each.flatten().collect()
}

/// How often a formula names a variable.
pub fn mentions(formula: &Predicate) -> usize {
    formula.atoms().iter().map(|atom| atom.left.multiples.len() + atom.right.multiples.len()).sum()
}
