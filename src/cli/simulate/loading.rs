//! The protocol of a simulation, loaded once or for each value of a parameter.

use std::io::{self, Write};

use super::args::Args;
use crate::budget::{Deadline, Stop};
use crate::cli::source::{NotLoaded, OpenFile};
use crate::cli::{Exit, write_json};
use crate::load::Overrides;
use crate::machine;
use crate::protocol::Protocol;
use crate::report::simulation::Unstarted;
use crate::report::stop;
use crate::simulate::Dynamics;

/// Loads the file, and sees that there is room for its tables.
pub fn load(
    file: &mut OpenFile,
    overrides: &Overrides,
    deadline: &Deadline,
) -> io::Result<Result<Protocol, NotLoaded>> {
    Ok(file.load(overrides, deadline)?.and_then(|protocol| {
        let room = machine::ensure_room(Dynamics::bytes_to_build(&protocol));
        room.map(|()| protocol).map_err(|_| NotLoaded::Stopped(Stop::Memory))
    }))
}

/// Ends the command for want of a protocol.
pub fn give_up(args: &Args, failure: &NotLoaded) -> anyhow::Result<Exit> {
    match failure {
        NotLoaded::Refused(_) => Ok(Exit::BadInput),
        NotLoaded::Stopped(stop) => not_started(args, *stop),
    }
}

/// Ends a simulation that was stopped while its file was loaded.
fn not_started(args: &Args, stop: Stop) -> anyhow::Result<Exit> {
    let reason = stop::stopped_loading(stop);
    if args.json {
        write_json(&Unstarted::new(args.exact, &reason))?;
    }
    let advice = stop::flag(stop).map(|flag| format!("; raise {flag}"));
    writeln!(io::stderr(), "stopped: {reason}{}", advice.unwrap_or_default())?;
    Ok(Exit::Undecided)
}
