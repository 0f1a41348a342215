//! `iotui eval`.

use std::io::{self, Write};

use super::engine::EngineFlag;
use super::limits::LimitFlags;
use super::progress::with_progress;
use super::source::{self, FileArgs, NotLoaded};
use super::{Exit, write_json};
use crate::analysis::{self, QueryError};
use crate::protocol::{Query, lower};
use crate::report::{activity, json, obstacle, sets, stop};

const EXAMPLES: &str = "\
Examples:
  iotui eval flock.pp 'post*(initial)'
  iotui eval flock.pp 'pre*(q[3] >= 1) & initial'
  iotui eval flock.pp 'post*(initial) subset pre*(stable0 | stable1)'";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// A set such as 'pre*(a >= 1) \ silent', or an inclusion 'A subset B'
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    /// How sets are represented
    #[arg(long, value_enum, default_value_t)]
    engine: EngineFlag,
    /// List at most this many minterms
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let deadline = args.limits.deadline();
    let protocol = match args.file.load(&deadline)? {
        Ok(protocol) => protocol,
        Err(NotLoaded::Refused(_)) => return Ok(Exit::BadInput),
        Err(NotLoaded::Stopped(stop)) => return unknown(&args, &stop::stopped_loading(stop)),
    };
    let query = match lower::query(&protocol, &args.query) {
        Ok(query) => query,
        Err(errors) => return Ok(source::print_diagnostics(&errors).map(|()| Exit::BadInput)?),
    };
    let budget = args.limits.budget(deadline);
    let wanted = if matches!(query, Query::Set(_)) { args.limit as usize } else { 0 };
    let evaluated = with_progress(
        &budget,
        |activity| activity::activity(&protocol, activity),
        |progress| {
            let engine = args.engine.into();
            let evaluated =
                analysis::evaluate(&protocol, &query, wanted, engine, &budget, progress);
            evaluated.map_err(|error| match error {
                QueryError::Obstacle(obstacle) => obstacle::query_obstacle(&protocol, obstacle),
                QueryError::Stopped(stop) => {
                    stop::stopped(&protocol, stop, progress.current().as_ref())
                }
            })
        },
    );
    let (text, object, exit) = match (&evaluated, &query) {
        (Err(reason), _) => return unknown(&args, reason),
        (Ok(view), Query::Set(_)) => (
            sets::listed(&protocol, view, "--limit N shows more"),
            json::Eval::set(&protocol, view),
            Exit::Holds,
        ),
        (Ok(view), Query::Inclusion(..)) => {
            let witness = view.smallest.as_ref();
            let exit = if witness.is_none() { Exit::Holds } else { Exit::Fails };
            (sets::inclusion(&protocol, witness), json::Eval::inclusion(&protocol, witness), exit)
        }
    };
    if args.json { write_json(&object) } else { io::stdout().write_all(text.as_bytes()) }?;
    Ok(exit)
}

fn unknown(args: &Args, reason: &str) -> anyhow::Result<Exit> {
    if args.json {
        write_json(&json::Eval::unknown(reason))?;
    } else {
        writeln!(io::stdout(), "unknown: {reason}.")?;
    }
    Ok(Exit::Undecided)
}
