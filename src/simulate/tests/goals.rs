//! A run ends at the very interaction at which its goal first holds, by every method.

use super::*;
use crate::protocol::Input;
use crate::protocol::lower::ExperimentReader;

const EPIDEMIC: &str = include_str!("../../../protocols/epidemic.pp");

fn goal(case: &Case, text: &str) -> Goal {
    let input = Input(vec![0; case.protocol.inputs.variables.len()]);
    ExperimentReader { protocol: &case.protocol, swept: None }.goal(text, &input).unwrap()
}

fn until<'a>(
    case: &'a Case,
    goal: &'a Goal,
    planner: Planner,
    limit: Interactions,
) -> Simulator<'a> {
    let simulator = case.simulator(planner, limit);
    Simulator { setup: Setup { goal: Some(goal), ..simulator.setup }, ..simulator }
}

/// The probability of each ending within so many interactions: when and where.
fn first_passages(
    case: &Case,
    holds: impl Fn(&[Count]) -> bool,
    limit: Interactions,
) -> BTreeMap<(Interactions, Configuration), f64> {
    let (mut now, mut ended) = (BTreeMap::from([(case.start.clone(), 1.0)]), BTreeMap::new());
    for clock in 1..=limit {
        let mut next = now.clone();
        for (from, probability) in &now {
            for (rule, chance) in case.table.chances(from) {
                let mut to = from.clone();
                assert!(case.protocol.rule(rule).fire(&mut to, 1));
                *next.entry(to).or_default() += probability * chance;
                *next.entry(from.clone()).or_default() -= probability * chance;
            }
        }
        let ends = next.extract_if(.., |at, _| holds(&at.0) || clock == limit);
        ended.extend(ends.map(|(at, probability)| ((clock, at), probability)));
        now = next;
    }
    ended
}

/// The goal comes and goes within a batch, whose interactions depend on each other.
#[test]
fn every_method_meets_a_goal_when_and_where_it_should() {
    [MIXED, odds::SLUGGISH].into_iter().for_each(assert_goal_is_met_as_it_should);
}

fn assert_goal_is_met_as_it_should(protocol: &str) {
    let case = Case::new(parsed(protocol), &[8, 5, 1, 2]);
    let goal = goal(&case, "c == 3 and d >= 2 or b == 7");
    let law = first_passages(&case, |at| at[2] == 3 && at[3] >= 2 || at[1] == 7, 12);
    for (name, planner) in [("plain", PLAIN), ("skip", SKIP), ("crowded", CROWDED)] {
        let mut cells: BTreeMap<_, _> = law.iter().map(|(end, &odds)| (end, (0, odds))).collect();
        let (simulator, mut meter) =
            (until(&case, &goal, planner, 12), Budget::unlimited().meter());
        for run in 0..8_000 {
            let Drawn { ended, last, .. } = simulator.draw(1, run, &mut meter, &mut |_| {});
            cells.get_mut(&(ended.unwrap().interactions, last)).expect("a possible end").0 += 1;
        }
        assert_fits(cells.into_values().collect(), name);
    }
}

#[test]
fn a_batch_does_not_step_over_one_count() {
    let agents: Count = 1_000_000;
    let case = Case::new(parsed(EPIDEMIC), &[agents / 2, agents / 2]);
    let goal = goal(&case, "infected == 510001");
    let ensemble = draw(&until(&case, &goal, quickest, NO_LIMIT), 2, 60);
    assert_eq!((ensemble.ending(Ending::Reached), ensemble.totals[1]), (60, 60 * 510_001));
    let wait = |infected| (agents * (agents - 1)) as f64 / (infected * (agents - infected)) as f64;
    assert_mean(&ensemble.runs, (agents / 2..510_001).map(wait).sum());
}

#[test]
fn a_goal_that_is_never_met_does_not_change_a_run() {
    let case = Case::new(parsed(MAJORITY), &[6_000, 4_000, 0]);
    let goal = goal(&case, "2*yes == 2*no + 4001");
    assert_eq!(draw(&until(&case, &goal, quickest, NO_LIMIT), 7, 2).runs, case.runs(quickest, 2));
}

#[test]
fn samples_by_ratio_show_the_run_as_it_was() {
    let case = Case::new(parsed(ELECTION), &[100, 0]);
    let mut simulator = case.simulator(SKIP, NO_LIMIT);
    simulator.setup.spacing = Spacing::ByRatio;
    let samples = draw(&simulator, 4, 1).samples;
    let within = |range: std::ops::Range<Interactions>| {
        samples.iter().filter(|sample| range.contains(&sample.interactions)).count()
    };
    assert!(within(100..300) > 20 && within(100..300).abs_diff(within(1_000..3_000)) <= 1);
    for sample in samples {
        assert_eq!(case.ends(SKIP, sample.interactions, 4, 1), [sample.counts]);
    }
}

/// Of six interactions, the second is a collision, and the fifth is one that reveals a pair.
#[test]
fn a_revealed_pair_has_met_at_any_free_position_before_its_collision() {
    let pair = |state| [StateId::new(state); 2];
    let mut journal = journal::Journal::default();
    journal.position = 1;
    journal.note_collision(pair(0), pair(1));
    journal.position = 4;
    journal.note_revealed(pair(2), pair(3));
    journal.note_collision(pair(3), pair(4));
    let (mut hits, random) = ([0; 6], &mut seeded(0, 0));
    for _ in 0..600 {
        let revealed = journal.in_order(6, random).find(|(_, change)| change.before == pair(2));
        hits[revealed.unwrap().0 as usize] += 1;
    }
    assert_eq!([hits[1], hits[4], hits[5]], [0; 3]);
    assert_fits([0, 2, 3].map(|position| (hits[position], 1.0 / 3.0)).into(), "positions");
}
