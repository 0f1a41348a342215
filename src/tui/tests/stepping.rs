//! Rounds, steps, queries, and work that is stopped.

use crossterm::event::KeyEventKind;

use super::*;
use crate::analysis::{EngineKind, check};
use crate::budget::{Budget, Stop};
use crate::examples;
use crate::load::parsed;
use crate::tui::app::steps::{Chapter, Stage};
use crate::tui::export::Export;
use crate::tui::worker::{Outcome, Reply};

#[test]
fn a_press_and_a_release_of_space_make_one_round() {
    let mut explorer = Explorer::open(FLOCK);
    for kind in [KeyEventKind::Press, KeyEventKind::Release] {
        let key = KeyEvent::new_with_kind(KeyCode::Char(' '), KeyModifiers::NONE, kind);
        explorer.send(Event::Terminal(event::Event::Key(key))).settle();
    }
    explorer.shows("post*(I), round 0");
}

#[test]
fn back_retraces_every_place_that_space_visits() {
    let mut explorer = Explorer::open(FLOCK);
    let mut places = Vec::new();
    while !matches!(explorer.session().steps.chapter(), Chapter::Verdict) {
        places.push(explorer.session().steps.place);
        explorer.press("Space");
    }
    explorer.shows("✓ correct").press("Space").shows("This is the last step");
    for place in places.into_iter().rev() {
        assert_eq!(explorer.press("b").session().steps.place, place);
    }
}

#[test]
fn keys_that_come_before_the_work_is_done_lose_nothing() {
    let keys = "Space Space Space b Enter Space t Space Enter Enter Space";
    let patient = Explorer::open(FLOCK).press(keys).session().steps.place;
    assert_eq!(Explorer::open(FLOCK).rush(keys).settle().session().steps.place, patient);
}

#[test]
fn one_rule_fires_alone_and_replaces_the_later_rounds() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("t").shows("Only a pre* or a post*");
    explorer.press("Enter t").shows("This fixpoint is complete");
    explorer.press("Left Left Left Left Left Left Left").shows("round 0");
    explorer.press("Shift-Tab g Down t").shows("climb[2] adds nothing");
    explorer.press("Up t").shows("round 1").shows("by climb[1]").shows("● q[1] sees q[1]");
    assert_eq!(explorer.session().steps.chapter().rounds(), 2);
}

#[test]
fn the_verdict_and_the_steps_agree_with_check_on_every_example() {
    for example in examples::ALL {
        let protocol = parsed(example.text);
        let findings = check(&protocol, &settings().options, &Budget::unlimited());
        let mut explorer = Explorer::open(example.text);
        explorer.press("r").shows(&format!(" {}", findings.verdict(&protocol).word()));
        assert_eq!(
            explorer.session().findings().unwrap().all_hold(&protocol),
            findings.all_hold(&protocol)
        );
        let chapters = &explorer.session().steps.chapters;
        assert!(chapters.iter().all(Chapter::is_finished), "{}", example.name);
        let fails_a_test = chapters
            .iter()
            .any(|it| it.set().is_some_and(|set| set.progress.passed == Some(false)));
        assert!(!fails_a_test || findings.all_hold(&protocol) == Some(false), "{}", example.name);
    }
}

#[test]
fn the_papers_engine_takes_the_same_rounds() {
    let mut conf = settings();
    conf.options.engine = EngineKind::Conf;
    let mut explorers = [Explorer::open(FLOCK), Explorer::launch(text(FLOCK), conf)];
    while !matches!(explorers[0].session().steps.chapter(), Chapter::Verdict) {
        let [a, b] = explorers.each_mut().map(|it| it.press("Space").session().steps.place);
        assert_eq!(a, b);
    }
    explorers[1].shows("✓ correct").press("m").shows("settles on 1");
}

#[test]
fn a_protocol_that_is_not_io_is_stepped_through_by_size() {
    let mut explorer = Explorer::open(MAJORITY);
    explorer.shows("changes both agents").shows("No failure up to 3 agents");
    explorer.press("Space").shows("✗ fails").shows("x = 2, y = 2").shows("✗ incorrect");
    explorer.enter(":", "pre*(A >= 1)").shows("a query needs an immediate observation protocol");
}

#[test]
fn a_claim_that_is_not_counting_adds_a_step_for_the_sizes() {
    let mut explorer =
        Explorer::open(&FLOCK.replace("sick >= n", "sick >= n or sick > healthy + 9"));
    explorer.press("r").shows("? unknown").press("b").shows("Size by size").shows("step 10 of 10");
}

#[test]
fn an_assertion_is_a_step_with_its_counterexample() {
    let mut explorer = Explorer::open(&format!(
        "{ELECTION}assert a: always leader >= 2\nassert b: reachable follower >= 2"
    ));
    explorer.press("Enter Enter").shows("✗ Fails: with x = 2 a run breaks");
    explorer
        .press("Enter")
        .shows("✓ Holds: with x = 3")
        .press("c")
        .shows("a run gets to follower >= 2");
    explorer.press("c").shows("a run breaks leader >= 2");
}

