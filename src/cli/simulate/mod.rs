//! `iotui simulate`.

mod args;
mod loading;
mod measure;
mod output;
mod prepare;
mod sweep;
mod values;

use std::io::{self, BufWriter, Write};

pub use args::Args;

use super::Exit;
use super::source::{self, OpenFile};
use crate::budget::Deadline;
use crate::protocol::Protocol;
use crate::report::simulation::quotients;

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.check()?;
    let deadline = args.limits.deadline();
    let overrides = args.source.reading.overrides()?;
    let mut file = match OpenFile::read(&args.source.file, &deadline)? {
        Ok(file) => file,
        Err(failure) => return loading::give_up(&args, &failure),
    };
    match (loading::load(&mut file, &overrides, &deadline)?, &args.sweep) {
        (Err(failure), _) => loading::give_up(&args, &failure),
        (Ok(protocol), Some(variable)) => sweep::run(&args, variable, file, protocol, &deadline),
        (Ok(protocol), None) => {
            drop(file);
            run_once(&args, &protocol, &deadline)
        }
    }
}

fn run_once(args: &Args, protocol: &Protocol, deadline: &Deadline) -> anyhow::Result<Exit> {
    let experiment = match prepare::experiment(args, protocol, &args.input.join(" "), None)? {
        Ok(experiment) => experiment,
        Err(diagnostics) => {
            return Ok(source::print_diagnostics(&diagnostics).map(|()| Exit::BadInput)?);
        }
    };
    output::note_if_ruled_out(&experiment, "")?;
    output::write_notes(quotients(&experiment))?;
    let report = measure::measure(args, &experiment, deadline, "");

    let mut out = BufWriter::new(io::stdout());
    match (args.json, args.csv) {
        (true, _) => report.write_json(&mut out)?,
        (_, true) if args.runs() == 1 => report.write_counts_csv(&mut out)?,
        (_, true) => report.write_runs_csv(&mut out)?,
        _ => report.write_text(&mut out)?,
    }
    out.flush()?;
    output::write_figure(args, || report.svg())?;
    let mut notes = report.cut_notes();
    notes.extend(report.contradiction().filter(|_| args.json || args.csv));
    Ok(output::finish(args, notes, report.unfinished())?)
}
