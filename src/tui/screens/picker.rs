//! Choosing a protocol: the files here and the bundled examples, beside the text of the selected
//! one.

use std::path::PathBuf;

use ratatui::layout::Rect;

use crate::examples;
use crate::load::Source;
use crate::report::page::Tone;
use crate::tui::component::keys::{self, on};
use crate::tui::component::{Context, Focus, Guide, Intent, KeyBinding, Screen, VerdictState};
use crate::tui::document::Location;
use crate::tui::keymap::Action;
use crate::tui::widgets::canvas::{Canvas, take_bottom, take_left};
use crate::tui::widgets::list::{List, Motion};
use crate::tui::widgets::regions::Pane;
use crate::tui::widgets::text::gap;

/// From so many columns on, the text stands beside the list and not under it.
const WIDE: u16 = 150;
/// With fewer rows, a narrow screen has no room for the text.
const ROWS_FOR_PREVIEW: usize = 16;
const LONGEST_NAME: usize = 32;

/// A protocol that can be opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub location: Location,
    /// The start of its text.
    pub preview: String,
}

/// The list of protocols to open.
#[derive(Debug)]
pub struct PickerScreen {
    pub choices: Vec<Choice>,
    list: List,
    /// The first line shown of the selected protocol.
    preview_top: usize,
    /// Whether a protocol is open to go back to.
    can_close: bool,
    focus: Focus<PickerPane>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PickerPane {
    Files,
    Preview,
}

impl Pane for PickerPane {
    const ALL: &[Self] = &[Self::Files, Self::Preview];
    const FOCUSABLE: &[Self] = &[Self::Files];
    const MAIN: Self = Self::Files;
}

impl Choice {
    /// The comment that it opens with.
    fn summary(&self) -> &str {
        let first = self.preview.lines().next().unwrap_or_default();
        first.strip_prefix('#').unwrap_or_default().trim()
    }
}

impl PickerScreen {
    /// `files` come with the start of their text.
    pub fn new(files: Vec<(PathBuf, String)>, can_close: bool) -> Self {
        let files = files
            .into_iter()
            .map(|(path, preview)| Choice { location: Location::File(path), preview });
        let bundled = examples::ALL.iter().map(|example| Choice {
            location: Location::Text(Source::new(example.name, example.text)),
            preview: example.text.into(),
        });
        let choices: Vec<_> = files.chain(bundled).collect();
        let list = List::new(choices.len());
        Self { choices, list, preview_top: 0, can_close, focus: Focus::default() }
    }

    pub fn can_close(&self) -> bool {
        self.can_close
    }

    fn selected(&self) -> Option<&Choice> {
        self.list.selected().map(|item| &self.choices[item])
    }

    fn draw_list(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let theme = canvas.theme;
        let files = self.choices.iter().filter(|choice| choice.location.path().is_some()).count();
        let subtitle = if files > 0 { "the files here, then the examples" } else { "the examples" };
        let framed = canvas.frame(PickerPane::Files, area, "Protocols", subtitle);
        let names = self.choices.iter().map(|choice| theme.width(&choice.location.name()));
        let name = names.max().unwrap_or(0).min(LONGEST_NAME);
        canvas.list(&framed, framed.inner, &self.list, |item| {
            let choice = &self.choices[item];
            let tone = if item < files { Tone::Strong } else { Tone::Plain };
            let summary = vec![gap(2), theme.span(Tone::Faint, choice.summary())];
            [theme.left(tone, choice.location.name(), name), summary].concat()
        });
    }

    fn draw_preview(&self, canvas: &mut Canvas<'_>, area: Rect, choice: &Choice) {
        let theme = canvas.theme;
        let framed = canvas.frame(PickerPane::Preview, area, &choice.location.name(), "");
        let lines: Vec<&str> = choice.preview.lines().collect();
        canvas.page(&framed, framed.inner, (self.preview_top, lines.len()), |at| {
            let line = lines[at].replace('\t', "    ");
            let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
            vec![theme.span(Tone::Plain, code), theme.span(Tone::Faint, comment)]
        });
    }
}

impl Screen for PickerScreen {
    type Pane = PickerPane;

    const GUIDE: Guide = Guide {
        name: "the list",
        how_to_read: "The .pp files in this folder come first, then the examples.",
    };

    fn keys(&self, _: &VerdictState) -> Vec<KeyBinding<Self>> {
        let mut table = vec![
            on(Action::Enter, "open", "open this protocol", |picker: &mut Self, context| {
                if let Some(choice) = picker.selected() {
                    context.send(Intent::Open(choice.location.clone()));
                }
            }),
            keys::filter().called("filter", "filter the list"),
            keys::close().hinted_if(self.can_close),
        ];
        table.extend(keys::for_all([]));
        table
    }

    fn focus(&self) -> Focus<PickerPane> {
        self.focus
    }

    fn focus_mut(&mut self) -> &mut Focus<PickerPane> {
        &mut self.focus
    }

    fn list(&self, pane: PickerPane) -> Option<&List> {
        (pane == PickerPane::Files).then_some(&self.list)
    }

    fn filter(&mut self, _: PickerPane, words: &str) {
        self.list.filter = words.into();
        self.list.refresh(self.choices.len(), |item, filter| {
            let choice = &self.choices[item];
            filter.matches_in_any_case(&format!("{} {}", choice.location.name(), choice.summary()))
        });
    }

    fn go(&mut self, pane: PickerPane, motion: Motion, context: &Context<'_>) {
        match pane {
            PickerPane::Files => {
                self.list.go(motion);
                self.preview_top = 0;
            }
            PickerPane::Preview => {
                self.preview_top = motion.apply(self.preview_top, context.regions.len(pane.id()));
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, mut area: Rect, _: &VerdictState) {
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let (list, preview) = if area.width >= WIDE {
            (take_left(&mut area, width / 2), area)
        } else {
            let rows = if height >= ROWS_FOR_PREVIEW { height / 2 } else { 0 };
            let preview = take_bottom(&mut area, rows);
            (area, preview)
        };
        self.draw_list(canvas, list);
        if let Some(choice) = self.selected().filter(|_| !preview.is_empty()) {
            self.draw_preview(canvas, preview, choice);
        }
    }
}
