//! `iotui reduce`: the protocol that simulates a Turing machine.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Exit, source};
use crate::construct::{self, Machine};
use crate::diagnostic::Diagnostic;
use crate::load::Source;

const EXAMPLES: &str = r#"A machine file:
  start = "scan"
  accept = "done"
  tape = "00e"       # one letter a cell; the head starts on the first
  transitions = [    # state, letter read, next state, letter written, L or R
    ["scan", "0", "scan", "0", "R"],
    ["scan", "e", "done", "e", "L"],
  ]

Example:
  iotui reduce scan.toml | iotui check -    ill-specified exactly if the machine accepts"#;

const LEGEND: &str = "\
Ill-specified if the machine accepts its tape; otherwise it computes `true`.

An agent is the control state (q_), the head (h_), a cell with its letter (c_), or the worker,
which waits in `start` and carries out the transitions (t1, t2, ...). Two agents in one role
turn everyone into zombies. Only the accepting state outputs 0.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The machine and its tape, in TOML; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    machine: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let machine = match read(&args.machine) {
        Ok(machine) => machine,
        Err(errors) => {
            source::report(&errors)?;
            return Ok(Exit::BadInput);
        }
    };
    let text = construct::file(LEGEND, &construct::reduce(&machine)?)?;
    io::stdout().write_all(text.as_bytes())?;
    Ok(Exit::Holds)
}

fn read(path: &Path) -> Result<Machine, Vec<Diagnostic>> {
    let Source { name, text } = Source::read(path).map_err(|error| vec![error])?;
    Machine::parse(&text)
        .map_err(|errors| errors.into_iter().map(|error| error.within(&name)).collect())
}
