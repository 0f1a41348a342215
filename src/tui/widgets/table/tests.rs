use super::*;
use crate::load::parsed;
use crate::sets::{Counter, Interval};

fn minterm(bounds: &[(usize, u64)]) -> Minterm {
    bounds.iter().map(|&(at, least)| (Counter(at), Interval::at_least(least))).collect()
}

/// The heads and the rows in so many columns, scrolled to the last row if need be.
fn drawn(states: &str, rows: &[Minterm], width: usize) -> Vec<String> {
    let columns = Columns::of(&parsed(&format!("states {states}\nstart any")), rows);
    let (theme, room) = (Theme::default(), Room { before: 0, width });
    let table = Table::whole(theme, &columns, room)
        .unwrap_or_else(|| Table::scrolled(theme, &columns, room, 0, rows.last()));
    assert!(table.width() <= width);
    let rows = rows.iter().map(|row| [vec![gap(MARKER)], table.row(row, Tone::Plain)].concat());
    let lines = table.head(Spans::new()).into_iter().chain(rows);
    let text = |line: Spans| line.iter().map(|span| &*span.content).collect::<String>();
    lines.map(|line| text(line).trim_end().to_owned()).collect()
}

#[test]
fn names_are_stacked_before_anything_is_left_out() {
    let rows = [minterm(&[(0, 1), (3, 12)])];
    let whole = ["   a[0,0] a[0,1] a[1,0] a[1,1]", "       ≥1      ·      ·    ≥12"];
    assert_eq!(drawn("a[0..1, 0..1]", &rows, 28), whole);
    assert_eq!(
        drawn("a[0..1, 0..1]", &rows, 11),
        ["a[ 0─── 1────", "    0 1 0   1", "   ≥1 · · ≥12"]
    );
    let families = ["   leader      has_", "     0  1 idle  key", "    ≥1  ·    ·  ≥12"];
    assert_eq!(drawn("leader[0..1], idle, has_key", &rows, 17), families);
}

#[test]
fn constant_columns_fold_into_one() {
    let rows = [minterm(&[(40, 2)]), minterm(&[(7, 1)])];
    let folded = ["   q[7] q[40] others", "      ·    ≥2      ·", "     ≥1     ·      ·"];
    assert_eq!(drawn("q[0..59]", &rows, 20), folded);
}

#[test]
fn a_table_that_scrolls_follows_the_selected_row_and_marks_what_it_hides() {
    let rows: Vec<Minterm> = (0..8).map(|at| minterm(&[(at, 1)])).collect();
    let lines = drawn("q[0..8]", &rows, 12);
    assert_eq!(lines[..2], ["q[«  5  6  7 »", "  «  ·  ·  ·"]);
    assert_eq!(lines[8], "     ·  · ≥1");
}
