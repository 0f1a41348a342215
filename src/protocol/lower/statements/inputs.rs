//! Where populations come from: `input`, `leaders`, `start`, and a reaction network's amounts.

use super::file::FileLowering;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::names::Names;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::Vocabulary;
use crate::protocol::lower::{all_of, wording};
use crate::protocol::{Count, Multiset, Origin, StateId, Variable};
use crate::syntax::tree::{self, Expression};
use crate::syntax::{self, Keyword, limits};

impl<'a> FileLowering<'a> {
    pub fn inputs(&mut self) {
        self.lower(Keyword::Input, syntax::inputs, |scope, list| scope.each(&list, Scope::input));
        self.leaders();
        self.at_most_once(Keyword::Start, "join the two with `and` or `or`");
        self.refuse_mixed_origins();
        self.lower(Keyword::Start, syntax::start, |scope, parts| {
            parts.map_or(Some(()), |parts| scope.start(&parts))
        });
    }

    fn leaders(&mut self) {
        let mut counts: Vec<Count> = Vec::new();
        let mut total: Count = 0;
        let parser =
            if self.scope.has_fields() { syntax::leaders_with_fields } else { syntax::leaders };
        self.lower(Keyword::Leaders, parser, |scope, list| {
            scope.each(&list, |scope, agents| {
                let count = scope.multiplicity(agents)?;
                for state in scope.states(&agents.state)? {
                    total += count;
                    scope.draft.check_limit(limits::CONSTANT, total, agents.state.at)?;
                    counts.resize(scope.draft.states.all().len(), 0);
                    counts[state.index()] += count;
                }
                Some(())
            })
        });
        self.scope.draft.protocol.inputs.leaders = (0..).map(StateId::new).zip(counts).collect();
    }

    /// Reports an error if the file gives its initial populations in more than one way.
    fn refuse_mixed_origins(&mut self) {
        let first = |keyword| self.bodies(keyword).first().copied();
        let inputs = first(Keyword::Input).or(first(Keyword::Leaders));
        let ways = [inputs, first(Keyword::Start), self.amounts.first().copied()];
        if let Some(at) = ways.into_iter().flatten().nth(1) {
            let help = "use either `input` and `leaders`, or `start`, or amounts with `@`";
            let problem = Problem::error(at, "the initial populations are given in two ways");
            self.scope.draft.problems.add(problem.help(help));
            self.mark_broken(Keyword::Start);
        }
    }

    /// Sets the initial populations of a file that declares no input variables: its leaders, its
    /// amounts, or else every configuration. All states must be known by now.
    pub fn default_inputs(&mut self, amounts: Option<(&'a str, Multiset)>) {
        let has_input = self.bodies(Keyword::Input).first().copied();
        let leaders = self.bodies(Keyword::Leaders).first().copied();
        let is_broken = self.is_broken(Keyword::Input) || self.is_broken(Keyword::Leaders);
        let draft = &mut self.scope.draft;
        let inputs = &draft.protocol.inputs;
        if !inputs.variables.is_empty() || is_broken || draft.has_given_up() {
            return;
        }
        if let Some(at) = has_input.or(leaders) {
            // With leaders alone, there is just one population.
            draft.start_exactly(&inputs.leaders.clone(), at);
        } else if let Some((at, agents)) = amounts {
            draft.start_exactly(&agents, at);
        } else {
            draft.start_anywhere();
        }
        let variables = draft.protocol.inputs.variables.iter();
        self.scope.variables = Names::variables(variables.map(|variable| variable.name.clone()));
    }

    /// Returns the population that the `@` lines give, with the first such line. It is `None` if
    /// there are none, or if one is not a whole number.
    pub fn amounts(&mut self) -> Option<(&'a str, Multiset)> {
        let first = *self.amounts.first()?;
        let mut given = rustc_hash::FxHashSet::default();
        let amounts = self.scope.all(self.amounts.iter().copied(), |scope, at| {
            let parsed = scope.draft.parse(at, syntax::amount)?;
            let line = scope.draft.check(parsed)?;
            let state = scope.state(&line.species)?;
            if !given.insert(state) {
                let message = format!("{} has an amount already", quote(line.species.at));
                return scope.fail(Problem::error(at, message));
            } else if line.amount < 0.0 {
                return scope.fail(Problem::error(at, "an amount cannot be negative"));
            }
            Some((at, state, line.amount))
        })?;
        if let Some(&(at, ..)) = amounts.iter().find(|(.., amount)| amount.fract() != 0.0) {
            let message = "this amount counts no agents, so all amounts are ignored";
            let help = "every population of two or more agents is considered instead";
            self.scope.draft.problems.add(Problem::warning(at, message).help(help));
            return None;
        }
        Some((
            first,
            amounts.into_iter().map(|(_, state, amount)| (state, amount as Count)).collect(),
        ))
    }
}

impl<'a> Scope<'a> {
    fn input(&mut self, variable: &tree::Variable<'a>) -> Option<()> {
        let at = variable.name.at;
        let names = self.spell_all(&variable.name)?;
        let states = self.states(variable.state.as_ref().unwrap_or(&variable.name))?;
        if states.len() != names.len() && states.len() != 1 {
            let (names, states) = (names.len(), states.len());
            let message = format!("the variables number {names}, but their states {states}");
            return self.fail(Problem::error(at, message));
        }
        for (name, &state) in names.into_iter().zip(states.iter().cycle()) {
            if self.variables.find(&name).is_some() {
                let message = format!("{} is an input variable already", quote(&name));
                return self.fail(Problem::error(at, message));
            }
            let added = self.variables.find_or_add(&name, at);
            self.draft.check(added)?;
            self.draft.protocol.inputs.variables.push(Variable { name, state });
        }
        Some(())
    }

    fn start(&mut self, parts: &[Expression<'a>]) -> Option<()> {
        let formula =
            all_of(self.all(parts, |scope, part| scope.formula(part, Vocabulary::Start))?);
        if self.variables.all().is_empty() {
            let help = "states that it does not mention are empty; `start any` allows them all";
            return self.fail(Problem::error(parts[0].at, "this mentions no state").help(help));
        }
        let states = self.variables.all().iter().filter_map(|name| self.draft.states.find(name));
        let variables = states.map(|state| self.draft.variable_for(StateId::new(state))).collect();
        self.draft.protocol.inputs.variables = variables;
        self.draft.protocol.written.conditions.push((formula.clone(), wording::conjunction(parts)));
        self.draft.protocol.inputs.origin = Origin::Start(formula);
        Some(())
    }
}
