//! What a name stands for in an expression over fields, and what to say if it stands for nothing.

use crate::diagnostic::{Problem, did_you_mean, listed, quote};
use crate::protocol::lower::code::{Agent, NodeId, Operation};
use crate::protocol::lower::expressions::formula::truth;
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::{FieldKind, Fields};
use crate::syntax::tree::{Name, Word};

static NO_FIELDS: Fields = Fields { declared: Vec::new(), names: Vec::new(), of_state: Vec::new() };

impl<'a> Scope<'a> {
    /// The fields so far. Without an `agent` line there are none.
    pub fn fields(&self) -> &Fields {
        self.draft.protocol.fields.as_ref().unwrap_or(&NO_FIELDS)
    }

    pub fn fields_mut(&mut self) -> &mut Fields {
        self.draft.protocol.fields.get_or_insert_default()
    }

    pub fn has_fields(&self) -> bool {
        self.draft.protocol.fields.is_some()
    }

    /// Compiles with a field's name alone standing for that field of `agent`.
    pub fn speaking_of<T>(&mut self, agent: Agent, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.subject.replace(agent);
        let compiled = compile(self);
        self.subject = outer;
        compiled
    }

    #[inline(never)]
    pub fn compile_name(&mut self, name: &Name<'a>) -> Option<NodeId> {
        let at = name.at;
        let Some(word) = name.bare() else {
            let message = format!("expected a field or a value, found {}", quote(at));
            return self.fail(Problem::error(at, message));
        };
        if let (None, Some(field)) = (self.bound(word), self.fields().find(word)) {
            let Some(agent) = self.subject else {
                let help = self.agents().next().map(|agent| format!("write `{agent}.{word}`"));
                let message = format!("this does not say whose {} is meant", quote(word));
                return self.fail(Problem::error(at, message).maybe_help(help));
            };
            return self.field_of(agent, field, at);
        }
        let value = (self.bound(word))
            .or_else(|| self.parameters.get(word).copied().map(Value::Number))
            .or_else(|| self.symbols.find(word).map(Value::Symbol))
            .or_else(|| truth(name).map(Value::Truth));
        match (value, value.and_then(Value::of_field)) {
            (_, Some((kind, value))) => self.constant(kind, value, at),
            (Some(Value::Computed(node)), _) => Some(node),
            (Some(Value::Agent(_)), _) => {
                let field = self.fields().declared.first().map_or("field", |field| &field.name);
                let help = format!("name one of its fields, as in `{word}.{field}`");
                self.fail(Problem::error(at, format!("{} is an agent", quote(at))).help(help))
            }
            (Some(_), _) => self.fail(Problem::error(at, format!("{} is a state", quote(at)))),
            (None, _) => self.fail(self.unknown_over_fields(word, at)),
        }
    }

    /// Compiles `u.level`, or `u.active` for a `let` that speaks of fields.
    #[inline(never)]
    pub fn compile_member(
        &mut self,
        owner: &Word<'a>,
        name: &Name<'a>,
        at: &'a str,
    ) -> Option<NodeId> {
        let agent = self.agent(owner)?;
        let defined = name.bare().and_then(|word| self.definitions.get(word));
        if let Some(defined) = defined.filter(|it| it.tree.parameters.is_empty()).cloned() {
            return self.speaking_of(agent, |it| it.call(&defined, Vec::new(), at, Self::compile));
        }
        let field = self.field(name.bare().unwrap_or(name.at), name.at)?;
        self.field_of(agent, field, at)
    }

    pub fn field_of(&mut self, agent: Agent, field: usize, at: &'a str) -> Option<NodeId> {
        self.node(Operation::Field(agent, field), self.fields().declared[field].kind, at)
    }

    /// Looks up the agent in front of a dot.
    pub fn agent(&mut self, name: &Word<'a>) -> Option<Agent> {
        if let Some(Value::Agent(agent)) = self.bound(&name.text) {
            return Some(agent);
        }
        let help = match listed(self.agents()) {
            _ if self.subject.is_some() => "here a field's name stands alone".into(),
            none if none.is_empty() => {
                "only a rule names agents, and can pass them to a function".into()
            }
            agents => format!("this rule speaks of {agents}"),
        };
        self.fail(
            Problem::error(name.at, format!("there is no agent {}", quote(name.at))).help(help),
        )
    }

    fn agents(&self) -> impl Iterator<Item = &str> {
        let visible = self.bindings[self.first_visible..].iter();
        visible.filter(|it| matches!(it.value, Value::Agent(_))).map(|it| it.name.as_str())
    }

    /// Looks up the position of a field.
    pub fn field(&mut self, name: &str, at: &'a str) -> Option<usize> {
        let known = || self.fields().declared.iter().map(|field| field.name.as_str());
        let found = self.fields().find(name).ok_or_else(|| {
            Problem::error(at, format!("there is no field {}", quote(name)))
                .maybe_help(did_you_mean(name, known()))
                .help(format!("the fields are {}", listed(known())))
        });
        self.draft.check(found)
    }

    fn unknown_over_fields(&self, word: &str, at: &'a str) -> Problem<'a> {
        if self.definitions.contains_key(word) {
            return Problem::error(at, format!("the function {} needs its arguments", quote(word)));
        }
        let fields = || self.fields().declared.iter().map(|field| &field.name);
        let bound = self.bindings[self.first_visible..].iter().map(|binding| &binding.name);
        let known = fields().chain(bound).chain(self.symbols.all());
        let known = known.chain(self.parameters.keys()).chain(self.definitions.keys());
        let mut known: Vec<_> = known.map(String::as_str).chain(["true", "false"]).collect();
        known.sort_unstable();
        let is_variable = "that is an input variable, which no agent knows";
        Problem::error(at, format!("there is no field or value {}", quote(word)))
            .maybe_help(self.variables.find(word).map(|_| is_variable))
            .maybe_help(did_you_mean(word, known))
            .maybe_help(
                self.subject
                    .map(|_| format!("the fields are {}", listed(fields().map(String::as_str)))),
            )
            .help("define it with `param`, `let` or `where`; a `where` sees only those before it")
    }

    /// Returns the node if its kind fits a field. A `bool` also takes the numbers 0 and 1.
    pub fn fit_for(&mut self, field: usize, node: NodeId, at: &'a str) -> Option<NodeId> {
        match (self.fields().declared[field].kind, self.code.node(node).kind) {
            (FieldKind::Truth, FieldKind::Number) => Some(node),
            (kind, _) => self.of_kind(node, kind, at),
        }
    }

    /// Says that a field cannot hold a value, if it cannot. `target` is what the text calls it.
    pub fn out_of_range(&self, target: &str, field: usize, value: i64) -> Option<String> {
        let (fields, field) = (self.fields(), &self.fields().declared[field]);
        (!field.domain.contains(value)).then(|| {
            let (value, domain) = (fields.spell(field.kind, value), fields.domain_text(field));
            format!("{} would be {value}, which is not in {}", quote(target), quote(&domain))
        })
    }
}
