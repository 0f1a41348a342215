//! Lowering turns the syntax tree into the model: it resolves names, expands comprehensions and
//! enforces the limits.
//!
//! [`file()`] lowers a whole `.pp` file. The other functions here lower a fragment, such as a
//! query, that speaks of a protocol which is already loaded.
//!
//! Three types do the work, each inside the next. A [`Draft`] is the protocol so far, with its
//! errors and limits; the readers of other formats fill one too. A `Scope` adds what names mean,
//! and lowers `expressions/`. A `FileLowering` adds the `statements/` of a file. `fields/` extends
//! the last two for a file with an `agent` line.

mod code;
mod draft;
mod experiment;
mod expressions;
mod fields;
mod loaded;
mod names;
mod range;
mod scope;
mod span;
mod statements;
#[cfg(test)]
mod tests;
mod vocabulary;
mod warnings;
mod wording;

pub use draft::{Draft, all_of, any_of};
pub use experiment::ExperimentReader;
pub use loaded::Loaded;
pub use statements::file::file;

use super::{Assertion, Claim, Configuration, Input, Predicate, Protocol, Query, StateId};
use crate::diagnostic::{Diagnostic, Problem, quote};
use crate::syntax::token::TextParser;
use crate::syntax::tree::Name;
use crate::syntax::{self, limits};
use scope::Scope;
use vocabulary::Vocabulary;

type Lowered<T> = Result<T, Vec<Diagnostic>>;

/// Reads a set or an inclusion, as `iotui eval` takes it.
pub fn query(protocol: &Protocol, text: &str) -> Lowered<Query> {
    fragment(protocol, text, "query", syntax::formula, |scope, tree| scope.query(&tree))
}

/// Reads an assertion as it stands after `assert`, perhaps with a name.
pub fn assertion(protocol: &Protocol, text: &str) -> Lowered<Assertion> {
    fragment(protocol, text, "assertion", syntax::assertion, |scope, tree| scope.assertion(&tree))
}

/// Reads a claim about what the protocol computes.
pub fn predicate(protocol: &Protocol, text: &str) -> Lowered<Predicate> {
    fragment(protocol, text, "predicate", syntax::formula, |scope, tree| scope.predicate(&tree))
}

/// Reads a predicate, or else cases as they stand after `computes`.
pub fn claim(protocol: &Protocol, text: &str) -> Lowered<Claim> {
    let is_cases = || {
        syntax::whole(text, syntax::formula).is_err() && syntax::whole(text, syntax::cases).is_ok()
    };
    if protocol.is_binary() && !is_cases() {
        return predicate(protocol, text).map(Claim::from);
    }
    fragment(protocol, text, "claim", syntax::cases, |scope, cases| scope.cases(&cases))
}

/// Reads a condition on fields, such as `leader and level > 0`, and returns the states that meet it.
pub fn states_where(protocol: &Protocol, text: &str) -> Lowered<Vec<StateId>> {
    fragment(protocol, text, "condition", syntax::formula, |scope, tree| scope.states_where(&tree))
}

/// Reads a predicate that belongs to no protocol. Every name in it is a variable, and these are
/// returned in the order of their first mention.
pub fn free_predicate(text: &str) -> Lowered<(Vec<String>, Predicate)> {
    fragment(&Protocol::default(), text, "predicate", syntax::formula, |scope, tree| {
        let predicate = scope.formula(&tree, Vocabulary::NewVariables)?;
        Some((scope.variables.all().to_vec(), predicate))
    })
}

/// Reads a population such as `x=1000 y=5`. Whether the protocol admits it is not tested.
pub fn input(protocol: &Protocol, text: &str) -> Lowered<Input> {
    fragment(protocol, text, "input", syntax::population, |scope, entries| {
        let input = scope.population(&entries)?;
        let agents = input.agents() + protocol.inputs.leaders.agents();
        scope.draft.check_limit(limits::POPULATION, agents, text).map(|()| input)
    })
}

/// Reads agents counted by state, such as `q[1] + 2 q[2]` or `q[1]=1 q[2]=2`.
pub fn configuration(protocol: &Protocol, text: &str) -> Lowered<Configuration> {
    fragment(protocol, text, "configuration", syntax::configuration, |scope, entries| {
        let mut configuration = Configuration::empty(protocol.states.len());
        let mut agents = 0;
        scope.all(&entries, |scope, (name, count)| {
            for spelled in scope.spell_all(name)? {
                let state = scope.draft.check(scope.draft.states.require(&spelled, name.at))?;
                agents += count;
                scope.draft.check_limit(limits::POPULATION, agents, text)?;
                configuration[StateId::new(state)] += count;
            }
            Some(())
        })?;
        Some(configuration)
    })
}

/// Parses and lowers a text that speaks of `protocol`. Its errors name `origin` in place of a file.
fn fragment<'a, Tree, T>(
    protocol: &'a Protocol,
    text: &'a str,
    origin: &str,
    parser: impl TextParser<'a, Tree>,
    lower: impl FnOnce(&mut Scope<'a>, Tree) -> Option<T>,
) -> Lowered<T> {
    let mut scope = Scope::of(protocol, text);
    let tree = scope.draft.check(syntax::whole(text, parser));
    tree.and_then(|tree| lower(&mut scope, tree)).ok_or_else(|| {
        let diagnostics = scope.draft.problems.into_diagnostics();
        diagnostics.into_iter().map(|diagnostic| diagnostic.within(origin)).collect()
    })
}

impl<'a> Scope<'a> {
    fn population(&mut self, entries: &[(Name<'a>, u64)]) -> Option<Input> {
        let mut counts = vec![None; self.variables.all().len()];
        self.all(entries, |scope, (name, count)| {
            let spelled = scope.spell(name)?;
            let position = scope.draft.check(scope.variables.require(&spelled, name.at))?;
            if counts[position].replace(*count).is_some() {
                return scope
                    .fail(Problem::error(name.at, format!("{} is given twice", quote(&spelled))));
            }
            Some(())
        })?;
        Some(Input(counts.into_iter().map(Option::unwrap_or_default).collect()))
    }
}
