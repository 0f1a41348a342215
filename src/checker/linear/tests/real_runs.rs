//! Whatever its data, a step that the checker accepts is true of real failures.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;

use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use super::{at_most, multiset, protocol, unwatched};
use crate::checker::linear::proof::{Group, Order, Step, Way};
use crate::checker::linear::system::{C, D, System};
use crate::checker::model::{Multiset, Protocol, Rule};
use crate::checker::{Condition, Fact, Form, Goal, Net, Ranking, alternatives};

const STATES: usize = 4;

type Agents = [i64; STATES];

fn states(rng: &mut ChaCha8Rng, count: usize) -> Vec<usize> {
    (0..count).map(|_| rng.random_range(0..STATES)).collect()
}

fn random_protocol(rng: &mut ChaCha8Rng) -> Protocol {
    let rule = |rng: &mut ChaCha8Rng| {
        let agents = [1, 2, 2, 2, 3][rng.random_range(0..5)];
        let fewer = if rng.random_bool(0.1) { rng.random_range(0..=agents) } else { 0 };
        Rule { left: multiset(&states(rng, agents)), right: multiset(&states(rng, agents - fewer)) }
    };
    let rules = (0..rng.random_range(2..9)).map(|_| rule(rng)).collect();
    Protocol { rules, variables: vec![0, 1], ..protocol(STATES, &[]) }
}

/// The enabled rules, and where each leads.
fn successors(net: &Net, from: Agents) -> Vec<(usize, Agents)> {
    let rules = net.protocol.rules.iter().enumerate();
    let enabled =
        rules.filter(|(_, rule)| rule.left.iter().all(|&(at, agents)| from[at] >= agents));
    let fire = |(number, rule): (usize, &Rule)| {
        let mut to = from;
        rule.left.iter().for_each(|&(at, agents)| to[at] -= agents);
        rule.right.iter().for_each(|&(at, agents)| to[at] += agents);
        (number, to)
    };
    enabled.map(fire).collect()
}

fn reachable(net: &Net, from: Agents) -> Vec<Agents> {
    let (mut all, mut done) = (vec![from], 0);
    while let Some(&current) = all.get(done) {
        for (_, to) in successors(net, current) {
            if !all.contains(&to) {
                all.push(to);
            }
        }
        done += 1;
    }
    all
}

/// Takes random steps until `is_done`, and counts the firings.
fn walk(
    rng: &mut ChaCha8Rng,
    net: &Net,
    at: &mut Agents,
    firings: &mut [i64],
    is_done: impl Fn(Agents, &[i64]) -> bool,
) {
    while !is_done(*at, firings) {
        let &(rule, to) = successors(net, *at).choose(rng).unwrap();
        firings[rule] += 1;
        *at = to;
    }
}

/// The values of the unknowns for a random fair run, and the members of its bottom component.
fn real_failure(rng: &mut ChaCha8Rng, net: &Net, order: &Order) -> (Vec<i64>, Vec<Agents>) {
    let input = [rng.random_range(1..3), rng.random_range(1..3)];
    let mut at = [input[0], input[1], 0, 0];
    let (mut first, mut tour) = (vec![0; net.effects.len()], vec![0; net.effects.len()]);
    let ahead: BTreeMap<_, _> =
        reachable(net, at).into_iter().map(|it| (it, reachable(net, it))).collect();
    let is_bottom = |at| ahead[&at].iter().all(|other| ahead[other].contains(&at));
    walk(rng, net, &mut at, &mut first, |at, _| is_bottom(at));
    let members = ahead[&at].clone();
    let key = |member: &&Agents| {
        let weight: i64 = order.weights.iter().map(|&(at, weight)| weight * member[at]).sum();
        (weight, order.preferred.iter().map(|&at| -member[at]).collect::<Vec<_>>())
    };
    let (least, last) = (*members.iter().min_by_key(key).unwrap(), *members.choose(rng).unwrap());
    walk(rng, net, &mut at, &mut first, |at, _| at == least);
    let enabled: Vec<_> = members.iter().flat_map(|&member| successors(net, member)).collect();
    let is_toured =
        |at, fired: &[i64]| at == last && enabled.iter().all(|&(rule, _)| fired[rule] > 0);
    walk(rng, net, &mut at, &mut tour, is_toured);
    ([&input[..], &least, &first, &last, &tour].concat(), members)
}

