//! Every method is held to the others, and to the Markov chain.

mod goals;
mod networks;
mod odds;

use std::collections::BTreeMap;

use rand::RngExt;

use super::plan::{Chances, Plan, PopulationSummary, SamplingMethod, quickest};
use super::stability::StableEnding;
use super::urn::Population;
use super::*;
use crate::budget::Progress;
use crate::budget::{Budget, Stop};
use crate::explicit::markov::{Chain, Solution};
use crate::load::parsed;
use crate::protocol::arbitrary::{scaled, seeds};
use crate::protocol::{Count, Multiset, Rule, StateId, random};

type Planner = fn(&Table, &Population, Chances) -> Plan;

pub const TRILLION: Count = 1_000_000_000_000;
const NO_LIMIT: Interactions = 10_u128.pow(36);

/// Every kind of rule: observations, one of the own state, two-way rules, plain moves, and
/// several rules for one pair.
const MIXED: &str = "states a, b, c, d\ninput a, b, c, d
    a sees b -> c\na sees b -> d\nb sees b -> a\nc, c -> a, b\na, d -> b, b\nd -> c\nd sees a -> b";
const MAJORITY: &str = include_str!("../../protocols/approximate-majority.pp");
const ELECTION: &str = include_str!("../../protocols/leader-election.pp");

fn always(method: SamplingMethod) -> Plan {
    Plan { method, steps: 5, cost: 1.0 }
}

const PLAIN: Planner = |_, _, _| always(SamplingMethod::Plain);
const SKIP: Planner = |_, _, _| always(SamplingMethod::Skip);
/// The longest batches there can be, so most interactions are collisions.
const CROWDED: Planner = |_, population, _| always(SamplingMethod::Batch(population.total() / 2));
const ROOMY: Planner =
    |_, population, _| always(SamplingMethod::Batch(population.total().isqrt() / 2));
/// Batches for as long as the run cannot fall silent in one.
const EAGER: Planner =
    |table, population, _| match PopulationSummary::new(table, population).min_until_silent {
        0 => always(SamplingMethod::Plain),
        length => Plan { steps: 1, ..always(SamplingMethod::Batch(length)) },
    };

struct Case {
    protocol: Protocol,
    table: Table,
    start: Configuration,
}

impl Case {
    fn new(protocol: Protocol, start: &[Count]) -> Self {
        Self { table: Table::new(&protocol).unwrap(), protocol, start: Configuration(start.into()) }
    }

    fn simulator(&self, planner: Planner, limit: Interactions) -> Simulator<'_> {
        Simulator {
            planner,
            ..Simulator::new(Setup::new(&self.protocol, &self.start), &self.table, limit)
        }
    }

    fn runs(&self, planner: Planner, runs: usize) -> Vec<Ended> {
        draw(&self.simulator(planner, NO_LIMIT), 7, runs).runs
    }

    /// Where `runs` runs are after so many interactions.
    fn ends(
        &self,
        planner: Planner,
        limit: Interactions,
        seed: u64,
        runs: u64,
    ) -> Vec<Configuration> {
        let simulator = self.simulator(planner, limit);
        let mut meter = Budget::unlimited().meter();
        let end = |run| {
            let Drawn { ended, last, .. } = simulator.draw(seed, run, &mut meter, &mut |_| {});
            let ended = ended.unwrap();
            assert!(ended.ending == Ending::Silent || ended.interactions == limit);
            last
        };
        (0..runs).map(end).collect()
    }

    /// The probability of each configuration after so many interactions.
    fn distribution(&self, interactions: Interactions) -> BTreeMap<Configuration, f64> {
        let mut now = BTreeMap::from([(self.start.clone(), 1.0)]);
        for _ in 0..interactions {
            let mut next = now.clone();
            for (from, probability) in &now {
                for (rule, chance) in self.table.chances(from) {
                    let mut to = from.clone();
                    assert!(self.protocol.rule(rule).fire(&mut to, 1));
                    *next.entry(to).or_default() += probability * chance;
                    *next.entry(from.clone()).or_default() -= probability * chance;
                }
            }
            // What rounding leaves of an impossible configuration must not pass for a rare one.
            next.retain(|_, probability| *probability > 1e-14);
            now = next;
        }
        now
    }

    fn solve(&self) -> Solution {
        let (Self { protocol, start, .. }, rates) = (self, &|at: &_| self.table.chances(at));
        let chain = Chain { protocol, start, rates, goal: None, watches: &[] };
        chain.solve(&Budget::unlimited(), &Progress::default()).unwrap()
    }

    fn assert_methods_follow_the_chain(&self, interactions: Interactions, runs: u64) {
        let law = self.distribution(interactions);
        for (name, planner) in
            [("plain", PLAIN), ("skip", SKIP), ("crowded", CROWDED), ("roomy", ROOMY)]
        {
            let mut cells: BTreeMap<_, _> =
                law.iter().map(|(at, &chance)| (at, (0, chance))).collect();
            for end in self.ends(planner, interactions, 3, runs) {
                cells.get_mut(&end).expect("a configuration that can be reached").0 += 1;
            }
            assert_fits(cells.into_values().collect(), name);
        }
    }
}

