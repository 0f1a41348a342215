//! One object on one line.

use serde::Serialize;
use serde_json::{Map, Value};

use super::estimates::{Estimate, Estimates, Lengths};
use super::phrases::{ending_key, endings, outcome_key};
use crate::explicit::markov::{Solution, Unsolved};
use crate::protocol::{Configuration, Protocol};
use crate::simulate::statistics::Summary;
use crate::simulate::{Ensemble, Experiment, Interactions};

pub const SCHEMA: u32 = 1;

type Object = Map<String, Value>;

/// The report on one experiment. A figure that no run supports is null.
#[derive(Serialize)]
pub struct ExperimentJson {
    schema: u32,
    protocol: String,
    agents: u64,
    start: Object,
    #[serde(skip_serializing_if = "Option::is_none")]
    volume: Option<f64>,
    exact: bool,
    outcomes: Option<Object>,
    mean_interactions: Option<f64>,
    mean_time: Option<f64>,
    mean_final: Option<Object>,
    /// The figures that only a goal, a watched term or a claim brings, and the intervals.
    #[serde(flatten)]
    further: Object,
    #[serde(flatten)]
    details: Details,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

/// What only sampling, or only the chain, has to say.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Details {
    Runs(Box<RunsJson>),
    Chain { configurations: usize, always_falls_silent: bool },
    Unsolved {},
}

#[derive(Serialize)]
pub struct RunsJson {
    runs: usize,
    seed: u64,
    max_time: f64,
    endings: Object,
    interactions: Option<SpreadJson<Interactions>>,
    time: Option<SpreadJson<f64>>,
    first_run_end: Option<Object>,
}

#[derive(Serialize)]
struct SpreadJson<T> {
    least: T,
    median: T,
    most: T,
    deviation: Option<f64>,
}

/// The object for a simulation that was stopped before its file was loaded.
#[derive(Serialize)]
pub struct Unstarted<'a> {
    schema: u32,
    exact: bool,
    outcomes: Option<Object>,
    mean_interactions: Option<f64>,
    mean_time: Option<f64>,
    reason: &'a str,
}

impl<'a> Unstarted<'a> {
    pub fn new(exact: bool, reason: &'a str) -> Self {
        Self {
            schema: SCHEMA,
            exact,
            outcomes: None,
            mean_interactions: None,
            mean_time: None,
            reason,
        }
    }
}

impl Details {
    pub fn of_runs(experiment: &Experiment, seed: u64, ensemble: &Ensemble) -> Self {
        let lengths = Lengths::of(experiment, ensemble);
        let last = ensemble.samples.last();
        Self::Runs(Box::new(RunsJson {
            runs: ensemble.runs.len(),
            seed,
            max_time: experiment.max_time(),
            endings: object(endings(experiment).map(|it| (ending_key(it), ensemble.ending(it)))),
            interactions: lengths.as_ref().and_then(|it| it.interactions).map(spread),
            time: lengths.map(|it| spread(it.time)),
            first_run_end: last.map(|last| counts(experiment.protocol, &last.counts)),
        }))
    }

    pub fn of_chain(solution: Option<&Solution>) -> Self {
        solution.map_or(Self::Unsolved {}, |solution| Self::Chain {
            configurations: solution.configurations,
            always_falls_silent: solution.always_falls_silent,
        })
    }
}

impl ExperimentJson {
    pub fn new(
        experiment: &Experiment,
        estimates: Option<Estimates>,
        details: Details,
        unfinished: Option<Unsolved>,
    ) -> Self {
        let (protocol, estimates) = (experiment.protocol, estimates.as_ref());
        let exact = !matches!(details, Details::Runs(_));
        let mut further = asked_for(experiment, estimates);
        if !exact {
            further.extend(intervals(experiment, estimates));
        }
        Self {
            schema: SCHEMA,
            protocol: protocol.title.clone(),
            agents: experiment.start.agents(),
            start: counts(protocol, &experiment.start),
            volume: experiment.volume(),
            exact,
            outcomes: estimates.map(|it| by_outcome(protocol, it, |share| share.value)),
            mean_interactions: estimates.and_then(|it| it.interactions).map(|mean| mean.value),
            mean_time: estimates.map(|it| it.time.value),
            mean_final: estimates
                .map(|it| object(protocol.states.iter().zip(it.counts.iter().copied()))),
            further,
            details,
            reason: unfinished.map(|reason| reason.to_string()),
        }
    }
}

fn asked_for(experiment: &Experiment, estimates: Option<&Estimates>) -> Object {
    let value = |estimate: Option<Estimate>| Value::from(estimate.map(|it| it.value));
    let mut fields = Vec::new();
    if experiment.goal.is_some() {
        fields.push(("reached", value(estimates.and_then(|it| it.reached))));
    }
    if !experiment.watches.is_empty() {
        let means = estimates.map(|it| by_watch(experiment, it, |mean| mean.value));
        fields.push(("mean_watched", means.into()));
    }
    if let claimed @ Some(_) = experiment.claimed() {
        fields.push(("claimed", outcome_key(experiment.protocol, claimed).into()));
        fields.push(("contradicting", value(estimates.and_then(|it| it.contradicting))));
    }
    object(fields)
}

fn intervals(experiment: &Experiment, estimates: Option<&Estimates>) -> Object {
    let interval = |estimate: Option<Estimate>| Value::from(estimate.and_then(|it| it.interval));
    let outcomes = estimates.map(|it| by_outcome(experiment.protocol, it, |share| share.interval));
    let mut fields = vec![
        ("outcome_intervals", outcomes.into()),
        ("mean_is_lower_bound", estimates.is_some_and(|it| it.time_is_lower_bound).into()),
        ("mean_interactions_interval", interval(estimates.and_then(|it| it.interactions))),
        ("mean_time_interval", interval(estimates.map(|it| it.time))),
    ];
    if experiment.goal.is_some() {
        fields.push(("reached_interval", interval(estimates.and_then(|it| it.reached))));
    }
    if !experiment.watches.is_empty() {
        let each = estimates.map(|it| by_watch(experiment, it, |mean| mean.interval));
        fields.push(("mean_watched_intervals", each.into()));
    }
    object(fields)
}

fn spread<T>(Summary { least, median, most, deviation, .. }: Summary<T>) -> SpreadJson<T> {
    SpreadJson { least, median, most, deviation }
}

fn counts(protocol: &Protocol, at: &Configuration) -> Object {
    object(at.occupied().map(|(state, count)| (protocol.state_name(state), count)))
}

fn by_outcome<T: Into<Value>>(
    protocol: &Protocol,
    estimates: &Estimates,
    part: fn(Estimate) -> T,
) -> Object {
    object(estimates.outcomes.iter().map(|&(it, share)| (outcome_key(protocol, it), part(share))))
}

fn by_watch<T: Into<Value>>(
    experiment: &Experiment,
    estimates: &Estimates,
    part: fn(Estimate) -> T,
) -> Object {
    let means = experiment.watches.iter().zip(&estimates.watched);
    object(means.map(|(watch, &mean)| (&watch.text, part(mean))))
}

fn object<K: Into<String>, T: Into<Value>>(fields: impl IntoIterator<Item = (K, T)>) -> Object {
    fields.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}
