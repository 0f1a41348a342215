//! Chooses the next step of a refutation. The order in which the kinds are tried decides how many
//! cases there will be.

mod congruence;
mod dead;
mod enumeration;
mod exclusion;
mod explore;
mod groups;
mod lattice;
mod potential;
mod scarce;
mod situation;

use super::case::{Case, UNBOUNDED};
use super::solution::Solution;
use super::strategy::Strategy;
use super::work::{Halt, Work};
use crate::checker::proof::{Order, Step, Way};
use crate::checker::system::{C, D, System};
use crate::checker::{Condition, Fact, Form};
use congruence::Congruences;
use dead::DeadRules;
use enumeration::Enumerations;
use exclusion::{Descent, Runs};
use explore::Finding;
use scarce::Scarcity;
use situation::Situation;

/// A way to look for a step that rules a solution out.
#[derive(Clone, Copy, Debug)]
enum Finder {
    Disjunction,
    /// By the runs that are known: disabled ones, and those that lead down at least in this way.
    Exclusion(Descent),
    Scarce(Scarcity),
    /// A `Scarce` step that clears the way for a `Dead` one.
    DeadAfterScarcity,
    /// A split on an unknown with an upper bound, which cannot go on for ever.
    BoundedFraction,
    /// An exclusion of states that hold at most one agent together, to give their counts a bound.
    Clique,
    /// On remainders and the bounded counts of one place.
    Congruence,
    /// On all that the case bounds.
    CongruenceInCase,
    Potential,
    /// A split on any unknown, and on firings last.
    Fraction,
    /// An `Exclusion` or a `Reach` by a longer run, which is found by a search from C and D.
    Exploration,
    Enumeration,
}

/// The finders that are asked first, in this order. Their steps settle much, in few cases.
const FIRST: &[Finder] = &[
    Finder::Disjunction,
    Finder::Exclusion(Descent::ByWeight),
    Finder::Scarce(Scarcity::Fractional),
    Finder::Clique,
    Finder::Congruence,
    Finder::Scarce(Scarcity::Lasting),
    Finder::DeadAfterScarcity,
    Finder::Scarce(Scarcity::OfInput),
    Finder::Exclusion(Descent::ByPreference),
    Finder::BoundedFraction,
];
/// The finders that come next, in one of two orders. Each of them can lead to very many cases.
const SCARCITY_THEN_FRACTIONS: &[Finder] = &[
    Finder::Scarce(Scarcity::Unfilled),
    Finder::Potential,
    Finder::CongruenceInCase,
    Finder::Fraction,
];
const FRACTIONS_THEN_SCARCITY: &[Finder] = &[
    Finder::Potential,
    Finder::CongruenceInCase,
    Finder::Fraction,
    Finder::Scarce(Scarcity::Unfilled),
];
/// The finders that need a solution in integers.
const LAST: &[Finder] = &[Finder::Exploration, Finder::Enumeration];

/// What the finders remember from case to case.
pub struct Steps<'s> {
    system: &'s System<'s>,
    order: Order,
    /// The way of the latest step against a solution, if that was about scarce states.
    latest_way: Option<Way>,
    middle: &'static [Finder],
    runs: Runs<'s>,
    dead: DeadRules<'s>,
    /// They are set up when a solution first has fractions.
    congruences: Option<Congruences<'s>>,
    enumerations: Enumerations,
}

impl<'s> Steps<'s> {
    pub fn new(
        system: &'s System<'s>,
        order: &Order,
        strategy: Strategy,
        work: &mut Work,
    ) -> Result<Self, Halt> {
        Ok(Self {
            system,
            order: order.clone(),
            latest_way: None,
            middle: match strategy.splits_early {
                true => FRACTIONS_THEN_SCARCITY,
                false => SCARCITY_THEN_FRACTIONS,
            },
            runs: Runs::new(system, order, work)?,
            dead: DeadRules::new(system.net, work)?,
            congruences: None,
            enumerations: Enumerations::default(),
        })
    }

    /// A step that keeps some rules from firing, and whose other cases the bounds close at once.
    pub fn forced(&mut self, case: &Case, work: &mut Work) -> Result<Option<Step>, Halt> {
        let at = Situation { system: self.system, case };
        if self.system.has_bottom
            && let Some(step) = self.dead.step(at, work)?
        {
            return Ok(Some(step));
        }
        Ok(scarce::by_bounds(at, work)?)
    }