pub fn draw(sampler: &dyn Sampler, seed: u64, runs: usize) -> Ensemble {
    Sampling { seed, runs, threads: 1 }.draw(sampler, &Budget::unlimited(), &Progress::default())
}

/// Pearson's test of counts against their probabilities. It fails by chance once in 30,000.
pub fn assert_fits(cells: Vec<(u64, f64)>, what: &str) {
    let draws = cells.iter().map(|(count, _)| count).sum::<u64>() as f64;
    let mut pooled = vec![(0.0, 0.0)];
    for (count, chance) in cells {
        let last = pooled.last_mut().unwrap();
        *last = (last.0 + count as f64, last.1 + chance * draws);
        if last.1 >= (draws / 500.0).max(10.0) {
            pooled.push((0.0, 0.0));
        }
    }
    let rest = pooled.pop().unwrap();
    pooled[0] = (pooled[0].0 + rest.0, pooled[0].1 + rest.1);
    let statistic: f64 = pooled.iter().map(|(seen, due)| (seen - due).powi(2) / due).sum();
    let freedom = (pooled.len() - 1).max(1) as f64;
    // The cube root of the statistic is close to normal.
    let variance = 2.0 / (9.0 * freedom);
    let score = ((statistic / freedom).cbrt() - 1.0 + variance) / variance.sqrt();
    assert!(score < 4.0, "{what}: {statistic} with {freedom} degrees of freedom");
}

/// The Kolmogorov-Smirnov test of two samples of one size. It fails by chance once in 100,000.
fn assert_alike<T: Ord>(mut one: Vec<T>, mut other: Vec<T>, what: &str) {
    one.sort();
    other.sort();
    let rank = |sample: &[T], value: &T| sample.partition_point(|each| each <= value);
    let gaps =
        one.iter().chain(&other).map(|value| rank(&one, value).abs_diff(rank(&other, value)));
    let gap = gaps.max().unwrap() as f64;
    assert!(gap < 3.5 * (one.len() as f64).sqrt(), "{what}: {gap} of {}", one.len());
}

fn assert_mean(runs: &[Ended], expected: f64) {
    let took =
        statistics::Durations::of(runs.iter().map(|run| run.interactions).collect()).unwrap();
    let margin = 4.0 * took.deviation.unwrap() / (runs.len() as f64).sqrt();
    assert!((took.mean - expected).abs() <= margin, "{} is not {expected}", took.mean);
}

#[test]
fn every_method_has_the_exact_distribution_after_some_interactions() {
    Case::new(parsed(MIXED), &[3, 2, 1, 2])
        .assert_methods_follow_the_chain(7, scaled(10_000).into());
    Case::new(parsed(MIXED), &[15, 10, 0, 5])
        .assert_methods_follow_the_chain(15, scaled(10_000).into());
}

/// Each agent counts its own meetings, so one that met itself, or too often, would show.
#[test]
fn so_it_has_when_all_agents_can_be_told_apart() {
    let diary = "states met[0..7, 0..4]\ninput x[i] = met[i, 0] for i in 0..7
        met[i, k], met[j, l] -> met[i, k+1], met[j, l+1] for i in 0..7, j in i+1..7, k in 0..3, l in 0..3";
    Case::new(parsed(diary), &[1, 0, 0, 0, 0].repeat(8)).assert_methods_follow_the_chain(4, 5_000);
}

