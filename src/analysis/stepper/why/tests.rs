//! Reasons held to plain searches that use nothing but the concrete step.

use std::collections::BTreeSet;

use super::*;
use crate::analysis::proof_step::ProofStep;
use crate::analysis::statement::Statement;
use crate::analysis::{ForProtocol, Methods, ProofPlan};
use crate::budget::{Budget, Progress};
use crate::examples;
use crate::load::parsed;
use crate::protocol::{
    Direction, Formula, IoProtocol, Output, Protocol, Rule, RuleId, Step, random,
};
use crate::sets::Interval;
use crate::sets::conf::Conf;
use crate::sets::diagram::Diagrams;

/// Every configuration of up to so many agents is looked at.
const AGENTS: u64 = 4;

fn space<E: ForProtocol>(protocol: &Protocol) -> Space<'_, E> {
    Space::new(IoProtocol::new(protocol).unwrap(), &Budget::unlimited(), &Progress::default())
}

fn configurations(states: usize, agents: u64) -> Vec<Configuration> {
    let mut all = vec![Vec::new()];
    for _ in 0..states {
        let longer = |start: Vec<u64>| {
            (0..=agents - start.iter().sum::<u64>()).map(move |n| [&start[..], &[n]].concat())
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all.into_iter().map(Configuration).collect()
}

fn lies_in(row: &Minterm, at: &Configuration) -> bool {
    at.0.iter().enumerate().all(|(state, &count)| row.interval(Counter(state)).contains(count))
}

/// Whether firing a rule again and again, or undoing it, leads from `at` into a row.
fn leads_into(rule: &Rule, direction: Direction, mut at: Configuration, row: &Minterm) -> bool {
    let once = |at: &mut Configuration| match direction {
        Direction::Forward => rule.fire(at, 1),
        Direction::Backward => rule.unfire(at, 1),
    };
    std::iter::from_fn(|| once(&mut at).then(|| lies_in(row, &at))).any(|is_there| is_there)
}

/// Checks all that the screen says of a derivation.
fn check_derivation<E: ForProtocol>(
    space: &mut Space<'_, E>,
    stepper: &Stepper<E::Set>,
    membership: &Membership,
) {
    let protocol = space.protocol;
    let derivation = membership.derivation.as_ref().expect("every member has a derivation");
    let (links, direction) = (&derivation.links, derivation.direction);
    assert_eq!(links[0].round, 0);
    assert_eq!(links.last().unwrap().example(protocol), membership.example);
    for (at, link) in links.iter().enumerate() {
        let example = link.example(protocol);
        let mut run = derivation.run.start.clone();
        for step in derivation.steps_to(at) {
            assert!((0..step.times).all(|_| protocol.rule(step.rule).fire(&mut run, 1)));
        }
        assert_eq!(run, example);
        let members = space.engine.minterm(&link.row).unwrap();
        assert!(space.engine.is_subset(&members, &stepper.rounds[link.round].set).unwrap());
        let mut earlier = stepper.rounds[..link.round].iter();
        assert!(
            lies_in(&link.row, &example) && !earlier.any(|it| space.contains(&it.set, &example))
        );
        let Some(firing) = &link.firing else { continue };
        let (rule, before) = (protocol.rule(firing.step.rule), &links[at - 1].row);
        let fired = firing.result(before);
        for at_all in configurations(protocol.states.len(), AGENTS) {
            let is_fired = lies_in(&fired, &at_all);
            assert!(is_fired || !(derivation.gives_whole_row(at) && lies_in(&link.row, &at_all)));
            assert!(!is_fired || leads_into(rule, direction.reversed(), at_all, before));
        }
    }
    if let Some(input) = &membership.input {
        assert!(protocol.inputs.admits(input) && protocol.initial(input) == derivation.run.start);
    }
}

/// Returns how many links it has checked.
fn check_fixpoints<E: ForProtocol>(protocol: &Protocol, seed: u64) -> usize {
    let (mut space, mut links) = (space::<E>(protocol), 0);
    let steps = ProofPlan::new(&Methods::new(protocol)).steps.into_iter();
    for step in steps.filter(|step| step.direction().is_some()) {
        let mut stepper = Stepper::new(protocol, step);
        stepper.advance(&mut space).unwrap();
        // The rounds come about in each way that the explorer has.
        if seed % 3 == 1 && !protocol.rules.is_empty() {
            stepper.fire(&mut space, 0, RuleId::new(protocol.rules.len() - 1)).unwrap();
        }
        let finish = if seed % 3 == 2 { Stepper::saturate } else { Stepper::finish };
        finish(&mut stepper, &mut space).unwrap();
        let last = stepper.rounds.len() - 1;
        for row in stepper.view(&mut space, last, 6).unwrap().rows {
            let topic = Topic::Row(row.minterm.clone());
            let membership = stepper.membership(&mut space, &topic, Detail::Full).unwrap();
            check_derivation(&mut space, &stepper, &membership);
            let derivation = membership.derivation.unwrap();
            assert_eq!(derivation.links.last().unwrap().row, row.minterm);
            links += derivation.links.len() - 1;
        }
    }
    links
}

#[test]
fn every_row_of_a_fixpoint_unfolds_to_round_0_with_either_engine() {
    let mut links = 0;
    for seed in 0..90 {
        let protocol = random::protocol(&mut random::seeded(seed), 4);
        links += check_fixpoints::<Diagrams>(&protocol, seed);
        links += check_fixpoints::<Conf>(&protocol, seed);
    }
    assert!(links >= 500, "only {links} links");
}

#[test]
fn so_does_every_row_under_rules_that_are_no_observations() {
    let mut links = 0;
    for seed in 0..60 {
        let protocol = random::general(&mut random::seeded(seed), 4);
        let mut space =
            Space::<Diagrams>::general(&protocol, &Budget::unlimited(), &Progress::default());
        let mut stepper = Stepper::new(&protocol, ProofStep::Unstable(Output::ZERO));
        let finish = if seed % 2 == 0 { Stepper::saturate } else { Stepper::finish };
        finish(&mut stepper, &mut space).unwrap();
        for row in stepper.view(&mut space, stepper.rounds.len() - 1, 6).unwrap().rows {
            let membership =
                stepper.membership(&mut space, &Topic::Row(row.minterm), Detail::Full).unwrap();
            check_derivation(&mut space, &stepper, &membership);
            links += membership.derivation.unwrap().links.len() - 1;
        }
    }
    assert!(links >= 30, "only {links} links");
}

fn reachable(protocol: &Protocol, start: &Configuration) -> BTreeSet<Configuration> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start.clone()]);
    while let Some(at) = pending.pop() {
        if seen.insert(at.clone()) {
            let fired = protocol.rules.iter().map(|rule| (rule, at.clone()));
            pending.extend(fired.filter_map(|(rule, mut it)| rule.fire(&mut it, 1).then_some(it)));
        }
    }
    seen
}

