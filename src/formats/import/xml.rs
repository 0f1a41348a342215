//! XML documents, within the limits and with errors that have a place.

use roxmltree::{Document, Error, ParsingOptions};

use super::common::character_at;
use crate::diagnostic::Problem;
use crate::syntax::limits;

pub fn parse(text: &str) -> Result<Document<'_>, Problem<'_>> {
    check_nesting(text)?;
    let options = ParsingOptions {
        nodes_limit: limits::XML_NODES.most as u32,
        // A DOCTYPE that only names a grammar changes nothing.
        allow_dtd: !["<!ENTITY", "<!ATTLIST"].iter().any(|definition| text.contains(definition)),
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text, options).map_err(|error| {
        let at = character_at(text, error.pos().row as usize, error.pos().col as usize, |_| 1);
        match error {
            Error::NodesLimitReached => limits::XML_NODES.exceeded(at),
            Error::DtdDetected => {
                Problem::error(at, "XML whose `<!DOCTYPE>` has definitions is not read")
                    .help("write out what they define, and then remove them")
            }
            Error::UnclosedRootNode | Error::UnexpectedEndOfStream => Problem::error(
                &text[text.len()..],
                "the XML ends before all its elements are closed",
            ),
            _ => {
                let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
                let cause: String = cause.chars().take(300).collect();
                Problem::error(at, format!("this is not valid XML: {cause}"))
            }
        }
    })
}

/// Returns the name of the first element, without its prefix, even if the rest is not sound XML.
pub fn root_name(mut text: &str) -> Option<&str> {
    loop {
        let tag = text.trim_start().strip_prefix('<')?;
        let close = if tag.starts_with("!--") { "-->" } else { ">" };
        if !tag.starts_with(['?', '!']) {
            let mut words =
                tag.split(|next: char| next.is_whitespace() || matches!(next, '>' | '/'));
            return words.next()?.rsplit(':').next().filter(|_| tag.contains('>'));
        }
        text = tag.split_once(close)?.1;
    }
}

/// The XML parser recurses into elements, so their depth is checked before it runs.
fn check_nesting(mut text: &str) -> Result<(), Problem<'_>> {
    let mut depth = 0_u64;
    while let Some(start) = text.find('<') {
        let tag = &text[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        let length = match skipped.iter().find(|(open, _)| tag.starts_with(open)) {
            Some((open, close)) => {
                tag[open.len()..].find(close).map(|inside| open.len() + inside + close.len())
            }
            None => tag_length(tag).inspect(|&length| {
                let (closes, is_empty) = (tag.starts_with("</"), tag[..length].ends_with("/>"));
                depth = if closes { depth.saturating_sub(1) } else { depth + u64::from(!is_empty) };
            }),
        };
        let Some(length) = length else { break };
        limits::NESTING.check(depth, &tag[..length])?;
        text = &tag[length..];
    }
    Ok(())
}

fn tag_length(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    let end = tag.bytes().position(|byte| {
        match (open_quote, byte) {
            (None, b'"' | b'\'') => open_quote = Some(byte),
            (Some(quote), _) if quote == byte => open_quote = None,
            _ => {}
        }
        open_quote.is_none() && byte == b'>'
    });
    end.map(|end| end + 1)
}
