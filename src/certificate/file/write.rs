//! Writes a certificate, in lines that a person can follow.

use std::io;

use super::punctuation::{brackets, is_opening, punctuation};
use crate::budget::{Budget, Stop};
use crate::checker::certificate::Certificate;
use crate::diagnostic::printable_json;

/// An object, or a list of objects, that is longer than this gets a line for each part.
const LINE: usize = 72;
/// Deeper ones stay on one line, so that indenting cannot multiply the size.
const DEEPEST_BREAK: usize = 12;

/// The text of a certificate, unless it has more than `most` bytes.
pub fn text(
    certificate: &Certificate,
    most: usize,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let mut size = Size(0);
    serde_json::to_writer(&mut size, certificate).expect("counting bytes cannot fail");
    if size.0 > most {
        return Ok(None);
    }
    let mut memory = budget.reservation();
    memory.resize(5 * size.0)?;
    let compact = serde_json::to_string(certificate).expect("all keys are strings");
    Ok(Some(printable_json(&in_lines(&compact))).filter(|text| text.len() <= most))
}

/// Counts the bytes that are written to it.
struct Size(usize);

impl io::Write for Size {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Compact JSON with a line for each rule, node and the like. A line for each number, which is
/// what `serde_json` offers, would be ten times as long and no easier to read.
fn in_lines(compact: &str) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    // For each bracket that is open, whether its parts have lines of their own.
    let mut open: Vec<bool> = Vec::new();
    for (at, mark) in punctuation(compact) {
        let line_break_at = if is_opening(mark) {
            let rest = &compact[at..];
            let has_objects = mark == b'{' || rest.starts_with("[{");
            let may_break = open.len() < DEEPEST_BREAK && open.last().is_none_or(|&outer| outer);
            open.push(may_break && has_objects && is_long(rest));
            open.last().filter(|&&is_broken| is_broken).map(|_| at + 1)
        } else if mark == b',' {
            open.last().filter(|&&is_broken| is_broken).map(|_| at + 1)
        } else {
            open.pop().filter(|&is_broken| is_broken).map(|_| at)
        };
        if let Some(end) = line_break_at {
            text.extend([&compact[copied..end], "\n", &" ".repeat(open.len())]);
            copied = end;
        }
    }
    text + &compact[copied..] + "\n"
}

/// Whether the bracket at the beginning of a text stays open for more than a line.
fn is_long(text: &str) -> bool {
    let mut depth = 0;
    brackets(&text[..text.floor_char_boundary(LINE)]).all(|(_, bracket)| {
        depth += if is_opening(bracket) { 1 } else { -1 };
        depth > 0
    })
}
