//! The `.pp` language as text: a nom parser that gives a tree and all its errors.

pub mod spelling;
