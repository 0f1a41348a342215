//! The `iotui` binary.

fn main() {}
