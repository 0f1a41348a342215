//! Fitting text into so many columns.

use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::report::page::Tone;
use crate::tui::theme::Theme;

/// A paragraph is wrapped into no more lines, since a formula can be megabytes long.
const MOST_LINES: usize = 200;

pub type Spans = Vec<Span<'static>>;
pub type Lines = Vec<Line<'static>>;

/// The longest start of `text` that fits, and the rest.
fn split_at_width(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let beyond = text.char_indices().find(|(_, character)| {
        used += character.width().unwrap_or(0);
        used > width
    });
    let mut end = beyond.map_or(text.len(), |(at, _)| at);
    // An emoji of several characters can be wider than they are one by one.
    while text[..end].width() > width {
        end = text[..end].char_indices().next_back().map_or(0, |(at, _)| at);
    }
    text.split_at(end)
}

pub fn width(spans: &[Span<'_>]) -> usize {
    spans.iter().map(Span::width).sum()
}

pub fn gap(width: usize) -> Span<'static> {
    Span::raw(" ".repeat(width))
}

impl Theme {
    pub fn width(self, text: &str) -> usize {
        self.spell(text).width()
    }

    /// Cuts what does not fit, and shows that it did.
    pub fn clip(self, spans: Spans, columns: usize) -> Spans {
        if width(&spans) <= columns {
            return spans;
        }
        let mut left = columns.saturating_sub(1);
        let mut clipped = Vec::new();
        for span in spans {
            let (start, rest) = split_at_width(&span.content, left);
            left -= start.width().min(left);
            clipped.push(Span::styled(start.to_owned(), span.style));
            if !rest.is_empty() {
                break;
            }
        }
        clipped.extend((columns > 0).then(|| self.span(Tone::Faint, "…")));
        clipped
    }

    /// Cuts the lines beyond so many rows, and shows on the last one that it did.
    pub fn clip_lines(self, mut lines: Lines, rows: usize, columns: u16) -> Lines {
        if lines.len() > rows {
            lines.truncate(rows);
            if let Some(last) = lines.last_mut() {
                let mut spans = std::mem::take(&mut last.spans);
                let ends_in_space = spans.last().is_none_or(|span| span.content.ends_with(' '));
                spans.push(self.span(Tone::Faint, if ends_in_space { "…" } else { " …" }));
                last.spans = self.clip(spans, columns.into());
            }
        }
        lines
    }

    /// Exactly so many columns, the text at the left.
    pub fn left(self, tone: Tone, text: impl AsRef<str>, columns: usize) -> Spans {
        let mut spans = self.clip(vec![self.span(tone, text)], columns);
        spans.push(gap(columns.saturating_sub(width(&spans))));
        spans
    }

    /// Exactly so many columns, the text at the right.
    pub fn right(self, tone: Tone, text: impl AsRef<str>, columns: usize) -> Spans {
        let mut spans = self.left(tone, text, columns);
        spans.rotate_right(1);
        spans
    }

    pub fn paragraph(self, tone: Tone, text: impl AsRef<str>, columns: u16) -> Lines {
        wrap(vec![self.span(tone, text)], columns)
    }
}

/// The words of a text, each with the space after it. `x >= 4` and `a -> b` count as one word.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    let is_infix =
        |word: &str| ["=", "==", "!=", ">=", "<=", ">", "<", "->", "→"].contains(&word.trim_end());
    std::iter::from_fn(move || {
        let mut pieces = text.split_inclusive(' ');
        let mut length = pieces.next()?.len();
        while let Some(infix) = pieces.next().filter(|piece| is_infix(piece)) {
            length += infix.len() + pieces.next().map_or(0, str::len);
        }
        let word;
        (word, text) = text.split_at(length);
        Some(word)
    })
}

/// A paragraph whose lines after the first are set in by two columns.
pub fn hanging(spans: Spans, columns: u16) -> Lines {
    if width(&spans) <= columns.into() {
        return vec![spans.into()];
    }
    let mut lines = wrap(spans, columns.saturating_sub(2));
    lines.iter_mut().skip(1).for_each(|line| line.spans.insert(0, gap(2)));
    lines
}

/// Breaks lines between words, and inside a word that is longer than a line. What is left after
/// [`MOST_LINES`] becomes one last line that is too long, and so is drawn with the mark of a cut.
pub fn wrap(spans: Spans, columns: u16) -> Lines {
    let columns = usize::from(columns).max(2);
    let (mut lines, mut line, mut used) = (Vec::new(), Line::default(), 0);
    let words = spans.iter().flat_map(|span| words(&span.content).map(|word| (word, span.style)));
    for (mut word, style) in words {
        while used + word.trim_end().width() > columns && lines.len() < MOST_LINES {
            if used == 0 {
                let (start, rest) = split_at_width(word, columns);
                line.push_span(Span::styled(start.to_owned(), style));
                word = rest;
            }
            lines.push(std::mem::take(&mut line));
            used = 0;
        }
        if lines.len() >= MOST_LINES {
            line.push_span(Span::styled(word.to_owned(), style));
            used += word.width();
            if used > 2 * columns {
                break;
            }
            continue;
        }
        let shown = split_at_width(word, columns - used.min(columns)).0;
        line.push_span(Span::styled(shown.to_owned(), style));
        used += word.width();
    }
    lines.extend((used > 0).then_some(line));
    lines
}

/// A bar of this height, in eighths of a cell.
pub fn block(eighths: u64) -> char {
    [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][eighths.min(8) as usize]
}

/// `value` on a scale where `most` is `steps`. Only zero becomes zero.
pub fn scaled(value: u64, most: u64, steps: usize) -> u64 {
    let scaled = (u128::from(value) * steps as u128).div_ceil(u128::from(most.max(1)));
    scaled.min(steps as u128) as u64
}
