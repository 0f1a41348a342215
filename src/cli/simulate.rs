//! `iotui simulate`.

use std::io::{self, BufWriter, Write};
use std::num::NonZero;

use anyhow::{anyhow, bail, ensure};

use super::limits::LimitFlags;
use super::progress::with_progress;
use super::source::{self, FileArgs, NotLoaded};
use super::{Exit, write_json};
use crate::budget::{Budget, Stop};
use crate::diagnostic::listed;
use crate::explicit::markov;
use crate::machine;
use crate::protocol::{Configuration, Count, Protocol, lower, print};
use crate::report::limits;
use crate::report::simulation::{Exact, Experiment, Sampled, Unstarted, progress};
use crate::simulate::{Interactions, Simulator, Table, stability};

const MOST_RUNS: i64 = 10_000_000;
const LONGEST_TIME: f64 = 1e24;
/// The parallel time at which a run is cut, unless `--max-time` gives another.
const USUAL_TIME: f64 = 1000.0;
const USUAL_TIME_PER_AGENT: f64 = 10.0;

const EXAMPLES: &str = "\
Examples:
  iotui simulate epidemic.pp x=1 y=999999           one run, with a plot of the counts
  iotui simulate voter.pp x=3 y=7 --runs 1000       shares and times, with 95% intervals
  iotui simulate voter.pp x=3 y=7 --exact           the same from the Markov chain
  iotui simulate flock.pp sick=100 --csv > run.csv  the counts over time";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: FileArgs,
    /// How many agents each input variable has, as in x=5 or y=1e9; those left out have none
    /// [default: the population that the file fixes]
    #[arg(value_name = "VARIABLE=AGENTS")]
    input: Vec<String>,
    /// The same seed gives the same runs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many runs to draw
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=MOST_RUNS))]
    runs: u32,
    /// Cut a run at this parallel time [default: 1000 plus ten times the population]
    #[arg(long, value_name = "T", value_parser = parallel_time, allow_negative_numbers = true)]
    max_time: Option<f64>,
    /// End a run at a stable consensus, even if it could still fall silent
    #[arg(long)]
    until_stable: bool,
    /// Solve the Markov chain of a small population, and draw no runs
    #[arg(long, conflicts_with_all = ["seed", "runs", "max_time", "until_stable", "csv"])]
    exact: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Print the counts over time, or with --runs a row for each run
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let deadline = args.limits.deadline();
    let protocol = match args.source.load(&deadline)? {
        Ok(protocol) => protocol,
        Err(NotLoaded::Refused(_)) => return Ok(Exit::BadInput),
        Err(NotLoaded::Stopped(stop)) => return not_started(&args, stop),
    };
    if machine::ensure_room(Table::bytes_to_build(&protocol)).is_err() {
        return not_started(&args, Stop::Memory);
    }
    let table = table(&protocol)?;
    let Some(start) = start(&protocol, &args.input)? else { return Ok(Exit::BadInput) };
    ensure!(
        !args.until_stable || protocol.outputs.is_some(),
        "--until-stable needs a protocol with an `output` line"
    );

    let experiment = Experiment { protocol: &protocol, start: &start };
    let simulation =
        Simulation { args: &args, experiment, table, budget: args.limits.budget(deadline) };
    let mut out = BufWriter::new(io::stdout());
    let stop =
        if args.exact { simulation.solve(&mut out)? } else { simulation.sample(&mut out)? };
    out.flush()?;
    let Some(stop) = stop else { return Ok(Exit::Holds) };
    writeln!(io::stderr(), "{}", progress::stopped(stop, args.exact))?;
    Ok(Exit::Undecided)
}

/// Ends a simulation that was stopped while its file was loaded.
fn not_started(args: &Args, stop: Stop) -> anyhow::Result<Exit> {
    let reason = limits::stopped_loading(stop);
    if args.json {
        write_json(&Unstarted::new(args.exact, &reason))?;
    }
    let advice = limits::flag(stop).map(|flag| format!("; raise {flag}"));
    writeln!(io::stderr(), "stopped: {reason}{}", advice.unwrap_or_default())?;
    Ok(Exit::Undecided)
}

/// One simulation. `solve` and `sample` each write their report, and return what stopped them
/// early.
struct Simulation<'a> {
    args: &'a Args,
    experiment: Experiment<'a>,
    table: Table,
    budget: Budget,
}

