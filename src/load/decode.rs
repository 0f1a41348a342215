//! From bytes to text, however an editor saved them.

use crate::diagnostic::Diagnostic;

/// The first bytes of common files that are not plain text, and what to call each kind.
const SIGNATURES: [(&[u8], &str); 11] = [
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "a rich text document"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
];

/// The characters from 0x80 on, where Windows-1252 departs from Latin-1.
pub const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const SAVE_HELP: &str = "save it as plain text in UTF-8";

/// Reads UTF-8, UTF-16 and UTF-32, and anything else as Latin-1.
pub fn decode(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    let refusal = |message: &str| Diagnostic::error(message).help(SAVE_HELP);
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(refusal(&format!("this is {kind}, not a protocol")));
    }
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => Some(String::from_utf8(bytes).or_else(|error| {
            latin1(error.as_bytes()).map_err(|line| {
                refusal(&format!("line {line} is not in UTF-8, though other text in the file is"))
            })
        })?),
    };
    text.filter(|text| !text.contains('\0'))
        .ok_or_else(|| refusal("this is binary data, or text in a damaged encoding"))
}

/// Drops a byte order mark, an end-of-file mark and a code fence, and makes every break `\n`.
pub fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    unfenced(&text).unwrap_or(text)
}

/// What stands inside a Markdown code block, on the same lines as before.
fn unfenced(text: &str) -> Option<String> {
    let (before, rest) = text.split_at(text.len() - text.trim_start().len());
    let (_language, inside) = rest.strip_prefix("```")?.split_once('\n')?;
    Some([before, "\n", inside.trim_end().strip_suffix("```")?].concat())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}

/// Decodes Latin-1. A file that also has UTF-8 in it is refused, since one name could be read as
/// two. The error is the first line that is not UTF-8.
fn latin1(bytes: &[u8]) -> Result<String, usize> {
    if !bytes.contains(&0) && bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        return Err(sound.matches('\n').count() + 1);
    }
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    Ok(bytes.iter().map(character).collect())
}
