//! The `output` statements, and the outputs that other statements name.

use super::file::FileLowering;
use crate::diagnostic::{Problem, did_you_mean, listed, quote};
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::{NamedSet, Output, OutputValue, Outputs};
use crate::syntax::tree::{Clause, Expression, ExpressionKind, Name, OutputLine};
use crate::syntax::{self, Keyword, limits};

/// What the `output` statements have said so far.
#[derive(Default)]
struct Given {
    /// Each output once, in the order of the file.
    values: Vec<OutputValue>,
    /// For each state, a position in `values`.
    of_state: Vec<Option<usize>>,
}

impl FileLowering<'_> {
    pub fn outputs(&mut self) {
        let mut given = Given::default();
        self.lower(Keyword::Output, syntax::outputs, |scope, line| given.add_line(scope, &line));
        let last = self.bodies(Keyword::Output).last().copied();
        let is_broken = self.is_broken(Keyword::Output);
        if last.is_none() && !is_broken {
            return;
        }
        let draft = &mut self.scope.draft;
        given.of_state.resize(draft.states.all().len(), None);
        let is_binary = Outputs::new(&given.values, &[]).is_binary();
        let unlisted = match given.values[..] {
            [OutputValue::Number(listed)] if is_binary => Some(OutputValue::Number(1 - listed)),
            _ => None,
        };
        let states = draft.states.all().iter().zip(&given.of_state);
        let missing = listed(states.filter(|(_, it)| it.is_none()).map(|(name, _)| name.as_str()));
        if let Some(at) = last.filter(|_| unlisted.is_none() && !is_broken && !missing.is_empty()) {
            let help = if is_binary {
                "with both `output 0` and `output 1`, every state must be in one of them"
            } else {
                "with an output other than 0 and 1, every state needs one"
            };
            let message = format!("no output is given for {missing}");
            draft.problems.add(Problem::error(at, message).help(help));
        }
        // After an error any output will do, so that the claims can still be looked at.
        let unlisted = unlisted.or(given.values.first().cloned()).unwrap_or(OutputValue::Number(0));
        let value = |at: &Option<usize>| at.map_or(&unlisted, |at| &given.values[at]).clone();
        let of_state: Vec<_> = given.of_state.iter().map(value).collect();
        draft.protocol.outputs = Some(Outputs::new(&given.values, &of_state));
    }
}

impl Given {
    /// Takes in one statement. If its output comes from the loops of its last item, as in
    /// `output i: a[i], b[i] for i in 1..k`, those are the loops of all items that have none.
    fn add_line<'a>(&mut self, scope: &mut Scope<'a>, line: &OutputLine<'a>) -> Option<()> {
        let varies = |clauses: &[Clause<'a>]| {
            clauses.iter().filter_map(Clause::variable).any(|it| mentions(&line.value, it))
        };
        if !line.states.iter().any(|each| varies(&each.clauses)) {
            let position = self.position(scope, &line.value)?;
            return scope.each(&line.states, |scope, name| self.add_states(scope, name, position));
        }
        let shared = line.states.last().filter(|last| varies(&last.clauses));
        let added = scope.all(&line.states, |scope, each| {
            let looping = shared.filter(|_| each.clauses.is_empty()).unwrap_or(each);
            scope.iterate(&looping.clauses, looping.at, &mut |scope| {
                let position = self.position(scope, &line.value)?;
                self.add_states(scope, &each.item, position)
            })
        });
        added.map(drop)
    }

    fn position<'a>(&mut self, scope: &mut Scope<'a>, output: &Expression<'a>) -> Option<usize> {
        let value = scope.output_value(output)?;
        scope.spend_on(1 + self.values.len() as u64 / VALUES_PER_STEP, output.at)?;
        if let Some(known) = self.values.iter().position(|own| *own == value) {
            return Some(known);
        }
        scope.draft.check_limit(limits::OUTPUTS, self.values.len() + 1, output.at)?;
        self.values.push(value);
        Some(self.values.len() - 1)
    }

    fn add_states<'a>(
        &mut self,
        scope: &mut Scope<'a>,
        name: &Name<'a>,
        output: usize,
    ) -> Option<()> {
        let states = scope.states(name)?;
        self.of_state.resize(scope.draft.states.all().len(), None);
        for state in states {
            let earlier = *self.of_state[state.index()].get_or_insert(output);
            if earlier != output {
                let state = quote(&scope.draft.states.all()[state.index()]);
                let [one, other] = [earlier, output].map(|at| quote(&self.values[at].to_string()));
                let message = format!("{state} has both outputs {one} and {other}");
                return scope.fail(Problem::error(name.at, message));
            }
        }
        Some(())
    }
}

