use rand::RngExt;

use super::*;
use crate::analysis::{KnownFailure, checked};
use crate::explicit::RuleIndex;
use crate::load::{Overrides, Source, parsed};
use crate::protocol::{StateId, print, random};
use crate::report::repair::{scope, summary};

/// The repairs of a text in which something fails. Each is checked again from its own text, also
/// with the other values of parameters that it names.
#[track_caller]
fn repaired(text: &str, options: Options) -> Outcome {
    let protocol = parsed(text);
    let findings = checked(&protocol);
    assert_eq!(findings.all_hold(&protocol), Some(false), "{text}");
    let file = File { text, parameters: &[], assertions: &[], protocol: &protocol };
    let outcome = search(file, &findings, options, &Budget::unlimited(), &Progress::default());
    assert_eq!(outcome.stop, None);
    for repair in &outcome.repairs {
        let own = parsed(&repair.text);
        assert_eq!(print::claims(&own).count(), print::claims(&protocol).count());
        for parameters in repair.also_proved.chunks(1).chain([&[][..]]) {
            let overrides = Overrides { parameters: parameters.into(), ..Overrides::default() };
            let mended = Source::new("test.pp", &repair.text).load(&overrides).protocol.unwrap();
            assert_eq!(checked(&mended).all_hold(&mended), Some(true), "{}", repair.text);
        }
        let comments = |text: &str| text.matches('#').count();
        assert_eq!(comments(&repair.text), comments(text), "{}", repair.text);
    }
    outcome
}

const BEST: Options = Options { edits: 1, limit: 1 };

fn example(name: &str) -> &'static str {
    crate::examples::find(name).unwrap().text
}

/// Makes a slip in a text, and expects the best repair to take just that back.
#[track_caller]
fn takes_back(text: &str, right: &str, wrong: &str) -> String {
    assert!(text.contains(right), "{right}");
    let outcome = repaired(&text.replacen(right, wrong, 1), BEST);
    assert_eq!(outcome.repairs.first().map(|repair| repair.text.as_str()), Some(text), "{wrong}");
    summary(&outcome.repairs[0])
}

const FLOCK: &str = "\
param n = 3
let top(i) = min(n, i + 1)
states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n

climb:  q[i] sees q[j] -> q[top(i)]   for i in 1..n-1, j in 1..n-1 if i == j  # upwards
spread: q[i] sees q[n] -> q[n]        for i in 0..n-1
";

#[test]
fn a_reaction_gets_one_agent_more_or_fewer() {
    let text = "reactions\nstates X, Y, Z\ninput x = X\nX -> 2Y + Z\n\
        assert eventually always Y == 2*input.x and Z == input.x\n";
    for (wrong, words) in [
        ("3Y + Z", "write `2Y` for `3Y` in the rule on line 4"),
        ("2Y + 2 Z", "write `Z` for `2 Z` in the rule on line 4"),
        ("2Y", "add `Z` to the rule on line 4"),
        ("2Y + Z + Z", "remove `Z` from the rule on line 4"),
    ] {
        assert_eq!(takes_back(text, "2Y + Z", wrong), words);
    }
}

#[test]
fn a_missing_reaction_comes_back() {
    for (reaction, assertion) in [
        ("X -> 2 Y", "eventually always Y == 2*input.x"),
        ("X + X -> Y", "eventually always X <= 1 and X + 2*Y == input.x"),
        ("X -> 0", "eventually always X + Y == 0"),
    ] {
        let text = format!("reactions\nstates X, Y\ninput x = X\nassert {assertion}\n");
        let added = summary(&repaired(&text, BEST).repairs[0]);
        assert_eq!(added, format!("add the rule `{reaction}`"));
    }
}

#[test]
fn an_observation_in_a_reaction_network_is_edited_as_it_is_written() {
    let text = "reactions\nstates a, b, c\ninput x = a\nleaders b\na sees b -> c\n\
        assert eventually always c == input.x\nassert always b == 1\n";
    takes_back(text, "-> c", "-> b");
}

