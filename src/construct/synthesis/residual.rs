//! What is left of a predicate once its first counts are known.
//!
//! The counts are those of *towers*: groups of variables that the predicate only ever adds up.

use std::collections::BTreeSet;

use crate::protocol::{
    Comparison, Factor, Formula, Predicate, Relation, Term, Threshold, VariableId,
};

/// A counting predicate over towers, with its negations pushed inwards.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Residual {
    /// The constraint that a weighted sum is at least `bound`, or if not `wanted`, below it. The
    /// bound and the weights are positive, and there is at least one weight, sorted by tower.
    Sum { weights: Vec<(usize, u64)>, bound: u64, wanted: bool },
    /// All the parts hold, or if not `all`, some part does. With no parts, that is a constant.
    Joined { all: bool, parts: Vec<Self> },
}

impl Residual {
    /// `threshold` gives the counting constraint over towers that a comparison stands for.
    pub fn new<A, E>(
        formula: &Formula<A>,
        threshold: &impl Fn(&A) -> Result<Threshold<usize>, E>,
    ) -> Result<Self, E> {
        let each = |parts: &[Formula<A>]| -> Result<Vec<_>, E> {
            parts.iter().map(|part| Self::new(part, threshold)).collect()
        };
        Ok(match formula {
            Formula::Atom(atom) => Self::of_threshold(&threshold(atom)?),
            Formula::Not(inner) => Self::new(inner, threshold)?.negated(),
            Formula::And(parts) => Self::joined(true, each(parts)?),
            Formula::Or(parts) => Self::joined(false, each(parts)?),
        })
    }

    fn of_threshold(Threshold { weights, relation, bound }: &Threshold<usize>) -> Self {
        let reaches = |bound: i128| Self::sum(weights, u64::try_from(bound).unwrap_or(0), true);
        let (at_least, greater) = (reaches(i128::from(*bound)), reaches(i128::from(*bound) + 1));
        match relation {
            Relation::AtLeast => at_least,
            Relation::Greater => greater,
            Relation::Less => at_least.negated(),
            Relation::AtMost => greater.negated(),
            Relation::Equal => Self::joined(true, [at_least, greater.negated()]),
            Relation::NotEqual => Self::joined(false, [at_least.negated(), greater]),
        }
    }

    fn constant(value: bool) -> Self {
        Self::Joined { all: value, parts: Vec::new() }
    }

    fn sum(weights: &[(usize, u64)], bound: u64, wanted: bool) -> Self {
        if bound == 0 || weights.is_empty() {
            return Self::constant((bound == 0) == wanted);
        }
        Self::Sum { weights: weights.to_vec(), bound, wanted }
    }

    fn joined(all: bool, given: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for part in given {
            match part {
                Self::Joined { all: same, parts: inner } if same == all => parts.extend(inner),
                decisive if decisive == Self::constant(!all) => return decisive,
                other => parts.push(other),
            }
        }
        parts.sort();
        parts.dedup();
        if parts.len() == 1 { parts.remove(0) } else { Self::Joined { all, parts } }
    }

    fn negated(self) -> Self {
        match self {
            Self::Sum { weights, bound, wanted } => Self::Sum { weights, bound, wanted: !wanted },
            Self::Joined { all, parts } => Self::joined(!all, parts.into_iter().map(Self::negated)),
        }
    }

    /// What is left when `tower`, the first that is still unknown, holds `count` agents.
    pub fn given(&self, tower: usize, count: u64) -> Self {
        match self {
            Self::Sum { weights, bound, wanted } if weights[0].0 == tower => {
                let missing = bound.saturating_sub(count.saturating_mul(weights[0].1));
                Self::sum(&weights[1..], missing, *wanted)
            }
            Self::Sum { .. } => self.clone(),
            Self::Joined { all, parts } => {
                Self::joined(*all, parts.iter().map(|part| part.given(tower, count)))
            }
        }
    }

    /// Adds the counts at which [`given`](Self::given) may change. The result is false if that
    /// would make them more than `most`.
    pub fn turning_points(&self, tower: usize, most: usize, counts: &mut BTreeSet<u64>) -> bool {
        match self {
            Self::Sum { weights, bound, .. } if weights[0].0 == tower => {
                let enough = bound.div_ceil(weights[0].1);
                let first = if weights.len() == 1 { enough } else { 1 };
                (first..=enough).all(|count| {
                    counts.insert(count);
                    counts.len() <= most
                })
            }
            Self::Sum { .. } => true,
            Self::Joined { parts, .. } => {
                parts.iter().all(|part| part.turning_points(tower, most, counts))
            }
        }
    }

    pub fn holds_at_zero(&self) -> bool {
        match self {
            Self::Sum { wanted, .. } => !wanted,
            Self::Joined { all: true, parts } => parts.iter().all(Self::holds_at_zero),
            Self::Joined { all: false, parts } => parts.iter().any(Self::holds_at_zero),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Sum { weights, .. } => weights.len(),
            Self::Joined { parts, .. } => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// Restates the residual over input variables, with each tower replaced by the sum of its
    /// variables.
    pub fn predicate(&self, towers: &[Vec<VariableId>]) -> Predicate {
        match self {
            Self::Sum { weights, bound, wanted } => {
                let signed = |count: u64| i64::try_from(count).unwrap_or(i64::MAX);
                let multiples = weights.iter().flat_map(|&(tower, weight)| {
                    towers[tower].iter().map(move |&each| (signed(weight), Factor::Variable(each)))
                });
                Formula::Atom(Comparison {
                    left: Term { multiples: multiples.collect(), constant: 0 },
                    relation: if *wanted { Relation::AtLeast } else { Relation::Less },
                    right: Term::constant(signed(*bound)),
                })
            }
            Self::Joined { all, parts } => {
                let parts = parts.iter().map(|part| part.predicate(towers)).collect();
                if *all { Formula::And(parts) } else { Formula::Or(parts) }
            }
        }
    }
}
