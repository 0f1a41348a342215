//! The single edits of a file. They are made from its text alone, and many will not even load.

mod expressions;
mod fields;
mod loops;
mod missing;
mod statements;
mod survey;

use std::collections::BTreeSet;

pub use missing::{Meeting, Missing};
pub use survey::Survey;

use super::edit::{Action, Edit, Kind, Place, Splice};
use crate::syntax;
use survey::Body;

/// Some edits, and whether there would have been more.
pub struct Edits {
    pub all: Vec<Edit>,
    pub is_cut: bool,
}

/// Up to about `most` edits of the statements that are there. Those of the `suspects`, which are
/// lines, come first.
pub fn of_statements(survey: &Survey, suspects: &BTreeSet<usize>, most: usize) -> Edits {
    let mut statements: Vec<_> = survey.statements.iter().collect();
    statements.sort_by_key(|it| !suspects.contains(&it.line) && matches!(it.body, Body::Rule(_)));
    let mut editor = Editor {
        survey,
        spellings: survey.spellings(),
        place: Place::NewLine,
        in_scope: Vec::new(),
        agents: Vec::new(),
        edits: Vec::new(),
    };
    let mut statements = statements.into_iter().peekable();
    while let Some(statement) = statements.next_if(|_| editor.edits.len() < most) {
        editor.statement(statement);
    }
    let mut all = editor.edits;
    all.sort_by_key(|edit| edit.kind);
    let mut seen = BTreeSet::new();
    all.retain(|edit| {
        seen.insert(
            edit.splices
                .iter()
                .map(|it| (it.range.start, it.range.end, it.text.clone()))
                .collect::<Vec<_>>(),
        )
    });
    let is_cut = statements.peek().is_some() || all.len() > 2 * most;
    all.truncate(2 * most);
    Edits { all, is_cut }
}

/// Up to `most` edits that add a rule after the last one. See [`missing::rules`].
pub fn of_missing_rules(
    survey: &Survey,
    meetings: &BTreeSet<Meeting>,
    kind: Missing,
    most: usize,
) -> Edits {
    let text = survey.text;
    let is_rule = |body: &Body| matches!(body, Body::Rule(_) | Body::FieldRule(_));
    let last =
        survey.statements.iter().rfind(|it| is_rule(&it.body)).map(|it| survey.range(it.text));
    let last = last.unwrap_or(text.trim_end().len()..text.trim_end().len());
    let end = text[last.end..].find('\n').map_or(text.len(), |rest| last.end + rest);
    let line = text[..last.start].rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    let mut rules = missing::rules(survey, meetings, kind);
    let edit = |rule: String| Edit {
        kind: Kind::MissingRule,
        place: Place::NewLine,
        splices: vec![Splice { range: end..end, text: format!("\n{indent}{rule}") }],
        action: Action::Add(rule),
    };
    Edits { all: rules.by_ref().take(most).map(edit).collect(), is_cut: rules.next().is_some() }
}

/// Gathers the edits of one statement after another.
struct Editor<'s, 'a> {
    survey: &'s Survey<'a>,
    spellings: BTreeSet<(&'a str, Vec<&'s str>)>,
    /// The current statement, the names that have a value in it, and its agents.
    place: Place,
    in_scope: Vec<&'s str>,
    agents: Vec<&'a str>,
    edits: Vec<Edit>,
}

impl<'s, 'a> Editor<'s, 'a> {
    fn enter(&mut self, place: Place, variables: Vec<&'s str>) {
        let constants = self.survey.parameters().chain(fields::named_values(self.survey.protocol));
        self.in_scope = variables.into_iter().chain(constants).chain(["0"]).collect();
        (self.place, self.agents) = (place, Vec::new());
    }

    fn push(&mut self, kind: Kind, action: Action, splices: Vec<Splice>) {
        if !splices.is_empty() {
            self.edits.push(Edit { kind, place: self.place.clone(), action, splices });
        }
    }

    /// Replaces a part of the file. Its sentence quotes the larger part around it.
    fn replace(&mut self, kind: Kind, old: &'a str, new: impl Into<String>, quoted: &'a str) {
        let Some(splice) = self.splice(old, new) else { return };
        let splices = vec![splice];
        let (old, new) = match self.edited(quoted, &splices) {
            Some(new) => (quoted.into(), new),
            None => (old.into(), splices[0].text.clone()),
        };
        self.push(kind, Action::Replace { old, new }, splices);
    }

    /// There is none if it would change nothing, or lose a comment.
    fn splice(&self, old: &str, new: impl Into<String>) -> Option<Splice> {
        let (text, has_comment) =
            (new.into(), old.lines().any(|line| syntax::comment_of(line).is_some()));
        (text != old && !has_comment).then(|| Splice { range: self.survey.range(old), text })
    }

    /// A part of the file after one splice, if that lies within it.
    fn edited(&self, part: &str, splices: &[Splice]) -> Option<String> {
        let [Splice { range, text }] = splices else { return None };
        let whole = self.survey.range(part);
        let before = self.survey.text.get(whole.start..range.start)?;
        Some([before, text, self.survey.text.get(range.end..whole.end)?].concat())
    }

    /// The text from the beginning of one part to the end of a later one.
    fn spanning(&self, first: &str, last: &str) -> &'a str {
        &self.survey.text[self.survey.range(first).start..self.survey.range(last).end]
    }

    /// The text between one part and a later one.
    fn between(&self, first: &str, last: &str) -> &'a str {
        let start = self.survey.range(first).end;
        &self.survey.text[start..self.survey.range(last).start.max(start)]
    }
}
