//! What is said of a set is true of the set, the round or the row that it stands beside.

use super::*;
use crate::analysis::{Cause, Computes, EngineKind, checked};
use crate::report::words;
use crate::sets::Minterm;
use crate::tui::screens::steps::{Stage, TraceRow};
use crate::tui::worker::Outcome;

#[test]
fn the_smallest_member_is_that_of_the_whole_set() {
    let mut explorer = Explorer::open(FLOCK);
    explorer.press("Enter").shows("Smallest member 2 q[0]");
    for _ in 0..explorer.trace().row().rounds() {
        let written = explorer.exported("set.txt");
        assert!(written.contains("; smallest member 2 q[0]\n"), "{written}");
        explorer.press("Left");
    }
}

#[test]
fn the_example_under_a_row_lies_in_it_and_is_new_if_the_row_is() {
    for engine in [EngineKind::Diagram, EngineKind::Conf] {
        let options = Options { engine, ..Options::default() };
        let mut explorer = Explorer::launch(text(FLOCK), Settings { options, ..settings() });
        let document = explorer.session().document.clone();
        let mut before: Vec<Minterm> = Vec::new();
        while !matches!(explorer.press("Space").trace().row(), TraceRow::Verdict) {
            if explorer.trace().cursor.stage == Stage::End {
                before.clear();
                continue;
            }
            let rows = explorer.trace().current_listing().unwrap().view.rows.clone();
            explorer.resize(160, 45).press("PgUp");
            for _ in 0..explorer.trace().lines.len() {
                let Some(row) = explorer.trace().selected_minterm().cloned() else {
                    explorer.shows("Absorbed").press("Down");
                    continue;
                };
                let example = row.example(&document.protocol);
                assert!(row.minterm.contains(&example.0));
                let is_old = before.iter().any(|minterm| minterm.contains(&example.0));
                assert_eq!(is_old || before.is_empty(), row.cause == Cause::Kept);
                let of_two =
                    row.example_of_two(&document.protocol).filter(|_| is_old || before.is_empty());
                assert!(of_two.iter().all(|it| it.agents() == 2 && row.minterm.contains(&it.0)));
                let example = words::configuration(&document.protocol, &of_two.unwrap_or(example));
                explorer.shows(&format!("of this row: {example}")).press("Down");
            }
            before = rows.into_iter().map(|row| row.minterm).collect();
        }
    }
}

#[test]
fn only_a_finished_fixpoint_is_called_whole() {
    let mut explorer = Explorer::open(&format!("{FLOCK}assert eventually always silent"));
    explorer.press("Space").shows("so far").lacks("Every configuration");
    explorer.press("Enter").shows("Every configuration").lacks("so far");
    explorer.press("Space").shows("so far").lacks("All the");
    explorer.rush("Enter").draw();
    explorer.shows("so far").settle().shows("All the").lacks("so far");
    explorer.click_on("pre*(stable 0)").shows("so far");
    explorer.press("r b b Left").shows("so far").lacks("The configurations");
    explorer.enter(":", "pre*(q[2] >= 1)").shows("so far").lacks("Every configuration");
}

#[test]
fn an_ill_specified_protocol_computes_no_set() {
    let mut explorer = Explorer::open(RACE);
    explorer.press("r b").resize(160, 30).shows("It computes  no predicate").lacks("this is what");
    explorer.shows("✗ 9 The predicate");
    Explorer::open(FLOCK)
        .press("r b b")
        .resize(160, 30)
        .shows("this is what the protocol computes");
}

/// A check that has refuted the claim may give up on what is computed instead.
#[test]
fn the_steps_tell_whether_there_is_a_predicate_where_the_verdict_does_not() {
    let ill_specified = "input x = a\noutput 1: c\npredicate x >= 2\na sees a -> b\nb sees b -> c";
    for (protocol, computes) in [(ill_specified, "no predicate"), (SLIP, "this set; a limit")] {
        let mut explorer = Explorer::open(protocol);
        let mut findings = checked(&explorer.session().document.protocol);
        findings.computes = Computes::Unknown;
        let outcome = Outcome::Verdict(Some(findings));
        explorer.rush("c").swap_reply(Reply { outcome, stop: None }).press("Esc");
        explorer
            .resize(160, 45)
            .click_on("The predicate")
            .shows(&format!("It computes  {computes}"));
    }
}
