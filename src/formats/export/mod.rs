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

use crate::machine::{self, OutOfMemory};
use crate::protocol::{Protocol, Scheduling, print};

/// Why a protocol cannot be written in a format at all. What a format merely leaves out is reported
/// in [`Exported::losses`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExportError {
    #[error("the rule `{rule}` has more than {most} agents to list")]
    RuleTooLarge { rule: String, most: u64 },
    #[error(
        "the scheduler draws pairs, and the rule `{rule}` needs more than two agents; \
         --reactions gives a chain in continuous time"
    )]
    RuleNotPairwise { rule: String },
    #[error("Peregrine's populations keep their size, and the rule `{rule}` changes it")]
    RuleChangesPopulation { rule: String },
    #[error("a PRISM model needs from {fewest} to {most} agents")]
    PopulationOutOfRange { fewest: u64, most: u64 },
}

/// A protocol written in another format, with what was lost on the way.
#[derive(Debug, Default)]
pub struct Exported {
    pub text: String,
    /// Why the text is cut short and of no use, if it is.
    pub shortage: Option<OutOfMemory>,
    /// What the format could not hold, in sentences.
    pub losses: Vec<String>,
}

impl Exported {
    fn line(&mut self, line: impl AsRef<str>) {
        for part in [line.as_ref(), "\n"] {
            if self.shortage.is_none() {
                self.shortage = machine::append(&mut self.text, part).err();
            }
        }
    }

    /// Records a loss for each part whose flag says that the protocol has it.
    fn leave_out(&mut self, format: &str, parts: &[(bool, &str)]) {
        let lost = parts.iter().filter(|(is_lost, _)| *is_lost);
        self.losses.extend(lost.map(|(_, part)| format!("{format} cannot hold {part}")));
    }

    /// Records the loss of what the protocol says about the odds of its runs.
    pub fn leave_out_odds(&mut self, format: &str, protocol: &Protocol) {
        let has_scheduler =
            matches!(protocol.scheduling, Scheduling::Symmetric | Scheduling::Ordered);
        let has_weights = protocol.rules.iter().any(|rule| rule.chance.weight.is_some());
        let parts = [
            (protocol.has_probabilities(), "the probabilities"),
            (has_scheduler, "the scheduler"),
            (protocol.is_reaction_network() && has_weights, "the rates"),
        ];
        self.leave_out(format, &parts);
    }
}

/// Writes the protocol in its own language, which loses nothing.
pub fn pp(protocol: &Protocol) -> Exported {
    let mut file = Exported::default();
    print::lines(protocol).for_each(|line| file.line(line));
    file
}
