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

use super::fault::{Fault, Part, Watch, require};
use super::model::Statement;
use super::net::Net;
use proof::Proof;

/// Succeeds only if the statement is true of the protocol.
pub fn check(
    net: &Net,
    statement: &Statement,
    proof: &Proof,
    watch: &mut Watch,
) -> Result<(), Fault> {
    let held = watch.held;
    let goals = Goal::all(statement);
    require(goals.len() == proof.refutations.len(), Fault::WrongShape)?;
    for (number, (goal, refutation)) in goals.into_iter().zip(&proof.refutations).enumerate() {
        watch.enter(Part::Refutation, number);
        let system = goal.system(net, statement.at_most, watch)?;
        let mut cases = Cases::new(&system, &refutation.order)?;
        for (position, node) in refutation.nodes.iter().enumerate() {
            watch.enter(Part::Node, position);
            cases.apply(node, watch)?;
            watch.leave();
        }
        require(cases.is_refuted(), Fault::WrongShape)?;
        watch.held = held;
        watch.leave();
    }
    Ok(())
}
