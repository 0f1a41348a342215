//! A condition on the counts that ends a run, in a form that is cheap to follow along the run.
//!
//! Each weighted sum of counts in the formula becomes one number, which a moving agent updates.
//! The formula is evaluated on ranges of these sums, so it can also be ruled out for many
//! configurations at once.

use std::collections::BTreeMap;

use super::{
    Configuration, Count, Factor, Formula, NamedSet, Output, Protocol, Relation, SetAtom,
    SetFormula, StateId, Term,
};

/// No list of configurations holds more repetitions of a path than this.
const MOST_REPETITIONS: i128 = 1 << 40;

/// The least and the greatest value of something.
pub type Bounds = [i128; 2];

/// The position of a weighted sum of counts among those of a goal.
type SumId = usize;

#[derive(Clone, Debug)]
enum Atom {
    /// A term, compared with 0.
    Sign(Term<SumId>, Relation),
    Silent,
}

/// A formula over states, such as `leader == 1`.
#[derive(Clone, Debug)]
pub struct Goal {
    /// As the user has written it.
    pub text: String,
    formula: Formula<Atom>,
    /// For each state, the sums that count it, with its weight in each.
    weights: Vec<Vec<(SumId, i128)>>,
    sums: usize,
}

impl Goal {
    /// Returns `None` if the formula has a set that the counts alone do not decide. It must not
    /// mention the input.
    pub fn new(protocol: &Protocol, text: &str, formula: &SetFormula) -> Option<Self> {
        let weights = vec![Vec::new(); protocol.states.len()];
        let mut goal =
            Self { text: text.into(), formula: Formula::constant(false), weights, sums: 0 };
        goal.formula = formula.try_replaced(&mut |atom| match atom {
            SetAtom::Counts(comparison) => {
                let (left, right) = (&comparison.left, &comparison.right);
                let negated = right.multiples.iter().map(|(by, factor)| (-by, factor.clone()));
                let multiples = left.multiples.iter().cloned().chain(negated).collect();
                let difference = Term { multiples, constant: left.constant - right.constant };
                Some(goal.sign(&difference, comparison.relation))
            }
            SetAtom::Named(NamedSet::Silent) => Some(Formula::Atom(Atom::Silent)),
            SetAtom::Named(NamedSet::Consensus(output)) => Some(goal.consensus(protocol, *output)),
            SetAtom::Named(NamedSet::Initial | NamedSet::Stable(_))
            | SetAtom::Step(..)
            | SetAtom::Closure(..) => None,
        })?;
        Some(goal)
    }

    /// The sums that count a state, by their positions, with its weight in each.
    pub fn weights(&self, state: StateId) -> &[(SumId, i128)] {
        &self.weights[state.index()]
    }

    /// The value of each sum.
    pub fn sums(&self, at: &Configuration) -> Vec<i128> {
        let mut sums = vec![0; self.sums];
        for (state, count) in at.occupied() {
            for &(sum, weight) in self.weights(state) {
                sums[sum] += weight * i128::from(count);
            }
        }
        sums
    }

    /// Whether it holds where the sums have these values.
    pub fn holds(&self, sums: &[i128], is_silent: bool) -> bool {
        truth(&self.formula, &|sum| [sums[sum]; 2], is_silent) == Some(true)
    }

    /// Whether it surely fails wherever the sums are within these bounds, and a rule can fire.
    pub fn fails_within(&self, bounds: &[Bounds]) -> bool {
        truth(&self.formula, &|sum| bounds[sum], false) == Some(false)
    }

    /// Whether it surely fails wherever so many agents are in these states, and a rule can fire.
    pub fn fails_among(&self, states: &[StateId], agents: Count) -> bool {
        let mut weights = vec![Vec::new(); self.sums];
        for &(sum, weight) in states.iter().flat_map(|&state| self.weights(state)) {
            weights[sum].push(weight);
        }
        let bounds = weights.iter().map(|weights| {
            let uncounted = (weights.len() < states.len()).then_some(0);
            let all = || weights.iter().copied().chain(uncounted);
            [all().min(), all().max()].map(|weight| weight.unwrap_or(0) * i128::from(agents))
        });
        self.fails_within(&bounds.collect::<Vec<_>>())
    }

