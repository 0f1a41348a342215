//! A verifier for population protocols, for all population sizes at once.
//!
//! Most people want the `iotui` program. The library offers its `check` to other programs:
//!
//! ```
//! use iotui::{Limits, Protocol, Verdict};
//!
//! let flock = "
//!     param n = 3
//!     states q[0..n]
//!     input healthy = q[0], sick = q[1]
//!     output 1: q[n]
//!     predicate sick >= 5
//!
//!     q[i] sees q[i] -> q[i+1]   for i in 1..n-1
//!     q[i] sees q[n] -> q[n]     for i in 0..n-1
//! ";
//!
//! let too_short = Protocol::parse(flock, &[])?;
//! let report = too_short.check(&Limits::default());
//! assert_eq!(report.verdict(), Verdict::Incorrect);
//! assert_eq!(report.computes().as_deref(), Some("sick >= 3"));
//! assert_eq!(report.failing_input(), Some(vec![("healthy", 0), ("sick", 3)]));
//!
//! let repaired = Protocol::parse(flock, &[("n", 5)])?;
//! assert_eq!(repaired.check(&Limits::default()).verdict(), Verdict::Correct);
//! # Ok::<(), iotui::ParseError>(())
//! ```

mod analysis;
mod api;
mod budget;
mod certificate;
mod checker;
#[doc(hidden)]
pub mod cli;
mod construct;
mod diagnostic;
mod examples;
mod explicit;
mod formats;
mod linear;
mod load;
mod machine;
mod protocol;
mod repair;
mod report;
mod sets;
mod simulate;
mod syntax;
mod tui;

pub use analysis::Verdict;
pub use api::{Limits, ParseError, Protocol, Report};
