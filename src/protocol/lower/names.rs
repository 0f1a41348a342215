//! The symbol tables for states, input variables and the values of fields.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, did_you_mean, listed, quote};
use crate::syntax::limits::{self, Limit};

/// A list of distinct names, in which a name's position is its id.
#[derive(Debug)]
pub struct Names {
    /// What a message calls an entry, such as "state".
    noun: &'static str,
    limit: Limit,
    list: Vec<String>,
    positions: FxHashMap<String, usize>,
}

impl Names {
    pub fn states(known: impl IntoIterator<Item = String>) -> Self {
        Self::new("state", limits::STATES, known.into_iter().collect())
    }

    pub fn variables(known: impl IntoIterator<Item = String>) -> Self {
        Self::new("input variable", limits::VARIABLES, known.into_iter().collect())
    }

    /// The table of the names that fields can hold.
    pub fn symbols(known: impl IntoIterator<Item = String>) -> Self {
        Self::new("value", limits::LISTED_VALUES, known.into_iter().collect())
    }

    fn new(noun: &'static str, limit: Limit, list: Vec<String>) -> Self {
        Self { noun, limit, positions: list.iter().cloned().zip(0..).collect(), list }
    }

    pub fn all(&self) -> &[String] {
        &self.list
    }

    pub fn into_list(self) -> Vec<String> {
        self.list
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn find_or_add<'a>(&mut self, name: &str, at: &'a str) -> Result<usize, Problem<'a>> {
        if let Some(position) = self.find(name) {
            return Ok(position);
        }
        limits::NAME.check(name.len(), at)?;
        self.limit.check(self.list.len() + 1, at)?;
        self.positions.insert(name.into(), self.list.len());
        self.list.push(name.into());
        Ok(self.list.len() - 1)
    }

    pub fn is_full(&self) -> bool {
        self.list.len() as u64 >= self.limit.most
    }

    /// Returns the position of a name, or an error that suggests what was meant.
    pub fn require<'a>(&self, name: &str, at: &'a str) -> Result<usize, Problem<'a>> {
        self.find(name).ok_or_else(|| self.unknown(name, at).maybe_help(self.suggestion(name)))
    }

    pub fn unknown<'a>(&self, name: &str, at: &'a str) -> Problem<'a> {
        Problem::error(at, format!("there is no {} {}", self.noun, quote(name)))
    }

    /// Returns help for an unknown name: the range of its indices, a similar name, or a list of
    /// all.
    pub fn suggestion(&self, name: &str) -> Option<String> {
        let known = || self.list.iter().map(String::as_str);
        if let Some(twin) = known().find(|known| differ_in_accents(known, name)) {
            return Some(format!(
                "{} may look the same, but in one of the two an accent is a character of its own",
                quote(twin)
            ));
        }
        let stem = format!("{}[", name.split('[').next().unwrap_or(name));
        let mut family = known().filter(|known| known.starts_with(&stem));
        if let (Some(first), Some(last)) = (family.next(), family.next_back()) {
            return Some(format!("they run from {} to {}", quote(first), quote(last)));
        }
        let all = || format!("the {}s are {}", self.noun, listed(known()));
        did_you_mean(name, known()).or_else(|| (!self.list.is_empty()).then(all))
    }
}

/// Whether two names could be one, with `é` stored once as a letter and once as `e` and an accent.
fn differ_in_accents(one: &str, other: &str) -> bool {
    let is_accent = |character: char| matches!(character, '\u{300}'..='\u{36f}');
    // An accented letter becomes `None`, however it is stored.
    let outline = |name: &str| {
        let mut letters: Vec<Option<char>> = Vec::new();
        for character in name.chars() {
            match letters.last_mut() {
                Some(last) if is_accent(character) => *last = None,
                _ => letters.push(character.is_ascii().then_some(character)),
            }
        }
        letters
    };
    one.contains(is_accent) != other.contains(is_accent) && outline(one) == outline(other)
}
