//! `input.x`, the value that an input variable has in a run.

use crate::diagnostic::{Problem, listed, quote};
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::{CountedId, Vocabulary};
use crate::protocol::{Factor, Origin, Term, VariableId};
use crate::syntax::tree::{Expression, ExpressionKind, Name};

/// The `x` of `input.x`.
pub fn input_name<'e, 'a>(whole: &'e Expression<'a>) -> Option<&'e Name<'a>> {
    let ExpressionKind::Member(owner, name) = &whole.kind else { return None };
    owner.text.eq_ignore_ascii_case("input").then_some(name)
}

impl<'a> Scope<'a> {
    /// Lowers `input.` and a name that has been spelled.
    #[inline(never)]
    pub fn input_term<V: CountedId>(
        &mut self,
        name: &str,
        at: &'a str,
        vocabulary: Vocabulary,
    ) -> Option<Term<V>> {
        self.grow_formula(at)?;
        let is_state = self.draft.states.find(name).is_some();
        let has_start = self.draft.protocol.inputs.origin != Origin::Input;
        let factor = match (vocabulary, self.variables.find(name)) {
            (Vocabulary::Assertion, Some(variable)) => Factor::Input(VariableId::new(variable)),
            (Vocabulary::Variables, Some(variable)) => Factor::Variable(V::at(variable)),
            // A state that `start` does not mention begins empty.
            (Vocabulary::Assertion | Vocabulary::Variables, None) if has_start && is_state => {
                return Some(Term::constant(0));
            }
            (Vocabulary::Assertion | Vocabulary::Variables, None) => {
                let known = listed(self.variables.all().iter().map(String::as_str));
                let help = format!("that is a state, and the input variables are {known}");
                let names = if has_start { &self.draft.states } else { &self.variables };
                let problem = names.unknown(name, at).maybe_help(is_state.then_some(help));
                return self.fail(problem.maybe_help(names.suggestion(name)));
            }
            (Vocabulary::Query, _) => {
                let help = "a query is a set of configurations, and those do not tell which input \
                            led to them; an assertion can speak of the input";
                return self.fail(cannot_stand_here(at).help(help));
            }
            (Vocabulary::Constants, _) => {
                return self.fail(cannot_stand_here(at).help("only a constant can stand here"));
            }
            (Vocabulary::Start | Vocabulary::NewVariables, _) => {
                return self.fail(cannot_stand_here(at).help("write the name alone"));
            }
        };
        Some(Term { multiples: vec![(1, factor)], constant: 0 })
    }
}

fn cannot_stand_here(at: &str) -> Problem<'_> {
    Problem::error(at, format!("{} cannot stand here", quote(at)))
}
