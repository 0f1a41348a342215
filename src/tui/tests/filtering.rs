//! A filter finds what its pane shows, however that is typed.

use super::*;

#[track_caller]
fn finds(explorer: &mut Explorer, cases: &[(&str, usize)]) {
    for (typed, rows) in cases {
        explorer.enter("/", typed).shows(&format!(" · {rows} found"));
    }
}

#[test]
fn minterms_are_found_by_their_cells_their_rule_and_as_formulas() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Enter Space Space Space");
    finds(&mut explorer, &[("≥2", 2), (">=2", 2), (">= 2", 2), ("≥2 ≥1", 1), ("by climb", 2)]);
    finds(&mut explorer, &[("q[2] >= 2", 1), ("q[2]≥2", 1), ("q[1] >= 2 and q[2]", 1), ("+", 2)]);
    // The 3 of `q[3]` stands in the head of the table, and on no row.
    finds(&mut explorer, &[("3", 1), ("7", 0)]);
    explorer.shows("No row matches the filter.");
}

#[test]
fn minterms_over_many_states_are_found_by_their_cells_and_their_short_formulas() {
    let mut explorer = Explorer::open(&FLOCK.replace("n = 3", "n = 70"));
    explorer.shows("others");
    finds(&mut explorer, &[(">=2", 2), ("q[2]..q[70] = 0", 3), ("q[1] >= 1", 1), ("70", 0)]);
}

#[test]
fn a_filter_on_minterms_lasts_for_the_rounds_of_its_step_and_no_longer() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Space").enter("/", ">=2").press("Space").shows("/>=2");
    explorer.enter(":", "set n = 4").press("Enter").shows("/>=2");
    explorer.press("Space").lacks("/>=2").shows("1 minterm");
    explorer.enter("/", ">=2").press("b").lacks("/>=2");
    explorer.enter(":", "q[1] >= 1").enter(":", "q[2] >= 1").press("b").enter("/", ">=2");
    explorer.press("Delete").lacks("/>=2").shows("1 minterm");
}

#[test]
fn steps_states_and_rules_are_found_by_all_that_their_rows_show() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("r Tab");
    finds(&mut explorer, &[("not consensus", 2), ("yes", 3), ("correct", 1), ("fixpoint", 5)]);
    explorer.press("Esc Tab");
    finds(&mut explorer, &[("healthy", 1), ("q[2]", 1)]);
    explorer.press("Esc Tab");
    finds(&mut explorer, &[("-> q[3]", 4), ("→ q[2]", 1), ("line 7", 2), ("8", 0)]);
}

#[test]
fn the_steps_of_a_run_are_found_by_rule_mark_and_configuration() {
    let mut explorer = Explorer::open(SLIP);
    explorer.press("c");
    finds(&mut explorer, &[("-> q2", 3), ("start", 1), ("cause", 1), ("line 7", 1), ("4 q5", 0)]);
    explorer.resize(160, 30).settle().shows("/4 q5 · 1 found");
    let mut explorer = Explorer::open(FLOCK);
    finds(explorer.enter("s", "sick=3"), &[("->q[2]", 1)]);
}
