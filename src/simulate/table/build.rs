//! Sorts the rules by the pairs that they match, and works out their probabilities and tickets.

use super::TooManyAgents;
use super::row::{Matches, Partner, Reaction, TableRow, Tickets};
use crate::protocol::{Contenders, Matching, Protocol, Rule, RuleId, Shape, StateId};

/// Up to this many states, every pair of states has a cell of its own.
pub const MOST_STATES_IN_GRID: usize = 1500;
/// The least likely pair gets at least so many tickets, so that few are due to rounding.
const FEWEST_TICKETS: f64 = 64.0;
/// The most likely pair gets fewer than twice so many, so that those of 10²⁴ pairs fit 128 bits.
const MOST_TICKETS: f64 = (1_u64 << 46) as f64;
/// Divided by the number of pairs, a smaller probability would leave the range of floats.
const LEAST_PROBABILITY: f64 = 1e-250;

/// The rows of a table, and the reactions that their partners point to.
pub struct Rows {
    pub rows: Vec<TableRow>,
    pub reactions: Vec<Reaction>,
}

impl Rows {
    /// `named` gives the probability that a rule has of its own. The tickets are not dealt yet.
    pub fn new(
        protocol: &Protocol,
        named: impl Fn(&Rule) -> Option<f64>,
    ) -> Result<Self, TooManyAgents> {
        let mut alone = vec![Vec::new(); protocol.states.len()];
        let mut paired = Vec::new();
        for (id, rule) in protocol.rules_by_id() {
            match protocol.matching(rule) {
                Matching::First(state) => alone[state.index()].push(id),
                Matching::NoPair if rule.left != rule.right => {
                    return Err(TooManyAgents { rule: id });
                }
                matching => paired.extend(matching.pairs().map(|pair| (pair, id))),
            }
        }
        paired.sort_by_key(|&(pair, _)| pair);
        let probability = |id| named(protocol.rule(id));
        let changes = |id: &RuleId| protocol.rule(*id).shape() != Shape::Idle;
        let enter = |id, pair, among: Contenders| {
            reaction(id, protocol.rule(id), pair, probability(id).unwrap_or(among.share()))
        };

        let (mut rows, mut plain_contenders) = (Vec::new(), Vec::new());
        for (state, mut moves) in (0..).map(StateId::new).zip(alone) {
            let contenders = Contenders::default().and(moves.iter().map(|&id| probability(id)));
            moves.retain(changes);
            moves.sort_by_key(|&id| probability(id).is_none());
            rows.push(TableRow {
                plain_moves: moves.iter().map(|&id| enter(id, [state; 2], contenders)).collect(),
                fixed_moves: moves.partition_point(|&id| probability(id).is_some()),
                ..TableRow::default()
            });
            plain_contenders.push(contenders);
        }
        let mut reactions = Vec::with_capacity(paired.len());
        for same_pair in paired.chunk_by(|one, other| one.0 == other.0) {
            let (pair @ [first, state], rules) = (same_pair[0].0, same_pair.iter().map(|it| it.1));
            let contenders = plain_contenders[first.index()].and(rules.clone().map(probability));
            let start = reactions.len() as u32;
            reactions.extend(rules.filter(changes).map(|id| enter(id, pair, contenders)));
            let (row, reactions) = (&mut rows[first.index()], start..reactions.len() as u32);
            // An idle rule still takes its probability from the plain moves.
            if row.always_reacts() || !reactions.is_empty() {
                let share = contenders.share();
                row.partners.push(Partner { state, tickets: 0, reactions, share });
            }
        }
        Ok(Self { rows, reactions })
    }

    /// Turns rates into probabilities, and returns the rate that becomes 1. `None` if there is no
    /// rule, or they are too far apart.
    pub fn normalise(&mut self) -> Option<f64> {
        let quickest = self.totals().reduce(f64::max)?;
        let plain_moves = self.rows.iter_mut().flat_map(|row| &mut row.plain_moves);
        for reaction in self.reactions.iter_mut().chain(plain_moves) {
            let probability = reaction.probability / quickest;
            let is_precise = reaction.probability.is_normal() && probability >= LEAST_PROBABILITY;
            reaction.probability = is_precise.then_some(probability)?;
        }
        Some(quickest)
    }

    /// Gives every pair tickets for the probability that it reacts, and returns what one stands for.
    /// That is a power of 2, so rounding up takes no probability over 1.
    pub fn deal_tickets(&mut self, is_even: bool) -> f64 {
        let least = self.totals().fold(1.0, f64::min);
        let most = self.totals().fold(least, f64::max);
        let wanted = (least / FEWEST_TICKETS).max(most / MOST_TICKETS);
        let unit = if is_even { 1.0 } else { 2_f64.powi(wanted.log2().floor() as i32) };
        let tickets = |probability: f64| (probability.min(1.0) / unit).ceil() as Tickets;
        for state in 0..self.rows.len() {
            let row = &self.rows[state];
            let plain = tickets(row.plain_total());
            let each = row.partners.iter().map(|partner| tickets(self.total(row, partner)));
            let each: Vec<_> = each.collect();
            let row = &mut self.rows[state];
            row.tickets = plain;
            for (partner, all) in row.partners.iter_mut().zip(each) {
                partner.tickets = all.saturating_sub(plain);
            }
        }
        unit
    }

    /// Where the reactions of each pair of states begin. Empty if there are many states.
    pub fn grid(&self) -> Vec<u32> {
        let states = self.rows.len();
        if states > MOST_STATES_IN_GRID {
            return Vec::new();
        }
        let mut starts = vec![0; states * states + 1];
        for (first, row) in self.rows.iter().enumerate() {
            for Partner { state, reactions, .. } in &row.partners {
                starts[first * states + state.index() + 1] = reactions.len() as u32;
            }
        }
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        starts
    }

    /// The probability that some rule fires, for each kind of pair that reacts.
    fn totals(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().flat_map(|row| {
            let partners = row.partners.iter().map(|partner| self.total(row, partner));
            partners.chain(row.always_reacts().then(|| row.plain_total()))
        })
    }

    fn total(&self, row: &TableRow, Partner { state, reactions, .. }: &Partner) -> f64 {
        let paired = &self.reactions[reactions.start as usize..reactions.end as usize];
        Matches { row, second: *state, paired, is_even: false }.total()
    }
}

/// What a rule that changes something makes of a pair that it matches.
fn reaction(id: RuleId, rule: &Rule, pair: [StateId; 2], probability: f64) -> Reaction {
    let (first, second) = match rule.shape() {
        Shape::Observation(step) if step.source == pair[0] => (step.destination, None),
        Shape::Observation(step) => (pair[0], Some(step.destination)),
        Shape::Idle | Shape::General => {
            let [first, second] = rule.right.ends().unwrap_or(pair);
            (first, Some(second))
        }
    };
    Reaction { rule: id, first, second, probability }
}
