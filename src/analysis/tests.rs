//! The symbolic answers, held to the explicit search.

use super::decide::{Attempt, Outcome, Task};
use super::strategy::{Strategy, plain_diagrams};
use super::walk::{Role, Topic, Walk, plan};
use super::*;
use crate::budget::{Budget, Stop};
use crate::explicit::{Explored, RuleIndex};
use crate::load::parsed;
use crate::protocol::{Count, Input, Output, Protocol, print, random};

const UP_TO: Count = 6;

fn with_assertions(seed: u64, most_states: usize) -> Protocol {
    let mut rng = random::seeded(seed);
    let mut protocol = random::protocol(&mut rng, most_states);
    protocol.assertions = (0..3).map(|_| random::assertion(&mut rng, &protocol)).collect();
    protocol
}

/// Every admitted input of so many agents, in order. It uses no sets.
fn inputs(protocol: &Protocol, agents: Count) -> Vec<Input> {
    let all = protocol.inputs.variables.iter().fold(vec![Vec::new()], |starts, _| {
        let longer =
            |start: Vec<Count>| (0..=agents).map(move |count| [&start[..], &[count]].concat());
        starts.into_iter().flat_map(longer).collect()
    });
    all.into_iter()
        .map(Input)
        .filter(|i| i.agents() == agents && protocol.inputs.admits(i))
        .collect()
}

/// Whether the input shows something, and the output that it settles on if there is just one.
fn explore(protocol: &Protocol, question: Question<'_>, input: &Input) -> (bool, Option<Output>) {
    let start = protocol.initial(input);
    let (rules, budget) = (RuleIndex::new(protocol), Budget::unlimited());
    let mut explored = Explored::new(&rules, [start.clone()], usize::MAX, &budget).unwrap();
    let mut reaches = |goal| explored.can_reach(&start, goal).unwrap();
    if let Question::Assertion(assertion) = question {
        return (reaches(Goal::Telltale(assertion)), None);
    }
    let [zero, one] = Output::BOTH.map(|output| reaches(Goal::Settled(output)));
    let output = (zero != one && !reaches(Goal::Unsettled)).then_some(Output::from(one));
    let claimed = protocol.predicate.as_ref().map(|claim| Output::from(input.satisfies(claim)));
    (output.is_none() || claimed.is_some_and(|claimed| Some(claimed) != output), output)
}

fn attempt(protocol: &Protocol, question: Question<'_>, strategy: Strategy) -> Outcome {
    let attempt = Attempt { task: Task::Decide(question), up_to: None, take_lead: &|| {} };
    strategy.run(protocol, &Budget::unlimited(), attempt).unwrap()
}

fn agrees_with_search(protocol: &Protocol, question: Question<'_>, outcome: &Outcome) {
    let text = print::protocol(protocol);
    assert_eq!(outcome.answer.undecided(), None, "{text}");
    let reported = outcome.answer.evidence().map(|evidence| &evidence.input);
    let sizes = 0..=reported.map_or(UP_TO, Input::agents);
    let mut all = sizes.flat_map(|agents| inputs(protocol, agents));
    let first = all.find(|input| explore(protocol, question, input).0);
    assert_eq!(reported, first.as_ref(), "{question:?} of\n{text}");
    let Some(computed) = &outcome.computes else {
        let is_proof = matches!((question, &outcome.answer), (Question::Outputs, Answer::NoInput));
        return assert!(!is_proof, "no predicate for\n{text}");
    };
    for input in (0..=UP_TO).flat_map(|agents| inputs(protocol, agents)) {
        let output = explore(protocol, question, &input).1;
        let listed = computed.minterms.iter().any(|bounds| {
            bounds.iter().all(|(variable, interval)| interval.contains(input.0[variable.index()]))
        });
        assert_eq!(output, Some(listed.into()), "{input:?} of\n{text}");
        assert_eq!(input.satisfies(&computed.formula), listed, "{input:?} of\n{text}");
    }
}

#[test]
fn every_strategy_gives_the_same_answer_and_the_search_agrees() {
    let mut verdicts = std::collections::BTreeSet::new();
    for seed in 0..400 {
        let protocol = with_assertions(seed, 5);
        let engines = [EngineKind::Diagram, EngineKind::Conf];
        let strategies = engines.map(Strategy::for_verdicts).concat();
        for question in Question::all(&protocol) {
            let first = attempt(&protocol, question, strategies[0]);
            agrees_with_search(&protocol, question, &first);
            let mut siblings = std::collections::BTreeMap::from([(false, first.computes.clone())]);
            for &strategy in &strategies[1..] {
                let other = attempt(&protocol, question, strategy);
                if other.computes != first.computes {
                    agrees_with_search(&protocol, question, &other);
                }
                assert_eq!(other.answer, first.answer, "seed {seed}, {strategy:?}");
                // The engines may pick different minterms, but the strategies of one may not.
                let sibling = siblings.entry(strategy.engine == EngineKind::Conf);
                assert_eq!(
                    other.computes,
                    *sibling.or_insert(other.computes.clone()),
                    "seed {seed}"
                );
            }
        }
        verdicts.insert(
            check(&protocol, &Options::default(), &Budget::unlimited()).verdict(&protocol).word(),
        );
    }
    assert_eq!(
        Vec::from_iter(verdicts),
        ["correct", "ill-specified", "incorrect", "well-specified"]
    );
}

