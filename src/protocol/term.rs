//! Arithmetic over counts, and comparisons. `V` is what is counted: a state or an input variable.

use std::collections::BTreeMap;

use super::{Count, VariableId};

/// A constant plus a sum of multiples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term<V> {
    pub multiples: Vec<(i64, Factor<V>)>,
    pub constant: i64,
}

/// What a term has multiples of. Division is Euclidean, and its divisor is never zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor<V> {
    Variable(V),
    Quotient(Box<Term<V>>, i64),
    Remainder(Box<Term<V>>, i64),
    /// Of two terms or more.
    Min(Vec<Term<V>>),
    Max(Vec<Term<V>>),
    Abs(Box<Term<V>>),
    /// `input.x` in an assertion. It has no value until [`Assertion::for_input`](super::Assertion::for_input)
    /// has put a `Fixed` in its place.
    Input(VariableId),
    /// A count, which may be too large to go into the term's constant.
    Fixed(Count),
}

/// A number that a term reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counted<V> {
    Variable(V),
    Input(VariableId),
}

/// How two terms are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    NotEqual,
    AtLeast,
    Greater,
}

/// Two terms and a relation. Whoever builds one from a user's text must refuse it unless it
/// [`fits`](Self::fits).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison<V> {
    pub left: Term<V>,
    pub relation: Relation,
    pub right: Term<V>,
}

/// A counting constraint: a sum with positive weights, compared with a bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Threshold<V> {
    /// Sorted by variable, each at most once.
    pub weights: Vec<(V, u64)>,
    pub relation: Relation,
    pub bound: i64,
}

impl<V: Copy> Term<V> {
    pub fn constant(constant: i64) -> Self {
        Self { multiples: Vec::new(), constant }
    }

    pub fn variable(variable: V) -> Self {
        Self { multiples: vec![(1, Factor::Variable(variable))], constant: 0 }
    }

    pub(super) fn value(&self, count: &impl Fn(V) -> Count) -> i128 {
        let multiples = self.multiples.iter();
        let values = multiples.map(|(by, factor)| i128::from(*by) * factor.value(count));
        values.sum::<i128>() + i128::from(self.constant)
    }

    /// A bound on the absolute value for any counts, if there is one that an `i128` holds.
    fn magnitude(&self) -> Option<i128> {
        let constant = i128::from(self.constant).abs();
        self.multiples.iter().try_fold(constant, |sum, (coefficient, factor)| {
            let inner = |most: i128, term: &Self| Some(most.max(term.magnitude()?));
            let inner = factor.terms().iter().try_fold(0, inner)?;
            let factor = match factor {
                Factor::Variable(_) | Factor::Input(_) | Factor::Fixed(_) => i128::from(Count::MAX),
                Factor::Remainder(_, by) => i128::from(*by).abs(),
                Factor::Quotient(..) | Factor::Min(_) | Factor::Max(_) | Factor::Abs(_) => inner,
            };
            sum.checked_add(factor.checked_mul(i128::from(*coefficient).abs())?)
        })
    }

    /// Whether the term has a factor that passes a test, at any depth.
    pub fn has(&self, test: &impl Fn(&Factor<V>) -> bool) -> bool {
        self.multiples.iter().any(|(_, factor)| factor.has(test))
    }

    /// The term with a sum of factors in place of each number that it reads.
    pub fn replaced<W>(&self, by: &impl Fn(Counted<V>) -> Vec<Factor<W>>) -> Term<W> {
        let each = |terms: &[Self]| terms.iter().map(|term| term.replaced(by)).collect();
        let multiples = self.multiples.iter().flat_map(|(coefficient, factor)| {
            let factors = match factor {
                Factor::Variable(variable) => by(Counted::Variable(*variable)),
                Factor::Input(variable) => by(Counted::Input(*variable)),
                Factor::Fixed(count) => vec![Factor::Fixed(*count)],
                Factor::Quotient(term, n) => vec![Factor::Quotient(term.replaced(by).into(), *n)],
                Factor::Remainder(term, n) => vec![Factor::Remainder(term.replaced(by).into(), *n)],
                Factor::Min(terms) => vec![Factor::Min(each(terms))],
                Factor::Max(terms) => vec![Factor::Max(each(terms))],
                Factor::Abs(term) => vec![Factor::Abs(term.replaced(by).into())],
            };
            factors.into_iter().map(|factor| (*coefficient, factor))
        });
        Term { multiples: multiples.collect(), constant: self.constant }
    }
}

