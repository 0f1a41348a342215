//! The counterexample player, the map and the sandbox.

use super::*;
use crate::protocol::Output;
use crate::report::local::Mark;
use crate::tui::screens::map::Axis;

fn ticks(explorer: &mut Explorer, ticks: usize) -> &mut Explorer {
    (0..ticks).fold(explorer, |explorer, _| explorer.send(Event::Tick(None))).settle()
}

#[test]
fn the_player_goes_forwards_and_backwards_through_a_shortest_run() {
    let mut explorer = Explorer::open(SLIP);
    let start = explorer.press("c").shows("With x = 4, y = 0 everyone ends on 1").screen();
    explorer.shows("it computes x >= 4").press("G").shows("step 9 of 9").shows("● 4 say 1");
    assert_eq!(explorer.press("b b b b b b b b b").screen(), start);
    ticks(explorer.press("p"), 200).shows("step 9 of 9");
    assert!(!explorer.app.wants_ticks());
}

#[test]
fn the_step_that_seals_the_fate_is_marked() {
    let mut explorer = Explorer::open(
        "input x = a\nleaders k\noutput 1: yes\na -> b\nb -> yes\nb -> no\nk sees yes -> yes\n",
    );
    explorer.press("c Enter").shows("step 1 of 3").shows("The runs part here.");
    let mut explorer = Explorer::open(
        "input x = a\noutput 1: yes\nassume x == 2\na -> b\nb sees b -> yes\nb sees yes -> yes\nb sees a -> stuck\n",
    );
    explorer.press("c Enter").lacks("seals").press("Enter").shows("line 7 │ b sees a -> stuck");
    explorer.shows("This step seals its fate.");
}

#[test]
fn a_loop_comes_round_again() {
    let mut explorer = Explorer::open(LOOP);
    explorer.press("c").shows("0 ↺ start").press("G").shows("step 3 of 3");
    explorer.press("Space").shows("step 1 of 3");
}

#[test]
fn the_last_of_70_000_steps_can_be_reached() {
    let mut explorer = Explorer::open("start a == 70000\nassert always b < 70000\nlast: a -> b\n");
    explorer.press("c G").shows("step 70000 of 70000").shows("b 70000");
    explorer.press("b").shows("b 69999").enter("/", "last").shows("70000 found");
}

#[test]
fn a_protocol_that_is_correct_says_so_in_place_of_a_counterexample() {
    Explorer::open(FLOCK).press("c").shows("No run to show. The verdict is correct");
    Explorer::open(ELECTION)
        .press("c")
        .shows("nothing can fail")
        .press("r")
        .shows("asks nothing")
        .lacks("holds");
}

#[test]
fn the_map_marks_exactly_the_inputs_that_deny_the_claim() {
    let mut explorer = Explorer::open(SLIP);
    explorer.press("m");
    let map = explorer.map();
    assert!([Axis::Across, Axis::Down].into_iter().all(|axis| map.window.span(axis).count() > 10));
    for [x, y] in map.window.cells() {
        let expected = match x {
            _ if x + y < 2 => Mark::NotAdmitted,
            4 => Mark::Contradicts(Output::ONE),
            _ => Mark::Settles(Output::from(x > 4)),
        };
        assert_eq!(map.mark([x, y]), expected, "x = {x}, y = {y}");
    }
    explorer
        .enter("i", "x=4 y=1000000")
        .shows("[1✗]")
        .press("x")
        .shows("y across, x down")
        .shows("[1✗]");
}

#[test]
fn keys_before_the_first_frame_do_not_scroll_the_map() {
    let mut explorer = Explorer::open(SLIP);
    explorer.press("r").rush("m Down Down").settle();
    assert_eq!(explorer.map().window.origin, [0, 0]);
}

#[test]
fn the_sandbox_offers_a_population_that_is_an_input() {
    Explorer::open("start a + b == 7\na -> b").press("s").shows("Population: a=4 b=3");
    Explorer::open("start a == 70 and b >= 5\na -> b").press("s").shows("Population: a=70 b=5");
}

#[test]
fn the_map_shows_ill_specified_inputs_and_failing_assertions() {
    Explorer::open(RACE)
        .press("m g Right Down")
        .shows("[? ]")
        .shows("it can settle on 0, and it can settle on 1");
    let mut explorer = Explorer::open(&format!("{ELECTION}assert few: always follower <= 2"));
    explorer.press("m g Right Right Right").shows("few holds").press("Right").shows("few fails");
}

