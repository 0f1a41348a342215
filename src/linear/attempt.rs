//! Lets the strategies take turns on each goal, and makes an open case as small as it can.

use super::OpenCase;
use super::search::{Conclusion, Search};
use super::solution::Solution;
use super::strategy::Strategy;
use super::work::{Halt, Work};
use crate::budget::Stop;
use crate::checker::proof::Refutation;
use crate::checker::system::{C, D, System};
use crate::checker::{Goal, Net};
use crate::protocol::{Configuration, Count, Input, RuleId};

/// The work that the first strategy has to itself, and how much more for each term of the rules.
const HEAD_START: u64 = 2_000_000;
const HEAD_START_PER_TERM: u64 = 1000;
/// After that, it gets this many times the work of each other strategy.
const FIRST_SHARE: u64 = 4;
/// Once a case is open, the work for other strategies, and again for smaller cases: this much, and
/// as much again as has been spent so far.
const WORK_AFTER_OPEN_CASE: u64 = 1_000_000;

/// The searches for one statement.
pub struct Attempts<'a> {
    pub net: &'a Net<'a>,
    pub goals: Vec<Goal<'a>>,
    /// Where to leave a lead, in case the budget runs out.
    pub lead: &'a mut Option<OpenCase>,
}

/// A strategy's search, which is set up at its first turn.
struct Contender<'s> {
    strategy: Strategy,
    search: Option<Search<'s>>,
    /// The one that has been charged least goes next.
    charged: u64,
    /// What it is charged for each unit of work.
    price: u64,
}

impl Attempts<'_> {
    /// A refutation of each goal, or else an open case.
    pub fn refute_all(
        mut self,
        at_most: Option<i64>,
        work: &mut Work,
    ) -> Result<Result<Vec<Refutation>, OpenCase>, Halt> {
        let mut refutations = Vec::new();
        for goal in self.goals.clone() {
            match self.refute(goal, at_most, u64::MAX, work)? {
                Ok(refutation) => refutations.push(refutation),
                Err(open) => return self.shrink(open, refutations.len(), work).map(Err),
            }
        }
        Ok(Ok(refutations))
    }

    /// Asks for open cases with ever fewer agents, in the goals from `first_goal` on.
    fn shrink(
        &mut self,
        mut open: OpenCase,
        first_goal: usize,
        work: &mut Work,
    ) -> Result<OpenCase, Halt> {
        let end = 2 * work.spent() + WORK_AFTER_OPEN_CASE;
        for goal in self.goals.split_off(first_goal) {
            loop {
                let fewer = open.input.agents() as i64 - 1;
                match self.refute(goal, Some(fewer), end, work) {
                    Ok(Err(smaller)) if smaller.input.agents() as i64 <= fewer => open = smaller,
                    Ok(_) | Err(Halt::Stuck) => break,
                    Err(Halt::Stop(Stop::Work)) => return Ok(open),
                    Err(halt) => {
                        *self.lead = Some(open);
                        return Err(halt);
                    }
                }
            }
        }
        Ok(open)
    }

    /// The first refutation that a strategy finds, or else the smallest open case. It gives up once
    /// the work that has been spent reaches `end`.
    fn refute(
        &mut self,
        goal: Goal,
        at_most: Option<i64>,
        mut end: u64,
        work: &mut Work,
    ) -> Result<Result<Refutation, OpenCase>, Halt> {
        let mut memory = work.reserve(0)?;
        let system = work.watch(&mut memory, |watch| goal.system(self.net, at_most, watch))?;
        let head_start = HEAD_START + HEAD_START_PER_TERM * self.net.size as u64;
        let contender = |(number, strategy)| {
            let (charged, price) = if number == 0 { (0, 1) } else { (head_start, FIRST_SHARE) };
            Contender { strategy, search: None, charged, price }
        };
        let mut contenders: Vec<Contender> =
            Strategy::all(&system).into_iter().enumerate().map(contender).collect();
        let mut open: Option<OpenCase> = None;
        while let Some(next) = (0..contenders.len()).min_by_key(|&at| contenders[at].charged) {
            if work.spent() >= end {
                break;
            }
            match contenders[next].advance(&system, work) {
                Ok(None) => continue,
                Ok(Some(Conclusion::Refuted(refutation))) => return Ok(Ok(refutation)),
                Ok(Some(Conclusion::Open(solution))) => {
                    end = end.min(2 * work.spent() + WORK_AFTER_OPEN_CASE);
                    open = smallest(open.into_iter().chain([open_case(&system, &solution)]));
                }
                Err(Halt::Stuck) => self.keep_lead(&system, &contenders[next..=next]),
                Err(Halt::Stop(Stop::Work)) if open.is_some() => break,
                Err(halt) => {
                    self.keep_lead(&system, &contenders);
                    *self.lead = open.or(self.lead.take());
                    return Err(halt);
                }
            }
            contenders.remove(next);
        }
        open.map(Err).ok_or(Halt::Stuck)
    }

    fn keep_lead(&mut self, system: &System, contenders: &[Contender]) {
        let solutions = contenders.iter().filter_map(|contender| contender.search.as_ref()?.lead());
        let leads = solutions.map(|solution| open_case(system, solution));
        *self.lead = smallest(self.lead.take().into_iter().chain(leads));
    }
}

impl<'s> Contender<'s> {
    fn advance(
        &mut self,
        system: &'s System<'s>,
        work: &mut Work,
    ) -> Result<Option<Conclusion>, Halt> {
        let before = work.spent();
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(Search::new(system, self.strategy, work)?),
        };
        let ending = search.advance(work);
        self.charged += self.price * (work.spent() - before);
        ending
    }
}

fn smallest(cases: impl Iterator<Item = OpenCase>) -> Option<OpenCase> {
    cases.min_by_key(|case| case.input.agents())
}

/// A solution in integers, in the protocol's terms.
fn open_case(system: &System, solution: &Solution) -> OpenCase {
    let count = |value: f64| value.round() as Count;
    let at = |place: usize| {
        let forms = &system.places[place.min(system.places.len() - 1)];
        Configuration(forms.iter().map(|form| count(solution.value(form))).collect())
    };
    let firings = system.legs.iter().take(1).flat_map(|leg| {
        let times = move |rule| count(solution.get(leg.firings + rule));
        (0..system.net.effects.len()).map(move |rule| (RuleId::new(rule), times(rule)))
    });
    let variables = 0..system.net.protocol.variables.len();
    let fails_at_d = system.has_bottom && system.throughout.is_none();
    OpenCase {
        input: Input(variables.map(|variable| count(solution.get(variable))).collect()),
        firings: firings.filter(|&(_, times)| times > 0).collect(),
        reached: at(C),
        failing: at(if fails_at_d { D } else { C }),
    }
}
