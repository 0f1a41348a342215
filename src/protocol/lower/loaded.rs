//! What comes of reading a text, in any format.

use crate::budget::Stop;
use crate::diagnostic::Diagnostic;
use crate::protocol::Protocol;

/// The result of reading a text: the protocol, and what there is to say about the text.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The protocol, or `None` if there was an error.
    pub protocol: Option<Protocol>,
    /// The errors, or else the warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// What ended the reading early, through no fault of the text. An error says so too.
    pub stop: Option<Stop>,
    /// Whether the text is in another tool's format.
    pub is_imported: bool,
}

impl Loaded {
    /// The result for a text with these errors.
    pub fn refused(diagnostics: Vec<Diagnostic>) -> Self {
        Self { protocol: None, diagnostics, stop: None, is_imported: false }
    }

    /// The result of a reading that could not go on.
    pub fn stopped(stop: Stop) -> Self {
        let error = Diagnostic::error(&format!("the file was not loaded, because {stop}"));
        Self { protocol: None, diagnostics: vec![error], stop: Some(stop), is_imported: false }
    }
}
