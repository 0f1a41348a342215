//! Real weights, from which a position is drawn in proportion to its weight.

/// A few children are added up faster than one more level is climbed.
const CHILDREN: usize = 8;

/// Weights under a tree of sums. A change and a draw take logarithmic time.
///
/// A sum is always added up anew from its children, so rounding errors do not pile up, and the
/// total is 0 exactly if every weight is.
#[derive(Clone, Debug)]
pub struct SumTree {
    /// The weights come first, and the total last.
    levels: Vec<Vec<f64>>,
    changed: Vec<usize>,
}

impl SumTree {
    pub fn new(weights: Vec<f64>) -> Self {
        let mut levels = vec![weights];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            levels.push(top.chunks(CHILDREN).map(|children| children.iter().sum()).collect());
        }
        Self { levels, changed: Vec::new() }
    }

    #[inline]
    pub fn total(&self) -> f64 {
        self.levels.last().and_then(|top| top.first()).copied().unwrap_or(0.0)
    }

    pub fn weight(&self, position: usize) -> f64 {
        self.levels[0][position]
    }

    /// Sets some weights. Positions that come in order share the work on their sums.
    #[inline]
    pub fn set(&mut self, weights: impl IntoIterator<Item = (usize, f64)>) {
        self.changed.clear();
        for (position, weight) in weights {
            self.levels[0][position] = weight;
            if self.changed.last() != Some(&(position / CHILDREN)) {
                self.changed.push(position / CHILDREN);
            }
        }
        for level in 1..self.levels.len() {
            for position in &mut self.changed {
                self.levels[level][*position] =
                    children(&self.levels[level - 1], *position).iter().sum();
                *position /= CHILDREN;
            }
            self.changed.dedup();
        }
    }

    /// The position that holds `ticket`, when the numbers below the total are dealt out in order.
    /// Its weight is positive, whatever the rounding. The total must be positive.
    #[inline]
    pub fn holder(&self, mut ticket: f64) -> usize {
        self.levels.iter().rev().skip(1).fold(0, |parent, level| {
            let mut chosen = 0;
            for (child, &weight) in children(level, parent).iter().enumerate() {
                if weight > 0.0 {
                    chosen = child;
                    if ticket < weight {
                        return parent * CHILDREN + child;
                    }
                    ticket -= weight;
                }
            }
            ticket = f64::INFINITY;
            parent * CHILDREN + chosen
        })
    }
}

#[inline]
fn children(level: &[f64], parent: usize) -> &[f64] {
    let first = parent * CHILDREN;
    &level[first..level.len().min(first + CHILDREN)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_ticket_has_its_holder_after_changes_in_any_order() {
        for length in [1, 8, 9, 64, 700] {
            let mut weights: Vec<_> = (0..length).map(|position| (position % 3) as f64).collect();
            let mut tree = SumTree::new(weights.clone());
            let changes: Vec<_> = (0..50).map(|i| (i * 37 % length, (i % 4) as f64)).collect();
            changes.iter().for_each(|&(position, weight)| weights[position] = weight);
            tree.set(changes);
            let dealt = weights.iter().enumerate().flat_map(|(at, &it)| vec![at; it as usize]);
            let dealt: Vec<_> = dealt.collect();
            let holders = (0..tree.total() as usize).map(|ticket| tree.holder(ticket as f64));
            assert_eq!(holders.collect::<Vec<_>>(), dealt);
            assert_eq!(Some(&tree.holder(tree.total())), dealt.last());
        }
    }

    #[test]
    fn a_huge_weight_leaves_no_trace_when_it_goes() {
        let mut tree = SumTree::new(vec![1e-30; 20]);
        let before = tree.total();
        tree.set([(3, 1e30)]);
        tree.set([(3, 1e-30)]);
        assert_eq!(tree.total(), before);
    }
}
