//! The table of minterms, the rules and the panes, at the sizes that people use.

use insta::assert_snapshot;

use super::*;
use crate::protocol::RuleId;

const SIZES: [(u16, u16); 3] = [(80, 24), (60, 18), (160, 45)];

#[test]
fn views() {
    let mut explorer = example("phase-clock-stuck");
    assert_snapshot!("stacked", explorer.press("Space Space Space").screen());
    assert_snapshot!("grouped", example("ranking").press("Down Down Down Down Down").screen());
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 60"));
    assert_snapshot!("folded", explorer.press("Tab Down Down Shift-Tab Space Space").screen());
    let mut explorer = Explorer::open(FLOCK);
    assert_snapshot!("small", explorer.resize(60, 18).press("Space Space").screen());
    assert_snapshot!("large", explorer.resize(160, 45).press("Enter Space Space").screen());
}

#[test]
fn the_selected_rule_shows_its_name_and_its_destination() {
    for name in ["restless", "exactly", "ranking", "roll-call", "phase-clock-stuck"] {
        let mut explorer = example(name);
        let document = explorer.press("Shift-Tab").session().document.clone();
        for (columns, rows) in SIZES.into_iter().chain([(36, 10)]) {
            explorer.resize(columns, rows).press("g");
            for rule in (0..document.protocol.rules.len().min(8)).map(RuleId::new) {
                let text = document.rule_text(rule);
                let destination = &text[text.find('→').unwrap()..];
                explorer.shows(document.rule_label(rule)).shows(destination).press("Down");
            }
        }
    }
}

#[test]
fn a_wide_table_scrolls_by_key_and_else_follows_the_selection() {
    let mut explorer = Explorer::open("states q[0..49]\ninput x = q[0]");
    explorer.press("L").shows("No table has columns out of view.");
    explorer.enter(":", "sum(q[i] for i in 0..49) >= 1").shows("H L scroll");
    explorer.shows("»").lacks("«").press("G Enter G").shows(" 48 49").shows("q[49] ≥ 1");
    explorer.press("H H H H").shows(" 0  1  2").lacks(" 48 49").press("Up").lacks(" 48 49");
    explorer.press("L L L L").shows(" 48 49").shows("q[48] ≥ 1");
}

#[test]
fn like_rows_are_grouped_and_a_filter_finds_the_hidden_ones() {
    let mut explorer = Explorer::open("states q[0..7]\ninput x = q[0]");
    explorer.enter(":", "sum(q[i] for i in 0..7) >= 2").shows("36 minterms");
    explorer.shows("5 more like these, of 2 agents").shows("25 more like these, of 2 agents");
    assert_eq!(explorer.trace().minterms.len(), 8);
    explorer.enter("/", ">=2").shows("8 found").press("Esc");
    explorer.click_on("25 more like these").lacks("25 more like these");
    assert_eq!(explorer.trace().minterms.len(), 4 + 28);
}

#[test]
fn a_partial_list_starts_with_the_simplest_rows_and_tells_what_the_whole_takes() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 12"));
    explorer.press("Enter Enter").shows("fewest agents come first").shows("L-norm ≥12");
    // One row for each way to fill the twelve levels: the Catalan numbers, added up.
    explorer.shows("of ≥82500 rows");
    assert_eq!(explorer.trace().selected_minterm().unwrap().minterm.l_norm(), 1);
}

#[test]
fn a_round_tells_what_it_widened_and_absorbed() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space Space").shows("0→·").shows("Widened: round 0 had q[2] = 0.");
    explorer.press("Enter Enter Enter Enter Enter g g Right Right Right").resize(160, 45);
    explorer.shows("pre*(stable 1), round 3").shows("3     4  1  2  2  2  0");
    explorer.click_on("  absorbed").shows("Absorbed: round 2 had this row.");
}

