//! Why a row or a configuration is in a step's set, or is not, in words.

mod derivation;
mod membership;

pub use derivation::{link, rule_of_link, summary, whole_derivation};
pub use membership::{heading, in_brief, in_full, operand, operands_summary, sign};
