//! The normal form of the paper's section 4.1, repaired.
//!
//! Where a rule observes its own source or destination, it observes or enters a primed copy of
//! that state instead. Any agent can gain or lose its prime on seeing one extra leader, `r`.

mod assertions;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use super::builder::{ProtocolBuilder, TooLarge};
use crate::machine;
use crate::protocol::{
    Chance, Comparison, Formula, Inputs, Observation, Output, Protocol, Relation, Rule, Shape,
    StateId, Term, print,
};
use crate::syntax::spelling::with_suffix;

/// Why a protocol has no normal form.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NormalFormError {
    #[error(
        "only immediate observation protocols have a normal form, and `{0}` is not such a rule"
    )]
    General(String),
    #[error(
        "`assert {assertion}` cannot be carried over to the normal form, whose extra agent and \
         primed states change what `{set}` means; write that set with counts, or remove the \
         assertion"
    )]
    Assertion { assertion: String, set: String },
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// The primed copy of each state that has one.
type Primes = BTreeMap<StateId, StateId>;

/// A protocol with the same outcomes on every input, each of whose rules speaks of three different
/// states. The paper asks only that source and observed state differ, but it also runs the rules
/// backwards. A protocol that already has this form is returned as it is.
pub fn normal_form(protocol: &Protocol) -> Result<Protocol, NormalFormError> {
    if let Some(general) = protocol.first_general_rule() {
        return Err(NormalFormError::General(print::rule(protocol, protocol.rule(general))));
    }
    machine::ensure_room(protocol.bytes()).map_err(TooLarge::from)?;
    let observations = || protocol.rules.iter().filter_map(observation);
    let to_prime: BTreeSet<StateId> = observations()
        .filter_map(|rule| rule.observed.filter(|&q| q == rule.source || q == rule.destination))
        .collect();
    if to_prime.is_empty() && observations().all(|rule| rule.observed.is_some()) {
        return Ok(protocol.clone());
    }

    // The new states have no fields, and the new rules stand in no file and have no odds.
    let (rules, scheduling, fields, written) = Default::default();
    let mut builder = ProtocolBuilder::extending(Protocol {
        rules,
        scheduling,
        fields,
        written,
        ..protocol.clone()
    });
    let mut primes = Primes::new();
    for state in to_prime {
        primes.insert(state, primed(&mut builder, state, output(protocol, state))?);
    }
    let leader = leader_states(&mut builder)?;
    for rule in &protocol.rules {
        rewrite(&mut builder, rule, &primes, &leader)?;
    }
    for (&plain, &primed) in &primes {
        for &r in &leader {
            builder.sees(plain, r, primed)?;
            builder.sees(primed, r, plain)?;
        }
    }
    // The leader adopts any opinion that it sees, so that it ends up in every consensus.
    for state in protocol.state_ids() {
        let adopted = leader[output(protocol, state).index()];
        for &r in &leader {
            builder.sees(r, state, adopted)?;
        }
    }
    Ok(Protocol {
        inputs: with_leader(&protocol.inputs, leader[0]),
        assertions: assertions::translated(protocol, &primes)?,
        ..builder.protocol
    })
}

fn observation(rule: &Rule) -> Option<Observation> {
    match rule.shape() {
        Shape::Observation(observation) => Some(observation),
        Shape::Idle | Shape::General => None,
    }
}

fn output(protocol: &Protocol, state: StateId) -> Output {
    protocol.output(state).unwrap_or(Output::ZERO)
}

fn primed(
    builder: &mut ProtocolBuilder,
    state: StateId,
    output: Output,
) -> Result<StateId, TooLarge> {
    let name = with_suffix(builder.protocol.state_name(state), "'");
    builder.state(&name, output)
}

/// A state of the leader for each output: `r` and `r'` for 0 and 1, and else `r[0]`, `r[1]` and so
/// on. Without outputs there is only `r`.
fn leader_states(builder: &mut ProtocolBuilder) -> Result<Vec<StateId>, TooLarge> {
    if !builder.protocol.is_binary() {
        let outputs = builder.protocol.output_ids();
        return outputs.map(|it| builder.state(&format!("r[{}]", it.index()), it)).collect();
    }
    let mut states = vec![builder.state("r", Output::ZERO)?];
    if builder.protocol.outputs.is_some() {
        states.push(primed(builder, states[0], Output::ONE)?);
    }
    Ok(states)
}

/// Adds a rule in its normal form, in which source, observed state and destination all differ.
fn rewrite(
    builder: &mut ProtocolBuilder,
    rule: &Rule,
    primes: &Primes,
    leader: &[StateId],
) -> Result<(), TooLarge> {
    let Some(mut changed) = observation(rule) else {
        return builder.rule(Rule { chance: Chance::default(), ..rule.clone() });
    };
    match changed.observed {
        Some(seen) if seen == changed.source => changed.observed = Some(primes[&seen]),
        Some(seen) if seen == changed.destination => changed.destination = primes[&seen],
        Some(_) => {}
        // The paper has no plain moves. The leader is always there to be seen.
        None => {
            changed.observed = Some(leader[0]);
            for &other in &leader[1..] {
                builder.sees(changed.source, other, changed.destination)?;
            }
        }
    }
    builder.rule(Rule { name: rule.name.clone(), ..changed.into() })
}

/// The same inputs, with one more leader. It must not count towards the least population.
fn with_leader(inputs: &Inputs, leader: StateId) -> Inputs {
    let mut extended = Inputs {
        variables: inputs.variables.clone(),
        leaders: inputs.leaders.iter().chain([(leader, 1)]).collect(),
        ..Inputs::default()
    };
    let mut conditions: Vec<_> = inputs.conditions().cloned().collect();
    let fewest = inputs.fewest_agents();
    if fewest > extended.fewest_agents() {
        conditions.push(Formula::Atom(Comparison {
            left: sum(inputs.variable_ids()),
            relation: Relation::AtLeast,
            right: Term::constant(fewest.cast_signed()),
        }));
    }
    extended.assumption = (!conditions.is_empty()).then_some(Formula::And(conditions));
    extended
}

fn sum<V: Copy>(counted: impl Iterator<Item = V>) -> Term<V> {
    Term { multiples: counted.flat_map(|one| Term::variable(one).multiples).collect(), constant: 0 }
}
