//! Finding the line, the column and the excerpt for a slice of a text.

use super::{Place, printable};

/// How many characters of a long line are shown before, under and after the underline.
const EXCERPT_REACH: usize = 60;

/// Finds the lines of slices of a text, in time linear in the distance from the last one.
#[derive(Debug)]
pub struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// Returns the line on which `part` starts, or `None` if it is no slice of the text.
    pub fn line_of(&mut self, part: &str) -> Option<usize> {
        let start = offset(self.text, part)?;
        let between = &self.text[start.min(self.offset)..start.max(self.offset)];
        let breaks = between.bytes().filter(|&byte| byte == b'\n').count();
        self.line = if start < self.offset { self.line - breaks } else { self.line + breaks };
        self.offset = start;
        Some(self.line)
    }

    pub(super) fn place_of(&mut self, part: &str) -> Option<Place> {
        let line = self.line_of(part)?;
        let (before, rest) = self.text.split_at(self.offset);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default();
        let (marked, after) = rest.split_at(head(part).len().min(rest.len()));
        let shown = |text: &str| printable(&text.replace('\t', " ")).into_owned();
        let ellipsis = |shown: &str, all: &str| if shown.len() < all.len() { "..." } else { "" };
        let mut excerpt = ellipsis(tail(before), before).to_owned() + &shown(tail(before));
        let start = excerpt.len();
        excerpt += &shown(marked);
        let underline = start..excerpt.len();
        excerpt.extend([&shown(head(after)), ellipsis(head(after), after)]);
        Some(Place { line, column: before.chars().count() + 1, excerpt, underline })
    }
}

/// Returns where `part` starts in `text`, going by their addresses and not by their contents.
pub fn offset(text: &str, part: &str) -> Option<usize> {
    let start = part.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
    text.get(start..start.checked_add(part.len())?).map(|_| start)
}

fn head(text: &str) -> &str {
    text.char_indices().nth(EXCERPT_REACH).map_or(text, |(end, _)| &text[..end])
}

fn tail(text: &str) -> &str {
    text.char_indices().nth_back(EXCERPT_REACH).map_or(text, |(start, _)| &text[start..])
}