#[test]
fn the_sandbox_labels_each_configuration_and_undoes() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter("s", "sick=2 healthy=1").shows("Stable consensus on 0");
    let start = explorer.enter("i", "sick=3").shows("Consensus on 0, but not stable").screen();
    explorer.press("Enter Enter Enter").shows("No consensus · every fair run settles on 1");
    assert_eq!(explorer.press("b b b b").screen(), start);
    ticks(explorer.press("p"), 100).shows("Stable consensus on 1").shows("silent");
    explorer.enter("i", "sick=1000000000").shows("every fair run settles on 1");
    explorer.enter("i", "sik=3").shows("`sick`");
}

#[test]
fn the_sandbox_shows_the_odds_and_plays_by_them() {
    let mut explorer = Explorer::open("input x = a\na -> b with probability 0.1\na -> c");
    explorer.enter("s", "x=2000").shows("10% a → b").shows("90% a → c");
    let at = &ticks(explorer.press("p"), 100).shows("silent").sandbox().at;
    assert!((150..250).contains(&at.0[1]), "{at:?}");

    // In the volume 6, the rates are 2 · C(6, 3) / 6² and 6 / 27.
    let mut explorer = Explorer::open("reactions\ninput x = a\n3a -> b [k = 2]\na -> 0 [k = 1/27]");
    explorer.enter("s", "x=6").shows("83% 3 a → b").shows("17% a → 0");
    ticks(explorer.enter("i", "x=2").press("p"), 100).shows("silent").shows("2 firings");
    assert_eq!(explorer.sandbox().at.agents(), 0);
    explorer.press("b").shows("100% a → 0").press("b").shows("0 firings");
    Explorer::open("input x = a\n3a -> 3b").enter("s", "x=3").press("Space").shows("`reactions`");
}

#[test]
fn an_agent_does_not_meet_itself() {
    let mut explorer = Explorer::open("input x = a, y = b\noutput 1: t\na, a -> t, a\n");
    explorer.enter("s", "x=1 y=1").shows("silent").press("Enter").shows("No rule can fire here.");
}

#[test]
fn a_long_random_run_keeps_its_chart_small_and_its_undo_exact() {
    let mut explorer = Explorer::open(LOOP);
    ticks(explorer.enter("s", "x=3000").press("p"), 60);
    let sandbox = explorer.sandbox();
    assert_eq!(sandbox.firings(), 3000);
    assert!(sandbox.samples.len() <= 512);
    explorer.rush(&"b ".repeat(3000)).settle().shows("0 firings").shows("a 3000");
}

#[test]
fn the_witness_of_a_failing_inclusion_is_shown_from_any_of_its_steps() {
    let inclusion = "post*(initial) subset pre*(silent and q[3] >= 1)";
    for keys in ["r c", "c", "r b c"] {
        let mut explorer = Explorer::open(FLOCK);
        explorer.enter(":", inclusion).shows("c witness").press(keys);
        explorer.shows("Smallest witness: 2 q[0]. It is in the left set").shows("✗ Fails");
    }
    let mut explorer = Explorer::open(SLIP);
    explorer.enter(":", "initial subset q1 >= 1").press("c").shows("Smallest witness: 2 q0.");
    explorer.enter(":", "q1 >= 2 subset q1 >= 1").press("c").shows("With x = 4");
}

#[test]
fn a_failing_test_without_a_run_of_its_own_says_what_shows_it() {
    let mut explorer = Explorer::open(&format!("{FLOCK}assert never_so: reachable q[3] < 0"));
    explorer.press("r c").shows("never_so fails because no run gets there").lacks("verdict is");
    let mut explorer = Explorer::open(&format!("{SLIP}assert never_so: reachable q4 >= 1"));
    explorer.press("r b c").shows("never_so fails because no run gets there").shows("step 11");
    let protocol = "input x = a\noutput 1: c\npredicate x >= 2\na sees a -> b\nb sees b -> c\n";
    let mut explorer = Explorer::open(protocol);
    explorer.press("r b b b b c").shows("This run shows another failure").shows("Agents");
}