/// A number from `low` to 2 for some of the states.
fn numbers(rng: &mut ChaCha8Rng, low: i64) -> Vec<(usize, i64)> {
    let mut all: Vec<_> = (0..STATES).map(|state| (state, rng.random_range(low..3))).collect();
    all.retain(|_| rng.random_bool(0.6));
    all
}

fn sparse(agents: &Agents) -> Multiset {
    agents.iter().copied().enumerate().filter(|&(_, agents)| agents > 0).collect()
}

fn random_step(rng: &mut ChaCha8Rng, system: &System, values: &[i64]) -> Step {
    let net = system.net;
    let way = Way { leg: rng.random_range(0..2), backwards: rng.random_bool(0.5) };
    let run = |rng: &mut ChaCha8Rng| -> Vec<usize> {
        (0..rng.random_range(1..3)).map(|_| rng.random_range(0..net.effects.len())).collect()
    };
    match rng.random_range(0..7) {
        0 => Step::Dead(numbers(rng, -2)),
        1 => Step::Reach(run(rng)),
        2 => Step::Scarce { way, caps: numbers(rng, 0) },
        3 => Step::Potential { way, weights: numbers(rng, -1), bound: rng.random_range(0..6) },
        4 => {
            let counts = &system.places[system.legs[way.leg].from];
            let mut all = reachable(net, std::array::from_fn(|at| value(&counts[at], values)));
            all.truncate(all.len() - usize::from(rng.random_bool(0.3)));
            Step::Enumeration { leg: way.leg, configurations: all.iter().map(sparse).collect() }
        }
        5 => {
            let form = Form { terms: numbers(rng, -1), constant: rng.random_range(-3..3) };
            Step::Congruence { form, modulus: rng.random_range(1..4), equations: numbers(rng, -1) }
        }
        _ => {
            let mut runs = [Vec::new(), Vec::new()];
            (0..rng.random_range(1..4)).for_each(|_| runs[rng.random_range(0..2)].push(run(rng)));
            let first = runs.iter().flatten().next().unwrap();
            let need = unwatched(|watch| net.need_and_effect(first, watch)).unwrap().0;
            let group = |(state, agents)| {
                let more = usize::from(rng.random_bool(0.2));
                Group { states: [vec![state], states(rng, more)].concat(), agents }
            };
            let (groups, [disabled, lesser]) = (need.into_iter().map(group).collect(), runs);
            Step::Exclusion { place: [C, D][way.leg], groups, disabled, lesser }
        }
    }
}

fn value(form: &Form, values: &[i64]) -> i64 {
    form.constant + form.terms.iter().map(|&(unknown, it)| it * values[unknown]).sum::<i64>()
}

fn holds(condition: &Condition, values: &[i64]) -> bool {
    match condition {
        Condition::All(parts) => parts.iter().all(|part| holds(part, values)),
        Condition::Fact(Fact::Disjunction(parts)) => parts.iter().any(|part| holds(part, values)),
        Condition::Fact(Fact::Equation(form)) => value(form, values) == 0,
        Condition::Fact(Fact::Inequality(form)) => value(form, values) >= 0,
    }
}

#[test]
fn a_real_failure_meets_the_facts_and_an_alternative_of_every_step() {
    let mut accepted = Vec::new();
    for seed in 0..400 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let protocol = random_protocol(rng);
        let net = unwatched(|watch| Net::new(&protocol, watch)).unwrap();
        let mut preferred = Vec::from_iter(BTreeSet::from_iter(states(rng, STATES)));
        preferred.shuffle(rng);
        let order = Order { weights: numbers(rng, -1), preferred };
        let (values, members) = real_failure(rng, &net, &order);
        let state = rng.random_range(0..STATES);
        let violated = at_most(state, members.iter().map(|it| it[state]).min().unwrap() - 1);
        let goal = Goal::EveryMemberViolates(&violated);
        let system = unwatched(|watch| goal.system(&net, None, watch)).unwrap();
        assert!(system.facts.iter().all(|fact| holds(&Condition::Fact(fact.clone()), &values)));
        let ranking = Ranking::new(&net, &order).unwrap();
        for _ in 0..100 {
            let step = random_step(rng, &system, &values);
            if let Ok(all) =
                unwatched(|it| alternatives(&system, &ranking, &system.facts, &step, it))
            {
                assert!(all.iter().any(|one| holds(one, &values)), "seed {seed}: {step:?}");
                if !accepted.contains(&discriminant(&step)) {
                    accepted.push(discriminant(&step));
                }
            }
        }
    }
    assert_eq!(accepted.len(), 7);
}