#[test]
fn a_query_steps_like_any_fixpoint_and_can_be_removed() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter(":", "pre*(q[3] >= 1) subset q[1] >= 1").shows("pre*(q[3] >= 1), round 0");
    explorer
        .press("Space")
        .shows("by climb[2]")
        .press("r")
        .shows("✗ Fails")
        .shows("Smallest member q[3]");
    explorer.press("Delete").lacks("subset");
    explorer.press(": Up Enter").shows("pre*(q[3] >= 1), round 0");
}

#[test]
fn the_query_line_completes_and_points_at_mistakes() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press(":").write("po").press("Tab").write("ini").press("Tab").write(") & sta");
    explorer.press("Tab Tab").shows(":post*(initial) & stable1");
    explorer.press("Esc").enter(":", "q[1] >= 1 and silnt").shows("`silent`");
    assert_eq!(explorer.app.prompt.as_ref().unwrap().input.cursor(), "q[1] >= 1 and ".len());
}

#[test]
fn set_changes_a_parameter_and_keeps_the_place() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space Space").enter(":", "set n = 5").shows("n = 5").shows("post*(I), round 1");
    explorer.enter(":", "set m = 2").shows("Not changed").shows("n = 5");
    explorer.enter(":", "set n = many").shows("expected a whole number").press("Esc");
    explorer.enter(":", "reset").shows("n = 3");
}

#[test]
fn esc_stops_the_work_and_space_takes_it_up_again() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.rush("r Esc").settle().shows("Stopped");
    assert_eq!(explorer.session().steps.chapters[1].rounds(), 0);
    explorer.press("r").shows("✓ correct");
    let mut explorer = Explorer::open(FLOCK);
    explorer.rush("Space Space Space Esc").settle().press("Space Space");
    assert_eq!(explorer.session().steps.place.chapter, 1);
    assert_ne!(explorer.session().steps.place.stage, Stage::End);
}

#[test]
fn a_spent_budget_gives_no_verdict_and_says_which() {
    let mut explorer =
        Explorer::launch(text(FLOCK), Settings { timeout: Some(Duration::ZERO), ..settings() });
    explorer.shows("The time limit ran out").press("r").shows("? unknown").lacks("correct");
    explorer.press("m").shows("--timeout");
}

#[test]
fn the_verdict_shows_although_a_step_runs_out_of_memory() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.rush("r").receive();
    let task = explorer.session().steps.wanted(true).unwrap();
    let Ok(Message::App(Event::Reply(ticket, _))) = explorer.messages.recv_timeout(PATIENCE) else {
        panic!()
    };
    let stop = Some((Stop::Memory, "I".into()));
    let reply = Reply { task, outcome: Outcome::Nothing, stop };
    explorer.send(Event::Reply(ticket, Box::new(reply))).settle();
    explorer.shows("--max-memory").shows("✓ correct: it computes sick >= 3");
}

#[test]
fn a_set_with_billions_of_minterms_is_listed_as_far_as_one_scrolls() {
    let mut explorer = Explorer::open("states q[0..29]\ninput x = q[0]");
    explorer.enter(":", "sum(q[i] for i in 0..29) >= 12").shows("partial: ");
    let listed = |explorer: &Explorer| explorer.session().steps.rows.len();
    let before = listed(&explorer);
    assert!(listed(explorer.press("G")) > before);
    let written = Export::of(explorer.session()).unwrap().render_for("set.txt");
    assert!(written.contains("the list is cut; scroll"), "{written}");
}

#[test]
fn what_a_round_adds_to_a_long_list_comes_first() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 16"));
    explorer.press("Enter").rush(&"Space ".repeat(14)).settle().shows("round 13").shows("partial");
    explorer.shows("▸ + q[3] ≥ 14  by climb[3]");
}

#[test]
fn a_failed_test_quotes_only_a_counterexample_of_its_own_kind() {
    let protocol = "input x = a\noutput 1: c\npredicate x >= 2\na sees a -> b\nb sees b -> c\n";
    let mut explorer = Explorer::open(protocol);
    explorer.press("r b b b").shows("step 7 of 9").shows("✗ Fails: the set has members.");
}

#[test]
fn a_thousand_states_scroll_and_filter() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 999"));
    explorer.shows("q[2]…q[999] = 0").press("Tab Tab G").shows("▸ q[999]");
    explorer.press("Tab").enter("/", "climb[77]").shows("1 found").shows("q[77] sees q[77]");
    explorer.press("Esc").lacks("found").shows("▸   q[77] sees");
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.click_on("pre*(¬consensus 1)").shows("step 4 of 9");
    explorer.mouse(MouseEventKind::ScrollUp, 60, 19).settle().shows("step 3 of 9");
    explorer.click_on("q[2] sees q[2]").press("t").shows("by climb[2]");
    explorer.press("m").click_on("10  11").click_on("1   1").shows("sick = 3");
}
