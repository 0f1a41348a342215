//! Which rules match an ordered pair of agents.

use std::ops::Range;

use rand::RngExt;

use super::Random;
use super::urn::Population;
use crate::protocol::{Configuration, Protocol, Rule, RuleId, Shape, StateId};

/// Up to this many states, every pair of states has a cell of its own.
const MOST_STATES_IN_GRID: usize = 1500;

/// The error for a rule of more than two agents, which no pair can fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the scheduler draws pairs, and a rule needs more than two agents")]
pub struct TooManyAgents {
    pub rule: RuleId,
}

/// What a rule makes of an ordered pair that it matches.
#[derive(Clone, Copy, Debug)]
pub struct Reaction {
    pub rule: RuleId,
    first: StateId,
    /// None if the second agent stays as it is.
    second: Option<StateId>,
}

impl Reaction {
    #[inline]
    pub fn after(&self, [_, second]: [StateId; 2]) -> [StateId; 2] {
        [self.first, self.second.unwrap_or(second)]
    }
}

/// A state of the second agent for which the first has rules.
#[derive(Clone, Debug)]
pub struct Partner {
    pub state: StateId,
    reactions: Range<u32>,
}

/// What can happen when the first agent is in some state.
#[derive(Clone, Debug, Default)]
pub struct TableRow {
    /// In the order of the states.
    pub partners: Vec<Partner>,
    plain_moves: Vec<Reaction>,
}

impl TableRow {
    /// Whether there is a plain move, which matches whoever the second agent is.
    pub fn always_reacts(&self) -> bool {
        !self.plain_moves.is_empty()
    }

    pub fn never_reacts(&self) -> bool {
        self.plain_moves.is_empty() && self.partners.is_empty()
    }
}

/// The rules that match one ordered pair.
#[derive(Clone, Copy, Debug)]
pub struct Matches<'a> {
    paired: &'a [Reaction],
    plain_moves: &'a [Reaction],
}

impl<'a> Matches<'a> {
    pub fn count(self) -> usize {
        self.paired.len() + self.plain_moves.len()
    }

    pub fn iter(self) -> impl Iterator<Item = &'a Reaction> {
        self.paired.iter().chain(self.plain_moves)
    }

    /// Picks one of the rules uniformly, or returns `None` if there is none.
    #[inline]
    pub fn choose(self, random: &mut Random) -> Option<&'a Reaction> {
        let index = if self.count() > 1 { random.random_range(0..self.count()) } else { 0 };
        self.paired.get(index).or_else(|| self.plain_moves.get(index - self.paired.len()))
    }
}

/// A lookup table from an ordered pair of states to the rules that match it. Idle rules are left
/// out, so every match changes something.
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<TableRow>,
    /// For each state, the states whose chance to react depends on its count.
    dependents: Vec<Vec<StateId>>,
    /// Sorted by the pair that they match.
    reactions: Vec<Reaction>,
    /// Where the reactions of each pair of states begin. Empty if there are many states.
    grid: Vec<u32>,
}

impl Table {
    pub fn new(protocol: &Protocol) -> Result<Self, TooManyAgents> {
        let states = protocol.states.len();
        let mut rows = vec![TableRow::default(); states];
        let mut paired = Vec::new();
        for (id, rule) in protocol.rules_by_id() {
            enter(id, rule, &mut rows, &mut paired)?;
        }
        paired.sort_by_key(|&(pair, _)| pair);

        let mut dependents = vec![Vec::new(); states];
        let mut end = 0;
        for same_pair in paired.chunk_by(|one, other| one.0 == other.0) {
            let [first, second] = same_pair[0].0;
            let reactions = end..end + same_pair.len() as u32;
            end = reactions.end;
            rows[first.index()].partners.push(Partner { state: second, reactions });
            if !rows[first.index()].always_reacts() {
                dependents[second.index()].push(first);
            }
        }
        let grid = if states <= MOST_STATES_IN_GRID { grid(states, &paired) } else { Vec::new() };
        let reactions = paired.into_iter().map(|(_, reaction)| reaction).collect();
        Ok(Self { rows, dependents, reactions, grid })
    }

