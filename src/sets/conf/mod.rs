//! Counting normal form, the paper's own representation.
