//! Constructions that build a protocol.
