//! `iotui synth`: a protocol for a predicate, verified before it is printed.

use std::io::{self, Write};

use super::check::checked_with_progress;
use super::limits::LimitFlags;
use super::{Exit, source};
use crate::analysis::{Answer, Options, Question, Reason, Undecided};
use crate::budget::Budget;
use crate::construct::{self, Synthesis, SynthesisError};
use crate::protocol::{Protocol, lower};
use crate::report::words::counted;

const EXAMPLES: &str = r#"Examples:
  iotui synth "x >= 5"
  iotui synth "x + 2*y >= 4 and not z == 1" > mine.pp
  iotui synth "x == 40 or y == 50" --no-verify"#;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Comparisons of sums with constants, joined by `and`, `or` and `not`
    predicate: String,
    /// Print the protocol without verifying it, which is slow for large ones
    #[arg(long, conflicts_with_all = ["timeout", "max_memory"])]
    no_verify: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let (variables, predicate) = match lower::free_predicate(&args.predicate) {
        Ok(parsed) => parsed,
        Err(errors) => {
            source::print_diagnostics(&errors)?;
            return Ok(Exit::BadInput);
        }
    };
    let deadline = args.limits.deadline();
    let Synthesis { protocol, legend } =
        match construct::synthesize(&variables, &predicate, &deadline) {
            Err(stopped @ SynthesisError::Stopped(_)) => {
                writeln!(io::stderr(), "stopped: {stopped}")?;
                return Ok(Exit::Undecided);
            }
            built => built?,
        };
    let text = construct::file(&legend, &protocol)?;
    let (exit, outcome) = if args.no_verify {
        (Exit::Holds, "not verified".into())
    } else {
        verify(&protocol, &args.limits.budget(deadline))
    };
    if exit == Exit::Holds {
        io::stdout().write_all(text.as_bytes())?;
    }
    let states = counted(protocol.states.len(), "state");
    writeln!(io::stderr(), "{states}, {}: {outcome}", counted(protocol.rules.len(), "rule"))?;
    Ok(exit)
}

fn verify(protocol: &Protocol, budget: &Budget) -> (Exit, String) {
    let findings = checked_with_progress(protocol, Options::default(), budget);
    let withheld =
        |cause: &str| format!("{cause}\nhelp: `--no-verify` prints the protocol as it is");
    match findings.answer(Question::Outputs) {
        Some(Answer::NoWitness(_)) => (Exit::Holds, "verified for every population size".into()),
        Some(Answer::Undecided(Undecided { reason: Reason::Stopped(stop, _), .. })) => {
            (Exit::Undecided, withheld(&format!("the verification is undecided, because {stop}")))
        }
        _ => (Exit::Fails, withheld("the verification failed, which is a fault in iotui")),
    }
}
