//! Checks a linear proof that a protocol has a property, for every population size.
//!
//! The argument, in the order in which to read it:
//!
//! | File | Says |
//! |---|---|
//! | `proof.rs`, `form.rs` | What is given; linear forms |
//! | `goal.rs` | If the statement is false, one of its goals is met |
//! | `system.rs`, `encode.rs` | If a goal is met, some linear facts have a solution in natural numbers |
//! | `steps/` | That solution meets one of the alternatives of any step |
//! | `cases.rs` | So it belongs to some last case of the proof, but none of these has a solution |

mod cases;
mod encode;
mod form;
mod goal;
pub mod proof;
mod steps;
pub mod system;
#[cfg(test)]
mod tests;

pub use cases::Cases;
pub use form::{Condition, Fact, Form};
pub use goal::Goal;
pub use steps::{alternatives, equation_at, shifted};

use super::fault::{self, Fault, Usage, Watch};
use super::model::{Protocol, Statement};
use super::net::Net;
use proof::Proof;

/// A fault, and where in the proof it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub fault: Fault,
    /// The positions of the refutation and of its node, if one node is at fault.
    pub node: Option<(usize, usize)>,
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Self {
        Self { fault, node: None }
    }
}

/// Succeeds only if the statement is true of the protocol. `keep_going` is asked often, and ends
/// the check with [`Fault::Stopped`] by saying no.
pub fn check(
    protocol: &Protocol,
    statement: &Statement,
    proof: &Proof,
    keep_going: &mut dyn FnMut(Usage) -> bool,
) -> Result<(), Rejection> {
    let watch = &mut Watch::new(keep_going);
    let net = Net::new(protocol, watch)?;
    let held_by_net = watch.held;
    let goals = Goal::all(statement);
    fault::require(goals.len() == proof.refutations.len(), Fault::WrongShape)?;
    for (number, (goal, refutation)) in goals.into_iter().zip(&proof.refutations).enumerate() {
        watch.held = held_by_net;
        let system = goal.system(&net, statement.at_most, watch)?;
        let mut cases = Cases::new(&system, &refutation.order)?;
        for (position, node) in refutation.nodes.iter().enumerate() {
            let at_node = |fault| Rejection { fault, node: Some((number, position)) };
            cases.apply(node, watch).map_err(at_node)?;
        }
        fault::require(cases.is_refuted(), Fault::WrongShape)?;
    }
    Ok(())
}
