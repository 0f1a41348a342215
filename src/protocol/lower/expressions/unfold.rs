//! Expressions that stand for another: a name or a function of a `let`, and a conditional.

use std::rc::Rc;

use crate::diagnostic::{Problem, did_you_mean, quote};
use crate::protocol::lower::scope::{Binding, Let, Scope, Value};
use crate::syntax::tree::{Expression, ExpressionKind, Name};
use crate::syntax::{self, limits};

/// The functions that a misspelt name is compared with, beside those of the file.
const BUILT_IN: [&str; 8] = ["min", "max", "abs", "log2", "sum", "count", "all", "any"];

impl<'a> Scope<'a> {
    /// Whether the expression needs [`Self::unfold`].
    pub fn stands_for_another(&self, whole: &Expression<'a>) -> bool {
        match &whole.kind {
            ExpressionKind::Conditional(_) | ExpressionKind::Apply(..) => true,
            ExpressionKind::Name(name) => self.definition(name).is_some(),
            _ => false,
        }
    }

    /// The `let` without parameters that a name stands for, unless a loop's variable hides it.
    pub fn definition(&self, name: &Name<'a>) -> Option<Rc<Let<'a>>> {
        let found = self.definitions.get(name.bare()?)?;
        (found.tree.parameters.is_empty() && self.bound_name(name).is_none()).then(|| found.clone())
    }

    /// Lowers what `whole` stands for: the body of its `let`, or the branch that is taken.
    #[inline(never)]
    pub fn unfold<T>(
        &mut self,
        whole: &Expression<'a>,
        lower: impl FnOnce(&mut Self, &Expression<'a>) -> Option<T>,
    ) -> Option<T> {
        match &whole.kind {
            ExpressionKind::Conditional(parts) => {
                let [test, then, otherwise] = &**parts;
                let branch = if self.condition(test)? { then } else { otherwise };
                lower(self, branch)
            }
            ExpressionKind::Apply(name, arguments) => {
                let function = self.function(name, arguments.len())?;
                let values = self.all(arguments, Self::name_or_value)?;
                self.call(&function, values, whole.at, lower)
            }
            ExpressionKind::Name(name) => {
                self.call(&self.definition(name)?, Vec::new(), whole.at, lower)
            }
            _ => lower(self, whole),
        }
    }

    /// Looks up the function that is called with so many arguments.
    #[inline(never)]
    pub fn function(&mut self, name: &Name<'a>, arguments: usize) -> Option<Rc<Let<'a>>> {
        let problem = match self.definitions.get(&*name.word) {
            Some(found) if found.tree.parameters.len() == arguments => return Some(found.clone()),
            Some(found) => {
                let message = match found.tree.parameters.len() {
                    0 => format!("{} takes no arguments", quote(name.at)),
                    1 => format!("{} takes 1 argument, not {arguments}", quote(name.at)),
                    more => format!("{} takes {more} arguments, not {arguments}", quote(name.at)),
                };
                Problem::error(name.at, message)
            }
            None if self.set_of_output(name).is_some() => {
                Problem::error(name.at, "expected a number, found a set of configurations")
            }
            None if name.word == "next" => syntax::temporal_operator(name.at),
            None => {
                let mut known: Vec<_> = self.definitions.keys().map(String::as_str).collect();
                known.sort_unstable();
                let product = "a product is written with `*`, as in `n * (i + 1)`";
                Problem::error(name.at, format!("there is no function {}", quote(name.at)))
                    .maybe_help(self.is_constant(&name.word).then_some(product))
                    .maybe_help(did_you_mean(&name.word, known.into_iter().chain(BUILT_IN)))
                    .help("define it with `let`; indices stand in square brackets")
            }
        };
        self.fail(problem)
    }

    /// Lowers the body of a `let`, which sees its arguments and none of the caller's loops.
    pub fn call<T>(
        &mut self,
        called: &Rc<Let<'a>>,
        arguments: Vec<Value>,
        at: &'a str,
        lower: impl FnOnce(&mut Self, &Expression<'a>) -> Option<T>,
    ) -> Option<T> {
        self.admit_call(called, at)?;
        let callers = std::mem::replace(&mut self.first_visible, self.bindings.len());
        let names = called.tree.parameters.iter().map(|name| name.text.to_string());
        let bindings = names.zip(arguments);
        self.bindings.extend(bindings.map(|(name, value)| Binding { name, value, is_loop: false }));
        self.calls.push(called.clone());
        let lowered = lower(self, &called.tree.body);
        self.calls.pop();
        self.bindings.truncate(self.first_visible);
        self.first_visible = callers;
        lowered
    }

    /// Holds a call to the limits. Calls nest as deep as their bodies do together.
    #[inline(never)]
    fn admit_call(&mut self, called: &Rc<Let<'a>>, at: &'a str) -> Option<()> {
        called.is_used.set(true);
        if self.calls.is_empty() {
            self.draft.outermost_call = at;
        }
        let is_recursive = self.calls.iter().any(|outer| Rc::ptr_eq(outer, called));
        let name = || quote(&called.tree.name.text);
        if is_recursive && called.tree.parameters.is_empty() {
            return self.fail(Problem::error(at, format!("{} is defined by itself", name())));
        }
        let nesting: usize = self.calls.iter().map(|outer| outer.height).sum();
        if let Err(problem) = limits::NESTING.check(nesting + called.height, at) {
            let help = format!("{} calls itself without end, or too often", name());
            return self.draft.give_up(problem.maybe_help(is_recursive.then_some(help)));
        }
        self.spend_on(1, called.tree.body.at)
    }

    /// The state that a name stands for after a line such as `let top = q[n]`. The inner `None` is
    /// for any other name.
    pub fn defined_state(&mut self, name: &Name<'a>) -> Option<Option<Value>> {
        let may_be_state = |found: &Rc<Let<'a>>| {
            let body = &found.tree.body;
            matches!(body.kind, ExpressionKind::Name(_)) || self.stands_for_another(body)
        };
        let Some(found) = self.definition(name).filter(may_be_state) else { return Some(None) };
        let value = self.call(&found, Vec::new(), name.at, Self::name_or_value)?;
        Some(matches!(value, Value::State(_) | Value::Pending(_)).then_some(value))
    }
}
