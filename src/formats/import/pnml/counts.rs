//! Numbers of tokens, as the editors write them.

use rustc_hash::FxHashMap;

use super::element::{Element, ONLY_PLAIN_NETS, Read, children, kind, tag, value};
use crate::diagnostic::{Problem, quote};
use crate::formats::import::scanner::whole_number;
use crate::protocol::Count;

/// What PIPE calls the colour of a number that names none.
const DEFAULT_COLOUR: &str = "Default";

/// Reads the numbers of one net.
pub struct Counts<'d> {
    /// TAPAAL's named constants.
    constants: FxHashMap<&'d str, &'d str>,
    /// The colour of the tokens so far. PIPE names one even in a plain net.
    colour: Option<String>,
}

impl<'d> Counts<'d> {
    pub fn new(root: Element<'d, '_>) -> Self {
        let constants = children(root, "constant")
            .filter_map(|constant| constant.attribute("name").zip(constant.attribute("value")));
        Self { constants: constants.collect(), colour: None }
    }

    /// Reads the number that a node gives in an attribute or a label of these names. It is `None`
    /// if there is none, or if the label is blank.
    pub fn given<'a>(&mut self, node: Element<'_, 'a>, keys: &[&str]) -> Read<'a, Option<Count>> {
        let mut found = None;
        for &key in keys {
            let in_attribute = node.attribute(key).map(|text| Ok((text.trim().into(), tag(node))));
            for written in in_attribute.into_iter().chain(children(node, key).map(label_text)) {
                let (text, at) = written?;
                if text.is_empty() {
                    continue;
                }
                let count = self.read(&text, at)?;
                if found.replace(count).is_some_and(|earlier| earlier != count) {
                    return Err(Problem::error(at, "this gives two different numbers of tokens"));
                }
            }
        }
        Ok(found)
    }

    /// Reads `2`, a constant's name, or PIPE's `Default,2,Red,0`.
    fn read<'a>(&mut self, text: &str, at: &'a str) -> Read<'a, Count> {
        let text = self.constants.get(text).copied().unwrap_or(text);
        let malformed =
            || Problem::error(at, format!("expected a number of tokens, found {}", quote(text)));
        let mut parts: Vec<&str> = text.split(',').map(str::trim).collect();
        if parts.len() == 1 {
            parts.insert(0, DEFAULT_COLOUR);
        }
        let (pairs, []) = parts.as_chunks() else { return Err(malformed()) };
        let mut total = 0;
        for &[colour, digits] in pairs {
            // This leaves out `1,000`, whose `1` is no colour.
            let is_colour = colour.starts_with(char::is_alphabetic);
            let count = whole_number(digits, at).filter(|_| is_colour).ok_or_else(malformed)??;
            if count > 0 {
                self.use_colour(colour, at)?;
            }
            total += count;
        }
        Ok(total)
    }

    fn use_colour<'a>(&mut self, colour: &str, at: &'a str) -> Read<'a> {
        let first = self.colour.get_or_insert_with(|| colour.into());
        if first == colour {
            return Ok(());
        }
        let message = format!("tokens have two colours, {} and {}", quote(first), quote(colour));
        Err(Problem::error(at, message).help(ONLY_PLAIN_NETS))
    }
}

/// Returns the text of a label, and its place. A label that keeps its number in an unknown element
/// is refused, since it would pass for blank.
fn label_text<'a>(label: Element<'_, 'a>) -> Read<'a, (String, &'a str)> {
    let text = value(label);
    let is_unknown = |part: &Element<'_, 'a>| match kind(*part) {
        "" | "graphics" | "toolspecific" => false,
        "text" | "value" => part.first_element_child().is_some(),
        _ => true,
    };
    match label.children().find(is_unknown).filter(|_| text.is_empty()) {
        Some(odd) => Err(Problem::error(tag(odd), "expected a number of tokens, found an element")),
        None => Ok((text, tag(label))),
    }
}
