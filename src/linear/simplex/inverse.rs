//! The inverse of a basis, as a product of matrices that each differ from the identity in one column.

use super::sparse::{Line, Sparse};
use crate::budget::Stop;
use crate::linear::work::{TERM_BYTES, Work};

/// An entry this small is rounding noise.
pub const NOISE: f64 = 1e-13;
/// A column whose entries are all this small depends on the earlier ones.
const SMALLEST_PIVOT: f64 = 1e-9;
/// A pivot may be this much smaller than the largest entry of its column, if its row is sparser.
const PIVOT_THRESHOLD: f64 = 0.1;

/// The product form of an inverse.
#[derive(Debug)]
pub struct Inverse {
    /// The row and the entry of each pivot.
    pivots: Vec<(usize, f64)>,
    /// The other entries of each pivot's column.
    columns: Sparse,
}

impl Inverse {
    /// Inverts the square matrix of these columns. Also returns, for each row, the position of the
    /// column that was pivoted there. A row has none if the columns are dependent.
    pub fn of(columns: &[&Line], work: &mut Work) -> Result<(Self, Vec<Option<usize>>), Stop> {
        let size = columns.len();
        let mut inverse = Self { pivots: Vec::new(), columns: Sparse::new() };
        let mut pattern = Pattern::new(columns);
        work.visit(8 * (size + pattern.rows.entries()))?;
        // The triangular parts at both ends are their own factors, so only the middle fills in.
        let last = pattern.take_lone_columns();
        for (row, column) in pattern.take_lone_rows() {
            inverse.push(row, columns[column].iter().map(|&(at, entry)| (at as usize, entry)));
        }
        let mut middle: Vec<usize> = (0..size).filter(|&at| !pattern.is_taken[at]).collect();
        middle.sort_by_key(|&column| columns[column].len());
        let (mut dense, mut memory) = (vec![0.0; size], work.reserve(0)?);
        for column in middle {
            work.visit(2 * size + inverse.size())?;
            memory.resize(2 * (inverse.size() + size) * TERM_BYTES)?;
            dense.fill(0.0);
            columns[column].iter().for_each(|&(row, entry)| dense[row as usize] = entry);
            inverse.solve(&mut dense);
            let free = || (0..size).filter(|&row| pattern.owners[row].is_none());
            let largest = free().map(|row| dense[row].abs()).fold(0.0, f64::max);
            let least = SMALLEST_PIVOT.max(PIVOT_THRESHOLD * largest);
            let candidates = free().filter(|&row| dense[row].abs() >= least);
            if let Some(row) = candidates.min_by_key(|&row| pattern.in_row[row]) {
                inverse.replace(row, &dense);
                pattern.take(row, column);
            }
        }
        for (row, column) in last.into_iter().rev() {
            inverse.push(row, columns[column].iter().map(|&(at, entry)| (at as usize, entry)));
        }
        Ok((inverse, pattern.owners))
    }

    /// About how many numbers one `solve` goes through.
    pub fn size(&self) -> usize {
        self.pivots.len() + self.columns.entries()
    }

    /// Puts a new column in the basis at `row`, given what `solve` makes of it.
    pub fn replace(&mut self, row: usize, solved: &[f64]) {
        self.push(row, solved.iter().copied().enumerate().filter(|(_, entry)| entry.abs() > NOISE));
    }

    fn push(&mut self, row: usize, entries: impl Iterator<Item = (usize, f64)>) {
        for (at, entry) in entries {
            if at == row {
                self.pivots.push((row, entry));
            } else {
                self.columns.push(at, entry);
            }
        }
        self.columns.end_line();
    }

    /// Multiplies a column by the inverse.
    pub fn solve(&self, column: &mut [f64]) {
        for (line, &(row, pivot)) in self.pivots.iter().enumerate() {
            if column[row].abs() <= NOISE {
                column[row] = 0.0;
                continue;
            }
            let factor = column[row] / pivot;
            column[row] = factor;
            for &(at, entry) in self.columns.line(line) {
                column[at as usize] -= factor * entry;
            }
        }
    }

    /// Multiplies a row by the inverse.
    pub fn solve_row(&self, values: &mut [f64]) {
        for (line, &(row, pivot)) in self.pivots.iter().enumerate().rev() {
            let others = self.columns.line(line).iter();
            let rest =
                others.fold(values[row], |sum, &(at, entry)| sum - entry * values[at as usize]);
            values[row] = if rest.abs() <= NOISE { 0.0 } else { rest / pivot };
        }
    }
}

/// Where the entries are, among the rows and columns that have no pivot yet.
struct Pattern<'a> {
    columns: &'a [&'a Line],
    rows: Sparse,
    in_row: Vec<usize>,
    in_column: Vec<usize>,
    /// For each row, the column that has its pivot there.
    owners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl<'a> Pattern<'a> {
    fn new(columns: &'a [&'a Line]) -> Self {
        let size = columns.len();
        let mut matrix = Sparse::new();
        for column in columns {
            column.iter().for_each(|&(row, entry)| matrix.push(row as usize, entry));
            matrix.end_line();
        }
        let rows = matrix.transposed(0..size, size);
        Self {
            columns,
            in_row: (0..size).map(|row| rows.line(row).len()).collect(),
            in_column: columns.iter().map(|column| column.len()).collect(),
            rows,
            owners: vec![None; size],
            is_taken: vec![false; size],
        }
    }

    fn take(&mut self, row: usize, column: usize) {
        self.owners[row] = Some(column);
        self.is_taken[column] = true;
        self.rows.line(row).iter().for_each(|&(at, _)| self.in_column[at as usize] -= 1);
        self.columns[column].iter().for_each(|&(at, _)| self.in_row[at as usize] -= 1);
    }

    /// Takes columns with one entry left, for as long as there are any.
    fn take_lone_columns(&mut self) -> Vec<(usize, usize)> {
        let (mut taken, mut pending) = (Vec::new(), Vec::from_iter(0..self.columns.len()));
        while let Some(column) = pending.pop() {
            if self.is_taken[column] || self.in_column[column] != 1 {
                continue;
            }
            let mut rows = self.columns[column].iter().map(|&(row, _)| row as usize);
            if let Some(row) = rows.find(|&row| self.owners[row].is_none()) {
                self.take(row, column);
                taken.push((row, column));
                pending.extend(self.rows.line(row).iter().map(|&(at, _)| at as usize));
            }
        }
        taken
    }

    /// Takes rows with one entry left, for as long as there are any.
    fn take_lone_rows(&mut self) -> Vec<(usize, usize)> {
        let (mut taken, mut pending) = (Vec::new(), Vec::from_iter(0..self.columns.len()));
        while let Some(row) = pending.pop() {
            if self.owners[row].is_some() || self.in_row[row] != 1 {
                continue;
            }
            let mut columns = self.rows.line(row).iter().map(|&(column, _)| column as usize);
            if let Some(column) = columns.find(|&column| !self.is_taken[column]) {
                self.take(row, column);
                taken.push((row, column));
                pending.extend(self.columns[column].iter().map(|&(at, _)| at as usize));
            }
        }
        taken
    }
}
