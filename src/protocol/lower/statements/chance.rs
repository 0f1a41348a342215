//! `scheduler`, `reactions`, and the probabilities and rates of rules.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::file::FileLowering;
use crate::diagnostic::Problem;
use crate::machine;
use crate::protocol::lower::scope::Scope;
use crate::protocol::{Chance, Multiset, Scheduling, Weight};
use crate::syntax::tree::{Expression, Odds, Rate, Rates, SchedulerKind};
use crate::syntax::{self, Keyword};

/// Weights lie between this and its reciprocal, so that floats can hold their products with counts.
const SMALLEST_WEIGHT: f64 = 1e-100;
/// The names of a rate that say that it is for the way back, in lower case and without `_`.
const BACKWARD_RATES: &[&str] = &["kr", "kb", "krev", "kback", "koff", "r", "reverse", "backward"];
const SWITCH: &str = "a line `reactions`, or the flag `--reactions`, makes them count";

/// What a file says about one direction of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likelihood {
    /// With a probability or a rate, if it names one that counts.
    Possible(Option<Weight>),
    /// Its probability or rate is 0.
    Impossible,
}

impl FileLowering<'_> {
    /// Settles how rules are picked, which must be known before the first is read.
    pub fn scheduling(&mut self, is_reaction_network: bool) {
        self.at_most_once(Keyword::Scheduler, "a protocol has one scheduler");
        self.lower(Keyword::Scheduler, syntax::scheduler, |scope, kind| {
            scope.draft.protocol.scheduling = match kind {
                SchedulerKind::Symmetric => Scheduling::Symmetric,
                SchedulerKind::Ordered => Scheduling::Ordered,
            };
            Some(())
        });
        self.lower(Keyword::Reactions, |input| Ok((input, ())), |_, ()| Some(()));
        if is_reaction_network || !self.bodies(Keyword::Reactions).is_empty() {
            self.scope.draft.protocol.scheduling = Scheduling::Reactions;
            if let Some(&at) = self.bodies(Keyword::Scheduler).first() {
                let problem = Problem::error(at, "a reaction network has no scheduler");
                self.scope.draft.problems.add(problem.help("its rules fire by their rates"));
            }
        }
    }
}

impl<'a> Scope<'a> {
    /// Evaluates the odds of a rule, forwards and backwards.
    pub fn likelihoods(&mut self, odds: &Odds<'a>, is_reversible: bool) -> Option<[Likelihood; 2]> {
        let unstated = [Likelihood::Possible(None); 2];
        if !self.draft.protocol.is_reaction_network() {
            self.all(odds.rates.first(), Self::ignore_rates)?;
            let Some(probability) = &odds.probability else { return Some(unstated) };
            self.odds.has_probability = true;
            return self.likelihood(probability).map(|it| [it; 2]);
        }
        match (&odds.probability, &odds.rates[..]) {
            (Some(probability), _) => {
                let message = "a rule of a reaction network has a rate, and no probability";
                self.fail(Problem::error(probability.at, message).help("write `[k = 0.25]`"))
            }
            (None, []) => Some(unstated),
            (None, [rates]) => self.rates(rates, is_reversible),
            (None, [_, second, ..]) => {
                self.fail(Problem::error(second.at, "this rule has its rates already"))
            }
        }
    }

