//! The random scheduler.
