//! The one population of a protocol whose `start` and `assume` leave no choice.
//!
//! The conditions give bounds for each variable, and the inputs within the bounds are then tried.

use std::collections::BTreeMap;

use super::{Comparison, Count, Formula, Input, Inputs, Predicate, Relation, VariableId};
use crate::syntax::limits;

/// One variable's bounds can narrow another's, so the conditions are read up to so many times.
const MOST_ROUNDS: usize = 32;
/// Limits the inputs that are tried, times the variables and comparisons of each.
const MOST_WORK: usize = 1_000_000;

/// The counts that a variable may have. There are none if `least` is above `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Bounds {
    least: i128,
    most: i128,
}

/// The bounds that a formula puts on some of the variables.
type Implied = BTreeMap<VariableId, Bounds>;

impl Inputs {
    /// The input, if there is exactly one. It may miss one that only a long search would single
    /// out.
    pub fn only(&self) -> Option<Input> {
        let bounds = self.bounds()?;
        let count =
            bounds.iter().try_fold(1, |count: usize, each| count.checked_mul(each.width()?))?;
        let comparisons: usize = self.conditions().map(|condition| condition.atoms().len()).sum();
        if count > 1 && count.saturating_mul(bounds.len() + comparisons) > MOST_WORK {
            return None;
        }
        let candidates = (0..count).map(|number| numbered(&bounds, number));
        let mut admitted = candidates.filter(|input| self.admits(input));
        let (first, second) = (admitted.next()?, admitted.next());
        let agents = first.agents() + self.leaders.agents();
        (second.is_none() && agents <= limits::POPULATION.most).then_some(first)
    }

    /// Bounds that every input is within, or `None` if there is no input.
    fn bounds(&self) -> Option<Vec<Bounds>> {
        let mut bounds = vec![Bounds::ANY; self.variables.len()];
        for _ in 0..MOST_ROUNDS {
            let before = bounds.clone();
            for (variable, found) in self.conditions().flat_map(|it| implied(it, true, &before)) {
                bounds[variable.index()] = bounds[variable.index()].within(found);
            }
            if bounds.iter().any(|each| each.least > each.most) {
                return None;
            } else if bounds == before {
                break;
            }
        }
        Some(bounds)
    }
}

impl Bounds {
    const ANY: Self = Self { least: 0, most: limits::POPULATION.most as i128 };

    fn width(self) -> Option<usize> {
        (self.most - self.least + 1).try_into().ok()
    }

    fn within(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    fn around(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

/// The input with this number, of all within the bounds.
fn numbered(bounds: &[Bounds], mut number: usize) -> Input {
    let counts = bounds.iter().map(|each| {
        let width = each.width().unwrap_or(usize::MAX);
        let offset = number % width;
        number /= width;
        each.least as Count + offset as Count
    });
    Input(counts.collect())
}

/// What follows for the inputs within `known` if the formula has this truth value.
fn implied(formula: &Predicate, truth: bool, known: &[Bounds]) -> Implied {
    let of_part = |part| implied(part, truth, known);
    match (formula, truth) {
        (Formula::Atom(comparison), _) => implied_by_comparison(comparison, truth, known),
        (Formula::Not(inner), _) => implied(inner, !truth, known),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => {
            parts.iter().map(of_part).fold(Implied::new(), both)
        }
        (Formula::And(parts), false) | (Formula::Or(parts), true) => {
            parts.iter().map(of_part).reduce(either).unwrap_or_default()
        }
    }
}

fn both(mut one: Implied, other: Implied) -> Implied {
    for (variable, bounds) in other {
        one.entry(variable).and_modify(|own| *own = own.within(bounds)).or_insert(bounds);
    }
    one
}

fn either(one: Implied, other: Implied) -> Implied {
    let shared =
        |(variable, own): (_, Bounds)| Some((variable, own.around(*other.get(&variable)?)));
    one.into_iter().filter_map(shared).collect()
}

fn implied_by_comparison(
    comparison: &Comparison<VariableId>,
    truth: bool,
    known: &[Bounds],
) -> Implied {
    let Some((weights, bound)) = comparison.net_weights() else { return Implied::new() };
    let at_most = |most: i128| implied_by_sum(&weights, 1, most, known);
    let at_least = |least: i128| implied_by_sum(&weights, -1, -least, known);
    let bound = i128::from(bound);
    match (comparison.relation, truth) {
        (Relation::Less, true) | (Relation::AtLeast, false) => at_most(bound - 1),
        (Relation::AtMost, true) | (Relation::Greater, false) => at_most(bound),
        (Relation::AtLeast, true) | (Relation::Less, false) => at_least(bound),
        (Relation::Greater, true) | (Relation::AtMost, false) => at_least(bound + 1),
        (Relation::Equal, true) | (Relation::NotEqual, false) => {
            both(at_most(bound), at_least(bound))
        }
        (Relation::NotEqual, true) | (Relation::Equal, false) => Implied::new(),
    }
}

/// What follows if the weighted sum, times `sign`, is at most `most`. Each term can rise above its
/// least value only by the slack that is left when all terms have theirs.
fn implied_by_sum(
    weights: &BTreeMap<VariableId, i64>,
    sign: i128,
    most: i128,
    known: &[Bounds],
) -> Implied {
    let terms =
        weights.iter().map(|(&it, &weight)| (it, sign * i128::from(weight), known[it.index()]));
    let least_values =
        terms.clone().map(|(_, weight, own)| (weight * own.least).min(weight * own.most));
    let slack = most - least_values.sum::<i128>();
    let narrowed = terms.map(|(variable, weight, own)| {
        let reach = slack.div_euclid(weight.abs());
        if weight > 0 {
            (variable, Bounds { most: own.least + reach, ..own })
        } else {
            (variable, Bounds { least: own.most - reach, ..own })
        }
    });
    narrowed.collect()
}

#[cfg(test)]
mod tests {
    use crate::load::parsed;

    fn only(conditions: &str) -> Option<Vec<u64>> {
        parsed(&format!("{conditions}\na sees b -> b")).inputs.only().map(|input| input.0)
    }

    #[test]
    fn a_population_is_fixed_however_that_is_spelled() {
        for conditions in [
            "start a == 3 and b == 1",
            "start 3 == a and (b > 0 and not b >= 2)",
            "start 2*a == 6 and a + b == 4",
            "start a + b == 4 and (a == 3 or a == 7)",
            "start a >= 3 and b >= 1\nassume a + b <= 4",
            "input x = a, y = b\nassume x == 3\nassume y == x - 2",
            "input x = a, y = b\nassume x + y == 4 and x == 3*y",
            "input x = a, y = b\nassume x < 5 and x % 4 == 3 and y == 1",
            "a @ initial 3\nb @ initial 1",
        ] {
            assert_eq!(only(conditions), Some(vec![3, 1]), "{conditions}");
        }
        assert_eq!(only("start a == 1000000000 and b == 0"), Some(vec![1_000_000_000, 0]));
    }

    #[test]
    fn none_is_fixed_if_there_is_a_choice_or_no_input() {
        for conditions in [
            "start any",
            "input x = a, y = b\nassume x == 3",
            "input x = a, y = b\nassume x == y",
            "start a + b == 4",
            "start b == 1 and (a == 3 or a == 4)",
            "start a >= 3 and b == 1",
            "start a == 3 and b == 1 and a == 4",
            "start a == 0 and b == 0",
        ] {
            assert_eq!(only(conditions), None, "{conditions}");
        }
    }
}
