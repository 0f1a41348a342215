//! Tables for a spreadsheet or a plotting program.

use std::io::{self, Write};

use super::{Sampled, ending_key};
use crate::diagnostic::printable;

impl Sampled<'_> {
    /// The counts along the first run.
    pub fn write_counts_csv(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, "interactions,time")?;
        for name in &self.experiment.protocol.states {
            write!(out, ",{}", text_cell(name))?;
        }
        writeln!(out)?;
        for sample in &self.ensemble.samples {
            write!(
                out,
                "{},{}",
                sample.interactions,
                self.experiment.time(sample.interactions as f64)
            )?;
            sample.counts.0.iter().try_for_each(|count| write!(out, ",{count}"))?;
            writeln!(out)?;
        }
        Ok(())
    }

    /// A row for each run.
    pub fn write_runs_csv(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "run,ending,outcome,interactions,time")?;
        for (number, run) in (1..).zip(&self.ensemble.runs) {
            let (ending, key) = (ending_key(run.ending), self.experiment.outcome_key(run.outcome));
            let is_plain = key.parse::<i64>().is_ok() || key.chars().all(char::is_alphanumeric);
            let outcome = if is_plain { key } else { text_cell(&key) };
            let time = self.experiment.time(run.interactions as f64);
            writeln!(out, "{number},{ending},{outcome},{},{time}", run.interactions)?;
        }
        Ok(())
    }
}

/// Quoted, and with an apostrophe before what a spreadsheet would run as a formula.
fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", printable(text).replace('"', "\"\""))
}
