//! What an experiment says of a protocol: a population in terms, a goal, and a term to watch.
//!
//! These speak of populations, so their numbers may be as large as one, may be written `1e6`, and
//! may use `sqrt` and factors such as `0.6`, both rounded down.

use num_traits::ToPrimitive;

use super::scope::Scope;
use super::vocabulary::Vocabulary;
use super::{Lowered, fragment};
use crate::diagnostic::{Problem, quote};
use crate::protocol::{
    Comparison, Counted, Factor, Goal, Input, Protocol, Relation, SetFormula, StateId, Term, Watch,
};
use crate::syntax::spelling::continues_word;
use crate::syntax::tree::{Expression, ExpressionKind, Precedence};
use crate::syntax::{self, limits};

/// In a formula over states this is the size of the population, unless it means something else.
const SIZE: &str = "n";

/// Reads the texts of one experiment.
#[derive(Clone, Copy)]
pub struct ExperimentReader<'a> {
    pub protocol: &'a Protocol,
    /// The variable of a sweep, with its value. It stands beside the parameters.
    pub swept: Option<(&'a str, i64)>,
}

impl<'a> ExperimentReader<'a> {
    /// Reads a population such as `x=n/2+1 y=1e6`. Whether the protocol admits it is not tested.
    pub fn input(self, text: &str) -> Lowered<Input> {
        if syntax::whole(text, syntax::population).is_ok() {
            return super::input(self.protocol, text);
        }
        let (mut evaluated, mut copied) = (String::new(), 0);
        for (start, end) in values(text) {
            let value = text[start..end].trim();
            if is_term(value) {
                evaluated += &text[copied..start];
                evaluated += &self.agents(value)?.to_string();
                copied = end;
            }
        }
        super::input(self.protocol, &(evaluated + &text[copied..]))
    }

    /// Reads a formula over states, for the runs of one input.
    pub fn goal(self, text: &str, input: &Input) -> Lowered<Goal> {
        self.lower(text, "--until", &self.variables(input), |scope, tree| {
            let formula: SetFormula = scope.formula(tree, Vocabulary::Assertion)?;
            let problem = || {
                Problem::error(tree.at, "the counts alone do not decide `initial` or `stable`")
                    .help("`--until-stable` ends a run at a stable consensus")
            };
            let goal = Goal::new(self.protocol, text.trim(), &formula.for_input(input));
            scope.draft.check(goal.ok_or_else(problem))
        })
    }

    /// Reads a term over states, for the runs of one input.
    pub fn watch(self, text: &str, input: &Input) -> Lowered<Watch> {
        self.lower(text, "--watch", &self.variables(input), |scope, tree| {
            let left = scope.bounded_term::<StateId>(tree, Vocabulary::Assertion)?;
            let compared = Comparison { left, relation: Relation::Equal, right: Term::constant(0) };
            if !compared.fits() {
                return scope.fail(Problem::error(tree.at, "this term grows too large"));
            }
            let term = compared.left.replaced(&|counted| match counted {
                Counted::Variable(state) => vec![Factor::Variable(state)],
                Counted::Input(variable) => vec![Factor::Fixed(input.0[variable.index()])],
            });
            Some(Watch { text: text.trim().into(), term })
        })
    }

    fn agents(self, text: &str) -> Lowered<i64> {
        const HELP: &str = "write a number, or a term over parameters and the variable of \
            --sweep, as in x=1e6 y=n/2";
        let agents = self.lower(text, "input", self.swept.as_slice(), |scope, tree| {
            match scope.integer(tree)? {
                agents @ 0.. => Some(agents),
                below => {
                    let message = format!("{} comes to {below} agents", quote(text));
                    scope.fail(Problem::error(tree.at, message))
                }
            }
        });
        agents.map_err(|errors| errors.into_iter().map(|error| error.help(HELP)).collect())
    }

    /// The names that a formula over states has beside those of the file, which go first.
    fn variables(self, input: &Input) -> Vec<(&'a str, i64)> {
        let Protocol { states, parameters, fields, inputs, .. } = self.protocol;
        let size = (input.agents() + inputs.leaders.agents()) as i64;
        let fields =
            fields.iter().flat_map(|it| it.declared.iter().map(|it| &it.name).chain(&it.names));
        let own = states.iter().chain(parameters.iter().map(|(name, _)| name)).chain(fields);
        let is_free = |&(name, _): &(&str, i64)| own.clone().all(|taken| taken != name);
        [(SIZE, size)].into_iter().chain(self.swept).filter(is_free).collect()
    }

