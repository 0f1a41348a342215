//! The order of a diagram's levels, which decides its size.

use crate::analysis::effort;
use crate::protocol::{Observation, Protocol, Shape, StateId};

/// The states from the root down. Of three orders, it is the one that keeps the states of each rule
/// closest together: chain after chain, by the numbers in their names, or the chains side by side.
///
/// A diagram must remember, from one state of a rule down to the last, all that the rule depends on.
/// So chains that observe each other closely are best laid side by side, and others one after another.
pub fn level_order(protocol: &Protocol) -> Vec<StateId> {
    let mut rules: Vec<Observation> = (protocol.rules.iter())
        .filter_map(|rule| if let Shape::Observation(it) = rule.shape() { Some(it) } else { None })
        .collect();
    if !effort::may_have_large_sets(protocol) {
        return flow_order(protocol, &rules);
    }
    let fillable = protocol.fillable();
    rules.retain(|it| it.observed.into_iter().chain([it.source]).all(|q| fillable[q.index()]));
    rules.sort_unstable_by_key(|rule| (rule.source, rule.destination));
    let with_span = |order: Vec<StateId>| (typical_span(&order, &fillable, &rules), order);
    let (in_chains_span, in_chains) = with_span(flow_order(protocol, &rules));
    let (in_layers_span, in_layers) = with_span(in_layers(in_chains.clone(), &rules));
    let (by_numbers_span, by_numbers) = with_span(by_numbers(protocol));
    // The spans are only an estimate. Chains give the smaller diagrams unless another order is
    // clearly shorter, and in a near tie the numbers do better than the layers.
    if by_numbers_span < (0.65 * in_chains_span).min(1.05 * in_layers_span) {
        by_numbers
    } else if in_layers_span < 0.85 * in_chains_span {
        in_layers
    } else {
        in_chains
    }
}

/// The states by the numbers in their names, which follow a ring where the flow has no direction.
fn by_numbers(protocol: &Protocol) -> Vec<StateId> {
    let mut order: Vec<StateId> = protocol.state_ids().collect();
    order.sort_by_cached_key(|&state| {
        let runs = natural_key(protocol.state_name(state));
        runs.into_iter().partition::<Vec<_>, _>(|&(digits, _)| digits > 0)
    });
    order
}

/// Sorts a flow order by the most steps along it that lead to a state.
fn in_layers(mut order: Vec<StateId>, rules: &[Observation]) -> Vec<StateId> {
    let position = positions(order.len(), order.iter().copied());
    let mut steps: Vec<_> = rules
        .iter()
        .map(|it| (position[it.source.index()], position[it.destination.index()]))
        .collect();
    steps.retain(|(from, to)| from < to);
    steps.sort_unstable();
    let mut depth = vec![0; order.len()];
    for (from, to) in steps {
        depth[to] = depth[to].max(depth[from] + 1);
    }
    order.sort_by_key(|state| depth[position[state.index()]]);
    order
}

/// How many fillable states lie between the first and the last that a step of an agent involves, as
/// the geometric mean over all steps. The rules of one step must stand together.
///
/// A plain mean would be decided by gossip, which spans most levels in any order and costs little.
fn typical_span(order: &[StateId], fillable: &[bool], rules: &[Observation]) -> f64 {
    let position = positions(order.len(), order.iter().copied().filter(|it| fillable[it.index()]));
    let steps = rules.chunk_by(|a, b| (a.source, a.destination) == (b.source, b.destination));
    let span_of_step = |rules: &[Observation]| {
        let observed = rules.iter().filter_map(|rule| rule.observed);
        let all =
            observed.chain([rules[0].source, rules[0].destination]).map(|it| position[it.index()]);
        all.clone().max().unwrap_or(0) - all.min().unwrap_or(0)
    };
    let logarithms: Vec<f64> = steps.map(|step| (span_of_step(step).max(1) as f64).ln()).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len().max(1) as f64).exp()
}

/// For each of so many states, where it stands in a list.
fn positions(states: usize, list: impl Iterator<Item = StateId>) -> Vec<usize> {
    let mut positions = vec![0; states];
    list.enumerate().for_each(|(position, state)| positions[state.index()] = position);
    positions
}

