//! The keys that change files: editing, making a repair, and writing the view.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::loading::LoadReason;
use super::prompt::{LineError, Prompt, refusal};
use super::{App, ServiceEffect, TerminalEffect};
use crate::diagnostic::printable;
use crate::load::Source;
use crate::report::page::Tone;
use crate::tui::component::{ExportFormat, Purpose};
use crate::tui::document::{Location, Subject};

impl App {
    /// Opens the editor at the first diagnostic or at the rule in view. A protocol that has no file
    /// is copied to one first.
    pub(super) fn edit(&mut self) {
        let Some(Subject { location, .. }) = &self.subject else { return };
        let line = match (self.diagnostics.shown(), &self.session) {
            (Some(diagnostics), _) => diagnostics.first_line(),
            (None, Some(session)) => {
                let rule = session.screens.shown().rule_in_view();
                rule.and_then(|rule| Some(session.document.line_of(rule)?.0))
            }
            (None, None) => None,
        };
        match location {
            Location::File(path) => self.request(TerminalEffect::Edit { path: path.clone(), line }),
            Location::Text(source) => {
                let name = Path::new(&source.name).file_name().unwrap_or_default().display();
                self.prompt = Some(Prompt::new(Purpose::Copy, format!("{name}.pp")));
            }
        }
    }

    /// Goes on with the copy of a protocol that had no file.
    pub(super) fn copied(&mut self, path: PathBuf, result: io::Result<()>) {
        if let Err(error) = result {
            return self.ask_again(Purpose::Copy, &path.to_string_lossy(), &error.to_string());
        }
        let Some(subject) = self.latest_subject() else { return };
        self.watch_and_load(
            Subject { location: Location::File(path), ..subject },
            LoadReason::Saved,
        );
        self.edit();
    }

    /// Makes a repair: in the file, or in the text that is open if it has none.
    pub(super) fn rewrite(&mut self, text: String) {
        let (Some(subject), Some(session)) = (self.latest_subject(), &self.session) else { return };
        let document = Arc::clone(&session.document);
        match subject.location {
            Location::File(path) => self.request(ServiceEffect::Rewrite { path, document, text }),
            Location::Text(source) => {
                let location = Location::Text(Source { text, ..source });
                self.load(Subject { location, ..subject }, LoadReason::Repair);
            }
        }
    }

    /// Loads the file that a repair was written to.
    pub(super) fn rewritten(&mut self, result: io::Result<()>) {
        match result {
            Ok(()) => self.reload(self.overrides(), LoadReason::Repair),
            Err(error) => self.tell(Tone::Bad, format!("The repair is not made: {error}.")),
        }
    }

    /// Asks where to write the view, and offers a name in the current folder.
    pub(super) fn offer_file_name(&mut self) {
        let (Some(subject), Some(session)) = (&self.subject, &self.session) else { return };
        let source = subject.location.name();
        let stem = Path::new(&source).file_stem().unwrap_or_default().to_string_lossy();
        let name = format!("{}-{}.txt", printable(&stem), session.screens.shown().export_name());
        self.prompt = Some(Prompt::new(Purpose::Write { replaces: None }, name));
    }

    /// Has the view or the certificate written, as the file's name asks.
    pub(super) fn write(&mut self, path: &str, replaces: bool) -> Result<(), LineError> {
        match ExportFormat::of(path) {
            None => Err(refusal("end the name in .txt or .tex, or in .json for a certificate")),
            Some(ExportFormat::Certificate) => self.certify(path, replaces),
            Some(ExportFormat::Text | ExportFormat::Latex) => {
                let export =
                    self.session.as_ref().and_then(|it| it.screens.shown().export(&it.verdict));
                let export = export.ok_or_else(|| refusal("this view is not computed yet"))?;
                self.request(ServiceEffect::Write { path: path.into(), export, replaces });
                Ok(())
            }
        }
    }

    /// Has the certificate of the verdict made and written.
    fn certify(&mut self, path: &str, replaces: bool) -> Result<(), LineError> {
        let known = self
            .session
            .as_ref()
            .and_then(|it| Some((it.document.clone(), it.verdict.findings()?.clone())));
        let (document, findings) =
            known.ok_or_else(|| refusal("a certificate needs the verdict; run to it first"))?;
        self.tell(Tone::Plain, "Making the certificate...");
        self.request(ServiceEffect::Certify { path: path.into(), document, findings, replaces });
        Ok(())
    }

    /// Tells how writing the view went.
    pub(super) fn written(&mut self, path: &str, result: io::Result<()>) {
        match result {
            Ok(()) => self.tell(Tone::Good, format!("Wrote {path}.")),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                let purpose = Purpose::Write { replaces: Some(path.into()) };
                self.ask_again(purpose, path, "this file exists; Enter again replaces it");
            }
            Err(error) => {
                self.ask_again(Purpose::Write { replaces: None }, path, &error.to_string());
            }
        }
    }

    fn ask_again(&mut self, purpose: Purpose, text: &str, error: &str) {
        let mut prompt = Prompt::new(purpose, text);
        prompt.error = Some(error.into());
        self.prompt = Some(prompt);
    }
}
