//! A protocol as a certificate writes it, with names, and its translation to numbers.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::model::{Formula, Multiset, Protocol, Rule};

/// See [`Protocol`]. States, rules, variables and outputs are numbered in the order of their lists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedProtocol {
    pub states: Vec<String>,
    pub rules: Vec<NamedRule>,
    #[serde(default)]
    pub inputs: NamedInputs,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outputs: Option<Vec<NamedOutput>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedRule {
    pub name: String,
    pub pre: Agents,
    pub post: Agents,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedInputs {
    pub variables: Vec<NamedVariable>,
    pub leaders: Agents,
    pub fewest_agents: i64,
    pub conditions: Vec<Formula>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedVariable {
    pub name: String,
    pub state: String,
}

/// An output, and the states that have it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedOutput {
    pub name: String,
    pub states: Vec<String>,
}

/// A JSON object from states to numbers of agents. It is a list here, because a map would silently
/// keep only one value of a key that is written twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agents(pub Vec<(String, i64)>);

/// Why the names do not make a protocol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BadName {
    /// No state has this name.
    Unknown(String),
    /// A list has this name twice. Two things with one name could not be told apart in print.
    Repeated(String),
    /// This state is given a number of agents that is not positive.
    NoAgents(String),
    /// This state has no output.
    NoOutput(String),
}

impl NamedProtocol {
    /// The same protocol with a number in place of each name.
    pub fn numbered(&self) -> Result<Protocol, BadName> {
        let numbers = numbers_of(&self.states)?;
        let state = |name: &String| {
            numbers.get(name).copied().ok_or_else(|| BadName::Unknown(name.clone()))
        };
        let multiset = |agents: &Agents| -> Result<Multiset, BadName> {
            numbers_of(agents.0.iter().map(|(name, _)| name))?;
            let mut multiset = Vec::new();
            for (name, count) in &agents.0 {
                if *count <= 0 {
                    return Err(BadName::NoAgents(name.clone()));
                }
                multiset.push((state(name)?, *count));
            }
            multiset.sort_unstable();
            Ok(multiset)
        };
        let rule = |rule: &NamedRule| {
            Ok(Rule { left: multiset(&rule.pre)?, right: multiset(&rule.post)? })
        };
        let inputs = &self.inputs;
        numbers_of(inputs.variables.iter().map(|variable| &variable.name))?;
        Ok(Protocol {
            states: self.states.len(),
            rules: self.rules.iter().map(rule).collect::<Result<_, _>>()?,
            variables: inputs
                .variables
                .iter()
                .map(|it| state(&it.state))
                .collect::<Result<_, _>>()?,
            leaders: multiset(&inputs.leaders)?,
            fewest_agents: inputs.fewest_agents,
            conditions: inputs.conditions.clone(),
            outputs: self
                .outputs
                .as_ref()
                .map(|all| self.output_by_state(all, state))
                .transpose()?,
        })
    }

    fn output_by_state(
        &self,
        outputs: &[NamedOutput],
        state: impl Fn(&String) -> Result<usize, BadName>,
    ) -> Result<Vec<usize>, BadName> {
        numbers_of(outputs.iter().map(|output| &output.name))?;
        let mut table = vec![None; self.states.len()];
        for (number, output) in outputs.iter().enumerate() {
            for name in &output.states {
                if table[state(name)?].replace(number).is_some() {
                    return Err(BadName::Repeated(name.clone()));
                }
            }
        }
        let entries = table.into_iter().zip(&self.states);
        entries
            .map(|(output, name)| output.ok_or_else(|| BadName::NoOutput(name.clone())))
            .collect()
    }
}

/// The position of each name, if none comes twice.
fn numbers_of<'n>(
    names: impl IntoIterator<Item = &'n String>,
) -> Result<BTreeMap<&'n String, usize>, BadName> {
    let mut numbers = BTreeMap::new();
    for (number, name) in names.into_iter().enumerate() {
        if numbers.insert(name, number).is_some() {
            return Err(BadName::Repeated(name.clone()));
        }
    }
    Ok(numbers)
}

impl Serialize for Agents {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(state, agents)| (state, agents)))
    }
}

impl<'de> Deserialize<'de> for Agents {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Agents {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object from states to numbers of agents")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut entries: M) -> Result<Self, M::Error> {
        while let Some(entry) = entries.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
