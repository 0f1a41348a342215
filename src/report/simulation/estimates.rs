//! The figures that both sampling and the Markov chain give.

use std::collections::BTreeMap;

use super::phrases::outcomes;
use crate::explicit::markov::{Outcome, Solution};
use crate::simulate::statistics::{Durations, Measurement, Summary, share_interval};
use crate::simulate::{Ending, Ensemble, Experiment};

/// A mean or a share. One that is exact, a lower bound, or the mean of one run has no interval.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub interval: Option<[f64; 2]>,
}

/// The means and shares of one experiment.
pub struct Estimates {
    pub outcomes: Vec<(Outcome, Estimate)>,
    /// Only with a goal.
    pub reached: Option<Estimate>,
    /// The runs that settle against the claim, if there is one for the input.
    pub contradicting: Option<Estimate>,
    /// A reaction network has none.
    pub interactions: Option<Estimate>,
    pub time: Estimate,
    /// It is 0 for an exact mean, and unknown for one run.
    pub standard_error_of_time: Option<f64>,
    /// Whether some run was cut. It would have gone on for an unknown time.
    pub time_is_lower_bound: bool,
    /// The mean count of each state at the end, and the mean of each watched term.
    pub counts: Vec<f64>,
    pub watched: Vec<Estimate>,
}

/// The lengths of some runs.
pub struct Lengths {
    /// A reaction network has none.
    pub interactions: Option<Durations>,
    pub time: Summary<f64>,
}

impl Estimate {
    fn exact(value: f64) -> Self {
        Self { value, interval: None }
    }

    fn share(hits: usize, runs: usize) -> Self {
        Self { value: hits as f64 / runs as f64, interval: Some(share_interval(hits, runs)) }
    }

    fn mean<T: Measurement>(summary: Summary<T>) -> Self {
        Self { value: summary.mean, interval: summary.interval }
    }
}

impl Lengths {
    /// None if no run has finished.
    pub fn of(experiment: &Experiment, ensemble: &Ensemble) -> Option<Self> {
        let runs = ensemble.runs.iter();
        if experiment.protocol.is_reaction_network() {
            let time = Summary::of(runs.map(|run| run.time).collect())?;
            return Some(Self { interactions: None, time });
        }
        let interactions = Durations::of(runs.map(|run| run.interactions).collect())?;
        let time = interactions.converted(|interactions| experiment.parallel_time(interactions));
        Some(Self { interactions: Some(interactions), time })
    }
}

impl Estimates {
    /// None if no run has finished.
    pub fn of_runs(experiment: &Experiment, ensemble: &Ensemble) -> Option<Self> {
        let lengths = Lengths::of(experiment, ensemble)?;
        let (runs, watches) = (ensemble.runs.len(), experiment.watches.len());
        let share = |hits| Estimate::share(hits, runs);
        let mut hits = BTreeMap::<Outcome, usize>::new();
        ensemble.runs.iter().for_each(|run| *hits.entry(run.outcome).or_default() += 1);
        let share_of = |outcome| (outcome, share(hits.get(&outcome).copied().unwrap_or(0)));

        let time_is_lower_bound = ensemble.runs.iter().any(|run| run.ending.is_cut());
        // With no time at all, the released JSON has the interval `[0, 0]`.
        let has_interval = !time_is_lower_bound || experiment.max_time() == 0.0;
        let length = |mean: Estimate| if has_interval { mean } else { Estimate::exact(mean.value) };
        let watched = |watch| {
            let values = ensemble.watched.iter().copied().skip(watch).step_by(watches);
            Summary::of(values.collect()).map(Estimate::mean)
        };
        Some(Self {
            outcomes: outcomes(experiment.protocol).map(share_of).collect(),
            reached: experiment.goal.as_ref().map(|_| share(ensemble.ending(Ending::Reached))),
            contradicting: experiment.claimed().map(|claimed| {
                share(ensemble.runs.iter().filter(|run| run.contradicts(claimed)).count())
            }),
            interactions: lengths.interactions.map(Estimate::mean).map(length),
            time: length(Estimate::mean(lengths.time)),
            standard_error_of_time: lengths.time.deviation.map(|it| it / (runs as f64).sqrt()),
            time_is_lower_bound,
            counts: ensemble.totals.iter().map(|&total| total as f64 / runs as f64).collect(),
            watched: (0..watches).filter_map(watched).collect(),
        })
    }

    pub fn of_chain(experiment: &Experiment, solution: &Solution) -> Self {
        let odds = |outcome| (outcome, Estimate::exact(solution.odds_of(outcome)));
        let interactions =
            (!experiment.protocol.is_reaction_network()).then_some(solution.mean_duration);
        let time = interactions.map_or(solution.mean_duration, |it| experiment.parallel_time(it));
        Self {
            outcomes: outcomes(experiment.protocol).map(odds).collect(),
            reached: experiment.goal.as_ref().map(|_| Estimate::exact(solution.reached)),
            contradicting: experiment
                .claimed()
                .map(|it| Estimate::exact(solution.odds_against(it))),
            interactions: interactions.map(Estimate::exact),
            time: Estimate::exact(time),
            standard_error_of_time: Some(0.0),
            time_is_lower_bound: false,
            counts: solution.mean_final.clone(),
            watched: solution.mean_watched.iter().copied().map(Estimate::exact).collect(),
        }
    }
}
