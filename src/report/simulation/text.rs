//! The report for a terminal.

use std::io::{self, Write};

use super::estimates::{Estimate, Estimates, Lengths};
use super::numbers::{EXACT_DIGITS, SAMPLED_DIGITS, at_least, grouped, interval, percent, rounded};
use super::table::write_labelled;
use super::{notes, phrases, plot};
use crate::diagnostic::printable;
use crate::explicit::markov::Solution;
use crate::protocol::print;
use crate::report::words::{counted, sentence};
use crate::simulate::statistics::Summary;
use crate::simulate::{Ended, Ending, Ensemble, Experiment};

/// So many of a network's states are listed with their mean count at the end.
const MOST_COUNTS: usize = 12;

pub fn write_runs(
    out: &mut impl Write,
    experiment: &Experiment,
    seed: u64,
    ensemble: &Ensemble,
) -> io::Result<()> {
    let runs = counted(grouped(ensemble.runs.len()), "run");
    writeln!(out, "{}, {runs}, seed {seed}\n", phrases::subject(experiment))?;
    match (&ensemble.runs[..], Estimates::of_runs(experiment, ensemble)) {
        (_, None) => writeln!(out, "No run has finished.")?,
        ([only], _) => write_single(out, experiment, only)?,
        (_, Some(estimates)) => write_summary(out, experiment, ensemble, &estimates)?,
    }
    if let Some(contradiction) = notes::contradicting_runs(experiment, ensemble) {
        writeln!(out, "{}", sentence(&contradiction))?;
    }
    if ensemble.samples.len() > 1 {
        let heading = match ensemble.runs.len() {
            0 => "The first run, so far:\n",
            1 => "",
            _ => "The first run:\n",
        };
        write!(out, "\n{heading}")?;
        plot::write(out, experiment, &ensemble.samples)?;
    }
    Ok(())
}

fn write_single(out: &mut impl Write, experiment: &Experiment, run: &Ended) -> io::Result<()> {
    let (ending, time) =
        (phrases::ending(experiment, run.ending), rounded(run.time, SAMPLED_DIGITS));
    if experiment.protocol.is_reaction_network() {
        writeln!(out, "It {ending} at time {time}.")?;
    } else {
        let interactions = counted(grouped(run.interactions), "interaction");
        writeln!(out, "It {ending} after {interactions} (parallel time {time}).")?;
    }
    if let Some(goal) = phrases::goal(experiment).filter(|_| run.ending != Ending::Reached) {
        writeln!(out, "It has not reached {goal}.")?;
    }
    if experiment.protocol.outputs.is_some() {
        writeln!(out, "Outcome: {}.", phrases::outcome(experiment.protocol, run.outcome))?;
    }
    Ok(())
}

fn write_summary(
    out: &mut impl Write,
    experiment: &Experiment,
    ensemble: &Ensemble,
    estimates: &Estimates,
) -> io::Result<()> {
    let runs = ensemble.runs.len();
    let shares = shares(experiment, estimates);
    if !shares.is_empty() {
        let rows = shares.into_iter().map(|(label, share)| {
            let hits = grouped((share.value * runs as f64).round());
            vec![label, hits, percent(share.value), interval(share.interval, percent)]
        });
        write_labelled(out, &["", "runs", "share", "95% interval"], rows)?;
    }
    write_lengths(out, experiment, ensemble, estimates)?;
    write_last_counts(out, experiment, estimates, SAMPLED_DIGITS)?;
    for ending in phrases::endings(experiment) {
        let phrase = phrases::ending(experiment, ending);
        match ensemble.ending(ending) {
            0 => {}
            count if count == runs => writeln!(out, "Every run {phrase}.")?,
            count => writeln!(out, "Runs that {phrase}: {}.", grouped(count))?,
        }
    }
    write_what_is_timed(out, estimates)
}

fn write_lengths(
    out: &mut impl Write,
    experiment: &Experiment,
    ensemble: &Ensemble,
    estimates: &Estimates,
) -> io::Result<()> {
    let Some(Lengths { interactions, time }) = Lengths::of(experiment, ensemble) else {
        return Ok(());
    };
    // The runs that hit the time limit are the longest. One that grew too large may be any.
    let median_is_lower_bound = 2 * ensemble.ending(Ending::Cut) > ensemble.runs.len()
        || ensemble.ending(Ending::Exploded) > 0;
    let show = |length| rounded(length, SAMPLED_DIGITS);
    let row = |unit: &str, lengths: Summary<f64>| {
        let is_lower_bound = estimates.time_is_lower_bound;
        vec![
            unit.into(),
            at_least(is_lower_bound, show(lengths.mean)),
            interval(lengths.interval.filter(|_| !is_lower_bound), show),
            at_least(median_is_lower_bound, show(lengths.median)),
            at_least(is_lower_bound, show(lengths.most)),
        ]
    };
    let interactions = interactions.map(|it| row("interactions", it.converted(|same| same)));
    let rows = interactions.into_iter().chain([row(phrases::clock(experiment.protocol), time)]);
    write_labelled(out, &["", "mean", "95% interval", "median", "longest"], rows)
}

