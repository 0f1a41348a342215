//! Splits a file into statements, before any of them is parsed.

use super::arrow::{after_arrow, starts_arrow};
use super::token::{after, quoted, skip_blanks, starts_comment, with_probability};
use super::typography::{is_blank, is_double_quote};

/// A line that starts with one of these words and has no arrow continues the one before.
const CONTINUING_WORDS: &[&str] = &["for", "if", "where", "then", "else", "and", "or"];

/// The unparsed text of one statement, which may go on over several lines.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub text: &'a str,
    /// Whether an arrow stands outside quotes and comments, which makes the statement a rule.
    pub has_arrow: bool,
}

/// Returns the statements of a file in order, without the blanks and comments between them.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    split(text, false)
}

/// The same for a file with an `agent` line, in which a rule may break before its `if`, and on
/// either side of its arrow.
pub fn statements_over_fields(text: &str) -> impl Iterator<Item = Statement<'_>> {
    split(text, true)
}

fn split(mut text: &str, has_fields: bool) -> impl Iterator<Item = Statement<'_>> {
    std::iter::from_fn(move || {
        text = skip_blanks(text);
        while let Some(rest) = text.strip_prefix(';') {
            text = skip_blanks(rest);
        }
        let statement = first_statement(text, has_fields);
        text = &text[statement.text.len()..];
        (!statement.text.is_empty()).then_some(statement)
    })
}

/// Returns the statement at the start of `text`, with the lines that continue it.
fn first_statement(text: &str, has_fields: bool) -> Statement<'_> {
    let mut statement = first_lines(text, has_fields);
    loop {
        let rest = skip_blanks(&text[statement.text.len()..]);
        let after_word = CONTINUING_WORDS.iter().find_map(|word| after(rest, word));
        // `where @ initial 2` is an amount, and `where:` names a rule.
        let has_word = after_word.is_some_and(|after| !skip_blanks(after).starts_with(['@', ':']));
        let awaits_arrow = has_fields && !statement.has_arrow;
        let may_continue =
            has_word || with_probability(rest).is_ok() || awaits_arrow && starts_arrow(rest);
        match may_continue.then(|| first_lines(rest, has_fields)) {
            Some(next) if !next.has_arrow || awaits_arrow => {
                statement.text = &text[..text.len() - rest.len() + next.text.len()];
                statement.has_arrow |= next.has_arrow;
            }
            _ => return statement,
        }
    }
}

/// Returns the start of `text` up to `;`, or to the end of a line that does not end in a comma.
fn first_lines(text: &str, has_fields: bool) -> Statement<'_> {
    let mut statement = Statement { text: "", has_arrow: false };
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
        } else if let Some(after_arrow) = has_fields.then(|| after_arrow(rest)).flatten() {
            (rest, goes_on) = (after_arrow, true);
            statement = Statement { text: &text[..text.len() - rest.len()], has_arrow: true };
        } else {
            statement.has_arrow = statement.has_arrow || starts_arrow(rest);
            rest = match next {
                '\\' => after_next.strip_prefix(['\\', ',', ';']).unwrap_or(after_next),
                _ if is_double_quote(next) => quoted(rest).map_or_else(|_| line_end(), |(r, _)| r),
                _ => after_next,
            };
            goes_on = next == ',';
            statement.text = &text[..text.len() - rest.len()];
        }
    }
    statement
}
