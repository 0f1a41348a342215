//! Walks, held to the text of `--explain` and to real firings.

use super::*;
use crate::analysis::{EngineKind, MethodKind, Options, check, explain};
use crate::budget::Progress;
use crate::load::parsed;
use crate::protocol::{Configuration, RuleId, random};
use crate::report::render::{self, Style};

fn linear_findings(protocol: &Protocol) -> Findings {
    let options = Options { method: Some(MethodKind::Linear), ..Options::default() };
    check(protocol, options, &Budget::unlimited(), &Progress::default())
}

/// What firing a rule does to the total of the weights that stand beside the states.
fn gain_by_firing(protocol: &Protocol, margin: &Margin, id: RuleId) -> i64 {
    let total = |at: &Configuration| -> i64 {
        let weight = |state| margin.beside_state(state).map_or(0, |it| it.parse().unwrap());
        at.occupied().map(|(state, count)| weight(state) * count as i64).sum()
    };
    let mut at = Configuration::of(protocol.states.len(), protocol.rule(id).left.iter());
    let before = total(&at);
    assert!(protocol.rule(id).fire(&mut at, 1));
    total(&at) - before
}

/// Checks the numbers beside the rules, and what the move's sentences say of them.
fn check_weights(protocol: &Protocol, one: &Move) {
    let says = |words: &str| one.sentences.iter().any(|it| it.text.starts_with(words));
    let is_modular = one.sentences.iter().any(|it| it.text.contains(" modulo "));
    for (id, _) in protocol.rules_by_id() {
        let gain = gain_by_firing(protocol, &one.margin, id);
        let shown = one.margin.beside_rule(protocol, id).unwrap().text;
        let may_fire = !shown.ends_with('✗');
        assert_eq!(shown.trim_end_matches(" ✗").parse(), Ok(gain), "{one:?}");
        assert!(gain == 0 || is_modular || !says("No rule changes"), "{one:?}");
        assert!(gain <= 0 || !says("No rule can raise"), "{one:?}");
        assert!(gain >= 0 || !says("No rule can lower"), "{one:?}");
        assert!(
            gain <= 0 || !may_fire || !says("No rule that fires in the end can raise"),
            "{one:?}"
        );
    }
}

#[test]
fn a_walk_has_the_sentences_of_the_proof_and_weights_that_bear_them_out() {
    let (budget, mut weighted) = (Budget::unlimited(), 0);
    let examples = ["majority", "parity"].map(|it| parsed(crate::examples::find(it).unwrap().text));
    let made_up = (0..60).map(|seed| random::general(&mut random::seeded(seed), 4));
    for protocol in examples.into_iter().chain(made_up) {
        let findings = linear_findings(&protocol);
        for explained in explain(&protocol, &findings, EngineKind::Diagram, &budget) {
            let walk = Walk::new(&protocol, &findings, explained.0, &budget).unwrap();
            if walk.end != WalkEnd::Proved {
                continue;
            }
            let page = super::super::proofs(&protocol, &findings, vec![explained]);
            let text = render::text(&protocol, &page, Style::default());
            let lines = text.lines().skip_while(|line| !line.starts_with("Suppose"));
            let moves = &walk.moves[1..walk.moves.len() - 1];
            let sentences = moves.iter().flat_map(|it| &it.sentences);
            let walked: Vec<_> = sentences.map(|it| linear::indented(it.depth, &it.text)).collect();
            assert_eq!(walked, lines.filter(|line| !line.is_empty()).collect::<Vec<_>>());
            assert!(walk.moves.iter().all(|it| !it.note.is_empty()));
            for one in moves.iter().filter(|it| matches!(it.margin, Margin::Weights { .. })) {
                check_weights(&protocol, one);
                weighted += 1;
            }
        }
    }
    assert!(weighted >= 40, "{weighted}");
}