    fn rates(&mut self, rates: &Rates<'a>, is_reversible: bool) -> Option<[Likelihood; 2]> {
        let is_named = |rate: &Rate<'_>, names: &[&str]| {
            let name = rate.name.as_ref().map(|it| it.text.to_lowercase().replace('_', ""));
            name.is_some_and(|name| names.contains(&name.as_str()))
        };
        let is_backward = |rate| is_named(rate, BACKWARD_RATES);
        let directions = match (&rates.each[..], is_reversible) {
            ([Rate { name: Some(_), .. }, Rate { name: None, .. }], _) => {
                let problem = Problem::error(rates.at, "only the first of these rates has a name");
                return self.fail(problem.help("write `[k = 0.5]` or `[kf = 2, kr = 1]`"));
            }
            ([only], false) => [Some(only), None],
            ([only], true) if is_backward(only) => [None, Some(only)],
            ([only], true) if is_named(only, &["kf", "kon", "forward"]) => [Some(only), None],
            ([only], true) => [Some(only); 2],
            ([back, forth], true) if is_backward(back) => [Some(forth), Some(back)],
            ([forth, back], true) => [Some(forth), Some(back)],
            _ => {
                let help =
                    "`->` takes one, as in `[k = 3]`, and `<->` two, as in `[kf = 2, kr = 1]`";
                return self.fail(Problem::error(rates.at, "these are too many rates").help(help));
            }
        };
        let [forth, back] = directions.map(|rate| match rate {
            Some(rate) => self.likelihood(&rate.value),
            None => Some(Likelihood::Possible(None)),
        });
        Some([forth?, back?])
    }

    /// Evaluates a rate in a reaction network, and else a probability.
    fn likelihood(&mut self, written: &Expression<'a>) -> Option<Likelihood> {
        let is_rate = self.draft.protocol.is_reaction_network();
        let (at, noun) = (written.at, if is_rate { "rate" } else { "probability" });
        let value = self.real(written)?;
        let rounded = value.to_f64().unwrap_or(f64::INFINITY);
        let fault = if value.is_zero() {
            self.note_zero(at, noun);
            return Some(Likelihood::Impossible);
        } else if value.is_negative() {
            "cannot be negative"
        } else if !is_rate && value > One::one() {
            "cannot be over 1"
        } else if !(SMALLEST_WEIGHT..=SMALLEST_WEIGHT.recip()).contains(&rounded) {
            if rounded < 1.0 { "is 0 or at least 1e-100" } else { "is at most 1e100" }
        } else {
            // A rate of 1 is the same as none.
            return Some(Likelihood::Possible(
                Weight::new(rounded).filter(|_| !is_rate || rounded != 1.0),
            ));
        };
        let help = Some(self.loop_indices()).filter(|indices| !indices.is_empty());
        let help = help.map(|indices| format!("it is {value} when the loops are at {indices}"));
        self.fail(Problem::error(at, format!("a {noun} {fault}")).maybe_help(help))
    }

    fn note_zero(&mut self, at: &'a str, noun: &str) {
        if self.odds.zero.replace(at).is_some_and(|noted| std::ptr::eq(noted, at)) {
            return;
        }
        let message = if self.loop_indices().is_empty() {
            format!("the rule is left out, since this {noun} is 0")
        } else {
            format!("the rules for which this {noun} is 0 are left out")
        };
        let has_constant = at.split(|it: char| !it.is_alphanumeric()).any(|word| {
            let by_where = self.bindings.iter().any(|it| it.name == word && !it.is_loop);
            by_where || self.parameters.get(word) == Some(&0)
        });
        let help =
            "`param` and `where` hold whole numbers and round 1/4 down; `let` names a fraction";
        let note = Problem::note(at, message).maybe_help(has_constant.then_some(help));
        self.draft.problems.add(note);
    }

    /// Says that rates do not count, and warns of a 0, which elsewhere switches a reaction off.
    fn ignore_rates(&mut self, rates: &Rates<'a>) -> Option<()> {
        let is_zero = self.all(&rates.each, |scope, rate| match rate.value.at.parse::<f64>() {
            Ok(value) => Some(value == 0.0),
            Err(_) => scope.real(&rate.value).map(|value| value.is_zero()),
        })?;
        let is_new = |noted: &str| !std::ptr::eq(noted, rates.at);
        if is_zero.contains(&true) && self.odds.zero.replace(rates.at).is_none_or(is_new) {
            let warning = Problem::warning(rates.at, "the rule can fire, although this rate is 0");
            self.draft.problems.add(warning.help(format!("rates are ignored; {SWITCH}")));
        }
        if !std::mem::replace(&mut self.odds.has_noted_ignored_rates, true) {
            self.draft.problems.add(Problem::note(rates.at, "rates are ignored").help(SWITCH));
        }
        Some(())
    }

    /// Adds a rule to the draft, with its odds.
    pub fn add_rule(
        &mut self,
        name: Option<String>,
        sides: (Multiset, Multiset),
        chance: Chance,
        at: &'a str,
    ) -> Option<()> {
        let position = self.draft.protocol.rules.len();
        self.draft.add_rule(name, sides, at)?;
        self.draft.protocol.rules[position].chance = chance;
        let places = &mut self.odds.places;
        if places.last().is_none_or(|&(_, last)| !std::ptr::eq(last, at)) {
            let room = machine::ensure_room_to_push(places.len(), size_of::<(usize, &str)>());
            self.draft.has_room(room)?;
            places.push((position, at));
        }
        Some(())
    }
}
