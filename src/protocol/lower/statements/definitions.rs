//! `let`: names for constants, terms and formulas, and functions of constants.
//!
//! A body is lowered wherever its name is used, so it speaks of states in an assertion and of input
//! variables in a predicate.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::file::FileLowering;
use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::expressions::formula::truth;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::named_set;
use crate::syntax::tree::{Clause, Definition, Expression, ExpressionKind, Members};
use crate::syntax::{self, Keyword, limits};

impl<'a> FileLowering<'a> {
    pub fn definitions(&mut self) {
        self.lower(Keyword::Let, syntax::definitions, |scope, list| {
            scope.all(list, Scope::define).map(drop)
        });
        // Whatever uses a definition that is missing would only repeat its error.
        if self.is_broken(Keyword::Let) {
            self.stop_lowering();
        }
    }

    /// Refuses a definition whose name has another meaning. All states must be known by now.
    pub fn refuse_ambiguous_definitions(&mut self) {
        let scope = &mut self.scope;
        let mut problems = Vec::new();
        for (name, defined) in &scope.definitions {
            let meaning = if !defined.tree.parameters.is_empty() {
                continue;
            } else if scope.parameters.contains_key(name) {
                "a parameter"
            } else if scope.draft.states.find(name).is_some() {
                "a state"
            } else if scope.fields().find(name).is_some() {
                "a field"
            } else if scope.symbols.find(name).is_some() {
                "a value of a field"
            } else if scope.variables.find(name).is_some() {
                "an input variable"
            } else {
                continue;
            };
            let message = format!("{} is {meaning} already", quote(name));
            problems.push(Problem::error(defined.tree.name.at, message).help("rename one of them"));
        }
        if !problems.is_empty() {
            problems.into_iter().for_each(|problem| scope.draft.problems.add(problem));
            self.stop_lowering();
        }
    }

    /// Checks the names in the definitions that the file does not use, and leaves for queries.
    pub fn check_unused_definitions(&mut self) {
        let scope = &mut self.scope;
        if scope.definitions.is_empty() || scope.draft.problems.has_errors() {
            return;
        }
        let names = scope.draft.states.all().iter().chain(scope.variables.all());
        let stems = names.map(|name| name.split('[').next().unwrap_or(name).to_owned()).collect();
        let unused = scope.definitions.values().filter(|defined| !defined.is_used.get());
        for defined in unused.map(Rc::clone).collect::<Vec<_>>() {
            let mut own = defined.tree.parameters.iter().map(|name| &*name.text).collect();
            scope.check_names(&defined.tree.body, &mut own, &stems);
        }
    }
}

impl<'a> Scope<'a> {
    fn define(&mut self, definition: Definition<'a>) -> Option<()> {
        let name = &definition.name;
        let is_built_in = if definition.parameters.is_empty() {
            named_set(&name.text).is_some() || name.text.to_lowercase().parse::<bool>().is_ok()
        } else {
            syntax::is_function(&name.text)
        };
        let mut seen = FxHashSet::default();
        let repeated = definition.parameters.iter().find(|each| !seen.insert(&each.text));
        let is_repeated = self.definitions.contains_key(&*name.text);
        if is_built_in {
            let message = format!("{} has a meaning in the language already", quote(name.at));
            return self.fail(Problem::error(name.at, message));
        } else if let Some(at) = is_repeated.then_some(name).or(repeated).map(|word| word.at) {
            return self.fail(Problem::error(at, format!("{} is defined twice", quote(at))));
        }
        self.draft.check_limit(limits::DEFINITIONS, self.definitions.len() + 1, name.at)?;
        self.draft.check(limits::PARAMETERS.check(definition.parameters.len(), name.at))?;
        self.draft.protocol.written.definitions.push(syntax::on_one_line(definition.at));
        self.add_definition(definition);
        Some(())
    }

    /// Refuses a name that means nothing anywhere. `own` gathers the names that the definition
    /// binds, and `stems` has the states and input variables without their indices.
    fn check_names<'e>(
        &mut self,
        whole: &'e Expression<'a>,
        own: &mut FxHashSet<&'e str>,
        stems: &FxHashSet<String>,
    ) -> Option<()> {
        match &whole.kind {
            ExpressionKind::Name(name) if name.fields.is_none() => {
                let word = &*name.word;
                let is_known = own.contains(word)
                    || stems.contains(word)
                    || self.is_constant(word)
                    || self.fields().find(word).or(self.symbols.find(word)).is_some()
                    || self.definitions.contains_key(word)
                    || truth(name).is_some()
                    || named_set(word).is_some()
                    // The parser takes it for a factor in `9..0 by -1`.
                    || word == "by";
                if !is_known {
                    return self.fail(self.not_a_value(word, name.at));
                }
            }
            // Their argument is an output.
            ExpressionKind::Apply(name, _) if named_set(&format!("{}0", name.word)).is_some() => {
                return Some(());
            }
            ExpressionKind::Apply(name, arguments) => drop(self.function(name, arguments.len())?),
            ExpressionKind::Call(_, items) => {
                items.iter().for_each(|item| gather_variables(&item.clauses, own));
            }
            ExpressionKind::Member(owner, name)
                if own.contains(&*owner.text) && !self.definitions.contains_key(&*name.word) =>
            {
                self.field(&name.word, name.at)?;
            }
            ExpressionKind::Among(_, members) => gather_variables_of_members(members, own),
            _ => {}
        }
        whole.parts().into_iter().try_for_each(|part| self.check_names(part, own, stems))
    }
}

fn gather_variables<'e>(clauses: &'e [Clause<'_>], variables: &mut FxHashSet<&'e str>) {
    for clause in clauses {
        variables.extend(clause.variable());
        if let Clause::For(_, members) = clause {
            gather_variables_of_members(members, variables);
        }
    }
}

fn gather_variables_of_members<'e>(members: &'e Members<'_>, variables: &mut FxHashSet<&'e str>) {
    members.iter().for_each(|member| gather_variables(&member.clauses, variables));
}
