//! Probabilities and schedulers are held to their definition, applied to each pair of agents with
//! no code of the product.

use super::*;
use crate::load::{Overrides, Source};
use crate::protocol::print;

const STATES: usize = 3;

/// Probabilities on every kind of rule, rules that share the rest, and an idle rule that takes some.
const LOADED: &str = "states a, b, c, d\ninput a, b, c, d
    a -> d\na -> b with probability 0.1\na sees b -> c with probability 1/3\na sees b -> d
    a sees c -> a with probability 0.6\nb sees b -> a with probability 0.05
    c, d -> b, b with probability 0.7\nd -> c with probability 0.2";

/// No pair reacts in more than 0.4 of its interactions, so batches are thinned.
pub const SLUGGISH: &str = "states a, b, c, d\ninput a, b, c, d
    a sees b -> c with probability 0.3\na -> d with probability 0.1
    c, c -> a, b with probability 0.4\nb, d -> c, c with probability 0.2";

/// A rule of one or two agents, in the order in which it is written.
struct Written {
    left: Vec<usize>,
    right: Vec<usize>,
    probability: Option<f64>,
}

/// The probability of each other configuration after one interaction.
type Law = BTreeMap<Vec<Count>, f64>;

impl Written {
    fn random(rng: &mut impl RngExt) -> Self {
        let agents = if rng.random_ratio(1, 4) { 1 } else { 2 };
        let [left, right] =
            [(); 2].map(|()| (0..agents).map(|_| rng.random_range(0..STATES)).collect());
        let probabilities = [None, None, Some(0.125), Some(0.25), Some(0.5), Some(1.0)];
        Self { left, right, probability: probabilities[rng.random_range(0..probabilities.len())] }
    }

    fn matches(&self, scheduler: &str, [x, y]: [usize; 2]) -> bool {
        let is_idle = self.left == self.right || self.left.iter().rev().eq(&self.right);
        match self.left[..] {
            _ if is_idle && self.probability.is_none() => false,
            [a, b] => match scheduler {
                "scheduler ordered" => [x, y] == [a, b],
                "" if !is_idle && self.right.contains(&b) => [x, y] == [a, b],
                "" if !is_idle && self.right.contains(&a) => [x, y] == [b, a],
                _ => [x, y] == [a, b] || [x, y] == [b, a],
            },
            _ => x == self.left[0],
        }
    }

    fn odds(&self) -> String {
        self.probability.map(|it| format!(" with probability {it}")).unwrap_or_default()
    }

    fn flat(&self) -> String {
        let side = |side: &[usize]| side.iter().map(|q| format!("q[{q}]")).collect::<Vec<_>>();
        format!(
            "{} -> {}{}\n",
            side(&self.left).join(", "),
            side(&self.right).join(", "),
            self.odds()
        )
    }

    fn over_fields(&self) -> String {
        let rule = match (&self.left[..], &self.right[..]) {
            ([a, b], [c, d]) => {
                format!("u meets v if u.n == {a} and v.n == {b} -> u.n = {c}, v.n = {d}")
            }
            (left, right) => format!("u if u.n == {} -> u.n = {}", left[0], right[0]),
        };
        rule + &self.odds() + "\n"
    }
}

/// None if the probabilities for some pair do not fit together.
fn law_by_definition(rules: &[Written], scheduler: &str, counts: &[Count]) -> Option<Law> {
    let agents: Vec<_> = (0..STATES).flat_map(|q| vec![q; counts[q] as usize]).collect();
    let pairs = (agents.len() * (agents.len() - 1)) as f64;
    let mut law = Law::new();
    for (first, &x) in agents.iter().enumerate() {
        for (_, &y) in agents.iter().enumerate().filter(|&(second, _)| second != first) {
            let matching: Vec<_> =
                rules.iter().filter(|it| it.matches(scheduler, [x, y])).collect();
            let rest = 1.0 - matching.iter().filter_map(|it| it.probability).sum::<f64>();
            let sharing = matching.iter().filter(|it| it.probability.is_none()).count();
            if rest < 0.0 || rest == 0.0 && sharing > 0 {
                return None;
            }
            for rule in matching {
                let mut after = counts.to_vec();
                rule.left.iter().for_each(|&q| after[q] -= 1);
                rule.right.iter().for_each(|&q| after[q] += 1);
                *law.entry(after).or_default() +=
                    rule.probability.unwrap_or(rest / sharing as f64) / pairs;
            }
        }
    }
    law.remove(counts);
    Some(law)
}

fn assert_has_law(protocol: Protocol, counts: &[Count], expected: &Law, text: &str) {
    let mut found = Case::new(protocol, counts).distribution(1);
    found.remove(&Configuration(counts.into()));
    let is_close = found
        .iter()
        .zip(expected)
        .all(|((at, one), (counts, other))| at.0 == *counts && (one - other).abs() < 1e-12);
    assert!(is_close && found.len() == expected.len(), "{text}\n{found:?}\n{expected:?}");
}

#[test]
fn one_interaction_has_the_odds_that_the_file_gives_it_also_with_fields_and_once_printed() {
    let (counts, mut refused) = ([4, 2, 3], 0);
    for seed in 0..450 {
        let rng = &mut random::seeded(seed);
        let scheduler = ["", "scheduler ordered", "scheduler symmetric"][seed as usize % 3];
        let rules: Vec<_> = (0..5).map(|_| Written::random(rng)).collect();
        let file = |states, spell: fn(&Written) -> String| {
            format!("{scheduler}\n{states}\n{}", rules.iter().map(spell).collect::<String>())
        };
        let flat = file("states q[0..2]", Written::flat);
        let Some(law) = law_by_definition(&rules, scheduler, &counts) else {
            let loaded = Source::new("test.pp", &flat).load(&Overrides::default());
            assert!(loaded.protocol.is_none(), "{flat}");
            refused += 1;
            continue;
        };
        let fields = (!scheduler.is_empty()).then(|| file("agent n: 0..2", Written::over_fields));
        for text in [flat].into_iter().chain(fields) {
            let protocol = parsed(&text);
            assert_has_law(parsed(&print::protocol(&protocol)), &counts, &law, &text);
            assert_has_law(protocol, &counts, &law, &text);
        }
    }
    assert!((50..250).contains(&refused), "{refused}");
}

