//! Rules in the notation of another tool that also parse here, with another meaning.
//!
//! They load as they parse, so all that can be done is to warn. A name that the file declares or
//! quotes is always taken as meant.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, quote};
use crate::protocol::lower::scope::Scope;
use crate::syntax::spelling::continues_word;
use crate::syntax::token::start_in;
use crate::syntax::tree::{Agents, Comprehension, ExpressionKind, Name, Rule};

/// Names that stand for a side without molecules in chemistry, in lower case.
const NOTHING: &[&str] = &[
    "0",
    "ø",
    "φ",
    "ϕ",
    "ɸ",
    "phi",
    "ε",
    "ϵ",
    "eps",
    "epsilon",
    "λ",
    "lambda",
    "_",
    "null",
    "nul",
    "nil",
    "none",
    "nothing",
    "void",
    "zero",
    "empty",
    "emptyset",
    "empty_set",
    "varnothing",
    "source",
    "sink",
    "trash",
    "waste",
    "pool",
];

/// What another tool means by something that is read as a state here.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    /// `0 -> A`
    Nothing,
    /// `k1, A --> 2B`, `2A -> B, k1` or `A ->{k1}`
    Rate,
    /// `A -> B[5]`
    TouchingRate,
    /// `$A -> B`
    HeldConstant,
}

/// A state in a rule that may not be meant as one.
pub struct Suspect<'a> {
    at: &'a str,
    state: String,
    meaning: Meaning,
}

impl<'a> Suspect<'a> {
    /// Returns help for a rule whose sides differ in size, if the suspect may be why they do.
    pub fn reason_for_imbalance(&self) -> Option<String> {
        let name = quote(self.at);
        match self.meaning {
            Meaning::Nothing => Some(format!(
                "{name} counts as one agent; with a line `reactions`, or the flag `--reactions`, a rule \
                 may change their number, and `0` is an empty side"
            )),
            Meaning::Rate => Some(format!(
                "{name} counts as one agent; a rate is written `[k = 0.2]`, after the rule"
            )),
            Meaning::TouchingRate | Meaning::HeldConstant => None,
        }
    }

    fn help(&self) -> String {
        let name = quote(self.at);
        match self.meaning {
            Meaning::Nothing => format!(
                "if {name} stands for nothing, that is `0` in a file with the line `reactions` or \
                 the flag `--reactions`; if it is a state, declare it or put it in quotes"
            ),
            Meaning::Rate => format!(
                "if {name} is a rate, remove it or write `[k = 0.2]` after the rule; if it is a \
                 state, declare it or put it in quotes"
            ),
            Meaning::TouchingRate => {
                "brackets that touch a name are its indices; put a space before a rate".into()
            }
            Meaning::HeldConstant => "`$` is passed over, as LaTeX needs; a species that is held \
                                      constant stands on both sides of its rules"
                .into(),
        }
    }

    fn warning(&self) -> Problem<'a> {
        let other = match self.meaning {
            Meaning::Nothing => "not as an empty side",
            Meaning::Rate => "not as a rate",
            Meaning::TouchingRate => "not as a species and a rate",
            Meaning::HeldConstant => "and is not held constant",
        };
        let message = format!("{} is read as a state, {other}", quote(self.at));
        Problem::warning(self.at, message).help(self.help())
    }
}

/// Returns the suspects of a rule. `before` is the text of the file up to the rule.
pub fn suspects<'a>(whole: &Comprehension<'a, Rule<'a>>, before: &str) -> Vec<Suspect<'a>> {
    let rule = &whole.item;
    let is_loop_variable =
        |name: &Name<'_>| whole.clauses.iter().any(|clause| clause.variable() == Some(&name.word));
    let empty_sides = [&rule.left, &rule.right].into_iter().filter_map(|side| nothing(side));
    let rate = leading_rate(rule, whole.at).or_else(|| trailing_rate(rule));
    let found = (empty_sides.map(|name| (name, Meaning::Nothing)))
        .chain(rate.map(|name| (name, Meaning::Rate)))
        .chain(touching_rate(rule).map(|name| (name, Meaning::TouchingRate)))
        .chain(held_constant(rule, whole.at, before).map(|name| (name, Meaning::HeldConstant)));
    let mut suspects: Vec<Suspect<'a>> = Vec::new();
    for (name, meaning) in found.filter(|(name, _)| !name.quoted && !is_loop_variable(name)) {
        if !suspects.iter().any(|earlier| std::ptr::eq(earlier.at, name.at)) {
            let state = literal(name).unwrap_or_default();
            suspects.push(Suspect { at: name.at, state, meaning });
        }
    }
    suspects
}

/// Spells a name whose indices are all plain numbers.
fn literal(name: &Name<'_>) -> Option<String> {
    let indices = name.indices.iter().map(|index| match index.first.kind {
        ExpressionKind::Number(value) => Some(value.to_string()),
        _ => None,
    });
    let indices = indices.collect::<Option<Vec<_>>>()?.join(",");
    Some(if indices.is_empty() {
        name.word.to_string()
    } else {
        format!("{}[{indices}]", name.word)
    })
}

