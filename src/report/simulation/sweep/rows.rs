//! What is kept of each experiment of a sweep.

use crate::diagnostic::printable;
use crate::protocol::{Count, Protocol};
use crate::report::simulation::estimates::{Estimate, Estimates};
use crate::report::simulation::experiment::{Found, Report};
use crate::report::simulation::json::ExperimentJson;
use crate::report::simulation::phrases;
use crate::report::words;
use crate::simulate::growth::{Fits, Timing};

/// The experiments of a sweep, as far as they have been made. The values rise.
#[derive(Default)]
pub struct Sweep {
    pub(super) variable: String,
    pub(super) is_parameter: bool,
    pub(super) protocol: String,
    /// With the parameters that stay the same.
    pub(super) title: String,
    pub(super) clock: &'static str,
    pub(super) goal: Option<String>,
    pub(super) watches: Vec<String>,
    /// `None` if the chains are solved.
    pub(super) seed: Option<u64>,
    pub(super) reports: Vec<(i64, ExperimentJson)>,
    /// One for each experiment with a finished run.
    pub(super) rows: Vec<Row>,
    /// Why the sweep has ended early.
    pub reason: Option<String>,
}

pub struct Row {
    pub value: i64,
    pub agents: Count,
    pub runs: Option<usize>,
    pub estimates: Estimates,
    /// Empty without outputs. A parameter may change which there are.
    pub outcomes: Vec<(OutcomeName, Estimate)>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct OutcomeName {
    pub key: String,
    pub phrase: String,
}

impl Sweep {
    /// `protocol` is the file at any value of the variable, and `set` has the user's parameters.
    pub fn new(variable: &str, protocol: &Protocol, set: &[(String, i64)]) -> Self {
        let set = (!set.is_empty()).then(|| format!(" ({})", words::parameters(set)));
        Self {
            variable: variable.into(),
            is_parameter: protocol.has_parameter(variable),
            protocol: protocol.title.clone(),
            title: format!("{}{}", printable(&protocol.title), set.unwrap_or_default()),
            clock: phrases::clock(protocol),
            ..Self::default()
        }
    }

    pub fn add(&mut self, value: i64, report: &Report) {
        let (experiment, protocol) = (report.experiment, report.experiment.protocol);
        if self.reports.is_empty() {
            self.goal = phrases::goal(experiment);
            self.watches = experiment.watches.iter().map(|watch| watch.text.clone()).collect();
            if let Found::Runs { seed, .. } = report.found {
                self.seed = Some(seed);
            }
        }
        self.reports.push((value, report.json()));
        let Some(estimates) = report.estimates() else { return };
        let outcomes = estimates.outcomes.iter().filter(|_| protocol.outputs.is_some());
        let outcomes = outcomes.map(|&(outcome, share)| {
            let key = phrases::outcome_key(protocol, outcome);
            (OutcomeName { key, phrase: phrases::outcome(protocol, outcome) }, share)
        });
        self.rows.push(Row {
            value,
            agents: experiment.start.agents(),
            runs: report.ensemble().map(|ensemble| ensemble.runs.len()),
            outcomes: outcomes.collect(),
            estimates,
        });
    }

    /// The laws that fit the mean times. Lower bounds are left out.
    pub(super) fn growth(&self) -> Option<Fits> {
        let measured = self.rows.iter().filter(|row| !row.estimates.time_is_lower_bound);
        Fits::of(measured.map(|Row { value, estimates, .. }| Timing {
            n: *value as f64,
            time: estimates.time.value,
            standard_error: estimates.standard_error_of_time,
        }))
    }

    /// Every outcome, in the order of its first mention.
    pub(super) fn outcomes(&self) -> Vec<&OutcomeName> {
        let mut seen = std::collections::BTreeSet::new();
        let names = self.rows.iter().flat_map(|row| &row.outcomes).map(|(name, _)| name);
        names.filter(|&name| seen.insert(name)).collect()
    }

    /// The outcomes that come about.
    pub(super) fn outcomes_seen(&self) -> Vec<&OutcomeName> {
        let is_seen = |name: &&OutcomeName| {
            self.rows.iter().any(|row| row.share_of(name).is_some_and(|share| share.value > 0.0))
        };
        self.outcomes().into_iter().filter(is_seen).collect()
    }

    pub(super) fn always_reaches_goal(&self) -> bool {
        self.rows.iter().all(|row| row.estimates.reached.is_none_or(|share| share.value == 1.0))
    }
}

impl Row {
    pub fn share_of(&self, outcome: &OutcomeName) -> Option<Estimate> {
        self.outcomes.iter().find(|(name, _)| name == outcome).map(|&(_, share)| share)
    }
}