    /// Whether it surely fails at `at`, where a rule can fire, however often `growth` is added.
    pub fn fails_while_growing(&self, at: &Configuration, growth: &Configuration) -> bool {
        let bounds = self.sums(at).into_iter().zip(self.sums(growth)).map(|(now, step)| {
            ordered([now, now.saturating_add(step.saturating_mul(MOST_REPETITIONS))])
        });
        self.fails_within(&bounds.collect::<Vec<_>>())
    }

    fn consensus(&mut self, protocol: &Protocol, output: Output) -> Formula<Atom> {
        let agents = |agree: bool| {
            let states =
                protocol.state_ids().filter(|&q| (protocol.output(q) == Some(output)) == agree);
            Term { multiples: states.map(|q| (1, Factor::Variable(q))).collect(), constant: 0 }
        };
        let nobody_dissents = self.sign(&agents(false), Relation::Equal);
        Formula::And(vec![nobody_dissents, self.sign(&agents(true), Relation::Greater)])
    }

    fn sign(&mut self, term: &Term<StateId>, relation: Relation) -> Formula<Atom> {
        Formula::Atom(Atom::Sign(self.over_sums(term), relation))
    }

    /// The term with one new sum in place of all the counts that it adds up.
    fn over_sums(&mut self, term: &Term<StateId>) -> Term<SumId> {
        let mut weights = BTreeMap::<StateId, i128>::new();
        let mut multiples = Vec::new();
        for (by, factor) in &term.multiples {
            let mut inner: Vec<_> = factor.terms().iter().map(|it| self.over_sums(it)).collect();
            let factor = match *factor {
                Factor::Variable(state) => {
                    *weights.entry(state).or_default() += i128::from(*by);
                    continue;
                }
                Factor::Quotient(_, by) => Factor::Quotient(inner.remove(0).into(), by),
                Factor::Remainder(_, by) => Factor::Remainder(inner.remove(0).into(), by),
                Factor::Abs(_) => Factor::Abs(inner.remove(0).into()),
                Factor::Min(_) => Factor::Min(inner),
                Factor::Max(_) => Factor::Max(inner),
                Factor::Input(variable) => Factor::Input(variable),
                Factor::Fixed(count) => Factor::Fixed(count),
            };
            multiples.push((*by, factor));
        }
        for (state, weight) in weights.into_iter().filter(|&(_, weight)| weight != 0) {
            self.weights[state.index()].push((self.sums, weight));
        }
        multiples.push((1, Factor::Variable(self.sums)));
        self.sums += 1;
        Term { multiples, constant: term.constant }
    }
}

/// The formula's value for all sums within their bounds, or `None` if it may vary among them.
/// Where each sum has one value, so has the formula.
fn truth(formula: &Formula<Atom>, sum: &impl Fn(SumId) -> Bounds, is_silent: bool) -> Option<bool> {
    let decided_by = |parts: &[Formula<Atom>], decisive: bool| {
        let mut whole = Some(!decisive);
        for part in parts {
            match truth(part, sum, is_silent) {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => {}
                None => whole = None,
            }
        }
        whole
    };
    match formula {
        Formula::Atom(Atom::Silent) => Some(is_silent),
        Formula::Atom(Atom::Sign(term, relation)) => {
            let [least, most] = bounds(term, sum);
            let [low, near_zero, high] =
                [least, 0.clamp(least, most), most].map(|value| relation.holds(value, 0));
            (low == near_zero && low == high).then_some(low)
        }
        Formula::Not(inner) => truth(inner, sum, is_silent).map(|value| !value),
        Formula::And(parts) => decided_by(parts, false),
        Formula::Or(parts) => decided_by(parts, true),
    }
}

fn bounds(term: &Term<SumId>, sum: &impl Fn(SumId) -> Bounds) -> Bounds {
    term.multiples.iter().fold([term.constant.into(); 2], |[least, most], (by, factor)| {
        let scaled = factor_bounds(factor, sum).map(|end| end.saturating_mul((*by).into()));
        let [low, high] = ordered(scaled);
        [low.saturating_add(least), high.saturating_add(most)]
    })
}

