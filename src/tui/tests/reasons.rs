//! Why, the probe, the proof, and the query line in the screen's own words.

use insta::assert_snapshot;

use super::*;
use crate::analysis::EngineKind;
use crate::budget::Stop;
use crate::protocol::lower;
use crate::tui::query;
use crate::tui::worker::{Outcome, Stopped};

/// Flock on the row `q[3] ≥ 3` of the finished post*(I).
fn on_three_sick(engine: EngineKind) -> Explorer {
    let options = Options { engine, ..Options::default() };
    let mut explorer = Explorer::launch(text(FLOCK), Settings { options, ..settings() });
    explorer.press("Enter").enter("/", "q[3] >= 3");
    explorer
}

#[test]
fn a_row_of_a_fixpoint_unfolds_to_round_0() {
    let mut explorer = on_three_sick(EngineKind::Diagram);
    assert_snapshot!("why_post", explorer.press("u").screen());
    assert_snapshot!("why_post_large", explorer.press("Up Up Up").resize(160, 45).screen());
    let mut by_conf = on_three_sick(EngineKind::Conf);
    by_conf.press("u").shows("The input healthy = 0, sick = 3 reaches 3 q[3] in 5 interactions.");
    let written = by_conf.exported("why.txt");
    assert!(written.contains("Round 4\nspread[1]") && written.ends_with("3 q[3]\n"), "{written}");
}

#[test]
fn a_link_leads_to_its_run_the_sandbox_and_its_round() {
    let mut explorer = on_three_sick(EngineKind::Diagram);
    explorer
        .press("u Up p")
        .shows("reaches 3 q[3] in 5 interactions")
        .press("Esc")
        .shows("Round 3");
    assert_eq!(explorer.press("s").sandbox().at.0, [0, 1, 0, 2]);
    explorer.press("Esc").shows("Round 3").press("Enter").shows("post*(I), round 3");
    let row = &explorer.trace().selected_minterm().unwrap().minterm;
    assert!(row.contains(&[0, 1, 0, 2]) && row.l_norm() == 3, "{row:?}");
}

#[test]
fn a_row_of_a_pre_star_follows_its_run_down_to_round_0() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Enter Enter").enter("/", "q[1] >= 3");
    assert_snapshot!("why_pre", explorer.press("u").screen());
}

#[test]
fn asking_why_in_a_round_computes_no_later_one() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space Space u").shows("Round 1").press("Esc");
    assert_eq!(explorer.trace().row().rounds(), 2);
}

#[test]
fn a_row_of_a_failed_test_is_explained_by_its_operands() {
    let mut explorer = Explorer::open(RACE);
    explorer.press("Enter Enter Enter Enter Enter Enter Enter").shows("On one answer?");
    assert_snapshot!("why_operands", explorer.press("u").screen());
    explorer.press("Down Enter").shows("is in pre*(stable 0)").shows("reaches 2 b");
    explorer.press("Esc").shows("On one answer?").shows("Why").press("Esc").shows("Constraint");
}

#[test]
fn a_probe_computes_every_step_and_says_since_when_and_why_not() {
    let mut explorer = Explorer::open(FLOCK);
    assert_snapshot!("probe", explorer.enter("a", "q[1] + 2 q[2]").press("Down").screen());
    assert!(explorer.trace().rows.iter().all(|row| row.is_finished()));
    explorer.press("Enter").shows("q[1] + 2 q[2] is in post*(I)").press("Esc Down Down Down");
    explorer.shows("No run from it gets to stable 0.");
    assert!(explorer.exported("probe.txt").contains("q[1] + 2 q[2] is not in pre*(stable 0)"));
    explorer
        .enter("a", "q[9]")
        .shows("q[9]")
        .press("Esc")
        .enter("a", "0 q[1]")
        .shows("needs an agent");
    explorer.press("Esc").enter("a", "1e9 q[3]").shows("1000000000 q[3]").press("Esc");
    explorer.shows("step 1 of");
}

