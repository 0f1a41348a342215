//! What names mean at a point of a text, and how they are spelled once their indices are known.

use std::cell::Cell;
use std::fmt::{Display, Write};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Draft;
use super::code::{Agent, Code, NodeId};
use super::names::Names;
use super::range::Range;
use crate::budget::Deadline;
use crate::diagnostic::{Problem, quote};
use crate::machine;
use crate::protocol::{FieldKind, Protocol, SetFormula, StateId};
use crate::syntax::tree::{Definition, Expression, ExpressionKind, Name};
use crate::syntax::{self, limits};

/// Going through a text once costs one step, and one more for each this many bytes.
const BYTES_PER_STEP: usize = 128;

/// What a name or a constant expression stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Number(i64),
    Truth(bool),
    State(StateId),
    /// A position in [`Scope::pending`].
    Pending(usize),
    /// A name that a field can hold, as a position in [`Scope::symbols`].
    Symbol(usize),
    /// An agent of a rule over fields.
    Agent(Agent),
    /// A value that depends on fields.
    Computed(NodeId),
}

impl Value {
    /// The value as a field holds it, if a field can.
    pub fn of_field(self) -> Option<(FieldKind, i64)> {
        match self {
            Self::Truth(truth) => Some((FieldKind::Truth, truth.into())),
            Self::Number(number) => Some((FieldKind::Number, number)),
            Self::Symbol(position) => Some((FieldKind::Name, position as i64)),
            Self::State(_) | Self::Pending(_) | Self::Agent(_) | Self::Computed(_) => None,
        }
    }
}

/// A name that a loop, a `where` or the call of a function has given a value.
pub struct Binding {
    pub name: String,
    pub value: Value,
    /// Only the values of loops go into the name of a rule.
    pub is_loop: bool,
}

/// A `let`, with the height of its tree.
pub struct Let<'a> {
    pub tree: Definition<'a>,
    pub height: usize,
    pub is_used: Cell<bool>,
}

/// The names that are visible at a point of a text: states, input variables, parameters,
/// definitions and loop variables. Most of lowering is written as its methods, in the folders
/// beside this file.
///
/// A method that returns `None` has recorded an error in the draft.
pub struct Scope<'a> {
    pub draft: Draft<'a>,
    pub parameters: FxHashMap<String, i64>,
    /// The input variables.
    pub variables: Names,
    /// Whether an unknown name declares a new state, as in a file without a `states` line.
    pub declares_on_mention: bool,
    /// How often each state has been named so far, outside claims.
    pub mentions: Vec<usize>,
    /// Names that are values but no states, or not yet: the `x` of `for v in {x, y}`.
    pub pending: Names,
    pub definitions: FxHashMap<String, Rc<Let<'a>>>,
    /// The definitions whose bodies are being lowered, from the outermost.
    pub calls: Vec<Rc<Let<'a>>>,
    /// The names that loops, `where` and calls have bound. The innermost comes last.
    pub bindings: Vec<Binding>,
    /// The bindings before this position belong to a caller, and cannot be seen.
    pub first_visible: usize,
    /// How many states the first loop over `states` saw while more could be mentioned, and its place.
    pub states_looped_over: Option<(usize, &'a str)>,
    /// The names that fields can hold.
    pub symbols: Names,
    /// The values of the fields in each state that has been spelled, by its name.
    pub field_values: FxHashMap<String, Vec<i64>>,
    /// The compiled expressions over fields.
    pub code: Code<'a>,
    /// The agent that a field's name alone speaks of, as it does in `count` and `output`.
    pub subject: Option<Agent>,
    pub odds: OddsSeen<'a>,
    /// How large the numbers in a term may be.
    pub number_limit: limits::Limit,
    /// The steps of expansion so far. See [`Self::spend`].
    pub steps: u64,
    /// The operators and operands of all formulas so far.
    formula_parts: u64,
}

/// What lowering remembers about odds from one rule to the next.
#[derive(Default)]
pub struct OddsSeen<'a> {
    /// Whether a rule has named a probability, even one of 0.
    pub has_probability: bool,
    pub has_noted_ignored_rates: bool,
    /// The probability or rate of 0 that was noted last.
    pub zero: Option<&'a str>,
    /// The statement of each rule, given with the position of its first.
    pub places: Vec<(usize, &'a str)>,
}

