//! `iotui verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::limits::LimitFlags;
use super::overrides::{ClaimFlags, ReadingFlags};
use super::progress::while_showing;
use super::source::{self, NotLoaded, OpenFile};
use super::{Exit, path_name, wants_colour};
use crate::budget::{Deadline, Stop};
use crate::certificate::{self, NotRead};
use crate::protocol::Protocol;
use crate::report;

const EXAMPLES: &str = "\
Examples:
  iotui check flock.pp --certificate flock.json   write a certificate
  iotui verify flock.json                         check it, and print what it shows
  iotui verify flock.json flock.pp -p n=5         require that it is about this file

Exit status:
  0  the evidence of every claim is valid, also evidence that a claim fails
  1  some evidence is not valid, or the certificate is not that of FILE
  2  the file is no certificate
  3  a limit ran out";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// What `check --certificate` wrote; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    certificate: PathBuf,
    /// A protocol, whose rules and claims the certificate must have
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    claims: ClaimFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

/// Why verifying ends without an answer.
enum Unfinished {
    /// The errors have been printed.
    BadInput,
    Stopped(Stop),
    Error(anyhow::Error),
}

impl From<Stop> for Unfinished {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<io::Error> for Unfinished {
    fn from(error: io::Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<NotLoaded> for Unfinished {
    fn from(failure: NotLoaded) -> Self {
        match failure {
            NotLoaded::Refused(_) => Self::BadInput,
            NotLoaded::Stopped(stop) => Self::Stopped(stop),
        }
    }
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    match verify(&args) {
        Ok(exit) => Ok(exit),
        Err(Unfinished::BadInput) => Ok(Exit::BadInput),
        Err(Unfinished::Error(error)) => Err(error),
        Err(Unfinished::Stopped(stop)) => {
            let remedy = report::stop::remedy(stop).map(|remedy| remedy + "\n").unwrap_or_default();
            write!(
                io::stdout(),
                "unknown: the certificate is not checked, because {stop}.\n{remedy}"
            )?;
            Ok(Exit::Undecided)
        }
    }
}

fn verify(args: &Args) -> Result<Exit, Unfinished> {
    let deadline = args.limits.deadline();
    let file = protocol_of_file(args, &deadline)?;
    let source = source::read(&args.certificate, &deadline)??;
    let budget = args.limits.budget(deadline);
    let document = match certificate::read(&source.text, &budget) {
        Ok(document) => document,
        Err(NotRead::Stopped(stop)) => return Err(stop.into()),
        Err(NotRead::Refused(errors)) => {
            io::stderr()
                .write_all(source.render(&errors, wants_colour(&io::stderr())).as_bytes())?;
            return Err(Unfinished::BadInput);
        }
    };
    let mismatch =
        file.map(|it| certificate::mismatch(&document, &it, &budget)).transpose()?.flatten();
    let checked = while_showing("checking the certificate", &budget, || {
        certificate::verify(&document, &budget)
    })?;
    let name = args.file.as_deref().map(path_name);
    let compared = name.as_deref().map(|name| (name, mismatch));
    let shown = report::certificate::shown(&document.certificate, &checked);
    let conclusion = report::certificate::conclusion(&document.certificate, &checked, compared);
    writeln!(io::stdout(), "{shown}\n{conclusion}")?;
    let is_valid = mismatch.is_none() && checked.iter().all(Result::is_ok);
    Ok(if is_valid { Exit::Holds } else { Exit::Fails })
}

/// The protocol that the certificate must be about, if a file is named.
fn protocol_of_file(args: &Args, deadline: &Deadline) -> Result<Option<Protocol>, Unfinished> {
    let overrides = args.claims.with(args.reading.overrides().map_err(Unfinished::Error)?);
    let Some(path) = &args.file else {
        if overrides == Default::default() {
            return Ok(None);
        }
        let error = anyhow::anyhow!(
            "-p, --reactions, --predicate and --assert change a FILE, and none is named"
        );
        return Err(Unfinished::Error(error));
    };
    Ok(Some(OpenFile::read(path, deadline)??.load(&overrides, deadline)??))
}
