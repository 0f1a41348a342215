//! Rules, with their comprehensions expanded.

use super::chance::Likelihood;
use super::file::FileLowering;
use super::foreign::{self, Suspect};
use crate::diagnostic::{Problem, quote};
use crate::machine;
use crate::protocol::lower::scope::{Scope, Value};
use crate::protocol::{Chance, Count, Multiset, Order, Scheduling, StateId};
use crate::syntax::spelling::with_suffix;
use crate::syntax::token::start_in;
use crate::syntax::tree::{Agents, Comprehension, ExpressionKind, Name, Rule};
use crate::syntax::{self, Keyword, limits};

/// The signs for a side without agents that are names outside a reaction network.
const EMPTY_SIDES: &[&str] = &["0", "Ø", "ø"];
/// Words that show an attempt at a probability or a rate.
const WORDS_OF_ODDS: &[&str] = &["with", "(with", "w.p.", "probability", "rate", "@"];

impl<'a> FileLowering<'a> {
    /// Lowers the rules of `file`, and returns the states in them that may not be meant as such.
    pub fn rules(&mut self, file: &'a str) -> Vec<Suspect<'a>> {
        let only_parse = self.only_parses();
        let mut suspects = Vec::new();
        for text in std::mem::take(&mut self.rules) {
            if self.scope.draft.has_given_up() {
                break;
            }
            let Some(rule) = self.parse_rule(text).filter(|_| !only_parse) else { continue };
            let before = &file[..start_in(file, text)];
            let found = foreign::suspects(&rule, before);
            self.scope.rules(rule, &found);
            for suspect in found {
                let room = machine::ensure_room_to_push(suspects.len(), size_of::<Suspect<'_>>());
                suspects.extend(self.scope.draft.has_room(room).map(|()| suspect));
            }
        }
        suspects
    }

    /// Parses a rule, and catches other statements that look like one because they have an arrow,
    /// as `input: x -> a` does.
    fn parse_rule(&mut self, text: &'a str) -> Option<Comprehension<'a, Rule<'a>>> {
        let draft = &mut self.scope.draft;
        let keyword = syntax::leading_keyword(text);
        let parsed = draft.parse(text, syntax::rule)?;
        let rule = draft.check(parsed.map_err(|error| error.help(arrow_help(keyword, text))))?;
        let Rule { name, left, .. } = &rule.item;
        let counts_by_name = left.first().is_some_and(|first| first.count.is_some());
        if keyword.is_some_and(|it| !it.may_count_agents()) && name.is_none() && counts_by_name {
            return draft.fail(
                Problem::error(text, "this statement has an arrow").help(arrow_help(keyword, text)),
            );
        } else if keyword == Some(Keyword::Input) && name.is_some() && left.len() == 1 {
            draft.problems.add(
                Problem::warning(text, "this declares no input").help(arrow_help(keyword, text)),
            );
        }
        Some(rule)
    }
}

/// Returns the help for a statement that has an arrow, and cannot be read as a rule.
pub fn arrow_help(keyword: Option<Keyword>, statement: &str) -> String {
    let advice = match keyword {
        Some(
            Keyword::Assert | Keyword::Assume | Keyword::Let | Keyword::Predicate | Keyword::Start,
        ) => {
            if syntax::has_two_way_arrow(statement) {
                syntax::EQUIVALENCE_HELP
            } else if statement.contains("=>") {
                "in a formula, write `implies` or `>=`"
            } else {
                "in a formula, write `implies`"
            }
        }
        Some(Keyword::Input) => "write `input x = a`",
        Some(_) => "one that ends in a comma goes on",
        None if statement.split_whitespace().any(|word| word == "meets") => {
            "`meets` needs the fields of an `agent` line"
        }
        None if statement.split_whitespace().any(|word| WORDS_OF_ODDS.contains(&word)) => {
            "its odds follow it, as in `with probability 0.25` or, in a reaction network, `[k = 3]`"
        }
        None => "it reads `a, b -> a, c` or `b sees a -> c`, with unusual names in double quotes",
    };
    format!("a line with an arrow is a rule; {advice}")
}

impl<'a> Scope<'a> {
    fn rules(&mut self, rule: Comprehension<'a, Rule<'a>>, suspects: &[Suspect<'a>]) -> Option<()> {
        let at = rule.at;
        let count = self.count_iterations(&rule)? * (1 + usize::from(rule.item.reversible));
        self.draft.check_limit(limits::RULES, self.draft.protocol.rules.len() + count, at)?;
        let label = rule.item.name.as_ref().map(|name| name.at);
        let (first, is_plain) = (self.draft.protocol.rules.len(), rule.clauses.is_empty());
        self.each(&[rule], |scope, rule| {
            let (left, right) = (scope.side(&rule.left), scope.side(&rule.right));
            let likelihoods = scope.likelihoods(&rule.odds, rule.reversible);
            let ((left, first), (right, first_back), [forth, back]) = (left?, right?, likelihoods?);
            if let Some(help) = suspects.iter().find_map(Suspect::reason_for_imbalance)
                && left.agents() != right.agents()
                && scope.declares_on_mention
                && !scope.draft.protocol.is_reaction_network()
            {
                let message = "this rule changes the number of agents";
                return scope.fail(Problem::error(at, message).help(help));
            }
            let backwards = rule.reversible.then(|| (right.clone(), left.clone()));
            let name = match &rule.name {
                Some(name) => Some(scope.rule_name(name)?),
                None => None,
            };
            let back_name =
                name.as_deref().filter(|_| rule.reversible).map(|name| with_suffix(name, "_back"));
            let mut add = |name, sides, first, likelihood| {
                let Likelihood::Possible(weight) = likelihood else { return Some(()) };
                let order = scope.written_order(rule, &sides, first);
                scope.add_rule(name, sides, Chance { weight, order }, at)
            };
            add(name, (left, right), first, forth)?;
            backwards.map_or(Some(()), |sides| add(back_name, sides, first_back, back))
        })?;
        if is_plain { Some(()) } else { self.draft.keep_written(label, at, first) }
    }

    /// Spells a rule's name. One with no indices of its own gets the values of the loops.
    pub fn rule_name(&mut self, name: &Name<'a>) -> Option<String> {
        if name.indices.is_empty() {
            Some(format!("{}{}", name.word, self.loop_indices()))
        } else {
            self.spell(name)
        }
    }

    /// The order of a rule whose left side starts with `first`, where that tells more than its shape.
    fn written_order(
        &self,
        rule: &Rule<'a>,
        (left, right): &(Multiset, Multiset),
        first: Option<StateId>,
    ) -> Option<Order> {
        let matters = match self.draft.protocol.scheduling {
            _ if left.agents() != 2 || left.iter().len() != 2 => false,
            _ if left == right && rule.odds.probability.is_none() => false,
            Scheduling::Ordered => true,
            // `a sees b -> a` has no shape that would tell the observer.
            Scheduling::Unstated => rule.is_observation && left == right,
            Scheduling::Symmetric | Scheduling::Reactions => false,
        };
        first.filter(|_| matters).map(Order::First)
    }

    fn is_empty_side(&self, side: &[Agents<'a>]) -> bool {
        let [Agents { count: None, state }] = side else { return false };
        self.bound_name(state).is_none() && state.bare().is_some_and(|it| self.means_nothing(it))
    }

    /// Whether a word that is a whole side stands for no agents. Only a `states` line makes such a
    /// sign a state instead.
    pub fn means_nothing(&self, word: &str) -> bool {
        let is_declared = !self.declares_on_mention && self.draft.states.find(word).is_some();
        self.draft.protocol.is_reaction_network() && EMPTY_SIDES.contains(&word) && !is_declared
    }

    /// Lowers a side, and returns the state of its first agent too.
    fn side(&mut self, side: &[Agents<'a>]) -> Option<(Multiset, Option<StateId>)> {
        let side = if self.is_empty_side(side) { &[] } else { side };
        let counts = self.all(side, |scope, agents| {
            let count = scope.multiplicity(agents)?;
            Some((scope.state(&agents.state)?, count))
        })?;
        let first = counts.iter().find(|&&(_, count)| count > 0).map(|&(state, _)| state);
        Some((counts.into_iter().collect(), first))
    }

    pub fn state(&mut self, name: &Name<'a>) -> Option<StateId> {
        let spelled = self.spell(name)?;
        self.state_named(&spelled, name.at)
    }

    /// Evaluates the number in front of a state, which is 1 if there is none.
    pub fn multiplicity(&mut self, agents: &Agents<'a>) -> Option<Count> {
        let Some(count) = &agents.count else { return Some(1) };
        if let ExpressionKind::Name(name) = &count.kind
            && !self.parameters.contains_key(&*name.word)
            && self.definition(name).is_none()
            && !matches!(self.bound_name(name), Some(Value::Number(_)))
        {
            let message = format!("expected `,` after {}, which is not a number", quote(name.at));
            return self
                .fail(Problem::error(name.at, message).help("between two states goes a comma"));
        }
        let negative = |_| Problem::error(count.at, "a number of agents cannot be negative");
        let count = Count::try_from(self.integer(count)?).map_err(negative);
        self.draft.check(count)
    }
}
