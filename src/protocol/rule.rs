//! Rules, and what it means to fire one.

use std::borrow::Cow;

use super::{Chance, Configuration, Count, Direction, MOST_AGENTS, Multiset, StateId};
use crate::machine::{self, OutOfMemory};

/// The agents on the left meet and become those on the right. Only in a reaction network or an
/// imported net may the sides differ in size, or one of them be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// With the indices of its comprehension, as in `climb[2]`.
    pub name: Option<String>,
    /// Where the file states it, counting from 1.
    pub line: Option<u32>,
    pub left: Multiset,
    pub right: Multiset,
    pub chance: Chance,
}

/// An agent in `source` goes to `destination`, on seeing another agent if one is `observed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Observation {
    pub source: StateId,
    pub observed: Option<StateId>,
    pub destination: StateId,
}

/// The kind of a rule, which decides the methods that can deal with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The sides are equal.
    Idle,
    /// Immediate observation, or a plain move. Source and destination differ.
    Observation(Observation),
    /// It changes two agents or their number, or involves more than two.
    General,
}

impl Rule {
    /// An estimate of the memory that it takes.
    pub fn bytes(&self) -> usize {
        /// What the allocator adds to the name and the two sides.
        const OVERHEAD: usize = 48;
        let entries = self.left.iter().len() + self.right.iter().len();
        let name = self.name.as_ref().map_or(0, String::len);
        size_of::<Self>() + OVERHEAD + name + entries * size_of::<(StateId, Count)>()
    }

    /// Checks that there is memory for this rule at the end of a list.
    pub fn ensure_room_after(&self, rules: &[Self]) -> Result<(), OutOfMemory> {
        machine::ensure_room_to_push(rules.len(), size_of::<Self>())?;
        machine::ensure_room(self.bytes())
    }

    /// A rule with no name and no line.
    pub fn new(left: Multiset, right: Multiset) -> Self {
        Self { name: None, line: None, left, right, chance: Chance::default() }
    }

    /// The rule itself or, backwards, the one that undoes it.
    pub fn along(&self, direction: Direction) -> Cow<'_, Self> {
        match direction {
            Direction::Forward => Cow::Borrowed(self),
            Direction::Backward => Cow::Owned(Self::new(self.right.clone(), self.left.clone())),
        }
    }

    /// How many more agents there are after a firing.
    pub fn gain(&self) -> i128 {
        i128::from(self.right.agents()) - i128::from(self.left.agents())
    }

    pub fn changes_population(&self) -> bool {
        self.gain() != 0
    }

    /// Whether it takes agents and gives none back, so that it may take the last ones.
    pub fn leaves_nobody(&self) -> bool {
        self.right.is_empty() && !self.left.is_empty()
    }

    pub fn shape(&self) -> Shape {
        if self.left == self.right {
            return Shape::Idle;
        } else if self.changes_population() {
            return Shape::General;
        }
        // The observed state is on both sides. The mover is whoever is left of a side without it.
        let observed = self.left.iter().map(|(state, _)| state).find(|&q| self.right.count(q) > 0);
        let mover = |side: &Multiset| {
            side.iter().find(|&(q, count)| count > Count::from(Some(q) == observed)).map(|(q, _)| q)
        };
        let one_agent_moves = self.left.agents() == 1 + Count::from(observed.is_some());
        match (mover(&self.left), mover(&self.right)) {
            (Some(source), Some(destination)) if one_agent_moves => {
                Shape::Observation(Observation { source, observed, destination })
            }
            _ => Shape::General,
        }
    }

    pub fn is_enabled(&self, at: &Configuration) -> bool {
        self.left.iter().all(|(state, count)| at[state] >= count)
    }

    /// How often the rule can fire in a row; `Count::MAX` for an enabled idle rule. A rule that
    /// adds agents ends at [`MOST_AGENTS`].
    pub fn most_firings(&self, at: &Configuration) -> Count {
        if !self.is_enabled(at) {
            return 0;
        }
        let limits = self.left.iter().filter_map(|(state, needed)| {
            let lost = needed.saturating_sub(self.right.count(state));
            Some((at[state] - needed).checked_div(lost)? + 1)
        });
        limits.fold(self.firings_up_to(MOST_AGENTS, at), Count::min)
    }

    /// How many firings leave the population within so many agents, if the rule adds any.
    pub fn firings_up_to(&self, agents: Count, at: &Configuration) -> Count {
        match self.right.agents().saturating_sub(self.left.agents()) {
            0 => Count::MAX,
            gain => agents.saturating_sub(at.agents()) / gain,
        }
    }

    /// Fires the rule `times` times in a row. If it cannot, nothing changes and the result is
    /// false.
    #[must_use]
    pub fn fire(&self, at: &mut Configuration, times: Count) -> bool {
        let possible = self.most_firings(at) >= times;
        if possible {
            shift(at, &self.left, &self.right, times);
        }
        possible
    }

    /// Takes back `times` firings that ended in `at`. If none could have, the result is false.
    #[must_use]
    pub fn unfire(&self, at: &mut Configuration, times: Count) -> bool {
        self.along(Direction::Backward).fire(at, times)
    }
}

