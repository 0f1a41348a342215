//! What a simulation is doing, and what to do about one that has stopped.

use super::numbers::{SAMPLED_DIGITS, rounded};
use super::phrases;
use crate::budget::Stop;
use crate::explicit::markov::{ChainActivity, Unsolved};
use crate::protocol::Protocol;
use crate::report::stop;
use crate::simulate::SamplingActivity;

pub fn solving(activity: &ChainActivity) -> String {
    match activity {
        ChainActivity::Listing => "listing the reachable configurations".into(),
        ChainActivity::Solving { configurations } => {
            format!("solving for {configurations} configurations")
        }
    }
}

pub fn sampling(
    protocol: &Protocol,
    SamplingActivity { run, runs, time }: &SamplingActivity,
) -> String {
    format!(
        "run {} of {runs}, {} {}",
        run + 1,
        phrases::clock(protocol),
        rounded(*time, SAMPLED_DIGITS)
    )
}

/// Why a simulation has stopped, and what would help. `is_exact` tells which kind it was.
pub fn stopped(reason: Unsolved, is_exact: bool) -> String {
    let Unsolved::Stopped(stop) = reason else {
        return format!("stopped: {reason}; bound it with --until, or sample it with --runs");
    };
    let advice = match (stop, stop::flag(stop)) {
        (Stop::Cancelled, _) => String::new(),
        _ if is_exact => "; --exact is for small populations, and --runs samples large ones".into(),
        (Stop::Memory, Some(flag)) => format!("; raise {flag}, or ask for fewer runs"),
        (Stop::Memory, None) => "; fewer runs need less".into(),
        (_, Some(flag)) => format!("; raise {flag}, or cut the runs with --max-time"),
        (_, None) => String::new(),
    };
    format!("stopped: {stop}{advice}")
}
