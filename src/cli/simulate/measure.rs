//! Carries out one experiment, and says what must be said of it beside its report.

use std::io::{self, Write};
use std::num::NonZero;
use std::path::Path;

use anyhow::Context;

use super::args::Args;
use crate::budget::{Deadline, Stop};
use crate::cli::progress::with_progress;
use crate::cli::{Exit, write_json};
use crate::diagnostic::printable;
use crate::explicit::markov::{Chain, Unsolved};
use crate::protocol::Configuration;
use crate::report::limits;
use crate::report::simulation::{Found, Report, Unstarted, progress};
use crate::simulate::{Experiment, Sampling};

/// Draws the runs or solves the chain. The progress line begins with `place`.
pub fn measure<'a>(
    args: &Args,
    experiment: &'a Experiment<'a>,
    deadline: &Deadline,
    place: &str,
) -> Report<'a> {
    let Experiment { protocol, start, goal, watches, .. } = experiment;
    let budget = args.limits.budget(deadline.clone());
    let found = if args.exact {
        let rates = |at: &Configuration| experiment.rates(at);
        let chain = Chain { protocol, start, rates: &rates, goal: goal.as_ref(), watches };
        let describe = |activity: &_| format!("{place}{}", progress::solving(activity));
        Found::Chain(with_progress(&budget, describe, |progress| chain.solve(&budget, progress)))
    } else {
        let threads = std::thread::available_parallelism().map_or(1, NonZero::get);
        let sampling = Sampling { seed: args.seed, runs: args.runs(), threads };
        let describe = |activity: &_| format!("{place}{}", progress::sampling(protocol, activity));
        let draw = |progress: &_| experiment.sample(sampling, &budget, progress);
        Found::Runs { seed: args.seed, ensemble: with_progress(&budget, describe, draw) }
    };
    Report { experiment, found }
}

pub fn write_notes(notes: impl IntoIterator<Item = String>) -> io::Result<()> {
    notes.into_iter().try_for_each(|note| writeln!(io::stderr(), "note: {note}"))
}

/// Is said before the work, which may be long.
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
    let name = |path: &Path| printable(&path.to_string_lossy()).into_owned();
    match svg() {
        Some(svg) => crate::load::write_whole(path, &svg, true)
            .with_context(|| format!("cannot write {}", name(path))),
        None => Ok(writeln!(io::stderr(), "note: there is nothing to draw in {}", name(path))?),
    }
}

/// Prints the notes, and why the work has ended early if it has.
pub fn finish(args: &Args, notes: Vec<String>, unfinished: Option<Unsolved>) -> io::Result<Exit> {
    write_notes(notes)?;
    let Some(reason) = unfinished else { return Ok(Exit::Holds) };
    writeln!(io::stderr(), "{}", progress::stopped(reason, args.exact))?;
    Ok(Exit::Undecided)
}

/// Ends a simulation that was stopped while its file was loaded.
pub fn not_started(args: &Args, stop: Stop) -> anyhow::Result<Exit> {
    let reason = limits::stopped_loading(stop);
    if args.json {
        write_json(&Unstarted::new(args.exact, &reason))?;
    }
    let advice = limits::flag(stop).map(|flag| format!("; raise {flag}"));
    writeln!(io::stderr(), "stopped: {reason}{}", advice.unwrap_or_default())?;
    Ok(Exit::Undecided)
}
