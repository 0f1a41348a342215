//! The parser of the protocol language.
