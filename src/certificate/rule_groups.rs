//! Sorts the rules by the order that they lower, since each layer of a fixpoint names one order.

use crate::checker::{Fault, Net, Order, Ranking};
use crate::protocol::RuleId;

/// Some rules that all lower one order, so that one layer can hold whatever they lead to.
pub struct RuleGroup {
    pub order: Order,
    pub rules: Vec<RuleId>,
}

/// Each rule that changes anything, in one group: those that go with the order of the levels, those
/// that go against it, and then for each state the others that take an agent from it.
///
/// There are none if the population has no bound, since the checker then takes no layer.
pub fn rule_groups(net: &Net, levels: &[usize]) -> Result<Vec<RuleGroup>, Fault> {
    if !net.is_bounded() {
        return Ok(Vec::new());
    }
    let preferring = |preferred| Order { weights: Vec::new(), preferred };
    let orders = [levels.iter().rev().copied().collect(), levels.to_vec()].map(preferring);
    let rankings = [Ranking::new(net, &orders[0])?, Ranking::new(net, &orders[1])?];
    let by_state =
        (0..levels.len()).map(|state| Order { weights: vec![(state, 1)], preferred: Vec::new() });
    let mut groups: Vec<_> = orders
        .into_iter()
        .chain(by_state)
        .map(|order| RuleGroup { order, rules: Vec::new() })
        .collect();
    for (rule, effect) in net.effects.iter().enumerate() {
        let Some(&(emptied, _)) = effect.iter().find(|(_, gain)| *gain < 0) else { continue };
        let position =
            match (rankings[0].is_lowered_by(effect)?, rankings[1].is_lowered_by(effect)?) {
                (true, _) => 0,
                (false, true) => 1,
                (false, false) => 2 + emptied,
            };
        groups[position].rules.push(RuleId::new(rule));
    }
    groups.retain(|group| !group.rules.is_empty());
    Ok(groups)
}