impl<'a> Scope<'a> {
    pub fn new(draft: Draft<'a>) -> Self {
        Self {
            draft,
            parameters: FxHashMap::default(),
            variables: Names::variables([]),
            declares_on_mention: false,
            mentions: Vec::new(),
            pending: Names::states([]),
            definitions: FxHashMap::default(),
            calls: Vec::new(),
            bindings: Vec::new(),
            first_visible: 0,
            states_looped_over: None,
            symbols: Names::symbols([]),
            field_values: FxHashMap::default(),
            code: Code::default(),
            subject: None,
            odds: OddsSeen::default(),
            number_limit: limits::CONSTANT,
            steps: 0,
            formula_parts: 0,
        }
    }

    /// Builds the scope for a text, such as a query, that speaks of a finished protocol.
    pub fn of(protocol: &'a Protocol, text: &'a str) -> Self {
        let mut scope = Self::new(Draft::new(text, "", &Deadline::after(None)));
        scope.draft.states = Names::states(protocol.states.iter().cloned());
        scope.draft.protocol.outputs.clone_from(&protocol.outputs);
        scope.draft.protocol.inputs.origin.clone_from(&protocol.inputs.origin);
        scope.parameters.extend(protocol.parameters.iter().cloned());
        scope.variables =
            Names::variables(protocol.inputs.variables.iter().map(|v| v.name.clone()));
        scope.draft.protocol.fields.clone_from(&protocol.fields);
        scope.symbols = Names::symbols(protocol.fields.iter().flat_map(|it| it.names.clone()));
        let definitions = protocol.written.definitions.iter();
        let parsed = definitions.flat_map(|text| syntax::whole(text, syntax::definitions));
        parsed.flatten().for_each(|definition| scope.add_definition(definition));
        scope
    }

    pub fn fail<T>(&mut self, problem: Problem<'a>) -> Option<T> {
        self.draft.fail(problem)
    }

    /// Counts steps of expansion against their limit, so that a short text cannot take for ever.
    pub fn spend(&mut self, steps: u64, at: &'a str) -> Option<()> {
        self.steps = self.steps.saturating_add(steps);
        self.draft.check_limit(limits::STEPS, self.steps, at)
    }

    /// Counts the steps for going through a text so many times.
    pub fn spend_on(&mut self, times: u64, text: &'a str) -> Option<()> {
        self.spend(times.saturating_mul(1 + (text.len() / BYTES_PER_STEP) as u64), text)
    }

    /// Counts one more operator or operand against the limit on the size of formulas.
    pub fn grow_formula(&mut self, at: &'a str) -> Option<()> {
        let room =
            machine::ensure_room_to_push(self.formula_parts as usize, size_of::<SetFormula>());
        self.draft.has_room(room)?;
        self.formula_parts += 1;
        self.draft.check_limit(limits::FORMULA_PARTS, self.formula_parts, at)
    }

    /// Lowers every item, so that each reports its own error.
    pub fn all<T, U>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut lower: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<Vec<U>> {
        let mut lowered = Vec::new();
        let mut is_sound = true;
        for item in items {
            match lower(self, item) {
                Some(value) => lowered.push(value),
                None if self.draft.has_given_up() => return None,
                None => is_sound = false,
            }
        }
        is_sound.then_some(lowered)
    }

    pub fn add_definition(&mut self, tree: Definition<'a>) {
        let (name, height) = (tree.name.text.to_string(), tree.body.height());
        self.definitions.insert(name, Rc::new(Let { tree, height, is_used: Cell::new(false) }));
    }

    /// Returns the value that the innermost loop, `where` or call has given to a word.
    pub fn bound(&self, word: &str) -> Option<Value> {
        let mut visible = self.bindings[self.first_visible..].iter().rev();
        visible.find(|binding| binding.name == word).map(|binding| binding.value)
    }

    /// The same as [`Self::bound`], for a name that may have quotes or indices.
    pub fn bound_name(&self, name: &Name<'a>) -> Option<Value> {
        self.bound(name.bare()?)
    }

    /// Spells the values of the running loops, as in `[2,3]`. Outside any loop it is empty.
    pub fn loop_indices(&self) -> String {
        let loops = self.bindings.iter().filter(|binding| binding.is_loop);
        let values: Vec<_> = loops.map(|binding| self.spell_value(binding.value)).collect();
        if values.is_empty() { String::new() } else { format!("[{}]", values.join(",")) }
    }

