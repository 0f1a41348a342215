//! `iotui check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;

use super::certify;
use super::engine::AnalysisFlags;
use super::limits::{self, LimitFlags};
use super::method::MethodFlag;
use super::overrides::{ClaimFlags, ReadingFlags};
use super::progress::with_progress;
use super::source::{NotLoaded, OpenFile};
use super::trace::Tracer;
use super::{Exit, path_name, wants_colour, write_json};
use crate::analysis::{self, Findings, Options, Question};
use crate::budget::{Budget, Deadline, MEGABYTE, Stop};
use crate::load::Overrides;
use crate::machine;
use crate::protocol::Protocol;
use crate::report::page::{Block, Tone};
use crate::report::render::{self, Style};
use crate::report::words::ASKS_NOTHING;
use crate::report::{self, json, words};
use crate::sets::Size;

const EXAMPLES: &str = "\
Examples:
  iotui check flock.pp                          the verdict, with a counterexample if it fails
  iotui check flock.pp -p n=2..10               one line for each value
  iotui check *.pp --predicate 'x >= 5'         mark many files against one claim
  iotui check election.pp --assert 'always leader >= 1'
  iotui check majority.pp --explain             the proof, in sentences
  iotui check flock.pp --certificate f.json     evidence for `iotui verify`";

#[derive(Debug, Default, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The protocols; `-` is standard input. Several get one line each
    #[arg(required = true, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    claims: ClaimFlags,
    /// Print one JSON object on one line for each file
    #[arg(long)]
    json: bool,
    /// Print every step and round, and long runs in full (with --json, to stderr)
    #[arg(long)]
    trace: bool,
    /// Print the proof of whatever holds, in sentences (with --json, to stderr)
    #[arg(long)]
    explain: bool,
    /// Write the evidence for each answer to a file that `iotui verify` checks
    #[arg(long, value_name = "OUT.json", value_hint = clap::ValueHint::FilePath)]
    certificate: Option<PathBuf>,
    /// Use only this method; one that does not apply gives `unknown`
    #[arg(long, value_enum, default_value_t)]
    method: MethodFlag,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    limits: LimitFlags,
    /// Print the size of the largest set and the peak memory to stderr
    #[arg(long)]
    stats: bool,
}

/// What the explorer does instead when there is no terminal to draw on.
pub fn run_plain(
    file: PathBuf,
    reading: ReadingFlags,
    analysis: AnalysisFlags,
    limits: LimitFlags,
) -> anyhow::Result<Exit> {
    run(Args { files: vec![file], reading, analysis, limits, ..Args::default() })
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let settings = args.reading.each();
    let is_batch = args.files.len() * settings.len() > 1;
    if let Some(path) = &args.certificate {
        ensure!(!is_batch, "a certificate is for one file, with one value for each parameter");
        certify::require_suitable(path, &args.files[0])?;
    }
    let mut gravest = Exit::Holds;
    for path in &args.files {
        // Waiting for the file counts towards the time of its first check.
        let mut deadline = args.limits.deadline();
        let mut file = OpenFile::read(path, &deadline)?;
        for parameters in &settings {
            let overrides = args.claims.with(args.reading.with(parameters.clone()));
            let check = FileCheck { args: &args, path, parameters, is_batch };
            gravest = gravest.max(match &mut file {
                Ok(file) => check.load_and_check(file, &overrides, deadline)?,
                Err(failure) => check.not_loaded(failure)?,
            });
            deadline = args.limits.deadline();
            if limits::was_interrupted() {
                return Ok(gravest.max(Exit::Undecided));
            }
        }
    }
    Ok(gravest)
}

/// The check of one file, with one value for each parameter.
struct FileCheck<'a> {
    args: &'a Args,
    path: &'a Path,
    parameters: &'a [(String, i64)],
    is_batch: bool,
}

