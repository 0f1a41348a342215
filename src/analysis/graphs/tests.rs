//! The graphs, held to searches that use nothing but the concrete step.

use std::collections::{BTreeMap, BTreeSet};

use super::states::Arrow;
use super::*;
use crate::budget::Budget;
use crate::examples;
use crate::explicit::RuleIndex;
use crate::load::parsed;
use crate::protocol::{Configuration, Input, Modality, Protocol, RuleId, SetAtom, random};

type Configurations = BTreeSet<Configuration>;

fn steps(protocol: &Protocol, at: &Configuration) -> Vec<(RuleId, Configuration)> {
    let fire = |id| {
        let mut next = at.clone();
        protocol.rule(id).fire(&mut next, 1).then_some((id, next))
    };
    protocol.enabled(at).filter_map(fire).collect()
}

fn reachable(protocol: &Protocol, start: &Configuration) -> Configurations {
    let (mut found, mut pending) = (Configurations::new(), vec![start.clone()]);
    while let Some(at) = pending.pop() {
        if found.insert(at.clone()) {
            pending.extend(steps(protocol, &at).into_iter().map(|(_, next)| next));
        }
    }
    found
}

/// By the definition: all that a member reaches leads back to it.
fn bottom_components(protocol: &Protocol, start: &Configuration) -> BTreeSet<Configurations> {
    let all = reachable(protocol, start).into_iter();
    let from: BTreeMap<_, _> = all.map(|at| (at.clone(), reachable(protocol, &at))).collect();
    let bottom = from.iter().filter(|(at, ahead)| ahead.iter().all(|it| from[it].contains(at)));
    bottom.map(|(_, ahead)| ahead.clone()).collect()
}

fn agreement(protocol: &Protocol, members: &Configurations) -> Agreement {
    let consensuses: BTreeSet<_> = members.iter().map(|at| protocol.consensus(at)).collect();
    if let [Some(output)] = Vec::from_iter(consensuses.clone())[..] {
        return Agreement::Stable(output);
    }
    let leaving = |output| {
        let agreeing = members.iter().filter(|at| protocol.consensus(at) == Some(output));
        let all = agreeing.flat_map(|at| steps(protocol, at));
        all.filter(|(_, to)| protocol.consensus(to) != Some(output)).map(|(id, _)| id).collect()
    };
    Agreement::Mixed(consensuses.into_iter().flatten().map(|it| (it, leaving(it))).collect())
}

/// Checks the assertions that only count agents against an ending.
fn check_assertions(protocol: &Protocol, ending: &BottomComponent, members: &Configurations) {
    for (id, assertion) in protocol.assertions_by_id() {
        if !assertion.set.atoms().iter().all(|atom| matches!(atom, SetAtom::Counts(_))) {
            continue;
        }
        let mut truths = members.iter().map(|at| {
            assertion.set.holds(&mut |it| matches!(it, SetAtom::Counts(it) if it.holds(|q| at[q])))
        });
        let fails = match assertion.modality {
            Modality::Always | Modality::EventuallyAlways => truths.any(|holds| !holds),
            Modality::AlwaysEventually => truths.all(|holds| !holds),
            _ => false,
        };
        assert_eq!(ending.refutes.contains(&id), fails, "{protocol:?}");
    }
}

fn graph_of(protocol: &Protocol, input: &Input, most: usize) -> ConfigurationGraph {
    ConfigurationGraph::new(&RuleIndex::new(protocol), input, most, &Budget::unlimited()).unwrap()
}

fn members(drawn: &ConfigurationGraph, ending: &BottomComponent) -> Configurations {
    ending.members.iter().map(|&node| drawn.graph.configuration(node)).collect()
}

