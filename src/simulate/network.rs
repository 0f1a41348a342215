//! Any reaction network in continuous time, by Gillespie's direct method.
//!
//! The propensities lie in a tree of sums, and a reaction renews only those that read a count
//! which it has changed.

use rand::RngExt;
use rand_distr::Exp1;

use super::sum_tree::SumTree;
use super::timeline::Timeline;
use super::tracker::GoalTracker;
use super::{Drawn, Ended, Ending, Interactions, Random, Sample, Sampler, Setup, seeded};
use crate::budget::{Meter, Stop, cost};
use crate::protocol::{Configuration, Count, Protocol, Rule, RuleId, StateId};

const REACTIONS_PER_REPORT: Interactions = 256;
/// A reaction that renews more propensities has no list of its own, which keeps memory linear.
const LONGEST_LIST: usize = 16;

/// A rule that changes something.
struct NetworkReaction<'a> {
    id: RuleId,
    rule: &'a Rule,
    /// The agents that each state gains or loses.
    changes: Vec<(StateId, i64)>,
    /// The positions of the reactions whose propensity it changes, in order, if they are few.
    dependents: Option<Vec<u32>>,
}

/// The reactions of a network in some volume, with what depends on what.
pub struct Network<'a> {
    reactions: Vec<NetworkReaction<'a>>,
    /// For each state, the positions of the reactions that need it.
    readers: Vec<Vec<u32>>,
    pub volume: f64,
}

impl<'a> Network<'a> {
    pub fn new(protocol: &'a Protocol, volume: f64) -> Self {
        let rules = || protocol.rules_by_id().filter(|(_, rule)| rule.left != rule.right);
        let mut readers = vec![Vec::new(); protocol.states.len()];
        for (position, (_, rule)) in (0..).zip(rules()) {
            rule.left.iter().for_each(|(state, _)| readers[state.index()].push(position));
        }
        let reactions = rules().map(|(id, rule)| {
            let (lost, gained) = (rule.left.without(&rule.right), rule.right.without(&rule.left));
            let lost = lost.iter().map(|(state, count)| (state, -signed(count)));
            let changes: Vec<_> =
                lost.chain(gained.iter().map(|(state, count)| (state, signed(count)))).collect();
            let lists = || changes.iter().map(|(state, _)| &readers[state.index()]);
            let dependents = (lists().map(Vec::len).sum::<usize>() <= LONGEST_LIST).then(|| {
                let mut all: Vec<_> = lists().flatten().copied().collect();
                all.sort_unstable();
                all.dedup();
                all
            });
            NetworkReaction { id, rule, changes, dependents }
        });
        Self { reactions: reactions.collect(), readers, volume }
    }

    /// An estimate of the memory that [`Self::new`] takes, with that of a run.
    pub fn bytes_to_build(protocol: &Protocol) -> usize {
        2 * protocol.bytes()
    }

    /// The rate of each rule that can fire and change something.
    pub fn propensities(&self, at: &Configuration) -> Vec<(RuleId, f64)> {
        let all = self.reactions.iter().map(|it| (it.id, self.propensity(it, at)));
        all.filter(|&(_, propensity)| propensity > 0.0).collect()
    }

    #[inline]
    fn propensity(&self, reaction: &NetworkReaction, at: &Configuration) -> f64 {
        reaction.rule.propensity(|state| at[state], self.volume)
    }
}

/// A count beyond this range takes a population over any limit, as the greatest within it does.
fn signed(count: Count) -> i64 {
    count.try_into().unwrap_or(i64::MAX)
}

/// Draws runs of a network, reaction by reaction.
pub struct NetworkSimulator<'a> {
    pub setup: Setup<'a>,
    pub network: &'a Network<'a>,
    pub max_time: f64,
    /// A run ends when it has more agents than this.
    pub max_agents: Count,
}

impl Sampler for NetworkSimulator<'_> {
    fn setup(&self) -> Setup<'_> {
        self.setup
    }

    fn bytes(&self) -> usize {
        Network::bytes_to_build(self.setup.protocol)
    }

    fn draw(&self, seed: u64, run: u64, meter: &mut Meter, report: &mut dyn FnMut(f64)) -> Drawn {
        let mut runner = NetworkRunner::new(self, seed, run);
        let ended = runner.run(meter, report);
        let NetworkRunner { counts, timeline, time, .. } = runner;
        let samples = timeline.into_iter().flat_map(|it| it.finish(time, counts.clone()));
        let samples = samples.map(|(time, counts)| Sample { interactions: 0, time, counts });
        Drawn { ended, samples: samples.collect(), last: counts }
    }
}

