//! The figure of a sweep: the time with its law, and below it whatever else varies.

use super::law;
use super::rows::{Row, Sweep};
use crate::diagnostic::printable;
use crate::report::simulation::chart::{Chart, Mark, Panel, Point, RAISED, Scale, Series};
use crate::report::simulation::estimates::Estimate;
use crate::report::simulation::numbers::grouped;
use crate::report::words::counted;
use crate::simulate::growth::{Fit, Law};

/// Values that span this ratio get a logarithmic axis. Watched terms follow no law, and need more.
const WIDE_RATIO: f64 = 10.0;
const WIDE_RATIO_OF_TERMS: f64 = 100.0;
const SEGMENTS_OF_LAW: u8 = 64;
const MOST_OUTCOMES: usize = 6;

/// The sweep has a row.
pub fn of(sweep: &Sweep) -> Chart {
    let scale = scale_for(sweep.rows.iter().map(|row| row.value as f64), WIDE_RATIO);
    let panels = [Some(times(sweep, scale)), shares(sweep), watched(sweep)];
    let until = sweep.goal.as_ref().map(|goal| format!(" until {}", goal.trim_matches('`')));
    let is_size = sweep.rows.iter().all(|row| i64::try_from(row.agents) == Ok(row.value));
    Chart {
        title: format!("{}{}", sweep.title, until.unwrap_or_default()),
        label: format!("{}{}", if is_size { "population size " } else { "" }, sweep.variable),
        scale,
        panels: panels.into_iter().flatten().collect(),
    }
}

fn times(sweep: &Sweep, across: Scale) -> Panel {
    let time = |is_bound: bool| {
        move |Row { estimates, .. }: &Row| {
            (estimates.time_is_lower_bound == is_bound).then_some(estimates.time)
        }
    };
    let label = match sweep.rows[0].runs {
        None => "exact mean".into(),
        Some(1) => "one run".into(),
        Some(runs) if sweep.rows.iter().all(|row| row.runs == Some(runs)) => {
            format!("mean of {}, 95% interval", counted(grouped(runs), "run"))
        }
        Some(_) => "mean, 95% interval".into(),
    };
    let best = sweep.growth().filter(|it| !it.is_poor).and_then(|it| it.fits.first().copied());
    let mark = if best.is_some() { Mark::Dots } else { Mark::JoinedDots };
    let means = series(sweep, label, mark, time(false));
    let bounds = series(sweep, "lower bound".into(), Mark::LowerBounds, time(true));
    let line = best.map(|fit| line(&fit, &sweep.variable, &means.points, across));
    // A logarithm is a straight line on a linear axis, and a power on a logarithmic one.
    let scale = match best.map(|fit| fit.law) {
        Some(Law::Log | Law::LogSquared) => Scale::Linear,
        _ => scale_for(sweep.rows.iter().map(|row| row.estimates.time.value), WIDE_RATIO),
    };
    let series = [means, bounds].into_iter().chain(line).filter(|it| !it.points.is_empty());
    Panel { label: sweep.clock.into(), scale, series: series.collect() }
}

fn line(fit: &Fit, variable: &str, measured: &[Point], across: Scale) -> Series {
    let ends = [measured[0].x.max(1.0), measured[measured.len() - 1].x];
    let points = (0..=SEGMENTS_OF_LAW).map(|step| {
        let n = across.between(ends, f64::from(step) / f64::from(SEGMENTS_OF_LAW));
        Point::at(n, fit.at(n))
    });
    let label = format!("fit: {}", law::formula(fit, variable, RAISED).replace('-', "−"));
    Series { label, mark: Mark::Law, points: points.collect() }
}

/// The goal and the outcomes, unless they are certain.
fn shares(sweep: &Sweep) -> Option<Panel> {
    let reached = (!sweep.always_reaches_goal())
        .then(|| series(sweep, "reached".into(), Mark::JoinedDots, |row| row.estimates.reached));
    let seen = Some(sweep.outcomes_seen()).filter(|seen| (2..=MOST_OUTCOMES).contains(&seen.len()));
    let outcomes = seen.into_iter().flatten().map(|outcome| {
        series(sweep, outcome.phrase.clone(), Mark::JoinedDots, |row| row.share_of(outcome))
    });
    let series: Vec<_> = reached.into_iter().chain(outcomes).collect();
    let label = if sweep.seed.is_some() { "share of runs" } else { "probability" };
    (!series.is_empty()).then(|| Panel { label: label.into(), scale: Scale::Linear, series })
}

fn watched(sweep: &Sweep) -> Option<Panel> {
    let each = sweep.watches.iter().enumerate().map(|(position, watch)| {
        let mean = |row: &Row| Some(row.estimates.watched[position]);
        series(sweep, printable(watch).into(), Mark::JoinedDots, mean)
    });
    let series: Vec<_> = each.collect();
    let scale = scale_for(
        series.iter().flat_map(|it| &it.points).map(|point| point.y),
        WIDE_RATIO_OF_TERMS,
    );
    (!series.is_empty()).then(|| Panel { label: "mean at the end".into(), scale, series })
}

fn series(
    sweep: &Sweep,
    label: String,
    mark: Mark,
    of: impl Fn(&Row) -> Option<Estimate>,
) -> Series {
    let point = |row: &Row| {
        of(row).map(|Estimate { value, interval }| Point {
            x: row.value as f64,
            y: value,
            interval,
        })
    };
    Series { label, mark, points: sweep.rows.iter().filter_map(point).collect() }
}

fn scale_for(values: impl Iterator<Item = f64> + Clone, wide: f64) -> Scale {
    let (least, most) = (values.clone().fold(f64::MAX, f64::min), values.fold(0.0, f64::max));
    if least > 0.0 && most >= wide * least { Scale::Logarithmic } else { Scale::Linear }
}
