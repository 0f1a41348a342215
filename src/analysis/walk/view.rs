//! One round's set as plain data: its minterms, which of them are new, and why.

use super::{Round, RoundKind, Stage, Walk};
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::{Configuration, Direction, RuleId};
use crate::sets::{Engine, Minterm};

/// A list of more minterms is too long to spot the new ones in, and starts with up to so many.
const NEWS: usize = 8;

/// Why a minterm is in a round's set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The round before had all of it, or there is no round before.
    Kept,
    /// This rule brought its smallest new member.
    Rule(RuleId),
    /// It took more than one rule.
    SeveralRules,
}

/// A minterm, whose counters are the states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub minterm: Minterm,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetView {
    pub rows: Vec<Row>,
    /// False if the set has more minterms than these.
    pub is_complete: bool,
    /// A configuration with the fewest agents among those that this round added.
    pub smallest_new: Option<Configuration>,
}

impl SetView {
    /// The largest sum of lower bounds in a listed minterm.
    pub fn l_norm(&self) -> u64 {
        self.rows.iter().map(|row| row.minterm.l_norm()).max().unwrap_or(0)
    }

    /// The largest sum of finite upper bounds in a listed minterm.
    pub fn u_norm(&self) -> u64 {
        self.rows.iter().map(|row| row.minterm.u_norm()).max().unwrap_or(0)
    }
}

impl<E: Engine> Walk<'_, E> {
    /// A round that exists, with at least `wanted` minterms if it has so many. They are found on
    /// demand and kept, also after a stop, so asking for a few more each time wastes nothing.
    pub fn view(&mut self, step: usize, round: usize, wanted: usize) -> Result<SetView, Stop> {
        let (space, stage) = (&mut self.space, &mut self.stages[step]);
        space.budget().set_stage(format!("listing {}", stage.step.title));
        let origin = stage.origin(space, round);
        let round = &mut stage.rounds[round];
        round.listing.extend(&mut space.engine, wanted)?;
        let minterms = round.listing.minterms();
        // Completing a list drops its redundant minterms.
        let valid = round.rows.iter().zip(minterms).take_while(|(row, own)| row.minterm == **own);
        round.rows.truncate(valid.count());
        for minterm in &minterms[round.rows.len()..] {
            round.rows.push(origin.row(space, minterm.clone())?);
        }
        let added =
            space.engine.difference(&round.set, &origin.before.unwrap_or(space.engine.empty()))?;
        Ok(SetView {
            rows: round.rows.clone(),
            is_complete: round.listing.is_complete(),
            smallest_new: space.smallest(&added)?,
        })
    }

    /// Like [`view`](Self::view), but a long list starts with minterms that the round added.
    /// Smallest first, they could be a billion rows down.
    pub fn view_with_news(
        &mut self,
        step: usize,
        round: usize,
        wanted: usize,
    ) -> Result<SetView, Stop> {
        let mut view = self.view(step, round, wanted)?;
        if !view.is_complete {
            let news = self.news(step, round)?;
            view.rows.retain(|row| !news.contains(row));
            view.rows.splice(..0, news.iter().cloned());
        } else if view.rows.len() > NEWS {
            view.rows.sort_by_key(|row| row.cause == Cause::Kept);
        }
        Ok(view)
    }

    /// The minterms around the smallest members that a round added.
    fn news(&mut self, step: usize, round: usize) -> Result<&[Row], Stop> {
        let (space, stage) = (&mut self.space, &mut self.stages[step]);
        let origin = stage.origin(space, round);
        let Round { set, news, .. } = &mut stage.rounds[round];
        if let Some(before) = origin.before.as_ref().filter(|_| news.is_empty()) {
            let (mut found, mut unlisted) = (Vec::new(), space.engine.difference(set, before)?);
            while found.len() < NEWS
                && let Some(member) = space.engine.smallest(&unlisted)?
            {
                let minterm = space.engine.minterm_around(set, &member)?;
                let covered = space.engine.minterm(&minterm)?;
                unlisted = space.engine.difference(&unlisted, &covered)?;
                found.push(origin.row(space, minterm)?);
            }
            *news = found;
        }
        Ok(news)
    }
}

/// What a round was made from.
struct Origin<S> {
    before: Option<S>,
    direction: Direction,
    rules: Vec<RuleId>,
}

impl<S: Clone> Stage<S> {
    fn origin<E: Engine>(&self, space: &Space<'_, E>, round: usize) -> Origin<S> {
        let direction = self.step.fixpoint().map_or(Direction::Forward, |(direction, _)| direction);
        let rules = match self.progress.rounds[round].kind {
            RoundKind::OneRule(rule) => vec![rule],
            _ => space.moves(direction).into_iter().map(|(rule, _)| rule).collect(),
        };
        let before = round.checked_sub(1).map(|before| self.rounds[before].set.clone());
        Origin { before, direction, rules }
    }
}

impl<S> Origin<S> {
    fn row<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        minterm: Minterm,
    ) -> Result<Row, Stop> {
        let cause = match &self.before {
            Some(before) => cause(space, &minterm, before, self.direction, &self.rules)?,
            None => Cause::Kept,
        };
        Ok(Row { minterm, cause })
    }
}

fn cause<E: Engine>(
    space: &mut Space<'_, E>,
    minterm: &Minterm,
    before: &E::Set,
    direction: Direction,
    rules: &[RuleId],
) -> Result<Cause, Stop> {
    let members = space.engine.minterm(minterm)?;
    let new = space.engine.difference(&members, before)?;
    let Some(member) = space.smallest(&new)? else { return Ok(Cause::Kept) };
    let mut meter = space.budget().meter();
    for &id in rules {
        let rule = space.protocol.rule(id);
        let undo = |at: &mut Configuration| match direction {
            Direction::Forward => rule.unfire(at, 1),
            Direction::Backward => rule.fire(at, 1),
        };
        let needs = if direction == Direction::Forward { &rule.right } else { &rule.left };
        if needs.iter().any(|(state, count)| member[state] < count) {
            continue;
        }
        let mut at = member.clone();
        while undo(&mut at) {
            meter.spend(1 + at.0.len() as u64 / 8)?;
            if space.contains(before, &at) {
                return Ok(Cause::Rule(id));
            }
        }
    }
    Ok(Cause::SeveralRules)
}
