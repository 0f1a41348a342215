//! From a counterexample to its cause, and switching a rule off.

use super::*;

fn flicker() -> Explorer {
    Explorer::open(&format!("{FLOCK}relax: q[n] sees q[n] -> q[0]\n"))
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
