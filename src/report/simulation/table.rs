//! Columns for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// The least width of the labels, which lines up the tables of one report.
const LABELS: usize = 13;

/// Labels to the left, numbers to the right, and an empty line below.
pub fn write_labelled(
    out: &mut impl Write,
    heading: &[&str],
    rows: impl IntoIterator<Item = Vec<String>>,
) -> io::Result<()> {
    let heading = heading.iter().map(|cell| cell.to_string()).collect();
    let mut rows: Vec<Vec<String>> = [heading].into_iter().chain(rows).collect();
    let width = rows.iter().map(|row| row[0].width()).fold(LABELS, usize::max);
    for row in &mut rows {
        let padding = " ".repeat(width - row[0].width());
        row[0] += &padding;
    }
    write(out, &rows)
}

/// Every cell to the right, and an empty line below. A column with only a heading is left out.
pub fn write(out: &mut impl Write, rows: &[Vec<String>]) -> io::Result<()> {
    let cells = |column: usize| rows.iter().map(move |row| row[column].width());
    let columns = (0..rows[0].len()).filter(|&column| cells(column).skip(1).any(|width| width > 0));
    let columns: Vec<_> =
        columns.map(|column| (column, cells(column).fold(0, usize::max))).collect();
    for row in rows {
        let padded = |&(column, width): &(usize, usize)| {
            " ".repeat(width - row[column].width()) + &row[column]
        };
        writeln!(out, "{}", columns.iter().map(padded).collect::<Vec<_>>().join("   ").trim_end())?;
    }
    writeln!(out)
}
