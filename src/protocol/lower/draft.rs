//! A protocol while it is being read, from any format: the limits and checks that all share.

use super::names::Names;
use super::warnings;
use crate::diagnostic::{Diagnostic, LineCounter, Problem, Problems, quote};
use crate::protocol::{
    Comparison, Count, Formula, Inputs, Multiset, Origin, Protocol, Relation, Rule, StateId,
    Variable, VariableId,
};
use crate::syntax::limits::{self, Limit};

/// The result of reading a text: the protocol, and what there is to say about the text.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The protocol, or `None` if there was an error.
    pub protocol: Option<Protocol>,
    /// The errors, or else the warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

/// A protocol that is being read, with the problems found so far. Every format fills one, so all
/// share its limits and checks.
///
/// A method that returns `None` has recorded an error, and the caller only needs to skip the item.
pub struct Draft<'a> {
    /// The protocol so far. Its list of states stays empty until [`Self::finish`] moves `states`
    /// in.
    pub protocol: Protocol,
    pub states: Names,
    pub problems: Problems<'a>,
    text: &'a str,
    lines: LineCounter<'a>,
    state_places: Vec<&'a str>,
    rule_places: Vec<&'a str>,
    rule_bytes: usize,
    over_limit: bool,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, title: &str) -> Self {
        Self {
            protocol: Protocol { title: title.into(), ..Protocol::default() },
            states: Names::states([]),
            problems: Problems::new(text),
            text,
            lines: LineCounter::new(text),
            state_places: Vec::new(),
            rule_places: Vec::new(),
            rule_bytes: 0,
            over_limit: false,
        }
    }

    /// Records a problem and returns `None`. Once a limit is exceeded, further problems are
    /// dropped.
    pub fn fail<T>(&mut self, problem: Problem<'a>) -> Option<T> {
        if !self.over_limit {
            self.problems.add(problem);
        }
        None
    }

    /// Returns the value, or records the problem and returns `None`.
    pub fn check<T>(&mut self, result: Result<T, Problem<'a>>) -> Option<T> {
        result.map_or_else(|problem| self.fail(problem), Some)
    }

    /// Checks a limit on the whole protocol. Beyond one, reading is given up.
    pub fn within(&mut self, limit: Limit, amount: impl TryInto<u64>, at: &'a str) -> Option<()> {
        let checked = self.check(limit.check(amount, at));
        self.over_limit |= checked.is_none();
        checked
    }

    /// Whether reading should stop, because a limit is exceeded or there are too many errors.
    pub fn has_given_up(&self) -> bool {
        self.over_limit || self.problems.is_full()
    }

    /// The state of this name, which is added if it is new.
    pub fn declare(&mut self, name: &str, at: &'a str) -> Option<StateId> {
        let added = self.states.find_or_add(name, at);
        let position = self.check(added);
        self.over_limit |= position.is_none() && self.states.is_full();
        self.state_places.resize(self.states.all().len(), at);
        position.map(StateId::new)
    }

    /// The state of this name, which must have been declared.
    pub fn state(&mut self, name: &str, at: &'a str) -> Option<StateId> {
        if self.has_given_up() {
            return None;
        }
        self.check(self.states.require(name, at)).map(StateId::new)
    }

    /// Adds a rule, unless it changes the number of agents or exceeds a limit.
    pub fn add_rule(
        &mut self,
        name: Option<String>,
        (left, right): (Multiset, Multiset),
        at: &'a str,
    ) -> Option<()> {
        let (before, after) = (left.agents(), right.agents());
        self.check(limits::CONSTANT.check(before.max(after), at))?;
        if before != after {
            let subject = name.as_deref().map_or("this rule".into(), quote);
            let message =
                format!("{subject} changes the number of agents, from {before} to {after}");
            let help = "a population keeps its size, so both sides need equally many agents";
            return self.fail(Problem::error(at, message).help(help));
        } else if before == 0 {
            return self.fail(Problem::error(at, "this rule involves no agent"));
        }
        let name_bytes = name.as_ref().map_or(0, String::len);
        self.check(limits::NAME.check(name_bytes, at))?;
        let entries = left.iter().len() + right.iter().len();
        self.rule_bytes += name_bytes + entries * size_of::<(StateId, Count)>();
        self.within(limits::RULE_BYTES, self.rule_bytes, at)?;
        self.within(limits::RULES, self.protocol.rules.len() + 1, at)?;
        let line = self.lines.line_of(at).and_then(|line| line.try_into().ok());
        self.protocol.rules.push(Rule { name, line, left, right });
        self.rule_places.push(at);
        Some(())
    }

    /// An input variable that is named after its state.
    pub fn variable_for(&self, state: StateId) -> Variable {
        Variable { name: self.states.all()[state.index()].clone(), state }
    }

    /// Makes every configuration initial, as `start any` does.
    pub fn start_anywhere(&mut self) {
        let states = (0..self.states.all().len()).map(StateId::new);
        let variables = states.map(|state| self.variable_for(state)).collect();
        self.protocol.inputs = Inputs { variables, origin: Origin::StartAny, ..Inputs::default() };
    }

    /// Makes `agents` the only initial configuration.
    pub fn start_exactly(&mut self, agents: &Multiset, at: &'a str) -> Option<()> {
        if agents.is_empty() {
            return self.fail(Problem::error(at, "the initial population is empty"));
        }
        let mut counts = Vec::new();
        for (position, (_, count)) in agents.iter().enumerate() {
            self.check(limits::CONSTANT.check(count, at))?;
            let variable = VariableId::new(position);
            counts.push(Formula::Atom(Comparison::simple(variable, Relation::Equal, count as i64)));
        }
        let variables = agents.iter().map(|(state, _)| self.variable_for(state)).collect();
        let origin = Origin::Start(all_of(counts));
        self.protocol.inputs = Inputs { variables, origin, ..Inputs::default() };
        Some(())
    }

    /// The protocol so far, without its rules: enough to read a formula about it.
    pub fn outline(&self) -> Protocol {
        let Protocol { inputs, outputs, .. } = &self.protocol;
        let states = self.states.all().to_vec();
        Protocol { states, inputs: inputs.clone(), outputs: outputs.clone(), ..Protocol::default() }
    }

    /// Ends the reading. Without errors, it returns the protocol and adds the warnings about it.
    pub fn finish(mut self) -> Loaded {
        if self.states.all().is_empty() && !self.problems.has_errors() {
            let problem = Problem::error(&self.text[..0], "there is no protocol here");
            self.problems
                .add(problem.help("a protocol needs a state or a rule, such as `a, b -> a, a`"));
        }
        self.protocol.states = self.states.into_list();
        let protocol = (!self.problems.has_errors()).then_some(self.protocol);
        if let Some(protocol) = &protocol {
            warnings::find(protocol, &self.state_places, &self.rule_places, &mut self.problems);
        }
        Loaded { protocol, diagnostics: self.problems.into_diagnostics() }
    }
}

/// Builds a conjunction. A single part is returned as it is, as the parser would return it.
pub fn all_of<A>(parts: Vec<Formula<A>>) -> Formula<A> {
    <[_; 1]>::try_from(parts).map_or_else(Formula::And, |[only]| only)
}

/// Builds a disjunction. A single part is returned as it is, as the parser would return it.
pub fn any_of<A>(parts: Vec<Formula<A>>) -> Formula<A> {
    <[_; 1]>::try_from(parts).map_or_else(Formula::Or, |[only]| only)
}
