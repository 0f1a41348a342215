//! Choosing a protocol: the files here, and the bundled examples.

use std::path::PathBuf;

use super::list::List;
use crate::examples;
use crate::load::Source;
use crate::tui::document::Location;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub location: Location,
    /// The start of its text.
    pub preview: String,
}

#[derive(Debug)]
pub struct Picker {
    pub choices: Vec<Choice>,
    pub list: List,
}

impl Choice {
    /// The comment that it opens with.
    pub fn summary(&self) -> &str {
        let first = self.preview.lines().next().unwrap_or_default();
        first.strip_prefix('#').unwrap_or_default().trim()
    }
}

impl Picker {
    /// `files` come with the start of their text.
    pub fn new(files: Vec<(PathBuf, String)>) -> Self {
        let files = files
            .into_iter()
            .map(|(path, preview)| Choice { location: Location::File(path), preview });
        let bundled = examples::ALL.iter().map(|example| Choice {
            location: Location::Text(Source::new(example.name, example.text)),
            preview: example.text.into(),
        });
        let choices: Vec<_> = files.chain(bundled).collect();
        Self { list: List::new(choices.len()), choices }
    }

    pub fn selected(&self) -> Option<&Choice> {
        self.list.selected().map(|item| &self.choices[item])
    }

    pub fn refresh(&mut self) {
        self.list.refresh(self.choices.len(), |item, words| {
            let choice = &self.choices[item];
            let text = format!("{} {}", choice.location.name(), choice.summary());
            text.to_lowercase().contains(&words.to_lowercase())
        });
    }
}
