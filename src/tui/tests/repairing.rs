//! Repairs in the explorer: listing them, asking, and changing the file.

use std::fs;

use insta::assert_snapshot;

use super::*;

fn unheard() -> &'static str {
    example_text("flock-unheard")
}

#[test]
fn a_repair_is_shown_with_its_change_and_made_after_asking() {
    let mut explorer = Explorer::open(unheard());
    assert_snapshot!("repair", explorer.press("f").screen());
    explorer.press("Enter").shows("Enter does, Esc does not").press("Esc").shows("Enter makes it");
    explorer.press("Enter Enter").shows("Repaired, though it has no file").shows("✓ correct");
    explorer.press("f").shows("Nothing fails");
}

#[test]
fn the_file_is_replaced_unless_it_has_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("unheard.pp");
    fs::write(&path, unheard()).unwrap();
    let mut explorer = Explorer::open_file(&path);
    explorer.press("f Enter Enter").shows("✓ correct");
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        unheard().replace("q[n]     for i in 1..", "q[n]     for i in 0..")
    );

    fs::write(&path, unheard()).unwrap();
    let mut explorer = Explorer::open_file(&path);
    explorer.press("f Enter");
    fs::write(&path, "a -> b\n").unwrap();
    explorer.press("Enter").shows("has changed since it was read");
    assert_eq!(fs::read_to_string(&path).unwrap(), "a -> b\n");
}

#[test]
fn a_repair_starts_from_the_file_and_meets_what_was_typed() {
    Explorer::open(unheard()).press("c X f").shows("Switch its rules on again first");
    let mut explorer =
        Explorer::open("states a, b, c\ninput x = a\na sees a -> b\nb sees a -> c\n");
    explorer.enter(":", "always c == 0").press("f").shows("Remove the rule on line 4");
}