/// The states in the direction that some rules move agents: chains stay together and sinks come last.
///
/// Ties go by name, so that the order of a file's lines changes nothing.
fn flow_order(protocol: &Protocol, rules: &[Observation]) -> Vec<StateId> {
    let mut by_name: Vec<StateId> = protocol.state_ids().collect();
    by_name.sort_by_cached_key(|&state| natural_key(protocol.state_name(state)));
    let rank = positions(by_name.len(), by_name.iter().copied());
    let mut destinations = vec![Vec::new(); by_name.len()];
    let mut is_destination = vec![false; by_name.len()];
    for Observation { source, destination, .. } in rules {
        destinations[source.index()].push(*destination);
        is_destination[destination.index()] = true;
    }
    for list in &mut destinations {
        list.sort_by_key(|state| rank[state.index()]);
        list.dedup();
    }
    by_name.reverse();
    by_name.sort_by_key(|state| is_destination[state.index()]);
    let mut order = postorder(&by_name, destinations);
    order.reverse();
    order
}

/// A depth-first search that takes each state's successors from the back.
fn postorder(roots: &[StateId], mut successors: Vec<Vec<StateId>>) -> Vec<StateId> {
    let mut seen = vec![false; successors.len()];
    let mut order = Vec::new();
    for &root in roots {
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            match next {
                Some(state) if !std::mem::replace(&mut seen[state.index()], true) => {
                    path.push(state)
                }
                Some(_) => {}
                None => order.extend(path.pop()),
            }
            let Some(state) = path.last() else { break };
            next = successors[state.index()].pop();
        }
    }
    order
}

/// The runs of digits and of other characters, each with its number of digits. It sorts `q9` before `q10`.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;

    fn first_levels(observed_by_a: &str, observed_by_b: &str) -> String {
        let protocol = parsed(&format!(
            "states a[0..9], b[0..9]\ninput x = a[0], y = b[0]\nassert always a[9] == 0\n\
             a[i] sees {observed_by_a}[i] -> a[i+1] for i in 0..8\n\
             b[i] sees {observed_by_b}[i] -> b[i+1] for i in 0..8\n"
        ));
        level_order(&protocol)[..4].iter().map(|&state| protocol.state_name(state)).collect()
    }

    #[test]
    fn chains_lie_side_by_side_only_if_they_observe_each_other() {
        assert_eq!(first_levels("a", "b"), "a[0]a[1]a[2]a[3]");
        assert_eq!(first_levels("b", "a"), "a[0]b[0]a[1]b[1]");
    }

    #[test]
    fn gossip_does_not_put_independent_chains_side_by_side() {
        let protocol = parsed(
            "input x = a[0,0], y = b[0,0]\nassert always a[19,0] == 0\n\
             a[i,o] sees a[i,p] -> a[i+1,o] for i in 0..18, o in 0..1, p in 0..1\n\
             b[i,o] sees b[i,p] -> b[i+1,o] for i in 0..18, o in 0..1, p in 0..1\n\
             a[i,1-o] sees a[19,o] -> a[i,o] for i in 0..18, o in 0..1\n\
             a[i,1-o] sees b[19,o] -> a[i,o] for i in 0..18, o in 0..1\n\
             b[i,1-o] sees a[19,o] -> b[i,o] for i in 0..18, o in 0..1\n\
             b[i,1-o] sees b[19,o] -> b[i,o] for i in 0..18, o in 0..1\n\
             a[19,0] -> a[19,1]\nb[19,0] -> b[19,1]\n",
        );
        let chain_of = |state: &StateId| protocol.state_name(*state).starts_with('a');
        assert_eq!(level_order(&protocol).chunk_by(|a, b| chain_of(a) == chain_of(b)).count(), 2);
    }

    #[test]
    fn a_ring_with_long_steps_keeps_the_order_of_its_numbers() {
        let text = crate::examples::find("phase-clock").unwrap().text.replace("m = 4", "m = 11");
        let protocol = parsed(&text);
        let names: Vec<_> =
            level_order(&protocol).iter().map(|&it| protocol.state_name(it)).collect();
        assert_eq!(names[..4], ["follower[0]", "leader[0]", "follower[1]", "leader[1]"]);
    }
}
