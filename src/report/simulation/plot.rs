//! The counts along a run, drawn in characters.

use std::io::{self, Write};

use super::chart::Scale;
use super::curves::{Curve, Curves};
use super::numbers::{SAMPLED_DIGITS, grouped, rounded};
use super::phrases;
use crate::report::words::counted;
use crate::simulate::{Experiment, Sample};

const WIDTH: usize = 78;
const ROWS: usize = 13;
const MARKS: [char; 6] = ['*', 'o', '+', 'x', '#', '='];

/// Draws the curves of a run. `samples` begins at the start.
pub fn write(out: &mut impl Write, experiment: &Experiment, samples: &[Sample]) -> io::Result<()> {
    let plot = Curves::of(experiment, samples, MARKS.len());
    let [bottom, top] = plot.heights.map(grouped);
    let margin = bottom.len().max(top.len());
    let columns = WIDTH - margin - 2;

    let canvas = draw(&plot, samples, columns);
    for (row, marks) in canvas.iter().enumerate().rev() {
        let label = match row {
            0 => &bottom,
            _ if row == canvas.len() - 1 => &top,
            _ => "",
        };
        writeln!(out, "{label:>margin$} |{}", String::from_iter(marks).trim_end())?;
    }
    writeln!(out, "{:margin$} +{}", "", "-".repeat(columns))?;
    let [begin, end] = plot.times.map(|time| rounded(time, SAMPLED_DIGITS));
    let scale = if plot.scale == Scale::Logarithmic { "(log scale) " } else { "" };
    let end = format!("{scale}{} {end}", phrases::clock(experiment.protocol));
    writeln!(
        out,
        "{:margin$}  {begin}{end:>rest$}",
        "",
        rest = columns.saturating_sub(begin.len())
    )?;
    for (curve, mark) in plot.curves.iter().zip(MARKS) {
        writeln!(out, "  {mark} {}: {}", curve.name, course(curve))?;
    }
    if plot.hidden > 0 {
        let kind = if experiment.watches.is_empty() { "state" } else { "term" };
        writeln!(out, "  Not drawn: {}. --csv has them all.", counted(grouped(plot.hidden), kind))?;
    }
    Ok(())
}

/// `from 0 by way of 330 to 0`.
fn course(Curve { values, .. }: &Curve) -> String {
    let (from, to) = (values[0], values[values.len() - 1]);
    let via = values.iter().max().filter(|&&peak| peak > from.max(to));
    let via = via.map(|peak| format!(" by way of {}", grouped(peak))).unwrap_or_default();
    format!("from {}{via} to {}", grouped(from), grouped(to))
}

/// The rows from the bottom up. Small counts get a row each.
fn draw(plot: &Curves, samples: &[Sample], columns: usize) -> Vec<Vec<char>> {
    let [bottom, top] = plot.heights;
    let height = top.abs_diff(bottom);
    let last_row = height.min(ROWS as u128 - 1) as usize;
    let mut canvas = vec![vec![' '; columns]; last_row + 1];
    let moment = |column| plot.scale.between(plot.times, column as f64 / (columns - 1) as f64);
    for (column, now) in (0..columns).map(moment).enumerate() {
        let sample = samples.partition_point(|sample| sample.time <= now) - 1;
        // Curves that coincide take turns.
        let curves = plot.curves.iter().zip(MARKS).cycle().skip(column).take(plot.curves.len());
        for (curve, mark) in curves {
            let share = curve.values[sample].abs_diff(bottom) as f64 / height.max(1) as f64;
            canvas[(share * last_row as f64).round() as usize][column] = mark;
        }
    }
    canvas
}
