//! One round's set as plain data: its minterms, which of them are new, and why.

use super::{RoundKind, Walk};
use crate::analysis::space::Space;
use crate::budget::Stop;
use crate::protocol::{Configuration, Direction, RuleId};
use crate::sets::{Engine, Minterm};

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
        let before = round.checked_sub(1).map(|before| stage.rounds[before].set.clone());
        let direction =
            stage.step.fixpoint().map_or(Direction::Forward, |(direction, _)| direction);
        let rules: Vec<RuleId> = match stage.progress.rounds[round].kind {
            RoundKind::OneRule(rule) => vec![rule],
            _ => space.moves(direction).into_iter().map(|(rule, _)| rule).collect(),
        };
        let round = &mut stage.rounds[round];
        round.listing.extend(&mut space.engine, wanted)?;
        let minterms = round.listing.minterms();
        // Completing a list drops its redundant minterms.
        let valid = round.rows.iter().zip(minterms).take_while(|(row, own)| row.minterm == **own);
        round.rows.truncate(valid.count());
        for minterm in &minterms[round.rows.len()..] {
            let cause = match &before {
                Some(before) => cause(space, minterm, before, direction, &rules)?,
                None => Cause::Kept,
            };
            round.rows.push(Row { minterm: minterm.clone(), cause });
        }
        let added = space.engine.difference(&round.set, &before.unwrap_or(space.engine.empty()))?;
        Ok(SetView {
            rows: round.rows.clone(),
            is_complete: round.listing.is_complete(),
            smallest_new: space.smallest(&added)?,
        })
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
