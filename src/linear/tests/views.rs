//! The view of a proof is a tree whose contradictions can be added up from the view alone.

use std::collections::BTreeMap;

use super::general::FAMILIES;
use super::{attempt, family, parsed, statements};
use crate::budget::Budget;
use crate::linear::Attempt;
use crate::linear::view::{
    Argument, CaseId, Fact, FactId, Invariant, Leg, Place, Refutation, Step, Unknown,
};
use crate::protocol::{Multiset, Protocol, StateId};

fn views(protocol: &Protocol) -> Vec<Refutation> {
    let view = |statement| match attempt(protocol, &statement) {
        Ok(Attempt::Proved(proof)) => proof.view(&Budget::unlimited()).unwrap(),
        other => panic!("{other:?}"),
    };
    statements(protocol).into_iter().flat_map(view).collect()
}

/// The coefficient of each unknown, and the constant under `None`.
type Total = BTreeMap<Option<Unknown>, i64>;

/// Adds the weight at the beginning of a leg and what its firings add, less the weight at its end.
fn add_invariant(total: &mut Total, protocol: &Protocol, Invariant { leg, weights }: &Invariant) {
    let weight = |state: StateId| weights.iter().find(|it| it.0 == state).map_or(0, |it| it.1);
    let weigh =
        |agents: &Multiset| agents.iter().map(|(at, it)| weight(at) * it as i64).sum::<i64>();
    let mut add = |unknown, amount| *total.entry(unknown).or_default() += amount;
    for (id, rule) in protocol.rules_by_id() {
        add(Some(Unknown::Firings(*leg, id)), weigh(&rule.right) - weigh(&rule.left));
    }
    let end = match *leg {
        Leg::First => Place::Reached,
        Leg::Tour => Place::Failing,
        Leg::Side(side, _) => Place::Beyond(side),
    };
    weights.iter().for_each(|&(state, it)| add(Some(Unknown::Agents(end, state)), -it));
    if *leg == Leg::First {
        add(None, weigh(&protocol.inputs.leaders));
        for id in protocol.inputs.variable_ids() {
            add(Some(Unknown::Input(id)), weight(protocol.inputs.variable(id).state));
        }
    } else {
        weights
            .iter()
            .for_each(|&(state, it)| add(Some(Unknown::Agents(Place::Reached, state)), it));
    }
}

/// Goes through a case and those within it, and returns how many they are.
fn assert_sound(protocol: &Protocol, view: &Refutation, case: CaseId, known: &[FactId]) -> usize {
    let case = &view.cases[case.0];
    let known = [known, &case.assumes].concat();
    match &case.argument {
        Argument::Step { cases, .. } => {
            let is_used = |case: &CaseId| !view.cases[case.0].assumes.is_empty();
            assert!(cases.is_empty() || cases.iter().any(is_used));
            1 + cases.iter().map(|&case| assert_sound(protocol, view, case, &known)).sum::<usize>()
        }
        Argument::Contradiction { invariants, facts } => {
            let mut total = Total::new();
            invariants.iter().for_each(|invariant| add_invariant(&mut total, protocol, invariant));
            for (fact, multiplier) in facts {
                assert!(known.contains(fact));
                let (Fact::NotNegative(sum) | Fact::Zero(sum)) = &view.facts[fact.0] else {
                    panic!()
                };
                let terms = sum.terms.iter().map(|&(unknown, it)| (Some(unknown), it));
                for (unknown, amount) in terms.chain([(None, sum.constant)]) {
                    *total.entry(unknown).or_default() += multiplier * amount;
                }
            }
            assert!(total[&None] < 0 && total.values().all(|&sum| sum <= 0));
            1
        }
    }
}

#[test]
fn contradictions_add_up_from_the_facts_of_their_cases() {
    let with_side_leg = parsed("input x = a\noutput 1: b\na -> b\nassert always a >= 1 or stable1");
    for protocol in FAMILIES.iter().map(|(name, _)| family(name, 3)).chain([with_side_leg]) {
        for view in views(&protocol) {
            assert_eq!(assert_sound(&protocol, &view, CaseId(0), &[]), view.cases.len());
        }
    }
}

#[test]
fn a_proof_has_only_the_steps_that_it_needs() {
    let protocol = parsed(
        "input x = leader
         leader, leader -> leader, follower
         follower -> retired
         assert eventually always leader <= 1",
    );
    let steps =
        views(&protocol).remove(0).cases.into_iter().filter_map(|case| match case.argument {
            Argument::Step { step, .. } => Some(step),
            Argument::Contradiction { .. } => None,
        });
    let [Step::Dead { weights }, Step::Exclusion { .. }, ..] = &steps.collect::<Vec<_>>()[..]
    else {
        panic!()
    };
    assert_eq!(weights, &[(StateId::new(0), 1)]);
}