impl Simulation<'_> {
    fn solve(&self, out: &mut impl Write) -> io::Result<Option<Stop>> {
        let Self { args, experiment, ref table, ref budget } = *self;
        let solved = with_progress(budget, progress::solving, |progress| {
            let chances = |at: &Configuration| table.chances(at);
            markov::solve(experiment.protocol, experiment.start, &chances, budget, progress)
        });
        let stop = solved.as_ref().err().copied();
        match solved {
            Ok(solution) if args.json => Exact { experiment, solution }.write_json(out)?,
            Ok(solution) => Exact { experiment, solution }.write_text(out)?,
            Err(stop) if args.json => experiment.write_unsolved_json(out, stop)?,
            Err(_) => {}
        }
        Ok(stop)
    }

    fn sample(&self, out: &mut impl Write) -> io::Result<Option<Stop>> {
        let Self { args, experiment, ref table, ref budget } = *self;
        let limit = interaction_limit(args.max_time, experiment.start.agents());
        let is_over = |at: &Configuration| self.is_over(at);
        let simulator = Simulator::new(experiment.protocol, table, experiment.start, limit)
            .until_stable(&is_over);
        let threads = std::thread::available_parallelism().map_or(1, NonZero::get);
        let ensemble = with_progress(budget, progress::sampling, |progress| {
            simulator.run(args.seed, args.runs as usize, threads, budget, progress)
        });

        let report = Sampled { experiment, seed: args.seed, limit, ensemble: &ensemble };
        match (args.json, args.csv) {
            (true, _) => report.write_json(out)?,
            (_, true) if args.runs == 1 => report.write_counts_csv(out)?,
            (_, true) => report.write_runs_csv(out)?,
            _ => report.write_text(out)?,
        }
        if let Some(warning) = report.cut_warning() {
            out.flush()?;
            writeln!(io::stderr(), "note: {warning}; --max-time sets the limit")?;
        }
        Ok(ensemble.stop)
    }

    /// A run that may yet fall silent goes on by default, so that its time is that of `--exact`.
    fn is_over(&self, at: &Configuration) -> bool {
        if self.args.until_stable {
            self.experiment.protocol.is_plainly_stable(at)
        } else {
            stability::is_surely_restless(self.experiment.protocol, &self.table, at)
        }
    }
}

fn table(protocol: &Protocol) -> anyhow::Result<Table> {
    Table::new(protocol).map_err(|error| {
        let place = protocol.rule(error.rule).line.map(|line| format!(" on line {line}"));
        anyhow!(
            "{error}: `{}`{}",
            print::rule_label(protocol, error.rule),
            place.unwrap_or_default()
        )
    })
}

/// Prints the diagnostics, and gives nothing after errors.
fn start(protocol: &Protocol, words: &[String]) -> anyhow::Result<Option<Configuration>> {
    let fixed = if words.is_empty() { protocol.inputs.only() } else { None };
    let variables = &protocol.inputs.variables;
    if let (true, None, Some(first)) = (words.is_empty(), &fixed, variables.first()) {
        let names = listed(variables.iter().map(|variable| variable.name.as_str()));
        bail!(
            "give a population, as in `{}=100`; the inputs are {names}",
            print::name(&first.name)
        );
    }
    let input = match fixed.map_or_else(|| lower::input(protocol, &words.join(" ")), Ok) {
        Ok(input) => input,
        Err(diagnostics) => return Ok(source::report(&diagnostics).map(|()| None)?),
    };
    let start = protocol.initial(&input);
    ensure!(
        start.agents() >= 2,
        "an interaction takes two agents, and this population has {}",
        start.agents()
    );
    if !protocol.inputs.admits(&input) {
        writeln!(io::stderr(), "note: the file's `start` or `assume` rules this population out")?;
    }
    Ok(Some(start))
}

fn parallel_time(text: &str) -> Result<f64, &'static str> {
    let time = text.parse().ok().filter(|time| (0.0..=LONGEST_TIME).contains(time));
    time.ok_or("expected a parallel time from 0 to 1e24, such as 100 or 2.5")
}

/// The most interactions that fit into the time.
fn interaction_limit(max_time: Option<f64>, agents: Count) -> Interactions {
    let time = max_time.unwrap_or(USUAL_TIME + USUAL_TIME_PER_AGENT * agents as f64);
    let part = time.fract() * agents as f64;
    // In binary, 0.29 × 100 comes out just below 29.
    let is_whole = (part.round() - part).abs() <= time * agents as f64 * f64::EPSILON;
    let part = if is_whole { part.round() } else { part };
    time as Interactions * Interactions::from(agents) + part as Interactions
}
