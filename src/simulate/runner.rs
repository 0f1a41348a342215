//! One run, from its start to its end.

use super::batch::Batch;
use super::plan::{Plan, SamplingMethod};
use super::skip::ReactingPairs;
use super::timeline::{Sample, Timeline};
use super::urn::Population;
use super::{Ended, Ending, Interactions, Random, Simulator, seeded};
use crate::budget::{Meter, Stop, cost};
use crate::protocol::{Configuration, Count, StateId};

/// The nanoseconds in a unit of a budget's work.
const WORK_UNIT: f64 = 30.0;
/// A protocol of more states and reactions than this is not tested for stability after every step.
const LARGEST_TESTED_AT_ONCE: usize = 200;

/// The state of one run in progress.
pub struct Runner<'a> {
    simulator: &'a Simulator<'a>,
    population: Population,
    random: Random,
    clock: Interactions,
    last_change: Interactions,
    /// The pairs that can react. They are recounted for every plan, and kept up to date within one
    /// only by [`SamplingMethod::Skip`].
    reacting: ReactingPairs,
    batch: Batch,
    timeline: Option<Timeline>,
    /// Whether a state has been emptied since the last test for stability.
    may_be_stable: bool,
    steps_until_test: usize,
}

impl<'a> Runner<'a> {
    /// Sets up the run with this number. Only run 0 records its counts over time.
    pub fn new(simulator: &'a Simulator<'a>, seed: u64, run: u64) -> Self {
        Self {
            simulator,
            population: Population::of(simulator.start),
            random: seeded(seed, run),
            clock: 0,
            last_change: 0,
            reacting: ReactingPairs::new(simulator.table),
            batch: Batch::default(),
            timeline: (run == 0).then(Timeline::new),
            may_be_stable: true,
            steps_until_test: 0,
        }
    }

    /// Runs to the end. `report` is told the number of interactions before each plan.
    pub fn run(
        &mut self,
        meter: &mut Meter,
        mut report: impl FnMut(Interactions),
    ) -> Result<Ended, Stop> {
        let Simulator { protocol, table, limit, planner, .. } = *self.simulator;
        let mut stable = self.is_stable();
        let ending = loop {
            self.reacting.recount(table, &self.population);
            if self.reacting.total() == 0 {
                // The plain method notices silence only at the end of a plan, so the idle
                // interactions since the last change are taken back.
                self.clock = self.last_change;
                break Ending::Silent;
            } else if stable {
                break Ending::Stable;
            } else if self.clock == limit {
                break Ending::Cut;
            }
            let plan = planner(table, &self.population, self.reacting.chance(&self.population));
            meter.spend(1 + (plan.cost / WORK_UNIT) as u64)?;
            report(self.clock);
            stable = self.follow(plan);
        };
        meter.spend(1 + cost::computing(table.size()))?;
        let outcome = protocol.consensus(&self.configuration());
        Ok(Ended { ending, outcome, interactions: self.clock })
    }

    pub fn configuration(&self) -> Configuration {
        self.population.configuration()
    }

    /// The samples up to where the run has got, if it is traced.
    pub fn into_samples(mut self) -> Option<Vec<Sample>> {
        self.sample_until(self.clock);
        Some(self.timeline?.finish(self.clock, &self.population))
    }

    /// Takes the steps of a plan, and returns whether it stopped at a stable consensus.
    fn follow(&mut self, plan: Plan) -> bool {
        for _ in 0..plan.steps {
            match plan.method {
                _ if self.clock == self.simulator.limit => break,
                SamplingMethod::Skip if self.reacting.total() == 0 => break,
                SamplingMethod::Skip => self.skip(),
                SamplingMethod::Plain => self.interact(),
                SamplingMethod::Batch(length) => self.run_batch(length),
            }
            if self.is_stable() {
                return true;
            }
        }
        false
    }

    #[inline]
    fn interact(&mut self) {
        let pair = self.population.draw_pair(&mut self.random);
        self.clock += 1;
        if let Some(reaction) = self.simulator.table.matches(pair).choose(&mut self.random) {
            self.before_change();
            for (from, to) in pair.into_iter().zip(reaction.after(pair)) {
                self.move_agent(from, to);
            }
        }
    }

    #[inline]
    fn skip(&mut self) {
        let Simulator { table, limit, .. } = *self.simulator;
        let next = self.reacting.draw(table, &self.population, &mut self.random);
        let Some(next) = next.filter(|next| next.interactions <= limit - self.clock) else {
            self.clock = limit;
            return;
        };
        self.clock += next.interactions;
        self.before_change();
        for (from, to) in next.pair.into_iter().zip(next.reaction.after(next.pair)) {
            if from != to {
                self.move_agent(from, to);
                self.reacting.moved(from, to, table, &self.population);
            }
        }
    }

    fn run_batch(&mut self, length: Count) {
        let Simulator { table, limit, .. } = *self.simulator;
        let length = Interactions::from(length).min(limit - self.clock);
        self.sample_until(self.clock);
        self.may_be_stable |=
            self.batch.run(length as Count, table, &mut self.population, &mut self.random);
        self.clock += length;
        self.last_change = self.clock;
        self.steps_until_test = 0;
    }

    /// Does the bookkeeping for an interaction that is counted already and is about to move agents.
    #[inline]
    fn before_change(&mut self) {
        self.sample_until(self.clock - 1);
        self.last_change = self.clock;
    }

    #[inline]
    fn sample_until(&mut self, interactions: Interactions) {
        if let Some(timeline) = &mut self.timeline {
            timeline.hold(self.last_change, interactions, &self.population);
        }
    }

    #[inline]
    fn move_agent(&mut self, from: StateId, to: StateId) {
        self.population.add(to, 1);
        self.population.remove(from, 1);
        self.may_be_stable |= self.population[from] == 0;
    }

    #[inline]
    fn is_stable(&mut self) -> bool {
        let Some(test) = self.simulator.stable else { return false };
        self.steps_until_test = self.steps_until_test.saturating_sub(1);
        if !self.may_be_stable || self.steps_until_test > 0 {
            return false;
        }
        self.may_be_stable = false;
        self.steps_until_test = self.simulator.table.size().saturating_sub(LARGEST_TESTED_AT_ONCE);
        test(&self.configuration())
    }
}
