//! From a file to a protocol, whatever its encoding and format.

mod decode;
#[cfg(test)]
pub mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::diagnostic::{self, Diagnostic, did_you_mean, listed, quote};
use crate::formats;
pub use crate::protocol::lower::Loaded;
use crate::protocol::{Protocol, lower};
use crate::syntax::limits;

/// The origin of the errors in an assertion that is not in the file.
pub const ASSERT_FLAG: &str = "--assert";

const STANDARD_INPUT: &str = "stdin";

/// The decoded text of a file, with the name that messages call it by. Every line break is `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// The changes that the command line makes to a file: `-p`, `--predicate` and `--assert`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    pub parameters: Vec<(String, i64)>,
    /// A claim that replaces the file's.
    pub predicate: Option<String>,
    /// Assertions that are added after the file's own.
    pub assertions: Vec<String>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: decode::tidy(text.into()) }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let is_piped = path == Path::new("-");
        let name = if is_piped { STANDARD_INPUT.into() } else { path.display().to_string() };
        let bytes = if is_piped { read_limited(io::stdin(), 0) } else { read_file(path) };
        let text = bytes.and_then(decode::decode).map_err(|error| error.within(&name))?;
        Ok(Self::new(name, text))
    }

    /// Reads the protocol, in whichever format the text is, and applies the overrides.
    pub fn load(&self, overrides: &Overrides) -> Loaded {
        let title = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy();
        let mut loaded = formats::import(&self.text, &title).unwrap_or_else(|| {
            let own = lower::file(&self.text, &title, &overrides.parameters);
            match own.protocol {
                Some(_) => own,
                None => formats::import_doubtful(&self.text, &title).unwrap_or(own),
            }
        });
        let errors = loaded.protocol.as_mut().map(|protocol| overrides.apply(protocol));
        match errors {
            Some(diagnostics) if !diagnostics.is_empty() => Loaded { protocol: None, diagnostics },
            _ => loaded,
        }
    }

    /// Formats diagnostics about this text as a compiler would.
    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        diagnostic::render(diagnostics, &self.name, colour)
    }
}

impl Overrides {
    /// Applies the claim and the assertions, and returns the errors. The parameters took effect
    /// while the file was read, so here they are only checked to exist.
    fn apply(&self, protocol: &mut Protocol) -> Vec<Diagnostic> {
        let unknown =
            self.parameters.iter().filter_map(|(name, _)| unknown_parameter(protocol, name));
        let mut errors: Vec<_> = unknown.collect();
        let mut report = |flag, found: Vec<Diagnostic>| {
            errors.extend(found.into_iter().map(|error| error.within(flag)));
        };
        match self.predicate.as_ref().map(|text| lower::predicate(protocol, text)) {
            Some(Ok(claim)) => protocol.predicate = Some(claim),
            Some(Err(found)) => report("--predicate", found),
            None => {}
        }
        for text in &self.assertions {
            match lower::assertion(protocol, text) {
                Ok(assertion) => protocol.assertions.push(assertion),
                Err(found) => report(ASSERT_FLAG, found),
            }
        }
        errors
    }
}

fn unknown_parameter(protocol: &Protocol, name: &str) -> Option<Diagnostic> {
    let known = || protocol.parameters.iter().map(|(known, _)| known.as_str());
    if known().any(|known| known == name) {
        return None;
    }
    let help = did_you_mean(name, known()).unwrap_or_else(|| match listed(known()) {
        all if all.is_empty() => "it has no `param` line".into(),
        all => format!("its parameters are {all}"),
    });
    Some(Diagnostic::error(&format!("the protocol has no parameter {}", quote(name))).help(&help))
}

fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    read_limited(file, size)
}

/// Reads all bytes, up to the limit for a file. A pipe or a device claims no size, so the limit is
/// checked while reading as well.
fn read_limited(reader: impl Read, claimed_size: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    if claimed_size <= limits::FILE.most {
        bytes.reserve_exact(claimed_size as usize + 1);
        reader.take(limits::FILE.most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if claimed_size.max(bytes.len() as u64) > limits::FILE.most {
        return Err(Diagnostic::error(&limits::FILE.message()));
    }
    Ok(bytes)
}

fn unreadable(error: io::Error) -> Diagnostic {
    Diagnostic::error(&match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".into(),
        _ => format!("the file cannot be read: {error}"),
    })
}

/// The protocol of a text that must have no errors.
#[cfg(test)]
#[track_caller]
pub fn parsed(text: &str) -> Protocol {
    let source = Source::new("test.pp", text);
    let Loaded { protocol, diagnostics } = source.load(&Overrides::default());
    protocol.unwrap_or_else(|| panic!("{}", source.render(&diagnostics, false)))
}
