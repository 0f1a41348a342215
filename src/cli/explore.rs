//! `iotui FILE`, and `iotui` alone: the explorer.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

use super::engine::AnalysisFlags;
use super::limits::{self, LimitFlags};
use super::overrides::ReadingFlags;
use super::source::print_diagnostics;
use super::{Exit, check, wants_colour};
use crate::budget::Deadline;
use crate::load::{ReadError, Source};
use crate::tui::{self, Config, Location, Palette, Settings, Subject};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The protocol to explore; without one, a list to pick from
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
    #[command(flatten)]
    limits: LimitFlags,
    /// The colours [default: auto, or mono if NO_COLOR is set]
    #[arg(long, value_enum)]
    theme: Option<Palette>,
    /// Draw with ASCII alone
    #[arg(long)]
    ascii: bool,
    /// The settings [default: iotui/config.toml in the config folder]
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    config: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    if !io::stdout().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
        let Some(file) = args.file else {
            bail!("the explorer needs a terminal; name a FILE to check it, or see `iotui --help`");
        };
        return check::run_plain(file, args.reading, args.analysis, args.limits);
    }
    let config = configure(&args)?;
    let settings = Settings {
        options: args.analysis.options(),
        timeout: config.timeout,
        memory: limits::memory(config.max_memory),
    };
    let overrides = args.reading.overrides()?;
    ensure!(args.file.is_some() || overrides.parameters.is_empty(), "-p needs a FILE");
    ensure!(args.file.is_some() || !overrides.reactions, "--reactions needs a FILE");
    let mut location = None;
    if let Some(file) = &args.file {
        match locate(file, &Deadline::after(config.timeout)) {
            Ok(found) => location = Some(found),
            Err(error) => {
                print_diagnostics(&[error.diagnostic(file)])?;
                let is_stopped = matches!(error, ReadError::Stopped(_));
                return Ok(if is_stopped { Exit::Undecided } else { Exit::BadInput });
            }
        }
    }
    tui::run(location.map(|location| Subject::new(location, overrides)), config, settings)?;
    Ok(Exit::Holds)
}

/// A flag wins over `NO_COLOR`, and that over the file of settings.
fn configure(args: &Args) -> anyhow::Result<Config> {
    let mut config = Config::read(args.config.as_deref())?;
    let plain = (!wants_colour(&io::stdout())).then_some(Palette::Mono);
    config.theme.palette = args.theme.or(plain).unwrap_or(config.theme.palette);
    config.theme.ascii |= args.ascii;
    config.timeout = args.limits.timeout.or(config.timeout);
    config.max_memory = args.limits.max_memory.or(config.max_memory);
    Ok(config)
}

/// Only a real file can be read again and watched. A pipe is read once, here.
fn locate(file: &Path, deadline: &Deadline) -> Result<Location, ReadError> {
    if file.is_file() && file != Path::new("-") {
        Ok(Location::File(file.into()))
    } else {
        Source::read_until(file, deadline).map(Location::Text)
    }
}
