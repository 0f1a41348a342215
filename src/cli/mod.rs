//! The command line: one file for each subcommand. It is the binary's, and no part of the API.

mod args;
mod certify;
mod check;
mod convert;
mod engine;
mod eval;
mod examples;
mod explore;
mod limits;
mod manual;
mod method;
mod overrides;
mod progress;
mod reduce;
mod repair;
mod simulate;
mod source;
mod synth;
mod trace;
mod verify;
mod volume;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::diagnostic::printable;
use crate::machine;
use args::{Cli, Command};

/// How a command ended, from the mildest to the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Holds,
    Undecided,
    Fails,
    BadInput,
}

impl Exit {
    fn status(self) -> u8 {
        match self {
            Self::Holds => 0,
            Self::Fails => 1,
            Self::BadInput => 2,
            Self::Undecided => 3,
        }
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    machine::adapt_process(Exit::Undecided.status());
    match dispatch(Cli::parse()) {
        Ok(exit) => exit.status().into(),
        // The status that a shell reports for a program ended by a closed pipe.
        Err(error) if is_closed_pipe(&error) => ExitCode::from(141),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error:#}");
            Exit::BadInput.status().into()
        }
    }
}

fn dispatch(cli: Cli) -> anyhow::Result<Exit> {
    match cli.command {
        None => explore::run(cli.explore),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Verify(args)) => verify::run(args),
        Some(Command::Repair(args)) => repair::run(args),
        Some(Command::Eval(args)) => eval::run(args),
        Some(Command::Simulate(args)) => simulate::run(args),
        Some(Command::Synth(args)) => synth::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Reduce(args)) => reduce::run(args),
        Some(Command::Examples(args)) => examples::run(args),
        Some(Command::Completions { shell }) => {
            // The generator panics on a write error, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "iotui", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Exit::Holds)
        }
        Some(Command::Man) => Ok(manual::print(&mut io::stdout()).map(|()| Exit::Holds)?),
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// One object on one line of stdout.
fn write_json(object: &impl serde::Serialize) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    crate::report::json::write_line(&mut out, object)?;
    out.flush()
}

/// A path as a message shows it, safe for a terminal.
fn path_name(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// Whether to colour what is written to a stream.
fn wants_colour(stream: &impl io::IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
