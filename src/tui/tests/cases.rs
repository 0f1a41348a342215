//! Protocols that are not immediate observation: their linear proofs, their sets and their sizes.

use insta::assert_snapshot;

use super::*;
use crate::analysis::{MethodKind, Question, check};
use crate::budget::{Budget, Progress};
use crate::protocol::{AssertionId, Configuration};
use crate::tui::screens::steps::TraceRow;
use crate::tui::worker::Outcome;

/// An example whose search by size ends early.
fn small_example(name: &str) -> Explorer {
    let options = Options { up_to: Some(5), ..Options::default() };
    Explorer::launch(text(example_text(name)), Settings { options, ..settings() })
}

fn press_space_until(explorer: &mut Explorer, words: &str) {
    for _ in 0..60 {
        if explorer.screen().contains(words) {
            return;
        }
        explorer.press("Space");
    }
    explorer.shows(words);
}

#[test]
fn space_alone_walks_through_the_proof_of_majority() {
    let mut explorer = example("majority");
    press_space_until(&mut explorer, "Linear proof · x >= y");
    press_space_until(&mut explorer, "No rule changes Yes - No");
    assert_snapshot!("invariant", explorer.screen());
    assert_snapshot!("exclusion", explorer.press("b").screen());
    press_space_until(&mut explorer, "No rule changes No - Yes");
    assert_snapshot!("deep_case", explorer.screen());
    press_space_until(&mut explorer, "Every case is closed");
    explorer.shows("✓ correct").press("Space").shows("Linear proof · cancelled");
}

#[test]
fn a_proof_is_written_whole_from_any_move_and_from_the_verdict() {
    let mut explorer = example("majority");
    let of_verdict = explorer.press("r").exported("verdict.txt");
    let text = explorer.press("u").shows("move 1 of").exported("proof.txt");
    let case = "  If C has No == 0:\n    No rule changes Yes - No, so at C it is x - y.\n";
    assert!(text.contains(case) && text.contains("Every case is closed"), "{text}");
    assert!(of_verdict.contains(case) && of_verdict.contains("Proof of cancelled"), "{of_verdict}");
    assert!(explorer.exported("proof.tex").contains("{\\leftskip=4ex No rule changes"));
}

#[test]
fn an_open_case_leads_to_the_sandbox() {
    let mut explorer = small_example("building-site");
    explorer.press("r u").shows("The proof leaves a case open");
    let findings = explorer.session().verdict.findings().unwrap().clone();
    let answer = findings.answer(Question::Assertion(AssertionId::new(0))).unwrap();
    let case = answer.undecided().unwrap().open_case().unwrap();
    assert_eq!(explorer.press("Space s").sandbox().at, case.reached);
    assert_snapshot!("open_case", explorer.press("Esc Space Space").screen());
    let stuck: Configuration = explorer.shows("get stuck").press("s").sandbox().at.clone();
    assert_ne!(stuck, case.reached);
    explorer.shows("holds from here").press("Esc").shows("get stuck");
}

#[test]
fn a_claim_that_fails_has_no_cases_but_a_run() {
    let mut explorer = Explorer::open(MAJORITY);
    press_space_until(&mut explorer, "Linear proof");
    explorer.shows("a run decides it").press("c").shows("counterexample");
}

#[test]
fn a_fixpoint_that_ends_steps_to_what_a_plain_search_finds() {
    let mut explorer = example("majority");
    let query = "pre*(no >= 2 and Yes >= 1)";
    explorer
        .enter(":", query)
        .shows("Round 0 is")
        .press("Space")
        .shows("into round 0")
        .press("Enter");
    let protocol = &explorer.session().document.protocol;
    let view = &explorer.trace().current_listing().unwrap().view;
    for code in 0..256 {
        let start = Configuration((0..4).map(|state| (code >> (2 * state)) & 3).collect());
        let (mut seen, mut pending) = (Vec::new(), vec![start.clone()]);
        while let Some(at) = pending.pop() {
            for rule in protocol.rules.iter().filter(|_| !seen.contains(&at)) {
                let mut next = at.clone();
                pending.extend(rule.fire(&mut next, 1).then_some(next));
            }
            seen.push(at);
        }
        let is_listed = view.rows.iter().any(|row| row.minterm.contains(&start.0));
        assert_eq!(is_listed, seen.iter().any(|at| at.0[3] >= 2 && at.0[0] >= 1), "{start:?}");
    }
}

#[test]
fn a_fixpoint_that_does_not_end_says_so() {
    let mut explorer = Explorer::open("input x = a\na, a -> b, b\nassert always a + b >= 2\n");
    explorer.enter(":", "post*(I) subset b <= 1000000").press("Space Space").shows("Found so far");
    explorer.press("r").shows("keeps growing, and may never end");
    let mut queries = explorer.trace().rows.iter().filter(|row| row.query().is_some());
    assert!(queries.all(|row| !row.is_finished()));
    explorer.press("Down").shows("? : ").lacks("Holds");
}

#[test]
fn a_query_about_inputs_that_are_no_counting_set_is_refused() {
    let mut explorer = Explorer::open("input x = a, y = b\nassume x > y\nb sees a -> a\n");
    explorer.enter(":", "post*(initial)").shows("`initial` is no counting set").press("Esc");
    explorer.enter(":", "pre*(a >= 2)").press("Enter").shows("Fixpoint");
}

#[test]
fn the_verdict_and_the_trace_agree_on_the_sizes() {
    let largest = |explorer: &Explorer| {
        let mut rows = explorer.trace().rows.iter();
        let row = rows.find_map(|row| if let TraceRow::Sizes(it) = row { Some(it) } else { None });
        row.unwrap().sizes.last().unwrap().agents
    };
    let mut explorer = small_example("building-site");
    let undecided = |explorer: &Explorer| {
        let (_, answer) = explorer.session().verdict.findings()?.answers().next()?;
        answer.undecided()?.checked_up_to
    };
    explorer.press("r");
    assert_eq!((largest(&explorer), undecided(&explorer)), (5, Some(5)));

    // The user's stepping may go further than the verdict did.
    let mut explorer = Explorer::open("input x = a\na, a -> b, b\nassert always b < 40");
    let options =
        Options { up_to: Some(3), method: Some(MethodKind::Search), ..Options::default() };
    let protocol = &explorer.session().document.protocol;
    let early = check(protocol, options, &Budget::unlimited(), &Progress::default());
    explorer.rush("r").swap_reply(Reply { outcome: Outcome::Verdict(Some(early)), stop: None });
    explorer.settle().press("b Space Space");
    assert_eq!((largest(&explorer), undecided(&explorer)), (5, Some(5)));

    // A proof covers every size, so `r` searches no further than the verdict did.
    let mut explorer = example("majority");
    let findings = explorer.press("r").session().verdict.findings().unwrap().clone();
    assert_eq!(largest(&explorer), findings.sizes.last().unwrap().agents);
    explorer.press("b").shows("Size by size").press("g Space Space v");
    assert_snapshot!("inputs_of_a_size", explorer.screen());
    explorer.shows("Inputs · 4 agents").press("Down").shows("Graph · x = 3, y = 1");
}
