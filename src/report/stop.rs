//! Which limit has ended a computation, and how to raise it.

use super::activity::activity;
use super::obstacle::fixpoints_that_end;
use super::words;
use crate::analysis::Activity;
use crate::budget::Stop;
use crate::machine;
use crate::protocol::Protocol;

/// Which limit ended a computation, and at what step.
pub fn stopped(protocol: &Protocol, stop: Stop, at: Option<&Activity>) -> String {
    match at {
        None => stop.to_string(),
        Some(at) => format!("{stop}, while at: {}", activity(protocol, at)),
    }
}

/// The flag that raises the limit behind a stop, if the user has one.
pub fn flag(stop: Stop) -> Option<&'static str> {
    match stop {
        Stop::Time => Some("--timeout"),
        Stop::Memory => machine::binding_limit().is_none().then_some("--max-memory"),
        Stop::Cancelled | Stop::Work | Stop::Overflow | Stop::Threads => None,
    }
}

/// A stop and its remedy, short enough for the explorer's bottom line.
pub fn stop_notice(protocol: &Protocol, stop: Stop, at: Option<&Activity>) -> String {
    // In the explorer, only a fixpoint that may not end has a limit on its work.
    if stop == Stop::Work && !protocol.is_immediate_observation() {
        let sure = words::sentence(fixpoints_that_end(protocol));
        return format!("A fixpoint keeps growing, and may never end. {sure}");
    }
    let advice = flag(stop).map(|flag| format!(" {flag} raises it.")).unwrap_or_default();
    words::sentence(&stopped(protocol, stop, at)) + &advice
}

/// What would take a stopped computation further, as a sentence.
pub fn remedy(stop: Stop) -> Option<String> {
    flag(stop).map(|flag| format!("Raise {flag} to go further."))
}

/// Why a file has no verdict, if the stop came before it was loaded.
pub fn stopped_loading(stop: Stop) -> String {
    format!("{stop}, while at: loading the file")
}
