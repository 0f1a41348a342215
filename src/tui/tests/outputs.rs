//! Named outputs, and assertions about the input.

use insta::assert_snapshot;

use super::*;
use crate::report::local::Mark;

#[test]
fn the_map_and_the_sandbox_name_the_outputs() {
    let mut explorer = example("majority-ties");
    assert_snapshot!("map", explorer.press("m").screen());
    explorer.enter("i", "x=2 y=2").shows("every fair run settles on tie; the claim says tie");
    assert_snapshot!("sandbox", explorer.press("Enter Space").screen());
}

#[test]
fn each_output_has_its_steps() {
    let mut explorer = example("largest-value");
    explorer.press("r Tab Up Up Up").shows("The inputs that can settle on 4");
    explorer.shows("It computes  4 if x[4] >= 1");
    assert_snapshot!("steps", explorer.screen());
}

/// Both variables start in `a`, so the inputs of one size all have one configuration.
const SHARED_START: &str = "input x = a, y = a\na sees a -> b\nassert few: always b <= input.x";

#[test]
fn inputs_with_one_start_get_their_own_marks() {
    let mut explorer = Explorer::open(SHARED_START);
    explorer.press("m");
    let map = explorer.map();
    for [x, y] in map.window.cells() {
        let expected = match y {
            _ if x + y < 2 => Mark::NotAdmitted,
            0 | 1 => Mark::Holds,
            _ => Mark::Fails(None),
        };
        assert_eq!(map.mark([x, y]), expected, "x = {x}, y = {y}");
    }
}

#[test]
fn the_sandbox_judges_by_the_input_that_it_began_with() {
    let mut explorer = Explorer::open(SHARED_START);
    explorer.enter("s", "x=3 y=1").shows("few holds from here");
    explorer.enter("i", "x=1 y=3").shows("few can fail");
    explorer.enter("i", "4 a").shows("few depends on the input");
}
