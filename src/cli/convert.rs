//! `iotui convert`.

use std::io::{self, Write};

use super::Exit;
use super::source::FileArgs;
use crate::protocol::print;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: FileArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let Some(protocol) = args.source.load()? else { return Ok(Exit::BadInput) };
    io::stdout().write_all(print::protocol(&protocol).as_bytes())?;
    Ok(Exit::Holds)
}
