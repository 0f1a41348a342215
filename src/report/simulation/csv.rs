//! Tables for a spreadsheet or a plotting program.

use std::io::{self, Write};

use super::phrases::{ending_key, outcome_key};
use crate::diagnostic::printable;
use crate::protocol::Watch;
use crate::simulate::{Ensemble, Experiment, Interactions, Sample};

/// The counts along a run, and the watched terms that are not just a state.
pub fn write_counts(
    out: &mut impl Write,
    experiment: &Experiment,
    samples: &[Sample],
) -> io::Result<()> {
    let states = &experiment.protocol.states;
    let watches: Vec<&Watch> =
        experiment.watches.iter().filter(|watch| !states.contains(&watch.text)).collect();
    write!(out, "{}", clock_heading(experiment))?;
    for name in states.iter().chain(watches.iter().map(|watch| &watch.text)) {
        write!(out, ",{}", text_cell(name))?;
    }
    writeln!(out)?;
    for sample in samples {
        write!(out, "{}", clock_cells(experiment, sample.interactions, sample.time))?;
        sample.counts.0.iter().try_for_each(|count| write!(out, ",{count}"))?;
        watches.iter().try_for_each(|watch| write!(out, ",{}", watch.value(&sample.counts)))?;
        writeln!(out)?;
    }
    Ok(())
}

/// A row for each run, with the watched terms at its end.
pub fn write_runs(
    out: &mut impl Write,
    experiment: &Experiment,
    ensemble: &Ensemble,
) -> io::Result<()> {
    write!(out, "run,ending,outcome,{}", clock_heading(experiment))?;
    experiment.watches.iter().try_for_each(|watch| write!(out, ",{}", text_cell(&watch.text)))?;
    writeln!(out)?;
    let mut watched = ensemble.watched.iter();
    for (number, run) in (1..).zip(&ensemble.runs) {
        let outcome = cell(&outcome_key(experiment.protocol, run.outcome));
        let clock = clock_cells(experiment, run.interactions, run.time);
        write!(out, "{number},{},{outcome},{clock}", ending_key(run.ending))?;
        let mut values = watched.by_ref().take(experiment.watches.len());
        values.try_for_each(|value| write!(out, ",{value}"))?;
        writeln!(out)?;
    }
    Ok(())
}

fn clock_heading(experiment: &Experiment) -> &'static str {
    if experiment.protocol.is_reaction_network() { "time" } else { "interactions,time" }
}

fn clock_cells(experiment: &Experiment, interactions: Interactions, time: f64) -> String {
    if experiment.protocol.is_reaction_network() {
        time.to_string()
    } else {
        format!("{interactions},{time}")
    }
}

/// A number or a word as it is, and any other text as [`text_cell`] has it.
pub fn cell(text: &str) -> String {
    let is_word = text.chars().all(|next| next.is_alphanumeric() || next == '_');
    if is_word || text.parse::<i64>().is_ok() { text.into() } else { text_cell(text) }
}

/// Quoted, and with an apostrophe before what a spreadsheet would run as a formula.
fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", printable(text).replace('"', "\"\""))
}
