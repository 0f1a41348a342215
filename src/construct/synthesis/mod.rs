//! An immediate observation protocol for any counting predicate.

mod agents;
mod diagram;
mod naming;
mod residual;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::builder::{ProtocolBuilder, TooLarge, check_limit};
use crate::budget::{Deadline, Stop};
use crate::machine;
use crate::protocol::{
    Comparison, Formula, Predicate, Protocol, StateId, Threshold, Variable, VariableId, print,
};
use crate::syntax::limits;
use agents::{Agent, Behaviour};
use diagram::{MOST_WORK, ResidualDiagram};
use naming::Naming;
use residual::Residual;

/// A protocol of so many states takes milliseconds to build, and is built whatever the deadline.
const STATES_BEFORE_DEADLINE: usize = 500;

/// Why no protocol is built for a predicate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SynthesisError {
    #[error(
        "`{0}` is not a counting constraint, and immediate observation protocols compute nothing \
         else: an agent that is seen does not notice, so no protocol can pair agents off to \
         compare two inputs or to find a remainder\n\
         help: combine comparisons of a sum with a constant, such as `x + 2*y >= 5 and not z == 1`"
    )]
    NotCounting(String),
    #[error(
        "the predicate has too many cases: telling them apart is over the limit of \
         {} million steps",
        MOST_WORK / 1_000_000
    )]
    TooManyCases,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("no protocol was built, because {0}")]
    Stopped(#[from] Stop),
}

/// A protocol that was built for a predicate, with an explanation for its reader.
pub struct Synthesis {
    pub protocol: Protocol,
    /// Lines that say what the states' names mean.
    pub legend: String,
}

/// A protocol that computes `predicate`, whose variables have these names. All its states can be
/// reached, and it always falls silent.
pub fn synthesize(
    variables: &[String],
    predicate: &Predicate,
    deadline: &Deadline,
) -> Result<Synthesis, SynthesisError> {
    let mut builder = ProtocolBuilder::new(String::new());
    // A population needs agents, even if the predicate is a constant.
    let names = if variables.is_empty() { &["x".to_owned()] } else { variables };
    let unplaced = |name: &String| Variable { name: name.clone(), state: StateId::new(0) };
    builder.protocol.inputs.variables = names.iter().map(unplaced).collect();
    builder.protocol.title = print::predicate(&builder.protocol, predicate);
    builder.protocol.claim = Some(predicate.clone().into());

    let (towers, whole) = over_towers(&builder.protocol, predicate)?;
    let diagram = ResidualDiagram::new(whole, towers.len())?;
    let behaviour = Behaviour::new(&diagram, towers.len());
    let (agents, moves) = reachable(&behaviour, towers.len(), deadline)?;

    let naming = Naming::new(&builder.protocol, &towers, &diagram, &behaviour, &agents);
    let mut states = FxHashMap::default();
    for &agent in &agents {
        states.insert(agent, builder.state(&naming.name(agent), agent.opinion.into())?);
    }
    for (tower, members) in towers.iter().enumerate() {
        for member in members {
            builder.protocol.inputs.variables[member.index()].state =
                states[&behaviour.initial(tower)];
        }
    }
    for [source, observed, destination] in moves {
        builder.sees(source, observed, destination)?;
    }
    Ok(Synthesis { protocol: builder.protocol, legend: naming.legend() })
}

/// Groups the variables that have the same weight in every comparison, since their agents can be
/// counted together, and restates the predicate over the groups.
fn over_towers(
    protocol: &Protocol,
    predicate: &Predicate,
) -> Result<(Vec<Vec<VariableId>>, Residual), SynthesisError> {
    let threshold = |comparison: &Comparison<VariableId>| {
        comparison.threshold().ok_or_else(|| {
            let atom = Formula::Atom(comparison.clone());
            SynthesisError::NotCounting(print::predicate(protocol, &atom))
        })
    };
    let predicate = &predicate.replaced(&mut |comparison| {
        let cases = comparison.thresholds().and_then(|_| comparison.by_cases());
        cases.unwrap_or_else(|| Formula::Atom(comparison.clone()))
    });
    let mut roles = vec![Vec::new(); protocol.inputs.variables.len()];
    for (position, comparison) in predicate.atoms().into_iter().enumerate() {
        for (variable, weight) in threshold(comparison)?.weights {
            roles[variable.index()].push((position, weight));
        }
    }
    let mut tower_of = BTreeMap::new();
    let mut towers: Vec<Vec<VariableId>> = Vec::new();
    for (variable, role) in protocol.inputs.variable_ids().zip(&roles) {
        let tower = *tower_of.entry(role).or_insert(towers.len());
        towers.resize(towers.len().max(tower + 1), Vec::new());
        towers[tower].push(variable);
    }
    let whole = Residual::new(predicate, &|comparison| {
        threshold(comparison).map(|Threshold { weights, relation, bound }| {
            let weights = weights.iter().map(|(v, weight)| (tower_of[&roles[v.index()]], *weight));
            let weights = BTreeMap::from_iter(weights).into_iter().collect();
            Threshold { weights, relation, bound }
        })
    })?;
    Ok((towers, whole))
}

/// The agents that inputs can lead to, sorted, and their moves as source, observed and
/// destination. A state is the position of its agent.
fn reachable(
    behaviour: &Behaviour,
    towers: usize,
    deadline: &Deadline,
) -> Result<(Vec<Agent>, Vec<[StateId; 3]>), SynthesisError> {
    let levels = (0..towers).map(|tower| behaviour.height(tower)).fold(0, u64::saturating_add);
    check_limit(limits::STATES, levels)?;
    let mut found: Vec<Agent> = (0..towers).map(|tower| behaviour.initial(tower)).collect();
    let mut positions: FxHashMap<Agent, usize> = found.iter().copied().zip(0..).collect();
    let mut moves = Vec::new();
    let mut newest = 0;
    while newest < found.len() {
        if newest >= STATES_BEFORE_DEADLINE {
            deadline.poll()?;
        }
        let older = (0..newest).flat_map(|other| [(newest, other), (other, newest)]);
        for (me, other) in older.chain([(newest, newest)]) {
            let next = behaviour.seeing(found[me], found[other]);
            if next != found[me] {
                let destination = *positions.entry(next).or_insert_with(|| {
                    found.push(next);
                    found.len() - 1
                });
                machine::ensure_room_to_push(moves.len(), size_of::<[StateId; 3]>())
                    .map_err(TooLarge::from)?;
                moves.push([me, other, destination].map(StateId::new));
            }
        }
        check_limit(limits::STATES, found.len())?;
        check_limit(limits::RULES, moves.len())?;
        newest += 1;
    }

    let mut sorted = found.clone();
    sorted.sort();
    let place = |agent| StateId::new(sorted.partition_point(|other| other < agent));
    let places: Vec<_> = found.iter().map(place).collect();
    moves.iter_mut().flatten().for_each(|state| *state = places[state.index()]);
    moves.sort_unstable();
    Ok((sorted, moves))
}
