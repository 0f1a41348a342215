//! Rounds, steps, queries, and work that is stopped.

use crate::analysis::MethodKind;
use crossterm::event::KeyEventKind;

use super::*;
use crate::analysis::{Activity, EngineKind, check};
use crate::budget::{Budget, Progress, Stop};
use crate::examples;
use crate::tui::keymap::{Action, Keymap};
use crate::tui::screens::steps::{Stage, TraceRow};
use crate::tui::worker::{Outcome, Reply, Stopped};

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
    while !matches!(explorer.trace().row(), TraceRow::Verdict) {
        places.push(explorer.trace().cursor);
        explorer.press("Space");
    }
    explorer.shows("✓ correct").press("Space").shows("This is the last step");
    for place in places.into_iter().rev() {
        assert_eq!(explorer.press("b").trace().cursor, place);
    }
}

#[test]
fn keys_that_come_before_the_work_is_done_lose_nothing() {
    let keys = "Space Space Space b Enter Space t Space Enter Enter Space";
    let patient = Explorer::open(FLOCK).press(keys).trace().cursor;
    assert_eq!(Explorer::open(FLOCK).rush(keys).settle().trace().cursor, patient);
}

#[test]
fn one_rule_fires_alone_and_replaces_the_later_rounds() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("t").shows("Only a pre* or a post*");
    explorer.press("Enter t").shows("This fixpoint is complete");
    explorer.press("Left Left Left Left Left Left Left").shows("round 0");
    explorer.press("Shift-Tab g Down t").shows("climb[2] adds nothing");
    explorer.press("Up t").shows("round 1").shows("by climb[1]").shows("● climb[1]");
    assert_eq!(explorer.trace().row().rounds(), 2);
}

/// The steps are computed apart from the verdict, so each can be held to the other.
#[test]
fn a_test_among_the_steps_fails_exactly_where_the_verdict_does() {
    for example in examples::ALL {
        let mut explorer = Explorer::open(example.text);
        if !explorer.session().document.has_counting_sets {
            continue;
        }
        explorer.press("r");
        let (session, rows) = (explorer.session(), &explorer.trace().rows);
        let (protocol, findings) =
            (&session.document.protocol, session.verdict.findings().unwrap());
        assert!(rows.iter().all(TraceRow::is_finished), "{}", example.name);
        for (question, answer) in findings.answers() {
            let own = rows.iter().filter(|row| row.question() == Some(question));
            let tests: Vec<bool> = own.filter_map(|row| row.set()?.progress.passed).collect();
            let passed = tests.iter().copied().reduce(|all, one| all && one);
            assert_eq!(passed, answer.holds(protocol, question), "{}", example.name);
        }
    }
}

#[test]
fn a_wrong_claim_fails_its_own_step() {
    let mut explorer = Explorer::open(SLIP);
    explorer
        .press("r b")
        .shows("step 10 of 10")
        .shows("✗ 10 As claimed?")
        .shows("✓  9 The predicate");
    explorer.shows("✗ Fails: with x = 4, y = 0 everyone ends on 1");
    Explorer::open(FLOCK).press("r b").shows("✓ Holds, for every population.");
}

/// Stepping can go further than `check`. To spare the test that much work, the verdict's reply is
/// swapped for that of a check that stopped early.
#[test]
fn a_failure_that_stepping_finds_beyond_the_check_becomes_the_verdict() {
    let mut explorer = Explorer::open("input x = a\na, a -> b, b\nassert always b < 4");
    let options =
        Options { up_to: Some(3), method: Some(MethodKind::Search), ..Options::default() };
    let protocol = &explorer.session().document.protocol;
    let early = check(protocol, options, &Budget::unlimited(), &Progress::default());
    explorer.rush("c").swap_reply(Reply { outcome: Outcome::Verdict(Some(early)), stop: None });
    explorer.draw();
    explorer.settle().shows("? unknown").shows("Size by size  3 agents").click_on("Size by size");
    explorer.press("Enter").shows("✗ fails · step 3").press("c").shows("With x = 4");
}

#[test]
fn with_no_size_given_the_search_goes_on_for_a_fixed_amount_of_work() {
    let mut explorer = example("majority");
    explorer.click_on("Size by size");
    let far = explorer.press("Enter").shows("which proves nothing").trace().row().rounds();
    assert!(far > 10 && !explorer.trace().row().is_finished());
    explorer.press("Left Space");
    assert_eq!(explorer.trace().row().rounds(), far + 1);
}

#[test]
fn the_papers_engine_takes_the_same_rounds() {
    let mut conf = settings();
    conf.options.engine = EngineKind::Conf;
    let mut explorers = [Explorer::open(FLOCK), Explorer::launch(text(FLOCK), conf)];
    while !matches!(explorers[0].trace().row(), TraceRow::Verdict) {
        let [a, b] = explorers.each_mut().map(|it| it.press("Space").trace().cursor);
        assert_eq!(a, b);
    }
    explorers[1].shows("✓ correct").press("m").shows("settles on 1");
}

#[test]
fn a_protocol_that_is_not_io_is_stepped_through_by_size() {
    let mut explorer = Explorer::open(MAJORITY);
    explorer
        .click_on("Size by size")
        .shows("changes both agents")
        .shows("No failure up to 3 agents");
    explorer.press("Space").shows("✗ fails").shows("x = 2, y = 2").shows("✗ incorrect");
}

