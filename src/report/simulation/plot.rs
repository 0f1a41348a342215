//! The counts along a run, drawn in characters.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::Experiment;
use super::numbers::{grouped, rounded};
use crate::protocol::{Count, StateId, print};
use crate::report::words::counted;
use crate::simulate::Sample;

const WIDTH: usize = 78;
const ROWS: usize = 13;
const MARKS: [char; 6] = ['*', 'o', '+', 'x', '#', '='];

/// Draws the states that hold the most agents over time. `samples` begins at the start.
pub fn write(out: &mut impl Write, experiment: Experiment, samples: &[Sample]) -> io::Result<()> {
    let (first, last) = (&samples[0], &samples[samples.len() - 1]);
    let (mut states, hidden) = fullest_states(experiment, samples);
    states.sort();
    let peak = |state| samples.iter().map(|sample| sample.counts[state]).max().unwrap_or_default();
    let top = states.iter().copied().map(peak).max().unwrap_or(1);
    let margin = grouped(top).len();
    let columns = WIDTH - margin - 2;

    for (row, marks) in draw(&states, samples, top, columns).iter().enumerate().rev() {
        let label = match row {
            0 => "0".into(),
            _ if row == rows(top) - 1 => grouped(top),
            _ => String::new(),
        };
        writeln!(out, "{label:>margin$} |{}", String::from_iter(marks).trim_end())?;
    }
    writeln!(out, "{:margin$} +{}", "", "-".repeat(columns))?;
    let end = format!("parallel time {}", rounded(experiment.time(last.interactions as f64), 4));
    writeln!(out, "{:margin$}  0{end:>rest$}", "", rest = columns - 1)?;
    for (&state, mark) in states.iter().zip(MARKS) {
        let name = print::state(experiment.protocol, state);
        let [from, to] = [first, last].map(|sample| sample.counts[state]);
        let via = Some(peak(state)).filter(|&peak| peak > from.max(to));
        let via = via.map(|peak| format!(" by way of {}", grouped(peak))).unwrap_or_default();
        writeln!(out, "  {mark} {name}: from {}{via} to {}", grouped(from), grouped(to))?;
    }
    if hidden > 0 {
        writeln!(out, "  Not drawn: {}. --csv has them all.", counted(grouped(hidden), "state"))?;
    }
    Ok(())
}

/// One for each mark at most, and how many other states were occupied.
fn fullest_states(experiment: Experiment, samples: &[Sample]) -> (Vec<StateId>, usize) {
    let presence = |state| samples.iter().map(|sample| sample.counts[state]).sum::<Count>();
    let mut states: Vec<_> = experiment.protocol.state_ids().filter(|&q| presence(q) > 0).collect();
    states.sort_by_cached_key(|&state| Reverse(presence(state)));
    let hidden = states.drain(states.len().min(MARKS.len())..).len();
    (states, hidden)
}

/// Small counts get a row each.
fn rows(top: Count) -> usize {
    (top + 1).min(ROWS as Count) as usize
}

/// The rows from the bottom up.
fn draw(states: &[StateId], samples: &[Sample], top: Count, columns: usize) -> Vec<Vec<char>> {
    let duration = samples[samples.len() - 1].interactions;
    let mut canvas = vec![vec![' '; columns]; rows(top)];
    let moments = (0..columns as u128).map(|column| duration * column / (columns as u128 - 1));
    for (column, now) in moments.enumerate() {
        let sample = &samples[samples.partition_point(|sample| sample.interactions <= now) - 1];
        // Curves that coincide take turns.
        let curves = states.iter().zip(MARKS).cycle().skip(column).take(states.len());
        for (&state, mark) in curves {
            let row = (sample.counts[state] * (rows(top) as Count - 1) + top / 2) / top;
            canvas[row as usize][column] = mark;
        }
    }
    canvas
}
