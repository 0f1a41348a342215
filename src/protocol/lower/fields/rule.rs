//! Compiles a rule over fields.

use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::code::{Agent, NodeId, Operation};
use crate::protocol::lower::scope::{Binding, Scope, Value};
use crate::protocol::lower::statements::chance::Likelihood;
use crate::protocol::{FieldKind, Relation, Weight};
use crate::syntax::tree::{self, Comprehension, FieldRule};

/// A rule as the file has it, compiled once for each iteration of its loops.
pub struct RuleStatement<'a> {
    pub at: &'a str,
    pub label: Option<&'a str>,
    /// Without those whose probability or rate is 0.
    pub instances: Vec<CompiledRule<'a>>,
}

/// A rule over fields, which can be tried on any states.
pub struct CompiledRule<'a> {
    pub at: &'a str,
    pub name: Option<String>,
    /// What the rule calls its one or two agents.
    pub agents: Vec<&'a str>,
    pub guard: NodeId,
    /// Whether the guard holds, and an assignment changes something.
    pub applies: NodeId,
    pub assignments: Vec<Assignment<'a>>,
    pub weight: Option<Weight>,
}

/// The new value of one field of one agent.
pub struct Assignment<'a> {
    pub at: &'a str,
    pub agent: Agent,
    pub field: usize,
    pub value: NodeId,
}

impl<'a> Scope<'a> {
    pub fn field_rule(
        &mut self,
        whole: &Comprehension<'a, FieldRule<'a>>,
    ) -> Option<RuleStatement<'a>> {
        let (at, rule) = (whole.at, &whole.item);
        let names = [&rule.agent].into_iter().chain(rule.partner.as_ref().map(|it| &it.name));
        if let Some(partner) = rule.partner.as_ref().filter(|it| it.name.text == rule.agent.text) {
            let problem = Problem::error(partner.name.at, "the two agents need different names");
            return self.fail(problem);
        }
        let agents = names.clone().zip([Agent::First, Agent::Second]).map(|(name, agent)| {
            Binding { name: name.text.to_string(), value: Value::Agent(agent), is_loop: false }
        });
        self.bindings.extend(agents);
        let agents: Vec<_> = names.map(|name| name.at).collect();
        let mut instances = Vec::new();
        let compiled =
            self.iterate_over_fields(&whole.clauses, at, &[], &mut |scope, conditions| {
                let instance = scope.instance(rule, conditions, agents.clone(), at)?;
                if let [Likelihood::Possible(weight), _] = scope.likelihoods(&rule.odds, false)? {
                    instances.push(CompiledRule { weight, ..instance });
                }
                Some(())
            });
        self.bindings.clear();
        compiled.map(|()| RuleStatement {
            at,
            label: rule.name.as_ref().map(|it| it.at),
            instances,
        })
    }

    /// Compiles one iteration of a rule. `conditions` come from the `if` clauses after it.
    fn instance(
        &mut self,
        rule: &FieldRule<'a>,
        conditions: &[NodeId],
        agents: Vec<&'a str>,
        at: &'a str,
    ) -> Option<CompiledRule<'a>> {
        let written_guard = self.all(&rule.guard, Self::test);
        let mut assigned = Vec::new();
        let assignments = self.all(&rule.assignments, |scope, written| {
            let assignment = scope.assignment(written, rule)?;
            let target = (assignment.agent, assignment.field);
            if assigned.contains(&target) {
                let message = format!("{} is assigned twice", quote(written.at));
                let help = "the assignments happen at once, and each reads the old values";
                return scope.fail(Problem::error(written.at, message).help(help));
            }
            assigned.push(target);
            Some(assignment)
        })?;
        let guard = Operation::All([conditions, &written_guard?].concat());
        let guard = self.node(guard, FieldKind::Truth, at)?;
        let changes = self.all(&assignments, |scope, Assignment { agent, field, value, .. }| {
            let old = scope.field_of(*agent, *field, at)?;
            scope.node(Operation::Compare(old, Relation::NotEqual, *value), FieldKind::Truth, at)
        })?;
        let changes = self.node(Operation::Any(changes), FieldKind::Truth, at)?;
        let applies = self.node(Operation::All(vec![guard, changes]), FieldKind::Truth, at)?;
        let name = self.all(&rule.name, Self::rule_name)?.pop();
        Some(CompiledRule { at, name, agents, guard, applies, assignments, weight: None })
    }

    fn assignment(
        &mut self,
        written: &tree::Assignment<'a>,
        rule: &FieldRule<'a>,
    ) -> Option<Assignment<'a>> {
        let at = written.at;
        let agent = self.agent(&written.agent)?;
        if agent == Agent::Second && rule.partner.as_ref().is_some_and(|it| !it.may_change) {
            let message = format!("{} is only seen, and cannot change", quote(written.agent.at));
            return self
                .fail(Problem::error(at, message).help("write `meets` to change both agents"));
        }
        let field = self.field(&written.field.text, written.field.at)?;
        let value = match written.change {
            None => self.compile(&written.value)?,
            Some(operator) => {
                let old = self.field_of(agent, field, at)?;
                let old = self.of_kind(old, FieldKind::Number, at)?;
                let links = vec![(operator, self.number(&written.value)?)];
                self.node(Operation::Arithmetic(old, links), FieldKind::Number, at)?
            }
        };
        Some(Assignment { at, agent, field, value: self.fit_for(field, value, written.value.at)? })
    }
}
