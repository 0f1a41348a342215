//! A protocol and its parts as text in the protocol language.
