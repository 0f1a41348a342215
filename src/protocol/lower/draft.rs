//! A protocol while it is being read, from any format: the limits and checks that all share.

use super::loaded::Loaded;
use super::names::Names;
use super::warnings;
use crate::budget::{Deadline, Stop};
use crate::diagnostic::{LineCounter, Problem, Problems, quote};
use crate::machine::{self, OutOfMemory};
use crate::protocol::{
    Comparison, Count, Formula, Inputs, Multiset, Origin, Protocol, Relation, Rule, StateId,
    Variable, VariableId, WrittenRule,
};
use crate::syntax;
use crate::syntax::limits::{self, Limit};
use crate::syntax::token::{TextParser, skip_blanks};

/// The ticks before the first look at the deadline. They take some milliseconds, so an ordinary
/// file always loads, and a report that was cut short can still speak of its protocol.
const TICKS_BEFORE_DEADLINE: usize = 100_000;
/// So many operations on fields take about as long as a tick.
const OPERATIONS_PER_TICK: u64 = 64;
const TICKS_BETWEEN_POLLS: usize = 256;
/// Estimates of the bytes that one tick allocates, and one word of a statement in its syntax tree.
const BYTES_PER_TICK: usize = 128;
const BYTES_PER_WORD: usize = 256;

/// A protocol that is being read, with the problems found so far. Every format fills one, so all
/// share its limits and checks.
///
/// A method that returns `None` has recorded why, and the caller only needs to skip the item.
pub struct Draft<'a> {
    /// The protocol so far. Its list of states stays empty until [`Self::finish`] moves `states`
    /// in.
    pub protocol: Protocol,
    pub states: Names,
    pub problems: Problems<'a>,
    /// Where the text last called a `let`. A query's errors in the file's definitions point here.
    pub outermost_call: &'a str,
    /// Whether the format lets any rule change the number of agents, as those of Petri nets do.
    pub is_petri_net: bool,
    text: &'a str,
    lines: LineCounter<'a>,
    state_places: Vec<&'a str>,
    rule_places: Vec<&'a str>,
    rule_bytes: usize,
    over_limit: bool,
    deadline: Deadline,
    /// Paces the looks at memory and deadline. Unlike the steps of a `Scope`, it has no limit.
    ticks: usize,
    operations: u64,
    stop: Option<Stop>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, title: &str, deadline: &Deadline) -> Self {
        Self {
            protocol: Protocol { title: title.into(), ..Protocol::default() },
            states: Names::states([]),
            problems: Problems::new(text),
            outermost_call: text,
            is_petri_net: false,
            text,
            lines: LineCounter::new(text),
            state_places: Vec::new(),
            rule_places: Vec::new(),
            rule_bytes: 0,
            over_limit: false,
            deadline: deadline.clone(),
            ticks: 0,
            operations: 0,
            stop: None,
        }
    }

    /// Records a problem and returns `None`. Once a limit is exceeded, further problems are
    /// dropped.
    pub fn fail<T>(&mut self, problem: Problem<'a>) -> Option<T> {
        if !self.over_limit {
            self.problems.add(problem.kept_inside(self.text, self.outermost_call));
        }
        None
    }

    /// Records that a limit is exceeded, and gives up reading.
    pub fn give_up<T>(&mut self, problem: Problem<'a>) -> Option<T> {
        self.fail::<()>(problem);
        self.over_limit = true;
        None
    }

    /// Returns the value, or records the problem and returns `None`.
    pub fn check<T>(&mut self, result: Result<T, Problem<'a>>) -> Option<T> {
        result.map_or_else(|problem| self.fail(problem), Some)
    }

    /// Checks a limit on the whole protocol. Beyond one, reading is given up.
    pub fn check_limit(
        &mut self,
        limit: Limit,
        amount: impl TryInto<u64>,
        at: &'a str,
    ) -> Option<()> {
        self.tick()?;
        let checked = self.check(limit.check(amount, at));
        self.over_limit |= checked.is_none();
        checked
    }

    /// Counts operations on fields against their limit, and as ticks.
    pub fn count_operations(&mut self, operations: u64, at: &'a str) -> Option<()> {
        let before = self.operations;
        self.operations += operations;
        let ticks = self.operations / OPERATIONS_PER_TICK - before / OPERATIONS_PER_TICK;
        (0..ticks).try_for_each(|_| self.check_limit(limits::OPERATIONS, self.operations, at))
    }

    /// Takes the answer to a request for memory. If there is none, reading is given up.
    pub fn has_room(&mut self, answer: Result<(), OutOfMemory>) -> Option<()> {
        self.go_on(answer.map_err(|_| Stop::Memory))
    }

    /// Parses a whole statement, if there is room for its tree. The caller reports an error of
    /// syntax.
    pub fn parse<T>(
        &mut self,
        text: &'a str,
        parser: impl TextParser<'a, T>,
    ) -> Option<Result<T, Problem<'a>>> {
        let words = text.as_bytes().split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
        let words = words.filter(|word| !word.is_empty()).count();
        // A statement that is over its limit is refused before it is parsed.
        if limits::STATEMENT.check(text.len(), text).is_ok() {
            self.has_room(machine::ensure_room(words * BYTES_PER_WORD))?;
        }
        Some(syntax::whole(text, parser))
    }

    /// Counts a tick, which is any small piece of reading, and now and then looks at the memory
    /// and the deadline.
    fn tick(&mut self) -> Option<()> {
        self.ticks += 1;
        if self.ticks.is_multiple_of(TICKS_BETWEEN_POLLS) {
            self.has_room(machine::ensure_room(TICKS_BETWEEN_POLLS * BYTES_PER_TICK))?;
            if self.ticks >= TICKS_BEFORE_DEADLINE {
                self.go_on(self.deadline.poll())?;
            }
        }
        self.stop.is_none().then_some(())
    }

    fn go_on(&mut self, outcome: Result<(), Stop>) -> Option<()> {
        if let (Err(stop), None) = (outcome, self.stop) {
            self.fail::<()>(Problem::error(&self.text[..0], stop.to_string()));
            (self.stop, self.over_limit) = (Some(stop), true);
        }
        self.stop.is_none().then_some(())
    }

    /// Whether reading should stop, because a limit is exceeded or there are too many errors.
    pub fn has_given_up(&self) -> bool {
        self.over_limit || self.problems.is_full()
    }

    /// Whether a limit, the deadline or the memory has ended the reading.
    pub fn is_over_limit(&self) -> bool {
        self.over_limit
    }

    /// The states so far, each with the place of its first mention.
    pub fn into_states_with_places(self) -> Vec<(String, &'a str)> {
        self.states.into_list().into_iter().zip(self.state_places).collect()
    }

    /// The state of this name, which is added if it is new.
    pub fn declare(&mut self, name: &str, at: &'a str) -> Option<StateId> {
        self.tick()?;
        self.has_room(machine::ensure_room(2 * name.len()))?;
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
        self.tick()?;
        self.check(self.states.require(name, at)).map(StateId::new)
    }

    /// Whether a rule may change the number of agents.
    fn allows_change(&self) -> bool {
        self.is_petri_net || self.protocol.is_reaction_network()
    }

    /// Adds a rule, unless it changes the number of agents where none may, or exceeds a limit.
    pub fn add_rule(
        &mut self,
        name: Option<String>,
        (left, right): (Multiset, Multiset),
        at: &'a str,
    ) -> Option<()> {
        let (before, after) = (left.agents(), right.agents());
        self.check(limits::CONSTANT.check(before.max(after), at))?;
        if before != after && !self.allows_change() {
            let subject = name.as_deref().map_or("this rule".into(), quote);
            let message =
                format!("{subject} changes the number of agents, from {before} to {after}");
            let help = "both sides need equally many agents, except in a reaction network: add the \
                        line `reactions`, or pass --reactions";
            return self.fail(Problem::error(at, message).help(help));
        } else if before == 0 && after == 0 && self.is_petri_net {
            self.problems.add(Problem::warning(at, "this transition has no arcs, and is left out"));
            return None;
        } else if before == 0 && after == 0 {
            return self.fail(Problem::error(at, "this rule involves no agent"));
        }
        let name_bytes = name.as_ref().map_or(0, String::len);
        self.check(limits::NAME.check(name_bytes, at))?;
        let entries = left.iter().len() + right.iter().len();
        self.rule_bytes += name_bytes + entries * size_of::<(StateId, Count)>();
        self.check_limit(limits::RULE_BYTES, self.rule_bytes, at)?;
        self.check_limit(limits::RULES, self.protocol.rules.len() + 1, at)?;
        let rule = Rule { name, line: self.line_of(at), ..Rule::new(left, right) };
        self.has_room(rule.ensure_room_after(&self.protocol.rules))?;
        self.protocol.rules.push(rule);
        self.rule_places.push(at);
        Some(())
    }

    /// Keeps the statement at `at` as the origin of the rules from position `first` on. `label` is
    /// the text of its name.
    pub fn keep_written(
        &mut self,
        label: Option<&'a str>,
        at: &'a str,
        first: usize,
    ) -> Option<()> {
        self.has_room(machine::ensure_room(at.len() + 2 * size_of::<WrittenRule>()))?;
        let body = label.map_or(at, |label| skip_blanks(&at[label.len()..]));
        let written = WrittenRule {
            line: self.line_of(at).unwrap_or_default(),
            name: label.map(syntax::on_one_line),
            text: syntax::on_one_line(body.strip_prefix(':').unwrap_or(body)),
            rules: first..self.protocol.rules.len(),
        };
        self.protocol.written.rules.push(written);
        Some(())
    }

    fn line_of(&mut self, at: &str) -> Option<u32> {
        self.lines.line_of(at)?.try_into().ok()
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

    /// Makes `agents` the only initial configuration. It may be empty if a rule so far needs no agent.
    pub fn start_exactly(&mut self, agents: &Multiset, at: &'a str) -> Option<()> {
        let mut agents: Vec<_> = agents.iter().collect();
        if agents.is_empty() {
            // A `start` has to mention some state.
            let created = self.protocol.sources().flat_map(|rule| rule.right.iter());
            agents.extend(created.take(1).map(|(state, _)| (state, 0)));
        }
        if agents.is_empty() {
            return self.fail(Problem::error(at, "the initial population is empty"));
        }
        let mut counts = Vec::new();
        for (position, &(_, count)) in agents.iter().enumerate() {
            self.check(limits::CONSTANT.check(count, at))?;
            let variable = VariableId::new(position);
            counts.push(Formula::Atom(Comparison::simple(variable, Relation::Equal, count as i64)));
        }
        let variables = agents.iter().map(|&(state, _)| self.variable_for(state)).collect();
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
        if !self.problems.has_errors() {
            // For the tables in which the warnings are found.
            self.has_room(machine::ensure_room(self.protocol.bytes()));
        }
        if let Some(stop) = self.stop {
            return Loaded::stopped(stop);
        }
        if self.states.all().is_empty() && !self.problems.has_errors() {
            let problem = Problem::error(&self.text[..0], "there is no protocol here");
            self.problems
                .add(problem.help("a protocol needs a state or a rule, such as `a, b -> a, a`"));
        }
        self.protocol.states = self.states.into_list();
        self.protocol.decide_on_empty_start();
        let protocol = (!self.problems.has_errors()).then_some(self.protocol);
        if let Some(protocol) = &protocol {
            warnings::find(protocol, &self.state_places, &self.rule_places, &mut self.problems);
        }
        Loaded {
            protocol,
            diagnostics: self.problems.into_diagnostics(),
            stop: None,
            is_imported: false,
        }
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
