//! Picks the quickest method for the next stretch of a run.
//!
//! All methods give the same distribution, so a poor estimate costs time only. Costs are rough
//! nanoseconds, computed and never measured, so that a seed always gives the same run.

use super::table::Table;
use super::urn::Population;
use crate::protocol::{Count, StateId};

/// A stretch is to take this many times as long as planning it.
const WORK_PER_PLAN: f64 = 24.0;
/// A batch cannot be interrupted, and its memory grows with its cost.
const HIGHEST_BULK_COST: f64 = 8e7;

// The cost model. Each cost has a fixed part, and a part that grows with the protocol.
const DRAW_COST: f64 = 8.0;
const DRAW_COST_PER_ROOT_OF_STATES: f64 = 0.6;
const PLAIN_STEP_COST: f64 = 8.0;
const SKIP_STEP_COST: f64 = 40.0;
const PLANNING_COST: f64 = 100.0;
const PLANNING_COST_PER_TABLE_ENTRY: f64 = 4.0;
const BATCH_COST: f64 = 100.0;
const BATCH_COST_PER_STATE: f64 = 2.0;
const HYPERGEOMETRIC_COST: f64 = 60.0;
const COLLISION_COST: f64 = 60.0;
const DRAWS_PER_COLLISION: f64 = 3.0;
const COST_PER_DEPENDENT: usize = 3;

/// A way to advance a run by one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SamplingMethod {
    /// A step is one interaction.
    Plain,
    /// A step is one interaction that changes something, with the idle ones before it.
    Skip,
    /// A step is this many live interactions, or a few less.
    Batch(Count),
}

/// The method for the next stretch of a run, its number of steps, and their estimated cost.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub method: SamplingMethod,
    pub steps: u64,
    pub cost: f64,
}

/// The probabilities that an interaction changes something, and that a batch has to carry it out.
#[derive(Clone, Copy, Debug)]
pub struct Chances {
    pub chance: f64,
    pub liveness: f64,
}

/// Returns the plan with the lowest estimated cost for each interaction.
pub fn quickest(table: &Table, population: &Population, chances: Chances) -> Plan {
    let Chances { chance, liveness } = chances;
    let summary = PopulationSummary::new(table, population);
    let draw = DRAW_COST + DRAW_COST_PER_ROOT_OF_STATES * (table.states() as f64).sqrt();
    let plain = PLAIN_STEP_COST + 2.0 * draw;
    let skip = SKIP_STEP_COST + 2.0 * draw + summary.upkeep;
    let stretch =
        WORK_PER_PLAN * (PLANNING_COST + PLANNING_COST_PER_TABLE_ENTRY * table.size() as f64);
    let plan = |method, step_cost: f64, most_steps: u64| {
        let steps = ((stretch / step_cost) as u64 + 1).min(most_steps);
        Plan { method, steps, cost: steps as f64 * step_cost }
    };

    let agents = population.total() as f64;
    let draws = (summary.occupied - 1.0) * (summary.reacting + 1.0);
    let bulk =
        BATCH_COST + BATCH_COST_PER_STATE * table.states() as f64 + HYPERGEOMETRIC_COST * draws;
    // A batch of length l has about 2l²/n collisions, and is best when they take half its time.
    let collision = COLLISION_COST + DRAWS_PER_COLLISION * draw;
    let length = ((bulk / collision * agents / 2.0).sqrt() as Count).min(summary.min_until_silent);
    let batch = bulk + collision * 2.0 * (length as f64).powi(2) / agents;
    let covered = length as f64 / liveness;

    if bulk <= HIGHEST_BULK_COST && batch < covered * plain.min(chance * skip) {
        plan(SamplingMethod::Batch(length), batch, summary.min_until_silent / length)
    } else if chance * skip < plain {
        plan(SamplingMethod::Skip, skip, u64::MAX)
    } else {
        plan(SamplingMethod::Plain, plain, u64::MAX)
    }
}

/// The figures about a population from which the cost of each method is estimated.
#[derive(Default)]
pub struct PopulationSummary {
    /// How many states hold an agent, and how many of those have rules.
    occupied: f64,
    reacting: f64,
    /// The mean cost of keeping the reacting pairs counted after one of them has met.
    upkeep: f64,
    /// A number of interactions within which the run cannot fall silent. Batches stay within it,
    /// since they could not tell at which of their interactions that happened.
    pub min_until_silent: Count,
}

impl PopulationSummary {
    pub fn new(table: &Table, population: &Population) -> Self {
        let mut summary = Self::default();
        let (mut pairs, mut effort) = (0.0, 0.0);
        for first in population.occupied() {
            let row = table.row(first);
            summary.occupied += 1.0;
            summary.reacting += f64::from(!row.never_reacts());
            let anyone = row.always_reacts().then_some((first, population.total() - 1));
            let partners =
                row.partners.iter().map(|p| (p.state, population.others(first, p.state)));
            for (second, others) in partners.chain(anyone).filter(|&(_, others)| others > 0) {
                // An interaction takes at most two agents from a state.
                summary.min_until_silent =
                    summary.min_until_silent.max((population[first].min(others) - 1) / 2);
                let weight = population[first] as f64 * others as f64;
                pairs += weight;
                effort += weight * upkeep(table, [first, second]);
            }
        }
        Self { upkeep: effort / pairs, ..summary }
    }
}

/// Estimates the cost of updating the counts of reacting pairs after this pair has met.
fn upkeep(table: &Table, pair: [StateId; 2]) -> f64 {
    let after = table.matches(pair).iter().next().map_or(pair, |reaction| reaction.after(pair));
    let moves = pair.into_iter().zip(after).filter(|(from, to)| from != to);
    let dependents: usize =
        moves.map(|(from, to)| table.dependents(from).len() + table.dependents(to).len()).sum();
    (COST_PER_DEPENDENT * dependents + table.row(pair[0]).partners.len() / 2) as f64
}
