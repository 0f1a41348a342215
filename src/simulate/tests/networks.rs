//! Continuous time is held to the master equation, which is integrated here from the text's
//! numbers, with no code of the product.

use super::*;
use crate::simulate::network::{Network, NetworkSimulator};
use crate::simulate::poisson::PoissonSimulator;

/// The agents that a reaction takes and gives in the states a, b and c, and its rate.
type Written = ([Count; 3], [Count; 3], f64);
type Distribution = BTreeMap<[Count; 3], f64>;

/// One, two equal and two different agents, and two rules for one pair.
const PAIRS: [Written; 5] = [
    ([1, 1, 0], [0, 2, 0], 3.0),
    ([1, 1, 0], [0, 0, 2], 0.7),
    ([0, 2, 0], [1, 0, 1], 1.5),
    ([0, 1, 0], [0, 0, 1], 0.4),
    ([0, 0, 1], [1, 0, 0], 0.05),
];
/// A source, a sink, three agents, and a rule that splits one.
const OPEN: [Written; 5] = [
    ([0, 0, 0], [1, 0, 0], 0.2),
    ([2, 1, 0], [0, 1, 1], 2.0),
    ([3, 0, 0], [0, 1, 0], 1.0),
    ([0, 0, 1], [2, 0, 0], 0.3),
    ([0, 1, 0], [0, 0, 0], 0.5),
];
/// Every run falls silent, in one of several ways and after going in circles.
const ENDING: [Written; 4] = [
    ([1, 1, 0], [0, 2, 0], 3.0),
    ([0, 2, 0], [1, 1, 0], 0.5),
    ([0, 1, 0], [0, 0, 1], 1.0),
    ([2, 1, 0], [0, 0, 1], 2.0),
];
const START: [Count; 3] = [5, 2, 0];
const VOLUME: f64 = 4.0;

fn network(reactions: &[Written]) -> Protocol {
    let side = |counts: [Count; 3]| {
        let parts = counts.iter().zip(["a", "b", "c"]).filter(|(count, _)| **count > 0);
        parts.map(|(count, state)| format!("{count} {state}")).collect::<Vec<_>>().join(" + ")
    };
    let line = |&(left, right, rate): &Written| {
        format!("{} -> {} [k = {rate}]\n", side(left), side(right))
    };
    parsed(&format!(
        "reactions\nstates a, b, c\n{}",
        reactions.iter().map(line).collect::<String>()
    ))
}

fn steps(reactions: &[Written], from: [Count; 3]) -> impl Iterator<Item = ([Count; 3], f64)> {
    let enabled = reactions.iter().filter(move |(left, ..)| (0..3).all(|q| left[q] <= from[q]));
    enabled.map(move |&(left, right, rate)| {
        let ways = |q: usize| (0..left[q]).map(move |i| (from[q] - i) as f64 / (i + 1) as f64);
        let order = left.iter().sum::<Count>() as i32;
        let rate = rate * (0..3).flat_map(ways).product::<f64>() / VOLUME.powi(order - 1);
        ([0, 1, 2].map(|q| from[q] - left[q] + right[q]), rate)
    })
}

/// Takes the distribution a short time further, by its Taylor series.
fn advance(reactions: &[Written], now: &mut Distribution, time: f64) {
    let mut term = now.clone();
    for order in 1..=4 {
        let mut next = Distribution::new();
        for (&from, probability) in &term {
            for (to, rate) in steps(reactions, from) {
                let flow = probability * rate * time / f64::from(order);
                *next.entry(to).or_default() += flow;
                *next.entry(from).or_default() -= flow;
            }
        }
        next.iter().for_each(|(&at, change)| *now.entry(at).or_default() += change);
        term = next;
    }
    now.retain(|_, probability| *probability > 1e-10);
}

fn distribution(reactions: &[Written], time: f64) -> Distribution {
    let mut now = Distribution::from([(START, 1.0)]);
    (0..40).for_each(|_| advance(reactions, &mut now, time / 40.0));
    now
}

/// Hands over the samplers that apply, with their names.
fn each_sampler(reactions: &[Written], max_time: f64, mut test: impl FnMut(&dyn Sampler, &str)) {
    let (protocol, start) = (network(reactions), Configuration(START.into()));
    let (setup, network) = (Setup::new(&protocol, &start), &Network::new(&protocol, VOLUME));
    test(&NetworkSimulator { setup, network, max_time, max_agents: 1_000 }, "direct");
    if let Some((table, ticks)) = Table::for_network(&protocol, start.agents(), VOLUME) {
        test(&PoissonSimulator::new(setup, &table, ticks, max_time).unwrap(), "Poisson");
    }
}

fn assert_follows(law: &Distribution, ends: impl Iterator<Item = Configuration>, what: &str) {
    let mut cells: BTreeMap<_, _> = law.iter().map(|(at, &odds)| (&at[..], (0, odds))).collect();
    ends.for_each(|end| cells.get_mut(&end.0[..]).expect("a possible configuration").0 += 1);
    assert_fits(cells.into_values().collect(), what);
}

