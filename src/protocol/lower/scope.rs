//! What names mean at a point of a text, and how comprehensions and ranges expand.

use std::fmt::Write;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::Draft;
use super::names::Names;
use crate::budget::Deadline;
use crate::diagnostic::Problem;
use crate::machine;
use crate::protocol::{Protocol, SetFormula, StateId};
use crate::syntax::limits;
use crate::syntax::tree::{Clause, Comprehension, IndexRange, Name};

/// An iteration of a loop costs one step, and one more for each this many bytes of its text.
const BYTES_PER_STEP: usize = 128;

/// The value of a loop's variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Number(i64),
    State(StateId),
}

/// The names that are visible at a point of a text: states, input variables, parameters and loop
/// variables. Most of lowering is written as its methods, in the files beside this one.
///
/// A method that returns `None` has recorded an error in the draft.
pub struct Scope<'a> {
    pub draft: Draft<'a>,
    pub parameters: FxHashMap<String, i64>,
    pub variables: Names,
    /// Whether an unknown name declares a new state, as in a file without a `states` line.
    pub declares_on_mention: bool,
    /// How often each state has been named so far, outside claims.
    pub mentions: Vec<usize>,
    loops: Vec<(String, Value)>,
    steps: u64,
    formula_parts: u64,
}

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Scope<'a>) -> Option<()>;

impl<'a> Scope<'a> {
    pub fn new(draft: Draft<'a>) -> Self {
        Self {
            draft,
            parameters: FxHashMap::default(),
            variables: Names::variables([]),
            declares_on_mention: false,
            mentions: Vec::new(),
            loops: Vec::new(),
            steps: 0,
            formula_parts: 0,
        }
    }

    /// Builds the scope for a text, such as a query, that speaks of a finished protocol.
    pub fn of(protocol: &Protocol, text: &'a str) -> Self {
        let mut scope = Self::new(Draft::new(text, "", &Deadline::after(None)));
        scope.draft.states = Names::states(protocol.states.iter().cloned());
        scope.draft.protocol.outputs.clone_from(&protocol.outputs);
        scope.parameters.extend(protocol.parameters.iter().cloned());
        scope.variables =
            Names::variables(protocol.inputs.variables.iter().map(|v| v.name.clone()));
        scope
    }

    pub fn fail<T>(&mut self, problem: Problem<'a>) -> Option<T> {
        self.draft.fail(problem)
    }

    /// Counts steps of expansion against their limit, so that a short text cannot take for ever.
    pub fn spend(&mut self, steps: u64, at: &'a str) -> Option<()> {
        self.steps = self.steps.saturating_add(steps);
        self.draft.within(limits::STEPS, self.steps, at)
    }

    /// Counts one more operator or operand against the limit on the size of formulas.
    pub fn grow_formula(&mut self, at: &'a str) -> Option<()> {
        let room =
            machine::ensure_room_to_push(self.formula_parts as usize, size_of::<SetFormula>());
        self.draft.has_room(room)?;
        self.formula_parts += 1;
        self.draft.within(limits::FORMULA_PARTS, self.formula_parts, at)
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

    fn iterate(&mut self, clauses: &[Clause<'a>], at: &'a str, visit: Visit<'_, 'a>) -> Option<()> {
        let Some((clause, inner)) = clauses.split_first() else { return visit(self) };
        let (variable, range, value): (_, _, fn(i64) -> Value) = match clause {
            Clause::If(test) if self.condition(test)? => return self.iterate(inner, at, visit),
            Clause::If(_) => return Some(()),
            Clause::ForNumbers(variable, index) => (variable, self.range(index)?, Value::Number),
            Clause::ForStates(variable, word) => {
                let state = |position| Value::State(StateId::new(position as usize));
                (variable, self.all_states(word)?, state)
            }
        };
        self.spend(length(&range).saturating_mul(1 + (at.len() / BYTES_PER_STEP) as u64), at)?;
        let slot = self.loops.len();
        self.loops.push((variable.to_string(), Value::Number(0)));
        let visited = range.into_iter().try_for_each(|position| {
            self.loops[slot].1 = value(position);
            self.iterate(inner, at, visit)
        });
        self.loops.pop();
        visited
    }

    fn all_states(&mut self, at: &'a str) -> Option<RangeInclusive<i64>> {
        if self.declares_on_mention && !self.draft.problems.has_errors() {
            let problem = Problem::error(at, "the states are not all known here");
            return self
                .fail(problem.help("list them in a `states` line, and loop over them elsewhere"));
        }
        Some(0..=self.draft.states.all().len() as i64 - 1)
    }

    fn range(&mut self, index: &IndexRange<'a>) -> Option<RangeInclusive<i64>> {
        let first = self.integer(&index.first)?;
        Some(first..=index.last.as_ref().map_or(Some(first), |last| self.integer(last))?)
    }

    /// Returns the value of the innermost loop variable of this name, if there is one.
    pub fn loop_value(&self, name: &Name<'a>) -> Option<Value> {
        let word = name.bare()?;
        self.loops.iter().rev().find(|(variable, _)| variable == word).map(|&(_, value)| value)
    }

    /// Spells the values of the running loops, as in `[2,3]`. Outside any loop it is empty.
    pub fn loop_indices(&self) -> String {
        let values: Vec<_> = self.loops.iter().map(|&(_, value)| self.spell_value(value)).collect();
        if values.is_empty() { String::new() } else { format!("[{}]", values.join(",")) }
    }

    fn spell_value(&self, value: Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::State(state) => self.draft.states.all()[state.index()].clone(),
        }
    }

    /// Returns a name with its indices evaluated, such as `q[3]` for `q[i+1]`. A range is an error.
    pub fn spell(&mut self, name: &Name<'a>) -> Option<String> {
        if let Some(value) = self.loop_value(name) {
            return Some(self.spell_value(value));
        }
        if name.indices.iter().any(|index| index.last.is_some()) {
            let help = "a rule takes `for i in 0..n`, and a formula `sum(q[0..n])`";
            return self.fail(Problem::error(name.at, "a range cannot stand here").help(help));
        }
        let mut spelled = name.word.to_string();
        for (position, index) in name.indices.iter().enumerate() {
            push_index(&mut spelled, position, name.indices.len(), self.integer(&index.first)?);
        }
        Some(spelled)
    }

    /// Returns all the names that a name with ranges stands for, such as `q[0]` and `q[1]` for
    /// `q[0..1]`.
    pub fn spell_all(&mut self, name: &Name<'a>) -> Option<Vec<String>> {
        if name.indices.iter().all(|index| index.last.is_none()) {
            return Some(vec![self.spell(name)?]);
        }
        self.draft.check(limits::NAME.check(name.at.len(), name.at))?;
        let ranges = self.all(&name.indices, Self::range)?;
        let count = ranges.iter().map(length).fold(1, u64::saturating_mul);
        self.draft.within(limits::STATES, count, name.at)?;
        self.spend(count * ranges.len() as u64, name.at)?;
        let mut names = vec![name.word.to_string(); usize::from(count > 0)];
        for (position, range) in ranges.iter().enumerate() {
            let longer =
                names.iter().flat_map(|start| range.clone().map(move |index| (start, index)));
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
        let state = if self.declares_on_mention {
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

fn length(range: &RangeInclusive<i64>) -> u64 {
    (range.end() - range.start() + 1).try_into().unwrap_or(0)
}

fn push_index(name: &mut String, position: usize, dimensions: usize, index: i64) {
    let before = if position == 0 { '[' } else { ',' };
    let after = if position + 1 == dimensions { "]" } else { "" };
    let _ = write!(name, "{before}{index}{after}");
}