impl<V> Factor<V> {
    /// The terms that it is made of.
    pub fn terms(&self) -> &[Term<V>] {
        match self {
            Self::Variable(_) | Self::Input(_) | Self::Fixed(_) => &[],
            Self::Quotient(term, _) | Self::Remainder(term, _) | Self::Abs(term) => {
                std::slice::from_ref(term)
            }
            Self::Min(terms) | Self::Max(terms) => terms,
        }
    }
}

impl<V: Copy> Factor<V> {
    fn value(&self, count: &impl Fn(V) -> Count) -> i128 {
        let values = || self.terms().iter().map(|term| term.value(count));
        match self {
            Self::Variable(variable) => i128::from(count(*variable)),
            Self::Quotient(term, by) => term.value(count).div_euclid(i128::from(*by)),
            Self::Remainder(term, by) => term.value(count).rem_euclid(i128::from(*by)),
            Self::Min(_) => values().fold(i128::MAX, i128::min),
            Self::Max(_) => values().fold(i128::MIN, i128::max),
            Self::Abs(term) => term.value(count).abs(),
            Self::Input(_) => unreachable!("an assertion is evaluated for one input at a time"),
            Self::Fixed(count) => i128::from(*count),
        }
    }

    fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.terms().iter().any(|term| term.has(test))
    }

    /// Its value, if that depends on nothing.
    pub(super) fn fixed_value(&self) -> Option<i128> {
        let varies = self.has(&|factor| matches!(factor, Self::Variable(_) | Self::Input(_)));
        (!varies).then(|| self.value(&|_| 0))
    }
}

impl Relation {
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::AtLeast => left >= right,
            Self::Greater => left > right,
        }
    }

    /// The relation with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal | Self::NotEqual => self,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }
}

impl<V: Copy + Ord> Comparison<V> {
    /// `variable relation bound`.
    pub fn simple(variable: V, relation: Relation, bound: i64) -> Self {
        Self { left: Term::variable(variable), relation, right: Term::constant(bound) }
    }

    /// Whether evaluation cannot overflow, whatever the counts.
    pub fn fits(&self) -> bool {
        self.left.magnitude().is_some() && self.right.magnitude().is_some()
    }

    pub fn holds(&self, count: impl Fn(V) -> Count) -> bool {
        self.relation.holds(self.left.value(&count), self.right.value(&count))
    }

    /// Whether either side has a factor that passes a test, at any depth.
    pub fn has(&self, test: impl Fn(&Factor<V>) -> bool) -> bool {
        self.left.has(&test) || self.right.has(&test)
    }

    /// See [`Term::replaced`].
    pub fn replaced<W>(&self, by: impl Fn(Counted<V>) -> Vec<Factor<W>>) -> Comparison<W> {
        let (left, right) = (self.left.replaced(&by), self.right.replaced(&by));
        Comparison { left, relation: self.relation, right }
    }

    /// The weights, none of them zero, and the constant that are left with all variables on the
    /// left side. There are none unless both sides are weighted sums of variables.
    pub(super) fn net_weights(&self) -> Option<(BTreeMap<V, i64>, i64)> {
        let mut net = BTreeMap::<V, i64>::new();
        let mut bound = self.right.constant.checked_sub(self.left.constant)?;
        for (side, sign) in [(&self.left, 1), (&self.right, -1)] {
            for (coefficient, factor) in &side.multiples {
                let coefficient = coefficient.checked_mul(sign)?;
                if let Factor::Variable(variable) = factor {
                    let weight = net.entry(*variable).or_default();
                    *weight = weight.checked_add(coefficient)?;
                } else {
                    let value = i64::try_from(factor.fixed_value()?).ok()?;
                    bound = bound.checked_sub(value.checked_mul(coefficient)?)?;
                }
            }
        }
        net.retain(|_, weight| *weight != 0);
        Some((net, bound))
    }

    /// The comparison as a counting constraint, if all its variables have the same sign.
    pub fn threshold(&self) -> Option<Threshold<V>> {
        let (net, bound) = self.net_weights()?;
        let (relation, bound) = if net.values().all(|&weight| weight > 0) {
            (self.relation, bound)
        } else if net.values().all(|&weight| weight < 0) {
            (self.relation.mirrored(), bound.checked_neg()?)
        } else {
            return None;
        };
        let weights = net.into_iter().map(|(v, weight)| (v, weight.unsigned_abs())).collect();
        Some(Threshold { weights, relation, bound })
    }
}