#[test]
fn a_claim_that_is_not_counting_adds_a_step_for_the_sizes() {
    let mut explorer =
        Explorer::open(&FLOCK.replace("sick >= n", "sick >= n or sick > healthy + 9"));
    explorer.press("r").shows("✓ correct").shows("A linear proof covers every size");
    explorer.press("b").shows("Size by size").shows("step 11 of 11");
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
    assert_eq!(explorer.trace().rows[1].rounds(), 0);
    explorer.press("r").shows("✓ correct");
    let mut explorer = Explorer::open(FLOCK);
    explorer.rush("Space Space Space Esc").settle().press("Space Space");
    assert_eq!(explorer.trace().cursor.row, 1);
    assert_ne!(explorer.trace().cursor.stage, Stage::End);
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
    let stop = Some(Stopped { stop: Stop::Memory, at: Some(Activity::Reachable) });
    explorer.swap_reply(Reply { outcome: Outcome::Steps(None), stop }).settle();
    explorer.shows("--max-memory").shows("✓ correct: it computes sick >= n");
}

#[test]
fn a_set_with_billions_of_minterms_is_listed_as_far_as_one_scrolls() {
    let mut explorer = Explorer::open("states q[0..29]\ninput x = q[0]");
    explorer.enter(":", "sum(q[i] for i in 0..29) >= 12").shows("partial: ");
    let listed = |explorer: &Explorer| explorer.trace().minterms.len();
    let before = listed(&explorer);
    assert!(listed(explorer.press("G")) > before);
    let written = explorer.exported("set.txt");
    assert!(written.contains("the list is cut; scroll"), "{written}");
}

#[test]
fn what_a_round_adds_to_a_long_list_comes_first() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 16"));
    explorer.press("Enter").rush(&"Space ".repeat(14)).settle().shows("round 13").shows("partial");
    explorer.shows("▸ + · · · ≥14").shows("by climb[3]");
}

#[test]
fn a_failed_test_quotes_only_a_counterexample_of_its_own_kind() {
    let protocol = "input x = a\noutput 1: c\npredicate x >= 2\na sees a -> b\nb sees b -> c\n";
    let mut explorer = Explorer::open(protocol);
    explorer.press("r b b b b").shows("step 7 of 10").shows("✗ Fails: the set has members.");
}

#[test]
fn a_thousand_states_scroll_and_filter() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 999"));
    explorer.shows("q[0]  q[1]  others").press("Tab Tab G").shows("▸ q[999]");
    explorer.press("Tab").enter("/", "climb[77]").shows("1 found").shows("q[77] sees q[77]");
    explorer.press("Esc").lacks("found").shows("▸  climb[77]");
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.click_on("pre*(¬consensus 1)").shows("step 4 of 10");
    explorer.mouse(MouseEventKind::ScrollUp, 20, 5).settle().shows("step 3 of 10");
    explorer.click_on("q[2] sees q[2]").press("t").shows("by climb[2]");
    explorer.press("m").click_on("10  11").click_on("1   1").shows("sick = 3");
}

#[test]
fn a_largest_size_ends_the_search_and_proves_nothing() {
    let up_to = |agents| Settings {
        options: Options {
            up_to: Some(agents),
            method: Some(MethodKind::Search),
            ..Options::default()
        },
        ..settings()
    };
    let protocol = "input x = a\na, a -> b, b\nassert always b < 6";
    let mut explorer = Explorer::launch(text(protocol), up_to(5));
    explorer.click_on("Size by size").press("Enter").shows("No failure up to 5 agents");
    explorer.shows("--up-to").shows("? 3 Size");
    explorer.lacks("Nothing is left").press("r").shows("? unknown");
    Explorer::launch(text(protocol), up_to(1))
        .click_on("Size by size")
        .shows("No failure up to 1 agent,");
    Explorer::launch(text(protocol), up_to(6)).press("r").shows("✗ fails");
    let finite = "start a == 4\na, a -> b, b\nassert always b < 6";
    Explorer::launch(text(finite), up_to(5)).press("r b").shows("Nothing is left to search.");
}

#[test]
fn advice_names_the_keys_that_the_user_has_and_no_flag_of_another_command() {
    let mut keymap = Keymap::default();
    keymap.unbind(Action::Up);
    keymap.bind(Action::Up, "F5".parse().unwrap()).unwrap();
    keymap.unbind(Action::Left);
    let mut explorer = Explorer::open(FLOCK);
    explorer.app = App::new(explorer.app.theme, keymap);
    let subject = Subject::new(text(FLOCK).unwrap(), Overrides::default());
    explorer.send(Event::Launched(Some(subject))).settle();
    explorer.press("Tab").shows("F5 ↓ steps").lacks("rounds");
    explorer.enter(":", "always q[3] >= 0").enter(":", "set n = 2");
    explorer.shows("Not changed: assertion:").lacks("--assert");
}

#[test]
fn the_sets_of_all_queries_share_one_memory_limit() {
    let query = |number: usize| format!("sum(q[i] for i in 0..3) >= 3 and q[4] >= {number}");
    let options = Options { engine: EngineKind::Conf, ..Options::default() };
    let small = Settings { options, memory: MEGABYTE / 4, ..settings() };
    let launch = || Explorer::launch(text("states q[0..4]\ninput x = q[0]"), small);
    let mut explorer = launch();
    let is_refused =
        |&number: &usize| explorer.enter(":", &query(number)).screen().contains("--max-memory");
    let refused = (1..=40).find(is_refused).expect("forty sets do not fit");
    launch().enter(":", &query(refused)).lacks("--max-memory").shows("minterms");
}
