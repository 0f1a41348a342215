//! What `w` writes: a screen's page as text or as a LaTeX fragment, or the verdict's certificate.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::protocol::Protocol;
use crate::report::page::{Block, Page};
use crate::report::render::{self, Style};
use crate::report::{altered, words};
use crate::tui::document::Document;

/// The endings of a name, beside none, that promise no more than plain text.
const TEXT_EXTENSIONS: [&str; 4] = ["txt", "text", "log", "out"];

/// What is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportFormat {
    Text,
    Latex,
    Certificate,
}

impl ExportFormat {
    /// The format that a file's name asks for, or `None` if it asks for one that there is not.
    pub fn of(path: &str) -> Option<Self> {
        let extension = Path::new(path).extension().unwrap_or_default();
        match extension.to_string_lossy().to_lowercase().as_str() {
            "tex" => Some(Self::Latex),
            "json" => Some(Self::Certificate),
            text if TEXT_EXTENSIONS.contains(&text) => Some(Self::Text),
            // A number, as in `flock.2`, names no format.
            number if number.chars().all(|digit| digit.is_ascii_digit()) => Some(Self::Text),
            _ => None,
        }
    }

    /// The ending that Tab offers after this format's.
    pub fn next_extension(format: Option<Self>) -> &'static str {
        match format {
            Some(Self::Text) => "tex",
            Some(Self::Latex) => "json",
            Some(Self::Certificate) | None => "txt",
        }
    }
}

/// A page that is yet to be made. It may be long, so it is made off the drawing thread.
pub struct Export {
    document: Arc<Document>,
    page: Box<dyn FnOnce(&Protocol) -> Page + Send>,
}

impl Export {
    pub fn new(
        document: &Arc<Document>,
        page: impl FnOnce(&Protocol) -> Page + Send + 'static,
    ) -> Self {
        Self { document: Arc::clone(document), page: Box::new(page) }
    }

    /// LaTeX for a path that ends in `.tex`, else text. Both start with the protocol's title.
    pub fn render_for(self, path: &str) -> String {
        let protocol = &self.document.protocol;
        let title =
            words::title(protocol) + &altered::in_title(&self.document.labels_switched_off());
        let page = (self.page)(protocol);
        if ExportFormat::of(path) == Some(ExportFormat::Latex) {
            let body = render::latex(protocol, &page);
            return format!("% {title}\n% Needs amsmath and longtable.\n{body}");
        }
        let gap = if matches!(page.first(), Some(Block::Gap)) { "" } else { "\n" };
        let body = render::text(protocol, &page, Style { colour: false, whole_runs: true });
        format!("{title}\n{gap}{body}")
    }
}

impl fmt::Debug for Export {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").finish_non_exhaustive()
    }
}