/// Looking through so many outputs counts as one step of comprehension.
const VALUES_PER_STEP: u64 = 64;

/// Whether a word stands in an expression, as a name without quotes.
fn mentions(whole: &Expression<'_>, word: &str) -> bool {
    matches!(&whole.kind, ExpressionKind::Name(name) if name.bare() == Some(word))
        || whole.parts().into_iter().any(|part| mentions(part, word))
}

impl<'a> Scope<'a> {
    /// Evaluates an output. A name stands for itself, unless it is a constant. A truth value is 0
    /// or 1.
    pub fn output_value(&mut self, whole: &Expression<'a>) -> Option<OutputValue> {
        let value = match &whole.kind {
            _ if self.stands_for_another(whole) => return self.unfold(whole, Self::output_value),
            ExpressionKind::Name(name) if self.truth(name).is_some() => {
                Value::Truth(self.truth(name)?)
            }
            ExpressionKind::Name(name) if !name.bare().is_some_and(|it| self.is_constant(it)) => {
                let spelled = self.spell(name)?;
                self.draft.check(limits::NAME.check(spelled.len(), name.at))?;
                return Some(named(spelled));
            }
            _ => self.value(whole)?,
        };
        Some(match value {
            Value::Truth(truth) => OutputValue::Number(truth.into()),
            other => named(self.spell_value(other)),
        })
    }

    /// Looks up one of the protocol's outputs. `at` is where it is named.
    pub fn output(&mut self, value: &OutputValue, at: &'a str) -> Option<Output> {
        let Some(outputs) = &self.draft.protocol.outputs else {
            let message = format!("{} needs outputs, and the protocol has none", quote(at));
            return self.fail(Problem::error(at, message).help("add a line such as `output 1: a`"));
        };
        if let Some(output) = outputs.find(value) {
            let steps = output.index() as u64 / VALUES_PER_STEP;
            return self.spend(steps, at).map(|()| output);
        }
        let known: Vec<_> = outputs.values.iter().map(OutputValue::to_string).collect();
        let known = || known.iter().map(String::as_str);
        let is_name = matches!(value, OutputValue::Name(_));
        let value = value.to_string();
        let problem = Problem::error(at, format!("there is no output {}", quote(&value)))
            .maybe_help(did_you_mean(&value, known()).filter(|_| is_name))
            .help(format!("the outputs are {}", listed(known())));
        self.fail(problem)
    }

    /// The set of an output that a call such as `stable(tie)` means, unless the file has a function
    /// of that name.
    pub fn set_of_output(&self, function: &Name<'a>) -> Option<fn(Output) -> NamedSet> {
        match function.word.to_lowercase().as_str() {
            _ if self.definitions.contains_key(&*function.word) => None,
            "consensus" => Some(NamedSet::Consensus),
            "stable" => Some(NamedSet::Stable),
            _ => None,
        }
    }
}

/// The output with this spelling, which is a number if it reads as one.
fn named(spelled: String) -> OutputValue {
    let number = spelled
        .parse()
        .ok()
        .filter(|&number: &i64| limits::is_constant(number) && number.to_string() == spelled);
    number.map_or(OutputValue::Name(spelled), OutputValue::Number)
}
