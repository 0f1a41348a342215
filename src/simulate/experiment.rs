//! One population of one protocol, with what ends its runs and what is noted of them.

use super::ensemble::{Ensemble, Sampling, SamplingActivity};
use super::network::{Network, NetworkSimulator};
use super::poisson::PoissonSimulator;
use super::stability::StableEnding;
use super::table::{Table, TooManyAgents};
use super::timeline::Spacing;
use super::{Interactions, Setup, Simulator, StabilityTest};
use crate::budget::{Budget, Progress};
use crate::protocol::{Configuration, Count, Goal, Input, Output, Protocol, Rule, RuleId, Watch};

/// No run may be given more time than this.
pub const LONGEST_TIME: f64 = 1e24;
/// The parallel time at which a run is cut, unless the user gives another.
const USUAL_TIME: f64 = 1000.0;
const USUAL_TIME_PER_AGENT: f64 = 10.0;
/// The size at which a growing population is cut, unless the user gives another. A run gets there
/// in about a second for each hundred thousand agents of its start.
const USUAL_GROWTH: Count = 10_000_000;
const USUAL_GROWTH_PER_AGENT: Count = 100;
/// In a smaller network, batches are too short to beat one reaction at a time.
const FEWEST_FOR_BATCHES: Count = 10_000;

/// How the next rule comes about.
pub enum Dynamics<'a> {
    /// The scheduler draws pairs, and time is counted in interactions.
    Pairs(Table),
    /// Rules fire by mass action, in continuous time.
    Reactions(Network<'a>),
}

impl<'a> Dynamics<'a> {
    /// Only a reaction network has a volume. By default it is the population, and at least 1.
    pub fn new(
        protocol: &'a Protocol,
        start: &Configuration,
        volume: Option<f64>,
    ) -> Result<Self, TooManyAgents> {
        if protocol.is_reaction_network() {
            let volume = volume.unwrap_or(start.default_volume());
            Ok(Self::Reactions(Network::new(protocol, volume)))
        } else {
            Table::new(protocol).map(Self::Pairs)
        }
    }

    /// An estimate of the most memory that the tables of an experiment take.
    pub fn bytes_to_build(protocol: &Protocol) -> usize {
        let network = protocol.is_reaction_network().then(|| Network::bytes_to_build(protocol));
        Table::bytes_to_build(protocol) + network.unwrap_or(0)
    }
}

/// The user's limits on a run. Those left out have defaults that depend on the experiment.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunLimits {
    pub max_time: Option<f64>,
    pub max_agents: Option<Count>,
    /// Whether a stable consensus ends a run that could still fall silent. By default such a run
    /// goes on, so that its time is that of the Markov chain.
    pub until_stable: bool,
}

/// What is simulated or solved.
pub struct Experiment<'a> {
    pub protocol: &'a Protocol,
    pub input: Input,
    pub start: Configuration,
    pub dynamics: Dynamics<'a>,
    pub goal: Option<Goal>,
    pub watches: Vec<Watch>,
    pub limits: RunLimits,
    /// How the samples of the first run are spread.
    pub spacing: Spacing,
}

impl Experiment<'_> {
    /// For each rule that can change something, the probability that the next interaction fires it,
    /// or in a network its rate.
    pub fn rates(&self, at: &Configuration) -> Vec<(RuleId, f64)> {
        match &self.dynamics {
            Dynamics::Pairs(table) => table.chances(at),
            Dynamics::Reactions(network) => network.propensities(at),
        }
    }

    /// That of a reaction network.
    pub fn volume(&self) -> Option<f64> {
        match &self.dynamics {
            Dynamics::Pairs(_) => None,
            Dynamics::Reactions(network) => Some(network.volume),
        }
    }

    /// Interactions for each agent.
    pub fn parallel_time(&self, interactions: f64) -> f64 {
        interactions / self.start.agents() as f64
    }

    /// The output that the file claims for this input, if it admits the input and claims one.
    pub fn claimed(&self) -> Option<Output> {
        let claim = self.protocol.claim.as_ref()?;
        claim.output(&self.input).filter(|_| self.protocol.inputs.admits(&self.input))
    }

    /// The time at which a run is cut.
    pub fn max_time(&self) -> f64 {
        match self.volume() {
            None => self.parallel_time(self.max_interactions() as f64),
            Some(volume) => self.limits.max_time.unwrap_or_else(|| self.usual_time_in(volume)),
        }
    }

    /// A run is cut when it has more agents than this.
    pub fn max_agents(&self) -> Count {
        let usual = USUAL_GROWTH + USUAL_GROWTH_PER_AGENT * self.start.agents();
        if self.protocol.can_grow() { self.limits.max_agents.unwrap_or(usual) } else { Count::MAX }
    }

    /// Draws runs by the quickest method. If the budget ends first, the result says so.
    pub fn sample(
        &self,
        sampling: Sampling,
        budget: &Budget,
        progress: &Progress<SamplingActivity>,
    ) -> Ensemble {
        let Self { protocol, ref start, ref watches, spacing, .. } = *self;
        let goal = self.goal.as_ref();
        let is_stable = |at: &Configuration| protocol.is_plainly_stable(at);
        let is_stable_ending = StableEnding::new(protocol, goal)
            .map(|test| move |at: &Configuration| test.is_sure(at));
        let stable: Option<StabilityTest> = match &is_stable_ending {
            _ if self.limits.until_stable => Some(&is_stable),
            Some(is_stable_ending) => Some(is_stable_ending),
            None => None,
        };
        let setup = Setup { protocol, start, goal, watches, stable, spacing };
        let network = match &self.dynamics {
            Dynamics::Reactions(network) => network,
            Dynamics::Pairs(table) => {
                let simulator = Simulator::new(setup, table, self.max_interactions());
                return sampling.draw(&simulator, budget, progress);
            }
        };
        let (max_time, max_agents) = (self.max_time(), self.max_agents());
        if start.agents() >= FEWEST_FOR_BATCHES
            && let Some((table, ticks)) =
                Table::for_network(protocol, start.agents(), network.volume)
            && let Some(simulator) = PoissonSimulator::new(setup, &table, ticks, max_time)
        {
            return sampling.draw(&simulator, budget, progress);
        }
        sampling.draw(&NetworkSimulator { setup, network, max_time, max_agents }, budget, progress)
    }

    /// The most interactions that fit into the time.
    fn max_interactions(&self) -> Interactions {
        let agents = self.start.agents();
        let time = self.limits.max_time.unwrap_or_else(|| {
            let least =
                self.protocol.rules.iter().filter_map(Rule::probability).fold(1.0, f64::min);
            (usual_time(agents as f64) / least).min(LONGEST_TIME)
        });
        let part = time.fract() * agents as f64;
        // In binary, 0.29 × 100 comes out just below 29.
        let is_whole = (part.round() - part).abs() <= time * agents as f64 * f64::EPSILON;
        let part = if is_whole { part.round() } else { part };
        time as Interactions * Interactions::from(agents) + part as Interactions
    }

    /// Long enough for the last few agents to meet in the slowest rule, whatever the unit of rates.
    fn usual_time_in(&self, volume: f64) -> f64 {
        let needed = |rule: &Rule| {
            let dilution = volume.powf(rule.left.agents() as f64 - 1.0);
            usual_time(dilution.max(self.start.agents() as f64)) / rule.rate()
        };
        self.protocol.rules.iter().map(needed).fold(0.0, f64::max).min(LONGEST_TIME)
    }
}

fn usual_time(agents: f64) -> f64 {
    USUAL_TIME + USUAL_TIME_PER_AGENT * agents
}
