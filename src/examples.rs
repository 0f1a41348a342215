//! The protocols that ship inside the binary.