fn single<'r, 'a>(agents: &'r Agents<'a>) -> Option<&'r Name<'a>> {
    agents.count.is_none().then_some(&agents.state)
}

fn nothing<'r, 'a>(side: &'r [Agents<'a>]) -> Option<&'r Name<'a>> {
    let [only] = side else { return None };
    let name = single(only)?;
    // In `A -> 0[5]`, the rate touches the sign.
    let is_plain = name.indices.is_empty() || name.word == "0";
    (is_plain && NOTHING.contains(&name.word.to_lowercase().as_str())).then_some(name)
}

/// The rate of `k1, A --> B + C`, where the rule's only comma follows it.
fn leading_rate<'r, 'a>(rule: &'r Rule<'a>, text: &str) -> Option<&'r Name<'a>> {
    let [left, right] = rule.punctuation;
    if !left.has_comma_after_first || left.commas + right.commas > 1 || left.has_brackets {
        return None;
    }
    let name = single(rule.left.first()?)?;
    let is_chemical = left.pluses + right.pluses > 0 || text.contains("-->");
    (is_chemical || looks_like_rate(name, rule)).then_some(name)
}

/// The rate of `A + B -> C, k1`, where the rule's only comma precedes it, or of `A ->{k1}`.
fn trailing_rate<'r, 'a>(rule: &'r Rule<'a>) -> Option<&'r Name<'a>> {
    let [left, right] = rule.punctuation;
    let name = single(rule.right.last()?)?;
    let is_rate = if right.has_brackets {
        rule.right.len() == 1 && !left.has_brackets
    } else {
        let stands_apart = right.has_comma_before_last && left.commas + right.commas == 1;
        stands_apart && (right.pluses > 0 || looks_like_rate(name, rule))
    };
    is_rate.then_some(name)
}

/// Whether a name is a number, starts as `k1` or `rate` does, is Greek, or is in lower case among
/// species in upper case.
fn looks_like_rate(name: &Name<'_>, rule: &Rule<'_>) -> bool {
    let starts_in = |name: &Name<'_>, case: fn(char) -> bool| name.word.starts_with(case);
    let mut states = rule.left.iter().chain(&rule.right).map(|agents| &agents.state);
    name.word.starts_with(|first| matches!(first, '0'..='9' | 'k' | 'α'..='ω'))
        || name.word.starts_with("rate")
        || starts_in(name, char::is_lowercase)
            && states.any(|state| starts_in(state, char::is_uppercase))
}

fn touching_rate<'r, 'a>(rule: &'r Rule<'a>) -> Option<&'r Name<'a>> {
    let name = &rule.right.last()?.state;
    let rates = 1 + usize::from(rule.reversible);
    (name.indices.len() == rates && rule.odds.rates.is_empty() && literal(name).is_some())
        .then_some(name)
}

/// The first state behind a `$`, in a rule where no `$` closes a formula of LaTeX.
fn held_constant<'r, 'a>(rule: &'r Rule<'a>, text: &str, before: &str) -> Option<&'r Name<'a>> {
    let has_dollar = text.contains('$') || before.ends_with('$');
    if !has_dollar || text.split('$').skip(1).any(|after| !after.starts_with(continues_word)) {
        return None;
    }
    let mut states = rule.left.iter().chain(&rule.right).map(|agents| &agents.state);
    states.find(|name| match start_in(text, name.at) {
        0 => before.ends_with('$'),
        start => text[..start].ends_with('$'),
    })
}

impl<'a> Scope<'a> {
    /// Warns of the suspects that the rest of the file does not confirm as states. `in_rules` tells
    /// how often the rules mention each state.
    pub fn warn_of(&mut self, suspects: &[Suspect<'a>], in_rules: &[usize]) {
        let mut suspicions = FxHashMap::default();
        for suspect in suspects {
            *suspicions.entry(suspect.state.as_str()).or_insert(0) += 1;
        }
        for suspect in suspects {
            let state = self.draft.states.find(&suspect.state);
            if matches!(suspect.meaning, Meaning::Nothing) && self.means_nothing(&suspect.state) {
                let message =
                    format!("{} is an empty side here, and a state elsewhere", quote(suspect.at));
                let help = "if the state is meant, declare it or put it in quotes";
                let warning = state.map(|_| Problem::warning(suspect.at, message).help(help));
                warning.into_iter().for_each(|warning| self.draft.problems.add(warning));
                continue;
            }
            let count = |mentions: &[usize]| state.and_then(|q| mentions.get(q).copied());
            let mentions = count(&self.mentions);
            let is_stray = mentions == Some(suspicions[suspect.state.as_str()]);
            let is_doubtful = match suspect.meaning {
                Meaning::Nothing => mentions.is_some() && mentions == count(in_rules),
                Meaning::Rate => is_stray,
                Meaning::TouchingRate => {
                    let stem = suspect.state.split('[').next().unwrap_or_default();
                    is_stray && self.draft.states.find(stem).is_some()
                }
                Meaning::HeldConstant => true,
            };
            if is_doubtful {
                self.draft.problems.add(suspect.warning());
            }
        }
    }
}
