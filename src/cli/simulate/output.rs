//! What a simulation writes beside its report: notes, the figure, and why it has stopped.

use std::io::{self, Write};

use anyhow::Context;

use super::args::Args;
use crate::cli::{Exit, path_name};
use crate::explicit::markov::Unsolved;
use crate::report::simulation::progress;
use crate::simulate::Experiment;

pub fn write_notes(notes: impl IntoIterator<Item = String>) -> io::Result<()> {
    notes.into_iter().try_for_each(|note| writeln!(io::stderr(), "note: {note}"))
}

/// This is said before the work, which may be long.
pub fn note_if_ruled_out(experiment: &Experiment, place: &str) -> io::Result<()> {
    if !experiment.protocol.inputs.admits(&experiment.input) {
        let note = "the file's `start` or `assume` rules this population out";
        writeln!(io::stderr(), "note: {place}{note}")?;
    }
    Ok(())
}

/// Writes the figure, if one is asked for and there is something to draw.
pub fn write_figure(args: &Args, svg: impl FnOnce() -> Option<String>) -> anyhow::Result<()> {
    let Some(path) = args.plot.as_deref() else { return Ok(()) };
    match svg() {
        Some(svg) => crate::load::write_whole(path, &svg, true)
            .with_context(|| format!("cannot write {}", path_name(path))),
        None => {
            Ok(writeln!(io::stderr(), "note: there is nothing to draw in {}", path_name(path))?)
        }
    }
}

/// Prints the notes, and why the work has ended early if it has.
pub fn finish(args: &Args, notes: Vec<String>, unfinished: Option<Unsolved>) -> io::Result<Exit> {
    write_notes(notes)?;
    let Some(reason) = unfinished else { return Ok(Exit::Holds) };
    writeln!(io::stderr(), "{}", progress::stopped(reason, args.exact))?;
    Ok(Exit::Undecided)
}