#[test]
fn the_only_reaction_of_a_network_comes_back_after_pairs_of_observations_have_failed() {
    let text = example("doubling").replace("split: X -> 2Y\n", "");
    let outcome = repaired(&text, Options { edits: 2, limit: 1 });
    assert_eq!(summary(&outcome.repairs[0]), "add the rule `X -> 2 Y`");
}

#[test]
fn a_source_that_an_empty_start_rests_on_is_not_removed() {
    let outcome =
        repaired("reactions\nstates X\nstart X == 0\n0 -> X\nassert always X == 0\n", BEST);
    assert!(outcome.repairs.is_empty());
}

#[test]
fn a_slip_in_a_line_is_mended_as_its_author_would() {
    for (right, wrong, words) in [
        ("0..n-1", "1..n-1", "let spread start at 0"),
        ("0..n-1", "0..n-2", "let spread end at n-1"),
        ("i + 1", "i + 2", "write `min(n, i + 1)` for `min(n, i + 2)` in top"),
        ("i == j", "i < j", "write `i == j` for `i < j` in climb"),
        ("-> q[n] ", "-> q[0] ", "write `q[n]` for `q[0]` in spread"),
        ("output 1: q[n]", "output 1: q[n-1]", "write `q[n]` for `q[n-1]` in the output on line 5"),
        ("output 1: q[n]", "output 1: q[0], q[n]", "remove `q[0]` from the output on line 5"),
        ("0..n-1\n", "0..n-1\n  q[n] sees q[n] -> q[0]\n", "remove the rule on line 10"),
    ] {
        assert_eq!(takes_back(FLOCK, right, wrong), words);
    }
}

#[test]
fn a_state_changes_sides_when_both_outputs_are_listed() {
    let text = "input x = a, y = b\noutput 0: a\noutput 1: b, c\npredicate y >= 1\n\
        a sees b -> c\na sees c -> c\nassert always eventually a == 0 or c == 0\n";
    assert_eq!(
        takes_back(text, "a\noutput 1: b, c", "a, c\noutput 1: b"),
        "move `c` to the output on line 3"
    );
}

#[test]
fn a_missing_rule_comes_back() {
    let tie = repaired(&example("majority").replace("break_tie:   no sees yes -> yes\n", ""), BEST);
    assert_eq!(summary(&tie.repairs[0]), "add the rule `no sees yes -> yes`");
    let cancel =
        repaired(&example("majority").replace("cancel:      Yes, No -> yes, no\n", ""), BEST);
    assert!(summary(&cancel.repairs[0]).starts_with("add the rule `Yes, No -> "));
    let line = "q[i] sees q[n] -> q[n] for i in 0..n-1\n";
    let unnamed = FLOCK.replace("spread: ", "").replace("]        for", "] for");
    takes_back(&unnamed, line, "");
}

#[test]
fn a_missing_loop_keeps_the_step_of_its_range() {
    let text = "param n = 4\nstates q[0..2*n by 2], other\ninput x[i] = q[2*i] for i in 0..n\n\
        leaders q[2*n], other\nassert eventually always sum(q[0..2*n-2 by 2]) == 0\n\
        assert always other == 1\n";
    let added = summary(&repaired(text, BEST).repairs[0]);
    assert!(added.contains(" by 2"), "{added}");
}

#[test]
fn an_index_may_be_the_sum_of_two_variables() {
    let text = "param n = 4\nstates q[0..n]\ninput x = q[1]\noutput 1: q[n]\npredicate x >= n\n\
        q[i], q[j] -> q[i+j], q[0] for i in 1..n-1, j in i..n-1 if i + j < n\n\
        q[i], q[j] -> q[n], q[n] for i in 0..n, j in i..n if i + j >= n\n";
    takes_back(text, "q[i+j]", "q[j]");
}

