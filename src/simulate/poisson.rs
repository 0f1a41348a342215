//! A network of pairs in continuous time, by uniformisation.
//!
//! The scheduler's interactions come at the ticks of a Poisson clock, and each rule has the
//! probability that gives it its rate. The clock is independent of the run, so it is read only
//! afterwards: the ticks within the time limit are Poisson in number, and uniform over that time.

use rand::RngExt;
use rand_distr::{Gamma, Poisson, StandardNormal};

use super::{
    Drawn, Ending, Interactions, Random, Sample, Sampler, Setup, SideStream, Simulator, Table,
};
use crate::budget::Meter;

/// The most ticks that a time limit may come to. Far more could not be counted.
const MOST_TICKS: f64 = 1e36;
/// From this mean on, Poisson's distribution and the normal one differ by less than a float shows.
const NORMAL_FROM: f64 = 1e16;

/// Draws runs of a network whose rules have at most two agents and keep their number.
pub struct PoissonSimulator<'a> {
    simulator: Simulator<'a>,
    ticks_per_time: f64,
    max_time: f64,
}

impl<'a> PoissonSimulator<'a> {
    /// The table has the rules' probabilities for a clock of this rate. Returns `None` if there are
    /// more ticks within `max_time` than can be counted.
    pub fn new(
        setup: Setup<'a>,
        table: &'a Table,
        ticks_per_time: f64,
        max_time: f64,
    ) -> Option<Self> {
        let simulator = Simulator::new(setup, table, 0);
        (ticks_per_time * max_time <= MOST_TICKS).then_some(Self {
            simulator,
            ticks_per_time,
            max_time,
        })
    }
}

impl Sampler for PoissonSimulator<'_> {
    fn setup(&self) -> Setup<'_> {
        self.simulator.setup
    }

    fn bytes(&self) -> usize {
        self.simulator.bytes()
    }

    fn draw(&self, seed: u64, run: u64, meter: &mut Meter, report: &mut dyn FnMut(f64)) -> Drawn {
        let random = &mut SideStream::PoissonClock.seeded(seed, run);
        let limit = poisson(self.ticks_per_time * self.max_time, random);
        let scale = self.simulator.setup.start.agents() as f64 / self.ticks_per_time;
        let mut report = |parallel_time| report(parallel_time * scale);
        let mut drawn = Simulator { limit, ..self.simulator }.draw(seed, run, meter, &mut report);

        // Given their number, the ticks lie as if the next one came just at the limit.
        let mut later = Tick { number: limit + 1, time: self.max_time };
        if let Ok(ended) = &mut drawn.ended {
            if ended.ending != Ending::Cut {
                later = later.earlier(ended.interactions, random);
            }
            ended.time = later.time;
        }
        if let Some(last) = drawn.samples.last()
            && drawn.ended.is_ok_and(|ended| ended.ending == Ending::Cut && ended.time > 0.0)
        {
            drawn.samples.push(Sample { interactions: later.number, ..last.clone() });
        }
        for sample in drawn.samples.iter_mut().rev() {
            later = later.earlier(sample.interactions, random);
            sample.time = later.time;
        }
        drawn
    }
}

/// A tick of the clock. Number 0 is the start.
#[derive(Clone, Copy)]
struct Tick {
    number: Interactions,
    time: f64,
}

impl Tick {
    /// Draws the time of a tick that comes no later, given this one's.
    fn earlier(self, number: Interactions, random: &mut Random) -> Self {
        let [before, after] = [number, self.number - number].map(|ticks| {
            Gamma::new(ticks as f64, 1.0).map_or(0.0, |waiting| random.sample(waiting))
        });
        let share = if number == 0 { 0.0 } else { before / (before + after) };
        Self { number, time: self.time * share }
    }
}

fn poisson(mean: f64, random: &mut Random) -> Interactions {
    let ticks = if mean >= NORMAL_FROM {
        mean + mean.sqrt() * random.sample::<f64, _>(StandardNormal)
    } else {
        Poisson::new(mean).map_or(0.0, |ticks| random.sample(ticks))
    };
    ticks as Interactions
}
