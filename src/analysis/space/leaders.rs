//! Groups of states in which the number of agents is the same for every input, and at all times.

use super::counter;
use crate::protocol::{Protocol, RuleId};
use crate::sets::{Counter, Move};

/// The set for a group grows with its leaders, and beyond so many it saves little.
const MOST_LEADERS: i64 = 4;

/// Each group of states that no move enters or leaves and in which only a few leaders start, with
/// the number of those.
pub fn groups(protocol: &Protocol, moves: &[(RuleId, Move)]) -> Vec<(Vec<Counter>, i64)> {
    let inputs = &protocol.inputs;
    if inputs.leaders.is_empty() {
        return Vec::new();
    }
    let mut neighbours = vec![Vec::new(); protocol.states.len()];
    for (_, Move { source, destination, .. }) in moves {
        neighbours[source.0].push(*destination);
        neighbours[destination.0].push(*source);
    }
    let mut group_of = vec![None; neighbours.len()];
    let mut groups = Vec::new();
    for (first, _) in inputs.leaders.iter() {
        let (mut members, mut pending) = (Vec::new(), vec![counter(first)]);
        while let Some(state) = pending.pop() {
            if group_of[state.0].is_none() {
                group_of[state.0] = Some(first);
                members.push(state);
                pending.extend(&neighbours[state.0]);
            }
        }
        let inside =
            inputs.leaders.iter().filter(|(state, _)| group_of[state.index()] == Some(first));
        let leaders = inside.fold(0_i64, |sum, (_, count)| sum.saturating_add_unsigned(count));
        let has_input = inputs.variables.iter().any(|it| group_of[it.state.index()] == Some(first));
        if !has_input && (1..=MOST_LEADERS).contains(&leaders) {
            groups.push((members, leaders));
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Space;
    use crate::budget::{Budget, Progress};
    use crate::load::parsed;
    use crate::sets::diagram::Diagrams;

    #[test]
    fn a_group_counts_all_its_leaders_and_none_that_the_input_can_join() {
        let protocol = parsed(
            "states a, b, c, d, e, f\ninput x = d\nleaders a, c, e, f\nassert always a <= 1\n\
             a sees d -> b\nc sees f -> b\nd sees b -> e\n",
        );
        let space =
            Space::<Diagrams>::general(&protocol, &Budget::unlimited(), &Progress::default());
        let found = groups(&protocol, &space.moves);
        assert_eq!(found, [([0, 1, 2].map(Counter).into(), 2), (vec![Counter(5)], 1)]);
    }
}
