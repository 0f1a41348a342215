//! Colours and glyphs. All text passes through here on its way to the screen.

use std::borrow::Cow;

use ratatui::style::{Color, Modifier, Style};
use ratatui::symbols::border;
use ratatui::text::Span;

use crate::diagnostic::printable;
use crate::report::page::{Tone, Toned};

/// The colours that the outputs take in turn: those of their text, and the tints of their cells in
/// the map. None is near the red and green of bad and good news.
const OUTPUT_COLOURS: [([u8; 3], [u8; 2]); 6] = [
    ([33, 75, 26], [236, 195]),
    ([166, 215, 130], [238, 230]),
    ([37, 87, 30], [235, 159]),
    ([170, 213, 127], [237, 225]),
    ([100, 186, 58], [239, 229]),
    ([99, 147, 56], [233, 189]),
];

/// Every glyph beyond ASCII that the explorer draws, and what `--ascii` puts in its place.
pub const GLYPHS: &[(char, &str)] = &[
    ('▸', ">"),
    ('●', "*"),
    ('○', "o"),
    ('△', "^"),
    ('□', "="),
    ('◇', "+"),
    ('▽', "%"),
    ('◆', "!"),
    ('✓', "v"),
    ('✗', "x"),
    ('·', "."),
    ('…', "~"),
    ('×', "x"),
    ('∞', "oo"),
    ('≥', ">="),
    ('≤', "<="),
    ('¬', "not "),
    ('→', "->"),
    ('←', "<-"),
    ('↑', "^"),
    ('↓', "v"),
    ('↔', "w"),
    ('↺', "@"),
    ('«', "<"),
    ('»', ">"),
    ('▹', ">"),
    ('∈', "in"),
    ('∉', "not in"),
    ('⊆', "subset"),
    ('∪', "or"),
    ('∩', "and"),
    ('∅', "{}"),
    ('≠', "!="),
    ('╭', "."),
    ('╮', "."),
    ('╰', "'"),
    ('╯', "'"),
    ('└', "'"),
    ('├', "|"),
    ('┤', "|"),
    ('┼', "|"),
    ('─', "-"),
    ('│', "|"),
    ('┃', "#"),
    ('░', ":"),
    ('▁', "_"),
    ('▂', "_"),
    ('▃', "."),
    ('▄', "-"),
    ('▅', "="),
    ('▆', "="),
    ('▇', "#"),
    ('█', "#"),
];

const ASCII_BORDER: border::Set<'static> = border::Set {
    top_left: ".",
    top_right: ".",
    bottom_left: "'",
    bottom_right: "'",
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

/// How tones and glyphs look on this terminal.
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

    /// A phrase of `report`, ready to be drawn.
    pub fn spans(self, phrase: &[Toned]) -> Vec<Span<'static>> {
        phrase.iter().map(|piece| self.span(piece.tone, &piece.text)).collect()
    }

    pub fn style(self, tone: Tone) -> Style {
        let (colours, is_bold) = match tone {
            Tone::Plain => (None, false),
            Tone::Strong => (None, true),
            Tone::Faint => (Some([244, 246, 242]), false),
            Tone::Accent => (Some([31, 80, 24]), true),
            Tone::New => (Some([134, 183, 91]), true),
            Tone::Good => (Some([28, 114, 28]), true),
            Tone::Bad => (Some([196, 203, 160]), true),
            Tone::Warning => (Some([136, 221, 94]), true),
            Tone::Opinion(output) => {
                (Some(OUTPUT_COLOURS[output.index() % OUTPUT_COLOURS.len()].0), false)
            }
        };
        let style = if is_bold { Style::new().add_modifier(Modifier::BOLD) } else { Style::new() };
        colours.map_or(style, |colours| self.coloured(style, colours))
    }

    /// The border of a pane.
    pub fn border_style(self, has_focus: bool) -> Style {
        if has_focus {
            self.style(Tone::Accent).remove_modifier(Modifier::BOLD)
        } else {
            self.coloured(Style::new(), [244, 240, 248]).remove_modifier(Modifier::BOLD)
        }
    }

    /// A style with one of three colours: for any background, a dark one and a light one. Each is
    /// an index into the terminal's 256.
    fn coloured(self, style: Style, [auto, dark, light]: [u8; 3]) -> Style {
        match self.palette {
            Palette::Auto => style.fg(Color::Indexed(auto)),
            Palette::Dark => style.fg(Color::Indexed(dark)),
            Palette::Light => style.fg(Color::Indexed(light)),
            Palette::Mono => style,
        }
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
            Tone::Opinion(output) => OUTPUT_COLOURS[output.index() % OUTPUT_COLOURS.len()].1,
            Tone::Bad => [52, 224],
            Tone::Good => [22, 194],
            Tone::Plain | Tone::Strong | Tone::Faint | Tone::Accent | Tone::New | Tone::Warning => {
                return self.style(tone);
            }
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