impl FileCheck<'_> {
    fn load_and_check(
        &self,
        file: &mut OpenFile,
        overrides: &Overrides,
        deadline: Deadline,
    ) -> anyhow::Result<Exit> {
        let protocol = match file.load(overrides, &deadline)? {
            Ok(protocol) => protocol,
            Err(failure) => return self.not_loaded(&failure),
        };
        if Question::all(&protocol).next().is_none() {
            if file.is_new(ASKS_NOTHING) {
                writeln!(io::stderr(), "error: {}: {ASKS_NOTHING}", self.label())?;
            }
            return self.refuse(ASKS_NOTHING);
        }
        let exit = self.check(&protocol, deadline)?;
        // A repair answers the file's own questions, so it is no help with those of the flags.
        let Overrides { parameters, predicate, assertions, reactions } = overrides;
        let is_plain =
            !self.args.json && !self.is_batch && predicate.is_none() && assertions.is_empty();
        if exit == Exit::Fails && is_plain && !file.is_imported {
            let flag = if *reactions { " --reactions" } else { "" };
            let hint = report::repair::hint(&format!("{}{flag}", self.path.display()), parameters);
            writeln!(io::stdout(), "\n{hint}")?;
        }
        Ok(exit)
    }

    fn check(&self, protocol: &Protocol, deadline: Deadline) -> anyhow::Result<Exit> {
        let budget = self.args.limits.budget(deadline);
        let findings = checked_with_progress(protocol, self.options(), &budget);
        self.print(protocol, &findings, &budget)?;
        if self.args.stats {
            print_stats(&findings)?;
        }
        if let Some(path) = &self.args.certificate {
            certify::write(path, protocol, &findings, self.options().method, &budget)?;
        }
        Ok(match findings.all_hold(protocol) {
            Some(true) => Exit::Holds,
            Some(false) => Exit::Fails,
            None => Exit::Undecided,
        })
    }

    fn options(&self) -> Options {
        Options { method: self.args.method.into(), ..self.args.analysis.options() }
    }

    fn print(&self, protocol: &Protocol, findings: &Findings, budget: &Budget) -> io::Result<()> {
        let Args { json, trace, explain, .. } = *self.args;
        let tracer = Tracer { protocol, findings, options: self.options(), budget };
        let proofs = || {
            let explanations = analysis::explain(protocol, findings, self.options().engine, budget);
            report::explain::proofs(protocol, findings, explanations)
        };
        if json {
            if trace {
                tracer.print(&mut io::stderr())?;
            }
            if explain {
                write!(io::stderr(), "{}", render::text(protocol, &proofs(), Style::default()))?;
            }
            return write_json(&json::Check::new(&self.path.to_string_lossy(), protocol, findings));
        }
        let style = Style { colour: wants_colour(&io::stdout()), whole_runs: trace };
        let print =
            |page: &[Block]| io::stdout().write_all(render::text(protocol, page, style).as_bytes());
        if self.is_batch && !trace && !explain {
            let label = vec![Tone::Plain.text(format!("{}: ", self.label()))];
            let line = [label, report::check::summary(protocol, findings)].concat();
            return print(&[Block::Paragraph(line)]);
        }
        if self.is_batch {
            writeln!(io::stdout(), "\n== {}", self.label())?;
        }
        print(&report::check::header(protocol))?;
        if trace {
            tracer.print(&mut io::stdout())?;
        }
        print(&report::check::findings(protocol, findings))?;
        if explain { print(&proofs()) } else { Ok(()) }
    }

    fn not_loaded(&self, failure: &NotLoaded) -> anyhow::Result<Exit> {
        match failure {
            NotLoaded::Refused(error) => self.refuse(error),
            NotLoaded::Stopped(stop) => self.give_up(*stop),
        }
    }

    /// Ends a check that was stopped before its file was loaded.
    fn give_up(&self, stop: Stop) -> anyhow::Result<Exit> {
        let reason = report::stop::stopped_loading(stop);
        if self.args.json {
            write_json(&json::Unloaded::new(&self.path.to_string_lossy(), &reason))?;
        } else if self.is_batch {
            writeln!(io::stdout(), "{}: unknown: {reason}", self.label())?;
        } else {
            let remedy = report::stop::remedy(stop).map(|remedy| remedy + "\n");
            write!(io::stdout(), "unknown: {reason}.\n{}", remedy.unwrap_or_default())?;
        }
        Ok(Exit::Undecided)
    }

    /// Ends a check that cannot be made. The cause is on stderr already, but in a list the
    /// file still gets its line.
    fn refuse(&self, error: &str) -> anyhow::Result<Exit> {
        if self.is_batch && self.args.json {
            write_json(&json::Refusal::new(&self.path.to_string_lossy(), error))?;
        } else if self.is_batch {
            writeln!(io::stdout(), "{}: error: {error}", self.label())?;
        }
        Ok(Exit::BadInput)
    }

    fn label(&self) -> String {
        let path = path_name(self.path);
        if self.parameters.is_empty() {
            path
        } else {
            format!("{path} ({})", words::parameters(self.parameters))
        }
    }
}

/// The findings for a protocol, with a progress line while they take long.
pub fn checked_with_progress(protocol: &Protocol, options: Options, budget: &Budget) -> Findings {
    with_progress(
        budget,
        |activity| report::activity::activity(protocol, activity),
        |progress| analysis::check(protocol, options, budget, progress),
    )
}

fn print_stats(findings: &Findings) -> io::Result<()> {
    let largest = match findings.largest_set {
        Some(Size::Nodes(nodes)) => format!("{nodes} nodes, {} edges", 2 * nodes),
        Some(Size::Minterms(minterms)) => words::counted(minterms, "minterm"),
        None => "none".into(),
    };
    let peak = machine::peak_memory()
        .map(|bytes| format!("; peak memory: {} MB", bytes.div_ceil(MEGABYTE)));
    writeln!(io::stderr(), "largest set: {largest}{}", peak.unwrap_or_default())
}
