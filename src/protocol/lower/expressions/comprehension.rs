//! How comprehensions, sets and ranges expand.

use crate::diagnostic::{Problem, quote};
use crate::machine;
use crate::protocol::StateId;
use crate::protocol::lower::range::Range;
use crate::protocol::lower::scope::{Binding, Scope, Value};
use crate::syntax;
use crate::syntax::tree::{Clause, Comprehension, ExpressionKind, IndexRange, Members, Word};

/// What is done in each iteration of a comprehension.
pub type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Scope<'a>) -> Option<()>;

impl<'a> Scope<'a> {
    /// Visits every item of a list, once for each iteration of its comprehension.
    pub fn each<T>(
        &mut self,
        list: &[Comprehension<'a, T>],
        mut visit: impl FnMut(&mut Self, &T) -> Option<()>,
    ) -> Option<()> {
        let iterate = |scope: &mut Self, each: &Comprehension<'a, T>| {
            scope.iterate(&each.clauses, each.at, &mut |scope| visit(scope, &each.item))
        };
        self.all(list, iterate).map(drop)
    }

    /// Counts how often [`Self::each`] would visit the item, so that too many rules can be refused
    /// before they are built.
    pub fn count_iterations<T>(&mut self, each: &Comprehension<'a, T>) -> Option<usize> {
        let (steps, mut count) = (self.steps, 0);
        self.iterate(&each.clauses, each.at, &mut |_| {
            count += 1;
            Some(())
        })?;
        self.steps = steps;
        Some(count)
    }

    /// Visits each iteration of the clauses. `at` is the whole comprehension.
    pub fn iterate(
        &mut self,
        clauses: &[Clause<'a>],
        at: &'a str,
        visit: Visit<'_, 'a>,
    ) -> Option<()> {
        let Some((clause, inner)) = clauses.split_first() else { return visit(self) };
        let visit = &mut |scope: &mut Self| scope.iterate(inner, at, visit);
        match clause {
            Clause::If(test) if self.condition(test)? => visit(self),
            Clause::If(_) => Some(()),
            Clause::Where(name, value) => {
                let value = self.name_or_value(value)?;
                self.with_value(name, value, visit)
            }
            Clause::For(variable, members) => match &members[..] {
                // A range alone is not listed first, since it may be long.
                [only] if only.item.last.is_some() && only.clauses.is_empty() => {
                    let range = self.range(&only.item)?;
                    self.spend_on(range.len(), at)?;
                    self.run_loop(variable, &mut range.values().map(Value::Number), visit)
                }
                _ => {
                    let values = self.members(members)?;
                    self.spend_on(values.len() as u64, at)?;
                    self.run_loop(variable, &mut values.into_iter(), visit)
                }
            },
            Clause::ForStates(variable, word) => {
                let count = self.draft.states.all().len();
                if self.declares_on_mention && self.has_fields() {
                    let problem = Problem::error(word, "the states are not all known here");
                    return self.fail(problem.help("loop over the values of a field instead"));
                } else if self.declares_on_mention {
                    self.states_looped_over.get_or_insert((count, word));
                }
                self.spend_on(count as u64, at)?;
                self.run_loop(variable, &mut (0..count).map(StateId::new).map(Value::State), visit)
            }
        }
    }

    fn run_loop(
        &mut self,
        variable: &str,
        mut values: &mut dyn Iterator<Item = Value>,
        visit: Visit<'_, 'a>,
    ) -> Option<()> {
        let slot = self.bindings.len();
        let (name, value) = (variable.into(), Value::Number(0));
        self.bindings.push(Binding { name, value, is_loop: true });
        let visited = (&mut values).try_for_each(|value| {
            self.bindings[slot].value = value;
            visit(self)
        });
        self.bindings.pop();
        visited
    }

    /// Visits the scope of a `where`. Its name must be new, since `where i = j` could as well be
    /// meant as a condition.
    pub fn with_value(
        &mut self,
        name: &Word<'a>,
        value: Value,
        visit: Visit<'_, 'a>,
    ) -> Option<()> {
        if self.is_constant(&name.text) {
            let message = format!("{} has a value already", quote(name.at));
            let help = "`where` names a new value; a condition is written `if i == j`";
            return self.fail(Problem::error(name.at, message).help(help));
        }
        self.bindings.push(Binding { name: name.text.to_string(), value, is_loop: false });
        let visited = visit(self);
        self.bindings.pop();
        visited
    }

    /// Whether a word is a parameter, or has a value from a loop, a `where` or a call.
    pub fn is_constant(&self, word: &str) -> bool {
        self.bound(word).is_some() || self.parameters.contains_key(word)
    }

    /// Lists the members of a set in the order in which they are written, each once.
    pub fn members(&mut self, members: &Members<'a>) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        self.each(members, |scope, member| {
            let at = member.first.at;
            if member.last.is_some() {
                let range = scope.range(member)?;
                scope.spend(range.len(), at)?;
                // Each is held in the list, and in the table that finds repeats.
                let bytes = range.len() as usize * 4 * size_of::<Value>();
                scope.draft.has_room(machine::ensure_room(bytes))?;
                values.extend(range.values().map(Value::Number));
            } else if let ExpressionKind::Name(name) = &member.first.kind
                && name.indices.iter().any(|index| index.last.is_some())
            {
                for spelled in scope.spell_all(name)? {
                    values.push(scope.name_as_value(&spelled, at)?);
                }
            } else {
                scope.spend(1, at)?;
                values.push(scope.name_or_value(&member.first)?);
            }
            Some(())
        })?;
        let mut seen = rustc_hash::FxHashSet::default();
        values.retain(|&value| seen.insert(value));
        Some(values)
    }

    pub fn range(&mut self, index: &IndexRange<'a>) -> Option<Range> {
        let first = self.integer(&index.first)?;
        let Some(last) = &index.last else { return Some(Range { first, last: first, step: 1 }) };
        let reread = syntax::with_negative_step(last)
            .filter(|_| index.step.is_none() && !self.is_constant("by"));
        let (last, step) = match &reread {
            Some([last, step]) => (last, Some(step)),
            None => (last, index.step.as_deref()),
        };
        let last = self.integer(last)?;
        let Some(written) = step else { return Some(Range { first, last, step: 1 }) };
        match self.integer(written)? {
            0 => self.fail(Problem::error(written.at, "a step cannot be 0")),
            step => Some(Range { first, last, step }),
        }
    }
}
