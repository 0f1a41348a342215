//! The protocol that a command works on: its file, `-p` and `--reactions`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::error::ErrorKind;

use super::wants_colour;
use crate::budget::{Deadline, Stop};
use crate::diagnostic::{self, Diagnostic, Severity, quote};
use crate::load::{Loaded, Overrides, ReadError, Source};
use crate::protocol::Protocol;
use crate::syntax::limits;

const MOST_COMBINATIONS: usize = 10_000;

#[derive(Clone, Debug, clap::Args)]
pub struct FileArgs {
    /// The protocol, in any format that iotui reads; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub parameters: ParameterFlags,
}

/// Why a file gave no protocol.
#[derive(Clone, Debug)]
pub enum NotLoaded {
    /// It has errors, which have been printed. This is the first, on one line.
    Refused(String),
    /// Nothing has been printed, since each command has its own way to say "unknown".
    Stopped(Stop),
}

impl FileArgs {
    /// Reads and loads the file, and prints its diagnostics.
    pub fn load(&self, deadline: &Deadline) -> anyhow::Result<Result<Protocol, NotLoaded>> {
        let overrides = self.parameters.overrides()?;
        Ok(match OpenFile::read(&self.file, deadline)? {
            Ok(mut file) => file.load(&overrides, deadline)?,
            Err(failure) => Err(failure),
        })
    }
}

/// A file that has been read. It can be loaded many times, and prints each diagnostic only once.
pub struct OpenFile {
    pub source: Source,
    /// Whether the latest loading has read it as another tool's format.
    pub is_imported: bool,
    printed: HashSet<String>,
}

impl OpenFile {
    /// Reads a file, and prints the error if it is refused.
    pub fn read(path: &Path, deadline: &Deadline) -> io::Result<Result<Self, NotLoaded>> {
        Ok(match Source::read_until(path, deadline) {
            Ok(source) => Ok(Self { source, is_imported: false, printed: HashSet::new() }),
            Err(ReadError::Stopped(stop)) => Err(NotLoaded::Stopped(stop)),
            Err(error) => {
                let error = error.diagnostic(path);
                report(std::slice::from_ref(&error))?;
                Err(NotLoaded::Refused(error.message))
            }
        })
    }

    /// Loads the protocol, and prints the diagnostics that are new.
    pub fn load(
        &mut self,
        overrides: &Overrides,
        deadline: &Deadline,
    ) -> io::Result<Result<Protocol, NotLoaded>> {
        let Loaded { protocol, mut diagnostics, stop, is_imported } =
            self.source.load_until(overrides, deadline);
        self.is_imported = is_imported;
        if let Some(stop) = stop {
            return Ok(Err(NotLoaded::Stopped(stop)));
        }
        let first_error = diagnostics.iter().find(|found| found.severity == Severity::Error);
        let refusal = NotLoaded::Refused(first_error.map(ToString::to_string).unwrap_or_default());
        diagnostics.retain(|diagnostic| self.is_new(&diagnostic.to_string()));
        let rendered = self.source.render(&diagnostics, wants_colour(&io::stderr()));
        io::stderr().write_all(rendered.as_bytes())?;
        Ok(protocol.ok_or(refusal))
    }

    /// Whether a message about this file comes up for the first time.
    pub fn is_new(&mut self, message: &str) -> bool {
        self.printed.insert(message.into())
    }
}

/// Prints diagnostics that name their own origin, such as those of a query or an input.
pub fn report(diagnostics: &[Diagnostic]) -> io::Result<()> {
    let rendered = diagnostic::render(diagnostics, "", wants_colour(&io::stderr()));
    io::stderr().write_all(rendered.as_bytes())
}

/// The flags that change what a file claims.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct ClaimFlags {
    /// Claim this instead of what the file claims: a predicate, or cases as after `computes`
    #[arg(long, visible_alias = "computes", value_name = "FORMULA", allow_hyphen_values = true)]
    predicate: Option<String>,
    /// Add an assertion, such as 'eventually always leader == 1'
    #[arg(long = "assert", value_name = "ASSERTION")]
    assertions: Vec<String>,
}

impl ClaimFlags {
    /// These changes, together with those to how the file is read.
    pub fn with(&self, reading: Overrides) -> Overrides {
        Overrides {
            predicate: self.predicate.clone(),
            assertions: self.assertions.clone(),
            ..reading
        }
    }
}