#[test]
fn a_large_protocol_is_searched_with_smaller_values_and_proved_with_its_own() {
    let text = FLOCK.replace("n = 3", "n = 20");
    let broken = text.replace("0..n-1", "1..n-1");
    let protocol = parsed(&broken);
    let file = File { text: &broken, parameters: &[], assertions: &[], protocol: &protocol };
    let smaller = file.smaller(&Budget::unlimited()).unwrap().unwrap();
    assert_eq!(smaller.parameters, [("n".into(), 5)]);
    let repair = &repaired(&broken, BEST).repairs[0];
    assert_eq!((&repair.text, repair.also_proved[0].1), (&text, 19));
}

#[test]
fn a_slip_that_shows_only_with_the_large_values_is_mended_with_them() {
    let text = FLOCK.replace("n = 3", "n = 13").replace("if i == j", "if i == j and i < 13");
    let outcome = repaired(&text.replace("i < 13", "i < 12"), BEST);
    assert!(!outcome.repairs[0].text.contains("i < 12"), "{outcome:?}");
}

#[test]
fn a_remembered_run_refutes_only_a_protocol_that_can_take_it_and_fails_after_it() {
    let text = "input x = a\noutput 1: a, c\npredicate x >= 1\nstates a, b, c\na sees a -> b\n";
    let protocol = parsed(text);
    let known_failure = KnownFailure::all(&protocol, &checked(&protocol)).remove(0);
    let recurs_in = |text: &str| {
        known_failure.recurs_in(&RuleIndex::new(&parsed(text)), &Budget::unlimited()).unwrap()
    };
    assert!(recurs_in(&format!("{text}c sees c -> a\n")));
    assert!(!recurs_in(&format!("{text}b -> c\n")));
    assert!(!recurs_in(&text.replace("-> b", "-> c")));
}

#[test]
fn rules_over_fields_are_mended_too() {
    let text = "agent leader: bool, told: bool\ninput x = {leader: true}\n\
        duel: u sees v if u.leader and v.leader -> u.leader = false, u.told = true\n\
        assert eventually always count(leader) == 1\nassert always count(leader and told) == 0\n";
    takes_back(text, "u.leader = false", "u.leader = true");
    let unguarded = repaired(&text.replace(" and v.leader", ""), BEST);
    assert!(summary(&unguarded.repairs[0]).contains("v."), "{unguarded:?}");
}

#[test]
fn what_also_suits_neighbouring_values_comes_first_and_the_rest_say_so() {
    let outcome = repaired(example("flock-unheard"), Options { edits: 2, limit: 20 });
    let protocol = parsed(example("flock-unheard"));
    assert_eq!(summary(&outcome.repairs[0]), "let spread start at 0");
    assert_eq!(
        scope(&protocol, &outcome.repairs[0]),
        "Proved for every population, with n = 2, 3, 4, 5."
    );
    assert!(outcome.repairs.is_sorted_by_key(|repair| repair.not_proved.len()));
    let fixed = example("flock-unheard").replace("sick >= n", "sick >= 3");
    let only_here = scope(&protocol, &repaired(&fixed, BEST).repairs[0]);
    assert_eq!(only_here, "Proved for every population, with n = 3, but not with n = 2, 4, 5.");
    assert!(outcome.repairs.iter().all(|it| it.is_immediate_observation && it.edits.len() == 1));
    assert_eq!(repaired(example("flock-unheard"), Options { edits: 2, limit: 20 }), outcome);
}

#[test]
fn two_slips_take_two_edits() {
    let text = FLOCK.replace("0..n-1", "1..n-1").replace("output 1: q[n]", "output 1: q[n], q[2]");
    let single = repaired(&text, BEST);
    assert!(single.repairs.is_empty() && single.tried.single > 100 && single.tried.pairs == 0);
    assert_eq!(repaired(&text, Options { edits: 2, limit: 1 }).repairs[0].text, FLOCK);
}

