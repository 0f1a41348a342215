//! The flags that override what a file says: `-p`, `--reactions`, `--predicate` and `--assert`.

use std::ops::RangeInclusive;

use anyhow::ensure;
use clap::error::ErrorKind;

use crate::diagnostic::{self, quote};
use crate::load::Overrides;
use crate::syntax::limits;

const MOST_COMBINATIONS: usize = 10_000;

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
///
/// The traits of clap are written out, so that the `-p` flags are checked together while parsing.
#[derive(Clone, Debug, Default)]
pub struct ReadingFlags {
    /// No name comes twice, and the ranges have few combinations.
    settings: Vec<Setting>,
    reactions: bool,
}

#[derive(Clone, Debug)]
struct Setting {
    name: String,
    values: RangeInclusive<i64>,
}

impl ReadingFlags {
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
    fn single(&self) -> anyhow::Result<Vec<(String, i64)>> {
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

impl clap::Args for ReadingFlags {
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

impl clap::FromArgMatches for ReadingFlags {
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
