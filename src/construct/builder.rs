//! A protocol under construction, whose names stay distinct and whose size stays within limits.

use std::collections::HashSet;

use crate::machine::{self, OutOfMemory};
use crate::protocol::{Observation, Output, Outputs, Protocol, Rule, StateId, print};
use crate::syntax::limits::{self, Limit};
use crate::syntax::spelling::with_suffix;

/// The error for a constructed protocol that is too large.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    /// It exceeds a limit, and so could not be loaded again.
    #[error("the resulting protocol would be {0}")]
    ToLoad(String),
    #[error("the resulting protocol is too large: {0}")]
    ForMemory(OutOfMemory),
}

impl From<OutOfMemory> for TooLarge {
    fn from(error: OutOfMemory) -> Self {
        Self::ForMemory(error)
    }
}

pub fn check_limit(limit: Limit, amount: impl TryInto<u64>) -> Result<(), TooLarge> {
    limit.check(amount, "").map_err(|_| TooLarge::ToLoad(limit.message()))
}

/// The protocol as a file that opens with a comment.
pub fn file(comment: &str, protocol: &Protocol) -> Result<String, TooLarge> {
    let comment = comment.lines().map(|line| format!("# {line}").trim_end().to_owned());
    let mut text = String::new();
    for line in comment.chain(print::lines(protocol)) {
        machine::append(&mut text, &(line + "\n"))?;
        check_limit(limits::FILE, text.len())?;
    }
    Ok(text)
}

/// Builds a protocol state by state and rule by rule. It keeps the names distinct, and fails as
/// soon as a limit is exceeded.
pub struct ProtocolBuilder {
    pub protocol: Protocol,
    names: HashSet<String>,
}

impl ProtocolBuilder {
    /// Starts an empty protocol whose states will have the outputs 0 and 1.
    pub fn new(title: String) -> Self {
        Self::extending(Protocol {
            title,
            outputs: Some(Outputs::binary([])),
            ..Protocol::default()
        })
    }

    /// Starts from an existing protocol, whose names then count as taken.
    pub fn extending(protocol: Protocol) -> Self {
        let variables = protocol.inputs.variables.iter().map(|variable| &variable.name);
        Self { names: protocol.states.iter().chain(variables).cloned().collect(), protocol }
    }

    /// Adds a state. A name that is taken gets a number, which goes before any indices.
    /// The output is ignored if the protocol has none.
    pub fn state(&mut self, wanted: &str, output: Output) -> Result<StateId, TooLarge> {
        let states = &mut self.protocol.states;
        check_limit(limits::STATES, states.len() + 1)?;
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.names.insert(name.clone()) {
            number += 1;
            name = with_suffix(wanted, &format!("_{number}"));
        }
        check_limit(limits::NAME, name.len())?;
        machine::ensure_room(2 * name.len())?;
        states.push(name);
        if let Some(outputs) = &mut self.protocol.outputs {
            outputs.of_state.push(output);
        }
        Ok(StateId::new(states.len() - 1))
    }

    pub fn rule(&mut self, rule: Rule) -> Result<(), TooLarge> {
        check_limit(limits::RULES, self.protocol.rules.len() + 1)?;
        rule.ensure_room_after(&self.protocol.rules)?;
        self.protocol.rules.push(rule);
        Ok(())
    }

    /// Adds `source sees observed -> destination`, unless that would change nothing.
    pub fn sees(
        &mut self,
        source: StateId,
        observed: StateId,
        destination: StateId,
    ) -> Result<(), TooLarge> {
        if source == destination {
            return Ok(());
        }
        self.rule(Observation { source, observed: Some(observed), destination }.into())
    }
}
