//! The protocol that a command works on: reading its file, and printing the diagnostics.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::overrides::ReadingFlags;
use super::wants_colour;
use crate::budget::{Deadline, Stop};
use crate::diagnostic::{self, Diagnostic, Severity};
use crate::load::{Loaded, Overrides, ReadError, Source};
use crate::protocol::Protocol;

#[derive(Clone, Debug, clap::Args)]
pub struct FileArgs {
    /// The protocol, in any format that iotui reads; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: ReadingFlags,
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
        let overrides = self.reading.overrides()?;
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
        let open = |source| Self { source, is_imported: false, printed: HashSet::new() };
        Ok(read(path, deadline)?.map(open))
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

/// Reads any file as text, and prints the error if it is refused.
pub fn read(path: &Path, deadline: &Deadline) -> io::Result<Result<Source, NotLoaded>> {
    Ok(match Source::read_until(path, deadline) {
        Ok(source) => Ok(source),
        Err(ReadError::Stopped(stop)) => Err(NotLoaded::Stopped(stop)),
        Err(error) => {
            let error = error.diagnostic(path);
            print_diagnostics(std::slice::from_ref(&error))?;
            Err(NotLoaded::Refused(error.message))
        }
    })
}

/// Prints diagnostics that name their own origin, such as those of a query or an input.
pub fn print_diagnostics(diagnostics: &[Diagnostic]) -> io::Result<()> {
    let rendered = diagnostic::render(diagnostics, "", wants_colour(&io::stderr()));
    io::stderr().write_all(rendered.as_bytes())
}
