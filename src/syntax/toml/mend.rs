//! Rewrites what people type for TOML into TOML: pasted typography, and values without quotes.

use crate::syntax::typography::{is_blank, is_double_quote, is_single_quote, plain};

/// A rewritten text, which knows where each of its parts came from.
#[derive(Default)]
pub struct Mended {
    pub text: String,
    /// Pairs of offsets in `text` and in the original, from which on the two run alike.
    anchors: Vec<(usize, usize)>,
}

impl Mended {
    /// Returns the offset in the original that corresponds to one in the rewritten text.
    pub fn origin(&self, offset: usize) -> usize {
        let passed = self.anchors.partition_point(|&(own, _)| own <= offset);
        let (own, original) = self.anchors[..passed].last().copied().unwrap_or_default();
        original + (offset - own)
    }
}

/// Where in a statement the rewriting stands.
#[derive(Default)]
struct Position {
    is_in_value: bool,
    /// How many lists and inline tables are open.
    depth: usize,
}

pub fn mend(original: &str) -> Mended {
    let mut mended = Mended::default();
    let mut position = Position::default();
    let mut rest = original;
    while let Some(next) = rest.chars().next() {
        let (length, replacement) = position.token(next, rest);
        let (token, after) = rest.split_at(length);
        mended.text.push_str(replacement.as_deref().unwrap_or(token));
        if replacement.is_some() {
            mended.anchors.push((mended.text.len(), original.len() - after.len()));
        }
        rest = after;
    }
    mended
}

impl Position {
    /// Returns the length of the token that starts with `first`, and what replaces it if anything
    /// does.
    fn token(&mut self, first: char, text: &str) -> (usize, Option<String>) {
        match first {
            '#' => return (text.find('\n').unwrap_or(text.len()), None),
            '\n' => self.is_in_value = self.depth > 0,
            '=' => self.is_in_value = true,
            '[' | '{' => self.depth += usize::from(self.is_in_value),
            ']' | '}' => self.depth = self.depth.saturating_sub(1),
            ' ' | '\t' | ',' => {}
            _ if is_double_quote(first) || is_single_quote(first) => return string(first, text),
            _ if self.is_in_value && !is_blank(first) => return self.bare_value(text),
            _ if !first.is_ascii() => {
                return (first.len_utf8(), Some(plain(&text[..first.len_utf8()]).into()));
            }
            _ => {}
        }
        (first.len_utf8(), None)
    }

    /// Puts a value in quotes. Outside a list it runs to the end of the line, so that an error can
    /// show all of `60 seconds`.
    fn bare_value(&self, text: &str) -> (usize, Option<String>) {
        let ends = if self.depth == 0 { "#\n" } else { "#\n,[]{}=\"" };
        let (value, after) =
            text.split_at(text.find(|next| ends.contains(next)).unwrap_or(text.len()));
        let value = value.trim_end_matches(is_blank);
        let is_key = after.starts_with('=');
        let escaped = plain(value).replace('\\', "\\\\").replace('"', "\\\"");
        (value.len(), (!is_key).then(|| format!("\"{escaped}\"")))
    }
}

/// Returns the length of a string, and the string in straight quotes if it has others. One that
/// never ends is left for the parser to refuse.
fn string(opening: char, text: &str) -> (usize, Option<String>) {
    if let Some(fence) = ["\"\"\"", "'''"].into_iter().find(|fence| text.starts_with(fence)) {
        let end = text[fence.len()..].find(fence);
        return (end.map_or(text.len(), |inside| inside + 2 * fence.len()), None);
    }
    let is_double = is_double_quote(opening);
    let (straight, is_quote): (_, fn(char) -> bool) =
        if is_double { ('"', is_double_quote) } else { ('\'', is_single_quote) };
    let inside = &text[opening.len_utf8()..];
    let find = |closes: &dyn Fn(char) -> bool| {
        let mut is_escaped = false;
        inside.char_indices().take_while(|&(_, next)| next != '\n').find(|&(_, next)| {
            let is_end = !is_escaped && closes(next);
            is_escaped = is_double && !is_escaped && next == '\\';
            is_end
        })
    };
    // Within straight quotes, a curly one is text.
    let exact = if opening == straight { find(&|next| next == straight) } else { None };
    match exact.or_else(|| find(&is_quote)) {
        Some((end, closing)) => {
            let length = opening.len_utf8() + end + closing.len_utf8();
            (length, exact.is_none().then(|| format!("{straight}{}{straight}", &inside[..end])))
        }
        None => (text.find('\n').unwrap_or(text.len()), None),
    }
}