    /// A step that gets the search past a solution. If there is none, the solution is in integers.
    pub fn against(
        &mut self,
        case: &Case,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let at = Situation { system: self.system, case };
        for &finder in FIRST.iter().chain(self.middle).chain(LAST) {
            if let Some(step) = self.ask(finder, at, solution, work)? {
                self.latest_way =
                    if let Step::Scarce { way, .. } = step { Some(way) } else { None };
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    fn ask(
        &mut self,
        finder: Finder,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let is_whole = || solution.fractional().next().is_none();
        work.visit(self.system.unknowns / 4)?;
        match finder {
            Finder::Exclusion(_)
            | Finder::Clique
            | Finder::DeadAfterScarcity
            | Finder::Exploration
                if !self.system.has_bottom =>
            {
                Ok(None)
            }
            Finder::Clique | Finder::Congruence | Finder::CongruenceInCase if is_whole() => {
                Ok(None)
            }
            Finder::Disjunction => disjunction(at.case, solution, work),
            Finder::Exclusion(weakest) => self.runs.against(at, solution, weakest, work),
            Finder::Scarce(kind) => Ok(scarce::against(at, solution, kind, self.latest_way, work)?),
            Finder::DeadAfterScarcity => self.dead.after_scarcity(at, solution, work),
            Finder::Clique => self.runs.clique(at, work),
            Finder::Congruence => self.congruences(work)?.on_counts(at, solution, work),
            Finder::CongruenceInCase => self.congruences(work)?.in_case(at, solution, work),
            Finder::Potential => potential::against(at, solution, work),
            Finder::BoundedFraction => {
                Ok(split_on_fraction(solution, |unknown| at.case.high(unknown) != UNBOUNDED))
            }
            Finder::Fraction => Ok(split_on_fraction(solution, |it| !at.is_firing(it))
                .or(split_on_fraction(solution, |_| true))),
            Finder::Exploration => self.explore(at, solution, work),
            Finder::Enumeration => self.enumerations.against(at, solution, work),
        }
    }

    fn congruences(&mut self, work: &mut Work) -> Result<&Congruences<'s>, Halt> {
        let known =
            self.congruences.take().map_or_else(|| Congruences::new(self.system, work), Ok)?;
        Ok(self.congruences.insert(known))
    }

    fn explore(
        &mut self,
        at: Situation,
        solution: &Solution,
        work: &mut Work,
    ) -> Result<Option<Step>, Halt> {
        let agents = |place: usize| solution.rounded_up(&self.system.places[place]);
        let places = if agents(C) == agents(D) { &[C][..] } else { &[C, D] };
        for &place in places {
            match explore::from(at, solution, place, &self.order, work)? {
                Some(Finding::Leaving(run)) => return Ok(Some(Step::Reach(run))),
                Some(Finding::Forbidden(run)) => {
                    self.runs.learn(run, work)?;
                    return self.runs.against(at, solution, Descent::ByPreference, work);
                }
                None => {}
            }
        }
        Ok(None)
    }
}

/// The latest disjunction that the solution violates. One that has been split on is met, unless a
/// later one that is a part of it is violated too.
fn disjunction(case: &Case, solution: &Solution, work: &mut Work) -> Result<Option<Step>, Halt> {
    for (position, fact) in case.facts().iter().enumerate().rev() {
        if let Fact::Disjunction(parts) = fact {
            work.visit(2 * parts.iter().map(Condition::size).sum::<usize>())?;
            if !parts.iter().any(|part| solution.meets(part)) {
                return Ok(Some(Step::Or { fact: position }));
            }
        }
    }
    Ok(None)
}

/// The split between the integers on both sides of a fraction, the lower one first. It takes the
/// smallest fraction, so that an unknown which only grows by splitting soon loses its turn.
fn split_on_fraction(solution: &Solution, is_wanted: impl Fn(usize) -> bool) -> Option<Step> {
    let whole_part = |unknown: usize| solution.get(unknown).floor() as i64;
    let fractions = solution.fractional().filter(|&unknown| is_wanted(unknown));
    let unknown = fractions.min_by(|&one, &other| {
        let by_fraction = solution.get(other).total_cmp(&solution.get(one));
        whole_part(one).cmp(&whole_part(other)).then(by_fraction)
    })?;
    Some(Step::Split(Form { terms: vec![(unknown, -1)], constant: whole_part(unknown) }))
}