#[test]
fn a_run_that_proves_something_is_called_a_witness() {
    let assertions = "assert always leader >= 2\nassert reachable follower >= 2";
    let mut explorer = Explorer::open(&format!("{ELECTION}{assertions}"));
    explorer.press("r").shows("c counterexample").press("b").shows("c witness");
    explorer.press("c").shows("· witness").press("?").lacks("the counterexample").press("Esc");
    explorer.press("w").shows("test-witness.txt").press("Esc c").shows("· counterexample");
    let mut explorer = Explorer::open(&format!("{ELECTION}assert reachable follower >= 2"));
    explorer.lacks("c witness").rush("c").draw();
    explorer.shows("Looking for a witness").settle().lacks("counterexample");
}

#[test]
fn the_run_is_for_the_failure_of_the_selected_cell_or_size() {
    let assertions = "assert many: always b < 4\nassert few: always a != 2";
    let mut explorer = Explorer::open(&format!("input x = a\na, a -> b, b\n{assertions}"));
    explorer.press("r c").shows("assert many").press("m").enter("i", "x=2").press("c");
    explorer.shows("assert few").press("Esc b c").shows("assert many");
    explorer.press("Esc g c").shows("assert few");
}

#[test]
fn the_sandbox_takes_the_population_that_the_file_fixes_and_follows_it() {
    let mut explorer = Explorer::open("param n = 3\nstart a == n\na -> b");
    assert_eq!(explorer.press("s").lacks("Population:").sandbox().at.agents(), 3);
    assert_eq!(explorer.enter(":", "set n = 5").sandbox().at.agents(), 5);
    explorer.enter("i", "a=9");
    assert_eq!(explorer.enter(":", "set n = 4").sandbox().at.agents(), 9);
}

#[test]
fn a_failure_beyond_the_search_is_played_too() {
    let mut explorer = Explorer::open("input x = a\n90 a -> 90 b\nassert always b == 0");
    explorer.press("c").shows("With x = 90").shows("No smaller input shows it.");
}

#[test]
fn the_sandbox_starts_from_agents_by_state_and_typing_replaces_its_offer() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("s").write("q[1] + 2 q[2]").press("Enter").shows("From q[1] + 2 q[2]");
    explorer.shows("Consensus on 0, but not stable");
    for line in ["q[1], 2*q[2]", "q[2]+q[1]+q[2]", "2q[2] + 1 q[1]", "q[1]=1 q[2]=2"] {
        assert_eq!(explorer.enter("i", line).sandbox().at.0, [0, 1, 2, 0], "{line}");
    }
    assert_eq!(explorer.enter(":", "set n = 4").sandbox().at.0, [0, 1, 2, 0, 0]);
    assert_eq!(explorer.enter("i", "1e3 q[0]").sandbox().at.0, [1000, 0, 0, 0, 0]);
    explorer.enter("i", "2 q[9]").shows("there is no state `q[9]`").press("Esc");
    explorer.enter("i", "0 q[1]").shows("needs an agent").press("Esc");
    explorer.enter("i", "sick=3").press("i Backspace").write("5").press("Enter");
    assert_eq!(explorer.sandbox().at.0, [0, 5, 0, 0, 0]);
}

#[test]
fn the_map_opens_where_the_output_changes() {
    let large = FLOCK.replace("n = 3", "n = 60");
    for protocol in [large.clone(), large.replace("predicate sick >= n", "")] {
        let mut explorer = Explorer::open(&protocol);
        explorer.press("m").shows("healthy = 0, sick = 60: every fair run settles on 1");
        explorer.shows("0 settles on 0  1 settles on 1");
    }
    let roll_call = "input x, y, z\noutput 1: w\npredicate y >= 2 and z >= 1\nz sees y -> w";
    Explorer::open(roll_call).press("m").shows("y across, z down, x = 0");
}

#[test]
fn a_map_of_one_variable_goes_on_from_row_to_row() {
    let mut explorer = Explorer::open(&format!("{ELECTION}assert always follower <= 24"));
    explorer.press("m g Down Down Down Left").shows("x in rows of ten").shows("x = 29:");
    let map = explorer.map();
    assert!(map.window.cells().count() > 100);
    for [x, y] in map.window.cells().skip(2) {
        let expected = if 10 * y + x > 25 { Mark::Fails(None) } else { Mark::Holds };
        assert_eq!(map.mark([x, y]), expected, "{y}{x}");
    }
}