fn factor_bounds(factor: &Factor<SumId>, sum: &impl Fn(SumId) -> Bounds) -> Bounds {
    let extreme = |pick: fn(i128, i128) -> i128| {
        let all = factor.terms().iter().map(|term| bounds(term, sum));
        all.reduce(|one, other| [0, 1].map(|end| pick(one[end], other[end]))).unwrap_or_default()
    };
    let divided = |ends: Bounds, by: i64| {
        ends.map(|end| end.checked_div_euclid(by.into()).unwrap_or(i128::MAX))
    };
    match factor {
        Factor::Variable(id) => sum(*id),
        Factor::Fixed(count) => [i128::from(*count); 2],
        Factor::Quotient(term, by) => ordered(divided(bounds(term, sum), *by)),
        Factor::Remainder(term, by) => {
            let (ends, modulus) = (bounds(term, sum), i128::from(*by).abs());
            let [low, high] = divided(ends, *by);
            if low == high { ends.map(|end| end.rem_euclid(modulus)) } else { [0, modulus - 1] }
        }
        Factor::Abs(term) => {
            let [least, most] = bounds(term, sum);
            [0.clamp(least, most).saturating_abs(), least.saturating_abs().max(most)]
        }
        Factor::Min(_) => extreme(i128::min),
        Factor::Max(_) => extreme(i128::max),
        Factor::Input(_) => unreachable!("a goal is made for one input"),
    }
}

fn ordered([one, other]: Bounds) -> Bounds {
    [one.min(other), one.max(other)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;
    use crate::protocol::lower;

    const FORMULAS: [&str; 9] = [
        "a == b",
        "a + 2*b >= c + 4 and not c == 1",
        "(a - b) % 3 == 1 or c > 2",
        "(a - 2*c) / -2 != b",
        "abs(a - b) <= 1 implies c < 1",
        "min(a, b) + 1 < max(b - c, 2, c)",
        "consensus1",
        "not consensus0 and a - a == 0",
        "3 - 2*abs(c - 2) > a % 2",
    ];

    /// Bounds are taken from two configurations, and held to all whose sums lie between theirs.
    #[test]
    fn a_goal_agrees_with_its_formula_and_is_ruled_out_only_where_that_fails() {
        let protocol = parsed("states a, b, c\ninput a\noutput 1: a, c\na -> b");
        let all: Vec<_> = (0..64).map(|i| Configuration(vec![i % 4, i / 4 % 4, i / 16])).collect();
        for text in FORMULAS {
            let formula = lower::assertion(&protocol, &format!("always {text}")).unwrap().set;
            let goal = Goal::new(&protocol, text, &formula).unwrap();
            let expected = |at: &Configuration| {
                formula.holds(&mut |atom| match atom {
                    SetAtom::Counts(comparison) => comparison.holds(|state| at[state]),
                    SetAtom::Named(NamedSet::Consensus(it)) => protocol.consensus(at) == Some(*it),
                    _ => unreachable!(),
                })
            };
            let sums: Vec<_> = all.iter().map(|at| goal.sums(at)).collect();
            let mut ruled_out = 0;
            for (at, own) in all.iter().zip(&sums) {
                assert_eq!(goal.holds(own, false), expected(at), "{text} at {at:?}");
                for other in sums.iter().filter(|&other| other != own) {
                    let bounds: Vec<_> =
                        own.iter().zip(other).map(|(&a, &b)| ordered([a, b])).collect();
                    if goal.fails_within(&bounds) {
                        let is_within = |sums: &&Vec<i128>| {
                            sums.iter().zip(&bounds).all(|(sum, it)| (it[0]..=it[1]).contains(sum))
                        };
                        assert!(sums.iter().filter(is_within).all(|it| !goal.holds(it, false)));
                        ruled_out += 1;
                    }
                }
            }
            assert!(ruled_out > 0, "{text}");
        }
    }
}
