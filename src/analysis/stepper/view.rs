//! One round's set as plain data: its minterms, which of them are new, and why.

use std::collections::BTreeMap;

use super::{Round, Stepper};
use crate::analysis::activity::Activity;
use crate::analysis::space::Space;
use crate::budget::{Stop, cost};
use crate::protocol::{Configuration, Direction, Multiset, Protocol, RuleId};
use crate::sets::{Counter, Engine, Listing, Minterm};

/// A list that is cut starts with up to so many new rows.
const FEW_ROWS: usize = 8;

/// The agents that it takes to meet.
const TWO: u64 = 2;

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

/// One minterm of a set, whose counters are the states, and why it is there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub minterm: Minterm,
    pub cause: Cause,
    /// A member with the fewest agents among those that the round before lacked. It is sparse,
    /// since a list can have thousands of rows over thousands of states.
    smallest_new: Option<Multiset>,
}

/// A set as plain data that can leave its thread: its first minterms, and a smallest member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetView {
    pub rows: Vec<Row>,
    /// False if the set has more minterms than these.
    pub is_complete: bool,
    /// A member with the fewest agents, unless the set is empty.
    pub smallest: Option<Configuration>,
    /// The same among the members that this round added, if there is a round before it.
    pub smallest_new: Option<Configuration>,
}

impl Row {
    fn kept(minterm: Minterm) -> Self {
        Self { minterm, cause: Cause::Kept, smallest_new: None }
    }

    /// The minterm's smallest new member, or its smallest one if it is [kept](Cause::Kept).
    pub fn example(&self, protocol: &Protocol) -> Configuration {
        let counts = protocol.state_ids().map(|state| match &self.smallest_new {
            Some(member) => member.count(state),
            None => self.minterm.interval(Counter(state.index())).least,
        });
        Configuration(counts.collect())
    }

    /// A smallest member with two agents, if the minterm has one and also a smaller one.
    pub fn example_of_two(&self, protocol: &Protocol) -> Option<Configuration> {
        let mut member = Self::kept(self.minterm.clone()).example(protocol);
        let mut lacking = TWO.checked_sub(member.agents()).filter(|&lacking| lacking > 0)?;
        for state in protocol.state_ids() {
            let most = self.minterm.interval(Counter(state.index())).most.unwrap_or(TWO);
            let more = lacking.min(most - member[state]);
            member[state] += more;
            lacking -= more;
        }
        (lacking == 0).then_some(member)
    }
}

impl SetView {
    /// Up to `wanted` minterms of a set that has no round before it.
    pub fn of<E: Engine>(
        space: &mut Space<'_, E>,
        set: E::Set,
        wanted: usize,
    ) -> Result<Self, Stop> {
        let mut listing = Listing::new(set.clone());
        listing.extend(&mut space.engine, wanted)?;
        Ok(Self {
            rows: listing.minterms().iter().cloned().map(Row::kept).collect(),
            is_complete: listing.is_complete(),
            smallest: space.smallest(&set)?,
            smallest_new: None,
        })
    }

    /// For each row, the first one that is like it: that has the same bounds, on whichever states.
    pub fn likeness(&self) -> Vec<usize> {
        let mut first = BTreeMap::new();
        let each = self.rows.iter().enumerate().map(|(at, row)| {
            let mut bounds: Vec<_> = row.minterm.bounds().iter().map(|&(_, bound)| bound).collect();
            bounds.sort();
            *first.entry(bounds).or_insert(at)
        });
        each.collect()
    }

    /// The largest sum of lower bounds in a listed minterm.
    pub fn l_norm(&self) -> u64 {
        self.rows.iter().map(|row| row.minterm.l_norm()).max().unwrap_or(0)
    }

    /// The largest sum of finite upper bounds in a listed minterm.
    pub fn u_norm(&self) -> u64 {
        self.rows.iter().map(|row| row.minterm.u_norm()).max().unwrap_or(0)
    }
}