#[test]
fn the_counts_at_a_time_follow_the_master_equation() {
    let mut tested = Vec::new();
    for reactions in [PAIRS, OPEN] {
        let law = distribution(&reactions, 0.6);
        each_sampler(&reactions, 0.6, |sampler, name| {
            let mut meter = Budget::unlimited().meter();
            let ends = (0..8_000).map(|run| sampler.draw(3, run, &mut meter, &mut |_| {}).last);
            assert_follows(&law, ends, name);
            tested.push(name.to_owned());
        });
    }
    assert_eq!(tested, ["direct", "Poisson", "direct"]);
}

/// Under the Poisson clock, the times of the samples are drawn after the run.
#[test]
fn so_do_the_samples_along_a_run() {
    let law = distribution(&PAIRS, 0.25);
    each_sampler(&PAIRS, 0.5, |sampler, name| {
        let halfway = |seed| {
            let samples = draw(sampler, seed, 1).samples;
            samples.into_iter().rfind(|sample| sample.time <= 0.25).unwrap().counts
        };
        assert_follows(&law, (0..400).map(halfway), name);
    });
}

#[test]
fn the_time_to_silence_and_the_last_counts_follow_it_too() {
    for reactions in [&ENDING[..3], &ENDING] {
        let (mut now, step) = (Distribution::from([(START, 1.0)]), 0.025);
        let is_active = |at: [Count; 3]| steps(reactions, at).next().is_some();
        // The probability that a run is still going, at each multiple of the step.
        let mut going = vec![1.0];
        while going[going.len() - 1] > 1e-5 {
            advance(reactions, &mut now, step);
            going.push(now.iter().filter(|(at, _)| is_active(**at)).map(|(_, odds)| odds).sum());
        }

        let (protocol, start) = (&network(reactions), &Configuration(START.into()));
        let network = Network::new(protocol, VOLUME);
        let rates = &|at: &_| network.propensities(at);
        let chain = Chain { protocol, start, rates, goal: None, watches: &[] };
        let solution = chain.solve(&Budget::unlimited(), &Progress::default()).unwrap();
        let mean_time = step * (going.iter().sum::<f64>() - 0.5);
        assert!((solution.mean_duration - mean_time).abs() < 1e-3, "{solution:?} {mean_time}");
        for (state, found) in solution.mean_final.iter().enumerate() {
            let mean: f64 = now.iter().map(|(at, odds)| at[state] as f64 * odds).sum();
            assert!((found - mean).abs() < 1e-3, "{found} is not {mean}");
        }

        each_sampler(reactions, 1e6, |sampler, name| {
            let mut cells: Vec<_> = going.windows(2).map(|two| (0, two[0] - two[1])).collect();
            for run in draw(sampler, 5, 3_000).runs {
                assert_eq!(run.ending, Ending::Silent);
                cells[((run.time / step) as usize).min(going.len() - 2)].0 += 1;
            }
            assert_fits(cells, name);
        });
    }
}

/// Here the Poisson clock drives batches.
#[test]
fn both_methods_agree_in_a_large_population() {
    let (protocol, start) = (network(&PAIRS), Configuration(vec![60_000, 40_000, 0]));
    let (setup, network) = (Setup::new(&protocol, &start), &Network::new(&protocol, 7e4));
    let (table, ticks) = Table::for_network(&protocol, start.agents(), 7e4).unwrap();
    let direct = NetworkSimulator { setup, network, max_time: 0.004, max_agents: Count::MAX };
    let batched = PoissonSimulator::new(setup, &table, ticks, 0.004).unwrap();
    let [direct, batched] = [&direct as &dyn Sampler, &batched].map(|sampler| {
        let mut meter = Budget::unlimited().meter();
        let ends = (0..400).map(|run| sampler.draw(9, run, &mut meter, &mut |_| {}).last);
        ends.collect::<Vec<_>>()
    });
    for state in protocol.state_ids() {
        let counts = |ends: &[Configuration]| ends.iter().map(|end| end[state]).collect();
        assert_alike(counts(&direct), counts(&batched), "batches");
    }
}

/// Every reaction reads the hub, so none has a list of its dependents.
#[test]
fn many_reactions_fire_in_proportion_to_their_rates() {
    let text = "reactions\nstates hub, q[1..80]\nhub -> q[i] [k = i] for i in 1..80";
    let (protocol, start) = (parsed(text), Configuration::of(81, [(StateId::new(0), 5_000)]));
    let (setup, network) = (Setup::new(&protocol, &start), &Network::new(&protocol, 1.0));
    let simulator = NetworkSimulator { setup, network, max_time: 1e9, max_agents: Count::MAX };
    let totals = draw(&simulator, 0, 1).totals;
    assert_fits((1..=80).map(|i| (totals[i] as u64, i as f64 / 3_240.0)).collect(), "shares");
}