#[test]
fn a_probe_offers_the_selected_row_run_step_or_cell() {
    let offered = |explorer: &mut Explorer| {
        let line = explorer.press("a").app.prompt.as_ref().unwrap().text().to_owned();
        explorer.press("Enter").shows(&format!("Probe · {line}")).press("Esc");
        line
    };
    assert_eq!(offered(&mut on_three_sick(EngineKind::Diagram)), "3 q[3]");
    let mut explorer = Explorer::open(SLIP);
    assert_eq!(offered(explorer.press("c Space")), "3 q1 + q2");
    assert_eq!(
        offered(explorer.shows("counterexample").press("m").enter("i", "x=2 y=1")),
        "q0 + 2 q1"
    );
    assert_eq!(offered(explorer.press("Enter Enter")), "q0 + q1 + q2");
    explorer.shows("sandbox");
}

#[test]
fn a_probe_outlives_a_change_of_the_protocol() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter("a", "3 q[3]").press("Down").shows("reaches 3 q[3]");
    explorer
        .enter(":", "set n = 4")
        .shows("Probe · 3 q[3]")
        .shows("No run of any input reaches it.");
    explorer.enter(":", "set n = 2").lacks("Probe");
}

#[test]
fn a_test_that_passes_shows_where_the_rows_have_gone() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Enter Enter Enter Enter Enter Enter").lacks("The set is empty");
    assert_snapshot!("proof_of_a_test", explorer.screen());
    explorer.press("u").shows("the proof").shows("#7 · Does every run settle?");
}

#[test]
fn the_proof_leads_from_the_verdict_to_a_run() {
    let mut explorer = example("exactly");
    assert_snapshot!("proof_verdict", explorer.press("r u").screen());
    assert_snapshot!("proof_step", explorer.press("u").screen());
    assert_snapshot!("proof_rows", explorer.press("u").screen());
    assert_snapshot!("proof_large", explorer.resize(160, 45).screen());
    explorer.press("u").shows("is in pre*(stable 0)").press("Esc Enter").shows("step 5 of");
}

#[test]
fn the_whole_derivation_is_written_as_text_and_latex() {
    let mut explorer = example("restless");
    let written = explorer.press("r").exported("proof.txt");
    assert_eq!(explorer.press("u").exported("proof.txt"), written);
    assert_snapshot!("proof_written", written);
    let latex = explorer.exported("proof.tex");
    assert!(latex.is_ascii() && !latex.contains("U+") && latex.contains("subseteq"), "{latex}");
}

#[test]
fn the_query_line_reads_the_screens_words_as_the_language() {
    let explorer = Explorer::open(FLOCK);
    let document = &explorer.session().document;
    let one_and_two = "q[0] == 0 and q[1] == 1 and q[2] == 2 and q[3] == 0";
    for (typed, meant) in [
        ("post*(I)", "post*(initial)"),
        ("pre*(stable 1)", "pre*(stable1)"),
        ("pre*(¬consensus 0)", "pre*(not consensus0)"),
        ("#2 ⊆ step 5 ∪ #6", "post*(initial) subset pre*(stable0) or pre*(stable1)"),
        ("I ∩ #6 = ∅", "initial and pre*(stable1) subset false"),
        ("pre*(always q[0] = 0 or silent)", "pre*(not pre*(not (q[0] == 0 or silent)))"),
        ("pre*(q[1] + 2 q[2])", &format!("pre*({one_and_two})")),
        ("q[1] ≥ 1, q[2] = 0", "q[1] >= 1 and q[2] == 0"),
        ("q[1] + 2 q[2] >= 3 #2 is a comment here", "q[1] + 2*q[2] >= 3"),
    ] {
        assert_eq!(
            query::read(document, typed),
            lower::query(&document.protocol, meant),
            "{typed}"
        );
        assert!(query::read(document, typed).is_ok(), "{typed}");
    }
    for (typed, error) in
        [("#11", "no step 11"), ("#10", "input variables"), ("pre*(q[1])", "compare")]
    {
        let errors = query::read(document, typed).unwrap_err();
        assert!(format!("{errors:?}").contains(error), "{typed}: {errors:?}");
    }
    let errors = query::read(document, "#2 ∩ I ∩ r >= 1").unwrap_err();
    assert_eq!(errors[0].place.as_ref().unwrap().column, 10);
}

