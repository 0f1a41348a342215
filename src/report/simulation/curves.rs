//! Which curves show a run, and over which time.

use std::cmp::Reverse;

use super::chart::{Chart, Mark, Panel, Point, Scale, Series};
use super::numbers::grouped;
use super::phrases;
use crate::diagnostic::printable;
use crate::protocol::{StateId, print};
use crate::report::words::counted;
use crate::simulate::{Ensemble, Experiment, Sample, Spacing};

/// A figure has a colour for each of so many states.
const MOST_IN_CHART: usize = 8;
/// On a logarithmic axis, time begins a little before some curve has moved by this share of the height.
const VISIBLE_CHANGE: f64 = 0.002;

/// The count of a state or the value of a term, at each sample.
pub struct Curve {
    pub name: String,
    pub values: Vec<i128>,
}

/// What a plot of one run shows.
pub struct Curves {
    pub curves: Vec<Curve>,
    /// How many more there would be, given the room.
    pub hidden: usize,
    /// The least and the greatest value, with 0 between them.
    pub heights: [i128; 2],
    /// The first and the last time to show.
    pub times: [f64; 2],
    pub scale: Scale,
}

impl Curves {
    /// The watched terms, or else the states that hold the most agents over time. `samples` begins
    /// at the start.
    pub fn of(experiment: &Experiment, samples: &[Sample], most: usize) -> Self {
        let protocol = experiment.protocol;
        let counts = |state: StateId| samples.iter().map(move |it| i128::from(it.counts[state]));
        let (curves, all): (Vec<_>, _) = if experiment.watches.is_empty() {
            let mut states: Vec<_> =
                protocol.state_ids().filter(|&q| counts(q).any(|it| it > 0)).collect();
            let all = states.len();
            states.sort_by_cached_key(|&state| Reverse(counts(state).sum::<i128>()));
            states.truncate(most);
            states.sort();
            let curve =
                |q| Curve { name: print::state(protocol, q).into(), values: counts(q).collect() };
            (states.into_iter().map(curve).collect(), all)
        } else {
            let curves = experiment.watches.iter().take(most).map(|watch| Curve {
                name: printable(&watch.text).into(),
                values: samples.iter().map(|sample| watch.value(&sample.counts)).collect(),
            });
            (curves.collect(), experiment.watches.len())
        };
        let values = || curves.iter().flat_map(|curve| curve.values.iter().copied());
        let heights = [values().fold(0, i128::min), values().fold(0, i128::max)];
        let end = samples.last().map_or(0.0, |last| last.time);
        let (begin, scale) = match experiment.spacing {
            Spacing::ByRatio if end > 0.0 => {
                (first_visible_time(&curves, samples, heights), Scale::Logarithmic)
            }
            _ => (0.0, Scale::Linear),
        };
        Self { hidden: all - curves.len(), curves, heights, times: [begin, end], scale }
    }
}

/// Where a logarithmic time axis begins: at a power of ten, before any curve has visibly moved. The
/// axis spans a factor of 100 or more, if the samples go back so far.
fn first_visible_time(curves: &[Curve], samples: &[Sample], [least, most]: [i128; 2]) -> f64 {
    let visible = VISIBLE_CHANGE * most.abs_diff(least) as f64;
    let has_moved = |at: &usize| {
        curves.iter().any(|curve| curve.values[*at].abs_diff(curve.values[0]) as f64 > visible)
    };
    let last = samples.len() - 1;
    let moved = (1..last).find(has_moved).unwrap_or(last);
    let earliest = samples.iter().map(|sample| sample.time).find(|&time| time > 0.0);
    let time = samples[moved - 1].time.min(samples[last].time / 100.0).max(earliest.unwrap_or(1.0));
    10_f64.powf((time * (1.0 - f64::EPSILON)).log10().floor())
}

/// The figure of the first run.
pub fn chart(experiment: &Experiment, ensemble: &Ensemble) -> Chart {
    let samples = &ensemble.samples;
    let Curves { curves, hidden, times: [begin, _], scale, .. } =
        Curves::of(experiment, samples, MOST_IN_CHART);
    let first = samples.partition_point(|sample| sample.time <= begin).saturating_sub(1);
    let series = curves.into_iter().map(|Curve { name, values }| {
        let points = samples.iter().zip(values).skip(first);
        let points = points.map(|(sample, value)| Point::at(sample.time.max(begin), value as f64));
        Series { label: name, mark: Mark::Curve, points: points.collect() }
    });
    let mut title = phrases::subject(experiment);
    if ensemble.runs.len() > 1 {
        title += ", first run";
    }
    if hidden > 0 {
        title += &format!(", {} left out", counted(grouped(hidden), "curve"));
    }
    let label = if experiment.watches.is_empty() { "agents" } else { "value" };
    let panel = Panel { label: label.into(), scale: Scale::Linear, series: series.collect() };
    Chart { title, label: phrases::clock(experiment.protocol).into(), scale, panels: vec![panel] }
}
