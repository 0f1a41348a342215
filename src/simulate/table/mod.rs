//! Which rules match an ordered pair of agents, and how likely each is to fire then.

mod build;
mod row;

use super::Random;
use super::urn::Population;
use crate::protocol::{Configuration, Count, Protocol, Rule, RuleId, StateId};
use build::{MOST_STATES_IN_GRID, Rows};
pub use row::{Matches, Partner, Reaction, TableRow, Tickets};

/// The error for a rule that no pair can fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the scheduler draws pairs, and a rule needs more than two agents")]
pub struct TooManyAgents {
    pub rule: RuleId,
}

/// A state whose chance to react grows by so many tickets with each agent in some other.
#[derive(Clone, Copy, Debug)]
pub struct Dependent {
    pub state: StateId,
    pub tickets: Tickets,
}

/// A lookup table from an ordered pair of states to the rules that match it. Idle rules are left
/// out, so every match changes something.
#[derive(Clone, Debug)]
pub struct Table {
    rows: Vec<TableRow>,
    /// For each state, the states whose chance to react depends on its count.
    dependents: Vec<Vec<Dependent>>,
    /// Sorted by the pair that they match.
    reactions: Vec<Reaction>,
    /// Where the reactions of each pair of states begin. Empty if there are many states.
    grid: Vec<u32>,
    /// Whether no rule has a probability of its own. A pair that reacts then has one ticket.
    is_even: bool,
    /// The probability that one ticket stands for.
    unit: f64,
}

impl Table {
    /// The table of the scheduler. The rates of a reaction network do not count in it.
    pub fn new(protocol: &Protocol) -> Result<Self, TooManyAgents> {
        let is_even = !protocol.has_probabilities();
        let probability = |rule: &Rule| rule.probability().filter(|_| !is_even);
        Ok(Self::of(Rows::new(protocol, probability)?, is_even))
    }

    /// The table of a reaction network under uniformisation, with the number of interactions in a
    /// unit of time. Every ordered pair meets at the rate of the quickest, and a rule's probability
    /// is its part of that.
    ///
    /// Returns `None` unless all rules are for pairs, and floats can hold the probabilities.
    pub fn for_network(protocol: &Protocol, agents: Count, volume: f64) -> Option<(Self, f64)> {
        let others = agents.checked_sub(1).filter(|&others| others > 0)? as f64;
        // One agent comes first in as many pairs as there are others, and two make two pairs.
        let rate_for_a_pair = |rule: &Rule| {
            Some(rule.rate() / if rule.left.agents() == 1 { others } else { 2.0 * volume })
        };
        let mut rows = Rows::new(protocol, rate_for_a_pair).ok()?;
        let quickest = rows.normalise()?;
        let interactions = quickest * agents as f64 * others;
        interactions.is_normal().then(|| (Self::of(rows, false), interactions))
    }

    fn of(mut built: Rows, is_even: bool) -> Self {
        let unit = built.deal_tickets(is_even);
        let grid = built.grid();
        let Rows { rows, reactions } = built;
        let mut dependents = vec![Vec::new(); rows.len()];
        for (state, row) in (0..).map(StateId::new).zip(&rows) {
            for partner in row.partners.iter().filter(|partner| partner.tickets > 0) {
                dependents[partner.state.index()]
                    .push(Dependent { state, tickets: partner.tickets });
            }
        }
        Self { rows, dependents, reactions, grid, is_even, unit }
    }

    /// An estimate of the most memory that building a table holds.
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
        let for_each_entry = size_of::<Reaction>() + size_of::<Partner>() + size_of::<Dependent>();
        self.size() * for_each_entry + size_of_val(self.grid.as_slice())
    }

    /// The probability that one ticket stands for.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    pub fn row(&self, first: StateId) -> &TableRow {
        &self.rows[first.index()]
    }

    pub fn dependents(&self, state: StateId) -> &[Dependent] {
        &self.dependents[state.index()]
    }

    #[inline(always)]
    pub fn matches(&self, [first, second]: [StateId; 2]) -> Matches<'_> {
        let row = self.row(first);
        let range = if self.grid.is_empty() {
            row.partner(second).map_or(0..0, |partner| partner.reactions.clone())
        } else {
            let cell = first.index() * self.rows.len() + second.index();
            self.grid[cell]..self.grid[cell + 1]
        };
        let paired = &self.reactions[range.start as usize..range.end as usize];
        Matches { row, second, paired, is_even: self.is_even }
    }

    /// Whether every pair that reacts is sure to.
    pub fn is_even(&self) -> bool {
        self.is_even
    }

    /// The greatest probability with which a pair reacts, among the states that are marked.
    pub fn highest_probability(&self, is_marked: &[bool]) -> f64 {
        let rows = (0..).map(StateId::new).zip(&self.rows).filter(|(it, _)| is_marked[it.index()]);
        let each = rows.flat_map(|(first, row)| {
            let partners = row.partners.iter().filter(|it| is_marked[it.state.index()]);
            partners
                .map(move |it| self.matches([first, it.state]).total())
                .chain([row.plain_total()])
        });
        each.fold(0.0, f64::max)
    }

    /// Picks the rule for a pair one of whose tickets has been drawn. Tickets are rounded up, so it
    /// may be that none fires.
    #[inline]
    pub fn redeem(&self, pair: [StateId; 2], random: &mut Random) -> Option<&Reaction> {
        if self.is_even {
            return self.matches(pair).choose(random);
        }
        let bound = self.row(pair[0]).tickets_with(pair[1]) as f64 * self.unit;
        self.matches(pair).choose_within(bound, random)
    }

    /// The probability that the next interaction fires a rule. A rule may come several times,
    /// and its probabilities then add up.
    pub fn chances(&self, at: &Configuration) -> Vec<(RuleId, f64)> {
        let firings = self.firings(&Population::of(at));
        firings.into_iter().map(|(_, reaction, chance)| (reaction.rule, chance)).collect()
    }

    /// Every change that the next interaction can make, with its pair and its probability.
    pub fn firings(&self, population: &Population) -> Vec<([StateId; 2], &Reaction, f64)> {
        let occupied: Vec<_> = population.occupied().collect();
        let mut firings = Vec::new();
        for &first in &occupied {
            for &second in occupied.iter().filter(|&&second| population.others(first, second) > 0) {
                let pairs = population[first] as f64 * population.others(first, second) as f64;
                let (pair, drawn) = ([first, second], pairs / population.pairs() as f64);
                let each = self.matches(pair).with_probabilities();
                firings.extend(each.map(|(it, probability)| (pair, it, drawn * probability)));
            }
        }
        firings
    }
}