impl<S: Clone> Stepper<S> {
    /// A round that exists, with at least `wanted` minterms if it has so many. They are found on
    /// demand and kept, also after a stop, so asking for a few more each time wastes nothing.
    pub fn view<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
        wanted: usize,
    ) -> Result<SetView, Stop> {
        space.progress.set(Activity::Listing(self.step.clone()));
        let origin = self.provenance(space, round);
        let round = &mut self.rounds[round];
        round.listing.extend(&mut space.engine, wanted)?;
        let minterms = round.listing.minterms();
        // Completing a list drops its redundant minterms.
        let valid = round.rows.iter().zip(minterms).take_while(|(row, own)| row.minterm == **own);
        round.rows.truncate(valid.count());
        for minterm in &minterms[round.rows.len()..] {
            round.rows.push(origin.row(space, minterm.clone())?);
        }
        let smallest_new = match &origin.before {
            Some(before) => {
                let added = space.engine.difference(&round.set, before)?;
                space.smallest(&added)?
            }
            None => None,
        };
        Ok(SetView {
            rows: round.rows.clone(),
            is_complete: round.listing.is_complete(),
            smallest: space.smallest(&round.set)?,
            smallest_new,
        })
    }

    /// Like [`view`](Self::view), but a list that is cut starts with minterms that the round added.
    /// Smallest first, they could be a billion rows down.
    pub fn view_with_added_first<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
        wanted: usize,
    ) -> Result<SetView, Stop> {
        let mut view = self.view(space, round, wanted)?;
        if !view.is_complete {
            let added = self.added_rows(space, round)?;
            view.rows.retain(|row| !added.contains(row));
            view.rows.splice(..0, added.iter().cloned());
        }
        Ok(view)
    }

    /// A smallest member of a round among those with two agents or more.
    pub fn smallest_of_two<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        round: usize,
    ) -> Result<Option<Configuration>, Stop> {
        let states: Vec<_> = (0..space.protocol.states.len()).map(|at| (Counter(at), 1)).collect();
        let large_enough = space.engine.at_least(&states, TWO)?;
        let members = space.engine.intersection(&self.rounds[round].set, &large_enough)?;
        space.smallest(&members)
    }

    /// The minterms around the smallest members that a round added.
    fn added_rows<E: Engine<Set = S>>(
        &mut self,
        space: &mut Space<'_, E>,
        round: usize,
    ) -> Result<&[Row], Stop> {
        let origin = self.provenance(space, round);
        let Round { set, added_rows, .. } = &mut self.rounds[round];
        if let Some(before) = origin.before.as_ref().filter(|_| added_rows.is_empty()) {
            let (mut found, mut unlisted) = (Vec::new(), space.engine.difference(set, before)?);
            while found.len() < FEW_ROWS
                && let Some(member) = space.engine.smallest(&unlisted)?
            {
                let minterm = space.engine.minterm_around(set, &member)?;
                let covered = space.engine.minterm(&minterm)?;
                unlisted = space.engine.difference(&unlisted, &covered)?;
                found.push(origin.row(space, minterm)?);
            }
            *added_rows = found;
        }
        Ok(added_rows)
    }

    fn provenance<E: Engine>(&self, space: &Space<'_, E>, round: usize) -> Provenance<S> {
        let direction = self.step.direction().unwrap_or(Direction::Forward);
        let rules = space.firing_rules().into_iter();
        let rules = rules.filter(|&rule| self.rounds[round].kind.fires(rule)).collect();
        let before = round.checked_sub(1).map(|before| self.rounds[before].set.clone());
        Provenance { before, direction, rules }
    }
}

/// What a round was made from: the set before it, and the rules that were fired on that.
struct Provenance<S> {
    before: Option<S>,
    direction: Direction,
    rules: Vec<RuleId>,
}

impl<S> Provenance<S> {
    fn row<E: Engine<Set = S>>(
        &self,
        space: &mut Space<'_, E>,
        minterm: Minterm,
    ) -> Result<Row, Stop> {
        let Some(before) = &self.before else { return Ok(Row::kept(minterm)) };
        let members = space.engine.minterm(&minterm)?;
        let new = space.engine.difference(&members, before)?;
        let Some(member) = space.smallest(&new)? else { return Ok(Row::kept(minterm)) };
        let cause = cause(space, &member, before, self.direction, &self.rules)?;
        Ok(Row { minterm, cause, smallest_new: Some(member.occupied().collect()) })
    }
}

/// The rule that, repeated, brings a new member from the set before.
fn cause<E: Engine>(
    space: &Space<'_, E>,
    member: &Configuration,
    before: &E::Set,
    direction: Direction,
    rules: &[RuleId],
) -> Result<Cause, Stop> {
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
            meter.spend(1 + cost::computing(at.0.len()))?;
            if space.contains(before, &at) {
                return Ok(Cause::Rule(id));
            } else if rule.changes_population() {
                // A round fires it only once, and nothing need ever stop it from being undone.
                break;
            }
        }
    }
    Ok(Cause::SeveralRules)
}