#[test]
fn a_probe_agrees_with_a_search_from_its_configuration() {
    for seed in 0..40 {
        let protocol = random::protocol(&mut random::seeded(seed), 4);
        let mut space = space::<Diagrams>(&protocol);
        let output = protocol.output_ids().last().unwrap();
        let agree =
            |at: &Configuration| at.occupied().all(|(q, _)| protocol.output(q) == Some(output));
        let is_stable = |at: &Configuration| reachable(&protocol, at).iter().all(agree);
        let mut stepper = Stepper::new(&protocol, ProofStep::CanSettle(output));
        stepper.finish(&mut space).unwrap();
        for at in configurations(protocol.states.len(), 3) {
            let topic = Topic::Configuration(at.clone());
            let membership = stepper.membership(&mut space, &topic, Detail::Brief).unwrap();
            assert_eq!(membership.is_inside(), reachable(&protocol, &at).iter().any(is_stable));
            match &membership.standing {
                Standing::Inside { round, .. } => {
                    assert_eq!(*round == 0, is_stable(&at));
                    check_derivation(&mut space, &stepper, &membership);
                }
                Standing::Outside { nearest, hull } => {
                    let hull = space.engine.minterm(hull.as_ref().unwrap()).unwrap();
                    assert!(space.engine.is_subset(&stepper.latest(&space), &hull).unwrap());
                    assert!(!lies_in(nearest.as_ref().unwrap(), &at));
                }
            }
        }
    }
}

#[test]
fn a_firing_is_one_minterm_of_the_papers_fire() {
    let protocol = parsed("input a\na sees a -> b\na sees b -> b\na sees c -> b\na -> b");
    let bounds = [Interval::ANY, Interval::at_least(2), Interval::exactly(0), Interval::at_most(3)];
    let mut conf = space::<Conf>(&protocol);
    let mut fired = 0;
    for code in 0..bounds.len().pow(3) {
        let bound = |state: u32| bounds[code / bounds.len().pow(state) % bounds.len()];
        let from: Minterm = (0..3).map(|state| (Counter(state as usize), bound(state))).collect();
        for (id, rule) in protocol.rules_by_id() {
            for direction in [Direction::Forward, Direction::Backward] {
                let firings = (1..=4).map(|times| Step { rule: id, times });
                let firings = firings.filter_map(|step| Firing::new(rule, direction, step, &from));
                let start = conf.engine.minterm(&from).unwrap();
                let mut ours = start.clone();
                for firing in firings {
                    let result = conf.engine.minterm(&firing.result(&from)).unwrap();
                    ours = conf.engine.union(&ours, &result).unwrap();
                    fired += 1;
                }
                let theirs = conf.fire(id, direction, &start).unwrap();
                assert!(conf.engine.is_subset(&ours, &theirs).unwrap(), "{from:?} {id:?}");
                assert!(conf.engine.is_subset(&theirs, &ours).unwrap(), "{from:?} {id:?}");
            }
        }
    }
    assert!(fired > 1000, "only {fired} firings");
}

