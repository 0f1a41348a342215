//! A sweep for programs, as JSON and CSV.

use std::io::{self, Write};

use serde::Serialize;

use super::law;
use super::rows::{Row, Sweep};
use crate::report::json::write_line;
use crate::report::simulation::csv::cell;
use crate::report::simulation::estimates::Estimate;
use crate::report::simulation::json::{ExperimentJson, SCHEMA};

#[derive(Serialize)]
struct SweepJson<'a> {
    schema: u32,
    protocol: &'a str,
    variable: &'a str,
    sweep: Vec<EntryJson<'a>>,
    exponent: Option<f64>,
    exponent_interval: Option<[f64; 2]>,
    best_fit: Option<&'static str>,
    /// The other named laws that are not ruled out.
    rivals: Vec<&'static str>,
    fits: Vec<FitJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct EntryJson<'a> {
    n: i64,
    #[serde(flatten)]
    report: &'a ExperimentJson,
}

#[derive(Serialize)]
struct FitJson {
    law: &'static str,
    factor: f64,
    offset: f64,
    error: f64,
}

pub fn write_json(out: &mut impl Write, sweep: &Sweep) -> io::Result<()> {
    let growth = sweep.growth();
    let fits = growth.iter().flat_map(|growth| &growth.fits).map(|fit| FitJson {
        law: law::key(fit.law),
        factor: fit.factor,
        offset: fit.offset,
        error: fit.error,
    });
    let fits: Vec<_> = fits.collect();
    let rivals = growth.iter().flat_map(|growth| &growth.rivals).copied().map(law::key).collect();
    let object = SweepJson {
        schema: SCHEMA,
        protocol: &sweep.protocol,
        variable: &sweep.variable,
        sweep: sweep.reports.iter().map(|(n, report)| EntryJson { n: *n, report }).collect(),
        exponent: growth.as_ref().map(|growth| growth.exponent),
        exponent_interval: growth.and_then(|growth| growth.exponent_interval),
        best_fit: fits.first().map(|best| best.law),
        rivals,
        fits,
        reason: sweep.reason.as_deref(),
    };
    write_line(out, &object)
}

/// A row for each value. A cell without a figure is empty.
pub fn write_csv(out: &mut impl Write, sweep: &Sweep) -> io::Result<()> {
    let is_sampled = sweep.seed.is_some();
    let mut rows = vec![Vec::new(); 1 + sweep.rows.len()];
    let mut column = |heading: &str, of: &dyn Fn(&Row) -> Option<String>| {
        rows[0].push(cell(heading));
        for (cells, row) in rows[1..].iter_mut().zip(&sweep.rows) {
            cells.push(of(row).unwrap_or_default());
        }
    };
    column(&sweep.variable, &|row| Some(row.value.to_string()));
    column("agents", &|row| Some(row.agents.to_string()));
    if is_sampled {
        column("runs", &|row| row.runs.map(|runs| runs.to_string()));
        column("mean_is_lower_bound", &|row| Some(row.estimates.time_is_lower_bound.to_string()));
    }
    let mut estimate = |heading: &str, of: &dyn Fn(&Row) -> Option<Estimate>| {
        if sweep.rows.iter().all(|row| of(row).is_none()) {
            return;
        }
        column(heading, &|row| of(row).map(|estimate| estimate.value.to_string()));
        for (end, name) in ["low", "high"].into_iter().enumerate().filter(|_| is_sampled) {
            column(&format!("{heading}_{name}"), &|row| Some(of(row)?.interval?[end].to_string()));
        }
    };
    estimate("mean_time", &|row| Some(row.estimates.time));
    estimate("mean_interactions", &|row| row.estimates.interactions);
    estimate("reached", &|row| row.estimates.reached);
    for outcome in sweep.outcomes() {
        estimate(&format!("outcome_{}", outcome.key), &|row| row.share_of(outcome));
    }
    estimate("contradicting", &|row| row.estimates.contradicting);
    for (position, watch) in sweep.watches.iter().enumerate() {
        estimate(watch, &|row| Some(row.estimates.watched[position]));
    }
    rows.iter().try_for_each(|cells| writeln!(out, "{}", cells.join(",")))
}