    pub fn spell_value(&self, value: Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::Truth(truth) => truth.to_string(),
            Value::State(state) => self.draft.states.all()[state.index()].clone(),
            Value::Pending(position) => self.pending.all()[position].clone(),
            Value::Symbol(position) => self.symbols.all()[position].clone(),
            Value::Agent(_) | Value::Computed(_) => "?".into(),
        }
    }

    /// Returns a name with its indices evaluated, such as `q[3]` for `q[i+1]`. A range is an error.
    pub fn spell(&mut self, name: &Name<'a>) -> Option<String> {
        if let Some(Value::Agent(_) | Value::Computed(_)) = self.bound_name(name) {
            let message = format!("{} depends on fields", quote(name.at));
            return self
                .fail(Problem::error(name.at, message).help("only a constant can stand here"));
        } else if let Some(value) = self.bound_name(name) {
            return Some(self.spell_value(value));
        } else if let Some(state) = self.defined_state(name)? {
            return Some(self.spell_value(state));
        } else if let Some(entries) = &name.fields {
            return self.spell_fields(entries, name.at);
        }
        if name.indices.iter().any(|index| index.last.is_some()) {
            let help = "a rule takes `for i in 0..n`, and a formula `sum(q[0..n])`";
            return self.fail(Problem::error(name.at, "a range cannot stand here").help(help));
        }
        let mut spelled = name.word.to_string();
        for (position, index) in name.indices.iter().enumerate() {
            push_index(&mut spelled, position, name.indices.len(), self.index(&index.first)?);
        }
        Some(spelled)
    }

    /// Evaluates an index: a number, or a name that a field can hold.
    fn index(&mut self, index: &Expression<'a>) -> Option<String> {
        let symbol = match &index.kind {
            ExpressionKind::Name(name) if self.has_fields() => (self.bound_name(name))
                .or_else(|| self.symbols.find(name.bare()?).map(Value::Symbol)),
            _ => None,
        };
        match symbol {
            Some(symbol @ Value::Symbol(_)) => Some(self.spell_value(symbol)),
            _ => self.integer(index).map(|number| number.to_string()),
        }
    }

    /// Returns all the names that a name with ranges stands for, such as `q[0]` and `q[1]` for
    /// `q[0..1]`.
    pub fn spell_all(&mut self, name: &Name<'a>) -> Option<Vec<String>> {
        if name.indices.iter().all(|index| index.last.is_none()) {
            return Some(vec![self.spell(name)?]);
        }
        self.draft.check(limits::NAME.check(name.at.len(), name.at))?;
        let ranges = self.all(&name.indices, Self::range)?;
        let count = ranges.iter().map(Range::len).fold(1, u64::saturating_mul);
        self.draft.check_limit(limits::STATES, count, name.at)?;
        self.spend(count * ranges.len() as u64, name.at)?;
        let mut names = vec![name.word.to_string(); usize::from(count > 0)];
        for (position, range) in ranges.iter().enumerate() {
            let longer =
                names.iter().flat_map(|start| range.values().map(move |index| (start, index)));
            let longer = longer.map(|(start, index)| {
                let mut spelled = start.clone();
                push_index(&mut spelled, position, ranges.len(), index);
                spelled
            });
            names = longer.collect();
        }
        Some(names)
    }

    /// Looks up a state, and declares it first if mentioning it is enough.
    pub fn state_named(&mut self, name: &str, at: &'a str) -> Option<StateId> {
        let state = if self.has_fields() && !self.field_values.contains_key(name) {
            return self.fail(self.not_by_fields(name, at));
        } else if self.declares_on_mention {
            self.draft.declare(name, at)?
        } else {
            self.draft.state(name, at)?
        };
        self.mentions.resize(self.draft.states.all().len(), 0);
        self.mentions[state.index()] += 1;
        Some(state)
    }

    pub fn states(&mut self, name: &Name<'a>) -> Option<Vec<StateId>> {
        self.spell_all(name)?.iter().map(|spelled| self.state_named(spelled, name.at)).collect()
    }
}

fn push_index(name: &mut String, position: usize, dimensions: usize, index: impl Display) {
    let before = if position == 0 { '[' } else { ',' };
    let after = if position + 1 == dimensions { "]" } else { "" };
    let _ = write!(name, "{before}{index}{after}");
}
