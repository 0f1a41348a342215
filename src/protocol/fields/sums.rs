//! Writes a weighted sum of states by their fields: `count(leader)` for all states of leaders.

use std::collections::BTreeMap;

use super::{FieldKind, Fields};
use crate::protocol::StateId;

/// So many groups of states are tried for a condition. Each try goes through all states.
const MOST_TRIES: usize = 32;

/// For each field, the lowest and the highest value that is allowed.
type Bounds = Vec<[i64; 2]>;

impl Fields {
    /// The terms of a sum, each a text with its coefficient. They read back as the same sum, and
    /// are as few as is easy to find. No state may stand twice in `weights`.
    pub fn sum_terms(&self, weights: &[(StateId, i64)]) -> Vec<(String, i64)> {
        let mut by_weight = BTreeMap::<i64, Vec<usize>>::new();
        for &(state, weight) in weights {
            by_weight.entry(weight).or_default().push(state.index());
        }
        if let Some(whole) = (by_weight.len() > 1).then(|| self.sum_of_field(weights)).flatten() {
            return vec![whole];
        }
        let (mut terms, mut tries) = (Vec::new(), 0);
        for (weight, states) in by_weight {
            let mut groups = vec![states];
            while let Some(group) = groups.pop() {
                if group.len() == 1 || tries == MOST_TRIES {
                    let names = group.iter().map(|&state| self.state_name(&self.of_state[state]));
                    terms.extend(names.map(|name| (name, weight)));
                    continue;
                }
                tries += 1;
                match self.condition_for(&group) {
                    Some(condition) => terms.push((format!("count({condition})"), weight)),
                    None => groups.extend(self.halves(group)),
                }
            }
        }
        terms
    }

    /// The sum as a multiple of `sum(f)`, if it is that for a field `f`.
    fn sum_of_field(&self, weights: &[(StateId, i64)]) -> Option<(String, i64)> {
        let &(first, its_weight) = weights.first()?;
        let mut numbers = (0..).zip(&self.declared).filter(|(_, it)| it.kind == FieldKind::Number);
        numbers.find_map(|(position, field)| {
            let factor = its_weight.checked_div(self.value(first, position))?;
            let fits = |&(state, weight): &_| {
                self.value(state, position).checked_mul(factor) == Some(weight)
            };
            let not_zero = self.of_state.iter().filter(|values| values[position] != 0).count();
            let is_whole =
                weights.len() == not_zero && weights.iter().all(|it| it.1 != 0 && fits(it));
            is_whole.then(|| (format!("sum({})", field.name), factor))
        })
    }

    fn bounds_of(&self, states: impl Iterator<Item = usize> + Clone) -> Bounds {
        let of_field = |field| {
            let values = states.clone().map(|state: usize| self.of_state[state][field]);
            values.fold([i64::MAX, i64::MIN], |[low, high], it: i64| [low.min(it), high.max(it)])
        };
        (0..self.declared.len()).map(of_field).collect()
    }

    fn count_within(&self, bounds: &Bounds) -> usize {
        let is_within = |values: &&Vec<i64>| {
            values.iter().zip(bounds).all(|(value, [low, high])| (low..=high).contains(&value))
        };
        self.of_state.iter().filter(is_within).count()
    }

    /// A conjunction of bounds that just these states satisfy, without the bounds that are idle.
    fn condition_for(&self, group: &[usize]) -> Option<String> {
        let mut bounds = self.bounds_of(group.iter().copied());
        if self.count_within(&bounds) > group.len() {
            return None;
        }
        let whole = self.bounds_of(0..self.of_state.len());
        let mut parts = Vec::new();
        for (position, field) in self.declared.iter().enumerate().rev() {
            let tight @ [low, high] = bounds[position];
            let [lowest, highest] = whole[position];
            let name = &field.name;
            let [from, to] = tight.map(|value| self.spell(field.kind, value));
            let choices = match field.kind {
                FieldKind::Truth if low == 1 => vec![(tight, name.clone())],
                FieldKind::Truth => vec![(tight, format!("not {name}"))],
                _ if low == high => vec![(tight, format!("{name} == {from}"))],
                FieldKind::Name => Vec::new(),
                FieldKind::Number => vec![
                    ([low, highest], format!("{name} >= {from}")),
                    ([lowest, high], format!("{name} <= {to}")),
                    (tight, format!("{from} <= {name} <= {to}")),
                ],
            };
            // The bounds stay as wide as the choice that is taken has made them.
            let mut choices = [([lowest, highest], String::new())].into_iter().chain(choices);
            let (_, part) = choices.find(|&(wider, _)| {
                bounds[position] = wider;
                wider == tight || self.count_within(&bounds) == group.len()
            })?;
            parts.extend((!part.is_empty()).then_some(part));
        }
        parts.reverse();
        Some(if parts.is_empty() { "true".into() } else { parts.join(" and ") })
    }

    /// Splits two or more states in the middle of the first field in which they differ.
    fn halves(&self, group: Vec<usize>) -> Vec<Vec<usize>> {
        let bounds = self.bounds_of(group.iter().copied());
        let Some(field) = bounds.iter().position(|[low, high]| low < high) else {
            return group.into_iter().map(|state| vec![state]).collect();
        };
        let [low, high] = bounds[field];
        let is_upper = |&state: &usize| self.of_state[state][field] > low + (high - low) / 2;
        let (upper, lower) = group.into_iter().partition(is_upper);
        vec![upper, lower]
    }
}
