//! The `predicate` and `computes` statements.

use std::collections::BTreeSet;

use super::file::FileLowering;
use crate::diagnostic::Problem;
use crate::protocol::lower::expressions::condition::is_condition;
use crate::protocol::lower::scope::Scope;
use crate::protocol::lower::vocabulary::Vocabulary;
use crate::protocol::{Case, Claim, OutputValue, Outputs, Predicate};
use crate::syntax::tree::{self, Comprehension, Expression, ExpressionKind};
use crate::syntax::{self, Keyword, limits};

type Cases<'a> = [Comprehension<'a, tree::Case<'a>>];

/// A case whose output has not been looked up yet, with the place that names it.
type NamedCase<'a> = (OutputValue, &'a str, Predicate);

const FUNCTION_HELP: &str = "an output is one of finitely many numbers or names, as in `computes 1 \
    if x > y, 0 otherwise`; to claim a count, write `assert eventually always Y == max(input.x, input.y)`";

impl FileLowering<'_> {
    pub fn claim(&mut self) {
        let outputs = self.scope.draft.protocol.outputs.as_ref().map_or(0, |it| it.values.len());
        if let Some(&at) = self.bodies(Keyword::Output).last() {
            self.scope.draft.check_limit(limits::OUTPUTS, outputs, at);
        }
        self.at_most_once(Keyword::Predicate, "join the two with `and` or `or`");
        self.at_most_once(Keyword::Computes, "list all cases in one, with commas between them");
        if let (Some(_), Some(&at)) =
            (self.bodies(Keyword::Predicate).first(), self.bodies(Keyword::Computes).first())
        {
            let problem = Problem::error(at, "the file has both `predicate` and `computes`");
            self.scope
                .draft
                .problems
                .add(problem.help("`computes` stands in place of `predicate`"));
        }
        self.lower(Keyword::Predicate, syntax::formula, |scope, claim| {
            scope.draft.protocol.claim = Some(scope.predicate(&claim)?.into());
            Some(())
        });
        // With an error in the outputs, a case might only seem to name an unknown one.
        let knows_outputs = !self.is_broken(Keyword::Output);
        self.lower(Keyword::Computes, syntax::cases, |scope, cases| {
            if let Some(predicate) = as_predicate(&cases) {
                scope.draft.protocol.claim = Some(scope.predicate(predicate)?.into());
            } else if let (named, true) = (scope.named_cases(&cases)?, knows_outputs) {
                scope.add_unbuilt_outputs(&named)?;
                scope.draft.protocol.claim = Some(scope.looked_up(named)?);
            }
            Some(())
        });
        let bodies = self.bodies(Keyword::Predicate).iter().chain(self.bodies(Keyword::Computes));
        let text = bodies.copied().next().map(syntax::on_one_line);
        let protocol = &mut self.scope.draft.protocol;
        protocol.written.claim = protocol.claim.clone().zip(text);
    }
}

/// The formula of `computes x > y`, which is a predicate.
fn as_predicate<'e, 'a>(cases: &'e Cases<'a>) -> Option<&'e Expression<'a>> {
    let [only] = cases else { return None };
    let is_alone = only.clauses.is_empty() && only.item.condition.is_none();
    Some(&only.item.output).filter(|formula| is_alone && is_condition(formula))
}

impl<'a> Scope<'a> {
    pub fn predicate(&mut self, claim: &Expression<'a>) -> Option<Predicate> {
        let predicate = self.formula(claim, Vocabulary::Variables);
        let problem = match &self.draft.protocol.outputs {
            Some(outputs) if outputs.is_binary() => return predicate,
            Some(_) => Problem::error(claim.at, "a predicate needs the outputs 0 and 1")
                .help("list the cases, as in `computes yes if x > y, no otherwise`"),
            None => Problem::error(claim.at, "a protocol without outputs computes no predicate")
                .help("say which states answer yes, as in `output 1: a`"),
        };
        self.fail(problem)
    }

    /// Lowers cases that name only outputs which the protocol has.
    pub fn cases(&mut self, cases: &Cases<'a>) -> Option<Claim> {
        match as_predicate(cases) {
            Some(predicate) => self.predicate(predicate).map(Claim::from),
            None => self.named_cases(cases).and_then(|named| self.looked_up(named)),
        }
    }

    fn named_cases(&mut self, cases: &Cases<'a>) -> Option<Vec<NamedCase<'a>>> {
        let (mut named, mut is_complete) = (Vec::new(), false);
        self.each(cases, |scope, tree::Case { at, output, condition }| {
            if is_complete {
                let help = "a case without `if` takes all inputs that are left, so it comes last";
                return scope.fail(Problem::error(at, "this case can never match").help(help));
            } else if scope.speaks_of_input(output) {
                let problem = Problem::error(output.at, "an output cannot depend on the input");
                return scope.fail(problem.help(FUNCTION_HELP));
            }
            scope.grow_formula(at)?;
            is_complete = condition.is_none();
            let value = scope.output_value(output);
            let condition = match condition {
                Some(condition) => scope.formula(condition, Vocabulary::Variables)?,
                None => Predicate::constant(true),
            };
            named.push((value?, output.at, condition));
            Some(())
        })?;
        if named.is_empty() {
            return self
                .fail(Problem::error(cases[0].at, "this has no case, as its loop is empty"));
        }
        Some(named)
    }

    /// Whether an output computes with an input variable. A name alone is an output's own.
    fn speaks_of_input(&self, output: &Expression<'a>) -> bool {
        output.parts().into_iter().any(|part| match &part.kind {
            ExpressionKind::Name(name)
                if !matches!(output.kind, ExpressionKind::Conditional(_)) =>
            {
                !self.is_constant(&name.word) && self.is_counted(&name.word, Vocabulary::Variables)
            }
            _ => self.speaks_of_input(part),
        })
    }

    /// With fields, only reachable states are built, and so only their outputs are known. A claim
    /// that names another is no slip of the pen, but a claim that an input may refute.
    fn add_unbuilt_outputs(&mut self, cases: &[NamedCase<'a>]) -> Option<()> {
        let protocol = &self.draft.protocol;
        let (Some(fields), Some(outputs)) = (&protocol.fields, &protocol.outputs) else {
            return Some(());
        };
        let could_be_output = |value: &&OutputValue| match value {
            OutputValue::Number(_) => matches!(outputs.values[..], [OutputValue::Number(_), ..]),
            OutputValue::Name(name) => fields.names.contains(name),
        };
        let claimed: BTreeSet<_> = cases.iter().map(|(value, ..)| value).collect();
        let declared = outputs.values.iter().chain(claimed.into_iter().filter(could_be_output));
        let declared: Vec<_> =
            declared.take(2 * limits::OUTPUTS.most as usize + 1).cloned().collect();
        let of_state = outputs.of_state.iter().map(|it| outputs.values[it.index()].clone());
        let outputs = Outputs::new(&declared, &of_state.collect::<Vec<_>>());
        self.draft.check_limit(limits::OUTPUTS, outputs.values.len(), cases[0].1)?;
        self.draft.protocol.outputs = Some(outputs);
        Some(())
    }

    fn looked_up(&mut self, cases: Vec<NamedCase<'a>>) -> Option<Claim> {
        if self.draft.protocol.outputs.is_none() {
            let problem = Problem::error(cases[0].1, "a protocol without outputs computes nothing");
            return self.fail(problem.help("give the states their outputs, as in `output yes: a`"));
        }
        let cases = self.all(cases, |scope, (value, at, condition)| {
            Some(Case { output: scope.output(&value, at)?, condition })
        })?;
        Some(Claim { cases })
    }
}
