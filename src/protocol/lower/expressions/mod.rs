//! Expressions, which are lowered according to where they stand.
//!
//! | What is wanted | Method of `Scope` | File |
//! |---|---|---|
//! | A whole number, or a term over counts | `integer`, `bounded_term` | `term.rs` |
//! | A probability or a rate | `real` | `real.rs` |
//! | The truth of an `if`, or any other constant | `condition`, `value` | `condition.rs` |
//! | A predicate, or a set of configurations | `formula` | `formula.rs` |
//! | Each iteration of some clauses | `each` | `comprehension.rs` |
//!
//! An expression that reads an agent's fields is compiled instead, in `lower/fields/`.

mod comprehension;
pub mod condition;
mod extremes;
pub mod formula;
pub mod input_term;
pub mod lookalikes;
mod mention;
pub mod real;
mod term;
mod unfold;