    fn lower<T>(
        self,
        text: &str,
        origin: &str,
        variables: &[(&str, i64)],
        lower: impl for<'t> FnOnce(&mut Scope<'t>, &Expression<'t>) -> Option<T>,
    ) -> Lowered<T> {
        let text = self.without_exponents(text);
        fragment(self.protocol, &text, origin, syntax::definition_body, |scope, mut tree| {
            scope.number_limit = limits::POPULATION;
            let free = variables.iter().filter(|(name, _)| !scope.definitions.contains_key(*name));
            scope.parameters.extend(free.map(|&(name, value)| (name.to_owned(), value)));
            scope.round_down(&mut tree)?;
            lower(scope, &tree)
        })
    }

    /// Respells the counts that the language has no numerals for: `1e6`, and those over its limit.
    fn without_exponents(self, text: &str) -> String {
        let Protocol { states, parameters, .. } = self.protocol;
        let is_name = |word: &str| {
            states.iter().chain(parameters.iter().map(|(name, _)| name)).any(|name| name == word)
        };
        let is_inside = |next: char| continues_word(next) || next == '.';
        let (mut respelled, mut is_quoted) = (String::new(), false);
        for piece in text.split_inclusive(|next| !is_inside(next)) {
            let word = piece.trim_end_matches(|next| !is_inside(next));
            // `2e6` is twice `e6` where there is such a name.
            let is_product = word.find('e').is_some_and(|at| is_name(&word[at..]));
            let most = limits::CONSTANT.most;
            respelled += &match syntax::whole(word, syntax::count) {
                _ if is_quoted || is_product => word.to_owned(),
                Ok(count) if count > most => format!("({}*{most}+{})", count / most, count % most),
                Ok(count) if word.contains(['e', 'E']) => count.to_string(),
                _ => with_times_sign(word),
            };
            respelled += &piece[word.len()..];
            is_quoted ^= piece.ends_with('"');
        }
        respelled
    }
}

impl<'a> Scope<'a> {
    /// Puts its value, rounded down, in place of each product with a decimal factor, and of each
    /// `sqrt` that the file does not define itself.
    fn round_down(&mut self, whole: &mut Expression<'a>) -> Option<()> {
        let mut each = |parts: &mut dyn Iterator<Item = &mut Expression<'a>>| {
            parts.map(|part| self.round_down(part)).collect::<Option<()>>()
        };
        match &mut whole.kind {
            ExpressionKind::Minus(inner) | ExpressionKind::Not(inner) => self.round_down(inner),
            ExpressionKind::Chain(precedence, first, links) => {
                let is_product = *precedence == Precedence::Product;
                each(&mut links.iter_mut().map(|(_, part)| part).chain([&mut **first]))?;
                let is_decimal = |it: &&Expression| matches!(it.kind, ExpressionKind::Decimal(_));
                if is_product && whole.parts().iter().any(is_decimal) {
                    let value = self.real(whole)?.floor().to_i64();
                    let value = value.ok_or_else(|| self.number_limit.exceeded(whole.at));
                    whole.kind = ExpressionKind::Number(self.draft.check(value)?);
                }
                Some(())
            }
            ExpressionKind::Call(_, items) => each(&mut items.iter_mut().map(|it| &mut it.item)),
            ExpressionKind::Conditional(parts) => each(&mut parts.iter_mut()),
            ExpressionKind::Apply(name, arguments) => {
                each(&mut arguments.iter_mut())?;
                if let ([argument], Some("sqrt")) = (&arguments[..], name.bare())
                    && !self.definitions.contains_key("sqrt")
                {
                    let root = self.integer(argument)?.checked_isqrt();
                    let problem = || Problem::error(whole.at, "`sqrt` takes no negative number");
                    whole.kind =
                        ExpressionKind::Number(self.draft.check(root.ok_or_else(problem))?);
                }
                Some(())
            }
            _ => Some(()),
        }
    }
}

