//! The protocol of a simulation, loaded once or for each value of a parameter.

use super::args::Args;
use super::measure::not_started;
use crate::budget::{Deadline, Stop};
use crate::cli::Exit;
use crate::cli::source::{NotLoaded, OpenFile};
use crate::load::Overrides;
use crate::machine;
use crate::protocol::Protocol;
use crate::simulate::Dynamics;

/// Loads the file, and sees that there is room for its tables.
pub fn load(
    file: &mut OpenFile,
    overrides: &Overrides,
    deadline: &Deadline,
) -> std::io::Result<Result<Protocol, NotLoaded>> {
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