#[test]
fn so_it_has_for_random_protocols() {
    for seed in seeds(10) {
        let mut rng = random::seeded(seed);
        let mut protocol = random::protocol(&mut rng, 4);
        let states = protocol.states.len();
        let mut side = || Multiset::of([0, 1].map(|_| StateId::new(rng.random_range(0..states))));
        protocol.rules.push(Rule::new(side(), side()));
        let start: Vec<_> = (0..states).map(|_| rng.random_range(2..5)).collect();
        Case::new(protocol, &start).assert_methods_follow_the_chain(9, 2_000);
    }
}

#[test]
fn the_fast_methods_agree_with_the_plain_one_in_a_large_population() {
    let case = Case::new(parsed(MIXED), &[2_000, 1_000, 0, 1_000]);
    let runs = scaled(600).into();
    let plain = case.ends(PLAIN, 3_000, 1, runs);
    for (name, planner) in [("skip", SKIP), ("roomy", ROOMY), ("quickest", quickest)] {
        let fast = case.ends(planner, 3_000, 2, runs);
        for state in case.protocol.state_ids() {
            let counts = |ends: &[Configuration]| ends.iter().map(|end| end[state]).collect();
            assert_alike(counts(&plain), counts(&fast), name);
        }
    }
}

#[test]
fn every_method_falls_silent_when_and_where_the_chain_says() {
    let case = Case::new(parsed(MAJORITY), &[11, 9, 0]);
    let solution = case.solve();
    for planner in [PLAIN, SKIP, EAGER, quickest] {
        let runs = case.runs(planner, scaled(2_000) as usize);
        assert_mean(&runs, solution.mean_duration);
        let ones = runs.iter().filter(|run| run.outcome == Some(Output::ONE)).count() as u64;
        assert_fits(
            vec![
                (runs.len() as u64 - ones, solution.odds_of(Some(Output::ZERO))),
                (ones, solution.odds_of(Some(Output::ONE))),
            ],
            "",
        );
    }
}

#[test]
fn silence_is_dated_to_the_interaction() {
    let case = Case::new(parsed(ELECTION), &[2, 0]);
    for planner in [PLAIN, SKIP, EAGER] {
        for (limit, ending, interactions) in
            [(0, Ending::Cut, 0), (1, Ending::Silent, 1), (9, Ending::Silent, 1)]
        {
            let run = draw(&case.simulator(planner, limit), 0, 1).runs[0];
            assert_eq!((run.ending, run.interactions), (ending, interactions));
        }
    }
}

#[test]
fn two_agents_among_a_trillion_meet_after_more_than_64_bits_of_interactions() {
    let case = Case::new(parsed(ELECTION), &[2, TRILLION - 2]);
    assert_mean(&case.runs(quickest, 4_000), 5e23);
}

#[test]
fn batches_among_a_trillion_have_the_right_mean_and_spread() {
    let fork = "states a, b, c, d\ninput a, b\na sees b -> c\na sees b -> d";
    let case = Case::new(parsed(fork), &[TRILLION / 2, TRILLION / 2, 0, 0]);
    // So few interactions leave the chance of the first rule at 1/8, to five digits.
    let (interactions, mean, deviation) = (8_000_000, 1e6, 875_000_f64.sqrt());
    let mut cells = [0.158_655, 0.341_345, 0.341_345, 0.158_655].map(|chance| (0, chance));
    for end in case.ends(quickest, interactions, 5, 4_000) {
        let score = (end.0[2] as f64 - mean) / deviation;
        cells[(score + 2.0).clamp(0.0, 3.0) as usize].0 += 1;
    }
    assert_fits(cells.into(), "firings");
}

#[test]
fn thousands_of_states_are_simulated_like_a_few() {
    let chain = "states q[0..1999]\ninput x = q[0]\nq[i] sees q[0] -> q[i+1] for i in 1..1998";
    let mut start = vec![0; 2_000];
    (start[0], start[1_900]) = (1, 1);
    let case = Case::new(parsed(chain), &start);
    for planner in [PLAIN, SKIP] {
        assert_mean(&case.runs(planner, 50), 2.0 * 99.0);
    }
}

