//! The diagram of a protocol, and the graph of one input.

use insta::assert_snapshot;

use super::*;
use crate::protocol::Configuration;

#[test]
fn the_graph_opens_on_a_bad_ending_and_names_the_rule_that_spoils_it() {
    let mut explorer = example("flock-flicker");
    explorer.press("v").shows("Graph · healthy = 0, sick = 3").shows("✗ ending: mixed");
    assert_snapshot!("mixed_ending", explorer.screen());
    explorer.resize(200, 45).shows("consensus 1 is left only by relax (line 18).");
}

#[test]
fn space_goes_round_a_loop_and_back_retraces_it() {
    let mut explorer = example("restless");
    assert_snapshot!("loop", explorer.press("v Enter").screen());
    explorer.press("Space").shows("Meaning · 2 blink[0] + blink[1], after flip[0]");
    explorer.press("Space").shows("Meaning · blink[0] + 2 blink[1], after flip[0]");
    explorer.press("Space Space").shows("Meaning · 3 blink[0], after copy");
    explorer.press("b b").shows("Meaning · blink[0] + 2 blink[1], after flip[0]");
    explorer.press("g").shows("The start: every fair run settles on 1.");
}

#[test]
fn a_rule_that_moves_two_agents_is_a_box_in_the_diagram() {
    let mut explorer = example("majority");
    assert_snapshot!("diagram", explorer.press("v Tab Tab Down").screen());
    explorer.shows("Meaning · cancel").click_on("(no/0)").shows("out break_tie: no sees yes → yes");
}

#[test]
fn the_input_can_be_typed_chosen_and_resized() {
    let mut explorer = Explorer::open(MAJORITY);
    explorer.resize(160, 45).press("v").enter("i", "x=3 y=1").shows("Graph · x = 3, y = 1");
    explorer.shows("✓ ending: stable 1").press("+").shows("Graph · x = 4, y = 1");
    explorer.press("- - -").shows("Graph · x = 2, y = 1").shows("this is no input");
    explorer.press("+ Tab Up").shows("Graph · x = 2, y = 2").shows("The agents never agree.");
    explorer.shows("?  x=2 y=2").enter("i", "x=1 y=0").press("g").shows("Ending 1 of 1");
    explorer.lacks("as claimed");
}

#[test]
fn the_sandbox_goes_on_from_the_selected_configuration_and_leads_back() {
    let mut explorer = example("flock-flicker");
    explorer.press("v Down s");
    assert_eq!(explorer.sandbox().at, Configuration(vec![1, 0, 0, 2]));
    explorer.press("Esc").shows("Meaning · q[0] + 2 q[3]").press("Esc").shows("Trace");
}

#[test]
fn of_large_graphs_the_surroundings_are_drawn() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 30"));
    explorer.press("v").enter("i", "healthy=1 sick=9").shows(" of 31 states");
    assert_snapshot!("surroundings", explorer.press("Down Down Down").screen());
    explorer.press("Enter").shows("✓ ending: stable 0").shows("No rule can fire.");
    explorer.press("Tab Tab G").shows("(q[30]/1…").shows("No agent ever leaves it.");
}

#[test]
fn a_graph_that_is_too_large_to_list_claims_nothing() {
    let mut explorer = Explorer::open("input x = a\noutput 1: b\na -> b\n");
    explorer.press("v").enter("i", "x=1000000").shows("too much to list").shows("0+ endings");
    explorer.lacks("settles").press("Enter").shows("has no ending");
}

#[test]
fn the_graph_is_written_with_its_endings_and_steps() {
    let text = example("flock-flicker").press("v").exported("graph.txt");
    assert!(text.contains("3 q[3], in ending 1\n  relax leads to q[0] + 2 q[3]\n"), "{text}");
}

#[test]
fn the_graphs_of_the_examples_are_ascii_if_asked_and_fit_any_terminal() {
    for name in ["building-site", "handshake-race", "leader-election", "exactly", "parity"] {
        let mut explorer = example(name);
        explorer.app.theme.ascii = true;
        for key in "v Space Enter Right Tab Tab Space L z".split(' ') {
            assert!(explorer.press(key).screen().is_ascii(), "{}", explorer.screen());
        }
        for (columns, rows) in [(0, 0), (36, 10), (60, 18), (300, 100)] {
            explorer.resize(columns, rows).press("z");
        }
    }
}

#[test]
fn an_endless_population_is_named_so_in_the_graph_and_on_the_map() {
    let seeds = "reactions\ninput x = X, y = Y\nassume x <= 3 and y <= 1\nsow: 2X -> 2X + Y\nassert few: always X <= 2 or Y <= 3";
    let mut explorer = Explorer::open(seeds);
    explorer.press("v").enter("i", "x=2 y=0");
    explorer.shows("It can grow without end: from 2 X").press("Esc m");
    explorer
        .resize(120, 24)
        .enter("i", "x=2 y=0")
        .shows("x = 2, y = 0: the population can grow without end;");
    explorer.shows("undecided.").shows("∞ can grow without end");
    explorer.enter("i", "x=3 y=0").shows("few fails.");
    explorer.enter("i", "x=1 y=1").shows("few holds.");
}

#[test]
fn an_ending_without_agents_is_a_failure() {
    let mut explorer = Explorer::open("reactions\ninput x = X\noutput 1: X\ndie: 2X -> 0");
    explorer.press("v").shows("✗ ending: empty").shows("Without agents there is no consensus.");
    explorer.press("Esc c G").shows("takes the last agents away.");
}
