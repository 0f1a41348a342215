//! States by their fields: one in braces, all of them, and what `count`, `sum` and `output` make of
//! each.

use crate::diagnostic::{Problem, quote};
use crate::machine;
use crate::protocol::lower::code::{Agent, NodeId};
use crate::protocol::lower::expressions::input_term::input_name;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::statements::file::FileLowering;
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary};
use crate::protocol::{FieldKind, Output, OutputValue, Outputs, StateId, Term};
use crate::syntax::tree::{
    Clause, Comprehension, Expression, ExpressionKind, FieldValue, Function,
};
use crate::syntax::{self, Keyword, limits};

type Items<'a> = [Comprehension<'a, Expression<'a>>];

impl FileLowering<'_> {
    /// Declares every state if the file says nothing of its inputs, or has `start any`.
    pub fn default_states(&mut self) {
        let first = |keyword| self.bodies(keyword).first().copied();
        let is_given = first(Keyword::Input).or(first(Keyword::Leaders)).is_some();
        let draft = &self.scope.draft;
        if !is_given && draft.states.all().is_empty() && !draft.problems.has_errors() {
            let at = first(Keyword::Start).or(first(Keyword::Agent)).unwrap_or_default();
            self.scope.declare_all_states(at);
        }
    }

    pub fn output_of_fields(&mut self) {
        self.at_most_once(Keyword::Output, "choose among outputs by `if c then a else b`");
        self.lower(Keyword::Output, syntax::formula, |scope, output| {
            let node = scope.speaking_of(Agent::First, |scope| scope.compile_output(&output))?;
            let values = scope.value_in_each_state(node)?;
            scope.draft.protocol.written.output = Some(syntax::on_one_line(output.at));
            scope.draft.protocol.outputs =
                Some(scope.outputs_of(scope.code.node(node).kind, &values));
            Some(())
        });
        // The claims would otherwise say that there are no outputs.
        if self.is_broken(Keyword::Output) {
            self.stop_lowering();
        }
    }
}