fn shift(at: &mut Configuration, from: &Multiset, to: &Multiset, times: Count) {
    for (state, count) in from.iter() {
        at[state] -= count.saturating_sub(to.count(state)) * times;
    }
    for (state, count) in to.iter() {
        at[state] += count.saturating_sub(from.count(state)) * times;
    }
}

impl From<Observation> for Rule {
    fn from(Observation { source, observed, destination }: Observation) -> Self {
        let side = |mover| Multiset::of(observed.into_iter().chain([mover]));
        Self::new(side(source), side(destination))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(left: &[usize], right: &[usize]) -> Rule {
        let side = |states: &[usize]| Multiset::of(states.iter().copied().map(StateId::new));
        Rule::new(side(left), side(right))
    }

    #[test]
    fn every_observation_is_recognised_from_its_sides() {
        let states = || (0..3).map(StateId::new);
        for source in states() {
            for destination in states().filter(|&state| state != source) {
                for observed in states().map(Some).chain([None]) {
                    let observation = Observation { source, observed, destination };
                    assert_eq!(Rule::from(observation).shape(), Shape::Observation(observation));
                }
            }
        }
    }

    #[test]
    fn swaps_are_idle_and_larger_changes_are_general() {
        assert_eq!(rule(&[0, 1], &[1, 0]).shape(), Shape::Idle);
        assert_eq!(rule(&[0, 0], &[1, 1]).shape(), Shape::General);
        assert_eq!(rule(&[0, 1, 1], &[2, 1, 1]).shape(), Shape::General);
    }

    #[test]
    fn a_rule_that_changes_the_number_of_agents_is_no_observation() {
        for (left, right) in
            [(&[0][..], &[1, 1][..]), (&[0], &[1, 2]), (&[0, 1], &[1, 2, 2]), (&[0, 1], &[1])]
        {
            assert_eq!(rule(left, right).shape(), Shape::General);
            assert_eq!(rule(right, left).shape(), Shape::General);
        }
    }

    #[test]
    fn growth_ends_before_a_count_overflows() {
        let (source, mut at) = (rule(&[], &[0, 1, 1]), Configuration(vec![1, 0]));
        assert!(!source.fire(&mut at, Count::MAX));
        let most = source.most_firings(&at);
        assert!(source.fire(&mut at, most));
        assert_eq!(at.agents(), MOST_AGENTS);
        assert!(!source.fire(&mut at, 1));
    }

    #[test]
    fn an_agent_does_not_observe_itself() {
        let climb = rule(&[0, 0], &[0, 1]);
        let mut at = Configuration(vec![3, 0]);
        assert!(!climb.fire(&mut at, 3));
        assert!(climb.fire(&mut at, 2));
        assert_eq!(at.0, [1, 2]);
        assert!(climb.unfire(&mut at, 2));
        assert_eq!(at.0, [3, 0]);
    }
}