#[test]
fn a_billion_agents_are_taken_back_in_a_few_steps() {
    let flock = examples::ALL.iter().find(|example| example.name == "flock").unwrap();
    let protocol = parsed(flock.text);
    let mut space = space::<Diagrams>(&protocol);
    let mut stepper = Stepper::new(&protocol, ProofStep::Reachable);
    stepper.finish(&mut space).unwrap();
    let topic = Topic::Configuration(Configuration(vec![0, 0, 0, 1_000_000_000]));
    let membership = stepper.membership(&mut space, &topic, Detail::Brief).unwrap();
    let run = membership.derivation.unwrap().run;
    assert!(run.steps.len() <= 5 && run.start.0[2..] == [0, 0], "{run:?}");
    assert_eq!(run.end(&protocol), Ok(membership.example));
}

#[test]
fn a_round_that_took_all_others_unfolds_into_a_link_for_each_rule() {
    let protocol = parsed(
        "states q[1..20]\ninput x = q[1]\nq[i] sees q[i] -> q[i+1] for i in 1..19\n\
         q[i] sees q[20] -> q[20] for i in 1..19",
    );
    let mut space = space::<Diagrams>(&protocol);
    let mut stepper = Stepper::new(&protocol, ProofStep::Reachable);
    stepper.saturate(&mut space).unwrap();
    let topic = Topic::Row(Minterm::from_iter([(Counter(19), Interval::at_least(20))]));
    let derivation = stepper.membership(&mut space, &topic, Detail::Full).unwrap().derivation;
    let run = derivation.unwrap().run;
    assert_eq!((run.interactions(), run.steps.len()), (19 * 20 / 2 + 19, protocol.rules.len()));
}

/// The statement that the screen shows must be the one that the step tests.
#[test]
fn each_test_passes_exactly_if_its_statement_holds_and_its_parts_cover_it() {
    let mut passed = 0;
    for seed in 0..60 {
        let mut rng = random::seeded(seed);
        let mut protocol = random::protocol(&mut rng, 4);
        protocol.assertions.push(random::assertion(&mut rng, &protocol));
        let mut space = space::<Diagrams>(&protocol);
        for step in ProofPlan::new(&Methods::new(&protocol)).steps {
            let mut stepper = Stepper::new(&protocol, step.clone());
            stepper.saturate(&mut space).unwrap();
            if let Some(formula) = step.formula(&protocol) {
                let (ours, own) = (space.set(&formula).unwrap(), stepper.latest(&space));
                assert!(space.engine.is_subset(&ours, &own).unwrap());
                assert!(space.engine.is_subset(&own, &ours).unwrap());
            }
            let parts = stepper.parts(&mut space).unwrap();
            let (whole, holds) = match step.statement(&protocol) {
                Statement::Covered(whole, covers) => {
                    let sets = [whole, Formula::Or(covers)].map(|it| space.set(&it).unwrap());
                    (sets[0].clone(), space.engine.is_subset(&sets[0], &sets[1]).unwrap())
                }
                Statement::Meets(whole, other) => {
                    let both = space.set(&Formula::And(vec![whole, other])).unwrap();
                    (both.clone(), !space.engine.is_empty(&both))
                }
                Statement::Set(_)
                | Statement::OneOutcome
                | Statement::AsClaimed
                | Statement::ByInput(_) => continue,
            };
            assert_eq!(stepper.progress.passed, Some(holds), "seed {seed}, {step:?}");
            passed += usize::from(holds);
            let views = || parts.shared.iter().map(|(_, view)| view).chain([&parts.own]);
            for at in configurations(protocol.states.len(), AGENTS) {
                let mut rows = views().flat_map(|view| &view.rows);
                assert_eq!(rows.any(|row| lies_in(&row.minterm, &at)), space.contains(&whole, &at));
            }
        }
    }
    assert!(passed >= 30, "only {passed} tests pass");
}
