//! Putting an edited text in the place of the file that it came from.

use std::io;
use std::path::Path;

use similar::{ChangeTag, TextDiff};

use super::decode::{self, WINDOWS_1252};
use super::{Source, read, write};
use crate::budget::Deadline;

/// Writes a text as bytes, unless it has a character that the encoding lacks.
type Encoding = fn(&str) -> Option<Vec<u8>>;

const ENCODINGS: [Encoding; 6] = [
    |text| Some(text.into()),
    |text| Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    |text| Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    |text| Some(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect()),
    |text| Some(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()),
    |text| text.chars().map(latin1).collect(),
];

/// Replaces a file whole with an edit of its text, unless the file no longer has that text.
///
/// It keeps its encoding, and the lines that stay keep their bytes.
pub fn rewrite(path: &Path, source: &Source, edited: &str) -> io::Result<()> {
    let changed = || io::Error::other("the file has changed since it was read");
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("the file is not a regular one"));
    }
    let current = || read::bytes(path, &Deadline::after(None)).map_err(io::Error::other);
    let bytes = current()?;
    let stored = decode::decode(bytes.clone()).map_err(|_| changed())?;
    if decode::tidy(stored.clone()) != source.text {
        return Err(changed());
    }
    let encode = ENCODINGS.iter().find(|encode| encode(&stored).as_ref() == Some(&bytes));
    let new = encode.and_then(|encode| encode(&in_place(&stored, &source.text, edited)));
    let new =
        new.ok_or_else(|| io::Error::other("the file's encoding cannot hold the new text"))?;
    // Writing takes a moment, so the file is looked at once more just before it is replaced.
    write::write_bytes(
        path,
        &new,
        true,
        || if current()? == bytes { Ok(()) } else { Err(changed()) },
    )
}

/// The stored text with the lines changed in which `old` and `new` differ. `old` is the stored text
/// tidied, which has the same lines, except that a code fence at the end is gone.
fn in_place(stored: &str, old: &str, new: &str) -> String {
    let body = stored.trim_start_matches('\u{feff}');
    let mut text = String::from(&stored[..stored.len() - body.len()]);
    let usual_break = ["\r\n", "\r"].into_iter().find(|it| body.contains(it)).unwrap_or("\n");
    let (mut rest, mut last_break) = (body, usual_break);
    for change in TextDiff::from_lines(old, new).iter_all_changes() {
        let line = change.value();
        if change.tag() == ChangeTag::Insert {
            text += &line.replace('\n', last_break);
            continue;
        }
        let content =
            rest.find(['\r', '\n']).filter(|_| line.ends_with('\n')).unwrap_or(line.len());
        let own_break = ["\r\n", "\r", "\n"]
            .into_iter()
            .find(|it| line.ends_with('\n') && rest[content..].starts_with(it));
        let (own, after) = rest.split_at(content + own_break.map_or(0, str::len));
        if change.tag() == ChangeTag::Equal {
            text += own;
        }
        (rest, last_break) = (after, own_break.unwrap_or(last_break));
    }
    text + rest
}

fn latin1(character: char) -> Option<u8> {
    match WINDOWS_1252.iter().position(|&own| own == character) {
        Some(position) => u8::try_from(0x80 + position).ok(),
        None => u8::try_from(character).ok(),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_keeps_its_encoding_its_line_breaks_and_what_surrounds_the_protocol() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.pp");
        for (old, new) in [
            ("# café €\na -> b\nb -> c\n", "# café €\na -> c\nc -> d\nb -> c\n"),
            ("\u{feff}a -> b\r\nb -> c\r\n\x1a", "\u{feff}a -> c\r\nc -> d\r\nb -> c\r\n\x1a"),
            ("x -> y\r\na -> b\nb -> c\r", "x -> y\r\na -> c\nc -> d\nb -> c\r"),
            ("x -> y\r\na -> b", "x -> y\r\na -> c\r\nc -> d"),
            ("\n```pp\na -> b\n```\n", "\n```pp\na -> c\nc -> d\n```\n"),
        ] {
            for (position, encode) in ENCODINGS.iter().enumerate() {
                // Only its byte order mark tells UTF-32 from UTF-16.
                let is_told = old.starts_with('\u{feff}') || !(3..5).contains(&position);
                let Some(bytes) = encode(old).filter(|_| is_told) else { continue };
                fs::write(&path, bytes).unwrap();
                let source = Source::read(&path).unwrap();
                rewrite(&path, &source, &source.text.replace("a -> b", "a -> c\nc -> d")).unwrap();
                assert_eq!(fs::read(&path).ok(), encode(new), "{old:?} in encoding {position}");
            }
        }
    }

    #[test]
    fn a_file_that_has_changed_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.pp");
        fs::write(&path, "a -> b\n").unwrap();
        let source = Source::read(&path).unwrap();
        fs::write(&path, "a -> b # mine\n").unwrap();
        let error = rewrite(&path, &source, "a -> c\n").unwrap_err();
        assert_eq!(error.to_string(), "the file has changed since it was read");
        assert_eq!(fs::read_to_string(&path).unwrap(), "a -> b # mine\n");
    }
}