#[test]
fn no_repair_makes_a_question_vacuous() {
    let many = Options { edits: 1, limit: 50 };
    let mutex = "input x = idle\nleaders token\nenter: idle, token -> critical, taken\n\
        leave: critical, taken -> idle, token\nsneak: idle sees taken -> critical\n\
        assert always critical <= 1\n";
    let outcome = repaired(mutex, many);
    assert_eq!(summary(&outcome.repairs[0]), "remove sneak");
    for repair in outcome.repairs {
        let still_enters = parsed(&format!("{}assert reachable critical == 1", repair.text));
        assert_eq!(checked(&still_enters).all_hold(&still_enters), Some(true), "{}", repair.text);
    }
    for repair in repaired(example("handshake-race"), many).repairs {
        let mended = parsed(&repair.text);
        let computes =
            print::claim(&mended, &checked(&mended).computes.predicate().unwrap().formula);
        assert!(computes != "true" && computes != "false", "{}", repair.text);
    }
    let forbidden = "input x = a\na sees a -> b\nb sees b -> error\nassert always error == 0\nstates a, b, error\n";
    assert!(!repaired(forbidden, BEST).repairs.is_empty());
}

#[test]
fn a_definition_that_a_claim_uses_is_not_edited() {
    let text = "let k = 3\nlet bound = k + 0\ninput x = a\noutput 1: b\npredicate x >= bound\n\
        a sees a -> b\na sees b -> b\n";
    let outcome = repaired(text, Options { edits: 1, limit: 50 });
    assert!(outcome.repairs.iter().all(|it| it.text.starts_with("let k = 3\nlet bound = k + 0\n")));
}

#[test]
fn another_kind_of_protocol_is_offered_only_if_none_of_the_same_kind_is_found() {
    let pairing =
        "states a, b\ninput x = a\nassert eventually always a <= 1\nassert always b % 2 == 0\n";
    let outcome = repaired(pairing, BEST);
    assert_eq!(summary(&outcome.repairs[0]), "add the rule `a, a -> b, b`");
    assert!(
        scope(&parsed(pairing), &outcome.repairs[0]).contains("no longer immediate observation")
    );
    let either =
        repaired(&pairing.replace("b % 2 == 0", "a + b >= 2"), Options { edits: 1, limit: 9 });
    assert!(
        !either.repairs.is_empty() && either.repairs.iter().all(|it| it.is_immediate_observation)
    );
}

#[test]
fn one_wrong_rule_in_a_random_protocol_is_always_mended() {
    let mut mended = 0;
    for seed in 0..80 {
        let rng = &mut random::seeded(seed);
        let mut protocol = random::protocol(rng, 5);
        protocol.claim = None;
        let Some(computed) = checked(&protocol).computes.predicate().cloned() else { continue };
        protocol.claim = Some(computed.formula);
        let Some(last) = protocol.rules.len().checked_sub(1) else { continue };
        let mut slip = protocol.rules.remove(rng.random_range(0..=last));
        if let crate::protocol::Shape::Observation(mut observation) = slip.shape()
            && rng.random_bool(0.6)
        {
            observation.destination = StateId::new(rng.random_range(0..protocol.states.len()));
            slip = observation.into();
            protocol.rules.push(slip.clone());
        }
        if slip.left.agents() == 2 && checked(&protocol).all_hold(&protocol) == Some(false) {
            let text = print::protocol(&protocol);
            assert!(!repaired(&text, BEST).repairs.is_empty(), "{text}");
            mended += 1;
        }
    }
    assert!(mended >= 8, "{mended}");
}

#[test]
fn a_limit_ends_the_search_and_is_named() {
    let (text, budget) = (example("flock-unheard"), Budget::unlimited());
    let protocol = parsed(text);
    let file = File { text, parameters: &[], assertions: &[], protocol: &protocol };
    budget.deadline.cancel();
    let outcome = search(file, &checked(&protocol), BEST, &budget, &Progress::default());
    assert_eq!((outcome.stop, outcome.repairs), (Some(Stop::Cancelled), Vec::new()));
}
