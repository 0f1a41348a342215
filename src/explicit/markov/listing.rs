//! The configurations of a chain, or a reason why there is no end to them.

use super::{Chain, Unsolved};
use crate::budget::Budget;
use crate::explicit::{Graph, RuleIndex};
use crate::protocol::{Configuration, Run};

/// The size at which a graph that may be infinite is first looked at. It doubles from there.
const FIRST_LOOK: usize = 1024;

impl Chain<'_> {
    /// The graph of all that the start reaches. Nothing leads on from where the goal holds.
    pub(super) fn list(&self, budget: &Budget) -> Result<Graph, Unsolved> {
        let (rules, mut meter) = (RuleIndex::new(self.protocol), budget.meter());
        let mut graph = Graph::new(&rules, [self.start.clone()], budget)?;
        let mut most = if rules.can_grow { FIRST_LOOK } else { usize::MAX };
        loop {
            graph.expand_except(&rules, most, &mut meter, |at| self.is_goal(at))?;
            if graph.is_whole() {
                return Ok(graph);
            } else if graph.growth(&mut meter)?.is_some_and(|it| self.never_ends(&it.pump)) {
                return Err(Unsolved::Infinite);
            }
            most = most.saturating_mul(2);
        }
    }

    /// Whether a run that only adds agents can be repeated for ever without meeting the goal.
    fn never_ends(&self, pump: &Run) -> bool {
        let Some(goal) = self.goal else { return true };
        let Ok(end) = pump.end(self.protocol) else { return false };
        let gain = Configuration(end.0.iter().zip(&pump.start.0).map(|(a, b)| a - b).collect());
        let mut at = pump.start.clone();
        pump.steps.iter().all(|step| {
            let rule = self.protocol.rule(step.rule);
            (0..step.times).all(|_| goal.fails_while_growing(&at, &gain) && rule.fire(&mut at, 1))
        })
    }
}