pub fn write_solution(
    out: &mut impl Write,
    experiment: &Experiment,
    solution: &Solution,
) -> io::Result<()> {
    let configurations = counted(grouped(solution.configurations), "configuration");
    writeln!(out, "{}, solved exactly over {configurations}\n", phrases::subject(experiment))?;
    let estimates = Estimates::of_chain(experiment, solution);
    let row = |(label, exact): (String, Estimate)| vec![label, rounded(exact.value, EXACT_DIGITS)];
    let shares = shares(experiment, &estimates);
    if !shares.is_empty() {
        write_labelled(out, &["", "probability"], shares.into_iter().map(row))?;
    }
    let interactions = estimates.interactions.map(|mean| ("interactions".into(), mean));
    let time = (phrases::clock(experiment.protocol).into(), estimates.time);
    write_labelled(out, &["", "mean"], interactions.into_iter().chain([time]).map(row))?;
    write_last_counts(out, experiment, &estimates, EXACT_DIGITS)?;

    let ending = match phrases::goal(experiment) {
        Some(goal) if solution.always_reaches_goal => {
            format!("Runs reach {goal} with probability 1.")
        }
        _ if !solution.always_falls_silent => {
            "Some runs never fall silent: their time counts until they enter a bottom component."
                .into()
        }
        Some(goal) => format!("Runs that do not reach {goal} fall silent."),
        None => "Runs fall silent with probability 1.".into(),
    };
    writeln!(out, "{ending}")?;
    write_what_is_timed(out, &estimates)?;
    let contradiction = notes::contradicting_odds(experiment, solution);
    contradiction.map_or(Ok(()), |contradiction| writeln!(out, "{}", sentence(&contradiction)))
}

/// The goal unless it is always reached, and each outcome if there are outputs.
fn shares(experiment: &Experiment, estimates: &Estimates) -> Vec<(String, Estimate)> {
    let reached = estimates.reached.filter(|share| share.value < 1.0);
    let reached = reached.map(|share| (phrases::ending(experiment, Ending::Reached), share));
    let outcomes = estimates.outcomes.iter().filter(|_| experiment.protocol.outputs.is_some());
    let outcomes = outcomes.map(|&(it, share)| (phrases::outcome(experiment.protocol, it), share));
    reached.into_iter().chain(outcomes).collect()
}

/// The means of the watched terms or, in a network without any, of the fullest states.
fn write_last_counts(
    out: &mut impl Write,
    experiment: &Experiment,
    estimates: &Estimates,
    digits: usize,
) -> io::Result<()> {
    let (protocol, show) = (experiment.protocol, |value| rounded(value, digits));
    let watched = experiment.watches.iter().zip(&estimates.watched);
    let mut rows: Vec<_> = watched
        .map(|(watch, &mean)| {
            vec![printable(&watch.text).into(), show(mean.value), interval(mean.interval, show)]
        })
        .collect();
    if rows.is_empty() && protocol.is_reaction_network() {
        let mut counts: Vec<_> =
            protocol.state_ids().zip(estimates.counts.iter().copied()).collect();
        counts.sort_by(|one, other| other.1.total_cmp(&one.1));
        let hidden = counts.drain(counts.len().min(MOST_COUNTS)..).len();
        counts.sort_by_key(|&(state, _)| state);
        let row = |(state, mean)| vec![print::state(protocol, state).into(), show(mean), "".into()];
        rows.extend(counts.into_iter().map(row));
        let rest = format!("{} more in --json", grouped(hidden));
        rows.extend((hidden > 0).then(|| vec![rest, "".into(), "".into()]));
    }
    if rows.is_empty() {
        return Ok(());
    }
    write_labelled(out, &["at the end", "mean", "95% interval"], rows)
}

fn write_what_is_timed(out: &mut impl Write, estimates: &Estimates) -> io::Result<()> {
    if estimates.reached.is_some_and(|share| 0.0 < share.value && share.value < 1.0) {
        writeln!(out, "The means are over all runs, however they end.")?;
    }
    Ok(())
}