#[test]
fn threads_do_not_change_the_result_and_seeds_do() {
    let case = Case::new(parsed(MAJORITY), &[30, 20, 0]);
    let run = |seed, threads| {
        Sampling { seed, runs: 2_500, threads }.draw(
            &case.simulator(quickest, NO_LIMIT),
            &Budget::unlimited(),
            &Progress::default(),
        )
    };
    assert_eq!(run(1, 1), run(1, 3));
    assert_ne!(run(1, 1).runs, run(2, 1).runs);
}

#[test]
fn a_stop_keeps_the_runs_before_it() {
    let case = Case::new(parsed(MAJORITY), &[30, 20, 0]);
    let budget = Budget::unlimited().with_work(100_000);
    let stopped = Sampling { seed: 7, runs: 1_000, threads: 1 }.draw(
        &case.simulator(quickest, NO_LIMIT),
        &budget,
        &Progress::default(),
    );
    assert_eq!((stopped.stop, stopped.runs.is_empty()), (Some(Stop::Work), false));
    assert_eq!(stopped.runs, case.runs(quickest, stopped.runs.len()));
}

#[test]
fn samples_show_the_run_as_it_was() {
    let case = Case::new(parsed(ELECTION), &[60, 0]);
    for planner in [PLAIN, SKIP] {
        let samples = draw(&case.simulator(planner, NO_LIMIT), 4, 1).samples;
        assert!((256..=512).contains(&samples.len()));
        for sample in samples {
            assert_eq!(case.ends(planner, sample.interactions, 4, 1), [sample.counts]);
        }
    }
}

#[test]
fn the_tests_for_stability_are_sound() {
    let (mut stable, mut restless) = (0, 0);
    for seed in 0..1_500 {
        let mut rng = random::seeded(seed);
        let protocol = random::protocol(&mut rng, 4);
        let mut start: Vec<_> = protocol.states.iter().map(|_| rng.random_range(0..2)).collect();
        start[0] += 2;
        let case = Case::new(protocol, &start);
        if case.protocol.is_plainly_stable(&case.start) {
            let output = case.protocol.consensus(&case.start).unwrap();
            assert_eq!(case.solve().odds_of(Some(output)), 1.0);
            stable += 1;
        }
        if StableEnding::new(&case.protocol, None).is_some_and(|test| test.is_sure(&case.start)) {
            assert!(case.ends(SKIP, 200, seed, 10).iter().all(|end| !case.protocol.is_silent(end)));
            restless += 1;
        }
    }
    assert!(stable > 50 && restless > 5, "{stable} {restless}");
}

#[test]
fn the_chain_keeps_its_precision_where_the_way_out_is_rare() {
    // The leader has to see no `reset` for 40 steps in a row, each as likely as not.
    let ladder = "states step, reset, q[0..40]\ninput step, reset\nleaders q[0]
        q[i] sees step -> q[i+1] for i in 0..39\nq[i] sees reset -> q[0] for i in 1..39";
    let mut start = vec![0; 43];
    start[..3].fill(1);
    let expected = 3.0 * (2_f64.powi(41) - 2.0);
    let found = Case::new(parsed(ladder), &start).solve().mean_duration;
    assert!((found / expected - 1.0).abs() < 1e-12, "{found}");
}

/// In the voter model an opinion wins as often as its share of the agents says.
#[test]
fn each_of_many_outputs_gets_its_own_odds() {
    let protocol = parsed(
        "output i: q[i] for i in 1..6\nq[i] sees q[j] -> q[j] for i in 1..6, j in 1..6 if i != j",
    );
    let start = [1, 0, 2, 1, 1, 3];
    let case = Case::new(protocol, &start);
    let (solution, runs) = (case.solve(), case.runs(quickest, 2_000));
    for (output, agents) in case.protocol.output_ids().zip(start) {
        let (share, outcome) = (agents as f64 / 8.0, Some(output));
        assert!((solution.odds_of(outcome) - share).abs() < 1e-12, "{solution:?}");
        let sampled = runs.iter().filter(|run| run.outcome == outcome).count() as f64 / 2_000.0;
        assert!((sampled - share).abs() < 0.04, "{output:?}: {sampled}");
    }
    assert_eq!(solution.odds_of(None), 0.0);
}
