//! One change to the text of a file, as its author might make it.

use std::ops::Range;

/// Some pieces of a text replaced, and what that does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub kind: Kind,
    pub place: Place,
    pub action: Action,
    /// They do not overlap.
    pub splices: Vec<Splice>,
}

/// A range of bytes, and what stands there instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

/// The slip that an edit takes back, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A bound, an index or another number is off by one.
    OffByOne,
    /// A comparison or another operator is wrong.
    Operator,
    /// A state, a variable or a field is the wrong one.
    Name,
    /// A line, or a part of one, is too many.
    Surplus,
    /// A part of a line is missing.
    MissingPart,
    MissingRule,
}

/// The statement that an edit is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// A rule or a definition with this name.
    Named(String),
    /// A rule without a name, on this line.
    Rule(usize),
    /// The `output` statement on this line.
    Output(usize),
    /// A line of its own, after the last rule.
    NewLine,
}

/// What an edit does, in the file's own words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// The only loop of a rule gets another first value.
    StartAt(String),
    /// The only loop of a rule gets another last value.
    EndAt(String),
    Replace {
        old: String,
        new: String,
    },
    /// Two states change places.
    Exchange(String, String),
    Remove(String),
    Add(String),
    /// A state comes here from another `output` statement.
    Move(String),
    RemoveStatement,
}

impl Edit {
    /// The text with the edit made.
    pub fn applied_to(&self, text: &str) -> String {
        let mut splices: Vec<&Splice> = self.splices.iter().collect();
        splices.sort_by_key(|splice| std::cmp::Reverse(splice.range.start));
        let mut edited = text.to_owned();
        for splice in splices {
            edited.replace_range(splice.range.clone(), &splice.text);
        }
        edited
    }

    pub fn adds_a_loop(&self) -> bool {
        self.kind == Kind::MissingRule && self.splices.iter().any(|it| it.text.contains(" for "))
    }

    /// How many bytes it removes and adds.
    pub fn length(&self) -> usize {
        self.splices.iter().map(|splice| splice.range.len() + splice.text.len()).sum()
    }
}
