//! One run, from its start to its end.

use super::batch::Batch;
use super::journal::{Change, Journal};
use super::plan::{Chances, Plan, SamplingMethod};
use super::skip::ReactingPairs;
use super::thinning::{Stretch, Thinned};
use super::timeline::Timeline;
use super::tracker::GoalTracker;
use super::urn::Population;
use super::{
    Drawn, Ended, Ending, Interactions, Random, Sample, Sampler, Setup, SideStream, Simulator,
    seeded,
};
use crate::budget::{Meter, Stop, cost};
use crate::protocol::{Configuration, Count, StateId};

/// The nanoseconds in a unit of a budget's work.
const WORK_UNIT: f64 = 30.0;
/// A protocol of more states and reactions than this is not tested for stability after every step.
const LARGEST_TESTED_AT_ONCE: usize = 200;

impl Sampler for Simulator<'_> {
    fn setup(&self) -> Setup<'_> {
        self.setup
    }

    fn bytes(&self) -> usize {
        self.table.bytes()
    }

    fn draw(&self, seed: u64, run: u64, meter: &mut Meter, report: &mut dyn FnMut(f64)) -> Drawn {
        let mut runner = Runner::new(self, seed, run);
        let ended = runner.run(meter, report);
        Drawn { ended, last: runner.configuration(), samples: runner.into_samples() }
    }
}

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
    thinned: Thinned<'a>,
    timeline: Option<Timeline<Interactions>>,
    goal: Option<GoalTracker<'a>>,
    /// With a goal, the random numbers that put a batch in order.
    order: Option<Box<Random>>,
    /// The interactions that have been put in order since the last plan, which did not count them.
    replayed: u64,
    /// Whether a state has been emptied since the last test for stability.
    may_be_stable: bool,
    steps_until_test: usize,
}

impl<'a> Runner<'a> {
    /// Sets up the run with this number. Only run 0 records its counts over time.
    pub fn new(simulator: &'a Simulator<'a>, seed: u64, run: u64) -> Self {
        let Setup { start, goal, spacing, .. } = simulator.setup;
        let mut batch = Batch::default();
        batch.journal = goal.map(|_| Journal::default());
        Self {
            simulator,
            population: Population::of(start),
            random: seeded(seed, run),
            clock: 0,
            last_change: 0,
            reacting: ReactingPairs::new(simulator.table),
            batch,
            thinned: Thinned::new(simulator.table),
            timeline: (run == 0).then(|| Timeline::of_interactions(spacing)),
            goal: goal.map(|goal| GoalTracker::new(goal, start)),
            order: goal.map(|_| SideStream::OrderInBatches.seeded(seed, run).into()),
            replayed: 0,
            may_be_stable: true,
            steps_until_test: 0,
        }
    }

    /// Runs to the end. `report` is told the parallel time before each plan.
    pub fn run(&mut self, meter: &mut Meter, mut report: impl FnMut(f64)) -> Result<Ended, Stop> {
        let Simulator { setup, table, limit, planner, .. } = *self.simulator;
        let mut stable = self.is_stable();
        let ending = loop {
            self.reacting.recount(table, &self.population);
            let is_silent = self.reacting.total() == 0;
            if is_silent {
                // The plain method notices silence only at the end of a plan, so the idle
                // interactions since the last change are taken back.
                self.clock = self.last_change;
            }
            if self.has_reached(is_silent) {
                break Ending::Reached;
            } else if is_silent {
                break Ending::Silent;
            } else if stable {
                break Ending::Stable;
            } else if self.clock == limit {
                break Ending::Cut;
            }
            self.thinned.tighten(setup.protocol, &self.population);
            let (chance, liveness) =
                (self.reacting.chance(&self.population), self.thinned.liveness());
            let plan = planner(table, &self.population, Chances { chance, liveness });
            meter.spend(1 + (plan.cost / WORK_UNIT) as u64 + std::mem::take(&mut self.replayed))?;
            report(self.parallel_time(self.clock));
            stable = self.follow(plan);
        };
        meter.spend(1 + cost::computing(table.size()))?;
        Ok(Ended {
            ending,
            outcome: setup.protocol.consensus(&self.configuration()),
            is_settled: stable || self.reacting.total() == 0,
            interactions: self.clock,
            time: self.parallel_time(self.clock),
        })
    }

    pub fn configuration(&self) -> Configuration {
        self.population.configuration()
    }

    /// The samples up to where the run has got, if it is traced.
    fn into_samples(mut self) -> Vec<Sample> {
        self.sample_until(self.clock);
        let Some(timeline) = self.timeline.take() else { return Vec::new() };
        let samples = timeline.finish(self.clock, self.configuration()).into_iter();
        let timed = |(interactions, counts)| Sample {
            interactions,
            time: self.parallel_time(interactions),
            counts,
        };
        samples.map(timed).collect()
    }

    fn parallel_time(&self, interactions: Interactions) -> f64 {
        interactions as f64 / self.population.total() as f64
    }

    /// Takes the steps of a plan, or those up to the goal, and returns whether it stopped at a stable consensus.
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
            } else if self.has_reached(false) {
                break;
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
        let room = self.simulator.limit - self.clock;
        let stretch = Stretch::draw(length, self.thinned.liveness(), room, &mut self.random);
        self.sample_until(self.clock);
        let before = self.goal.as_ref().map(|_| self.configuration());
        self.may_be_stable |=
            self.batch.run(stretch.length(), &self.thinned, &mut self.population, &mut self.random);
        let stop = before.and_then(|before| self.find_goal_in_batch(&before, stretch.length()));
        self.clock += Interactions::from(stretch.passed(stop, &mut self.random));
        self.last_change = self.clock;
        self.steps_until_test = 0;
    }

    /// Takes the run back to the first interaction of the latest batch at which the goal holds, if
    /// there is one, and returns its number there. Most batches need not be put in order to tell.
    fn find_goal_in_batch(&mut self, before: &Configuration, length: Count) -> Option<Count> {
        let (goal, journal) = self.goal.as_mut().zip(self.batch.journal.as_ref())?;
        if goal.try_to_pass(journal) {
            return None;
        }
        self.replayed += length;
        self.population = Population::of(before);
        for (position, Change { before, after }) in journal.in_order(length, self.order.as_mut()?) {
            for (from, to) in before.into_iter().zip(after).filter(|(from, to)| from != to) {
                self.population.add(to, 1);
                self.population.remove(from, 1);
                goal.add(to, 1);
                goal.add(from, -1);
            }
            if goal.holds(false) {
                return Some(position + 1);
            }
        }
        None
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
            timeline.hold(self.last_change, interactions, || self.population.configuration());
        }
    }

    #[inline]
    fn move_agent(&mut self, from: StateId, to: StateId) {
        self.population.add(to, 1);
        self.population.remove(from, 1);
        self.may_be_stable |= self.population[from] == 0;
        if let Some(goal) = &mut self.goal {
            goal.add(to, 1);
            goal.add(from, -1);
        }
    }

    #[inline]
    fn has_reached(&mut self, is_silent: bool) -> bool {
        self.goal.as_mut().is_some_and(|goal| goal.holds(is_silent))
    }

    #[inline]
    fn is_stable(&mut self) -> bool {
        let Some(test) = self.simulator.setup.stable else { return false };
        self.steps_until_test = self.steps_until_test.saturating_sub(1);
        if !self.may_be_stable || self.steps_until_test > 0 {
            return false;
        }
        self.may_be_stable = false;
        self.steps_until_test = self.simulator.table.size().saturating_sub(LARGEST_TESTED_AT_ONCE);
        test(&self.configuration())
    }
}