    /// An estimate of the most memory that [`Self::new`] holds.
    pub fn bytes_to_build(protocol: &Protocol) -> usize {
        let states = protocol.states.len();
        let cells = if states <= MOST_STATES_IN_GRID { states * states } else { 0 };
        protocol.bytes() + cells * size_of::<u32>()
    }

    pub fn states(&self) -> usize {
        self.rows.len()
    }

    /// States and reactions together: the steps that one pass over the table takes.
    pub fn size(&self) -> usize {
        self.rows.len() + self.reactions.len()
    }

    pub fn bytes(&self) -> usize {
        let for_each_entry = size_of::<Reaction>() + size_of::<Partner>() + size_of::<StateId>();
        self.size() * for_each_entry + size_of_val(self.grid.as_slice())
    }

    pub fn row(&self, first: StateId) -> &TableRow {
        &self.rows[first.index()]
    }

    pub fn dependents(&self, state: StateId) -> &[StateId] {
        &self.dependents[state.index()]
    }

    #[inline(always)]
    pub fn matches(&self, [first, second]: [StateId; 2]) -> Matches<'_> {
        let row = self.row(first);
        let range = if self.grid.is_empty() {
            let found = row.partners.binary_search_by_key(&second, |partner| partner.state);
            found.map_or(0..0, |at| row.partners[at].reactions.clone())
        } else {
            let cell = first.index() * self.rows.len() + second.index();
            self.grid[cell]..self.grid[cell + 1]
        };
        let paired = &self.reactions[range.start as usize..range.end as usize];
        Matches { paired, plain_moves: &row.plain_moves }
    }

    pub fn reacts_to_itself(&self, state: StateId) -> bool {
        self.matches([state, state]).count() > 0
    }

    /// The states of two agents after they have met.
    #[inline]
    pub fn interact(&self, pair: [StateId; 2], random: &mut Random) -> [StateId; 2] {
        self.matches(pair).choose(random).map_or(pair, |reaction| reaction.after(pair))
    }

    /// The probability that the next interaction fires a rule. A rule may come several times,
    /// and its probabilities then add up.
    pub fn chances(&self, at: &Configuration) -> Vec<(RuleId, f64)> {
        let population = Population::of(at);
        let occupied: Vec<_> = population.occupied().collect();
        let mut chances = Vec::new();
        for &first in &occupied {
            for &second in occupied.iter().filter(|&&second| population.others(first, second) > 0) {
                let pairs = population[first] as f64 * population.others(first, second) as f64;
                let matches = self.matches([first, second]);
                let chance = pairs / population.pairs() as f64 / matches.count() as f64;
                chances.extend(matches.iter().map(|reaction| (reaction.rule, chance)));
            }
        }
        chances
    }
}

type Paired = ([StateId; 2], Reaction);

/// Adds a rule under each ordered pair that it matches, or to the plain moves of its source.
fn enter(
    id: RuleId,
    rule: &Rule,
    rows: &mut [TableRow],
    paired: &mut Vec<Paired>,
) -> Result<(), TooManyAgents> {
    match rule.shape() {
        Shape::Idle => {}
        Shape::Observation(step) => {
            let reaction = Reaction { rule: id, first: step.destination, second: None };
            match step.observed {
                Some(observed) => paired.push(([step.source, observed], reaction)),
                None => rows[step.source.index()].plain_moves.push(reaction),
            }
        }
        Shape::General if rule.left.agents() == 2 => {
            let [[a, b], [first, second]] = [&rule.left, &rule.right].map(|side| {
                let states: Vec<_> = side.iter().map(|(state, _)| state).collect();
                [states[0], states[states.len() - 1]]
            });
            let reaction = Reaction { rule: id, first, second: Some(second) };
            paired.push(([a, b], reaction));
            if a != b {
                paired.push(([b, a], reaction));
            }
        }
        Shape::General => return Err(TooManyAgents { rule: id }),
    }
    Ok(())
}

fn grid(states: usize, paired: &[Paired]) -> Vec<u32> {
    let mut starts = vec![0; states * states + 1];
    for ([first, second], _) in paired {
        starts[first.index() * states + second.index() + 1] += 1;
    }
    for cell in 1..starts.len() {
        starts[cell] += starts[cell - 1];
    }
    starts
}
