//! The report for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::numbers::{grouped, percent, rounded};
use super::{Exact, Experiment, Sampled, plot};
use crate::protocol::{Output, print};
use crate::report::words::{self, counted};
use crate::simulate::statistics::{Durations, share_interval};
use crate::simulate::{Ended, Ending};

const SAMPLED_DIGITS: usize = 4;
const EXACT_DIGITS: usize = 10;
/// The least width of the labels, which lines up the tables of one report.
const LABELS: usize = 13;

impl Sampled<'_> {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let how = format!("{}, seed {}", counted(grouped(self.runs()), "run"), self.seed);
        self.experiment.write_heading(out, &how)?;
        match (&self.ensemble.runs[..], self.durations()) {
            (_, None) => writeln!(out, "No run has finished.")?,
            ([only], _) => self.write_single(out, only)?,
            (_, Some(durations)) => self.write_summary(out, durations)?,
        }
        if self.ensemble.samples.len() > 1 {
            let heading = ["The first run, so far:\n", "", "The first run:\n"][self.runs().min(2)];
            write!(out, "\n{heading}")?;
            plot::write(out, self.experiment, &self.ensemble.samples)?;
        }
        Ok(())
    }

    /// What a reader must know if some runs were cut.
    pub fn cut_warning(&self) -> Option<String> {
        let (cut, runs) = (self.runs_ending(Ending::Cut), self.runs());
        let which = match cut {
            0 => return None,
            _ if runs == 1 => "the run was".into(),
            _ => format!(
                "{} of {} runs {}",
                grouped(cut),
                grouped(runs),
                if cut == 1 { "was" } else { "were" }
            ),
        };
        let time = rounded(self.experiment.time(self.limit as f64), EXACT_DIGITS);
        Some(format!(
            "{which} cut at parallel time {time}, so outcomes may still change and times are lower bounds"
        ))
    }

    fn write_single(&self, out: &mut impl Write, run: &Ended) -> io::Result<()> {
        let ending = ending_phrase(run.ending);
        let interactions = counted(grouped(run.interactions), "interaction");
        let time = rounded(self.experiment.time(run.interactions as f64), SAMPLED_DIGITS);
        writeln!(out, "It {ending} after {interactions} (parallel time {time}).")?;
        if self.experiment.protocol.outputs.is_some() {
            writeln!(out, "Outcome: {}.", self.experiment.outcome_phrase(run.outcome))?;
        }
        Ok(())
    }

    fn write_summary(&self, out: &mut impl Write, durations: Durations) -> io::Result<()> {
        if self.experiment.protocol.outputs.is_some() {
            let runs_with = self.runs_by_outcome();
            let rows = self.experiment.outcomes().map(|outcome| {
                let hits = runs_with(outcome);
                let interval = share_interval(hits, self.runs()).map(percent).join(" to ");
                let share = percent(hits as f64 / self.runs() as f64);
                [self.experiment.outcome_phrase(outcome), grouped(hits), share, interval]
            });
            write_table(out, ["", "runs", "share", "95% interval"], &rows.collect::<Vec<_>>())?;
        }
        self.write_durations(out, durations)?;
        for ending in [Ending::Silent, Ending::Stable, Ending::Cut] {
            match self.runs_ending(ending) {
                0 => {}
                runs if runs == self.runs() => {
                    writeln!(out, "Every run {}.", ending_phrase(ending))?
                }
                runs => writeln!(out, "Runs that {}: {}.", ending_phrase(ending), grouped(runs))?,
            }
        }
        Ok(())
    }

    fn write_durations(&self, out: &mut impl Write, durations: Durations) -> io::Result<()> {
        let rows = self.experiment.units().map(|(unit, scale)| {
            let show = |interactions: f64| rounded(interactions * scale, SAMPLED_DIGITS);
            let bounded = |interactions: f64, is_lower_bound: bool| {
                format!("{}{}", if is_lower_bound { "at least " } else { "" }, show(interactions))
            };
            let interval = durations.interval.map(|ends| ends.map(show).join(" to "));
            [
                unit.into(),
                bounded(durations.mean, self.mean_is_lower_bound()),
                interval.unwrap_or_default(),
                bounded(durations.median as f64, self.median_is_lower_bound()),
                bounded(durations.most as f64, self.mean_is_lower_bound()),
            ]
        });
        if self.mean_is_lower_bound() {
            let rows = rows.map(|[unit, mean, _interval, median, most]| [unit, mean, median, most]);
            write_table(out, ["", "mean", "median", "longest"], &rows)
        } else {
            write_table(out, ["", "mean", "95% interval", "median", "longest"], &rows)
        }
    }
}

impl Exact<'_> {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let (experiment, solution) = (self.experiment, &self.solution);
        let how = format!(
            "solved exactly over {}",
            counted(grouped(solution.configurations), "configuration")
        );
        experiment.write_heading(out, &how)?;
        if experiment.protocol.outputs.is_some() {
            let rows = experiment.outcomes().map(|outcome| {
                [
                    experiment.outcome_phrase(outcome),
                    rounded(solution.odds_of(outcome), EXACT_DIGITS),
                ]
            });
            write_table(out, ["", "probability"], &rows.collect::<Vec<_>>())?;
        }
        let mean = |scale| rounded(solution.mean_interactions * scale, EXACT_DIGITS);
        write_table(
            out,
            ["", "mean"],
            &experiment.units().map(|(unit, scale)| [unit.into(), mean(scale)]),
        )?;
        if solution.always_falls_silent {
            writeln!(out, "Runs fall silent with probability 1.")
        } else {
            writeln!(
                out,
                "Some runs never fall silent: their time counts until they enter a bottom component."
            )
        }
    }
}

impl Experiment<'_> {
    fn write_heading(&self, out: &mut impl Write, how: &str) -> io::Result<()> {
        let agents = counted(grouped(self.start.agents()), "agent");
        writeln!(out, "{}: {agents}, {how}\n", words::title(self.protocol))
    }

    /// The two ways to tell time, each with what one interaction counts for.
    fn units(&self) -> [(&'static str, f64); 2] {
        [("interactions", 1.0), ("parallel time", self.time(1.0))]
    }

    fn outcome_phrase(&self, outcome: Option<Output>) -> String {
        let output = outcome.map(|output| print::output(self.protocol, output));
        output.map_or_else(|| "no consensus".into(), |output| format!("output {output}"))
    }
}

fn ending_phrase(ending: Ending) -> &'static str {
    match ending {
        Ending::Silent => "fell silent",
        Ending::Stable => "reached a stable consensus",
        Ending::Cut => "hit the time limit",
    }
}

/// Labels to the left, numbers to the right, and an empty line below.
fn write_table<const N: usize>(
    out: &mut impl Write,
    heading: [&str; N],
    rows: &[[String; N]],
) -> io::Result<()> {
    let heading = heading.map(String::from);
    let rows = || [&heading].into_iter().chain(rows);
    let widths: [usize; N] =
        std::array::from_fn(|column| rows().map(|row| row[column].width()).max().unwrap_or(0));
    for row in rows() {
        write!(out, "{}{}", row[0], " ".repeat(widths[0].max(LABELS) - row[0].width()))?;
        for (cell, width) in row.iter().zip(widths).skip(1) {
            write!(out, "   {cell:>width$}")?;
        }
        writeln!(out)?;
    }
    writeln!(out)
}
