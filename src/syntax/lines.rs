//! Cutting a file into statements.

use super::rule::starts_arrow;
use super::token::{quoted, skip_blanks, starts_comment};
use super::typography::{is_blank, is_double_quote};

/// One statement, which may go on over several lines.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub text: &'a str,
    /// Outside quotes and comments.
    pub has_arrow: bool,
}

pub fn lines(mut text: &str) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(move || {
        text = skip_blanks(text);
        while let Some(rest) = text.strip_prefix(';') {
            text = skip_blanks(rest);
        }
        let line = first_line(text);
        text = &text[line.text.len()..];
        (!line.text.is_empty()).then_some(line)
    })
}

/// A statement ends at `;`, or at the end of a line unless a comma stands last.
fn first_line(text: &str) -> Line<'_> {
    let mut line = Line { text: "", has_arrow: false };
    let mut rest = text;
    let mut goes_on = false;
    while let Some(next) = rest.chars().next() {
        let after_next = &rest[next.len_utf8()..];
        let line_end = || rest.trim_start_matches(|character| character != '\n');
        if next == ';' || next == '\n' && !goes_on {
            break;
        } else if is_blank(next) {
            rest = after_next;
        } else if starts_comment(rest) {
            rest = line_end();
        } else {
            line.has_arrow = line.has_arrow || starts_arrow(rest);
            rest = match next {
                '\\' => after_next.strip_prefix(['\\', ',', ';']).unwrap_or(after_next),
                _ if is_double_quote(next) => quoted(rest).map_or_else(|_| line_end(), |(r, _)| r),
                _ => after_next,
            };
            goes_on = next == ',';
            line.text = &text[..text.len() - rest.len()];
        }
    }
    line
}
