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
    let (machine, diagnostics) = read(&args.machine);
    source::print_diagnostics(&diagnostics)?;
    let Some(machine) = machine else { return Ok(Exit::BadInput) };
    let text = construct::file(LEGEND, &construct::reduce(&machine)?)?;
    io::stdout().write_all(text.as_bytes())?;
    Ok(Exit::Holds)
}

fn read(path: &Path) -> (Option<Machine>, Vec<Diagnostic>) {
    match Source::read(path) {
        Ok(Source { name, text }) => {
            let (machine, diagnostics) = Machine::parse(&text);
            (machine, diagnostics.into_iter().map(|each| each.within(&name)).collect())
        }
        Err(error) => (None, vec![error]),
    }
}
