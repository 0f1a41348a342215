//! The arguments of `iotui simulate`.

use std::path::PathBuf;

use super::values::{self, SweptVariable};
use crate::cli::limits::LimitFlags;
use crate::cli::source::FileArgs;
use crate::cli::volume::volume;
use crate::protocol::Count;
use crate::simulate::{LONGEST_TIME, RunLimits, Spacing};
use crate::syntax;

const MOST_RUNS: i64 = 10_000_000;
/// Enough for an interval that says something, and for telling n from n log n.
const RUNS_IN_SWEEP: u32 = 30;

const EXAMPLES: &str = "\
Examples:
  iotui simulate epidemic.pp x=1 y=999999           one run, with a plot of the counts
  iotui simulate voter.pp x=3 y=7 --runs 1000       shares and times, with 95% intervals
  iotui simulate voter.pp x=3 y=7 --exact           the same from the Markov chain
  iotui simulate flock.pp sick=100 --csv > run.csv  the counts over time
  iotui simulate epidemic.pp x=1 y=999 --until 'infected >= n/2' --runs 100
  iotui simulate epidemic.pp x=1 y=n-1 --sweep n=100..1e6 --plot time.svg";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub source: FileArgs,
    /// How many agents each input variable has, as in x=5, y=1e9 or x=n/2+1; those left out have
    /// none [default: the population that the file fixes]
    #[arg(value_name = "VARIABLE=AGENTS")]
    pub input: Vec<String>,
    /// The same seed gives the same runs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// How many runs to draw [default: 1, and 30 in a sweep]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..=MOST_RUNS))]
    runs: Option<u32>,
    /// End a run as soon as this holds, as in 'leader == 1'
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub until: Option<String>,
    /// End a run at a stable consensus, even if it could still fall silent
    #[arg(long)]
    pub until_stable: bool,
    /// Cut a run at this parallel time [default: 1000 plus ten times the population, over the least
    /// probability or rate]
    #[arg(long, value_name = "T", value_parser = time, allow_negative_numbers = true)]
    max_time: Option<f64>,
    /// Cut a run that grows beyond so many agents [default: 1e7 plus 100 times the population]
    #[arg(long, value_name = "N", value_parser = agents, allow_negative_numbers = true)]
    max_agents: Option<Count>,
    /// The volume of a reaction network [default: the population]
    #[arg(long, value_name = "V", value_parser = volume, allow_negative_numbers = true)]
    pub volume: Option<f64>,
    /// Repeat for some values of a variable or a parameter, as in n=100..1e6 or n=10,20,50, and fit
    /// the time
    #[arg(long, value_name = "NAME=VALUES", value_parser = values::parse)]
    pub sweep: Option<SweptVariable>,
    /// Follow a term, as in 'a + b' or 'count(leader)'; may be repeated
    #[arg(long = "watch", value_name = "TERM", allow_hyphen_values = true)]
    pub watches: Vec<String>,
    /// Space the samples of a run by ratio
    #[arg(long)]
    log_time: bool,
    /// Solve the Markov chain of a small population, and draw no runs
    #[arg(long, conflicts_with_all = ["seed", "runs", "max_time", "max_agents", "until_stable", "log_time"])]
    pub exact: bool,
    /// Draw the first run, or the sweep, into this file
    #[arg(long, value_name = "OUT.svg", value_parser = svg_path, value_hint = clap::ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print the counts over time, with --runs a row for each run, or with --sweep for each value
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    #[command(flatten)]
    pub limits: LimitFlags,
}

impl Args {
    /// Refuses the flags that would have no effect in each other's company.
    pub fn check(&self) -> anyhow::Result<()> {
        let is_sweep = self.sweep.is_some();
        for (is_given, flag) in [(self.csv, "--csv"), (self.plot.is_some(), "--plot")] {
            anyhow::ensure!(
                !(is_given && self.exact) || is_sweep,
                "--exact cannot be used with {flag} except in a sweep, since it draws no runs"
            );
        }
        anyhow::ensure!(
            !(self.log_time && is_sweep),
            "--log-time cannot be used with --sweep, which shows no run"
        );
        Ok(())
    }

    pub fn runs(&self) -> usize {
        self.runs.unwrap_or(if self.sweep.is_some() { RUNS_IN_SWEEP } else { 1 }) as usize
    }

    pub fn run_limits(&self) -> RunLimits {
        let Self { max_time, max_agents, until_stable, .. } = *self;
        RunLimits { max_time, max_agents, until_stable }
    }

    pub fn spacing(&self) -> Spacing {
        if self.log_time { Spacing::ByRatio } else { Spacing::Even }
    }
}

fn time(text: &str) -> Result<f64, &'static str> {
    let time = text.parse().ok().filter(|time| (0.0..=LONGEST_TIME).contains(time));
    time.ok_or("expected a parallel time from 0 to 1e24, such as 100 or 2.5")
}

fn agents(text: &str) -> Result<Count, &'static str> {
    syntax::whole(text, syntax::count).map_err(|_| "expected a whole number up to 1e12")
}

/// A slip in the path is to show before the work is done, and not to replace the protocol.
fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        Err("a figure is written as SVG, so its name ends in .svg")
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        Err("its folder does not exist")
    } else {
        Ok(path)
    }
}