/// The flags that change how a file is read: `-p` and `--reactions`.
#[derive(Clone, Debug, Default)]
pub struct ParameterFlags {
    /// No name comes twice, and the ranges have few combinations.
    settings: Vec<Setting>,
    reactions: bool,
}

#[derive(Clone, Debug)]
struct Setting {
    name: String,
    values: RangeInclusive<i64>,
}

impl ParameterFlags {
    /// Every combination of values, the last flag changing fastest.
    pub fn each(&self) -> Vec<Vec<(String, i64)>> {
        self.settings.iter().fold(vec![Vec::new()], |starts, Setting { name, values }| {
            let longer = starts.iter().flat_map(|start| {
                values
                    .clone()
                    .map(move |value| [start.as_slice(), &[(name.clone(), value)]].concat())
            });
            longer.collect()
        })
    }

    /// The values, for a command that takes no range.
    pub fn single(&self) -> anyhow::Result<Vec<(String, i64)>> {
        let value = |Setting { name, values }: &Setting| {
            let name_shown = diagnostic::printable(name);
            ensure!(
                values.start() == values.end(),
                "only `check` takes a range; give `{name_shown}` one value"
            );
            Ok((name.clone(), *values.start()))
        };
        self.settings.iter().map(value).collect()
    }

    /// How to read the file with these values for the parameters.
    pub fn with(&self, parameters: Vec<(String, i64)>) -> Overrides {
        Overrides { parameters, reactions: self.reactions, ..Overrides::default() }
    }

    /// How to read the file, for a command that takes no range.
    pub fn overrides(&self) -> anyhow::Result<Overrides> {
        self.single().map(|parameters| self.with(parameters))
    }
}

impl clap::Args for ParameterFlags {
    fn augment_args(command: clap::Command) -> clap::Command {
        let flag = clap::Arg::new("param")
            .short('p')
            .long("param")
            .value_name("NAME=VALUE")
            .help("Set a parameter, as in n=5; `check` also takes a range, n=2..10")
            .action(clap::ArgAction::Append)
            .value_delimiter(',')
            .value_parser(setting);
        let reactions = clap::Arg::new("reactions")
            .long("reactions")
            .help("Read a reaction network: rates count, and rules may change the number of agents")
            .action(clap::ArgAction::SetTrue);
        command.arg(flag).arg(reactions)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ParameterFlags {
    fn from_arg_matches(matches: &clap::ArgMatches) -> Result<Self, clap::Error> {
        let settings: Vec<Setting> =
            matches.get_many("param").into_iter().flatten().cloned().collect();
        let refusal = |message: String| Err(clap::Error::raw(ErrorKind::ValueValidation, message));
        let mut names = std::collections::BTreeSet::new();
        if let Some(again) = settings.iter().find(|setting| !names.insert(&setting.name)) {
            return refusal(format!("{} is set twice", quote(&diagnostic::printable(&again.name))));
        }
        let lengths = settings.iter().map(|setting| setting.values.size_hint().0);
        if lengths.fold(1, usize::saturating_mul) > MOST_COMBINATIONS {
            return refusal(format!(
                "over the limit of {MOST_COMBINATIONS} combinations of parameters"
            ));
        }
        Ok(Self { settings, reactions: matches.get_flag("reactions") })
    }

    fn update_from_arg_matches(&mut self, matches: &clap::ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

fn setting(text: &str) -> Result<Setting, String> {
    const EXPECTED: &str = "expected a name and a whole number, as in n=5";
    let (name, values) = text.split_once('=').ok_or(EXPECTED)?;
    let (first, last) = values.split_once("..").unwrap_or((values, values));
    let number = |digits: &str| match digits.trim().replace('_', "").parse::<i128>() {
        Ok(value) => value
            .try_into()
            .ok()
            .filter(|&v| limits::is_constant(v))
            .ok_or(limits::CONSTANT.message()),
        Err(_) => Err(EXPECTED.into()),
    };
    let values = number(first)?..=number(last)?;
    if values.is_empty() {
        return Err("this range runs backwards".into());
    }
    Ok(Setting { name: name.trim().into(), values })
}

/// Parses the value of `--volume`.
pub fn volume(text: &str) -> Result<f64, &'static str> {
    let volume = text.parse().ok().filter(|volume| (1e-30..=1e30).contains(volume));
    volume.ok_or("expected a volume from 1e-30 to 1e30, such as 1 or 2.5e3")
}