impl<'a> Scope<'a> {
    /// Evaluates a state in braces, and returns its name.
    pub fn spell_fields(&mut self, entries: &[FieldValue<'a>], at: &'a str) -> Option<String> {
        if !self.has_fields() {
            let problem =
                Problem::error(at, "a state has fields only in a file with an `agent` line");
            return self.fail(problem);
        }
        let mut given = vec![None; self.fields().declared.len()];
        self.all(entries, |scope, FieldValue { field: name, value }| {
            let field = scope.field(&name.text, name.at)?;
            let value = scope.value_for(field, value.as_ref(), name.at)?;
            if given[field].replace(value).is_some() {
                let message = format!("{} is given twice", quote(name.at));
                return scope.fail(Problem::error(name.at, message));
            }
            Some(())
        })?;
        let fields = given.iter().zip(&self.fields().declared);
        let values = fields.map(|(value, field)| value.unwrap_or(field.domain.nth(0))).collect();
        self.name_values(values, at)
    }

    /// Evaluates the entry of a state in braces for the field that is named at `at`.
    fn value_for(
        &mut self,
        field: usize,
        value: Option<&Expression<'a>>,
        at: &'a str,
    ) -> Option<i64> {
        let Some(written) = value else {
            if self.fields().declared[field].kind == FieldKind::Truth {
                return Some(1);
            }
            let problem = Problem::error(at, format!("{} needs a value", quote(at)));
            return self.fail(problem.help("only a `bool` stands alone, for true"));
        };
        let node = self.compile(written)?;
        let node = self.fit_for(field, node, written.at)?;
        let Some(value) = self.code.node(node).constant() else {
            let fault = self.code.node(node).is_of_constants().then(|| self.code.value(node).err());
            return self.fail(match fault.flatten() {
                Some(failure) => self.no_value(failure),
                None => Problem::error(written.at, "only a constant can stand here"),
            });
        };
        match self.out_of_range(at, field, value) {
            Some(message) => self.fail(Problem::error(written.at, message)),
            None => Some(value),
        }
    }

    /// Returns the name of the state with these values, and keeps them under it.
    fn name_values(&mut self, values: Vec<i64>, at: &'a str) -> Option<String> {
        let name = self.fields().state_name(&values);
        self.draft.check(limits::NAME.check(name.len(), at))?;
        self.draft.has_room(machine::ensure_room(name.len() + size_of_val(&values[..])))?;
        self.field_values.insert(name.clone(), values);
        Some(name)
    }

    /// Declares a state for each combination of values.
    fn declare_all_states(&mut self, at: &'a str) -> Option<()> {
        let sizes = self.fields().declared.iter().map(|field| field.domain.size());
        let count = sizes.fold(1, u64::saturating_mul);
        if let Err(problem) = limits::STATES.check(count, at) {
            let help = "every combination of values is a state here; after a line such as \
                        `input x = {}`, only those are built that the inputs lead to";
            return self.draft.give_up(problem.help(help));
        }
        self.spend(count, at)?;
        for mut rest in 0..count {
            let last_first = self.fields().declared.iter().rev().map(|field| {
                let position = rest % field.domain.size();
                rest /= field.domain.size();
                field.domain.nth(position)
            });
            let mut values: Vec<_> = last_first.collect();
            values.reverse();
            let name = self.name_values(values, at)?;
            self.draft.declare(&name, at)?;
        }
        Some(())
    }

    /// Whether `sum` adds up over the agents here, and not over its own items or loops.
    pub fn sums_over_agents(&self, items: &Items<'a>, vocabulary: Vocabulary) -> bool {
        let [only] = items else { return false };
        let has_loop =
            only.clauses.iter().any(|it| matches!(it, Clause::For(..) | Clause::ForStates(..)));
        let is_input = input_name(&only.item).is_some();
        self.has_fields() && vocabulary.counts_states() && !has_loop && !is_input
    }

    /// Lowers `count(G)` or `sum(E)` to a sum over the states.
    #[inline(never)]
    pub fn over_agents<V: CountedId>(
        &mut self,
        function: Function,
        items: &Items<'a>,
        vocabulary: Vocabulary,
        at: &'a str,
    ) -> Option<Term<V>> {
        if !self.has_fields() {
            let problem = Problem::error(at, "`count` needs the fields of an `agent` line");
            return self.fail(problem.help("a state's name stands for the number of its agents"));
        } else if !vocabulary.counts_states() {
            let help =
                "`predicate` and `assume` speak of input variables, and indices of constants";
            let message = "agents are counted only in `start`, an assertion or a query";
            return self.fail(Problem::error(at, message).help(help));
        }
        let node = self.speaking_of(Agent::First, |scope| match function {
            Function::Count => scope.only_argument(items, at).and_then(|only| scope.test(only)),
            _ => scope.compile_sum(items, FieldKind::Number, at),
        })?;
        // `start` keeps empty the states that it does not mention, and this speaks of all agents.
        let mentions_all = vocabulary == Vocabulary::Start;
        if mentions_all {
            self.declare_all_states(at)?;
        }
        let mut term = Term::constant(0);
        for (state, weight) in self.value_in_each_state(node)?.into_iter().enumerate() {
            if weight != 0 || mentions_all {
                let name = self.draft.states.all()[state].clone();
                term.multiples.push((weight, self.count(&name, at, vocabulary)?.1));
            }
        }
        Some(term)
    }

    /// Returns the states whose fields satisfy a condition.
    pub fn states_where(&mut self, condition: &Expression<'a>) -> Option<Vec<StateId>> {
        let node = self.speaking_of(Agent::First, |scope| scope.test(condition))?;
        let truths = self.value_in_each_state(node)?.into_iter().enumerate();
        Some(
            truths.filter(|&(_, truth)| truth == 1).map(|(state, _)| StateId::new(state)).collect(),
        )
    }

    fn value_in_each_state(&mut self, node: NodeId) -> Option<Vec<i64>> {
        let mut results = Vec::new();
        for state in 0..self.draft.states.all().len() {
            let name = &self.draft.states.all()[state];
            let built = self.draft.protocol.fields.as_ref().and_then(|it| it.of_state.get(state));
            self.code.place(Agent::First, built.or_else(|| self.field_values.get(name))?);
            let result = self.code.value(node).map_err(|failure| {
                self.no_value(failure).help(format!("this happens in the state {name}"))
            });
            results.push(self.draft.check(result)?);
            self.count_operations(self.code.node(node).at)?;
        }
        Some(results)
    }

    /// The outputs of states that have these values. Just 0 and 1 make a predicate.
    fn outputs_of(&self, kind: FieldKind, of_state: &[i64]) -> Outputs {
        if kind != FieldKind::Name && of_state.iter().all(|value| matches!(value, 0 | 1)) {
            return Outputs::binary(of_state.iter().map(|&value| Output::from(value == 1)));
        }
        let mut values = of_state.to_vec();
        values.sort_unstable();
        values.dedup();
        let position = |value| Output::new(values.partition_point(|other| other < value));
        let named = |&value| match kind {
            FieldKind::Name => OutputValue::Name(self.fields().spell(kind, value)),
            FieldKind::Truth | FieldKind::Number => OutputValue::Number(value),
        };
        Outputs {
            values: values.iter().map(named).collect(),
            of_state: of_state.iter().map(position).collect(),
        }
    }

    /// Compiles an output, in which a branch of a conditional may be a name of its own.
    fn compile_output(&mut self, whole: &Expression<'a>) -> Option<NodeId> {
        let ExpressionKind::Conditional(parts) = &whole.kind else { return self.compile(whole) };
        let branch = |scope: &mut Self, branch: &Expression<'a>| {
            if let Some(name) = scope.unbound_word(branch)
                && scope.fields().find(&name.word).is_none()
            {
                scope.symbol(&name.word, name.at)?;
            }
            scope.compile_output(branch)
        };
        self.compile_choice(parts, branch, whole.at)
    }
}