#[test]
fn endings_are_the_bottom_components_of_a_plain_search() {
    let (mut loops, mut left_consensuses, mut partial) = (0, 0, 0);
    for seed in 0..300 {
        let mut rng = random::seeded(seed);
        let make = if seed % 2 == 0 { random::general } else { random::protocol };
        let mut protocol = make(&mut rng, 4);
        protocol.assertions.push(random::assertion(&mut rng, &protocol));
        let input = Input(protocol.inputs.variable_ids().map(|_| 1 + seed % 3).collect());
        let (drawn, start) = (graph_of(&protocol, &input, 10_000), protocol.initial(&input));
        if drawn.graph.len() > 60 {
            continue;
        }
        let expected = bottom_components(&protocol, &start);
        let found: BTreeSet<_> = drawn.endings.iter().map(|it| members(&drawn, it)).collect();
        assert_eq!((&found, drawn.endings.len()), (&expected, expected.len()), "seed {seed}");
        for ending in &drawn.endings {
            let members = members(&drawn, ending);
            let expected = protocol.outputs.as_ref().map(|_| agreement(&protocol, &members));
            assert_eq!(ending.agreement, expected, "seed {seed}");
            check_assertions(&protocol, ending, &members);
            loops += usize::from(members.len() > 1);
            left_consensuses +=
                usize::from(matches!(expected, Some(Agreement::Mixed(it)) if !it.is_empty()));
        }
        for node in drawn.graph.nodes() {
            let at = drawn.graph.configuration(node);
            assert_eq!(drawn.run_to(node).end(&protocol).as_ref(), Ok(&at));
            assert_eq!(drawn.ending_of(node).is_some(), expected.iter().any(|it| it.contains(&at)));
        }
        let part = graph_of(&protocol, &input, drawn.graph.len() / 2);
        assert!(part.endings.iter().all(|it| expected.contains(&members(&part, it))), "{seed}");
        partial += usize::from(!part.graph.is_whole());
    }
    assert!(loops >= 20 && left_consensuses >= 5 && partial >= 50, "{loops} {left_consensuses}");
}

#[test]
fn the_arrows_of_each_rule_add_up_to_its_effect() {
    for example in examples::ALL {
        let protocol = parsed(example.text);
        let graph = StateGraph::new(&protocol, &Budget::unlimited()).unwrap();
        let mut effects = vec![vec![0; protocol.states.len()]; protocol.rules.len()];
        for Arrow { from, to, flow } in &graph.arrows {
            match (graph.vertices[*from], graph.vertices[*to], flow) {
                (Vertex::State(_), Vertex::State(_), Flow::Rules(rules)) => {
                    for rule in rules {
                        effects[rule.index()][*from] -= 1;
                        effects[rule.index()][*to] += 1;
                    }
                }
                (Vertex::State(_), Vertex::Rule(rule), &Flow::Agents(agents)) => {
                    effects[rule.index()][*from] -= agents as i64;
                }
                (Vertex::Rule(rule), Vertex::State(_), &Flow::Agents(agents)) => {
                    effects[rule.index()][*to] += agents as i64;
                }
                other => panic!("{other:?}"),
            }
        }
        for (rule, effect) in protocol.rules.iter().zip(effects) {
            let change = |q| rule.right.count(q) as i64 - rule.left.count(q) as i64;
            assert_eq!(effect, protocol.state_ids().map(change).collect::<Vec<_>>());
        }
        assert_eq!(BTreeSet::from_iter(&graph.rank).len(), graph.vertices.len());
    }
}

#[test]
fn the_inputs_of_a_size_are_all_that_are_admitted() {
    let protocol = parsed("input x = a, y = b, z = a\nassume x > y\nassume z <= 2\na -> b");
    for agents in 0..7 {
        let pairs = (0..=agents).flat_map(|x| (0..=agents - x).map(move |y| (x, y)));
        let all = pairs.map(|(x, y)| Input(vec![x, y, agents - x - y]));
        let expected: BTreeSet<_> = all.filter(|it| protocol.inputs.admits(it)).collect();
        let listed = InputsOfSize::new(&protocol, agents, &Budget::unlimited()).unwrap();
        assert!(listed.is_complete && listed.inputs.len() == expected.len());
        assert_eq!(BTreeSet::from_iter(listed.inputs), expected);
    }
}
