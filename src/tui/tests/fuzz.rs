//! Random keys, clicks and sizes, with replies coming in at random moments.

use crossterm::event::MouseButton;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::protocol::arbitrary::scaled;
use crate::protocol::{print, random, random_function};
use crate::tui::component::Purpose;

/// From this seed on, the protocols have any outputs, and assertions about the input.
const BINARY_SEEDS: u64 = 14;
const SEEDS: u64 = 19;
const EVENTS: u32 = 80;

const KEYS: &str = "f u u u a Space Space Space Space Enter Enter Enter t r b b Esc Esc c m s : Delete p + - i x y \
    Up Down Left Right PgUp PgDn g G Tab Tab Shift-Tab / z w e o d ? Backspace v v H L p g R X é 界 1";
const LINES: &[&str] = &[
    "pre*(silent)",
    "post*(initial) subset pre*(silent)",
    "pre(post*(initial) & silent)",
    "reachable silent",
    "always eventually silent",
    "initial leads to silent",
    "initial until silent",
    "set n = 2",
    "set n = 4",
    "reset",
    "pre*(#1) ∩ I = ∅",
    "2 q[1]",
    "x=2",
    "\u{1b}[2J\n界",
];

fn poke(explorer: &mut Explorer, random: &mut impl rand::Rng) {
    let keys: Vec<&str> = KEYS.split_whitespace().collect();
    let (column, row) = (random.random_range(0..90), random.random_range(0..30));
    // No file is to be written.
    let purpose = explorer.app.prompt.as_ref().map(|prompt| &prompt.purpose);
    if matches!(purpose, Some(Purpose::Write { .. } | Purpose::Copy)) {
        explorer.rush("Tab Esc");
    }
    match random.random_range(0..24) {
        0 => explorer.resize(column, row),
        1 => explorer.resize(80, 24),
        2 => explorer.mouse(MouseEventKind::Down(MouseButton::Left), column, row),
        3 => explorer.mouse(MouseEventKind::ScrollDown, column, row),
        4 => explorer.send(Event::Tick(None)),
        5 => explorer.send(Event::FileChanged),
        6 | 7 => {
            let line = event::Event::Paste(LINES.choose(random).unwrap().to_string());
            if explorer.app.prompt.is_none() {
                explorer.rush(":");
            }
            explorer.send(Event::Terminal(line)).rush("Enter Esc")
        }
        _ => explorer.rush(keys.choose(random).unwrap()),
    };
}

#[test]
fn random_keys_and_sizes_cause_no_panic_and_leave_no_work_stuck() {
    let fixed = [
        FLOCK,
        SLIP,
        RACE,
        LOOP,
        ELECTION,
        MAJORITY,
        example_text("majority"),
        "",
        "leaders 2 a\na -> b\nassert always a >= 1",
    ];
    for seed in 0..SEEDS {
        let mut random = random::seeded(seed);
        let made_up = print::protocol(&if seed < BINARY_SEEDS {
            random::protocol(&mut random, 4)
        } else {
            random_function::protocol(&mut random)
        });
        poke_often(fixed.get(seed as usize).unwrap_or(&&*made_up), seed, &mut random);
    }
}

#[test]
fn nor_do_they_where_rules_change_the_number_of_agents() {
    let networks = [
        "input x = X\noutput 1: X, Y\nX -> 2Y\n2Y -> 0\nassert eventually always Y <= 1",
        "start X == 0\n0 -> X\n2X -> 0\nassert always X <= 2\nassert reachable X == 1",
    ];
    for (seed, network) in (0..).zip(networks) {
        poke_often(&format!("reactions\n{network}"), seed, &mut random::seeded(seed));
    }
}

fn poke_often(protocol: &str, seed: u64, random: &mut impl rand::Rng) {
    // With no bound, each reload of a protocol that is not IO would search for seconds.
    let options = Options { up_to: Some(6), ..Options::default() };
    let mut explorer = Explorer::launch(text(protocol), Settings { options, ..settings() });
    explorer.app.theme.ascii = seed.is_multiple_of(3);
    for _ in 0..scaled(EVENTS) {
        poke(&mut explorer, random);
        while explorer.is_busy() && random.random_bool(0.7) {
            explorer.receive();
        }
        explorer.draw();
    }
    explorer.resize(40, 12).settle();
}
