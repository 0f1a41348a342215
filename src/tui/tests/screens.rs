//! A snapshot of every view at 80×24, and what holds of all screens.

use insta::assert_snapshot;
use ratatui::style::{Color, Modifier};

use super::*;
use crate::tui::Palette;
use crate::tui::component::Screen;
use crate::tui::screens::picker::PickerPane;
use crate::tui::theme::GLYPHS;

/// Keys that visit every view.
const TOUR: &str =
    "Space Space Enter ? ? r c Space Enter m Right Enter Space Esc Esc Tab z / Esc d";

#[test]
fn steps() {
    let mut explorer = Explorer::open(FLOCK);
    assert_snapshot!("opening", explorer.screen());
    assert_snapshot!("round", explorer.press("Enter Space Space Space").screen());
    assert_snapshot!("zoomed_trace", explorer.press("r Tab z").screen());
    assert_snapshot!("help", explorer.press("?").screen());
}

#[test]
fn verdicts() {
    let mut explorer = Explorer::open(SLIP);
    assert_snapshot!("verdict", explorer.press("r").screen());
    assert_snapshot!("claim", explorer.press("b").screen());
    assert_snapshot!("predicate", explorer.press("b").screen());
    assert_snapshot!("warnings", explorer.press("d").screen());
    assert_snapshot!(
        "sizes",
        Explorer::open(MAJORITY).click_on("Size by size").press("Space").screen()
    );
}

#[test]
fn counterexamples() {
    assert_snapshot!(
        "wrong_output",
        Explorer::open(SLIP).press("c Space Space Space Space").screen()
    );
    assert_snapshot!("two_outcomes", Explorer::open(RACE).press("c Space").screen());
    assert_snapshot!("loop", Explorer::open(LOOP).press("c Space Space").screen());
}

#[test]
fn map_and_sandbox() {
    let mut explorer = Explorer::open(SLIP);
    assert_snapshot!("map", explorer.press("r m Down Down").screen());
    assert_snapshot!("sandbox", explorer.press("Enter Enter Enter Enter Down Enter").screen());
}

#[test]
fn query_line() {
    let mut explorer = Explorer::open(FLOCK);
    assert_snapshot!("completion", explorer.press(":").write("pre*(q").screen());
}

#[test]
fn picker_and_errors() {
    let mut explorer = Explorer::launch(None, settings());
    explorer.app.picker.as_mut().unwrap().choices.truncate(1);
    let choices = &mut explorer.app.picker.as_mut().unwrap().choices;
    choices[0].preview = format!("# Do enough birds have a fever?\n{FLOCK}");
    explorer.app.picker.as_mut().unwrap().filter(PickerPane::Files, "");
    assert_snapshot!("picker", explorer.settle().screen());
    assert_snapshot!(
        "errors",
        Explorer::open("states aa, b\ninput x = aa\naa sees b -> ab\n").screen()
    );
}

#[test]
fn ascii_is_ascii_and_every_other_glyph_is_in_the_font() {
    let font = fontdue::Font::from_bytes(dejavu::sans_mono::regular(), Default::default()).unwrap();
    assert!(GLYPHS.iter().all(|&(glyph, plain)| font.has_glyph(glyph) && plain.is_ascii()));
    for protocol in [SLIP, RACE, LOOP, MAJORITY, "a -> "] {
        let mut explorer = Explorer::open(protocol);
        for key in TOUR.split(' ') {
            explorer.app.theme.ascii = false;
            let screen = explorer.press(key).screen();
            assert!(screen.chars().all(|it| it == '\n' || font.has_glyph(it)), "{screen}");
            explorer.app.theme.ascii = true;
            assert!(explorer.settle().screen().is_ascii(), "{}", explorer.screen());
        }
    }
}

#[test]
fn mono_has_no_colours_and_still_shows_focus_and_selection() {
    let mut explorer = Explorer::open(SLIP);
    explorer.app.theme.palette = Palette::Mono;
    explorer.settle().shows("[Constraint]");
    let cells = |explorer: &Explorer| explorer.terminal.backend().buffer().content.clone();
    assert!(cells(&explorer).iter().any(|cell| cell.modifier.contains(Modifier::REVERSED)));
    for key in TOUR.split(' ') {
        let cells = cells(explorer.press(key));
        assert!(cells.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
    }
}

#[test]
fn control_characters_in_names_never_reach_the_screen() {
    let protocol = "protocol \"t\\u{1b}[2J\"\ninput \"x\\u{7}\" = \"a\\u{1b}[31m\", y = \"b\\u{202e}\"\n\
        output 1: \"a\\u{1b}[31m\"\n\"r\\u{9b}\": \"b\\u{202e}\" -> \"a\\u{1b}[31m\" # \u{1b}[5m\npredicate y >= 9\n";
    let mut explorer = Explorer::open(protocol);
    explorer.resize(160, 30).shows("t\\u{1b}[2J");
    for key in TOUR.split(' ') {
        let screen = explorer.press(key).screen().replace('\n', "");
        assert!(!screen.contains(crate::diagnostic::is_unprintable), "{screen:?}");
    }
}

#[test]
fn every_view_fits_a_tiny_or_a_huge_terminal() {
    let mut explorer = Explorer::open(RACE);
    for key in TOUR.split(' ') {
        explorer.press(key);
        for (columns, rows) in [(1, 1), (0, 0), (20, 5), (36, 10), (60, 18), (400, 200), (80, 24)] {
            explorer.resize(columns, rows);
        }
    }
    explorer.press("?").resize(20, 5).shows("Too small").resize(400, 200).shows("this help");
}
