//! The order of a diagram's levels, which decides its size.

use crate::protocol::{Observation, Protocol, Shape, StateId};

/// The states in the direction that agents flow: chains stay together and sinks come last.
///
/// Ties go by name, so that the order of a file's lines changes nothing.
pub fn flow_order(protocol: &Protocol) -> Vec<StateId> {
    let mut by_name: Vec<StateId> = protocol.state_ids().collect();
    by_name.sort_by_cached_key(|&state| natural_key(protocol.state_name(state)));
    let mut rank = vec![0; by_name.len()];
    for (position, state) in by_name.iter().enumerate() {
        rank[state.index()] = position;
    }
    let mut destinations = vec![Vec::new(); by_name.len()];
    let mut is_destination = vec![false; by_name.len()];
    for rule in &protocol.rules {
        if let Shape::Observation(Observation { source, destination, .. }) = rule.shape() {
            destinations[source.index()].push(destination);
            is_destination[destination.index()] = true;
        }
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

/// Sorts `q9` before `q10`.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}
