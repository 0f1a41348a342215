//! From a file to a protocol, whatever its encoding and format, and from a text to a file.

mod decode;
mod read;
mod rewrite;
#[cfg(test)]
pub mod tests;
mod write;

use std::path::Path;

use crate::budget::Deadline;
use crate::diagnostic::{self, Diagnostic, did_you_mean, listed, quote};
use crate::formats;
use crate::machine;
pub use crate::protocol::lower::Loaded;
use crate::protocol::{Protocol, Scheduling, lower};
pub use read::ReadError;
pub use rewrite::rewrite;
pub use write::write_whole;

/// The origin of the errors in an assertion that is not in the file.
pub const ASSERT_FLAG: &str = "--assert";

/// The decoded text of a file, with the name that messages call it by. Every line break is `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// The changes that the command line makes to a file: `-p`, `--reactions`, `--predicate` and
/// `--assert`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    pub parameters: Vec<(String, i64)>,
    /// Whether the file is read as a reaction network, even if it does not say that it is one.
    pub reactions: bool,
    /// A claim that replaces the file's.
    pub predicate: Option<String>,
    /// Assertions that are added after the file's own.
    pub assertions: Vec<String>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: decode::tidy(text.into()) }
    }

    /// Reads a file, or standard input for `-`, however long that takes.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        Self::read_until(path, &Deadline::after(None)).map_err(|error| error.diagnostic(path))
    }

    /// Reads a file, or standard input for `-`. It gives up waiting for a pipe at the deadline.
    pub fn read_until(path: &Path, deadline: &Deadline) -> Result<Self, ReadError> {
        let bytes = read::bytes(path, deadline)?;
        // Decoding and tidying may each make a copy.
        machine::ensure_room(2 * bytes.len())?;
        Ok(Self::new(read::name(path), decode::decode(bytes)?))
    }

    /// Reads the protocol, in whichever format the text is, and applies the overrides.
    pub fn load(&self, overrides: &Overrides) -> Loaded {
        self.load_until(overrides, &Deadline::after(None))
    }

    /// The same as [`Self::load`], but a large protocol is given up at the deadline.
    pub fn load_until(&self, overrides: &Overrides, deadline: &Deadline) -> Loaded {
        let mut loaded = self.in_its_format(overrides, deadline);
        let errors = loaded.protocol.as_mut().map(|protocol| overrides.apply(protocol));
        match errors {
            Some(diagnostics) if !diagnostics.is_empty() => Loaded::refused(diagnostics),
            _ => loaded,
        }
    }

    /// Reads the text as the format that it starts like, and else as `.pp`. If that fails, it may
    /// still be a damaged file of another tool.
    fn in_its_format(&self, overrides: &Overrides, deadline: &Deadline) -> Loaded {
        let Overrides { parameters, reactions, .. } = overrides;
        let title = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy();
        let imported = |mut loaded: Loaded| {
            loaded.protocol.iter_mut().for_each(|net| schedule(net, *reactions));
            Loaded { is_imported: true, ..loaded }
        };
        if let Some(loaded) = formats::import(&self.text, &title, deadline) {
            return imported(loaded);
        }
        let own = lower::file(&self.text, &title, parameters, *reactions, deadline);
        if own.protocol.is_some() || own.stop.is_some() {
            return own;
        }
        formats::import_doubtful(&self.text, &title, deadline).map_or(own, imported)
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
        match self.predicate.as_ref().map(|text| lower::claim(protocol, text)) {
            Some(Ok(claim)) => {
                let text = self.predicate.as_deref().map(crate::syntax::on_one_line);
                protocol.written.claim = Some(claim.clone()).zip(text);
                protocol.claim = Some(claim);
            }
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

/// Makes an imported net a reaction network if that is asked for, or if it changes the number of
/// tokens, which no scheduler of pairs could. Otherwise its rates do not count.
fn schedule(net: &mut Protocol, is_reaction_network: bool) {
    if is_reaction_network || net.changes_population() {
        net.scheduling = Scheduling::Reactions;
    } else {
        net.rules.iter_mut().for_each(|rule| rule.chance.weight = None);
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

/// The protocol of a text that must have no errors.
#[cfg(test)]
#[track_caller]
pub fn parsed(text: &str) -> Protocol {
    let source = Source::new("test.pp", text);
    let Loaded { protocol, diagnostics, .. } = source.load(&Overrides::default());
    protocol.unwrap_or_else(|| panic!("{}", source.render(&diagnostics, false)))
}
