//! Colours and glyphs. All text passes through here on its way to the screen.

use std::borrow::Cow;

use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::text::Span;

use crate::diagnostic::printable;
use crate::protocol::Output;

/// Every glyph beyond ASCII that the explorer draws, and what `--ascii` puts in its place.
pub const GLYPHS: &[(char, &str)] = &[
    ('▸', ">"),
    ('●', "*"),
    ('○', "o"),
    ('◆', "!"),
    ('✓', "+"),
    ('✗', "x"),
    ('·', "."),
    ('…', "~"),
    ('×', "x"),
    ('≥', ">="),
    ('≤', "<="),
    ('¬', "not "),
    ('→', "->"),
    ('←', "<-"),
    ('↑', "^"),
    ('↓', "v"),
    ('↺', "@"),
    ('─', "-"),
    ('│', "|"),
    ('┃', "#"),
    ('░', ":"),
    ('▁', "_"),
    ('▂', "_"),
    ('▃', "."),
    ('▄', "-"),
    ('▅', "="),
    ('▆', "+"),
    ('▇', "#"),
    ('█', "#"),
];

const ASCII_BORDER: border::Set<'static> = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Palette {
    /// The terminal's own background, with colours that suit a light or a dark one
    #[default]
    Auto,
    /// Light text on a dark background
    Dark,
    /// Dark text on a white background, as for a projector
    Light,
    /// No colours
    Mono,
}

/// What a piece of text is, and so how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    /// The border of a pane without the focus.
    Border,
    /// Keys, and the pane that has the focus.
    Accent,
    /// What the last step brought, and the rule behind it.
    New,
    Good,
    Bad,
    Warning,
    Opinion(Output),
}

impl Tone {
    pub fn of_output(output: Option<Output>) -> Self {
        output.map_or(Self::Plain, Self::Opinion)
    }

    /// For something that holds, fails or is not known.
    pub fn of_truth(holds: Option<bool>) -> Self {
        holds.map_or(Self::Warning, |holds| if holds { Self::Good } else { Self::Bad })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Theme {
    pub palette: Palette,
    pub ascii: bool,
}

impl Theme {
    /// Text that is safe for the terminal, in the glyphs that it can show.
    pub fn spell(self, text: &str) -> Cow<'_, str> {
        let text = printable(text);
        if !self.ascii || text.is_ascii() {
            return text;
        }
        let mut plain = String::with_capacity(text.len());
        for character in text.chars() {
            match GLYPHS.iter().find(|(glyph, _)| *glyph == character) {
                Some((_, substitute)) => plain.push_str(substitute),
                None => plain.push(character),
            }
        }
        plain.into()
    }

    pub fn span(self, tone: Tone, text: impl AsRef<str>) -> Span<'static> {
        Span::styled(self.spell(text.as_ref()).into_owned(), self.style(tone))
    }

    pub fn style(self, tone: Tone) -> Style {
        // Indices into the 256 colours, for any background, a dark one and a light one.
        let (colours, is_bold) = match tone {
            Tone::Plain => (None, false),
            Tone::Strong => (None, true),
            Tone::Faint => (Some([244, 246, 242]), false),
            Tone::Border => (Some([244, 240, 248]), false),
            Tone::Accent => (Some([31, 80, 24]), true),
            Tone::New => (Some([134, 183, 91]), true),
            Tone::Good => (Some([28, 114, 28]), true),
            Tone::Bad => (Some([196, 203, 160]), true),
            Tone::Warning => (Some([136, 221, 94]), true),
            Tone::Opinion(Output::Zero) => (Some([33, 75, 26]), false),
            Tone::Opinion(Output::One) => (Some([166, 215, 130]), false),
        };
        let colour = colours.and_then(|[auto, dark, light]| match self.palette {
            Palette::Auto => Some(auto),
            Palette::Dark => Some(dark),
            Palette::Light => Some(light),
            Palette::Mono => None,
        });
        let style = if is_bold { Style::new().add_modifier(Modifier::BOLD) } else { Style::new() };
        colour.map_or(style, |colour| style.fg(Color::Indexed(colour)))
    }

    pub fn has_colours(self) -> bool {
        self.palette != Palette::Mono
    }

    pub fn background(self) -> Style {
        match self.palette {
            Palette::Auto | Palette::Mono => Style::new(),
            Palette::Dark => Style::new().fg(Color::Indexed(253)).bg(Color::Indexed(234)),
            Palette::Light => Style::new().fg(Color::Indexed(234)).bg(Color::Indexed(231)),
        }
    }

    /// Laid over the selected row of the pane that has the focus.
    pub fn selection(self) -> Style {
        match self.palette {
            Palette::Auto => Style::new().fg(Color::Reset).add_modifier(Modifier::REVERSED),
            Palette::Mono => Style::new().add_modifier(Modifier::REVERSED),
            Palette::Dark => Style::new().bg(Color::Indexed(237)),
            Palette::Light => Style::new().bg(Color::Indexed(254)),
        }
    }

    /// A cell of the map. Where the background is known, it is tinted.
    pub fn tile(self, tone: Tone) -> Style {
        let [dark, light] = match tone {
            Tone::Opinion(Output::Zero) => [236, 195],
            Tone::Opinion(Output::One) => [238, 230],
            Tone::Bad => [52, 224],
            Tone::Good => [22, 194],
            _ => return self.style(tone),
        };
        match self.palette {
            Palette::Dark => self.style(tone).bg(Color::Indexed(dark)),
            Palette::Light => self.style(tone).bg(Color::Indexed(light)),
            Palette::Auto | Palette::Mono => self.style(tone),
        }
    }

    pub fn border(self) -> border::Set<'static> {
        if self.ascii { ASCII_BORDER } else { border::ROUNDED }
    }
}