#[test]
fn a_click_selects_a_round_or_presses_the_key_of_a_hint() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.click_on("Enter finish").shows("Fixpoint after 4 rounds");
    let (screen, heads) = (explorer.screen(), "round rows");
    let row = screen.lines().position(|line| line.contains(heads)).unwrap() + 3;
    let click = MouseEventKind::Down(event::MouseButton::Left);
    explorer.mouse(click, 10, row as u16).settle().shows("post*(I), round 2");
    explorer.click_on("m map").shows("Map");
}

#[test]
fn rounds_play_to_their_fixpoint_and_again_from_round_0() {
    let mut explorer = Explorer::open(FLOCK);
    for _ in 0..2 {
        explorer.press("p").shows("post*(I), round 0").shows("p pause");
        let mut ticks = 0;
        while explorer.app.wants_ticks() {
            explorer.send(Event::Tick(None)).settle();
            ticks += 1;
        }
        explorer.shows("step 2 of 10").shows("Fixpoint after 4 rounds").shows("p play");
        assert_eq!(ticks, 5 * crate::tui::widgets::autoplay::TICKS_A_SECOND);
    }
    explorer.press("g").shows("g again goes to round 0").press("g").shows("post*(I), round 0");
}

#[test]
fn restarting_forgets_the_verdict_and_keeps_the_parameters() {
    let mut explorer = Explorer::open(FLOCK);
    explorer
        .press("r")
        .shows("✓ correct")
        .enter(":", "reset")
        .shows("step 1 of")
        .lacks("✓ correct");
    explorer
        .enter(":", "set n = 4")
        .press("r R")
        .shows("step 1 of")
        .lacks("✓ correct")
        .shows("n = 4");
    assert_eq!(explorer.trace().rows[1].rounds(), 0);
}

#[test]
fn enter_fires_a_rule_and_finds_the_rules_of_a_state() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space Shift-Tab Enter").shows("round 1").shows("by climb[1]");
    explorer.press("Shift-Tab Enter").shows("/q[0] · 1 found").shows("spread[0]");
}

#[test]
fn the_help_explains_the_terms_and_the_hints_name_the_other_screens() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.shows("m map").shows("s sandbox").shows(": query").lacks("c counterexample");
    explorer.press("?").resize(160, 45).shows("L-norm").shows("stable b").shows("fair run");
    explorer.resize(80, 24).press("G").shows("fair run");
}

#[test]
fn an_example_has_two_agents_where_the_set_allows() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.resize(160, 45).press("Enter Space").shows("a member of this row: q[0] + q[3]");
    explorer.press("Enter").shows("Smallest member of two agents or more: ");
}

const TOKENS: &str = "\
agent leader: bool, level: 0..2, colour: {red, green}
input x = {leader: true}, y = {colour: green}
output level == 2
climb: u sees v if u.leader and v.leader and u.level == v.level and u.level < 2 -> u.level = u.level + 1
hear: u sees v if v.level == 2 -> u.level = 2
";

#[test]
fn states_are_shown_and_found_by_their_fields() {
    let mut explorer = Explorer::open(TOKENS);
    assert_snapshot!("fields", explorer.press("Space Space").screen());
    explorer.enter("/", "leader and level > 0").shows(" · 1 found").press("Esc");
    explorer.press("Tab Tab").enter("/", "not leader").shows(" · 2 found");
    assert_snapshot!("states_by_field", explorer.press("Esc").screen());
    explorer.press("Tab").enter("/", "colour == green").shows(" · 4 found");
}

#[test]
fn rules_over_fields_are_grouped_by_their_lines() {
    let mut explorer = Explorer::open(TOKENS);
    explorer.resize(160, 45).shows("climb  line 4, 2 rules").shows("u sees v if v.level == 2");
    explorer.click_on("hear  line 5").shows("line 4, 2 rules").shows("{leader, level: 0");
    let session = explorer.session();
    let rule = session.screens.shown().rule_in_view().unwrap();
    assert_eq!(session.document.line_of(rule).unwrap().0, 5);
}
