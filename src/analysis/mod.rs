//! Questions about a protocol, and their answers.
