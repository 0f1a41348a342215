//! One object on one line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value};

use super::{Exact, Experiment, Sampled, ending_key};
use crate::budget::Stop;
use crate::protocol::{Configuration, Output};
use crate::report::json::write_line;
use crate::simulate::statistics::share_interval;
use crate::simulate::{Ending, Interactions};

const SCHEMA: u32 = 1;

type Object = Map<String, Value>;

#[derive(Serialize)]
struct SimulationJson<'a, T> {
    schema: u32,
    protocol: &'a str,
    agents: u64,
    start: Object,
    exact: bool,
    outcomes: Option<Object>,
    mean_interactions: Option<f64>,
    mean_time: Option<f64>,
    #[serde(flatten)]
    details: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
struct SamplingJson {
    runs: usize,
    seed: u64,
    max_time: f64,
    endings: Object,
    outcome_intervals: Option<Object>,
    mean_is_lower_bound: bool,
    mean_interactions_interval: Option<[f64; 2]>,
    mean_time_interval: Option<[f64; 2]>,
    interactions: Option<SpreadJson>,
    first_run_end: Option<Object>,
}

#[derive(Serialize)]
struct SpreadJson {
    least: Interactions,
    median: Interactions,
    most: Interactions,
    deviation: Option<f64>,
}

#[derive(Serialize)]
struct ChainJson {
    configurations: usize,
    always_falls_silent: bool,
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

impl Sampled<'_> {
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let (experiment, runs, durations) = (self.experiment, self.runs(), self.durations());
        let runs_with = self.runs_by_outcome();
        // With no time at all, the released JSON has the interval `[0, 0]`.
        let has_interval = !self.mean_is_lower_bound() || self.limit == 0;
        let interval = durations.and_then(|durations| durations.interval).filter(|_| has_interval);
        let endings = [Ending::Silent, Ending::Stable, Ending::Cut];
        let details = SamplingJson {
            runs,
            seed: self.seed,
            max_time: experiment.time(self.limit as f64),
            endings: object(endings.map(|ending| (ending_key(ending), self.runs_ending(ending)))),
            outcome_intervals: (runs > 0)
                .then(|| experiment.by_outcome(|outcome| share_interval(runs_with(outcome), runs))),
            mean_is_lower_bound: self.mean_is_lower_bound(),
            mean_interactions_interval: interval,
            mean_time_interval: interval.map(|ends| ends.map(|end| experiment.time(end))),
            interactions: durations.map(|durations| SpreadJson {
                least: durations.least,
                median: durations.median,
                most: durations.most,
                deviation: durations.deviation,
            }),
            first_run_end: self.ensemble.samples.last().map(|last| experiment.counts(&last.counts)),
        };
        let share = |outcome| runs_with(outcome) as f64 / runs as f64;
        let found = durations.map(|durations| (experiment.by_outcome(share), durations.mean));
        let report = experiment.report(found, Some(details), self.ensemble.stop);
        write_line(out, &report)
    }
}

impl Exact<'_> {
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let odds = self.experiment.by_outcome(|outcome| self.solution.odds_of(outcome));
        let found = (odds, self.solution.mean_interactions);
        let details = ChainJson {
            configurations: self.solution.configurations,
            always_falls_silent: self.solution.always_falls_silent,
        };
        write_line(
            out,
            &SimulationJson {
                exact: true,
                ..self.experiment.report(Some(found), Some(details), None)
            },
        )
    }
}

impl Experiment<'_> {
    /// For a Markov chain that could not be solved.
    pub fn write_unsolved_json(&self, out: &mut impl Write, stop: Stop) -> io::Result<()> {
        write_line(
            out,
            &SimulationJson::<ChainJson> { exact: true, ..self.report(None, None, Some(stop)) },
        )
    }

    /// `found` has the shares of the outcomes, and the mean number of interactions.
    fn report<T>(
        &self,
        found: Option<(Object, f64)>,
        details: Option<T>,
        stop: Option<Stop>,
    ) -> SimulationJson<'_, T> {
        let (outcomes, mean_interactions) = found.unzip();
        SimulationJson {
            schema: SCHEMA,
            protocol: &self.protocol.title,
            agents: self.start.agents(),
            start: self.counts(self.start),
            exact: false,
            outcomes,
            mean_interactions,
            mean_time: mean_interactions.map(|mean| self.time(mean)),
            details,
            reason: stop.map(|stop| stop.to_string()),
        }
    }

    fn counts(&self, at: &Configuration) -> Object {
        object(at.occupied().map(|(state, count)| (self.protocol.state_name(state), count)))
    }

    fn by_outcome<T: Into<Value>>(&self, value: impl Fn(Option<Output>) -> T) -> Object {
        self.outcomes().map(|outcome| (self.outcome_key(outcome), value(outcome).into())).collect()
    }
}

fn object<'a, T: Into<Value>>(fields: impl IntoIterator<Item = (&'a str, T)>) -> Object {
    fields.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}
