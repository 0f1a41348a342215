//! A sparse matrix, stored line by line.

/// Pairs of a position within a line and the entry there.
pub type Line = [(u32, f64)];

/// The lines of a matrix, which are either its rows or its columns.
#[derive(Debug)]
pub struct Sparse {
    /// Where each line begins, and where the last one ends.
    starts: Vec<usize>,
    entries: Vec<(u32, f64)>,
}

impl Sparse {
    pub fn new() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    pub fn line(&self, line: usize) -> &Line {
        &self.entries[self.starts[line]..self.starts[line + 1]]
    }

    /// Adds an entry to the line that is being written.
    pub fn push(&mut self, position: usize, entry: f64) {
        self.entries.push((position as u32, entry));
    }

    pub fn end_line(&mut self) {
        self.starts.push(self.entries.len());
    }

    /// The scalar product of a line and a dense vector.
    pub fn product(&self, line: usize, vector: &[f64]) -> f64 {
        self.line(line).iter().map(|&(position, entry)| entry * vector[position as usize]).sum()
    }

    /// The entries of some lines stored the other way, given the length of a line.
    pub fn transposed(&self, lines: impl Iterator<Item = usize> + Clone, length: usize) -> Self {
        let mut starts = vec![0; length + 1];
        for &(position, _) in lines.clone().flat_map(|line| self.line(line)) {
            starts[position as usize + 1] += 1;
        }
        for position in 0..length {
            starts[position + 1] += starts[position];
        }
        let mut next = starts.clone();
        let mut entries = vec![(0, 0.0); starts[length]];
        for line in lines {
            for &(position, entry) in self.line(line) {
                entries[next[position as usize]] = (line as u32, entry);
                next[position as usize] += 1;
            }
        }
        Self { starts, entries }
    }
}