/// Each formula of the proof, typed back, must give the answer that its step gave.
#[test]
fn the_formulas_of_the_proof_can_be_typed_back() {
    for name in ["restless", "flock-flicker", "handshake-race", "leader-election"] {
        let mut explorer = example(name);
        let document = std::sync::Arc::clone(&explorer.press("r").session().document);
        for (at, step) in document.outline.steps.iter().enumerate() {
            let passed = explorer.trace().rows[at].set().unwrap().progress.passed;
            for formula in
                [&step.by_number, &step.in_full].into_iter().filter(|it| !it.contains("claim"))
            {
                assert!(explorer.enter(":", formula).app.prompt.is_none(), "{}", explorer.screen());
                if explorer.trace().row().query().is_none() {
                    assert_eq!(explorer.trace().cursor.row, at, "{name}: {formula}");
                    continue;
                }
                let answer = explorer.press("r").trace().row().set().unwrap().progress.passed;
                assert!(answer == passed || formula.ends_with("≠ ∅"), "{name}: {formula}");
            }
        }
    }
}

#[test]
fn the_query_line_probes_a_configuration_and_keeps_its_queries() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter(":", "q[0] + 2 q[1]").shows("Probe · q[0] + 2 q[1]");
    let rows = explorer.trace().rows.len();
    explorer.enter(":", "pre*(stable 1)").shows("step 6 of").enter(":", "#2 ∩ #6");
    assert_eq!(explorer.trace().rows.len(), rows + 1);
    explorer.enter(":", "post*(3 q[1]) ⊆ #6").press("r").shows("Holds");
    explorer.enter(":", "set n = 4").press("r").shows("Fails");
    explorer.enter(":", "eventually always stable 0 or stable 1").shows("Holds");
}

#[test]
fn the_proof_takes_any_number_of_outputs_and_any_form_of_assertion() {
    let mut explorer = Explorer::open(
        "input x = a, y = b, z = c\noutput low: a\noutput middle: b\noutput high: c\n\
         a sees b -> b\na sees c -> c\nb sees c -> c\n\
         assert ends: eventually (a == 0 or b + c == 0)\n\
         assert calm: always (input.z == 0 implies c == 0)",
    );
    explorer.press("r u").shows("#2 ⊆ #6 ∪ #7 ∪ #8").shows("#1 ∩ two of #6..#8 = ∅");
    explorer.press("b").shows("the inputs that break it: none");
    explorer.enter("a", "a + b").press("G").shows("an input, and no witness");
    explorer.enter(":", "I ∩ pre*(stable middle)").press("r u").shows("can settle on middle");
}

#[test]
fn a_limit_stops_one_step_of_a_probe_and_the_others_go_on() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("a").write("3 q[3]").rush("Enter").receive();
    let stop = Some(Stopped { stop: Stop::Time, at: None });
    explorer.swap_reply(Reply { outcome: Outcome::Steps(None), stop }).settle().press("Down");
    explorer.shows("Stopped. r tries again.").shows("round 0: it is in stable 1");
    explorer.press("r").lacks("Stopped").shows("round 4: from 3 q[1]");
}

#[test]
fn a_long_rule_keeps_its_destination_among_the_links() {
    let mut explorer = Explorer::open(
        "input x = waiting_for_a_partner\n\
         waiting_for_a_partner sees waiting_for_a_partner -> paired",
    );
    let screen = explorer.press("Enter G u").screen();
    assert!(
        screen.lines().any(|line| line.contains('▸') && line.contains("… → paired")),
        "{screen}"
    );
}

#[test]
fn rules_that_are_no_observations_unfold_too() {
    let mut explorer = Explorer::open(MAJORITY);
    explorer.enter(":", "post*(2 A + B)").press("r").enter("a", "A + 2 a").press("G Enter");
    explorer.shows("reaches A + 2 a in 2 interactions").press("Up").shows("A, B → a, b");
}
