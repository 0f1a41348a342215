//! Questions about a protocol, and their answers.
//!
//! A protocol's file asks [`Question`]s, and each breaks down into [`Obligation`]s. [`Methods`]
//! chooses how to discharge them, and [`check()`] runs those methods, one folder each, and merges
//! their [`Findings`]. A [`Stepper`] discharges the same obligations as the paper does, round by
//! round, for people to look at. Everything here is data; `report` has the words.

mod activity;
mod admitted;
mod answer;
mod attempt;
mod by_linear;
mod by_quotients;
mod by_runs;
mod by_sets;
mod by_size;
mod cause;
mod check;
mod describe;
mod effort;
mod endings;
mod evidence;
mod explain;
mod fate;
mod findings;
pub mod graphs;
mod known_failure;
mod lead;
mod method;
mod oracle;
mod plan;
mod proof_step;
mod query;
mod question;
mod quick;
mod race;
mod second_look;
mod space;
mod statement;
mod stepper;
mod task;
#[cfg(test)]
pub mod tests;
mod threads;

pub use activity::{Activity, RepairPhase};
pub use admitted::smallest_inputs;
pub use answer::{
    Answer, Endless, Evidence, LinearAttempt, PathFailure, Proof, Reason, Route, Undecided,
};
pub use attempt::{Attempt, Patience};
pub use by_quotients::{Quotient, Reduction, reduction};
pub use by_size::{Search, SizeBatch};
pub use cause::{Effect, Firing, NearMiss, Place, RunCause, Stuck, causes};
pub use check::check;
#[cfg(test)]
pub use check::checked;
pub use effort::may_have_large_sets;
pub use explain::{Explanation, ShownStep, explain};
pub use fate::{Failure, Fate};
pub use findings::{Computed, Computes, Findings, SizeSummary, Verdict};
pub use known_failure::KnownFailure;
pub use method::{MethodKind, Methods, Obstacle};
pub use oracle::{FateOracle, LocalAnswers};
pub use plan::{ProofPlan, query_steps};
pub use proof_step::{AssertionFixpoint, ProofStep};
pub use query::{QueryError, evaluate};
pub use question::{Obligation, Question};
pub use quick::failures_of_input;
pub(crate) use space::with_engine;
pub use space::{EngineKind, ForProtocol, Space};
pub use statement::{Operand, Statement, StepIndex, StepReference, is_about_counts};
pub use stepper::why;
pub use stepper::{
    Cause, Change, ChangeCounts, Difference, Extent, RoundSummary, Row, SetView, StepProgress,
    Stepper, is_well_specified, tests_specification,
};
pub use task::{Options, Purpose};
pub use threads::{on_deep_stack, on_stack_for, stack_size};
