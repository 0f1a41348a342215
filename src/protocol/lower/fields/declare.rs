//! The `agent` statement.

use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::expressions::formula::truth;
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::lower::statements::file::FileLowering;
use crate::protocol::{Domain, Field, FieldKind, Fields};
use crate::syntax::tree::{
    Expression, ExpressionKind, FieldType, FieldsOfType, Members, Name, Word,
};
use crate::syntax::{self, Keyword, limits};

impl FileLowering<'_> {
    pub fn declare_fields(&mut self) {
        self.scope.draft.protocol.fields = Some(Fields::default());
        if let Some(&at) = self.bodies(Keyword::States).first() {
            let problem = Problem::error(at, "the states are given by the `agent` line already");
            self.scope.draft.problems.add(problem.help("remove one of the two"));
        }
        self.lower(Keyword::Agent, syntax::fields, |scope, list| {
            scope.all(&list, Scope::declare_of_type).map(drop)
        });
        // Whatever mentions a field that is missing would only repeat its error.
        if self.is_broken(Keyword::Agent) {
            self.stop_lowering();
        }
    }
}

impl<'a> Scope<'a> {
    fn declare_of_type(&mut self, entry: &FieldsOfType<'a>) -> Option<()> {
        let (kind, domain) = match &entry.holds {
            FieldType::Truth => (FieldKind::Truth, Domain::TRUTH),
            FieldType::Members(members) => self.domain(members, entry.at)?,
        };
        for Word { at, text } in &entry.names {
            self.refuse_known(text, at)?;
            self.draft.check_limit(limits::FIELDS, self.fields().declared.len() + 1, at)?;
            let field = Field { name: text.to_string(), kind, domain: domain.clone() };
            self.fields_mut().declared.push(field);
        }
        Some(())
    }

    /// Refuses a word for a field or a value if it would have a second meaning in their place.
    fn refuse_known(&mut self, word: &str, at: &'a str) -> Option<()> {
        self.draft.check(limits::NAME.check(word.len(), at))?;
        let meaning = if self.fields().find(word).is_some() {
            "a field"
        } else if self.symbols.find(word).is_some() {
            "a value of a field"
        } else if self.parameters.contains_key(word) {
            "a parameter"
        } else if word.to_lowercase().parse::<bool>().is_ok() {
            "a truth value"
        } else {
            return Some(());
        };
        self.fail(Problem::error(at, format!("{} is {meaning} already", quote(word))))
    }

    /// The name that an expression consists of, if it is a plain word and no constant, definition
    /// or truth value. Such a word may be a new value of a field or an output.
    pub fn unbound_word<'e>(&self, whole: &'e Expression<'a>) -> Option<&'e Name<'a>> {
        let ExpressionKind::Name(name) = &whole.kind else { return None };
        let is_bound = self.is_constant(name.bare()?) || self.definition(name).is_some();
        (!is_bound && truth(name).is_none()).then_some(name)
    }

    /// Returns the position of a name that a field or an output can hold, and adds it if it is new.
    pub fn symbol(&mut self, word: &str, at: &'a str) -> Option<usize> {
        if self.symbols.find(word).is_none() {
            self.refuse_known(word, at)?;
            self.fields_mut().names.push(word.into());
        }
        let added = self.symbols.find_or_add(word, at);
        self.draft.check(added)
    }

    fn domain(&mut self, members: &Members<'a>, at: &'a str) -> Option<(FieldKind, Domain)> {
        let empty = || Problem::error(at, "a field needs at least one value");
        // A range alone is never listed, so it may be huge.
        if let [only] = &members[..]
            && only.item.last.is_some()
            && only.clauses.is_empty()
        {
            let range = self.range(&only.item)?;
            let steps = self.draft.check(range.len().checked_sub(1).ok_or_else(empty))?;
            let end = range.first + steps as i64 * range.step;
            let (low, high) = (range.first.min(end), range.first.max(end));
            return Some((FieldKind::Number, Domain::Range { low, high, step: range.step.abs() }));
        }
        for member in members.iter().filter(|it| it.clauses.is_empty() && it.item.last.is_none()) {
            if let Some(name) = self.unbound_word(&member.item.first) {
                self.symbol(&name.word, name.at)?;
            }
        }
        let values = self.members(members)?;
        self.draft.check_limit(limits::LISTED_VALUES, values.len(), at)?;
        let kind = self.draft.check(values.first().ok_or_else(empty))?.of_field().map(|it| it.0);
        let of_kind = |value: &Value| value.of_field().filter(|it| Some(it.0) == kind);
        let listed: Option<Vec<_>> = values.iter().map(|it| Some(of_kind(it)?.1)).collect();
        match (kind, listed) {
            (Some(FieldKind::Truth), Some(both)) if both.len() == 2 => {
                Some((FieldKind::Truth, Domain::TRUTH))
            }
            (Some(FieldKind::Name), Some(names)) => Some((FieldKind::Name, Domain::Listed(names))),
            (Some(FieldKind::Number), Some(mut numbers)) => {
                numbers.sort_unstable();
                Some((FieldKind::Number, Domain::Listed(numbers)))
            }
            _ => {
                self.fail(Problem::error(at, "a field holds numbers alone, or names, or is `bool`"))
            }
        }
    }
}
