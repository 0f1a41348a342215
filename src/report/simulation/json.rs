//! One object on one line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value};

use super::{Exact, OUTCOMES, Sampled, Subject, ending_key, outcome_key};
use crate::budget::Stop;
use crate::protocol::Configuration;
use crate::report::json::write_line;
use crate::simulate::statistics::share_interval;
use crate::simulate::{Ending, Interactions};

type Object = Map<String, Value>;

#[derive(Serialize)]
struct Report<'a, T> {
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
struct Sampling {
    runs: usize,
    seed: u64,
    max_time: f64,
    endings: Object,
    outcome_intervals: Option<Object>,
    mean_interactions_interval: Option<[f64; 2]>,
    mean_time_interval: Option<[f64; 2]>,
    interactions: Option<Spread>,
    first_run_end: Option<Object>,
}

#[derive(Serialize)]
struct Spread {
    least: Interactions,
    median: Interactions,
    most: Interactions,
    deviation: Option<f64>,
}

#[derive(Serialize)]
struct Chain {
    configurations: usize,
    always_falls_silent: bool,
}

impl Sampled<'_> {
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let (subject, runs, durations) = (self.subject, self.runs(), self.durations());
        let hits = OUTCOMES.map(|outcome| self.runs_with(outcome));
        let interval = durations.and_then(|durations| durations.interval);
        let endings = [Ending::Silent, Ending::Stable, Ending::Cut];
        let details = Sampling {
            runs,
            seed: self.seed,
            max_time: subject.time(self.limit as f64),
            endings: object(endings.map(|ending| (ending_key(ending), self.runs_ending(ending)))),
            outcome_intervals: (runs > 0)
                .then(|| by_outcome(hits.map(|n| share_interval(n, runs)))),
            mean_interactions_interval: interval,
            mean_time_interval: interval.map(|ends| ends.map(|end| subject.time(end))),
            interactions: durations.map(|durations| Spread {
                least: durations.least,
                median: durations.median,
                most: durations.most,
                deviation: durations.deviation,
            }),
            first_run_end: self.ensemble.samples.last().map(|last| subject.counts(&last.counts)),
        };
        let found =
            durations.map(|runs_took| (hits.map(|n| n as f64 / runs as f64), runs_took.mean));
        let report = subject.report(found, Some(details), self.ensemble.stop);
        write_line(out, &report)
    }
}

impl Exact<'_> {
    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let found = (self.solution.outcomes, self.solution.mean_interactions);
        let details = Chain {
            configurations: self.solution.configurations,
            always_falls_silent: self.solution.always_falls_silent,
        };
        write_line(
            out,
            &Report { exact: true, ..self.subject.report(Some(found), Some(details), None) },
        )
    }
}

impl Subject<'_> {
    /// For a Markov chain that could not be solved.
    pub fn write_unsolved_json(&self, out: &mut impl Write, stop: Stop) -> io::Result<()> {
        write_line(out, &Report::<Chain> { exact: true, ..self.report(None, None, Some(stop)) })
    }

    /// `found` has the shares of the outcomes, and the mean number of interactions.
    fn report<T>(
        &self,
        found: Option<([f64; 3], f64)>,
        details: Option<T>,
        stop: Option<Stop>,
    ) -> Report<'_, T> {
        Report {
            schema: 1,
            protocol: &self.protocol.title,
            agents: self.start.agents(),
            start: self.counts(self.start),
            exact: false,
            outcomes: found.map(|(shares, _)| by_outcome(shares)),
            mean_interactions: found.map(|(_, mean)| mean),
            mean_time: found.map(|(_, mean)| self.time(mean)),
            details,
            reason: stop.map(|stop| stop.to_string()),
        }
    }

    fn counts(&self, at: &Configuration) -> Object {
        object(at.occupied().map(|(state, count)| (self.protocol.state_name(state), count)))
    }
}

fn by_outcome<T: Into<Value>>(values: [T; 3]) -> Object {
    object(OUTCOMES.map(outcome_key).into_iter().zip(values))
}

fn object<'a, T: Into<Value>>(fields: impl IntoIterator<Item = (&'a str, T)>) -> Object {
    fields.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}
