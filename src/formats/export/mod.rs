//! Writing a protocol for other tools.

mod dot;
pub(super) mod latex;
mod peregrine;
mod pnml;
mod prism;

pub use dot::dot;
pub use latex::latex;
pub use peregrine::peregrine;
pub use pnml::pnml;
pub use prism::prism;

use crate::protocol::{Formula, Input, Origin, Protocol, Relation};

#[derive(Debug, Default)]
pub struct Exported {
    pub text: String,
    /// What the format could not hold, in sentences.
    pub losses: Vec<String>,
}

impl Exported {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    /// Notes which of these parts the protocol has and the format has not.
    fn leave_out(&mut self, format: &str, parts: &[(bool, &str)]) {
        let lost = parts.iter().filter(|(is_lost, _)| *is_lost);
        self.losses.extend(lost.map(|(_, part)| format!("{format} cannot hold {part}")));
    }
}

/// The population of a `start` that fixes every count by an equation, as an imported net's does.
pub fn only_input(protocol: &Protocol) -> Option<Input> {
    let Origin::Start(formula) = &protocol.inputs.origin else { return None };
    let parts =
        if let Formula::And(parts) = formula { parts } else { std::slice::from_ref(formula) };
    let mut counts = vec![None; protocol.inputs.variables.len()];
    for part in parts {
        if let Formula::Atom(comparison) = part
            && let Some(equation) =
                comparison.threshold().filter(|found| found.relation == Relation::Equal)
            && let [(variable, 1)] = equation.weights[..]
        {
            counts[variable.index()] = equation.bound.try_into().ok();
        }
    }
    counts
        .into_iter()
        .collect::<Option<_>>()
        .map(Input)
        .filter(|input| protocol.inputs.admits(input))
}