/// The state of one run in progress.
struct NetworkRunner<'a> {
    simulator: &'a NetworkSimulator<'a>,
    counts: Configuration,
    agents: Count,
    propensities: SumTree,
    random: Random,
    time: f64,
    fired: Interactions,
    timeline: Option<Timeline<f64>>,
    goal: Option<GoalTracker<'a>>,
    /// Whether a state has been emptied or filled since the last test for stability.
    may_be_stable: bool,
}

impl<'a> NetworkRunner<'a> {
    fn new(simulator: &'a NetworkSimulator<'a>, seed: u64, run: u64) -> Self {
        let NetworkSimulator { setup: Setup { start, goal, spacing, .. }, network, .. } =
            *simulator;
        let propensities = network.reactions.iter().map(|it| network.propensity(it, start));
        let propensities = SumTree::new(propensities.collect());
        let first_wait = propensities.total().recip().min(simulator.max_time);
        Self {
            simulator,
            counts: start.clone(),
            agents: start.agents(),
            propensities,
            random: seeded(seed, run),
            time: 0.0,
            fired: 0,
            timeline: (run == 0).then(|| Timeline::continuous(spacing, first_wait)),
            goal: goal.map(|goal| GoalTracker::new(goal, start)),
            may_be_stable: true,
        }
    }

    fn run(&mut self, meter: &mut Meter, report: &mut dyn FnMut(f64)) -> Result<Ended, Stop> {
        let NetworkSimulator { setup, network, max_time, max_agents } = *self.simulator;
        meter.spend(1 + cost::following(network.reactions.len() + network.readers.len()))?;
        let (ending, is_settled) = loop {
            let total = self.propensities.total();
            let is_silent = total == 0.0;
            let is_stable = self.is_stable(meter)?;
            if self.goal.as_mut().is_some_and(|goal| goal.holds(is_silent)) {
                break (Ending::Reached, is_silent || is_stable);
            } else if is_silent {
                break (Ending::Silent, true);
            } else if is_stable {
                break (Ending::Stable, true);
            } else if self.agents > max_agents {
                break (Ending::Exploded, false);
            } else if !total.is_finite() {
                return Err(Stop::Overflow);
            }
            if self.fired.is_multiple_of(REACTIONS_PER_REPORT) {
                report(self.time);
            }
            let next = self.time + self.random.sample::<f64, _>(Exp1) / total;
            self.wait_until(next.min(max_time));
            if next > max_time {
                break (Ending::Cut, false);
            }
            let chosen = self.propensities.holder(self.random.random::<f64>() * total);
            self.fire(&network.reactions[chosen], meter)?;
        };
        Ok(Ended {
            ending,
            outcome: setup.protocol.consensus(&self.counts),
            is_settled,
            interactions: self.fired,
            time: self.time,
        })
    }

    #[inline]
    fn wait_until(&mut self, time: f64) {
        if let Some(timeline) = &mut self.timeline {
            timeline.hold(self.time, time, || self.counts.clone());
        }
        self.time = time;
    }

    #[inline]
    fn fire(&mut self, reaction: &NetworkReaction, meter: &mut Meter) -> Result<(), Stop> {
        self.fired += 1;
        for &(state, change) in &reaction.changes {
            // No count is greater than the population, and losses come first.
            self.agents = self.agents.checked_add_signed(change).ok_or(Stop::Overflow)?;
            let before = self.counts[state];
            self.counts[state] = before.strict_add_signed(change);
            self.may_be_stable |= before == 0 || self.counts[state] == 0;
            if let Some(goal) = &mut self.goal {
                goal.add(state, change.into());
            }
        }
        match &reaction.dependents {
            Some(dependents) => self.renew(dependents, meter),
            None => reaction.changes.iter().try_for_each(|(state, _)| {
                self.renew(&self.simulator.network.readers[state.index()], meter)
            }),
        }
    }

    #[inline]
    fn renew(&mut self, reactions: &[u32], meter: &mut Meter) -> Result<(), Stop> {
        let network = self.simulator.network;
        self.propensities.set(reactions.iter().map(|&position| {
            let position = position as usize;
            (position, network.propensity(&network.reactions[position], &self.counts))
        }));
        meter.spend(1 + cost::following(reactions.len()))
    }

    #[inline]
    fn is_stable(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let Setup { protocol, stable, .. } = self.simulator.setup;
        match stable.filter(|_| std::mem::take(&mut self.may_be_stable)) {
            None => Ok(false),
            Some(test) => {
                meter.spend(cost::following(protocol.states.len() + protocol.rules.len()))?;
                Ok(test(&self.counts))
            }
        }
    }
}
