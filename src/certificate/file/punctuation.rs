//! The brackets and commas of a JSON text, found without parsing it.

pub fn is_opening(mark: u8) -> bool {
    matches!(mark, b'[' | b'{')
}

pub fn brackets(json: &str) -> impl Iterator<Item = (usize, u8)> {
    punctuation(json).filter(|&(_, mark)| mark != b',')
}

/// The brackets and commas that are outside strings, with their positions.
pub fn punctuation(json: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut is_escaped) = (false, false);
    json.bytes().enumerate().filter(move |&(_, byte)| {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = in_string && byte == b'\\' && !is_escaped;
        !in_string && b"[]{},".contains(&byte)
    })
}