#[test]
fn the_first_look_changes_no_answer() {
    for seed in 400..600 {
        let protocol = with_assertions(seed, 6);
        let findings = check(&protocol, &Options::default(), &Budget::unlimited());
        for (question, answer) in findings.answers(&protocol) {
            let strategy = Strategy::for_verdicts(EngineKind::Diagram)[0];
            assert_eq!(*answer, attempt(&protocol, question, strategy).answer, "seed {seed}");
        }
    }
}

#[test]
fn the_papers_steps_pass_exactly_where_the_check_does() {
    for seed in 600..800 {
        let protocol = Protocol { predicate: None, ..with_assertions(seed, 5) };
        let findings = check(&protocol, &Options::default(), &Budget::unlimited());
        let mut walk = Walk::new(plain_diagrams(&protocol, &Budget::unlimited()), plan(&protocol));
        (0..plan(&protocol).len()).for_each(|step| walk.finish(step, seed % 2 * 100_000).unwrap());
        let topics = [Topic::Outputs].into_iter().chain((0..).map(Topic::Assertion));
        for (topic, (question, answer)) in topics.zip(findings.answers(&protocol)) {
            let is_test = |role| matches!(role, Role::MustBeEmpty | Role::MustHaveMember);
            let mut tests =
                walk.steps().filter(|(step, _)| step.topic == topic && is_test(step.role));
            let passed = tests.all(|(_, progress)| progress.passed == Some(true));
            assert_eq!(Some(passed), answer.holds(question), "seed {seed}, {topic:?}");
        }
    }
}

fn tower(floors: usize, rest: &str) -> Protocol {
    parsed(&format!(
        "param n = {floors}\nstates q[1..n], r\ninput x = q[1]\noutput 1: q[n]\n\
         q[i] sees q[i] -> q[i+1] for i in 1..n-1\nq[i] sees q[n] -> q[n] for i in 1..n-1\n{rest}"
    ))
}

#[test]
fn failures_beyond_explicit_search_have_replayed_runs() {
    let cases = [
        ("predicate x > n", Failure::WrongOutput),
        ("q[n] sees q[n] -> r\nr sees q[n] -> q[n]", Failure::NoConsensus),
        ("q[n-1] sees q[n-1] -> r\nq[i] sees r -> r for i in 1..n", Failure::TwoOutcomes),
    ];
    for (rest, failure) in cases {
        let protocol = tower(50, rest);
        let findings = check(&protocol, &Options::default(), &Budget::unlimited());
        let evidence = findings.outputs.as_ref().unwrap().answer.evidence().unwrap();
        assert_eq!((evidence.input.agents(), evidence.failure), (50, Some(failure)));
        assert!(!evidence.shortest);
        assert!(evidence.routes.iter().all(|route| route.run.interactions() >= 50 * 49 / 2));
    }
}

#[test]
fn a_claim_that_is_not_counting_is_refuted_beyond_explicit_search() {
    let protocol = tower(40, "predicate x >= n and x % 2 == 0");
    let outputs = check(&protocol, &Options::default(), &Budget::unlimited()).outputs.unwrap();
    assert_eq!(outputs.answer.evidence().unwrap().input, Input(vec![41]));
    assert_eq!(print::predicate(&protocol, &outputs.computes.unwrap().formula), "x >= 40");

    let options = Options { up_to: Some(40), ..Options::default() };
    let answer = check(&protocol, &options, &Budget::unlimited()).outputs.unwrap().answer;
    let undecided = Undecided { reason: Reason::NotCounting, checked_up_to: Some(40) };
    assert_eq!(answer, Answer::Undecided(undecided));
}

#[test]
fn a_spent_budget_never_gives_a_verdict() {
    let protocol = tower(300, "predicate x >= n");
    let cancelled = Budget::unlimited();
    cancelled.cancel();
    let budgets = [
        (cancelled, Stop::Cancelled),
        (Budget::new(Some(std::time::Duration::ZERO), usize::MAX), Stop::Time),
        (Budget::new(None, 300_000), Stop::Memory),
    ];
    for (budget, expected) in budgets {
        let answer = check(&protocol, &Options::default(), &budget).outputs.unwrap().answer;
        let reason = &answer.undecided().unwrap().reason;
        assert!(matches!(reason, Reason::Stopped(stop, _) if *stop == expected), "{reason:?}");
        assert_eq!(budget.memory_used(), 0);
    }
}

#[test]
fn the_computed_predicate_is_short() {
    let computes = |predicate: &str| {
        let (names, formula) = crate::protocol::lower::free_predicate(predicate).unwrap();
        let protocol = parsed(&format!("input {}\noutput 1: x", names.join(", ")));
        let mut space = plain_diagrams(&protocol, &Budget::unlimited());
        let admitted = space.admitted().unwrap();
        let by_output = [formula.clone().negated(), formula].map(|side| {
            let side = space.satisfying(&side).unwrap();
            crate::sets::Engine::intersection(&mut space.engine, &side, &admitted).unwrap()
        });
        let computed = describe::describe(&mut space, &by_output).unwrap().unwrap();
        print::predicate(&protocol, &computed.formula)
    };
    assert_eq!(computes("x > 3 and y >= 0"), "x >= 4");
    assert_eq!(computes("x >= 1 or y >= 2"), "true");
    assert_eq!(computes("x + 2*y > 4"), "x + 2*y >= 5");
    assert_eq!(computes("x + y + z <= 5"), "x + y + z < 6");
    assert_eq!(computes("x == 1000000000 or y >= 7"), "x == 1000000000 or y >= 7");
    let clauses = "(x >= 1 or y >= 1) and (z >= 1 or w >= 1)";
    assert_eq!(computes(clauses), clauses);
}
