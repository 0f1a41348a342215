//! Carries out one experiment, and shows its progress.

use std::num::NonZero;

use super::args::Args;
use crate::budget::Deadline;
use crate::cli::progress::with_progress;
use crate::explicit::markov::Chain;
use crate::protocol::Configuration;
use crate::report::simulation::{Found, Report, progress};
use crate::simulate::{Experiment, Sampling};

/// Draws the runs or solves the chain. The progress line begins with `place`.
pub fn measure<'a>(
    args: &Args,
    experiment: &'a Experiment<'a>,
    deadline: &Deadline,
    place: &str,
) -> Report<'a> {
    let Experiment { protocol, start, goal, watches, .. } = experiment;
    let budget = args.limits.budget(deadline.clone());
    let found = if args.exact {
        let rates = |at: &Configuration| experiment.rates(at);
        let chain = Chain { protocol, start, rates: &rates, goal: goal.as_ref(), watches };
        let describe = |activity: &_| format!("{place}{}", progress::solving(activity));
        Found::Chain(with_progress(&budget, describe, |progress| chain.solve(&budget, progress)))
    } else {
        let threads = std::thread::available_parallelism().map_or(1, NonZero::get);
        let sampling = Sampling { seed: args.seed, runs: args.runs(), threads };
        let describe = |activity: &_| format!("{place}{}", progress::sampling(protocol, activity));
        let draw = |progress: &_| experiment.sample(sampling, &budget, progress);
        Found::Runs { seed: args.seed, ensemble: with_progress(&budget, describe, draw) }
    };
    Report { experiment, found }
}