#[test]
fn every_method_keeps_to_the_probabilities() {
    for text in [LOADED, &format!("{LOADED}\nscheduler symmetric"), SLUGGISH] {
        let case = Case::new(parsed(text), &[6, 4, 3, 3]);
        case.assert_methods_follow_the_chain(8, 6_000);
    }
}

/// The quick rule is over in some runs and not in others, and an empty state can bring it back.
#[test]
fn batches_are_thinned_only_once_the_quick_rules_are_over() {
    let text =
        "states a, b, c, d\na -> b\nc -> a with probability 0.3\nb -> d with probability 0.2";
    Case::new(parsed(text), &[0, 3, 1, 0]).assert_methods_follow_the_chain(24, 4_000);
    let text = "reactions\nstates a, b, c\na + b -> 2b [k = 1000]\nb -> c";
    let protocol = parsed(text);
    let (table, _) = Table::for_network(&protocol, 1_001, 1e3).unwrap();
    let mut thinned = thinning::Thinned::new(&table);
    for (counts, expected) in [([1, 1_000, 0], 1.0), ([0, 1_000, 1], 1.0 / 501.0)] {
        thinned.tighten(&protocol, &Population::of(&Configuration(counts.into())));
        assert!((thinned.liveness() - expected).abs() < 1e-12, "{counts:?}");
    }
}

/// A batch of one live interaction often has none, and often ends before the interactions it drew.
#[test]
fn thinned_batches_keep_time() {
    let case = Case::new(parsed("states s, i\ns sees i -> i with probability 0.01"), &[39, 1]);
    let expected =
        (1..40).map(|infected| 100.0 * 40.0 * 39.0 / f64::from(infected * (40 - infected)));
    let planner: Planner = |table, population, activity| match EAGER(table, population, activity) {
        Plan { method: SamplingMethod::Plain, .. } => {
            Plan { steps: 1, ..always(SamplingMethod::Skip) }
        }
        batch => batch,
    };
    assert_mean(&case.runs(planner, 3_000), expected.sum());
}

/// Beside a rule that is certain, the others have a fraction of one ticket.
#[test]
fn rules_keep_their_odds_and_their_pace_however_unlikely_they_are() {
    for scale in [1e-6, 1e-14, 1e-25] {
        let text = format!(
            "states a, b, c, z\noutput 1: b\nz -> a
            a -> b with probability {scale:e}\na -> c with probability 3 * {scale:e}"
        );
        let case = Case::new(parsed(&text), &[1, 1, 0, 0]);
        let runs = case.runs(quickest, 1_500);
        assert_mean(&runs, 0.5 / scale);
        let ones = runs.iter().filter(|run| run.outcome.is_some()).count() as u64;
        assert_fits(vec![(ones, 0.25), (1_500 - ones, 0.75)], &text);
    }
}

#[test]
fn the_tickets_of_a_trillion_agents_fit() {
    let text = "states a, b, c\na sees a -> b with probability 1e-40\na sees a -> c";
    let case = Case::new(parsed(text), &[TRILLION, 0, 0]);
    assert_eq!(case.ends(SKIP, 20, 1, 1), [Configuration(vec![TRILLION - 20, 0, 20])]);
}

#[test]
fn mutants_take_over_as_often_as_morans_formula_says() {
    let case = Case::new(parsed(include_str!("../../../protocols/moran.pp")), &[1, 9]);
    let expected = 0.5 / (1.0 - 0.5_f64.powi(10));
    assert!((case.solve().odds_of(Some(Output::ONE)) - expected).abs() < 1e-12);
}

#[test]
fn approximate_majority_with_equal_chances_has_the_odds_that_storm_finds() {
    for kind in ["scheduler symmetric", "scheduler ordered"] {
        let text = format!(
            "{kind}\nstates A, B, U\noutput 1: A\nA, B -> U, U; A, U -> A, A; B, U -> B, B"
        );
        let odds = Case::new(parsed(&text), &[6, 4, 0]).solve().odds_of(Some(Output::ONE));
        assert!((odds - 0.88665).abs() < 1e-5, "{odds}");
    }
}

/// The sandbox draws by this, and not by a table.
#[test]
fn single_firings_of_a_network_have_their_rates() {
    let protocol = parsed("reactions; 2a + b -> c [k = 6]; a -> 0 [k = 0.5]; 0 -> b [k = 0.1]");
    let (start, at) = (Configuration(vec![10, 0, 0]), Configuration(vec![5, 2, 0]));
    let rates = [6.0 * 10.0 * 2.0 / 100.0, 0.5 * 5.0, 0.1 * 10.0];
    let total: f64 = rates.iter().sum();
    let mut scheduler = Scheduler::new(&protocol, &start, 1).unwrap();
    let (mut cells, mut time) = (rates.map(|rate| (0, rate / total)), 0.0);
    for _ in 0..10_000 {
        let next = scheduler.draw(&protocol, &at).unwrap();
        cells[next.rule.index()].0 += 1;
        time += next.wait;
    }
    assert_fits(cells.into(), "rules");
    assert!((time * total / 10_000.0 - 1.0).abs() < 0.04, "{time}");
}
