//! From a counterexample to its cause, and switching a rule off.

use super::*;

fn flicker() -> Explorer {
    Explorer::open(&format!("{FLOCK}relax: q[n] sees q[n] -> q[0]\n"))
}

#[test]
fn the_cause_names_the_rule_that_breaks_the_consensus() {
    let mut explorer = example("flock-flicker");
    insta::assert_snapshot!("breaks", explorer.press("c").screen());
    assert!(explorer.exported("a.txt").contains("See relax on line 18."));
    explorer.press("X").shows("altered · ✓ correct").shows("This is without relax");
    explorer.press("X").lacks("altered").shows("✗ incorrect");
}

#[test]
fn the_cause_names_who_is_stuck_and_a_long_run_is_grouped() {
    let mut explorer = example("flock-unheard");
    explorer.press("c").shows("1 agent in q[0]").shows("q[0] sees q[3]").shows("line 16 │ spread");
    insta::assert_snapshot!("stuck", explorer.enter(":", "set n = 25").screen());
    explorer.shows("climb, 300 firings").press("Down").shows("step 300 of 324");
    explorer.press("Up Space").shows("step 1 of").lacks("climb, 300").press("G").shows("step 324");
    explorer.enter("/", "spread[3]").shows("1 found");
}

#[test]
fn the_decisive_step_is_marked_and_its_line_is_in_view() {
    let mut explorer = example("tower-off-by-one");
    insta::assert_snapshot!("decisive", explorer.press("c Enter").screen());
    insta::assert_snapshot!("source", explorer.press("Shift-Tab").screen());
    explorer.press("Up Up").shows("▸ 14").press("Space").shows("▸ 17");
    explorer.press("Tab").lacks("Source").resize(160, 45).shows("16 ✗ leap:");
}

#[test]
fn no_mark_cuts_a_rule_short() {
    let mut explorer = example("phase-clock-stuck");
    explorer.press("c G").shows("6 ✗ follower[2] sees follower[0] → follower[0]");
    explorer.shows("tick[3] (leader[3] sees follower[3] → leader[0]) would change");
}

#[test]
fn a_rule_that_is_switched_off_is_checked_again_and_stays_off_until_reset() {
    let mut explorer = flicker();
    explorer.press("r").shows("✗ incorrect").lacks("altered");
    explorer.press("Shift-Tab G X").shows("relax is off").shows("altered · ✓ correct");
    explorer.shows("without relax").shows("(off) q[3]");
    assert!(
        explorer.exported("a.txt").starts_with("Flock of birds (n = 3), altered: without relax")
    );
    explorer.enter(":", "set n = 4").shows("altered · ✓ correct");
    explorer.send(Event::FileChanged).settle().shows("altered · ✓ correct");
    explorer.press("G X").lacks("altered").shows("✗ incorrect");
    explorer.press("X g X").shows("altered · ✗ incorrect").shows("without relax and climb[1]");
    explorer.enter(":", "reset").lacks("altered").lacks("(off)").shows("✗ incorrect");
}

#[test]
fn switching_off_the_only_general_rule_gives_an_immediate_observation_protocol() {
    let mut explorer = Explorer::open("input x = a\noutput 1: a\na, a -> b, b\n");
    explorer.press("X").shows("altered · ✓ well-specified").shows("post*(I)");
    assert!(explorer.session().document.has_counting_sets);
    explorer.enter("s", "x=2").shows("silent");
}

#[test]
fn a_path_form_is_stepped_through_and_its_run_has_a_cause() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.enter(":", "q[3] >= 1 leads to consensus1").shows("✓ Holds, for every population.");
    explorer.enter(":", "q[3] >= 1 leads to consensus").shows("`consensus0 or consensus1`");
    explorer.press("Esc").enter(":", "q[2] >= 1 leads to q[3] >= 1").shows("✗ Fails");
    insta::assert_snapshot!("leads_to", explorer.press("c").screen());
    explorer.press("s").shows("can fail in a run").press("Esc Esc");
    explorer.enter(":", "q[3] == 0 until silent").press("c");
    explorer.shows("makes q[3] == 0 false before silent");
}
