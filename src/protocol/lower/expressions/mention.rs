//! What a name in a term stands for, and what to say if it stands for nothing.

use crate::diagnostic::{Problem, did_you_mean, listed, quote};
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary, named_set};
use crate::protocol::{Factor, FieldKind, Term};
use crate::syntax::tree::Name;

impl<'a> Scope<'a> {
    /// Lowers a name in a term: a loop's number, a parameter, or a count of agents. A name that
    /// could be two of these is an error, except that a loop's variable hides the others.
    #[inline(never)]
    pub fn named_term<V: CountedId>(
        &mut self,
        name: &Name<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Term<V>> {
        let parameter = name.bare().and_then(|word| self.parameters.get(word).copied());
        let other_meaning = match (self.bound_name(name), parameter) {
            (Some(Value::Number(value)), _) => return Some(Term::constant(value)),
            (Some(Value::Truth(_)), _) => {
                return self.fail(Problem::error(name.at, "expected a number, found a condition"));
            }
            (Some(_), _) => None,
            (None, Some(value)) if !self.is_counted(&name.word, vocabulary) => {
                return Some(Term::constant(value));
            }
            (None, Some(_)) => Some("a parameter"),
            (None, None) => {
                name.bare().and_then(named_set).filter(|_| vocabulary.has_sets()).map(|_| "a set")
            }
        };
        if let Some(meaning) = other_meaning.filter(|_| self.is_counted(&name.word, vocabulary)) {
            return self.fail(ambiguous(name, meaning));
        }
        let spelled = self.spell(name)?;
        // A state that was not built is empty in every run.
        if vocabulary == Vocabulary::Assertion
            && self.field_values.contains_key(&spelled)
            && self.draft.states.find(&spelled).is_none()
        {
            return Some(Term::constant(0));
        }
        let multiple = self.count(&spelled, name.at, vocabulary)?;
        Some(Term { multiples: vec![multiple], constant: 0 })
    }

    /// Lowers a name with ranges, such as `q[1..n]`, to the sum of its counts.
    pub fn counts<V: CountedId>(
        &mut self,
        name: &Name<'a>,
        vocabulary: Vocabulary,
    ) -> Option<Term<V>> {
        let names = self.spell_all(name)?;
        let multiples = names.iter().map(|spelled| self.count(spelled, name.at, vocabulary));
        Some(Term { multiples: multiples.collect::<Option<_>>()?, constant: 0 })
    }

    /// Whether `name` is a known state or variable that a formula of this vocabulary can count.
    pub fn is_counted(&self, name: &str, vocabulary: Vocabulary) -> bool {
        match vocabulary {
            Vocabulary::Constants => false,
            Vocabulary::Variables | Vocabulary::NewVariables => self.variables.find(name).is_some(),
            Vocabulary::Start | Vocabulary::Assertion | Vocabulary::Query => {
                self.draft.states.find(name).is_some()
            }
        }
    }

    /// Looks up what a name counts, and returns it as a multiple in a term.
    pub fn count<V: CountedId>(
        &mut self,
        name: &str,
        at: &'a str,
        vocabulary: Vocabulary,
    ) -> Option<(i64, Factor<V>)> {
        self.grow_formula(at)?;
        if vocabulary == Vocabulary::Start {
            self.state_named(name, at)?;
        }
        let position = match vocabulary {
            Vocabulary::Constants => Err(self.not_a_constant(name, at)),
            Vocabulary::Start | Vocabulary::NewVariables => self.variables.find_or_add(name, at),
            Vocabulary::Variables => {
                self.variables.find(name).ok_or_else(|| self.not_a_variable(name, at))
            }
            Vocabulary::Assertion | Vocabulary::Query if self.declares_on_mention => {
                Ok(self.draft.declare(name, at)?.index())
            }
            Vocabulary::Assertion | Vocabulary::Query => {
                self.draft.states.find(name).ok_or_else(|| self.not_a_state(name, at))
            }
        };
        Some((1, Factor::Variable(V::at(self.draft.check(position)?))))
    }

    /// The error for a name that could have been a constant or a state.
    pub fn not_a_value(&self, name: &str, at: &'a str) -> Problem<'a> {
        Problem::error(at, format!("there is no state, parameter or definition {}", quote(name)))
            .maybe_help(self.similar_constant(name))
            .maybe_help(self.draft.states.suggestion(name))
    }

    fn not_a_constant(&self, name: &str, at: &'a str) -> Problem<'a> {
        if self.definitions.contains_key(name) {
            return Problem::error(at, format!("the function {} needs its arguments", quote(name)));
        }
        let is_count = self.draft.states.find(name).or(self.variables.find(name)).is_some();
        Problem::error(at, format!("{} is neither a parameter nor a loop's number", quote(name)))
            .maybe_help(is_count.then_some("only a constant can stand here"))
            .maybe_help(self.similar_constant(name))
            .help("define it with `param`, or loop over it with `for`")
    }

    /// Help that names the parameter or definition of which `name` may be a misspelling.
    fn similar_constant(&self, name: &str) -> Option<String> {
        let known = self.parameters.keys().chain(self.definitions.keys());
        let mut known: Vec<_> = known.map(String::as_str).collect();
        known.sort_unstable();
        did_you_mean(name, known)
    }

    fn not_a_variable(&self, name: &str, at: &'a str) -> Problem<'a> {
        let known = listed(self.variables.all().iter().map(String::as_str));
        let is_state = self.draft.states.find(name).map(|_| {
            format!("that is a state, and this formula speaks of the input variables: {known}")
        });
        self.variables
            .unknown(name, at)
            .maybe_help(is_state)
            .maybe_help(self.variables.suggestion(name))
    }

    /// The error for a name that stands where a state should, in a file with fields.
    pub fn not_by_fields(&self, name: &str, at: &'a str) -> Problem<'a> {
        if self.field_values.contains_key(name) {
            let message = format!("no input leads to the state {}", quote(name));
            return Problem::error(at, message)
                .help("only the states that inputs lead to are built");
        }
        let fields = &self.fields().declared;
        let counted = match self.fields().find(name).map(|field| fields[field].kind) {
            _ if self.declares_on_mention => None,
            Some(FieldKind::Truth) => Some(format!("count({name})")),
            Some(FieldKind::Number) => Some(format!("sum({name})")),
            Some(FieldKind::Name) => Some(format!("count({name} == ...)")),
            None => None,
        };
        let defaults: Vec<_> = fields.iter().map(|field| field.domain.nth(0)).collect();
        let example = quote(&self.fields().state_name(&defaults));
        Problem::error(at, format!("there is no state {}", quote(name)))
            .maybe_help(counted.map(|it| format!("that is a field, so write {}", quote(&it))))
            .help(format!("a state is given by its fields, as in {example}"))
    }

    fn not_a_state(&self, name: &str, at: &'a str) -> Problem<'a> {
        if self.has_fields() && self.variables.find(name).is_none() && named_set(name).is_none() {
            return self.not_by_fields(name, at);
        }
        let is_variable = format!(
            "that is an input variable, and this formula counts the agents in states; an \
             assertion has its value as {}",
            quote(&format!("input.{name}"))
        );
        let states = &self.draft.states;
        (states.unknown(name, at))
            .maybe_help(self.variables.find(name).map(|_| is_variable))
            .maybe_help(
                named_set(name).map(|_| "that is a set, which stands alone, not in a comparison"),
            )
            .maybe_help(states.suggestion(name))
    }
}

/// Builds the error for a name that is both a count of agents and `other_meaning`.
pub fn ambiguous<'a>(name: &Name<'a>, other_meaning: &str) -> Problem<'a> {
    let word = &name.word;
    Problem::error(
        name.at,
        format!("{} could be a count of agents or {other_meaning}", quote(word)),
    )
    .help(format!("write `\"{word}\"` for the count, or rename it"))
}
