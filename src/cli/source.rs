//! The protocol that a command works on: its file and `-p`.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::error::ErrorKind;

use super::wants_colour;
use crate::diagnostic::{self, Diagnostic, quote};
use crate::load::{Loaded, Overrides, Source};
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

impl FileArgs {
    /// Prints the diagnostics, and gives nothing after errors.
    pub fn load(&self) -> anyhow::Result<Option<Protocol>> {
        let overrides = Overrides { parameters: self.parameters.single()?, ..Overrides::default() };
        let Ok(source) = read(&self.file)? else { return Ok(None) };
        Ok(load(&source, &overrides)?.protocol)
    }
}

/// Reads a file. If it cannot, that is also printed.
pub fn read(path: &Path) -> io::Result<Result<Source, Diagnostic>> {
    let source = Source::read(path);
    if let Err(error) = &source {
        report(std::slice::from_ref(error))?;
    }
    Ok(source)
}

/// Loads a text, and prints its diagnostics.
pub fn load(source: &Source, overrides: &Overrides) -> io::Result<Loaded> {
    let loaded = source.load(overrides);
    let rendered = source.render(&loaded.diagnostics, wants_colour(&io::stderr()));
    io::stderr().write_all(rendered.as_bytes())?;
    Ok(loaded)
}

/// Prints diagnostics that name their own origin, such as those of a query or an input.
pub fn report(diagnostics: &[Diagnostic]) -> io::Result<()> {
    let rendered = diagnostic::render(diagnostics, "", wants_colour(&io::stderr()));
    io::stderr().write_all(rendered.as_bytes())
}

/// The `-p` flags. No name comes twice, and the ranges have few combinations.
#[derive(Clone, Debug, Default)]
pub struct ParameterFlags(Vec<Setting>);

#[derive(Clone, Debug)]
struct Setting {
    name: String,
    values: RangeInclusive<i64>,
}

impl ParameterFlags {
    /// Every combination of values, the last flag changing fastest.
    pub fn each(&self) -> Vec<Vec<(String, i64)>> {
        self.0.iter().fold(vec![Vec::new()], |starts, Setting { name, values }| {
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
        self.0.iter().map(value).collect()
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
        command.arg(flag)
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
        Ok(Self(settings))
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