/// `0.6*n` for `0.6n`. The language puts only whole numbers beside a name.
fn with_times_sign(word: &str) -> String {
    let name = word.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
    let factor = &word[..word.len() - name.len()];
    let is_product = factor.contains('.') && !factor.ends_with('.') && !name.is_empty();
    if is_product && !name.starts_with(['e', 'E']) {
        format!("{factor}*{name}")
    } else {
        word.into()
    }
}

/// Where each value of a population begins and ends: after an `=`, and before the next name.
fn values(text: &str) -> Vec<(usize, usize)> {
    let mut values: Vec<(usize, usize)> = Vec::new();
    let (mut depth, mut is_quoted) = (0, false);
    let (mut gap, mut gap_before_word, mut is_in_gap) = (0, 0, false);
    for (at, next) in text.char_indices() {
        let is_outside = depth == 0 && !is_quoted;
        let is_gap = is_outside && (next.is_whitespace() || next == ',');
        match next {
            '"' => is_quoted = !is_quoted,
            '(' | '[' | '{' if !is_quoted => depth += 1,
            ')' | ']' | '}' if !is_quoted => depth -= 1,
            '=' if is_outside => {
                if let Some((start, end)) = values.last_mut() {
                    *end = gap_before_word.max(*start);
                }
                values.push((at + 1, text.len()));
            }
            _ => {}
        }
        match (is_gap, is_in_gap) {
            (true, false) => gap = at,
            (false, true) if next != '=' => gap_before_word = gap,
            _ => {}
        }
        is_in_gap = is_gap;
    }
    values
}

/// Whether a value is more than a number, or a slip in one.
fn is_term(value: &str) -> bool {
    let is_of_number = |next: char| next.is_ascii_digit() || "._,^eE".contains(next);
    let unsigned = value.strip_prefix('-').unwrap_or(value).replace("e+", "e");
    unsigned.starts_with(['e', 'E']) || !unsigned.chars().all(is_of_number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::parsed;
    use crate::protocol::Configuration;

    const FILE: &str = "param k = 3\nstates a, b, e2\ninput x = a, y[1, 2] = b\na -> b";

    fn read<T>(n: i64, read: impl Fn(ExperimentReader) -> Lowered<T>) -> Result<T, String> {
        read(ExperimentReader { protocol: &parsed(FILE), swept: Some(("n", n)) })
            .map_err(|diagnostics| diagnostics[0].to_string())
    }

    #[test]
    fn populations_are_terms_however_they_are_spaced() {
        for (text, n, expected) in [
            ("x=n/2+1 y[1,2]=n/2", 101, [51, 50]),
            ("x = n / 2 + k, y[1, 2] = max(n, 7) - n/2", 101, [53, 51]),
            ("y[1,2]=1e+3,x=2n", 4, [8, 1000]),
            ("x=n/2+sqrt(n*log2(n))", 1024, [613, 0]),
            ("x=0.29n y[1,2]=n - n*0.555", 100, [29, 45]),
            ("x=1 y[1,2]=n-1", 1_000_000_000_000, [1, 999_999_999_999]),
            ("x=2.5e11-n y[1,2]=n/1e3", 5_000, [249_999_995_000, 5]),
        ] {
            assert_eq!(read(n, |it| it.input(text)), Ok(Input(expected.into())), "{text}");
        }
        for (text, cause) in [
            ("x=5-n", "comes to -5 agents"),
            ("x=m", "`m` is neither"),
            ("x=1.5 y[1,2]=n", "not a number of agents"),
            ("x=sqrt(-n)", "negative"),
            ("x=n x=n", "twice"),
            ("x=n=3", "not a number of agents"),
            ("x=n*1e12", "limit"),
        ] {
            let error = read(10, |it| it.input(text)).unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }

    #[test]
    fn a_term_reads_states_the_input_and_large_numbers() {
        let at = Configuration(vec![5, 7, 11]);
        let value = |text| read(4, |it| it.watch(text, &Input(vec![9, 0]))).unwrap().value(&at);
        assert_eq!(value("a + n*b - input.x"), 24);
        let reader = ExperimentReader { protocol: &parsed(FILE), swept: None };
        assert_eq!(reader.watch("0.5n - a", &Input(vec![9, 4])).unwrap().value(&at), 1);
        assert_eq!(value("3e10 + 2e2"), 30_000_000_022);
    }
}
