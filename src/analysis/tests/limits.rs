//! What a check keeps and finds when it cannot finish everything.

use super::tower;
use crate::analysis::evidence::{Goal, Navigator, leading_to};
use crate::analysis::*;
use crate::budget::{Budget, MEGABYTE, Progress, Stop};
use crate::explicit::{Explored, Graph, RuleIndex};
use crate::load::parsed;
use crate::protocol::{Input, Output, Protocol, random};

#[test]
fn a_spent_budget_never_gives_a_verdict() {
    let protocol = tower(300, "predicate x >= n");
    let cancelled = Budget::unlimited();
    cancelled.deadline.cancel();
    let budgets = [
        (cancelled, Stop::Cancelled),
        (Budget::new(Some(std::time::Duration::ZERO), usize::MAX), Stop::Time),
        (Budget::new(None, 300_000), Stop::Memory),
    ];
    for (budget, expected) in budgets {
        let findings = check(&protocol, Options::default(), &budget, &Progress::default());
        let reason = &findings.answer(Question::Outputs).unwrap().undecided().unwrap().reason;
        assert!(matches!(reason, Reason::Stopped(stop, _) if *stop == expected), "{reason:?}");
        assert_eq!(budget.memory.used(), 0);
    }
}

/// The findings under more and more work, until there is enough for everything.
fn under_growing_work(protocol: &Protocol) -> Vec<Findings> {
    let (methods, progress) = (Methods::new(protocol), &Progress::default());
    let io = methods.counting_sets().unwrap();
    let strategies =
        &space::Strategy::for_verdicts::<crate::sets::diagram::Diagrams>(protocol)[..1];
    let amounts = std::iter::successors(Some(1_000), |work| Some(work + work / 16));
    let mut all = Vec::new();
    for work in amounts {
        let budget = &Budget::unlimited().with_work(work);
        let task = task::Task { methods, options: Options::default(), budget, progress };
        let decider = by_sets::Decider { task, io, strategies: strategies.to_vec() };
        let decided = decider.decide::<crate::sets::diagram::Diagrams>(
            method::Method::CountingSets,
            Question::Outputs,
        );
        let Ok(findings) = decided else { continue };
        let is_last =
            !findings.is_open(Question::Outputs) && findings.computes.predicate().is_some();
        all.push(findings);
        if is_last {
            break;
        }
    }
    all
}

#[test]
fn a_proof_is_kept_when_its_predicate_cannot_be_written_down() {
    let protocol = parsed(
        "input x[i] = a[i] for i in 1..8\noutput 1: yes\n\
         a[i] sees a[j] -> yes for i in 1..8, j in 1..8 if i != j\n\
         a[i] sees yes -> yes for i in 1..8",
    );
    let cut = under_growing_work(&protocol).remove(0);
    assert_eq!(cut.computes, Computes::Unfinished(Stop::Work));
    assert_eq!(cut.verdict(&protocol), Verdict::WellSpecified);
}

#[test]
fn a_failure_whose_run_is_unfinished_names_its_input() {
    let protocol = tower(9, "predicate x > n");
    let cut = under_growing_work(&protocol).remove(0);
    assert_eq!(cut.verdict(&protocol), Verdict::Unknown);
    let undecided = cut.answer(Question::Outputs).unwrap().undecided().unwrap();
    assert_eq!((&undecided.unconfirmed, undecided.checked_up_to), (&Some(Input(vec![9])), Some(8)));
}

/// 2,000 agents whose graph is far too large to list.
const VAST: &str = "states a, b, c, d, e, z\nstart a == 2000\na, a -> b, c\nb, c -> d, e\n\
                    d -> a\ne -> b\n";

#[test]
fn a_witness_near_the_start_of_a_vast_graph_is_found() {
    let jam = "1999 a, b -> 2000 z\n1998 a, b, c -> 2000 z\n";
    for (rest, holds, interactions, is_shortest) in [
        ("assert reachable d >= 1".to_owned(), true, 2, true),
        ("assert always e <= 2".to_owned(), false, 6, true),
        ("output 1: a\nassert always stable1".to_owned(), false, 0, true),
        (format!("{jam}assert always eventually a >= 1"), false, 2, false),
        (format!("{jam}output 1: z\npredicate false"), false, 2, false),
    ] {
        let protocol = parsed(&format!("{VAST}{rest}"));
        let question = Question::all(&protocol).last().unwrap();
        // One limit lets the graph grow to its first test, and the other does not.
        let search = Some(MethodKind::Search);
        for (memory, method) in [(40 * MEGABYTE, search), (MEGABYTE, search), (40 * MEGABYTE, None)]
        {
            let (options, budget) =
                (Options { method, ..Options::default() }, Budget::new(None, memory));
            let findings = check(&protocol, options, &budget, &Progress::default());
            assert_eq!(findings.holds(&protocol, question), Some(holds), "{rest}");
            let evidence = findings.evidence(question).unwrap();
            let found = (evidence.routes[0].run.interactions(), evidence.shortest);
            assert_eq!(found, (interactions, is_shortest), "{rest}");
        }
    }
}

#[test]
fn a_partial_graph_says_only_what_the_whole_one_does() {
    let budget = Budget::unlimited();
    let mut reached = 0;
    for seed in 0..400 {
        let mut rng = random::seeded(seed);
        let protocol = random::general(&mut rng, 5);
        let assertion = random::assertion(&mut rng, &protocol);
        let start = protocol.initial(&Input(vec![3; protocol.inputs.variables.len()]));
        let rules = RuleIndex::new(&protocol);
        let mut whole = Explored::new(&rules, [start.clone()], &budget).unwrap();
        let mut graph = Graph::new(&rules, [start.clone()], &budget).unwrap();
        graph.expand(&rules, whole.graph.len() * 3 / 4, &mut budget.meter()).unwrap();
        let mut part = Explored::of_graph(&protocol, graph, &budget).unwrap();
        let lasting =
            [Output::ZERO, Output::ONE].map(Goal::Settled).into_iter().chain([Goal::Diverged]);
        for goal in lasting.chain([Goal::Witness(&assertion)]) {
            let (some, all) = (leading_to(&mut part, goal), leading_to(&mut whole, goal));
            let (some, all) = (some.unwrap(), all.unwrap());
            assert!(part.graph.nodes().all(|node| !some[node] || all[node]), "seed {seed}");
            let Some(run) = part.run_to(&start, goal).unwrap() else { continue };
            reached += usize::from(!part.graph.is_whole());
            let shortest = whole.run_to(&start, goal).unwrap().unwrap().interactions();
            let is_said_shortest = part.is_shortest(&run, goal).unwrap();
            assert!(!is_said_shortest || run.interactions() == shortest, "seed {seed}");
        }
    }
    assert!(reached >= 50, "{reached}");
}
