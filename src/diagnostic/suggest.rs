//! Help for a name that is not known.

use super::quote;

/// Longer names get no suggestion, because comparing takes quadratic time.
const LONGEST_TYPED: usize = 64;
/// A name is suggested if it is within about one edit for this many typed characters.
const CHARACTERS_PER_TYPO: usize = 3;
const MOST_LISTED: usize = 8;
/// Prefixes that turn a word into its opposite.
const NEGATIONS: [&str; 5] = ["un", "non", "not", "no", "in"];

/// Returns the known name of which `typed` is most likely a misspelling.
pub fn closest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if typed.len() > LONGEST_TYPED {
        return None;
    }
    let lowered = typed.to_lowercase();
    let most_edits = (typed.chars().count() + 1) / CHARACTERS_PER_TYPO;
    let plausible = known.into_iter().filter(|name| name.len() <= LONGEST_TYPED);
    let plausible = plausible.filter(|name| !is_opposite(&lowered, &name.to_lowercase()));
    let ranked = plausible.map(|name| (strsim::osa_distance(&lowered, &name.to_lowercase()), name));
    let near = ranked.filter(|&(edits, _)| edits <= most_edits);
    near.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

/// Whether one word negates the other, as `unstable` does `stable`. That is no misspelling.
fn is_opposite(one: &str, other: &str) -> bool {
    let prefix = one.strip_suffix(other).or_else(|| other.strip_suffix(one));
    prefix.is_some_and(|prefix| NEGATIONS.contains(&prefix.trim_end_matches('_')))
}

pub fn did_you_mean<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(typed, known).map(|name| format!("did you mean {}?", quote(name)))
}

/// The first few names, and how many more there are.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(MOST_LISTED).map(quote).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
