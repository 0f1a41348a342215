//! Names for the states of a synthesized protocol, and the legend that explains them.

use std::collections::BTreeMap;

use super::agents::{Agent, Behaviour};
use super::diagram::{ResidualDiagram, ResidualId};
use crate::protocol::{Protocol, VariableId, print};

/// A tower of more variables than this is called `sum`.
const MOST_VARIABLES_IN_A_NAME: usize = 3;

const CONSTANT: &str = "The predicate is the same for all inputs, so nobody has to move.";

const LONE_THRESHOLD: &str = "\
A state is a variable and a level. Of two agents on one level, one climbs, and whoever sees an
agent on the top level joins it.";

const GENERAL: &str = "\
A state is a variable, a level and an opinion. Of two agents on one level, one climbs, so the
highest level counts the variable. An agent on a level that matters also carries what is left of
the predicate (r1, r2, ...), which it works out from the nearest such agent of an earlier variable
(after_...). The opinion of the last of these agents spreads to all.";

/// Gives each synthesized state a name that tells what its agent remembers.
pub struct Naming {
    towers: Vec<String>,
    is_lone_threshold: bool,
    /// The number of each residual that a head holds, counting from 1.
    numbers: BTreeMap<ResidualId, usize>,
    /// The text of each number.
    residuals: Vec<String>,
}

impl Naming {
    pub fn new(
        protocol: &Protocol,
        towers: &[Vec<VariableId>],
        diagram: &ResidualDiagram,
        behaviour: &Behaviour,
        agents: &[Agent],
    ) -> Self {
        let (mut numbers, mut residuals) = (BTreeMap::new(), Vec::new());
        for head in agents.iter().filter_map(|agent| agent.head) {
            numbers.entry(head.residual).or_insert_with(|| {
                let text =
                    print::predicate(protocol, &diagram.residual(head.residual).predicate(towers));
                1 + residuals.iter().position(|known| *known == text).unwrap_or_else(|| {
                    residuals.push(text);
                    residuals.len() - 1
                })
            });
        }
        let towers = towers.iter().map(|members| tower_name(protocol, members)).collect();
        Self { towers, is_lone_threshold: behaviour.is_lone_threshold(), numbers, residuals }
    }

    /// Such as `x_2`, `x_2_no` or `y_3_yes_r2_after_x`.
    pub fn name(&self, agent: Agent) -> String {
        let mut parts = vec![self.towers[agent.tower].clone(), agent.level.to_string()];
        if !self.is_lone_threshold {
            parts.push(if agent.opinion { "yes" } else { "no" }.into());
            if let Some(head) = agent.head {
                parts.push(format!("r{}", self.numbers[&head.residual]));
                parts.extend(head.after.map(|tower| format!("after_{}", self.towers[tower])));
            }
        }
        parts.join("_")
    }

    pub fn legend(&self) -> String {
        if self.is_lone_threshold {
            return LONE_THRESHOLD.into();
        } else if self.residuals.is_empty() {
            return CONSTANT.into();
        }
        let lines = self.residuals.iter().zip(1..).map(|(text, r)| format!("\n  r{r}: {text}"));
        GENERAL.to_owned() + &lines.collect::<String>()
    }
}

/// The variables' names as one word.
fn tower_name(protocol: &Protocol, members: &[VariableId]) -> String {
    if members.len() > MOST_VARIABLES_IN_A_NAME {
        return "sum".into();
    }
    let word = |&member| -> String {
        let name = protocol.inputs.variable(member).name.chars();
        name.filter(|&letter| letter.is_alphanumeric() || letter == '_').collect()
    };
    members.iter().map(word).collect::<Vec<_>>().join("_")
}
