//! `iotui repair`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, bail, ensure};

use super::check::checked_with_progress;
use super::limits::LimitFlags;
use super::progress::with_progress;
use super::source::{FileArgs, NotLoaded, OpenFile};
use super::{Exit, wants_colour, write_json};
use crate::analysis::{self, Purpose, Question};
use crate::budget::Stop;
use crate::diagnostic::printable;
use crate::load;
use crate::repair::{self, File, Options, Outcome};
use crate::report::page::{Block, Tone};
use crate::report::render::{self, Style};
use crate::report::{self, json, words};

const EXAMPLES: &str = "\
Examples:
  iotui repair flock-unheard.pp              up to three repairs, the best first
  iotui repair flock-unheard.pp --write      make the first
  iotui repair tower.pp --timeout 60         try pairs of edits for a minute

Exit status:
  0  there is a repair, or nothing fails
  1  none of the edits that were tried is a repair
  2  bad input or usage
  3  a limit ran out first, or it is not known whether anything fails";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    source: FileArgs,
    /// The most edits in one repair; two are tried only if one is not enough
    #[arg(long, value_name = "1|2", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    edits: u8,
    /// The most repairs to print
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    limit: u16,
    /// Print one JSON object on one line
    #[arg(long)]
    json: bool,
    /// Replace the file with the first repair, unless it has changed meanwhile
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let path = &args.source.file;
    let name = path.to_string_lossy();
    ensure!(!args.write || path != Path::new("-"), "--write needs a file, not standard input");
    let overrides = args.source.reading.overrides()?;
    let deadline = args.limits.deadline();
    let loaded = match OpenFile::read(path, &deadline)? {
        Ok(mut file) => file.load(&overrides, &deadline)?.map(|protocol| (file, protocol)),
        Err(failure) => Err(failure),
    };
    let (OpenFile { source, is_imported, .. }, protocol) = match loaded {
        Ok(loaded) => loaded,
        Err(NotLoaded::Refused(_)) => return Ok(Exit::BadInput),
        Err(NotLoaded::Stopped(stop)) => return give_up(&args, stop),
    };
    if is_imported {
        bail!(
            "only a .pp file can be repaired; `iotui convert {} --to pp` makes one",
            printable(&name)
        );
    }
    ensure!(
        Question::all(&protocol).next().is_some(),
        "{}: {}",
        printable(&name),
        words::ASKS_NOTHING
    );

    let budget = args.limits.budget(deadline);
    let first_look = analysis::Options { purpose: Purpose::OneFailure, ..Default::default() };
    let findings = checked_with_progress(&protocol, first_look, &budget);
    let holds = findings.all_hold(&protocol);
    let options = Options { edits: args.edits.into(), limit: args.limit.into() };
    let file = File {
        text: &source.text,
        parameters: &overrides.parameters,
        assertions: &[],
        protocol: &protocol,
    };
    let search = |progress: &_| repair::search(file, &findings, options, &budget, progress);
    let outcome = (holds == Some(false))
        .then(|| with_progress(&budget, |it| report::activity::activity(&protocol, it), search));

    let written = outcome.as_ref().and_then(|it| it.repairs.first()).filter(|_| args.write);
    let result = written.map(|repair| load::rewrite(path, &source, &repair.text));
    let is_written = matches!(result, Some(Ok(())));
    if args.json {
        write_json(&json::Repairs::new(
            (&name, &source.text),
            &protocol,
            &findings,
            outcome.as_ref(),
            is_written,
        ))?;
    } else {
        let mut page = report::check::header(&protocol);
        page.extend([Block::Gap, Block::Paragraph(report::check::summary(&protocol, &findings))]);
        page.extend(match (&outcome, holds) {
            (Some(outcome), _) => {
                report::repair::page(&protocol, (&name, &source.text), outcome, options)
            }
            (None, holds) => vec![Tone::Plain.paragraph(report::repair::needless(holds.is_some()))],
        });
        let notes = report::repair::other_claim(&protocol, &findings).into_iter();
        let notes = notes
            .chain(is_written.then(|| format!("Wrote the first repair to {}.", printable(&name))));
        page.extend(notes.flat_map(|note| [Block::Gap, Tone::Plain.paragraph(note)]));
        let style = Style { colour: wants_colour(&io::stdout()), whole_runs: false };
        io::stdout().write_all(render::text(&protocol, &page, style).as_bytes())?;
    }
    result.transpose().with_context(|| format!("{} is not written", printable(&name)))?;
    Ok(match (outcome, holds) {
        (None, Some(_)) => Exit::Holds,
        (Some(Outcome { repairs, .. }), _) if !repairs.is_empty() => Exit::Holds,
        (Some(Outcome { stop: None, .. }), _) => Exit::Fails,
        (Some(_), _) | (None, None) => Exit::Undecided,
    })
}

/// Ends a search that was stopped before its file was loaded.
fn give_up(args: &Args, stop: Stop) -> anyhow::Result<Exit> {
    let reason = report::stop::stopped_loading(stop);
    if args.json {
        write_json(&json::Repairs::unloaded(&args.source.file.to_string_lossy(), reason))?;
    } else {
        writeln!(io::stdout(), "unknown: {reason}.")?;
    }
    Ok(Exit::Undecided)
}
