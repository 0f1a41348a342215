//! Checks the evidence for claims about a protocol.
//!
//! This folder is all the reasoning that a certificate asks you to trust. It uses nothing else of
//! the project, searches for nothing, and computes with exact integers. No value of its arguments
//! makes it panic, overflow or recurse without bound.
//!
//! In the order in which to read it:
//!
//! | File | Says |
//! |---|---|
//! | `model.rs` | What a protocol is, and what can be claimed of it |
//! | `certificate.rs`, `names.rs` | What a certificate holds |
//! | `net.rs`, `point.rs` | What a rule does; what is true of one configuration |
//! | `claim.rs` | What each kind of evidence has to show |
//! | `meaning.rs` | Whether a property holds, from the sets that can reach other sets |
//! | `listing.rs`, `sets/` | Those sets, among listed configurations and among infinitely many |
//! | `linear/` | Linear proofs |
//! | `quotient.rs`, `product.rs` | When proofs about smaller protocols are enough |
//!
//! `fault.rs`, `numbers.rs` and `order.rs` serve all of them.

pub mod certificate;
mod claim;
mod fault;
mod linear;
mod listing;
pub mod meaning;
pub mod model;
pub mod names;
mod net;
mod numbers;
mod order;
mod point;
mod product;
mod quotient;
pub mod sets;

pub use claim::{check_claim, net_of, other_inputs};
pub use fault::{Fault, Part, Watch};
pub use linear::{
    Cases, Condition, Fact, Form, Goal, alternatives, check, equation_at, proof, shifted, system,
};
pub use net::{Net, weigh};
pub use numbers::gcd;
pub use order::{Order, Ranking};
pub use quotient::Quotient;
