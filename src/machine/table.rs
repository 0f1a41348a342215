//! The files in which Linux tells its figures. On other systems there are none.

use std::fs;
use std::path::Path;

/// The text of a table with a label and a number in each row.
pub struct Table(String);

impl Table {
    /// A file that cannot be read has no rows.
    pub fn read(path: impl AsRef<Path>) -> Self {
        Self(fs::read_to_string(path).unwrap_or_default())
    }

    /// The figure in a row, in bytes.
    pub fn bytes(&self, label: &str) -> Option<usize> {
        let mut rows = self.0.lines().map(str::split_whitespace);
        let mut row = rows.find_map(|mut row| (row.next() == Some(label)).then_some(row))?;
        let number: usize = row.next()?.parse().ok()?;
        Some(if row.next() == Some("kB") { number.saturating_mul(1024) } else { number })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_found_by_its_whole_label_and_read_in_its_unit() {
        let table = Table("file_mapped 7\nfile 5\nVmData:\t  12 kB\nName:\tiotui\n".into());
        let found = ["file", "VmData:", "Name:", "anon"].map(|label| table.bytes(label));
        assert_eq!(found, [Some(5), Some(12 * 1024), None, None]);
    }
}
