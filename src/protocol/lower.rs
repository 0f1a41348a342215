//! From a syntax tree to a protocol.
